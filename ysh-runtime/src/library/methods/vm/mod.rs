//! Stack frames as values.

pub(crate) mod debug_stack;
use ysh_value::{Dict, Gc, OpaqueType, Trace, Tracer, Value};

use super::io::evaluate::block_at;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::eval::vm::CallKind;
use crate::state::frame::Frame;
use crate::state::frame::{declaring_frame, locals_of};
use crate::state::store::ModuleId;

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "vm.getFrame(index: Int) -> Frame
A frame of the call stack: 0 is the globals and 1 the outermost call, or from the other end -1 is
the running code and -2 its caller. dict() gives a frame's variables.

    proc peek { echo $[dict(vm.getFrame(-2)).secret] }
    proc main { var secret = 42; peek }
    main  # => 42",
        get_frame,
    ),
    Func::new(
        "vm.id(value: List|Dict|Obj) -> Int
A number that no other live value has, so two names with one id share their value.

    var xs = [1]
    var same = xs
    echo $[vm.id(same) === vm.id(xs)] $[vm.id([1]) === vm.id(xs)]  # => true false",
        |_, args| match args.get::<&Value>(1)? {
            value @ (Value::List(_) | Value::Dict(_) | Value::Obj(_)) => Ok(value.id().into()),
            _ => Err(args.wrong_type(1, "a List, Dict or Obj")),
        },
    ),
    Func::new(
        "bindFrame(block: Command, frame: Frame) -> Command
A copy of the block that sees the variables of the frame, not those of the place where it was
written.

    proc show { call io->eval(bindFrame(^(echo $size), vm.getFrame(-2))) }
    proc main { var size = 3; show }
    main  # => 3",
        |_, args| bind_frame(args, 0),
    ),
];

/// A `Frame` value.
#[derive(Clone)]
pub(crate) struct FrameHandle {
    module: ModuleId,
    holder: Holder,
}

#[derive(Clone)]
enum Holder {
    Globals,
    /// A proc, a func or an evaluated block.
    Locals(Gc<Frame>),
    /// The locals of a shell function do not outlive it, so these are as they were at the time.
    Function(Dict),
}

impl FrameHandle {
    fn of(frame: Option<&Gc<Frame>>, module: ModuleId) -> Self {
        Self { module, holder: frame.cloned().map_or(Holder::Globals, Holder::Locals) }
    }

    /// The variables, after `__E__`, which is the frame that encloses this one.
    pub(crate) fn variables(&self, interp: &mut Interp) -> Dict {
        let enclosing = |frame| Value::opaque(Self::of(frame, self.module));
        let dict = Dict::new();
        match &self.holder {
            Holder::Globals => return interp.store.global_variables(self.module),
            Holder::Locals(frame) => {
                dict.insert("__E__", enclosing(frame.parent().and_then(declaring_frame)));
                // `ARGV` has the last slot among the parameters, but it is set first.
                let mut locals = locals_of(frame);
                locals.sort_by_key(|(id, _)| interp.store.name(*id) != "ARGV");
                let named = locals.iter().map(|(id, it)| (interp.store.name(*id), it.get()));
                dict.borrow_mut().extend(named.filter(|(_, value)| !value.is_unset()));
            }
            Holder::Function(locals) => return locals.copy(),
        }
        dict
    }
}

/// The frame of the running code.
pub(crate) fn current_frame(interp: &mut Interp) -> FrameHandle {
    frames(interp).pop().unwrap_or(FrameHandle::of(None, ModuleId::MAIN))
}

/// The globals, then each scope that a call has opened.
fn frames(interp: &mut Interp) -> Vec<FrameHandle> {
    let calls: Vec<_> = interp.calls().collect();
    let running = calls.iter().map(|call| call.caller.clone()).chain([interp.frame.clone()]);
    let kinds = [None].into_iter().chain(calls.iter().map(|call| Some(call.kind)));
    let mut frames = vec![FrameHandle::of(None, ModuleId::MAIN)];
    let mut functions = 0;
    for (kind, frame) in kinds.zip(running.collect::<Vec<_>>()) {
        let module = frame.code().module;
        if kind == Some(CallKind::ShellFunction) {
            frames.push(FrameHandle {
                module,
                holder: Holder::Function(interp.store.function_variables(functions)),
            });
            functions += 1;
        } else if kind == Some(CallKind::Use) {
            frames.push(FrameHandle::of(None, module));
        }
        // Sourced and evaluated text shares the scope of its caller.
        if let Some(own) = declaring_frame(&frame)
            && !frames.last().is_some_and(|last| last.holds(own))
        {
            frames.push(FrameHandle::of(Some(own), module));
        }
    }
    frames
}

impl FrameHandle {
    fn holds(&self, frame: &Gc<Frame>) -> bool {
        matches!(&self.holder, Holder::Locals(own) if own.ptr_eq(frame))
    }
}

fn get_frame(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (index, mut frames) = (args.get::<i64>(1)?, frames(interp));
    let count = frames.len();
    match usize::try_from(if index < 0 { index + count as i64 } else { index }) {
        Ok(at) if at < count => Ok(Value::opaque(frames.swap_remove(at))),
        _ => Err(Unwind::type_error(format!("there is no frame {index} in a stack of {count}"))),
    }
}

/// The block at `index`, bound to the frame that follows it.
pub(crate) fn bind_frame(args: &Args<'_>, index: usize) -> Result<Value> {
    let block = block_at(args, index)?;
    let Some(FrameHandle { module, holder }) = args.get::<&Value>(index + 1)?.downcast_ref() else {
        return Err(args.wrong_type(index + 1, "a Frame"));
    };
    let frame = match holder {
        Holder::Locals(frame) => Some(frame.clone()),
        Holder::Globals | Holder::Function(_) => None,
    };
    Ok(block.rebound(*module, frame))
}

impl Trace for FrameHandle {
    fn trace(&self, tracer: &mut Tracer) {
        match &self.holder {
            Holder::Globals => {}
            Holder::Locals(frame) => tracer.gc(frame),
            Holder::Function(locals) => tracer.dict(locals),
        }
    }

    fn clear(&self) {}
}

impl OpaqueType for FrameHandle {
    fn type_name(&self) -> &'static str {
        "Frame"
    }
}
