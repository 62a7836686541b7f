//! The static checks on declarations inside procs and funcs.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Parser;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScopeKind {
    Proc,
    Func,
    ShellFunction,
    /// A block argument or `^( )`, whose variables depend on how it is run.
    Block,
}

pub(crate) struct Scope {
    kind: ScopeKind,
    /// Each known name, and whether declaring it here would be a second declaration.
    names: BTreeMap<Vec<u8>, bool>,
    /// The declarations in the command lists that are still open.
    declared: Vec<Range<usize>>,
}

impl Parser<'_> {
    pub(crate) fn scoped(&mut self, kind: ScopeKind, rule: impl FnOnce(&mut Self)) {
        self.scopes.push(Scope { kind, names: BTreeMap::new(), declared: Vec::new() });
        rule(self);
        self.scopes.pop();
    }

    /// The innermost definition around the cursor.
    pub(crate) fn definition(&self) -> Option<ScopeKind> {
        self.scopes.iter().rev().map(|scope| scope.kind).find(|&kind| kind != ScopeKind::Block)
    }

    /// Whether the cursor is directly in a proc or a func.
    pub(crate) fn in_checked_scope(&self) -> bool {
        self.scopes
            .last()
            .is_some_and(|scope| matches!(scope.kind, ScopeKind::Proc | ScopeKind::Func))
    }

    /// Notes a `var` or a parameter.
    pub(crate) fn declare(&mut self, name: Range<usize>) {
        let checked = self.in_checked_scope();
        let Some(scope) = self.scopes.last_mut() else { return };
        let text = &self.text[name.clone()];
        if scope.names.insert(text.to_vec(), true) != Some(true) {
            scope.declared.push(name);
        } else if checked && text != b"_" {
            let shown = self.show(name.clone());
            let help = format!("change it with `setvar {shown} = ...`");
            self.report(name, format!("`{shown}` was already declared"), &help);
        }
    }

    /// Notes a local that comes about in another way, as that of a loop does.
    pub(crate) fn bind(&mut self, name: Range<usize>) {
        if self.definition().is_some_and(|kind| kind != ScopeKind::ShellFunction)
            && let Some(scope) = self.scopes.last_mut()
        {
            scope.names.entry(self.text[name].to_vec()).or_insert(false);
        }
    }

    /// Checks the variable of a `setvar`.
    pub(crate) fn check_declared(&mut self, name: Range<usize>) {
        let text = &self.text[name.clone()];
        if self.in_checked_scope()
            && text != b"ARGV"
            && !self.scopes.iter().any(|scope| scope.names.contains_key(text))
        {
            let shown = self.show(name.clone());
            let help = format!("declare it with `var {shown}`, or use `setglobal` for a global");
            self.report(name, format!("setvar couldn't find a matching `var {shown}`"), &help);
        }
    }

    /// A mark for [`Self::forget_declared`].
    pub(crate) fn declared(&self) -> usize {
        self.scopes.last().map_or(0, |scope| scope.declared.len())
    }

    /// Lets the names declared since `mark` be declared again, as in another branch of an `if`.
    pub(crate) fn forget_declared(&mut self, mark: usize) {
        let Some(scope) = self.scopes.last_mut() else { return };
        for name in scope.declared.drain(mark.min(scope.declared.len())..) {
            if let Some(taken) = self.text.get(name).and_then(|name| scope.names.get_mut(name)) {
                *taken = false;
            }
        }
    }
}
