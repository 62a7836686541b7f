//! Builtins for variables, options and the names of commands.

pub(crate) mod alias;
pub(crate) mod declare;
pub(crate) mod describe;
pub(crate) mod enable;
pub(crate) mod getopts;
pub(crate) mod set;
pub(crate) mod shopt;
pub(crate) mod unset;

pub(crate) use describe::keywords;

use crate::eval::native::Builtin;

pub(crate) static BUILTINS: &[&[Builtin]] = &[
    set::BUILTINS,
    declare::BUILTINS,
    unset::BUILTINS,
    getopts::BUILTINS,
    shopt::BUILTINS,
    alias::BUILTINS,
    describe::BUILTINS,
    enable::BUILTINS,
];
