//! Variables: where a name is bound, and what reading and assigning it do.
//!
//! A name has one cell, which always holds its innermost binding. `local` and temporary bindings
//! move the outer one to a stack (`scope`). The locals of procs and funcs live in frames (`lexical`).
//! A [`Binding`] stands for a variable in any of these places.

pub(crate) mod access;
pub(crate) mod array;
pub(crate) mod assign;
pub(crate) mod binding;
pub(crate) mod call_stack;
pub(crate) mod display;
pub(crate) mod environment;
pub(crate) mod lexical;
pub(crate) mod named;
pub(crate) mod nameref;
pub(crate) mod positional;
pub(crate) mod process_facts;
pub(crate) mod provided;
pub(crate) mod random;
pub(crate) mod scope;
pub(crate) mod snapshot;
pub(crate) mod special;
pub(crate) mod startup;
pub(crate) mod switches;
pub(crate) mod temporary;

pub(crate) use array::{ArrayItems, Item};
pub(crate) use binding::Binding;
pub(crate) use environment::HiddenEnvironment;
pub(crate) use lexical::{Home, Local, VarRef};
pub(crate) use nameref::Resolved;
pub(crate) use snapshot::Snapshot;
pub(crate) use special::entries;
pub(crate) use startup::BUILTIN_VARIABLES;
use ysh_value::{Map, Str};

use crate::host::Pid;
use crate::state::store::VarId;

#[derive(Default)]
pub(crate) struct State {
    scopes: scope::Scopes,
    positional: positional::Positional,
    environment: environment::Environment,
    random: random::Random,
    /// The reading of the monotonic clock, in seconds, at which `SECONDS` was zero.
    seconds_origin: f64,
    /// The name that the shell was started under.
    pub(crate) program_name: Str,
    /// The cell of `FUNCNEST`.
    funcnest: Option<VarId>,
    /// The proc or func in which a block has turned `dynamic_scope` back on, or zero.
    dynamic_owner: usize,
    shell_pid: Option<Pid>,
    parent_pid: Option<Pid>,
    pub(crate) subshell_depth: u32,
    /// `$_`. With a variable it is `name=text`, which is spelt out only when it is read.
    last_argument: (Option<VarId>, Str),
    /// For each script named by a relative path, the working folder when it was loaded.
    script_origins: Map<Str>,
    pub(crate) aliases: Map<Str>,
    /// Expanded words that wait to be assigned. It is a stack, as expansions nest.
    pub(crate) pending: Vec<Str>,
}

/// Whether `text` can name a shell variable.
pub(crate) fn is_name(text: &[u8]) -> bool {
    text.first().is_some_and(|first| !first.is_ascii_digit())
        && text.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

pub(crate) fn not_a_name(text: &[u8]) -> crate::base::error::Unwind {
    crate::base::error::Unwind::failure(format!(
        "'{}': not a valid identifier",
        bstr::BStr::new(text)
    ))
}
