//! Comments that silence rules: `# ysh: allow(CODE)` and `# shellcheck disable=SC2086`.

use std::collections::HashMap;

use super::support::{is_among, nearest};
use super::{Code, Finding, Rule, Severity};
use crate::ast::Command;
use crate::{Parse, SyntaxKind, SyntaxToken, TextRange, TextSize};

/// Drops the findings that the script's comments allow, and adds those of misspelt codes.
pub(super) fn apply(parse: &Parse, findings: &mut Vec<Finding>) {
    let text = parse.source().bytes();
    if ["ysh:", "shellcheck"]
        .iter()
        .all(|mark| memchr::memmem::find(text, mark.as_bytes()).is_none())
    {
        return;
    }
    let mut allowed: HashMap<Code, Vec<TextRange>> = HashMap::new();
    // The rules of comments that stand on their own lines, waiting for the code below them.
    let mut waiting: Vec<Code> = Vec::new();
    let (mut has_seen_code, mut line_has_code) = (false, false);
    for token in parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token()) {
        let mut allow = |rules: &[Code], range| {
            rules.iter().for_each(|rule| allowed.entry(*rule).or_default().push(range));
        };
        match token.kind() {
            SyntaxKind::Comment | SyntaxKind::DocComment => {
                let rules = rules_in(&token, findings);
                if line_has_code {
                    allow(&rules, line_around(text, token.text_range().start()));
                } else if has_seen_code {
                    waiting.extend(rules);
                } else {
                    allow(&rules, parse.syntax().text_range());
                }
            }
            SyntaxKind::Newline | SyntaxKind::Continuation => line_has_code = false,
            kind if kind.is_trivia() => {}
            _ => {
                if !waiting.is_empty() {
                    allow(&std::mem::take(&mut waiting), reach(text, &token));
                }
                (has_seen_code, line_has_code) = (true, true);
            }
        }
    }
    for ranges in allowed.values_mut() {
        ranges.sort_by_key(|range| range.start());
        ranges.dedup_by(|next, kept| {
            let overlaps = next.start() <= kept.end();
            if overlaps {
                *kept = kept.cover(*next);
            }
            overlaps
        });
    }
    findings.retain(|finding| {
        let at = finding.range.start();
        !allowed.iter().filter(|(code, _)| code.covers(finding)).any(|(_, ranges)| {
            let next = ranges.get(ranges.partition_point(|range| range.end() < at));
            next.is_some_and(|range| range.contains_inclusive(at))
        })
    });
}

/// The `key=value` pairs of a `# shellcheck` comment.
fn pairs(comment: &str) -> impl Iterator<Item = (&str, &str)> {
    let settings = comment.split_once("shellcheck").map_or("", |(_, after)| after);
    let words = settings.split_whitespace().take_while(|word| !word.starts_with('#'));
    let pairs = words.filter_map(|word| word.split_once('='));
    pairs.map(|(key, value)| (key, value.trim_matches(['"', '\''])))
}

/// The values of `key` in the `# shellcheck` comments that come before any code.
pub(super) fn for_file<'t>(text: &'t [u8], key: &'t str) -> impl Iterator<Item = &'t str> {
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let comments = lines.take_while(|line| line.is_empty() || line.starts_with(b"#"));
    let pairs = comments.filter_map(|line| str::from_utf8(line).ok()).flat_map(pairs);
    pairs.filter(move |pair| pair.0 == key).map(|(_, value)| value)
}

fn line_around(text: &[u8], offset: TextSize) -> TextRange {
    let (before, after) = text.split_at(usize::from(offset).min(text.len()));
    let start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
    let end = before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len());
    TextRange::new((start as u32).into(), (end as u32).into())
}

/// The line that starts with `first`, and the rest of the command that starts there.
fn reach(text: &[u8], first: &SyntaxToken) -> TextRange {
    let start = first.text_range().start();
    let starting = first.parent_ancestors().take_while(|node| node.text_range().start() == start);
    let line = line_around(text, start);
    starting.filter_map(Command::cast).last().map_or(line, |command| line.cover(command.range()))
}

fn rules_in(comment: &SyntaxToken, findings: &mut Vec<Finding>) -> Vec<Code> {
    let text = comment.text();
    let mut rules = Vec::new();
    for code in pairs(text).filter(|pair| pair.0 == "disable").flat_map(|pair| pair.1.split(',')) {
        rules.extend(if code == "all" { Some(Code::SHELLCHECK) } else { code.parse().ok() });
    }
    let keys = "disable enable extended-analysis external-sources shell source source-path";
    let is_directive = text.trim_start_matches(['#', ' ']).starts_with("shellcheck ");
    if let Some((key, _)) = pairs(text).find(|pair| is_directive && !is_among(pair.0, keys)) {
        let message = format!("'{key}' is not a setting of ShellCheck's");
        let mut finding =
            Finding::new(Rule::UnknownCode, Severity::Warning, comment.text_range(), message);
        finding.help = nearest(key, keys.split(' ')).map(|near| format!("did you mean '{near}'?"));
        findings.push(finding);
    }
    let rest = text.split_once("ysh:").and_then(|(_, it)| it.trim_start().strip_prefix("allow("));
    let Some(rest) = rest else { return rules };
    let mut at = comment.text_range().end() - TextSize::of(rest);
    for code in rest.split(')').next().unwrap_or_default().split([',', ' ']) {
        match code.parse() {
            Ok(code) => rules.push(code),
            Err(_) if code.is_empty() => {}
            Err(_) => {
                let range = TextRange::at(at, TextSize::of(code));
                let message = format!("there is no rule named '{code}'");
                let mut finding =
                    Finding::new(Rule::UnknownCode, Severity::Warning, range, message);
                finding.suggest(Rule::nearest(code).map(Rule::code));
                findings.push(finding);
            }
        }
        at += TextSize::of(code) + TextSize::of(',');
    }
    rules
}
