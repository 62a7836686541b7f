//! The operators of YSH expressions.
//!
//! ```
//! use ysh_value::{Value, ops};
//!
//! // Strings that look like numbers are converted, and integers never overflow.
//! let power = ops::pow(&Value::from("2"), &Value::Int(64))?;
//! assert_eq!(ops::to_str(&power)?, "18446744073709551616");
//! # Ok::<(), ysh_value::ValueError>(())
//! ```

mod arith;
mod coerce;
mod compare;
mod containers;
mod text;

pub use arith::{
    add, bit_and, bit_not, bit_or, bit_xor, div, floor_div, mul, neg, pos, pow, rem, shl, shr, sub,
};
pub use coerce::{to_float, to_i64, to_int, to_number};
pub use compare::{approx_equals, compare, equals, identical, sort_order};
pub use containers::{
    concat, concat_assign, contains, index, missing_entry, missing_key, set_index, slice,
};
pub use text::{stringify, to_str};

use crate::{ErrorKind, ValueError};

type Result<T> = std::result::Result<T, ValueError>;

#[cold]
fn type_error(message: String) -> ValueError {
    ValueError::new(ErrorKind::Type, message)
}
