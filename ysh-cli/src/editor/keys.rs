//! Reads keys, and finds what the shell's keymaps bind them to.
//!
//! Bytes are read one at a time, so that what is typed ahead for a program is left for it.

use std::time::{Duration, Instant};

use bstr::ByteSlice;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use ysh_runtime::internal::{Action, EditFunction, Exit, KeymapName};

use super::{Editing, Step, Stop, terminal, text};
use crate::unix::editing::Event;

const ESCAPE: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// An Escape that nothing follows within this time is the key itself.
const ESCAPE_WAIT: Duration = Duration::from_millis(30);
/// How long the rest of a key that has clearly begun may take.
const REST_WAIT: Duration = Duration::from_secs(1);
/// How many macros one key may come to. A macro can contain its own key.
const MAX_MACROS: usize = 1000;

/// What a person asked for.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Input {
    Typed(char),
    Pasted(String),
    /// With the last of its keys, as some functions look at that. It is Escape for an arrow.
    Function(EditFunction, char),
    /// Shell code.
    Command(Action),
    /// Escape alone, where it is bound to nothing.
    Escape,
    Unbound,
}

impl Editing<'_, '_> {
    pub(super) fn next_input(&mut self) -> Step<Input> {
        match self.unhandled.take() {
            Some(input) => Ok(input),
            None => self.input_in(self.keymap),
        }
    }

    pub(super) fn input_in(&mut self, keymap: KeymapName) -> Step<Input> {
        loop {
            let first = self.key()?;
            if first == PASTE_START {
                return Ok(Input::Pasted(self.paste()?));
            }
            if !self.is_command() && self.terminal.as_ref().is_some_and(|it| it.suspends(&first)) {
                // A script stops as the terminal would have stopped it, with the rest of its job.
                self.off_screen(|_| Ok(kill(Pid::from_raw(0), Signal::SIGTSTP).ok()))?;
                continue;
            }
            let (keys, action) = self.binding(keymap, first)?;
            let last = match text::decode(&keys).chars().next_back() {
                Some(last) if !keys.starts_with(b"\x1b[") && !keys.starts_with(b"\x1bO") => last,
                _ => ESCAPE.into(),
            };
            return Ok(match action {
                Action::Function(EditFunction::SelfInsert) => Input::Typed(last),
                Action::Function(function) => Input::Function(function, last),
                Action::Command(_) | Action::BashCommand(_) => Input::Command(action),
                Action::Nothing if keys == [ESCAPE] => Input::Escape,
                Action::Nothing => Input::Unbound,
                Action::Macro(keys) => {
                    self.editor.macros_played += 1;
                    if self.editor.macros_played > MAX_MACROS {
                        self.editor.unread.clear();
                    } else {
                        self.unread(&keys);
                    }
                    continue;
                }
            });
        }
    }

    /// Reads on to the longest sequence that is bound, and puts back the keys after it.
    fn binding(&mut self, name: KeymapName, mut keys: Vec<u8>) -> Step<(Vec<u8>, Action)> {
        let keymap = self.shell.keys().keymap(name).clone();
        let is_text = name != KeymapName::ViCommand && !keys[0].is_ascii_control();
        let mut best = is_text.then_some((keys.len(), Action::Function(EditFunction::SelfInsert)));
        loop {
            let found = keymap.lookup(&keys);
            if let Some(action) = found.action {
                best = Some((keys.len(), action.clone()));
            }
            if !found.is_prefix {
                break;
            }
            let has_meaning = best.is_some() || self.menu.is_some() || self.overlay.is_some();
            let next = match &keys[..] {
                [ESCAPE] if has_meaning => self.key_within(Some(Duration::ZERO))?,
                _ if best.is_some() => {
                    let limit = self.shell.keys().variable("keyseq-timeout").parse().ok();
                    self.key_within(limit.filter(|&it| it > 0).map(Duration::from_millis))?
                }
                _ => Some(self.key()?),
            };
            let Some(next) = next else { break };
            keys.extend(next);
        }
        let (length, action) = best.unwrap_or((keys.len(), Action::Nothing));
        let rest = keys.split_off(length);
        self.unread(&rest);
        Ok((keys, action))
    }

    /// The next key as a character, such as the one that vi's `f` looks for.
    pub(super) fn character(&mut self) -> Step<Option<char>> {
        Ok(text::decode(&self.key()?).chars().next().filter(|&it| it != char::from(ESCAPE)))
    }

    /// The next key, even if it is Ctrl-C.
    pub(super) fn quoted_key(&mut self) -> Step<String> {
        Ok(text::decode(&self.any_key(None)?.unwrap_or_default()))
    }

