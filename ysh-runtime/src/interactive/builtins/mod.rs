//! Builtins for completion, history and key bindings.

pub(crate) mod bind;
pub(crate) mod compadjust;
pub(crate) mod complete;
pub(crate) mod fc;
pub(crate) mod history;

use crate::eval::native::Builtin;

pub(crate) static BUILTINS: &[&[Builtin]] =
    &[complete::BUILTINS, compadjust::BUILTINS, history::BUILTINS, fc::BUILTINS, bind::BUILTINS];
