//! Lowers `$x` and `${ }`.

use ysh_syntax::ast::{self, AllElements, Parameter, VarOp, VarPrefix};

use super::Lower;
use super::tilde::Tildes;
use super::word::Setting;
use crate::base::error::Reach;
use crate::code::param::{Base, Operator, Param, Subscript};
use crate::code::word::{PartKind, Quoting};

const BAD: PartKind = PartKind::Invalid(Reach::Mistake, "bad substitution");

impl Lower<'_> {
    pub(super) fn simple_param(&mut self, parameter: Parameter) -> PartKind {
        match self.base(parameter) {
            Base::Var(var) => PartKind::Var(var),
            Base::Positional(number @ 1..) => PartKind::Argument(number - 1),
            base => {
                let (subscript, operator) = (Subscript::None, Operator::None);
                PartKind::Param(Box::new(Param { base, subscript, is_indirect: false, operator }))
            }
        }
    }

    pub(super) fn braced_param(&mut self, var: &ast::BracedVar, setting: Setting) -> PartKind {
        if var.is_unparsed_here_doc() {
            return PartKind::Invalid(
                Reach::Command,
                "a substitution in this here-document is malformed",
            );
        }
        let Some(parameter) = var.parameter().filter(|_| !var.is_bad()) else { return BAD };
        let (prefix, subscript, op) = (var.prefix(), var.subscript(), var.op());
        if prefix.is_none() && subscript.is_none() && op.is_none() {
            return self.simple_param(parameter);
        }
        let base = self.base(parameter);
        let subscript = match subscript.map(|it| (it.all(), it.index())) {
            None => Subscript::None,
            Some(_) if !matches!(base, Base::Var(_)) => return BAD,
            Some((Some(all), _)) => Subscript::All(all),
            Some((None, Some(index))) if !index.range().is_empty() => {
                Subscript::One(self.arith(&index))
            }
            Some(_) => return BAD,
        };
        let (is_indirect, operator) = match (prefix, &subscript, op) {
            (Some(VarPrefix::Length), _, None) => (false, Operator::Length),
            (Some(VarPrefix::Length), ..) => return BAD,
            (Some(_), Subscript::All(_), None) => (false, Operator::Keys),
            (Some(_), Subscript::None, Some(VarOp::Names(all))) => (false, Operator::Names(all)),
            (_, _, None) => (prefix.is_some(), Operator::None),
            (_, _, Some(op)) => match self.param_operator(op, setting) {
                Some(operator) => (prefix.is_some(), operator),
                None => return BAD,
            },
        };
        PartKind::Param(Box::new(Param { base, subscript, is_indirect, operator }))
    }

    fn base(&mut self, parameter: Parameter) -> Base {
        match parameter {
            Parameter::Named(name) => Base::Var(self.var(name.as_bytes())),
            Parameter::Positional(number) => Base::Positional(number),
            Parameter::Special(b'@') => Base::Arguments(AllElements::At),
            Parameter::Special(b'*') => Base::Arguments(AllElements::Star),
            Parameter::Special(mark) => Base::Special(mark),
        }
    }

    fn param_operator(&mut self, op: VarOp, outer: Setting) -> Option<Operator> {
        Some(match op {
            VarOp::Test { op, colon, word } => {
                let setting = match (outer.literal, outer.tildes) {
                    (Quoting::Quoted, _) => Setting::new(Quoting::Quoted, Tildes::Nowhere),
                    (_, tildes) => Setting::new(Quoting::Split, tildes),
                };
                Operator::Test { op, colon, word: self.word_in(word.parts(), setting) }
            }
            VarOp::Strip(op, word) => Operator::Strip(op, self.pattern(&word)),
            VarOp::Case(op, word) => {
                Operator::Case(op, word.parts().next().map(|_| self.pattern(&word)))
            }
            VarOp::Replace { op, pattern, replacement } => Operator::Replace {
                op,
                pattern: self.pattern(&pattern),
                replacement: replacement.map(|word| self.word(&word)).unwrap_or_default(),
            },
            VarOp::Slice { offset, length } if offset.range().is_empty() && length.is_none() => {
                return None;
            }
            VarOp::Slice { offset, length } => Operator::Slice {
                offset: Box::new(self.arith(&offset)),
                length: length.map(|length| Box::new(self.arith(&length))),
            },
            VarOp::Transform(letter) => Operator::Transform(letter),
            VarOp::Printf(conversion) => Operator::Printf(conversion.trim_start().into()),
            VarOp::Format(name) => Operator::Format(self.var(name.text().as_bytes())),
            VarOp::Names(_) => return None,
        })
    }
}
