//! Builtins for typed data.

pub(crate) mod append;
pub(crate) mod ctx;
pub(crate) mod hay;
pub(crate) mod help;
pub(crate) mod json;
pub(crate) mod pp;
pub(crate) mod scoped;
pub(crate) mod write;

use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::native::{Builtin, Func, Invocation};

pub(crate) static BUILTINS: &[&[Builtin]] = &[
    write::BUILTINS,
    json::BUILTINS,
    append::BUILTINS,
    pp::BUILTINS,
    ctx::BUILTINS,
    scoped::BUILTINS,
    hay::BUILTINS,
    help::BUILTINS,
];
pub(crate) static FUNCS: &[&[Func]] = &[hay::FUNCS];

/// The error for a first word that is missing or is not one of `actions`.
pub(super) fn unknown_action<T>(word: Option<&[u8]>, actions: &[&str]) -> Result<T> {
    let list = actions.join(", ");
    Err(match word {
        None => Unwind::usage(format!("expected an action: {list}")),
        Some(word) => {
            Unwind::usage(format!("'{}' is not an action: {list}", bstr::BStr::new(word)))
                .with_near_miss(word, actions)
        }
    })
}

/// Refuses words that the command has no use for.
fn no_more(words: &[Str]) -> Result<()> {
    words.first().map_or(Ok(()), |word| Err(Unwind::usage(format!("unexpected argument '{word}'"))))
}

/// The one typed argument that a command needs. It may also have these named ones.
fn only_value<'a>(call: &Invocation<'a>, names: &[&str]) -> Result<&'a Value> {
    call.check_typed(1, names)?;
    let missing =
        || Unwind::type_error(format!("{} expects a typed argument in parentheses", call.argv[0]));
    call.positional().first().ok_or_else(missing)
}
