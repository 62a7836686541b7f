//! Frames: the registers and local variables of one run of some code.
//!
//! A closure, a place or `vm.getFrame` can reach a frame while it runs, so its contents are shared
//! and mutable. The rule that keeps this sound: no reference to a register is held while other code
//! can write to that register. Calls take their arguments from temporaries, which have no names.
//! The collector does not clear a frame that is running, whatever a `Trace` has told it.

#![allow(unsafe_code)]

mod local;

use std::cell::{Cell, RefCell, UnsafeCell};
use std::hint::cold_path;
use std::mem::{forget, replace};
use std::rc::Rc;

pub(crate) use local::{Local, chain, declaring_frame, locals_of, owner, search};
use ysh_value::{Gc, PoolVec, Trace, Tracer, Value};

use crate::code::{Code, ModuleId, Reg, VarId};
use crate::state::store::Attrs;

/// What a frame is to the variables that its code declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// They go to the parent, or to the shell's scope: top-level code, shell functions, `eval` and
    /// the blocks of builtins.
    Transparent,
    /// They stay here: an evaluated block, or one turn of a loop whose body makes closures.
    Block,
    /// They stay here, and the locals of shell functions are out of sight: a proc or func.
    Callable,
}

/// A local that lowering did not foresee, or the attributes of one that it did.
struct Overflow {
    id: VarId,
    /// Unused if the variable has a slot.
    value: Value,
    attrs: Attrs,
    has_slot: bool,
}

pub(crate) struct Frame {
    inner: UnsafeCell<Inner>,
    overflow: RefCell<Vec<Overflow>>,
}

struct Inner {
    /// At least as many as the code needs. All are unset in a spare frame.
    registers: PoolVec<Value>,
    code: Rc<Code>,
    parent: Option<Gc<Frame>>,
    scope: Scope,
    sees_locals: bool,
    is_lexical: bool,
    /// From `take` until `give_back`.
    is_running: Cell<bool>,
}

/// Frames that nobody captured, kept so that a call allocates nothing. Each one's `parent` is the
/// next. There are never more than have been running at once.
#[derive(Default)]
pub(crate) struct SpareFrames {
    first: Option<Gc<Frame>>,
    keeps_none: bool,
}

/// Registers come in groups, so that a small frame is cleared without a loop.
const GROUP: usize = 4;

impl SpareFrames {
    /// A frame for `code`, with every register unset.
    #[inline(always)]
    pub(crate) fn take(
        &mut self,
        code: &Rc<Code>,
        parent: Option<Gc<Frame>>,
        scope: Scope,
    ) -> Gc<Frame> {
        let frame = self.first.take().unwrap_or_else(|| Frame::empty(code));
        // SAFETY: nothing else refers to a new or spare frame.
        let inner = unsafe { &mut *frame.inner.get() };
        inner.scope = scope;
        inner.is_running = Cell::new(true);
        (inner.sees_locals, inner.is_lexical) = match scope {
            Scope::Callable => (true, true),
            _ => (
                scope == Scope::Block
                    || !code.slots.is_empty()
                    || parent.as_ref().is_some_and(|parent| parent.sees_locals()),
                parent.as_ref().is_some_and(|parent| parent.is_lexical()),
            ),
        };
        // What is forgotten is the `None` that `take` left.
        forget(replace(&mut self.first, replace(&mut inner.parent, parent)));
        inner.suit(code);
        frame
    }

    pub(crate) fn keeps_none(&self) -> bool {
        self.keeps_none
    }

    pub(crate) fn keep_none(&mut self) {
        (self.first, self.keeps_none) = (None, true);
    }

    /// Keeps a finished frame for reuse, unless something still refers to it.
    #[inline(always)]
    pub(crate) fn give_back(&mut self, frame: Gc<Frame>) {
        if !frame.is_unique() || self.keeps_none {
            cold_path();
            return frame.let_go();
        }
        frame.unset_all();
        // SAFETY: nothing else refers to the frame.
        let parent = replace(unsafe { &mut (*frame.inner.get()).parent }, self.first.take());
        forget(self.first.replace(frame));
        drop(parent);
    }
}

impl Inner {
    /// Says whether the code is another than before.
    #[inline(always)]
    fn suit(&mut self, code: &Rc<Code>) -> bool {
        let is_other = !Rc::ptr_eq(&self.code, code);
        if is_other {
            cold_path();
            self.code = code.clone();
            if self.registers.len() < usize::from(code.register_count).max(1) {
                self.grow();
            }
        }
        is_other
    }

