//! Spells words and expressions, and records where their values may go.

use std::ops::RangeInclusive;

use bstr::ByteSlice;
use ysh_syntax::ast::{self, Parameter, VarOp, VarPrefix, WordPart};
use ysh_syntax::{SyntaxElement, SyntaxKind as K, SyntaxNode, TextRange, TextSize};

use super::facts::{ANY_ARGUMENT, Origin};
use super::scan::Scanner;
use super::spelling::Spelling;

/// Commands that print what they are given.
pub(super) const PRINTERS: &[&str] = &["echo", "printf", "write"];
const NAME_PRINTERS: &[&str] = &["basename", "command", "type", "which"];
/// Commands that print what they read, or every name that the shell has.
const READERS: &[&str] = &[
    "", "awk", "cat", "compgen", "curl", "cut", "declare", "env", "grep", "head", "jq", "sed",
    "set", "sort", "tail", "tr", "typeset", "wget",
];

impl Scanner<'_> {
    pub(super) fn spell_word(&mut self, word: &ast::Word) -> Spelling {
        self.spell(word.parts(), word.range())
    }

    pub(super) fn spell(
        &mut self,
        parts: impl IntoIterator<Item = WordPart>,
        range: TextRange,
    ) -> Spelling {
        let mut text = Spelling::new(self.place(range));
        parts.into_iter().for_each(|part| self.spell_part(&part, &mut text));
        text
    }

    pub(super) fn spell_part(&mut self, part: &WordPart, text: &mut Spelling) {
        let origin = match part {
            WordPart::DoubleQuoted(string) => {
                return string.parts().for_each(|part| self.spell_part(&part, text));
            }
            WordPart::Literal(_) | WordPart::Escaped(_) | WordPart::SingleQuoted(_) => {
                let value = part.constant(&self.source).unwrap_or_default();
                return self.align(&value, part.range(), text);
            }
            WordPart::SimpleVar(variable) => {
                self.parameter(Some(variable.parameter()), part.range())
            }
            WordPart::BracedVar(variable) => self.braced_origin(variable),
            WordPart::Splice(splice) => Some(self.variable_origin(splice.name())),
            WordPart::CommandSub(_) | WordPart::Backtick(_) | WordPart::CommandSplice(_) => {
                let printed = part.element().into_node().map(|node| self.printed(&node));
                Some(self.several(printed.unwrap_or_default()))
            }
            WordPart::ExprSub(_) | WordPart::ExprSplice(_) => {
                let value = self.spell_expr(&part.element());
                Some(self.several(vec![value]))
            }
            WordPart::ArithSub(_) | WordPart::ProcessSub(_) | WordPart::ExtGlob(_) => None,
        };
        let origin = origin.unwrap_or_else(|| self.several(Vec::new()));
        self.push_hole(origin, text);
    }

    /// Adds `value`, which is the text at `range` without its quotes and escapes.
    pub(super) fn align(&self, value: &[u8], range: TextRange, text: &mut Spelling) {
        let raw = self.source.slice(range);
        // The `r` of `r'read'` is not the first letter of its value.
        let mut at = usize::from(raw.len() > value.len() && raw.get(1) == Some(&b'\''));
        for &byte in value {
            let is_here = |&it: &u8| it == byte || (it == b'\\' && !byte.is_ascii_graphic());
            at += raw.get(at..).and_then(|rest| rest.iter().position(is_here)).unwrap_or(0);
            let offset = range.start() + TextSize::try_from(at).unwrap_or_default();
            text.push(byte, self.place(TextRange::empty(offset)).start());
            at += if raw.get(at) == Some(&byte) { 1 } else { 2 };
        }
    }

    /// The strings and variables of an expression, apart unless `++` joins them.
    pub(super) fn spell_expr(&mut self, expr: &SyntaxElement) -> Spelling {
        let mut text = Spelling::new(self.place(expr.text_range()));
        self.spell_operands(expr, &mut text);
        text
    }

    fn spell_operands(&mut self, element: &SyntaxElement, text: &mut Spelling) {
        let is_inside = matches!(element.kind(), K::ExprSub | K::ExprSplice);
        match (element, WordPart::cast(element.clone())) {
            (_, Some(part)) if !is_inside => self.spell_part(&part, text),
            (SyntaxElement::Node(node), _) => {
                for child in node.children_with_tokens() {
                    self.spell_operands(&child, text);
                }
                if node.kind() == K::Word {
                    text.push_made_up(" ");
                }
            }
            (SyntaxElement::Token(token), _) => match (token.kind(), token.text()) {
                (K::NameRef, name) => {
                    let origin = self.variable_origin(name);
                    self.push_hole(origin, text);
                }
                (K::Name, "stdin") => self.push_hole(Origin::Outside, text),
                (K::Whitespace, _) | (K::Operator, "++") => {}
                _ => text.push_made_up(" "),
            },
        }
    }

    fn variable_origin(&self, name: &str) -> Origin {
        match name {
            "ARGV" => self.argument(ANY_ARGUMENT),
            "REPLY" | "_reply" | "OPTARG" | "MAPFILE" => Origin::Outside,
            _ => Origin::Variable(name.to_owned()),
        }
    }

    pub(super) fn argument(&self, position: RangeInclusive<usize>) -> Origin {
        match &self.setting.frame {
            Some(frame) => Origin::Argument(frame.name.clone(), position),
            None => Origin::Outside,
        }
    }

    /// Whether `shift` may have run before the code at `range`, which is in the file.
    pub(super) fn is_shifted(&self, range: TextRange) -> bool {
        let first_shift = self.setting.frame.as_ref().and_then(|frame| frame.first_shift);
        first_shift.is_some_and(|shift| shift <= range.start() || self.setting.is_text)
    }

    pub(super) fn parameter(
        &self,
        parameter: Option<Parameter>,
        range: TextRange,
    ) -> Option<Origin> {
        match parameter? {
            Parameter::Named(name) => Some(self.variable_origin(&name)),
            Parameter::Positional(0) => None,
            Parameter::Positional(position) if self.is_shifted(self.place(range)) => {
                Some(self.argument(position..=usize::MAX))
            }
            Parameter::Positional(position) => Some(self.argument(position..=position)),
            Parameter::Special(b'@' | b'*') => Some(self.argument(ANY_ARGUMENT)),
            Parameter::Special(_) => None,
        }
    }

    fn braced_origin(&mut self, variable: &ast::BracedVar) -> Option<Origin> {
        let origin = self.parameter(variable.parameter(), variable.range())?;
        match (variable.prefix(), variable.op()) {
            (Some(VarPrefix::Length), _) => None,
            (Some(VarPrefix::Indirect), _) if variable.subscript().is_none() => None,
            (_, Some(VarOp::Test { word, .. })) => {
                let both = vec![self.hole(origin, variable.range()), self.spell_word(&word)];
                Some(self.several(both))
            }
            _ => Some(origin),
        }
    }

    /// What the commands under `node` may print.
    pub(super) fn printed(&mut self, node: &SyntaxNode) -> Vec<Spelling> {
        let mut printed = Vec::new();
        for child in node.children() {
            let Some(command) = ast::SimpleCommand::cast(child.clone()) else {
                if !WordPart::cast(child.clone()).is_some_and(|it| it.range() == child.text_range())
                {
                    printed.extend(self.printed(&child));
                }
                continue;
            };
            let name = command.name().map(|word| word.syntax().to_string()).unwrap_or_default();
            if PRINTERS.contains(&&*name) || NAME_PRINTERS.contains(&&*name) {
                let words = command.arguments().skip(1);
                let words: Vec<_> =
                    words.map(|it| self.spell(it.word_parts(), it.range())).collect();
                printed.extend(if name == "printf" {
                    self.formatted(&words).into_iter().collect()
                } else {
                    words
                });
            } else if READERS.contains(&&*name) && command.assignments().next().is_none() {
                printed.push(self.hole(Origin::Outside, command.range()));
            } else {
                printed.push(self.hole(Origin::Output(name), command.range()));
            }
        }
        printed
    }

    /// What `printf` makes of a format and its arguments.
    pub(super) fn formatted(&mut self, words: &[Spelling]) -> Option<Spelling> {
        let (format, arguments) = words.split_first()?;
        let (mut text, mut rest) = (Spelling::new(format.range), format.clone());
        while let Some(at) = rest.bytes.find_byteset("%\\") {
            text.append(&rest.slice(0..at));
            if rest.bytes[at] == b'%' {
                let origin = self.several(arguments.to_vec());
                self.push_hole(origin, &mut text);
            } else {
                text.push_made_up(" ");
            }
            let letter = rest.bytes[at..].iter().position(u8::is_ascii_alphabetic);
            rest = rest.after(letter.map_or(rest.bytes.len(), |letter| at + letter + 1));
        }
        text.append(&rest);
        Some(text)
    }

    fn several(&mut self, values: Vec<Spelling>) -> Origin {
        // The hole that is made next has this number, which no other can have.
        let origin = Origin::Several(self.facts.holes.len());
        self.facts.flows.extend(values.into_iter().map(|value| (origin.clone(), value)));
        origin
    }

    fn push_hole(&mut self, origin: Origin, text: &mut Spelling) {
        text.push_hole(self.facts.holes.len());
        self.facts.holes.push(origin);
    }

    /// A spelling that is one hole.
    pub(super) fn hole(&mut self, origin: Origin, range: TextRange) -> Spelling {
        let mut text = Spelling::new(self.place(range));
        self.push_hole(origin, &mut text);
        text
    }

    pub(super) fn assign(&mut self, name: &str, value: Spelling) {
        self.facts.flows.push((Origin::Variable(name.to_owned()), value));
    }
}
