//! What reading and assigning a variable do.
//!
//! The store and the frames keep the variables. Here is all that depends on the running code or may
//! run more of it: which binding a name means, namerefs, attributes and special variables.

mod access;
mod array;
mod assign;
mod bash_forms;
mod binding;
mod call_stack;
mod display;
mod environment;
mod function;
mod lexical;
mod named;
mod nameref;
pub(crate) mod process_facts;
pub(crate) mod provided;
mod random;
mod snapshot;
mod special;
mod startup;
mod switches;
mod temporary;
mod unset;
mod watched;

pub(crate) use array::{ArrayItems, Item};
pub(crate) use environment::HiddenEnvironment;
pub(crate) use nameref::Resolved;
pub(crate) use snapshot::Snapshot;
pub(crate) use special::entries;
pub(crate) use startup::BUILTIN_VARIABLES;
use ysh_value::{Map, Str, Value};

use crate::base::error::Unwind;
use crate::code::VarId;
pub(crate) use crate::code::{Home, VarRef, is_name};
use crate::eval::Interp;
use crate::host::Pid;
pub(crate) use crate::state::frame::Local;
pub(crate) use crate::state::store::Binding;

/// What the special variables show.
#[derive(Default)]
pub(crate) struct State {
    environment: environment::Environment,
    random: random::Random,
    /// The reading of the monotonic clock, in seconds, at which `SECONDS` was zero.
    seconds_origin: f64,
    /// The name that the shell was started under.
    program_name: Str,
    /// The cell of `FUNCNEST`.
    funcnest: Option<VarId>,
    /// The proc or func in which a block has turned `dynamic_scope` back on, or zero.
    dynamic_owner: usize,
    shell_pid: Option<Pid>,
    parent_pid: Option<Pid>,
    subshell_depth: u32,
    /// The release of bash that `BASH_COMPAT` asks for, such as 44.
    compat: Option<u8>,
    /// The prompts in the environment, which bash keeps only if it is interactive.
    inherited_prompts: Vec<(VarId, Value)>,
    /// In bash, how many functions were running when `extdebug` was turned on.
    undebugged_calls: usize,
    /// `$_`. With a variable it is `name=text`, which is spelt out only when it is read.
    pub(super) last_argument: (Option<VarId>, Str),
    /// For each script named by a relative path, the working folder when it was loaded.
    script_origins: Map<Str>,
    /// Expanded words that wait to be assigned. It is a stack, as expansions nest.
    pub(super) pending: Vec<Str>,
}

impl Interp {
    /// Sets `$0`.
    pub(crate) fn set_program_name(&mut self, name: Str) {
        if self.language().is_bash() && self.vars.last_argument.1.is_empty() {
            self.set_last_argument(&name);
        }
        self.vars.program_name = name;
    }

    /// Notes the last word of a command, for `$_`.
    #[inline]
    pub(in crate::eval) fn set_last_argument(&mut self, word: &Str) {
        self.vars.last_argument = (None, word.clone());
    }

    /// Notes that the last word of a command was `name=text`.
    #[inline]
    pub(in crate::eval) fn set_last_assignment(&mut self, name: VarId, text: Str) {
        self.vars.last_argument = (Some(name), text);
    }
}

pub(crate) fn not_a_name(text: &[u8]) -> Unwind {
    let text = bstr::BStr::new(text);
    Unwind::failure(format!("'{text}': not a valid identifier"))
        .worded(format!("`{text}': not a valid identifier"))
}
