//! Redirects and here-documents.

use std::ops::Range;

use super::Context;
use super::substitution::Quoting;
use super::word::WordMode;
use crate::lexer::{self, shell};
use crate::parser::{Parser, shown, text_range};
use crate::{Diagnostic, ParseOptions as O, SyntaxKind as K};

/// A here-document whose body starts after the next newline.
pub(crate) struct PendingHereDoc {
    /// The redirect, up to the end of its delimiter.
    redirect: Range<usize>,
    delimiter: Vec<u8>,
    expands: bool,
    strips_tabs: bool,
}

/// Removes the quotes from a delimiter, and says whether it had any.
fn unquote(word: &[u8]) -> (Vec<u8>, bool) {
    let (mut text, mut quoted, mut quote) = (Vec::new(), false, None);
    let mut bytes = word.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        match (byte, quote) {
            (b'\\', None | Some(b'"')) if bytes.next_if_eq(&b'\n').is_some() => {}
            (b'\\', None) => {
                quoted = true;
                text.extend(bytes.next());
            }
            (b'\\', Some(b'"')) => {
                text.push(bytes.next_if(|b| b"\\\"$`".contains(b)).unwrap_or(byte))
            }
            (b'$', None) if matches!(bytes.peek(), Some(b'\'' | b'"')) => {}
            (b'\'' | b'"', None) => (quoted, quote) = (true, Some(byte)),
            _ if quote == Some(byte) => quote = None,
            _ => text.push(byte),
        }
    }
    (text, quoted)
}

fn tabs(text: &[u8]) -> usize {
    lexer::span(text, |byte| byte == b'\t')
}

