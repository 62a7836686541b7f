//! Parameter expansion: `$x`, and `${ }` with its operators.

pub(crate) mod case;
pub(crate) mod replace;
pub(crate) mod slice;
pub(crate) mod subject;
pub(crate) mod transform;

pub(crate) use case::change_case;
pub(super) use slice::Cursor;
use subject::{Subject, Target};
use ysh_syntax::ast::{AllElements, TestOp};
use ysh_value::{Str, Value};

use super::Element;
use super::text::Expansion;
use crate::base::error::{InBash, Result, Unwind};
use crate::base::options::Opt;
use crate::code::param::{Base, Operator, Param, Subscript};
use crate::code::word::Word;
use crate::eval::Interp;
use crate::state::store::Attrs;

impl Interp {
    /// The commonest operators on a plain string. `None` leaves all the work to `expand_param`.
    #[inline]
    pub(super) fn quick_param(&mut self, param: &Param) -> Option<Result<Str>> {
        let text = match (param.base, &param.subscript) {
            _ if param.is_indirect => None,
            (Base::Var(var), Subscript::None) => self.plain_value(var)?.as_str(),
            (Base::Positional(number @ 1..), _) => self.positional().get(number - 1),
            _ => None,
        }?;
        match &param.operator {
            Operator::Length if text.is_ascii() => Some(Ok(Str::from_int(text.len() as i64))),
            Operator::Test { op, .. } if *op != TestOp::Alternative && !text.is_empty() => {
                Some(Ok(text.clone()))
            }
            Operator::Strip(op, pattern) => {
                let text = text.clone();
                Some(
                    self.expand_pattern(pattern, false)
                        .and_then(|it| Ok(text.substring(it.strip(*op, &text)?))),
                )
            }
            _ => None,
        }
    }

