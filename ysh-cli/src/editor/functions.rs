//! Carries out readline's functions, apart from those of vi, history and completion.

use std::ops::Range;

use ysh_runtime::internal::{Action, EditFunction as F, KeymapName};

use super::keys::Input;
use super::motion::{self, ALPHANUMERIC, InWord, NOT_BLANK, PATH_PART};
use super::{Editing, Step, Stop, text};

/// The most times that a number before a key can repeat it.
pub(super) const MAX_COUNT: usize = 10_000;

/// What the last input did, where that changes the meaning of the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Last {
    Other,
    Typed,
    Killed,
    /// The text from this place to the cursor was yanked.
    Yanked(usize),
    /// The text from `start` to the cursor is the last word of history entry `entry`.
    Argument {
        start: usize,
        entry: usize,
    },
    SearchedHistory,
}

impl Editing<'_, '_> {
    pub(super) fn perform(&mut self, input: Input) -> Step {
        if self.steer_menu(&input) {
            return Ok(());
        }
        let (input, count, is_reversed) = self.with_count(input)?;
        let last = std::mem::replace(&mut self.last, Last::Other);
        // Typing is undone a word at a time, and in vi all that one command has inserted.
        let goes_on = last == Last::Typed && matches!(input, Input::Typed(it) if it != ' ');
        if !goes_on && self.keymap != KeymapName::ViInsert {
            self.line.start_group();
        }
        match input {
            Input::Typed(character) => {
                self.make_room_to_overwrite();
                self.line.insert(&character.to_string().repeat(count));
                self.last = Last::Typed;
                self.narrow_menu();
            }
            Input::Pasted(text) => self.line.insert(&text),
            Input::Function(function, key) => {
                let function = if is_reversed { opposite(function) } else { function };
                if !self.call_in_vi(function, key, count)? {
                    self.call(function, key, count, last)?;
                }
            }
            Input::Command(action) => self.run_bound_code(&action)?,
            Input::Escape | Input::Unbound => {}
        }
        self.keep_on_a_character();
        Ok(())
    }

    /// Reads any number that starts with `input`. It gives the input after it, the number and
    /// whether that is negative.
    pub(super) fn with_count(&mut self, mut input: Input) -> Step<(Input, usize, bool)> {
        let (mut count, mut is_negative, mut has_begun) = (0, false, false);
        loop {
            let key = match input {
                Input::Function(F::DigitArgument | F::ViArgDigit, key) => key,
                Input::Typed(key @ '0'..='9') | Input::Function(_, key @ '0') if has_begun => key,
                _ => return Ok((input, count.max(1), is_negative)),
            };
            match key.to_digit(10) {
                Some(digit) => count = (count * 10 + digit as usize).min(MAX_COUNT),
                None => is_negative = true,
            }
            has_begun = true;
            input = self.next_input()?;
        }
    }

