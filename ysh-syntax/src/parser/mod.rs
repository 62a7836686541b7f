//! The machinery under the grammar: a cursor over the text, a log of events, and errors.
//!
//! A fatal error moves the end of the input to the cursor. Every rule then sees the end, closes
//! its node and returns without a further error, until a command list resumes (see `recover`).

mod alias;
mod bash_errors;
mod errors;
mod green;
mod habits;
mod input;
mod scope;
mod tree;

use std::collections::BTreeSet;

use rowan::TextRange;

pub(crate) use self::errors::shown;
pub(crate) use self::input::{Crlf, Feed};
pub(crate) use self::scope::{Scope, ScopeKind};
pub(crate) use self::tree::Event;
use crate::grammar::{Context, PendingHereDoc};
use crate::lexer::{self, shell};
use crate::{Diagnostic, MAX_NESTING, ParseOptions, SyntaxKind};

pub(crate) struct Parser<'a> {
    /// The text read so far, with aliases replaced.
    pub(crate) text: Vec<u8>,
    pub(crate) pos: usize,
    /// Where the input seems to end: at a fatal error, or after a here-document or backticks.
    end: usize,
    /// Whether `end` is that of a here-document or backticks.
    confined: bool,
    feed: Option<Feed<'a>>,
    aliases: alias::State<'a>,
    pub(crate) options: ParseOptions,
    /// The options that literal `shopt` commands have chosen for the next line.
    pub(crate) next_options: ParseOptions,
    pub(crate) context: Context,
    pub(crate) events: Vec<Event>,
    /// Whether anyone will look at the tree, rather than at the errors alone.
    pub(crate) builds_tree: bool,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// While a fatal error unwinds: how far from the end of `text` the input really ends.
    failure: Option<usize>,
    /// Whether parsing goes on after a fatal error.
    pub(crate) recovers: bool,
    /// Whether the code is about to run. An error in a here-document then waits until it is
    /// expanded, where a tool wants it at once.
    pub(crate) is_for_shell: bool,
    pub(crate) incomplete: bool,
    pub(crate) depth: usize,
    /// The greatest `depth` inside the expression being parsed.
    pub(crate) deepest: usize,
    pub(crate) pending_here_docs: Vec<PendingHereDoc>,
    pub(crate) here_doc_links: Vec<(usize, TextRange)>,
    /// Where a guess has failed. Never guessing there again keeps nested guesses from taking
    /// exponential time.
    failed_guesses: BTreeSet<usize>,
    pub(crate) scopes: Vec<Scope>,
}

/// The place in the event log where a node starts. Any number of nodes can start at one marker.
#[derive(Clone, Copy)]
pub(crate) struct Marker(pub(crate) usize);

impl<'a> Parser<'a> {
    pub(crate) fn new(text: Vec<u8>, options: ParseOptions) -> Self {
        Self {
            end: text.len(),
            text,
            pos: 0,
            confined: false,
            feed: None,
            aliases: alias::State::default(),
            options,
            next_options: options,
            context: Context::default(),
            events: Vec::with_capacity(96),
            builds_tree: true,
            diagnostics: Vec::new(),
            warnings: Vec::new(),
            failure: None,
            recovers: false,
            is_for_shell: false,
            incomplete: false,
            depth: 0,
            deepest: 0,
            pending_here_docs: Vec::new(),
            here_doc_links: Vec::new(),
            failed_guesses: BTreeSet::new(),
            scopes: Vec::new(),
        }
    }

    pub(crate) fn has(&self, option: ParseOptions) -> bool {
        self.options.contains(option)
    }

    /// The text ahead. It reaches at least to the end of the line.
    #[inline]
    pub(crate) fn rest(&self) -> &[u8] {
        self.text.get(self.pos..self.end).unwrap_or_default()
    }

    /// The text ahead, after the first `len` bytes.
    pub(crate) fn after(&self, len: usize) -> &[u8] {
        self.rest().get(len..).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    #[inline]
    pub(crate) fn at(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    pub(crate) fn at_end(&self) -> bool {
        self.pos >= self.end
    }

    /// The next word, if it has no quoting.
    pub(crate) fn bare_word(&self) -> &[u8] {
        shell::bare_word(self.rest())
    }

    pub(crate) fn at_keyword(&self, keyword: &str) -> bool {
        self.at(keyword) && shell::ends_word(self.after(keyword.len()))
    }

    /// Takes `len` bytes as a token, and reads another line if that was the last of the text.
    #[inline]
    pub(crate) fn token(&mut self, kind: SyntaxKind, len: usize) {
        self.last_token(kind, len);
        self.fill();
    }

    /// Takes a token that may end the command line, after which nothing may be read.
    #[inline]
    pub(crate) fn last_token(&mut self, kind: SyntaxKind, len: usize) {
        let end = self.end.min(self.pos + len);
        if end > self.pos {
            self.pos = end;
            self.events.push(Event::token(kind, end));
        }
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.token(kind, text.len());
        }
        found
    }

    pub(crate) fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.at_keyword(keyword) && self.eat(SyntaxKind::Keyword, keyword)
    }

