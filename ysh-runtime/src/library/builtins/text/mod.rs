//! Builtins that test, compute and print.

pub(crate) mod echo;
pub(crate) mod let_;
pub(crate) mod printf;
pub(crate) mod test;

use crate::eval::native::Builtin;

pub(crate) static BUILTINS: &[&[Builtin]] =
    &[echo::BUILTINS, let_::BUILTINS, printf::BUILTINS, test::BUILTINS];
