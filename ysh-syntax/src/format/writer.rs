//! Writes tokens, and the white space that they turn out to need.

use super::align::{self, Trailing};
use super::{Indent, Style};

/// What goes between two tokens on one line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Tight,
    Space,
    /// A space only if the source has one.
    Keep,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    LineStart,
    /// After a line continuation. If it is `joined` to the text before it, indentation would
    /// split a word.
    Continued {
        joined: bool,
    },
    InLine,
}

pub(super) struct Writer<'a> {
    out: Vec<u8>,
    style: &'a Style,
    line_end: &'a [u8],
    position: Position,
    /// The indentation of the current line, in levels.
    line_indent: usize,
    /// Where the current line starts in `out`, after its indentation.
    line_start: usize,
    trailing: Vec<Trailing>,
    blank_lines: usize,
    max_blank_lines: usize,
    pub(super) gap: Gap,
    /// Whether the source has white space since the last token.
    pub(super) saw_space: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn new(style: &'a Style, line_end: &'a [u8], keeps_blank_lines: bool) -> Self {
        Self {
            out: Vec::new(),
            style,
            line_end,
            position: Position::LineStart,
            line_indent: 0,
            line_start: 0,
            trailing: Vec::new(),
            blank_lines: 0,
            max_blank_lines: if keeps_blank_lines { usize::MAX } else { 1 },
            gap: Gap::Keep,
            saw_space: false,
        }
    }

    /// The indentation of the line of the next token, which is `indent` if it starts one.
    pub(super) fn indent_of_next(&self, indent: usize) -> usize {
        if self.at_line_start() { indent } else { self.line_indent }
    }

    pub(super) fn at_line_start(&self) -> bool {
        self.position != Position::InLine
    }

    /// Writes a token, indented by `indent` levels if it starts a line.
    pub(super) fn token(&mut self, text: &[u8], indent: usize) {
        let (blank, count) = match self.position {
            Position::InLine => {
                let is_apart = self.gap == Gap::Space || (self.gap == Gap::Keep && self.saw_space);
                (b' ', usize::from(is_apart))
            }
            Position::Continued { joined: true } if !self.saw_space => (b' ', 0),
            position => {
                let joined = position == Position::Continued { joined: true };
                self.line_indent = indent.max(usize::from(joined));
                match self.style.indent {
                    Indent::Tab => (b'\t', self.line_indent),
                    Indent::Spaces(width) => (b' ', usize::from(width.max(1)) * self.line_indent),
                }
            }
        };
        // The lines before a first comment stay, or it might become a shebang.
        if self.out.is_empty() && self.max_blank_lines == 1 && !text.starts_with(b"#!") {
            self.blank_lines = 0;
        }
        self.flush_blank_lines();
        self.out.resize(self.out.len() + count, blank);
        if self.at_line_start() {
            self.line_start = self.out.len();
        }
        self.out.extend_from_slice(text);
        self.position = Position::InLine;
        self.gap = Gap::Keep;
        self.saw_space = false;
    }

    pub(super) fn comment(&mut self, text: &[u8], indent: usize) {
        let is_trailing = !self.at_line_start();
        self.gap = Gap::Space;
        self.token(text, indent);
        if is_trailing && self.style.is_shfmt {
            let comment = self.out.len() - text.len();
            self.trailing.push(Trailing {
                code: self.line_start,
                comment,
                indent: self.line_indent,
            });
        }
    }

    fn flush_blank_lines(&mut self) {
        for _ in 0..std::mem::take(&mut self.blank_lines).min(self.max_blank_lines) {
            self.out.extend_from_slice(self.line_end);
        }
    }

    /// Writes text that keeps its own layout and starts where the last text ended.
    pub(super) fn verbatim(&mut self, text: &[u8]) {
        self.flush_blank_lines();
        self.out.extend_from_slice(text);
        self.position = if text.ends_with(b"\n") { Position::LineStart } else { Position::InLine };
        self.saw_space = false;
    }

    pub(super) fn byte_order_mark(&mut self, mark: &[u8]) {
        self.out.extend_from_slice(mark);
    }

    pub(super) fn newline(&mut self, text: &[u8]) {
        if self.position == Position::LineStart {
            self.blank_lines += 1;
        } else {
            self.out.extend_from_slice(text);
            self.position = Position::LineStart;
        }
    }

    pub(super) fn continuation(&mut self, text: &[u8], indent: usize) {
        let joined = !self.saw_space
            && matches!(self.position, Position::InLine | Position::Continued { joined: true });
        let gap = std::mem::replace(&mut self.gap, Gap::Keep);
        self.token(text, indent);
        self.gap = gap;
        self.position = Position::Continued { joined };
    }

    /// Ends the last line, if it is open and `may_end_line`.
    pub(super) fn finish(mut self, may_end_line: bool) -> Vec<u8> {
        if may_end_line && self.position == Position::InLine && !self.out.ends_with(b"\\") {
            self.out.extend_from_slice(self.line_end);
        }
        if self.trailing.is_empty() { self.out } else { align::comments(&self.out, &self.trailing) }
    }
}
