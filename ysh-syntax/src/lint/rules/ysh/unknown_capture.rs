//! The `unknown-capture` rule.

use crate::lint::rules::prelude::*;
use crate::lint::types::Captures;

pub const RULE: Definition = Definition {
    code: "unknown-capture",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::CaseArm], |cx, node| {
        note_case_arm(cx, &ast::CaseArm(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A group that the eggex does not have.

It covers `_group`, `_start` and `_end` after a match, the methods of a Match, and `$1` in the
template of `replace`.

```ysh faulty
if ('v12' ~ / <capture d+ as major> /) {
  echo $[_group('minor')]
}
```

Write instead:

```ysh
if ('v12' ~ / <capture d+ as major> /) {
  echo $[_group('major')]
}
```
";

/// How many earlier matches are weighed for one `_group()`.
const MAX_CANDIDATES: usize = 64;

/// A match that sets the registers which `_group()` reads.
pub struct Attempt {
    at: TextSize,
    frame: ScopeId,
    /// `None` if the pattern is not known.
    captures: Option<Captures>,
}

enum Group {
    Number(i64),
    Name(String),
}

pub fn note_match(cx: &mut Checker<'_>, at: TextSize, pattern: Option<&Expr>) {
    let captures = pattern.and_then(|it| cx.model.type_of(it)?.captures().cloned());
    cx.matches.push(Attempt { at, frame: frame_at(cx, at), captures });
}

fn note_case_arm(cx: &mut Checker<'_>, arm: &ast::CaseArm) -> Option<()> {
    for pattern in arm.patterns() {
        if let CasePattern::Eggex(eggex) = pattern {
            note_match(cx, eggex.range().start(), Some(&Expr::Eggex(eggex)));
        }
    }
    None
}

fn frame_at(cx: &Checker<'_>, at: TextSize) -> ScopeId {
    let mut chain = cx.model.chain(cx.model.scope_at(at));
    chain.find(|&id| cx.model.scope(id).kind != ScopeKind::Comprehension).unwrap_or(ScopeId::FILE)
}

/// `_group(2)`, judged by the matches since the test that guards it, or else by all before it.
pub fn register_capture(
    cx: &mut Checker<'_>,
    call: &ast::CallExpr,
    args: &ast::ArgList,
) -> Option<()> {
    let (range, group) = group_argument(cx, args)?;
    let frame = frame_at(cx, range.start());
    let recent = cx.matches.iter().rev().take(MAX_CANDIDATES + 1).filter(|it| it.frame == frame);
    let recent: Vec<_> = recent.collect();
    let last = recent.first()?.at;
    let guard = call.syntax().ancestors().find_map(|node| {
        let condition = match node.kind() {
            K::IfArm => ast::IfArm(node).condition()?.range(),
            K::While => ast::While(node).condition()?.range(),
            K::CaseArm => {
                ast::CaseArm(node).patterns().map(|it| it.range()).reduce(TextRange::cover)?
            }
            _ => return None,
        };
        recent.iter().any(|it| condition.contains(it.at)).then_some(condition.start())
    });
    // The match of a ternary's test comes after the call, as may that of a loop's last pass.
    let start = guard.unwrap_or_default();
    let has_later_match =
        call.syntax().ancestors().take_while(|it| it.text_range().start() >= start).any(|it| {
            matches!(it.kind(), K::TernaryExpr | K::Comprehension)
                || matches!(it.kind(), K::While | K::For) && it.text_range().start() > last
        });
    if has_later_match || guard.is_none() && cx.matches.len() > MAX_CANDIDATES {
        return None;
    }
    let mut all = Captures::default();
    for attempt in recent.iter().filter(|it| it.at >= start) {
        let captures = attempt.captures.as_ref()?;
        all.count = all.count.max(captures.count);
        all.names.extend(captures.names.iter().cloned());
    }
    check_group(cx, &all, range, &group);
    None
}

/// `m.group(2)`, and the `$2` in the template of `s.replace(pattern, ^"$2")`.
pub fn method_captures(
    cx: &mut Checker<'_>,
    receiver: &Type,
    method: &str,
    args: &ast::ArgList,
) -> Option<()> {
    if receiver.is("Match") && matches!(method, "group" | "start" | "end") {
        let (range, group) = group_argument(cx, args)?;
        check_group(cx, receiver.captures()?, range, &group);
    } else if receiver.is("Str") && method == "replace" {
        let mut values = args.args().filter_map(|(_, arg)| arg.value());
        let (pattern, Expr::Template(template)) =
            (cx.model.type_of(&values.next()?)?, values.next()?)
        else {
            return None;
        };
        for part in template.string()?.parts() {
            if let ast::WordPart::SimpleVar(var) = part
                && let Parameter::Positional(number) = var.parameter()
            {
                check_group(cx, pattern.captures()?, var.range(), &Group::Number(number as i64));
            }
        }
    }
    None
}

fn group_argument(cx: &Checker<'_>, args: &ast::ArgList) -> Option<(TextRange, Group)> {
    let value = bare(args.args().next()?.1.value()?);
    let group = match &value {
        Expr::Int(number) => Group::Number(number.value()?),
        _ => Group::Name(cx.model.constant_string(&value)?),
    };
    Some((value.range(), group))
}

fn check_group(cx: &mut Checker<'_>, captures: &Captures, range: TextRange, group: &Group) {
    match group {
        Group::Number(number) if usize::try_from(*number).is_ok_and(|it| it > captures.count) => {
            let message = format!(
                "there is no group {number}: the pattern has {}",
                counted(captures.count, "group")
            );
            cx.error(Rule::UnknownCapture, range, message)
                .help("groups are written <capture …> and count from 1");
        }
        Group::Name(name) if !captures.names.contains(name) => {
            let near = cx.suggestion(name, captures.names.iter().map(String::as_str));
            let finding = cx.error(
                Rule::UnknownCapture,
                range,
                format!("the pattern has no group named '{name}'"),
            );
            match near {
                Some(near) => finding
                    .help(format!("did you mean '{near}'?"))
                    .replace_with(&format!("'{near}'"), Trust::Guess),
                None => _ = finding.help(format!("name a group with <capture … as {name}>")),
            }
        }
        _ => {}
    }
}
