//! The flags of a builtin command.

use super::spelling::Spelling;

/// A builtin's leading flags, read as `getopts` reads them.
pub(super) struct Flags {
    pub letters: Vec<(u8, Option<Spelling>)>,
    /// How many words they take up.
    pub len: usize,
}

impl Flags {
    pub fn read(words: &[Spelling], with_value: &str) -> Self {
        let mut flags = Self { letters: Vec::new(), len: 0 };
        while let Some(word) = words.get(flags.len)
            && matches!(word.bytes[..], [b'-' | b'+', _, ..])
        {
            flags.len += 1;
            match word.str() {
                "--" => break,
                long if long.starts_with("--") => continue,
                _ => {}
            }
            for (at, &letter) in word.bytes.iter().enumerate().skip(1) {
                if !with_value.as_bytes().contains(&letter) {
                    flags.letters.push((letter, None));
                    continue;
                }
                let is_last = at + 1 == word.bytes.len();
                let value =
                    if is_last { words.get(flags.len).cloned() } else { Some(word.after(at + 1)) };
                flags.len = words.len().min(flags.len + usize::from(is_last));
                flags.letters.push((letter, value));
                break;
            }
        }
        flags
    }

    pub fn has(&self, letter: u8) -> bool {
        self.letters.iter().any(|it| it.0 == letter)
    }

    pub fn values(&self, letter: u8) -> impl Iterator<Item = &Spelling> {
        self.letters.iter().filter(move |it| it.0 == letter).filter_map(|it| it.1.as_ref())
    }
}
