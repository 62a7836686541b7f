//! Builtins for completion, history and key bindings.

pub(crate) mod bind;
pub(crate) mod compadjust;
pub(crate) mod complete;
pub(crate) mod fc;
pub(crate) mod history;
pub(crate) mod source_bash;

use crate::eval::native::Builtin;

pub(crate) static BUILTINS: &[&[Builtin]] = &[
    complete::BUILTINS,
    compadjust::BUILTINS,
    history::BUILTINS,
    source_bash::BUILTINS,
    fc::BUILTINS,
    bind::BUILTINS,
];
