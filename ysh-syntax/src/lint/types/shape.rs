//! What is known of the inside of a List or a Dict, and what two paths through a script agree on.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Detail, Type};

/// A longer List literal has only a type for its items, and a larger Dict has no known keys.
const MAX_ITEMS: usize = 256;

/// A value that may be of more types than this is of unknown type.
const MAX_CASES: usize = 4;

/// Each key that a Dict may have, and the type of its value.
pub(super) type Entries = BTreeMap<Rc<str>, Option<Type>>;

impl Type {
    pub(super) fn list_of(item: Option<Self>) -> Self {
        Self::LIST.with(held(item).map_or(Detail::None, |item| Detail::Items(Rc::new(item))))
    }

    /// A List of just these items.
    pub(super) fn row(items: Vec<Option<Self>>) -> Self {
        if items.len() > MAX_ITEMS {
            return Self::list_of(Self::join_all(items));
        }
        Self::LIST.with(Detail::Row(items.into_iter().map(held).collect()))
    }

    /// A Dict with no keys but these.
    pub(super) fn record(entries: Entries) -> Self {
        if entries.len() > MAX_ITEMS {
            return Self::DICT;
        }
        let entries = entries.into_iter().map(|(key, value)| (key, held(value))).collect();
        Self::DICT.with(Detail::Entries(Rc::new(entries)))
    }

