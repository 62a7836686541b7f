//! `compadjust`: the words of a completion, in the variables that bash-completion uses.

use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::interactive::array_of;
use crate::interactive::completion::pieces;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "compadjust [-s] [-n CHARS] [cur] [prev] [words] [cword]
In a completion function, cuts COMP_ARGV at : and =, apart from those in CHARS, and sets the named
variables to the last word, the one before, all of them and the last one's index. With -s, a last
word such as --flag=value becomes prev and cur, and the variable split says whether it did.

    # osh
    COMP_ARGV=(ssh host:dir)
    compadjust words
    echo \"${words[*]}\"  # => ssh host : dir",
    compadjust,
)];

fn compadjust(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("sn:");
    let flags = FLAGS.parse(call.words())?;
    if interp.named_value("COMP_ARGV").is_unset() {
        return Err(Unwind::failure("COMP_ARGV is not set"));
    }
    let mut breaks = if flags.has('s') { b":".to_vec() } else { b":=".to_vec() };
    breaks.retain(|byte| !flags.value('n').unwrap_or_default().contains(byte));
    let arguments = interp.strings_of("COMP_ARGV");
    let mut words: Vec<&[u8]> = Vec::new();
    for argument in &arguments {
        words.extend(argument.is_empty().then_some(&b""[..]));
        words.extend(
            pieces(argument, 0..argument.len(), &breaks).into_iter().map(|piece| &argument[piece]),
        );
    }
    let from_end = |count: usize| words.iter().nth_back(count).copied().unwrap_or_default();
    let (mut previous, mut current) = (from_end(1), from_end(0));
    if flags.has('s') {
        let halves =
            bstr::ByteSlice::split_once_str(current, "=").filter(|_| current.starts_with(b"--"));
        (previous, current) = halves.unwrap_or((previous, current));
        interp.set_named_value("split", if halves.is_some() { "true" } else { "false" })?;
    }
    for name in flags.operands {
        let value: Value = match &name[..] {
            b"cur" => current.into(),
            b"prev" => previous.into(),
            b"words" => array_of(&words),
            b"cword" => Str::from_int(words.len() as i64 - 1).into(),
            _ => {
                return Err(Unwind::usage(format!(
                    "expected cur, prev, words or cword, got '{name}'"
                )));
            }
        };
        interp.set_named(name, value)?;
    }
    Ok(0)
}
