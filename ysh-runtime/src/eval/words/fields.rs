//! Expands words into fields: splitting, then globbing.

use ysh_eggex::Glob;
use ysh_syntax::ast::AllElements;
use ysh_value::Str;

use super::ifs::Separator;
use super::runs::Runs;
use super::text::{Expansion, array_as_string};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::word::{Field, Part, PartKind, Quoting, Word, Words};
use crate::eval::Interp;

fn may_be_wildcard(byte: &u8) -> bool {
    matches!(byte, b'*' | b'?' | b'[' | b'(')
}

/// The field that is being put together.
struct Builder<'a> {
    text: &'a mut Vec<u8>,
    /// The same text as a glob, if the word may be one.
    pattern: Option<Vec<u8>>,
    has_extglob: bool,
    /// Whether there is a field, though it may be empty.
    exists: bool,
}

impl Builder<'_> {
    fn push(&mut self, text: &[u8], is_quoted: bool) {
        self.text.extend_from_slice(text);
        self.exists |= is_quoted || !text.is_empty();
        match &mut self.pattern {
            Some(pattern) if is_quoted => Glob::escape_into(text, pattern),
            Some(pattern) => pattern.extend_from_slice(text),
            None => {}
        }
    }
}

impl Interp {
    /// Appends the fields, after brace expansion, splitting and globbing.
    pub(in crate::eval) fn expand_words(
        &mut self,
        words: &Words,
        out: &mut Vec<Str>,
    ) -> Result<()> {
        words.0.iter().try_for_each(|field| self.expand_field(field, out))
    }

    #[inline(always)]
    pub(in crate::eval) fn expand_field(
        &mut self,
        field: &Field,
        out: &mut Vec<Str>,
    ) -> Result<()> {
        match field {
            Field::Constant(text) => out.push(text.clone()),
            Field::Single(word) if self.language().is_bash() && self.refers_to_list(word) => {
                self.expand_general(word, out)?;
            }
            Field::Single(word) => out.push(self.expand_word(word)?),
            Field::Lone(part) => self.expand_lone(part, out)?,
            Field::General(word) => self.expand_general(word, out)?,
            Field::Braces(braces) => self.expand_braces(braces, out)?,
        }
        Ok(())
    }

    fn refers_to_list(&mut self, word: &Word) -> bool {
        matches!(*word.parts, [Part { kind: PartKind::Var(var), .. }] if self.referred_list(var).is_some())
    }

    fn expand_lone(&mut self, part: &Part, out: &mut Vec<Str>) -> Result<()> {
        let expansion = match &part.kind {
            PartKind::Expr(_) | PartKind::Var(_) | PartKind::Arith(_) => {
                Expansion::Text(self.part_text(part)?)
            }
            PartKind::Splice(splice) => {
                return self.splice(splice, out).map_err(|error| error.at(part.span));
            }
            _ => self.expand_part(part)?,
        };
        let is_whole = part.quoting == Quoting::Quoted || self.options.has(Opt::SimpleWordEval);
        match expansion {
            Expansion::Text(text) if is_whole => out.push(text),
            Expansion::Text(text) if !text.iter().any(may_be_wildcard) => {
                out.extend(self.ifs()?.split(&text, &[]).map(|field| text.substring(&text[field])));
            }
            Expansion::List(mut items, AllElements::At) if is_whole => out.append(&mut items),
            _ => self.with_runs(true, |interp, runs| {
                interp.add_expansion(expansion, part, runs)?;
                interp.make_fields(runs, false, out).map_err(|error| error.at(part.span))
            })?,
        }
        Ok(())
    }

    /// Whether splitting and globbing would leave the text as it is.
    pub(in crate::eval) fn is_one_field(&mut self, text: &[u8]) -> Result<bool> {
        Ok(!text.is_empty()
            && !text.iter().any(may_be_wildcard)
            && self.ifs()?.field_length(text) == text.len())
    }

    fn expand_general(&mut self, word: &Word, out: &mut Vec<Str>) -> Result<()> {
        self.with_runs(true, |interp, runs| {
            if interp.options.has(Opt::StrictArray)
                && interp.options.has(Opt::SimpleWordEval)
                && word.has_wildcards()
                && let Some(list) = word.parts.iter().find(|part| part.is_array())
            {
                return Err(array_as_string().at(list.span));
            }
            interp.add_parts(&word.parts, runs)?;
            // In bash an empty `"$@"` takes with it the empty expansions in the same quotes.
            if runs.has_empty_list
                && runs.text().is_empty()
                && interp.language().is_bash()
                && word.parts.windows(2).all(|pair| pair[0].span.end == pair[1].span.start)
                && !word.parts.iter().any(|part| matches!(part.kind, PartKind::Text(_)))
                && word.parts.len() > 1
            {
                return Ok(());
            }
            interp.make_fields(runs, word.has_extglob, out)
        })
    }

