//! Lowers redirects and the commands that make processes.

use ysh_syntax::SyntaxNode;
use ysh_syntax::ast::{self, Descriptor, RedirectOp};

use super::Lower;
use super::confinement::confinement;
use super::read_only::is_read_only;
use crate::code::process::{CommandSub, ProcessCommand, ProcessSub, Stage, Subprogram};
use crate::code::redirect::{Action, Redirect, Redirects, Slot};
use crate::code::word::{Field, Word, Words};
use crate::code::{Chunk, CommandKind};
use crate::host::{OpenMode, STDERR, STDIN, STDOUT};

impl Lower<'_> {
    /// `None` if there are none.
    pub(super) fn redirects(&mut self, all: ast::Children<ast::Redirect>) -> Option<Redirects> {
        let all: Box<[Redirect]> = all.filter_map(|redirect| self.redirect(&redirect)).collect();
        (!all.is_empty()).then_some(Redirects(all))
    }

    fn redirect(&mut self, redirect: &ast::Redirect) -> Option<Redirect> {
        use RedirectOp as R;
        let (op, target) = (redirect.op()?, redirect.target()?);
        let slot = match (redirect.descriptor(), op) {
            (Some(Descriptor::Number(fd)), _) => Slot::Number(fd),
            (Some(Descriptor::Variable(name)), _) => Slot::Variable(name.into()),
            (None, R::WriteBoth | R::AppendBoth) => Slot::BothOutputs,
            (None, R::Write | R::Append | R::Clobber | R::DupWrite) => Slot::Number(STDOUT),
            (None, _) => Slot::Number(STDIN),
        };
        let mut open = |mode| Action::Open {
            path: self.target_word(&target),
            mode,
            is_forced: op == R::Clobber,
        };
        let action = match op {
            R::Read => open(OpenMode::Read),
            R::Write | R::Clobber | R::WriteBoth => open(OpenMode::Write),
            R::Append | R::AppendBoth => open(OpenMode::Append),
            R::ReadWrite => open(OpenMode::ReadWrite),
            R::DupRead | R::DupWrite => {
                let may_open = op == R::DupWrite && redirect.descriptor().is_none();
                Action::Copy { source: self.target_word(&target), may_open }
            }
            R::HereDoc => {
                let text = redirect
                    .here_doc(self.text)
                    .map_or_else(Word::default, |body| self.quoted_word(body.parts()));
                Action::Text { text, adds_newline: false }
            }
            R::HereString => Action::Text {
                text: self.word(&target),
                adds_newline: !redirect.is_multiline_string(),
            },
        };
        Some(Redirect { slot, action, span: redirect.range().into() })
    }

    fn target_word(&mut self, word: &ast::Word) -> Words {
        self.words(std::iter::once(word.parts().collect()))
    }

    /// A subshell, `&`, `coproc`, `time`, or a pipeline of two or more, whose `!` the caller applies.
    pub(super) fn process_command(&mut self, command: &ast::Command) -> ProcessCommand {
        use ast::Command as C;
        match command {
            C::Pipeline(pipeline) => ProcessCommand::Pipeline(self.stages(pipeline)),
            C::Background(job) => ProcessCommand::Background(match job.command() {
                Some(C::Pipeline(pipeline)) if !pipeline.is_negated() => self.stages(&pipeline),
                other => other.iter().map(|command| self.stage(command, false)).collect(),
            }),
            C::Coproc(coproc) if let Some(body) = coproc.command() => ProcessCommand::Coprocess {
                name: coproc.name().map(|name| self.word(&name)),
                body: Box::new(self.stage(&body, false)),
            },
            C::Timed(timed) => {
                let body = match timed.command() {
                    Some(command) => self.command_chunk(&command, true),
                    None => self.list_chunk(None),
                };
                ProcessCommand::Timed { body: Box::new(body), is_posix: timed.is_posix() }
            }
            C::Subshell(subshell) => ProcessCommand::Subshell(Box::new(
                self.outside_loops(|it| it.list_chunk(subshell.body())),
            )),
            _ => ProcessCommand::Subshell(Box::new(self.list_chunk(None))),
        }
    }

    fn stages(&mut self, pipeline: &ast::Pipeline) -> Box<[Stage]> {
        pipeline
            .stages()
            .map(|(command, pipes_stderr)| self.stage(&command, pipes_stderr))
            .collect()
    }

    fn stage(&mut self, command: &ast::Command, pipes_stderr: bool) -> Stage {
        const READERS: [&[u8]; 5] = [b"read", b"mapfile", b"readarray", b"json", b"json8"];
        let (mut body, name) = match command {
            // The stage's own process serves as the subshell.
            ast::Command::Subshell(subshell) => {
                (self.outside_loops(|it| it.list_chunk(subshell.body())), None)
            }
            ast::Command::Simple(simple) => (self.command_chunk(command, false), simple.name()),
            _ => (self.outside_loops(|it| it.command_chunk(command, false)), None),
        };
        if pipes_stderr && matches!(command, ast::Command::Simple(_) | ast::Command::Redirected(_))
        {
            join_outputs_last(&mut body);
        }
        Stage {
            program: self
                .subprogram(body, name.as_ref().and(command.element().into_node()).as_ref()),
            span: command.range().into(),
            pipes_stderr,
            is_simple: matches!(command, ast::Command::Simple(_)),
            is_subshell: matches!(command, ast::Command::Subshell(_)),
            only_assigns: name
                .as_ref()
                .is_some_and(|name| READERS.contains(&self.text.slice(name.range()))),
        }
    }

    fn subprogram(&self, body: Chunk, syntax: Option<&SyntaxNode>) -> Subprogram {
        Subprogram {
            body,
            confinement: syntax.and_then(|node| confinement(node, self.text, false)),
            is_read_only: self.surroundings.scopes_loops
                && syntax.is_some_and(|node| is_read_only(node, self.text, None)),
        }
    }

    pub(super) fn command_sub(&mut self, body: Option<ast::CommandList>) -> CommandSub {
        match body.as_ref().and_then(lone_input_file) {
            Some(path) => CommandSub::File(self.target_word(&path)),
            None => {
                let chunk = self.list_chunk(body.clone());
                CommandSub::Commands(Box::new(
                    self.subprogram(chunk, body.as_ref().map(|it| it.syntax())),
                ))
            }
        }
    }

    pub(super) fn backtick(&mut self, backtick: &ast::Backtick) -> CommandSub {
        match backtick.body() {
            Some(body) => self.command_sub(Some(body)),
            None => CommandSub::Text(backtick.code(self.text).into()),
        }
    }

    pub(super) fn process_sub(&mut self, sub: &ast::ProcessSub) -> ProcessSub {
        let path =
            sub.body().as_ref().and_then(lone_input_file).filter(|_| self.surroundings.is_bash);
        let file = path.map(|path| self.target_word(&path));
        ProcessSub { file, body: self.list_chunk(sub.body()), is_output: sub.is_output() }
    }
}

/// `|&` is a `2>&1` that comes after the command's own redirects.
fn join_outputs_last(body: &mut Chunk) {
    let Some(command) = body.commands.last_mut() else { return };
    let redirects = match &mut command.kind {
        CommandKind::Simple(simple) => simple.redirects.as_mut(),
        CommandKind::Redirected(redirects, _) => Some(redirects),
        _ => None,
    };
    if let Some(Redirects(all)) = redirects {
        let action =
            Action::Copy { source: Words([Field::Constant("1".into())].into()), may_open: false };
        let join = Redirect { slot: Slot::Number(STDERR), action, span: command.span };
        *all = std::mem::take(all).into_iter().chain([join]).collect();
    }
}

/// The path, if the commands are just `< path`.
fn lone_input_file(list: &ast::CommandList) -> Option<ast::Word> {
    let ast::Command::Simple(command) = only(list.commands())? else { return None };
    let redirect = only(command.redirects())?;
    let is_bare = command.name().is_none() && command.assignments().next().is_none();
    let reads_stdin = matches!(redirect.descriptor(), None | Some(Descriptor::Number(STDIN)));
    redirect.target().filter(|_| is_bare && reads_stdin && redirect.op() == Some(RedirectOp::Read))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
