//! References to variables and elements, and those that are spelt out at run time: `a[i + 1]`.

use ysh_syntax::ast::AllElements;
use ysh_syntax::{Fragment, ParseOptions};
use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::base::integers::plain_decimal;
use crate::base::options::Opt;
use crate::code::arith::Arith;
use crate::code::name_length;
use crate::eval::Interp;
use crate::eval::variables::VarRef;

/// An evaluated subscript.
#[derive(Clone, Debug)]
pub(crate) enum Element {
    Index(i64),
    Key(Str),
    All(AllElements),
}

pub(crate) struct Reference {
    pub(crate) var: VarRef,
    pub(crate) element: Option<Element>,
}

pub(super) type Lowered = Option<Arith>;

impl Interp {
    /// Reads `name` or `name[subscript]`, and evaluates the subscript. `None` if it is neither.
    pub(in crate::eval) fn parse_reference(&mut self, text: &[u8]) -> Result<Option<Reference>> {
        self.read_reference(text, self.options.has(Opt::AssocExpandOnce))
    }

    /// If the subscript `is_expanded` already, it is a key just as it stands.
    fn read_reference(&mut self, text: &[u8], is_expanded: bool) -> Result<Option<Reference>> {
        let (name, rest) = text.split_at(name_length(text));
        let inside = match rest {
            _ if name.is_empty() => return Ok(None),
            [] => return Ok(Some(Reference { var: self.var(name), element: None })),
            [b'[', inside @ .., b']'] if !inside.is_empty() => inside,
            _ => return Ok(None),
        };
        let var = self.var(name);
        let is_keyed = self.is_assoc(var)?;
        let is_plain = |byte: &u8| !b"$`\\'\"[]".contains(byte);
        let element = match inside {
            b"@" => Element::All(AllElements::At),
            b"*" => Element::All(AllElements::Star),
            _ if is_keyed && (is_expanded || inside.iter().all(is_plain)) => {
                Element::Key(inside.into())
            }
            _ if !is_keyed && let Some(index) = plain_decimal(inside) => Element::Index(index),
            _ => match self.parsed_element(var, text)? {
                Some(element) => element,
                None => return Ok(None),
            },
        };
        Ok(Some(Reference { var, element: Some(element) }))
    }

    fn parsed_element(&mut self, var: VarRef, text: &[u8]) -> Result<Option<Element>> {
        let cached = match self.expand.references.get(text, self.module(), self.shortcuts) {
            Some(cached) => cached,
            None => {
                let parse =
                    ysh_syntax::parse_fragment(Fragment::Reference, text, ParseOptions::OSH);
                if !parse.diagnostics().is_empty() {
                    return Ok(None);
                }
                let fragment = self.lower_fragment("reference", &parse, |lower, root| {
                    Some(lower.arith(&root.subscript()?.index()?))
                })?;
                self.expand.references.insert(&parse, fragment)
            }
        };
        self.with_cached(&cached, |interp, subscript| {
            let evaluate = |index| interp.nested(|interp| interp.eval_subscript(var, index));
            subscript.as_ref().map(evaluate).transpose()
        })
    }

    /// Evaluates a subscript as the type of `var` asks.
    #[inline]
    pub(in crate::eval) fn eval_subscript(
        &mut self,
        var: VarRef,
        subscript: &Arith,
    ) -> Result<Element> {
        let is_assoc = self.is_assoc(var)?;
        self.subscript_for(is_assoc, subscript)
    }

    /// One element of a variable. A string is an array of one.
    #[inline]
    pub(in crate::eval) fn element_of(
        &mut self,
        var: VarRef,
        element: &Element,
    ) -> Result<Option<Str>> {
        let found = match (self.plain_value(var), element) {
            (Some(Value::BashArray(array)), Element::Index(index)) => {
                array.borrow().get(*index).cloned()
            }
            (Some(Value::BashAssoc(assoc)), Element::Key(key)) => {
                return Ok(assoc.borrow().get(key).cloned());
            }
            _ => None,
        };
        if found.is_some() { Ok(found) } else { self.element_of_slowly(var, element) }
    }

    #[inline(never)]
    fn element_of_slowly(&mut self, var: VarRef, element: &Element) -> Result<Option<Str>> {
        let index = match (self.get_var(var)?, element) {
            (Value::BashArray(array), &Element::Index(index)) => {
                let array = array.borrow();
                if array.resolve(index).is_some() {
                    return Ok(array.get(index).cloned());
                }
                index
            }
            (Value::BashAssoc(assoc), Element::Key(key)) => {
                return Ok(assoc.borrow().get(key).cloned());
            }
            (Value::Unset | Value::BashArray(_) | Value::BashAssoc(_), _) => return Ok(None),
            (other, _) => match (self.string_as_array(other)?, element) {
                (text, Element::Index(0)) => return Ok(Some(text)),
                (_, &Element::Index(index @ ..0)) => index,
                _ => return Ok(None),
            },
        };
        let name = self.store.name(var.id);
        let fault = Unwind::failure(format!("{name}[{index}]: bad array subscript"));
        self.warn_of(fault.worded(format!("{name}: bad array subscript")));
        Ok(None)
    }

    /// `test -v`. In `[[ -v a[$key] ]]`, the subscript `is_expanded` already.
    pub(in crate::eval) fn is_variable_set(
        &mut self,
        text: &[u8],
        is_expanded: bool,
    ) -> Result<bool> {
        if let Some(number) = plain_decimal(text) {
            return Ok(usize::try_from(number).is_ok_and(|it| it <= self.positional().len()));
        }
        let is_expanded = is_expanded || self.options.has(Opt::AssocExpandOnce);
        let Some(Reference { var, element }) = self.read_reference(text, is_expanded)? else {
            if self.options.has(Opt::StrictWordEval) {
                return Err(Unwind::fatal(format!("'{}' is not a variable", Str::from(text))));
            }
            return Ok(false);
        };
        Ok(match (self.get_var(var)?, element) {
            (Value::Unset, _) => false,
            (Value::BashArray(array), None) => array.borrow().get(0).is_some(),
            (Value::BashAssoc(assoc), None) => assoc.borrow().get_bytes("0").is_some(),
            (Value::BashArray(array), Some(Element::All(_))) => !array.borrow().is_empty(),
            (Value::BashAssoc(assoc), Some(Element::All(all))) => {
                let assoc = assoc.borrow();
                assoc.get_bytes(all.text()).is_some() || self.is_compat(51) && !assoc.is_empty()
            }
            (_, None | Some(Element::All(_))) => true,
            (_, Some(element)) => self.element_of(var, &element)?.is_some(),
        })
    }
}

#[cold]
pub(super) fn not_a_shell_array(value: &Value) -> Unwind {
    Unwind::type_error(format!("expected a shell array, got {}", value.type_name()))
        .with_hint("use an expression, as in $[x[0]], $[len(x)] or @x")
}
