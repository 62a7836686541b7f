//! What the editor has said that it understands.

use serde_json::{Value, json};

use super::items;
use super::workspace::Script;

#[derive(Default)]
pub(super) struct Client {
    capabilities: Value,
}

impl Client {
    pub(super) fn new(initialize: &Value) -> Self {
        Self { capabilities: initialize["capabilities"].clone() }
    }

    /// The capability at a path such as `workspace/applyEdit`, or null.
    pub(super) fn get(&self, path: &str) -> &Value {
        path.split('/').fold(&self.capabilities, |value, key| &value[key])
    }

    pub(super) fn has(&self, path: &str) -> bool {
        !matches!(self.get(path), Value::Null | Value::Bool(false))
    }

    /// Whether Markdown comes before plain text in the list of formats at `path`.
    pub(super) fn prefers_markdown(&self, path: &str) -> bool {
        let mut formats = items(self.get(path));
        formats.find(|&it| it == "markdown" || it == "plaintext").is_some_and(|it| it == "markdown")
    }

    pub(super) fn takes_code_actions(&self) -> bool {
        self.has("textDocument/codeAction/codeActionLiteralSupport")
    }

    /// A workspace edit, which names the version that it was made for if the editor can check that.
    pub(super) fn edit<'a>(&self, changes: impl IntoIterator<Item = (&'a Script, Value)>) -> Value {
        let changes = changes.into_iter();
        if !self.has("workspace/workspaceEdit/documentChanges") {
            let by_uri = changes.map(|(script, edits)| (script.uri.clone(), edits));
            return json!({ "changes": by_uri.collect::<serde_json::Map<_, _>>() });
        }
        let documents = changes.map(|(script, edits)| {
            json!({ "textDocument": { "uri": script.uri, "version": script.version }, "edits": edits })
        });
        json!({ "documentChanges": documents.collect::<Value>() })
    }
}
