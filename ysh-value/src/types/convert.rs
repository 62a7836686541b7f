//! Conversions between `Value` and the Rust types inside it.

use super::{BashArray, BashAssoc, Dict, List, Map, Obj, Range, Str, Value};
use crate::{Gc, Opaque, OpaqueType};

macro_rules! into_value {
    ($($variant:ident: $($source:ty),+;)+) => {$($(
        impl From<$source> for Value {
            #[inline]
            fn from(source: $source) -> Self {
                Value::$variant(source.into())
            }
        }
    )+)+};
}

into_value! {
    Bool: bool;
    Int: i64, i32, u32, u8;
    Float: f64;
    Str: Str, &str, String, &[u8], Vec<u8>;
    List: List, Vec<Value>;
    Dict: Dict, Map;
    Obj: Obj;
    Range: Range;
    BashArray: BashArray;
    BashAssoc: BashAssoc;
    Opaque: Opaque;
}

impl From<u64> for Value {
    #[inline]
    fn from(number: u64) -> Self {
        i64::try_from(number).map_or_else(|_| Value::from_big(number.into()), Value::Int)
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(number: usize) -> Self {
        (number as u64).into()
    }
}

impl<T: OpaqueType> From<Gc<T>> for Value {
    #[inline]
    fn from(object: Gc<T>) -> Self {
        Value::Opaque(object.into())
    }
}

/// `None` becomes `null`.
impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(option: Option<T>) -> Self {
        option.map_or(Value::Null, Into::into)
    }
}

macro_rules! accessors {
    ($($name:ident: $variant:ident;)+) => {$(
        #[doc = concat!("The contents of a [`Value::", stringify!($variant), "`].")]
        #[inline]
        pub fn $name(&self) -> Option<&$variant> {
            match self {
                Value::$variant(contents) => Some(contents),
                _ => None,
            }
        }
    )+};
}

impl Value {
    accessors! {
        as_str: Str;
        as_list: List;
        as_dict: Dict;
        as_obj: Obj;
    }

    /// The contents of a [`Value::Int`].
    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        match self {
            Value::Int(number) => Some(*number),
            _ => None,
        }
    }

    /// The contents of a [`Value::Bool`].
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Value::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The contents of a [`Value::Float`]. [`ops::to_float`](crate::ops::to_float) converts an
    /// integer too.
    #[inline]
    pub fn as_float(&self) -> Option<f64> {
        match self {
            Value::Float(number) => Some(*number),
            _ => None,
        }
    }

    /// Moves `contents` to the heap as a [`Value::Opaque`].
    #[inline]
    pub fn opaque<T: OpaqueType>(contents: T) -> Self {
        Value::Opaque(Opaque::new(contents))
    }

    /// The contents of a [`Value::Opaque`] that holds a `T`.
    #[inline(always)]
    pub fn downcast_ref<T: OpaqueType>(&self) -> Option<&T> {
        match self {
            Value::Opaque(opaque) => opaque.downcast_ref(),
            _ => None,
        }
    }

    /// A typed reference to the contents of a [`Value::Opaque`] that holds a `T`.
    #[inline(always)]
    pub fn downcast<T: OpaqueType>(&self) -> Option<Gc<T>> {
        match self {
            Value::Opaque(opaque) => opaque.downcast(),
            _ => None,
        }
    }
}
