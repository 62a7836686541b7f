//! Trials: a subshell's code, run in the shell itself so that nothing can tell.
//!
//! A trial is cut off from the host, so it has no effect and never waits, and it is short. If it
//! reaches for the host or for a special variable, or runs long, it is given up, and the caller
//! starts again with a real fork. Either way one [`Outside`] puts the shell back before anything
//! else can happen. Signals wait until then.

use std::mem::{replace, take};
use std::sync::atomic::{AtomicBool, Ordering};

use ysh_value::Str;

use super::output::Diversion;
use super::substitution::Captured;
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::{Opt, Options};
use crate::base::source::{Location, Span};
use crate::code::VarId;
use crate::eval::Interp;
use crate::eval::patterns::LastMatch;
use crate::eval::variables::Snapshot;
use crate::host::{Gate, PureHost};
use crate::state::input::Input;
use crate::state::paths::Paths;
use crate::state::traps::Traps;

/// This many commands take about as long as a fork.
const MOST_STEPS: u32 = 10_000;

/// Stands in for the flag of pending signals, so that every step asks whether the trial goes on.
static AT_EVERY_STEP: AtomicBool = AtomicBool::new(true);

/// What the code on trial may do.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// Without this, it is given up if it could assign to a variable.
    pub(super) may_assign: bool,
    /// It keeps the host, which cannot fork and so has no signals or other processes.
    pub(super) keeps_host: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Trial {
    terms: Terms,
    steps_left: u32,
    is_given_up: bool,
}

/// Everything that a trial can change, as it was before.
struct Outside {
    host: Option<(Gate, Input, &'static AtomicBool)>,
    trial: Option<Trial>,
    variables: Option<Snapshot>,
    last_argument: (Option<VarId>, Str),
    enters_funcs: bool,
    stdout: Diversion,
    traps: Traps,
    paths: Paths,
    last_match: LastMatch,
    options: Options,
    status: i32,
    simple_status: Option<i32>,
    substitution_status: Option<i32>,
    pipe_status: Vec<i32>,
    span: Span,
    command: Span,
    last_reported: Option<(Location, String)>,
}

impl Outside {
    fn leave(interp: &mut Interp, terms: Terms) -> Option<Self> {
        let variables = if terms.may_assign { Some(interp.snapshot_variables()?) } else { None };
        if interp.options.has(Opt::EnvObj) {
            // It is filled from the host on first use.
            interp.env_object();
        }
        let (process, exec) = (&mut interp.process, &mut interp.exec);
        let steps_left = process.trial.map_or(MOST_STEPS, |outer| outer.steps_left);
        let memory = Diversion::Memory { bytes: Vec::new(), mark: interp.descriptors.mark() };
        Some(Self {
            host: (!terms.keeps_host).then(|| {
                let host = replace(&mut interp.host, Gate::new(Box::new(PureHost)));
                let flag = replace(&mut interp.signal_pending, &AT_EVERY_STEP);
                (host, take(interp.descriptors.input_mut()), flag)
            }),
            trial: process.trial.replace(Trial { terms, steps_left, is_given_up: false }),
            variables,
            last_argument: interp.vars.last_argument.clone(),
            enters_funcs: interp.machine.replace_entering(false),
            stdout: replace(&mut process.stdout, memory),
            traps: take(&mut interp.traps),
            paths: take(&mut interp.paths),
            options: interp.options,
            status: interp.status,
            simple_status: exec.simple_status,
            substitution_status: exec.substitution_status,
            pipe_status: exec.pipe_status.clone(),
            span: interp.span,
            command: exec.command,
            last_reported: exec.last_reported.clone(),
            last_match: interp.replace_last_match(LastMatch::default()),
        })
    }

