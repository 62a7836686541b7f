//! Prints a shell function as bash lays it out, for `declare -f`, `type` and `export -f`.

mod words;

use bstr::ByteSlice;
use ysh_syntax::ast::{
    Argument, Case, CasePattern, Command, CommandList, Condition, Descriptor, For, ForArith, If,
    Iterable, Redirect, RedirectOp, SimpleCommand, Word,
};
use ysh_syntax::{Source, SyntaxNode, TextRange};

use super::language::Language;
use super::quote;

/// How closely the text follows bash's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Its layout, with words as they were written.
    Layout,
    Exact,
    /// Like `Exact`, with no `function` keyword.
    Posix,
}

impl From<Language> for Style {
    fn from(language: Language) -> Self {
        match (language.is_bash(), language.is_posix()) {
            (false, _) => Self::Layout,
            (true, false) => Self::Exact,
            (true, true) => Self::Posix,
        }
    }
}

/// `name () { ... }`, with a final newline.
pub(crate) fn definition(
    name: &[u8],
    body: &Command,
    source: &Source,
    language: Language,
) -> Vec<u8> {
    let mut printer = Printer::new(source, language.into());
    printer.put(name);
    printer.function_body(body);
    printer.newline();
    printer.out
}

/// The value of an exported function's environment variable. bash wants it to start with `() {`.
pub(crate) fn for_environment(body: &Command, source: &Source, language: Language) -> Vec<u8> {
    let mut printer =
        Printer { is_flat: language.is_bash(), ..Printer::new(source, language.into()) };
    printer.function_body(body);
    printer.newline();
    let text = printer.out.strip_prefix(b" () \n{ ").unwrap_or(&printer.out);
    let text = text.strip_prefix(b"\n").filter(|_| printer.is_flat).unwrap_or(text);
    [b"() { ", text.trim_end_with(|c| c == '\n')].concat()
}

/// A command with bash's spacing, for `BASH_COMMAND` and `jobs`. `None` leaves it as it is.
pub(crate) fn command(text: &[u8]) -> Option<Vec<u8>> {
    if text.find_byteset(b"<>|(;\t\n").is_none() && !text.contains_str("  ") {
        return None;
    }
    let parse = ysh_syntax::parse(text, ysh_syntax::ParseOptions::OSH);
    let command =
        parse.root().list().filter(|_| parse.diagnostics().is_empty())?.commands().next()?;
    let mut printer = Printer::new(parse.source(), Style::Layout);
    printer.command(&command);
    // The layout of a compound command is that of a function's body, which would not do here.
    let is_plain =
        matches!(command, Command::Simple(_)) || printer.out.find_byteset(b"{\n").is_none();
    is_plain.then_some(printer.out)
}

struct Printer<'a> {
    source: &'a Source,
    out: Vec<u8>,
    depth: usize,
    /// The bodies that must follow the current line.
    here_docs: Vec<u8>,
    style: Style,
    /// Every level is indented by one space in all.
    is_flat: bool,
    /// bash leaves out the first semicolon after a here-document.
    follows_here_doc: bool,
}

impl<'a> Printer<'a> {
    fn new(source: &'a Source, style: Style) -> Self {
        Self {
            source,
            out: Vec::new(),
            depth: 0,
            here_docs: Vec::new(),
            style,
            is_flat: false,
            follows_here_doc: false,
        }
    }

    fn is_exact(&self) -> bool {
        self.style != Style::Layout
    }

    /// `|`, `&&` or `||`. bash puts the bodies of here-documents straight after it.
    fn connector(&mut self, text: &str) {
        if self.here_docs.is_empty() || !self.is_exact() {
            return self.put(text);
        }
        let is_pipe = text.ends_with(" | ");
        self.put(if is_pipe { text.trim_end() } else { text });
        self.put("\n");
        self.out.append(&mut self.here_docs);
        self.put(if is_pipe { "  " } else { " " });
        self.follows_here_doc = true;
    }

    fn put(&mut self, text: impl AsRef<[u8]>) {
        self.out.extend_from_slice(text.as_ref());
    }

    fn text(&mut self, range: TextRange) {
        self.out.extend_from_slice(self.source.slice(range));
    }

