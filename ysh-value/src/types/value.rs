//! The `Value` enum, with a clone and an assignment that do not branch on its type.
#![allow(unsafe_code)]

use std::mem::{self, ManuallyDrop, MaybeUninit};
use std::ptr::NonNull;

use super::{BashArray, BashAssoc, BigInt, Dict, List, Obj, Range, Str};
use crate::heap::{self, Count, Header};
use crate::{Opaque, Tracer};

/// The start of a builtin func's entry in the interpreter's catalogue. Safe code cannot make one:
///
/// ```compile_fail,E0639
/// static FORGED: ysh_value::NativeHeader = ysh_value::NativeHeader { name: "forged" };
/// ```
#[derive(Debug)]
#[repr(C)]
#[non_exhaustive]
#[doc(hidden)]
pub struct NativeHeader {
    /// The name that scripts call it by.
    pub name: &'static str,
}

impl NativeHeader {
    /// # Safety
    /// The header must become the first field of a catalogue entry, since the interpreter reads the
    /// rest of the entry through any [`Value::Native`] that it is given.
    #[doc(hidden)]
    pub const unsafe fn new(name: &'static str) -> Self {
        Self { name }
    }
}

/// Any YSH value, in two words. Containers are shared: a clone is another handle to the same one.
#[derive(Debug, Default)]
#[non_exhaustive]
#[repr(u64)]
pub enum Value {
    /// The absence of a variable. Scripts never hold it.
    #[default]
    Unset = UNSET_TAG,
    /// `null`.
    Null = NULL_TAG,
    /// `true` or `false`.
    Bool(bool) = BOOL_TAG,
    /// An integer that fits in 64 bits.
    Int(i64),
    /// A floating-point number.
    Float(f64),
    /// A builtin func.
    Native(&'static NativeHeader),
    /// A string of bytes.
    Str(Str) = STR_TAG,
    /// An integer that does not fit in 64 bits. To scripts it is an `Int` too.
    BigInt(BigInt),
    /// A list.
    List(List),
    /// A map from strings, in insertion order.
    Dict(Dict),
    /// Properties and a prototype.
    Obj(Obj),
    /// A half-open range of integers.
    Range(Range),
    /// An indexed array of bash.
    BashArray(BashArray),
    /// An associative array of bash.
    BashAssoc(BashAssoc),
    /// A value of a type that the interpreter or its embedder defines.
    Opaque(Opaque),
}

const UNSET_TAG: u64 = 0;
const NULL_TAG: u64 = 1;
const BOOL_TAG: u64 = 2;
/// Variants before this own nothing, and each one after it is a transparent `Gc`. It is a power of
/// two, so that several tags can be checked at once.
const STR_TAG: u64 = 8;

const _: () = assert!(size_of::<Value>() == 16);
const _: () = assert!(size_of::<Result<Value, crate::ValueError>>() == 16);

/// The layout that `repr(u64)` gives every variant.
#[derive(Clone, Copy)]
#[repr(C)]
struct Raw {
    tag: u64,
    payload: Payload,
}

#[derive(Clone, Copy)]
#[repr(C)]
union Payload {
    block: NonNull<Count>,
    word: usize,
    #[cfg(target_pointer_width = "32")]
    wide: MaybeUninit<u64>,
    any: MaybeUninit<*const ()>,
}

impl Raw {
    /// The counted block that the value points to, if any.
    #[inline(always)]
    fn block(self) -> Option<NonNull<Count>> {
        if self.tag < STR_TAG {
            return None;
        }
        // SAFETY: these variants hold a pointer, or an inline string, which is odd.
        let block = unsafe { self.payload.block };
        (block.addr().get() & 1 == 0).then_some(block)
    }
}

impl Value {
    /// Reads the two words apart: they are usually written apart, and one wide load would stall.
    #[inline(always)]
    fn raw(&self) -> Raw {
        let raw = (&raw const *self).cast::<Raw>();
        // SAFETY: `Raw` has the layout of `Value`, and its payload may be uninitialised.
        unsafe { Raw { tag: (*raw).tag, payload: (*raw).payload } }
    }

