//! Groups that a pattern does not have.

use super::{Checker, bare, counted};
use crate::ast::{self, CasePattern, Expr, Parameter};
use crate::lint::model::{ScopeId, ScopeKind};
use crate::lint::types::Captures;
use crate::lint::{Rule, Trust, Type};
use crate::{SyntaxKind as K, TextRange, TextSize};

/// How many earlier matches are weighed for one `_group()`.
const MAX_CANDIDATES: usize = 64;

/// A match that sets the registers which `_group()` reads.
pub(super) struct Attempt {
    at: TextSize,
    frame: ScopeId,
    /// `None` if the pattern is not known.
    captures: Option<Captures>,
}

enum Group {
    Number(i64),
    Name(String),
}

impl Checker<'_> {
    pub(super) fn note_match(&mut self, at: TextSize, pattern: Option<&Expr>) {
        let captures = pattern.and_then(|it| self.model.type_of(it)?.captures().cloned());
        self.matches.push(Attempt { at, frame: self.frame_at(at), captures });
    }

    pub(super) fn note_case_arm(&mut self, arm: &ast::CaseArm) -> Option<()> {
        for pattern in arm.patterns() {
            if let CasePattern::Eggex(eggex) = pattern {
                self.note_match(eggex.range().start(), Some(&Expr::Eggex(eggex)));
            }
        }
        None
    }

    fn frame_at(&self, at: TextSize) -> ScopeId {
        let mut chain = self.model.chain(self.model.scope_at(at));
        chain
            .find(|&id| self.model.scope(id).kind != ScopeKind::Comprehension)
            .unwrap_or(ScopeId::FILE)
    }

    /// `_group(2)`, judged by the matches since the test that guards it, or else by all before it.
    pub(super) fn register_capture(
        &mut self,
        call: &ast::CallExpr,
        args: &ast::ArgList,
    ) -> Option<()> {
        let (range, group) = self.group_argument(args)?;
        let frame = self.frame_at(range.start());
        let recent =
            self.matches.iter().rev().take(MAX_CANDIDATES + 1).filter(|it| it.frame == frame);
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
        if has_later_match || guard.is_none() && self.matches.len() > MAX_CANDIDATES {
            return None;
        }
        let mut all = Captures::default();
        for attempt in recent.iter().filter(|it| it.at >= start) {
            let captures = attempt.captures.as_ref()?;
            all.count = all.count.max(captures.count);
            all.names.extend(captures.names.iter().cloned());
        }
        self.check_group(&all, range, &group);
        None
    }

    /// `m.group(2)`, and the `$2` in the template of `s.replace(pattern, ^"$2")`.
    pub(super) fn method_captures(
        &mut self,
        receiver: &Type,
        method: &str,
        args: &ast::ArgList,
    ) -> Option<()> {
        if receiver.is("Match") && matches!(method, "group" | "start" | "end") {
            let (range, group) = self.group_argument(args)?;
            self.check_group(receiver.captures()?, range, &group);
        } else if receiver.is("Str") && method == "replace" {
            let mut values = args.args().filter_map(|(_, arg)| arg.value());
            let (pattern, Expr::Template(template)) =
                (self.model.type_of(&values.next()?)?, values.next()?)
            else {
                return None;
            };
            for part in template.string()?.parts() {
                if let ast::WordPart::SimpleVar(var) = part
                    && let Parameter::Positional(number) = var.parameter()
                {
                    self.check_group(
                        pattern.captures()?,
                        var.range(),
                        &Group::Number(number as i64),
                    );
                }
            }
        }
        None
    }

    fn group_argument(&self, args: &ast::ArgList) -> Option<(TextRange, Group)> {
        let value = bare(args.args().next()?.1.value()?);
        let group = match &value {
            Expr::Int(number) => Group::Number(number.value()?),
            _ => Group::Name(self.model.constant_string(&value)?),
        };
        Some((value.range(), group))
    }

    fn check_group(&mut self, captures: &Captures, range: TextRange, group: &Group) {
        match group {
            Group::Number(number)
                if usize::try_from(*number).is_ok_and(|it| it > captures.count) =>
            {
                let message = format!(
                    "there is no group {number}: the pattern has {}",
                    counted(captures.count, "group")
                );
                self.error(Rule::UnknownCapture, range, message)
                    .help("groups are written <capture …> and count from 1");
            }
            Group::Name(name) if !captures.names.contains(name) => {
                let near = self.suggestion(name, captures.names.iter().map(String::as_str));
                let finding = self.error(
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
}