impl Parser<'_> {
    /// A redirect, if one starts here.
    pub(super) fn redirect(&mut self) -> bool {
        let Some((descriptor, operator)) = shell::redirect(self.rest()) else { return false };
        let marker = self.mark();
        let start = self.pos;
        self.token(K::Descriptor, descriptor);
        self.token(K::Operator, operator.len());
        self.blanks();
        let target = self.pos;
        self.required_word(WordMode::Argument, "a word after the redirect operator");
        if matches!(operator, "<<" | "<<-") && !self.failed() {
            let (delimiter, quoted) = unquote(&self.text[target..self.pos]);
            let (redirect, strips_tabs) = (start..self.pos, operator == "<<-");
            self.pending_here_docs.push(PendingHereDoc {
                redirect,
                delimiter,
                expands: !quoted,
                strips_tabs,
            });
        }
        self.finish(marker, K::Redirect);
        true
    }

    /// The bodies of all the here-documents that wait.
    pub(super) fn here_docs(&mut self) {
        for pending in std::mem::take(&mut self.pending_here_docs) {
            let marker = self.mark();
            let start = self.pos;
            let (len, terminator) = self.measure_here_doc(&pending);
            let tail = self.text.len() - (start + len);
            let had_failed = self.failed();
            let (errors, links) = (self.diagnostics.len(), self.here_doc_links.len());
            self.confine(len, |p| {
                p.within(Context::default(), |p| {
                    p.here_doc_text(pending.strips_tabs, pending.expands)
                });
            });
            let is_lenient = self.is_for_shell && !self.has(O::NO_PARSE_OSH) && !had_failed;
            if self.failed() && (self.recovers || is_lenient) {
                self.resume();
                self.last_token(K::Error, (self.text.len() - tail).saturating_sub(self.pos));
                if is_lenient {
                    // bash reads the body only to expand it, so this becomes a bad substitution.
                    self.diagnostics.truncate(errors);
                    self.here_doc_links.truncate(links);
                    self.pending_here_docs.clear();
                    self.collapse(marker, K::Error);
                    self.finish_all(marker, K::BracedVar);
                }
            }
            match terminator {
                Some(len) => self.last_token(K::HereDocEnd, len),
                None => self.unterminated(&pending),
            }
            self.finish_all(marker, K::HereDoc);
            if self.pos > start {
                self.here_doc_links.push((pending.redirect.start, text_range(start..self.pos)));
            }
        }
    }

    /// Deals with here-documents that never got a line.
    pub(super) fn end_of_input(&mut self) {
        for pending in std::mem::take(&mut self.pending_here_docs) {
            self.unterminated(&pending);
        }
    }

    /// bash lets the end of the input end a here-document, and YSH does not.
    fn unterminated(&mut self, pending: &PendingHereDoc) {
        self.incomplete |= !self.failed();
        let (message, help) =
            ("this here-document never ends", "the delimiter must stand alone on a line");
        if self.has(O::NO_PARSE_OSH) {
            self.report(pending.redirect.clone(), message, help);
        } else if self.has(O::BASH) && !self.failed() {
            // The shell knows the line's number, and puts it in.
            let message =
                format!("delimited by end-of-file (wanted `{}')", shown(&pending.delimiter));
            self.warnings.push(Diagnostic::new(text_range(pending.redirect.clone()), message));
        } else if !self.failed() {
            let warning = Diagnostic::new(text_range(pending.redirect.clone()), message);
            self.warnings.push(Diagnostic { help: Some(help.to_owned()), ..warning });
        }
    }

    /// The lengths of the body and of the line that ends it.
    fn measure_here_doc(&mut self, pending: &PendingHereDoc) -> (usize, Option<usize>) {
        let mut len = 0;
        let (mut continued, mut start, mut joined) = (false, 0, Vec::new());
        while !self.after(len).is_empty() || self.read_line() {
            let rest = self.after(len);
            let line = &rest[..lexer::line(rest)];
            let whole = rest.len().min(line.len() + 1);
            let indent = if pending.strips_tabs { tabs(line) } else { 0 };
            if !continued {
                (start, joined) = (len, Vec::new());
            }
            // Continuations may spread the delimiter over several lines.
            if continued
                && joined.len() <= pending.delimiter.len()
                && [&joined, line].concat() == pending.delimiter
            {
                return (start, Some(len - start + whole));
            }
            match line[indent..].strip_prefix(&*pending.delimiter) {
                _ if continued => {}
                Some([]) => return (len, Some(whole)),
                Some([b')', ..])
                    if self.context.in_substitution && !pending.delimiter.is_empty() =>
                {
                    return (len, Some(indent + pending.delimiter.len()));
                }
                _ => {}
            }
            continued =
                pending.expands && line.iter().rev().take_while(|&&b| b == b'\\').count() % 2 == 1;
            if continued && joined.len() <= pending.delimiter.len() {
                joined.extend_from_slice(&line[indent..line.len() - 1]);
            }
            len += whole;
        }
        (len, None)
    }

    /// All the text ahead, as that of a here-document.
    pub(super) fn here_doc_text(&mut self, strips_tabs: bool, expands: bool) {
        let mut at_line_start = true;
        while !self.at_end() {
            if strips_tabs && at_line_start {
                self.token(K::Stripped, tabs(self.rest()));
            }
            at_line_start = false;
            match self.rest() {
                [b'\\', b'\n', ..] if expands => self.token(K::Continuation, 2),
                [b'\\', b'\\' | b'$' | b'`', ..] if expands => self.token(K::Escaped, 2),
                [b'\\', ..] if expands => self.token(K::Literal, 1),
                [b'$', ..] if expands => self.dollar(Quoting::HereDoc),
                [b'`', ..] if expands => self.backtick(false),
                rest => {
                    let is_special = |byte| expands && matches!(byte, b'\\' | b'$' | b'`');
                    let len = lexer::span(rest, |byte| {
                        !(is_special(byte) || strips_tabs && byte == b'\n')
                    });
                    at_line_start = rest.get(len) == Some(&b'\n');
                    self.token(K::Literal, len + usize::from(at_line_start));
                }
            }
        }
    }
}