    /// Assigns to `self`. It is `*self = value` without a call when the old value owns nothing.
    #[inline(always)]
    #[doc(hidden)]
    pub fn set(&mut self, value: Value) {
        if self.raw().tag < STR_TAG {
            return self.overwrite(value);
        }
        std::hint::cold_path();
        let old = self.raw();
        self.overwrite(value);
        // SAFETY: nothing holds `old` any more.
        unsafe { release(old) };
    }

    /// Assigns a `Bool`, or with `None`, `null`. It writes both words whole, since a later read of
    /// a word that was written in part would stall.
    #[inline(always)]
    #[doc(hidden)]
    pub fn set_flag(&mut self, flag: Option<bool>) {
        let (old, mut bytes) = (self.raw(), [0; size_of::<usize>()]);
        bytes[0] = flag.unwrap_or_default().into();
        let target = (&raw mut *self).cast::<Raw>();
        // SAFETY: these are the tag and the payload of that variant, and nothing holds `old` then.
        unsafe {
            (*target).tag = if flag.is_some() { BOOL_TAG } else { NULL_TAG };
            (*target).payload.word = usize::from_ne_bytes(bytes);
            if old.tag >= STR_TAG {
                std::hint::cold_path();
                release(old);
            }
        }
    }

    /// Moves the value over `target`, whose old value leaks, and leaves `Unset`.
    #[inline(always)]
    #[doc(hidden)]
    pub fn move_to(&mut self, target: &mut Value) {
        let (from, to) = ((&raw mut *self).cast::<Raw>(), (&raw mut *target).cast::<Raw>());
        // SAFETY: ownership moves from `self`, which is overwritten without a drop. The volatile
        // read keeps the two words from being merged into one wide load, which would stall.
        unsafe {
            (*to).tag = (&raw const (*from).tag).read_volatile();
            (*to).payload = (*from).payload;
            (*from).tag = UNSET_TAG;
        }
    }

    /// Assigns to `self`, and leaks the old value if it owns anything.
    #[inline(always)]
    #[doc(hidden)]
    pub fn overwrite(&mut self, value: Value) {
        let new = ManuallyDrop::new(value).raw();
        let target = (&raw mut *self).cast::<Raw>();
        // SAFETY: `new` is a whole value that nothing else owns. The volatile write is for the same
        // reason as the read in `move_to`.
        unsafe {
            (&raw mut (*target).tag).write_volatile(new.tag);
            (*target).payload = new.payload;
        }
    }

    /// Drops the value and leaves `Unset`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn reset(&mut self) {
        if self.raw().tag < STR_TAG {
            // SAFETY: the old value owns nothing, and `Unset` has no payload.
            unsafe { (&raw mut *self).write(Value::Unset) }
        } else {
            std::hint::cold_path();
            self.take().discard();
        }
    }

    /// Like [`reset`](Self::reset) for each, with one check in the usual case.
    #[doc(hidden)]
    #[inline(always)]
    pub fn reset_four([a, b, c, d]: &mut [Value; 4]) {
        if a.raw().tag | b.raw().tag | c.raw().tag | d.raw().tag < STR_TAG {
            for value in [a, b, c, d] {
                mem::forget(mem::take(value));
            }
        } else {
            std::hint::cold_path();
            a.take().discard();
            b.take().discard();
            c.take().discard();
            d.take().discard();
        }
    }

    /// Drops the value. It is `drop` without a call when the value owns nothing.
    #[inline(always)]
    #[doc(hidden)]
    pub fn discard(self) {
        // SAFETY: the value is not dropped again.
        unsafe { release(ManuallyDrop::new(self).raw()) };
    }

    /// Moves the value out and leaves `Unset`.
    #[inline(always)]
    pub fn take(&mut self) -> Value {
        let from = (&raw mut *self).cast::<Raw>();
        // SAFETY: ownership moves from `self`, which is overwritten without a drop, to the result.
        // The volatile read is for the same reason as in `move_to`.
        unsafe {
            let raw =
                Raw { tag: (&raw const (*from).tag).read_volatile(), payload: (*from).payload };
            (*from).tag = UNSET_TAG;
            mem::transmute::<Raw, Value>(raw)
        }
    }

    /// Whether dropping it would do nothing.
    #[inline(always)]
    pub(crate) fn owns_nothing(&self) -> bool {
        self.raw().tag < STR_TAG
    }

