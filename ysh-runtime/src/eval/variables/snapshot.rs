//! The variables of a subshell that runs in the shell's own process.

use super::random::Random;
use crate::base::options::Opt;
use crate::code::ModuleId;
use crate::eval::Interp;
use crate::state::store;

pub(crate) struct Snapshot {
    store: store::Snapshot,
    random: Random,
    subshell_depth: u32,
}

impl Interp {
    /// Whether this is a subshell, forked or not.
    pub(in crate::eval) fn is_subshell(&self) -> bool {
        self.vars.subshell_depth > 0
    }

    /// Makes the variables those of a new subshell. `None` if a change to them could not be undone:
    /// YSH's containers, closures and frames are shared, not copied.
    pub(in crate::eval) fn snapshot_variables(&mut self) -> Option<Snapshot> {
        let is_shell_code = !self.frame.sees_locals()
            && self.module() == ModuleId::MAIN
            && self.options.has(Opt::DynamicScope)
            && !self.options.has(Opt::EnvObj)
            && self.vars.environment.object.is_none();
        if !is_shell_code {
            return None;
        }
        let snapshot = Snapshot {
            store: self.store.snapshot()?,
            random: std::mem::take(&mut self.vars.random),
            subshell_depth: self.vars.subshell_depth,
        };
        self.variables_enter_subshell();
        Some(snapshot)
    }

    pub(in crate::eval) fn restore_variables(&mut self, snapshot: Snapshot) {
        self.store.restore(snapshot.store);
        self.vars.random = snapshot.random;
        self.vars.subshell_depth = snapshot.subshell_depth;
    }
}
