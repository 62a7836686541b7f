//! `List`: a shared, growable sequence of values.

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::ops::{Deref, DerefMut};

use super::{Value, identity_methods};
use crate::heap::pool;
use crate::{ErrorKind, Gc, Trace, Tracer, ValueError, limits};

/// A handle to a list. Clones share the items.
#[derive(Clone)]
#[repr(transparent)]
pub struct List(pub(crate) Gc<Items>);

pub(crate) struct Items(RefCell<Vec<Value>>);

/// Keeps the memory gauge in step with a vector's capacity.
#[inline(always)]
fn account(old_capacity: usize, capacity: usize) {
    pool::account(old_capacity * size_of::<Value>(), capacity * size_of::<Value>());
}

impl List {
    /// An empty list.
    #[inline]
    pub fn new() -> Self {
        Vec::new().into()
    }

    /// An empty list with room for `len` items, or an error if it would be too long.
    pub fn try_with_capacity(len: usize) -> Result<Self, ValueError> {
        let list = Self::new();
        list.try_reserve(len)?;
        Ok(list)
    }

    /// Makes room for `more` items, or fails past the length limit or when memory runs out.
    pub fn try_reserve(&self, more: usize) -> Result<(), ValueError> {
        let mut items = self.borrow_mut();
        let len = items.len().saturating_add(more);
        if len > limits::LIST_ITEMS {
            let message = format!("List is too long: the limit is {} items", limits::LIST_ITEMS);
            return Err(ValueError::new(ErrorKind::Limit, message));
        }
        pool::check_room(more * size_of::<Value>())?;
        items.try_reserve(more).map_err(|_| ValueError::out_of_memory(len * size_of::<Value>()))
    }

    /// The items. Panics during a [`Self::borrow_mut`].
    #[inline(always)]
    pub fn borrow(&self) -> Ref<'_, Vec<Value>> {
        self.0.0.borrow()
    }

    /// The items, to change. Panics during another borrow.
    #[inline(always)]
    pub fn borrow_mut(&self) -> ListMut<'_> {
        let items = self.0.0.borrow_mut();
        ListMut { capacity: items.capacity(), items }
    }

    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        self.borrow().len()
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.borrow().get(index).cloned()
    }

    /// Adds an item at the end.
    #[inline]
    pub fn push(&self, item: Value) {
        self.borrow_mut().push(item);
    }

    /// Like [`Self::push`], but fails past the length limit or when memory runs out.
    #[inline(always)]
    pub fn try_push(&self, item: Value) -> Result<(), ValueError> {
        let mut items = self.0.0.borrow_mut();
        if items.len() < items.capacity() {
            items.push(item);
            return Ok(());
        }
        drop(items);
        self.grow_and_push(item)
    }

    /// Adds a copy of `item` if that takes no more memory, and says whether it did.
    #[inline(always)]
    #[doc(hidden)]
    pub fn push_within_capacity(&self, item: &Value) -> bool {
        let mut items = self.0.0.borrow_mut();
        let has_room = items.len() < items.capacity();
        if has_room {
            items.push_mut(Value::Int(0)).overwrite(item.clone());
        }
        has_room
    }

    /// Puts a copy of `item` at `index`, and says whether there is such a place.
    #[inline(always)]
    #[doc(hidden)]
    pub fn replace(&self, index: usize, item: &Value) -> bool {
        let mut items = self.0.0.borrow_mut();
        let Some(slot) = items.get_mut(index) else { return false };
        if slot.owns_nothing() {
            slot.overwrite(item.clone());
            return true;
        }
        std::hint::cold_path();
        let old = slot.take();
        slot.overwrite(item.clone());
        drop(items);
        old.discard();
        true
    }

    #[inline(never)]
    fn grow_and_push(&self, item: Value) -> Result<(), ValueError> {
        self.try_reserve(1).map(|()| self.push(item))
    }

    identity_methods!();
}

/// The mutable borrow of a [`List`]'s items.
pub struct ListMut<'a> {
    items: RefMut<'a, Vec<Value>>,
    capacity: usize,
}

impl Deref for ListMut<'_> {
    type Target = Vec<Value>;

    #[inline(always)]
    fn deref(&self) -> &Vec<Value> {
        &self.items
    }
}

impl DerefMut for ListMut<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<Value> {
        &mut self.items
    }
}

impl Drop for ListMut<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.items.capacity() != self.capacity {
            account(self.capacity, self.items.capacity());
        }
    }
}

impl Trace for Items {
    fn trace(&self, tracer: &mut Tracer) {
        if let Ok(items) = self.0.try_borrow() {
            tracer.values(&items);
        }
    }

    fn clear(&self) {
        if let Ok(mut items) = self.0.try_borrow_mut() {
            items.clear();
        }
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        let items = self.0.get_mut();
        account(items.capacity(), 0);
        items.drain(..).for_each(Value::discard);
    }
}

impl Default for List {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Vec<Value>> for List {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        account(0, items.capacity());
        Self(Gc::new(Items(RefCell::new(items))))
    }
}

impl<T: Into<Value>> FromIterator<T> for List {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().map(Into::into).collect::<Vec<_>>().into()
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug_contents(self.clone().into(), f)
    }
}
