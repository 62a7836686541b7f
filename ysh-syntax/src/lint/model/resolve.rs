//! Ties each use of a name to its symbol.

use std::collections::HashMap;
use std::rc::Rc;

use super::collect::Pending;
use super::{Form, Model, Read, ScopeId, ScopeKind, SymbolId, Usage, Value, Write};
use crate::lint::{Symbol, SymbolKind};

impl Model {
    /// Adds a write to the variable `name` of `scope`, which it creates if need be.
    pub(super) fn bind(&mut self, scope: ScopeId, name: &str, write: Write) -> SymbolId {
        let id = self.scope(scope).names.get(name).copied().unwrap_or_else(|| {
            let kind =
                if write.is_constant() { SymbolKind::Constant } else { SymbolKind::Variable };
            let mut symbol = Symbol::new(name, kind, scope, write.range);
            symbol.extent = write.extent;
            self.add_symbol(symbol)
        });
        self.scopes[scope.0].names.insert(name.into(), id);
        self.refer(write.range, id);
        self.symbol_mut(id).writes.push(write);
        id
    }

    pub(super) fn resolve(&mut self, pending: Pending) {
        let mut leaked = self.leaked_variables();
        for (name, write) in pending.writes {
            self.resolve_write(&name, write, &leaked);
        }
        self.symbols.iter_mut().for_each(|it| it.writes.sort_by_key(|write| write.range.start()));

        let mut reads = std::mem::take(&mut self.reads);
        reads.iter_mut().for_each(|read| self.resolve_read(read));
        for read in &mut reads {
            let is_outer = read.symbol.is_none_or(|id| self.symbol(id).scope != read.scope);
            let Some((ids, is_marked)) = leaked.get_mut(&read.name).filter(|_| is_outer) else {
                continue;
            };
            if read.symbol.is_none() {
                read.symbol = ids.first().copied();
                self.record_read(read);
            }
            if read.scope != ScopeId::FILE && !std::mem::replace(is_marked, true) {
                ids.iter().for_each(|&id| self.symbols[id.0].is_read = true);
            }
        }
        reads.sort_by_key(|read| read.range.start());
        self.reads = reads;

        for (base, name) in pending.attributes {
            let members = self.id_at(base.range().start()).and_then(|id| self.members(id));
            if let Some(&id) = members.and_then(|members| members.get(name.text())) {
                self.refer(name.range(), id);
            }
        }
        (0..self.calls.len()).for_each(|index| self.resolve_call(index));
        for (name, range) in self.provided.clone().unwrap_or_default() {
            if let Some(id) = self.find(&name, ScopeId::FILE) {
                self.refer(range, id);
                self.symbol_mut(id).is_read = true;
            }
        }
        self.symbols.iter_mut().for_each(|it| it.occurrences.sort_by_key(|range| range.start()));
    }

    /// The variables that other scopes may see: those of shell functions, by dynamic scope, and
    /// those of blocks, which may run in the frame that holds them. The flag starts off.
    fn leaked_variables(&self) -> HashMap<Rc<str>, (Vec<SymbolId>, bool)> {
        let mut leaked: HashMap<_, (Vec<_>, _)> = HashMap::new();
        let leaking = self
            .scopes
            .iter()
            .filter(|it| matches!(it.kind, ScopeKind::Function | ScopeKind::Quoted { .. }));
        for (name, &id) in leaking.flat_map(|scope| &scope.names) {
            leaked.entry(name.clone()).or_default().0.push(id);
        }
        leaked
    }

    fn resolve_write(
        &mut self,
        name: &str,
        write: Write,
        leaked: &HashMap<Rc<str>, (Vec<SymbolId>, bool)>,
    ) {
        let is_frame =
            |&id: &ScopeId| matches!(self.scope(id).kind, ScopeKind::Callable | ScopeKind::File);
        let frame = self.chain(write.scope).find(is_frame).unwrap_or(ScopeId::FILE);
        let found = self.find(name, write.scope).map(|id| self.symbol(id).scope);
        let scope = match (write.form, found) {
            (Form::Setglobal, _) => ScopeId::FILE,
            // Closures assign the variables that they capture, but never the globals.
            (_, Some(scope)) if scope != ScopeId::FILE => scope,
            _ => frame,
        };
        let is_dynamic =
            scope == ScopeId::FILE && write.scope != scope && leaked.contains_key(name);
        let is_place = write.form == Form::Place;
        let id = self.bind(scope, name, write);
        // The write may really be to a caller's local, so it says nothing about the global's use.
        self.symbol_mut(id).is_read |= is_place || is_dynamic;
    }