    /// Splits and globs the expanded text of one word.
    pub(super) fn make_fields(
        &mut self,
        runs: &Runs,
        has_extglob: bool,
        out: &mut Vec<Str>,
    ) -> Result<()> {
        let is_simple = self.options.has(Opt::SimpleWordEval);
        if has_extglob && is_simple {
            return Err(Unwind::fatal("extended globs are not allowed with simple_word_eval"));
        }
        let runs_in_effect = || {
            runs.iter().map(|run| match run {
                (text, Some(Quoting::Split)) if is_simple => (text, Some(Quoting::Quoted)),
                _ => run,
            })
        };
        let may_glob = !self.options.has(Opt::NoGlob)
            && runs_in_effect().any(|(text, quoting)| {
                quoting != Some(Quoting::Quoted) && text.iter().any(may_be_wildcard)
            });
        let ifs = match runs_in_effect().any(|(_, quoting)| quoting == Some(Quoting::Split)) {
            true => Some(self.ifs()?),
            false => None,
        };
        if !may_glob && ifs.is_none() && !runs.text().is_empty() && !runs.has_gaps() {
            out.push(Str::from_bytes(runs.text()));
            return Ok(());
        }
        self.with_bytes(|interp, text| {
            let pattern = may_glob.then(Vec::new);
            let mut field = Builder { text, pattern, has_extglob, exists: false };
            // White space that ended a field takes in one delimiter after it.
            let mut follows_space = false;
            for (mut text, quoting) in runs_in_effect() {
                let (Some(Quoting::Split), Some(ifs)) = (quoting, &ifs) else {
                    match quoting {
                        Some(quoting) => field.push(text, quoting == Quoting::Quoted),
                        None => interp.finish_field(&mut field, out)?,
                    }
                    follows_space = false;
                    continue;
                };
                while !text.is_empty() {
                    let (piece, rest) = text.split_at(ifs.field_length(text));
                    field.push(piece, false);
                    let (separator, length) = ifs.classify(rest);
                    text = &rest[length..];
                    match separator {
                        Separator::None => break,
                        Separator::Space => follows_space |= field.exists,
                        Separator::Delimiter => {
                            field.exists |= !follows_space;
                            follows_space = false;
                        }
                    }
                    interp.finish_field(&mut field, out)?;
                }
            }
            interp.finish_field(&mut field, out)
        })
    }

    fn finish_field(&mut self, field: &mut Builder<'_>, out: &mut Vec<Str>) -> Result<()> {
        if !std::mem::take(&mut field.exists) {
            return Ok(());
        }
        let is_globbed = match &mut field.pattern {
            Some(pattern) => {
                let is_globbed = self.glob_field(pattern, field.has_extglob, out)?;
                pattern.clear();
                is_globbed
            }
            None => false,
        };
        if !is_globbed {
            out.push(Str::from_bytes(field.text));
        }
        field.text.clear();
        Ok(())
    }

    /// Expands the list that `compgen -W` takes: it is split like a substitution, but not globbed.
    pub(crate) fn expand_word_list(&mut self, text: &[u8]) -> Result<Vec<Str>> {
        let options = ysh_syntax::ParseOptions::OSH;
        let read =
            |text: &[u8]| ysh_syntax::parse_fragment(ysh_syntax::Fragment::Words, text, options);
        let (mut parse, ifs) = (read(text), self.ifs()?);
        let is_text = |blank: u8| ifs.field_length(&[blank]) == 1;
        if text.iter().any(|&byte| byte.is_ascii_whitespace() && is_text(byte)) {
            parse = read(&quote_blanks(&parse, is_text));
        }
        let splits = |word: &[u8]| ifs.field_length(word) < word.len();
        let words = self
            .lower_fragment("word list", &parse, |lower, root| lower.split_words(&root, splits))
            .map_err(|error| error.edit(|error| error.reach = crate::base::error::Reach::Syntax))?;
        let had_noglob = self.options.has(Opt::NoGlob);
        self.options.set(Opt::NoGlob, true);
        let mut out = Vec::new();
        let result =
            self.with_fragment(&words, |interp, words| interp.expand_words(words, &mut out));
        self.options.set(Opt::NoGlob, had_noglob);
        result.map(|()| out)
    }
}

/// A list of words with quotes around those blanks between them that are meant as text.
fn quote_blanks(list: &ysh_syntax::Parse, is_text: impl Fn(u8) -> bool) -> Vec<u8> {
    let mut text = Vec::new();
    for piece in list.syntax().children_with_tokens() {
        for &byte in list.source().slice(piece.text_range()) {
            match piece.kind() == ysh_syntax::SyntaxKind::Whitespace && is_text(byte) {
                true => text.extend([b'\'', byte, b'\'']),
                false => text.push(byte),
            }
        }
    }
    text
}

impl Part {
    /// Whether it is `$@` or `${a[@]}`, with or without an operator that keeps it a list.
    fn is_array(&self) -> bool {
        matches!(&self.kind, PartKind::Param(param) if param.is_array())
    }
}
