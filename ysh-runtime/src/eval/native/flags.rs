//! The flag parser that all builtins share.
//!
//! ```text
//! const FLAGS: Spec = Spec::new("rd:n:").long(&["all", "num-bytes:", "raw=r"]);
//! let flags = FLAGS.parse(call.words())?;
//! flags.has('r'); flags.has("all"); flags.value('d'); flags.number::<usize>('n')?; flags.operands
//! ```
//!
//! Flags end at the first operand or after `--`. Parsing allocates nothing.

use std::str::FromStr;

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};

/// The flags of one builtin.
pub(crate) struct Spec {
    letters: u128,
    letters_with_value: u128,
    long: &'static [&'static str],
    allows_plus: bool,
    allows_negative_numbers: bool,
}

/// A flag: a letter, or a long name without its dashes. A long spelling of a letter is that letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Short(char),
    Long(&'static str),
}

/// One use of a flag.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) flag: Flag,
    /// False for `+x` and `--name=false`.
    pub(crate) on: bool,
    pub(crate) value: Option<&'a [u8]>,
}

/// A parsed command line.
pub(crate) struct Flags<'a> {
    spec: &'a Spec,
    flag_words: &'a [Str],
    letters_on: u128,
    letters_off: u128,
    has_long: bool,
    /// The words after the flags.
    pub(crate) operands: &'a [Str],
}

const fn bit(letter: u32) -> u128 {
    if letter < 128 { 1 << letter } else { 0 }
}

impl Spec {
    /// No flags but `--`.
    pub(crate) const NONE: Spec = Spec::new("");

    /// Letters as for `getopts`: a `:` follows each that takes a value.
    pub(crate) const fn new(letters: &str) -> Self {
        let bytes = letters.as_bytes();
        let (mut letters, mut letters_with_value, mut at) = (0, 0, 0);
        while at < bytes.len() {
            if bytes[at] == b':' {
                letters_with_value |= bit(bytes[at - 1] as u32);
            } else {
                letters |= bit(bytes[at] as u32);
            }
            at += 1;
        }
        Self {
            letters,
            letters_with_value,
            long: &[],
            allows_plus: false,
            allows_negative_numbers: false,
        }
    }

    /// Long flags: `"all"` is a switch, `"sep:"` takes a value, and `"set=s"` spells the letter `s`.
    pub(crate) const fn long(mut self, names: &'static [&'static str]) -> Self {
        self.long = names;
        self
    }

    /// Also reads `+x`, which turns a flag off.
    pub(crate) const fn plus(mut self) -> Self {
        self.allows_plus = true;
        self
    }

    /// Takes a word such as `-3` for the first operand.
    pub(crate) const fn negative_numbers(mut self) -> Self {
        self.allows_negative_numbers = true;
        self
    }

    /// An unknown flag or a missing value is a usage error.
    pub(crate) fn parse<'a>(&'a self, words: &'a [Str]) -> Result<Flags<'a>> {
        let mut scanner = Scanner::new(self, words);
        let (mut letters_on, mut letters_off, mut has_long) = (0, 0, false);
        while let Some(given) = scanner.next()? {
            match given.flag {
                Flag::Short(letter) if given.on => letters_on |= bit(letter.into()),
                Flag::Short(letter) => letters_off |= bit(letter.into()),
                Flag::Long(_) => has_long = true,
            }
        }
        let operands = scanner.words;
        let flag_words = &words[..words.len() - operands.len()];
        Ok(Flags { spec: self, flag_words, letters_on, letters_off, has_long, operands })
    }

    /// The flag that `--name` spells, and whether it takes a value.
    fn find_long(&self, name: &[u8]) -> Result<(Flag, bool)> {
        let bare = |entry: &'static str| entry.split([':', '=']).next().unwrap_or(entry);
        let Some(&entry) = self.long.iter().find(|entry| bare(entry).as_bytes() == name) else {
            let word = [b"--", name].concat();
            let known = self.long.iter().map(|entry| format!("--{}", bare(entry)));
            return Err(invalid(&word).worded("--: invalid option").with_near_miss(&word, known));
        };
        Ok(match entry.split_once('=').and_then(|(_, letter)| letter.chars().next()) {
            Some(letter) => {
                (Flag::Short(letter), self.letters_with_value & bit(letter.into()) != 0)
            }
            None => (Flag::Long(bare(entry)), entry.ends_with(':')),
        })
    }
}

