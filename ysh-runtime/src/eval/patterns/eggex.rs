//! The `Eggex` value, and the literals that make it.

use std::rc::Rc;

use ysh_eggex::{Eggex, ErrorKind, Reference, ReferenceKind, Regex, Splice, Template};
use ysh_value::{OpaqueType, Trace, Tracer, Value};

use crate::base::error::{Reach, Result, Unwind};
use crate::base::source::Span;
use crate::code::pattern::{EggexLiteral, Spliced};
use crate::eval::Interp;

/// For how many different sets of spliced values a literal stays compiled.
const VARIANTS_KEPT: usize = 16;

/// An `Eggex`, or an ERE that was given as a string.
pub(crate) struct Pattern {
    compiled: Compiled,
    /// The func of each group that has one, by the group's number.
    converters: Vec<(usize, Value)>,
}

enum Compiled {
    Eggex(Rc<Eggex>),
    Ere(Box<Regex>),
}

impl Pattern {
    pub(crate) fn from_ere(regex: Regex) -> Self {
        Self { compiled: Compiled::Ere(Box::new(regex)), converters: Vec::new() }
    }

    #[inline]
    pub(crate) fn regex(&self) -> &Regex {
        match &self.compiled {
            Compiled::Eggex(eggex) => eggex.regex(),
            Compiled::Ere(regex) => regex,
        }
    }

    #[inline]
    pub(crate) fn converter(&self, group: usize) -> Option<&Value> {
        self.converters.iter().find(|(own, _)| *own == group).map(|(_, func)| func)
    }

    fn eggex(&self) -> Option<&Rc<Eggex>> {
        match &self.compiled {
            Compiled::Eggex(eggex) => Some(eggex),
            Compiled::Ere(_) => None,
        }
    }
}

impl Trace for Pattern {
    fn trace(&self, tracer: &mut Tracer) {
        self.converters.iter().for_each(|(_, func)| tracer.value(func));
    }

    fn clear(&self) {}
}

impl OpaqueType for Pattern {
    fn type_name(&self) -> &'static str {
        "Eggex"
    }

    fn stringify(&self, out: &mut Vec<u8>) -> bool {
        let text = self.eggex().and_then(|eggex| eggex.print(eggex.preference()).ok());
        text.map(|text| out.extend(text)).is_some()
    }
}

impl Interp {
    #[inline]
    pub(in crate::eval) fn eval_eggex(&mut self, literal: &EggexLiteral) -> Result<Value> {
        match literal.constant.get() {
            Some(value) => Ok(value.clone()),
            None => self.build_eggex(literal),
        }
    }

    fn build_eggex(&mut self, literal: &EggexLiteral) -> Result<Value> {
        let template = literal.template.as_ref().map_err(|error| literal.blame(error))?;
        let (mut splices, mut converters) = (Vec::new(), Vec::new());
        let mut spliced_groups = 0;
        for (reference, &variable) in template.references().iter().zip(&literal.variables) {
            let value = self.lookup(variable)?;
            let group = reference.groups_opened() + spliced_groups;
            if reference.kind() == ReferenceKind::Converter {
                if !matches!(value.type_name(), "Func" | "BuiltinFunc" | "BoundFunc" | "Obj") {
                    return Err(unsuitable(reference, &value, "a func"));
                }
                converters.push((group, value));
            } else if let Some(text) = value.as_str() {
                splices.push(Spliced::Text(text.clone()));
            } else if let Some(inner) = value.downcast_ref::<Pattern>()
                && let Some(eggex) = inner.eggex()
            {
                converters
                    .extend(inner.converters.iter().map(|(own, func)| (group + own, func.clone())));
                spliced_groups += eggex.regex().group_count();
                splices.push(Spliced::Eggex(eggex.clone()));
            } else {
                return Err(unsuitable(reference, &value, "a Str or an Eggex"));
            }
        }
        let eggex = literal.variant(template, splices).map_err(|error| literal.blame(&error))?;
        let value = Value::opaque(Pattern { compiled: Compiled::Eggex(eggex), converters });
        if literal.variables.is_empty() {
            literal.constant.get_or_init(|| value.clone());
        }
        Ok(value)
    }
}

impl EggexLiteral {
    fn variant(
        &self,
        template: &Template,
        splices: Vec<Spliced>,
    ) -> std::result::Result<Rc<Eggex>, ysh_eggex::Error> {
        let mut variants = self.variants.borrow_mut();
        if let Some((_, eggex)) = variants.iter().rfind(|(known, _)| *known == splices) {
            return Ok(eggex.clone());
        }
        let mut values = splices.iter().map(|spliced| match spliced {
            Spliced::Text(text) => Splice::Text(text),
            Spliced::Eggex(eggex) => Splice::Eggex(eggex),
        });
        let eggex = Rc::new(template.resolve(|_| values.next())?);
        // An eggex that its dialect cannot write is refused here, where the error has its place.
        eggex.print(eggex.preference())?;
        if variants.len() == VARIANTS_KEPT {
            variants.remove(0);
        }
        variants.push((splices, eggex.clone()));
        Ok(eggex)
    }

    fn blame(&self, error: &ysh_eggex::Error) -> Unwind {
        let status = if error.kind() == ErrorKind::Syntax { 2 } else { 1 };
        Unwind::new(Reach::Script, status, error.to_string())
            .at(error.span().map_or(self.span, span))
    }
}

#[cold]
fn unsuitable(reference: &Reference, value: &Value, expected: &str) -> Unwind {
    let name = reference.name();
    let error = match value {
        Value::Unset => Unwind::fatal(format!("undefined variable '{name}'")),
        _ => {
            Unwind::type_error(format!("'{name}' should be {expected}, got {}", value.type_name()))
        }
    };
    error.at(span(reference.span()))
}

/// The range came from the syntax tree, whose offsets fit.
fn span(range: std::ops::Range<usize>) -> Span {
    Span { start: range.start as u32, end: range.end as u32 }
}
