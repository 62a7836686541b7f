//! The parser's entry points.

use rowan::GreenNode;

use crate::ast::Root;
use crate::parser::{Crlf, Feed, Parser};
use crate::{Diagnostic, ParseOptions, Source, SyntaxNode};

/// How deeply constructs may nest. Lists, pipelines and chains of one operator do not nest.
pub const MAX_NESTING: usize = 500;

/// A tree, the text that it covers and what is wrong with it.
#[derive(Clone, Debug)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub(crate) source: Source,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) incomplete: bool,
}

impl Parse {
    /// The typed tree.
    pub fn root(&self) -> Root {
        Root(self.syntax())
    }

    /// The untyped tree.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// The text that the tree's ranges refer to.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors, in order. When there are none, no required part of any node is missing.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What a shell accepts but warns of, such as a here-document that the end of the text ends.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether the text ended inside a construct, so that more lines could complete it.
    pub fn is_incomplete(&self) -> bool {
        self.incomplete
    }
}

/// Parses a whole script, following its literal `shopt` lines and recovering after each error.
///
/// Binary data after a top-level `exit` or `exec` is not parsed. A YSH script whose first line ends
/// in CRLF parses as it would without the carriage returns.
///
/// ```
/// use ysh_syntax::{ParseOptions, parse};
///
/// let parse = parse(b"echo )\nif (x == 1) { echo }\n", ParseOptions::YSH);
/// let lines = parse.diagnostics().iter().map(|error| parse.source().line_of(error.range.start()));
/// assert!(lines.eq([1, 2]));
/// ```
pub fn parse(text: &[u8], options: ParseOptions) -> Parse {
    parse_script(text, options, Crlf::applies(text, options))
}

/// Like [`parse`], but the caller decides whether a CRLF counts as a newline.
pub(crate) fn parse_script(text: &[u8], options: ParseOptions, hides_cr: bool) -> Parse {
    let (mut parser, crlf) = script_parser(text, options, hides_cr);
    parser.script();
    parser.into_parse(1, crlf.map(|crlf| (text, crlf)))
}

fn script_parser(
    text: &[u8],
    options: ParseOptions,
    hides_cr: bool,
) -> (Parser<'static>, Option<Crlf>) {
    if hides_cr {
        let (clean, crlf) = Crlf::strip(text);
        (Parser::new(clean, options), Some(crlf))
    } else {
        (Parser::new(text.to_vec(), options), None)
    }
}

/// Finds the errors that [`parse`] would, without building a tree.
pub fn check(text: &[u8], options: ParseOptions) -> Vec<Diagnostic> {
    let (mut parser, crlf) = script_parser(text, options, Crlf::applies(text, options));
    parser.builds_tree = false;
    parser.script();
    parser.take_diagnostics(crlf.as_ref())
}

/// Something other than a script, and where [`Root`] holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fragment {
    /// Shell arithmetic, in [`Root::arith`]. Text that is neither blank nor arithmetic is an error.
    Arith,
    /// A YSH expression or an eggex literal, in [`Root::expr`].
    Expr,
    /// Text that expands as a here-document does, such as a prompt, in [`Root::here_doc`].
    HereDoc,
    /// Words divided by white space, in which operators are plain text, in [`Root::words`].
    Words,
    /// `(a [k]=v)`, in [`Root::array`].
    Array,
    /// `name` or `name[subscript]`, in [`Root::name`] and [`Root::subscript`].
    Reference,
}

/// Parses all of `text` as one fragment.
pub fn parse_fragment(fragment: Fragment, text: &[u8], options: ParseOptions) -> Parse {
    let mut parser = Parser::new(text.to_vec(), options);
    parser.fragment(fragment);
    parser.into_parse(1, None)
}

