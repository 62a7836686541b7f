//! Calls of procs that were lowered to instructions.

#![allow(unsafe_code)]

use std::hint::cold_path;

use ysh_value::{List, Value};

use super::Machine;
use super::enter::CallSite;
use super::registers::{Cursor, Registers};
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::signature::ProcShape;
use crate::code::{Command, CommandKind, Op};
use crate::eval::Interp;
use crate::eval::callable::Closure;
use crate::state::traps::Event;

impl Interp {
    /// The proc that a command calls, if it has run before, needs no binding and is not watched.
    #[inline(always)]
    pub(super) fn find_proc(&self, command: &Command, shape: ProcShape) -> Option<&Value> {
        let CommandKind::Simple(simple) = &command.kind else { return None };
        let name = simple.name?;
        let value = self.store.value(name.var.id);
        let definition = &value.downcast_ref::<Closure>()?.definition;
        let is_usual = self.store.attrs(name.var.id).is_empty()
            && definition.takes_directly(shape)
            && definition.code().is_some()
            && self.exec.condition_depth == 0
            && !self.is_on_trial()
            && self.options.has(Opt::SimpleWordEval)
            && !self.options.has(Opt::XTrace)
            && !self.has_debug_trap()
            && !self.commands.is_reserved(name.id)
            && !self.machine.calls.is_at_limit();
        is_usual.then_some(value)
    }

    /// Runs the `CallProc` at `at`.
    #[inline(never)]
    pub(super) fn call_proc(&mut self, at: Cursor, regs: Registers) -> Result<()> {
        let Op::CallProc { first, words, count, index } = *at.op() else {
            unreachable!("this instruction calls no proc");
        };
        let Some((closure, code)) = regs
            .get(first)
            .downcast_ref::<Closure>()
            .and_then(|it| Some((it, it.definition.code()?)))
        else {
            unreachable!("the proc was found, and nothing else can set its register");
        };
        let command = &at.chunk().commands[index as usize];
        let last_word = regs.get(first + words).as_str().unwrap_or(&code.name).clone();
        (self.span, self.exec.command) = (command.span, command.whole);
        self.borrow_step()?;
        let result = self.nested(
            #[inline(always)]
            move |interp| {
                let machine = &mut interp.machine;
                if !machine.calls.may_enter_quickly() {
                    cold_path();
                    machine.make_room();
                }
                let call = CallSite {
                    at,
                    regs,
                    dst: first,
                    first: first + 1,
                    count,
                    site: command.span.start,
                };
                // SAFETY: the level has just been made. `find_proc` saw that the arguments fit the
                // parameters, which `ARGV` follows.
                let (_, parameters) =
                    unsafe { machine.enter(&mut interp.frame, code, closure, call) };
                parameters.initialise(count, machine.empty_argv().into());
                let result = interp.run_callee(&code.main, Event::HIDDEN_IN_CALLS);
                let result = result.map_err(|unwind| interp.blame_call(unwind));
                // SAFETY: every call that the proc made has ended.
                unsafe { interp.machine.calls.leave(&mut interp.frame, |_, _, _| ()) };
                result
            },
        );
        self.return_step(&result);
        self.span = command.span;
        self.set_last_argument(&last_word);
        self.finish_simple(command, result)
    }
}

impl Machine {
    #[inline(always)]
    fn empty_argv(&mut self) -> List {
        match &self.spare_argv {
            Some(list) if list.is_unique() && list.is_empty() => list.clone(),
            _ if self.spare.keeps_none() => List::new(),
            _ => self.spare_argv.insert(List::new()).clone(),
        }
    }
}
