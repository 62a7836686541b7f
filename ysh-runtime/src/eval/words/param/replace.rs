//! `${x/pattern/replacement}`.

use ysh_syntax::ast::{ReplaceOp, StripOp};
use ysh_value::Str;

use super::slice::characters;
use super::subject::Target;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::pattern::{Matcher, Pattern};
use crate::code::word::{Part, PartKind, Quoting, Word};
use crate::eval::Interp;
use crate::eval::words::text::Expansion;

/// Text into which the match goes at some places.
struct Replacement {
    text: Str,
    /// The offsets at which an `&` stood.
    gaps: Vec<usize>,
}

impl Replacement {
    fn write(&self, found: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let growth = self.gaps.len().saturating_mul(found.len()).saturating_add(self.text.len());
        Str::reserve(out, growth)?;
        let mut taken = 0;
        for &gap in &self.gaps {
            out.extend_from_slice(&self.text[taken..gap]);
            out.extend_from_slice(found);
            taken = gap;
        }
        out.extend_from_slice(&self.text[taken..]);
        Ok(())
    }
}

impl Interp {
    pub(super) fn replace(
        &mut self,
        target: &Target,
        op: ReplaceOp,
        pattern: &Pattern,
        replacement: &Word,
    ) -> Result<Expansion<'static>> {
        let subject = self.required(target)?;
        let (op, matcher) = self.expand_replaced(op, pattern)?;
        let replacement = self.expand_replacement(replacement)?;
        self.map_subject(subject, |interp, text| {
            interp.replace_in(text, op, &matcher, &replacement)
        })
    }

    fn replace_in(
        &mut self,
        text: &Str,
        op: ReplaceOp,
        matcher: &Matcher,
        with: &Replacement,
    ) -> Result<Str> {
        let first = matcher.within_limit(|matcher| match op {
            ReplaceOp::Prefix => matcher.cut(StripOp::LongestPrefix, text).map(|end| 0..end),
            ReplaceOp::Suffix => {
                matcher.cut(StripOp::LongestSuffix, text).map(|start| start..text.len())
            }
            _ if matcher.is_empty() => None,
            _ => matcher.find_at(text, 0),
        })?;
        let Some(mut found) = first else { return Ok(text.clone()) };
        self.with_bytes(|interp, out| {
            let mut taken = 0;
            loop {
                out.extend_from_slice(&text[taken..found.start]);
                with.write(&text[found.clone()], out)?;
                taken = found.end;
                let mut next = taken;
                if found.is_empty() {
                    next +=
                        characters(&text[taken..], interp.is_utf8()).next().map_or(0, <[u8]>::len);
                }
                let goes_on = op == ReplaceOp::All && next < text.len();
                match matcher
                    .within_limit(|it| goes_on.then(|| it.find_at(text, next)).flatten())?
                {
                    Some(next) => found = next,
                    None => return Ok(Str::concat(&[out, &text[taken..]])?),
                }
            }
        })
    }

    fn expand_replacement(&mut self, word: &Word) -> Result<Replacement> {
        let is_inert = |part: &Part| match &part.kind {
            PartKind::Text(text) if !text.contains(&b'&') => true,
            PartKind::Param(_) => false,
            _ => part.quoting == Quoting::Quoted,
        };
        if !self.options.has(Opt::PatsubReplacement)
            || self.options.has(Opt::SimpleWordEval)
            || word.parts.iter().all(is_inert)
        {
            return Ok(Replacement { text: self.expand_word(word)?, gaps: Vec::new() });
        }
        self.with_runs(false, |interp, runs| {
            interp.add_parts(&word.parts, runs)?;
            let (mut text, mut gaps) = (Str::new(), Vec::new());
            for (mut run, quoting) in runs.iter() {
                while quoting != Some(Quoting::Quoted)
                    && let Some(at) = memchr::memchr2(b'&', b'\\', run)
                {
                    text.push_bytes(&run[..at]);
                    let is_escape = matches!(run[at..], [b'\\', b'&' | b'\\', ..]);
                    let last = at + usize::from(is_escape);
                    match run[at] {
                        b'&' => gaps.push(text.len()),
                        _ => text.push_bytes(&[run[last]]),
                    }
                    run = &run[last + 1..];
                }
                text.push_bytes(run);
            }
            Ok(Replacement { text, gaps })
        })
    }
}
