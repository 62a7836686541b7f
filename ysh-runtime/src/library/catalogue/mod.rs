//! The tables of builtins, funcs and methods.

pub(crate) mod keywords;

use crate::base::entry::{Entry, Kind};
use crate::eval::native::builtin::Builtin;
use crate::eval::native::func::Func;
use crate::library::{builtins, funcs, methods};

/// The whole catalogue.
pub fn entries() -> impl Iterator<Item = Entry> {
    let commands = all_builtins().map(|it| Entry::new(Kind::Builtin, it.name, it.doc));
    let callables = all_funcs().map(|func| {
        let kind = if func.receiver().is_some() { Kind::Method } else { Kind::Func };
        Entry::new(kind, func.name(), func.doc)
    });
    commands
        .chain(callables)
        .chain(crate::base::options::entries())
        .chain(keywords::entries())
        .chain(crate::eval::variables::entries())
}

pub(crate) fn all_builtins() -> impl Iterator<Item = &'static Builtin> {
    builtins::TABLES.iter().flat_map(|area| area.iter()).flat_map(|table| table.iter())
}

/// Funcs and methods.
pub(crate) fn all_funcs() -> impl Iterator<Item = &'static Func> {
    let areas = [funcs::FUNCS, methods::FUNCS, crate::eval::patterns::FUNCS, builtins::data::FUNCS];
    areas.into_iter().flatten().flat_map(|table| table.iter())
}

pub(crate) fn builtin(name: &[u8]) -> Option<&'static Builtin> {
    all_builtins().find(|builtin| builtin.name.as_bytes() == name)
}

/// A func or method by its whole name, such as `len` or `Str.split`.
pub(crate) fn func(name: &[u8]) -> Option<&'static Func> {
    all_funcs().find(|func| func.name().as_bytes() == name)
}

/// The methods of a type, or of `io` or `vm`.
pub(crate) fn methods_of(receiver: &str) -> impl Iterator<Item = &'static Func> {
    all_funcs().filter(move |func| func.receiver() == Some(receiver))
}
