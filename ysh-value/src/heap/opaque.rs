//! Values whose types are defined outside this crate.
#![allow(unsafe_code)]

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;

use super::gc::{AnyGc, Gc, GcBox, VTable};
use super::{Trace, Tracer};

/// A type that can be held in [`Value::Opaque`](crate::Value::Opaque), such as a func or a place.
pub trait OpaqueType: Trace {
    /// The name that `type()` and error messages give.
    fn type_name(&self) -> &'static str;

    /// Appends the text that the value has in a word and returns true, if it has one.
    fn stringify(&self, _out: &mut Vec<u8>) -> bool {
        false
    }
}

/// A [`Gc`] of any [`OpaqueType`], in one word.
#[derive(Clone)]
#[repr(transparent)]
pub struct Opaque(AnyGc);

impl Opaque {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new<T: OpaqueType>(value: T) -> Self {
        Gc::new(value).into()
    }

    /// Whether the contents are a `T`.
    #[inline(always)]
    pub fn is<T: OpaqueType>(&self) -> bool {
        // The table is usually the very one, but the compiler may have made copies.
        let vtable = self.0.header().vtable.get();
        if std::ptr::eq(vtable, vtable_of::<T>()) {
            return true;
        }
        std::hint::cold_path();
        vtable.type_id == TypeId::of::<T>()
    }

    /// The contents, if they are a `T`.
    #[inline(always)]
    pub fn downcast_ref<T: OpaqueType>(&self) -> Option<&T> {
        // SAFETY: the type was checked, and `self` keeps the object alive.
        self.is::<T>().then(|| unsafe { GcBox::<T>::value(self.0.0).as_ref() })
    }

    /// A new typed reference to the contents, if they are a `T`.
    #[inline(always)]
    pub fn downcast<T: OpaqueType>(&self) -> Option<Gc<T>> {
        self.is::<T>().then(|| Gc { any: self.0.clone(), owns: PhantomData })
    }

    /// Whether both point to one object.
    #[inline]
    pub fn ptr_eq(&self, other: &Self) -> bool {
        self.0.0 == other.0.0
    }

    /// A number that no other live object has.
    #[inline]
    pub fn id(&self) -> usize {
        self.0.0.addr().get()
    }

    /// The name of the contents' type.
    pub fn type_name(&self) -> &'static str {
        self.contents().type_name()
    }

    pub(crate) fn contents(&self) -> &dyn OpaqueType {
        // SAFETY: the only constructor installs the function, which is for this object's type.
        unsafe { self.0.header().vtable.get().as_opaque.unwrap_unchecked()(self.0.0).as_ref() }
    }

    pub(crate) fn trace(&self, tracer: &mut Tracer) {
        tracer.edge(&self.0);
    }
}

#[inline(always)]
fn vtable_of<T: OpaqueType>() -> &'static VTable {
    const {
        &VTable {
            // SAFETY: a vtable is only given objects of its own type.
            as_opaque: Some(|object| unsafe { GcBox::<T>::value(object) }),
            ..GcBox::<T>::VTABLE
        }
    }
}

impl<T: OpaqueType> From<Gc<T>> for Opaque {
    #[inline]
    fn from(object: Gc<T>) -> Self {
        object.any.header().vtable.set(vtable_of::<T>());
        Self(object.any)
    }
}

impl fmt::Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.type_name())
    }
}
