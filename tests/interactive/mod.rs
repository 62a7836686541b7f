//! The interactive shell, on a real pseudo-terminal.

mod completion;
mod editing;
mod history;
mod jobs;
mod prompts;
mod tables;
mod terminal;
mod tools;
