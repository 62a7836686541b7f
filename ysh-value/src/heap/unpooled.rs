//! A stand-in for the pool that takes every block from the global allocator.
//!
//! A memory checker sees a slab as one live block, and so no fault inside it. `cargo xtask memcheck`
//! builds with `YSH_UNPOOLED` set, and then each freed value is a freed block.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};

use super::pool::{self, Area, GRAIN};

pub(super) const IS_ON: bool = option_env!("YSH_UNPOOLED").is_some();

/// The grain before an object, by which the collector finds it.
struct Links {
    newer: *mut Links,
    older: *mut Links,
}

thread_local! {
    static NEWEST: Cell<*mut Links> = const { Cell::new(ptr::null_mut()) };
}

/// The whole allocation for a block, and where in it the block starts.
fn layout(area: Area, size: usize) -> (Layout, usize) {
    let start = if matches!(area, Area::Objects) { GRAIN } else { 0 };
    let layout = Layout::from_size_align(start + size.max(GRAIN), GRAIN);
    (layout.unwrap_or_else(|_| pool::exhausted(size)), start)
}

pub(super) fn take(area: Area, size: usize) -> NonNull<u8> {
    let (layout, start) = layout(area, size);
    pool::account(0, size);
    // SAFETY: the layout is not empty and has room for the links, which name only live blocks.
    unsafe {
        let base = NonNull::new(alloc::alloc(layout)).unwrap_or_else(|| pool::exhausted(size));
        if start > 0 {
            let links = base.cast::<Links>().as_ptr();
            let older = NEWEST.replace(links);
            links.write(Links { newer: ptr::null_mut(), older });
            if let Some(older) = older.as_mut() {
                older.newer = links;
            }
        }
        base.add(start)
    }
}

/// # Safety
/// `block` came from [`take`] with the same arguments on this thread, and is not used again.
pub(super) unsafe fn give_back(area: Area, block: NonNull<u8>, size: usize) {
    let (layout, start) = layout(area, size);
    pool::account(size, 0);
    // SAFETY: this undoes `take`.
    unsafe {
        let base = block.sub(start);
        if start > 0 {
            let Links { newer, older } = base.cast().read();
            match newer.as_mut() {
                Some(newer) => newer.older = older,
                None => NEWEST.set(older),
            }
            if let Some(older) = older.as_mut() {
                older.newer = newer;
            }
        }
        alloc::dealloc(base.as_ptr(), layout);
    }
}

/// Visits every object, and returns their number.
///
/// # Safety
/// `visit` frees no object.
pub(super) unsafe fn for_each_object(mut visit: impl FnMut(NonNull<u8>)) -> usize {
    let (mut next, mut total) = (NEWEST.get(), 0);
    while let Some(links) = NonNull::new(next) {
        // SAFETY: the links name only live blocks, and an object follows each.
        unsafe {
            next = links.as_ref().older;
            visit(links.cast::<u8>().add(GRAIN));
        }
        total += 1;
    }
    total
}