    /// Returns what the trial printed.
    fn restore(self, interp: &mut Interp) -> Vec<u8> {
        if let Some((host, input, flag)) = self.host {
            (interp.host, *interp.descriptors.input_mut(), interp.signal_pending) =
                (host, input, flag);
        }
        if let Some(variables) = self.variables {
            interp.restore_variables(variables);
        }
        interp.vars.last_argument = self.last_argument;
        interp.machine.replace_entering(self.enters_funcs);
        interp.replace_last_match(self.last_match);
        (interp.options, interp.status, interp.span) = (self.options, self.status, self.span);
        let (process, exec) = (&mut interp.process, &mut interp.exec);
        let inner = replace(&mut process.trial, self.trial);
        if let (Some(outer), Some(inner)) = (&mut process.trial, inner) {
            outer.steps_left = inner.steps_left;
        }
        (interp.traps, interp.paths) = (self.traps, self.paths);
        (exec.simple_status, exec.pipe_status) = (self.simple_status, self.pipe_status);
        (exec.command, exec.last_reported) = (self.command, self.last_reported);
        exec.substitution_status = self.substitution_status;
        replace(&mut process.stdout, self.stdout).into_bytes()
    }
}

impl Interp {
    /// Runs `body` as a subshell would. `None` means that nothing has happened, and a real one is needed.
    pub(super) fn on_trial(
        &mut self,
        terms: Terms,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Option<Captured>> {
        let Some(outside) = Outside::leave(self, terms) else { return Ok(None) };
        let result = self.nested(body);
        let outcome = match result {
            _ if self.is_trial_given_up() => Ok(None),
            Err(unwind) if unwind.reach() == Some(Reach::Budget) => Err(unwind),
            // Showing an error reaches for the host too.
            result => Ok(Some(self.settle(result) & 0xff).filter(|_| !self.is_trial_given_up())),
        };
        let stdout = outside.restore(self);
        if !self.is_cut_off() && self.signal_pending.load(Ordering::Relaxed) {
            self.defer_signals();
        }
        Ok(outcome?.map(|status| Captured { stdout, stderr: Vec::new(), status }))
    }

    #[inline(always)]
    pub(in crate::eval) fn is_on_trial(&self) -> bool {
        self.process.trial.is_some()
    }

    /// Whether a trial is running without the host.
    #[inline]
    pub(in crate::eval) fn is_cut_off(&self) -> bool {
        self.process.trial.is_some_and(|trial| !trial.terms.keeps_host)
    }

    fn is_trial_given_up(&self) -> bool {
        self.process.trial.is_some_and(|trial| trial.is_given_up)
            || self.is_cut_off() && self.host.was_used()
    }

    /// Called in place of traps, at each step of a trial that is cut off.
    pub(super) fn step_trial(&mut self) -> Result<()> {
        let goes_on = !self.is_trial_given_up();
        match &mut self.process.trial {
            Some(trial) if goes_on && trial.steps_left > 0 => {
                trial.steps_left -= 1;
                Ok(())
            }
            _ => self.refuse_on_trial(),
        }
    }

    /// Gives up the running trial, if there is one, before a change that it could not take back.
    #[inline]
    pub(crate) fn refuse_on_trial(&mut self) -> Result<()> {
        let Some(trial) = &mut self.process.trial else { return Ok(()) };
        trial.is_given_up = true;
        // Nothing catches this.
        Err(Unwind::new(Reach::Budget, 1, ""))
    }

    /// The same, before something that may assign to a variable.
    #[inline]
    pub(in crate::eval) fn refuse_unsaved_assignment(&mut self) -> Result<()> {
        match self.process.trial {
            Some(trial) if !trial.terms.may_assign => self.refuse_on_trial(),
            _ => Ok(()),
        }
    }

    /// Gives up a trial that is cut off, and says whether there is one. It is for answers that would
    /// be wrong there, or be remembered.
    #[inline]
    pub(crate) fn gives_up_trial(&mut self) -> bool {
        self.is_cut_off() && self.refuse_on_trial().is_err()
    }
}
