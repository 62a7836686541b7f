//! Indexing, attributes and the lookup of methods.

use ysh_syntax::ast::AttrOp;
use ysh_value::{Dict, NativeHeader, Obj, Str, Value, ops};

use super::registers::{Cursor, Registers};
use crate::base::error::{Result, Unwind};
use crate::base::shortcuts::Shortcut;
use crate::base::source::Span;
use crate::code::{Member, Reg, VarId};
use crate::eval::Interp;
use crate::eval::callable::{Bound, Closure};
use crate::eval::native::Func;

/// What a member of some value turned out to be.
pub(super) enum Found {
    /// It takes the value as its first argument.
    Method(Value),
    Plain(Value),
}

/// Puts `base[key]` in `dst` in the usual cases, and says whether it did.
#[inline(always)]
pub(super) fn get_item(regs: Registers, dst: Reg, base: &Value, key: &Value) -> bool {
    match (base, key) {
        (Value::List(list), &Value::Int(index)) => {
            let Some(item) = list.get(index as usize) else {
                return get_entry(regs, dst, base, key);
            };
            regs.set(dst, item);
        }
        (Value::Str(text), &Value::Int(index)) => {
            let Some(&byte) = text.get(index as usize) else { return false };
            regs.set(dst, Str::from_bytes(&[byte]).into());
        }
        _ => return get_entry(regs, dst, base, key),
    }
    true
}

#[inline(never)]
fn get_entry(regs: Registers, dst: Reg, base: &Value, key: &Value) -> bool {
    let item = match (base, key) {
        (Value::Dict(dict), Value::Str(key)) => dict.borrow().get(key).cloned(),
        (Value::List(list), &Value::Int(index @ ..0)) => {
            list.get((index + list.len() as i64) as usize)
        }
        _ => None,
    };
    let Some(item) = item else { return false };
    regs.set(dst, item);
    true
}

/// Does the work of `get()` for a dict, and says whether it did.
#[inline(never)]
pub(super) fn get_or(
    regs: Registers,
    dst: Reg,
    base: &Value,
    key: &Value,
    default: &Value,
) -> bool {
    let (Value::Dict(dict), Value::Str(key)) = (base, key) else { return false };
    let item = dict.borrow().get(key).unwrap_or(default).clone();
    regs.set(dst, item);
    true
}

/// The length of the usual values.
#[inline(always)]
pub(super) fn quick_len(value: &Value) -> Option<usize> {
    match value {
        Value::Str(text) => Some(text.len()),
        Value::List(list) => Some(list.len()),
        Value::Dict(dict) => Some(dict.len()),
        _ => None,
    }
}

/// Sets `base[key]` in the usual cases, and says whether it did.
#[inline(always)]
pub(super) fn set_item(base: &Value, key: &Value, value: &Value) -> bool {
    match (base, key) {
        (Value::List(list), &Value::Int(index)) => list.replace(index as usize, value),
        _ => set_entry(base, key, value),
    }
}

#[inline(never)]
fn set_entry(base: &Value, key: &Value, value: &Value) -> bool {
    let (Value::Dict(dict), Value::Str(key)) = (base, key) else { return false };
    dict.borrow_mut().get_or_insert_with(key, Value::default).set(value.clone());
    true
}

/// `base.name`, if it is where it was last time.
#[inline(always)]
pub(super) fn own_as_before(base: &Value, member: &Member) -> Option<Value> {
    let dict = properties(base).filter(|_| member.arrow == AttrOp::Dot)?;
    dict.get_at(member.own_hint.get(), &member.name)
}

/// Sets `base.name` if it is where it was last time, and says whether it did.
#[inline(always)]
pub(super) fn set_as_before(base: &Value, member: &Member, value: &Value) -> bool {
    let Some(dict) = properties(base) else { return false };
    let mut map = dict.borrow_mut();
    let Some(slot) = map.get_mut_at(member.own_hint.get(), &member.name) else { return false };
    let old = slot.take();
    slot.overwrite(value.clone());
    drop(map);
    old.discard();
    true
}

#[inline(always)]
pub(super) fn properties(base: &Value) -> Option<&Dict> {
    match base {
        Value::Dict(dict) => Some(dict),
        Value::Obj(obj) => Some(obj.props()),
        _ => None,
    }
}

/// `base.name` if that is a key of a dict or an object's own property, or else `Unset`.
#[inline]
fn own(base: &Value, member: &Member) -> Value {
    let Some(dict) = properties(base).filter(|_| member.arrow == AttrOp::Dot) else {
        return Value::Unset;
    };
    dict.borrow().get_hinted(&member.name, &member.own_hint).cloned().unwrap_or_default()
}

