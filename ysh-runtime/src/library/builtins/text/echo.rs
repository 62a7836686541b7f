//! `echo`.

use crate::base::error::Result;
use crate::base::escapes::{Style, decode};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "echo [-neE] [WORD...]
Prints the words with spaces between them, then a newline unless -n is given. -e decodes backslash
escapes such as \\n, and -E does not. With simple_echo, as in YSH, there are no flags.

    echo one   'two three'  # => one two three",
    echo,
)];

fn echo(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let (mut words, mut ends_line) = (call.words(), true);
    let mut decodes = interp.options.has(Opt::XpgEcho);
    let is_posix = decodes && interp.language().is_posix();
    // Anything that is not exactly these flags is text, even `--`.
    while let [first, rest @ ..] = words
        && let [b'-', flags @ ..] = first.as_bytes()
        && !flags.is_empty()
        && flags.iter().all(|flag| b"neE".contains(flag))
        && !(is_posix || interp.options.has(Opt::SimpleEcho))
    {
        for flag in flags {
            match flag {
                b'n' => ends_line = false,
                _ => decodes = *flag == b'e',
            }
        }
        words = rest;
    }
    interp.with_bytes(|interp, out| {
        for (index, word) in words.iter().enumerate() {
            if index > 0 {
                out.push(b' ');
            }
            if !decodes {
                out.extend_from_slice(word);
            } else if !decode(word, Style::Echo, interp.encodes_escapes(), out) {
                ends_line = false;
                break;
            }
        }
        out.extend(ends_line.then_some(b'\n'));
        interp.print(out).map(|()| 0)
    })
}
