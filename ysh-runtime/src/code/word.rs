//! Words after lowering.

use ysh_value::Str;

use super::arith::Arith;
use super::braces::Braces;
use super::param::Param;
use super::process::{CommandSub, ProcessSub};
use super::{Chunk, Op, VarRef};
use crate::base::error::Reach;
use crate::base::source::Span;

/// What may still happen to a part's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quoting {
    /// Nothing: it stands for itself.
    Quoted,
    /// It was written without quotes, so its wildcards count.
    Literal,
    /// It comes from an unquoted substitution, so it is also split into fields.
    Split,
}

/// A piece of a word. Double quotes are gone: they are in the `quoting` of what they held.
pub(crate) struct Part {
    pub(crate) kind: PartKind,
    pub(crate) quoting: Quoting,
    pub(crate) span: Span,
}

pub(crate) enum PartKind {
    Text(Str),
    /// `$name`
    Var(VarRef),
    /// `$1`, by its index from zero.
    Argument(usize),
    /// Every other `$x` and `${ }`.
    Param(Box<Param>),
    Arith(Box<Arith>),
    /// `~name`
    Tilde(Str),
    /// The same in an argument such as `prefix=~`, where only bash expands it.
    TildeInArgument(Str),
    Command(Box<CommandSub>),
    Process(Box<ProcessSub>),
    /// `$[expr]`
    Expr(Box<Chunk>),
    Splice(Box<Splice>),
    /// A substitution in a tagged string.
    Formatted(Box<(Part, VarRef)>),
    /// Text that is an error only if it is expanded.
    Invalid(Reach, &'static str),
}

pub(crate) enum Splice {
    /// `@name`
    Var(VarRef),
    /// `@[expr]`
    Expr(Chunk),
    /// `@(command)`
    Command(CommandSub),
}

/// A word that gives one string.
#[derive(Default)]
pub(crate) struct Word {
    pub(crate) parts: Box<[Part]>,
    /// Whether `@(a|b)` or one of its kin is written in it.
    pub(crate) has_extglob: bool,
}

/// Words that give any number of strings.
pub(crate) struct Words(pub(crate) Box<[Field]>);

/// One of [`Words`], by the least work that expands it.
pub(crate) enum Field {
    Constant(Str),
    /// It always gives exactly one field.
    Single(Word),
    /// One substitution and nothing else, whose fields can usually be taken without a copy.
    Lone(Part),
    General(Word),
    Braces(Box<Braces>),
}

impl Part {
    pub(crate) fn text(text: impl Into<Str>, quoting: Quoting) -> Self {
        Self { kind: PartKind::Text(text.into()), quoting, span: Span::default() }
    }

    /// Its text, if that is written without quotes.
    pub(crate) fn unquoted_text(&self) -> Option<&Str> {
        match &self.kind {
            PartKind::Text(text) if self.quoting != Quoting::Quoted => Some(text),
            _ => None,
        }
    }

    /// Whether it may give some number of fields other than one, even in quotes.
    pub(crate) fn may_be_list(&self) -> bool {
        match &self.kind {
            PartKind::Param(param) => param.may_be_list(),
            PartKind::Splice(_) => true,
            PartKind::Formatted(inner) => inner.0.may_be_list(),
            _ => false,
        }
    }

    /// Whether expanding it certainly assigns nothing and runs no code.
    pub(crate) fn is_pure(&self) -> bool {
        match &self.kind {
            PartKind::Text(_)
            | PartKind::Var(_)
            | PartKind::Argument(_)
            | PartKind::Tilde(_)
            | PartKind::TildeInArgument(_) => true,
            PartKind::Param(param) => param.is_pure(),
            PartKind::Arith(arith) => arith.is_pure(),
            _ => false,
        }
    }
}

impl Word {
    /// The most parts that [`Op::Join`] takes.
    pub(crate) const MOST_JOINED: usize = 8;

