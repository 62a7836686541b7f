//! Starting processes and waiting for them, redirects, and running traps.

mod child_redirects;
pub(crate) mod command;
pub(crate) mod cutoff;
mod descriptors;
pub(crate) mod direct_redirect;
pub(crate) mod directory;
pub(crate) mod external;
pub(crate) mod fork;
pub(super) mod held;
pub(crate) mod input;
pub(crate) mod loan;
pub(crate) mod output;
pub(crate) mod parallel;
pub(crate) mod pipeline;
pub(crate) mod read_only;
mod redirect;
pub(crate) mod search;
pub(crate) mod signals;
pub(crate) mod substitution;
pub(crate) mod terminal;
pub(crate) mod timing;
pub(crate) mod traps;
pub(crate) mod trial;
pub(crate) mod unforked;
pub(crate) mod wait;

pub(crate) use substitution::Captured;
pub(crate) use timing::clock_time;

#[derive(Default)]
pub(crate) struct State {
    cutoff: cutoff::Cutoff,
    stdout: output::Diversion,
    holding: Option<held::Holding>,
    environment: external::EnvironmentBlock,
    substitutions: substitution::Substitutions,
    trial: Option<trial::Trial>,
    groups: Option<terminal::Groups>,
    lone_command: Option<fork::LoneCommand>,
    loan: Option<loan::Loan>,
    is_handling_not_found: bool,
    /// The one that the shell is waiting for, which is told of signals.
    supervisor: Option<crate::host::Pid>,
    /// The calls that were active where `errexit` stopped the script.
    failed_calls: crate::eval::vm::stack::PastCalls,
    /// How many forks lie between this process and the first shell.
    generation: u32,
}
