//! Lowers lists and simple commands, and hands the other commands to their own lowering.

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, AndOrOp};

use super::Lower;
use super::cond::fixed_test;
use crate::code::{Command, CommandKind, CommandName, Context, Op, Simple};

impl Lower<'_> {
    /// An empty list succeeds.
    pub(super) fn list(&mut self, list: Option<ast::CommandList>) {
        let mut commands = list.iter().flat_map(ast::CommandList::commands).peekable();
        if commands.peek().is_none() {
            self.succeed();
        }
        for command in commands {
            self.command(&command, Context::Checked);
        }
    }

    pub(super) fn command(&mut self, command: &ast::Command, context: Context) {
        use ast::Command as C;
        let range = command.range();
        let kind = match command {
            C::Simple(simple) => return self.simple(simple, context),
            C::AndOr(and_or) => return self.and_or(and_or, context),
            C::Pipeline(pipeline) => return self.pipeline(pipeline, context),
            C::Cond(cond) => CommandKind::Cond(self.cond(cond)),
            C::Arith(arith) => match arith.arith() {
                Some(text) => CommandKind::Arith(self.arith(&text)),
                None => return,
            },
            C::Subshell(_) => CommandKind::Subshell(self.process_command(command)),
            C::Background(_) | C::Coproc(_) => {
                CommandKind::Background(self.process_command(command))
            }
            C::Timed(_) => CommandKind::Timed(self.process_command(command)),
            C::Function(function) => CommandKind::Define(self.shell_function(function)),
            C::Redirected(redirected) => {
                let Some(inner) = redirected.command() else { return };
                let Some(redirects) = self.redirects(redirected.redirects()) else {
                    return self.command(&inner, context);
                };
                let body = self.command_chunk(&inner, context != Context::Unchecked);
                let blamed = redirected.redirects().next().map_or(range, |first| first.range());
                return self.run(
                    CommandKind::Redirected(redirects, Box::new(body)),
                    context,
                    blamed,
                    range,
                );
            }
            C::For(_) | C::ForArith(_) | C::Select(_) if self.surroundings.is_bash => {
                self.contained_loop(command)
            }
            // A command of its own, at whose end the pipes are closed.
            C::For(_) | C::Case(_)
                if context != Context::Condition && has_process_sub_in_head(command) =>
            {
                CommandKind::Group(Box::new(self.chunk(|lower| {
                    lower.inline_command(command);
                    lower.end();
                })))
            }
            _ if context == Context::Condition => {
                CommandKind::Group(Box::new(self.command_chunk(command, true)))
            }
            _ => return self.with_temporaries(|lower| lower.inline_command(command)),
        };
        let is_whole = matches!(command, C::Arith(_) | C::Subshell(_));
        self.run(kind, context, self.line_of_bash(range, is_whole.then_some(range)), range);
    }

    /// The commands that become instructions of the current chunk.
    pub(super) fn inline_command(&mut self, command: &ast::Command) {
        use ast::Command as C;
        match command {
            C::BraceGroup(group) => return self.list(group.body()),
            C::If(command) => return self.if_command(command),
            C::Case(command) => return self.case(command),
            C::While(command) => return self.while_loop(command),
            C::For(command) if self.reads_input(command) => return self.filter_loop(command),
            C::For(command) => return self.for_loop(command),
            C::ForArith(command) => return self.arith_loop(command),
            C::Select(command) => return self.select_loop(command),
            C::VarDecl(decl) => self.var_decl(decl),
            C::BareDecl(decl) => {
                if let Some(name) = decl.name() {
                    self.declare_expr(&name, decl.value(), true);
                }
            }
            C::Mutation(mutation) => self.mutation(mutation),
            C::Expr(command) => self.expr_command(command),
            C::Return(command) => self.return_value(command),
            C::Func(func) => self.func(func),
            C::Proc(proc) => self.proc(proc),
            _ => {}
        }
        self.succeed();
    }

    pub(super) fn run(
        &mut self,
        kind: CommandKind,
        context: Context,
        blamed: TextRange,
        whole: TextRange,
    ) {
        let index = self.add_command(kind, context, blamed, whole);
        self.emit(Op::Run { index }, blamed);
    }

    fn add_command(
        &mut self,
        kind: CommandKind,
        context: Context,
        blamed: TextRange,
        whole: TextRange,
    ) -> u32 {
        let (span, whole, loops) = (blamed.into(), whole.into(), self.loops);
        self.builder.is_status_zero = false;
        let commands = &mut self.builder.chunk.commands;
        commands.push(Command { kind, span, whole, context, loops });
        commands.len() as u32 - 1
    }

    fn and_or(&mut self, and_or: &ast::AndOr, context: Context) {
        if let Some(first) = and_or.first() {
            self.command(&first, Context::Condition);
        }
        let mut links = and_or.rest().peekable();
        while let Some((op, at, command)) = links.next() {
            let skip = self.emit(Op::JumpStatus { when_ok: op == AndOrOp::Or, jump: 0 }, at);
            let context = if links.peek().is_some() { Context::Condition } else { context };
            self.perhaps(|lower| lower.command(&command, context));
            self.aim_here([skip]);
            self.builder.is_status_zero = false;
        }
    }

    fn pipeline(&mut self, pipeline: &ast::Pipeline, context: Context) {
        let is_negated = pipeline.is_negated();
        let context = if is_negated { Context::Condition } else { context };
        let mut commands = pipeline.commands();
        match (commands.next(), commands.next()) {
            (None, _) => self.succeed(),
            (Some(only), None) => self.command(&only, context),
            _ => {
                let stages = self.process_command(&ast::Command::Pipeline(pipeline.clone()));
                self.run(
                    CommandKind::Pipeline(stages),
                    context,
                    pipeline.range(),
                    pipeline.range(),
                );
            }
        }
        if is_negated {
            self.emit_plain(Op::Negate);
            self.builder.is_status_zero = false;
        }
    }

    fn simple(&mut self, command: &ast::SimpleCommand, context: Context) {
        let (whole, first) = (command.range(), command.name());
        let blamed = self.line_of_simple(command, first.as_ref().map_or(whole, ast::Word::range));
        let name = first.as_ref().and_then(|word| self.constant_name(word));
        if matches!(name.as_deref(), Some(b"break" | b"continue")) && self.static_jump(command) {
            return;
        }
        let try_body = self
            .is_plain_try(command)
            .then(|| self.list_chunk(command.block().and_then(|block| block.body())));
        let shared_frame = self.shares_frame;
        let (assignments, redirects) =
            (self.assignments(command), self.redirects(command.redirects()));
        let kind = match assignments {
            Some(assignments) if first.is_none() => CommandKind::Assign(assignments, redirects),
            assignments => {
                let typed = self.typed_args(command);
                let is_test = typed.is_none() && matches!(name.as_deref(), Some(b"[" | b"test"));
                let words = self.words(command.arguments().map(|word| word.word_parts()));
                CommandKind::Simple(Box::new(Simple {
                    test: if is_test {
                        fixed_test(&words, self.surroundings.is_bash)
                    } else {
                        None
                    },
                    declaration: self.declaration(command),
                    name: name.map(|name| CommandName {
                        var: self.var(&name),
                        id: self.table.command(&name),
                    }),
                    words,
                    has_no_words: first.is_none(),
                    assignments,
                    redirects,
                    typed,
                }))
            }
        };
        let kind = match (kind, try_body) {
            (CommandKind::Simple(general), Some(body)) => {
                self.shares_frame = shared_frame;
                CommandKind::Try(Box::new(body), general)
            }
            (kind, _) => kind,
        };
        match &kind {
            CommandKind::Simple(simple)
                if context == Context::Checked
                    && let Some(shape) = self.proc_shape(command, simple) =>
            {
                let index = self.add_command(kind, context, blamed, whole);
                self.with_temporaries(|lower| lower.proc_call(command, shape, index));
            }
            _ => self.run(kind, context, blamed, whole),
        }
    }

    /// The first word, if no expansion can change it.
    fn constant_name(&self, word: &ast::Word) -> Option<Vec<u8>> {
        let name = word.constant(self.text)?;
        let is_fixed = *name == *b"[" || !name.iter().any(|byte| b"*?[{~".contains(byte));
        is_fixed.then(|| name.into_owned())
    }

    /// Whether the command is just `try { }`, which can run in this frame with no block value.
    pub(super) fn is_plain_try(&self, command: &ast::SimpleCommand) -> bool {
        command.block().is_some()
            && command.name().is_some_and(|word| self.text.slice(word.range()) == b"try")
            && command.typed_args().is_none()
            && is_bare(command, 1)
    }
}

/// Whether a command has no more than `words` words, and no assignment or redirect.
pub(super) fn is_bare(command: &ast::SimpleCommand, words: usize) -> bool {
    command.arguments().count() <= words
        && command.assignments().next().is_none()
        && command.redirects().next().is_none()
}

fn has_process_sub_in_head(command: &ast::Command) -> bool {
    let children = command.element().into_node().into_iter().flat_map(|node| node.children());
    let mut parts = children.filter_map(ast::Word::cast).flat_map(|word| word.parts());
    parts.any(|part| matches!(part, ast::WordPart::ProcessSub(_)))
}
