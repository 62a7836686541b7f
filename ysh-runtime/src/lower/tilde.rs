//! Finds the tildes that expand in a word.

use crate::base::source::Span;
use crate::code::word::{Part, PartKind, Quoting, tilde_name};

/// Where in a word a tilde expands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tildes {
    Nowhere,
    AtStart,
    /// At the start and after each colon.
    InValue,
    /// In `name=value`: after the `=` at this offset, and after each colon.
    AfterEquals(usize),
}

/// Turns the tildes in the unquoted text of a word into parts of their own.
pub(super) fn find_tildes(parts: Vec<Part>, tildes: Tildes, span: Span) -> Vec<Part> {
    let has_tilde = |part: &Part| part.unquoted_text().is_some_and(|text| text.contains(&b'~'));
    if tildes == Tildes::Nowhere || !parts.iter().any(has_tilde) {
        return parts;
    }
    let (count, mut out) = (parts.len(), Vec::new());
    for (index, part) in parts.into_iter().enumerate() {
        let Some(text) = part.unquoted_text() else {
            out.push(part);
            continue;
        };
        let mut taken = 0;
        for at in memchr::memchr_iter(b'~', text) {
            let start = if let Tildes::AfterEquals(equals) = tildes { equals + 1 } else { 0 };
            let follows_colon = tildes != Tildes::AtStart && text[..at].ends_with(b":");
            if (follows_colon || (index, at) == (0, start))
                && let Some(name) = tilde_name(&text[at..], index + 1 == count)
            {
                out.extend((taken < at).then(|| Part::text(&text[taken..at], part.quoting)));
                let kind = match tildes {
                    Tildes::AfterEquals(_) => PartKind::TildeInArgument(name.into()),
                    _ => PartKind::Tilde(name.into()),
                };
                out.push(Part { kind, quoting: Quoting::Quoted, span });
                taken = at + 1 + name.len();
            }
        }
        out.extend((taken < text.len()).then(|| Part::text(&text[taken..], part.quoting)));
    }
    out
}