    fn newline(&mut self) {
        self.out.push(b'\n');
        if !self.here_docs.is_empty() {
            self.out.append(&mut self.here_docs);
            self.out.push(b'\n');
            self.follows_here_doc = self.is_exact();
        }
        let indent = if self.is_flat { self.depth.min(1) } else { 4 * self.depth };
        self.out.resize(self.out.len() + indent, b' ');
    }

    /// Code as it was written.
    fn verbatim(&mut self, node: &SyntaxNode) {
        if self.is_exact() {
            return self.rebuilt(node);
        }
        let range = node.text_range();
        self.text(range);
        for redirect in node.descendants().filter_map(Redirect::cast) {
            if redirect.here_doc(self.source).is_some_and(|it| !range.contains_range(it.range())) {
                self.queue_here_doc(&redirect);
            }
        }
    }

    fn words(&mut self, words: impl Iterator<Item = Word>) {
        for word in words {
            self.put(" ");
            self.verbatim(word.syntax());
        }
    }

    fn function_body(&mut self, body: &Command) {
        self.put(" () ");
        self.newline();
        let inner = match body {
            Command::Redirected(redirected) => redirected.command(),
            other => Some(other.clone()),
        };
        if let Some(Command::BraceGroup(_)) = inner {
            return self.command(body);
        }
        self.put("{ ");
        self.indented(|printer| printer.command(body));
        self.put("}");
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        self.newline();
        print(self);
        self.depth -= 1;
        self.newline();
    }

    fn list(&mut self, list: Option<CommandList>) {
        let mut commands = list.into_iter().flat_map(|list| list.commands()).peekable();
        while let Some(command) = commands.next() {
            self.command(&command);
            match (commands.peek(), command) {
                (None, _) => {}
                (_, Command::Background(_)) if self.here_docs.is_empty() => self.put(" "),
                _ if std::mem::take(&mut self.follows_here_doc) => self.newline(),
                _ => {
                    self.semicolon();
                    self.newline();
                }
            }
        }
    }

    fn semicolon(&mut self) {
        if self.here_docs.is_empty() && !self.out.ends_with(b" &") {
            self.put(";");
        }
    }

    /// The lines between `then` and `fi`, or `do` and `done`.
    fn block(&mut self, list: Option<CommandList>) {
        self.indented(|printer| {
            printer.list(list);
            printer.semicolon();
        });
    }

    fn condition(&mut self, condition: Option<Condition>, then: &str) {
        if let Some(Condition::Commands(list)) = condition {
            self.list(Some(list));
        }
        self.put(if self.out.ends_with(b" &") { " " } else { "; " });
        self.put(then);
    }

    fn command(&mut self, command: &Command) {
        let Some(node) = command.element().into_node() else { return };
        if uses_ysh_syntax(command) {
            return self.verbatim(&node);
        }
        match command {
            Command::Simple(simple) => self.simple(simple),
            Command::Redirected(redirected) => {
                self.optional(redirected.command());
                redirected.redirects().for_each(|redirect| self.redirect(&redirect, true));
            }
            Command::Pipeline(pipeline) => {
                self.put(if pipeline.is_negated() { "! " } else { "" });
                let mut separator = "";
                for (stage, with_stderr) in pipeline.stages() {
                    if !separator.is_empty() {
                        self.connector(separator);
                    }
                    self.command(&stage);
                    separator = if with_stderr { " 2>&1 | " } else { " | " };
                }
            }
            Command::Timed(timed) => {
                self.put(if timed.is_posix() { "time -p " } else { "time " });
                self.optional(timed.command());
            }
            Command::AndOr(chain) => {
                self.optional(chain.first());
                for (op, _, next) in chain.rest() {
                    self.connector(&format!(" {} ", op.text()));
                    self.command(&next);
                }
            }
            Command::Background(background) => {
                self.optional(background.command());
                self.put(" &");
            }
            Command::BraceGroup(group) => {
                self.put("{ ");
                self.indented(|printer| printer.list(group.body()));
                self.put("}");
            }
            Command::Subshell(subshell) => {
                self.put("( ");
                self.list(subshell.body());
                if !self.here_docs.is_empty() {
                    self.newline();
                }
                self.put(" )");
            }
            Command::If(branches) => self.branches(branches),
            Command::While(repeat) => {
                self.put(if repeat.is_until() { "until " } else { "while " });
                self.condition(repeat.condition(), "do");
                self.block(repeat.body());
                self.put("done");
            }
            Command::For(each) => self.for_each(each),
            Command::ForArith(counted) => self.for_arith(counted),
            Command::Select(select) => {
                self.put("select ");
                if let Some(name) = select.name() {
                    self.text(name.range());
                }
                self.choices(select.words(), select.body());
            }
            Command::Case(case) => self.case(case),
            Command::Function(function) => {
                self.put(if self.style == Style::Posix { "" } else { "function " });
                if let (Some(name), Some(body)) = (function.name(), function.body()) {
                    self.verbatim(name.syntax());
                    self.function_body(&body);
                }
            }
            Command::Coproc(coproc) => {
                self.put("coproc");
                self.words(coproc.name().into_iter());
                self.put(if coproc.name().is_none() && self.is_exact() { " COPROC" } else { "" });
                self.put(" ");
                self.optional(coproc.command());
            }
            Command::Cond(test) if self.is_exact() => {
                self.put("[[ ");
                self.cond(test.cond());
                self.put(" ]]");
            }
            _ => self.verbatim(&node),
        }
    }

