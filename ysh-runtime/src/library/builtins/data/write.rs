//! `write`: `echo` without its surprises.

use ysh_value::{Str, j8};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "write [--sep SEP] [--end END] [-n] [--json | --j8] [--] [WORD...]
Prints the words with SEP between them and END after them. Both are a newline by default, and -n
makes END empty. --json prints each word as a JSON string, and --j8 as a J8 string, which loses no
bytes.

    write --sep ', ' --json -- a 'b c'  # => \"a\", \"b c\"",
    write,
)];

fn write(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("n").long(&["sep:", "end:", "json", "j8"]);
    let flags = FLAGS.parse(call.words())?;
    let separator = flags.value("sep").unwrap_or(b"\n");
    let end = if flags.has('n') { b"" } else { flags.value("end").unwrap_or(b"\n") };
    let encode: fn(&[u8], &mut Vec<u8>) = match (flags.has("json"), flags.has("j8")) {
        (true, _) => j8::encode_json_string,
        (_, true) => j8::encode_string,
        _ => |word, out| out.extend_from_slice(word),
    };
    interp.with_bytes(|interp, out| {
        for (at, word) in flags.operands.iter().enumerate() {
            Str::reserve(out, separator.len() + word.len())?;
            if at > 0 {
                out.extend_from_slice(separator);
            }
            encode(word, out);
        }
        out.extend_from_slice(end);
        interp.print(out).map(|()| 0)
    })
}
