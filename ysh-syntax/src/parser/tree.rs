//! The event log, and the end of a parse.

use rowan::TextRange;

use super::{Crlf, Parser, green, text_range};
use crate::source::Contents;
use crate::{Diagnostic, Parse, Source, SyntaxKind};

/// A token, or a node that follows its children.
///
/// Logging nodes last lets a rule wrap what it has already parsed, and undoing a guess is a
/// truncation.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) kind: SyntaxKind,
    /// The offset at which a token ends, or the number of events in a node.
    value: u32,
}

impl Event {
    pub(crate) fn token(kind: SyntaxKind, end: usize) -> Self {
        Self { kind, value: end as u32 }
    }

    pub(crate) fn node(kind: SyntaxKind, len: usize) -> Self {
        Self { kind, value: len as u32 }
    }

    /// Where it ends, if it is a token.
    pub(crate) fn end(self) -> Option<usize> {
        (self.kind < SyntaxKind::Root).then_some(self.value as usize)
    }

    /// How many of the events before it are inside it.
    pub(super) fn inner_len(self) -> usize {
        if self.end().is_some() { 0 } else { self.value as usize }
    }

    /// Splits a run of complete elements into the events of each.
    pub(crate) fn siblings(mut events: &[Self]) -> Vec<&[Self]> {
        let mut elements = Vec::new();
        while let Some(last) = events.last() {
            let (before, element) = events.split_at(events.len() - 1 - last.inner_len());
            elements.push(element);
            events = before;
        }
        elements.reverse();
        elements
    }
}

fn restore(crlf: Option<&Crlf>, range: TextRange) -> TextRange {
    let Some(crlf) = crlf else { return range };
    text_range(crlf.restore(range.start().into())..crlf.restore(range.end().into()))
}

impl Parser<'_> {
    /// The errors, in the order of the text.
    pub(crate) fn take_diagnostics(&mut self, crlf: Option<&Crlf>) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        for diagnostic in &mut diagnostics {
            diagnostic.range = restore(crlf, diagnostic.range);
        }
        diagnostics
    }

    /// Ends the parse. `original` is the text from which carriage returns were taken, if any were.
    pub(crate) fn into_parse(mut self, first_line: u32, original: Option<(&[u8], Crlf)>) -> Parse {
        if self.pos < self.text.len() {
            self.events.push(Event::token(SyntaxKind::Error, self.text.len()));
        }
        let crlf = original.as_ref().map(|(_, crlf)| crlf);
        let diagnostics = self.take_diagnostics(crlf);
        let bytes = original.as_ref().map_or(self.text, |(text, _)| text.to_vec());
        let green = green::build(&self.events, &bytes, crlf);
        let links = self.here_doc_links.iter().map(|&(redirect, body)| {
            (restore(crlf, text_range(redirect..redirect)).start(), restore(crlf, body))
        });
        let source = Source::new(Contents {
            bytes,
            first_line,
            here_docs: links.collect(),
            replacements: self.aliases.into_replacements(),
            crlf: crlf.is_some(),
        });
        Parse { green, source, diagnostics, warnings: self.warnings, incomplete: self.incomplete }
    }
}
