//! What a name is: from its definition and doc comment, or from the catalogue.

use serde_json::{Value, json};
use ysh_runtime::catalogue::Entry;

use ysh_syntax::lint::{Symbol, SymbolKind};

use super::Reply;
use super::names::{Role, bare_name, short_name, tokens_at};
use super::navigation::name_at;
use super::server::Query;

/// A part of a description.
enum Part {
    Code(String),
    /// A script's own comment, which may be Markdown.
    Comment(String),
    /// The catalogue's help, which is plain text.
    Help(&'static str),
}

pub(super) fn hover(query: &Query<'_>) -> Reply {
    let (script, offset) = (query.script, query.cursor()?);
    let own = name_at(script, offset).map(|(symbol, range)| (vec![describe_symbol(symbol)], range));
    let found = own.or_else(|| {
        tokens_at(script, offset).find_map(|token| {
            let role = Role::of(script, &token)?;
            // With a receiver of unknown type, a method may be any of several.
            let entries = role.entries().filter(|entry| short_name(entry) == bare_name(&token));
            let pages: Vec<_> = entries.map(|entry| describe_entry(&entry)).collect();
            (!pages.is_empty()).then(|| (pages, token.text_range()))
        })
    });
    let Some((pages, range)) = found else { return Ok(Value::Null) };
    let is_markdown = query.client.prefers_markdown("textDocument/hover/contentFormat");
    let render = |part: Part| match part {
        Part::Code(text) if is_markdown => format!("```ysh\n{text}\n```"),
        Part::Help(text) if is_markdown => prose(text),
        Part::Code(text) | Part::Comment(text) => text,
        Part::Help(text) => text.to_owned(),
    };
    let page = |parts: Vec<Part>| parts.into_iter().map(render).collect::<Vec<_>>().join("\n\n");
    let text = pages.into_iter().map(page).collect::<Vec<_>>().join("\n\n---\n\n");
    let kind = if is_markdown { "markdown" } else { "plaintext" };
    Ok(json!({ "contents": { "kind": kind, "value": text }, "range": script.text.range(range) }))
}

/// A definition in one line, such as `func f(x)` or `const xs: List[Str]`.
pub(super) fn heading(symbol: &Symbol) -> String {
    if let Some(signature) = symbol.signature() {
        return signature.to_owned();
    }
    let name = symbol.name();
    let ty = symbol.ty().map(|ty| format!(": {ty}")).unwrap_or_default();
    match symbol.kind() {
        SymbolKind::Function => format!("{name}()"),
        SymbolKind::Module => format!("(module) {name}"),
        SymbolKind::Parameter => format!("(parameter) {name}{ty}"),
        SymbolKind::Constant => format!("const {name}{ty}"),
        _ => format!("var {name}{ty}"),
    }
}

fn describe_symbol(symbol: &Symbol) -> Vec<Part> {
    let file = symbol.file().and_then(|path| path.file_name());
    let origin = file.map(|name| format!("From `{}`.", name.display()));
    let comments = symbol.doc().map(str::to_owned).into_iter().chain(origin).map(Part::Comment);
    [Part::Code(heading(symbol))].into_iter().chain(comments).collect()
}

fn describe_entry(entry: &Entry) -> Vec<Part> {
    let example = Some(entry.example().trim_end().to_owned()).filter(|text| !text.is_empty());
    let parts = [Part::Code(entry.signature().to_owned()), Part::Help(entry.help())];
    parts.into_iter().chain(example.map(Part::Code)).collect()
}

/// Markdown for text in which `*` and `_` mean themselves and a line that starts
/// with a flag is a row of a table.
fn prose(text: &str) -> String {
    let mut out = String::new();
    for line in text.lines() {
        if !out.is_empty() {
            out.push_str(if line.starts_with([' ', '-']) { "  \n" } else { "\n" });
        }
        for c in line.chars() {
            if matches!(c, '\\' | '*' | '_' | '<' | '[' | '#' | '~') {
                out.push('\\');
            }
            out.push(c);
        }
    }
    out
}
