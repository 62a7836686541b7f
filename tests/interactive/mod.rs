//! The interactive shell, on a real pseudo-terminal.

mod bash_set_up;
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
mod typed;
