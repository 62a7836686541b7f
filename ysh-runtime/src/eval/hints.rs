//! Errors that say what was probably meant.

use ysh_syntax::ast::AttrOp;
use ysh_syntax::foreign;
use ysh_value::{Str, Value, ops};

use crate::base::error::Unwind;
use crate::code::Member;
use crate::eval::Interp;

pub(crate) const STR_IS_NO_LIST: &str =
    "a Str is not a list: cut it with .split() or .lines(), or use runes()";

impl Interp {
    #[cold]
    pub(super) fn missing_member(&mut self, base: &Value, member: &Member) -> Unwind {
        let (library, name, mut kind) = (self.library, &member.name, base.type_name());
        if member.arrow == AttrOp::Dot && self.is_global(base, "ENV") {
            return self.missing_environment_variable(name).at(member.span);
        }
        if let Some(object) = ["io", "vm"].into_iter().find(|object| self.is_global(base, object)) {
            kind = object;
        }
        let is_thin = member.arrow == AttrOp::ThinArrow;
        // Each candidate, with whether it takes `->`.
        let mut known: Vec<(Vec<u8>, bool)> = library
            .methods_of(kind)
            .map(|method| (method.short_name().into(), method.is_mutating()))
            .collect();
        let chain = std::iter::successors(base.as_obj(), |link| link.prototype());
        for dict in chain.map(|link| link.props()).chain(base.as_dict()) {
            known.extend(dict.borrow().keys().map(|key| match key.strip_prefix(b"M/") {
                Some(method) => (method.to_vec(), true),
                None => (key.to_vec(), false),
            }));
        }
        let error = match base {
            Value::Dict(dict) if member.arrow == AttrOp::Dot => {
                ops::missing_entry(dict, name).into()
            }
            Value::Obj(_) if !is_thin => {
                Unwind::type_error(format!("{kind} has no attribute '{name}'"))
            }
            _ if is_thin => Unwind::type_error(format!("{kind} has no mutating method '{name}'")),
            _ => Unwind::type_error(format!("{kind} has no method '{name}'")),
        };
        let error = match known.iter().find(|(it, thin)| **it == **name && *thin != is_thin) {
            Some(_) if is_thin => error.with_hint(format!("it changes nothing, so write .{name}")),
            Some(_) => error.with_hint(format!("it changes the {kind}, so write ->{name}")),
            None if let Some(hint) = foreign::method(kind, &name.to_string()) => {
                error.with_hint(hint)
            }
            None if library.func(name).is_some() => {
                error.with_hint(format!("{name} is a func: write {name}(x)"))
            }
            None if known.iter().any(|(it, _)| ysh_value::hidden_bytes(it).is_some()) => error,
            None => error.with_near_miss(name, known.iter().map(|(it, _)| it)),
        };
        error.at(member.span)
    }

    /// Whether `value` is the object that the shell provides under `name`.
    fn is_global(&mut self, value: &Value, name: &str) -> bool {
        value.as_obj().is_some()
            && (self.library.global)(self, name.as_bytes())
                .is_some_and(|it| ops::identical(&it, value))
    }

    fn missing_environment_variable(&mut self, name: &Str) -> Unwind {
        let names = Vec::from_iter(self.env_object().props().borrow().keys().cloned());
        Unwind::type_error(format!("the environment variable {name} is not set"))
            .with_hint(format!("get(ENV, '{name}', default) allows that"))
            .with_near_miss(name, names)
    }

    /// Explains a command that is not found, if it looks like an expression or another language.
    #[cold]
    pub(super) fn hint_for_command(&mut self, name: &Str) -> Option<String> {
        if !self.language().is_ysh() {
            return None;
        }
        if let Some(hint) = foreign::command(&name.to_string()) {
            return Some(hint.to_owned());
        }
        let id = self.store.find(self.module(), name)?;
        let value = self.local_value(id.into()).unwrap_or_else(|| self.store.value(id).clone());
        Some(match value.type_name() {
            _ if value.is_unset() => return None,
            "Func" => format!("{name} is a func: write call {name}(...)"),
            _ => format!(
                "{name} is a variable: change it with `setvar {name}`, test it with `if ({name})`, or print it with `= {name}`"
            ),
        })
    }
}

/// Refuses the first line of an input if it is UTF-16, whose lines would come apart wrongly.
#[cold]
pub(crate) fn refuse_utf16(line: &[u8]) -> Result<(), Unwind> {
    let is_spaced =
        |first: usize| line.iter().enumerate().all(|(at, &byte)| (byte == 0) == (at % 2 == first));
    if matches!(line, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
        || line.len() > 8 && (is_spaced(0) || is_spaced(1))
    {
        return Err(Unwind::type_error("io.stdin: the input is UTF-16, not UTF-8")
            .with_status(crate::base::error::CODEC_STATUS)
            .with_hint("convert it first: iconv -f UTF-16 -t UTF-8"));
    }
    Ok(())
}
