//! The active calls.
//!
//! Each depth has a level, which outlasts its call and keeps the frame for the next. So entering a
//! func is little more than trading that frame for the running one.
//!
//! What a call costs is mostly the loads that wait for one another. So a level holds copies of what
//! its frames could tell, and is found by an offset that needs no multiplying.

#![allow(unsafe_code)]

use std::hint::cold_path;
use std::ptr::NonNull;
use std::rc::Rc;

use ysh_value::{Gc, Str};

use super::registers::{Cursor, Registers};
use crate::base::diagnostic::Site;
use crate::base::error::Unwind;
use crate::base::source::{Location, Span};
use crate::code::{Code, ModuleId, Op, Reg};
use crate::state::frame::Frame;

/// How many calls may be active.
pub(super) const MOST_CALLS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallKind {
    Func,
    Proc,
    ShellFunction,
    Source,
    Use,
    /// The `eval` builtin, or a block or expression that a method evaluates.
    Eval,
}

#[derive(Clone)]
pub(super) struct Call {
    pub(super) kind: CallKind,
    pub(super) name: Str,
    pub(super) caller: Gc<Frame>,
    pub(super) site: Span,
}

/// A call that an instruction made by itself.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) at: Cursor,
    pub(super) regs: Registers,
    /// The register for the result.
    pub(super) dst: Reg,
}

/// The code of a level's frame, which keeps it alive.
#[derive(Clone, Copy)]
struct Callee {
    code: NonNull<Code>,
    start: Cursor,
    regs: Registers,
}

struct Level {
    /// That of the caller during an entered call, and otherwise one that nothing else refers to.
    frame: Gc<Frame>,
    /// The last call that was entered here. It is the active one unless there is a `nested`.
    entry: Option<Entry>,
    callee: Option<Callee>,
    nested: Option<Call>,
}

impl Level {
    /// The kind, callee, caller and site of its call. It is used only while that is active.
    #[inline]
    fn call(&self) -> (CallKind, &Str, &Gc<Frame>, Span) {
        if let Some(Call { kind, name, caller, site }) = &self.nested {
            return (*kind, name, caller, *site);
        }
        let (Some(Entry { at, .. }), Some(Callee { code, .. })) = (self.entry, self.callee) else {
            unreachable!("an active level has a call");
        };
        let (kind, site) = match *at.op() {
            Op::Call { site, .. } | Op::CallGlobal { site, .. } => {
                (CallKind::Func, Span::byte(site))
            }
            Op::CallMethod { member, .. } => {
                (CallKind::Func, at.chunk().members[member as usize].site)
            }
            Op::CallProc { index, .. } => {
                (CallKind::Proc, at.chunk().commands[index as usize].span)
            }
            op => unreachable!("{op:?} enters no call"),
        };
        // SAFETY: the call is active, so its frame is alive.
        let name = &unsafe { code.as_ref() }.name;
        (kind, name, &self.frame, site)
    }
}

/// A number of calls, as the offset of the level above them.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Height(usize);

const LEVEL: usize = size_of::<Level>();

pub(super) struct Calls {
    levels: Vec<Level>,
    height: Height,
    /// Below this, the dispatch loop may enter funcs without asking. It never passes the levels.
    quick_height: Height,
    /// What a level's frame has for code until its first call.
    nothing: Option<Rc<Code>>,
}

impl Calls {
    pub(super) fn new() -> Self {
        Self { levels: Vec::new(), height: Height(0), quick_height: Height(0), nothing: None }
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.height.0 / LEVEL
    }

    #[inline(always)]
    pub(super) fn height(&self) -> Height {
        self.height
    }

    /// The active call at a depth.
    pub(super) fn at(&self, depth: usize) -> Call {
        let (kind, name, caller, site) = self.levels[..self.depth()][depth].call();
        Call { kind, name: name.clone(), caller: caller.clone(), site }
    }