impl<'a> Flags<'a> {
    /// Whether `-x` or `--name` was given.
    #[inline]
    pub(crate) fn has(&self, flag: impl Into<Flag>) -> bool {
        match flag.into() {
            Flag::Short(letter) => self.letters_on & bit(letter.into()) != 0,
            long => self.has_long && self.last(long).is_some_and(|given| given.on),
        }
    }

    /// Whether `+x` was given.
    #[inline]
    pub(crate) fn has_plus(&self, letter: char) -> bool {
        self.letters_off & bit(letter.into()) != 0
    }

    /// Whether there was no flag at all.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.letters_on | self.letters_off == 0 && !self.has_long
    }

    /// The value of the last use of a flag.
    #[inline]
    pub(crate) fn value(&self, flag: impl Into<Flag>) -> Option<&'a [u8]> {
        let flag = flag.into();
        if self.has(flag) { self.last(flag)?.value } else { None }
    }

    /// The value as a number. One that does not parse as a `T` is a usage error.
    pub(crate) fn number<T: FromStr>(&self, flag: impl Into<Flag>) -> Result<Option<T>> {
        let flag = flag.into();
        let parse = |text: &[u8]| {
            let number = text.to_str().ok().and_then(|text| text.trim().parse().ok());
            number.ok_or_else(|| {
                Unwind::usage(format!("{flag}: invalid number '{}'", text.as_bstr()))
            })
        };
        self.value(flag).map(parse).transpose()
    }

    /// Every use of a flag, in order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Given<'a>> + use<'a> {
        let mut scanner = Scanner::new(self.spec, self.flag_words);
        std::iter::from_fn(move || scanner.next().ok().flatten())
    }

    /// The operands, if there are no more than `most`.
    pub(crate) fn at_most(&self, most: usize) -> Result<&'a [Str]> {
        match self.operands.get(most) {
            Some(extra) => Err(Unwind::usage(format!("too many arguments, from '{extra}' on"))),
            None => Ok(self.operands),
        }
    }

    fn last(&self, flag: Flag) -> Option<Given<'a>> {
        self.iter().filter(|given| given.flag == flag).last()
    }
}

struct Scanner<'a> {
    spec: &'a Spec,
    words: &'a [Str],
    /// What is left of a word such as `-abc`.
    cluster: &'a [u8],
    cluster_is_on: bool,
}

impl<'a> Scanner<'a> {
    fn new(spec: &'a Spec, words: &'a [Str]) -> Self {
        Self { spec, words, cluster: &[], cluster_is_on: true }
    }

