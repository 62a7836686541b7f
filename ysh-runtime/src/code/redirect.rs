//! Redirects and here-documents.

use ysh_value::Str;

use super::word::{Field, Word, Words};
use crate::base::source::Span;
use crate::host::{Fd, OpenMode};

pub(crate) struct Redirects(pub(crate) Box<[Redirect]>);

impl Redirects {
    pub(crate) fn are_constant(&self) -> bool {
        self.0.iter().all(|redirect| match &redirect.action {
            Action::Open { path: words, .. } | Action::Copy { source: words, .. } => {
                words.0.iter().all(|field| field.constant().is_some())
            }
            Action::Text { text, .. } => text.constant().is_some(),
        })
    }

    /// Whether making them could change a variable.
    pub(crate) fn may_assign(&self) -> bool {
        self.0.iter().any(|redirect| match &redirect.action {
            _ if matches!(redirect.slot, Slot::Variable(_)) => true,
            Action::Open { path: words, .. } | Action::Copy { source: words, .. } => {
                !words.0.iter().all(Field::only_reads)
            }
            Action::Text { text, .. } => text.constant().is_none(),
        })
    }
}

pub(crate) struct Redirect {
    pub(crate) slot: Slot,
    pub(crate) action: Action,
    pub(crate) span: Span,
}

/// The descriptor that a redirect changes.
pub(crate) enum Slot {
    Number(Fd),
    /// `&>`
    BothOutputs,
    /// `{name}>`: a free descriptor, whose number the variable gets.
    Variable(Str),
}

pub(crate) enum Action {
    /// `noclobber` applies to [`OpenMode::Write`], unless the redirect `is_forced`.
    Open { path: Words, mode: OpenMode, is_forced: bool },
    /// `>&2`, `<&3-` or `>&-`. With `may_open`, any other word is a file for both outputs.
    Copy { source: Words, may_open: bool },
    /// A here-document or a here-string.
    Text { text: Word, adds_newline: bool },
}
