//! Lowers `if` and `case`.

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, CaseEnd, CasePattern, CompareOp, Condition, Expr};

use super::Lower;
use super::emit::Patch;
use crate::code::{CommandKind, Context, Op, Part, Reg};

impl Lower<'_> {
    /// Jumps if the truth of the condition is `when`.
    pub(super) fn condition(&mut self, condition: Option<Condition>, when: bool) -> Vec<Patch> {
        let list = match condition {
            Some(Condition::Commands(list)) => list,
            Some(Condition::Expr(expr)) => return self.branch(expr.inner(), when),
            None => return Vec::new(),
        };
        let mut commands = list.commands();
        match (commands.next(), commands.next()) {
            (Some(only), None) => self.command(&only, Context::Condition),
            _ => {
                let (range, body) = (list.range(), self.list_chunk(Some(list.clone())));
                self.run(CommandKind::Group(Box::new(body)), Context::Condition, range, range);
            }
        }
        vec![self.emit_plain(Op::JumpStatus { when_ok: when, jump: 0 })]
    }

    pub(super) fn if_command(&mut self, command: &ast::If) {
        let (mut done, mut ends_at_zero) = (Vec::new(), true);
        self.perhaps(|lower| {
            let mut arms = command.arms().peekable();
            while let Some(arm) = arms.next() {
                let next = lower.condition(arm.condition(), false);
                let was_zero = lower.builder.is_status_zero;
                lower.perhaps(|lower| lower.list(arm.body()));
                ends_at_zero &= std::mem::replace(&mut lower.builder.is_status_zero, was_zero);
                if arms.peek().is_some() || command.else_arm().is_some() || !was_zero {
                    done.push(lower.jump());
                }
                lower.aim_here(next);
            }
            lower.list(command.else_arm().and_then(|arm| arm.body()));
        });
        self.aim_here(done);
        self.builder.is_status_zero &= ends_at_zero;
    }

    pub(super) fn case(&mut self, case: &ast::Case) {
        let subject = self.temporary();
        match case.word() {
            Some(word) => {
                let tokens = case.syntax().children_with_tokens().filter_map(|it| it.into_token());
                let keyword =
                    tokens.map(|it| it.text_range()).find(|&it| self.text.slice(it) == b"in");
                self.announce(case.range().start(), keyword.unwrap_or(word.range()));
                let lowered = self.word(&word);
                let part = self.part(Part::Word(lowered));
                self.emit(Op::Word { dst: subject, part, is_strict: false }, word.range());
            }
            None => self.expr(case.expr().map(Expr::Paren), subject),
        }
        // After `;;&` more patterns are tried, and if none matches, that arm's status stands.
        let resumes = case.arms().any(|arm| arm.end() == Some(CaseEnd::Continue));
        let status = resumes.then(|| self.temporary());
        if let Some(dst) = status {
            self.constant(0_i64, dst);
        }
        let (mut done, mut falling) = (Vec::new(), None);
        for arm in case.arms() {
            let mut matched: Vec<_> =
                arm.patterns().map(|it| self.case_pattern(it, subject)).collect();
            let missed = (!arm.is_else()).then(|| self.jump());
            matched.extend(falling.take());
            self.aim_here(matched);
            self.builder.is_status_zero = false;
            self.perhaps(|lower| lower.list(arm.body()));
            match arm.end() {
                Some(CaseEnd::FallThrough) => falling = Some(self.jump()),
                Some(CaseEnd::Continue) if let Some(dst) = status => {
                    self.emit_plain(Op::SaveStatus { dst });
                }
                _ => done.push(self.jump()),
            }
            self.aim_here(missed);
        }
        self.emit_plain(status.map_or(Op::Succeed, |src| Op::RestoreStatus { src }));
        self.aim_here(done.into_iter().chain(falling));
        self.builder.is_status_zero = false;
    }

    fn case_pattern(&mut self, pattern: CasePattern, src: Reg) -> Patch {
        let range = pattern.range();
        let (op, expr) = match pattern {
            CasePattern::Word(_) if self.text.slice(range) == b"*" => {
                return self.emit_plain(Op::JumpStr { src, jump: 0 });
            }
            CasePattern::Word(word) => {
                let pattern = self.pattern(&word);
                let part = self.part(Part::Pattern(pattern));
                return self.emit(Op::JumpPattern { src, part, jump: 0 }, range);
            }
            CasePattern::Expr(expr) => (CompareOp::Eq, Expr::Paren(expr)),
            CasePattern::Eggex(eggex) => (CompareOp::Match, Expr::Eggex(eggex)),
        };
        self.with_temporaries(|lower| {
            let other = lower.operand(Some(expr));
            lower.compare_registers(op, src, other, true, range)
        })
    }

    /// Announces the head of a compound command, which runs from `start` to the end of `last`.
    pub(super) fn announce(&mut self, start: ysh_syntax::TextSize, last: TextRange) {
        let span = TextRange::new(start, last.end().max(start)).into();
        self.emit(Op::Announce { span }, span);
    }
}
