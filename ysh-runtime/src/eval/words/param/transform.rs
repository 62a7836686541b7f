//! `${x@Q}` and its kin.

use bstr::ByteSlice;
use ysh_syntax::ast::{AllElements, CaseOp};
use ysh_value::Str;

use super::subject::{List, Subject, Target};
use crate::base::error::{InBash, Result, Unwind};
use crate::base::escapes::decode_escapes;
use crate::base::quote;
use crate::eval::Interp;
use crate::eval::words::Element;
use crate::eval::words::text::Expansion;

impl Interp {
    /// `${x@Q}`
    fn quoted(&mut self, text: &[u8]) -> Str {
        let mut out = Vec::new();
        if self.language().is_bash() {
            self.quoter().single(text, &mut out);
        } else {
            quote::word(text, &mut out);
        }
        out.into()
    }

    pub(super) fn transform(&mut self, target: &Target, letter: u8) -> Result<Expansion<'static>> {
        match letter {
            b'u' => return self.change_param_case(target, CaseOp::UpperFirst, None),
            b'U' => return self.change_param_case(target, CaseOp::UpperAll, None),
            b'L' => return self.change_param_case(target, CaseOp::LowerAll, None),
            b'a' => return self.attributes(target),
            _ => {}
        }
        match (letter, self.required(target)?, target) {
            (b'A', _, Target::Var(var, element)) => {
                let text = self.assignment_text(*var, element.as_ref())?;
                Ok(match element {
                    Some(Element::All(all)) if self.language().is_bash() => {
                        let words =
                            text.splitn_str(3, " ").filter(|word| !word.is_empty()).map(Str::from);
                        if text.is_empty()
                            || text.starts_with(b"declare -a")
                            || text.starts_with(b"declare -A")
                        {
                            Expansion::List(words.collect(), *all)
                        } else {
                            Expansion::Text(text)
                        }
                    }
                    _ => Expansion::Text(text),
                })
            }
            (b'A', Subject::List(list, all), _) if list.len(self) > 0 => {
                let words = list.items(self).into_iter().map(|it| self.quoted(&it));
                Ok(Expansion::List(
                    ["set".into(), "--".into()].into_iter().chain(words).collect(),
                    all,
                ))
            }
            (b'A', Subject::List(_, all), _) if self.language().is_bash() => {
                Ok(Expansion::List(Vec::new(), all))
            }
            (b'A', ..) => Ok(Expansion::Text(Str::new())),
            (b'K' | b'k', Subject::List(list @ (List::Array(_) | List::Assoc(_)), all), _) => {
                Ok(pairs(self, &list, all, letter == b'K'))
            }
            (b'Q' | b'K' | b'k', subject, _) => {
                self.map_subject(subject, |interp, text| Ok(interp.quoted(text)))
            }
            (b'E', subject, _) => self.map_subject(subject, |interp, text| {
                Ok(decode_escapes(text, interp.encodes_escapes()).into())
            }),
            (b'P', subject, _) => {
                self.map_subject(subject, |interp, text| interp.expand_prompt(text))
            }
            (_, Subject::Unset, _) if self.language().is_bash() => Ok(Expansion::Text(Str::new())),
            _ => {
                let written = format!("${{{}@{}}}", self.target_name(target), char::from(letter));
                Err(Unwind::fatal("bad substitution")
                    .with_hint("after @ comes one of QEPAKakuUL")
                    .worded(format!("{written}: bad substitution"))
                    .in_bash(InBash::Fatal))
            }
        }
    }

    fn attributes(&mut self, target: &Target) -> Result<Expansion<'static>> {
        let letters = match target {
            Target::Var(var, _) => self.attribute_letters(*var)?,
            _ => Str::new(),
        };
        let is_whole = matches!(target, Target::Var(_, None));
        if is_whole && matches!(letters.first(), Some(b'a' | b'A')) {
            return Ok(Expansion::Text(letters));
        }
        Ok(match self.required(target)? {
            Subject::List(list, _)
                if list.len(self) == 0 && !letters.is_empty() && self.language().is_bash() =>
            {
                Expansion::Text(letters)
            }
            Subject::List(list, all) => Expansion::List(vec![letters; list.len(self)], all),
            _ => Expansion::Text(letters),
        })
    }
}

/// The keys and values in turn: as one string that the shell can read back, or as fields.
fn pairs(interp: &mut Interp, list: &List, all: AllElements, as_code: bool) -> Expansion<'static> {
    let pairs: Vec<[Str; 2]> = match list {
        List::Array(array) => {
            array.borrow().iter().map(|(at, it)| [Str::from_int(at), it.clone()]).collect()
        }
        List::Assoc(assoc) => interp.assoc_entries(assoc, |(key, it)| [key.clone(), it.clone()]),
        _ => Vec::new(),
    };
    if !as_code || pairs.is_empty() {
        return Expansion::List(pairs.into_flattened(), all);
    }
    let mut out = Vec::new();
    let quoter = interp.language().is_bash().then(|| interp.quoter());
    for [key, value] in &pairs {
        if let Some(quoter) = quoter {
            quoter.key(key, &mut out);
            out.push(b' ');
            quoter.double(value, &mut out);
            out.push(b' ');
            continue;
        }
        if !key.is_empty() && key.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_') {
            out.extend_from_slice(key);
        } else {
            double_quoted(key, &mut out);
        }
        out.push(b' ');
        double_quoted(value, &mut out);
        out.push(b' ');
    }
    // bash leaves the last space only after an associative array.
    out.truncate(out.len() - usize::from(matches!(list, List::Array(_))));
    Expansion::Text(out.into())
}

fn double_quoted(text: &[u8], out: &mut Vec<u8>) {
    if text.iter().any(u8::is_ascii_control) {
        return quote::quoted(text, out);
    }
    out.push(b'"');
    for &byte in text {
        out.extend(b"\"$`\\".contains(&byte).then_some(b'\\'));
        out.push(byte);
    }
    out.push(b'"');
}
