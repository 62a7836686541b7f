//! Builtins that run other code, or change where control goes.

pub(crate) mod dispatch;
pub(crate) mod errors;
pub(crate) mod flow;
pub(crate) mod scripts;

use crate::eval::native::Builtin;

pub(crate) static BUILTINS: &[&[Builtin]] =
    &[flow::BUILTINS, scripts::BUILTINS, dispatch::BUILTINS, errors::BUILTINS];