    fn optional(&mut self, command: Option<Command>) {
        if let Some(command) = command {
            self.command(&command);
        }
    }

    fn simple(&mut self, simple: &SimpleCommand) {
        let start = self.out.len();
        for argument in simple.assignments().map(Argument::Assignment).chain(simple.arguments()) {
            self.put(if self.out.len() > start { " " } else { "" });
            match argument {
                Argument::Assignment(assignment) if let Some(array) = assignment.array() => {
                    self.text(TextRange::new(assignment.range().start(), array.range().start()));
                    self.put("(");
                    for (position, item) in array.items().enumerate() {
                        self.put(if position > 0 { " " } else { "" });
                        if let Some(node) = item.element().as_node() {
                            self.verbatim(node);
                        }
                    }
                    self.put(")");
                }
                _ => {
                    if let Some(node) = argument.element().as_node() {
                        self.verbatim(node);
                    }
                }
            }
        }
        simple.redirects().for_each(|redirect| self.redirect(&redirect, self.out.len() > start));
    }

    fn redirect(&mut self, redirect: &Redirect, after_space: bool) {
        use RedirectOp::{DupRead, DupWrite, HereDoc, Read};
        let (Some(op), Some(target)) = (redirect.op(), redirect.target()) else { return };
        let names_descriptor =
            self.source.slice(target.range()).iter().all(|b| b"0123456789-".contains(b));
        self.put(if after_space { " " } else { "" });
        match (redirect.descriptor(), op) {
            (Some(Descriptor::Number(0)), Read | HereDoc | RedirectOp::HereString)
            | (Some(Descriptor::Number(1)), RedirectOp::Write | RedirectOp::Append) => {}
            (None, RedirectOp::ReadWrite) if self.is_exact() => self.put("0"),
            (Some(Descriptor::Number(fd)), _) => self.put(fd.to_string()),
            (Some(Descriptor::Variable(name)), _) => self.put(format!("{{{name}}}")),
            (None, DupRead) if names_descriptor => self.put("0"),
            (None, DupWrite) if names_descriptor => self.put("1"),
            (None, _) => {}
        }
        if self.is_exact() && op == DupRead && self.source.slice(target.range()) == b"-" {
            return self.put(">&-");
        }
        self.text(redirect.op_range());
        self.put(if matches!(op, DupRead | DupWrite | HereDoc) { "" } else { " " });
        let is_quoted = self.source.slice(target.range()).find_byteset(b"'\"\\").is_some();
        match target.constant(self.source) {
            Some(end) if op == HereDoc && is_quoted && self.is_exact() => {
                quote::single_quoted(&end, &mut self.out)
            }
            _ => self.verbatim(target.syntax()),
        }
        if op == HereDoc {
            self.queue_here_doc(redirect);
        }
    }

