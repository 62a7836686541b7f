//! A `test` or `[` whose operator is known at lowering, so that no list of arguments is built.

use ysh_syntax::ast::CondOp;
use ysh_value::Str;

use super::{binary_operator, unary_operator};
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::word::{Field, Quoting, Words};
use crate::eval::Interp;

/// The shape of the command. Its operands stay among the command's words.
#[derive(Clone, Copy)]
pub(crate) struct FixedTest {
    operator: Operator,
    is_negated: bool,
    /// The index of the last operand.
    last: u8,
}

#[derive(Clone, Copy)]
enum Operator {
    Unary(u8),
    Binary(CondOp),
}

impl FixedTest {
    /// The shape of a command named `test` or `[`, if its operands cannot change it.
    pub(crate) fn of(words: &Words) -> Option<Self> {
        fn text(field: &Field) -> Option<&[u8]> {
            field.constant().map(Str::as_bytes)
        }
        let arguments = match &*words.0 {
            [name, arguments @ .., close] if text(name)? == b"[" && text(close)? == b"]" => {
                arguments
            }
            [name, arguments @ ..] if text(name)? == b"test" => arguments,
            _ => return None,
        };
        let binary = |field| Some(Operator::Binary(binary_operator(text(field)?)?));
        let unary = |field| Some(Operator::Unary(unary_operator(text(field)?)?));
        let is_not = |field| text(field) == Some(b"!");
        let (is_negated, operator) = match arguments {
            [_] => (false, Operator::Unary(b'n')),
            [op, _] => (false, unary(op)?),
            [_, op, _] if let Some(operator) = binary(op) => (false, operator),
            [not, op, _] if is_not(not) && !matches!(text(op)?, b"-a" | b"-o") => {
                (true, unary(op)?)
            }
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
        (arguments.iter().all(is_single) || arguments.iter().all(can_repeat)).then_some(Self {
            operator,
            is_negated,
            last: arguments.len() as u8,
        })
    }
}

impl Interp {
    /// Called only when the builtin is not overridden and tracing is off. `None` means that nothing
    /// has happened, and that the command must run in the general way.
    #[inline]
    pub(crate) fn run_fixed_test(&mut self, test: FixedTest, words: &Words) -> Result<Option<i32>> {
        let last = usize::from(test.last);
        if self.options.has(Opt::SimpleTestBuiltin)
            && (last == 1 || words.0.len() > (last + 1).min(4))
        {
            return Ok(None);
        }
        let (holds, operand) = match test.operator {
            Operator::Unary(letter) => {
                let Some(operand) = self.only_field(&words.0[last])? else { return Ok(None) };
                (self.unary_holds(letter, &operand), operand)
            }
            Operator::Binary(op) => {
                let Some(left) = self.only_field(&words.0[last - 2])? else { return Ok(None) };
                let Some(right) = self.only_field(&words.0[last])? else { return Ok(None) };
                (self.comparison_holds(op, &left, &right), right)
            }
        };
        self.set_last_argument(words.0.get(last + 1).and_then(Field::constant).unwrap_or(&operand));
        Ok(Some(i32::from(holds? == test.is_negated)))
    }

    #[inline(always)]
    fn only_field(&mut self, field: &Field) -> Result<Option<Str>> {
        Ok(match field {
            Field::Constant(text) => Some(text.clone()),
            Field::Single(word) => Some(self.expand_word(word)?),
            Field::Lone(part) => {
                let text = self.part_text(part)?;
                (self.options.has(Opt::SimpleWordEval) || self.is_one_field(&text)?).then_some(text)
            }
            _ => None,
        })
    }
}
