//! Limits on the work, the memory and the time of code that is not trusted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ysh_value::gc;

use super::Interpreter;
use crate::eval::Interp;

/// What each call into an [`Interpreter`] may use.
///
/// Code that uses it up stops with an error that `try` cannot catch.
///
/// ```
/// use ysh_runtime::{Budget, Dialect, Interpreter, host::MemoryHost};
///
/// let mut shell = Interpreter::new(Dialect::Ysh, MemoryHost::new());
/// shell.set_budget(Budget::new().steps(100_000).memory(4 << 20));
/// let error = shell.run("spin.ysh", "while (true) { try { : } }").unwrap_err();
/// assert_eq!(error.message, "the budget of steps is used up");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Budget {
    steps: Option<u64>,
    memory: Option<usize>,
    pub(super) time: Option<Duration>,
}

impl Budget {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the steps. A turn of a loop is one, and so is a call.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Limits the bytes of values that may be alive beyond those at the start. An operator whose
    /// result would not fit is refused before it allocates.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Limits the time that passes on a real clock, whatever the host's clock says. It ends the code
    /// as a [`StopHandle`] does, with the same delays.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    pub(super) fn apply<T>(self, interp: &mut Interp, body: impl FnOnce(&mut Interp) -> T) -> T {
        let limit = self.memory.map(|bytes| gc::live_bytes().saturating_add(bytes));
        interp.machine.set_budget(self.steps, limit);
        let _ceiling = limit.map(|limit| Ceiling(gc::replace_ceiling(limit)));
        body(interp)
    }
}

/// Puts back the thread's earlier ceiling, even if an embedder's func panics.
struct Ceiling(usize);

impl Drop for Ceiling {
    fn drop(&mut self) {
        gc::replace_ceiling(self.0);
    }
}

/// Stops an [`Interpreter`]'s code from any thread.
///
/// Running code stops within 16 steps. Code that sleeps, reads or waits for a program stops within
/// about 10 ms, and the processes that the interpreter has started are killed. One long step, a
/// callback of yours, and a write or an `open` that blocks must finish first.
///
/// ```
/// use ysh_runtime::{DiagnosticKind, Dialect, Interpreter, host::PureHost};
///
/// let mut shell = Interpreter::new(Dialect::Ysh, PureHost);
/// let handle = shell.stop_handle();
/// std::thread::spawn(move || handle.stop());
/// let error = shell.run("spin.ysh", "while (true) { }").unwrap_err();
/// assert_eq!(error.kind, DiagnosticKind::Stopped);
/// ```
#[derive(Clone, Debug)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// Stops the current run, evaluation or call, or else the next one. It returns at once, and may
    /// be called from a signal handler.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Interpreter {
    /// A handle that stops this interpreter's code.
    pub fn stop_handle(&mut self) -> StopHandle {
        StopHandle(self.stop.get_or_insert_default().clone())
    }

    /// Sets the budget that each later run, evaluation or call starts with.
    pub fn set_budget(&mut self, budget: Budget) {
        self.budget = budget;
    }
}
