//! Definitions, references and lists of symbols.

use bstr::ByteSlice;
use serde_json::{Value, json};
use ysh_syntax::lint::{Symbol, SymbolKind};
use ysh_syntax::{TextRange, TextSize};

use super::Reply;
use super::hover::heading;
use super::rename::{self, Occurrence};
use super::server::Query;
use super::workspace::{Script, Workspace, is_bundled};

/// The symbol at `offset`, and the bare name that stands for it there.
pub(super) fn name_at(script: &Script, offset: TextSize) -> Option<(&Symbol, TextRange)> {
    let symbol = script.analysis.symbol_at(offset)?;
    let range = symbol
        .occurrences()
        .iter()
        .filter(|range| range.end() >= offset)
        .min_by_key(|range| range.start())?;
    Some((symbol, *range))
}

pub(super) fn definition(query: &Query<'_>) -> Reply {
    let (workspace, script, offset) = (query.workspace, query.script, query.cursor()?);
    let Some(symbol) = script.analysis.symbol_at(offset) else {
        // The name may be in a trap's code, or defined by a library that is loaded beside this one.
        let mut found = rename::occurrences(workspace, script, offset).into_iter().flatten();
        return Ok(found.find(|it| it.defines).map(|it| it.script.location(it.range)).into());
    };
    let location = match symbol.file() {
        None => Some(script.location(symbol.range())),
        Some(path) if is_bundled(path) => None,
        Some(_) => script.home(symbol).and_then(|home| workspace.location(&home, symbol.range())),
    };
    Ok(location.into())
}

pub(super) fn highlights(query: &Query<'_>) -> Reply {
    let script = query.script;
    let ranges =
        script.analysis.symbol_at(query.cursor()?).map(Symbol::occurrences).unwrap_or_default();
    Ok(ranges.iter().map(|&range| json!({ "range": script.text.range(range) })).collect())
}

pub(super) fn references(query: &Query<'_>) -> Reply {
    let (workspace, script, offset) = (query.workspace, query.script, query.cursor()?);
    let all = match script.analysis.symbol_at(offset) {
        Some(module) if module.kind() == SymbolKind::Module => {
            let occurrence = |&range| Occurrence { script: script.clone(), range, defines: false };
            module.occurrences().iter().map(occurrence).collect()
        }
        _ => rename::occurrences(workspace, script, offset).unwrap_or_default(),
    };
    let with_definition = query.params["context"]["includeDeclaration"] != false;
    let wanted = all.iter().filter(|it| with_definition || !it.defines);
    Ok(wanted.map(|it| it.script.location(it.range)).collect())
}

/// The symbols of a document, each inside the proc or func that defines it.
pub(super) fn outline(query: &Query<'_>) -> Reply {
    let script = query.script;
    let own = script
        .analysis
        .symbols()
        .iter()
        .filter(|it| it.file().is_none() && it.kind() != SymbolKind::Parameter);
    let mut symbols: Vec<_> = own.collect();
    symbols.sort_by_key(|symbol| symbol.range().start());
    if query.client.has("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return Ok(nest(script, &mut symbols.as_slice(), None));
    }
    let holders: Vec<_> = symbols.iter().filter(|it| has_body(it)).collect();
    let flat = symbols.iter().map(|symbol| {
        let location = script.location(symbol.extent().cover(symbol.range()));
        let mut item = json!({ "name": symbol.name(), "kind": kind(symbol), "location": location });
        let holds = |it: &&&&Symbol| {
            it.range() != symbol.range() && it.extent().contains_range(symbol.range())
        };
        if let Some(holder) = holders.iter().rfind(holds) {
            item["containerName"] = holder.name().into();
        }
        item
    });
    Ok(flat.collect())
}

fn has_body(symbol: &Symbol) -> bool {
    matches!(symbol.kind(), SymbolKind::Func | SymbolKind::Proc | SymbolKind::Function)
}

/// Takes from the front of `symbols` those that lie `within` a range.
fn nest(script: &Script, symbols: &mut &[&Symbol], within: Option<TextRange>) -> Value {
    let mut level = Vec::new();
    while let Some((symbol, rest)) = symbols.split_first()
        && within.is_none_or(|extent| extent.contains_range(symbol.range()))
    {
        *symbols = rest;
        let extent = symbol.extent().cover(symbol.range());

        level.push(json!({
            "name": symbol.name(),
            "detail": heading(symbol),
            "kind": kind(symbol),
            "range": script.text.range(extent),
            "selectionRange": script.text.range(symbol.range()),
            "children": if has_body(symbol) { nest(script, symbols, Some(extent)) } else { json!([]) },
        }));
    }
    level.into()
}

/// The top-level symbols of the workspace whose names hold `query`, in either case.
pub(super) fn search(workspace: &Workspace, query: &str) -> Value {
    let query = query.to_ascii_lowercase();
    let has_query = |text: &[u8]| text.to_ascii_lowercase().contains_str(&query);
    let mut found = Vec::new();
    for script in workspace.all_scripts(None, has_query) {
        let own =
            script.analysis.symbols().iter().filter(|it| it.file().is_none() && it.is_global());
        found.extend(own.filter(|symbol| has_query(symbol.name().as_bytes())).map(|symbol| {
            json!({ "name": symbol.name(), "kind": kind(symbol), "location": script.location(symbol.range()) })
        }));
    }
    found.into()
}

/// The protocol's number for a kind of symbol.
fn kind(symbol: &Symbol) -> u8 {
    match symbol.kind() {
        SymbolKind::Module => 2,
        SymbolKind::Func | SymbolKind::Proc | SymbolKind::Function => 12,
        SymbolKind::Constant => 14,
        _ => 13,
    }
}
