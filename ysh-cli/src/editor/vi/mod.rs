//! vi's commands. Keys are read into a [`Change`], which `.` can make again.

mod target;

use target::{Find, Target};
use unicode_segmentation::UnicodeSegmentation;
use ysh_runtime::internal::{EditFunction as F, KeymapName};

use super::functions::{Last, MAX_COUNT};
use super::keys::Input;
use super::{Editing, Step, motion};

#[derive(Clone, Copy)]
enum Change {
    Delete(Target),
    /// Deletes, then inserts.
    Substitute(Target),
    /// Inserts here, or where the target leads.
    Insert(Option<Target>),
    Overwrite,
    Replace(char),
    SwapCase,
    Put {
        is_before: bool,
    },
}

/// What vi remembers from one line to the next.
#[derive(Default)]
pub(super) struct Memory {
    /// The last change, its count and the text that was typed for it.
    change: Option<(Change, usize)>,
    typed: String,
    find: Option<Find>,
    pub(super) searches_back: bool,
}

/// The typing that a command has started.
pub(super) struct Insertion {
    start: usize,
    /// How many times it goes in.
    count: usize,
    overwrites: bool,
}

impl Editing<'_, '_> {
    /// Carries out a function if vi has its own meaning for it, and says whether it has.
    pub(super) fn call_in_vi(&mut self, function: F, key: char, count: usize) -> Step<bool> {
        let is_capital = key.is_ascii_uppercase();
        let change = match function {
            F::ViMovementMode => {
                self.stop_inserting();
                None
            }
            F::ViInsertionMode => Some(Change::Insert(None)),
            F::ViAppendMode => Some(Change::Insert(Some(Target::Right))),
            F::ViInsertBeg => Some(Change::Insert(Some(Target::FirstPrinted))),
            F::ViAppendEol => Some(Change::Insert(Some(Target::End))),
            F::ViDelete => Some(Change::Delete(Target::Right)),
            F::ViRubout => Some(Change::Delete(Target::Left)),
            F::ViSubst if is_capital => Some(Change::Substitute(Target::Row)),
            F::ViSubst => Some(Change::Substitute(Target::Right)),
            F::ViReplace => Some(Change::Overwrite),
            F::ViChangeChar => self.character()?.map(Change::Replace),
            F::ViChangeCase => Some(Change::SwapCase),
            F::ViPut => Some(Change::Put { is_before: is_capital }),
            F::ViChangeTo | F::ViDeleteTo | F::ViYankTo => {
                self.operate(function, is_capital, count)?;
                None
            }
            F::ViRedo => {
                self.redo(count);
                None
            }
            F::ViYankArg => {
                self.apply(Change::Insert(Some(Target::Right)), 1);
                self.line.insert(" ");
                self.insert_last_word(Last::Other);
                None
            }
            F::BackwardChar | F::ForwardChar | F::BeginningOfLine | F::EndOfLine
                if self.keymap != KeymapName::ViCommand =>
            {
                return Ok(false);
            }
            _ if function == F::ViCharSearch || Target::of(function, key).is_some() => {
                let target = self.motion(function, key)?;
                match target.and_then(|it| it.place(self.line.text(), self.line.point(), count)) {
                    Some(place) => self.line.move_to(place),
                    None => self.ring_bell(),
                }
                None
            }
            _ => return Ok(false),
        };
        if let Some(change) = change {
            self.make(change, count);
        }
        Ok(true)
    }

    fn motion(&mut self, function: F, key: char) -> Step<Option<Target>> {
        if function != F::ViCharSearch {
            return Ok(Target::of(function, key));
        }
        if !matches!(key, ';' | ',') {
            let Some(wanted) = self.character()? else { return Ok(None) };
            let (is_forward, stops_short) = (!key.is_ascii_uppercase(), matches!(key, 't' | 'T'));
            self.editor.vi.find = Some(Find { wanted, is_forward, stops_short });
        }
        let turned = |find: Find| Find { is_forward: find.is_forward != (key == ','), ..find };
        Ok(self.editor.vi.find.map(turned).map(Target::Find))
    }

