//! [`Value`] and the types that it holds, one to a file.

mod bash_array;
mod bash_assoc;
mod big_int;
mod convert;
mod dict;
mod list;
mod map;
mod obj;
mod range;
mod str;
mod value;

pub use self::str::Str;
pub use bash_array::{BashArray, SparseArray};
pub use bash_assoc::BashAssoc;
pub use big_int::BigInt;
pub use dict::Dict;
pub use list::{List, ListMut};
pub use map::{Map, MapIter};
pub use obj::Obj;
pub use range::Range;
pub use value::{NativeHeader, Value};

use crate::{Trace, Tracer};

/// The contents of an object that refers to no other.
#[derive(Default)]
struct Leaf<T>(T);

impl<T: 'static> Trace for Leaf<T> {
    fn trace(&self, _: &mut Tracer) {}

    fn clear(&self) {}
}

/// Gives a handle around a `Gc` its identity.
macro_rules! identity_methods {
    () => {
        /// Whether both are handles to one object.
        #[inline]
        pub fn ptr_eq(&self, other: &Self) -> bool {
            self.0.ptr_eq(&other.0)
        }

        /// Whether this is the only handle to the object.
        #[inline]
        pub fn is_unique(&self) -> bool {
            self.0.is_unique()
        }

        /// A number that no other live object has.
        #[inline]
        pub fn id(&self) -> usize {
            self.0.as_ptr().addr()
        }
    };
}
use identity_methods;

/// What `$[value]` gives, so a string has no quotes. A value with no such text, such as a list, is
/// shown on one line like JSON. Bytes of a string that are not UTF-8 become U+FFFD.
impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut text = Vec::new();
        match self {
            Value::Int(number) => number.fmt(f),
            Value::Float(number) if f.precision().is_some() => number.fmt(f),
            _ => {
                crate::ops::stringify(self, &mut text)
                    .or_else(|_| crate::json::encode_for_test(self, &mut text))
                    .map_err(|_| std::fmt::Error)?;
                f.pad(&String::from_utf8_lossy(&text))
            }
        }
    }
}

/// Shows a container on one line, like JSON with marks for cycles.
fn debug_contents(value: Value, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
    let mut text = Vec::new();
    crate::json::encode_for_test(&value, &mut text).map_err(|_| std::fmt::Error)?;
    f.write_str(&String::from_utf8_lossy(&text))
}
