//! The rules' checks, and the pass that runs them.

mod calls;
mod captures;
mod commands;
mod conditions;
mod flow;
mod methods;
mod operators;
mod portability;
mod quoting;
mod streams;
mod variables;
mod words;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use rowan::NodeOrToken;

use super::model::{Call, Model, SymbolId};
use super::types::{Builtins, builtins};
use super::{Finding, Rule, Severity, Trust};
use crate::{Source, SyntaxKind as K, SyntaxNode, SyntaxToken, TextRange, ast};

/// How many names a file's findings may be compared with, in search of near misses.
const SUGGESTION_BUDGET: usize = 500_000;

struct Checker<'a> {
    model: &'a Model,
    source: &'a Source,
    builtins: Rc<Builtins>,
    findings: Vec<Finding>,
    contents: HashMap<SymbolId, quoting::Content>,
    matches: Vec<captures::Attempt>,
    suggestion_budget: usize,
    catches_errors: bool,
}

pub(super) fn run(model: &Model) -> Vec<Finding> {
    let mut checker = Checker {
        model,
        source: model.source(),
        builtins: builtins(),
        findings: Vec::new(),
        contents: HashMap::new(),
        matches: Vec::new(),
        suggestion_budget: SUGGESTION_BUDGET,
        catches_errors: catches_errors(model),
    };
    checker.line_ends();
    checker.constants();
    if checker.syntax_errors() {
        return checker.findings;
    }
    checker.variables();
    checker.imports();
    for element in model.parse.syntax().descendants_with_tokens() {
        match element {
            NodeOrToken::Node(node) => checker.node(node),
            NodeOrToken::Token(token) => checker.token(token),
        }
    }
    model.calls.iter().for_each(|call| checker.command(call));
    checker.soften_caught_errors();
    checker.findings
}

impl<'a> Checker<'a> {
    fn node(&mut self, node: SyntaxNode) {
        if self.model.settings.is_posix {
            self.posix_construct(&node);
        }
        _ = match node.kind() {
            K::CommandList => self.unreachable(&ast::CommandList(node)),
            K::Case => self.case_patterns(&ast::Case(node)),
            K::CaseArm => self.note_case_arm(&ast::CaseArm(node)),
            K::For => self.for_loop(&ast::For(node)),
            K::Redirected => self.redirects(&node, None),
            K::Pipeline => self.pipeline(&ast::Pipeline(node)),
            K::ArrayLiteral => self.array_items(&ast::ArrayLiteral(node)),
            K::Word => self.quoted_tilde(&ast::Word(node)),
            K::BracedVar => self.braced_var(&ast::BracedVar(node)),
            K::CondWord | K::CondUnary | K::CondBinary => self.cond(&node),
            K::ArithBinary => self.arith_division(&ast::ArithBinary(node)),
            K::ArithSub | K::ArithCommand => self.malformed_arith(&node),
            K::ExprSub | K::ExprSplice => self.expr_sigil(&node),
            K::ExprCommand => self.discarded_result(&ast::ExprCommand(node)),
            K::Mutation => self.mutation(&ast::Mutation(node)),
            K::Comprehension => self.comprehension(&ast::Comprehension(node)),
            K::DictExpr => self.duplicate_keys(&ast::DictExpr(node)),
            K::BinaryExpr => self.binary(&ast::BinaryExpr(node)),
            K::CompareExpr => self.comparison(&ast::CompareExpr(node)),
            K::IndexExpr => self.index(&ast::IndexExpr(node)),
            K::AttrExpr => self.attribute(&ast::AttrExpr(node)),
            K::CallExpr => self.func_call(&ast::CallExpr(node)),
            _ => None,
        };
    }

    fn token(&mut self, token: SyntaxToken) {
        _ = match token.kind() {
            K::SimpleVar => self.simple_var(&ast::SimpleVar(token)),
            K::Splice => self.splice(&ast::Splice(token)),
            K::ArithNumber => self.arith_number(&ast::ArithNumber(token)),
            K::SingleQuoted if self.model.settings.is_posix => {
                self.posix_string(&ast::SingleQuoted(token))
            }
            _ => None,
        };
    }

    fn command(&mut self, call: &Call) {
        self.unquoted_arguments(call);
        self.redirects(call.node.syntax(), Some(call));
        self.bad_assignment(call);
        self.proc_call(call);
        self.call_order(call);
        self.glued_bracket(call);
        if self.model.settings.is_posix {
            self.posix_command(call);
        }
        self.osh_builtin(call);
        self.old_command(call);
        _ = match call.standard_name() {
            "cd" | "pushd" => self.unchecked_cd(call),
            "[" | "test" => self.test_command(call),
            "break" | "continue" => self.outside_loop(call),
            "exit" | "return" => self.status(call),
            "local" | "declare" | "typeset" | "export" | "readonly" => self.declaration(call),
            "set" | "shopt" => self.options(call),
            "printf" => self.printf(call),
            "read" => self.read(call),
            "rm" => self.removal(call),
            "trap" => self.trap(call),
            "find" | "grep" | "egrep" | "tr" => self.unquoted_pattern(call),
            "ssh" | "ffmpeg" => self.stolen_input(call),
            _ => None,
        };
    }

