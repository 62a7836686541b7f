//! What can stand at the cursor.
//!
//! Half-written code such as `s.` has no tree to ask, so a letter is put at the cursor and the
//! script is analysed again.

mod flags;
mod keys;
mod names;
mod paths;

use std::collections::HashSet;

use serde_json::{Value, json};
use ysh_syntax::{SyntaxToken, TextRange, TextSize};

use super::names::tokens_at;
use super::server::Query;
use super::workspace::Script;
use super::{Reply, items};

pub(super) const TRIGGERS: [&str; 6] = [".", ">", "$", "@", "/", "-"];

/// The protocol's numbers for the icons in the menu.
#[derive(Clone, Copy)]
enum Icon {
    Method = 2,
    Function = 3,
    Field = 5,
    Variable = 6,
    Module = 9,
    Property = 10,
    Keyword = 14,
    File = 17,
    Folder = 19,
    Constant = 21,
}

struct Candidate {
    label: String,
    /// What is written, if that is not the label.
    text: Option<String>,
    /// Where the text that it replaces starts. That text ends at the cursor.
    start: TextSize,
    icon: Icon,
    detail: Option<String>,
    doc: Option<String>,
}

impl Candidate {
    fn new(label: impl Into<String>, start: TextSize, icon: Icon) -> Self {
        Self { label: label.into(), text: None, start, icon, detail: None, doc: None }
    }
}

/// The script with a letter at the cursor.
struct Probe {
    script: Script,
    cursor: TextSize,
    /// The token that holds the letter.
    token: SyntaxToken,
}

impl Probe {
    /// The text from `start` to the cursor.
    fn typed(&self, start: TextSize) -> &str {
        let range = TextRange::new(start.min(self.cursor), self.cursor);
        std::str::from_utf8(self.script.text.slice(range)).unwrap_or_default()
    }
}

pub(super) fn complete(query: &Query<'_>) -> Reply {
    let (script, cursor) = (query.script, query.cursor()?);
    let text = script.text.with_replaced(TextRange::empty(cursor), "x");
    let analysed = query.workspace.with_text(script, text);
    let Some(token) = tokens_at(&analysed, cursor).next() else { return Ok(json!([])) };
    let probe = Probe { script: analysed, cursor, token };

    let mut candidates = keys::candidates(&probe);
    candidates.extend(names::candidates(&probe));
    candidates.extend(flags::candidates(&probe));
    // A menu of files after every `.` or `>` would only be in the way.
    if query.params["context"]["triggerCharacter"].as_str().is_none_or(|it| it == "/") {
        candidates.extend(paths::candidates(&probe));
    }
    let icons = query.client.get("textDocument/completion/completionItemKind/valueSet");
    let mut seen = HashSet::new();
    candidates.retain(|candidate| seen.insert(candidate.label.clone()));
    let item = |(rank, candidate): (usize, Candidate)| {
        let icon = match candidate.icon {
            icon if items(icons).any(|it| *it == icon as u8) => icon,
            // Only those up to 18 are in every editor.
            Icon::Folder => Icon::File,
            Icon::Constant => Icon::Variable,
            icon => icon,
        };
        let range = script.text.range(TextRange::new(candidate.start.min(cursor), cursor));
        let mut item = json!({
            "label": candidate.label,
            "kind": icon as u8,
            "sortText": format!("{rank:05}"),
            "textEdit": { "range": range, "newText": candidate.text.as_ref().unwrap_or(&candidate.label) },
        });
        let optional = [
            ("filterText", candidate.text),
            ("detail", candidate.detail),
            ("documentation", candidate.doc),
        ];
        for (key, text) in optional {
            if let Some(text) = text {
                item[key] = text.into();
            }
        }
        item
    };
    Ok(candidates.into_iter().enumerate().map(item).collect::<Value>())
}