    /// Takes a variable name as a token of the given kind, or fails saying that `what` was expected.
    pub(crate) fn name(&mut self, kind: SyntaxKind, what: &str) -> std::ops::Range<usize> {
        let start = self.pos;
        match lexer::name(self.rest()) {
            0 => self.expected(what),
            len => self.token(kind, len),
        }
        start..self.pos
    }

    pub(crate) fn ends_in_continuation(&self) -> bool {
        let last_token = self.events.iter().rfind(|event| event.end().is_some());
        last_token.is_some_and(|token| token.kind == SyntaxKind::Continuation)
    }

    pub(crate) fn mark(&self) -> Marker {
        Marker(self.events.len())
    }

    /// Makes a node of everything since `marker`, but for trailing white space and comments.
    pub(crate) fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        let inside = &self.events[marker.0..];
        let len =
            inside.iter().rposition(|e| e.kind > SyntaxKind::Continuation).map_or(0, |at| at + 1);
        self.events.insert(marker.0 + len, Event::node(kind, len));
    }

    /// Makes a node of everything since `marker`.
    pub(crate) fn finish_all(&mut self, marker: Marker, kind: SyntaxKind) {
        self.events.push(Event::node(kind, self.events.len() - marker.0));
    }

    /// Makes one token of everything since `marker`.
    pub(crate) fn collapse(&mut self, marker: Marker, kind: SyntaxKind) {
        if self.events.drain(marker.0..).any(|event| event.end().is_some()) {
            self.events.push(Event::token(kind, self.pos));
        }
    }

    /// Runs `rule` one level deeper, unless that is too deep.
    pub(crate) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.depth >= MAX_NESTING {
            return self.too_deep();
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        rule(self);
        self.depth -= 1;
    }

    /// Runs `rule` in another context.
    pub(crate) fn within<T>(&mut self, context: Context, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = rule(self);
        self.context = outer;
        result
    }

    /// Runs `rule` on the next `len` bytes, as if the input ended after them.
    pub(crate) fn confine(&mut self, len: usize, rule: impl FnOnce(&mut Self)) {
        if self.failed() {
            return;
        }
        // Aliases change the length of the text, but not the distance from here to its end.
        let tail = self.text.len() - self.end;
        let outer = std::mem::replace(&mut self.confined, true);
        self.end = self.end.min(self.pos + len);
        rule(self);
        self.confined = outer;
        match &mut self.failure {
            Some(failure) => *failure = tail,
            None => self.end = self.text.len() - tail,
        }
    }

    /// Tries `rule`, and undoes all that it did if it returns false.
    pub(crate) fn guess(&mut self, rule: impl FnOnce(&mut Self) -> bool) -> bool {
        if self.failed() || self.failed_guesses.contains(&self.pos) {
            return false;
        }
        let (pos, events, diagnostics) = (self.pos, self.events.len(), self.diagnostics.len());
        let (pending, links) = (self.pending_here_docs.len(), self.here_doc_links.len());
        let (aliases, incomplete, declared) =
            (self.aliases.save(), self.incomplete, self.declared());
        let recovers = std::mem::replace(&mut self.recovers, false);
        let accepted = rule(self);
        self.recovers = recovers;
        if !accepted {
            self.resume();
            self.restore_aliases(aliases);
            self.forget_declared(declared);
            self.pos = pos;
            self.incomplete = incomplete;
            self.events.truncate(events);
            self.diagnostics.truncate(diagnostics);
            self.warnings.retain(|warning| usize::from(warning.range.start()) < pos);
            self.pending_here_docs.truncate(pending);
            self.here_doc_links.truncate(links);
            self.failed_guesses.insert(pos);
        }
        accepted
    }
}

pub(crate) fn text_range(range: std::ops::Range<usize>) -> TextRange {
    TextRange::new((range.start as u32).into(), (range.end.max(range.start) as u32).into())
}
