//! Control flow: dead code, commands out of place, and failures that go unseen.

use std::collections::HashSet;

use super::Checker;
use crate::ast::{self, CaseEnd, CasePattern, Command, Condition, Expr};
use crate::lint::model::{Call, ScopeId};
use crate::lint::{Edit, Rule, SymbolKind, Trust};
use crate::{SyntaxKind as K, SyntaxNode, TextRange};

impl Checker<'_> {
    pub(super) fn unreachable(&mut self, list: &ast::CommandList) -> Option<()> {
        let mut commands = list.commands().peekable();
        let reason = loop {
            let command = commands.next()?;
            commands.peek()?;
            if let Some(reason) = self.never_finishes(&command) {
                break reason;
            }
        };
        // A here-document that goes nowhere is a way to write documentation.
        let is_prose = |text: &[u8]| {
            text.strip_prefix(b":").unwrap_or(text).trim_ascii_start().starts_with(b"<<")
        };
        let first = commands.map(|it| it.range()).find(|it| !is_prose(self.source.slice(*it)))?;
        let line_end =
            self.source.slice(first).iter().position(|&byte| matches!(byte, b'\n' | b'\r'));
        let range = line_end.map_or(first, |len| TextRange::at(first.start(), (len as u32).into()));
        self.warn(Rule::UnreachableCode, range, "this command is never reached").help(reason);
        None
    }

    /// Why the command after `command` cannot run, if it cannot.
    fn never_finishes(&self, command: &Command) -> Option<String> {
        let leaves = |list: Option<ast::CommandList>| {
            list?.commands().find_map(|it| self.never_finishes(&it))
        };
        let line = || self.source.line_of(command.range().start());
        match command {
            Command::Return(_) => Some(format!("line {} returns first", line())),
            Command::Simple(simple) => {
                let call = self.model.call_at(simple.range().start())?;
                let name = call.standard_name();
                let jumps = match name {
                    "exit" => true,
                    "return" => call.scope != ScopeId::FILE || !self.model.settings.has_shebang,
                    "break" | "continue" => is_in_loop(simple.syntax()),
                    "error" => {
                        self.model.settings.is_ysh && self.model.settings.stays_on("errexit")
                    }
                    _ => false,
                };
                jumps.then(|| format!("the {name} on line {} comes first", line()))
            }
            Command::BraceGroup(group) => leaves(group.body()),
            Command::If(branches) => {
                leaves(branches.else_arm()?.body())?;
                branches.arms().try_for_each(|arm| leaves(arm.body()).map(drop))?;
                Some(format!("no branch of the if on line {} carries on", line()))
            }
            _ => None,
        }
    }

    pub(super) fn outside_loop(&mut self, call: &Call) -> Option<()> {
        // A block or a sourced file may be run by a loop elsewhere.
        let is_in_block = call
            .node
            .syntax()
            .ancestors()
            .skip(1)
            .any(|it| matches!(it.kind(), K::BlockExpr | K::SimpleCommand));
        let may_be_sourced = call.scope == ScopeId::FILE
            && !self.model.settings.has_shebang
            && !self.model.settings.is_ysh;
        if !is_in_loop(call.node.syntax()) && !is_in_block && !may_be_sourced {
            let help = if call.scope == ScopeId::FILE {
                "use exit to end the script"
            } else {
                "use return to leave a function"
            };
            self.warn(
                Rule::MisplacedCommand,
                call.name_range,
                format!("{} is not inside a loop", call.name),
            )
            .help(help);
        }
        None
    }

    pub(super) fn status(&mut self, call: &Call) -> Option<()> {
        let arg = call.args.first().filter(|arg| arg.str() != "--")?;
        match arg.text.as_ref().filter(|it| !it.is_empty())?.trim().parse::<i64>() {
            Ok(0..=255) => {}
            Ok(status) => {
                let message =
                    format!("a status is from 0 to 255, so {status} becomes {}", status & 255);
                self.warn(Rule::BadStatus, arg.range(), message);
            }
            Err(_) => {
                self.warn(
                    Rule::BadStatus,
                    arg.range(),
                    format!("{} takes a number, not text", call.name),
                )
                .help("print the text, and pass a status from 0 to 255");
            }
        }
        None
    }

    /// A top-level call of a function that is only defined further down.
    pub(super) fn call_order(&mut self, call: &Call) -> Option<()> {
        let callee = self.model.symbol(call.callee?);
        let first = callee
            .writes
            .first()
            .filter(|_| callee.file.is_none() && call.scope == ScopeId::FILE)?;
        let is_late = first.scope == ScopeId::FILE && first.range.start() > call.node.range().end();
        let is_repeated = call
            .node
            .syntax()
            .ancestors()
            .any(|it| is_loop(&it) && it.text_range().contains_range(first.range));
        if is_late && !is_repeated && !self.model.is_open && !self.builtins.has_command(&call.name)
        {
            let line = self.source.line_of(first.range.start());
            self.warn(
                Rule::CallBeforeDefinition,
                call.name_range,
                format!("'{}' is not defined until line {line}", call.name),
            )
            .help("move the definition above its first call");
        }
        None
    }

    pub(super) fn case_patterns(&mut self, case: &ast::Case) -> Option<()> {
        let mut seen = HashSet::new();
        let mut catch_all = None;
        for arm in case.arms() {
            let mut own = Vec::new();
            for pattern in arm.patterns() {
                let is_constant = match &pattern {
                    CasePattern::Word(word) => word.constant(self.source).is_some(),
                    CasePattern::Expr(paren) => matches!(
                        paren.inner(),
                        Some(Expr::Int(_) | Expr::SingleQuoted(_) | Expr::Atom(_))
                    ),
                    CasePattern::Eggex(_) => false,
                };
                let text = self.source.slice(pattern.range());
                if let Some(line) = catch_all {
                    let message =
                        format!("this pattern is never tried, as line {line} matches everything");
                    self.warn(Rule::UnmatchablePattern, pattern.range(), message)
                        .help("move that arm to the end");
                    return None;
                } else if is_constant && seen.contains(text) {
                    self.warn(
                        Rule::UnmatchablePattern,
                        pattern.range(),
                        "an earlier arm has the same pattern",
                    );
                }
                own.push(text);
            }
            if matches!(arm.end(), None | Some(CaseEnd::Break)) {
                if arm.is_else() || own.contains(&&b"*"[..]) {
                    catch_all = Some(self.source.line_of(arm.range().start()));
                }
                seen.extend(own);
            } else {
                // Another arm runs after this one, whatever its pattern.
                return None;
            }
        }
        None
    }

    pub(super) fn unchecked_cd(&mut self, call: &Call) -> Option<()> {
        let node = call.node.syntax();
        let target = call.operands(&[]).first();
        let cannot_fail = target.is_some_and(|it| {
            !it.str().is_empty() && it.str().split('/').all(|part| matches!(part, "" | "." | ".."))
        });
        if self.model.settings.is_ever_on("errexit")
            || cannot_fail
            || call.node.block().is_some()
            || call.name == "pushd" && (target.is_none() || call.has_flag('n'))
            || is_tested(node)
            || self.next_reads_status(node)
            || is_result_of_function(node)
        {
            return None;
        }
        let leave = if call.scope == ScopeId::FILE { "exit" } else { "return" };
        let end = TextRange::empty(call.node.range().end());
        let stands_alone = node.parent().is_some_and(|parent| parent.kind() == K::CommandList);
        // `exit` in a sourced file would end the user's shell.
        let is_safe =
            stands_alone && (call.scope != ScopeId::FILE || self.model.settings.has_shebang);
        let message = format!("if {} fails, the script carries on in the wrong folder", call.name);
        self.warn(Rule::UncheckedCd, call.name_range, message).help(format!("add || {leave}")).fix(
            format!("Add || {leave}"),
            vec![Edit::replace(end, format!(" || {leave}"))],
            Trust::Intended.when(is_safe),
        );
        None
    }

    /// Whether the command after `command` starts by looking at `$?`.
    pub(super) fn next_reads_status(&self, command: &SyntaxNode) -> bool {
        let next = std::iter::successors(command.next_sibling(), SyntaxNode::next_sibling)
            .find_map(Command::cast);
        next.is_some_and(|next| {
            let line = self
                .source
                .slice(next.range())
                .split(|&byte| byte == b'\n')
                .next()
                .unwrap_or_default();
            line.windows(2).any(|pair| pair == b"$?" || pair == b"{?")
        })
    }

    /// `if myproc`, which `strict_errexit` refuses because errors inside the proc would be ignored.
    pub(super) fn proc_in_condition(&mut self, call: &Call) -> Option<()> {
        let callee = self.model.symbol(call.callee?);
        let is_proc = matches!(callee.kind, SymbolKind::Proc | SymbolKind::Function);
        let settings = &self.model.settings;
        if is_proc
            && settings.stays_on("strict_errexit")
            && settings.stays_on("errexit")
            && is_tested(call.node.syntax())
        {
            let message = format!(
                "'{}' cannot be a condition, as errors inside it would be ignored",
                call.name
            );
            self.error(Rule::ProcInCondition, call.name_range, message).help(format!(
                "write try {{ {} }} and test _error.code, or make it a func",
                call.name
            ));
        }
        None
    }
}

