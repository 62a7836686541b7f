//! History expansion: `!!`, `!$`, `!vi:2:h`, `^old^new`.

use bstr::ByteSlice;

use super::History;
use crate::interactive::words::{self, Opener};

/// `!#` doubles a line each time, so the result needs a bound.
const MAX_LENGTH: usize = 1 << 20;

/// A line after history expansion.
#[derive(Debug, PartialEq, Eq)]
pub struct Expansion {
    /// The new text.
    pub text: Vec<u8>,
    /// Whether `:p` asked for it to be shown and not run.
    pub print_only: bool,
}

/// What later expansions can refer to.
#[derive(Default)]
pub(super) struct Memory {
    /// The text of the last `!?text?`, and the word in which it was found.
    search: (Vec<u8>, Vec<u8>),
    substitution: Option<(Vec<u8>, Vec<u8>)>,
}

/// Reads one reference. Its errors say what is wrong with it.
struct Reference<'a> {
    history: &'a mut History,
    rest: &'a [u8],
    print_only: bool,
}

type Outcome<T> = Result<T, &'static str>;

impl History {
    pub(crate) fn expand(&mut self, earlier: &[u8], line: &[u8]) -> Result<Expansion, String> {
        let quick = earlier.is_empty() && line.starts_with(b"^");
        let line = [if quick { &b"!!:s"[..] } else { b"" }, line].concat();
        let mut reference = Reference { history: self, rest: &line, print_only: false };
        let mut text = Vec::new();
        while let Some(at) = reference.rest.find_byte(b'!') {
            let start = line.len() - reference.rest.len() + at;
            text.extend(&reference.rest[..at]);
            reference.rest = &line[start + 1..];
            let mut before = [earlier, &line[..start]].concat();
            if reference.history.ignores_dollar_quotes {
                before = before.replace("$'", "_'");
            }
            if !is_reference(&before, reference.rest) {
                text.push(b'!');
                continue;
            }
            let replacement = reference.read(&text).map_err(|reason| {
                format!("{}: {reason}", line[start..line.len() - reference.rest.len()].as_bstr())
            })?;
            text.extend(replacement);
            if text.len() > MAX_LENGTH {
                return Err(format!("history expansion is over the limit of {MAX_LENGTH} bytes"));
            }
        }
        text.extend(reference.rest);
        Ok(Expansion { text, print_only: reference.print_only })
    }
}

/// Whether a `!` between these texts refers to history.
fn is_reference(before: &[u8], after: &[u8]) -> bool {
    let escapes = before.iter().rev().take_while(|&&byte| byte == b'\\').count();
    if after.first().is_none_or(|next| b" \t\r\n=(".contains(next))
        || escapes % 2 == 1
        || before.ends_with(b"$")
        || before.ends_with(b"${")
        || before.ends_with(b"[") && after.contains(&b']')
    {
        return false;
    }
    let cut = words::cut(before);
    let tokens = || cut.tokens.iter().map(|token| &before[token.range.clone()]);
    let mut after_here_doc = tokens().skip_while(|token| !matches!(*token, b"<<" | b"<<-"));
    match cut.innermost() {
        Some(Opener::Single | Opener::Escaping) => false,
        Some(Opener::Double) if after.starts_with(b"\"") => false,
        _ => !cut.ends_in_comment && !after_here_doc.any(|token| token == b"\n"),
    }
}

impl<'a> Reference<'a> {
    fn eat(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> &'a [u8] {
        let (taken, rest) =
            self.rest.split_at(self.rest.iter().take_while(|&&it| keep(it)).count());
        self.rest = rest;
        taken
    }

