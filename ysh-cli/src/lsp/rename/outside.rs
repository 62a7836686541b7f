//! Commands that show names to code which the walk cannot read as the script's own.

use ysh_syntax::SyntaxKind as K;
use ysh_syntax::ast;

use super::facts::{Space, Timing};
use super::flags::Flags;
use super::scan::Scanner;
use super::spelling::Spelling;

const SHELLS: &[&str] = &["bash", "dash", "osh", "sh", "ysh"];

/// Builtins whose words are names or code.
const NAME_TAKERS: &[&str] =
    &["declare", "eval", "export", "let", "mapfile", "read", "trap", "unset"];

impl Scanner<'_> {
    /// `bash -c CODE`, wherever it stands in a command, as after `xargs` or `sudo`.
    pub(super) fn child_shell(&mut self, words: &[Spelling]) {
        let is_shell = |word: &Spelling| {
            word.str().rsplit('/').next().is_some_and(|name| SHELLS.contains(&name))
        };
        let Some(shell) = words.iter().position(is_shell) else { return };
        let flags = Flags::read(&words[shell + 1..], "oO");
        if let Some(code) = words.get(shell + 1 + flags.len).filter(|_| flags.has(b'c')) {
            self.within(|it| it.timing = Timing::Child, |it| it.embed(code, None));
        }
    }

    /// `set | grep …` and the like, which find variables or functions by their names.
    pub(super) fn listing(&mut self, command: &ast::SimpleCommand, words: &[Spelling]) {
        let Some((name, words)) = words.split_first() else { return };
        let flags = Flags::read(words, "oAGWFCXPSV");
        let has_action = |action| flags.values(b'A').any(|it| it.str() == action);
        let is_captured =
            |kind| matches!(kind, K::Pipeline | K::CommandSub | K::Backtick | K::ProcessSub);
        let is_read = || command.syntax().ancestors().any(|it| is_captured(it.kind()));
        let space = match name.str() {
            "compgen" if has_action("function") => Space::Command,
            "compgen" if has_action("variable") || flags.has(b'v') => Space::Variable,
            "set" if words.is_empty() && is_read() => Space::Variable,
            "declare" | "typeset" | "local"
                if words.iter().all(|it| it.bytes.starts_with(b"-")) && is_read() =>
            {
                let has_functions = words.iter().any(|it| it.str().contains(['f', 'F']));
                if has_functions { Space::Command } else { Space::Variable }
            }
            _ => return,
        };
        let reason = match space {
            Space::Command => "lists the functions by name",
            Space::Variable => "lists the variables by name",
        };
        self.facts.obstacles.push((space, name.range, reason));
    }

    /// `run read x`, where `run` is a function that may run its arguments.
    pub(super) fn wrapped_builtin(&mut self, command: &ast::SimpleCommand, words: &[Spelling]) {
        let is_own = |name: ast::Word| self.analysis.symbol_at(name.range().start()).is_some();
        let Some(builtin) = words.iter().position(|it| NAME_TAKERS.contains(&it.str())) else {
            return;
        };
        let has_name = |word: &&Spelling| {
            word.pieces(Space::Variable).any(|it| word.bytes[it] == *self.names.old.as_bytes())
        };
        if let Some(word) = words[builtin + 1..].iter().find(has_name)
            && command.name().is_some_and(is_own)
        {
            let reason = "passes it, after a builtin's name, to a function that may run them";
            self.facts.obstacles.push((Space::Variable, word.range, reason));
        }
    }

    /// In the expressions of `table`, a column hides a variable of its name.
    pub(super) fn columns(&mut self, command: &ast::SimpleCommand) {
        let Some(arguments) = command.typed_args() else { return };
        let names = arguments.syntax().descendants_with_tokens().filter_map(ast::NameRef::cast);
        for name in names.filter(|name| name.text() == self.names.old) {
            let is_quoted = name.syntax().parent_ancestors().any(|it| it.kind() == K::QuotedExpr);
            if is_quoted || arguments.is_lazy() {
                let reason = "gives it to `table`, where it may be a column";
                self.facts.obstacles.push((Space::Variable, self.place(name.range()), reason));
            }
        }
    }
}
