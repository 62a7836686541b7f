//! The line editor.
//!
//! Every key goes through the shell's keymaps to one of readline's functions. A function that needs
//! more keys, such as a search, reads them itself, and Ctrl-C leaves all of them as an error.

mod complete;
mod functions;
mod highlight;
mod keys;
mod kills;
mod layout;
mod line;
mod menu;
mod motion;
mod recall;
mod screen;
mod search;
mod terminal;
mod text;
mod vi;
mod view;

use std::collections::{HashMap, VecDeque};
use std::time::Instant;

use keys::Input;
use layout::Prompt;
pub(crate) use layout::unmarked;
use line::Line;
use nix::sys::signal::{Signal, raise};
use screen::Screen;
use terminal::Terminal;
use ysh_runtime::internal::{Entered, Exit, Flow, KeymapName, Session};

/// Why the editing of a line is over.
enum Stop {
    Accepted,
    /// Ctrl-C, which arrives as a key.
    Interrupt,
    /// `SIGINT` from elsewhere, which the shell has yet to attend to.
    Signalled,
    End,
    Exit(Exit),
}

impl From<Exit> for Stop {
    fn from(exit: Exit) -> Self {
        Self::Exit(exit)
    }
}

type Step<T = ()> = Result<T, Stop>;

/// What lasts from one line to the next.
#[derive(Default)]
pub(crate) struct Editor {
    /// The keys of macros, and those that were looked at too early.
    unread: VecDeque<u8>,
    macros_played: usize,
    kills: kills::Ring,
    vi: vi::Memory,
    last_search: String,
    /// What the next line starts as.
    offered: String,
    /// The history entry that the next line starts at.
    offered_entry: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Command,
    /// For `read -e`.
    Answer,
}

/// The editing of one line.
struct Editing<'a, 's> {
    editor: &'a mut Editor,
    shell: Session<'s>,
    purpose: Purpose,
    /// The lines of the command that the parser has already taken.
    earlier: &'a [u8],
    /// `None` while shell code has it.
    terminal: Option<Terminal>,
    /// When `TMOUT` runs out.
    deadline: Option<Instant>,
    line: Line,
    keymap: KeymapName,
    /// An input that ended a search, and is still to be acted on.
    unhandled: Option<Input>,
    last: functions::Last,
    recall: recall::Recall,
    menu: Option<menu::Menu>,
    insertion: Option<vi::Insertion>,
    screen: Screen,
    lead: Prompt,
    /// `PS2`, once it has been needed.
    continuation: Option<Prompt>,
    overlay: Option<view::Overlay>,
    /// The first row that is shown of a text taller than the screen.
    top: usize,
    known_commands: HashMap<String, bool>,
}

fn can_draw(shell: &mut Session<'_>) -> bool {
    let is_dumb = |name: Vec<u8>| matches!(&name[..], b"dumb" | b"emacs" | b"cons25");
    terminal::is_present() && !shell.setting("TERM").is_some_and(is_dumb)
}

/// Whether there is a terminal that can move its cursor, and an editing mode is on.
pub(crate) fn is_usable(mut shell: Session<'_>) -> bool {
    can_draw(&mut shell) && (shell.has_option("emacs") || shell.has_option("vi"))
}

/// Serves `read -e`: the line that a person makes of `text`, unless there is no terminal for that.
pub(crate) fn ask(mut shell: Session<'_>, prompt: &[u8], text: &[u8]) -> Flow<Option<Entered>> {
    if !can_draw(&mut shell) {
        return Ok(None);
    }
    let mut editor = Editor { offered: text::decode(text), ..Editor::default() };
    Editing::new(&mut editor, shell, Purpose::Answer, prompt, b"").run().map(Some)
}

impl Editor {
    /// Puts a text on the next line, to be edited.
    pub(crate) fn offer(&mut self, text: &[u8]) {
        self.offered = text::decode(text).trim_end_matches('\n').into();
    }

    /// Reads a command, or what follows the `earlier` lines of one.
    pub(crate) fn read(
        &mut self,
        shell: Session<'_>,
        prompt: &[u8],
        earlier: &[u8],
    ) -> Flow<Entered> {
        let mut editing = Editing::new(self, shell, Purpose::Command, prompt, earlier);
        editing.deadline = editing.shell.patience().and_then(|it| Instant::now().checked_add(it));
        editing.run()
    }
}

impl<'a, 's> Editing<'a, 's> {
    fn new(
        editor: &'a mut Editor,
        shell: Session<'s>,
        purpose: Purpose,
        prompt: &[u8],
        earlier: &'a [u8],
    ) -> Self {
        let (head, lead) = Prompt::split(prompt);
        Self {
            line: Line::new(std::mem::take(&mut editor.offered)),
            editor,
            shell,
            purpose,
            earlier,
            terminal: None,
            deadline: None,
            keymap: KeymapName::Emacs,
            unhandled: None,
            last: functions::Last::Other,
            recall: recall::Recall::default(),
            menu: None,
            insertion: None,
            screen: Screen::new(head),
            lead,
            continuation: None,
            overlay: None,
            top: 0,
            known_commands: HashMap::new(),
        }
    }

    fn run(mut self) -> Flow<Entered> {
        self.take_terminal();
        if let Some(index) = self.editor.offered_entry.take() {
            self.go_to_entry(index);
        }
        let stop = loop {
            if let Err(stop) = self.next_input().and_then(|input| self.perform(input)) {
                break stop;
            }
        };
        let text = text::encode(&format!("{}\n", self.line.text()));
        let (entered, ending) = match stop {
            Stop::Exit(exit) => return Err(exit),
            Stop::Accepted => (Entered::Text(text), ""),
            Stop::End => (Entered::End, ""),
            Stop::Interrupt | Stop::Signalled => {
                self.editor.unread.clear();
                (Entered::Interrupt, if self.is_command() { "^C" } else { "" })
            }
        };
        if let Err(Stop::Exit(exit)) = self.draw_for_good(ending) {
            return Err(exit);
        }
        self.terminal = None;
        if matches!(stop, Stop::Interrupt) && !self.is_command() {
            // A script expects the signal.
            let _ = raise(Signal::SIGINT);
        }
        Ok(entered)
    }

    fn is_command(&self) -> bool {
        self.purpose == Purpose::Command
    }

    /// Follows the options and settings, which any shell code may have changed.
    fn take_terminal(&mut self) {
        let marks_pastes = self.shell.keys().is_on("enable-bracketed-paste");
        self.terminal = Terminal::take(marks_pastes, self.shell.has_option("notify"));
        self.follow_editing_mode();
        // A script may have printed its question itself, and the answer belongs beside it.
        if self.is_command() || !self.lead.drawn.is_empty() {
            screen::start_line(self.size().0);
        }
    }

    fn follow_editing_mode(&mut self) {
        if self.shell.has_option("vi") == (self.keymap == KeymapName::Emacs) {
            let was_emacs = self.keymap == KeymapName::Emacs;
            self.keymap = if was_emacs { KeymapName::ViInsert } else { KeymapName::Emacs };
        }
    }

    /// Runs shell code that may use the terminal, with the line out of its way.
    fn off_screen<T>(&mut self, body: impl FnOnce(&mut Session<'s>) -> Flow<T>) -> Step<T> {
        let (columns, _) = self.size();
        self.screen.erase(columns);
        self.terminal = None;
        let result = body(&mut self.shell)?;
        self.take_terminal();
        Ok(result)
    }

    fn ring_bell(&mut self) {
        if self.shell.keys().variable("bell-style") == "audible" {
            terminal::write("\x07");
        }
    }
}
