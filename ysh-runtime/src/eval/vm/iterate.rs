//! The state of a `for` loop, in three registers: what it goes over, a cursor, and a count.

use std::cell::RefCell;

use ysh_value::{OpaqueType, Trace, Tracer, Value, ops};

use super::registers::Registers;
use crate::base::error::{Reach, Result, Unwind};
use crate::code::Reg;
use crate::eval::Interp;
use crate::eval::hints;

/// `io.stdin`
pub(crate) struct Stdin;

impl Trace for Stdin {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for Stdin {
    fn type_name(&self) -> &'static str {
        "Stdin"
    }
}

/// Items that the library makes one at a time, as for `io.rows()`.
pub(crate) struct Stream {
    type_name: &'static str,
    next: RefCell<Box<NextItem>>,
}

type NextItem = dyn FnMut(&mut Interp) -> Result<Option<Value>>;

impl Stream {
    /// `next` should hold no container, as the collector cannot see into it.
    pub(crate) fn new(
        type_name: &'static str,
        next: impl FnMut(&mut Interp) -> Result<Option<Value>> + 'static,
    ) -> Self {
        Self { type_name, next: RefCell::new(Box::new(next)) }
    }

    fn next(&self, interp: &mut Interp) -> Result<Option<Value>> {
        // A trap can run while it waits for input.
        let busy = |_| Unwind::type_error(format!("this {} is already being read", self.type_name));
        self.next.try_borrow_mut().map_err(busy)?(interp)
    }
}

impl Trace for Stream {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for Stream {
    fn type_name(&self) -> &'static str {
        self.type_name
    }
}

/// A loop sees changes to a list, and none to a dict.
pub(super) fn start(regs: Registers, state: Reg, variables: u8) -> Result<()> {
    let mut cursor = 0;
    match regs.get(state) {
        Value::Dict(dict) => regs.set(state, dict.copy().into()),
        other
            if variables > 2 && (other.as_list().is_some() || matches!(other, Value::Range(_))) =>
        {
            let message =
                format!("a loop over a {} takes two variables at most", other.type_name());
            return Err(Unwind::new(Reach::Mistake, 2, message));
        }
        Value::List(_) => {}
        Value::Range(range) => cursor = range.start(),
        Value::Opaque(it) if (it.is::<Stdin>() || it.is::<Stream>()) && variables <= 2 => {}
        other => {
            let kind = other.type_name();
            let hint = match other {
                Value::Str(_) => hints::STR_IS_NO_LIST,
                Value::Int(_) => "to count, loop over a Range: 0 ..< n",
                _ => "a loop takes a List, a Dict, a Range, io.stdin or io.rows()",
            };
            return Err(Unwind::type_error(format!("cannot loop over a value of type {kind}"))
                .with_hint(hint));
        }
    }
    regs.set(state + 1, Value::Int(cursor));
    regs.set(state + 2, Value::Int(0));
    Ok(())
}

/// Leaves the first number in one register, and in the other how many there are. A count above
/// `i64::MAX` wraps, and no loop gets to the end of one.
#[inline(never)]
pub(super) fn start_counting(regs: Registers, state: Reg, is_closed: bool) -> Result<()> {
    let (first, bound) = (range_bound(regs.get(state))?, range_bound(regs.get(state + 1))?);
    let count =
        if first <= bound { bound.abs_diff(first).saturating_add(is_closed.into()) } else { 0 };
    regs.set(state, Value::Int(first));
    regs.set(state + 1, Value::Int(count.cast_signed()));
    Ok(())
}

#[inline(always)]
pub(super) fn next_number(regs: Registers, state: Reg) -> Option<i64> {
    let [Value::Int(next), Value::Int(left)] = regs.pair(state) else { return None };
    if *left == 0 {
        return None;
    }
    *left = left.wrapping_sub(1);
    Some(std::mem::replace(next, next.wrapping_add(1)))
}

#[inline]
pub(super) fn range_bound(value: &Value) -> Result<i64> {
    if let Value::Int(bound) = *value { Ok(bound) } else { Ok(ops::to_i64(value)?) }
}

/// Advances over a list. `false` means that the general way has to be tried.
#[inline(always)]
pub(super) fn next_item(regs: Registers, state: Reg, dst: Reg, count: u8) -> bool {
    if let (Value::List(list), &Value::Int(index)) = (regs.get(state), regs.get(state + 1))
        && let Some(item) = list.get(index as usize)
    {
        regs.initialise(state + 1, Value::Int(index + 1));
        if count == 1 {
            regs.set(dst, item);
        } else {
            regs.set(dst, Value::Int(index));
            regs.set(dst + 1, item);
        }
        return true;
    }
    false
}

impl Interp {
    /// Advances over anything but a list, and says whether there was another item.
    #[inline(never)]
    pub(super) fn next(
        &mut self,
        regs: Registers,
        state: Reg,
        dst: Reg,
        count: u8,
    ) -> Result<bool> {
        let (&Value::Int(cursor), &Value::Int(index)) = (regs.get(state + 1), regs.get(state + 2))
        else {
            return Ok(false);
        };
        let (item, entry, cursor) = match regs.get(state) {
            Value::Dict(dict) => {
                let (map, mut cursor) = (dict.borrow(), cursor as usize);
                let Some((key, value)) = map.next_entry(&mut cursor) else { return Ok(false) };
                (Value::Str(key.clone()), (count > 1).then(|| value.clone()), cursor as i64)
            }
            Value::Range(range) if cursor < range.end() => (Value::Int(cursor), None, cursor + 1),
            other if let Some(stream) = other.downcast_ref::<Stream>() => {
                match stream.next(self)? {
                    Some(item) => (item, None, cursor),
                    None => return Ok(false),
                }
            }
            Value::Opaque(_) => match self.next_stdin_line().map_err(Unwind::into_raised)? {
                Some(line) if index == 0 => {
                    hints::refuse_utf16(&line)?;
                    (Value::Str(line), None, cursor)
                }
                Some(line) => (Value::Str(line), None, cursor),
                None => return Ok(false),
            },
            _ => return Ok(false),
        };
        regs.set(state + 1, Value::Int(cursor));
        regs.set(state + 2, Value::Int(index + 1));
        let is_numbered = count > 1 + u8::from(entry.is_some());
        if is_numbered {
            regs.set(dst, Value::Int(index));
        }
        let dst = dst + Reg::from(is_numbered);
        regs.set(dst, item);
        if let Some(value) = entry {
            regs.set(dst + 1, value);
        }
        Ok(true)
    }
}
