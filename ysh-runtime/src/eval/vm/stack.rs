//! Nested calls and frames, and the limits on them and on the work of a script.

use std::rc::Rc;
use std::sync::atomic::Ordering;

use ysh_value::{Gc, List, Str, Value};

use super::calls::{Call, CallKind, Calls, MOST_CALLS};
use crate::base::diagnostic::Site;
use crate::base::error::{Reach, Result, Unwind};
use crate::base::source::{Location, Span};
use crate::code::Code;
use crate::eval::Interp;
use crate::eval::processes::held::STEPS_WHILE_HOLDING;
use crate::state::frame::{Frame, Scope, SpareFrames};

/// How deeply the interpreter may recurse into itself, through calls, `eval`, traps and the like.
const MOST_NESTING: u32 = 12_000;
/// The depth up to which the thread's own stack is surely enough. Asking for its size is slow.
const SHALLOW: u32 = 8;
/// The stack that must be left at each level. Parsing the deepest code allowed has to fit in it.
const STACK_RESERVE: usize = if cfg!(debug_assertions) { 4 << 20 } else { 1 << 20 };

/// Calls that have ended, kept for a stack trace.
#[derive(Default)]
pub(crate) struct PastCalls(Vec<Call>);

/// An active call, for `FUNCNAME`, `caller` and the like.
pub(crate) struct CallInfo {
    pub(crate) kind: CallKind,
    /// The callee's name, or the path that was sourced.
    pub(crate) name: Str,
    pub(crate) site: Location,
    pub(crate) caller: Gc<Frame>,
}

pub(crate) struct Machine {
    pub(super) calls: Calls,
    pub(crate) spare: SpareFrames,
    /// The `ARGV` of the last proc, which the next takes if it is still empty and held by nothing.
    pub(super) spare_argv: Option<List>,
    /// An empty list with room, for the named arguments of the next call.
    pub(super) named: Vec<(Str, Value)>,
    /// Whether the dispatch loop may enter funcs by itself.
    enters_funcs: bool,
    nesting: u32,
    /// The stack is known to have its reserve left down to this address.
    stack_floor: usize,
    /// The thread's own stack is smaller than `stacker`, which asks only once, believes.
    has_stack_shrunk: bool,
    /// The running code is on a stack that the interpreter has allocated.
    is_on_segment: bool,
    /// The steps left before the next look at signals and budgets.
    pub(super) fuel: u32,
    /// What an embedder still allows.
    pub(crate) steps_left: Option<u64>,
    pub(crate) memory_limit: Option<usize>,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            calls: Calls::new(),
            spare: SpareFrames::default(),
            spare_argv: None,
            named: Vec::new(),
            enters_funcs: true,
            nesting: 0,
            stack_floor: usize::MAX,
            has_stack_shrunk: false,
            is_on_segment: false,
            fuel: 1,
            steps_left: None,
            memory_limit: None,
        }
    }
}

impl Machine {
    /// Starts a budget: a number of steps, and a limit on `gc::live_bytes`.
    pub(crate) fn set_budget(&mut self, steps: Option<u64>, memory_limit: Option<usize>) {
        (self.steps_left, self.memory_limit, self.fuel) = (steps, memory_limit, 1);
    }

    /// Makes the next step look at the limits.
    pub(crate) fn drain_fuel(&mut self) {
        self.fuel = 1;
    }

    /// The command that made the innermost call.
    pub(crate) fn call_site(&self) -> Span {
        let innermost = self.calls.depth().checked_sub(1);
        innermost.map_or_else(Span::default, |depth| self.calls.at(depth).site)
    }

    /// The active calls, the innermost first.
    pub(crate) fn call_sites(&self) -> impl Iterator<Item = Site<'_>> {
        self.calls.sites()
    }

    pub(crate) fn copy_calls(&self) -> PastCalls {
        PastCalls((0..self.calls.depth()).map(|depth| self.calls.at(depth)).collect())
    }

    /// Trades the budget and what is known of the stack, for a machine that runs inside this one.
    pub(crate) fn exchange_limits(&mut self, other: &mut Self) {
        use std::mem::swap;
        swap(&mut self.stack_floor, &mut other.stack_floor);
        swap(&mut self.has_stack_shrunk, &mut other.has_stack_shrunk);
        swap(&mut self.is_on_segment, &mut other.is_on_segment);
        swap(&mut self.fuel, &mut other.fuel);
        swap(&mut self.steps_left, &mut other.steps_left);
        swap(&mut self.memory_limit, &mut other.memory_limit);
    }

    /// With `false`, every call of a func goes the general way. It returns the setting before.
    pub(crate) fn replace_entering(&mut self, enters: bool) -> bool {
        self.calls.forbid_quick_entry();
        std::mem::replace(&mut self.enters_funcs, enters)
    }

    /// Whether an instruction may enter one more call. If so, there is a level for it.
    #[inline]
    pub(super) fn make_room_to_enter(&mut self) -> bool {
        let may_enter = self.enters_funcs && !self.calls.is_at_limit();
        if may_enter {
            self.make_room();
        }
        may_enter
    }

    /// Makes the level for one more call.
    #[inline]
    pub(super) fn make_room(&mut self) {
        self.calls.make_room(self.enters_funcs && !self.spare.keeps_none());
    }

    /// Makes the next look at signals and budgets come within so many steps.
    pub(crate) fn refuel_within(&mut self, steps: u32) {
        let returned = self.fuel.saturating_sub(steps);
        self.fuel -= returned;
        self.steps_left = self.steps_left.map(|left| left + u64::from(returned));
    }

    /// Notes that the system's limit on the thread's own stack has been lowered.
    pub(crate) fn distrust_stack(&mut self) {
        (self.has_stack_shrunk, self.stack_floor) = (true, usize::MAX);
    }
}