    /// Only for a frame whose registers are all unset.
    #[cold]
    fn grow(&mut self) {
        let count = usize::from(self.code.register_count).max(1).next_multiple_of(GROUP);
        self.registers = PoolVec::filled(count);
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        // Unlike `drop`, this makes no call for a simple value.
        while let Some(value) = self.registers.pop() {
            value.discard();
        }
    }
}

/// A frame that serves one call of a proc or func after another, for as long as nothing captures it.
impl Frame {
    /// `nothing` is code that no call will run.
    pub(crate) fn for_calls(nothing: &Rc<Code>) -> Gc<Self> {
        Self::new(Inner {
            registers: PoolVec::new(),
            code: nothing.clone(),
            parent: None,
            scope: Scope::Callable,
            sees_locals: true,
            is_lexical: true,
            is_running: Cell::new(true),
        })
    }

    /// Says whether the code is another than that of the last call.
    ///
    /// # Safety
    /// Nothing else refers to the frame, which is new from `for_calls` or has ended its last call.
    #[inline(always)]
    pub(crate) unsafe fn begin_call(&self, code: &Rc<Code>, parent: Option<&Gc<Self>>) -> bool {
        // SAFETY: the caller's promise.
        let inner = unsafe { &mut *self.inner.get() };
        if let Some(parent) = parent {
            cold_path();
            // What is forgotten is the `None` that `end_call` left.
            forget(inner.parent.replace(parent.clone()));
        }
        inner.suit(code)
    }

    /// # Safety
    /// Nothing else refers to the frame, which has begun a call. `base` is its own.
    #[inline(always)]
    pub(crate) unsafe fn end_call(&self, base: *mut Value) {
        // SAFETY: the caller's promise.
        unsafe { self.unset_from(base) };
        // SAFETY: the caller's promise.
        let parent = unsafe { &mut (*self.inner.get()).parent };
        if parent.is_some() {
            cold_path();
            *parent = None;
        }
    }

    /// Leaves a frame whose call has ended to those that captured it.
    pub(crate) fn let_go(&self) {
        self.inner().is_running.set(false);
    }
}

impl Frame {
    /// The frame that is current while no code runs.
    pub(crate) fn outermost() -> Gc<Self> {
        Self::empty(&Code::empty(ModuleId::MAIN))
    }

    #[cold]
    fn empty(code: &Rc<Code>) -> Gc<Self> {
        let mut inner = Inner {
            registers: PoolVec::new(),
            code: code.clone(),
            parent: None,
            scope: Scope::Transparent,
            sees_locals: false,
            is_lexical: false,
            is_running: Cell::new(false),
        };
        inner.grow();
        Self::new(inner)
    }

    fn new(inner: Inner) -> Gc<Self> {
        Gc::new(Self { inner: UnsafeCell::new(inner), overflow: RefCell::default() })
    }

    #[inline(always)]
    fn inner(&self) -> &Inner {
        // SAFETY: `Inner` itself changes only while nothing else can reach the frame.
        unsafe { &*self.inner.get() }
    }

    #[inline(always)]
    pub(crate) fn code(&self) -> &Rc<Code> {
        &self.inner().code
    }

    /// The frame that lexically encloses this one.
    #[inline(always)]
    pub(crate) fn parent(&self) -> Option<&Gc<Self>> {
        self.inner().parent.as_ref()
    }

    pub(crate) fn scope(&self) -> Scope {
        self.inner().scope
    }

    /// Whether this frame or an enclosing one can hold variables.
    #[inline(always)]
    pub(crate) fn sees_locals(&self) -> bool {
        self.inner().sees_locals
    }

    /// Whether this frame or an enclosing one belongs to a proc or func.
    #[inline(always)]
    pub(crate) fn is_lexical(&self) -> bool {
        self.inner().is_lexical
    }

    /// Whether every variable here is a slot with no attributes.
    #[inline(always)]
    pub(crate) fn has_no_overflow(&self) -> bool {
        // SAFETY: the list is never borrowed mutably while other code runs.
        unsafe { (*self.overflow.as_ptr()).is_empty() }
    }

    #[inline(always)]
    pub(crate) fn register_count(&self) -> usize {
        self.inner().registers.len()
    }

