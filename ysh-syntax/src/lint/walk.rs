//! The one walk over a script, which hands each node and command to the rules that want it.

use std::collections::HashMap;

use rowan::NodeOrToken;

use super::checker::Checker;
use super::model::{Call, Model};
use super::rules::{Check, Dialects, common, sh};
use super::{Finding, Rule};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

type Visit<T> = fn(&mut Checker<'_>, &T) -> Option<()>;

/// The checks of a run, by what they want to see.
#[derive(Default)]
struct Dispatch {
    files: Vec<fn(&mut Checker<'_>)>,
    nodes: ByKind<SyntaxNode>,
    tokens: ByKind<SyntaxToken>,
    commands: HashMap<&'static str, Vec<Visit<Call>>>,
    every_command: Vec<Visit<Call>>,
}

struct ByKind<T>(Vec<Vec<Visit<T>>>);

/// The findings of the rules that are on by default, and of those for which `is_selected` holds.
pub(super) fn run(model: &Model, is_selected: impl Fn(Rule) -> bool) -> Vec<Finding> {
    let mut cx = Checker::new(model);
    // These explain some of the parser's errors better than it does.
    sh::carriage_return::line_ends(&mut cx);
    common::const_assignment::constants(&mut cx);
    if common::syntax::syntax_errors(&mut cx) {
        return cx.findings;
    }

    let mut dispatch = Dispatch::default();
    let is_sh = !model.settings.is_ysh && model.settings.splits_words();
    for &rule in Rule::ALL.iter().filter(|&&rule| rule.is_on_by_default() || is_selected(rule)) {
        let definition = rule.definition();
        if is_sh || definition.dialects == Dialects::Both {
            definition.checks.iter().for_each(|&check| dispatch.add(check));
        }
    }
    dispatch.run(&mut cx);
    cx.soften_caught_errors();
    cx.findings
}

impl Dispatch {
    fn add(&mut self, check: Check) {
        match check {
            Check::File(visit) => self.files.push(visit),
            Check::Node(kinds, visit) => kinds.iter().for_each(|&kind| self.nodes.add(kind, visit)),
            Check::Token(kind, visit) => self.tokens.add(kind, visit),
            Check::Command(names, visit) => {
                for name in names.split_whitespace() {
                    self.commands.entry(name).or_default().push(visit);
                }
            }
            Check::EveryCommand(visit) => self.every_command.push(visit),
        }
    }

    fn run(&self, cx: &mut Checker<'_>) {
        let model = cx.model;
        for visit in &self.files {
            visit(cx);
        }
        for element in model.parse.syntax().descendants_with_tokens() {
            match element {
                NodeOrToken::Node(node) => visit_all(self.nodes.get(node.kind()), cx, &node),
                NodeOrToken::Token(token) => visit_all(self.tokens.get(token.kind()), cx, &token),
            }
        }
        for call in &model.calls {
            visit_all(&self.every_command, cx, call);
            if let Some(visits) = self.commands.get(call.standard_name()) {
                visit_all(visits, cx, call);
            }
        }
    }
}

fn visit_all<T>(visits: &[Visit<T>], cx: &mut Checker<'_>, subject: &T) {
    for visit in visits {
        visit(cx, subject);
    }
}

impl<T> Default for ByKind<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> ByKind<T> {
    fn add(&mut self, kind: SyntaxKind, visit: Visit<T>) {
        self.0.resize(self.0.len().max(kind as usize + 1), Vec::new());
        self.0[kind as usize].push(visit);
    }

    fn get(&self, kind: SyntaxKind) -> &[Visit<T>] {
        self.0.get(kind as usize).map_or(&[], Vec::as_slice)
    }
}
