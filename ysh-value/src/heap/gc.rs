//! `Gc<T>`: a counted reference to an object that the cycle collector knows.
#![allow(unsafe_code)]

use std::any::TypeId;
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::{self, NonNull};

use super::opaque::OpaqueType;
use super::pool::{self, Area};
use super::{Count, Finally, Trace, Tracer};

/// The start of every object.
#[repr(C, align(8))]
pub(crate) struct Header {
    pub(super) count: Count,
    /// The collector's working space.
    pub(super) outside: Cell<u32>,
    pub(super) vtable: Cell<&'static VTable>,
}

pub(super) type Object = NonNull<Header>;

/// What can be done with an object of unknown type. Each function requires an object of its type.
pub(super) struct VTable {
    pub(super) type_id: TypeId,
    pub(super) free: unsafe fn(Object),
    pub(super) trace: unsafe fn(Object, &mut Tracer),
    pub(super) clear: unsafe fn(Object),
    /// Present once the object has been made an `Opaque`.
    pub(super) as_opaque: Option<unsafe fn(Object) -> NonNull<dyn OpaqueType>>,
}

#[repr(C)]
pub(super) struct GcBox<T> {
    header: Header,
    value: T,
}

impl<T: Trace> GcBox<T> {
    const SIZE: usize = {
        assert!(size_of::<Self>() <= pool::LARGEST, "too large for a Gc: box the large fields");
        assert!(align_of::<Self>() <= pool::GRAIN, "too strictly aligned for a Gc");
        pool::round_up(size_of::<Self>())
    };

    pub(super) const VTABLE: VTable = VTable {
        type_id: TypeId::of::<T>(),
        free: Self::free,
        // SAFETY: a vtable is only given live objects of its own type.
        trace: |object, tracer| unsafe { Self::value(object).as_ref() }.trace(tracer),
        // SAFETY: as above.
        clear: |object| unsafe { Self::value(object).as_ref() }.clear(),
        as_opaque: None,
    };

    /// # Safety
    /// `object` is a `GcBox<T>`.
    #[inline(always)]
    pub(super) unsafe fn value(object: Object) -> NonNull<T> {
        // SAFETY: the field lies inside the object.
        unsafe { NonNull::new_unchecked(&raw mut (*object.cast::<Self>().as_ptr()).value) }
    }

    /// # Safety
    /// `object` is a `GcBox<T>` with no references left.
    unsafe fn free(object: Object) {
        // If the drop panics and the block stayed in use, the collector would drop it again.
        // SAFETY: `Gc::new` took a block of this size, and this runs after the value is dropped.
        let _block =
            Finally(|| unsafe { pool::give_back(Area::Objects, object.cast(), Self::SIZE) });
        // SAFETY: nothing else can reach the value.
        unsafe { Self::value(object).drop_in_place() };
    }
}

/// Freeing recurses this deep, then queues objects for the outermost call.
const MAX_FREE_DEPTH: u32 = 48;

thread_local! {
    static FREE_DEPTH: Cell<u32> = const { Cell::new(0) };
    /// Dead objects, linked through the first word of their headers.
    static POSTPONED: Cell<*mut Header> = const { Cell::new(ptr::null_mut()) };
}

/// Whether an object is being dropped, so that the collector must keep away.
pub(super) fn is_freeing() -> bool {
    FREE_DEPTH.get() > 0
}

/// Frees the objects that were still queued when a drop panicked.
pub(super) fn free_postponed() {
    if let Some(object) = take_postponed() {
        // SAFETY: only dead objects are queued.
        unsafe { destroy(object) };
    }
}

#[inline(always)]
fn take_postponed() -> Option<Object> {
    let object = NonNull::new(POSTPONED.get())?;
    // SAFETY: a postponed object holds the link that `destroy` wrote.
    POSTPONED.set(unsafe { object.cast::<*mut Header>().read() });
    Some(object)
}

/// Frees an object, and all that only it refers to, in bounded stack space.
///
/// # Safety
/// The object's count has just reached zero.
#[inline(never)]
pub(crate) unsafe fn destroy(mut object: Object) {
    let depth = FREE_DEPTH.get();
    if depth >= MAX_FREE_DEPTH {
        let next = POSTPONED.replace(object.as_ptr());
        // SAFETY: the object is dead, so the word that held its counts is free.
        unsafe { object.cast::<*mut Header>().write(next) };
        return;
    }
    FREE_DEPTH.set(depth + 1);
    let _depth = Finally(|| FREE_DEPTH.set(depth));
    loop {
        // SAFETY: the object is dead, and the vtable is its own.
        unsafe { (object.as_ref().vtable.get().free)(object) };
        if depth > 0 {
            break;
        }
        let Some(next) = take_postponed() else { break };
        object = next;
    }
}

/// A counted reference to an object of any type.
#[repr(transparent)]
pub(super) struct AnyGc(pub(super) Object);

impl AnyGc {
    #[inline(always)]
    pub(super) fn header(&self) -> &Header {
        // SAFETY: this reference keeps the object alive.
        unsafe { self.0.as_ref() }
    }
}

impl Clone for AnyGc {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.header().count.increment();
        Self(self.0)
    }
}

impl Drop for AnyGc {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header().count.decrement() {
            // SAFETY: that was the last reference.
            unsafe { destroy(self.0) };
        }
    }
}

/// A one-word shared pointer, like `Rc<T>`, whose cycles [`collect`](crate::gc::collect) frees.
///
/// `T` may be at most 496 bytes.
#[repr(transparent)]
pub struct Gc<T: Trace> {
    pub(super) any: AnyGc,
    pub(super) owns: PhantomData<T>,
}

impl<T: Trace> Gc<T> {
    /// Moves `value` to the heap. This never starts a collection.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        // SAFETY: `SIZE` is rounded and checked, and no other code runs before the write below.
        let block = unsafe { pool::take(Area::Objects, GcBox::<T>::SIZE) }.cast::<GcBox<T>>();
        let vtable = Cell::new(const { &GcBox::<T>::VTABLE });
        let header = Header { count: Count::one(), outside: Cell::new(0), vtable };
        // SAFETY: `SIZE` has checked that the block is large and aligned enough.
        unsafe { block.write(GcBox { header, value }) };
        Self { any: AnyGc(block.cast()), owns: PhantomData }
    }

    /// Whether both point to one object.
    #[inline]
    pub fn ptr_eq(&self, other: &Self) -> bool {
        self.any.0 == other.any.0
    }

    /// Whether this is the only reference to the object.
    #[inline]
    pub fn is_unique(&self) -> bool {
        self.any.header().count.get() == 1
    }

    /// The address of the contents, which never move.
    #[inline(always)]
    #[doc(hidden)]
    pub fn as_ptr(&self) -> *const T {
        // SAFETY: a `Gc<T>` points to a `GcBox<T>`.
        unsafe { GcBox::<T>::value(self.any.0) }.as_ptr()
    }
}

impl<T: Trace> Clone for Gc<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { any: self.any.clone(), owns: PhantomData }
    }
}

impl<T: Trace> Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: this reference keeps the object alive.
        unsafe { &*self.as_ptr() }
    }
}

impl<T: Trace> fmt::Debug for Gc<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gc({:p})", self.as_ptr())
    }
}
