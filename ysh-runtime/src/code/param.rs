//! `$x`, and `${ }` with its operators.

use ysh_syntax::ast::{AllElements, CaseOp, ReplaceOp, StripOp, TestOp};
use ysh_value::Str;

use super::VarRef;
use super::arith::Arith;
use super::pattern::Pattern;
use super::word::{Part, Word};

pub(crate) struct Param {
    pub(crate) base: Base,
    pub(crate) subscript: Subscript,
    /// `${!x}`
    pub(crate) is_indirect: bool,
    pub(crate) operator: Operator,
}

#[derive(Clone, Copy)]
pub(crate) enum Base {
    Var(VarRef),
    /// `$0`, `$1` and so on.
    Positional(usize),
    Arguments(AllElements),
    /// One of `# ? - $ !`.
    Special(u8),
}

pub(crate) enum Subscript {
    None,
    All(AllElements),
    One(Arith),
}

pub(crate) enum Operator {
    None,
    Length,
    /// `${!a[@]}`
    Keys,
    /// `${!prefix@}`
    Names(AllElements),
    Test {
        op: TestOp,
        colon: bool,
        word: Word,
    },
    Strip(StripOp, Pattern),
    Case(CaseOp, Option<Pattern>),
    Replace {
        op: ReplaceOp,
        pattern: Pattern,
        replacement: Word,
    },
    Slice {
        offset: Box<Arith>,
        length: Option<Box<Arith>>,
    },
    /// `${x@Q}`: the letter.
    Transform(u8),
    /// `${x %.3f}`
    Printf(Str),
    /// `${x|html}`
    Format(VarRef),
}

impl Param {
    /// Whether it is `$@` or `${a[@]}`, with or without an operator that keeps it a list.
    pub(crate) fn is_array(&self) -> bool {
        let is_list = matches!(self.base, Base::Arguments(AllElements::At))
            || matches!(self.subscript, Subscript::All(AllElements::At));
        is_list && !matches!(self.operator, Operator::Length)
    }

    /// Whether it may give some number of fields other than one, even in quotes.
    pub(crate) fn may_be_list(&self) -> bool {
        match &self.operator {
            Operator::Length => false,
            Operator::Names(_) => true,
            Operator::Test { word, .. } if word.parts.iter().any(Part::may_be_list) => true,
            _ => {
                self.is_indirect
                    || matches!(self.base, Base::Arguments(_))
                    || matches!(self.subscript, Subscript::All(_))
            }
        }
    }

    pub(crate) fn is_pure(&self) -> bool {
        let has_pure_operator = match &self.operator {
            Operator::Test { op, word, .. } => *op != TestOp::Assign && word.is_pure(),
            Operator::Strip(_, pattern) | Operator::Case(_, Some(pattern)) => pattern.is_pure(),
            Operator::Replace { pattern, replacement, .. } => {
                pattern.is_pure() && replacement.is_pure()
            }
            Operator::Slice { offset, length } => {
                offset.is_pure() && length.iter().all(|it| it.is_pure())
            }
            Operator::Transform(b'P') | Operator::Format(_) => false,
            _ => true,
        };
        has_pure_operator
            && !self.is_indirect
            && !matches!(&self.subscript, Subscript::One(index) if !index.is_pure())
    }
}