    /// Whether this is [`Value::Unset`].
    #[inline(always)]
    pub fn is_unset(&self) -> bool {
        matches!(self, Value::Unset)
    }

    /// Turns [`Value::Unset`], which a script must not hold, into `null`.
    #[must_use]
    pub fn or_null(self) -> Value {
        if self.is_unset() { Value::Null } else { self }
    }

    /// The name that `type()` gives.
    pub fn type_name(&self) -> &'static str {
        match self {
            Value::Unset => "Undef",
            Value::Null => "Null",
            Value::Bool(_) => "Bool",
            Value::Int(_) | Value::BigInt(_) => "Int",
            Value::Float(_) => "Float",
            Value::Native(_) => "BuiltinFunc",
            Value::Str(_) => "Str",
            Value::List(_) => "List",
            Value::Dict(_) => "Dict",
            Value::Obj(_) => "Obj",
            Value::Range(_) => "Range",
            Value::BashArray(_) => "BashArray",
            Value::BashAssoc(_) => "BashAssoc",
            Value::Opaque(opaque) => opaque.type_name(),
        }
    }

    /// A number that is the same only for values with the same [`type_name`](Self::type_name).
    #[inline(always)]
    #[doc(hidden)]
    pub fn kind_id(&self) -> usize {
        match self {
            // Two names can start at one address, so the length goes in the unused top byte.
            Value::Opaque(opaque) => {
                let name = opaque.type_name();
                name.as_ptr().addr() ^ name.len().swap_bytes()
            }
            _ => self.raw().tag as usize,
        }
    }

    /// The value as a condition: false for null, zero, and empty strings and containers.
    #[inline]
    pub fn is_truthy(&self) -> bool {
        match self {
            Value::Bool(value) => *value,
            other => other.is_truthy_slow(),
        }
    }

    #[inline(never)]
    fn is_truthy_slow(&self) -> bool {
        match self {
            Value::Unset | Value::Null => false,
            Value::Int(value) => *value != 0,
            Value::Float(value) => *value != 0.0,
            Value::Str(text) => !text.is_empty(),
            Value::List(list) => !list.is_empty(),
            Value::Dict(dict) => !dict.is_empty(),
            Value::BashArray(array) => !array.borrow().is_empty(),
            Value::BashAssoc(assoc) => !assoc.borrow().is_empty(),
            _ => true,
        }
    }

    /// A number that no other live object has, for the types that have an identity.
    pub fn id(&self) -> Option<usize> {
        match self {
            Value::Native(native) => Some(std::ptr::from_ref(*native).addr()),
            Value::List(list) => Some(list.id()),
            Value::Dict(dict) => Some(dict.id()),
            Value::Obj(obj) => Some(obj.id()),
            Value::BashArray(array) => Some(array.id()),
            Value::BashAssoc(assoc) => Some(assoc.id()),
            Value::Opaque(opaque) => Some(opaque.id()),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn trace(&self, tracer: &mut Tracer) {
        match self {
            Value::List(list) => tracer.list(list),
            Value::Dict(dict) => tracer.dict(dict),
            Value::Obj(obj) => tracer.obj(obj),
            Value::Opaque(opaque) => tracer.opaque(opaque),
            _ => {}
        }
    }
}

/// # Safety
/// `raw` is a value that the caller owns and does not use again.
#[inline(always)]
unsafe fn release(raw: Raw) {
    // SAFETY: the value keeps its block alive until this decrement.
    unsafe {
        if let Some(block) = raw.block()
            && block.as_ref().decrement()
        {
            // Not always rare, but it keeps the caller's values in the processor's registers.
            std::hint::cold_path();
            free(raw.tag, block);
        }
    }
}

/// # Safety
/// `block` belongs to a value with this tag, and its count has just reached zero.
#[inline(never)]
unsafe fn free(tag: u64, block: NonNull<Count>) {
    // SAFETY: the tag says which kind of block this is.
    unsafe {
        if tag == STR_TAG { Str::free(block.cast()) } else { heap::destroy(block.cast::<Header>()) }
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        let raw = self.raw();
        // SAFETY: the copy owns the reference that is added here.
        unsafe {
            if let Some(block) = raw.block() {
                block.as_ref().increment();
            }
            mem::transmute::<Raw, Value>(raw)
        }
    }
}
