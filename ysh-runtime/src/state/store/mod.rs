//! Every variable outside frames.
//!
//! A name has one cell in each module, found once, at lowering. The cell always holds the name's
//! innermost binding. `local` and temporary bindings move the outer one to a stack (`scopes`).

mod attrs;
mod binding;
mod exports;
mod lookup;
mod scopes;
mod snapshot;
#[cfg(test)]
mod tests;

pub(crate) use attrs::{Attrs, array_letter};
pub(crate) use binding::Binding;
pub(crate) use exports::Withheld;
pub(crate) use scopes::Scope;
pub(crate) use snapshot::Snapshot;
use ysh_value::{Map, Str, Value};

pub(crate) use crate::code::{ModuleId, VarId};

struct Cell {
    value: Value,
    attrs: Attrs,
    /// What expressions see while `value` is unset: a builtin such as `len`, kept after its first use.
    builtin: Value,
    name: Str,
}

pub(crate) struct Store {
    cells: Vec<Cell>,
    modules: Vec<Map<VarId>>,
    scopes: scopes::Scopes,
    exports: exports::Exports,
}

impl Default for Store {
    fn default() -> Self {
        // Room for the special variables and a usual environment.
        Self {
            cells: Vec::with_capacity(160),
            modules: vec![Map::with_capacity(160)],
            scopes: Default::default(),
            exports: Default::default(),
        }
    }
}

/// Names.
impl Store {
    pub(crate) fn new_module(&mut self) -> ModuleId {
        self.modules.push(Map::new());
        ModuleId(self.modules.len() as u32 - 1)
    }

    /// The cell of a name, made if need be.
    pub(crate) fn intern(&mut self, module: ModuleId, name: &[u8]) -> VarId {
        if let Some(id) = self.find(module, name) {
            return id;
        }
        let (id, name) = (VarId(self.cells.len() as u32), Str::from(name));
        self.modules[module.0 as usize].insert(name.clone(), id);
        self.cells.push(Cell {
            value: Value::Unset,
            attrs: Attrs::empty(),
            builtin: Value::Unset,
            name,
        });
        id
    }

    /// The cell of a name in the main module.
    pub(crate) fn global(&mut self, name: &str) -> VarId {
        self.intern(ModuleId::MAIN, name.as_bytes())
    }

    /// The cell of a name, if any code has mentioned it.
    pub(crate) fn find(&self, module: ModuleId, name: &[u8]) -> Option<VarId> {
        self.modules[module.0 as usize].get_bytes(name).copied()
    }

    /// Every cell of a module, set or not, in order of first mention.
    pub(crate) fn ids(&self, module: ModuleId) -> impl Iterator<Item = VarId> {
        self.modules[module.0 as usize].values().copied()
    }

    #[inline]
    pub(crate) fn name(&self, id: VarId) -> &Str {
        &self.cell(id).name
    }
}

/// Cells as they are: nothing here follows a nameref or heeds an attribute.
impl Store {
    #[inline(always)]
    fn cell(&self, id: VarId) -> &Cell {
        &self.cells[id.0 as usize]
    }

    #[inline(always)]
    fn cell_mut(&mut self, id: VarId) -> &mut Cell {
        &mut self.cells[id.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn value(&self, id: VarId) -> &Value {
        &self.cell(id).value
    }

    #[inline(always)]
    pub(crate) fn attrs(&self, id: VarId) -> Attrs {
        self.cell(id).attrs
    }

    /// Replaces the value, and adds to the attributes.
    #[inline]
    pub(crate) fn put(&mut self, id: VarId, value: Value, attrs: Attrs) {
        self.cell_mut(id).value.set(value);
        self.add_attrs(id, attrs);
    }

    #[inline]
    pub(crate) fn add_attrs(&mut self, id: VarId, attrs: Attrs) {
        self.cell_mut(id).attrs |= attrs;
        if self.attrs(id).contains(Attrs::EXPORTED) {
            self.exports_changed();
        }
    }

    /// What an expression reads from a cell, if that takes no work to find.
    #[inline(always)]
    pub(crate) fn plain(&self, id: VarId) -> Option<&Value> {
        let own = self.own_plain(id)?;
        if !own.is_unset() {
            return Some(own);
        }
        Some(&self.cell(id).builtin).filter(|builtin| !builtin.is_unset())
    }

    /// The same, but never the builtin, and so perhaps `Unset`.
    #[inline(always)]
    pub(crate) fn own_plain(&self, id: VarId) -> Option<&Value> {
        let cell = self.cell(id);
        (!cell.attrs.intersects(Attrs::INDIRECT_READ)).then_some(&cell.value)
    }

    /// The value to change, if the cell is set and has no attributes at all.
    #[inline(always)]
    pub(crate) fn plain_mut(&mut self, id: VarId) -> Option<&mut Value> {
        self.value_mut_with(id, Attrs::empty()).filter(|value| !value.is_unset())
    }

    /// The value to change, set or not, if the cell has no attributes but these.
    #[inline(always)]
    pub(crate) fn value_mut_with(&mut self, id: VarId, allowed: Attrs) -> Option<&mut Value> {
        let cell = self.cell_mut(id);
        allowed.contains(cell.attrs).then_some(&mut cell.value)
    }

    /// The builtin that was kept for this name, or `Unset`.
    #[inline(always)]
    pub(crate) fn builtin(&self, id: VarId) -> &Value {
        &self.cell(id).builtin
    }

    pub(crate) fn keep_builtin(&mut self, id: VarId, builtin: Value) {
        self.cell_mut(id).builtin = builtin;
    }

    /// Makes every module look up the builtin of this name afresh.
    pub(crate) fn forget_builtin(&mut self, name: &[u8]) {
        for id in self.modules.iter().filter_map(|module| module.get_bytes(name)) {
            self.cells[id.0 as usize].builtin = Value::Unset;
        }
    }
}

impl Cell {
    /// Puts an earlier binding back.
    #[inline]
    fn restore(&mut self, value: Value, attrs: Attrs) {
        self.value.set(value);
        self.attrs = attrs | (self.attrs & Attrs::OF_NAME);
    }
}