/// Where a [`CommandReader`] gets its text.
pub trait LineSource {
    /// Appends the next line, with its newline, to `buffer`. Appending nothing ends the input.
    ///
    /// `continued` says that the line goes on with a command, for a shell to choose its prompt.
    fn read_line(&mut self, buffer: &mut Vec<u8>, continued: bool);
}

/// The lines of a text in memory.
#[derive(Clone, Debug)]
pub struct TextLines<T> {
    text: T,
    offset: usize,
}

impl<T: AsRef<[u8]>> TextLines<T> {
    /// Starts at the first line of `text`.
    pub fn new(text: T) -> Self {
        Self { text, offset: 0 }
    }

    /// The text that has not been read yet.
    pub fn rest(&self) -> &[u8] {
        self.text.as_ref().get(self.offset..).unwrap_or_default()
    }
}

impl<T: AsRef<[u8]>> LineSource for TextLines<T> {
    fn read_line(&mut self, buffer: &mut Vec<u8>, _continued: bool) {
        let rest = self.rest();
        let len = memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1);
        buffer.extend_from_slice(&rest[..len]);
        self.offset += len;
    }
}

/// The aliases in force.
pub trait Aliases {
    /// The text that replaces the command word `name`.
    fn lookup(&self, name: &[u8]) -> Option<Vec<u8>>;

    /// Whether there are certainly none, so that no word need be looked up.
    fn is_empty(&self) -> bool {
        false
    }
}

impl<F: Fn(&[u8]) -> Option<Vec<u8>>> Aliases for F {
    fn lookup(&self, name: &[u8]) -> Option<Vec<u8>> {
        self(name)
    }
}

/// No aliases.
#[derive(Clone, Copy, Debug)]
pub struct NoAliases;

impl Aliases for NoAliases {
    fn lookup(&self, _name: &[u8]) -> Option<Vec<u8>> {
        None
    }

    fn is_empty(&self) -> bool {
        true
    }
}

/// Parses one top-level command line at a time, as a shell must.
///
/// ```
/// use ysh_syntax::{CommandReader, ParseOptions, TextLines};
///
/// let aliases = |name: &[u8]| (name == b"ll").then(|| b"ls -l".to_vec());
/// let mut lines = TextLines::new("ll |\n  wc\nnot read yet");
/// let parse = CommandReader::new(1).next(&mut lines, ParseOptions::OSH, &aliases).unwrap();
/// assert_eq!(parse.source().bytes(), b"ls -l |\n  wc\n");
/// assert_eq!(lines.rest(), b"not read yet");
/// ```
#[derive(Clone, Debug)]
pub struct CommandReader {
    line: u32,
    /// Whether the input has Windows line ends to be hidden. Its first line decides.
    strips_cr: Option<bool>,
}

impl CommandReader {
    /// A reader whose first line has the number `first_line`.
    pub fn new(first_line: u32) -> Self {
        Self { line: first_line, strips_cr: None }
    }

    /// The number of the next line to be read.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// Parses up to the newline that ends a command, with its here-documents, and reads no further.
    ///
    /// A blank or comment line gives a tree without commands, and the end of input gives `None`.
    /// Reading stops at the line of the first error. In OSH, a here-document that does not parse is
    /// no error yet, but holds a malformed substitution, and a line continuation inside a token
    /// moves in front of it.
    pub fn next(
        &mut self,
        lines: &mut dyn LineSource,
        options: ParseOptions,
        aliases: &dyn Aliases,
    ) -> Option<Parse> {
        let mut line = Vec::new();
        lines.read_line(&mut line, false);
        if line.is_empty() {
            return None;
        }
        let is_first = self.strips_cr.is_none();
        let strips_cr = *self.strips_cr.get_or_insert_with(|| Crlf::applies(&line, options));
        let mut parser = Parser::fed(line, Feed { lines, strips_cr }, options, aliases);
        parser.command_line(is_first);
        let parse = parser.into_parse(self.line, None);
        self.line = self.line.saturating_add(parse.source.newline_count());
        Some(parse)
    }
}