    /// The active calls, the innermost first. Every message walks them, so nothing is copied.
    pub(super) fn sites(&self) -> impl Iterator<Item = Site<'_>> {
        self.levels[..self.depth()].iter().rev().map(|level| {
            let (_, callee, caller, span) = level.call();
            Site { callee, source: &caller.code().source, span }
        })
    }

    #[inline(always)]
    pub(super) fn is_at_limit(&self) -> bool {
        self.height.0 >= MOST_CALLS * LEVEL
    }

    #[inline(always)]
    pub(super) fn may_enter_quickly(&self) -> bool {
        self.height < self.quick_height
    }

    pub(super) fn forbid_quick_entry(&mut self) {
        self.quick_height = Height(0);
    }

    /// Makes the level for one more call, which with `reuses` may be entered quickly from now on.
    #[inline]
    pub(super) fn make_room(&mut self, reuses: bool) {
        self.reserve();
        if reuses {
            self.quick_height = Height(self.levels.len().min(MOST_CALLS) * LEVEL);
        } else {
            self.next_level().frame = self.new_frame();
        }
    }

    #[inline(always)]
    fn reserve(&mut self) {
        if self.height.0 == self.levels.len() * LEVEL {
            self.add_level();
        }
    }

    /// The level above the active ones.
    #[inline(always)]
    fn next_level(&mut self) -> &mut Level {
        assert!(self.height.0 < self.levels.len() * LEVEL);
        // SAFETY: that has just been checked.
        unsafe { self.top() }
    }

    /// # Safety
    /// There is a level above the active ones. Nothing else reaches it while the result is in use.
    #[inline(always)]
    unsafe fn top<'a>(&mut self) -> &'a mut Level {
        // SAFETY: a height is a whole number of levels.
        unsafe { &mut *self.levels.as_mut_ptr().byte_add(self.height.0) }
    }

    #[cold]
    fn add_level(&mut self) {
        let frame = self.new_frame();
        self.levels.push(Level { frame, entry: None, callee: None, nested: None });
    }

    fn new_frame(&mut self) -> Gc<Frame> {
        Frame::for_calls(self.nothing.get_or_insert_with(|| Code::empty(ModuleId::MAIN)))
    }

    /// Begins a call that has a frame of its own making, or none.
    #[inline(always)]
    pub(super) fn push(&mut self, call: Call) {
        self.reserve();
        self.next_level().nested = Some(call);
        self.height.0 += LEVEL;
    }

    /// Ends a call that `push` began.
    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.height.0 -= LEVEL;
        self.next_level().nested = None;
    }

    /// Makes a frame for `code` the `running` one, and gives its start and its registers, all unset.
    ///
    /// # Safety
    /// There is a level for the call. `entry` is at an instruction of the running code that calls, and
    /// `code` is that of a proc or func.
    #[inline(always)]
    pub(super) unsafe fn enter(
        &mut self,
        running: &mut Gc<Frame>,
        code: &Rc<Code>,
        parent: Option<&Gc<Frame>>,
        entry: Entry,
    ) -> (Cursor, Registers) {
        // SAFETY: the level exists and is not active, so nothing else refers to its frame. A new
        // frame has other code, so `callee` is set before it is read.
        unsafe {
            let level = self.top();
            self.height.0 += LEVEL;
            level.entry = Some(entry);
            std::mem::swap(running, &mut level.frame);
            if running.begin_call(code, parent) {
                let (code, regs) = (&**running.code(), Registers::of(running));
                level.callee =
                    Some(Callee { code: code.into(), start: Cursor::start(&code.main), regs });
            }
            let Callee { start, regs, .. } = level.callee.unwrap_unchecked();
            (start, regs)
        }
    }

    /// Goes back to the caller. `deliver` gets its registers, the one for the result, and whether
    /// the callee's frame is about to be emptied.
    ///
    /// # Safety
    /// The innermost call was entered, and its frame is the `running` one.
    #[inline(always)]
    pub(super) unsafe fn leave(
        &mut self,
        running: &mut Gc<Frame>,
        deliver: impl FnOnce(Registers, Reg, bool),
    ) -> (Cursor, Registers) {
        self.height.0 -= LEVEL;
        // SAFETY: the level is that of the entered call. The caller's frame runs again from here on,
        // and `at` and `dst` belong to its code.
        unsafe {
            let level = self.top();
            let Entry { at, regs, dst } = level.entry.unwrap_unchecked();
            std::mem::swap(running, &mut level.frame);
            if level.frame.is_unique() {
                let (frame, callee) = (&*level.frame, level.callee.unwrap_unchecked().regs);
                deliver(regs, dst, true);
                frame.end_call(callee.base());
            } else {
                cold_path();
                deliver(regs, dst, false);
                self.replace_captured_frame();
            }
            (at, regs)
        }
    }

    #[inline(never)]
    fn replace_captured_frame(&mut self) {
        let fresh = self.new_frame();
        std::mem::replace(&mut self.next_level().frame, fresh).let_go();
    }

    /// Notes that an error is leaving the innermost call.
    #[cold]
    pub(super) fn record(&self, unwind: Unwind) -> Unwind {
        unwind.edit(|error| {
            if error.location.is_some() {
                let Call { name, caller, site, .. } = self.at(self.depth() - 1);
                error
                    .calls
                    .push((name, Location { source: caller.code().source.clone(), span: site }));
            }
        })
    }
}
