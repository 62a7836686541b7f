//! Calls of procs that were lowered to instructions.

#![allow(unsafe_code)]

use ysh_value::{List, Value};

use super::registers::Registers;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::signature::ProcShape;
use crate::code::{Command, CommandKind, Reg};
use crate::eval::Interp;
use crate::eval::callable::Closure;
use crate::state::frame::Scope;

impl Interp {
    /// Puts the proc that a command calls in `dst`, or else runs the command and gives `false`.
    #[inline(never)]
    pub(super) fn find_proc_or_run(
        &mut self,
        command: &Command,
        regs: Registers,
        dst: Reg,
    ) -> Result<bool> {
        let Some(proc) = self.find_proc(command) else {
            return self.run_command(command).map(|()| false);
        };
        regs.set(dst, proc.clone());
        Ok(true)
    }

    /// The proc that a command calls, if it has run before, needs no binding and is not watched.
    #[inline(always)]
    fn find_proc(&self, command: &Command) -> Option<&Value> {
        let CommandKind::Simple(simple) = &command.kind else { return None };
        let name = simple.name?;
        let typed = simple.typed.as_ref().and_then(|it| it.plain_shape).unwrap_or_default();
        let shape = ProcShape { words: simple.words.0.len() - 1, ..typed };
        let value = self.store.value(name.var.id);
        let definition = &value.downcast_ref::<Closure>()?.definition;
        let is_usual = self.store.attrs(name.var.id).is_empty()
            && self.shortcuts.has(Shortcut::DirectProcCall)
            && definition.takes_directly(shape)
            && definition.code().is_some()
            && self.exec.condition_depth == 0
            && !self.is_on_trial()
            && self.options.has(Opt::SimpleWordEval)
            && !self.options.has(Opt::XTrace)
            && !self.has_debug_trap()
            && !self.commands.is_reserved(name.id);
        is_usual.then_some(value)
    }

    #[inline(never)]
    pub(super) fn call_proc(
        &mut self,
        command: &Command,
        regs: Registers,
        first: Reg,
        words: Reg,
        count: Reg,
    ) -> Result<()> {
        let Some((closure, code)) = regs
            .get(first)
            .downcast_ref::<Closure>()
            .and_then(|it| Some((it, it.definition.code()?)))
        else {
            unreachable!("the proc was found, and nothing else can set its register");
        };
        let name = &closure.definition.name;
        let last_word = regs.get(first + words).as_str().unwrap_or(name).clone();
        let frame = self.machine.spare.take(code, closure.parent.clone(), Scope::Callable);
        // SAFETY: `find_proc` saw that the arguments fit the parameters.
        regs.move_to(unsafe { Registers::of(&frame) }, first + 1, count);
        let argv = match &self.machine.spare_argv {
            Some(list) if list.is_unique() && list.is_empty() => list,
            _ => self.machine.spare_argv.insert(List::new()),
        };
        frame.set(count, argv.clone().into());
        (self.span, self.exec.command) = (command.span, command.whole);
        let result = self.enter_proc(name, frame);
        self.set_last_argument(&last_word);
        self.finish_simple(command, result)
    }
}
