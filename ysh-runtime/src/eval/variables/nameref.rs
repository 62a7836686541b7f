//! Follows namerefs.

use bstr::ByteSlice;
use ysh_syntax::ast::AllElements;
use ysh_value::{Str, Value};

use super::{Binding, VarRef, is_name, not_a_name};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::words::{Element, Reference};
use crate::state::store::Attrs;

/// The longest chain of namerefs. A longer one is taken for a circle.
const MOST_LINKS: usize = 100;

const CIRCLE: &str = "circular name reference";

/// Where a name leads.
pub(crate) struct Resolved {
    pub(crate) binding: Binding,
    pub(crate) element: Option<Element>,
}

impl From<Binding> for Resolved {
    fn from(binding: Binding) -> Self {
        Self { binding, element: None }
    }
}

impl Interp {
    pub(in crate::eval) fn resolve_to_assign(&mut self, var: VarRef) -> Result<Resolved> {
        let binding = self.binding(var);
        if self.attrs_of(&binding).contains(Attrs::NAMEREF) {
            return self.follow(binding);
        }
        Ok(if self.has_dynamic_scope() { binding } else { self.binding_to_assign(var) }.into())
    }

    /// The end of a chain of namerefs. One with no valid target acts as a plain variable.
    pub(crate) fn follow(&mut self, mut binding: Binding) -> Result<Resolved> {
        let start = binding.id;
        for _ in 0..MOST_LINKS {
            if !self.attrs_of(&binding).contains(Attrs::NAMEREF) {
                return Ok(binding.into());
            }
            let target = self.value_of(&binding).as_str().cloned().unwrap_or_default();
            if is_name(&target) {
                let var = self.var(&target);
                // `local -n out=out` can only mean the variable that it hides.
                let outer = if var.id == binding.id { self.outer_binding(&binding) } else { None };
                binding = outer.unwrap_or_else(|| self.binding(var));
            } else if let Some(resolved) =
                self.nested(|interp| interp.follow_to_element(&target))?
            {
                return Ok(resolved);
            } else if self.options.has(Opt::StrictNameref) {
                let name = self.name_of(&binding);
                return Err(Unwind::fatal(format!(
                    "{name}: '{target}' names no variable (strict_nameref)"
                )));
            } else {
                return Ok(binding.into());
            }
        }
        let message = format!("{}: {CIRCLE}", self.store.name(start));
        Err(Unwind::limit(message.clone())
            .worded(format!("warning: {message}"))
            .with_hint(format!("the limit for a chain is {MOST_LINKS} links")))
    }

    /// Whether this is a circle of namerefs, about which bash only warns.
    pub(super) fn is_mere_circle(&self, fault: &Unwind) -> bool {
        self.language().is_bash() && fault.error().is_some_and(|it| it.message.ends_with(CIRCLE))
    }

    /// The array that `var` refers to with `[@]` or `[*]`. In bash, `$var` is then a list.
    pub(in crate::eval) fn referred_list(&mut self, var: VarRef) -> Option<(VarRef, AllElements)> {
        if !self.store.attrs(var.id).contains(Attrs::NAMEREF) || !self.language().is_bash() {
            return None;
        }
        let (name, all) = match &*self.nameref_target(var)? {
            [name @ .., b'[', b'@', b']'] => (name.to_vec(), AllElements::At),
            [name @ .., b'[', b'*', b']'] => (name.to_vec(), AllElements::Star),
            _ => return None,
        };
        Some((self.var(&name), all))
    }

    fn follow_to_element(&mut self, target: &[u8]) -> Result<Option<Resolved>> {
        let Some(Reference { var, element }) = self.parse_reference(target)? else {
            return Ok(None);
        };
        let base = self.binding(var);
        match self.follow(base)? {
            Resolved { binding, element: None } => Ok(Some(Resolved { binding, element })),
            _ => Err(not_a_name(target)),
        }
    }

    /// The variable, for a use that makes no sense of a single element.
    pub(in crate::eval) fn whole<'a>(&self, target: &'a Resolved) -> Result<&'a Binding> {
        match &target.element {
            None => Ok(&target.binding),
            Some(element) => {
                let (name, key) =
                    (self.name_of(&target.binding), super::array::key(element).unwrap_or_default());
                let message =
                    format!("the name refers to one element of '{name}', not to an array");
                Err(Unwind::failure(message)
                    .worded(format!("`{name}[{key}]': not a valid identifier")))
            }
        }
    }

    pub(super) fn read_through(&mut self, binding: Binding) -> Result<Value> {
        let Resolved { binding, element } = match self.follow(binding) {
            Err(fault) if self.is_mere_circle(&fault) => {
                self.warn_of(fault);
                return Ok(Value::Unset);
            }
            target => target?,
        };
        let value = self.value_of(&binding);
        Ok(match element {
            None => value,
            Some(Element::All(_)) => match super::array::elements(&value) {
                Some(elements) => Value::Str(bstr::join(" ", elements).into()),
                None => value,
            },
            Some(element) => {
                super::array::element(&value, &element).map_or(Value::Unset, Value::Str)
            }
        })
    }

    /// The name that `var` finally refers to, if it is a nameref.
    pub(in crate::eval) fn nameref_target(&mut self, var: VarRef) -> Option<Str> {
        let mut binding = self.binding(var);
        let mut target = None;
        for _ in 0..MOST_LINKS {
            if !self.attrs_of(&binding).contains(Attrs::NAMEREF) {
                break;
            }
            let name = self.value_of(&binding).as_str().cloned().unwrap_or_default();
            let next = is_name(&name).then(|| self.var(&name));
            target = Some(name);
            let Some(next) = next else { break };
            binding = self.binding(next);
        }
        target
    }

    /// Refuses what `declare -n` cannot point a variable at.
    pub(in crate::eval) fn check_nameref_target(
        &self,
        binding: &Binding,
        target: &[u8],
    ) -> Result<()> {
        if target.is_empty() && self.language().is_bash() {
            return Err(not_a_name(target));
        }
        let base = target.strip_suffix(b"]").and_then(|it| it.split_once_str("["));
        let name = base.map_or(target, |(name, _)| name);
        let refusal = if !is_name(name) {
            let quote = if self.language().is_bash() { '`' } else { '\'' };
            format!("{quote}{}': invalid variable name for name reference", target.as_bstr())
        } else if name == self.name_of(binding).as_bytes() && !self.can_have_locals() {
            format!("{}: nameref variable self references not allowed", name.as_bstr())
        } else {
            return Ok(());
        };
        let is_strict = self.options.has(Opt::StrictNameref);
        Err(if is_strict { Unwind::fatal(refusal) } else { Unwind::failure(refusal) })
    }
}
