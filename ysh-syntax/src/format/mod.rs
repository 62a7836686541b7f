//! The formatter. It changes white space only, and keeps the author's line breaks.

mod align;
mod layout;
mod spacing;
mod style;
mod writer;

use rowan::{TextRange, WalkEvent};
pub use style::{Indent, Style};

use crate::parse::parse_script;
use crate::{Diagnostic, Parse, ParseOptions, SyntaxKind as K};

/// Formats a script: two-space indentation, single spaces between words and around operators, no
/// trailing space and no more than one blank line in a row.
///
/// Comments, strings, here-documents, the kind of line end and whatever follows a final `exit` are
/// kept to the byte.
///
/// ```
/// use ysh_syntax::{ParseOptions, format};
///
/// let formatted = format(b"if (x>1){\necho   big\n}", ParseOptions::YSH).unwrap();
/// assert_eq!(formatted, b"if (x > 1) {\n  echo big\n}\n");
/// ```
///
/// # Errors
///
/// Gives the syntax errors of a script that has any. The result is parsed again, and is also
/// refused if it is not the same program.
pub fn format(text: &[u8], options: ParseOptions) -> Result<Vec<u8>, Vec<Diagnostic>> {
    format_with(text, options, &Style::YSH)
}

/// Formats a script as [`format()`] does, in a style of your choice.
///
/// ```
/// use ysh_syntax::{Indent, ParseOptions, Style, format_with};
///
/// let mut style = Style::default();
/// style.indent = Indent::Tab;
/// let formatted = format_with(b"{\necho a\n}\n", ParseOptions::OSH, &style).unwrap();
/// assert_eq!(formatted, b"{\n\techo a\n}\n");
/// ```
///
/// # Errors
///
/// As for [`format()`].
pub fn format_with(
    text: &[u8],
    options: ParseOptions,
    style: &Style,
) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let crlf = text[..crate::lexer::line(text)].ends_with(b"\r");
    let before = parse_script(text, options, crlf);
    if !before.diagnostics.is_empty() {
        return Err(before.diagnostics);
    }
    let formatted = layout::lay_out(&before, style, if crlf { b"\r\n" } else { b"\n" });
    match first_difference(&before, &parse_script(&formatted, options, crlf)) {
        None => Ok(formatted),
        Some(range) => {
            Err(vec![Diagnostic::new(range, "formatting would change the meaning of this")])
        }
    }
}

/// Everything in a tree but its white space: each kind, its text if it is a token, and its place.
fn essence(parse: &Parse) -> impl Iterator<Item = (Option<K>, &[u8], TextRange)> {
    parse.syntax().preorder_with_tokens().filter_map(|event| match event {
        WalkEvent::Enter(element) => {
            let (kind, range) = (element.kind(), element.text_range());
            let text = if element.as_token().is_some() { parse.source.slice(range) } else { &[] };
            // The last line of a file may gain its line end.
            let text = if kind == K::HereDocEnd { text.trim_ascii_end() } else { text };
            (!matches!(kind, K::Whitespace | K::Newline)).then_some((Some(kind), text, range))
        }
        WalkEvent::Leave(element) => {
            element.as_node().map(|node| (None, &[][..], node.text_range()))
        }
    })
}

/// Where `before` first differs from `after`.
fn first_difference(before: &Parse, after: &Parse) -> Option<TextRange> {
    let mut others = essence(after);
    let differs = essence(before).find(|(kind, text, _)| {
        others
            .next()
            .is_none_or(|(other_kind, other_text, _)| (*kind, *text) != (other_kind, other_text))
    });
    differs
        .map(|(.., range)| range)
        .or_else(|| after.diagnostics.first().map(|_| TextRange::default()))
}
