//! The reads and the assignments that the flow passes.

use super::effects::Effect;
use super::flow::Flow;
use super::{Seen, Type, binary};
use crate::ast::{self, ArgKind, Expr};
use crate::lint::model::{Call, ScopeKind, SymbolId, after_sigil};
use crate::lint::support::{bare, only};
use crate::{SyntaxKind as K, SyntaxToken, TextSize};

/// How deep the shape of a func's result is kept. Funcs that nest each other's results would
/// otherwise make it grow without bound.
const RESULT_DEPTH: usize = 2;

impl Flow<'_> {
    /// The variable's type at this point.
    pub fn current(&self, id: SymbolId) -> Option<Type> {
        self.state.types.get(&id).cloned().unwrap_or_else(|| self.model.symbol(id).ty.clone())
    }

    /// Records what has been learnt of the variable, unless that could change out of sight.
    pub fn set(&mut self, id: SymbolId, ty: Option<Type>) {
        if !self.is_spent() && (ty.is_none() || self.tracked.contains(&id)) {
            for attempt in &mut self.frame.attempts {
                attempt.merge_type(id, ty.as_ref());
            }
            self.state.types.insert(id, ty);
        } else {
            self.state.types.remove(&id);
            self.frame.attempts.iter_mut().for_each(|attempt| _ = attempt.types.remove(&id));
        }
    }

    pub fn token(&mut self, token: &SyntaxToken) {
        let start = match token.kind() {
            K::NameRef | K::Name => token.text_range().start(),
            K::SimpleVar | K::Splice => after_sigil(token.text_range()).start(),
            _ => return,
        };
        let Some(id) = self.observe(start) else { return };
        let (Some(before), effect) = (self.current(id), &self.uses.by_offset[&start].effect) else {
            return;
        };
        let after = match effect {
            // `mutation` and `call` know what is stored.
            Effect::Store(_) if self.is_stored_into(token) => return,
            Effect::Append => return,
            _ if self.is_in_condition && self.is_judged(token) => None,
            effect => effect.apply(&before),
        };
        if after.as_ref() != Some(&before) {
            self.set(id, after);
        }
    }

    /// Notes the type with which the variable at `start` is read.
    pub fn observe(&mut self, start: TextSize) -> Option<SymbolId> {
        let used = self.uses.by_offset.get(&start).filter(|it| it.frame == self.frame.scope)?;
        let symbol = self.model.symbol(used.symbol);
        // Whatever evaluates a block may give it variables that hide the outer ones.
        let may_be_hidden = matches!(self.model.scope(used.frame).kind, ScopeKind::Quoted { .. })
            && self.model.frame_of(symbol.scope) != used.frame
            && symbol.signature.is_none()
            && (self.model.binds_anything || self.model.keys.contains(&symbol.name));
        let ty = self.current(used.symbol).filter(|_| !may_be_hidden && !self.state.is_dead);
        let safe_depth = self.uses.exposure(used.symbol);
        let is_suspect = self.state.suspect == Some(used.symbol);
        self.model.seen.insert(start, Seen { ty, safe_depth, is_suspect });
        Some(used.symbol)
    }

    fn is_stored_into(&self, token: &SyntaxToken) -> bool {
        let part = token.parent().and_then(Expr::cast);
        part.is_some_and(|part| super::is_target(&part))
    }

    /// Whether the variable is handed to the script's own code, which may be asking about its type.
    fn is_judged(&self, token: &SyntaxToken) -> bool {
        let mut around = token
            .parent_ancestors()
            .skip_while(|it| matches!(it.kind(), K::AttrExpr | K::IndexExpr));
        match around.next().map(|it| it.kind()) {
            Some(K::Arg) => {
                match around.nth(1).and_then(ast::CallExpr::cast).and_then(|it| it.callee()) {
                    Some(Expr::Var(name)) => self.model.id_at(name.range().start()).is_some(),
                    _ => true,
                }
            }
            // `test -n $x`
            Some(K::Word | K::DoubleQuoted | K::BracedVar | K::ExprSub) => {
                let id = self.uses.by_offset.get(&token.text_range().start());
                let id = id.or(self.uses.by_offset.get(&after_sigil(token.text_range()).start()));
                id.and_then(|it| self.current(it.symbol))
                    .is_some_and(|it| it.is("Null") || it.is_prose())
            }
            _ => false,
        }
    }

    /// Follows the expression, and gives the type that its value keeps once it is stored.
    pub fn value(&mut self, expr: &Expr) -> Option<Type> {
        self.element(expr.element());
        self.model.stored_type(expr)
    }

    fn assign(&mut self, name: TextSize, ty: Option<Type>) {
        let Some(id) = self.model.id_at(name) else { return };
        self.written.insert(name, if self.state.is_dead { Some(Type::NEVER) } else { ty.clone() });
        self.model
            .seen
            .entry(name)
            .or_insert(Seen { ty: None, safe_depth: 0, is_suspect: false })
            .ty = ty.clone();
        self.state.suspect = None;
        if self.tracked.contains(&id) {
            let ty = ty.map(|ty| ty.pruned(self.uses.outer_exposure(id)));
            self.set(id, ty);
        } else {
            self.state.types.remove(&id);
        }
    }

    pub fn declaration(&mut self, node: &ast::VarDecl) {
        let value = node.value().map_or(Some(Type::NULL), |value| self.value(&value));
        let bindings: Vec<_> = node.bindings().collect();
        let values = if node.value().is_some() {
            unpack(value, bindings.len())
        } else {
            vec![value; bindings.len()]
        };
        for (binding, ty) in bindings.iter().zip(values) {
            if let Some(name) = binding.name() {
                self.assign(name.range().start(), ty.or_else(|| Type::annotated(&binding.ty()?)));
            }
        }
    }

    pub fn mutation(&mut self, node: &ast::Mutation) -> Option<()> {
        let targets: Vec<_> = node.targets().collect();
        let operation = node.operation();
        let value = self.value(&node.value()?);
        for (target, mut ty) in targets.iter().zip(unpack(value, targets.len())) {
            let start = target.range().start();
            let old = match target {
                Expr::Var(_) => self.model.id_at(start).and_then(|id| self.current(id)),
                _ => self.value(target),
            };
            if let Some(op) = operation {
                ty = binary(old.as_ref().map(|it| it.pruned(1)).as_ref(), op, ty.as_ref());
            }
            if matches!(target, Expr::Var(_)) {
                self.assign(start, ty);
                // A rule that checks `+=` needs the old value.
                if let Some(seen) = self.model.seen.get_mut(&start).filter(|_| operation.is_some())
                {
                    seen.ty = old.filter(|_| !self.state.is_dead);
                }
            } else if let Some(Effect::Store(key)) =
                self.uses.by_offset.get(&start).map(|it| &it.effect)
            {
                self.change(start, |dict| dict.with_entry(key, ty));
            }
        }
        Some(())
    }

    pub fn call(&mut self, node: &ast::CallExpr) -> Option<()> {
        self.children(node.syntax());
        let Expr::Attr(method) = node.callee()? else { return Some(()) };
        let Expr::Var(name) = bare(method.base()?) else { return Some(()) };
        let start = name.range().start();
        if self.uses.by_offset.get(&start)?.effect == Effect::Append {
            let item = only(node.args()?.args())
                .filter(|it| it.0 == ArgKind::Positional)
                .and_then(|it| it.1.value());
            let item = item.map(|item| self.model.stored_type(&item));
            self.change(start, |list| {
                item.map_or_else(|| list.pruned(0), |item| list.with_item(item))
            });
        }
        Some(())
    }

    /// Changes the container that is named at `start`.
    fn change(&mut self, start: TextSize, change: impl FnOnce(&Type) -> Type) -> Option<()> {
        let id = self.uses.by_offset.get(&start)?.symbol;
        let changed = change(&self.current(id).filter(Type::has_shape)?);
        self.set(id, Some(changed.pruned(self.uses.outer_exposure(id))));
        Some(())
    }

    pub fn result(&mut self, node: &ast::Return) {
        let value = node.value().map(bare);
        let mut ty = value.as_ref().and_then(|value| self.value(value));
        // A local that no other variable or closure shares is handed over whole.
        if let Some(Expr::Var(name)) = &value
            && let Some(used) = self.uses.by_offset.get(&name.range().start())
            && self.model.frame_of(self.model.symbol(used.symbol).scope) == self.frame.scope
            && self.tracked.contains(&used.symbol)
            && self.uses.is_local(used.symbol)
        {
            ty = self.model.seen.get(&name.range().start()).and_then(|seen| seen.ty.clone());
        }
        self.leave_with(ty.map(|ty| ty.pruned(RESULT_DEPTH)));
    }

    pub fn bind_loop_variables(&mut self, names: &[ast::Name], iterable: Option<&Type>) {
        for (from_end, name) in names.iter().rev().enumerate() {
            let ty = iterable.and_then(|it| it.loop_variable(from_end, names.len()));
            self.assign(name.range().start(), ty);
        }
    }

    pub fn bind_parameters(&mut self, params: &ast::ParamList) {
        let is_func = params.syntax().parent().is_some_and(|it| it.kind() == K::Func);
        for (index, group) in params.groups().enumerate() {
            for param in group.params() {
                let ty = Type::of_parameter(&param, index + usize::from(is_func));
                param.name().inspect(|name| self.assign(name.range().start(), ty));
            }
        }
    }

    /// `read --all (&text)` and `json read (&value)`.
    pub fn fill_place(&mut self, call: &Call) {
        if let Some(name) = filled_place(call) {
            self.assign(name.range().start(), (call.name == "read").then_some(Type::STR));
        }
    }
}

/// The variable that a builtin assigns at once, and keeps no hold of.
pub(super) fn filled_place(call: &Call) -> Option<ast::NameRef> {
    if !matches!(call.standard_name(), "read" | "json" | "json8") {
        return None;
    }
    match call.node.typed_args()?.args().next()?.1.value()? {
        Expr::Place(place) => place.name(),
        _ => None,
    }
}

/// The types that `count` targets get from `value`.
fn unpack(value: Option<Type>, count: usize) -> Vec<Option<Type>> {
    if count == 1 {
        return vec![value];
    }
    (0..count)
        .map(|index| value.as_ref().filter(|it| it.is("List"))?.item_at(index as i64))
        .collect()
}