    fn next(&mut self) -> Result<Option<Given<'a>>> {
        if self.cluster.is_empty() {
            let Some((word, rest)) = self.words.split_first() else { return Ok(None) };
            match word.as_bytes() {
                b"--" => {
                    self.words = rest;
                    return Ok(None);
                }
                [b'-', b'-', text @ ..] => {
                    self.words = rest;
                    return self.long(text).map(Some);
                }
                [b'-', b'0'..=b'9', ..] if self.spec.allows_negative_numbers => return Ok(None),
                [b'-', letters @ ..] if !letters.is_empty() => {
                    (self.words, self.cluster, self.cluster_is_on) = (rest, letters, true);
                }
                [b'+', letters @ ..] if !letters.is_empty() && self.spec.allows_plus => {
                    (self.words, self.cluster, self.cluster_is_on) = (rest, letters, false);
                }
                _ => return Ok(None),
            }
        }
        self.short()
    }

    fn short(&mut self) -> Result<Option<Given<'a>>> {
        let Some((&letter, rest)) = self.cluster.split_first() else { return Ok(None) };
        let (flag, on) = (Flag::Short(letter.into()), self.cluster_is_on);
        if self.spec.letters & bit(letter.into()) == 0 {
            return Err(invalid(&[if on { b'-' } else { b'+' }, letter]));
        }
        self.cluster = rest;
        let value = if self.spec.letters_with_value & bit(letter.into()) == 0 {
            None
        } else if rest.is_empty() {
            Some(self.value_of(flag)?)
        } else {
            Some(std::mem::take(&mut self.cluster))
        };
        Ok(Some(Given { flag, on, value }))
    }

    fn long(&mut self, text: &'a [u8]) -> Result<Given<'a>> {
        let (name, attached) = text.split_once_str("=").map_or((text, None), |(n, v)| (n, Some(v)));
        let (flag, takes_value) = self.spec.find_long(name)?;
        let (on, value) = match attached {
            None if takes_value => (true, Some(self.value_of(flag)?)),
            Some(_) if takes_value => (true, attached),
            None | Some(b"1" | b"T" | b"true" | b"True") => (true, None),
            Some(b"0" | b"F" | b"false" | b"False") => (false, None),
            Some(other) => {
                let message = format!("{flag}: expected true or false, got '{}'", other.as_bstr());
                return Err(Unwind::usage(message));
            }
        };
        Ok(Given { flag, on, value })
    }

    fn value_of(&mut self, flag: Flag) -> Result<&'a [u8]> {
        let missing = || Unwind::usage(format!("{flag}: option requires an argument"));
        let (value, rest) = self.words.split_first().ok_or_else(missing)?;
        self.words = rest;
        Ok(value)
    }
}

fn invalid(flag: &[u8]) -> Unwind {
    Unwind::usage(format!("{}: invalid option", flag.as_bstr())).with_usage()
}

impl From<char> for Flag {
    fn from(letter: char) -> Self {
        Flag::Short(letter)
    }
}

impl From<&'static str> for Flag {
    fn from(name: &'static str) -> Self {
        Flag::Long(name)
    }
}

impl std::fmt::Display for Flag {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Flag::Short(letter) => write!(f, "-{letter}"),
            Flag::Long(name) => write!(f, "--{name}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPEC: Spec = Spec::new("rxd:n:").long(&["all", "sep:", "delim=d"]).plus();

    fn words(line: &str) -> Vec<Str> {
        line.split(' ').map(Str::from).collect()
    }

    fn refusal(line: &str) -> Option<String> {
        SPEC.parse(&words(line)).err()?.error().map(|error| error.message.clone())
    }

    #[test]
    fn reads_clusters_values_and_long_flags() {
        let words = words("-rd: -n 3 +x --all --sep=, --delim ; -- -r");
        let Ok(flags) = SPEC.parse(&words) else { panic!("refused") };
        assert!(flags.has('r') && flags.has("all") && flags.has_plus('x') && !flags.has('x'));
        assert_eq!(flags.value('d'), Some(&b";"[..]));
        assert_eq!(flags.value("sep"), Some(&b","[..]));
        assert_eq!(flags.number::<u8>('n').ok(), Some(Some(3)));
        assert_eq!(flags.operands, [Str::from("-r")]);
    }

    #[test]
    fn flags_end_at_the_first_operand() {
        let words = words("--all=false - -r");
        let Ok(flags) = SPEC.parse(&words) else { panic!("refused") };
        assert!(!flags.has("all") && !flags.has('r'));
        assert_eq!(flags.operands.len(), 2);
    }

    #[test]
    fn refusals_name_the_flag() {
        assert_eq!(refusal("-rz").as_deref(), Some("-z: invalid option"));
        assert_eq!(refusal("--al").as_deref(), Some("--al: invalid option"));
        assert_eq!(refusal("-d").as_deref(), Some("-d: option requires an argument"));
    }
}
