//! Finds what a parameter names, and reads it.

use bstr::ByteSlice;
use ysh_syntax::ast::AllElements;
use ysh_value::{BashArray, BashAssoc, Str, Value};

use crate::base::error::{InBash, Result, Unwind};
use crate::base::options::Opt;
use crate::code::param::{Base, Param, Subscript};
use crate::eval::Interp;
use crate::eval::variables::VarRef;
use crate::eval::words::Element;
use crate::eval::words::reference::not_a_shell_array;
use crate::eval::words::text::{Expansion, join};

/// A parameter, once its subscript is evaluated and any indirection followed.
pub(super) enum Target {
    Var(VarRef, Option<Element>),
    Positional(usize),
    Arguments(AllElements),
    Special(u8),
    /// `${!ref}` of a nameref is the name that it refers to.
    Name(Str),
}

/// What an operator works on.
pub(super) enum Subject {
    Unset,
    Text(Str),
    List(List, AllElements),
}

/// A list that has not been copied, as its length or a slice may be all that is wanted.
pub(super) enum List {
    Arguments,
    Array(BashArray),
    Assoc(BashAssoc),
    /// A variable that is not an array.
    Scalar(Option<Str>),
}

impl List {
    pub(super) fn len(&self, interp: &Interp) -> usize {
        match self {
            Self::Arguments => interp.positional().len(),
            Self::Array(array) => array.borrow().len(),
            Self::Assoc(assoc) => assoc.borrow().len(),
            Self::Scalar(text) => text.iter().len(),
        }
    }

    pub(super) fn items(&self, interp: &Interp) -> Vec<Str> {
        let mut items = Vec::with_capacity(self.len(interp));
        match self {
            Self::Arguments => items.extend_from_slice(interp.positional()),
            Self::Array(array) => items.extend(array.borrow().values().cloned()),
            Self::Assoc(assoc) => return interp.assoc_entries(assoc, |(_, text)| text.clone()),
            Self::Scalar(text) => items.extend(text.clone()),
        }
        items
    }
}

impl Subject {
    #[inline]
    pub(super) fn into_expansion(self, interp: &Interp) -> Expansion<'static> {
        match self {
            Self::Unset => Expansion::Text(Str::new()),
            Self::Text(text) => Expansion::Text(text),
            Self::List(list, all) => Expansion::List(list.items(interp), all),
        }
    }
}

impl Interp {
    #[inline]
    pub(super) fn target(&mut self, param: &Param) -> Result<Target> {
        let target = match (param.base, &param.subscript) {
            (Base::Var(var), Subscript::None) => Target::Var(var, None),
            (Base::Var(var), Subscript::All(all)) => Target::Var(var, Some(Element::All(*all))),
            (Base::Var(var), Subscript::One(index)) => {
                Target::Var(var, Some(self.eval_subscript(var, index)?))
            }
            (Base::Positional(number), _) => Target::Positional(number),
            (Base::Arguments(all), _) => Target::Arguments(all),
            (Base::Special(mark), _) => Target::Special(mark),
        };
        if param.is_indirect { self.indirect_target(&target) } else { Ok(target) }
    }

    #[inline(never)]
    fn indirect_target(&mut self, holder: &Target) -> Result<Target> {
        if let Target::Var(var, None) = holder
            && let Some(name) = self.nameref_target(*var)
        {
            return Ok(Target::Name(name));
        }
        let nothing = Target::Positional(usize::MAX);
        let text = match (self.subject(holder)?, holder) {
            (Subject::Text(text), _) => text,
            (Subject::List(list, _), _) if list.len(self) > 0 => join(&list.items(self), b" ")?,
            (_, Target::Var(var, _))
                if let binding = self.binding(*var)
                    && !self.exists(&binding) =>
            {
                let name = self.target_name(holder);
                let fault = Unwind::failure(format!(
                    "{name}: invalid indirect expansion, as it is not set"
                ))
                .worded(format!("{name}: invalid indirect expansion"));
                return Err(if self.options.has(Opt::NoUnset) || self.language().is_bash() {
                    fault.into_fatal()
                } else {
                    fault
                });
            }
            _ => return Ok(nothing),
        };
        Ok(match &*text {
            b"@" => Target::Arguments(AllElements::At),
            b"*" => Target::Arguments(AllElements::Star),
            [mark @ (b'#' | b'?' | b'-' | b'$' | b'!')] => Target::Special(*mark),
            [_, ..] if text.iter().all(u8::is_ascii_digit) => {
                text.to_str_lossy().parse().map_or(nothing, Target::Positional)
            }
            _ => match self.parse_reference(&text)? {
                Some(reference) => Target::Var(reference.var, reference.element),
                None if self.language().is_bash() => {
                    return Err(Unwind::fatal(format!("{text}: invalid variable name")));
                }
                None => return Err(Unwind::failure(format!("'{text}': invalid variable name"))),
            },
        })
    }

    #[inline]
    pub(super) fn subject(&mut self, target: &Target) -> Result<Subject> {
        let text = match target {
            Target::Var(var, None) => match self.get_var(*var)? {
                Value::Str(text) => Some(text),
                other => self.scalar(*var, other)?,
            },
            Target::Var(var, Some(Element::All(all))) => {
                return Ok(Subject::List(self.list_of(*var)?, *all));
            }
            Target::Var(var, Some(element)) => self.element_of(*var, element)?,
            Target::Positional(0) => Some(self.dollar0()),
            Target::Positional(number) => self.positional().get(number - 1).cloned(),
            Target::Arguments(all) => return Ok(Subject::List(List::Arguments, *all)),
            Target::Special(mark) => self.special_parameter(*mark),
            Target::Name(name) => Some(name.clone()),
        };
        Ok(text.map_or(Subject::Unset, Subject::Text))
    }

