//! The cells of global variables: one for each name in each module, found once, at lowering.

use std::ops::{Index, IndexMut};

use ysh_value::{Map, Str, Value};

/// A name in a module. It is the index of the name's cell, and it also names locals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VarId(u32);

/// A namespace of globals: the main script's, or that of a file loaded with `use`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModuleId(u32);

impl ModuleId {
    pub(crate) const MAIN: Self = Self(0);
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Attrs: u16 {
        const READONLY = 1 << 0;
        const EXPORTED = 1 << 1;
        const NAMEREF = 1 << 2;
        /// The shell computes the value, or acts when it changes.
        const SPECIAL = 1 << 3;
        /// The cell holds a shell function's local or a temporary binding.
        const SHADOWED = 1 << 4;
        /// Some frame has had a local of this name that lowering did not foresee. It belongs to the
        /// name, not to a binding: once set, it stays.
        const MAYBE_LOCAL = 1 << 5;
    }
}

impl Attrs {
    /// With none of these, the VM takes the cell's value as it is. It writes directly only to a cell
    /// that is set and has no attributes at all.
    pub(crate) const INDIRECT_READ: Self =
        Self::NAMEREF.union(Self::SPECIAL).union(Self::SHADOWED).union(Self::MAYBE_LOCAL);
}

pub(crate) struct Cell {
    pub(crate) value: Value,
    pub(crate) attrs: Attrs,
    /// What expressions see while `value` is unset: a builtin such as `len`, kept after its first use.
    pub(crate) builtin: Value,
    pub(crate) name: Str,
}

pub(crate) struct Store {
    cells: Vec<Cell>,
    modules: Vec<Map<VarId>>,
}

impl Default for Store {
    fn default() -> Self {
        // Room for the special variables and a usual environment.
        Self { cells: Vec::with_capacity(160), modules: vec![Map::with_capacity(160)] }
    }
}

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

    /// The cell of a name, if any code has mentioned it.
    pub(crate) fn find(&self, module: ModuleId, name: &[u8]) -> Option<VarId> {
        self.modules[module.0 as usize].get_bytes(name).copied()
    }

    /// Makes every module look up the builtin of this name afresh.
    pub(crate) fn forget_builtin(&mut self, name: &[u8]) {
        for id in self.modules.iter().filter_map(|module| module.get_bytes(name)) {
            self.cells[id.0 as usize].builtin = Value::Unset;
        }
    }

    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(crate) fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }

    /// What an expression reads from a cell, if that takes no work to find.
    #[inline(always)]
    pub(crate) fn plain(&self, id: VarId) -> Option<&Value> {
        let cell = &self[id];
        if cell.attrs.intersects(Attrs::INDIRECT_READ) {
            return None;
        }
        if !cell.value.is_unset() {
            return Some(&cell.value);
        }
        Some(&cell.builtin).filter(|builtin| !builtin.is_unset())
    }

    /// Every cell of a module, set or not, in order of first mention.
    pub(crate) fn ids(&self, module: ModuleId) -> impl Iterator<Item = VarId> {
        self.modules[module.0 as usize].values().copied()
    }
}

impl Index<VarId> for Store {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, id: VarId) -> &Cell {
        &self.cells[id.0 as usize]
    }
}

impl IndexMut<VarId> for Store {
    #[inline(always)]
    fn index_mut(&mut self, id: VarId) -> &mut Cell {
        &mut self.cells[id.0 as usize]
    }
}
