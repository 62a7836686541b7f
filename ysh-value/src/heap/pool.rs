//! A per-thread allocator with one free list for each small size.
//!
//! Scripts make and drop small blocks all the time, and a free list serves one in a few
//! instructions. Objects have slabs apart from plain bytes, so the collector finds them all by
//! walking those slabs, and an object needs no links in its header.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::iter;
use std::ptr::{self, NonNull};

use super::unpooled;
use crate::ValueError;

/// Every block's size and address is a multiple of this.
pub(crate) const GRAIN: usize = 16;
/// Larger blocks come from the global allocator. No object is larger.
pub(crate) const LARGEST: usize = 512;
const CLASSES: usize = LARGEST / GRAIN + 1;
const SLAB_BYTES: usize = 4096 - GRAIN;
const SLAB_LAYOUT: Layout = match Layout::from_size_align(SLAB_BYTES, GRAIN) {
    Ok(layout) => layout,
    Err(_) => panic!("the grain is a power of two"),
};

/// What a slab holds.
#[derive(Clone, Copy)]
pub(crate) enum Area {
    Bytes,
    Objects,
}

/// An unused block. An object has its vtable where this has `vacant`.
#[repr(C)]
struct Free {
    next: *mut Free,
    #[cfg(target_pointer_width = "32")]
    padding: u32,
    vacant: *const (),
}

/// The first grain of a slab.
struct Slab {
    next: *mut Slab,
    block_size: usize,
}

struct Pool {
    free: [[Cell<*mut Free>; CLASSES]; 2],
    slabs: [Cell<*mut Slab>; 2],
    live_bytes: Cell<usize>,
    ceiling: Cell<usize>,
}

impl Pool {
    fn has_blocks_in_use(&self) -> bool {
        let (mut total, mut unused) = (0, 0);
        // SAFETY: both kinds of list link only blocks and slabs that the pool still owns.
        unsafe {
            for list in &self.slabs {
                let slabs = iter::successors(list.get().as_ref(), |slab| slab.next.as_ref());
                total += slabs.map(|slab| (SLAB_BYTES - GRAIN) / slab.block_size).sum::<usize>();
            }
            for list in self.free.iter().flatten() {
                unused += iter::successors(list.get().as_ref(), |free| free.next.as_ref()).count();
            }
        }
        unused < total
    }
}

thread_local! {
    // It has no destructor, so reaching it takes no check.
    static POOL: Pool = const {
        Pool {
            free: [const { [const { Cell::new(ptr::null_mut()) }; CLASSES] }; 2],
            slabs: [const { Cell::new(ptr::null_mut()) }; 2],
            live_bytes: Cell::new(0),
            ceiling: Cell::new(usize::MAX),
        }
    };
    static RELEASE_AT_EXIT: ReleaseAtExit = const { ReleaseAtExit };
}

/// Unlike `LocalKey::with`, this is always inlined, whatever the size of `visit` or of the caller.
#[inline(always)]
fn with_pool<T>(visit: impl FnOnce(&Pool) -> T) -> T {
    // SAFETY: the pool has no destructor, so it lasts as long as the thread.
    visit(unsafe { &*POOL.with(ptr::from_ref) })
}

/// Gives a finished thread's slabs back, unless a value has outlived it.
struct ReleaseAtExit;

impl Drop for ReleaseAtExit {
    fn drop(&mut self) {
        with_pool(|pool| {
            if pool.has_blocks_in_use() {
                return;
            }
            pool.free.iter().flatten().for_each(|list| list.set(ptr::null_mut()));
            for list in &pool.slabs {
                let mut slab = list.replace(ptr::null_mut());
                while !slab.is_null() {
                    // SAFETY: `refill` made the slab with this layout, and none of it is in use.
                    unsafe {
                        let next = (*slab).next;
                        alloc::dealloc(slab.cast(), SLAB_LAYOUT);
                        slab = next;
                    }
                }
            }
        });
    }
}

