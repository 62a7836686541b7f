//! Tab, and the keys that work its menu.

use ysh_runtime::internal::{Completions, EditFunction as F, KeymapName};

use super::keys::Input;
use super::menu::{Direction, Menu};
use super::{Editing, Step, Stop, text};

impl Editing<'_, '_> {
    pub(super) fn complete(&mut self, function: F) -> Step {
        let Some((start, found)) = self.candidates()? else {
            self.ring_bell();
            return Ok(());
        };
        if function == F::InsertCompletions {
            let words = found.candidates.iter().map(|it| text::decode(it.text.trim_ascii_end()));
            self.line.replace_from(start, &words.map(|word| word + " ").collect::<String>());
            return Ok(());
        }
        let (typed, common) = (&self.line.before()[start..], text::decode(&found.common));
        let is_settled = found.candidates.len() == 1 && function != F::PossibleCompletions;
        let adds = common != typed && common.chars().count() >= typed.chars().count();
        if is_settled || adds && function == F::Complete {
            self.line.replace_from(start, &common);
            if is_settled || !self.shell.keys().is_on("show-all-if-ambiguous") {
                self.step_over_repeated_space();
                return Ok(());
            }
        }
        let limit = self.shell.keys().variable("completion-query-items").parse().unwrap_or(0);
        self.menu = Some(Menu::new(start, &self.line.before()[start..], &found.candidates, limit));
        match function {
            F::MenuComplete => self.select(Direction::Next),
            F::MenuCompleteBackward => self.select(Direction::Previous),
            _ => {}
        }
        Ok(())
    }

    /// The candidates, if there are any, and where in the line the text that they replace starts.
    fn candidates(&mut self) -> Step<Option<(usize, Completions)>> {
        self.draw()?;
        let before = [self.earlier, &text::encode(self.line.before())].concat();
        let whole = [&before[..], &text::encode(self.line.after())].concat();
        let (is_command, shell) = (self.is_command(), &mut self.shell);
        let found =
            self.terminal.as_mut().ok_or(Stop::End)?.interruptibly(|| match is_command {
                true => shell.complete(&whole, before.len()),
                false => Ok(shell.complete_file(&before)),
            })?;
        // A completion function may have written to the terminal.
        if !self.lead.drawn.is_empty() {
            self.screen.damage();
        }
        let kept = before.get(self.earlier.len()..found.start);
        let start =
            kept.map(|kept| self.line.before().floor_char_boundary(text::decode(kept).len()));
        Ok(start.filter(|_| !found.candidates.is_empty()).map(|start| (start, found)))
    }

    /// In the middle of a line, the word may have its space already.
    fn step_over_repeated_space(&mut self) {
        if self.line.before().ends_with(' ') && self.line.after().starts_with(' ') {
            self.line.replace(self.line.span_to(self.line.point() + 1), "");
        }
    }

    /// Says whether an open menu has used up the input. Most others close it, and keep the choice.
    pub(super) fn steer_menu(&mut self, input: &Input) -> bool {
        let Some(menu) = &self.menu else { return false };
        let has_choice = menu.has_choice();
        let direction = match *input {
            Input::Function(F::Complete | F::MenuComplete, _) => Direction::Next,
            Input::Function(F::MenuCompleteBackward, _) => Direction::Previous,
            Input::Function(F::HistorySearchForward, _) if has_choice => Direction::PageDown,
            Input::Function(F::HistorySearchBackward, _) if has_choice => Direction::PageUp,
            Input::Function(F::NextHistory | F::DownLineOrSearch | F::HistorySearchForward, _) => {
                Direction::Next
            }
            Input::Function(
                F::PreviousHistory | F::UpLineOrSearch | F::HistorySearchBackward,
                _,
            ) => Direction::Previous,
            Input::Function(F::ForwardChar, _) if has_choice => Direction::Right,
            Input::Function(F::BackwardChar, _) if has_choice => Direction::Left,
            Input::Function(F::RedrawCurrentLine | F::ClearScreen, _) => return false,
            Input::Typed(character) if !has_choice && character != ' ' => return false,
            Input::Escape | Input::Function(F::Abort, _) => {
                self.line.replace_from(menu.start, &menu.typed);
                self.menu = None;
                return true;
            }
            _ => {
                self.menu = None;
                let repeats_space =
                    *input == Input::Typed(' ') && self.line.before().ends_with(' ');
                let is_enter = matches!(input, Input::Function(F::AcceptLine, _));
                return has_choice && (is_enter || repeats_space);
            }
        };
        self.select(direction);
        true
    }

    fn select(&mut self, direction: Direction) {
        if let Some(menu) = &mut self.menu {
            let start = menu.start;
            if let Some(text) = menu.select(direction) {
                self.line.replace_from(start, text);
            }
        }
        if self.keymap == KeymapName::ViCommand {
            self.keymap = KeymapName::ViInsert;
        }
    }

    /// After a character is typed, keeps the candidates that still fit.
    pub(super) fn narrow_menu(&mut self) {
        if let Some(menu) = &mut self.menu
            && !self.line.before().get(menu.start..).is_some_and(|typed| menu.narrow(typed))
        {
            self.menu = None;
        }
    }
}