    /// Reports the parser's errors, and says whether any leaves the tree in doubt.
    fn syntax_errors(&mut self) -> bool {
        let diagnostics = self.model.parse.diagnostics();
        let mut is_broken = false;
        // An alias may stand for any piece of syntax.
        let alias = self.model.calls.iter().find(|call| call.name == "alias");
        let first_alias = alias
            .filter(|_| self.model.settings.is_ever_on("expand_aliases"))
            .map(|call| call.name_range.start());
        let constants: HashSet<_> = self.findings.iter().map(|it| (it.rule, it.range)).collect();
        for error in diagnostics {
            // The parser checks the `setvar`s of a proc, but those mistakes have rules of their own.
            if constants.contains(&(Rule::ConstAssignment, error.range))
                || self.undeclared_target(error)
            {
                continue;
            }
            is_broken = true;
            let is_certain = first_alias.is_none_or(|alias| error.range.start() < alias);
            self.report(Rule::Syntax, is_certain, error.range, &error.message).help =
                error.help.clone();
        }
        if is_broken {
            self.findings.retain(|it| matches!(it.rule, Rule::Syntax | Rule::CarriageReturn));
        }
        is_broken
    }

    /// A failure that `try` catches does not stop the script, and may be the point of a test.
    fn soften_caught_errors(&mut self) {
        let attempts = self.model.calls.iter().filter(|call| call.standard_name() == "try");
        let mut blocks: Vec<_> =
            attempts.filter_map(|call| Some(call.node.block()?.range())).collect();
        blocks.dedup_by(|inner, outer| outer.contains_range(*inner));
        let parse_errors: HashSet<_> =
            self.model.parse.diagnostics().iter().map(|it| it.range).collect();
        for finding in self.findings.iter_mut().filter(|it| !parse_errors.contains(&it.range)) {
            let next =
                blocks.get(blocks.partition_point(|block| block.end() <= finding.range.start()));
            if next.is_some_and(|block| block.contains_range(finding.range)) {
                finding.severity = Severity::Warning;
            }
        }
    }

    /// Whether neither the script nor any code out of sight may give `name` a meaning of its own.
    fn is_unclaimed(&self, name: &str) -> bool {
        let model = self.model;
        !model.is_open
            && !model.binds_anything
            && !model.mentioned.contains(name)
            && !model.keys.contains(name)
            && !model.claims(name)
    }

    /// The trust in a fix for code that certainly fails. A script that can outlive a failure may
    /// be counting on this one.
    fn trust_in_repair(&self) -> Trust {
        let is_fatal = self.model.settings.stays_on("errexit") && !self.catches_errors;
        if is_fatal { Trust::Exact } else { Trust::Intended }
    }

    fn report(
        &mut self,
        rule: Rule,
        is_certain: bool,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Finding {
        let severity = if is_certain { Severity::Error } else { Severity::Warning };
        self.findings.push_mut(Finding::new(rule, severity, range, message.into()))
    }

    fn error(&mut self, rule: Rule, range: TextRange, message: impl Into<String>) -> &mut Finding {
        self.report(rule, true, range, message)
    }

    fn warn(&mut self, rule: Rule, range: TextRange, message: impl Into<String>) -> &mut Finding {
        self.report(rule, false, range, message)
    }

    fn text(&self, range: TextRange) -> Cow<'a, str> {
        String::from_utf8_lossy(self.source.slice(range))
    }

    /// The text for a message: its first line, and not too much of that.
    fn excerpt(&self, range: TextRange) -> String {
        let bytes = self.source.slice(range);
        let text = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
        let shown: String = text.chars().take_while(|&letter| letter != '\n').take(48).collect();
        if shown.len() < text.len() { shown + "…" } else { shown }
    }

    /// The near miss among `names`, while the budget lasts.
    fn suggestion<'n>(
        &mut self,
        name: &str,
        names: impl Iterator<Item = &'n str>,
    ) -> Option<&'n str> {
        let budget = self.suggestion_budget;
        nearest(name, names.take(budget).inspect(|_| self.suggestion_budget -= 1))
    }
}

/// Whether the script has a way to carry on after an error in an expression.
fn catches_errors(model: &Model) -> bool {
    let catchers = ["try", "boolstatus", "fork", "forkwait", "trap"];
    let forks = [K::Subshell, K::Background, K::Pipeline, K::CommandSub, K::ProcessSub];
    !model.settings.is_ysh
        || model.is_open
        || model.calls.iter().any(|call| catchers.contains(&&*call.name))
        || model.parse.syntax().descendants().any(|it| forks.contains(&it.kind()))
}

/// The one of `names` that `name` most probably misspells.
pub(super) fn nearest<'n>(name: &str, names: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let most = match name.len() {
        0..3 => 0,
        3..7 => 1,
        7..=64 => 2,
        _ => return None,
    };
    let folded = name.to_ascii_lowercase();
    let close = names.filter(|other| *other != name && other.len().abs_diff(name.len()) <= most);
    let scored =
        close.map(|other| (strsim::osa_distance(&folded, &other.to_ascii_lowercase()), other));
    scored
        .filter(|(distance, _)| *distance <= most)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// `1 word` or `2 words`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The expression without the parentheses around it.
fn bare(expr: ast::Expr) -> ast::Expr {
    match &expr {
        ast::Expr::Paren(paren) => paren.inner().map_or(expr, bare),
        _ => expr,
    }
}
