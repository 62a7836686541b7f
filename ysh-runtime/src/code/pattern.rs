//! Globs and eggexes. Each keeps what it has been compiled to.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use ysh_eggex::{Eggex, Glob, Options, Template};
use ysh_value::{Str, Value};

use super::VarRef;
use super::word::Word;
use crate::base::source::Span;

/// A word that is a glob.
pub(crate) struct Pattern {
    pub(crate) word: Word,
    /// A constant pattern, compiled under the options of its first use.
    pub(crate) compiled: OnceCell<(Options, Matcher)>,
}

/// A pattern after expansion.
#[derive(Clone)]
pub(crate) enum Matcher {
    /// It has no wildcards, so there was nothing to compile.
    Text(Str),
    Glob(Rc<Glob>),
}

impl Pattern {
    pub(crate) fn new(word: Word) -> Self {
        Self { word, compiled: OnceCell::new() }
    }

    /// Lets it use `@(a|b)` and its kin even without `extglob`, as in `[[ ]]`.
    pub(crate) fn extended(mut self) -> Self {
        self.word.has_extglob = true;
        self
    }

    /// The one string that it matches, once it has been compiled.
    #[inline(always)]
    pub(crate) fn as_text(&self) -> Option<&Str> {
        if let (_, Matcher::Text(text)) = self.compiled.get()? { Some(text) } else { None }
    }

    /// Whether expanding it certainly assigns nothing and runs no code.
    pub(crate) fn is_pure(&self) -> bool {
        self.word.is_pure()
    }
}

/// A lowered `/ ... /`.
pub(crate) struct EggexLiteral {
    pub(crate) template: std::result::Result<Template, ysh_eggex::Error>,
    pub(crate) span: Span,
    /// The variable of each of the template's references.
    pub(crate) variables: Box<[VarRef]>,
    /// The value, if there are no references.
    pub(crate) constant: OnceCell<Value>,
    /// What has been compiled, by the values spliced into it, the newest last. No func is kept
    /// here, where the cycle collector could not see it.
    pub(crate) variants: RefCell<Vec<(Vec<Spliced>, Rc<Eggex>)>>,
}

pub(crate) enum Spliced {
    Text(Str),
    Eggex(Rc<Eggex>),
}

impl PartialEq for Spliced {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(own), Self::Text(other)) => own == other,
            (Self::Eggex(own), Self::Eggex(other)) => Rc::ptr_eq(own, other),
            _ => false,
        }
    }
}
