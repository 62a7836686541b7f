//! `eval` of plain assignments and `set --`, with no parser.
//!
//! Scripts without arrays spell `a[i]=x` as `eval "a_$i=\$x"`, and restore a list with
//! `eval "set -- $saved"`: a new text each time.

use ysh_value::{Str, Value};

use super::Target;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::variables::{VarRef, is_name};

/// What a command replaced.
enum Replaced {
    Variable(VarRef, Value),
    Positional(Vec<Str>),
}

impl Interp {
    /// Runs `name=word` and `set -- word...` commands, divided by `;`. A word is made of plain text,
    /// quotes, and variables that are set. For anything else it changes nothing, and gives `None`.
    pub(super) fn run_unparsed(&mut self, mut text: &[u8]) -> Option<()> {
        let is_watched = self.options.has(Opt::XTrace)
            || self.options.has(Opt::Verbose)
            || self.has_debug_trap();
        if is_watched || self.options.has(Opt::ParseAt) {
            return None;
        }
        let mut done = Vec::new();
        while let Some((replaced, rest)) = self.command_unparsed(text) {
            if rest.is_empty() {
                return Some(());
            }
            done.push(replaced);
            text = rest;
        }
        for replaced in done.into_iter().rev() {
            match replaced {
                Replaced::Variable(var, value) => self.store.put(var.id, value, Default::default()),
                Replaced::Positional(words) => self.positional.set(&words),
            }
        }
        None
    }

    /// Runs the first command, and returns the text after its `;`.
    fn command_unparsed<'a>(&mut self, text: &'a [u8]) -> Option<(Replaced, &'a [u8])> {
        if let Some(words) = text.strip_prefix(b"set -- ") {
            return self.set_unparsed(words);
        }
        let (name, rest) = split_name(text);
        let mut rest = rest.strip_prefix(b"=").filter(|_| is_name(name))?;
        let value = self.word_unparsed(&mut rest, false)?;
        let (rest, var) = (after_command(rest)?, self.var(name));
        let slot =
            self.plain_value_mut(var).filter(|old| matches!(old, Value::Str(_) | Value::Unset))?;
        Some((Replaced::Variable(var, std::mem::replace(slot, value.into())), rest))
    }

    fn set_unparsed<'a>(&mut self, mut text: &'a [u8]) -> Option<(Replaced, &'a [u8])> {
        let is_builtin = matches!(self.resolve_command(b"set", true), Target::Builtin(_));
        if !is_builtin || self.alias(b"set").is_some() {
            return None;
        }
        let mut words = Vec::new();
        loop {
            text = skip_spaces(text);
            if let Some(rest) = after_command(text) {
                // Only a later command can fail, so the last one has nothing to keep.
                let old = if rest.is_empty() { Vec::new() } else { self.positional().to_vec() };
                self.positional.set(&words);
                return Some((Replaced::Positional(old), rest));
            }
            match text.strip_prefix(b"\"$@\"") {
                Some(rest @ ([] | [b' ' | b';', ..])) => {
                    words.extend_from_slice(self.positional());
                    text = rest;
                }
                _ => words.push(self.word_unparsed(&mut text, true)?),
            }
        }
    }

    /// Takes a word from `text`. If it `may_split`, its variables must be quoted.
    fn word_unparsed(&mut self, text: &mut &[u8], may_split: bool) -> Option<Str> {
        self.with_bytes(|interp, out| {
            *text = interp.expand_unparsed(text, may_split, out)?;
            (!out.contains(&0)).then(|| Str::from_bytes(out))
        })
    }

    fn expand_unparsed<'a>(
        &mut self,
        mut text: &'a [u8],
        may_split: bool,
        out: &mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        let mut is_quoted = false;
        while let [byte, rest @ ..] = text {
            if !is_quoted && matches!(byte, b' ' | b';') {
                break;
            }
            text = rest;
            match byte {
                b'"' => is_quoted = !is_quoted,
                b'\'' if !is_quoted => {
                    let end = memchr::memchr(b'\'', text)?;
                    out.extend_from_slice(&text[..end]);
                    text = &text[end + 1..];
                }
                b'$' if is_quoted || !may_split => text = self.substitute_unparsed(text, out)?,
                b'_' | b'-' | b'.' | b'/' | b',' | b':' | b'+' | b' ' | b';' => out.push(*byte),
                _ if byte.is_ascii_alphanumeric() => out.push(*byte),
                _ => return None,
            }
        }
        (!is_quoted).then_some(text)
    }

    /// Takes the `name`, `{name}` or digit after a `$`, and returns what follows.
    fn substitute_unparsed<'a>(&mut self, text: &'a [u8], out: &mut Vec<u8>) -> Option<&'a [u8]> {
        let (name, rest) = match text {
            [digit @ b'1'..=b'9', rest @ ..] => {
                out.extend_from_slice(self.positional().get(usize::from(digit - b'1'))?);
                return Some(rest);
            }
            [b'{', inside @ ..] => {
                let (name, rest) = split_name(inside);
                (name, rest.strip_prefix(b"}")?)
            }
            _ => split_name(text),
        };
        let var = self.store.find(self.module(), name).filter(|_| is_name(name))?.into();
        out.extend_from_slice(self.plain_value(var)?.as_str()?);
        Some(rest)
    }
}

fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|&&it| it.is_ascii_alphanumeric() || it == b'_').count())
}

fn skip_spaces(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}

/// The next command, which may be empty, if one ends at the start of `text`.
fn after_command(text: &[u8]) -> Option<&[u8]> {
    match skip_spaces(text) {
        [] => Some(&[]),
        [b';', rest @ ..] => Some(skip_spaces(rest)),
        _ => None,
    }
}
