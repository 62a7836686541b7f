//! `[[ ]]`, and the operators that it shares with `test`.

use bstr::ByteSlice;
use ysh_syntax::ast::CondOp;

use super::pattern::Pattern;
use super::word::Word;
use crate::base::source::Span;

/// `[[ ]]` after lowering.
pub(crate) struct Cond {
    pub(crate) test: Box<Test>,
    pub(crate) span: Span,
}

pub(crate) enum Test {
    /// An operator's letter, and its operand.
    Unary(u8, Word),
    /// `==`, or with `false`, `!=`.
    Match(bool, Word, Pattern),
    Regex(Word, Word),
    Binary(CondOp, Word, Word),
    Not(Box<Test>),
    All(Box<[Test]>),
    Any(Box<[Test]>),
}

/// A `test` or `[` whose operator is known. Its operands stay among the command's words.
#[derive(Clone, Copy)]
pub(crate) struct FixedTest {
    pub(crate) operator: Operator,
    pub(crate) is_negated: bool,
    /// The index of the last operand.
    pub(crate) last: u8,
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Unary(u8),
    Binary(CondOp),
}

/// Stand for `--true` and `--false`, which have no letters.
pub(crate) const IS_TRUE: u8 = b'1';
pub(crate) const IS_FALSE: u8 = b'0';

/// The letter of an operator of `test` that takes one operand.
pub(crate) fn unary_operator(text: &[u8]) -> Option<u8> {
    Some(match text {
        [b'-', letter] if b"abcdefghknoprstuvwxzGLNORS".contains(letter) => *letter,
        b"--dir" => b'd',
        b"--exists" => b'e',
        b"--file" => b'f',
        b"--symlink" => b'L',
        b"--true" => IS_TRUE,
        b"--false" => IS_FALSE,
        _ => return None,
    })
}

/// An operator of `test` that takes two operands.
pub(crate) fn binary_operator(text: &[u8]) -> Option<CondOp> {
    let text = text.get(..3).map_or(Some(text), |start| (start == text).then_some(text))?;
    CondOp::from_text(text.to_str().ok()?).filter(|op| *op != CondOp::Regex)
}
