//! Descriptors, processes, jobs and traps.

pub(crate) mod command;
pub(crate) mod descriptors;
pub(crate) mod direct_redirect;
pub(crate) mod directory;
pub(crate) mod external;
pub(crate) mod fork;
pub(crate) mod input;
pub(crate) mod jobs;
pub(crate) mod output;
pub(crate) mod pipeline;
pub(crate) mod redirect;
pub(crate) mod search;
pub(crate) mod signals;
pub(crate) mod substitution;
pub(crate) mod terminal;
pub(crate) mod timing;
pub(crate) mod traps;
pub(crate) mod trial;
pub(crate) mod unforked;
pub(crate) mod wait;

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