    /// Reads the motion after `c`, `d` or `y`, and acts on the text that it passes over.
    fn operate(&mut self, operator: F, is_to_end: bool, count: usize) -> Step {
        let (target, count) = if is_to_end {
            (Some(Target::End), 1)
        } else {
            let input = self.next_input()?;
            let (input, times, _) = self.with_count(input)?;
            let target = match input {
                Input::Function(function, _) if function == operator => Some(Target::Row),
                Input::Function(function @ (F::ViInsertionMode | F::ViAppendMode), _) => {
                    let is_around = function == F::ViAppendMode;
                    self.character()?.map(|kind| Target::Object { kind, is_around })
                }
                Input::Function(function, key) => self.motion(function, key)?,
                _ => None,
            };
            (target, (count * times).min(MAX_COUNT))
        };
        match (target, operator) {
            (None, _) => self.ring_bell(),
            (Some(target), F::ViChangeTo) => self.make(Change::Substitute(target), count),
            (Some(target), F::ViDeleteTo) => self.make(Change::Delete(target), count),
            (Some(target), _) => {
                if let Some(span) = target.span(self.line.text(), self.line.point(), count, false) {
                    self.editor.kills.push(self.line.text()[span.clone()].into());
                    if !matches!(target, Target::Row) {
                        self.line.move_to(span.start);
                    }
                }
            }
        }
        Ok(())
    }

    fn make(&mut self, change: Change, count: usize) {
        self.editor.vi.change = Some((change, count));
        self.editor.vi.typed.clear();
        self.apply(change, count);
    }

    fn redo(&mut self, count: usize) {
        let Some((change, earlier)) = self.editor.vi.change else { return self.ring_bell() };
        self.apply(change, if count > 1 { count } else { earlier });
        if self.insertion.is_some() {
            for character in self.editor.vi.typed.clone().chars() {
                self.make_room_to_overwrite();
                self.line.insert(character.encode_utf8(&mut [0; 4]));
            }
            self.stop_inserting();
        }
    }

    fn apply(&mut self, change: Change, count: usize) {
        let (text, point) = (self.line.text(), self.line.point());
        let ahead = point..Target::Right.place(text, point, count).unwrap_or(point);
        match change {
            Change::Delete(target) | Change::Substitute(target) => {
                let inserts = matches!(change, Change::Substitute(_));
                let Some(span) = target.span(text, point, count, inserts) else {
                    return self.ring_bell();
                };
                if !span.is_empty() {
                    self.editor.kills.push(self.line.replace(span, ""));
                } else {
                    self.line.move_to(span.start);
                }
                if inserts {
                    self.start_inserting(1, false);
                }
            }
            Change::Insert(target) => {
                self.line.move_to(target.and_then(|it| it.place(text, point, 1)).unwrap_or(point));
                self.start_inserting(count, false);
            }
            Change::Overwrite => self.start_inserting(1, true),
            Change::Replace(_) if ahead.is_empty() => self.ring_bell(),
            Change::Replace(character) => {
                let count = text[ahead.clone()].graphemes(true).count();
                self.line.replace(ahead, &character.to_string().repeat(count));
                self.step_back();
            }
            Change::SwapCase => _ = self.line.replace(ahead.clone(), &case_swapped(&text[ahead])),
            Change::Put { .. } if self.editor.kills.current().is_empty() => self.ring_bell(),
            Change::Put { is_before } => {
                if !is_before {
                    self.line.move_to(self.characters_away(1, true).min(self.line.row().end));
                }
                self.line.insert(&self.editor.kills.current().repeat(count));
                self.step_back();
            }
        }
    }

    fn start_inserting(&mut self, count: usize, overwrites: bool) {
        self.insertion = Some(Insertion { start: self.line.point(), count, overwrites });
        if self.keymap == KeymapName::ViCommand {
            self.keymap = KeymapName::ViInsert;
        }
    }

    fn stop_inserting(&mut self) {
        if let Some(Insertion { start, count, .. }) = self.insertion.take() {
            self.editor.vi.typed = self.line.before().get(start..).unwrap_or_default().into();
            self.line.insert(&self.editor.vi.typed.repeat(count - 1));
        }
        if std::mem::replace(&mut self.keymap, KeymapName::ViCommand) != KeymapName::ViCommand {
            self.step_back();
        }
    }

    fn step_back(&mut self) {
        self.line.move_to(self.characters_away(1, false).max(self.line.row().start));
    }

    /// After `R`, removes the character that the next one typed is to stand in place of.
    pub(super) fn make_room_to_overwrite(&mut self) {
        if self.insertion.as_ref().is_some_and(|insertion| insertion.overwrites) {
            let end = motion::next(self.line.text(), self.line.point()).min(self.line.row().end);
            self.line.replace(self.line.span_to(end), "");
        }
    }

    /// In command mode the cursor cannot be past the end of a line.
    pub(super) fn keep_on_a_character(&mut self) {
        if self.keymap == KeymapName::ViCommand && self.line.point() == self.line.row().end {
            self.step_back();
        }
    }
}

fn case_swapped(text: &str) -> String {
    let mut swapped = String::new();
    for character in text.chars() {
        if character.is_lowercase() {
            swapped.extend(character.to_uppercase());
        } else {
            swapped.extend(character.to_lowercase());
        }
    }
    swapped
}
