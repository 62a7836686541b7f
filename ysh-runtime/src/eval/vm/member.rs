//! Indexing, attributes and the lookup of methods.

use ysh_syntax::ast::AttrOp;
use ysh_value::{Dict, Obj, Str, Value, ops};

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

/// `base[key]` in the usual cases, or else `Unset`.
#[inline(always)]
pub(super) fn quick_index(base: &Value, key: &Value) -> Value {
    let found = match (base, key) {
        (Value::List(list), &Value::Int(index)) => list.get(index as usize),
        (Value::Dict(dict), Value::Str(key)) => return entry(dict, key),
        (Value::Str(text), &Value::Int(index)) => {
            text.get(index as usize).map(|&byte| Str::from_bytes(&[byte]).into())
        }
        _ => None,
    };
    found.unwrap_or_default()
}

#[inline(never)]
fn entry(dict: &Dict, key: &Str) -> Value {
    dict.borrow().get(key).cloned().unwrap_or_default()
}

#[inline(always)]
pub(super) fn set_index(base: &Value, key: &Value, value: Value) -> Result<()> {
    if let (Value::List(list), &Value::Int(index)) = (base, key)
        && let Some(item) = list.borrow_mut().get_mut(index as usize)
    {
        item.set(value);
        return Ok(());
    }
    set_other_index(base, key, value)
}

#[inline(never)]
fn set_other_index(base: &Value, key: &Value, value: Value) -> Result<()> {
    if let (Value::Dict(dict), Value::Str(key)) = (base, key) {
        dict.borrow_mut().get_or_insert_with(key, Value::default).set(value);
        return Ok(());
    }
    Ok(ops::set_index(base, key, value)?)
}

#[inline(always)]
fn properties(base: &Value) -> Option<&Dict> {
    match base {
        Value::Dict(dict) => Some(dict),
        Value::Obj(obj) => Some(obj.props()),
        _ => None,
    }
}

/// `base.name` if that is a key of a dict or an object's own property, or else `Unset`.
#[inline(always)]
pub(super) fn own(base: &Value, member: &Member) -> Value {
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
    /// The method of a builtin type that `member` names.
    #[inline(always)]
    pub(super) fn builtin_method(&self, base: &Value, member: &Member) -> Option<&'static Func> {
        let kind = base.type_name();
        match member.method.get() {
            (cached, method)
                if std::ptr::eq(cached, kind) && self.shortcuts.has(Shortcut::MethodCache) =>
            {
                method.map(Func::of)
            }
            _ => self.find_builtin_method(kind, member),
        }
    }

    #[cold]
    fn find_builtin_method(&self, kind: &'static str, member: &Member) -> Option<&'static Func> {
        let method = self.library.methods_of(kind).find(|method| {
            *method.short_name().as_bytes() == *member.name
                && method.is_mutating() == (member.arrow == AttrOp::ThinArrow)
        });
        member.method.set((kind, method.map(Func::header)));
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

    #[inline(never)]
    pub(super) fn set_index_of_named(
        &mut self,
        id: VarId,
        at: Cursor,
        key: &Value,
        value: Value,
    ) -> Result<()> {
        Ok(ops::set_index(&self.container_named(id, at)?, key, value)?)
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
        Err(self.missing_member(base, member))
    }
}
