//! Rules for the mistakes of sh and bash.

pub mod array_as_string;
pub mod backticks;
pub mod bad_number;
pub mod carriage_return;
pub mod fragile_loop;
pub mod masked_status;
pub mod not_posix;
pub mod quoted_regex;
pub mod read_backslash;
pub mod unbraced_parameter;
pub mod unchecked_cd;
pub mod unquoted_expansion;