#[cold]
fn too_deep(what: &str, limit: usize) -> Unwind {
    Unwind::limit(format!("recursion is too deep: the limit is {limit} {what}"))
}

impl Interp {
    /// The active calls, the outermost first.
    pub(crate) fn calls(&self) -> impl DoubleEndedIterator<Item = CallInfo> + ExactSizeIterator {
        (0..self.call_depth()).map(|depth| {
            let Call { kind, name, caller, site } = self.machine.calls.at(depth);
            let site = Location { source: caller.code().source.clone(), span: site };
            CallInfo { kind, name, site, caller }
        })
    }

    #[inline(always)]
    pub(in crate::eval) fn call_depth(&self) -> usize {
        self.machine.calls.depth()
    }

    /// Runs `body` one level deeper, on more stack if it needs it. Everything that a script can make
    /// recurse without end goes through here.
    #[inline(always)]
    pub(crate) fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.machine.nesting += 1;
        let Machine { nesting, stack_floor, .. } = self.machine;
        let has_room =
            nesting <= SHALLOW || nesting <= MOST_NESTING && stack_position() > stack_floor;
        let result = if has_room { body(self) } else { self.with_more_stack(body) };
        self.machine.nesting -= 1;
        result
    }

    #[cold]
    #[inline(never)]
    fn with_more_stack<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (mut body, mut result) = (Some(body), None);
        if self.machine.nesting > MOST_NESTING {
            return Err(too_deep("levels", MOST_NESTING as usize));
        }
        self.grow_stack(&mut |interp| result = body.take().map(|body| body(interp)));
        result.unwrap_or_else(|| {
            Err(Unwind::limit("recursion is too deep for the system's limit on memory"))
        })
    }

    /// Calls `run` with stack to spare, or not at all if there is no memory for that.
    #[inline(never)]
    fn grow_stack(&mut self, run: &mut dyn FnMut(&mut Self)) {
        const SEGMENT: usize = 8 * STACK_RESERVE;
        let Machine { has_stack_shrunk, is_on_segment, stack_floor, .. } = self.machine;
        let needs_segment = has_stack_shrunk && !is_on_segment
            || stacker::remaining_stack().is_none_or(|left| left < STACK_RESERVE);
        if needs_segment {
            // `stacker` panics if the system refuses it memory, so ask first, with room to unwind.
            let mut trial = Vec::<u8>::new();
            if trial.try_reserve_exact(SEGMENT + (32 << 20)).is_err() {
                return;
            }
            std::hint::black_box(trial);
        }
        let mut enter = || {
            let spare = stacker::remaining_stack().unwrap_or(0).saturating_sub(STACK_RESERVE);
            self.machine.stack_floor = stack_position().saturating_sub(spare);
            self.machine.is_on_segment |= needs_segment;
            run(self);
        };
        if needs_segment {
            stacker::grow(SEGMENT, enter);
        } else {
            enter();
        }
        let machine = &mut self.machine;
        let is_floor_known = machine.has_stack_shrunk == has_stack_shrunk;
        machine.stack_floor = if is_floor_known { stack_floor } else { usize::MAX };
        machine.is_on_segment = is_on_segment;
    }

    /// Runs `body` as a call made by the running command.
    #[inline(always)]
    pub(crate) fn in_call<T>(
        &mut self,
        kind: CallKind,
        name: &Str,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.machine.calls.is_at_limit() {
            return Err(too_deep("calls", MOST_CALLS));
        }
        // A func has spent its step already.
        let is_command = kind != CallKind::Func;
        if is_command {
            self.borrow_step()?;
        }
        let (caller, site) = (self.frame.clone(), self.span);
        self.machine.calls.push(Call { kind, name: name.clone(), caller, site });
        let result = self.nested(body).map_err(|unwind| self.machine.calls.record(unwind));
        self.span = site;
        self.machine.calls.pop();
        if is_command {
            self.return_step(&result);
        }
        result
    }

    /// Runs `body` as if those of the past calls that have ended were still active.
    pub(in crate::eval) fn within_calls<T>(
        &mut self,
        past: PastCalls,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.call_depth();
        past.0.into_iter().skip(depth).for_each(|call| self.machine.calls.push(call));
        let result = body(self);
        while self.call_depth() > depth {
            self.machine.calls.pop();
        }
        result
    }

    /// Runs `body` with `frame` as the running frame.
    #[inline]
    pub(in crate::eval) fn in_frame<T>(
        &mut self,
        frame: Gc<Frame>,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (outer, span) = (std::mem::replace(&mut self.frame, frame), self.span);
        let result = body(self).map_err(|unwind| self.locate(unwind));
        let frame = std::mem::replace(&mut self.frame, outer);
        self.machine.spare.give_back(frame);
        self.span = span;
        result
    }

    /// A frame for code that runs in the scope of the running code.
    pub(in crate::eval) fn transparent_frame(&mut self, code: &Rc<Code>) -> Gc<Frame> {
        let parent = self.enclosing_frame();
        self.machine.spare.take(code, parent, Scope::Transparent)
    }

    /// The running frame as a parent for another, unless there are no variables to find in it.
    pub(in crate::eval) fn enclosing_frame(&self) -> Option<Gc<Frame>> {
        self.frame.sees_locals().then(|| self.frame.clone())
    }

    /// Gives an error its place in the running code, unless it has one.
    #[cold]
    pub(crate) fn locate(&self, unwind: Unwind) -> Unwind {
        unwind.edit(|error| {
            let line = |span: Span| self.source().text.line_of(span.start.into());
            if self.language().is_bash() && error.location.is_none() {
                // bash names the command's line, not the culprit's.
                error.span.take_if(|span| line(*span) != line(self.span));
            }
            let span = *error.span.get_or_insert(self.span);
            error.location.get_or_insert_with(|| Location { source: self.source().clone(), span });
        })
    }

    /// Counts one step of a loop that a script controls, and runs any traps that are due.
    #[inline(always)]
    pub(crate) fn step(&mut self) -> Result<()> {
        self.machine.fuel -= 1;
        if self.machine.fuel == 0 || self.signal_pending.load(Ordering::Relaxed) {
            return self.refuel();
        }
        Ok(())
    }

    /// Counts a call as a step. Traps wait for the next loop, command or refuelling.
    #[inline(always)]
    pub(super) fn spend(&mut self) -> Result<()> {
        self.machine.fuel -= 1;
        if self.machine.fuel == 0 { self.refuel() } else { Ok(()) }
    }

    /// A command is counted when it ends, which in endless recursion is never. So one that calls
    /// holds a step while it runs. No trap runs here, in the middle of the command.
    #[inline(always)]
    pub(super) fn borrow_step(&mut self) -> Result<()> {
        self.machine.fuel -= 1;
        if self.machine.fuel == 0 { self.check_limits() } else { Ok(()) }
    }

    /// A call that failed keeps its step, or a spent budget would fill again as the calls end.
    #[inline(always)]
    pub(super) fn return_step<T>(&mut self, outcome: &Result<T>) {
        self.machine.fuel += u32::from(outcome.is_ok());
    }

    #[cold]
    fn refuel(&mut self) -> Result<()> {
        self.check_limits()?;
        if self.signal_pending.load(Ordering::Relaxed) { self.run_pending_traps() } else { Ok(()) }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<()> {
        const TANK: u64 = 1024;
        self.check_cutoff()?;
        let (is_holding, has_cutoff) = (self.is_holding_output(), self.has_cutoff());
        let machine = &mut self.machine;
        if machine.fuel == 0 {
            let tank = match machine.memory_limit {
                Some(_) => 1,
                None if has_cutoff => 16,
                None if is_holding => STEPS_WHILE_HOLDING.into(),
                None => TANK,
            };
            let granted = machine.steps_left.map_or(tank, |left| left.min(tank));
            machine.steps_left = machine.steps_left.map(|left| left - granted);
            machine.fuel = granted.max(1) as u32;
            if granted == 0 {
                return Err(Unwind::new(Reach::Budget, 1, "the budget of steps is used up"));
            }
            ysh_value::gc::collect_if_due();
        }
        if let Some(limit) = machine.memory_limit
            && ysh_value::gc::live_bytes() > limit
        {
            ysh_value::gc::collect();
            if ysh_value::gc::live_bytes() > limit {
                return Err(Unwind::new(Reach::Budget, 1, "the budget of memory is used up"));
            }
        }
        if is_holding { self.release_stale_output() } else { Ok(()) }
    }
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}
