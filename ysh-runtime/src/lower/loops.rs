//! Lowers loops, comprehensions, `break` and `continue`.

use std::ops::Range;

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, Condition, Expr, Iterable};

use super::Lower;
use super::command::is_bare;
use super::emit::Patch;
use super::expr::unwrapped;
use super::survey::Survey;
use crate::code::{LoopRegion, Op, Part, Reg, VarId};

/// A loop whose end has not been reached.
pub(super) struct OpenLoop {
    start: u32,
    slots: Range<Reg>,
    breaks: Vec<Patch>,
    continues: Vec<Patch>,
    continue_at: u32,
}

/// How a `for` loop gets its next values.
#[derive(Clone, Copy)]
struct Iteration {
    state: Reg,
    count: u8,
    kind: Step,
    range: TextRange,
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Count,
    Items,
    Choose,
}

impl Lower<'_> {
    fn open_loop(&mut self, slots: Range<Reg>) {
        let (start, breaks, continues) = (self.here(), Vec::new(), Vec::new());
        self.builder.open_loops.push(OpenLoop {
            start,
            slots,
            breaks,
            continues,
            continue_at: start,
        });
        self.loops = self.loops.saturating_add(1);
    }

    /// Makes this the place where `continue` goes.
    fn continue_here(&mut self) {
        let here = self.here();
        if let Some(open) = self.builder.open_loops.last_mut() {
            open.continue_at = here;
        }
    }

    /// Makes this the place where `break` goes.
    fn close_loop(&mut self) {
        let Some(open) = self.builder.open_loops.pop() else { return };
        let (OpenLoop { start, slots, continue_at, .. }, break_at) = (&open, self.here());
        let (ops, continue_at) = (*start..break_at, *continue_at);
        self.builder.chunk.loops.push(LoopRegion {
            ops,
            continue_at,
            break_at,
            slots: slots.clone(),
        });
        self.aim(open.continues, continue_at);
        self.aim_here(open.breaks);
        self.clear(open.slots);
        self.loops -= 1;
    }

    fn clear(&mut self, regs: Range<Reg>) {
        if !regs.is_empty() {
            self.emit_plain(Op::Clear { first: regs.start, count: regs.end - regs.start });
        }
    }

    fn loop_back(&mut self, top: u32, range: TextRange) {
        let back = self.emit(Op::Loop { jump: 0 }, range);
        self.aim([back], top);
    }

    /// Lowers `break` or `continue` to a jump, if its loop is known and in this chunk.
    pub(super) fn static_jump(&mut self, command: &ast::SimpleCommand) -> bool {
        let word = |index| command.arguments().nth(index).map(|word| self.text.slice(word.range()));
        let levels = match word(1) {
            None => 1,
            Some(&[digit @ b'1'..=b'9']) => u16::from(digit - b'0'),
            Some(_) => return false,
        };
        let is_break = word(0) == Some(b"break");
        let is_plain = (is_break || word(0) == Some(b"continue"))
            && is_bare(command, 2)
            && command.typed_args().is_none()
            && command.block().is_none();
        let target = self.builder.open_loops.len().checked_sub(levels.into());
        let Some(target) = target.filter(|_| is_plain) else { return false };
        let span = command.range().into();
        self.emit(Op::AnnounceJump { span, is_break, levels }, span);
        for inner in target + 1..self.builder.open_loops.len() {
            self.clear(self.builder.open_loops[inner].slots.clone());
        }
        let jump = self.jump();
        let open = &mut self.builder.open_loops[target];
        if is_break { &mut open.breaks } else { &mut open.continues }.push(jump);
        true
    }

    /// Settles `$?` before a loop that cannot change it, so that no turn has to.
    fn enter_loop(&mut self, survey: &Survey) {
        if survey.runs_commands {
            self.builder.is_status_zero = false;
        } else {
            self.succeed();
        }
    }

    pub(super) fn while_loop(&mut self, command: &ast::While) {
        let is_expression = matches!(command.condition(), Some(Condition::Expr(_)));
        let survey = match is_expression {
            true => self.survey(Some(command.syntax())),
            false => Survey { runs_commands: true, ..Survey::default() },
        };
        self.enter_loop(&survey);
        // The loop's status is that of its body's last run, which the condition would overwrite.
        let status = survey.runs_commands.then(|| self.temporary());
        if let Some(dst) = status {
            self.constant(0_i64, dst);
        }
        self.open_loop(0..0);
        let top = self.here();
        let (exits, body) = self.perhaps(|lower| {
            let exits = lower.condition(command.condition(), command.is_until());
            let body = lower.here();
            lower.list(command.body());
            (exits, body)
        });
        self.continue_here();
        if let Some(dst) = status {
            self.emit_plain(Op::SaveStatus { dst });
            self.loop_back(top, command.range());
        } else {
            // Testing again down here saves each turn a jump.
            let again =
                self.perhaps(|lower| lower.condition(command.condition(), !command.is_until()));
            self.aim(again, body);
        }
        self.aim_here(exits);
        status.map(|src| self.emit_plain(Op::RestoreStatus { src }));
        self.close_loop();
        self.builder.is_status_zero = !survey.runs_commands;
    }

    pub(super) fn arith_loop(&mut self, command: &ast::ForArith) {
        let init = self.arith_clause(command.init());
        self.aim_here(init);
        let status = self.temporary();
        self.constant(0_i64, status);
        self.open_loop(0..0);
        let (top, exit) = (self.here(), self.arith_clause(command.condition()));
        self.builder.is_status_zero = false;
        self.perhaps(|lower| lower.list(command.body()));
        self.continue_here();
        self.emit_plain(Op::SaveStatus { dst: status });
        let update = self.arith_clause(command.update());
        self.aim_here(update);
        self.loop_back(top, command.range());
        self.aim_here(exit);
        self.emit_plain(Op::RestoreStatus { src: status });
        self.close_loop();
        self.builder.is_status_zero = false;
    }

    fn arith_clause(&mut self, text: Option<ast::ArithText>) -> Option<Patch> {
        let text = text.filter(|text| !text.is_blank())?;
        let arith = self.arith(&text);
        let part = self.part(Part::Arith(arith));
        Some(self.emit(Op::ArithClause { part, jump: 0 }, text.range()))
    }

    pub(super) fn select_loop(&mut self, command: &ast::Select) {
        let state = self.registers.temporaries(2);
        self.loop_words(command.words(), state, command.range());
        self.constant(false, state + 1);
        let iteration = Iteration { state, count: 1, kind: Step::Choose, range: command.range() };
        let names: Vec<_> = command.name().into_iter().collect();
        self.builder.is_status_zero = false;
        self.unscoped_loop(iteration, &names, true, command.body());
        self.builder.is_status_zero = false;
    }

    fn loop_words(&mut self, words: Option<ast::Children<ast::Word>>, dst: Reg, range: TextRange) {
        match words {
            Some(words) => {
                self.word_list(words.map(|word| word.parts().collect()), false, dst, range)
            }
            None => drop(self.emit(Op::Arguments { dst }, range)),
        }
    }

    /// Starts going over the value of an expression.
    fn iterate(&mut self, expr: Option<Expr>, count: usize) -> Iteration {
        let (expr, count, state) = (unwrapped(expr), count as u8, self.registers.temporaries(3));
        let range = expr.as_ref().map(Expr::range).unwrap_or_default();
        if let (Some(Expr::Range(bounds)), 1) = (&expr, count) {
            self.expr(bounds.start(), state);
            self.expr(bounds.end(), state + 1);
            self.emit(Op::Count { state, is_closed: bounds.is_closed() }, range);
            return Iteration { state, count, kind: Step::Count, range };
        }
        self.expr(expr, state);
        self.emit(Op::Iterate { state, count, exit: 0 }, range);
        Iteration { state, count, kind: Step::Items, range }
    }

    /// Emits the turns of a `for` loop. `body` runs with the loop's values from `dst` on.
    fn turns(&mut self, of: Iteration, dst: Reg, slots: Range<Reg>, body: impl FnOnce(&mut Self)) {
        let Iteration { state, count, kind, range } = of;
        let next = match kind {
            Step::Count => Op::NextInt { state, dst, jump: 0 },
            Step::Items => Op::Next { state, dst, count, jump: 0 },
            Step::Choose => Op::Choose { state, dst, jump: 0 },
        };
        self.open_loop(slots.clone());
        let first = self.emit(next, range);
        if !self.builder.is_status_zero && kind != Step::Choose {
            self.emit_plain(Op::Succeed);
        }
        let empty = self.jump();
        let (top, unsure_uses) = (self.here(), self.names.unsure_uses);
        self.perhaps(body);
        self.continue_here();
        if self.names.unsure_uses != unsure_uses {
            // A turn must not see what the last one declared.
            self.clear(slots);
        }
        let again = self.emit(next, range);
        self.aim([first, again], top);
        self.aim_here([empty]);
        self.close_loop();
        self.clear(state..state + 1);
    }

    fn ids(&mut self, names: &[ast::Name]) -> Vec<VarId> {
        names.iter().map(|name| self.id(name.text().as_bytes())).collect()
    }

    /// Whether a loop goes over `io.stdin` or `io.rows()`.
    pub(super) fn reads_input(&self, command: &ast::For) -> bool {
        let Iterable::Expr(expr) = command.iterable() else { return false };
        let source = match unwrapped(expr.inner()) {
            Some(Expr::Call(call)) => call.callee(),
            other => other,
        };
        let Some(Expr::Attr(attr)) = source else { return false };
        matches!(attr.base(), Some(Expr::Var(base)) if base.text() == "io")
            && attr
                .name()
                .is_some_and(|it| matches!(self.text.slice(it.range()), b"stdin" | b"rows"))
    }

    /// Such a loop is a chunk of its own, so that every way out of it writes what it has held.
    pub(super) fn filter_loop(&mut self, command: &ast::For) {
        let body = self.chunk(|lower| {
            lower.for_loop(command);
            lower.end();
        });
        let part = self.part(Part::Chunk(Box::new(body)));
        self.emit(Op::Filter { part }, command.range());
        self.builder.is_status_zero = false;
    }

    pub(super) fn for_loop(&mut self, command: &ast::For) {
        let (names, range): (Vec<_>, _) = (command.names().collect(), command.range());
        let (iterable, body) = (command.iterable(), command.body());
        let is_shell = !matches!(iterable, Iterable::Expr(_));
        let iteration = match iterable {
            Iterable::Expr(expr) => self.iterate(expr.inner(), names.len()),
            other => {
                let words = if let Iterable::Words(words) = other { Some(words) } else { None };
                let last = words.clone().and_then(Iterator::last).map(|word| word.range());
                let last = last.or(names.last().map(ast::Name::range)).unwrap_or(range);
                let range = TextRange::new(range.start(), last.end());
                let (state, count) = (self.registers.temporaries(3), names.len() as u8);
                self.loop_words(words, state, range);
                self.emit(Op::Iterate { state, count, exit: 0 }, range);
                Iteration { state, count, kind: Step::Items, range }
            }
        };
        if !self.surroundings.scopes_loops {
            self.builder.is_status_zero = false;
            self.unscoped_loop(iteration, &names, is_shell, body);
            self.builder.is_status_zero = false;
            return;
        }
        let (bound, survey) = (self.ids(&names), self.survey(body.as_ref().map(|it| it.syntax())));
        self.enter_loop(&survey);
        if survey.makes_closures || survey.changes_bindings {
            self.framed_loop(iteration, &bound, &survey, body);
        } else {
            self.shares_frame |= survey.makes_places;
            self.in_scope(&bound, &survey.declared, |lower, slots| {
                lower.turns(iteration, slots.start, slots, |lower| lower.list(body));
            });
        }
        self.builder.is_status_zero = !survey.runs_commands;
    }

    /// A loop whose variables belong to the code around it.
    fn unscoped_loop(
        &mut self,
        iteration: Iteration,
        names: &[ast::Name],
        is_shell: bool,
        body: Option<ast::CommandList>,
    ) {
        let first = self.registers.temporaries(names.len());
        self.turns(iteration, first, 0..0, |lower| {
            if is_shell && iteration.kind != Step::Choose {
                lower.announce(iteration.range.start(), iteration.range);
            }
            for (name, src) in names.iter().zip(first..) {
                let var = lower.var(name.text().as_bytes());
                if is_shell && lower.declared_slot(var.id).is_none() {
                    lower.emit(Op::SetShellVar { src, var }, name.range());
                } else {
                    lower.declare(name, false, |_, _| src);
                }
            }
            lower.list(body);
        });
    }

    /// A loop whose every turn has a frame of its own, for closures to keep.
    fn framed_loop(
        &mut self,
        iteration: Iteration,
        bound: &[VarId],
        survey: &Survey,
        body: Option<ast::CommandList>,
    ) {
        let surroundings = self.inner_surroundings();
        let code = Lower::code(self.table, &surroundings, |lower| {
            lower.enter_frame(bound, survey);
            lower.main_list(body);
        });
        let (first, part) = (self.registers.temporaries(bound.len()), self.part(Part::Code(code)));
        self.turns(iteration, first, 0..0, |lower| {
            let (count, loops) = (iteration.count, lower.loops);
            lower.emit(Op::RunBody { first, count, loops, part }, iteration.range);
        });
    }

    pub(super) fn comprehension(&mut self, comprehension: &ast::Comprehension, dst: Reg) {
        let (names, range): (Vec<_>, _) = (comprehension.names().collect(), comprehension.range());
        let (made, bound) = (self.scratch(dst), self.ids(&names));
        let iteration = self.iterate(comprehension.iterable(), names.len());
        let entry = comprehension.entry();
        let empty = match entry {
            Some(_) => Op::Dict { dst: made, first: made, part: self.part(Part::Keys([].into())) },
            None => Op::List { dst: made, first: made, count: 0 },
        };
        self.emit(empty, range);
        // An expression leaves `$?` alone.
        let was_zero = std::mem::replace(&mut self.builder.is_status_zero, true);
        self.in_scope(&bound, &[], |lower, slots| {
            lower.turns(iteration, slots.start, slots, |lower| {
                let condition = comprehension.condition();
                let skips =
                    if condition.is_some() { lower.branch(condition, false) } else { Vec::new() };
                if let Some(entry) = &entry {
                    let key = lower.entry_key(entry);
                    let src = lower.in_turn(entry.value(), &names);
                    lower.emit(Op::SetIndex { base: made, key, src }, entry.range());
                } else {
                    let src = lower.in_turn(comprehension.item(), &names);
                    lower.emit(Op::Push { list: made, src }, range);
                }
                lower.aim_here(skips);
            });
        });
        self.builder.is_status_zero = was_zero;
        self.copy(dst, made);
    }
}
