//! Putting every variable back as it was, which lets a subshell run in the shell's own process.

use ysh_value::{Str, Value};

use super::random::Random;
use super::scope::Scopes;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::state::store::{Attrs, ModuleId, VarId};

/// Shell values are copied when they are written to, so keeping a handle keeps the value.
pub(crate) struct Snapshot {
    cells: Vec<(Value, Attrs)>,
    last_argument: (Option<VarId>, Str),
    scopes: Scopes,
    random: Random,
    subshell_depth: u32,
}

impl Interp {
    /// Makes the variables those of a new subshell. `None` if a change to them could not be undone:
    /// YSH's containers, closures and frames are shared, not copied.
    pub(crate) fn snapshot_variables(&mut self) -> Option<Snapshot> {
        let is_shell_code = !self.frame.sees_locals()
            && self.module() == ModuleId::MAIN
            && self.options.has(Opt::DynamicScope)
            && !self.options.has(Opt::EnvObj)
            && self.vars.environment.object.is_none();
        if !is_shell_code {
            return None;
        }
        let mut cells = Vec::with_capacity(self.store.cells().len());
        for cell in self.store.cells() {
            match cell.value {
                Value::Unset
                | Value::Str(_)
                | Value::Int(_)
                | Value::BashArray(_)
                | Value::BashAssoc(_) => {
                    cells.push((cell.value.clone(), cell.attrs));
                }
                _ => return None,
            }
        }
        let vars = &mut self.vars;
        let (last_argument, subshell_depth) = (vars.last_argument.clone(), vars.subshell_depth);
        let snapshot = Snapshot {
            cells,
            last_argument,
            scopes: vars.scopes.clone(),
            random: std::mem::take(&mut vars.random),
            subshell_depth,
        };
        self.variables_enter_subshell();
        Some(snapshot)
    }

    pub(crate) fn restore_variables(&mut self, snapshot: Snapshot) {
        let mut saved = snapshot.cells.into_iter();
        for cell in self.store.cells_mut() {
            let (value, attrs) = saved.next().unwrap_or_default();
            let is_same = cell.attrs == attrs && cell.value.as_str() == value.as_str();
            if (cell.attrs | attrs).contains(Attrs::EXPORTED) && !is_same {
                self.vars.environment.invalidate();
            }
            (cell.value, cell.attrs) = (value, attrs | (cell.attrs & Attrs::MAYBE_LOCAL));
        }
        let vars = &mut self.vars;
        (vars.last_argument, vars.random) = (snapshot.last_argument, snapshot.random);
        (vars.scopes, vars.subshell_depth) = (snapshot.scopes, snapshot.subshell_depth);
    }
}
