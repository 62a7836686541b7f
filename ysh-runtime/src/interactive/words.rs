//! Cuts a line into words and operators as it is being typed.
//!
//! History expansion and completion work on text that need not be a command yet, and bash defines
//! both by this rough cut rather than by the grammar.

use std::ops::Range;

const OPERATORS: [&[u8]; 17] = [
    b"<<<", b"<<-", b"&>>", b";;&", b"&&", b"||", b";;", b";&", b"|&", b"<<", b">>", b"<&", b">&",
    b"<>", b">|", b"&>", b"\n",
];

/// Something that a later character must close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opener {
    Single,
    /// `$'`, in which a backslash escapes.
    Escaping,
    Double,
    Backtick,
    /// `$(`, `<(` and the like.
    Paren,
    /// `${`
    Brace,
    /// `$[` or `@[`
    Bracket,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) range: Range<usize>,
    pub(super) is_operator: bool,
}

#[derive(Default)]
pub(super) struct Cut {
    pub(super) tokens: Vec<Token>,
    /// What is still open at the end, the innermost last, with the offset of its content.
    pub(super) open: Vec<(Opener, usize)>,
    pub(super) ends_in_comment: bool,
}

impl Cut {
    pub(super) fn innermost(&self) -> Option<Opener> {
        self.open.last().map(|open| open.0)
    }
}

pub(super) fn cut(text: &[u8]) -> Cut {
    let mut cut = Cut::default();
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        let (start, rest) = (at, &text[at..]);
        if matches!(byte, b' ' | b'\t') || rest.starts_with(b"\\\n") {
            at += if byte == b'\\' { 2 } else { 1 };
        } else if byte == b'#' {
            at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
            cut.ends_in_comment = at == text.len();
        } else if let Some(length) = operator_length(rest) {
            at += length;
            cut.tokens.push(Token { range: start..at, is_operator: true });
        } else {
            at = word_end(text, at, &mut cut.open);
            cut.tokens.push(Token { range: start..at, is_operator: false });
        }
    }
    cut
}

fn operator_length(text: &[u8]) -> Option<usize> {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let rest = &text[digits..];
    match rest {
        [b'<' | b'>', b'(', ..] => return None,
        [b'<' | b'>', ..] => {}
        [b';' | b'&' | b'|' | b'(' | b')' | b'\n', ..] if digits == 0 => {}
        _ => return None,
    }
    Some(digits + OPERATORS.iter().find(|it| rest.starts_with(it)).map_or(1, |it| it.len()))
}

fn word_end(text: &[u8], start: usize, open: &mut Vec<(Opener, usize)>) -> usize {
    use Opener::*;
    let mut at = start;
    while at < text.len() {
        let inside = open.last().map(|open| open.0);
        let (length, opens) = match (inside, &text[at..]) {
            (Some(Single | Escaping), [b'\'', ..])
            | (Some(Double), [b'"', ..])
            | (Some(Backtick), [b'`', ..])
            | (Some(Paren), [b')', ..])
            | (Some(Brace), [b'}', ..])
            | (Some(Bracket), [b']', ..]) => {
                open.pop();
                (1, None)
            }
            (Some(Single), _) => (1, None),
            (_, [b'\\', _, ..]) => (2, None),
            (Some(Escaping), _) => (1, None),
            (_, [b'$', b'(', ..]) => (2, Some(Paren)),
            (_, [b'$', b'{', ..]) => (2, Some(Brace)),
            (_, [b'$', b'[', ..]) => (2, Some(Bracket)),
            (_, [b'`', ..]) => (1, Some(Backtick)),
            (Some(Double), _) => (1, None),
            (_, [b'$', b'\'', ..]) => (2, Some(Escaping)),
            (_, [b'\'', ..]) => (1, Some(Single)),
            (_, [b'"', ..]) => (1, Some(Double)),
            (_, [b'@', b'[', ..]) => (2, Some(Bracket)),
            (_, [b'<' | b'>' | b'@' | b'=' | b'!' | b'+' | b'*' | b'?', b'(', ..]) => {
                (2, Some(Paren))
            }
            (Some(Paren), [b'(', ..]) => (1, Some(Paren)),
            (Some(Bracket), [b'[', ..]) => (1, Some(Bracket)),
            (None, [byte, ..]) if b" \t\n;&|()<>".contains(byte) => break,
            _ => (1, None),
        };
        at += length;
        open.extend(opens.map(|opener| (opener, at)));
    }
    at
}

/// A word without its quotes and backslashes. Nothing is expanded.
pub(super) fn unquote(word: &[u8]) -> Vec<u8> {
    let (mut plain, mut quote, mut bytes) = (Vec::new(), None, word.iter().copied().peekable());
    while let Some(byte) = bytes.next() {
        match (quote, byte) {
            (None, b'\'' | b'"') => quote = Some(byte),
            (Some(closer), _) if closer == byte => quote = None,
            (None, b'\\') => plain.extend(bytes.next()),
            (Some(b'"'), b'\\') => {
                plain.push(bytes.next_if(|next| b"$`\"\\".contains(next)).unwrap_or(byte))
            }
            _ => plain.push(byte),
        }
    }
    plain
}

/// The text in single quotes, as a shell reads it back.
pub(crate) fn single_quoted(text: &[u8]) -> Vec<u8> {
    [b"'", &bstr::ByteSlice::replace(text, "'", r"'\''")[..], b"'"].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(text: &str) -> Vec<&str> {
        cut(text.as_bytes()).tokens.into_iter().map(|token| &text[token.range]).collect()
    }

    #[test]
    fn quotes_and_substitutions_hold_a_word_together() {
        assert_eq!(
            pieces(r#"a\ b "c $(d ")")"|e 2>>f <(g h)&& x=(1 2) # no"#),
            [r"a\ b", r#""c $(d ")")""#, "|", "e", "2>>", "f", "<(g h)", "&&", "x=(1 2)"]
        );
    }

    #[test]
    fn what_is_open_at_the_end_is_kept() {
        let open = [(Opener::Double, 3), (Opener::Paren, 5), (Opener::Single, 8)];
        assert_eq!(cut(b"a \"$(b 'c").open, open);
    }

    #[test]
    fn unquoting_follows_each_kind_of_quote() {
        assert_eq!(unquote(br#"a\ 'b\'"\c\$"'d"#), br"a b\\c$d");
    }
}
