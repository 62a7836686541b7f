//! Lowers a command that calls a known proc to instructions, as a call of a func is.
//!
//! The general command is kept beside them, and runs whenever the name has come to mean something
//! else, or something is watching the commands go by.

use ysh_syntax::ast::{self, WordPart};

use super::Lower;
use crate::base::shortcuts::Shortcut;
use crate::code::signature::ProcShape;
use crate::code::word::{Field, Part, PartKind, Word};
use crate::code::{Home, Op, Reg, Simple};

impl Lower<'_> {
    /// The arguments of a command, if it is worth lowering twice and each word gives one string.
    pub(super) fn proc_shape(
        &self,
        command: &ast::SimpleCommand,
        simple: &Simple,
    ) -> Option<ProcShape> {
        let var = simple.name?.var;
        let typed =
            simple.typed.as_ref().map_or(Some(ProcShape::default()), |it| it.plain_shape)?;
        let shape =
            ProcShape { words: simple.words.0.len().checked_sub(1)?.try_into().ok()?, ..typed };
        let mut nodes =
            command.syntax().children().filter(|it| ast::BraceGroup::cast(it.clone()).is_none());
        let is_plain = var.home == Home::Global
            && self.table.has_shortcut(Shortcut::DirectProcCall)
            && simple.is_bare()
            && self.table.is_proc_taking(var.id, shape)
            && simple.words.0.iter().all(is_one_string)
            && !nodes.any(|node| node.descendants().any(|it| starts_process(it.kind())));
        let may_repeat = self.loops > 0 || self.is_repeated;
        (is_plain && may_repeat).then_some(shape)
    }

    /// Emits the call of the command at `index`.
    pub(super) fn proc_call(&mut self, command: &ast::SimpleCommand, shape: ProcShape, index: u32) {
        let span = self.builder.chunk.commands[index as usize].span;
        let (words, count) = (Reg::from(shape.words), shape.count() as Reg);
        let first = self.registers.temporaries(shape.count() + 1);
        let general = self.emit(Op::FindProc { dst: first, shape, index, jump: 0 }, span);
        for (argument, dst) in command.arguments().skip(1).zip(first + 1..Reg::MAX) {
            self.with_temporaries(|lower| {
                lower.one_string(argument.word_parts(), dst, argument.range())
            });
        }
        self.typed_values(command, first + 1 + words);
        self.emit(Op::CallProc { first, words, count, index }, span);
        self.aim_here([general]);
    }

    fn one_string(&mut self, parts: Vec<WordPart>, dst: Reg, range: ysh_syntax::TextRange) {
        if let [WordPart::ExprSub(sub)] = &parts[..] {
            return self.stringified(sub.expr(), false, dst, range);
        }
        match self.words(std::iter::once(parts)).0.into_vec().pop() {
            Some(Field::Constant(text)) => self.constant(text, dst),
            Some(Field::Single(word) | Field::General(word)) => self.lowered_word(word, dst, range),
            Some(Field::Lone(part)) => {
                self.lowered_word(Word { parts: [part].into(), has_extglob: false }, dst, range);
            }
            _ => self.constant("", dst),
        }
    }
}

/// Whether a word gives exactly one string under `simple_word_eval`.
fn is_one_string(field: &Field) -> bool {
    let is_plain =
        |part: &Part| matches!(part.kind, PartKind::Text(_) | PartKind::Var(_) | PartKind::Expr(_));
    match field {
        Field::Constant(_) => true,
        Field::Lone(part) => is_plain(part),
        Field::Single(word) | Field::General(word) => {
            !word.has_wildcards() && word.parts.iter().all(is_plain)
        }
        Field::Braces(_) => false,
    }
}

fn starts_process(kind: ysh_syntax::SyntaxKind) -> bool {
    use ysh_syntax::SyntaxKind::{Backtick, CommandSplice, CommandSub, ProcessSub};
    matches!(kind, Backtick | CommandSplice | CommandSub | ProcessSub)
}
