//! Arithmetic that is text until run time: the value of a variable, or an argument of `let`.

use std::rc::Rc;

use ysh_syntax::{Fragment, ParseOptions};
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::integers::{constant, decimal_of, plain_decimal};
use crate::code::arith::Arith;
use crate::eval::Interp;
use crate::eval::variables::is_name;
use crate::eval::words::{Cached, FragmentCache};

/// The longest chain of variables whose values refer to each other.
const MAX_DEPTH: u32 = 1024;

#[derive(Default)]
pub(crate) struct State {
    parsed: FragmentCache<Option<Arith>>,
    depth: u32,
}

impl Interp {
    /// The value of a text. A fault of the arithmetic itself only fails the command.
    #[inline]
    pub(crate) fn compute_text(&mut self, text: &Str) -> Result<i64> {
        decimal_of(text).map_or_else(
            || {
                self.compute_deeper(text.trim_ascii_start())
                    .map_err(|it| self.blame_arith(it, text, 0))
            },
            Ok,
        )
    }

    #[inline(never)]
    fn compute_deeper(&mut self, untrimmed: &[u8]) -> Result<i64> {
        let text = untrimmed.trim_ascii_end();
        if text.is_empty() {
            return Ok(0);
        }
        if text[0].is_ascii_digit()
            && let Ok(number) = constant(text)
        {
            return Ok(number);
        }
        if self.expand.arith.depth == MAX_DEPTH {
            let message = format!("arithmetic recurses past the limit of {MAX_DEPTH} levels");
            return Err(Unwind::failure(message).with_hint("does a variable refer to itself?"));
        }
        self.step()?;
        self.expand.arith.depth += 1;
        let result = if is_name(text) {
            let var = self.var(text);
            self.nested(|interp| interp.integer_variable(var))
        } else {
            self.parse_and_compute(if self.language().is_bash() { untrimmed } else { text })
        };
        self.expand.arith.depth -= 1;
        result
    }

    fn parse_and_compute(&mut self, text: &[u8]) -> Result<i64> {
        if let Some(value) = self.compute_by_shape(text)? {
            return Ok(value);
        }
        let cached = self.parsed_arith(text)?;
        self.with_cached(&cached, |interp, arith| {
            arith.as_ref().map_or(Ok(0), |it| interp.compute(it))
        })
    }

    /// In a loop, `let "x = $i + 1"` is a new text each time, but only its numbers change. With
    /// holes in their place it is parsed once.
    fn compute_by_shape(&mut self, text: &[u8]) -> Result<Option<i64>> {
        let mut numbers = Vec::new();
        let cached = self.with_bytes(|interp, shape| {
            take_numbers(text, shape, &mut numbers)?;
            interp.parsed_arith(shape).ok()
        });
        let Some(cached) = cached else { return Ok(None) };
        self.with_cached(&cached, |interp, arith| {
            let tree = arith.as_ref().and_then(|arith| arith.expr.tree.as_ref());
            tree.map(|tree| interp.eval_node(tree, &numbers)).transpose()
        })
    }

    fn parsed_arith(&mut self, text: &[u8]) -> Result<Rc<Cached<Option<Arith>>>> {
        if let Some(cached) = self.expand.arith.parsed.get(text, self.module(), self.shortcuts) {
            return Ok(cached);
        }
        let parse = ysh_syntax::parse_fragment(Fragment::Arith, text, ParseOptions::OSH);
        if let Some(fault) = parse.diagnostics().first().filter(|_| self.language().is_bash()) {
            let unwind = Unwind::failure(&fault.message);
            return Err(self.blame_arith(unwind, text, fault.range.start().into()));
        }
        let fragment = self.lower_fragment("arithmetic", &parse, |lower, root| {
            root.arith().map(|text| lower.arith(&text))
        })?;
        Ok(self.expand.arith.parsed.insert(&parse, fragment))
    }
}

/// Copies `text` to `shape`, with a substitution in the place of each decimal number. `None` if
/// that could change how it parses: beside a variable, `--` is no longer two signs.
fn take_numbers(text: &[u8], shape: &mut Vec<u8>, numbers: &mut Vec<Str>) -> Option<()> {
    let in_operand = |byte: &u8| byte.is_ascii_alphanumeric() || b"_#@".contains(byte);
    for token in text.chunk_by(|a, b| in_operand(a) == in_operand(b)) {
        if plain_decimal(token).is_some_and(|number| number >= 0) {
            numbers.push(token.into());
            shape.extend_from_slice(b"${0}");
        } else if token
            .iter()
            .any(|byte| !in_operand(byte) && !b" +-*/%<>=!&|^~?:,()[]".contains(byte))
            || token.windows(2).any(|pair| matches!(pair, b"++" | b"--"))
        {
            return None;
        } else {
            shape.extend_from_slice(token);
        }
    }
    (!numbers.is_empty()).then_some(())
}
