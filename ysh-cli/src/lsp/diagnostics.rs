//! The linter's findings as diagnostics.

use std::collections::HashMap;

use lsp_server::Notification;
use serde_json::{Value, json};
use ysh_syntax::lint::{Finding, Severity};

use super::client::Client;
use super::items;
use super::workspace::Script;

/// What the editor was last told of each document, with the version that it was for.
#[derive(Default)]
pub(super) struct Published(HashMap<String, (Value, Value)>);

impl Published {
    /// The notification that brings the editor up to date. A closed document has no script.
    pub(super) fn update(
        &mut self,
        client: &Client,
        uri: &str,
        script: Option<&Script>,
    ) -> Option<Notification> {
        let mut params = json!({ "uri": uri, "diagnostics": [] });
        if let Some(script) = script {
            let all: Value =
                script.findings().iter().map(|it| diagnostic(client, script, it)).collect();
            let news = (script.version.clone(), all.clone());
            if self.0.insert(uri.to_owned(), news.clone()) == Some(news) {
                return None;
            }
            params["diagnostics"] = all;
            if script.version.is_i64() {
                params["version"] = script.version.clone();
            }
        } else {
            self.0.remove(uri);
        }
        Some(Notification::new("textDocument/publishDiagnostics".into(), params))
    }
}

pub(super) fn diagnostic(client: &Client, script: &Script, finding: &Finding) -> Value {
    const UNNECESSARY: u8 = 1;
    const DEPRECATED: u8 = 2;
    let code = finding.rule.code();
    let help = finding.help.as_ref().map(|help| format!("\n{help}")).unwrap_or_default();
    let mut diagnostic = json!({
        "range": script.text.range(finding.range),
        "severity": if finding.severity == Severity::Error { 1 } else { 2 },
        "code": code,
        "source": "ysh",
        "message": format!("{}{help}", finding.message),
    });
    let tag = match code {
        "unused-variable" | "unreachable-code" => UNNECESSARY,
        "deprecated" => DEPRECATED,
        _ => return diagnostic,
    };
    if items(client.get("textDocument/publishDiagnostics/tagSupport/valueSet")).any(|it| it == tag)
    {
        diagnostic["tags"] = json!([tag]);
    }
    diagnostic
}
