//! Joining, searching, indexing and slicing.

use super::{Result, to_int, type_error};
use crate::error::excerpt;
use crate::heap::pool;
use crate::{Dict, ErrorKind, List, Str, Value, ValueError};

/// `left ++ right` on two strings, lists or dicts.
pub fn concat(left: &Value, right: &Value) -> Result<Value> {
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => Str::concat(&[left, right]).map(Value::Str),
        (Value::List(left), Value::List(right)) => {
            let joined = List::try_with_capacity(left.len() + right.len())?;
            joined.borrow_mut().extend(left.borrow().iter().chain(right.borrow().iter()).cloned());
            Ok(Value::List(joined))
        }
        (Value::Dict(left), Value::Dict(right)) => {
            pool::check_room((left.len() + right.len()) * size_of::<(Str, Value)>())?;
            let mut merged = left.borrow().clone();
            merged.extend(right.borrow().iter().map(|(key, value)| (key, value.clone())));
            Ok(merged.into())
        }
        _ => {
            let (left_type, right_type) = (left.type_name(), right.type_name());
            let error = type_error(format!(
                "++ expects two of Str, List or Dict, got {left_type} and {right_type}"
            ));
            Err(if left.as_str().or(right.as_str()).is_some() {
                error.with_hint("str() converts a value to a string")
            } else {
                error
            })
        }
    }
}

/// `left = left ++ right`, in place when nothing else holds `left`.
#[doc(hidden)]
pub fn concat_assign(left: &mut Value, right: &Value) -> Result<()> {
    match (&mut *left, right) {
        (Value::Str(left), Value::Str(right)) => left.try_push_bytes(right)?,
        (Value::List(left), Value::List(right)) if left.is_unique() => {
            left.try_reserve(right.len())?;
            left.borrow_mut().extend_from_slice(&right.borrow());
        }
        (Value::Dict(left), Value::Dict(right)) if left.is_unique() => {
            left.borrow_mut()
                .extend(right.borrow().iter().map(|(key, value)| (key, value.clone())));
        }
        _ => *left = concat(left, right)?,
    }
    Ok(())
}

/// `key in container`, where the container is a dict.
pub fn contains(container: &Value, key: &Value) -> Result<bool> {
    let error =
        || type_error(format!("'in' expects a Dict on the right, got {}", container.type_name()));
    match container {
        Value::Dict(dict) => Ok(dict.borrow().contains_key(as_key(key)?)),
        Value::List(_) => Err(error().with_hint("list.includes(item) searches a list")),
        Value::Str(_) => Err(error().with_hint("text.contains(part) searches a string")),
        _ => Err(error()),
    }
}

/// `container[index]`. A negative index counts from the end, and a string gives one byte.
pub fn index(container: &Value, index: &Value) -> Result<Value> {
    match container {
        Value::List(list) => {
            let items = list.borrow();
            Ok(items[position(index, items.len(), "List")?].clone())
        }
        Value::Dict(dict) => {
            let key = as_key(index)?;
            dict.borrow().get(key).cloned().ok_or_else(|| missing_entry(dict, key))
        }
        Value::Str(text) => Ok(Str::from(&[text[position(index, text.len(), "Str")?]]).into()),
        Value::BashArray(array) => {
            let (array, index) = (array.borrow(), saturated(index)?);
            let element = array.get(index).cloned().map(Value::Str);
            element.ok_or_else(|| out_of_range(index, array.len(), "BashArray"))
        }
        Value::BashAssoc(assoc) => {
            let key = as_key(index)?;
            assoc.borrow().get(key).cloned().map(Value::Str).ok_or_else(|| missing_key(key))
        }
        _ => Err(type_error(format!(
            "Subscript expects a Str, List or Dict, got {}",
            container.type_name()
        ))),
    }
}

