//! The types that can be told without running the script.
//!
//! `infer` gives the type of an expression from those of its variables. `flow` finds a variable's
//! type at each place where it is read, with `assign` and `narrow`, and `summary` drives it.

mod args;
mod assign;
mod builtins;
mod effects;
mod flow;
mod infer;
mod narrow;
mod shape;
mod signature;
mod state;
mod summary;
mod usage;

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

pub(super) use builtins::{Builtins, Method, builtins};
pub(super) use effects::is_target;
pub(super) use infer::{binary, constant_int};
pub(super) use signature::{Group, Param as Parameter, Signature};
pub(super) use usage::{Form, Presence, Usage};

use crate::ast::{Expr, Param, TypeExpr};

/// The types whose methods are all builtin, by the names that annotations give them.
const CLOSED: &[&str] = &[
    "Bool",
    "Command",
    "DebugFrame",
    "Dict",
    "Eggex",
    "Expr",
    "Float",
    "Frame",
    "Func",
    "Int",
    "List",
    "Match",
    "Null",
    "Place",
    "Proc",
    "Range",
    "Str",
];

/// The type of a YSH value.
#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    name: &'static str,
    detail: Detail,
    may_be_null: bool,
    /// False if it rests on an annotation, which the shell does not enforce.
    is_certain: bool,
}

