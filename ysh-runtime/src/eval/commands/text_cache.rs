//! The code of texts that run again and again: strings for `eval`, sourced files and traps.
//!
//! A text is known by its content and origin. Its commands are kept one by one, each with all else
//! that parsing and lowering looked at, since an earlier command can change how the next is read.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use ysh_syntax::{CommandReader, ParseOptions};

use crate::base::source::Origin;
use crate::code::{Code, ModuleId};

const MOST_TEXTS: usize = 2048;
const LONGEST_TEXT: usize = 64 << 10;
/// Code takes about a hundred times the room of its text.
const MOST_BYTES: usize = 256 << 10;

#[derive(Default)]
pub(super) struct TextCache {
    texts: Option<foldhash::HashMap<u64, Option<Rc<KnownText>>>>,
    bytes: usize,
}

pub(super) struct KnownText {
    text: Box<[u8]>,
    origin: Origin,
    lines: RefCell<Vec<Line>>,
}

/// One top-level command, or a line with none.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) start: usize,
    pub(super) conditions: Conditions,
    pub(super) code: Option<Rc<Code>>,
    /// Where the next starts, and the reader as it is there.
    pub(super) end: usize,
    pub(super) reader: CommandReader,
}

/// Everything but the text that parsing and lowering depend on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Conditions {
    pub(super) options: ParseOptions,
    pub(super) module: ModuleId,
    pub(super) encodes_escapes: bool,
    pub(super) is_posix: bool,
    pub(super) sees_locals: bool,
    pub(super) scopes_loops: bool,
    /// The version of the aliases, if they are expanded.
    pub(super) aliases: Option<u64>,
}

impl TextCache {
    /// The place for a text's code, from its second run on. Keeping the code of a text that never
    /// comes again would slow the rest.
    pub(super) fn find(&mut self, origin: &Origin, text: &[u8]) -> Option<Rc<KnownText>> {
        if text.len() > LONGEST_TEXT {
            return None;
        }
        let texts = self.texts.get_or_insert_default();
        if texts.len() >= 2 * MOST_TEXTS || self.bytes > MOST_BYTES {
            texts.clear();
            self.bytes = 0;
        }
        let hash = texts.hasher().hash_one((identity(origin), text));
        let mut is_new = false;
        let entry = texts.entry(hash).or_insert_with(|| {
            is_new = true;
            None
        });
        if is_new {
            return None;
        }
        let known = entry.get_or_insert_with(|| {
            self.bytes += text.len();
            let lines = RefCell::default();
            Rc::new(KnownText { text: text.into(), origin: origin.clone(), lines })
        });
        (*known.text == *text && identity(&known.origin) == identity(origin)).then(|| known.clone())
    }
}

/// What tells origins apart. A known text keeps its origin alive, so an address is not used again.
fn identity(origin: &Origin) -> (u8, &[u8], usize, u32) {
    match origin {
        Origin::File(path) => (0, path, 0, 0),
        Origin::Label(label) => (1, label.as_bytes(), 0, 0),
        Origin::Trap(None) => (2, b"", 0, 0),
        Origin::Trap(Some(script)) => (3, script, 0, 0),
        Origin::Evaluated { what, parent } => {
            (4, what.as_bytes(), Rc::as_ptr(&parent.source).addr(), parent.span.start)
        }
    }
}

impl KnownText {
    pub(super) fn line(&self, index: usize, start: usize, conditions: Conditions) -> Option<Line> {
        let lines = self.lines.borrow();
        lines.get(index).filter(|it| it.start == start && it.conditions == conditions).cloned()
    }

    /// Forgets the lines after it, which may now be read differently.
    pub(super) fn keep(&self, index: usize, line: &Line) {
        let mut lines = self.lines.borrow_mut();
        if index <= lines.len() {
            lines.truncate(index);
            lines.push(line.clone());
        }
    }
}
