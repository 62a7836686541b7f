//! Held output: a loop over `io.stdin` or `io.rows()` writes many lines at a time.
//!
//! The gate writes them before anything else reaches the host, which keeps all effects in order and
//! empties it before each read. Output is held only where a write error would end the script and no
//! signal is caught, so a script cannot see that the error came late.

use std::time::Duration;

use super::output::Diversion;
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::base::source::Location;
use crate::eval::Interp;
use crate::host::STDOUT;

/// A write of this size to a pipe is never mixed with another process's.
const WHOLE_IN_PIPE: usize = 4096;
const MOST_FOR_FILE: usize = 64 << 10;
const LONGEST_WAIT: Duration = Duration::from_millis(20);
/// How many steps lie between two looks at the clock.
pub(crate) const STEPS_WHILE_HOLDING: u32 = 64;

pub(super) struct Holding {
    /// Redirects made since this send output elsewhere.
    mark: usize,
    /// How much may be held. It is zero until one write has shown that writing works.
    most_bytes: usize,
    /// The command that wrote the first of the held bytes.
    writer: Location,
    released_at: Option<Duration>,
}

impl Interp {
    /// Runs a loop over the input.
    pub(in crate::eval) fn holding_output(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if !self.shortcuts.has(Shortcut::HeldOutput)
            || !self.language().is_ysh()
            || self.is_interactive()
            || self.is_pure()
            || self.process.trial.is_some()
        {
            return body(self);
        }
        self.release_output()?;
        let (mark, writer) = (self.descriptors.mark(), self.location());
        let holding = Holding { mark, most_bytes: 0, writer, released_at: None };
        let outer = self.process.holding.replace(holding);
        self.machine.refuel_within(STEPS_WHILE_HOLDING);
        let result = body(self);
        self.host.release();
        let own = std::mem::replace(&mut self.process.holding, outer);
        match (self.host.take_fault(), own) {
            (Some(fault), Some(own)) => Err(Unwind::host("write error", &fault)
                .into_raised()
                .edit(|error| error.location = Some(own.writer))),
            _ => result,
        }
    }

    /// Takes bytes for standard output, unless the caller has to write them now.
    #[inline]
    pub(super) fn hold(&mut self, bytes: &[u8]) -> Result<bool> {
        let Some(holding) = &self.process.holding else { return Ok(false) };
        let error_is_fatal = self.options.has(Opt::ErrExit)
            && self.exec.condition_depth == 0
            && !self.exec.is_in_try;
        if !error_is_fatal
            || !matches!(self.process.stdout, Diversion::None)
            || self.descriptors.is_changed_since(holding.mark, STDOUT)
            || self.traps.has_handlers()
            || self.is_pure()
        {
            return self.release_output().map(|()| false);
        }
        let held = self.host.held_len();
        if (held == 0 || held + bytes.len() > holding.most_bytes) && !self.start_batch(bytes)? {
            return Ok(false);
        }
        self.host.hold(bytes);
        Ok(true)
    }

    /// Writes the last batch, and says whether `bytes` may start the next.
    #[inline(never)]
    fn start_batch(&mut self, bytes: &[u8]) -> Result<bool> {
        self.release_output()?;
        let writer = self.location();
        let Some(holding) = &mut self.process.holding else { return Ok(false) };
        holding.writer = writer;
        if holding.most_bytes == 0 {
            let is_file = self.host.fstat(STDOUT).is_ok_and(|file| file.is_file());
            holding.most_bytes = if is_file { MOST_FOR_FILE } else { WHOLE_IN_PIPE };
            return Ok(false);
        }
        Ok(bytes.len() <= holding.most_bytes)
    }

    /// Nothing catches the error before the loop does, which says what went wrong.
    fn release_output(&mut self) -> Result<()> {
        if self.host.release() { Ok(()) } else { Err(Unwind::new(Reach::Budget, 1, "")) }
    }

    #[inline]
    pub(in crate::eval) fn is_holding_output(&self) -> bool {
        self.process.holding.is_some()
    }

    /// Writes what has been held for long.
    pub(in crate::eval) fn release_stale_output(&mut self) -> Result<()> {
        let Some(holding) = self.process.holding.as_mut().filter(|_| self.host.held_len() > 0)
        else {
            return Ok(());
        };
        let now = self.host.clock();
        let waited = now.zip(holding.released_at).map(|(now, then)| now.saturating_sub(then));
        if waited.is_some_and(|waited| waited < LONGEST_WAIT) && !self.host.has_fault() {
            return Ok(());
        }
        holding.released_at = now;
        self.release_output()
    }
}
