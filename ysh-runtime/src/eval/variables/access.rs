//! Reads and assigns whole variables, for shell code and for YSH.

use ysh_syntax::ast::CaseOp;
use ysh_value::{Str, Value};

use super::{Binding, Resolved, VarRef, not_a_name};
use crate::base::error::{Result, Unwind};
use crate::base::integers::decimal_of;
use crate::base::options::Opt;
use crate::code::is_reference;
use crate::eval::Interp;
use crate::eval::words::{Element, Reference, change_case};
use crate::state::store::{Attrs, VarId};

/// For shell code.
impl Interp {
    /// What `$name` expands: through namerefs, `Unset` if there is none, never a builtin func.
    #[inline]
    pub(crate) fn get_var(&mut self, var: VarRef) -> Result<Value> {
        match self.peek_var(var) {
            Some(value) => Ok(value.clone()),
            None => self.get_var_slowly(var),
        }
    }

    /// The value of a variable that takes no work to find, as most in shell code do.
    #[inline(always)]
    pub(in crate::eval) fn plain_value(&self, var: VarRef) -> Option<&Value> {
        let is_plain = !self.frame.sees_locals()
            && !self.store.attrs(var.id).intersects(Attrs::NAMEREF | Attrs::SPECIAL)
            && self.options.has(Opt::DynamicScope);
        is_plain.then(|| self.store.value(var.id))
    }