    /// Whether `const` sets the slot `reg`.
    #[inline(always)]
    pub(crate) fn is_const(&self, reg: Reg) -> bool {
        self.code().const_slots.contains(&reg)
    }

    /// Whether the slot `reg` can be set with no further check.
    #[inline(always)]
    pub(crate) fn is_writable(&self, reg: Reg) -> bool {
        self.has_no_overflow() && !self.is_const(reg)
    }

    /// The first register, for the VM.
    #[inline(always)]
    pub(crate) fn base(&self) -> *mut Value {
        self.inner().registers.start()
    }

    #[inline(always)]
    fn register(&self, reg: Reg) -> *mut Value {
        assert!(usize::from(reg) < self.register_count());
        self.base().wrapping_add(reg.into())
    }

    #[inline(always)]
    pub(crate) fn get(&self, reg: Reg) -> Value {
        // SAFETY: cloning runs no other code.
        unsafe { self.peek(reg) }.clone()
    }

    /// # Safety
    /// The caller is done with the value before anything can set the register.
    #[inline(always)]
    pub(crate) unsafe fn peek(&self, reg: Reg) -> &Value {
        // SAFETY: the register exists, and the caller keeps it from being set.
        unsafe { &*self.register(reg) }
    }

    #[inline(always)]
    pub(crate) fn is_set(&self, reg: Reg) -> bool {
        // SAFETY: the reference ends here.
        !unsafe { self.peek(reg) }.is_unset()
    }

    #[inline(always)]
    pub(crate) fn set(&self, reg: Reg, value: Value) {
        // SAFETY: the register exists, and by the module's rule nothing else refers to it.
        unsafe { (*self.register(reg)).set(value) }
    }

    #[inline(always)]
    pub(crate) fn take(&self, reg: Reg) -> Value {
        // SAFETY: as in `set`.
        unsafe { (*self.register(reg)).take() }
    }

    #[inline(always)]
    fn unset_all(&self) {
        // SAFETY: it is the frame's own base.
        unsafe { self.unset_from(self.base()) }
    }

    /// # Safety
    /// `base` is [`Self::base`], which the caller has at hand.
    #[inline(always)]
    unsafe fn unset_from(&self, base: *mut Value) {
        // SAFETY: `grow` made whole groups, at least one, and no code is running in this frame.
        let reset = |first| Value::reset_four(unsafe { &mut *base.add(first).cast() });
        reset(0);
        let mut first = GROUP;
        while first < self.code().register_count.into() {
            cold_path();
            reset(first);
            first += GROUP;
        }
        if !self.has_no_overflow() {
            cold_path();
            drop(self.overflow.take());
        }
    }
}

impl Trace for Frame {
    fn trace(&self, tracer: &mut Tracer) {
        let inner = self.inner();
        tracer.values(&inner.registers);
        if let Some(parent) = &inner.parent {
            tracer.gc(parent);
        }
        if let Ok(overflow) = self.overflow.try_borrow() {
            for entry in overflow.iter() {
                tracer.value(&entry.value);
            }
        }
    }

    /// The parent stays: code may be looking through it, and a chain of parents is never a cycle.
    fn clear(&self) {
        if !self.inner().is_running.get() {
            self.unset_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use ysh_value::gc;

    use super::*;

    /// Reports a reference that it does not own.
    struct Liar(Gc<Frame>);

    impl Trace for Liar {
        fn trace(&self, tracer: &mut Tracer) {
            tracer.gc(&self.0);
            tracer.gc(&self.0);
        }

        fn clear(&self) {}
    }

    impl ysh_value::OpaqueType for Liar {
        fn type_name(&self) -> &'static str {
            "Liar"
        }
    }

    #[test]
    fn a_wrong_trace_does_not_clear_a_running_frame() {
        let mut code = Code::empty(ModuleId::MAIN);
        Rc::get_mut(&mut code).unwrap().register_count = 2;
        let mut spare = SpareFrames::default();
        let frame = spare.take(&code, None, Scope::Callable);
        frame.set(0, "an argument in use".into());
        frame.set(1, Value::opaque(Liar(frame.clone())));
        assert_eq!(gc::collect(), 2);
        assert!(frame.is_set(0));
        spare.give_back(frame);
        gc::collect();
        assert_eq!(gc::live_bytes(), 0);
    }
}
