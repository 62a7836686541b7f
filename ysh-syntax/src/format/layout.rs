//! Walks the tree, and decides how far each line is indented.

use rowan::{NodeOrToken, TextRange, TextSize};

use super::Style;
use super::spacing::{self, is_mark};
use super::writer::Writer;
use crate::ast::{ArithText, Command};
use crate::{Parse, Source, SyntaxElement, SyntaxKind as K, SyntaxNode, SyntaxToken};

/// How many tokens of comments are passed over in search of the code that follows them.
const MAX_LOOKAHEAD: usize = 256;

pub(super) fn lay_out(parse: &Parse, style: &Style, line_end: &[u8]) -> Vec<u8> {
    let source = parse.source();
    let tail = tail_start(parse);
    // A script finds its payload by counting lines.
    let writer = Writer::new(style, line_end, tail.is_some());
    let end = TextSize::from(source.bytes().len() as u32);
    let mut layout = Layout { source, style, writer, end: tail.unwrap_or(end) };
    layout.node(&parse.syntax(), 0, None);
    if let Some(tail) = tail {
        layout.writer.verbatim(source.slice(TextRange::new(tail, end)));
    }
    layout.writer.finish(tail.is_none() && !parse.is_incomplete())
}

/// Where the text that is never run starts, if there is any: it may be data that the script reads.
fn tail_start(parse: &Parse) -> Option<TextSize> {
    let is_exit = |element: &SyntaxElement| match Command::cast(element.clone()) {
        Some(Command::Simple(command)) => {
            command.name().is_some_and(|name| parse.source().slice(name.range()) == b"exit")
        }
        _ => false,
    };
    let mut elements = parse.root().list()?.syntax().children_with_tokens();
    let last = elements.find(|element| is_exit(element) || element.kind() == K::Payload)?;
    if last.kind() == K::Payload {
        return Some(last.text_range().start());
    }
    let start = elements.find(|element| element.kind() == K::Newline)?.text_range().end();
    elements.any(|element| !element.kind().is_trivia()).then_some(start)
}

/// Whether white space in the node is, or may be, a part of its meaning.
pub(super) fn is_verbatim(node: &SyntaxNode) -> bool {
    match node.kind() {
        K::DoubleQuoted | K::BracedVar | K::Backtick | K::Subscript | K::ExtGlob => true,
        K::ArithText => ArithText::cast(node.clone()).is_some_and(|arith| {
            let is_unclosed = |it: SyntaxNode| {
                it.kind() == K::Subscript
                    && it.last_child_or_token().is_some_and(|last| !is_mark(&last, &["]"]))
            };
            (arith.expr().is_none() && !arith.is_blank())
                || node.text().contains_char('\n')
                || node.descendants().any(is_unclosed)
        }),
        K::ArithSub => node.first_token().is_some_and(|open| open.text() == "$["),
        // The delimiter of a here-document is compared as it is written.
        K::Word => {
            node.prev_sibling_or_token().is_some()
                && node.parent().is_some_and(|parent| {
                    parent.kind() == K::Redirect
                        && parent.children_with_tokens().any(|e| is_mark(&e, &["<<", "<<-"]))
                })
        }
        _ => false,
    }
}

/// Whether a line that starts with `child` lines up with the first line of `parent`.
fn lines_up(parent: K, child: &SyntaxElement) -> bool {
    match child.kind() {
        K::IfArm | K::Else | K::BraceGroup => !matches!(parent, K::AndOr | K::Pipeline),
        K::Keyword => is_mark(child, &["then", "do", "done", "fi", "esac", "]]"]),
        K::Punct if parent == K::WordList || parent == K::Eggex => !is_mark(child, &[";"]),
        K::Punct => is_mark(child, &["{", "}", ")", "]", "))", ">"]),
        _ => parent == K::Function || parent == K::If,
    }
}

/// Whether the node's items all line up when it starts a line, as it has no brackets of its own.
fn is_flat(kind: K) -> bool {
    matches!(
        kind,
        K::BinaryExpr
            | K::LogicalExpr
            | K::CompareExpr
            | K::TernaryExpr
            | K::TupleExpr
            | K::CondLogical
    )
}

