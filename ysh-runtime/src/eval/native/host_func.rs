//! Funcs that an embedder has added.

use std::rc::Rc;

use ysh_value::{OpaqueType, Str, Trace, Tracer, Value};

use crate::base::error::Result;
use crate::eval::Interp;

type Body = dyn Fn(&mut Interp, &[Value], &[(Str, Value)]) -> Result<Value>;

/// A `BuiltinFunc` value that takes positional and named arguments.
pub(crate) struct HostFunc(pub(crate) Rc<Body>);

// What the closure holds counts as a reference from outside, so it is never collected.
impl Trace for HostFunc {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for HostFunc {
    fn type_name(&self) -> &'static str {
        "BuiltinFunc"
    }
}
