//! `mapfile` and `readarray`.

use bstr::ByteSlice;
use ysh_value::{BashArray, Str};

use super::read::{delimiter, input_descriptor, set_array};
use crate::base::error::{Reach, Result, Unwind};
use crate::base::quote;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::variables::{is_name, not_a_name};
use crate::eval::words::Element;
use crate::state::input::{End, Until};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "mapfile [-t] [-d DELIM] [-n COUNT] [-s SKIP] [-O INDEX] [-u FD] [-C CODE [-c EVERY]] [ARRAY]
Reads lines into an array, MAPFILE by default. -t drops each line's end, which -d chooses. -s skips
the first lines and -n takes no more than COUNT. -O stores from INDEX on and keeps the other
elements. -C runs CODE with the index and the line, before every 5000th line or as -c says.

    # osh
    mapfile -t -s 1 names < <(printf '%s\\n' heading ann bob)
    echo \"${#names[@]} ${names[1]}\"  # => 2 bob",
        mapfile,
    ),
    Builtin::new(
        "readarray [FLAG...] [ARRAY]
Another name for mapfile.

    # osh
    readarray -t -d , parts <<< 'a,b,c'
    echo \"${parts[1]}\"  # => b",
        mapfile,
    ),
];

fn mapfile(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("td:n:s:O:u:C:c:");
    let flags = FLAGS.parse(call.words())?;
    let wording = |flag| {
        let what = match flag {
            'O' => "array origin",
            'c' => "callback quantum",
            _ => "line count",
        };
        format!("{}: invalid {what}", flags.value(flag).unwrap_or_default().as_bstr())
    };
    let count = |flag| {
        flags.number::<u32>(flag).map_err(|unwind| unwind.with_status(1).worded(wording(flag)))
    };
    let (origin, skipped, every) =
        (count('O')?, count('s')?.unwrap_or(0), count('c')?.unwrap_or(5000));
    let most = count('n')?.filter(|&most| most > 0).map_or(i64::MAX, i64::from);
    if every == 0 {
        return Err(Unwind::failure("-c: expected a number above zero").worded(wording('c')));
    }
    let (fd, delimiter) = (input_descriptor(interp, &flags)?, delimiter(&flags));
    let name = flags.operands.first().map_or(&b"MAPFILE"[..], |name| name);
    let is_bash = interp.language().is_bash();
    if name.is_empty() && is_bash {
        return Err(Unwind::usage("empty array variable name"));
    }
    if !is_name(name) {
        return Err(not_a_name(name));
    }
    let var = interp.var(name);
    if origin.is_none() || interp.is_assoc(var)? || is_bash && interp.get_var(var)?.is_unset() {
        set_array(interp, name, BashArray::new())?;
    }
    let is_greedy = most == i64::MAX && !flags.has('C');
    let until = Until { delimiter: Some(delimiter), is_greedy, ..Until::END };
    let mut line = Vec::new();
    for at in -i64::from(skipped)..most {
        line.clear();
        let end = match interp.read_until(fd, until, &mut line) {
            // bash takes a fault for the end of the input.
            Err(fault) if is_bash && fault.reach() == Some(Reach::Command) => End::Input,
            end => end?,
        };
        match end {
            End::Delimiter => line.extend((!flags.has('t')).then_some(delimiter)),
            _ if line.is_empty() => break,
            _ => {}
        }
        if at < 0 {
            continue;
        }
        let text = Str::from_bytes(&line[..line.find_byte(0).unwrap_or(line.len())]);
        let index = at + i64::from(origin.unwrap_or(0));
        if (at + 1) % i64::from(every) == 0
            && let Some(code) = flags.value('C')
        {
            let mut code = [code, format!(" {index} ").as_bytes()].concat();
            quote::single_quoted(&text, &mut code);
            interp.nested(|interp| interp.run_text(interp.evaluated("mapfile callback"), &code))?;
        }
        interp.set_element(var, &Element::Index(index), text)?;
    }
    Ok(0)
}