/// `setvar container[index] = value` on a list, a dict or an object's own properties.
pub fn set_index(container: &Value, index: &Value, value: Value) -> Result<()> {
    match container {
        Value::List(list) => {
            let mut items = list.borrow_mut();
            let at = position(index, items.len(), "List")?;
            items[at].set(value);
        }
        Value::Dict(dict) => dict.insert(as_key(index)?, value),
        Value::Obj(obj) => obj.props().insert(as_key(index)?, value),
        _ => {
            let found = container.type_name();
            return Err(type_error(format!(
                "Assigning to an item expects a List, Dict or Obj, got {found}"
            )));
        }
    }
    Ok(())
}

/// `container[start:end]` on a string or a list. Bounds are clamped, as in Python.
pub fn slice(container: &Value, start: Option<&Value>, end: Option<&Value>) -> Result<Value> {
    let range = |len: usize| -> Result<std::ops::Range<usize>> {
        let clamp = |bound: &Value| {
            let bound = saturated(bound)?;
            Ok((if bound < 0 { bound + len as i64 } else { bound }).clamp(0, len as i64) as usize)
        };
        let (start, end) = (start.map_or(Ok(0), clamp)?, end.map_or(Ok(len), clamp)?);
        Ok(start..end.max(start))
    };
    match container {
        Value::Str(text) => {
            let part = &text[range(text.len())?];
            pool::check_room(part.len()).map(|()| text.substring(part).into())
        }
        Value::List(list) => {
            let part = &list.borrow()[range(list.len())?];
            pool::check_room(size_of_val(part)).map(|()| part.to_vec().into())
        }
        _ => Err(type_error(format!("Slice expects a Str or List, got {}", container.type_name()))),
    }
}

/// The error for a key that a dict does not have.
#[cold]
#[doc(hidden)]
pub fn missing_key(key: &[u8]) -> ValueError {
    ValueError::new(ErrorKind::Lookup, format!("Dict entry not found: {}", excerpt(key)))
        .with_hint("get(dict, key, default) allows a missing key")
}

/// Like [`missing_key`], and says so if only bytes that cannot be seen keep the key from matching.
#[cold]
#[doc(hidden)]
pub fn missing_entry(dict: &Dict, key: &[u8]) -> ValueError {
    let hint = crate::hidden_bytes(key).map(str::to_owned).or_else(|| {
        // Scripts catch this error in loops, so it must not take time in proportion to the dict.
        let almost = [[key, b"\r"].concat(), [b"\xef\xbb\xbf", key].concat()];
        let other = almost.iter().find(|other| dict.borrow().get_bytes(other).is_some())?;
        Some(format!("there is a key {}, and {}", excerpt(other), crate::hidden_bytes(other)?))
    });
    match hint {
        Some(hint) => missing_key(key).with_hint(hint),
        None => missing_key(key),
    }
}

#[inline]
fn as_key(key: &Value) -> Result<&Str> {
    key.as_str().ok_or_else(|| {
        type_error(format!("Dict key should be a Str, got {}", key.type_name()))
            .with_hint("str() converts a value to a string")
    })
}

/// An index as an `i64`. One that is larger still is as far out of range as the largest.
#[inline]
fn saturated(index: &Value) -> Result<i64> {
    if let Value::Int(index) = index {
        return Ok(*index);
    }
    Ok(match to_int(index)? {
        Value::BigInt(big) if big.is_negative() => i64::MIN,
        int => int.as_int().unwrap_or(i64::MAX),
    })
}

#[inline]
fn position(index: &Value, len: usize, container: &str) -> Result<usize> {
    let index = saturated(index)?;
    let at = usize::try_from(if index < 0 { index + len as i64 } else { index });
    at.ok().filter(|&at| at < len).ok_or_else(|| out_of_range(index, len, container))
}

#[cold]
fn out_of_range(index: i64, len: usize, container: &str) -> ValueError {
    let message = format!("Index {index} is out of range for a {container} of length {len}");
    ValueError::new(ErrorKind::Lookup, message)
}
