//! The `ysh` and `osh` programs, and [`SystemHost`], which lets an embedded script run commands.
//!
//! For the host alone, turn off the default features.

#[cfg(feature = "programs")]
mod allocator;
#[cfg(feature = "programs")]
mod console;
#[cfg(feature = "programs")]
mod editor;
#[cfg(feature = "programs")]
mod entry;
#[cfg(feature = "programs")]
mod interactive;
#[cfg(feature = "programs")]
mod invocation;
#[cfg(feature = "programs")]
mod lsp;
#[cfg(feature = "programs")]
mod out_of_memory;
#[cfg(feature = "programs")]
mod render;
#[cfg(feature = "programs")]
mod settings;
#[cfg(feature = "programs")]
mod start;
#[cfg(feature = "programs")]
mod tools;
mod unix;

#[cfg(feature = "programs")]
#[doc(hidden)]
pub use allocator::Cached as Allocator;
#[cfg(feature = "programs")]
#[doc(hidden)]
pub use entry::enter;
#[cfg(feature = "programs")]
#[doc(hidden)]
pub use invocation::usage::command;
#[cfg(feature = "programs")]
#[doc(hidden)]
pub use settings::try_as_settings;
pub use unix::embedded::SystemHost;

/// Runs the examples of the manual's page as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/system-host.md")]
struct SystemHostManual;