    /// Like [`plain_value`](Self::plain_value), and also a slot or a global seen from a proc or func.
    /// It borrows `self` mutably so that no variable can be set while the result is held.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(in crate::eval) fn peek_var(&mut self, var: VarRef) -> Option<&Value> {
        if !self.frame.sees_locals() {
            return self.plain_value(var);
        }
        if var.home == super::Home::Global {
            let (value, attrs) = (self.store.value(var.id), self.store.attrs(var.id));
            let is_plain = !attrs.intersects(Attrs::INDIRECT_READ) && !value.is_unset();
            return is_plain.then_some(value);
        }
        let (frame, reg) = self.slot_frame(var)?;
        // SAFETY: only the interpreter sets registers, and it stays borrowed.
        frame.has_no_overflow().then(|| unsafe { frame.peek(reg) })
    }

    #[inline(never)]
    fn get_var_slowly(&mut self, var: VarRef) -> Result<Value> {
        let binding = self.binding(var);
        self.read_through(binding)
    }

    /// The cell's value, if assigning to `var` is no more than changing it.
    #[inline(always)]
    pub(in crate::eval) fn plain_value_mut(&mut self, var: VarRef) -> Option<&mut Value> {
        self.value_mut_with(var, Attrs::empty())
    }

    #[inline(always)]
    fn value_mut_with(&mut self, var: VarRef, allowed: Attrs) -> Option<&mut Value> {
        let is_plain = !self.frame.sees_locals()
            && self.options.has(Opt::DynamicScope)
            && !self.options.has(Opt::AllExport);
        if !is_plain {
            return None;
        }
        self.store.value_mut_with(var.id, Attrs::PLACEMENT | Attrs::DECLARED | allowed)
    }

    /// `name=value`, with attributes applied. Inside a proc or func it assigns to a local.
    #[inline]
    pub(crate) fn set_var(&mut self, var: VarRef, value: Value) -> Result<()> {
        let value =
            if let Value::Int(number) = value { Str::from_int(number).into() } else { value };
        match self.plain_value_mut(var) {
            Some(slot @ (Value::Str(_) | Value::Unset)) => {
                slot.set(value);
                Ok(())
            }
            _ => self.set_var_slowly(var, value),
        }
    }

    #[inline(never)]
    fn set_var_slowly(&mut self, var: VarRef, value: Value) -> Result<()> {
        // A number needs no evaluating on its way into a variable of `declare -i`.
        if value.as_str().is_some_and(|text| decimal_of(text).is_some())
            && let Some(slot @ (Value::Str(_) | Value::Unset)) =
                self.value_mut_with(var, Attrs::INTEGER)
        {
            slot.set(value);
            return Ok(());
        }
        let target = self.resolve_to_assign(var)?;
        match value {
            Value::Str(text) => self.store_text(&target, text, false),
            whole => self.store_whole(&target, whole),
        }
    }

    /// `name+=text`
    #[inline]
    pub(in crate::eval) fn append_var(&mut self, var: VarRef, text: Str) -> Result<()> {
        if let Some(Value::Str(old)) = self.plain_value_mut(var) {
            return Ok(old.try_push_bytes(&text)?);
        }
        let target = self.resolve_to_assign(var)?;
        self.store_text(&target, text, true)
    }

    /// One turn of a shell `for` loop, which points a nameref at each word in turn.
    #[inline]
    pub(in crate::eval) fn set_loop_var(&mut self, var: VarRef, value: Value) -> Result<()> {
        if self.plain_value(var).is_none() {
            let binding = self.binding(var);
            if self.attrs_of(&binding).contains(Attrs::NAMEREF) {
                if let Value::Str(text) = &value
                    && self.language().is_bash()
                    && !is_reference(text)
                {
                    return Err(not_a_name(text));
                }
                return self.replace_value(&binding, value);
            }
        }
        self.set_var(var, value)
    }

    /// Assigns to `name` or `name[subscript]`, as `read` and `printf -v` do.
    pub(crate) fn set_named(&mut self, reference: &[u8], value: Value) -> Result<()> {
        self.refuse_unsaved_assignment()?;
        match self.parse_reference(reference)?.ok_or_else(|| not_a_name(reference))? {
            Reference { var, element: None } => self.set_var(var, value),
            Reference { var, element: Some(element) } => {
                let text = self.text_of(&value)?;
                self.set_element(var, &element, text)
            }
        }
    }

    /// Assigns or appends a string to a variable or an element, with attributes applied.
    pub(in crate::eval) fn store_text(
        &mut self,
        target: &Resolved,
        text: Str,
        appends: bool,
    ) -> Result<()> {
        let binding = &target.binding;
        if let Some(element) = &target.element {
            return self.store_element(binding, element, text, appends);
        }
        let attrs = self.check_writable(binding)?;
        if attrs.contains(Attrs::NAMEREF) && self.language().is_bash() && !is_reference(&text) {
            return Err(not_a_name(&text));
        }
        let old = if appends { self.value_of(binding) } else { self.store.get(binding) };
        if let Value::BashArray(_) | Value::BashAssoc(_) = old {
            drop(old);
            self.refuse_strictly("a string cannot be assigned to an array")?;
            return self.store_element(binding, &Element::Index(0), text, appends);
        }
        let mut old = match old {
            _ if !appends => None,
            Value::Unset => None,
            Value::Str(old) => Some(old),
            other => {
                let (name, kind) = (self.name_of(binding), other.type_name());
                let refusal = Unwind::fatal(format!(
                    "{name}: cannot append a string to a value of type {kind}"
                ));
                return Err(refusal.with_hint("use setvar"));
            }
        };
        let new = if attrs.intersects(Attrs::CONVERTING) {
            self.converted(attrs, old, text)?
        } else if let Some(mut old) = old.take() {
            // With no other owner, the string grows in place.
            self.store.change(binding, Value::take);
            let grown = old.try_push_bytes(&text);
            self.store.set(binding, old.clone().into());
            grown.map(|()| old)?
        } else {
            text
        };
        self.store.set(binding, new.into());
        if self.options.has(Opt::AllExport) {
            self.store.set_attrs(binding, attrs | Attrs::EXPORTED);
        }
        self.assigned(binding, self.attrs_of(binding))
    }

    /// Assigns an array or a YSH value.
    fn store_whole(&mut self, target: &Resolved, value: Value) -> Result<()> {
        let binding = self.whole(target)?;
        let attrs = self.check_writable(binding)?;
        let Value::BashArray(array) = &value else { return self.replace_value(binding, value) };
        if let Value::BashAssoc(_) = self.value_of(binding) {
            return Err(Unwind::failure(format!(
                "{}: not an indexed array",
                self.name_of(binding)
            )));
        }
        if self.language().is_bash() {
            self.store.set_attrs(binding, attrs - Attrs::NAMEREF);
        }
        if !attrs.intersects(Attrs::CONVERTING) {
            return self.replace_value(binding, value);
        }
        let converted = array.copy();
        for (index, text) in array.copy().borrow().iter() {
            let text = self.converted(attrs, None, text.clone())?;
            converted.borrow_mut().set(index, text);
        }
        self.replace_value(binding, Value::BashArray(converted))
    }

    /// What `-i`, `-l`, `-u` and `-c` make of `text`, or of adding it to `old`.
    pub(super) fn converted(&mut self, attrs: Attrs, old: Option<Str>, text: Str) -> Result<Str> {
        if attrs.contains(Attrs::INTEGER) {
            let old = old.map_or(Ok(0), |old| self.eval_arith_text(&old))?;
            return Ok(Str::from_int(old.wrapping_add(self.eval_arith_text(&text)?)));
        }
        let text = Str::concat(&[old.as_deref().unwrap_or_default(), &text])?;
        let is_utf8 = self.is_utf8();
        let is_upper = attrs.contains(Attrs::UPPER);
        let text =
            change_case(&text, if is_upper { CaseOp::UpperAll } else { CaseOp::LowerAll }, is_utf8);
        Ok(if attrs.contains(Attrs::CAPITAL) {
            change_case(&text, CaseOp::UpperFirst, is_utf8)
        } else {
            text
        })
    }

    /// With `strict_array`, ends the script.
    pub(in crate::eval) fn refuse_strictly(&self, message: &str) -> Result<()> {
        if self.options.has(Opt::StrictArray) {
            return Err(Unwind::fatal(format!("{message} (strict_array)")));
        }
        Ok(())
    }

    /// Sets a variable that the shell itself maintains, such as `PWD`. It never makes a local.
    pub(crate) fn set_shell_variable(&mut self, name: &str, value: Value) -> Result<()> {
        self.mirror_in_env_object(name.as_bytes(), &value);
        let id = self.store.global(name);
        let here = self.var(name.as_bytes()).id;
        if here != id {
            self.replace_value(&Binding::cell(here), value.clone())?;
        }
        let binding = Binding::cell(id);
        self.settle_lazy(&binding);
        self.replace_value(&binding, value)
    }

    /// What `shvarGet` finds: a local, or else the innermost binding of any caller.
    pub(crate) fn dynamic_value(&mut self, name: &[u8]) -> Result<Value> {
        let var = self.var(name);
        if let Some(value) = self.local_value(var) {
            return Ok(value);
        }
        if let Some(local) = self.local_of_caller(var.id) {
            return Ok(local.get());
        }
        // Like Oils, it passes over the bindings before the call of a proc.
        let binding = if self.frame.is_lexical() {
            self.store.beneath_call_bindings(var.id)
        } else {
            Binding::cell(var.id)
        };
        self.settle_lazy(&binding);
        self.read_through(binding)
    }
}

