//! The cycle collector.
//!
//! It needs no list of roots. Subtracting the references between objects from their counts leaves
//! the references from outside; what cannot be reached from those is garbage. Garbage is only
//! [cleared](Trace::clear), and reference counting then frees it, so a wrong [`Trace`] can empty
//! an object but never leaves a dangling pointer.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use super::gc::{AnyGc, Gc, free_postponed, is_freeing};
use super::{Finally, Opaque, pool};
use crate::Value;

/// How the collector sees inside an object.
pub trait Trace: 'static {
    /// Reports each reference that this object owns, exactly once.
    ///
    /// Leaving one out is safe, and only keeps its target alive: skip a `RefCell` that is
    /// borrowed, and anything behind an `Rc` that others share.
    fn trace(&self, tracer: &mut Tracer);

    /// Drops the references that this object can change, to break a dead cycle. Every cycle has
    /// such a reference, so an immutable object does nothing.
    ///
    /// A wrong [`trace`](Self::trace) elsewhere can get this called on an object that is in use.
    fn clear(&self);
}

/// Receives the references that [`Trace::trace`] reports.
pub struct Tracer {
    /// False while subtracting inner references, true while marking what is reachable.
    marking: bool,
    reached: Vec<AnyGc>,
}

impl Tracer {
    /// Reports the object that a value points to, if any.
    #[inline]
    pub fn value(&mut self, value: &Value) {
        value.trace(self);
    }

    /// Reports each of `values`.
    pub fn values(&mut self, values: &[Value]) {
        values.iter().for_each(|value| value.trace(self));
    }

    /// Reports a typed reference.
    #[inline]
    pub fn gc<T: Trace>(&mut self, object: &Gc<T>) {
        self.edge(&object.any);
    }

    /// Reports an untyped reference.
    #[inline]
    pub fn opaque(&mut self, object: &Opaque) {
        object.trace(self);
    }

    /// Reports a list.
    #[inline]
    pub fn list(&mut self, list: &crate::List) {
        self.gc(&list.0);
    }

    /// Reports a dict.
    #[inline]
    pub fn dict(&mut self, dict: &crate::Dict) {
        self.gc(&dict.0);
    }

    /// Reports an object with a prototype chain.
    #[inline]
    pub fn obj(&mut self, obj: &crate::Obj) {
        self.gc(&obj.0);
    }

    #[inline]
    pub(super) fn edge(&mut self, target: &AnyGc) {
        let outside = &target.header().outside;
        if !self.marking {
            outside.set(outside.get().saturating_sub(1));
        } else if outside.get() == 0 {
            outside.set(MARKED);
            self.reached.push(target.clone());
        }
    }

    fn visit(&mut self, object: &AnyGc) {
        // SAFETY: the object is alive, and the vtable is its own.
        unsafe { (object.header().vtable.get().trace)(object.0, self) };
    }
}

/// In place of the count of outside references: reached, and traced or waiting to be.
const MARKED: u32 = u32::MAX;
/// The least growth between collections.
const MIN_GROWTH: usize = 1 << 20;

thread_local! {
    static DUE_AT_BYTES: Cell<usize> = const { Cell::new(MIN_GROWTH) };
    static COLLECTING: Cell<bool> = const { Cell::new(false) };
}

/// Collects if memory has grown enough since the last collection to pay for another.
#[inline(always)]
pub fn collect_if_due() {
    if pool::live_bytes() > DUE_AT_BYTES.get() {
        collect();
    }
}

/// Frees every dead cycle on this thread, and returns the number of objects that were unreachable.
#[cold]
#[inline(never)]
pub fn collect() -> usize {
    if is_freeing() || COLLECTING.replace(true) {
        return 0;
    }
    let _collecting = Finally(|| COLLECTING.set(false));
    free_postponed();
    // Holding every object keeps them all in place whatever `trace` and `clear` do.
    let mut objects = Vec::new();
    let hold = |block: NonNull<u8>| {
        let object = ManuallyDrop::new(AnyGc(block.cast()));
        object.header().outside.set(object.header().count.get());
        objects.push(AnyGc::clone(&object));
    };
    // SAFETY: `hold` only adds references.
    let blocks = unsafe { pool::for_each_object(hold) };

    let mut tracer = Tracer { marking: false, reached: Vec::new() };
    objects.iter().for_each(|object| tracer.visit(object));
    tracer.marking = true;
    for root in &objects {
        if !matches!(root.header().outside.get(), 0 | MARKED) {
            root.header().outside.set(MARKED);
            tracer.visit(root);
            while let Some(object) = tracer.reached.pop() {
                tracer.visit(&object);
            }
        }
    }

    objects.retain(|object| object.header().outside.get() == 0);
    let garbage = objects.len();
    for object in objects {
        // SAFETY: the object is alive, and the vtable is its own.
        unsafe { (object.header().vtable.get().clear)(object.0) };
    }

    // A collection costs as much as the live data and the slabs, so waiting for growth in
    // proportion keeps the total linear. A program that makes no cycles is checked less often.
    let live = pool::live_bytes();
    let growth = if garbage == 0 { live.saturating_mul(2) } else { live };
    DUE_AT_BYTES.set(live.saturating_add(growth.max(blocks * pool::GRAIN).max(MIN_GROWTH)));
    garbage
}
