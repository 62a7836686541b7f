//! `${x^^}`, `${x,,}` and their kin.

use ysh_syntax::ast::CaseOp;
use ysh_value::Str;

use super::slice::characters;
use super::subject::Target;
use crate::base::error::Result;
use crate::code::pattern::Pattern;
use crate::eval::Interp;
use crate::eval::words::text::Expansion;

/// Changes the case of letters one for one, so `ß` stays as it is.
pub(crate) fn change_case(text: &[u8], op: CaseOp, is_utf8: bool) -> Str {
    match op {
        CaseOp::UpperAll if text.is_ascii() => text.to_ascii_uppercase().into(),
        CaseOp::LowerAll if text.is_ascii() => text.to_ascii_lowercase().into(),
        _ => change_some(text, op, is_utf8, |_| true),
    }
}

fn change_some(text: &[u8], op: CaseOp, is_utf8: bool, is_chosen: impl Fn(&[u8]) -> bool) -> Str {
    let only_first = matches!(op, CaseOp::UpperFirst | CaseOp::LowerFirst | CaseOp::ToggleFirst);
    let mut out = Vec::with_capacity(text.len());
    for (index, character) in characters(text, is_utf8).enumerate() {
        match bstr::decode_utf8(character).0 {
            Some(letter) if (index == 0 || !only_first) && is_chosen(character) => {
                out.extend_from_slice(
                    change_letter(letter, op).encode_utf8(&mut [0; 4]).as_bytes(),
                );
            }
            _ => out.extend_from_slice(character),
        }
    }
    out.into()
}

fn change_letter(letter: char, op: CaseOp) -> char {
    fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapped.len() == 1 { mapped.next() } else { None }
    }
    let goes_up = match op {
        CaseOp::UpperFirst | CaseOp::UpperAll => true,
        CaseOp::LowerFirst | CaseOp::LowerAll => false,
        CaseOp::ToggleFirst | CaseOp::ToggleAll => letter.is_lowercase(),
    };
    if goes_up { only(letter.to_uppercase()) } else { only(letter.to_lowercase()) }
        .unwrap_or(letter)
}

impl Interp {
    pub(super) fn change_param_case(
        &mut self,
        target: &Target,
        op: CaseOp,
        pattern: Option<&Pattern>,
    ) -> Result<Expansion<'static>> {
        let (subject, is_utf8) = (self.required(target)?, self.is_utf8());
        let matcher = pattern.map(|pattern| self.expand_pattern(pattern, false)).transpose()?;
        self.map_subject(subject, |_, text| {
            Ok(match matcher.as_ref().filter(|matcher| !matcher.is_empty()) {
                Some(matcher) => change_some(text, op, is_utf8, |letter| matcher.is_match(letter)),
                None => change_case(text, op, is_utf8),
            })
        })
    }
}
