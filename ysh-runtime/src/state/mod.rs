//! The shell's state: small owners that know nothing of the interpreter.

pub(crate) mod attrs;
pub(crate) mod frame;
pub(crate) mod hay;
pub(crate) mod store;