    fn queue_here_doc(&mut self, redirect: &Redirect) {
        let strips_tabs = self.source.slice(redirect.op_range()) == b"<<-";
        let body = redirect.here_doc(self.source);
        for line in body
            .iter()
            .flat_map(|body| self.source.slice(body.range()).split_inclusive(|&b| b == b'\n'))
        {
            let line = line.trim_start_with(|c| strips_tabs && c == '\t');
            self.here_docs.extend_from_slice(line);
        }
        if !self.here_docs.ends_with(b"\n") {
            self.here_docs.push(b'\n');
        }
    }

    fn branches(&mut self, branches: &If) {
        let mut open = 0;
        for arm in branches.arms() {
            if open > 0 {
                self.put("else");
                self.depth += 1;
                self.newline();
            }
            self.put("if ");
            self.condition(arm.condition(), "then");
            self.block(arm.body());
            open += 1;
        }
        if let Some(otherwise) = branches.else_arm() {
            self.put("else");
            self.block(otherwise.body());
        }
        for _ in 1..open {
            self.put("fi;");
            self.depth -= 1;
            self.newline();
        }
        self.put("fi");
    }

    fn for_each(&mut self, each: &For) {
        self.put("for ");
        each.names().for_each(|name| self.text(name.range()));
        match each.iterable() {
            Iterable::Words(words) => self.choices(Some(words), each.body()),
            _ => self.choices(None::<std::iter::Empty<Word>>, each.body()),
        }
    }

    fn choices(&mut self, words: Option<impl Iterator<Item = Word>>, body: Option<CommandList>) {
        self.put(" in");
        let start = self.out.len();
        match words {
            Some(words) => self.words(words),
            None => self.put(" \"$@\""),
        }
        self.put(if self.is_exact() && self.out.len() == start { " ;" } else { ";" });
        self.loop_body(body);
    }

    fn for_arith(&mut self, counted: &ForArith) {
        let clauses = [counted.init(), counted.condition(), counted.update()].map(|clause| {
            let text =
                clause.map_or(&b""[..], |it| self.source.slice(it.range()).trim_ascii_start());
            if text.is_empty() { b"1" } else { text }
        });
        self.put([b"for ((", &clauses.join(&b"; "[..])[..], b"))"].concat());
        self.loop_body(counted.body());
    }

    fn loop_body(&mut self, body: Option<CommandList>) {
        self.newline();
        self.put("do");
        self.block(body);
        self.put("done");
    }

    fn case(&mut self, case: &Case) {
        self.put("case");
        self.words(case.word().into_iter());
        self.put(" in ");
        self.depth += 1;
        for arm in case.arms() {
            self.newline();
            for (position, pattern) in arm.patterns().enumerate() {
                let is_esac = self.source.slice(pattern.range()) == b"esac";
                self.put(if position > 0 {
                    " | "
                } else if is_esac {
                    "("
                } else {
                    ""
                });
                if let CasePattern::Word(word) = pattern {
                    self.verbatim(word.syntax());
                }
            }
            self.put(")");
            if arm.body().is_some_and(|body| body.commands().next().is_some()) {
                self.indented(|printer| printer.list(arm.body()));
            } else {
                self.put("\n");
                self.newline();
            }
            self.put(arm.end().map_or(";;", |end| end.text()));
        }
        self.depth -= 1;
        self.newline();
        self.put("esac");
    }
}

/// bash has no layout for these, so they stay as they were written.
fn uses_ysh_syntax(command: &Command) -> bool {
    let is_expr = |condition| matches!(condition, Some(Condition::Expr(_)));
    match command {
        Command::Simple(simple) => simple.typed_args().is_some() || simple.block().is_some(),
        // Nesting each `elif`, as bash does, must stay within what the parser reads back.
        Command::If(it) => it.arms().count() > 32 || it.arms().any(|arm| is_expr(arm.condition())),
        Command::While(repeat) => is_expr(repeat.condition()),
        Command::For(it) => it.names().count() > 1 || matches!(it.iterable(), Iterable::Expr(_)),
        Command::Case(case) => case.expr().is_some(),
        _ => false,
    }
}
