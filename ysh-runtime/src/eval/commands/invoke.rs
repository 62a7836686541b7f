//! Calls of builtins, procs, shell functions and programs.

use ysh_value::{Gc, Str, Value};

use super::Target;
use crate::base::error::{Cause, InBash, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::code::Chunk;
use crate::eval::Interp;
use crate::eval::callable::{Closure, ShellFunction};
use crate::eval::native::{Builtin, Invocation};
use crate::eval::vm::CallKind;
use crate::lower;
use crate::state::frame::{Frame, Scope};
use crate::state::store::Attrs;
use crate::state::traps::Event;

impl Interp {
    /// Runs a command whose words are already expanded, and gives its status.
    pub(crate) fn run_invocation(&mut self, call: &Invocation<'_>) -> Result<i32> {
        let Some(name) = call.argv.first() else { return Ok(0) };
        let target = self.resolve_command(name, true);
        self.nested(|interp| interp.invoke(&target, call, false))
    }

    /// With `is_last`, this process has nothing left to do afterwards.
    #[inline]
    pub(crate) fn invoke(
        &mut self,
        target: &Target,
        call: &Invocation<'_>,
        is_last: bool,
    ) -> Result<i32> {
        match target {
            Target::Builtin(builtin) if !self.hay.is_evaluating() => {
                self.run_builtin(builtin, call)
            }
            Target::Function(function) => self.run_function(function, call, is_last),
            Target::Proc(proc) => self.run_proc(proc, call, None),
            _ => self.invoke_other(target, call, is_last),
        }
    }

    #[inline(never)]
    fn invoke_other(
        &mut self,
        target: &Target,
        call: &Invocation<'_>,
        is_last: bool,
    ) -> Result<i32> {
        self.refuse_on_trial()?;
        let name = &call.argv[0];
        if let Target::Invokable(object) = target {
            let method = object.as_obj().and_then(|obj| obj.inherited(&"__invoke__".into()));
            return match method.filter(|method| Closure::proc(method).is_some()) {
                Some(proc) => self.run_proc(&proc, call, Some(object)),
                None => self.invoke_module(object, call),
            };
        }
        if let Some(node) =
            self.hay.is_node(name).then(|| self.library.builtin(b"haynode")).flatten()
        {
            return self.run_builtin(node, call);
        }
        match target {
            Target::Builtin(builtin) if is_allowed_in_hay(builtin) => {
                self.run_builtin(builtin, call)
            }
            _ if self.hay.is_evaluating() => {
                let message = format!("'{name}' is not a command while Hay is evaluated");
                Err(Unwind::new(Reach::Script, 127, message))
            }
            _ if let Some(typed) = call.typed => {
                let message =
                    format!("'{name}' is no proc or builtin, so it takes no typed arguments");
                let procs = self.invokables().into_iter().map(|(name, _)| name);
                let error = Unwind::fatal(message).with_near_miss(name, procs).at(typed.span);
                Err(match self.hint_for_command(name) {
                    Some(hint) => error.with_hint(hint),
                    None => error,
                })
            }
            _ => self.run_external(call.argv, is_last),
        }
    }

    #[inline]
    pub(in crate::eval) fn run_builtin(
        &mut self,
        builtin: &'static Builtin,
        call: &Invocation<'_>,
    ) -> Result<i32> {
        if self.is_on_trial() {
            self.admit_builtin(builtin)?;
        }
        if self.options.has(Opt::XTrace) {
            self.trace_builtin(call.argv);
        }
        let result = match call.typed {
            Some(typed) if !builtin.takes_typed_args => {
                Err(Unwind::usage("expected no typed arguments").at(typed.span))
            }
            None if call.argv.get(1).is_some_and(|it| it == "--help")
                && builtin.has_help_flag() =>
            {
                // bash takes the flag for a mistake, which would end a YSH script.
                let status = if self.language().is_ysh() { 0 } else { 2 };
                (self.library.print_help)(self, builtin).map(|()| status)
            }
            _ => (builtin.run)(self, call),
        };
        result.map_err(|unwind| self.explain(builtin, unwind))
    }

    /// Puts the builtin's name before a message of its own, and shows it under the command's redirects.
    #[inline(never)]
    fn explain(&mut self, builtin: &Builtin, unwind: Unwind) -> Unwind {
        let is_bash = self.language().is_bash();
        if unwind.reach() != Some(Reach::Command) {
            let assigns = matches!(builtin.name, "read" | "mapfile" | "readarray" | "printf");
            return match is_bash && assigns {
                true => self.name_arith_command(unwind, builtin.name),
                false => unwind,
            };
        }
        let status = self.report(unwind.edit(|error| {
            let is_bare =
                is_bash && matches!(builtin.name, "command" | "." | "source") && error.status != 2;
            if error.location.is_none() && !error.message.is_empty() && !is_bare {
                error.name_builtin(builtin.name);
            }
        }));
        let is_grave =
            status == 2 || self.language().is_bash() && matches!(builtin.name, "." | "source");
        if builtin.is_special && is_grave && self.language().is_posix() {
            return Unwind::new(Reach::Script, status, "").in_bash(InBash::SpecialBuiltin);
        }
        Unwind::new(Reach::Command, status, "")
    }

    /// `receiver` is the object whose `__invoke__` this is.
    fn run_proc(
        &mut self,
        proc: &Value,
        call: &Invocation<'_>,
        receiver: Option<&Value>,
    ) -> Result<i32> {
        self.run_proc_traced_as("proc", call.argv, proc, call, receiver)
    }

    /// The same, with `label` and `words` as its line in the trace.
    #[inline(always)]
    pub(super) fn run_proc_traced_as(
        &mut self,
        label: &str,
        words: &[Str],
        proc: &Value,
        call: &Invocation<'_>,
        receiver: Option<&Value>,
    ) -> Result<i32> {
        let Some(closure) = Closure::proc(proc) else { return Ok(0) };
        self.refuse_without_errexit("a proc")?;
        let frame = self.frame_for(closure)?;
        closure.bind_proc_arguments(&frame, call, receiver)?;
        self.trace_nested(label, words, |it| it.enter_proc(&closure.definition.name, frame))
    }

    #[inline(always)]
    fn enter_proc(&mut self, name: &Str, frame: Gc<Frame>) -> Result<i32> {
        let code = frame.code().clone();
        self.in_call(CallKind::Proc, name, |interp| {
            interp.in_frame(frame, |interp| interp.run_callee(&code.main, Event::HIDDEN_IN_CALLS))
        })
    }

    fn run_function(
        &mut self,
        function: &ShellFunction,
        call: &Invocation<'_>,
        is_last: bool,
    ) -> Result<i32> {
        self.refuse_without_errexit("a function")?;
        self.refuse_unsaved_assignment()?;
        if self.frame.sees_locals() && !self.frame.is_lexical() {
            // The variables of a top-level loop are within a function's dynamic scope.
            let locals = self.visible_locals().into_iter().rev();
            let seen: Vec<_> =
                locals.map(|(id, it)| (self.store.name(id).clone(), it.get())).collect();
            return self
                .with_variables(&seen, |interp| interp.call_function(function, call, is_last));
        }
        self.call_function(function, call, is_last)
    }

    #[inline]
    fn call_function(
        &mut self,
        function: &ShellFunction,
        call: &Invocation<'_>,
        is_last: bool,
    ) -> Result<i32> {
        let code = lower::function(self, &function.definition);
        let frame = self.machine.spare.take(code, None, Scope::Transparent);
        let site = self.exec.command;
        let is_traced = function.attrs.get().contains(Attrs::TRACED);
        let debugged = self.call_to_debug(is_traced);
        self.exec.function_depth += 1;
        let result = self.trace_nested("proc", call.argv, |interp| {
            interp.in_call(CallKind::ShellFunction, &function.definition.name, |interp| {
                if is_last {
                    interp.note_last(&code.main);
                }
                interp.in_function_scope(call.words(), |interp| {
                    interp.in_frame(frame, |interp| {
                        if let Some(text) = debugged {
                            interp.debug_function_entry(text, function.definition.location.span)?;
                        }
                        let hidden = if is_traced { &[Event::Err] } else { Event::HIDDEN_IN_CALLS };
                        interp.run_callee(&code.main, hidden)
                    })
                })
            })
        });
        self.exec.function_depth -= 1;
        self.exec.command = site;
        result
    }

    /// Runs the body of a proc or shell function, whose frame is the running one.
    #[inline(always)]
    pub(in crate::eval) fn run_callee(
        &mut self,
        body: &Chunk,
        hidden_traps: &[Event],
    ) -> Result<i32> {
        let loops = std::mem::take(&mut self.exec.loop_depth);
        let result = self
            .until_return(false, hidden_traps, |interp| interp.run_chunk(body).map(Value::discard));
        self.exec.loop_depth = loops;
        result
    }

    /// Runs code that `return` can leave, with the traps that belong to it.
    #[inline(always)]
    pub(super) fn until_return(
        &mut self,
        is_source: bool,
        hidden_traps: &[Event],
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<i32> {
        let traps = self.traps.enter_call(&self.options, hidden_traps);
        let result = match body(self) {
            Ok(()) => Ok(self.status),
            Err(unwind) => match *unwind.0 {
                Cause::Return(status) => Ok(status),
                Cause::Break(_) | Cause::Continue(_) if !is_source => Err(Unwind::stray_jump()),
                Cause::Error(_) => Err(self.leave_call_with_error(unwind)),
                _ => Err(unwind),
            },
        };
        if self.traps.is_idle(&traps) { result } else { self.leave_trap_scope(traps, result) }
    }
}

fn is_allowed_in_hay(builtin: &Builtin) -> bool {
    builtin.is_special
        || matches!(builtin.name, "echo" | "write" | "haynode" | "use")
        || matches!(builtin.name, "assert" | "error" | "try" | "failed" | "true" | "false")
}