/// For the VM.
impl Interp {
    /// A cell's value for an expression, when the VM cannot take it directly and there is no local:
    /// special variables, namerefs, and shadowed cells. `Unset` if there is none.
    pub(in crate::eval) fn read_cell(&mut self, id: VarId) -> Result<Value> {
        let binding = self.shell_binding(id);
        self.read_through(binding)
    }

    /// `setvar` of a name with no local in a frame: the binding that `read_cell` sees. With
    /// `is_global`, `setglobal`: the outermost binding.
    pub(crate) fn write_cell(&mut self, id: VarId, value: Value, is_global: bool) -> Result<()> {
        let binding = if is_global { self.global_binding(id) } else { self.shell_binding(id) };
        let target = self.follow(binding)?;
        match &target.element {
            None => self.replace_value(&target.binding, value),
            Some(_) => self.text_of(&value).and_then(|text| self.store_text(&target, text, false)),
        }
        .map_err(Unwind::into_fatal)
    }

    /// `var`, `const`, `proc` or `func` at the top level, or in a shell function, where it is `local`.
    pub(in crate::eval) fn declare_cell(
        &mut self,
        id: VarId,
        value: Value,
        is_const: bool,
    ) -> Result<()> {
        if self.in_shell_function() {
            self.make_local(id, true);
        }
        let binding = self.shell_binding(id);
        self.store.set_attrs(&binding, self.attrs_of(&binding) - Attrs::PROVIDED);
        self.replace_value(&binding, value).map_err(Unwind::into_fatal)?;
        let mut attrs = self.attrs_of(&binding).difference(Attrs::NAMEREF | Attrs::DECLARED);
        attrs.set(Attrs::READONLY, is_const);
        self.store.set_attrs(&binding, attrs);
        Ok(())
    }
}
