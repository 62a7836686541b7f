//! The instructions that do enough work to be worth a call from the dispatch loop.

use ysh_value::{Dict, List, Range, Str, Value, gc, ops};

use super::iterate;
use super::registers::{Cursor, Registers};
use crate::base::error::{Cause, Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::base::source::Span;
use crate::code::{Op, Part, Reg};
use crate::eval::Interp;
use crate::eval::callable::{Closure, Place};
use crate::state::frame::Scope;
use crate::state::traps::Event;

/// The operand that lowering stored for an instruction.
macro_rules! part {
    ($at:ident, $index:ident, $kind:ident) => {
        match &$at.chunk().parts[$index as usize] {
            Part::$kind(part) => part,
            _ => unreachable!("an instruction's part has the kind that it needs"),
        }
    };
}

/// The instructions that [`Interp::make_value`] runs.
macro_rules! makes_value {
    () => {
        Op::List { .. }
            | Op::Dict { .. }
            | Op::Range { .. }
            | Op::Slice { .. }
            | Op::Closure { .. }
            | Op::Quote { .. }
            | Op::Place { .. }
            | Op::Eggex { .. }
            | Op::Word { .. }
            | Op::Words { .. }
            | Op::Arguments { .. }
            | Op::Stringify { .. }
    };
}

/// The instructions that [`Interp::run_for_effect`] runs.
macro_rules! has_effect {
    () => {
        Op::Push { .. }
            | Op::Declare { .. }
            | Op::Test { .. }
            | Op::AppendEntry { .. }
            | Op::Unpack { .. }
            | Op::SetShellVar { .. }
            | Op::CallShaped { .. }
            | Op::RaiseReturn { .. }
            | Op::Fail { .. }
            | Op::Iterate { .. }
            | Op::Choose { .. }
            | Op::RunBody { .. }
            | Op::Filter { .. }
            | Op::Print { .. }
            | Op::Negate
    };
}

pub(super) use {has_effect, makes_value};

impl Interp {
    /// Runs an instruction that puts a new value in a register.
    #[inline(never)]
    pub(super) fn make_value(&mut self, op: &Op, at: Cursor, regs: Registers) -> Result<()> {
        let (dst, value) = match *op {
            Op::List { dst, first, count } => {
                gc::collect_if_due();
                let items: Vec<_> = (first..first + count).map(|reg| regs.take(reg)).collect();
                (dst, List::from(items).into())
            }
            Op::Dict { dst, first, part } => {
                gc::collect_if_due();
                let keys = part!(at, part, Keys);
                let entries = keys
                    .iter()
                    .zip(first..Reg::MAX)
                    .map(|(key, reg)| (key.clone(), regs.take(reg)));
                (dst, Dict::of_distinct(entries).into())
            }
            Op::Range { dst, a, b, is_closed } => {
                let (start, end) = (regs.get(a), iterate::range_bound(regs.get(b))?);
                let end =
                    iterate::range_bound(&ops::add(&end.into(), &i64::from(is_closed).into())?)?;
                (dst, Value::Range(Range::new(iterate::range_bound(start)?, end)))
            }
            Op::Slice { dst, first } => {
                let bound = |reg| Some(regs.get(reg)).filter(|value| !value.is_unset());
                (dst, ops::slice(&regs.take(first), bound(first + 1), bound(first + 2))?)
            }
            Op::Closure { dst, first, part } => {
                gc::collect_if_due();
                let definition = part!(at, part, Definition);
                let defaults = (first..).take(definition.default_count()).map(|reg| regs.take(reg));
                (dst, Closure::value(definition, self.enclosing_frame(), defaults.collect())?)
            }
            Op::Quote { dst, part } => (dst, part!(at, part, Body).capture(self.enclosing_frame())),
            Op::Place { dst, var } => (dst, Value::opaque(Place::new(self, var))),
            Op::Eggex { dst, part } => (dst, self.eval_eggex(part!(at, part, Eggex))?),
            Op::Word { dst, part, is_strict } => {
                (dst, self.strictly(is_strict, |interp| interp.word_value(at, part))?.into())
            }
            Op::Words { dst, part, is_strict } => {
                self.span = at.span();
                let mut fields = Vec::new();
                let words = part!(at, part, Words);
                self.strictly(is_strict, |interp| interp.expand_words(words, &mut fields))?;
                (dst, List::from_iter(fields).into())
            }
            Op::Arguments { dst } => (dst, List::from_iter(self.positional().to_vec()).into()),
            Op::Stringify { dst, src, is_list } => {
                let value = regs.get(src).clone();
                (
                    dst,
                    if is_list {
                        self.stringify_items(&value)?
                    } else {
                        self.text_of(&value)?.into()
                    },
                )
            }
            _ => unreachable!("{op:?} makes no value"),
        };
        regs.set(dst, value);
        Ok(())
    }

    /// The usual case of [`case_matches`](Self::case_matches), where the pattern is plain text.
    #[inline(always)]
    pub(super) fn is_case_text(&self, subject: &Value, at: Cursor, part: u32) -> Option<bool> {
        let text = part!(at, part, Pattern).as_text()?;
        subject.as_str().filter(|_| !self.options.has(Opt::NoCaseMatch)).map(|it| it == text)
    }

    #[inline(never)]
    pub(super) fn case_matches(&mut self, subject: &Value, at: Cursor, part: u32) -> Result<bool> {
        let (Value::Str(subject), pattern) = (subject, part!(at, part, Pattern)) else {
            return Ok(false);
        };
        self.pattern_matches(pattern, subject)
    }

    /// A word that needs no options of its own.
    #[inline(never)]
    pub(super) fn put_word(
        &mut self,
        regs: Registers,
        dst: Reg,
        at: Cursor,
        part: u32,
    ) -> Result<()> {
        regs.set(dst, Value::Str(self.word_value(at, part)?));
        Ok(())
    }

    #[inline(always)]
    fn word_value(&mut self, at: Cursor, part: u32) -> Result<Str> {
        self.span = at.span();
        self.expand_word(part!(at, part, Word))
    }

    /// Gives the DEBUG trap and `set -x` a command that is compiled to instructions.
    #[inline(never)]
    pub(super) fn announce(&mut self, span: Span) -> Result<()> {
        (self.span, self.exec.command) = (span, span);
        self.run_debug_trap(span)?;
        if self.options.has(Opt::XTrace) {
            self.trace_span(span);
        }
        Ok(())
    }

    #[cold]
    fn trace_span(&mut self, span: Span) {
        self.trace_text(self.source().clone().slice(span));
    }

    #[inline(never)]
    pub(super) fn announce_jump(&mut self, span: Span, is_break: bool, levels: u16) -> Result<()> {
        self.announce(span)?;
        if self.options.has(Opt::XTrace) {
            self.trace_control_flow(if is_break { "break" } else { "continue" }, levels.into());
        }
        self.status = 0;
        Ok(())
    }

    /// Runs an instruction, and returns how far to jump.
    #[inline(never)]
    pub(super) fn run_for_effect(&mut self, op: &Op, at: Cursor, regs: Registers) -> Result<i32> {
        match *op {
            Op::Push { list, src } => {
                if let Value::List(list) = regs.get(list) {
                    list.try_push(regs.get(src).clone())?;
                }
            }
            Op::Declare { src, id, is_const } => {
                let (value, is_plain) =
                    (regs.get(src).clone(), !is_const && self.declares_globals());
                match self.store.plain_mut(id).filter(|_| is_plain) {
                    Some(slot) => slot.set(value),
                    None => self.declare(id, value, is_const)?,
                }
            }
            Op::Test { op, dst, a, b } => {
                regs.set_flag(dst, Some(self.test(op, regs.get(a), regs.get(b))?));
            }
            Op::AppendEntry { base, key, left, right } => {
                let may_grow = self.shortcuts.has(Shortcut::AppendInPlace);
                append_entry(regs, [base, key, left, right], may_grow)?
            }
            Op::Unpack { first, count, src } => unpack(regs, first, count, &regs.get(src).clone())?,
            Op::SetShellVar { src, var } => {
                let is_posix = self.language().is_posix();
                let set = self.set_loop_var(var, regs.take(src));
                set.map_err(|unwind| if is_posix { unwind.into_fatal() } else { unwind })?;
            }
            Op::CallShaped { dst, first, part } => {
                self.span = at.span();
                self.call_shaped(regs, dst, first, first + 1, 0, part!(at, part, Shape))?;
            }
            Op::RaiseReturn { src } => return Err(Cause::ReturnValue(regs.get(src).clone()).into()),
            Op::Fail { index, reach } => {
                let message = ops::to_str(&at.chunk().constants[index as usize])?;
                return Err(Unwind::new(reach, 1, message.to_string()));
            }
            Op::Iterate { state, exit: exit @ 1.., .. }
                if let Value::Opaque(_) = regs.get(state) =>
            {
                return Ok(exit);
            }
            Op::Iterate { state, count, .. } => iterate::start(regs, state, count)?,
            Op::Choose { state, dst, jump } => {
                if let Some(choice) =
                    self.select(regs.get(state), regs.get(state + 1).is_truthy())?
                {
                    regs.set(state + 1, Value::Bool(true));
                    regs.set(dst, choice.into());
                    return Ok(jump);
                }
            }
            Op::RunBody { first, count, loops, part } => {
                let parent = Some(self.frame.clone());
                let frame = self.machine.spare.take(part!(at, part, Code), parent, Scope::Block);
                (0..count.into()).for_each(|index| frame.set(index, regs.take(first + index)));
                self.exec.loop_depth += u32::from(loops);
                let result = self.in_frame(frame, Self::run_main_chunk);
                self.exec.loop_depth -= u32::from(loops);
                result?;
            }
            Op::Filter { part } => {
                let body = part!(at, part, Chunk);
                self.holding_output(|interp| interp.nested(|it| it.run_chunk(body)).map(drop))?;
            }
            Op::Print { src } => {
                self.span = at.span();
                self.print_result(&regs.get(src).clone()).map_err(Unwind::into_raised)?;
            }
            Op::Negate => self.status = i32::from(self.status == 0),
            _ => unreachable!("the dispatch loop runs {op:?}"),
        }
        Ok(0)
    }

    /// Runs a clause of `for (( ))`, and says whether its value is zero.
    #[inline(never)]
    pub(super) fn run_clause(&mut self, at: Cursor, part: u32) -> Result<bool> {
        self.span = at.span();
        if self.traps.is_armed(Event::Debug) {
            self.debug_clause()?;
        }
        let arith = part!(at, part, Arith);
        if self.options.has(Opt::XTrace) {
            return Ok(self.run_arith_command(arith)? != 0);
        }
        Ok(self.compute(arith).map_err(|it| self.name_arith_command(it, "(("))? == 0)
    }

    /// A command substitution that fails inside an expression is always an error.
    #[inline]
    fn strictly<T>(
        &mut self,
        is_strict: bool,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if !is_strict || self.options.has(Opt::CommandSubErrExit) {
            return body(self);
        }
        let strict = [Opt::CommandSubErrExit, Opt::ErrExit, Opt::InheritErrExit, Opt::PipeFail];
        let outer = self.options;
        strict.into_iter().for_each(|option| self.options.set(option, true));
        let result = body(self);
        strict.into_iter().for_each(|option| self.options.set(option, outer.has(option)));
        result
    }

    fn stringify_items(&mut self, value: &Value) -> Result<Value> {
        let Value::List(list) = value else {
            let kind = value.type_name();
            return Err(Unwind::type_error(format!("only a List can be spliced, got {kind}")));
        };
        let items = list.borrow().clone();
        Ok(items.iter().map(|item| self.text_of(item)).collect::<Result<List>>()?.into())
    }
}

fn unpack(regs: Registers, first: Reg, count: Reg, value: &Value) -> Result<()> {
    let found = match value {
        Value::List(list) if list.len() == count.into() => {
            list.borrow().iter().zip(first..).for_each(|(item, reg)| regs.set(reg, item.clone()));
            return Ok(());
        }
        Value::List(list) => format!("one of {}", list.len()),
        other => other.type_name().to_owned(),
    };
    Err(Unwind::type_error(format!("expected a List of {count} items to unpack, got {found}")))
}

/// The container lets go of its string or list first, so that one that nothing else holds grows in place.
fn append_entry(regs: Registers, [base, key, left, right]: [Reg; 4], may_grow: bool) -> Result<()> {
    let (base, key, mut value, suffix) =
        (regs.get(base), regs.get(key), regs.take(left), regs.take(right));
    let can_grow = may_grow
        && match (base, &value, &suffix) {
            // The container has a gap meanwhile, so it must not be copied from.
            (Value::List(base), Value::List(value), Value::List(suffix)) => {
                !base.ptr_eq(value) && !base.ptr_eq(suffix)
            }
            (_, Value::Str(_), _) | (_, Value::List(_), Value::List(_)) => true,
            _ => false,
        };
    if !can_grow || !matches!(base, Value::Dict(_) | Value::Obj(_) | Value::List(_)) {
        return Ok(ops::set_index(base, key, ops::concat(&value, &suffix)?)?);
    }
    ops::set_index(base, key, Value::Null)?;
    let result = ops::concat_assign(&mut value, &suffix);
    ops::set_index(base, key, value)?;
    Ok(result?)
}