fn is_loop(node: &SyntaxNode) -> bool {
    matches!(node.kind(), K::While | K::For | K::ForArith | K::Select)
}

fn is_in_loop(node: &SyntaxNode) -> bool {
    node.ancestors()
        .take_while(|it| !matches!(it.kind(), K::Function | K::Proc | K::Func))
        .any(|it| is_loop(&it))
}

/// The construct whose status is that of `node`, because `node` comes last in it.
fn status_holder(node: &SyntaxNode) -> Option<SyntaxNode> {
    let parent = node.parent()?;
    let is_last = || {
        std::iter::successors(node.next_sibling(), SyntaxNode::next_sibling)
            .find_map(Command::cast)
            .is_none()
    };
    let passes_on = match parent.kind() {
        K::CommandList | K::AndOr => is_last(),
        K::BraceGroup | K::Subshell | K::Redirected | K::Timed | K::Function => true,
        _ => false,
    };
    passes_on.then_some(parent)
}

/// Whether something branches on the command's status.
pub(super) fn is_tested(command: &SyntaxNode) -> bool {
    std::iter::successors(Some(command.clone()), status_holder).take_while(|it| it.kind() != K::Function).any(|node| {
        let Some(parent) = node.parent() else { return false };
        let is_this = |condition| matches!(condition, Some(Condition::Commands(list)) if *list.syntax() == node);
        match parent.kind() {
            K::AndOr => node.next_sibling().is_some_and(|next| next.kind() != K::HereDoc),
            K::Pipeline => ast::Pipeline(parent).is_negated(),
            K::IfArm => is_this(ast::IfArm(parent).condition()),
            K::While => is_this(ast::While(parent).condition()),
            _ => false,
        }
    })
}

fn is_result_of_function(command: &SyntaxNode) -> bool {
    std::iter::successors(status_holder(command), status_holder)
        .any(|node| node.kind() == K::Function)
}