    fn number(&mut self) -> Option<usize> {
        let digits = self.take_while(|byte| byte.is_ascii_digit()).to_str().ok()?;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn read(&mut self, line_so_far: &[u8]) -> Outcome<Vec<u8>> {
        let event = if self.eat(b'#') {
            line_so_far.to_vec()
        } else {
            self.event().ok_or("event not found")?
        };
        let mut text = match self.rest {
            [b':', b'0'..=b'9' | b'^' | b'$' | b'*' | b'-' | b'%', ..]
            | [b'^' | b'$' | b'*' | b'-' | b'%', ..] => {
                self.eat(b':');
                self.words(&event).ok_or("bad word specifier")?
            }
            _ => event,
        };
        while self.eat(b':') {
            text = self.modify(text)?;
        }
        Ok(text)
    }

    fn event(&mut self) -> Option<Vec<u8>> {
        let length = self.history.entries.len();
        let index = match self.rest {
            [b'!' | b':' | b'^' | b'$' | b'*' | b'%', ..] => {
                self.eat(b'!');
                length.checked_sub(1)
            }
            [b'-', b'0'..=b'9', ..] => {
                self.eat(b'-');
                length.checked_sub(self.number()?)
            }
            [b'0'..=b'9', ..] => self.number().and_then(|number| self.history.index(number)),
            [b'?', ..] => self.search(),
            _ => {
                let prefix = self.take_while(|byte| !b" \t\n:^$*%;&|()<>\"'`".contains(&byte));
                let starts =
                    |entry: &super::Entry| !prefix.is_empty() && entry.text.starts_with(prefix);
                self.history.entries.iter().rposition(starts)
            }
        };
        Some(self.history.entries.get(index?)?.text.clone())
    }

    fn search(&mut self) -> Option<usize> {
        self.eat(b'?');
        let typed = self.take_while(|byte| !matches!(byte, b'?' | b'\n'));
        self.eat(b'?');
        let History { entries, memory, .. } = &mut *self.history;
        let sought = if typed.is_empty() { memory.search.0.clone() } else { typed.to_vec() };
        let index = entries.iter().rposition(|entry| entry.text.contains_str(&sought))?;
        let word = split(&entries[index].text).into_iter().rfind(|word| word.contains_str(&sought));
        memory.search = (sought, word.unwrap_or_default().to_vec());
        Some(index)
    }

    fn words(&mut self, event: &[u8]) -> Option<Vec<u8>> {
        let words = split(event);
        let last = words.len().saturating_sub(1);
        if self.eat(b'%') {
            return Some(self.history.memory.search.1.clone());
        } else if self.eat(b'*') {
            return Some(words.get(1..).unwrap_or_default().join(&b' '));
        }
        let position = |this: &mut Self| match () {
            () if this.eat(b'^') => Some(1),
            () if this.eat(b'$') => Some(last),
            () => this.number(),
        };
        let first = position(self).unwrap_or(0);
        let end = match () {
            () if self.eat(b'*') => last,
            () if self.eat(b'-') => position(self).or(last.checked_sub(1))?,
            () => first,
        };
        (first <= last).then_some(words.get(first..=end)?.join(&b' '))
    }

    fn modify(&mut self, text: Vec<u8>) -> Outcome<Vec<u8>> {
        let (everywhere, in_each_word) = (self.eat(b'g') || self.eat(b'a'), self.eat(b'G'));
        let (&letter, rest) = self.rest.split_first().ok_or("unrecognized history modifier")?;
        self.rest = rest;
        let (slash, dot) = (text.rfind_byte(b'/'), text.rfind_byte(b'.'));
        Ok(match letter {
            b'h' => text[..slash.unwrap_or(text.len())].to_vec(),
            b't' => text[slash.map_or(0, |at| at + 1)..].to_vec(),
            b'r' => text[..dot.unwrap_or(text.len())].to_vec(),
            b'e' => text[dot.unwrap_or(0)..].to_vec(),
            b'q' => words::single_quoted(&text),
            b'x' => {
                bstr::join(" ", text.fields_with(char::is_whitespace).map(words::single_quoted))
            }
            b'p' => {
                self.print_only = true;
                text
            }
            b's' | b'&' => {
                if letter == b's' {
                    self.read_substitution();
                }
                let (old, new) =
                    self.history.memory.substitution.as_ref().ok_or("no previous substitution")?;
                let count =
                    if everywhere || in_each_word { text.find_iter(old).count() } else { 1 };
                if old.is_empty() || !text.contains_str(old) || count * new.len() > MAX_LENGTH {
                    return Err("substitution failed");
                } else if in_each_word {
                    bstr::join(" ", split(&text).iter().map(|word| word.replacen(old, new, 1)))
                } else {
                    text.replacen(old, new, count)
                }
            }
            _ => return Err("unrecognized history modifier"),
        })
    }

    /// Reads `/old/new/`, with any delimiter. An empty `old` is the last text looked for.
    fn read_substitution(&mut self) {
        let Some((&delimiter, rest)) = self.rest.split_first() else { return };
        self.rest = rest;
        let mut old = self.delimited(delimiter, b"&");
        if old.is_empty() {
            let memory = &self.history.memory;
            old.clone_from(memory.substitution.as_ref().map_or(&memory.search.0, |last| &last.0));
        }
        let new = self.delimited(delimiter, &old);
        self.history.memory.substitution = Some((old, new));
    }

    fn delimited(&mut self, delimiter: u8, ampersand: &[u8]) -> Vec<u8> {
        let mut text = Vec::new();
        while !self.eat(delimiter) {
            let (piece, length) = match self.rest {
                [] | [b'\n', ..] => break,
                [b'\\', next, ..] if [delimiter, b'&'].contains(next) => (&self.rest[1..2], 2),
                [b'&', ..] => (ampersand, 1),
                _ => (&self.rest[..1], 1),
            };
            text.extend(piece);
            self.rest = &self.rest[length..];
        }
        text
    }
}

fn split(text: &[u8]) -> Vec<&[u8]> {
    words::cut(text).tokens.into_iter().map(|token| &text[token.range]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(earlier: &str, line: &str) -> String {
        let entries = super::super::format::decode(b"vi src/main.rs\necho 'a b' c.d | wc\n").into();
        let result =
            History { entries, ..History::default() }.expand(earlier.as_bytes(), line.as_bytes());
        result.map_or_else(|error| error, |expansion| String::from_utf8(expansion.text).unwrap())
    }

    #[test]
    fn references_are_replaced() {
        for (line, expected) in [
            ("sudo !!", "sudo echo 'a b' c.d | wc"),
            ("x !$ !^ \"!*\"", "x wc 'a b' \"'a b' c.d | wc\""),
            ("!1:0 !-1:2-3 !e:2* !!:3-", "vi c.d | c.d | wc |"),
            ("!v:$:h !v$:t:r !?main?:%:e", "src main .rs"),
            ("^c^&&^ x\n", "eccho 'a b' c.d | wc x\n"),
            ("!!:gs/c/k/", "ekho 'a b' k.d | wk"),
            ("cp f !#:1.bak", "cp f f.bak"),
            ("!1:q", "'vi src/main.rs'"),
            ("!nope", "!nope: event not found"),
            ("!1:7", "!1:7: bad word specifier"),
            ("!1:s/z/y/", "!1:s/z/y/: substitution failed"),
        ] {
            assert_eq!(expanded("", line), expected);
        }
    }

    #[test]
    fn other_marks_are_left_alone() {
        let line = r#"! a != b '!!' \!x $!x ${!x} [!x] !(x) "hi!" # !!"#;
        assert_eq!(expanded("", line), line);
        assert_eq!(expanded("echo 'one\n", "!!'"), "!!'");
        assert_eq!(expanded("cat <<END\n", "#!/bin/sh !!"), "#!/bin/sh !!");
    }

    #[test]
    fn growth_is_bounded() {
        assert!(expanded("", &format!("x{}", " !#".repeat(64))).contains("over the limit"));
    }
}