/// A variable at one place where it is named.
#[derive(Clone, Debug)]
pub(super) struct Seen {
    ty: Option<Type>,
    /// How far down its shape can be relied on by whatever the value is given to.
    safe_depth: usize,
    /// Whether a test has just found it null on one of the ways here.
    pub is_suspect: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Detail {
    None,
    /// What a List holds.
    Items(Rc<Type>),
    /// Each item of a List whose length is known.
    Row(Rc<[Option<Type>]>),
    Entries(Rc<shape::Entries>),
    /// A Str that cannot be read as a number.
    Prose,
    /// The two or more types that an `Either` may be.
    Cases(Rc<[Type]>),
    /// The groups of an Eggex, or of the Eggex that made a Match.
    Captures(Rc<Captures>),
    Signature(Rc<Signature>),
    /// What a module provides.
    Members(Rc<[Rc<str>]>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::lint) struct Captures {
    pub count: usize,
    pub names: BTreeSet<String>,
}

impl Type {
    pub(super) const BOOL: Self = Self::plain("Bool");
    pub(super) const INT: Self = Self::plain("Int");
    pub(super) const FLOAT: Self = Self::plain("Float");
    pub(super) const STR: Self = Self::plain("Str");
    pub(super) const LIST: Self = Self::plain("List");
    pub(super) const DICT: Self = Self::plain("Dict");
    const NULL: Self =
        Self { name: "Null", detail: Detail::None, may_be_null: true, is_certain: true };
    /// The type of no value: that of a variable in a branch that its tests rule out.
    const NEVER: Self = Self::plain("Never");

    /// The name by which its methods are known, such as `Str`, `List` or `io`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The names that a module provides. Other types have none.
    pub fn members(&self) -> impl Iterator<Item = &str> {
        let members = if let Detail::Members(members) = &self.detail { &**members } else { &[] };
        members.iter().map(|name| &**name)
    }

    const fn plain(name: &'static str) -> Self {
        Self { name, detail: Detail::None, may_be_null: false, is_certain: true }
    }

    fn strings() -> Self {
        Self::list_of(Some(Self::STR))
    }

    fn with(&self, detail: Detail) -> Self {
        Self { detail, ..*self }
    }

    fn no_surer_than(self, source: &Self) -> Self {
        Self { is_certain: self.is_certain && source.is_certain, ..self }
    }

    fn closed(name: &str) -> Option<Self> {
        let name = CLOSED.iter().find(|known| **known == name)?;
        Some(Self { may_be_null: *name == "Null", ..Self::plain(name) })
    }

    /// Reads `Str`, `List[Str]` or `Match|Null`.
    fn from_text(text: &str) -> Option<Self> {
        match text.trim() {
            // Which of several it is mostly follows from the arguments, so a script need not ask.
            "Match|Null" => Self::closed("Match")?.join(&Self::NULL),
            text if text.contains('|') => None,
            text => match text.strip_suffix(']').and_then(|text| text.split_once('[')) {
                Some(("List", item)) => Some(Self::list_of(Self::closed(item))),
                Some((name, _)) => Self::closed(name),
                None => Self::closed(text),
            },
        }
    }

    pub(super) fn annotated(annotation: &TypeExpr) -> Option<Self> {
        let ty = Self::from_text(&annotation.syntax().text().to_string())?;
        Some(Self { is_certain: false, ..ty })
    }

    /// The type of a parameter in the word (0), typed (1), named (2) or block (3) group.
    pub(super) fn of_parameter(param: &Param, group: usize) -> Option<Self> {
        match (group, param.is_rest()) {
            (0, true) => Some(Self::strings()),
            (1, true) => Some(Self::LIST),
            (_, true) => Some(Self::DICT),
            _ if matches!(param.default(), Some(Expr::Atom(atom)) if atom.value().is_none()) => {
                None
            }
            (0, _) => Some(Self::STR),
            _ => Self::annotated(&param.ty()?),
        }
    }

    pub(super) fn callable(is_proc: bool, signature: Option<Signature>) -> Self {
        let detail = signature.map_or(Detail::None, |it| Detail::Signature(Rc::new(it)));
        Self::plain(if is_proc { "Proc" } else { "Func" }).with(detail)
    }

    pub(super) fn module(members: Rc<[Rc<str>]>) -> Self {
        Self::plain("Obj").with(Detail::Members(members))
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.name == name
    }

    pub(super) fn is_any(&self, names: &[&str]) -> bool {
        names.contains(&self.name)
    }

    /// Whether it is an object, which may have any method and overload any operation.
    pub(super) fn is_object(&self) -> bool {
        !CLOSED.contains(&self.name)
    }

    pub(super) fn captures(&self) -> Option<&Captures> {
        if let Detail::Captures(captures) = &self.detail { Some(captures) } else { None }
    }

    pub(super) fn signature(&self) -> Option<&Signature> {
        if let Detail::Signature(signature) = &self.detail { Some(signature) } else { None }
    }

    /// Whether it is one type, or one type and null.
    fn is_single(&self) -> bool {
        !self.is_any(&["Either", "Never"])
    }

    pub(super) fn may_be_null(&self) -> bool {
        self.may_be_null
    }

    pub(super) fn is_certain(&self) -> bool {
        self.is_certain
    }

    pub(super) fn is_prose(&self) -> bool {
        self.detail == Detail::Prose
    }

    /// The type of one of the `count` variables of a loop over this, counted from the last.
    fn loop_variable(&self, from_end: usize, count: usize) -> Option<Self> {
        let ty = match (self.name, from_end, count) {
            ("Dict", 0, 1) | ("Dict", 1, _) | ("Stdin", 0, _) => Self::STR,
            ("Range", ..) | ("Dict", 2, _) | ("List" | "Stdin", 1, _) => Self::INT,
            _ => self.item()?,
        };
        Some(ty.no_surer_than(self))
    }

    /// As [`with_article`](Self::with_article), with the type of a List's items.
    pub(super) fn described(&self) -> String {
        if self.is("List") { format!("a {self}") } else { self.with_article() }
    }

    /// `a Str` or `an Int`.
    pub(super) fn with_article(&self) -> String {
        match self.name {
            "Either" => {
                self.cases().iter().map(Self::with_article).collect::<Vec<_>>().join(" or ")
            }
            "Null" => "null".to_owned(),
            "io" | "vm" => self.name.to_owned(),
            name if name.starts_with(['E', 'I', 'O']) => format!("an {name}"),
            name => format!("a {name}"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.item().filter(|item| self.is("List") && item.is_single()) {
            Some(item) => write!(f, "{}[{item}]", self.name),
            None => f.write_str(self.name),
        }
    }
}
