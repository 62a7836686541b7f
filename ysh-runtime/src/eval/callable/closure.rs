//! Funcs, procs and bound methods.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use ysh_syntax::ast;
use ysh_value::{Gc, OpaqueType, Str, Trace, Tracer, Value};

use super::{ProcShape, Signature};
use crate::base::error::{Result, Unwind};
use crate::code::{Code, Reg};
use crate::eval::Interp;
use crate::lower::{Lower, Surroundings};
use crate::state::frame::{Frame, Scope};

/// A proc or func as it was written.
pub(crate) struct Definition {
    pub(crate) name: Str,
    pub(crate) doc_comment: Option<Str>,
    pub(super) signature: Signature,
    /// How many arguments a func takes straight into its first registers, and how many parameters
    /// it has. The range is empty if they always need binding.
    direct_counts: Range<Reg>,
    parameter_count: Reg,
    /// What a proc takes in the same way.
    direct_shape: Option<ProcShape>,
    body: Option<ast::CommandList>,
    surroundings: Surroundings,
    code: OnceCell<Rc<Code>>,
}

impl Definition {
    pub(crate) fn new(
        name: Str,
        signature: Signature,
        doc_comment: Option<Str>,
        body: Option<ast::CommandList>,
        surroundings: Surroundings,
    ) -> Rc<Self> {
        Rc::new(Self {
            direct_counts: signature.direct_counts().unwrap_or_default(),
            parameter_count: signature.ids.len() as Reg,
            direct_shape: signature.direct_shape(),
            code: OnceCell::new(),
            name,
            doc_comment,
            signature,
            body,
            surroundings,
        })
    }

    /// The code of a func that has run before, if `count` arguments need no binding, and the number
    /// of parameters after them, all of which have defaults.
    #[inline(always)]
    pub(crate) fn direct_code(&self, count: Reg) -> Option<(&Rc<Code>, Reg)> {
        let code = self.code.get().filter(|_| self.direct_counts.contains(&count))?;
        Some((code, self.parameter_count - count))
    }

    /// Whether it is a proc to which these arguments need no binding.
    #[inline(always)]
    pub(crate) fn takes_directly(&self, shape: ProcShape) -> bool {
        self.direct_shape == Some(shape)
    }

    /// The code, once it has run.
    #[inline(always)]
    pub(crate) fn code(&self) -> Option<&Rc<Code>> {
        self.code.get()
    }

    pub(crate) fn default_count(&self) -> usize {
        self.signature.defaults().count()
    }
}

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
        definition.signature.check_defaults(&defaults)?;
        Ok(Value::opaque(Self { definition: definition.clone(), parent, defaults }))
    }

    #[inline]
    pub(crate) fn is_func(&self) -> bool {
        self.definition.signature.is_func
    }

    /// Gives the last `count` parameters, from `first` on, their defaults.
    #[inline(never)]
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
    pub(crate) fn frame_for(&mut self, closure: &Closure) -> Result<Gc<Frame>> {
        let Definition { signature, body, surroundings, code, .. } = &*closure.definition;
        let code = code.get_or_init(|| {
            Lower::code(self, surroundings, |lower| lower.callable_body(signature, body.clone()))
        });
        if signature.ids.len() > code.register_count.into() {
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
