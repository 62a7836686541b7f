//! `pp` and `=`: printing values and the shell's state for people.

use std::io::Write;

use bstr::ByteSlice;
use ysh_value::pretty;
use ysh_value::{Str, gc, j8};

use super::{no_more, only_value, unknown_action};
use crate::base::diagnostic::Excerpt;
use crate::base::error::{Result, Unwind};
use crate::base::source::Location;
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};
use crate::library::methods::vm::current_frame;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "pp (value) | pp value (value) | pp test_ (value) | pp proc [NAME...] | pp cell_ NAME...
Prints for people. With no action it shows the line of code and then the value; `value` shows only
the value, as = does; `test_` (or `asdl_`) uses one line with no addresses in it. `proc` lists procs
and shell functions with their doc comments. For debugging, `cell_` shows variables by name,
`frame_vars_` the names in the current frame, and `gc-stats_` the memory that values take.

    pp value ({name: 'Ann', sizes: [1, 2]})  # => (Dict)  {name: 'Ann', sizes: [1, 2]}",
    pp,
)
.typed()];

const ACTIONS: &[&str] = &["value", "test_", "asdl_", "proc", "cell_", "frame_vars_", "gc-stats_"];

fn pp(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let mut out = Vec::new();
    let Some((action, words)) = call.words().split_first() else {
        let Some(typed) = call.typed else { return unknown_action(None, ACTIONS) };
        let value = only_value(call, &[])?;
        quote_code(&Location { source: interp.source().clone(), span: typed.span }, &mut out);
        return interp.print(&out).and_then(|()| interp.print_value(value)).map(|()| 0);
    };
    match action.as_bytes() {
        b"proc" => return procs(interp, words),
        b"cell_" => return cells(interp, words),
        b"value" => {
            return no_more(words)
                .and_then(|()| interp.print_value(only_value(call, &[])?))
                .map(|()| 0);
        }
        b"test_" | b"asdl_" => pretty::test_line(only_value(call, &[])?, &mut out)?,
        b"frame_vars_" => {
            out.extend_from_slice(b"    [frame_vars_] ");
            out.extend(bstr::join(" ", current_frame(interp).variables(interp).borrow().keys()));
        }
        b"gc-stats_" => {
            let garbage = gc::collect();
            let _ = write!(out, "collected_objects\t{garbage}\nlive_bytes\t{}", gc::live_bytes());
        }
        other => return unknown_action(Some(other), ACTIONS),
    }
    no_more(words)?;
    out.push(b'\n');
    interp.print(&out).map(|()| 0)
}

/// The line of code with a mark under its arguments, then `file:line: `.
fn quote_code(location: &Location, out: &mut Vec<u8>) {
    let place = Excerpt::of(location);
    let indent = place.margin();
    let _ = write!(
        out,
        "\n  {}\n  {indent}^\n{}:{}: ",
        place.text.as_bstr(),
        place.name.as_bstr(),
        place.line
    );
}

/// A table in TSV8.
fn procs(interp: &mut Interp, names: &[Str]) -> Result<i32> {
    let mut rows = interp.invokables();
    if !names.is_empty() {
        let row = |name: &Str| {
            let found = rows.iter().find(|(own, _)| own == name).cloned();
            found.ok_or_else(|| Unwind::failure(format!("there is no proc called '{name}'")))
        };
        rows = names.iter().map(row).collect::<Result<_>>()?;
    }
    let mut out = b"proc_name\tdoc_comment\n".to_vec();
    for (name, doc) in rows {
        // A bare `true` or `42` would be read as a Bool or an Int.
        let is_plain =
            name.first().is_some_and(|first| first.is_ascii_alphabetic() || *first == b'_')
                && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-./".contains(byte))
                && !matches!(name.as_bytes(), b"true" | b"false" | b"null");
        if is_plain {
            out.extend_from_slice(&name)
        } else {
            j8::encode_string(&name, &mut out)
        }
        out.push(b'\t');
        j8::encode_string(&doc.unwrap_or_default(), &mut out);
        out.push(b'\n');
    }
    interp.print(&out).map(|()| 0)
}

fn cells(interp: &mut Interp, names: &[Str]) -> Result<i32> {
    let mut status = 0;
    for name in names {
        let name = name.strip_prefix(b":").unwrap_or(name);
        if !crate::eval::variables::is_name(name) {
            return Err(Unwind::usage(format!("'{}' is not a variable name", name.as_bstr())));
        }
        let var = interp.var(name);
        let value = interp.get_var(var)?;
        if value.is_unset() {
            status = interp.report(Unwind::failure(format!(
                "there is no variable called '{}'",
                name.as_bstr()
            )));
            continue;
        }
        let mut out = [name, b" = "].concat();
        pretty::test_line(&value, &mut out)?;
        out.push(b'\n');
        interp.print(&out)?;
    }
    Ok(status)
}