    /// The keys that a Dict may have, if they are known.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.entries().into_iter().flat_map(|entries| entries.keys()).map(|key| &**key)
    }

    pub(super) fn entries(&self) -> Option<&Entries> {
        if let Detail::Entries(entries) = &self.detail { Some(entries) } else { None }
    }

    pub(in crate::lint) fn lacks_key(&self, key: &str) -> bool {
        self.entries().is_some_and(|entries| !entries.contains_key(key))
    }

    /// The items of a List whose length is known.
    pub(in crate::lint) fn items(&self) -> Option<&[Option<Self>]> {
        if let Detail::Row(items) = &self.detail { Some(items) } else { None }
    }

    /// The type of any item of a List, or of any value of a Dict.
    pub(in crate::lint) fn item(&self) -> Option<Self> {
        let item = match &self.detail {
            Detail::Items(item) => Some((**item).clone()),
            Detail::Row(items) => Self::join_all(items.iter().cloned()),
            Detail::Entries(entries) => Self::join_all(entries.values().cloned()),
            _ => None,
        };
        item.map(|item| item.no_surer_than(self))
    }

    /// The item at `index`, which counts from the end if it is negative.
    pub(super) fn item_at(&self, index: i64) -> Option<Self> {
        let Some(items) = self.items() else { return self.item() };
        let index = if index < 0 { index + items.len() as i64 } else { index };
        Some(items.get(usize::try_from(index).ok()?)?.clone()?.no_surer_than(self))
    }

    pub(super) fn value_at(&self, key: &str) -> Option<Self> {
        Some(self.entries()?.get(key)?.clone()?.no_surer_than(self))
    }

    pub(super) fn has_shape(&self) -> bool {
        matches!(self.detail, Detail::Items(_) | Detail::Row(_) | Detail::Entries(_))
    }

    /// What still holds if any container that lies `depth` or more levels down is changed.
    pub(super) fn pruned(&self, depth: usize) -> Self {
        let prune = |it: &Option<Self>| it.as_ref().map(|it| it.pruned(depth - 1));
        let detail = match &self.detail {
            _ if depth == usize::MAX => return self.clone(),
            Detail::Items(_) | Detail::Row(_) | Detail::Entries(_) if depth == 0 => Detail::None,
            Detail::Items(item) => Detail::Items(Rc::new(item.pruned(depth - 1))),
            Detail::Row(items) => Detail::Row(items.iter().map(prune).collect()),
            Detail::Entries(entries) => Detail::Entries(Rc::new(
                entries.iter().map(|(key, value)| (key.clone(), prune(value))).collect(),
            )),
            _ => return self.clone(),
        };
        self.with(detail)
    }

    /// Without a List's length, a Dict's emptiness or a Str's text.
    pub(super) fn without_extent(&self) -> Self {
        match &self.detail {
            Detail::Row(_) => self.with(Self::list_of(self.item()).detail),
            Detail::Entries(entries) if entries.is_empty() => self.with(Detail::None),
            Detail::Prose => self.with(Detail::None),
            _ => self.clone(),
        }
    }

    /// The Dict after `key` is given a value.
    pub(super) fn with_entry(&self, key: &Rc<str>, value: Option<Self>) -> Self {
        let Some(mut entries) = self.entries().cloned() else { return self.clone() };
        entries.insert(key.clone(), value);
        self.with(Self::record(entries).detail)
    }

    /// The List after `item` is appended.
    pub(super) fn with_item(&self, item: Option<Self>) -> Self {
        let grown = match &self.detail {
            Detail::Row(items) => Self::row(items.iter().cloned().chain([item]).collect()),
            Detail::Items(_) => Self::list_of(Self::join_all([self.item(), held(item)])),
            _ => return self.pruned(0),
        };
        self.with(grown.detail)
    }

    /// Each type that the value may have, apart from null.
    pub(in crate::lint) fn cases(&self) -> &[Self] {
        match &self.detail {
            Detail::Cases(cases) => cases,
            _ if self.is_any(&["Null", "Never"]) => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The same, but only the cases that `keeps` accepts, and null only if `keeps_null`.
    pub(super) fn restricted(&self, keeps_null: bool, keeps: impl Fn(&Self) -> bool) -> Self {
        let cases = self.cases().iter().filter(|case| keeps(case)).cloned().collect();
        Self::of_cases(cases, self.may_be_null && keeps_null).no_surer_than(self)
    }

    fn of_cases(cases: Vec<Self>, may_be_null: bool) -> Self {
        let whole = match &cases[..] {
            [] if may_be_null => Self::NULL,
            [] => Self::NEVER,
            [only] => only.clone(),
            // Nothing would tell the cases of their changes, so they have no shapes.
            several => {
                let bare = several.iter().map(|it| Self { may_be_null: false, ..it.pruned(0) });
                Self::plain("Either").with(Detail::Cases(bare.collect()))
            }
        };
        Self { may_be_null, ..whole }
    }

    /// What is true of values of either type.
    pub(super) fn join(&self, other: &Self) -> Option<Self> {
        if self == other {
            return Some(self.clone());
        }
        let mut cases = self.cases().to_vec();
        for case in other.cases() {
            match cases.iter_mut().find(|it| it.name == case.name) {
                Some(same) => same.detail = same.common_detail(case),
                None => cases.push(case.clone()),
            }
        }
        cases.sort_by_key(|case| case.name);
        // An object can do anything, so there would be nothing to say of the whole.
        if cases.len() > MAX_CASES || cases.len() > 1 && cases.iter().any(Self::is_object) {
            return None;
        }
        let joined = Self::of_cases(cases, self.may_be_null || other.may_be_null);
        Some(joined.no_surer_than(self).no_surer_than(other))
    }

    pub(super) fn join_all(types: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        types.into_iter().try_fold(Self::NEVER, |all, one| all.join(&one?))
    }

    fn common_detail(&self, other: &Self) -> Detail {
        let join = |a: &Option<Self>, b: &Option<Self>| a.as_ref()?.join(b.as_ref()?);
        match (&self.detail, &other.detail) {
            (ours, theirs) if ours == theirs => ours.clone(),
            (Detail::Row(ours), Detail::Row(theirs)) if ours.len() == theirs.len() => {
                Detail::Row(ours.iter().zip(&**theirs).map(|(a, b)| join(a, b)).collect())
            }
            (Detail::Row(_) | Detail::Items(_), _) => {
                Self::list_of(join(&self.item(), &other.item())).detail
            }
            (Detail::Entries(ours), Detail::Entries(theirs)) => {
                let mut all = (**ours).clone();
                for (key, value) in &**theirs {
                    all.insert(
                        key.clone(),
                        ours.get(key).map_or(value.clone(), |it| join(it, value)),
                    );
                }
                Self::record(all).detail
            }
            _ => Detail::None,
        }
    }
}

/// What a container remembers of a value. Only variables are narrowed by tests, so it must not be
/// anything that a test on `d.key` would guard against.
fn held(value: Option<Type>) -> Option<Type> {
    let value = value.filter(|it| !it.is("Null"))?;
    Some(if value.is("Str") { value.with(Detail::None) } else { value })
}
