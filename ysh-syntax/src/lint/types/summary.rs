//! Gives each variable the type of all its assignments together, and drives the flow.
//!
//! A first guess ignores the order of statements. Each pass of the flow then starts from types that
//! already hold, and can only make them sharper.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::assign::filled_place;
use super::effects::{Effect, Uses};
use super::flow::Flow;
use super::{Detail, Type, binary};
use crate::lint::model::{Form, Model, SymbolId, Value, Write};
use crate::lint::{Symbol, SymbolKind};
use crate::{SyntaxKind as K, TextSize};

/// How often the first guesses are revised before they are given up.
const MAX_ROUNDS: usize = 12;

/// Each pass carries a type one step further to code that stands before its source.
const MAX_PASSES: usize = 4;

/// With these, a name in a string or a word can reach a YSH variable.
const NAME_TAKERS: &[&str] =
    &["eval", "source", ".", "shvar", "hay", "alias", "let", "runproc", "invoke"];
const REFLECTORS: &[&str] =
    &["getVar", "setVar", "shvarGet", "parseCommand", "parseExpr", "parseHay"];

impl Model {
    pub(in crate::lint) fn infer_types(&mut self) {
        self.takes_names = !self.settings.is_ysh
            || self.symbols.iter().any(|symbol| symbol.kind == SymbolKind::Function)
            || self.calls.iter().any(|call| NAME_TAKERS.contains(&&*call.name))
            || self.reads.iter().any(|read| REFLECTORS.contains(&&*read.name));
        self.guess_types();
        let is_typed = |symbol: &Symbol| {
            symbol.kind != SymbolKind::Function && symbol.writes.iter().any(|it| it.is_typed())
        };
        if self.settings.is_ysh || self.symbols.iter().filter(|it| it.file.is_none()).any(is_typed)
        {
            self.follow_flow();
        }
        for symbol in &mut self.symbols {
            symbol.ty = symbol.ty.take().filter(Type::is_single);
        }
    }

    /// Whether the shell assigns the variable, or its name is passed as text to something that may.
    pub(super) fn is_hidden(&self, symbol: &Symbol) -> bool {
        let is_mentioned = self.takes_names && self.mentioned.contains(&symbol.name);
        let is_special = symbol.is_global() && symbol.name.starts_with("BASH_")
            || matches!(&*symbol.name, "_reply" | "REPLY");
        symbol.signature.is_none() && (is_mentioned || is_special)
    }

    fn guess_types(&mut self) {
        // Guess from each variable's first write, so that `setvar n += 1` has something to go on.
        let mut ids: Vec<_> = self.symbol_ids().collect();
        ids.sort_by_key(|&id| self.symbol(id).writes.first().map(|write| write.extent.end()));
        for &id in &ids {
            let symbol = self.symbol(id);
            let first = symbol.writes.first().filter(|_| !self.is_hidden(symbol));
            self.symbol_mut(id).ty = first.and_then(|write| self.guess(&write.value, symbol));
        }
        for _ in 0..MAX_ROUNDS {
            let mut is_settled = true;
            for &id in &ids {
                let symbol = self.symbol(id);
                let Some(guess) = symbol.ty.clone() else { continue };
                let values = symbol.writes.iter().map(|write| self.guess(&write.value, symbol));
                let revised = Type::join_all(values.chain([Some(guess)])).filter(Type::is_single);
                is_settled &= revised == symbol.ty;
                self.symbol_mut(id).ty = revised;
            }
            if is_settled {
                return;
            }
        }
        self.symbols.iter_mut().for_each(|symbol| symbol.ty = None);
    }

    fn guess(&self, value: &Value, symbol: &Symbol) -> Option<Type> {
        let ty = match value {
            Value::Known(ty) => ty.clone(),
            Value::Expr(expr) => self.type_of(expr)?,
            Value::Augmented(op, expr) => {
                binary(symbol.ty.as_ref(), *op, self.type_of(expr).as_ref())?
            }
            Value::Item { iterable, from_end, count } => {
                self.type_of(iterable)?.loop_variable(*from_end, *count)?
            }
            Value::OneOf(_) if !self.settings.splits_words() => Type::STR,
            _ => return None,
        };
        Some(ty.pruned(0)).filter(|ty| ty.is_single() && !ty.is("Null"))
    }

