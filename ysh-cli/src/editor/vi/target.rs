//! Where vi's motions lead, and what text they give to an operator.

use std::ops::Range;

use ysh_runtime::internal::EditFunction as F;

use crate::editor::motion::{self, next, previous, repeat};

/// `f`, `F`, `t` or `T`, with its character.
#[derive(Clone, Copy)]
pub(super) struct Find {
    pub(super) wanted: char,
    pub(super) is_forward: bool,
    pub(super) stops_short: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Left,
    Right,
    Start,
    FirstPrinted,
    End,
    Column,
    NextWord {
        is_big: bool,
    },
    PreviousWord {
        is_big: bool,
    },
    WordEnd {
        is_big: bool,
    },
    Find(Find),
    Partner,
    /// Only after an operator: the whole line, as in `dd`.
    Row,
    /// Only after an operator: `iw`, `a"` and the like.
    Object {
        kind: char,
        is_around: bool,
    },
}

impl Target {
    /// The motion of a function that needs no further key. A capital key means big words.
    pub(super) fn of(function: F, key: char) -> Option<Self> {
        let is_big = key.is_ascii_uppercase();
        Some(match function {
            F::BackwardChar => Self::Left,
            F::ForwardChar => Self::Right,
            F::BeginningOfLine => Self::Start,
            F::ViFirstPrint => Self::FirstPrinted,
            F::EndOfLine => Self::End,
            F::ViColumn => Self::Column,
            F::ViNextWord => Self::NextWord { is_big },
            F::ViPrevWord => Self::PreviousWord { is_big },
            F::ViEndWord => Self::WordEnd { is_big },
            F::ViMatch => Self::Partner,
            _ => return None,
        })
    }

    pub(super) fn place(self, text: &str, at: usize, count: usize) -> Option<usize> {
        let row = motion::row(text, at);
        let words = |step: fn(&str, usize, bool) -> usize, is_big| {
            repeat(at, count, |at| step(text, at, is_big))
        };
        Some(match self {
            Self::Left => repeat(at, count, |at| previous(text, at)).max(row.start),
            Self::Right => repeat(at, count, |at| next(text, at)).min(row.end),
            Self::Start => row.start,
            Self::FirstPrinted => motion::blanks(text, row.start).end,
            Self::End => row.end,
            Self::Column => repeat(row.start, count - 1, |at| next(text, at)).min(row.end),
            Self::NextWord { is_big } => words(motion::vi_next_word, is_big),
            Self::PreviousWord { is_big } => words(motion::vi_previous_word, is_big),
            Self::WordEnd { is_big } => words(motion::vi_word_end, is_big),
            Self::Find(Find { wanted, is_forward, stops_short }) => {
                let found = motion::find(text, at, wanted, is_forward, count)?;
                match (stops_short, is_forward) {
                    (false, _) => found,
                    (true, true) => previous(text, found),
                    (true, false) => next(text, found),
                }
            }
            Self::Partner => motion::partner(text, at)?,
            Self::Row | Self::Object { .. } => return None,
        })
    }

    /// `changes` is for `c`, whose `w` leaves the blanks after the word.
    pub(super) fn span(
        self,
        text: &str,
        at: usize,
        count: usize,
        changes: bool,
    ) -> Option<Range<usize>> {
        let row = motion::row(text, at);
        match self {
            Self::Row if changes => return Some(row),
            Self::Row if row.end < text.len() => return Some(row.start..row.end + 1),
            Self::Row => return Some(row.start.saturating_sub(1)..row.end),
            Self::Object { kind, is_around } => return motion::object(text, at, kind, is_around),
            Self::NextWord { is_big }
                if changes && !text[at..].starts_with(char::is_whitespace) =>
            {
                let last = repeat(at, count - 1, |at| motion::vi_next_word(text, at, is_big));
                return Some(at..motion::vi_word(text, last, is_big).end);
            }
            _ => {}
        }
        let place = self.place(text, at, count)?;
        let (start, end) = (at.min(place), at.max(place));
        Some(match self {
            Self::WordEnd { .. } | Self::Partner | Self::Find(Find { is_forward: true, .. }) => {
                start..next(text, end)
            }
            Self::NextWord { .. } if count == 1 => start..end.min(row.end),
            _ => start..end,
        })
    }
}
