//! The linter's fixes as code actions.

use lsp_server::ErrorCode;
use serde_json::{Value, json};
use ysh_syntax::lint::apply_fixes_if;

use super::diagnostics::diagnostic;
use super::server::Query;
use super::text::Text;
use super::workspace::Script;
use super::{Refusal, Reply, items};

const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll";
pub(super) const KINDS: [&str; 2] = [QUICK_FIX, FIX_ALL];

/// The command that carries an edit, for an editor that takes no other kind of action.
pub(super) const APPLY: &str = "ysh.applyFix";

/// One fix may uncover another, or overlap it.
const MAX_PASSES: usize = 10;

pub(super) fn actions(query: &Query<'_>) -> Reply {
    let Query { client, script, .. } = *query;
    let (selection, only) = (query.range()?, &query.params["context"]["only"]);
    let is_wanted = |kind: &str| {
        !only.is_array() || items(only).filter_map(Value::as_str).any(|it| is_kind_of(kind, it))
    };
    let mut actions = Vec::new();
    let selected = script.findings().iter().filter(|it| it.range.intersect(selection).is_some());
    for finding in selected.filter(|_| is_wanted(QUICK_FIX)) {
        let Some(fix) = &finding.fix else { continue };
        let edits = fix.edits.iter().map(|edit| script.text.edit(edit.range, &edit.text));
        let mut action = json!({
            "title": fix.title,
            "kind": QUICK_FIX,
            "diagnostics": [diagnostic(client, script, finding)],
            "edit": client.edit([(&**script, edits.collect())]),
        });
        if client.has("textDocument/codeAction/isPreferredSupport") {
            action["isPreferred"] = fix.keeps_behaviour.into();
        }
        actions.push(action);
    }
    // Editors ask at every move of the cursor, and then one pass has to do.
    let passes = if only.is_array() { MAX_PASSES } else { 1 };
    if is_wanted(FIX_ALL)
        && let Some(edit) = fixed(query, script, passes).and_then(|it| script.text.edit_into(&it))
    {
        let edit = client.edit([(&**script, json!([edit]))]);
        actions.push(json!({ "title": "Apply every safe fix", "kind": FIX_ALL, "edit": edit }));
    }
    if client.takes_code_actions() {
        return Ok(actions.into());
    }
    let command = |action: &Value| json!({ "title": action["title"], "command": APPLY, "arguments": [action["edit"]] });
    Ok(actions.iter().filter(|_| client.has("workspace/applyEdit")).map(command).collect())
}

/// Whether `kind` is `family` or lies under it. The empty kind holds them all.
fn is_kind_of(kind: &str, family: &str) -> bool {
    family.is_empty()
        || kind.strip_prefix(family).is_some_and(|it| it.is_empty() || it.starts_with('.'))
}

/// The text with every fix that cannot change a working script, if there are any.
fn fixed(query: &Query<'_>, script: &Script, passes: usize) -> Option<Vec<u8>> {
    let text = apply_fixes_if(script.text.bytes(), script.findings(), |fix| fix.keeps_behaviour)?;
    if passes == 1 {
        return Some(text);
    }
    let next = query.workspace.with_text(script, Text::new(text.clone()));
    fixed(query, &next, passes - 1).or(Some(text))
}

/// The edit that a request to run [`APPLY`] carries.
pub(super) fn edit_of_command(params: &Value) -> Result<&Value, Refusal> {
    if params["command"] != APPLY {
        return Err(Refusal::new(
            ErrorCode::InvalidParams,
            format!("no such command: {}", params["command"]),
        ));
    }
    Some(&params["arguments"][0])
        .filter(|it| it.is_object())
        .ok_or_else(|| Refusal::missing("arguments"))
}
