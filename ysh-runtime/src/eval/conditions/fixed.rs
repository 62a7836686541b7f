//! A `test` or `[` whose operator is known at lowering, so that no list of arguments is built.

use ysh_value::Str;

use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::code::cond::{FixedTest, Operator};
use crate::code::word::{Field, Words};
use crate::eval::Interp;

impl Interp {
    /// Called only when the builtin is not overridden and tracing is off. `None` means that nothing
    /// has happened, and that the command must run in the general way.
    #[inline]
    pub(in crate::eval) fn run_fixed_test(
        &mut self,
        test: FixedTest,
        words: &Words,
    ) -> Result<Option<i32>> {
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
        let holds = holds.map_err(|fault| self.name_test(fault, words))?;
        Ok(Some(i32::from(holds == test.is_negated)))
    }

    #[cold]
    fn name_test(&self, fault: Unwind, words: &Words) -> Unwind {
        let name = words.0.first().and_then(Field::constant).map(Str::to_string);
        if fault.reach() != Some(Reach::Command) || !self.language().is_bash() {
            return fault;
        }
        fault.edit(|error| error.name_builtin(&name.unwrap_or_default()))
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
