//! A program written against the libraries of each release. It must build and run unchanged, so
//! neither the formatter nor a new lint may touch it.

#[rustfmt::skip]
#[allow(deprecated, clippy::all, clippy::print_stdout)]
#[path = "a55bebb/api.rs"]
mod a55bebb;
