//! Puts every variable back as it was, which lets a subshell run in the shell's own process.

use ysh_value::Value;

use super::scopes::Scopes;
use super::{Attrs, Store};

/// Shell values are copied when they are written to, so keeping a handle keeps the value.
pub(crate) struct Snapshot {
    cells: Vec<(Value, Attrs)>,
    scopes: Scopes,
}

impl Store {
    /// `None` if a change could not be undone: YSH's containers and closures are shared, not copied.
    pub(crate) fn snapshot(&self) -> Option<Snapshot> {
        use Value::{BashArray, BashAssoc, Int, Str, Unset};
        let mut cells = Vec::with_capacity(self.cells.len());
        for cell in &self.cells {
            if !matches!(cell.value, Unset | Str(_) | Int(_) | BashArray(_) | BashAssoc(_)) {
                return None;
            }
            cells.push((cell.value.clone(), cell.attrs));
        }
        Some(Snapshot { cells, scopes: self.scopes.clone() })
    }

    pub(crate) fn restore(&mut self, snapshot: Snapshot) {
        let mut saved = snapshot.cells.into_iter();
        let mut exports_differ = false;
        for cell in &mut self.cells {
            let (value, attrs) = saved.next().unwrap_or_default();
            exports_differ |= (cell.attrs | attrs).contains(Attrs::EXPORTED)
                && (cell.attrs != attrs || cell.value.as_str() != value.as_str());
            cell.restore(value, attrs);
        }
        if exports_differ {
            self.exports_changed();
        }
        self.scopes = snapshot.scopes;
    }
}
