//! Where code for bash is lowered differently from OSH.

use ysh_syntax::{TextRange, ast};

use super::Lower;
use crate::base::error::Reach;
use crate::code::{CommandKind, is_name};

impl Lower<'_> {
    /// The place whose line bash gives a command that spreads over several. Its parser notes the
    /// line when it has seen two words of a simple command, or the whole of another.
    pub(super) fn line_of_bash(&self, blamed: TextRange, noted: Option<TextRange>) -> TextRange {
        let Some(end) = noted.map(TextRange::end).filter(|_| self.surroundings.is_bash) else {
            return blamed;
        };
        let between = self.text.slice(TextRange::new(blamed.start().min(end), end));
        if between.contains(&b'\n') { TextRange::empty(end) } else { blamed }
    }

    pub(super) fn line_of_simple(
        &self,
        command: &ast::SimpleCommand,
        blamed: TextRange,
    ) -> TextRange {
        let mut elements = command.syntax().children();
        let noted = match elements.next() {
            Some(first) if ast::Word::cast(first.clone()).is_some() => {
                elements.next().or(Some(first))
            }
            first => first,
        };
        self.line_of_bash(blamed, noted.map(|it| it.text_range()))
    }

    /// A loop as a command of its own, so that a fault in its head or variable fails only the loop.
    pub(super) fn contained_loop(&mut self, command: &ast::Command) -> CommandKind {
        let name = match command {
            ast::Command::For(each) => each.names().next(),
            ast::Command::Select(select) => select.name(),
            _ => None,
        };
        CommandKind::Group(Box::new(self.chunk(|lower| {
            match name.filter(|name| !is_name(name.text().as_bytes())) {
                Some(name) => {
                    let message = format!("`{}': not a valid identifier", name.text());
                    lower.fail(Reach::Command, &message, name.range());
                }
                None => lower.inline_command(command),
            }
            lower.end();
        })))
    }

    /// Lowers what runs in a subshell, where bash's `break` knows no loop around it.
    pub(super) fn outside_loops<T>(&mut self, fill: impl FnOnce(&mut Self) -> T) -> T {
        let loops = self.loops;
        if self.surroundings.is_bash {
            self.loops = 0;
        }
        let lowered = fill(self);
        self.loops = loops;
        lowered
    }
}
