//! A growable array in the pool: the little of `Vec` that maps, arrays and frames need.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};

use super::pool;

/// Its items are counted in [`live_bytes`](super::live_bytes).
pub struct PoolVec<T> {
    items: NonNull<T>,
    len: u32,
    capacity: u32,
    owns: PhantomData<T>,
}

impl<T> PoolVec<T> {
    /// An empty array, which has allocated nothing.
    #[inline]
    pub const fn new() -> Self {
        const { assert!(size_of::<T>() > 0 && align_of::<T>() <= pool::GRAIN) };
        Self { items: NonNull::dangling(), len: 0, capacity: 0, owns: PhantomData }
    }

    /// An empty array with room for `capacity` items.
    #[inline]
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        if capacity == 0 {
            return Self::new();
        }
        let size = Self::block_size(capacity);
        // SAFETY: the size is rounded, and neither the capacity nor an item's size is zero.
        let block = unsafe { pool::allocate(size) };
        let (Ok(capacity), Some(block)) = (u32::try_from(capacity), block) else {
            pool::exhausted(size)
        };
        Self { items: block.cast(), len: 0, capacity, owns: PhantomData }
    }

    /// An array of `len` default items.
    #[inline]
    pub fn filled(len: usize) -> Self
    where
        T: Default,
    {
        let mut filled = Self::with_capacity(len);
        for index in 0..len {
            // SAFETY: the index is below the capacity.
            unsafe { filled.items.add(index).write(T::default()) };
        }
        filled.len = filled.capacity;
        filled
    }

    /// The first item. Unlike a pointer from a slice, it may be written through.
    #[inline(always)]
    pub fn start(&self) -> *mut T {
        self.items.as_ptr()
    }

    #[inline]
    fn block_size(capacity: usize) -> usize {
        pool::round_up(capacity.saturating_mul(size_of::<T>()))
    }

    /// Adds an item at the end.
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        if self.len == self.capacity {
            self.grow();
        }
        // SAFETY: `len` is below the capacity.
        unsafe { self.items.add(self.len as usize).write(item) };
        self.len += 1;
    }

    /// Removes the last item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the item is initialised and no longer counted in `len`.
        Some(unsafe { self.items.add(self.len as usize).read() })
    }

    #[cold]
    fn grow(&mut self) {
        if self.capacity == 0 {
            *self = Self::with_capacity(4);
            return;
        }
        let Some(capacity) = self.capacity.checked_mul(2) else { pool::exhausted(usize::MAX) };
        let old = Self::block_size(self.capacity as usize);
        let new = Self::block_size(capacity as usize);
        if new > old {
            // SAFETY: the block was allocated with the size `old`.
            let block = unsafe { pool::grow(self.items.cast(), old, new) };
            self.items = block.unwrap_or_else(|| pool::exhausted(new)).cast();
        }
        self.capacity = capacity;
    }
}

impl<T> Default for PoolVec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for PoolVec<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::with_capacity(self.len());
        self.iter().for_each(|item| copy.push(item.clone()));
        copy
    }
}

impl<T> Deref for PoolVec<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items are initialised.
        unsafe { std::slice::from_raw_parts(self.items.as_ptr(), self.len as usize) }
    }
}

impl<T> DerefMut for PoolVec<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items are initialised, and `self` owns them.
        unsafe { std::slice::from_raw_parts_mut(self.items.as_ptr(), self.len as usize) }
    }
}

impl<T> Drop for PoolVec<T> {
    #[inline]
    fn drop(&mut self) {
        if self.capacity > 0 {
            // SAFETY: the items are dropped once, and the block was allocated with this size.
            unsafe {
                ptr::drop_in_place::<[T]>(&mut **self);
                pool::free(self.items.cast(), Self::block_size(self.capacity as usize));
            }
        }
    }
}
