//! Prints words and conditions as bash rebuilds them from its own tree.

use ysh_syntax::ast::{
    CommandList, CommandSub, Cond, DoubleQuoted, ProcessSub, QuoteStyle, SingleQuoted, Word,
};
use ysh_syntax::{SyntaxNode, TextRange, TextSize};

use super::Printer;
use crate::base::quote;

impl Printer<'_> {
    /// Code as it was written, but for `$''`, `$""`, substitutions of commands and continued lines.
    pub(super) fn rebuilt(&mut self, node: &SyntaxNode) {
        let range = node.text_range();
        let body = CommandSub::cast(node.clone())
            .map(|sub| sub.body())
            .or_else(|| ProcessSub::cast(node.clone()).map(|sub| sub.body()));
        if let Some(body) = body {
            self.text(TextRange::at(range.start(), TextSize::from(2)));
            return self.substitution(body);
        }
        let mut pieces = node.children_with_tokens().peekable();
        if DoubleQuoted::cast(node.clone()).is_some() && self.source.slice(range).starts_with(b"$")
        {
            pieces.next();
            self.put("\"");
        }
        for piece in pieces {
            let text = self.source.slice(piece.text_range());
            let string = piece.as_token().cloned().and_then(SingleQuoted::cast);
            match (piece.as_node(), string) {
                _ if text.starts_with(b"`") => self.put(text),
                (Some(inner), _) => self.rebuilt(inner),
                (_, Some(string)) if string.style() == QuoteStyle::Dollar => {
                    quote::single_quoted(&string.value(self.source), &mut self.out);
                }
                _ if text == b"\\\n" => {}
                _ => self.put(text),
            }
        }
    }

    /// The commands of `$( )` stay on the lines that they were on.
    fn substitution(&mut self, body: Option<CommandList>) {
        let mut inner = Printer::new(self.source, self.style);
        let mut end = None;
        for command in body.iter().flat_map(|list| list.commands()) {
            let start = command.range().start();
            if let Some(end) = end {
                if self.source.slice(TextRange::new(end, start)).contains(&b'\n') {
                    inner.newline();
                } else {
                    inner.semicolon();
                    inner.put(" ");
                }
            }
            inner.command(&command);
            end = Some(command.range().end());
        }
        if !inner.here_docs.is_empty() {
            inner.put("\n");
            inner.out.append(&mut inner.here_docs);
        }
        self.put(if inner.out.starts_with(b"(") { " " } else { "" });
        self.put(inner.out);
        self.put(")");
    }

    pub(super) fn cond(&mut self, cond: Option<Cond>) {
        match cond {
            Some(Cond::Word(it)) => self.operand("-n ", it.word()),
            Some(Cond::Unary(it)) => {
                self.operand(&format!("-{} ", char::from(it.op().unwrap_or(b'n'))), it.operand());
            }
            Some(Cond::Binary(it)) => {
                let (Some(left), Some(right)) = (it.left(), it.right()) else { return };
                let operator = TextRange::new(left.range().end(), right.range().start());
                self.rebuilt(left.syntax());
                let words = self.source.slice(operator).split(u8::is_ascii_whitespace);
                for word in words.filter(|word| !matches!(word, [] | [b'\\'])) {
                    self.put([b" ", word].concat());
                }
                self.operand(" ", Some(right));
            }
            Some(Cond::Not(it)) => {
                self.put("! ");
                self.cond(it.operand());
            }
            Some(Cond::Paren(it)) => {
                self.put("( ");
                self.cond(it.inner());
                self.put(" )");
            }
            Some(Cond::Logical(it)) => {
                for (position, operand) in it.operands().enumerate() {
                    if position > 0 {
                        self.put(format!(" {} ", it.op().map_or("&&", |op| op.text())));
                    }
                    self.cond(Some(operand));
                }
            }
            None => {}
        }
    }

    fn operand(&mut self, before: &str, word: Option<Word>) {
        self.put(before);
        if let Some(word) = word {
            self.rebuilt(word.syntax());
        }
    }
}
