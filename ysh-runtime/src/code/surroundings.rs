//! What code that is lowered later remembers of the place where it was written.

use std::rc::Rc;

use super::{ModuleId, Reg, VarId};
use crate::base::source::Source;

/// What some code needs from the place where it was written, as it may be lowered much later.
#[derive(Clone)]
pub(crate) struct Surroundings {
    pub(crate) source: Rc<Source>,
    pub(crate) module: ModuleId,
    pub(crate) outer: Outer,
    /// `for_loop_frames`: each turn of a `for` loop has variables of its own.
    pub(crate) scopes_loops: bool,
    /// The code was parsed as exactly bash.
    pub(crate) is_bash: bool,
    pub(crate) is_posix: bool,
    /// `$'\u00e9'` gives UTF-8.
    pub(crate) encodes_escapes: bool,
}

/// What lies outside a frame.
#[derive(Clone)]
pub(crate) enum Outer {
    Globals,
    /// Frames that lowering cannot see, as for `eval` in a proc.
    Unknown,
    Frame(Rc<Enclosing>),
}

pub(crate) struct Enclosing {
    pub(crate) names: Box<[Name]>,
    pub(crate) outer: Outer,
}

/// A variable in a slot, as far as it is known at some point of the code.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub(crate) id: VarId,
    pub(crate) reg: Reg,
    /// Whether the slot is certainly set here, so that instructions can use it directly.
    pub(crate) is_sure: bool,
    pub(crate) is_const: bool,
    /// The position of the outer variable of the same name.
    pub(crate) hides: Option<usize>,
}
