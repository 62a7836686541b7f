//! The `ysh` and `osh` programs.

mod allocator;
mod console;
mod editor;
mod entry;
mod interactive;
mod invocation;
mod lsp;
mod out_of_memory;
mod render;
mod settings;
mod start;
mod tools;
mod unix;

#[doc(hidden)]
pub use entry::enter;
#[doc(hidden)]
pub use invocation::usage::command;
