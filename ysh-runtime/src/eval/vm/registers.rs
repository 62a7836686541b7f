//! Unchecked access to registers and instructions.
//!
//! Lowering counts every register that it names, ends every chunk with an instruction that leaves
//! it, and aims every jump inside it. A frame keeps its code alive, and the interpreter keeps the
//! frames of the running code and of all callers. Debug builds check the bounds as well.
//!
//! So that each instruction need not say this again, the promise is made once, to the `unsafe`
//! constructor of a [`Registers`] or a [`Cursor`], and covers every use of that value.

#![allow(unsafe_code)]

use std::ptr::NonNull;

use ysh_value::Value;

use crate::code::{Chunk, Op, Reg};
use crate::state::frame::Frame;

/// The registers of the running frame. See [`Frame`] for the rule on references to them.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    base: *mut Value,
    #[cfg(debug_assertions)]
    count: usize,
}

impl Registers {
    /// # Safety
    /// The result is used only while `frame` is active, and only for registers that its code names.
    /// A reference that it gives is dropped before that register can be set: one to a variable,
    /// before any script code runs.
    #[inline(always)]
    pub(super) unsafe fn of(frame: &Frame) -> Self {
        Self {
            base: frame.base(),
            #[cfg(debug_assertions)]
            count: frame.code().register_count.into(),
        }
    }

    #[inline(always)]
    pub(super) fn base(self) -> *mut Value {
        self.base
    }

    #[inline(always)]
    fn address(self, first: Reg, _count: usize) -> *mut Value {
        #[cfg(debug_assertions)]
        assert!(usize::from(first) + _count <= self.count);
        // SAFETY: the frame has all the registers that its code names.
        unsafe { self.base.add(first.into()) }
    }

    #[inline(always)]
    pub(super) fn get<'a>(self, reg: Reg) -> &'a Value {
        // SAFETY: callers drop the reference before the register can be written.
        unsafe { &*self.address(reg, 1) }
    }

    #[inline(always)]
    pub(super) fn slice<'a>(self, first: Reg, count: Reg) -> &'a [Value] {
        // SAFETY: these are temporaries, which only the instruction that holds them can write.
        unsafe { std::slice::from_raw_parts(self.address(first, count.into()), count.into()) }
    }

    /// Two temporaries in a row, to change.
    #[inline(always)]
    pub(super) fn pair<'a>(self, first: Reg) -> &'a mut [Value; 2] {
        // SAFETY: only the instruction that holds temporaries can reach them.
        unsafe { &mut *self.address(first, 2).cast() }
    }

    #[inline(always)]
    pub(super) fn set(self, reg: Reg, value: Value) {
        // SAFETY: no reference to the register is in use.
        unsafe { (*self.address(reg, 1)).set(value) }
    }

    /// Sets a `Bool`, or with `None`, `null`.
    #[inline(always)]
    pub(super) fn set_flag(self, reg: Reg, flag: Option<bool>) {
        // SAFETY: as in `set`.
        unsafe { (*self.address(reg, 1)).set_flag(flag) }
    }

    /// Sets a register that is unset, as in a new frame.
    #[inline(always)]
    pub(super) fn initialise(self, reg: Reg, value: Value) {
        // SAFETY: as in `set`; at worst an old value would leak.
        unsafe { (*self.address(reg, 1)).overwrite(value) }
    }

    #[inline(always)]
    pub(super) fn take(self, reg: Reg) -> Value {
        // SAFETY: as in `set`.
        unsafe { (*self.address(reg, 1)).take() }
    }

    /// Moves `count` values to the first registers of a new frame.
    #[inline(always)]
    pub(super) fn move_to(self, target: Self, first: Reg, count: Reg) {
        let (from, to) = (self.address(first, count.into()), target.address(0, count.into()));
        // SAFETY: both frames have these registers, and those of a new frame are unset.
        let pass = |index| unsafe { (*from.add(index)).move_to(&mut *to.add(index)) };
        if count == 1 {
            return pass(0);
        }
        if count > 1 {
            pass(0);
            pass(1);
            if count > 2 {
                std::hint::cold_path();
                (2..count.into()).for_each(pass);
            }
        }
    }

    #[inline(always)]
    pub(super) fn clear(self, first: Reg, count: Reg) {
        let mut next = self.address(first, count.into());
        let end = next.wrapping_add(count.into());
        while next < end {
            // SAFETY: as in `set`.
            unsafe { (*next).reset() };
            next = next.wrapping_add(1);
        }
    }
}

/// An instruction in a chunk. A jump stops one short of its target, as the dispatch loop then advances.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    chunk: NonNull<Chunk>,
    op: *const Op,
}

impl Cursor {
    /// The place before the first instruction.
    ///
    /// # Safety
    /// `chunk` is not empty and outlives every use of the result, which moves only as the chunk's
    /// instructions say, and advances before it is read.
    #[inline(always)]
    pub(super) unsafe fn start(chunk: &Chunk) -> Self {
        Self { chunk: chunk.into(), op: chunk.ops.as_ptr().wrapping_sub(1) }
    }

    #[inline(always)]
    pub(super) fn chunk<'a>(self) -> &'a Chunk {
        // SAFETY: the chunk belongs to the code of a frame that is still active.
        unsafe { self.chunk.as_ref() }
    }

    #[inline(always)]
    pub(super) fn op<'a>(self) -> &'a Op {
        debug_assert!(self.chunk().ops.as_ptr_range().contains(&self.op));
        // SAFETY: control never runs off the end of a chunk.
        unsafe { &*self.op }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.op = self.op.wrapping_add(1);
    }

    #[inline(always)]
    pub(super) fn jump(&mut self, distance: i32) {
        self.op = self.op.wrapping_offset(distance as isize);
    }

    pub(super) fn go_to(&mut self, index: u32) {
        self.op = self.chunk().ops[index as usize..].as_ptr().wrapping_sub(1);
    }

    pub(super) fn index(self) -> u32 {
        ((self.op.addr() - self.chunk().ops.as_ptr().addr()) / size_of::<Op>()) as u32
    }

    pub(super) fn span(self) -> crate::base::source::Span {
        self.chunk().spans[self.index() as usize]
    }
}
