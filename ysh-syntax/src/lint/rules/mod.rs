//! The rules, one to a file, and what defines one.

pub mod common;
pub mod sh;
pub mod ysh;

use super::checker::Checker;
use super::model::Call;
use super::support::{Redirects, Spelt, Stage, Test};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

/// What nearly every rule's file needs.
pub mod prelude {
    pub use std::collections::{HashMap, HashSet};

    pub use super::{Check, Definition, Dialects, Kind};
    pub use crate::ast::{self, *};
    pub(in crate::lint) use crate::lint::checker::Checker;
    pub(in crate::lint) use crate::lint::dialect::Shell;
    pub(in crate::lint) use crate::lint::model::*;
    pub(in crate::lint) use crate::lint::support::*;
    pub(in crate::lint) use crate::lint::{Edit, Finding, Rule, Symbol, SymbolKind, Trust, Type};
    pub use crate::{SyntaxKind as K, SyntaxNode, SyntaxToken, TextRange, TextSize};
}

pub struct Definition {
    pub code: &'static str,
    /// The numbers of ShellCheck's checks for the same mistake.
    pub shellcheck: &'static [u16],
    pub kind: Kind,
    pub dialects: Dialects,
    /// There are none if another rule's check comes upon the mistake, and reports it.
    pub checks: &'static [Check],
    /// In Markdown: a summary of one line, the reasons, an example marked `faulty`, and its cure.
    /// A test lints both examples.
    pub explanation: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It finds likely bugs, and is on by default.
    Bug,
    /// It finds code that works, and is off until it is selected.
    Taste,
}

/// The scripts that a rule's checks run on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialects {
    Both,
    /// Those that never turn on YSH's way of evaluating words.
    Sh,
}

/// A function, and what the walk calls it with. Its result is only there so that it can use `?`.
#[derive(Clone, Copy)]
pub enum Check {
    /// Once, before the walk.
    File(fn(&mut Checker<'_>)),
    /// Each node of these kinds, in the order of the text.
    Node(&'static [SyntaxKind], fn(&mut Checker<'_>, &SyntaxNode) -> Option<()>),
    Token(SyntaxKind, fn(&mut Checker<'_>, &SyntaxToken) -> Option<()>),
    /// Each call of one of these commands, which are separated by spaces, unless the script has
    /// its own command of that name.
    Command(&'static str, fn(&mut Checker<'_>, &Call) -> Option<()>),
    EveryCommand(fn(&mut Checker<'_>, &Call) -> Option<()>),
    /// Each word that has more than letters, digits and `_-./`.
    Word(fn(&mut Checker<'_>, &Spelt) -> Option<()>),
    /// Each test in `[ ]`, `test` and `[[ ]]`.
    Test(fn(&mut Checker<'_>, &Test) -> Option<()>),
    /// Each pipeline of two or more commands.
    Pipeline(fn(&mut Checker<'_>, &[Stage<'_>]) -> Option<()>),
    Redirects(fn(&mut Checker<'_>, &Redirects<'_>) -> Option<()>),
}