/// About how many bytes this thread's values take, dead cycles included until they are collected.
#[inline]
pub fn live_bytes() -> usize {
    with_pool(|pool| pool.live_bytes.get())
}

/// Makes operators refuse a large string, list or dict that would take [`live_bytes`] past `bytes`.
/// It returns the ceiling that was in force, which at first is `usize::MAX`.
#[doc(hidden)]
pub fn replace_ceiling(bytes: usize) -> usize {
    with_pool(|pool| pool.ceiling.replace(bytes))
}

/// Fails if `bytes` more would pass the ceiling. Small blocks always fit, so most calls are free.
#[inline(always)]
#[doc(hidden)]
pub fn check_room(bytes: usize) -> Result<(), ValueError> {
    let fits = |pool: &Pool| pool.live_bytes.get().saturating_add(bytes) <= pool.ceiling.get();
    if bytes <= LARGEST || with_pool(fits) { Ok(()) } else { Err(ValueError::out_of_memory(bytes)) }
}

/// Records that storage outside the pool changed its size.
#[inline(always)]
pub(crate) fn account(old: usize, new: usize) {
    with_pool(|pool| {
        pool.live_bytes.set(pool.live_bytes.get().wrapping_sub(old).wrapping_add(new))
    });
}

/// The size of the block that holds `size` bytes.
#[inline(always)]
pub(crate) const fn round_up(size: usize) -> usize {
    size.saturating_add(GRAIN - 1) & !(GRAIN - 1)
}

/// Takes a block of `size` bytes.
///
/// # Safety
/// `size` is rounded, not zero and at most [`LARGEST`]. A block of [`Area::Objects`] is given an
/// object before the collector can run.
#[inline(always)]
pub(crate) unsafe fn take(area: Area, size: usize) -> NonNull<u8> {
    if unpooled::IS_ON {
        return unpooled::take(area, size);
    }
    let head = with_pool(|pool| pool.free[area as usize][size / GRAIN].get());
    // SAFETY: the size is as the caller promised.
    let block = NonNull::new(head).unwrap_or_else(|| unsafe { refill(area, size) });
    // SAFETY: a block on a free list holds a `Free`.
    let next = unsafe { block.as_ref().next };
    with_pool(|pool| pool.free[area as usize][size / GRAIN].set(next));
    account(0, size);
    block.cast()
}

/// # Safety
/// `block` came from [`take`] with the same arguments on this thread, and is not used again.
#[inline(always)]
pub(crate) unsafe fn give_back(area: Area, block: NonNull<u8>, size: usize) {
    if unpooled::IS_ON {
        // SAFETY: `take` got the block from there.
        return unsafe { unpooled::give_back(area, block, size) };
    }
    let block = block.cast::<Free>().as_ptr();
    let next = with_pool(|pool| pool.free[area as usize][size / GRAIN].replace(block));
    // SAFETY: the block is ours again and is at least one grain.
    unsafe { mark_free(block, next) };
    account(size, 0);
}

/// # Safety
/// `block` is an unused block.
#[inline(always)]
unsafe fn mark_free(block: *mut Free, next: *mut Free) {
    // SAFETY: the smallest block holds a `Free`.
    unsafe {
        (&raw mut (*block).next).write(next);
        (&raw mut (*block).vacant).write(ptr::null());
    }
}

/// Cuts a new slab into a chain of free blocks and returns the first.
///
/// # Safety
/// As for [`take`].
#[cold]
#[inline(never)]
unsafe fn refill(area: Area, block_size: usize) -> NonNull<Free> {
    // This fails only while the thread is ending, when the slab is left to the process.
    let _ = RELEASE_AT_EXIT.try_with(|_| ());
    // SAFETY: the layout is not empty, and every block written lies inside the slab.
    unsafe {
        let base = alloc::alloc(SLAB_LAYOUT);
        if base.is_null() {
            alloc::handle_alloc_error(SLAB_LAYOUT);
        }
        let next = with_pool(|pool| pool.slabs[area as usize].replace(base.cast()));
        base.cast::<Slab>().write(Slab { next, block_size });
        let mut first = ptr::null_mut();
        for index in (0..(SLAB_BYTES - GRAIN) / block_size).rev() {
            let block = base.add(GRAIN + index * block_size).cast();
            mark_free(block, first);
            first = block;
        }
        NonNull::new_unchecked(first)
    }
}

