//! `Map`: string keys in insertion order.
//!
//! Entries lie in one array. A small map searches it, comparing short keys as words; a larger one
//! adds a hash table of positions. Removal leaves a hole, and the array is rebuilt once half of it
//! is holes.

use std::cell::Cell;
use std::fmt;

use hashbrown::HashTable;

use super::{Str, Value};
use crate::heap::PoolVec;

/// The most entries that are searched without a table.
const SMALL: usize = 8;

/// The contents of a [`Dict`](super::Dict), or with `Str` values of a
/// [`BashAssoc`](super::BashAssoc).
#[derive(Clone)]
pub struct Map<V = Value> {
    entries: PoolVec<Option<(Str, V)>>,
    len: u32,
    /// Where the table last found a key. A key that is read is often set next.
    last_found: Cell<u32>,
    /// Present exactly when there are more than [`SMALL`] entries, holes included.
    table: Option<Box<HashTable<u32>>>,
}

/// Spreads a key's hash over the 64 bits that the table reads from both ends.
#[inline(always)]
fn table_hash(key: &Str) -> u64 {
    u64::from(key.key_hash()) * 0x1_0000_0001
}

#[inline(always)]
fn has_key<V>(entry: &Option<(Str, V)>, key: &Str) -> bool {
    entry.as_ref().is_some_and(|(own, _)| own == key)
}

/// For a short key, this is the same as [`has_key`].
#[inline(always)]
fn has_same_key<V>(entry: &Option<(Str, V)>, key: &Str) -> bool {
    entry.as_ref().is_some_and(|(own, _)| own.ptr_eq(key))
}

impl<V> Map<V> {
    /// An empty map, which has allocated nothing.
    #[inline]
    pub const fn new() -> Self {
        Self { entries: PoolVec::new(), len: 0, last_found: Cell::new(0), table: None }
    }

    /// An empty map with room for `capacity` entries.
    #[inline]
    pub fn with_capacity(capacity: usize) -> Self {
        Self { entries: PoolVec::with_capacity(capacity), ..Self::new() }
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    fn position(&self, key: &Str) -> Option<usize> {
        match &self.table {
            _ if !key.is_inline() => self.search_long(key),
            Some(table) => self.search_short(table, key),
            None => self.entries.iter().position(|entry| has_same_key(entry, key)),
        }
    }

    #[inline(never)]
    fn search_short(&self, table: &HashTable<u32>, key: &Str) -> Option<usize> {
        self.find_in(table, key, has_same_key)
    }

    #[inline(never)]
    fn search_long(&self, key: &Str) -> Option<usize> {
        match &self.table {
            Some(table) => self.find_in(table, key, has_key),
            None => self.entries.iter().position(|entry| has_key(entry, key)),
        }
    }

    #[inline(always)]
    fn find_in(
        &self,
        table: &HashTable<u32>,
        key: &Str,
        has_key: impl Fn(&Option<(Str, V)>, &Str) -> bool,
    ) -> Option<usize> {
        let is_match = |&at: &u32| self.entries.get(at as usize).is_some_and(|it| has_key(it, key));
        let at = *table.find(table_hash(key), is_match)?;
        self.last_found.set(at);
        Some(at as usize)
    }

    #[inline(always)]
    fn hinted_position(&self, key: &Str, hint: &Cell<u32>) -> Option<usize> {
        match self.get_at(hint.get(), key) {
            Some(_) => Some(hint.get() as usize),
            None => self.position_for_hint(key, hint),
        }
    }

    #[inline(never)]
    fn position_for_hint(&self, key: &Str, hint: &Cell<u32>) -> Option<usize> {
        self.position(key).inspect(|&at| hint.set(at as u32))
    }

    #[inline(always)]
    fn value_at(&self, at: usize) -> Option<&V> {
        self.entries.get(at)?.as_ref().map(|(_, value)| value)
    }

    #[inline(always)]
    fn value_at_mut(&mut self, at: usize) -> Option<&mut V> {
        self.entries.get_mut(at)?.as_mut().map(|(_, value)| value)
    }

    /// The value under `key`.
    #[inline]
    pub fn get(&self, key: &Str) -> Option<&V> {
        self.value_at(self.position(key)?)
    }

    /// The value under a key that is not yet a [`Str`].
    #[inline]
    pub fn get_bytes(&self, key: impl AsRef<[u8]>) -> Option<&V> {
        self.get(&Str::from_bytes(key.as_ref()))
    }

    /// The value under `key`, to change.
    #[inline]
    pub fn get_mut(&mut self, key: &Str) -> Option<&mut V> {
        self.value_at_mut(self.position(key)?)
    }

    /// Like [`Self::get`], but looks first at the position in `hint`, and corrects it on a miss.
    /// Any number is a valid hint.
    #[inline(always)]
    #[doc(hidden)]
    pub fn get_hinted(&self, key: &Str, hint: &Cell<u32>) -> Option<&V> {
        self.value_at(self.hinted_position(key, hint)?)
    }

    /// Like [`Self::get_hinted`], to change the value.
    #[inline(always)]
    #[doc(hidden)]
    pub fn get_mut_hinted(&mut self, key: &Str, hint: &Cell<u32>) -> Option<&mut V> {
        self.value_at_mut(self.hinted_position(key, hint)?)
    }

    /// The value at position `at`, if its key is this very string.
    #[inline(always)]
    #[doc(hidden)]
    pub fn get_at(&self, at: u32, key: &Str) -> Option<&V> {
        match self.entries.get(at as usize) {
            Some(Some((own, value))) if own.ptr_eq(key) => Some(value),
            _ => None,
        }
    }

    /// Like [`Self::get_at`], to change the value.
    #[inline(always)]
    #[doc(hidden)]
    pub fn get_mut_at(&mut self, at: u32, key: &Str) -> Option<&mut V> {
        self.get_at(at, key)?;
        self.value_at_mut(at as usize)
    }

    /// Whether there is a value under `key`.
    #[inline]
    pub fn contains_key(&self, key: &Str) -> bool {
        self.position(key).is_some()
    }

    /// Sets the value under `key`, and returns the old one. An existing key keeps its place.
    #[inline]
    pub fn insert(&mut self, key: Str, value: V) -> Option<V> {
        if let Some(old) = self.get_mut(&key) {
            return Some(std::mem::replace(old, value));
        }
        self.push_distinct(key, value);
        None
    }

    /// The value under `key`, which is first set to `default()` if there is none.
    #[inline]
    pub fn get_or_insert_with(&mut self, key: &Str, default: impl FnOnce() -> V) -> &mut V {
        let last = self.last_found.get() as usize;
        let is_last = self.entries.get(last).is_some_and(|entry| has_key(entry, key));
        let found = if is_last { Some(last) } else { self.position(key) };
        let at = found.unwrap_or_else(|| {
            self.push_distinct(key.clone(), default());
            self.entries.len() - 1
        });
        self.value_at_mut(at).expect("the entry was just found or added")
    }

    /// Adds an entry without a search. The caller knows that the key is new.
    #[inline(always)]
    #[doc(hidden)]
    pub fn push_distinct(&mut self, key: Str, value: V) {
        debug_assert!(!self.contains_key(&key));
        self.entries.push(Some((key, value)));
        self.len += 1;
        if self.entries.len() > SMALL {
            self.index_new_entries();
        }
    }

    #[inline(never)]
    fn index_new_entries(&mut self) {
        let entries = &self.entries;
        let first = if self.table.is_some() { entries.len() - 1 } else { 0 };
        let table = self.table.get_or_insert_default();
        let hash_at =
            |at: &u32| entries[*at as usize].as_ref().map_or(0, |(key, _)| table_hash(key));
        table.reserve(entries.len() - first, hash_at);
        for at in (first..entries.len()).filter(|&at| entries[at].is_some()) {
            table.insert_unique(hash_at(&(at as u32)), at as u32, hash_at);
        }
    }

    /// Removes the entry under `key` in amortised constant time, and returns its value.
    pub fn remove(&mut self, key: &Str) -> Option<V> {
        let at = match &mut self.table {
            Some(table) => {
                let is_match = |&at: &u32| has_key(&self.entries[at as usize], key);
                table.find_entry(table_hash(key), is_match).ok()?.remove().0 as usize
            }
            None => self.position(key)?,
        };
        let (_, value) = self.entries[at].take()?;
        self.len -= 1;
        if self.len() * 2 < self.entries.len() {
            self.close_holes();
        }
        Some(value)
    }

    fn close_holes(&mut self) {
        let mut entries = PoolVec::with_capacity(self.len());
        self.entries
            .iter_mut()
            .filter_map(Option::take)
            .for_each(|entry| entries.push(Some(entry)));
        self.entries = entries;
        self.table = None;
        if self.len() > SMALL {
            self.index_new_entries();
        }
    }

    /// Removes every entry.
    pub fn clear(&mut self) {
        *self = Self::new();
    }

    /// The entries, in insertion order.
    #[inline]
    pub fn iter(&self) -> MapIter<'_, V> {
        MapIter { entries: self.entries.iter(), len: self.len() }
    }

