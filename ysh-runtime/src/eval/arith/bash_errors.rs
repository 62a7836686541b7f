//! Faults of arithmetic in bash's words: `1/0: division by 0 (error token is "0")`.

use bstr::ByteSlice;

use crate::base::error::{InBash, Unwind};
use crate::base::integers::constant;
use crate::eval::Interp;

const TOKEN: &str = " (error token is \"";

impl Interp {
    /// Rewords a fault that was found while `text` was computed. The innermost text is the one shown.
    /// `offset` is the place of a fault of syntax.
    #[cold]
    pub(super) fn blame_arith(&self, unwind: Unwind, text: &[u8], offset: usize) -> Unwind {
        if !self.language().is_bash() {
            return unwind;
        }
        unwind.edit(|error| {
            let text = text.trim_ascii_start();
            if let Some((shown, reason, token)) = reword(&error.message, text, offset) {
                let (shown, token) = (shown.as_bstr(), token.as_bstr());
                error.message = format!("{shown}: {reason}{TOKEN}{token}\")");
                (error.location, error.span, error.in_bash) = (None, None, InBash::Arithmetic);
            }
        })
    }

    /// Puts the name of the command, such as `((`, before a fault of its arithmetic.
    #[cold]
    pub(in crate::eval) fn name_arith_command(&self, unwind: Unwind, name: &str) -> Unwind {
        unwind.edit(|error| {
            if error.in_bash == InBash::Arithmetic {
                error.message = format!("{name}: {}", error.message);
            }
        })
    }
}

/// The expression as bash shows it, the reason and the token.
fn reword<'a>(
    message: &str,
    text: &'a [u8],
    offset: usize,
) -> Option<(&'a [u8], &'static str, &'a [u8])> {
    let rest = text.get(offset..).unwrap_or_default();
    let ends = |ending: &str| message.ends_with(ending);
    let (reason, token) = match message {
        _ if message.contains(TOKEN) => return None,
        "division by zero" => ("division by 0", divisor(text)),
        "the exponent is negative" => ("exponent less than 0", last_token(text)),
        _ if message.starts_with("invalid integer constant") => {
            return Some(bad_constant(text, message));
        }
        _ if message.starts_with("arithmetic recurses") => {
            ("expression recursion level exceeded", text)
        }
        _ if message.contains("allows no") => {
            let at = text.find_byteset(b"'\\").unwrap_or(0);
            ("syntax error: operand expected", &text[at..])
        }
        _ if ends("expected a number or a variable") => (
            "syntax error: operand expected",
            if rest.trim_ascii().is_empty() { last_token(text) } else { rest },
        ),
        _ if ends("expected an operator") => match rest.first() {
            Some(&byte) if !in_operand(byte) && !b"()!~:".contains(&byte) || byte == b'#' => {
                ("syntax error: invalid arithmetic operator", rest)
            }
            _ => ("syntax error in expression", rest),
        },
        _ if ends("expected `)`") => {
            ("missing `)'", if rest.is_empty() { last_token(text) } else { rest })
        }
        _ if ends("of a conditional expression") => (
            "`:' expected for conditional expression",
            if rest.is_empty() { last_token(text) } else { rest },
        ),
        _ if message.contains("can be assigned")
            || message.ends_with("not a valid identifier") && text.contains(&b'=') =>
        {
            ("attempted assignment to non-variable", &text[text.find_byte(b'=').unwrap_or(0)..])
        }
        _ => return None,
    };
    Some((text, reason, token))
}

fn in_operand(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_#@".contains(&byte)
}

/// The last operand or operator, with the white space after it.
fn last_token(text: &[u8]) -> &[u8] {
    let trimmed = text.trim_ascii_end();
    let operand = trimmed.iter().rev().take_while(|&&byte| in_operand(byte)).count();
    let is_pair = matches!(
        trimmed,
        [.., b'*', b'*']
            | [.., b'<', b'<']
            | [.., b'>', b'>']
            | [.., b'&', b'&']
            | [.., b'|', b'|']
            | [.., _, b'=']
    ) && !trimmed.ends_with(b" =");
    let length = if operand > 0 { operand } else { 1 + usize::from(is_pair) };
    &text[trimmed.len().saturating_sub(length)..]
}

/// The text from a divisor on. Code keeps no places, so this is a literal zero or else the last one.
fn divisor(text: &[u8]) -> &[u8] {
    let operators = text.iter().enumerate().filter(|(_, byte)| matches!(byte, b'/' | b'%'));
    let mut divisors =
        operators.map(|(at, _)| text[at + 1..].trim_start_with(|c| c == '=' || c == ' '));
    let zero = divisors.clone().find(|rest| matches!(rest, [b'0'] | [b'0', b' ' | b')', ..]));
    zero.or_else(|| divisors.next_back()).unwrap_or(text)
}

/// bash shows the expression only as far as the constant.
fn bad_constant<'a>(text: &'a [u8], message: &str) -> (&'a [u8], &'static str, &'a [u8]) {
    let mut end = 0;
    let mut tokens = text.chunk_by(|&a, &b| in_operand(a) == in_operand(b));
    let token = tokens.find(|token| {
        end += token.len();
        token[0].is_ascii_digit() && constant(token).is_err()
    });
    let reason = match message {
        _ if message.ends_with("from 2 to 64") => "invalid arithmetic base",
        _ if message.ends_with("no digits") => "invalid integer constant",
        _ => "value too great for base",
    };
    (&text[..end], reason, token.unwrap_or(text))
}