#[inline]
pub(super) fn set(base: &Value, member: &Member, value: Value) -> Result<()> {
    let Some(dict) = properties(base) else {
        let (name, kind) = (&member.name, base.type_name());
        return Err(Unwind::type_error(format!("cannot set '{name}' on a value of type {kind}")));
    };
    let mut map = dict.borrow_mut();
    match map.get_mut_hinted(&member.name, &member.own_hint) {
        Some(entry) => entry.set(value),
        None => drop(map.insert(member.name.clone(), value)),
    }
    Ok(())
}

/// Visits what `member` names on the object's prototypes, if the object does not hide it.
#[inline(always)]
pub(super) fn with_inherited<T>(
    obj: &Obj,
    member: &Member,
    visit: impl FnOnce(&Value) -> Option<T>,
) -> Option<T> {
    if member.arrow == AttrOp::Dot && obj.props().borrow().contains_key(&member.name) {
        return None;
    }
    let mut link = obj.prototype()?;
    loop {
        if let Some(value) = link.props().borrow().get_hinted(&member.key, &member.inherited_hint) {
            return visit(value);
        }
        link = link.prototype()?;
    }
}

impl Interp {
    /// The method that a call with plain arguments found last time, if `base` has the same type.
    #[inline(always)]
    pub(super) fn method_as_before(
        &self,
        base: &Value,
        member: &Member,
    ) -> Option<&'static NativeHeader> {
        let (kind, method) = member.method.get();
        method.filter(|_| kind == base.kind_id() && member.shape.is_none())
    }

    /// The method of a builtin type that `member` names.
    fn builtin_method(&self, base: &Value, member: &Member) -> Option<&'static Func> {
        let (kind, method) = member.method.get();
        if kind == base.kind_id() {
            return method.map(Func::of);
        }
        let method = self.library.methods_of(base.type_name()).find(|method| {
            *method.short_name().as_bytes() == *member.name
                && method.is_mutating() == (member.arrow == AttrOp::ThinArrow)
        });
        if self.shortcuts.has(Shortcut::MethodCache) {
            member.method.set((base.kind_id(), method.map(Func::header)));
        }
        method
    }

    #[inline(never)]
    pub(super) fn index(
        &mut self,
        regs: Registers,
        dst: Reg,
        base: Reg,
        key: &Value,
    ) -> Result<()> {
        let base = regs.get(base);
        let item = match base.as_obj().and_then(|obj| obj.inherited(&"__index__".into())) {
            Some(method) => self.call(&method, &[base.clone(), key.clone()])?,
            None if base.as_obj().is_some() => ops::index(base, key).map_err(|error| {
                error.with_hint(
                    "an Obj such as ENV is read as ENV.NAME, or with get(ENV, name, default)",
                )
            })?,
            None => ops::index(base, key)?,
        };
        regs.set(dst, item);
        Ok(())
    }

    /// The global whose name starts the running instruction's place.
    #[inline(never)]
    pub(super) fn container_named(&mut self, id: VarId, at: Cursor) -> Result<Value> {
        let start = at.span().start;
        let name = Span { start, end: start + self.store.name(id).len() as u32 };
        self.get_global(id, false).map_err(|error| error.at(name))
    }

    /// A member that is not called on the spot. A method is bound to its receiver.
    #[inline(never)]
    pub(super) fn member(
        &mut self,
        regs: Registers,
        dst: Reg,
        base: Reg,
        member: &Member,
    ) -> Result<()> {
        let receiver = regs.get(base).clone();
        let value = match self.find_member(&receiver, member)? {
            Found::Method(method) => Value::opaque(Bound { receiver, method }),
            Found::Plain(value) => value,
        };
        regs.set(dst, value);
        Ok(())
    }

    #[inline]
    pub(super) fn find_member(&mut self, base: &Value, member: &Member) -> Result<Found> {
        let found = own(base, member);
        if !found.is_unset() {
            return Ok(Found::Plain(found));
        }
        let Some(value) =
            base.as_obj().and_then(|obj| with_inherited(obj, member, |it| Some(it.clone())))
        else {
            return self.find_other_member(base, member);
        };
        let binds = matches!(value, Value::Native(_))
            || value.downcast_ref::<Closure>().is_some_and(Closure::is_func);
        Ok(if binds { Found::Method(value) } else { Found::Plain(value) })
    }

    fn find_other_member(&mut self, base: &Value, member: &Member) -> Result<Found> {
        let is_key = member.arrow == AttrOp::Dot && matches!(base, Value::Dict(_));
        if !is_key && let Some(method) = self.builtin_method(base, member) {
            return Ok(Found::Method(method.value()));
        }
        if let Some(var) = member.func {
            let func = self.lookup(var)?;
            if !func.is_unset() {
                return Ok(Found::Method(func));
            }
        }
        let part = (self.library.type_part)(self, base, &member.name);
        part.map(Found::Plain).ok_or_else(|| self.missing_member(base, member))
    }
}
