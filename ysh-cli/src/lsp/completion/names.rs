//! The script's names, the catalogue's, and the programs on `PATH`.

use ysh_runtime::catalogue::{Entry, Kind};
use ysh_syntax::lint::{Symbol, SymbolKind};
use ysh_syntax::{SyntaxKind, TextSize};

use super::{Candidate, Icon, Probe};
use crate::lsp::hover::heading;
use crate::lsp::names::{Arrow, Role, bare_name, short_name};
use crate::lsp::text::size;
use crate::lsp::{programs, signature};

pub(super) fn candidates(probe: &Probe) -> Vec<Candidate> {
    let Probe { script, cursor, token } = probe;
    let start = token.text_range().end() - size(bare_name(token).len());
    let role = Role::of(script, token).filter(|_| !probe.typed(start).contains('/'));
    let Some(role) = role else { return Vec::new() };
    let mut candidates = labels(probe, start).unwrap_or_default();
    if let Role::Member { receiver: Some(receiver), arrow: Arrow::Dot } = &role {
        candidates.extend(receiver.members().map(|it| Candidate::new(it, start, Icon::Field)));
    }
    // The name being typed may itself define a variable.
    let is_the_probe = |it: &Symbol| it.file().is_none() && it.range().contains(*cursor);
    let symbols = script.analysis.visible_at(*cursor).into_iter();
    let fitting = symbols.filter(|it| fits(it.kind(), &role) && !is_the_probe(it));
    candidates.extend(fitting.map(|symbol| from_symbol(symbol, start)));
    candidates.extend(role.entries().map(|entry| from_entry(entry, start)));
    if matches!(role, Role::Command) {
        // The editor narrows the list as more is typed.
        let initial = probe.typed(start).get(..1).unwrap_or_default();
        candidates.extend(programs::starting_with(initial).into_iter().map(|(name, path)| {
            Candidate {
                detail: Some(path.display().to_string()),
                ..Candidate::new(name, start, Icon::Function)
            }
        }));
    }
    candidates
}

/// The named parameters of the call, if the cursor is at the start of an argument.
fn labels(probe: &Probe, start: TextSize) -> Option<Vec<Candidate>> {
    let argument = probe.token.parent().filter(|it| it.kind() == SyntaxKind::Arg)?;
    let call = argument.parent()?.parent().filter(|_| argument.text_range().start() == start)?;
    let name = signature::callee_name(&probe.script, &call)?;
    let callee = signature::callees(&probe.script, &name).into_iter().next()?;
    let named = callee.parameters().into_iter().filter(|it| callee.is_named(it) && !it.is_rest);
    Some(named.map(|it| Candidate::new(format!("{}=", it.name), start, Icon::Property)).collect())
}

fn fits(kind: SymbolKind, role: &Role) -> bool {
    use SymbolKind::{Constant, Func, Function, Module, Parameter, Proc, Variable};
    match role {
        Role::Command => matches!(kind, Proc | Function | Module),
        Role::Variable => matches!(kind, Variable | Constant | Parameter),
        Role::Operand => kind != Function,
        Role::Member { arrow, .. } => *arrow == Arrow::Fat && kind == Func,
        Role::Keyword | Role::Option => false,
    }
}

fn from_symbol(symbol: &Symbol, start: TextSize) -> Candidate {
    let icon = match symbol.kind() {
        SymbolKind::Func | SymbolKind::Proc | SymbolKind::Function => Icon::Function,
        SymbolKind::Constant => Icon::Constant,
        SymbolKind::Module => Icon::Module,
        _ => Icon::Variable,
    };
    let (detail, doc) = (Some(heading(symbol)), symbol.doc().map(str::to_owned));
    Candidate { detail, doc, ..Candidate::new(symbol.name(), start, icon) }
}

fn from_entry(entry: Entry, start: TextSize) -> Candidate {
    let icon = match entry.kind() {
        Kind::Method => Icon::Method,
        Kind::Keyword => Icon::Keyword,
        Kind::Option => Icon::Property,
        Kind::Variable => Icon::Variable,
        _ => Icon::Function,
    };
    let (detail, doc) = (Some(entry.signature().to_owned()), Some(entry.help().to_owned()));
    Candidate { detail, doc, ..Candidate::new(short_name(&entry), start, icon) }
}
