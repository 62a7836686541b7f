//! Calls of any value with any arguments, from instructions and from builtins.

use ysh_value::{Str, Value};

use super::CallKind;
use crate::base::error::{Cause, Result, Unwind};
use crate::code::{ArgShape, Reg};
use crate::eval::Interp;
use crate::eval::callable::{Bound, Closure};
use crate::eval::native::{Func, TypedArgs};
use crate::state::frame::Frame;

impl Interp {
    /// What an unwinding that reaches the edge of a func means.
    pub(super) fn func_result(&mut self, unwind: Unwind) -> Result<Value> {
        match *unwind.0 {
            Cause::ReturnValue(value) => Ok(value),
            Cause::Break(_) | Cause::Continue(_) => Err(Unwind::stray_jump()),
            Cause::Return(_) => Err(Unwind::fatal("a func returns a value")
                .with_hint("put it in parentheses: return (x)")),
            _ => Err(unwind),
        }
    }

    /// Calls a func, a builtin func, a bound method or a callable object.
    pub(crate) fn call(&mut self, callee: &Value, positional: &[Value]) -> Result<Value> {
        self.call_with(callee, positional, &[])
    }

    /// Like [`call`](Self::call), with named arguments too.
    #[inline(never)]
    pub(crate) fn call_with(
        &mut self,
        callee: &Value,
        positional: &[Value],
        named: &[(Str, Value)],
    ) -> Result<Value> {
        let mut with_receiver = |method: &Value, receiver: &Value| {
            let all = [std::slice::from_ref(receiver), positional].concat();
            self.nested(|interp| interp.call_with(method, &all, named))
        };
        if let Some(bound) = callee.downcast_ref::<Bound>() {
            return with_receiver(&bound.method, &bound.receiver);
        }
        if let Some(method) = callee.as_obj().and_then(|obj| obj.inherited(&"__call__".into())) {
            // An object here could lead back to this one, with one more argument each time.
            if !matches!(method.type_name(), "Func" | "BuiltinFunc") {
                let kind = method.type_name();
                return Err(Unwind::type_error(format!("__call__ should be a func, got {kind}")));
            }
            return with_receiver(&method, callee);
        }
        if let Value::Native(native) = callee {
            return Func::of(native).call(self, positional, named);
        }
        if let Some(closure) = callee.downcast_ref::<Closure>().filter(|it| it.is_func()) {
            return self.call_closure(closure, positional, named);
        }
        if let Some(host_func) = callee.downcast_ref::<crate::eval::native::HostFunc>() {
            self.refuse_on_trial()?;
            return host_func.0.clone()(self, positional, named);
        }
        if let Some(constructor) =
            callee.as_obj().and_then(|obj| (self.library.constructor)(self, obj))
        {
            return constructor.call(self, positional, named);
        }
        let error =
            Unwind::type_error(format!("cannot call a value of type {}", callee.type_name()));
        Err(match callee.downcast_ref::<Closure>() {
            Some(proc) => error.with_hint(format!("run it as a command: {}", proc.definition.name)),
            None => error,
        })
    }

    fn call_closure(
        &mut self,
        closure: &Closure,
        positional: &[Value],
        named: &[(Str, Value)],
    ) -> Result<Value> {
        self.step()?;
        let frame = self.frame_for(closure)?;
        closure.bind_func_arguments(&frame, positional, named)?;
        self.in_call(CallKind::Func, &closure.definition.name, |interp| {
            interp.in_frame(frame, |interp| {
                interp.run_main_chunk().or_else(|unwind| interp.func_result(unwind))
            })
        })
    }

    /// Runs the code of the running frame from its start.
    #[inline]
    pub(in crate::eval) fn run_main_chunk(&mut self) -> Result<Value> {
        let code = self.frame.code().clone();
        self.run_chunk(&code.main)
    }
}

/// Moves the arguments in the registers from `first` on to `out`.
pub(crate) fn gather_arguments(
    frame: &Frame,
    first: Reg,
    shape: &[ArgShape],
    out: &mut TypedArgs,
) -> Result<()> {
    let refuse = |expected: &str, value: &Value| {
        let actual = value.type_name();
        Err(Unwind::type_error(format!("only a {expected} can be spread here, got {actual}")))
    };
    for (reg, shape) in (first..).zip(shape) {
        match (shape, frame.take(reg)) {
            (ArgShape::Positional, value) => out.positional.push(value),
            (ArgShape::Named(name), value) => out.named.push((name.clone(), value)),
            (ArgShape::Block, Value::Null) => {}
            (ArgShape::Block, _) if out.block.is_some() => {
                return Err(Unwind::type_error("a command takes one block, not two"));
            }
            (ArgShape::Block, value) => out.block = Some(value),
            (ArgShape::Spread, Value::List(list)) => {
                out.positional.extend_from_slice(&list.borrow())
            }
            (ArgShape::NamedSpread, Value::Dict(dict)) => {
                out.named.extend(dict.borrow().iter().map(|(key, it)| (key.clone(), it.clone())));
            }
            (ArgShape::Spread, value) => return refuse("List", &value),
            (ArgShape::NamedSpread, value) => return refuse("Dict", &value),
        }
    }
    Ok(())
}
