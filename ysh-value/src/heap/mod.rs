//! Memory: a per-thread pool, counted references into it, and the cycle collector.
//!
//! Every block that a value points to starts with a [`Count`], so a value is cloned without
//! looking at its type.

mod collector;
mod gc;
mod opaque;
pub(crate) mod pool;
mod pool_vec;
mod unpooled;

use std::cell::Cell;

pub use collector::{Trace, Tracer, collect, collect_if_due};
pub use gc::Gc;
pub(crate) use gc::{Header, destroy};
pub use opaque::{Opaque, OpaqueType};
pub use pool::{check_room, live_bytes, replace_ceiling};
pub use pool_vec::PoolVec;

/// Runs its closure on the way out of a scope, even in a panic.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.0)();
    }
}

/// The number of references to a block.
#[repr(transparent)]
pub(crate) struct Count(Cell<u32>);

impl Count {
    #[inline(always)]
    pub(crate) fn one() -> Self {
        Self(Cell::new(1))
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> u32 {
        self.0.get()
    }

    #[inline(always)]
    pub(crate) fn increment(&self) {
        let count = self.0.get().wrapping_add(1);
        self.0.set(count);
        // Four billion references take 32 GiB. Like `Rc`, stop rather than free a live block.
        if count == 0 {
            std::process::abort();
        }
    }

    /// Returns whether that was the last reference.
    #[inline(always)]
    pub(crate) fn decrement(&self) -> bool {
        let count = self.0.get() - 1;
        self.0.set(count);
        count == 0
    }
}
