//! Places: `&x`, a variable that a callee can set.

use ysh_value::{Gc, OpaqueType, Trace, Tracer, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::variables::VarRef;
use crate::state::frame::Frame;

/// A `Place` value.
pub(crate) struct Place {
    frame: Gc<Frame>,
    var: VarRef,
}

impl Place {
    pub(crate) fn new(interp: &Interp, var: VarRef) -> Self {
        Self { frame: interp.frame.clone(), var }
    }

    pub(crate) fn expect(value: &Value) -> Result<&Self> {
        value.downcast_ref().ok_or_else(|| {
            Unwind::type_error(format!("expected a Place such as &x, got {}", value.type_name()))
        })
    }
}

impl Interp {
    /// Does what `setvar` would have done where the place was made, but a const is only a failure,
    /// as a readonly variable is for `read`.
    pub(crate) fn set_place(&mut self, place: &Place, value: Value) -> Result<()> {
        let running = std::mem::replace(&mut self.frame, place.frame.clone());
        let result = self.assign(place.var, value);
        self.frame = running;
        result.map_err(Unwind::into_failure)
    }
}

impl Trace for Place {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.gc(&self.frame);
    }

    fn clear(&self) {}
}

impl OpaqueType for Place {
    fn type_name(&self) -> &'static str {
        "Place"
    }
}
