//! Findings as text and as JSON.

use serde_json::{Value, json};
use ysh_syntax::TextRange;
use ysh_syntax::lint::{Finding, Severity};

use super::files::Script;
use super::lines::Lines;
use crate::render::{self, Report};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// With the line of code and a hint
    Human,
    /// One line each: file:line:column
    Short,
    /// One JSON object on each line
    Json,
    /// One SARIF 2.1.0 document
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub(super) fn human(script: &Script, lines: &Lines<'_>, finding: &Finding, colour: bool) -> String {
    let report = Report {
        severity: match finding.severity {
            Severity::Error => render::Severity::Error,
            Severity::Warning => render::Severity::Warning,
        },
        code: Some(finding.rule.code()),
        message: finding.message.as_bytes(),
        place: Some(lines.place(script.path.as_os_str().as_encoded_bytes(), finding.range)),
        notes: &[],
        help: finding.help.as_deref(),
    };
    report.render(colour) + "\n"
}

pub(super) fn short(script: &Script, lines: &Lines<'_>, finding: &Finding) -> String {
    let name = render::file_name(script.path.as_os_str().as_encoded_bytes());
    let (line, column) = lines.position(finding.range.start());
    let message = render::clean(finding.message.as_bytes());
    format!("{name}:{line}:{column}: {}[{}]: {message}\n", finding.severity.name(), finding.rule)
}

/// A workflow command, which GitHub shows beside the line in a pull request.
pub(super) fn github(script: &Script, lines: &Lines<'_>, finding: &Finding) -> String {
    let escaped = |text: &[u8]| render::clean(text).replace('%', "%25");
    let path = script.path.strip_prefix("./").unwrap_or(&script.path);
    let file = escaped(path.as_os_str().as_encoded_bytes()).replace(':', "%3A").replace(',', "%2C");
    let (line, column) = lines.position(finding.range.start());
    let (end_line, end_column) = lines.position(finding.range.end());
    // GitHub takes columns only within one line.
    let place = match line == end_line {
        true => format!("line={line},col={column},endLine={line},endColumn={end_column}"),
        false => format!("line={line},endLine={end_line}"),
    };
    let mut message = escaped(finding.message.as_bytes());
    if let Some(help) = &finding.help {
        message += &format!("%0A{}", escaped(help.as_bytes()));
    }
    format!("::{} file={file},{place},title={}::{message}\n", finding.severity.name(), finding.rule)
}

pub(super) fn json(script: &Script, lines: &Lines<'_>, finding: &Finding) -> String {
    let located = |range: TextRange, mut object: Value| {
        let (start, end) = (lines.position(range.start()), lines.position(range.end()));
        (object["line"], object["column"]) = (start.0.into(), start.1.into());
        (object["end_line"], object["end_column"]) = (end.0.into(), end.1.into());
        object
    };
    let described = json!({
        "file": script.path.to_string_lossy(),
        "code": finding.rule.code(),
        "severity": finding.severity.name(),
        "message": finding.message,
    });
    let mut object = located(finding.range, described);
    if let Some(help) = &finding.help {
        object["help"] = help.as_str().into();
    }
    if let Some(fix) = &finding.fix {
        let edits: Vec<_> =
            fix.edits.iter().map(|it| located(it.range, json!({ "text": it.text }))).collect();
        object["fix"] = json!({ "title": fix.title, "safe": fix.keeps_behaviour, "edits": edits });
    }
    format!("{object}\n")
}