    fn key(&mut self) -> Step<Vec<u8>> {
        self.key_within(None)?.ok_or(Stop::End)
    }

    fn key_within(&mut self, limit: Option<Duration>) -> Step<Option<Vec<u8>>> {
        let key = self.any_key(limit)?;
        match (&key, &self.terminal) {
            (Some(key), Some(terminal)) if terminal.interrupts(key) => Err(Stop::Interrupt),
            _ => Ok(key),
        }
    }

    /// The bytes of one character or one escape sequence.
    fn any_key(&mut self, limit: Option<Duration>) -> Step<Option<Vec<u8>>> {
        let Some(first) = self.byte(limit)? else { return Ok(None) };
        let mut key = vec![first];
        match first {
            ESCAPE if self.extend(&mut key, ESCAPE_WAIT, |it| b"[O".contains(&it))? => {
                if key[1] == b'[' {
                    while self.extend(&mut key, REST_WAIT, |it| (b' '..=b'?').contains(&it))? {}
                    self.extend(&mut key, REST_WAIT, |it| (b'@'..=b'~').contains(&it))?;
                } else if !self.extend(&mut key, ESCAPE_WAIT, |it| b"ABCDFHPQRS".contains(&it))? {
                    let letter = key.split_off(1);
                    self.unread(&letter);
                }
            }
            0xc2..=0xf4 => {
                while key.len() < first.leading_ones() as usize
                    && self.extend(&mut key, REST_WAIT, |it| it & 0xc0 == 0x80)?
                {}
            }
            _ => {}
        }
        Ok(Some(key))
    }

    /// Adds the next byte to a key, if it comes in time and belongs there.
    fn extend(&mut self, key: &mut Vec<u8>, limit: Duration, fits: fn(u8) -> bool) -> Step<bool> {
        let Some(byte) = self.byte(Some(limit))? else { return Ok(false) };
        if fits(byte) {
            key.push(byte);
        } else {
            self.unread(&[byte]);
        }
        Ok(fits(byte))
    }

    fn paste(&mut self) -> Step<String> {
        let mut bytes = Vec::new();
        while !bytes.ends_with(PASTE_END) {
            if self.editor.unread.is_empty() && !self.fill(Some(REST_WAIT * 5), 4096)? {
                bytes.extend(PASTE_END);
            } else {
                bytes.extend(self.editor.unread.pop_front());
            }
        }
        bytes.truncate(bytes.len() - PASTE_END.len());
        Ok(text::decode(&bytes.replace("\r\n", "\n").replace("\r", "\n")))
    }

    fn unread(&mut self, bytes: &[u8]) {
        for &byte in bytes.iter().rev() {
            self.editor.unread.push_front(byte);
        }
    }

    fn byte(&mut self, limit: Option<Duration>) -> Step<Option<u8>> {
        if self.editor.unread.is_empty() {
            self.fill(limit, 1)?;
        }
        Ok(self.editor.unread.pop_front())
    }

    /// Waits for at most `most` bytes, and says whether any came in time. The screen is brought up
    /// to date only when there is nothing to read and no hurry.
    fn fill(&mut self, limit: Option<Duration>, most: usize) -> Step<bool> {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        loop {
            let mut event = self.wait(Some(Instant::now()))?;
            if event == Event::TimedOut {
                if limit.is_none() {
                    self.draw()?;
                }
                event = self.wait(deadline.or(self.deadline))?;
            }
            match event {
                Event::Input => {
                    let mut bytes = vec![0; most];
                    let count = self.terminal.as_ref().and_then(|it| it.read(&mut bytes));
                    self.editor.unread.extend(&bytes[..count.ok_or(Stop::End)?]);
                    self.editor.macros_played = 0;
                    if count != Some(0) {
                        return Ok(true);
                    }
                }
                Event::TimedOut if deadline.is_some() => return Ok(false),
                Event::TimedOut => {
                    self.draw_for_good("")?;
                    terminal::write("timed out waiting for input (TMOUT)\n");
                    return Err(Exit(self.shell.status()).into());
                }
                Event::Resized => {}
                Event::Interrupted => return Err(Stop::Signalled),
                Event::Signalled => self.off_screen(|shell| shell.attend_to_signals())?,
            }
        }
    }

    fn wait(&self, deadline: Option<Instant>) -> Step<Event> {
        let limit = deadline.map(|it| it.saturating_duration_since(Instant::now()));
        Ok(self.terminal.as_ref().ok_or(Stop::End)?.wait(limit))
    }
}
