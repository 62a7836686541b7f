//! Variables as expressions and YSH's keywords see them.

use ysh_value::{Value, ops};

use super::registers::Registers;
use crate::base::error::{Result, Unwind};
use crate::base::shortcuts::Shortcut;
use crate::code::Reg;
use crate::eval::Interp;
use crate::eval::variables::{Home, Local, VarRef};
use crate::state::frame::declaring_frame;
use crate::state::store::{Attrs, VarId};

/// From this length on, copying a string costs more than finding out who else holds it.
const LONG_STRING: usize = 256;

impl Interp {
    /// What a name means in an expression: a variable or a builtin. `Unset` if it is neither.
    pub(crate) fn lookup(&mut self, var: VarRef) -> Result<Value> {
        match self.local_value(var) {
            Some(value) => Ok(value),
            None => self.lookup_global(var.id),
        }
    }

    fn lookup_global(&mut self, id: VarId) -> Result<Value> {
        let is_indirect =
            (self.store.attrs(id) - Attrs::MAYBE_LOCAL).intersects(Attrs::INDIRECT_READ);
        let value = if is_indirect { self.read_cell(id)? } else { self.store.value(id).clone() };
        if !value.is_unset() {
            return Ok(value);
        }
        self.load_builtin(id);
        Ok(self.store.builtin(id).clone())
    }

    /// Looks up the builtin of this name if that has not been done, and says whether the name means it.
    pub(super) fn load_builtin(&mut self, id: VarId) -> bool {
        if self.store.builtin(id).is_unset() {
            let name = self.store.name(id).clone();
            let builtin = (self.library.global)(self, &name).unwrap_or_default();
            self.store.keep_builtin(id, builtin);
        }
        self.is_builtin(id)
    }

    #[inline(never)]
    pub(super) fn get_defined(&mut self, var: VarRef) -> Result<Value> {
        let value = self.lookup(var)?;
        if value.is_unset() { Err(self.undefined(var.id)) } else { Ok(value) }
    }

    #[inline(never)]
    pub(super) fn get_global(&mut self, id: VarId, skips_locals: bool) -> Result<Value> {
        if !skips_locals {
            return self.get_defined(VarRef { id, home: Home::Global });
        }
        let value = self.lookup_global(id)?;
        if value.is_unset() { Err(self.undefined(id)) } else { Ok(value) }
    }

    /// The error for a name that is not defined, with a hint at what may have been meant.
    #[cold]
    pub(in crate::eval) fn undefined(&mut self, id: VarId) -> Unwind {
        let name = self.store.name(id).clone();
        let error = Unwind::fatal(format!("undefined variable '{name}'"));
        if self.options.has(crate::base::options::Opt::EnvObj)
            && let Some(Value::Obj(env)) = (self.library.global)(self, b"ENV")
            && env.props().get(&name).is_some()
        {
            return error.with_hint(format!("the environment variable is ENV.{name}"));
        }
        if let Some(hint) = ysh_syntax::foreign::name(&name.to_string()) {
            return error.with_hint(hint);
        }
        let globals = self.store.ids(self.module()).filter(|&id| !self.store.value(id).is_unset());
        let locals = self.visible_locals().into_iter().map(|(id, _)| id);
        let variables = globals.chain(locals).map(|id| &self.store.name(id)[..]);
        let builtins = (self.library.global_names)(self).into_iter().map(str::as_bytes);
        error.with_near_miss(&name, variables.chain(builtins))
    }

    /// `setvar name = value`. A name that is set nowhere is declared.
    #[inline(never)]
    pub(crate) fn assign(&mut self, var: VarRef, value: Value) -> Result<()> {
        if var.home == Home::Global
            && let Some(slot) = self.store.plain_mut(var.id)
        {
            slot.set(value);
            return Ok(());
        }
        let local = match self.local(var) {
            None if self.store.value(var.id).is_unset() => self.declare_local(var.id),
            found => found,
        };
        match local {
            Some(local) => self.set_local(&local, var.id, value),
            None => self.write_cell(var.id, value, false),
        }
    }

    /// The same, without a search if the variable is in the slot that was planned for it.
    pub(super) fn assign_slot(&mut self, var: VarRef, value: Value) -> Result<()> {
        match self.slot_frame(var) {
            Some((frame, reg)) if frame.is_writable(reg) => frame.set(reg, value),
            _ => self.assign(var, value)?,
        }
        Ok(())
    }

    pub(in crate::eval) fn set_local(&self, local: &Local, id: VarId, value: Value) -> Result<()> {
        if local.attrs().contains(Attrs::READONLY) {
            let name = self.store.name(id);
            return Err(Unwind::fatal(format!("cannot assign to the constant '{name}'")));
        }
        local.set(value);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn set_global(&mut self, id: VarId, value: Value, skips_locals: bool) -> Result<()> {
        if skips_locals {
            self.write_cell(id, value, true)
        } else {
            self.assign(VarRef { id, home: Home::Global }, value)
        }
    }

    /// Whether `var` makes a global here.
    #[inline(always)]
    pub(super) fn declares_globals(&self) -> bool {
        self.exec.function_depth == 0 && declaring_frame(&self.frame).is_none()
    }

    /// `var`, `const`, `proc` or `func`, for a name with no slot.
    #[inline(never)]
    pub(crate) fn declare(&mut self, id: VarId, value: Value, is_const: bool) -> Result<()> {
        let Some(local) = self.declare_local(id) else {
            return self.declare_cell(id, value, is_const);
        };
        self.set_local(&local, id, value)?;
        if is_const {
            local.set_attrs(local.attrs() | Attrs::READONLY);
        }
        Ok(())
    }

    /// `setvar var = left ++ right`. The variable lets go of its old value first, so that a string
    /// or list that nothing else holds grows in place.
    #[inline(never)]
    pub(super) fn append(
        &mut self,
        regs: Registers,
        var: VarRef,
        left: Reg,
        right: Reg,
        skips_locals: bool,
    ) -> Result<()> {
        let (mut value, suffix) = (regs.take(left), regs.take(right));
        // A second holder makes the append copy.
        let _holder = (!self.shortcuts.has(Shortcut::AppendInPlace)).then(|| value.clone());
        if value.as_str().is_none_or(|text| text.len() >= LONG_STRING) {
            // Dead temporaries may still hold it.
            regs.clear(right, self.frame.code().register_count - right);
        }
        if let Some((frame, reg)) = self.slot_frame(var).filter(|_| !skips_locals)
            && frame.is_writable(reg)
        {
            frame.take(reg).discard();
            let result = ops::concat_assign(&mut value, &suffix);
            frame.set(reg, value);
            return Ok(result?);
        }
        let local = if skips_locals { None } else { self.local(var) };
        if local.is_none()
            && let Some(slot) = self.store.value_mut_with(var.id, Attrs::MAYBE_LOCAL)
            && !slot.is_unset()
        {
            *slot = value;
            return Ok(ops::concat_assign(slot, &suffix)?);
        }
        match local {
            Some(local) if local.attrs().is_empty() => {
                local.take().discard();
                let result = ops::concat_assign(&mut value, &suffix);
                local.set(value);
                Ok(result?)
            }
            _ if skips_locals => self.write_cell(var.id, ops::concat(&value, &suffix)?, true),
            _ => self.assign(var, ops::concat(&value, &suffix)?),
        }
    }
}
