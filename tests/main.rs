//! End-to-end tests of the `ysh` and `osh` programs, in one binary so that they link once.

mod cases;
mod diagnostics;
mod fixes;
mod formatter;
mod help;
#[cfg(target_os = "linux")]
mod interactive;
mod limits;
mod lint;
mod lsp;
mod manual;
mod mistakes;
mod newcomers;
mod programs;
mod quoting;
mod released;
mod saved_files;
mod settings;
mod shortcuts;
mod support;
mod usage;
