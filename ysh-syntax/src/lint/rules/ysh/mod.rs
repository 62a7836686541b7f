//! Rules for what only YSH has.

pub mod arity;
pub mod deprecated;
pub mod discarded_result;
pub mod duplicate_key;
pub mod float_equality;
pub mod osh_builtin;
pub mod proc_in_condition;
pub mod type_mismatch;
pub mod unknown_capture;
pub mod unknown_import;
pub mod unknown_method;
pub mod wrong_arrow;
pub mod wrong_call;
pub mod wrong_sigil;