    /// The string, if the word has no expansions.
    pub(crate) fn constant(&self) -> Option<Str> {
        self.parts.iter().try_fold(Str::new(), |mut joined, part| {
            let PartKind::Text(text) = &part.kind else { return None };
            if joined.is_empty() {
                return Some(text.clone());
            }
            joined.push_bytes(text);
            Some(joined)
        })
    }

    /// Whether expanding it certainly assigns nothing and runs no code.
    pub(crate) fn is_pure(&self) -> bool {
        self.parts.iter().all(Part::is_pure)
    }

    /// Whether expanding it may reach a command substitution.
    pub(crate) fn may_run_commands(&self) -> bool {
        self.parts.iter().any(|part| match &part.kind {
            PartKind::Expr(chunk) => chunk.ops.iter().any(Op::may_run_commands),
            _ => !part.is_pure(),
        })
    }

    /// Whether it is `name[...]` with quotes or substitutions between the brackets.
    pub(crate) fn has_computed_subscript(&self) -> bool {
        matches!(&*self.parts, [Part { kind: PartKind::Text(start), .. }, _, ..] if start.contains(&b'['))
    }

    /// Whether its unquoted text, whatever the substitutions give, makes it a glob.
    pub(crate) fn has_wildcards(&self) -> bool {
        let texts = self.parts.iter().filter_map(Part::unquoted_text);
        let mut bytes = texts.flat_map(|text| text.iter().copied());
        self.has_extglob
            || bytes.clone().any(|byte| matches!(byte, b'*' | b'?'))
            || (bytes.any(|byte| byte == b'[') && bytes.any(|byte| byte == b']'))
    }
}

impl Field {
    pub(crate) fn new(word: Word) -> Self {
        let is_whole = |part: &Part| part.quoting != Quoting::Split && !part.may_be_list();
        if word.has_wildcards() || word.parts.is_empty() {
            Self::General(word)
        } else if word.parts.iter().all(is_whole) {
            word.constant().map_or(Self::Single(word), Self::Constant)
        } else {
            match <[Part; 1]>::try_from(word.parts.into_vec()) {
                Ok([part]) => Self::Lone(part),
                Err(parts) => Self::General(Word { parts: parts.into(), has_extglob: false }),
            }
        }
    }

    /// Whether it only joins text and the values of variables.
    pub(crate) fn only_reads(&self) -> bool {
        let only_reads = |part: &Part| {
            matches!(
                part.kind,
                PartKind::Text(_)
                    | PartKind::Var(_)
                    | PartKind::Argument(_)
                    | PartKind::Tilde(_)
                    | PartKind::TildeInArgument(_)
            )
        };
        match self {
            Self::Constant(_) => true,
            Self::Single(word) | Self::General(word) => word.parts.iter().all(only_reads),
            Self::Lone(part) => only_reads(part),
            Self::Braces(_) => false,
        }
    }

    /// The field, if the word has no expansions.
    pub(crate) fn constant(&self) -> Option<&Str> {
        if let Self::Constant(text) = self { Some(text) } else { None }
    }
}

impl Words {
    /// The fields, if no word has an expansion.
    pub(crate) fn constants(&self) -> Option<Vec<Str>> {
        self.0.iter().map(|field| field.constant().cloned()).collect()
    }

    /// Whether expanding them certainly assigns nothing and runs no code.
    pub(crate) fn is_pure(&self) -> bool {
        self.0.iter().all(|field| match field {
            Field::Constant(_) => true,
            Field::Single(word) | Field::General(word) => word.is_pure(),
            Field::Lone(part) => part.is_pure(),
            Field::Braces(braces) => braces.parts.iter().all(Part::is_pure),
        })
    }
}

/// The name after the tilde that starts `text`. It may end with the text only if the word does.
pub(crate) fn tilde_name(text: &[u8], ends_word: bool) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"~")?;
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.+-@".contains(byte);
    let (name, after) = rest.split_at(rest.iter().take_while(|byte| in_name(byte)).count());
    after.first().map_or(ends_word, |next| matches!(next, b'/' | b':')).then_some(name)
}
