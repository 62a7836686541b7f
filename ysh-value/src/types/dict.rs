//! `Dict`: a shared map from strings to values.
#![allow(unsafe_code)]

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;

use super::{Map, Str, Value, identity_methods};
use crate::{Gc, Trace, Tracer};

/// A handle to a dict. Clones share the entries.
#[derive(Clone)]
#[repr(transparent)]
pub struct Dict(pub(crate) Gc<Entries>);

pub(crate) struct Entries(RefCell<Map>);

impl Dict {
    /// An empty dict.
    #[inline]
    pub fn new() -> Self {
        Map::new().into()
    }

    /// A dict of entries whose keys the caller knows to differ. It is filled where it will stay,
    /// since moving a map that was just written makes the processor wait.
    #[inline(always)]
    #[doc(hidden)]
    pub fn of_distinct(entries: impl ExactSizeIterator<Item = (Str, Value)>) -> Self {
        let dict = Self::from(Map::with_capacity(entries.len()));
        let mut map = dict.borrow_mut();
        entries.for_each(|(key, value)| map.push_distinct(key, value));
        drop(map);
        dict
    }

    /// The entries. Panics during a [`Self::borrow_mut`].
    #[inline(always)]
    pub fn borrow(&self) -> Ref<'_, Map> {
        self.0.0.borrow()
    }

    /// The entries, to change. Panics during another borrow.
    #[inline(always)]
    pub fn borrow_mut(&self) -> RefMut<'_, Map> {
        self.0.0.borrow_mut()
    }

    /// The entries, with no borrow counted. `None` during a [`Self::borrow_mut`].
    ///
    /// # Safety
    /// Nothing changes the dict while the result is in use.
    #[inline(always)]
    #[doc(hidden)]
    pub unsafe fn peek(&self) -> Option<&Map> {
        // SAFETY: the caller's promise.
        unsafe { self.0.0.try_borrow_unguarded() }.ok()
    }

    /// See [`Map::get_at`].
    #[inline(always)]
    #[doc(hidden)]
    pub fn get_at(&self, at: u32, key: &Str) -> Option<Value> {
        // SAFETY: cloning runs no other code.
        unsafe { self.peek() }?.get_at(at, key).cloned()
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.borrow().len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value under `key`.
    #[inline]
    pub fn get(&self, key: impl Into<Str>) -> Option<Value> {
        self.borrow().get(&key.into()).cloned()
    }

    /// Sets the value under `key`.
    #[inline]
    pub fn insert(&self, key: impl Into<Str>, value: impl Into<Value>) {
        let (key, value) = (key.into(), value.into());
        self.borrow_mut().insert(key, value);
    }

    /// A new dict with the same entries.
    #[must_use]
    pub fn copy(&self) -> Self {
        self.borrow().clone().into()
    }

    identity_methods!();
}

impl Trace for Entries {
    fn trace(&self, tracer: &mut Tracer) {
        if let Ok(map) = self.0.try_borrow() {
            map.values().for_each(|value| tracer.value(value));
        }
    }

    fn clear(&self) {
        if let Ok(mut map) = self.0.try_borrow_mut() {
            map.clear();
        }
    }
}

impl Drop for Entries {
    #[inline]
    fn drop(&mut self) {
        self.0.get_mut().discard_entries();
    }
}

impl Default for Dict {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Map> for Dict {
    #[inline]
    fn from(map: Map) -> Self {
        Self(Gc::new(Entries(RefCell::new(map))))
    }
}

impl<K: Into<Str>> FromIterator<(K, Value)> for Dict {
    fn from_iter<I: IntoIterator<Item = (K, Value)>>(entries: I) -> Self {
        Map::from_iter(entries).into()
    }
}

impl fmt::Debug for Dict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug_contents(self.clone().into(), f)
    }
}
