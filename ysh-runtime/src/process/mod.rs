//! Descriptors, processes, jobs and traps.

mod command;
mod descriptors;
mod direct_redirect;
mod directory;
mod external;
mod fork;
mod input;
mod jobs;
mod output;
mod pipeline;
mod redirect;
mod search;
mod signals;
mod substitution;
mod terminal;
mod timing;
mod traps;
mod trial;
mod unforked;
mod wait;

pub(crate) use command::{ProcessCommand, Stage, Subprogram};
pub(crate) use input::{End, Input, Until};
pub(crate) use jobs::{Job, JobState, Listing};
pub(crate) use redirect::{Action, Redirect, Redirects, Slot};
pub(crate) use substitution::{Captured, CommandSub, ProcessSub};
pub(crate) use timing::clock_time;
pub(crate) use traps::{Event, Handler};

#[derive(Default)]
pub(crate) struct State {
    descriptors: descriptors::Descriptors,
    input: input::Input,
    stdout: output::Diversion,
    pub(crate) jobs: jobs::Jobs,
    pub(crate) traps: traps::Traps,
    signals: signals::Signals,
    pub(crate) paths: search::PathCache,
    environment: external::EnvironmentBlock,
    pub(crate) directories: directory::Directories,
    substitutions: substitution::Substitutions,
    trial: Option<trial::Trial>,
    terminal: Option<terminal::Terminal>,
    /// How many forks lie between this process and the first shell.
    generation: u32,
}
