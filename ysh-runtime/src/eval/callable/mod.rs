//! Code as values: funcs, procs, shell functions, blocks, expressions and places.

pub(crate) mod binding;
pub(crate) mod block;
pub(crate) mod closure;
pub(crate) mod formula;
pub(crate) mod function;
pub(crate) mod place;

pub(crate) use block::{Bindings, Block, QuotedExpr, Run};
pub(crate) use closure::{Bound, Closure};
pub(crate) use formula::Formula;
pub(crate) use function::ShellFunction;
pub(crate) use place::Place;
