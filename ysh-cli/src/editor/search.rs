//! Searches the history for a text: Ctrl-R, and vi's `/`.

use bstr::ByteSlice;
use ysh_runtime::internal::{EditFunction as F, KeymapName};

use super::keys::Input;
use super::line::Line;
use super::motion::{self, NOT_BLANK};
use super::view::Overlay;
use super::{Editing, Step, text};

impl Editing<'_, '_> {
    /// Shows the nearest match after each key. A key that is no part of the search ends it, and then
    /// acts on the match.
    pub(super) fn search_as_typed(&mut self, mut is_back: bool) -> Step {
        let (origin, point) = (self.entry(), self.line.point());
        let (mut wanted, mut has_failed) = (String::new(), false);
        let ending = loop {
            let found = self.line.text().rfind(&wanted).filter(|_| !wanted.is_empty());
            if let Some(start) = found {
                self.line.move_to(start);
            }
            let failed = if has_failed { "failed " } else { "" };
            let reverse = if is_back { "reverse-" } else { "" };
            self.overlay = Some(Overlay {
                lead: format!("({failed}{reverse}i-search)`{wanted}': "),
                matched: found.map_or(0..0, |start| start..start + wanted.len()),
            });
            let mut moves_on = false;
            match self.input_in(self.typing_keymap())? {
                Input::Function(it @ (F::ReverseSearchHistory | F::ForwardSearchHistory), _) => {
                    is_back = it == F::ReverseSearchHistory;
                    moves_on = !wanted.is_empty();
                    if wanted.is_empty() {
                        wanted.clone_from(&self.editor.last_search);
                    }
                }
                input @ (Input::Typed(_) | Input::Pasted(_)) => {
                    _ = edit_pattern(&mut wanted, &input)
                }
                input if edit_pattern(&mut wanted, &input) => self.go_to_entry(origin),
                input => break input,
            }
            has_failed = false;
            if moves_on || !self.line.text().contains(&wanted) {
                let bytes = text::encode(&wanted);
                match self.find_entry(is_back, |entry| entry.contains_str(&bytes)) {
                    Some(index) => self.go_to_match(index),
                    None => has_failed = true,
                }
            }
        };
        self.overlay = None;
        if !wanted.is_empty() {
            self.editor.last_search = wanted;
        }
        match ending {
            Input::Function(F::Abort, _) => {
                self.go_to_entry(origin);
                self.line.move_to(point);
            }
            Input::Function(F::AcceptLine, '\n') => {}
            input => self.unhandled = Some(input),
        }
        Ok(())
    }

    /// Reads a pattern up to Enter, and puts the match on the line without running it.
    pub(super) fn search_when_entered(&mut self, is_back: bool) -> Step {
        let line = std::mem::take(&mut self.line);
        let wanted = self.read_pattern(if is_back { "/" } else { "?" });
        (self.line, self.overlay) = (line, None);
        if let Some(wanted) = wanted? {
            if !wanted.is_empty() {
                self.editor.last_search = wanted;
            }
            self.editor.vi.searches_back = is_back;
            self.search_again(is_back);
        }
        Ok(())
    }

    fn read_pattern(&mut self, lead: &str) -> Step<Option<String>> {
        self.overlay = Some(Overlay { lead: lead.into(), matched: 0..0 });
        let mut wanted = String::new();
        loop {
            self.line = Line::new(wanted.clone());
            match self.input_in(self.typing_keymap())? {
                Input::Function(F::AcceptLine, _) => return Ok(Some(wanted)),
                Input::Function(F::BackwardDeleteChar, _) if wanted.is_empty() => return Ok(None),
                Input::Function(F::Abort | F::ViMovementMode, _) | Input::Escape => {
                    return Ok(None);
                }
                input => _ = edit_pattern(&mut wanted, &input),
            }
        }
    }

    /// A `^` at the start of the pattern ties it to the start of the command.
    pub(super) fn search_again(&mut self, is_back: bool) {
        let wanted = text::encode(&self.editor.last_search);
        let fits = |entry: &[u8]| match wanted.strip_prefix(b"^") {
            Some(start) => entry.starts_with(start),
            None => !wanted.is_empty() && entry.contains_str(&wanted),
        };
        match self.find_entry(is_back, fits) {
            Some(index) => {
                self.go_to_match(index);
                self.line.move_to(0);
            }
            None => self.ring_bell(),
        }
    }

    fn typing_keymap(&self) -> KeymapName {
        if self.keymap == KeymapName::ViCommand { KeymapName::ViInsert } else { self.keymap }
    }
}

/// Types or rubs out, and says whether the input was one that does.
fn edit_pattern(pattern: &mut String, input: &Input) -> bool {
    match input {
        Input::Typed(character) => pattern.push(*character),
        Input::Pasted(text) => pattern.push_str(text),
        Input::Function(F::BackwardDeleteChar, _) => _ = pattern.pop(),
        Input::Function(F::UnixWordRubout, _) => {
            pattern.truncate(motion::word_start(pattern, pattern.len(), NOT_BLANK));
        }
        Input::Function(F::UnixLineDiscard, _) => pattern.clear(),
        _ => return false,
    }
    true
}