    fn call(&mut self, function: F, key: char, count: usize, last: Last) -> Step {
        let (point, row) = (self.line.point(), self.line.row());
        match function {
            F::AcceptLine => return self.accept(),
            F::DeleteChar | F::ViEofMaybe if key == '\x04' && self.is_on_an_empty_last_line() => {
                return self.end_input();
            }
            F::ForwardChar | F::EndOfLine | F::ForwardWord
                if let Some(rest) = self.suggestion() =>
            {
                let word = motion::word_end(&rest, 0, ALPHANUMERIC);
                self.line.insert(if function == F::ForwardWord { &rest[..word] } else { &rest });
            }
            F::BackwardChar => self.line.move_to(self.characters_away(count, false)),
            F::ForwardChar => self.line.move_to(self.characters_away(count, true)),
            F::BackwardWord => self.line.move_to(self.words_back(count, ALPHANUMERIC)),
            F::ForwardWord => self.line.move_to(self.words_on(count)),
            // From the edge of one line, these go on to the edge of the whole text.
            F::BeginningOfLine => self.line.move_to(if point > row.start { row.start } else { 0 }),
            F::EndOfLine => self.line.move_to(if point < row.end { row.end } else { usize::MAX }),
            F::CharacterSearch | F::CharacterSearchBackward => {
                let (wanted, is_forward) = (self.character()?, function == F::CharacterSearch);
                let find = |it| motion::find(self.line.text(), point, it, is_forward, count);
                self.line.move_to(wanted.and_then(find).unwrap_or(point));
            }
            F::SetMark => self.line.mark = point,
            F::ExchangePointAndMark => {
                let mark = std::mem::replace(&mut self.line.mark, point);
                self.line.move_to(mark);
            }
            F::BackwardDeleteChar | F::DeleteChar | F::ViEofMaybe => {
                let other = self.characters_away(count, function != F::BackwardDeleteChar);
                self.line.replace(self.line.span_to(other), "");
            }
            F::DeleteHorizontalSpace => {
                self.line.replace(motion::blanks(self.line.text(), point), "");
            }
            F::BackwardKillLine | F::UnixLineDiscard => self.kill(row.start..point, last),
            F::KillLine if point == row.end => self.kill_to(self.characters_away(1, true), last),
            F::KillLine => self.kill(point..row.end, last),
            F::KillWholeLine => self.kill(0..self.line.text().len(), last),
            F::KillRegion => self.kill_to(self.line.mark, last),
            F::KillWord => self.kill_to(self.words_on(count), last),
            F::BackwardKillWord => self.kill_to(self.words_back(count, ALPHANUMERIC), last),
            F::UnixWordRubout => self.kill_to(self.words_back(count, NOT_BLANK), last),
            F::UnixFilenameRubout => self.kill_to(self.words_back(count, PATH_PART), last),
            F::CopyRegionAsKill => {
                self.editor.kills.push(self.line.text()[self.line.span_to(self.line.mark)].into());
            }
            F::Yank => self.yank(point),
            F::YankPop if let Last::Yanked(start) = last => {
                self.editor.kills.rotate();
                self.yank(start);
            }
            F::CapitalizeWord => self.change_words(count, capitalized),
            F::DowncaseWord => self.change_words(count, str::to_lowercase),
            F::UpcaseWord => self.change_words(count, str::to_uppercase),
            F::TransposeChars => self.transpose_characters(),
            F::TransposeWords => self.transpose_words(),
            F::InsertNewline => self.line.insert("\n"),
            F::TabInsert => self.line.insert("\t"),
            F::QuotedInsert => {
                let key = self.quoted_key()?;
                self.line.insert(&key.repeat(count));
            }
            F::Undo | F::ViUndo => {
                for _ in 0..count {
                    self.line.undo();
                }
            }
            F::RevertLine => while self.line.undo() {},
            F::ClearScreen => self.screen.clear(),
            F::RedrawCurrentLine => self.screen.damage(),
            F::EmacsEditingMode | F::ViEditingMode => {
                self.shell.set_editing_mode(function == F::ViEditingMode);
                self.follow_editing_mode();
            }
            F::InsertComment => {
                let mark = self.shell.keys().variable("comment-begin");
                let text = self.line.text().replace('\n', &format!("\n{mark}"));
                self.line.replace_all(&format!("{mark}{text}"));
                return Err(Stop::Accepted);
            }
            F::EditAndExecuteCommand => {
                let text = text::encode(&format!("{}\n", self.line.text()));
                if let Some(edited) = self.off_screen(|shell| shell.edit_externally(&text))? {
                    self.line.replace_all(text::decode(&edited).trim_end_matches('\n'));
                    return Err(Stop::Accepted);
                }
            }
            F::ShellExpandLine => {
                let text = text::encode(self.line.text());
                if let Some(expanded) = self.off_screen(|shell| shell.expand_line(&text))? {
                    self.line.replace_all(&text::decode(&expanded));
                }
            }
            F::Complete
            | F::InsertCompletions
            | F::MenuComplete
            | F::MenuCompleteBackward
            | F::PossibleCompletions => self.complete(function)?,
            _ => self.call_on_history(function, key, count, last)?,
        }
        Ok(())
    }

    /// An unfinished command gets another line, so that its earlier ones can still be changed.
    pub(super) fn accept(&mut self) -> Step {
        let text = [self.earlier, &text::encode(self.line.text()), b"\n"].concat();
        if !self.is_command() || !self.shell.is_unfinished(&text) {
            return Err(Stop::Accepted);
        }
        if !self.line.after().contains('\n') || self.keymap == KeymapName::ViCommand {
            self.line.move_to(usize::MAX);
        }
        self.line.insert("\n");
        if self.keymap == KeymapName::ViCommand {
            self.keymap = KeymapName::ViInsert;
        }
        Ok(())
    }

    fn is_on_an_empty_last_line(&self) -> bool {
        self.line.row().is_empty() && self.line.after().is_empty()
    }

