//! Findings in SARIF 2.1.0, which code-hosting sites show beside the code.

use serde_json::{Value, json};
use ysh_syntax::TextRange;
use ysh_syntax::lint::{Finding, Rule};

use super::files::Script;
use super::lines::Lines;
use super::run::Trouble;

pub(super) fn result(script: &Script, lines: &Lines<'_>, finding: &Finding) -> Value {
    let region = |range: TextRange| {
        let (start, end) = (lines.position(range.start()), lines.position(range.end()));
        json!({ "startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1 })
    };
    let artifact = json!({ "uri": uri(script.path.as_os_str().as_encoded_bytes()) });
    let text = match &finding.help {
        Some(help) => format!("{}; {help}", finding.message),
        None => finding.message.clone(),
    };
    let mut result = json!({
        "ruleId": finding.rule.code(),
        "ruleIndex": Rule::ALL.iter().position(|rule| *rule == finding.rule),
        "level": finding.severity.name(),
        "message": { "text": literally(&text) },
        "locations": [{ "physicalLocation": { "artifactLocation": artifact, "region": region(finding.range) } }],
    });
    if let Some(fix) = &finding.fix {
        let replace = |edit: &ysh_syntax::lint::Edit| json!({ "deletedRegion": region(edit.range), "insertedContent": { "text": edit.text } });
        let replacements: Vec<_> = fix.edits.iter().map(replace).collect();
        result["fixes"] = json!([{
            "description": { "text": literally(&fix.title) },
            "artifactChanges": [{ "artifactLocation": artifact, "replacements": replacements }],
        }]);
    }
    result
}

pub(super) fn document(results: &[Value], troubles: &[Trouble]) -> String {
    let describe = |rule: &Rule| {
        let help = literally(rule.explanation());
        json!({
            "id": rule.code(),
            "shortDescription": { "text": literally(rule.summary()) },
            "help": { "text": help, "markdown": help },
        })
    };
    let rules: Vec<_> = Rule::ALL.iter().map(describe).collect();
    let document = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "ysh", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{
                "executionSuccessful": troubles.is_empty(),
                "toolExecutionNotifications": troubles.iter().map(notification).collect::<Vec<_>>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    });
    format!("{document:#}\n")
}

fn notification(trouble: &Trouble) -> Value {
    let path = trouble.path.as_os_str().as_encoded_bytes();
    let mut place = json!({ "artifactLocation": { "uri": uri(path) } });
    if let Some((line, column)) = trouble.position {
        place["region"] = json!({ "startLine": line, "startColumn": column });
    }
    json!({
        "level": "error",
        "message": { "text": literally(&trouble.message) },
        "locations": [{ "physicalLocation": place }],
    })
}

/// In a message, a single brace would start a placeholder (section 3.11.5).
fn literally(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn uri(path: &[u8]) -> String {
    let mut uri = String::from(if path.starts_with(b"/") { "file://" } else { "" });
    for &byte in path {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
