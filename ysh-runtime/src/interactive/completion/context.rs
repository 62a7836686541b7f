//! Works out what kind of thing is being typed at the cursor.

use std::ops::Range;

use bstr::ByteSlice;
use ysh_syntax::ParseOptions;

use super::expression::last_name;
use super::generate::Request;
use crate::interactive::words::{self, Opener, Token};

/// Words after which a command starts.
const LEADERS: &str = "! { } do elif else if then time until while ...";
/// Commands whose arguments are an expression.
const EXPRESSION_KEYWORDS: &str = "= call const setglobal setvar var";

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Position {
    Comment,
    Variable,
    Expression,
    /// After a redirect operator, or in the value of an assignment.
    Path,
    Command,
    Argument,
}

pub(super) struct Context<'a> {
    line: &'a [u8],
    point: usize,
    pub(super) position: Position,
    /// Where the text to replace starts: after any open quote or word break.
    pub(super) start: usize,
    /// The quote that is open at the cursor.
    pub(super) quote: Option<Opener>,
    /// The command's words, the last of which holds the cursor.
    words: Vec<Range<usize>>,
    breaks: Vec<u8>,
}

fn is_among(list: &str, word: &[u8]) -> bool {
    list.split(' ').any(|item| item.as_bytes() == word)
}

fn is_assignment(word: &[u8]) -> bool {
    let name = word.split_once_str("=").map(|(name, _)| name.strip_suffix(b"+").unwrap_or(name));
    name.is_some_and(|name| !name.is_empty() && last_name(name).0.is_empty())
}

impl<'a> Context<'a> {
    pub(super) fn new(line: &'a [u8], point: usize, breaks: &[u8], options: ParseOptions) -> Self {
        let whole = words::cut(&line[..point]);
        let nested =
            whole.open.iter().rfind(|open| matches!(open.0, Opener::Paren | Opener::Backtick));
        let offset = nested.map_or(0, |open| open.1);
        let cut = words::cut(&line[offset..point]);
        let shift = |token: &Token| token.range.start + offset..token.range.end + offset;
        let (mut words, mut depth, mut follows_redirect, mut in_redirect) =
            (Vec::new(), 0, false, false);
        for token in &cut.tokens {
            let (range, text) = (shift(token), &line[shift(token)]);
            let is_typing = !token.is_operator && range.end == point;
            in_redirect = std::mem::take(&mut follows_redirect) && is_typing;
            if token.is_operator && text.find_byteset("<>").is_some() {
                follows_redirect = true;
            } else if token.is_operator
                && options.contains(ParseOptions::PARSE_PAREN)
                && b"()".contains(&text[0])
            {
                depth += if text == b"(" { 1 } else { -1 };
            } else if token.is_operator && depth <= 0
                || text == b"{" && !is_typing && !starts_expression(line, &words)
            {
                words.clear();
                continue;
            }
            if is_typing || !words.is_empty() || !(is_among(LEADERS, text) || is_assignment(text)) {
                words.push(range);
            }
        }
        if cut.tokens.last().is_none_or(|last| last.is_operator || shift(last).end < point) {
            words.push(point..point);
        }
        let word = words.last().cloned().unwrap_or(point..point);
        let quote =
            cut.open.last().filter(|open| matches!(open.0, Opener::Single | Opener::Double));
        let breaks: Vec<u8> =
            breaks.iter().copied().filter(|byte| !b" \t\n'\"".contains(byte)).collect();
        let piece = pieces(line, word.clone(), &breaks).pop().unwrap_or(word.clone());
        let after_break = if line.get(piece.start).is_some_and(|it| breaks.contains(it)) {
            point
        } else {
            piece.start
        };
        let (before_name, name) = last_name(&line[word.start..point]);
        let names_variable = cut.innermost() != Some(Opener::Single)
            && (["$", "${", "${#", "${!"].iter().any(|sign| before_name.ends_with_str(sign))
                || before_name == b"@" && options.contains(ParseOptions::PARSE_AT));
        let is_expression = cut.innermost() == Some(Opener::Bracket)
            || quote.is_none() && (depth > 0 || words.len() > 1 && starts_expression(line, &words));
        let position = match () {
            () if cut.ends_in_comment => Position::Comment,
            () if names_variable => Position::Variable,
            () if is_expression => Position::Expression,
            () if in_redirect || follows_redirect => Position::Path,
            () if words.len() > 1 => Position::Argument,
            () if is_assignment(&line[word]) => Position::Path,
            () => Position::Command,
        };
        let start = match position {
            Position::Variable | Position::Expression => point - name.len(),
            _ => quote.map_or(after_break.min(point), |open| open.1 + offset),
        };
        Self { line, point, position, start, quote: quote.map(|open| open.0), words, breaks }
    }