    /// The subject, which with `nounset` must be set.
    #[inline]
    pub(super) fn required(&mut self, target: &Target) -> Result<Subject> {
        match self.subject(target)? {
            Subject::Unset if self.options.has(Opt::NoUnset) => Err(self.unbound(target)),
            subject => Ok(subject),
        }
    }

    pub(in crate::eval::words) fn all_elements(
        &mut self,
        var: VarRef,
        all: AllElements,
    ) -> Result<Expansion<'static>> {
        Ok(Expansion::List(self.list_of(var)?.items(self), all))
    }

    fn list_of(&mut self, var: VarRef) -> Result<List> {
        Ok(match self.get_var(var)? {
            Value::BashArray(array) => List::Array(array),
            Value::BashAssoc(assoc) => List::Assoc(assoc),
            Value::Unset => List::Scalar(None),
            other => List::Scalar(Some(self.string_as_array(other)?)),
        })
    }

    /// The one element of a value that is used as an array though it is none.
    pub(in crate::eval::words) fn string_as_array(&self, value: Value) -> Result<Str> {
        match value {
            Value::Str(_) if self.options.has(Opt::StrictArray) => {
                Err(Unwind::fatal("a string has no elements (strict_array)"))
            }
            Value::Str(text) => Ok(text),
            other => Err(not_a_shell_array(&other)),
        }
    }

    fn special_parameter(&mut self, mark: u8) -> Option<Str> {
        Some(Str::from_int(match mark {
            b'#' => self.positional().len() as i64,
            b'?' => self.status.into(),
            b'$' => self.shell_pid()?.into(),
            b'!' => self.jobs.last_pid()?.into(),
            _ => return Some(self.option_letters()),
        }))
    }

    /// What `$name` makes of a variable's value. An array stands for its element 0.
    pub(in crate::eval) fn scalar(&mut self, var: VarRef, value: Value) -> Result<Option<Str>> {
        let first = match &value {
            Value::Str(text) => return Ok(Some(text.clone())),
            Value::Unset => return Ok(None),
            Value::BashArray(array) => array.borrow().get(0).cloned(),
            Value::BashAssoc(assoc) => assoc.borrow().get_bytes("0").cloned(),
            _ => return self.text_of(&value).map(Some),
        };
        let name = self.store.name(var.id);
        let is_stack = matches!(&**name, b"FUNCNAME" | b"BASH_SOURCE" | b"BASH_LINENO");
        if self.options.has(Opt::StrictArray) && !is_stack {
            let message = format!("the array '{name}' is used as a string (strict_array)");
            return Err(Unwind::fatal(message).with_hint("add a subscript: [0], [@] or [*]"));
        }
        Ok(first)
    }

    /// `$name`, from what reading the variable gave.
    pub(in crate::eval::words) fn var_text(
        &mut self,
        var: VarRef,
        value: Result<Value>,
    ) -> Result<Str> {
        match self.scalar(var, value?)? {
            None if self.options.has(Opt::NoUnset) => Err(self.unbound_variable(var)),
            text => Ok(text.unwrap_or_default()),
        }
    }

    /// What a formatter gets for `$name`: YSH values as they are, and all else as a string.
    pub(in crate::eval::words) fn typed_value(&mut self, var: VarRef) -> Result<Value> {
        match self.get_var(var)? {
            value @ (Value::Unset | Value::BashArray(_) | Value::BashAssoc(_)) => {
                self.var_text(var, Ok(value)).map(Value::Str)
            }
            value => Ok(value),
        }
    }

    /// `$1` for an `index` of zero.
    pub(in crate::eval::words) fn argument_text(&mut self, index: usize) -> Result<Str> {
        match self.required(&Target::Positional(index + 1))? {
            Subject::Text(text) => Ok(text),
            _ => Ok(Str::new()),
        }
    }

    /// The error of `nounset`.
    #[cold]
    pub(in crate::eval) fn unbound_variable(&mut self, var: VarRef) -> Unwind {
        let message = format!("{}: unbound variable", self.store.name(var.id));
        self.undefined(var.id)
            .with_status(1)
            .in_bash(InBash::Fatal)
            .edit(|error| error.message = message)
    }

    #[cold]
    fn unbound(&mut self, target: &Target) -> Unwind {
        match target {
            Target::Var(var, None) => self.unbound_variable(*var),
            _ => Unwind::fatal(format!("{}: unbound variable", self.target_name(target)))
                .in_bash(InBash::Fatal),
        }
    }

    pub(super) fn target_name(&self, target: &Target) -> Str {
        match target {
            Target::Var(var, element) => {
                let name = self.store.name(var.id);
                match element {
                    None => name.clone(),
                    Some(Element::Index(index)) => format!("{name}[{index}]").into(),
                    Some(Element::Key(key)) => format!("{name}[{key}]").into(),
                    Some(Element::All(all)) => format!("{name}[{}]", all.text()).into(),
                }
            }
            Target::Positional(usize::MAX) => "${!...}".into(),
            Target::Positional(number) => format!("${number}").into(),
            Target::Arguments(all) => format!("${}", all.text()).into(),
            Target::Special(mark) => [b'$', *mark][..].into(),
            Target::Name(name) => name.clone(),
        }
    }
}
