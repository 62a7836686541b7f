//! `[[ ]]` and `test`.

pub(crate) mod fixed;
pub(crate) mod predicates;
mod trace;

use ysh_eggex::Options;

use crate::base::error::{Reach, Result};
use crate::base::options::Opt;
use crate::code::cond::{Cond, Test};
use crate::eval::Interp;

impl Interp {
    /// `[[ ]]`: traces it, and gives its status.
    #[inline]
    pub(in crate::eval) fn run_cond(&mut self, cond: &Cond) -> Result<i32> {
        let traces = self.options.has(Opt::XTrace) && self.language().is_bash();
        if self.options.has(Opt::XTrace) && !traces {
            let text = self.source().slice(cond.span).to_vec();
            self.trace_text(&text);
        }
        match if traces { self.holds_traced(&cond.test, false) } else { self.holds(&cond.test) } {
            Ok(holds) => Ok(i32::from(!holds)),
            Err(error) if error.reach() == Some(Reach::Command) => {
                Ok(self.report(self.name_arith_command(error, "[[")))
            }
            Err(error) => Err(error),
        }
    }

    fn holds(&mut self, test: &Test) -> Result<bool> {
        match test {
            Test::Unary(b'v', word) if word.has_computed_subscript() => {
                let operand = self.expand_word(word)?;
                self.is_variable_set(&operand, true)
            }
            Test::Unary(letter, word) => {
                let operand = self.expand_word(word)?;
                self.unary_holds(*letter, &operand)
            }
            Test::Match(wanted, subject, pattern) => {
                let subject = self.expand_word(subject)?;
                Ok(self.pattern_matches(pattern, &subject)? == *wanted)
            }
            Test::Regex(subject, regex) => {
                let (subject, regex) = (self.expand_word(subject)?, self.expand_regex(regex)?);
                let options = Options::new().utf8(self.is_utf8());
                self.match_ere(
                    &subject,
                    &regex,
                    options.ignore_case(self.options.has(Opt::NoCaseMatch)),
                )
            }
            Test::Binary(op, left, right) => {
                let (left, right) = (self.expand_word(left)?, self.expand_word(right)?);
                self.binary_holds(*op, &left, &right, Self::compute_text)
            }
            Test::Not(inner) => Ok(!self.holds(inner)?),
            Test::All(tests) => Ok(!self.finds(tests, false)?),
            Test::Any(tests) => self.finds(tests, true),
        }
    }

    /// Runs the tests until one has this outcome.
    fn finds(&mut self, tests: &[Test], outcome: bool) -> Result<bool> {
        for test in tests {
            if self.holds(test)? == outcome {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
