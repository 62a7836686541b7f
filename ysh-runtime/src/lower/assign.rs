//! Lowers shell assignments, and the arguments of `declare` and its kin.

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, Argument, ArrayItem, WordPart};

use super::Lower;
use crate::code::assign::{
    ArrayPart, Assignment, Assignments, Declaration, DeclarationArgument, Declarer, Rhs,
};
use crate::code::is_name;
use crate::code::word::{Part, PartKind, Word};

impl Lower<'_> {
    /// The assignments before a command's first word, if it has any.
    pub(super) fn assignments(&mut self, command: &ast::SimpleCommand) -> Option<Assignments> {
        let assignments: Box<[_]> = command.assignments().map(|it| self.assignment(&it)).collect();
        (!assignments.is_empty()).then_some(Assignments(assignments))
    }

    fn assignment(&mut self, assignment: &ast::Assignment) -> Assignment {
        let (name, subscript, range) =
            (assignment.name(), assignment.subscript(), assignment.range());
        let target_end =
            subscript.as_ref().map(|it| it.range()).or(name.as_ref().map(|it| it.range()));
        let var = self.var(name.as_ref().map_or(b"", |name| name.text().as_bytes()));
        let subscript = subscript.and_then(|it| it.index()).map(|index| self.arith(&index));
        let value = match assignment.array() {
            Some(array) => Rhs::Array(self.array_parts(&array)),
            None => Rhs::Word(self.value_word(assignment.value())),
        };
        let starts_with_itself = matches!(&value, Rhs::Word(word)
            if matches!(&*word.parts, [Part { kind: PartKind::Var(first), .. }, _, ..] if *first == var));
        Assignment {
            extends_itself: starts_with_itself && subscript.is_none() && !assignment.is_append(),
            var,
            subscript,
            appends: assignment.is_append(),
            value,
            span: range.into(),
            target: TextRange::new(range.start(), target_end.unwrap_or(range).end()).into(),
        }
    }

    fn value_word(&mut self, word: Option<ast::Word>) -> Word {
        self.assigned_word(word.into_iter().flat_map(|word| word.parts()))
    }

    pub(crate) fn array_parts(&mut self, array: &ast::ArrayLiteral) -> Box<[ArrayPart]> {
        let (mut parts, mut words) = (Vec::new(), Vec::new());
        for item in array.items() {
            match item {
                ArrayItem::Word(word) => words.push(word.parts().collect()),
                ArrayItem::Keyed(item) => {
                    let Some(index) = item.subscript().and_then(|it| it.index()) else { continue };
                    if !words.is_empty() {
                        parts.push(ArrayPart::Words(self.words(words.drain(..))));
                    }
                    let (subscript, value) = (self.arith(&index), self.value_word(item.value()));
                    parts.push(ArrayPart::Keyed { subscript, appends: item.is_append(), value });
                }
            }
        }
        if !words.is_empty() || parts.is_empty() {
            parts.push(ArrayPart::Words(self.words(words.into_iter())));
        }
        parts.into()
    }

    /// The words of a command, if it is `declare` or one of its kin.
    pub(super) fn declaration(&mut self, command: &ast::SimpleCommand) -> Option<Declaration> {
        let (declarer, position) = self.declarer(command)?;
        if command.typed_args().is_some() || command.block().is_some() {
            return None;
        }
        // To bash, the words after `builtin` are plain ones. POSIX lets `command` come first.
        let is_command =
            |word: Argument| word.element().as_node().is_some_and(|it| it.text() == "command");
        if self.surroundings.is_bash
            && position > 0
            && !(self.surroundings.is_posix && command.arguments().take(position).all(is_command))
        {
            return None;
        }
        if self.surroundings.is_bash
            && command
                .arguments()
                .nth(position + 1)
                .is_some_and(|it| self.text.slice(it.range()) == b"--help")
        {
            return None;
        }
        let prefix = command.arguments().take(position).map(|word| word.word_parts());
        let prefix = (position > 0).then(|| self.words(prefix));
        let arguments: Box<[_]> = command
            .arguments()
            .skip(position + 1)
            .map(|it| self.declaration_argument(&it))
            .collect();
        let is_plain = |argument: &DeclarationArgument| match argument {
            DeclarationArgument::Name(_) => true,
            DeclarationArgument::Assignment(it) => {
                matches!(
                    it,
                    Assignment { subscript: None, appends: false, value: Rhs::Word(_), .. }
                )
            }
            _ => false,
        };
        let assigns = |argument: &DeclarationArgument| {
            matches!(argument, DeclarationArgument::Assignment(_) | DeclarationArgument::Unsplit(_))
        };
        if prefix.is_some() && !arguments.iter().any(assigns) {
            return None;
        }
        Some(Declaration {
            is_plain_local: declarer.makes_locals()
                && prefix.is_none()
                && !arguments.is_empty()
                && arguments.iter().all(is_plain),
            prefix,
            declarer,
            arguments,
        })
    }

    /// The builtin and its position, after any words that are or may be `builtin` or `command`.
    fn declarer(&self, command: &ast::SimpleCommand) -> Option<(Declarer, usize)> {
        for (position, argument) in command.arguments().take(4).enumerate() {
            let Argument::Word(word) = argument else { return None };
            match word.constant(self.text).as_deref() {
                None | Some(b"builtin" | b"command") => {}
                Some(name) => return Some((Declarer::named(name)?, position)),
            }
        }
        None
    }

    fn declaration_argument(&mut self, argument: &Argument) -> DeclarationArgument {
        let word = match argument {
            Argument::Assignment(it) if let Some(words) = self.braced_assignment(it) => {
                return DeclarationArgument::Words(words);
            }
            Argument::Assignment(it) => {
                return DeclarationArgument::Assignment(self.assignment(it));
            }
            Argument::Word(word) => word,
        };
        if let Some(name) = word.literal(self.text).filter(|text| is_name(text)) {
            return DeclarationArgument::Name(self.var(&name));
        }
        let starts_with_name = |text: &[u8]| {
            let name = text.iter().position(|&byte| byte == b'=').map(|end| &text[..end]);
            name.is_some_and(|name| is_name(name.strip_suffix(b"+").unwrap_or(name)))
        };
        match word.parts().next() {
            Some(WordPart::Literal(_)) if starts_with_name(self.text.slice(word.range())) => {
                DeclarationArgument::Unsplit(self.assigned_word(word.parts()))
            }
            _ => DeclarationArgument::Words(self.words(std::iter::once(word.parts().collect()))),
        }
    }
}
