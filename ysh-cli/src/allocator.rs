//! The system's allocator, behind a cache of small blocks.
//!
//! Parsing and lowering, and so `eval`, make and drop small blocks by the hundred, far more than
//! the C library keeps at hand. The allocators that do better all cost more at start-up than the
//! rest of the shell. Every block here is the system's own, so any thread may free it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

use crate::out_of_memory::watch;

#[cfg(test)]
#[global_allocator]
static ALLOCATOR: Cached = Cached;

/// Only the programs install it: an embedder chooses its own.
pub struct Cached;

/// What the system aligns every block to.
const ALIGNMENT: usize = 2 * size_of::<usize>();
const GRAIN: usize = 16;
const CLASSES: usize = 32;
const MOST_KEPT: u32 = 512;

/// Unused blocks of one size, linked through their first word.
struct FreeList {
    head: Cell<*mut u8>,
    len: Cell<u32>,
}

thread_local! {
    // It has no destructor, so reaching it takes no check.
    static FREE: [FreeList; CLASSES] = const {
        [const { FreeList { head: Cell::new(ptr::null_mut()), len: Cell::new(0) } }; CLASSES]
    };
}

/// The list for a layout. Sizes are 8 past a multiple of 16, which glibc serves with no padding.
#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    let class = ((layout.size() + 7) / GRAIN).max(1);
    (class < CLASSES && layout.align() <= ALIGNMENT).then_some(class)
}

/// The layout that the system is asked for.
#[inline(always)]
fn padded(layout: Layout) -> Layout {
    // SAFETY: the size is small, and the alignment a power of two.
    let of_class =
        |class| unsafe { Layout::from_size_align_unchecked(class * GRAIN + 8, ALIGNMENT) };
    class_of(layout).map_or(layout, of_class)
}

// SAFETY: a block is always one that the system gave for `padded(layout)`, and has one owner: the
// caller, a free list or the system.
unsafe impl GlobalAlloc for Cached {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let cached = class_of(layout).and_then(|class| {
            FREE.with(|lists| {
                let (list, block) = (&lists[class], ptr::NonNull::new(lists[class].head.get())?);
                // SAFETY: a block on a list holds the address of the next.
                list.head.set(unsafe { block.cast::<*mut u8>().read() });
                list.len.set(list.len.get() - 1);
                Some(block.as_ptr())
            })
        });
        // SAFETY: the size is not zero.
        cached.unwrap_or_else(|| fresh(unsafe { System.alloc(padded(layout)) }, layout.size()))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the size is not zero.
        watch(unsafe { System.alloc_zeroed(padded(layout)) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size is valid for the alignment, and that the
        // block is live and has `layout.size()` bytes.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, layout.align());
            if class_of(layout).is_none() && class_of(new).is_none() {
                return fresh(System.realloc(block, layout, size), size);
            }
            let moved = self.alloc(new);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let is_kept = class_of(layout).is_some_and(|class| {
            FREE.with(|lists| {
                let list = &lists[class];
                let has_room = list.len.get() < MOST_KEPT;
                if has_room {
                    // SAFETY: the block is ours now, and has at least eight aligned bytes.
                    unsafe { block.cast::<*mut u8>().write(list.head.replace(block)) };
                    list.len.set(list.len.get() + 1);
                }
                has_room
            })
        });
        if !is_kept {
            // SAFETY: this is the layout that the system gave the block for.
            unsafe { System.dealloc(block, padded(layout)) }
        }
    }
}

/// A block that has just come from the system.
#[inline(always)]
fn fresh(block: *mut u8, size: usize) -> *mut u8 {
    const WORTH_HUGE_PAGES: usize = 4 << 20;
    if size >= WORTH_HUGE_PAGES && !block.is_null() {
        prefer_huge_pages(block, size);
    }
    watch(block)
}

/// A long list then costs far fewer page faults and misses of the address cache.
#[cold]
fn prefer_huge_pages(_block: *mut u8, _size: usize) {
    #[cfg(target_os = "linux")]
    // SAFETY: the advice changes no contents. It covers whole pages, since a mapping that it split
    // in two could no longer grow in place.
    unsafe {
        let offset = _block.addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
        libc::madvise(
            _block.wrapping_sub(offset).cast(),
            _size + offset + GRAIN,
            libc::MADV_HUGEPAGE,
        );
    }
}

#[test]
fn contents_survive_growing_and_shrinking_through_every_class() {
    let mut bytes: Vec<u8> = Vec::new();
    for len in 1..2 * CLASSES * GRAIN {
        bytes.reserve_exact(1);
        bytes.push(len as u8);
    }
    while bytes.pop().is_some() {
        bytes.shrink_to_fit();
        assert!(bytes.iter().zip(1_usize..).all(|(&byte, nth)| byte == nth as u8));
    }
}
