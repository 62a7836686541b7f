//! The interactive shell, on a real pseudo-terminal.

mod completion;
mod editing;
mod history;
mod jobs;
mod keys;
mod menu;
mod prompts;
mod tables;
mod terminal;
mod tools;
