//! Rules for what only YSH has.

pub mod accidental_glob;
pub mod arity;
pub mod builtin_usage;
mod demands;
pub mod deprecated;
pub mod discarded_result;
pub mod duplicate_key;
pub mod expired_local;
pub mod float_equality;
pub mod maybe_null;
pub mod missing_key;
mod never_equal;
pub mod osh_builtin;
pub mod proc_in_condition;
pub mod type_mismatch;
pub mod unknown_capture;
pub mod unknown_command;
pub mod unknown_import;
pub mod unknown_method;
pub mod wrong_annotation;
pub mod wrong_arrow;
pub mod wrong_call;
pub mod wrong_length;
pub mod wrong_sigil;
