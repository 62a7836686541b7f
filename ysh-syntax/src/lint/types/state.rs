//! What is known of the variables at one point of a script.

use std::collections::BTreeMap;

use super::Type;
use crate::lint::model::SymbolId;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct State {
    /// Whether no run gets here.
    pub is_dead: bool,
    /// A variable that is not listed has the type of all its assignments together. `None` is for
    /// one of which not even that should be assumed.
    pub types: BTreeMap<SymbolId, Option<Type>>,
    /// A variable that the last test found to be null on one of the ways here.
    pub suspect: Option<SymbolId>,
}

impl State {
    pub fn dead() -> Self {
        Self { is_dead: true, ..Self::default() }
    }

    /// Adds another way to reach this point.
    pub fn merge(&mut self, other: &Self) {
        if self.is_dead {
            self.clone_from(other);
        } else if !other.is_dead {
            self.types.retain(|id, ty| ty.is_none() || other.types.contains_key(id));
            for (&id, ty) in &other.types {
                self.merge_type(id, ty.as_ref());
            }
            self.suspect = self.suspect.or(other.suspect);
        }
    }

    /// Adds a type that the variable may have instead.
    pub fn merge_type(&mut self, id: SymbolId, other: Option<&Type>) {
        match (self.types.get_mut(&id), other) {
            (Some(ours), Some(other)) => *ours = ours.as_ref().and_then(|it| it.join(other)),
            (None, Some(_)) => {}
            (_, None) => _ = self.types.insert(id, None),
        }
    }
}