    /// The line up to the text to replace.
    pub(super) fn before(&self) -> &'a [u8] {
        &self.line[..self.start]
    }

    /// The command alone, with `name` for its first word, and the cursor's place in that.
    pub(super) fn command_line(&self, name: Option<&[u8]>) -> (Vec<u8>, usize) {
        let first = self.words.first().cloned().unwrap_or(self.point..self.point);
        let name = name.unwrap_or(&self.line[first.clone()]);
        ([name, &self.line[first.end..]].concat(), name.len() + self.point - first.end)
    }

    /// The text to replace, as it was typed.
    pub(super) fn typed(&self) -> &'a [u8] {
        &self.line[self.start..self.point]
    }

    /// The text to replace without its quoting, after any part of the word before an open quote.
    pub(super) fn value(&self) -> Vec<u8> {
        let word = self.words.last().map_or(self.start, |word| word.start);
        let piece = pieces(self.line, word..self.point, &self.breaks).pop();
        let start = piece.filter(|_| self.quote.is_some()).map_or(self.start, |piece| piece.start);
        words::unquote(&self.line[start..self.point])
    }

    pub(super) fn is_first_argument(&self) -> bool {
        self.words.len() == 2
    }

    pub(super) fn command(&self) -> Vec<u8> {
        self.words.first().map(|word| words::unquote(&self.line[word.clone()])).unwrap_or_default()
    }

    pub(super) fn request(&self) -> Request {
        let text = |range: &Range<usize>| self.line[range.clone()].to_vec();
        let mut ranges = self.words.clone();
        let start = ranges.first().map_or(self.point, |first| first.start);
        let index = ranges
            .iter()
            .map(|word| pieces(self.line, word.clone(), &self.breaks).len().max(1))
            .sum::<usize>();
        let index = index.saturating_sub(1);
        // The words after the cursor belong to the command too.
        let from = ranges.pop().map_or(self.point, |word| word.start);
        let later = words::cut(&self.line[from..])
            .tokens
            .into_iter()
            .take_while(|token| !token.is_operator);
        let later: Vec<_> =
            later.map(|token| token.range.start + from..token.range.end + from).collect();
        ranges.extend(later.first().is_none_or(|word| word.start > from).then_some(from..from));
        ranges.extend(later);
        let end = ranges.last().map_or(0, |last| last.end).max(self.point);
        let mut words = Vec::new();
        for word in ranges {
            words.extend(word.is_empty().then(Vec::new));
            words.extend(pieces(self.line, word, &self.breaks).iter().map(text));
        }
        Request {
            command: self.words.first().map(text).unwrap_or_default(),
            word: self.typed().to_vec(),
            previous: index
                .checked_sub(1)
                .and_then(|index| words.get(index).cloned())
                .unwrap_or_default(),
            line: text(&(start..end)),
            point: self.line[start..self.point].chars().count(),
            index: Some(index),
            arguments: self.words.iter().map(text).collect(),
            words,
        }
    }
}

fn starts_expression(line: &[u8], words: &[Range<usize>]) -> bool {
    words.first().is_some_and(|first| is_among(EXPRESSION_KEYWORDS, &line[first.clone()]))
}

/// Cuts a word into runs of unquoted break characters and the text between them.
pub(crate) fn pieces(line: &[u8], word: Range<usize>, breaks: &[u8]) -> Vec<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let (mut quote, mut is_escaped, mut was_break) = (None, false, false);
    for at in word {
        let byte = line[at];
        let is_break = quote.is_none() && !is_escaped && breaks.contains(&byte);
        if !is_escaped && matches!(byte, b'\'' | b'"') && quote.is_none_or(|open| open == byte) {
            quote = quote.xor(Some(byte));
        }
        is_escaped = !is_escaped && byte == b'\\' && quote != Some(b'\'');
        match pieces.last_mut() {
            Some(last) if is_break == was_break => last.end += 1,
            _ => pieces.push(at..at + 1),
        }
        was_break = is_break;
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_end(line: &str, options: ParseOptions) -> Context<'_> {
        Context::new(line.as_bytes(), line.len(), super::super::WORD_BREAKS.as_bytes(), options)
    }

    #[test]
    fn each_position_is_recognised() {
        for (line, position, typed) in [
            ("", Position::Command, ""),
            ("a | if X=1 gr", Position::Command, "gr"),
            ("echo \"$(gr", Position::Command, "gr"),
            ("if (x) { gr", Position::Command, "gr"),
            ("ls a\\ b", Position::Argument, "a\\ b"),
            ("ls --in='a b", Position::Argument, "a b"),
            ("ls --in=", Position::Argument, ""),
            ("ls 2>", Position::Path, ""),
            ("PATH=/bin:/us", Position::Path, "/us"),
            ("echo \"${HO", Position::Variable, "HO"),
            ("echo @AR", Position::Variable, "AR"),
            ("echo '$HO", Position::Argument, "$HO"),
            ("echo $[a.b", Position::Expression, "b"),
            ("call list->ap", Position::Expression, "ap"),
            ("json write (con", Position::Expression, "con"),
            ("ls # a", Position::Comment, ""),
        ] {
            let context = at_end(line, ParseOptions::YSH);
            assert_eq!(
                (&context.position, context.typed()),
                (&position, typed.as_bytes()),
                "{line}"
            );
        }
    }

    #[test]
    fn functions_get_the_words_that_bash_gives() {
        let line = "x; git log --format=o later";
        let context = Context::new(line.as_bytes(), 21, b"=:", ParseOptions::OSH);
        let request = context.request();
        assert_eq!(request.words, ["git", "log", "--format", "=", "o", "later"].map(Vec::from));
        assert_eq!((request.index, request.point), (Some(4), 18));
        assert_eq!((request.line, request.previous), (line[3..].into(), "=".into()));
        assert_eq!(at_end("git ", ParseOptions::OSH).request().words, ["git", ""].map(Vec::from));
    }
}