    fn follow_flow(&mut self) {
        let uses = Uses::of(self);
        let places: HashSet<_> =
            self.calls.iter().filter_map(filled_place).map(|it| it.range().start()).collect();
        let tracked = self.symbol_ids().filter(|&id| self.is_tracked(id, &places)).collect();
        let mut fatal = HashSet::new();
        for _ in 0..MAX_PASSES {
            let before: Vec<_> = self.symbols.iter().map(|symbol| symbol.ty.clone()).collect();
            let count = fatal.len();
            let written = Flow::run(self, &uses, &tracked, &mut fatal);
            for id in self.symbol_ids() {
                if let Some(ty) = self.summary(id, &written, &uses) {
                    self.symbol_mut(id).ty = Some(ty);
                }
            }
            if fatal.len() == count && self.symbols.iter().map(|symbol| &symbol.ty).eq(&before) {
                return;
            }
        }
    }

    /// Whether the flow sees every assignment to the variable, in the order in which they run.
    fn is_tracked(&self, id: SymbolId, places: &HashSet<TextSize>) -> bool {
        let (symbol, root) = (self.symbol(id), self.parse.syntax());
        let frame = self.frame_of(symbol.scope);
        let is_followed = |write: &Write| {
            let parent = root.covering_element(write.range).parent().map(|it| it.kind());
            let is_known = matches!(
                parent,
                Some(K::Binding | K::Mutation | K::For | K::Comprehension | K::Param)
            );
            // `var args` often follows `use args.ysh`, which makes the flow forget.
            let is_known =
                is_known || self.call_at(write.extent.start()).is_some_and(|it| it.name == "use");
            self.frame_of(write.scope) == frame
                && (is_known || write.form == Form::Place && places.contains(&write.range.start()))
        };
        // A block can be run in the frame that holds it, or in any other.
        let lends_frames =
            self.keys.contains("in_captured_frame") || self.reads_anything && !self.is_open;
        let is_reachable = self.is_hidden(symbol) || self.is_open && symbol.is_global();
        !lends_frames
            && !is_reachable
            && symbol.file.is_none()
            && symbol.writes.iter().all(is_followed)
    }

    fn summary(
        &self,
        id: SymbolId,
        written: &HashMap<TextSize, Option<Type>>,
        uses: &Uses,
    ) -> Option<Type> {
        let symbol = self.symbol(id);
        if self.is_hidden(symbol) || symbol.file.is_some() {
            return None;
        }
        let types = symbol.writes.iter().map(|write| written.get(&write.range.start()).cloned()?);
        // A variable that is only ever null is waiting for a value from out of sight.
        let mut ty = Type::join_all(types).filter(|ty| !ty.cases().is_empty())?;
        if self.is_shared(id) {
            ty = ty.pruned(0);
        }
        for used in uses.of_symbol(id).filter(|it| it.effect != Effect::AskType) {
            ty = used.effect.apply(&ty)?;
        }
        if ty.has_shape() && symbol.is_global() && !self.settings.has_shebang {
            // The script that sources this one may add to it, and surely does if it is empty.
            ty = ty.without_extent();
            ty.is_certain &= ty.entries().is_none();
        }
        Some(ty)
    }

    /// Adds what a func was seen to return to its signature.
    pub(super) fn note_result(&mut self, id: SymbolId, result: Option<Type>) {
        // A func that returns itself would otherwise nest its own signature on every pass.
        let result = result
            .filter(|it| !it.is("Never"))
            .map(|it| if it.is("Func") { it.with(Detail::None) } else { it });
        if let Some(result) = result
            && let Some(Type { detail: Detail::Signature(signature), .. }) =
                &mut self.symbol_mut(id).ty
        {
            Rc::make_mut(signature).returns = Some(result);
        }
    }
}