    /// After lines of an unfinished command, the parser is given them and then the end.
    fn end_input(&mut self) -> Step {
        let Some(length) = self.line.text().len().checked_sub(1) else { return Err(Stop::End) };
        self.line.replace_from(length, "");
        let text = [self.earlier, &text::encode(self.line.text()), b"\n"].concat();
        if self.is_command() && self.shell.is_unfinished(&text) {
            self.editor.unread.push_front(b'\x04');
            return Err(Stop::Accepted);
        }
        Ok(())
    }

    fn run_bound_code(&mut self, action: &Action) -> Step {
        let mut line = text::encode(self.line.text());
        let mut point = self.line.before().chars().count();
        self.off_screen(|shell| shell.run_key(action, &mut line, &mut point))?;
        let text = text::decode(&line);
        self.line.replace_all(&text);
        self.line.move_to(text.char_indices().nth(point).map_or(text.len(), |(at, _)| at));
        Ok(())
    }

    pub(super) fn characters_away(&self, count: usize, is_forward: bool) -> usize {
        let step = if is_forward { motion::next } else { motion::previous };
        motion::repeat(self.line.point(), count, |at| step(self.line.text(), at))
    }

    fn words_on(&self, count: usize) -> usize {
        let step = |at| motion::word_end(self.line.text(), at, ALPHANUMERIC);
        motion::repeat(self.line.point(), count, step)
    }

    fn words_back(&self, count: usize, in_word: InWord) -> usize {
        let step = |at| motion::word_start(self.line.text(), at, in_word);
        motion::repeat(self.line.point(), count, step)
    }

    fn kill_to(&mut self, other: usize, last: Last) {
        self.kill(self.line.span_to(other), last);
    }

    fn kill(&mut self, range: Range<usize>, last: Last) {
        let is_backward = range.start < self.line.point();
        let killed = self.line.replace(range, "");
        if last == Last::Killed {
            self.editor.kills.join(&killed, is_backward);
        } else if killed.is_empty() {
            return;
        } else {
            self.editor.kills.push(killed);
        }
        self.last = Last::Killed;
    }

    fn yank(&mut self, start: usize) {
        self.line.replace_from(start, self.editor.kills.current());
        self.last = Last::Yanked(start);
    }

    fn change_words(&mut self, count: usize, change: fn(&str) -> String) {
        let range = self.line.span_to(self.words_on(count));
        self.line.replace(range.clone(), &change(&self.line.text()[range]));
    }

    fn transpose_characters(&mut self) {
        let text = self.line.text();
        let end = self.characters_away(1, true).min(self.line.row().end);
        let middle = motion::previous(text, end);
        self.swap(motion::previous(text, middle)..middle, middle..end);
    }

    fn transpose_words(&mut self) {
        let text = self.line.text();
        let word_before = |at| {
            let start = motion::word_start(text, at, ALPHANUMERIC);
            start..motion::word_end(text, start, ALPHANUMERIC)
        };
        let second = word_before(self.words_on(1));
        self.swap(word_before(second.start), second);
    }

    fn swap(&mut self, first: Range<usize>, second: Range<usize>) {
        if !first.is_empty() && first.end <= second.start {
            let (text, whole) = (self.line.text(), first.start..second.end);
            let between = &text[first.end..second.start];
            self.line.replace(whole, &[&text[second], between, &text[first]].concat());
        }
    }
}

/// What a function does after a negative number.
fn opposite(function: F) -> F {
    let pairs = [
        [F::BackwardChar, F::ForwardChar],
        [F::BackwardWord, F::ForwardWord],
        [F::BackwardDeleteChar, F::DeleteChar],
        [F::BackwardKillWord, F::KillWord],
        [F::BackwardKillLine, F::KillLine],
        [F::CharacterSearchBackward, F::CharacterSearch],
        [F::PreviousHistory, F::NextHistory],
    ];
    match pairs.into_iter().find(|pair| pair.contains(&function)) {
        Some([first, second]) if function == first => second,
        Some([first, _]) => first,
        None => function,
    }
}

fn capitalized(text: &str) -> String {
    let (mut changed, mut is_in_word) = (String::new(), false);
    for character in text.chars() {
        if std::mem::replace(&mut is_in_word, character.is_alphanumeric()) {
            changed.extend(character.to_lowercase());
        } else {
            changed.extend(character.to_uppercase());
        }
    }
    changed
}
