//! Lowers `[[ ]]`.

use ysh_syntax::ast::{self, AndOrOp, CondOp};

use super::Lower;
use crate::code::word::Word;
use crate::eval::conditions::{Cond, Test};

impl Lower<'_> {
    pub(crate) fn cond(&mut self, command: &ast::CondCommand) -> Cond {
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
