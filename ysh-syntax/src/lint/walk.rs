//! The one walk over a script, which hands each node and command to the rules that want it.

use std::collections::HashMap;

use rowan::NodeOrToken;

use super::checker::Checker;
use super::model::{Call, Model};
use super::rules::{Check, Dialects, common, sh};
use super::support::{Brackets, Redirects, Spelt, Stage, Test};
use super::{Finding, Rule};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken, ast};

type Visit<T> = fn(&mut Checker<'_>, &T) -> Option<()>;
type VisitPipeline = fn(&mut Checker<'_>, &[Stage<'_>]) -> Option<()>;
type VisitRedirects = fn(&mut Checker<'_>, &Redirects<'_>) -> Option<()>;

/// The checks of a run, by what they want to see.
#[derive(Default)]
struct Dispatch {
    files: Vec<fn(&mut Checker<'_>)>,
    nodes: ByKind<SyntaxNode>,
    tokens: ByKind<SyntaxToken>,
    commands: HashMap<&'static str, Vec<Visit<Call>>>,
    every_command: Vec<Visit<Call>>,
    words: Vec<Visit<Spelt>>,
    tests: Vec<Visit<Test>>,
    pipelines: Vec<VisitPipeline>,
    redirects: Vec<VisitRedirects>,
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
            Check::Word(visit) => self.words.push(visit),
            Check::Test(visit) => self.tests.push(visit),
            Check::Pipeline(visit) => self.pipelines.push(visit),
            Check::Redirects(visit) => self.redirects.push(visit),
        }
    }

    fn run(&self, cx: &mut Checker<'_>) {
        let model = cx.model;
        for visit in &self.files {
            visit(cx);
        }
        for element in model.parse.syntax().descendants_with_tokens() {
            match element {
                NodeOrToken::Node(node) => self.node(cx, node),
                NodeOrToken::Token(token) => visit_all(self.tokens.get(token.kind()), cx, &token),
            }
        }
        for call in &model.calls {
            visit_all(&self.every_command, cx, call);
            if let Some(visits) = self.commands.get(call.program()) {
                visit_all(visits, cx, call);
            }
            for test in Brackets::of(cx, call).into_iter().flat_map(|it| it.tests) {
                visit_all(&self.tests, cx, &test);
            }
        }
    }

    fn node(&self, cx: &mut Checker<'_>, node: SyntaxNode) {
        visit_all(self.nodes.get(node.kind()), cx, &node);
        match node.kind() {
            SyntaxKind::Word => {
                let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-./".contains(byte);
                if !cx.source.slice(node.text_range()).iter().all(is_plain) {
                    let word = cx.spell(&ast::Word(node));
                    visit_all(&self.words, cx, &word);
                }
            }
            SyntaxKind::CondWord | SyntaxKind::CondUnary | SyntaxKind::CondBinary => {
                if let Some(test) = Test::of_cond(cx, &node) {
                    visit_all(&self.tests, cx, &test);
                }
            }
            SyntaxKind::Pipeline => {
                let stages = cx.stages(&ast::Command::Pipeline(ast::Pipeline(node)));
                for visit in self.pipelines.iter().filter(|_| stages.len() > 1) {
                    visit(cx, &stages);
                }
            }
            SyntaxKind::SimpleCommand | SyntaxKind::Redirected => {
                let list: Vec<_> = ast::SimpleCommand(node.clone()).redirects().collect();
                if !list.is_empty() {
                    let is_simple = node.kind() == SyntaxKind::SimpleCommand;
                    let call = cx.model.call_at(node.text_range().start()).filter(|_| is_simple);
                    let redirects = Redirects { node, call, list };
                    for visit in &self.redirects {
                        visit(cx, &redirects);
                    }
                }
            }
            _ => {}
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