    fn resolve_read(&mut self, read: &mut Read) {
        let start = if read.usage == Usage::Global { ScopeId::FILE } else { read.scope };
        let mut is_immediate = start == read.scope;
        let mut shadowed = None;
        for scope in self.chain(start) {
            if let Some(&id) = self.scope(scope).names.get(&read.name) {
                let symbol = self.symbol(id);
                if !is_immediate || !self.is_declared_after(symbol, read) {
                    read.symbol = Some(id);
                    break;
                }
                if read.in_loop.is_some_and(|range| range.contains_range(symbol.range)) {
                    // The first pass of the loop sees an outer variable, and later ones this.
                    shadowed = self.scope(scope).parent.and_then(|it| self.find(&read.name, it));
                    read.symbol = Some(id);
                    break;
                }
                read.too_early_for = Some(id);
            }
            is_immediate &= self.scope(scope).kind == ScopeKind::Comprehension;
        }
        if let Some(id) = shadowed {
            self.symbol_mut(id).is_read = true;
        }
        self.record_read(read);
    }

    fn record_read(&mut self, read: &Read) {
        let Some(id) = read.symbol.or(read.too_early_for) else { return };
        self.symbol_mut(id).is_read = true;
        if read.symbol.is_some() && !read.range.is_empty() {
            self.refer(read.range, id);
        }
    }

    /// Whether `read`, in the symbol's own scope, comes before all that gives the symbol a value.
    fn is_declared_after(&self, symbol: &Symbol, read: &Read) -> bool {
        let Some(first) = symbol.writes.first() else { return false };
        let is_declaration = match first.form {
            Form::Var | Form::Const => true,
            Form::Definition => symbol.signature.is_some() && symbol.file.is_none(),
            Form::Local { .. } => read.usage != Usage::Guarded,
            _ => false,
        };
        let ready = if matches!(first.value, Value::Known(_)) {
            first.range.start()
        } else {
            first.extent.end()
        };
        is_declaration
            && read.range.start() < ready
            && symbol.writes.iter().take(64).all(|write| write.scope == symbol.scope)
    }

    fn resolve_call(&mut self, index: usize) {
        let call = &self.calls[index];
        if call.is_prefixed {
            return;
        }
        let variable = self.find(&call.name, call.scope);
        let is_command =
            |&id: &SymbolId| matches!(self.symbol(id).kind, SymbolKind::Proc | SymbolKind::Module);
        let callee =
            variable.filter(is_command).or_else(|| self.functions.get(&*call.name).copied());
        let member = callee.and_then(|id| self.members(id)).and_then(|members| {
            let first = call.args.first()?;
            Some((first.range(), *members.get(first.str())?))
        });
        let range = call.name_range;
        let is_plain = self.source().slice(range) == call.name.as_bytes();

        self.calls[index].callee = callee;
        // Any variable may hold a proc or an invokable object.
        if let Some(id) =
            variable.filter(|&id| self.symbol(id).writes.iter().take(64).any(Write::is_typed))
        {
            self.symbol_mut(id).is_read = true;
        }
        for (range, id) in
            callee.filter(|_| is_plain).map(|id| (range, id)).into_iter().chain(member)
        {
            self.refer(range, id);
        }
    }
}

impl Write {
    pub fn is_constant(&self) -> bool {
        matches!(self.form, Form::Const | Form::Readonly | Form::Local { is_readonly: true })
    }

    /// Whether it is one of YSH's own ways to assign.
    pub fn is_typed(&self) -> bool {
        matches!(
            self.form,
            Form::Var | Form::Const | Form::Definition | Form::Setvar | Form::Setglobal
        )
    }
}
