//! The role of a name in the tree, and the entries of the catalogue that it may mean.

use ysh_runtime::catalogue::{self, Entry, Kind};
use ysh_syntax::lint::Type;
use ysh_syntax::{SyntaxKind, SyntaxToken, TextSize, ast};

use super::workspace::Script;

/// What kind of name the grammar expects at a place.
pub(super) enum Role {
    Keyword,
    /// The first word of a command.
    Command,
    /// An argument of `shopt` or `set`.
    Option,
    /// After `$` or `@`, or the target of an assignment.
    Variable,
    /// A variable or a func in an expression.
    Operand,
    /// After `.`, `->` or `=>`.
    Member {
        receiver: Option<Type>,
        arrow: Arrow,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrow {
    Dot,
    Thin,
    Fat,
}

impl Role {
    pub(super) fn of(script: &Script, token: &SyntaxToken) -> Option<Self> {
        let parent = token.parent()?;
        match (token.kind(), parent.kind()) {
            (SyntaxKind::Keyword, _) => Some(Self::Keyword),
            (SyntaxKind::NameRef, _) => Some(Self::Operand),
            (SyntaxKind::SimpleVar | SyntaxKind::Splice, _) => Some(Self::Variable),
            (SyntaxKind::Name, SyntaxKind::BracedVar | SyntaxKind::Assignment) => {
                Some(Self::Variable)
            }
            (SyntaxKind::Name, SyntaxKind::AttrExpr) => {
                let attribute = ast::AttrExpr::cast(parent)?;
                let arrow = match attribute.op()?.text() {
                    "->" => Arrow::Thin,
                    "=>" => Arrow::Fat,
                    _ => Arrow::Dot,
                };
                let receiver = script.analysis.type_before(attribute.base()?.range().end());
                Some(Self::Member { receiver, arrow })
            }
            (SyntaxKind::Literal, SyntaxKind::Word)
                if parent.text_range() == token.text_range() =>
            {
                let name = ast::SimpleCommand::cast(parent.parent()?)?.name()?;
                if name.range() == token.text_range() {
                    return Some(Self::Command);
                }
                matches!(script.text.slice(name.range()), b"shopt" | b"set").then_some(Self::Option)
            }
            _ => None,
        }
    }

    /// The catalogue's entries that can stand here.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        catalogue::entries().filter(move |entry| match (self, entry.kind()) {
            (Self::Keyword | Self::Command, Kind::Keyword)
            | (Self::Command, Kind::Builtin)
            | (Self::Option, Kind::Option)
            | (Self::Variable | Self::Operand, Kind::Variable)
            | (Self::Operand | Self::Member { arrow: Arrow::Fat, .. }, Kind::Func) => true,
            (Self::Member { receiver, arrow }, Kind::Method) => {
                let owner = entry.name().split(['.', '-']).next();
                entry.name().contains("->") == (*arrow == Arrow::Thin)
                    && receiver.as_ref().is_none_or(|receiver| Some(receiver.name()) == owner)
            }
            _ => false,
        })
    }
}

/// An entry's name as it is written in code: a method's has no receiver.
pub(super) fn short_name(entry: &Entry) -> &'static str {
    match entry.kind() {
        Kind::Method => entry.name().rsplit(['.', '>']).next().unwrap_or_default(),
        _ => entry.name(),
    }
}

pub(super) fn is_method(name: &str) -> bool {
    catalogue::entries().any(|entry| entry.kind() == Kind::Method && short_name(&entry) == name)
}

/// The token's text without a `$` or an `@`.
pub(super) fn bare_name(token: &SyntaxToken) -> &str {
    let has_sigil = matches!(token.kind(), SyntaxKind::SimpleVar | SyntaxKind::Splice);
    token.text().get(usize::from(has_sigil)..).unwrap_or_default()
}

/// The tokens that touch `offset`, the one after it first.
pub(super) fn tokens_at(script: &Script, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    let root = script.analysis.parse().syntax();
    let is_inside = root.text_range().contains_inclusive(offset) && !root.text_range().is_empty();
    let tokens: Vec<_> =
        is_inside.then(|| root.token_at_offset(offset)).into_iter().flatten().collect();
    tokens.into_iter().rev()
}
