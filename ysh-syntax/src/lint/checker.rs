//! What a rule's check is given: the facts about a script, and ways to report.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::model::{Model, SymbolId};
use super::rules::ysh::unknown_capture::Attempt;
use super::support::{Content, nearest};
use super::types::{Builtins, builtins};
use super::{Finding, Rule, Severity, Trust};
use crate::ast::Expr;
use crate::{Source, SyntaxKind as K, SyntaxNode, TextRange};

/// How many names a file's findings may be compared with, in search of near misses.
const SUGGESTION_BUDGET: usize = 500_000;

pub(super) struct Checker<'a> {
    pub model: &'a Model,
    pub source: &'a Source,
    pub builtins: Rc<Builtins>,
    pub findings: Vec<Finding>,
    /// What each variable may hold, once that has been worked out.
    pub contents: HashMap<SymbolId, Content>,
    /// The matches that the walk has passed.
    pub matches: Vec<Attempt>,
    /// The keys that `_error` may have beyond its own, if they are known.
    pub error_fields: OnceCell<Option<HashSet<String>>>,
    pub has_try: OnceCell<bool>,
    /// The name of every symbol, in any scope.
    pub names: OnceCell<HashSet<&'a str>>,
    suggestion_budget: usize,
    catches_errors: OnceCell<bool>,
}

impl<'a> Checker<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            source: model.source(),
            builtins: builtins(),
            findings: Vec::new(),
            contents: HashMap::new(),
            matches: Vec::new(),
            error_fields: OnceCell::new(),
            has_try: OnceCell::new(),
            names: OnceCell::new(),
            suggestion_budget: SUGGESTION_BUDGET,
            catches_errors: OnceCell::new(),
        }
    }

    /// A failure that `try` catches does not stop the script, and may be the point of a test.
    pub fn soften_caught_errors(&mut self) {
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
    pub fn is_unclaimed(&self, name: &str) -> bool {
        let model = self.model;
        !model.is_open
            && !model.binds_anything
            && !model.mentioned.contains(name)
            && !model.keys.contains(name)
            && !model.claims(name)
    }

    /// The trust in a fix for code that certainly fails. A script that can outlive a failure may
    /// be counting on this one.
    pub fn trust_in_repair(&self) -> Trust {
        let is_fatal = self.model.settings.stays_on("errexit")
            && !*self.catches_errors.get_or_init(|| catches_errors(self.model));
        if is_fatal { Trust::Exact } else { Trust::Intended }
    }

    pub fn report(
        &mut self,
        rule: Rule,
        is_certain: bool,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Finding {
        let severity = if is_certain { Severity::Error } else { Severity::Warning };
        self.findings.push_mut(Finding::new(rule, severity, range, message.into()))
    }

    pub fn error(
        &mut self,
        rule: Rule,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.report(rule, true, range, message)
    }

    pub fn warn(
        &mut self,
        rule: Rule,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.report(rule, false, range, message)
    }

    /// Reports code that is often meant as it stands, and so only if the rule is selected.
    pub fn doubt(
        &mut self,
        rule: Rule,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.warn_or_doubt(rule, false, range, message)
    }

    pub fn warn_or_doubt(
        &mut self,
        rule: Rule,
        is_likely: bool,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Finding {
        let finding = self.warn(rule, range, message);
        finding.is_doubtful = !is_likely;
        finding
    }

    pub fn text(&self, range: TextRange) -> Cow<'a, str> {
        String::from_utf8_lossy(self.source.slice(range))
    }

    /// The text for a message: its first line, and not too much of that.
    pub fn excerpt(&self, range: TextRange) -> String {
        let bytes = self.source.slice(range);
        let text = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
        let shown: String = text.chars().take_while(|&letter| letter != '\n').take(48).collect();
        if shown.len() < text.len() { shown + "…" } else { shown }
    }

    /// The near miss among `names`, while the budget lasts.
    pub fn suggestion<'n>(
        &mut self,
        name: &str,
        names: impl Iterator<Item = &'n str>,
    ) -> Option<&'n str> {
        nearest(name, self.within_budget(names))
    }

    /// As many of the candidates for a near miss as the budget still pays for.
    pub fn within_budget<T>(&mut self, names: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        names.take(self.suggestion_budget).inspect(|_| self.suggestion_budget -= 1)
    }

    /// Runs a check of the operands of `node`. An annotation may be untrue, so an error that rests
    /// on one becomes a warning.
    pub fn on_operands(
        &mut self,
        node: &SyntaxNode,
        check: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let count = self.findings.len();
        check(self);
        let is_promised =
            |operand: Expr| self.model.types_of(&operand).is_some_and(|it| !it.is_certain());
        let receiver =
            node.children().find(|it| node.kind() == K::CallExpr && it.kind() == K::AttrExpr);
        let mut operands =
            receiver.as_ref().unwrap_or(node).children_with_tokens().filter_map(Expr::cast);
        if self.findings.len() > count && operands.any(is_promised) {
            for finding in &mut self.findings[count..] {
                finding.severity = Severity::Warning;
                finding.fix.iter_mut().for_each(|fix| fix.keeps_behaviour = false);
            }
        }
        None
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
