//! The linter's findings as diagnostics, and its fixes as code actions.

use std::collections::BTreeMap;

use lsp_server::Notification;
use serde_json::{Value, json};
use ysh_syntax::lint::{Finding, Severity, apply_fixes_if};

use super::Reply;
use super::workspace::{Script, Workspace};

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const FIX_ALL: &str = "source.fixAll";

/// What the editor was last told.
#[derive(Default)]
pub(super) struct Published {
    revision: u64,
    by_uri: BTreeMap<String, Value>,
}

impl Published {
    /// The notifications that bring the editor up to date.
    pub(super) fn update(&mut self, workspace: &Workspace) -> Vec<Notification> {
        if std::mem::replace(&mut self.revision, workspace.revision) == workspace.revision {
            return Vec::new();
        }
        let mut old = std::mem::take(&mut self.by_uri);
        let mut news = Vec::new();
        for (script, version) in workspace.open_scripts() {
            let all: Value =
                script.analysis.findings().iter().map(|it| diagnostic(script, it)).collect();
            let params = json!({ "uri": script.uri, "version": version, "diagnostics": all });
            if old.remove(&script.uri).as_ref() != Some(&params) {
                news.push(params.clone());
            }
            self.by_uri.insert(script.uri.clone(), params);
        }
        news.extend(old.into_keys().map(|closed| json!({ "uri": closed, "diagnostics": [] })));
        news.into_iter()
            .map(|params| Notification::new("textDocument/publishDiagnostics".into(), params))
            .collect()
    }
}

fn diagnostic(script: &Script, finding: &Finding) -> Value {
    const UNNECESSARY: u8 = 1;
    const DEPRECATED: u8 = 2;
    let code = finding.rule.code();
    let tags: &[u8] = match code {
        "unused-variable" | "unreachable-code" => &[UNNECESSARY],
        "deprecated" => &[DEPRECATED],
        _ => &[],
    };
    let help = finding.help.as_ref().map(|help| format!("\n{help}")).unwrap_or_default();
    json!({
        "range": script.text.range(finding.range),
        "severity": if finding.severity == Severity::Error { 1 } else { 2 },
        "code": code,
        "source": "ysh",
        "message": format!("{}{help}", finding.message),
        "tags": tags,
    })
}

pub(super) fn actions(script: &Script, params: &Value) -> Reply {
    let selection = script.text.span(&params["range"])?;
    let is_wanted = |kind: &str| match params["context"]["only"].as_array() {
        Some(only) => only.iter().filter_map(Value::as_str).any(|prefix| kind.starts_with(prefix)),
        None => true,
    };
    let changes = |edits: Vec<Value>| json!({ "changes": { &script.uri: edits } });
    let findings = script.analysis.findings();
    let mut actions = Vec::new();
    for finding in
        findings.iter().filter(|it| is_wanted(QUICK_FIX) && it.range.intersect(selection).is_some())
    {
        let Some(fix) = &finding.fix else { continue };
        actions.push(json!({
            "title": fix.title,
            "kind": QUICK_FIX,
            "diagnostics": [diagnostic(script, finding)],
            "isPreferred": fix.is_safe,
            "edit": changes(fix.edits.iter().map(|edit| script.text.edit(edit.range, &edit.text)).collect()),
        }));
    }
    if is_wanted(FIX_ALL)
        && let Some(edit) =
            apply_fixes_if(script.text.bytes(), &findings, |fix| fix.keeps_behaviour)
                .and_then(|fixed| script.text.edit_into(&fixed))
    {
        actions.push(json!({ "title": "Apply every safe fix", "kind": FIX_ALL, "edit": changes(vec![edit]) }));
    }
    Ok(actions.into())
}
