//! Binds arguments to the parameters of procs and funcs.

use ysh_value::{Dict, List, Str, Value};

use super::{Block, Closure};
use crate::base::error::{Result, Unwind};
use crate::code::Reg;
use crate::code::signature::{Group, Signature};
use crate::eval::native::Invocation;
use crate::state::frame::Frame;

impl Signature {
    pub(super) fn check_defaults(&self, values: &[Value]) -> Result<()> {
        let check = |group: &Group, rule: &str, allows: fn(&Value) -> bool| {
            let Some((name, index)) = group.defaults().find(|it| !allows(&values[it.1])) else {
                return Ok(());
            };
            let kind = values[index].type_name();
            Err(Unwind::type_error(format!("the default of '{name}' {rule}, got {kind}")))
        };
        // Calls would share a List or Dict, and see each other's changes.
        let is_immutable = |value: &Value| !matches!(value, Value::List(_) | Value::Dict(_));
        check(&self.words, "should be a Str", |value| value.as_str().is_some())?;
        check(&self.positional, "cannot be mutable", is_immutable)?;
        check(&self.named, "cannot be mutable", is_immutable)?;
        check(&self.block, "should be a Command or null", |value| {
            matches!(value, Value::Null) || Block::expect(value).is_ok()
        })
    }
}

impl Closure {
    pub(crate) fn bind_func_arguments(
        &self,
        frame: &Frame,
        positional: &[Value],
        named: &[(Str, Value)],
    ) -> Result<()> {
        let signature = &self.definition.signature;
        self.bind(frame, &signature.positional, "positional arg", positional.iter().cloned())?;
        self.bind_named(frame, named)
    }

    /// `receiver` is the object whose `__invoke__` this is.
    pub(crate) fn bind_proc_arguments(
        &self,
        frame: &Frame,
        call: &Invocation<'_>,
        receiver: Option<&Value>,
    ) -> Result<()> {
        let signature = &self.definition.signature;
        let words = call.words().iter().cloned().map(Value::Str);
        if let Some(reg) = signature.argv {
            let argv = if signature.is_open { List::from_iter(words.clone()) } else { List::new() };
            frame.set(reg, argv.into());
        }
        if signature.is_open {
            return Ok(());
        }
        self.bind(frame, &signature.words, "word", words)?;
        let typed = receiver.into_iter().chain(call.positional()).cloned();
        self.bind(frame, &signature.positional, "typed arg", typed)?;
        self.bind_named(frame, call.typed.map_or(&[], |typed| &typed.named))?;
        match (call.typed.and_then(|typed| typed.block.clone()), signature.block.params.first()) {
            (Some(block), Some(_)) => frame.set(signature.block.first, block),
            (None, Some((_, default))) => {
                let default = default.map_or(Value::Null, |index| self.defaults[index].clone());
                frame.set(signature.block.first, default);
            }
            (Some(_), None) => return Err(self.refuse("takes no block".to_owned())),
            (None, None) => {}
        }
        Ok(())
    }

    #[inline]
    fn bind(
        &self,
        frame: &Frame,
        group: &Group,
        noun: &str,
        mut values: impl Iterator<Item = Value>,
    ) -> Result<()> {
        for ((name, default), reg) in group.params.iter().zip(group.first..) {
            match values.next().or_else(|| Some(self.defaults[(*default)?].clone())) {
                Some(value) => frame.set(reg, value),
                None => return Err(self.refuse(format!("was not passed the {noun} '{name}'"))),
            }
        }
        if group.has_rest {
            frame.set(group.rest(), List::from_iter(values).into());
        } else if let extra @ 1.. = values.count() {
            let (most, given) = (group.params.len(), group.params.len() + extra);
            let plural = if most == 1 { "" } else { "s" };
            let most = if most == 0 { "no".to_owned() } else { format!("at most {most}") };
            return Err(self.refuse(format!("takes {most} {noun}{plural}, but got {given}")));
        }
        Ok(())
    }

    #[inline]
    fn bind_named(&self, frame: &Frame, named: &[(Str, Value)]) -> Result<()> {
        let group = &self.definition.signature.named;
        let rest = group.has_rest.then(Dict::new);
        for (name, value) in named {
            match (group.params.iter().position(|param| param.0 == *name), &rest) {
                (Some(index), _) => frame.set(group.first + index as Reg, value.clone()),
                (None, Some(rest)) => rest.insert(name, value.clone()),
                (None, None) => {
                    let error = self.refuse(format!("has no named parameter '{name}'"));
                    return Err(error.with_near_miss(name, group.params.iter().map(|it| &it.0)));
                }
            }
        }
        for ((name, default), reg) in group.params.iter().zip(group.first..) {
            match default {
                _ if frame.is_set(reg) => {}
                Some(index) => frame.set(reg, self.defaults[*index].clone()),
                None => {
                    return Err(self.refuse(format!("was not passed the named argument '{name}'")));
                }
            }
        }
        if let Some(rest) = rest {
            frame.set(group.rest(), rest.into());
        }
        Ok(())
    }

    #[cold]
    fn refuse(&self, problem: String) -> Unwind {
        let keyword = if self.is_func() { "Func" } else { "Proc" };
        Unwind::type_error(format!("{keyword} '{}' {problem}", self.definition.name))
    }
}