    /// The keys, in insertion order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Str> {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in insertion order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// The next entry for a cursor that starts at zero, so that no borrow lasts between steps.
    /// Changing and adding entries keeps a cursor exact; after a removal it may skip some.
    #[inline]
    #[doc(hidden)]
    pub fn next_entry(&self, cursor: &mut usize) -> Option<(&Str, &V)> {
        loop {
            let entry = self.entries.get(*cursor)?;
            *cursor += 1;
            if let Some((key, value)) = entry {
                return Some((key, value));
            }
        }
    }
}

impl Map {
    /// Drops the entries of a map that is about to be dropped, with no call for a simple value.
    #[inline(always)]
    pub(super) fn discard_entries(&mut self) {
        while let Some(entry) = self.entries.pop() {
            if let Some((_, value)) = entry {
                value.discard();
            }
        }
    }
}

/// The entries of a [`Map`], in insertion order.
pub struct MapIter<'a, V = Value> {
    entries: std::slice::Iter<'a, Option<(Str, V)>>,
    len: usize,
}

impl<'a, V> Iterator for MapIter<'a, V> {
    type Item = (&'a Str, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.entries.find_map(Option::as_ref)?;
        self.len -= 1;
        Some((key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<V> ExactSizeIterator for MapIter<'_, V> {}

impl<'a, V> IntoIterator for &'a Map<V> {
    type Item = (&'a Str, &'a V);
    type IntoIter = MapIter<'a, V>;

    fn into_iter(self) -> MapIter<'a, V> {
        self.iter()
    }
}

impl<V> Default for Map<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Into<Str>, V> Extend<(K, V)> for Map<V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key.into(), value);
        }
    }
}

impl<K: Into<Str>, V> FromIterator<(K, V)> for Map<V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut map = Self::with_capacity(entries.size_hint().0);
        map.extend(entries);
        map
    }
}

impl<V: fmt::Debug> fmt::Debug for Map<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
