//! Arithmetic after lowering.

use ysh_syntax::ast::ArithOp;
use ysh_value::Str;

use super::VarRef;
use super::word::Word;
use crate::base::error::Result;
use crate::base::integers::decimal_of;
use crate::base::source::Span;

/// Text in an arithmetic place. As a subscript it may turn out to be a key.
pub(crate) struct Arith {
    /// The substitutions, which are all expanded before anything is computed.
    pub(crate) holes: Box<[Word]>,
    pub(crate) expr: Expr,
    /// Whether an assignment is written in it, or may appear once it is expanded.
    pub(crate) assigns: bool,
    pub(crate) span: Span,
}

impl Arith {
    /// Whether it is written with no assignment and runs no code.
    pub(crate) fn is_pure(&self) -> bool {
        !self.assigns && self.holes.iter().all(Word::is_pure)
    }
}

/// Text with holes in it.
pub(crate) type Template = Box<[Piece]>;

pub(crate) enum Piece {
    Text(Str),
    Hole(usize),
}

/// A whole expression or a subscript, both as text and as a tree.
pub(crate) struct Expr {
    pub(crate) template: Template,
    /// `None` if the text parses only after it is expanded, or not at all.
    pub(crate) tree: Option<Node>,
    /// The holes in the tree's own operands, each with whether it is a whole operand.
    pub(crate) operands: Box<[(usize, bool)]>,
}

pub(crate) enum Node {
    Number(i64),
    Var(VarRef),
    Hole(usize),
    /// An operand that is spelt with holes, such as `10#$n`.
    Spelt(Template),
    Element(Box<Place>),
    Negate(Box<Node>),
    Not(Box<Node>),
    Complement(Box<Node>),
    /// Any operator but `&&` and `||`.
    Binary(ArithOp, Box<[Node; 2]>),
    /// Operators that apply from the left.
    Chain(Box<Node>, Box<[(ArithOp, Node)]>),
    Choice(Box<[Node; 3]>),
    Assign(Box<Assign>),
    /// The inside of `a[]`.
    NoSubscript,
    /// A fault that counts only if it is reached.
    Invalid(Box<(String, Span)>),
}

/// A variable or an element.
pub(crate) struct Place {
    pub(crate) name: Name,
    pub(crate) subscript: Option<Expr>,
}

pub(crate) enum Name {
    Fixed(VarRef),
    Spelt(Template),
}

/// `=`, `+=` and its kin, `++` and `--`.
pub(crate) struct Assign {
    pub(crate) place: Place,
    pub(crate) op: Option<ArithOp>,
    pub(crate) value: Node,
    pub(crate) gives_old_value: bool,
}

impl Expr {
    /// The tree, if these texts in its holes leave its shape as it is.
    #[inline]
    pub(crate) fn tree_for(&self, holes: &[Str]) -> Option<&Node> {
        let fits = |&(hole, is_whole): &(usize, bool)| {
            let text = &holes[hole];
            let in_operand = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
            (is_whole && decimal_of(text).is_some())
                || (!text.is_empty() && text.iter().all(in_operand))
        };
        self.tree.as_ref().filter(|_| self.operands.iter().all(fits))
    }
}

pub(crate) fn fill(template: &[Piece], holes: &[Str]) -> Result<Str> {
    let mut texts = template.iter().map(|piece| match piece {
        Piece::Text(text) => text,
        Piece::Hole(hole) => &holes[*hole],
    });
    let mut joined = texts.next().cloned().unwrap_or_default();
    texts.try_for_each(|text| joined.try_push_bytes(text))?;
    Ok(joined)
}
