//! Funcs, procs and bound methods.

use std::rc::Rc;

use ysh_value::{Gc, OpaqueType, Trace, Tracer, Value};

use crate::base::error::{Result, Unwind};
use crate::code::Reg;
use crate::code::definition::Definition;
use crate::eval::Interp;
use crate::lower;
use crate::state::frame::{Frame, Scope};

/// A `Func` or `Proc` value.
pub(crate) struct Closure {
    pub(crate) definition: Rc<Definition>,
    pub(crate) parent: Option<Gc<Frame>>,
    pub(super) defaults: Box<[Value]>,
}

impl Closure {
    pub(crate) fn value(
        definition: &Rc<Definition>,
        parent: Option<Gc<Frame>>,
        defaults: Box<[Value]>,
    ) -> Result<Value> {
        if !defaults.is_empty() {
            definition.signature.check_defaults(&defaults)?;
        }
        Ok(Value::opaque(Self { definition: definition.clone(), parent, defaults }))
    }

    #[inline]
    pub(crate) fn is_func(&self) -> bool {
        self.definition.signature.is_func
    }

    /// Gives the last `count` parameters, from `first` on, their defaults.
    pub(crate) fn pass_defaults(&self, frame: &Frame, first: Reg, count: Reg) {
        let defaults = &self.defaults[self.defaults.len() - usize::from(count)..];
        defaults.iter().zip(first..Reg::MAX).for_each(|(value, reg)| frame.set(reg, value.clone()));
    }

    /// The proc in a value, if it holds one.
    #[inline]
    pub(crate) fn proc(value: &Value) -> Option<&Self> {
        value.downcast_ref::<Self>().filter(|closure| !closure.is_func())
    }
}

impl Interp {
    /// A new frame for a call, with no parameter set yet.
    #[inline]
    pub(in crate::eval) fn frame_for(&mut self, closure: &Closure) -> Result<Gc<Frame>> {
        if self.is_on_trial() {
            self.admit_callable(&closure.definition)?;
        }
        let code = lower::callable(self, &closure.definition);
        if closure.definition.signature.ids.len() > code.register_count.into() {
            return Err(Unwind::limit("there are too many parameters"));
        }
        Ok(self.machine.spare.take(code, closure.parent.clone(), Scope::Callable))
    }
}

// Values that never change cannot close a cycle, so they have nothing to clear.
impl Trace for Closure {
    fn trace(&self, tracer: &mut Tracer) {
        self.parent.iter().for_each(|parent| tracer.gc(parent));
        tracer.values(&self.defaults);
    }

    fn clear(&self) {}
}

impl OpaqueType for Closure {
    fn type_name(&self) -> &'static str {
        if self.is_func() { "Func" } else { "Proc" }
    }
}

/// A `BoundFunc` value.
pub(crate) struct Bound {
    pub(crate) receiver: Value,
    pub(crate) method: Value,
}

impl Trace for Bound {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(&self.receiver);
        tracer.value(&self.method);
    }

    fn clear(&self) {}
}

impl OpaqueType for Bound {
    fn type_name(&self) -> &'static str {
        "BoundFunc"
    }
}
