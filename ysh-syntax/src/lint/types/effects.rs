//! What each use of a variable may do to its value, told from the syntax around the use.
//!
//! A shape is known only while nothing out of sight can change the value. So a use is harmless if
//! it is of a known harmless form, and any other lets the value escape.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Type, builtins};
use crate::ast::{self, ArgKind, AttrOp, CompareOp, Expr, UnaryOp};
use crate::lint::SymbolKind;
use crate::lint::model::{Form, Model, ScopeId, ScopeKind, SymbolId, Usage};
use crate::{SyntaxKind as K, SyntaxNode, TextRange, TextSize};

/// The depth of what is never changed.
pub(super) const NOWHERE: usize = usize::MAX;

/// How many names, each given the value of the last, are followed.
const MAX_ALIASES: usize = 16;

/// The builtin funcs that keep nothing of their arguments, and those that keep only the items.
const READERS: &[&str] = &["join", "keys", "str", "toJson", "toJson8", "sum", "mean", "any", "all"];
const COPIERS: &[&str] = &[
    "dict", "get", "items", "list", "max", "min", "reversed", "sorted", "unique", "values", "zip",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Effect {
    None,
    /// Containers this many levels down, or more, may be changed now or later.
    Escape(usize),
    /// What lies that many levels down becomes the value of another variable, or a part of that
    /// value if `gap` is 1.
    Alias {
        depth: usize,
        gap: usize,
        to: SymbolId,
    },
    /// `setvar d.key = …`
    Store(Rc<str>),
    /// `call items->append(…)`
    Append,
    /// The script asks about the key, so later code may be guarded by the answer.
    AskKey(Rc<str>),
    /// The same for its length, its truth or what it equals.
    AskValue,
    AskType,
}

/// A place where a variable is read.
pub(super) struct Use {
    pub symbol: SymbolId,
    /// The proc, func, block or file whose code it is in.
    pub frame: ScopeId,
    pub effect: Effect,
}

#[derive(Default)]
pub(super) struct Uses {
    pub by_offset: HashMap<TextSize, Use>,
    by_symbol: HashMap<SymbolId, Vec<TextSize>>,
    /// For each variable, how far down the first container is that anything may change.
    exposures: HashMap<SymbolId, usize>,
    /// The same for the uses in other procs, funcs and blocks, if there are any.
    outer_exposures: HashMap<SymbolId, usize>,
}

impl Effect {
    /// What is known of the value afterwards, without a look at what is stored.
    pub fn apply(&self, ty: &Type) -> Option<Type> {
        Some(match self {
            Self::None => ty.clone(),
            Self::Escape(depth) | Self::Alias { depth, .. } => ty.pruned(*depth),
            Self::Store(key) => ty.with_entry(key, None),
            Self::Append => ty.pruned(0),
            Self::AskKey(key) if ty.lacks_key(key) => ty.with_entry(key, None),
            Self::AskKey(_) => ty.clone(),
            Self::AskValue if !ty.is("Null") => ty.without_extent(),
            Self::AskValue | Self::AskType => return None,
        })
    }
}

impl Uses {
    pub fn of(model: &Model) -> Self {
        let mut uses = Self::default();
        let root = model.parse.syntax();
        for read in model.reads.iter().filter(|read| !read.range.is_empty()) {
            let Some(symbol) = read.symbol else { continue };
            let effect = match Expr::cast(root.covering_element(read.range)) {
                Some(name @ Expr::Var(_)) if matches!(read.usage, Usage::Expr | Usage::Global) => {
                    effect_on(model, name).unwrap_or(Effect::Escape(0))
                }
                // `unset`, or a subscript in shell syntax.
                _ if matches!(read.usage, Usage::Guarded | Usage::Arith) => Effect::Escape(0),
                _ => Effect::None,
            };
            let frame = model.frame_of(read.scope);
            uses.by_offset.insert(read.range.start(), Use { symbol, frame, effect });
            uses.by_symbol.entry(symbol).or_default().push(read.range.start());
        }
        for symbol in model.symbol_ids() {
            uses.settle(model, symbol, MAX_ALIASES);
        }
        uses
    }

    pub fn of_symbol(&self, symbol: SymbolId) -> impl Iterator<Item = &Use> {
        self.by_symbol.get(&symbol).into_iter().flatten().map(|offset| &self.by_offset[offset])
    }

    pub fn exposure(&self, symbol: SymbolId) -> usize {
        self.exposures.get(&symbol).copied().unwrap_or(0)
    }

    pub fn outer_exposure(&self, symbol: SymbolId) -> usize {
        self.outer_exposures.get(&symbol).copied().unwrap_or(NOWHERE)
    }

    /// Whether the code of the variable's own frame is all that reads it.
    pub fn is_local(&self, symbol: SymbolId) -> bool {
        !self.outer_exposures.contains_key(&symbol)
    }

    /// Works out the variable's exposure, and turns each of its aliases into an escape.
    fn settle(&mut self, model: &Model, symbol: SymbolId, aliases_left: usize) -> usize {
        if self.exposures.contains_key(&symbol) || aliases_left == 0 {
            return self.exposure(symbol);
        }
        // A cycle of aliases sees the worst.
        self.exposures.insert(symbol, 0);
        let mut exposure = NOWHERE;
        if model.is_shared(symbol) {
            exposure = 0;
            self.outer_exposures.insert(symbol, 0);
        }
        let frame = model.frame_of(model.symbol(symbol).scope);
        for offset in self.by_symbol.get(&symbol).cloned().unwrap_or_default() {
            let mut effect = self.by_offset[&offset].effect.clone();
            if let Effect::Alias { depth, gap, to } = effect {
                let inner = self.settle(model, to, aliases_left - 1);
                effect = Effect::Escape(inner.saturating_add(depth + gap));
            }
            let depth = match effect {
                Effect::Escape(depth) => depth,
                Effect::Store(_) | Effect::Append => 0,
                _ => NOWHERE,
            };
            exposure = exposure.min(depth);
            if self.by_offset[&offset].frame != frame {
                self.outer_exposures.insert(symbol, depth.min(self.outer_exposure(symbol)));
            }
            self.by_offset.entry(offset).and_modify(|it| it.effect = effect);
        }
        self.exposures.insert(symbol, exposure);
        exposure
    }
}

impl Model {
    /// The scope whose code runs as one sequence with that of `scope`.
    pub(super) fn frame_of(&self, scope: ScopeId) -> ScopeId {
        let is_frame = |&id: &ScopeId| self.scope(id).kind != ScopeKind::Comprehension;
        self.chain(scope).find(is_frame).unwrap_or(ScopeId::FILE)
    }

    /// The parameter that the argument fills, in a call of the script's own proc or func.
    pub(in crate::lint) fn parameter_for(&self, arg: &ast::Arg) -> Option<SymbolId> {
        let (list, index) = position(arg).filter(|(list, _)| !list.is_lazy())?;
        let owner = list.syntax().parent()?;
        let callee = match ast::CallExpr::cast(owner.clone()).map(|call| call.callee()) {
            Some(Some(Expr::Var(name))) => self.id_at(name.range().start())?,
            Some(_) => return None,
            None => self.call_at(owner.text_range().start())?.callee?,
        };
        parameter(self, callee, index)
    }

    /// Whether code that is out of sight may reach the variable's value.
    pub(super) fn is_shared(&self, id: SymbolId) -> bool {
        let symbol = self.symbol(id);
        let is_provided = || self.provided.iter().flatten().any(|(name, _)| *name == symbol.name);
        self.reads_anything
            || self.is_hidden(symbol)
            || symbol.file.is_some()
            || symbol.is_global() && (self.is_open || is_provided())
    }
}

/// Follows the name up through `.key` and `[i]`, to whatever takes the value.
fn effect_on(model: &Model, name: Expr) -> Option<Effect> {
    let (mut value, mut depth) = (name, 0);
    loop {
        let parent = value.element().parent()?;
        let is_first = parent.text_range().start() == value.range().start();
        match Expr::cast(parent.clone()) {
            Some(paren @ Expr::Paren(_)) => value = paren,
            Some(Expr::Attr(method)) if is_callee(&parent) => return called(model, &method, depth),
            Some(Expr::Attr(bound)) if bound.op()? != AttrOp::Dot => {
                return Some(Effect::Escape(depth));
            }
            Some(inner @ (Expr::Attr(_) | Expr::Index(_))) if is_first => {
                if is_target(&inner) {
                    let key = model.constant_key(&inner).filter(|_| depth == 0);
                    return Some(
                        key.map_or(Effect::Escape(depth), |key| Effect::Store(key.into())),
                    );
                }
                (value, depth) = (inner, depth + 1);
            }
            _ => {
                return Some(match taken_by(model, &parent, &value, depth)? {
                    Effect::AskKey(_) | Effect::AskValue if depth > 0 => Effect::Escape(depth),
                    effect => effect,
                });
            }
        }
    }
}

fn is_callee(node: &SyntaxNode) -> bool {
    node.parent().is_some_and(|parent| parent.kind() == K::CallExpr)
}

/// Whether the expression is assigned by a `setvar` or a `setglobal`.
pub(in crate::lint) fn is_target(expr: &Expr) -> bool {
    let mutation = expr.element().parent().and_then(ast::Mutation::cast);
    mutation.is_some_and(|it| expr.range().end() <= it.op_range().start())
}

fn called(model: &Model, method: &ast::AttrExpr, depth: usize) -> Option<Effect> {
    let (name, call) = (method.name()?, ast::CallExpr::cast(method.syntax().parent()?)?);
    let is_own = model.find(name.text(), model.scope_at(name.range().start())).is_some();
    Some(match method.op()? {
        AttrOp::Dot => Effect::None,
        AttrOp::ThinArrow if depth == 0 && name.text() == "append" => Effect::Append,
        AttrOp::FatArrow if !is_own => {
            let key = call.args()?.args().next().and_then(|(_, arg)| arg.value());
            match builtin_effect(model, name.text(), &call, key, depth) {
                Effect::AskKey(_) | Effect::AskValue if depth > 0 => Effect::Escape(depth),
                effect => effect,
            }
        }
        _ => Effect::Escape(depth),
    })
}

fn taken_by(model: &Model, parent: &SyntaxNode, value: &Expr, depth: usize) -> Option<Effect> {
    let alias = |name: TextRange, gap| {
        let to = model.id_at(name.start());
        to.map_or(Effect::Escape(depth + gap), |to| Effect::Alias { depth, gap, to })
    };
    Some(match parent.kind() {
        K::ExprSub | K::ExprSplice | K::ExprCommand | K::RangeExpr | K::IndexExpr => Effect::None,
        K::CallExpr | K::RegexSplice => Effect::None,
        K::IfArm | K::While | K::Case | K::CaseArm => Effect::AskValue,
        K::UnaryExpr if ast::UnaryExpr(parent.clone()).op()? == UnaryOp::Not => Effect::AskValue,
        K::UnaryExpr => Effect::None,
        K::SliceExpr | K::BinaryExpr => Effect::Escape(depth + 1),
        K::CompareExpr => compared(model, &ast::CompareExpr(parent.clone()), value),
        K::For => alias(ast::For(parent.clone()).names().last()?.range(), 1),
        K::Comprehension => {
            let node = ast::Comprehension(parent.clone());
            match node.iterable()?.range() == value.range() {
                true => alias(node.names().last()?.range(), 1),
                false => Effect::Escape(depth),
            }
        }
        K::VarDecl => match &ast::VarDecl(parent.clone()).bindings().collect::<Vec<_>>()[..] {
            [only] => alias(only.name()?.range(), 0),
            _ => Effect::Escape(depth + 1),
        },
        K::Mutation => match &ast::Mutation(parent.clone()).targets().collect::<Vec<_>>()[..] {
            [Expr::Var(only)] => alias(only.range(), 0),
            _ => Effect::Escape(depth),
        },
        K::Arg => {
            argument(model, &ast::Arg(parent.clone()), depth).unwrap_or(Effect::Escape(depth))
        }
        _ => Effect::Escape(depth),
    })
}

fn compared(model: &Model, chain: &ast::CompareExpr, value: &Expr) -> Effect {
    match chain.rest().next() {
        Some((CompareOp::In | CompareOp::NotIn, _, right)) if right.range() == value.range() => {
            let key = chain.first().and_then(|key| model.constant_string(&key));
            key.map_or(Effect::AskValue, |key| Effect::AskKey(key.into()))
        }
        Some((CompareOp::Lt | CompareOp::Le | CompareOp::Gt | CompareOp::Ge, ..)) => Effect::None,
        _ => Effect::AskValue,
    }
}

/// The list that holds a positional argument, and its index there.
fn position(arg: &ast::Arg) -> Option<(ast::ArgList, usize)> {
    let list = ast::ArgList::cast(arg.syntax().parent()?)?;
    // A long list is not searched for each of its arguments.
    let mut plain = list.args().take(16).take_while(|(kind, _)| *kind == ArgKind::Positional);
    Some((list, plain.position(|(_, it)| it.range() == arg.range())?))
}

fn argument(model: &Model, arg: &ast::Arg, depth: usize) -> Option<Effect> {
    if let Some(to) = model.parameter_for(arg) {
        return Some(Effect::Alias { depth, gap: 0, to });
    }
    let (list, index) = position(arg)?;
    let owner = list.syntax().parent()?;
    let Some(call) = ast::CallExpr::cast(owner.clone()) else {
        return match model.call_at(owner.text_range().start())?.standard_name() {
            "json" | "json8" | "pp" => Some(Effect::None),
            "assert" => Some(Effect::AskValue),
            _ => None,
        };
    };
    let Expr::Var(name) = call.callee()? else { return None };
    let is_builtin = model.id_at(name.range().start()).is_none();
    let key = list.args().nth(1).and_then(|(_, arg)| arg.value());
    (is_builtin && index == 0).then(|| builtin_effect(model, name.text(), &call, key, depth))
}

/// The positional parameter of a proc or a func that the script defines once.
fn parameter(model: &Model, callee: SymbolId, index: usize) -> Option<SymbolId> {
    let symbol = model.symbol(callee);
    let [definition] = &symbol.writes[..] else { return None };
    if definition.form != Form::Definition || symbol.file.is_some() {
        return None;
    }
    let node = model.parse.syntax().covering_element(definition.extent).into_node()?;
    let params = node.children().find_map(ast::ParamList::cast)?;
    let group = params.groups().nth(usize::from(symbol.kind == SymbolKind::Proc))?;
    let param = group.params().nth(index).filter(|param| !param.is_rest())?;
    model.id_at(param.name()?.range().start())
}

/// What a builtin func does with its first argument. `second` is the next.
fn builtin_effect(
    model: &Model,
    name: &str,
    call: &ast::CallExpr,
    second: Option<Expr>,
    depth: usize,
) -> Effect {
    let is_printed = call.syntax().parent().is_some_and(|it| it.kind() == K::ExprSub);
    let key = second.and_then(|key| model.constant_string(&key));
    match (name, key) {
        _ if builtins().func(name).is_none() => Effect::Escape(depth),
        ("len" | "type" | "get", _) if is_printed => Effect::None,
        ("type", _) => Effect::AskType,
        ("len" | "bool", _) => Effect::AskValue,
        // The key is then taken to be there, with a value of which nothing is known.
        ("get", Some(key)) if depth == 0 => Effect::Store(key.into()),
        _ if READERS.contains(&name) => Effect::None,
        _ if COPIERS.contains(&name) => Effect::Escape(depth + 1),
        _ => Effect::Escape(depth),
    }
}