struct Layout<'a> {
    source: &'a Source,
    style: &'a Style,
    writer: Writer<'a>,
    /// Where formatting stops.
    end: TextSize,
}

impl Layout<'_> {
    /// Writes `node`, indented by `indent` if it starts a line. `anchor` is the indentation of the
    /// command whose block it is.
    fn node(&mut self, node: &SyntaxNode, indent: usize, anchor: Option<usize>) {
        let (kind, text) = (node.kind(), self.source.slice(node.text_range()));
        if text.is_empty() {
            return;
        } else if kind == K::HereDoc {
            return self.writer.verbatim(text);
        } else if is_verbatim(node) {
            return self.writer.token(text, indent);
        }
        let is_list =
            matches!(kind, K::Root | K::CommandList | K::ParamGroup | K::RegexAlt | K::RegexSeq)
                || (is_flat(kind) && self.writer.at_line_start());
        let base = anchor.unwrap_or_else(|| self.writer.indent_of_next(indent));
        let is_flush = kind == K::Case
            && !self.style.indent_case
            && node.last_token().is_some_and(|last| last.text() == "esac");
        let mut previous: Option<SyntaxElement> = None;
        let mut after_ellipsis = false;
        for child in node.children_with_tokens() {
            if child.text_range().start() >= self.end {
                return;
            }
            let child_indent = if is_list || previous.is_none() {
                indent + usize::from(after_ellipsis)
            } else {
                base + usize::from(!is_flush && !lines_up(kind, &child))
            };
            let is_empty = child.text_range().is_empty() && child.kind() != K::Word;
            if !child.kind().is_trivia() && child.kind() != K::HereDoc && !is_empty {
                if let Some(previous) = &previous {
                    self.writer.gap = spacing::between(self.style, node, previous, &child);
                }
                after_ellipsis = kind == K::CommandList
                    && (is_mark(&child, &["..."]) || (after_ellipsis && child.as_node().is_some()));
                previous = Some(child.clone());
            }
            match child {
                NodeOrToken::Token(token) => self.token(&token, child_indent),
                NodeOrToken::Node(child) => {
                    let is_block = child.kind() == K::BraceGroup
                        && matches!(kind, K::SimpleCommand | K::Proc | K::Func);
                    let is_guard = self.style.is_shfmt
                        && (kind, child.kind()) == (K::AndOr, K::BraceGroup)
                        && !self.writer.at_line_start();
                    self.node(&child, child_indent, (is_block || is_guard).then_some(base));
                }
            }
        }
    }

    /// A comment between two arms may speak of either. The author's indentation says which.
    fn comment_indent(&self, comment: &SyntaxToken, indent: usize) -> Option<usize> {
        let following = std::iter::successors(comment.next_token(), SyntaxToken::next_token);
        let next = following.take(MAX_LOOKAHEAD).find(|token| !token.kind().is_trivia())?;
        let column = |token: &SyntaxToken| {
            let before = &self.source.bytes()[..token.text_range().start().into()];
            before.iter().rev().take_while(|byte| b" \t".contains(byte)).count()
        };
        let is_deeper = column(comment) > column(&next);
        match comment.parent()?.kind() {
            K::Case if is_deeper && !self.style.indent_case => Some(indent + 1),
            K::Case => None,
            _ if !is_deeper && is_mark(&next.into(), &["elif", "else"]) => indent.checked_sub(1),
            _ => None,
        }
    }

    fn token(&mut self, token: &SyntaxToken, indent: usize) {
        let text = self.source.slice(token.text_range());
        match token.kind() {
            K::Whitespace if token.text() == "\u{feff}" => self.writer.byte_order_mark(text),
            K::Whitespace => self.writer.saw_space = true,
            K::Newline => self.writer.newline(text),
            K::Continuation => self.writer.continuation(text, indent),
            K::Stripped => self.writer.verbatim(text),
            K::Comment | K::DocComment => {
                let is_free = self.style.is_shfmt && self.writer.at_line_start();
                let moved = is_free.then(|| self.comment_indent(token, indent)).flatten();
                self.writer.comment(text, moved.unwrap_or(indent));
            }
            _ => self.writer.token(text, indent),
        }
    }
}
