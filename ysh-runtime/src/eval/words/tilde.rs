//! Tilde expansion: `~`, `~user`, `~+`, `~-` and `~1`.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::Span;
use crate::code::word::{Part, PartKind, Quoting};
use crate::eval::Interp;
use crate::eval::arith::plain_decimal;

/// Where in a word a tilde expands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tildes {
    Nowhere,
    AtStart,
    /// At the start and after each colon.
    InValue,
    /// In `name=value`: after the `=` at this offset, and after each colon.
    AfterEquals(usize),
}

/// The name after the tilde that starts `text`. It may end with the text only if the word does.
pub(super) fn tilde_name(text: &[u8], ends_word: bool) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"~")?;
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.+-@".contains(byte);
    let (name, after) = rest.split_at(rest.iter().take_while(|byte| in_name(byte)).count());
    after.first().map_or(ends_word, |next| matches!(next, b'/' | b':')).then_some(name)
}

/// Turns the tildes in the unquoted text of a word into parts of their own.
pub(crate) fn find_tildes(parts: Vec<Part>, tildes: Tildes, span: Span) -> Vec<Part> {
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

impl Interp {
    /// The folder that `~name` stands for.
    pub(crate) fn expand_tilde(&mut self, name: &[u8]) -> Option<Str> {
        let (from_bottom, digits) = match name {
            [] if let Some(home) = self.env_setting("HOME") => return Some(home),
            [] => return Some(self.host.user(None).ok()?.home.into()),
            b"+" => return self.string_variable(b"PWD"),
            b"-" => return self.string_variable(b"OLDPWD"),
            [b'-', digits @ ..] => (true, digits),
            [b'+', digits @ ..] | digits => (false, digits),
        };
        let Some(number @ 0..) = plain_decimal(digits) else {
            return Some(self.host.user(Some(name)).ok()?.home.into());
        };
        let (mut stack, skipped) = (self.directory_stack().into_iter(), number.try_into().ok()?);
        if from_bottom { stack.nth_back(skipped) } else { stack.nth(skipped) }
    }

    /// The text of `~name`, which stays as it is if it names nothing.
    pub(super) fn tilde_text(&mut self, name: &[u8]) -> Result<Str> {
        match self.expand_tilde(name) {
            Some(folder) => Ok(folder),
            None if self.options.has(Opt::StrictTilde) => {
                let message = format!("'~{}' names no folder (strict_tilde)", Str::from(name));
                Err(Unwind::fatal(message))
            }
            None => Ok(Str::concat(&[b"~", name])?),
        }
    }

    /// The value of a variable, if it is a string.
    pub(super) fn string_variable(&mut self, name: &[u8]) -> Option<Str> {
        let var = self.var(name);
        self.get_var(var).ok()?.as_str().cloned()
    }
}
