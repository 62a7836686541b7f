//! Shell assignments, and the arguments of `declare` and its kin.

use super::VarRef;
use super::arith::Arith;
use super::word::{Word, Words};
use crate::base::source::Span;

pub(crate) struct Assignments(pub(crate) Box<[Assignment]>);

impl Assignments {
    /// Whether expanding their values certainly runs no code.
    pub(crate) fn is_pure(&self) -> bool {
        self.0.iter().all(|it| {
            it.subscript.is_none() && matches!(&it.value, Rhs::Word(word) if word.is_pure())
        })
    }
}

pub(crate) struct Assignment {
    pub(crate) var: VarRef,
    pub(crate) subscript: Option<Arith>,
    pub(crate) appends: bool,
    pub(crate) value: Rhs,
    /// It is `name=$name...`.
    pub(crate) extends_itself: bool,
    pub(crate) span: Span,
    /// The name and the subscript.
    pub(crate) target: Span,
}

pub(crate) enum Rhs {
    Word(Word),
    Array(Box<[ArrayPart]>),
}

/// A stretch of `( ... )`.
pub(crate) enum ArrayPart {
    Words(Words),
    Keyed { subscript: Arith, appends: bool, value: Word },
}

pub(crate) struct Declaration {
    /// The words before the builtin's name, which are expected to be `builtin` or `command`.
    pub(crate) prefix: Option<Words>,
    pub(crate) declarer: Declarer,
    pub(crate) arguments: Box<[DeclarationArgument]>,
    /// It is `local` or `declare` with nothing but names and `name=word`, which is by far the most common use.
    pub(crate) is_plain_local: bool,
}

pub(crate) enum DeclarationArgument {
    Name(VarRef),
    Assignment(Assignment),
    /// A word that starts with `name=`, so it is not split.
    Unsplit(Word),
    Words(Words),
}

/// A builtin whose arguments are parsed as assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declarer {
    Declare,
    Typeset,
    Local,
    Export,
    Readonly,
}

impl Declarer {
    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        let all = [Self::Local, Self::Declare, Self::Export, Self::Readonly, Self::Typeset];
        all.into_iter().find(|declarer| declarer.name().as_bytes() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Declare => "declare",
            Self::Typeset => "typeset",
            Self::Local => "local",
            Self::Export => "export",
            Self::Readonly => "readonly",
        }
    }

    pub(crate) fn makes_locals(self) -> bool {
        !matches!(self, Self::Export | Self::Readonly)
    }
}
