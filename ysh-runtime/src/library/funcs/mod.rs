//! Builtin funcs.

pub(crate) mod collections;
pub(crate) mod convert;
pub(crate) mod documents;
pub(crate) mod encodings;
pub(crate) mod format;
pub(crate) mod json;
pub(crate) mod lists;
pub(crate) mod math;
pub(crate) mod numbers;
pub(crate) mod objects;
pub(crate) mod paths;
pub(crate) mod sort;
pub(crate) mod summaries;
pub(crate) mod type_objects;
pub(crate) mod unicode;
pub(crate) mod variables;
pub(crate) mod words;

pub(crate) use collections::join;
pub(crate) use json::encode_options;
pub(crate) use sort::sorted_items;
pub(crate) use type_objects::CONSTANTS;

use crate::eval::native::Func;

pub(crate) static FUNCS: &[&[Func]] = &[
    collections::FUNCS,
    convert::FUNCS,
    objects::FUNCS,
    json::FUNCS,
    sort::FUNCS,
    numbers::FUNCS,
    math::FUNCS,
    summaries::FUNCS,
    lists::FUNCS,
    format::FUNCS,
    paths::FUNCS,
    documents::FUNCS,
    unicode::FUNCS,
    encodings::FUNCS,
    type_objects::FUNCS,
    variables::FUNCS,
    words::FUNCS,
];