    pub(super) fn expand_param<'a>(
        &mut self,
        param: &'a Param,
        is_quoted: bool,
    ) -> Result<Expansion<'a>> {
        let target = &self.target(param)?;
        match &param.operator {
            Operator::None => Ok(self.required(target)?.into_expansion(self)),
            Operator::Length => Ok(Expansion::Text(Str::from_int(self.length(target)?))),
            Operator::Keys => self.subscripts(target, is_quoted),
            Operator::Names(all) => {
                let prefix = self.target_name(target);
                let names = self.variable_names(&prefix);
                if *all == AllElements::Star && self.language().is_bash() {
                    return self.join_list(&names, *all).map(Expansion::Text);
                }
                Ok(Expansion::List(names, *all))
            }
            Operator::Test { op, colon, word } => {
                // bash asks of a list that it reaches indirectly only whether it has elements.
                let is_list = matches!(target, Target::Var(_, Some(Element::All(_))));
                let colon = *colon
                    && !(param.is_indirect && is_list && is_quoted && self.language().is_bash());
                self.test_param(target, *op, colon, word, is_quoted)
            }
            Operator::Strip(op, pattern) => {
                let subject = self.required(target)?;
                let matcher = self.expand_pattern(pattern, false)?;
                self.map_subject(subject, |_, text| Ok(text.substring(matcher.strip(*op, text)?)))
            }
            Operator::Case(op, pattern) => self.change_param_case(target, *op, pattern.as_ref()),
            Operator::Replace { op, pattern, replacement } => {
                self.replace(target, *op, pattern, replacement)
            }
            Operator::Slice { offset, length } => self.slice(target, offset, length.as_deref()),
            Operator::Transform(letter) => self.transform(target, *letter),
            Operator::Printf(conversion) => self.map_values(target, |interp, value| {
                (interp.library.format)(interp, conversion, value)
            }),
            Operator::Format(formatter) => {
                self.map_values(target, |interp, value| interp.apply_formatter(*formatter, value))
            }
        }
    }

    /// Applies an operator to a string, or to each element of a list. What is unset stays empty.
    #[inline]
    fn map_subject(
        &mut self,
        subject: Subject,
        mut change: impl FnMut(&mut Self, &Str) -> Result<Str>,
    ) -> Result<Expansion<'static>> {
        match subject {
            Subject::Text(text) => change(self, &text).map(Expansion::Text),
            Subject::Unset => Ok(Expansion::Text(Str::new())),
            Subject::List(list, all) => {
                let mut items = list.items(self);
                for item in &mut items {
                    *item = change(self, item)?;
                }
                Ok(Expansion::List(items, all))
            }
        }
    }

    /// Like [`map_subject`](Self::map_subject), but a whole variable keeps its type.
    fn map_values(
        &mut self,
        target: &Target,
        mut change: impl FnMut(&mut Self, &Value) -> Result<Str>,
    ) -> Result<Expansion<'static>> {
        if let Target::Var(var, None) = target {
            let value = self.typed_value(*var)?;
            return change(self, &value).map(Expansion::Text);
        }
        let subject = self.required(target)?;
        self.map_subject(subject, |interp, text| change(interp, &text.clone().into()))
    }

    fn test_param<'a>(
        &mut self,
        target: &Target,
        op: TestOp,
        colon: bool,
        word: &'a Word,
        is_quoted: bool,
    ) -> Result<Expansion<'a>> {
        let subject = self.subject(target)?;
        let is_missing = match &subject {
            Subject::Unset => true,
            Subject::Text(text) => colon && text.is_empty(),
            Subject::List(list, all) => match list.len(self) {
                0 => true,
                _ if !colon => false,
                count => {
                    let has_no_gaps = count == 1
                        || (is_quoted
                            && *all == AllElements::Star
                            && self.ifs()?.text().is_empty());
                    has_no_gaps && list.items(self).iter().all(Str::is_empty)
                }
            },
        };
        match (op, is_missing) {
            (TestOp::Default, true) | (TestOp::Alternative, false) => Ok(Expansion::Word(word)),
            (TestOp::Assign, true) => self.assign_default(target, word).map(Expansion::Text),
            (TestOp::Error, true) => {
                let (mut name, message) = (self.target_name(target), self.expand_word(word)?);
                if self.language().is_bash()
                    && let [b'$', bare @ ..] = &*name
                {
                    name = bare.into();
                }
                Err(Unwind::fatal(match subject {
                    _ if !message.is_empty() => format!("{name}: {message}"),
                    _ if self.language().is_bash() && colon => {
                        format!("{name}: parameter null or not set")
                    }
                    Subject::Unset => format!("{name}: parameter not set"),
                    _ if self.language().is_bash() => format!("{name}: parameter not set"),
                    _ => format!("{name}: parameter is empty"),
                })
                .in_bash(InBash::Fatal))
            }
            _ => Ok(subject.into_expansion(self)),
        }
    }

    /// `${x=word}`. Attributes such as `-u` show in the result.
    fn assign_default(&mut self, target: &Target, word: &Word) -> Result<Str> {
        let text = self.expand_word(word)?;
        match target {
            Target::Var(var, None) => self.set_var(*var, text.clone().into()),
            Target::Var(var, Some(element @ (Element::Index(_) | Element::Key(_)))) => {
                self.set_element(*var, element, text.clone())
            }
            Target::Var(var, Some(all)) if self.language().is_bash() => {
                self.set_element(*var, all, text.clone())
            }
            _ => {
                let name = self.target_name(target);
                Err(Unwind::fatal(format!("{name}: cannot be assigned in this way"))
                    .worded(format!("{name}: cannot assign in this way")))
            }
        }
        .map_err(Unwind::into_fatal)?;
        if self.is_compat(51) {
            return Ok(text);
        }
        Ok(if let Subject::Text(stored) = self.subject(target)? { stored } else { text })
    }

    fn length(&mut self, target: &Target) -> Result<i64> {
        let is_element = matches!(target, Target::Var(_, Some(_)));
        let count = match if is_element { self.subject(target) } else { self.required(target) }? {
            Subject::Unset => 0,
            Subject::Text(text) => return self.count_characters(&text),
            Subject::List(list, _) => list.len(self),
        };
        if count == 0
            && self.options.has(Opt::NoUnset)
            && let Target::Var(var, _) = target
            && (self.get_var(*var)?.is_unset()
                || self.store.attrs(var.id).contains(Attrs::UNFILLED))
        {
            return Err(self.unbound_variable(*var));
        }
        Ok(count as i64)
    }

    fn subscripts(&mut self, target: &Target, is_quoted: bool) -> Result<Expansion<'static>> {
        let Target::Var(var, Some(Element::All(all))) = target else {
            return Ok(Expansion::Text(Str::new()));
        };
        let keys = match self.get_var(*var)? {
            Value::BashArray(array) => {
                array.borrow().iter().map(|(at, _)| Str::from_int(at)).collect()
            }
            Value::BashAssoc(assoc) => self.assoc_entries(&assoc, |(key, _)| key.clone()),
            Value::Unset => Vec::new(),
            other => vec![self.string_as_array(other).map(|_| "0".into())?],
        };
        if *all == AllElements::Star
            && !is_quoted
            && self.language().is_bash()
            && self.ifs()?.text().is_empty()
        {
            return Ok(Expansion::Text(bstr::join(" ", keys).into()));
        }
        Ok(Expansion::List(keys, *all))
    }
}
