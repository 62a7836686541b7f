//! bash's trace of `[[ ]]`: a line for each test that runs, with its words expanded.

use bstr::ByteSlice;
use ysh_eggex::Options;

use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::cond::Test;
use crate::code::pattern::Pattern;
use crate::code::word::Quoting;
use crate::eval::Interp;

impl Interp {
    #[cold]
    pub(super) fn holds_traced(&mut self, test: &Test, is_negated: bool) -> Result<bool> {
        let trace = |interp: &mut Self, words: &[&[u8]]| {
            let shown = words.iter().map(|word| if word.is_empty() { &b"''"[..] } else { word });
            let start: &[u8] = if is_negated { b"[[ ! " } else { b"[[ " };
            interp.trace_text(&[start, &bstr::join(" ", shown), b" ]]"].concat());
        };
        let options =
            Options::new().utf8(self.is_utf8()).ignore_case(self.options.has(Opt::NoCaseMatch));
        match test {
            Test::Unary(letter, word) => {
                let operand = self.expand_word(word)?;
                trace(self, &[&[b'-', *letter], &operand]);
                self.unary_holds(*letter, &operand)
            }
            Test::Match(wanted, subject, pattern) => {
                let (subject, glob) = (self.expand_word(subject)?, self.traced_pattern(pattern)?);
                trace(self, &[&subject, if *wanted { b"==" } else { b"!=" }, &glob]);
                Ok(self.cached_glob(&glob, options.extglob(true))?.is_match(&subject) == *wanted)
            }
            Test::Regex(subject, regex) => {
                let (subject, regex) = (self.expand_word(subject)?, self.expand_regex(regex)?);
                trace(self, &[&subject, b"=~", &regex]);
                self.match_ere(&subject, &regex, options)
            }
            Test::Binary(op, left, right) => {
                let (left, right) = (self.expand_word(left)?, self.expand_word(right)?);
                trace(self, &[&left, op.text().as_bytes(), &right]);
                self.binary_holds(*op, &left, &right, Self::compute_text)
            }
            Test::Not(inner) => Ok(!self.holds_traced(inner, true)?),
            Test::All(tests) | Test::Any(tests) => {
                let decisive = matches!(test, Test::Any(_));
                for test in tests {
                    if self.holds_traced(test, false)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
        }
    }

    /// The glob, with a backslash before each character that was quoted.
    fn traced_pattern(&mut self, pattern: &Pattern) -> Result<Vec<u8>> {
        let mut glob = Vec::new();
        for part in &pattern.word.parts {
            let text = self.join_parts(std::slice::from_ref(part))?;
            for (start, end, _) in text.char_indices() {
                if part.quoting == Quoting::Quoted {
                    glob.push(b'\\');
                }
                glob.extend_from_slice(&text[start..end]);
            }
        }
        Ok(glob)
    }
}
