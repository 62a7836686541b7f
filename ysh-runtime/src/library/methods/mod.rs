//! Methods, one file or folder for each type. `io` and `vm` count as types.

pub(crate) mod code;
pub(crate) mod dict;
pub(crate) mod io;
pub(crate) mod list;
pub(crate) mod matches;
pub(crate) mod str;
pub(crate) mod vm;

pub(crate) use dict::append_under;
pub(crate) use str::{SHORT_TEXT, find_text};

use crate::eval::native::Func;

pub(crate) static FUNCS: &[&[Func]] = &[
    list::FUNCS,
    str::FUNCS,
    dict::FUNCS,
    str::edges::FUNCS,
    str::pad::FUNCS,
    str::rewrite::FUNCS,
    str::search::FUNCS,
    matches::FUNCS,
    io::evaluate::FUNCS,
    io::FUNCS,
    io::files::FUNCS,
    io::parse_time::FUNCS,
    super::builtins::table::values::FUNCS,
    code::FUNCS,
    vm::FUNCS,
    vm::debug_stack::FUNCS,
];
