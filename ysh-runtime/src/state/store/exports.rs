//! What the store knows of the environment of programs.

use std::rc::Rc;

use ysh_value::{Str, Value};

use super::{Attrs, ModuleId, Store, VarId};

#[derive(Default)]
pub(super) struct Exports {
    /// The entries that programs last received, if they still hold.
    cached: Option<Rc<[Str]>>,
    /// A proc has exported a local. Frames end without notice, so nothing can be cached.
    pub(super) includes_frames: bool,
}

/// The exported variables, while pure code runs.
pub(crate) struct Withheld(Vec<(VarId, Value, Attrs)>);

impl Store {
    #[inline]
    pub(crate) fn exports_changed(&mut self) {
        self.exports.cached = None;
    }

    pub(crate) fn cached_exports(&self) -> Option<&Rc<[Str]>> {
        self.exports.cached.as_ref()
    }

    /// Keeps the entries until an exported variable changes.
    pub(crate) fn cache_exports(&mut self, entries: &Rc<[Str]>) {
        if !self.exports.includes_frames {
            self.exports.cached = Some(entries.clone());
        }
    }

    pub(crate) fn frames_may_export(&self) -> bool {
        self.exports.includes_frames
    }

    /// The names whose innermost binding is exported, or may hide one that is.
    pub(crate) fn may_export(&self, module: ModuleId) -> impl Iterator<Item = VarId> {
        self.ids(module).filter(|&id| self.attrs(id).intersects(Attrs::EXPORTED | Attrs::SHADOWED))
    }

    fn exported(&self, module: ModuleId) -> impl Iterator<Item = VarId> {
        self.ids(module).filter(|&id| self.attrs(id).contains(Attrs::EXPORTED))
    }

    /// Leaves no exported variable set.
    pub(crate) fn withhold_exports(&mut self) -> Withheld {
        self.exports_changed();
        let ids = Vec::from_iter(self.exported(ModuleId::MAIN));
        let take = |id| (id, self.cell_mut(id).value.take(), self.attrs(id));
        Withheld(ids.into_iter().map(take).collect())
    }

    /// Brings back what was withheld. What has been exported since is no longer so.
    pub(crate) fn release_exports(&mut self, withheld: Withheld) {
        for id in Vec::from_iter(self.exported(ModuleId::MAIN)) {
            self.cell_mut(id).attrs -= Attrs::EXPORTED;
        }
        for (id, value, attrs) in withheld.0 {
            self.cell_mut(id).restore(value, attrs);
        }
        self.exports_changed();
    }
}
