//! `json` and `json8`.

use ysh_value::json::{self, Dialect};
use ysh_value::{Value, ValueError};

use super::{no_more, only_value, unknown_action};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::Place;
use crate::eval::native::{Builtin, FromValue, Invocation};
use crate::host::STDIN;
use crate::library::funcs::encode_options;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "json read [(&place)] | json write (value, space=2, type_errors=true)
`read` reads all of standard input as JSON, into the place or else into _reply. `write` prints a
value as JSON: on one line with space=0, and with null for values that are not data with
type_errors=false. Either fails with status 1 if it cannot.

    echo '{\"size\": [3, 4]}' | json read (&box)
    json write (box.size, space=0)  # => [3,4]",
        |interp, call| run(interp, call, Dialect::Json),
    )
    .typed(),
    Builtin::new(
        "json8 read [(&place)] | json8 write (value, space=2, type_errors=true)
Like json, for JSON8. It writes a string that is not UTF-8 as b'...', and it also reads u'' and b''
strings, comments, unquoted keys and trailing commas.

    json8 write (b'\\yff')  # => b'\\yff'",
        |interp, call| run(interp, call, Dialect::Json8),
    )
    .typed(),
];

fn run(interp: &mut Interp, call: &Invocation<'_>, dialect: Dialect) -> Result<i32> {
    match call.words().split_first() {
        Some((action, rest)) if action == "read" => {
            no_more(rest).and_then(|()| read(interp, call, dialect))
        }
        Some((action, rest)) if action == "write" => {
            no_more(rest).and_then(|()| write(interp, call, dialect))
        }
        other => unknown_action(other.map(|(action, _)| action.as_bytes()), &["read", "write"]),
    }
    .map(|()| 0)
}

fn read(interp: &mut Interp, call: &Invocation<'_>, dialect: Dialect) -> Result<()> {
    call.check_typed(1, &[])?;
    let place = call.positional().first().map(Place::expect).transpose()?;
    let value = json::decode(&interp.read_all(STDIN)?, dialect).map_err(failure)?;
    match place {
        Some(place) => interp.set_place(place, value),
        None => {
            let reply = interp.var(b"_reply");
            interp.assign(reply, value)
        }
    }
}

fn write(interp: &mut Interp, call: &Invocation<'_>, dialect: Dialect) -> Result<()> {
    let value = only_value(call, &["space", "type_errors"])?;
    let options =
        encode_options(dialect, named(call, "space")?.unwrap_or(2), named(call, "type_errors")?);
    let mut text = Vec::new();
    json::encode(value, &options, &mut text).map_err(failure)?;
    text.push(b'\n');
    interp.print(&text)
}

fn named<'a, T: FromValue<'a>>(call: &Invocation<'a>, name: &str) -> Result<Option<T>> {
    let convert = |value: &'a Value| {
        let refuse = || {
            Unwind::type_error(format!(
                "'{name}' should be {}, got {}",
                T::EXPECTED,
                value.type_name()
            ))
        };
        T::from_value(value).ok_or_else(refuse)
    };
    call.named(name).map(convert).transpose()
}

fn failure(error: ValueError) -> Unwind {
    Unwind::failure(error.message()).edit(|it| it.hint = error.hint().map(str::to_owned))
}