/// Visits every object block in use, and returns how many blocks there are, used or not.
///
/// # Safety
/// `visit` frees no object.
pub(crate) unsafe fn for_each_object(mut visit: impl FnMut(NonNull<u8>)) -> usize {
    if unpooled::IS_ON {
        // SAFETY: the caller's promise is the same.
        return unsafe { unpooled::for_each_object(visit) };
    }
    let mut slab = with_pool(|pool| pool.slabs[Area::Objects as usize].get());
    let mut total = 0;
    while !slab.is_null() {
        // SAFETY: slabs stay until the thread ends. Each block holds a `Free` or an object's
        // header, and both have a pointer at the place of `vacant`.
        unsafe {
            let Slab { next, block_size } = slab.read();
            let blocks = (SLAB_BYTES - GRAIN) / block_size;
            for index in 0..blocks {
                let block = slab.cast::<u8>().add(GRAIN + index * block_size);
                if !(*block.cast::<Free>()).vacant.is_null() {
                    visit(NonNull::new_unchecked(block));
                }
            }
            total += blocks;
            slab = next;
        }
    }
    total
}

/// Allocates `size` plain bytes.
///
/// # Safety
/// `size` is rounded and not zero.
#[inline(always)]
pub(crate) unsafe fn allocate(size: usize) -> Option<NonNull<u8>> {
    // SAFETY: each is given the sizes that it asks for.
    unsafe { if size <= LARGEST { Some(take(Area::Bytes, size)) } else { allocate_large(size) } }
}

/// # Safety
/// `size` is over [`LARGEST`].
#[inline(never)]
unsafe fn allocate_large(size: usize) -> Option<NonNull<u8>> {
    let layout = Layout::from_size_align(size, GRAIN).ok()?;
    // SAFETY: the size is over `LARGEST`, so it is not zero.
    let block = NonNull::new(unsafe { alloc::alloc(layout) })?;
    account(0, size);
    Some(block)
}

/// # Safety
/// `block` came from [`allocate`] or [`grow`] with this size, and is not used again.
#[inline(always)]
pub(crate) unsafe fn free(block: NonNull<u8>, size: usize) {
    // SAFETY: the size says which allocator the block came from.
    unsafe {
        if size <= LARGEST {
            give_back(Area::Bytes, block, size);
        } else {
            account(size, 0);
            alloc::dealloc(block.as_ptr(), Layout::from_size_align_unchecked(size, GRAIN));
        }
    }
}

/// Moves a block's bytes to a larger one. On failure the old block is untouched.
///
/// # Safety
/// As for [`free`]; `new` is rounded and larger than `old`.
pub(crate) unsafe fn grow(block: NonNull<u8>, old: usize, new: usize) -> Option<NonNull<u8>> {
    // SAFETY: `old` is the block's size, and the new block is larger and distinct.
    unsafe {
        if old > LARGEST {
            Layout::from_size_align(new, GRAIN).ok()?;
            let layout = Layout::from_size_align_unchecked(old, GRAIN);
            let moved = NonNull::new(alloc::realloc(block.as_ptr(), layout, new))?;
            account(old, new);
            return Some(moved);
        }
        let moved = allocate(new)?;
        moved.copy_from_nonoverlapping(block, old);
        free(block, old);
        Some(moved)
    }
}

/// Ends the process as a failed `Vec` allocation does.
#[cold]
pub(crate) fn exhausted(size: usize) -> ! {
    alloc::handle_alloc_error(Layout::from_size_align(size, GRAIN).unwrap_or(SLAB_LAYOUT))
}
