//! A word laid flat, so that a rule can ask about it as text.

use crate::lint::rules::prelude::*;

/// Stands for an expansion in [`Spelt::text`].
pub const HOLE: char = '\0';
/// Stands for a quoted character or expansion in [`Spelt::bare`].
pub const QUOTED: char = '\u{1}';

#[derive(Clone)]
pub struct Spelt {
    pub node: SyntaxNode,
    pub range: TextRange,
    /// The parts, with those of each double-quoted string in its place.
    pub pieces: Vec<Piece>,
    /// The text after quote removal, with [`HOLE`] for each expansion.
    pub text: String,
    /// The same with [`QUOTED`] for all that is quoted, which leaves what the shell acts on.
    pub bare: String,
}

#[derive(Clone)]
pub struct Piece {
    pub part: WordPart,
    pub is_quoted: bool,
}

/// What a word is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The name of a command, or an argument.
    Command,
    /// An item of an array or of a `for`.
    Item,
    /// What follows the `=` of an assignment.
    Value,
    /// The target of a redirect.
    File,
    /// In `[[ ]]`, after `case`, or after `<<<`, where nothing is split.
    Whole,
    CasePattern,
    /// After the operator in `${x:-word}`.
    Operand,
    Other,
}

impl Checker<'_> {
    pub fn spell(&self, word: &Word) -> Spelt {
        self.spell_parts(word.syntax(), word.parts())
    }

    pub fn spell_arg(&self, arg: &CallArg) -> Spelt {
        match &arg.node {
            Argument::Word(word) => self.spell(word),
            Argument::Assignment(it) => self.spell_parts(it.syntax(), it.word_parts().into_iter()),
        }
    }

    fn spell_parts(&self, node: &SyntaxNode, parts: impl Iterator<Item = WordPart>) -> Spelt {
        let (text, bare) = Default::default();
        let mut word =
            Spelt { node: node.clone(), range: node.text_range(), pieces: Vec::new(), text, bare };
        for part in parts {
            match part {
                WordPart::DoubleQuoted(string) => {
                    string.parts().for_each(|part| word.push(self, part, true))
                }
                WordPart::SingleQuoted(_) | WordPart::Escaped(_) => word.push(self, part, true),
                _ => word.push(self, part, false),
            }
        }
        word
    }
}

impl Spelt {
    fn push(&mut self, cx: &Checker<'_>, part: WordPart, is_quoted: bool) {
        let start = self.text.len();
        match part.constant(cx.source) {
            Some(bytes) => self.text += &String::from_utf8_lossy(&bytes),
            None => self.text.push(HOLE),
        }
        let added = &self.text[start..];
        match part {
            _ if is_quoted => self.bare.extend(added.chars().map(|_| QUOTED)),
            WordPart::ExtGlob(_) => self.bare.push('*'),
            _ => self.bare += added,
        }
        self.pieces.push(Piece { part, is_quoted });
    }

    pub fn place(&self) -> Place {
        let Some(parent) = self.node.parent() else { return Place::Other };
        match parent.kind() {
            K::SimpleCommand => Place::Command,
            K::ArrayLiteral | K::For | K::Select => Place::Item,
            K::Assignment | K::KeyedItem => Place::Value,
            K::Redirect => match Redirect(parent).op() {
                Some(RedirectOp::HereDoc) => Place::Other,
                Some(RedirectOp::HereString) => Place::Whole,
                _ => Place::File,
            },
            K::CondWord | K::CondUnary | K::CondBinary | K::Case => Place::Whole,
            K::CaseArm => Place::CasePattern,
            K::BracedVar => Place::Operand,
            _ => Place::Other,
        }
    }

    /// The command that it is a word of, or that it is assigned in.
    pub fn call<'a>(&self, cx: &Checker<'a>) -> Option<&'a Call> {
        let command = self.node.ancestors().take(3).find(|it| it.kind() == K::SimpleCommand)?;
        cx.model.call_at(command.text_range().start())
    }

    /// The variable that it is assigned to.
    pub fn assigned_to(&self) -> Option<Name> {
        Assignment::cast(self.node.parent()?)?.name()
    }

    pub fn is_constant(&self) -> bool {
        !self.text.contains(HOLE)
    }

    /// Whether it has text of its own, so that it is never empty.
    pub fn has_text(&self) -> bool {
        self.text.contains(|letter| letter != HOLE)
    }

    pub fn has_glob(&self) -> bool {
        let class = self.bare.split_once('[');
        self.bare.contains(['*', '?'])
            || class.is_some_and(|(_, rest)| rest.chars().skip(1).any(|it| it == ']'))
    }

    /// What is between the braces of `{a,b}` or `{1..3}`.
    pub fn brace_expansion(&self) -> Option<&str> {
        let opened = self.bare.split('{').skip(1);
        opened
            .filter_map(|rest| Some(rest.split_once('}')?.0))
            .find(|it| it.contains(',') || it.contains(".."))
    }

    /// The expansion that is all of the word.
    pub fn lone(&self) -> Option<&Piece> {
        only(self.pieces.iter()).filter(|_| !self.is_constant())
    }

    /// The first `$@` or `${a[@]}`.
    pub fn list(&self) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.is_list())
    }
}

impl Piece {
    pub fn range(&self) -> TextRange {
        self.part.range()
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.part, WordPart::SimpleVar(_) | WordPart::BracedVar(_))
    }

    pub fn is_command(&self) -> bool {
        matches!(self.part, WordPart::CommandSub(_) | WordPart::Backtick(_))
    }

    /// Whether it gives a word for each of several values, even in quotes.
    pub fn is_list(&self) -> bool {
        match &self.part {
            WordPart::SimpleVar(var) => var.name() == "@",
            WordPart::BracedVar(var) => {
                let is_all = var.subscript().and_then(|it| it.all()) == Some(AllElements::At)
                    || var.name().is_some_and(|name| name.text() == "@");
                is_all
                    && var.prefix() != Some(VarPrefix::Length)
                    && !matches!(var.op(), Some(VarOp::Test { op: TestOp::Alternative, .. }))
            }
            _ => false,
        }
    }

    /// The name in `$x` or `${x}`, with its place.
    pub fn plain_name(&self) -> Option<(String, TextRange)> {
        match &self.part {
            WordPart::SimpleVar(var) => Some((var.name().to_owned(), after_sigil(var.range()))),
            WordPart::BracedVar(var) => {
                let name = var.name()?;
                (var.range().len() == name.range().len() + TextSize::of("${}"))
                    .then(|| (name.text().to_owned(), name.range()))
            }
            _ => None,
        }
    }

    /// The commands of a substitution.
    pub fn commands(&self) -> Option<CommandList> {
        match &self.part {
            WordPart::CommandSub(it) => it.body(),
            WordPart::Backtick(it) => it.body(),
            _ => None,
        }
    }
}

/// The range of `len` bytes that starts `offset` bytes into `whole`.
pub fn inside(whole: TextRange, offset: usize, len: usize) -> TextRange {
    TextRange::at(whole.start() + TextSize::from(offset as u32), (len as u32).into())
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `word` is one of the space-separated `words`.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|it| it == word)
}
