//! Builtins, funcs and methods, and the scripts that are built into the binary.

pub(crate) mod builtins;
pub(crate) mod bundled;
pub(crate) mod funcs;
pub(crate) mod globals;
pub(crate) mod keywords;
pub(crate) mod manual;
pub(crate) mod methods;
