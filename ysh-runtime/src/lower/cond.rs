//! Lowers `[[ ]]`, and `test` where its shape is fixed.

use ysh_syntax::ast::{self, AndOrOp, CondOp};
use ysh_value::Str;

use super::Lower;
use crate::code::cond::{Cond, FixedTest, Operator, Test, binary_operator, unary_operator};
use crate::code::word::{Field, Quoting, Word, Words};

impl Lower<'_> {
    pub(super) fn cond(&mut self, command: &ast::CondCommand) -> Cond {
        Cond { test: Box::new(self.test(command.cond())), span: command.range().into() }
    }

    fn test(&mut self, cond: Option<ast::Cond>) -> Test {
        let Some(cond) = cond else { return Test::Any(Box::default()) };
        match cond {
            ast::Cond::Word(it) => Test::Unary(b'n', self.tested_word(it.word())),
            ast::Cond::Unary(it) => {
                Test::Unary(it.op().unwrap_or(b'n'), self.tested_word(it.operand()))
            }
            ast::Cond::Not(it) => Test::Not(Box::new(self.test(it.operand()))),
            ast::Cond::Paren(it) => self.test(it.inner()),
            ast::Cond::Logical(it) => {
                let tests = it.operands().map(|operand| self.test(Some(operand))).collect();
                if it.op() == Some(AndOrOp::Or) { Test::Any(tests) } else { Test::All(tests) }
            }
            ast::Cond::Binary(it) => {
                let left = self.tested_word(it.left());
                let (Some(op), Some(right)) = (it.op(), it.right()) else { return self.test(None) };
                match op {
                    CondOp::Match | CondOp::NotMatch => {
                        Test::Match(op == CondOp::Match, left, self.pattern(&right).extended())
                    }
                    CondOp::Regex => Test::Regex(left, self.word(&right)),
                    _ => Test::Binary(op, left, self.word(&right)),
                }
            }
        }
    }

    fn tested_word(&mut self, word: Option<ast::Word>) -> Word {
        word.map(|word| self.word(&word)).unwrap_or_default()
    }
}

/// The shape of a command named `test` or `[`, if its operands cannot change it.
pub(super) fn fixed_test(words: &Words, is_bash: bool) -> Option<FixedTest> {
    fn text(field: &Field) -> Option<&[u8]> {
        field.constant().map(Str::as_bytes)
    }
    let arguments = match &*words.0 {
        [name, arguments @ .., close] if text(name)? == b"[" && text(close)? == b"]" => arguments,
        [name, arguments @ ..] if text(name)? == b"test" => arguments,
        _ => return None,
    };
    let binary = |field| Some(Operator::Binary(binary_operator(text(field)?)?));
    let known = |field| text(field).filter(|text| !is_bash || text.len() == 2);
    let unary = |field| Some(Operator::Unary(unary_operator(known(field)?)?));
    let is_not = |field| text(field) == Some(b"!");
    let (is_negated, operator) = match arguments {
        [_] => (false, Operator::Unary(b'n')),
        [op, _] => (false, unary(op)?),
        [_, op, _] if let Some(operator) = binary(op) => (false, operator),
        [not, op, _] if is_not(not) && !matches!(text(op)?, b"-a" | b"-o") => (true, unary(op)?),
        [not, _, op, _] if is_not(not) => (true, binary(op)?),
        _ => return None,
    };
    let is_single = |field: &Field| matches!(field, Field::Constant(_) | Field::Single(_));
    // A word that turns out to be several fields is expanded again, in the general way.
    let can_repeat = |field: &Field| match field {
        Field::Lone(part) => {
            part.quoting == Quoting::Split && !part.may_be_list() && part.is_pure()
        }
        Field::Single(word) => word.is_pure(),
        _ => is_single(field),
    };
    let is_fixed = arguments.iter().all(is_single) || arguments.iter().all(can_repeat);
    is_fixed.then_some(FixedTest { operator, is_negated, last: arguments.len() as u8 })
}
