//! What builtin commands and funcs do to variables and options.

use super::collect::Collector;
use super::{Call, CallArg, Form, ScopeId, ScopeKind, Usage, Value, is_identifier};
use crate::ast::{self, ArgKind, Argument, Expr};
use crate::{SyntaxKind, TextRange};

/// The builtins that run their block at once, among the caller's variables.
const INLINE_BLOCKS: &[&str] =
    &["cd", "fopen", "fork", "forkwait", "push-registers", "redir", "shopt", "shvar", "try"];

impl Collector<'_> {
    pub(super) fn simple_command(&mut self, node: &ast::SimpleCommand) -> Option<()> {
        let call = Call::new(node, self.at.scope, &self.source);
        let name = call.name.clone();
        let is_bare = node.name().is_none();
        for assignment in node.assignments() {
            match assignment.name() {
                _ if is_bare => self.assignment(&assignment, Form::Assign),
                Some(name) => self.mention_in_code(name.text()),
                None => {}
            }
        }
        self.effects(&call);
        self.model.calls.push(call);

        let is_known = crate::lint::types::builtins().has_command(&name)
            || self
                .model
                .find(&name, self.at.scope)
                .is_some_and(|id| self.model.symbol(id).signature.is_some())
            || name.starts_with(char::is_uppercase);
        for child in node.syntax().children_with_tokens() {
            let outer = self.at;
            // Any name in an expression for `table` may be a column.
            let has_columns = name == "table"
                && child.as_node().is_some_and(|args| {
                    args.descendants().any(|it| it.kind() == SyntaxKind::QuotedExpr)
                });
            let is_quoted = match child.kind() {
                SyntaxKind::ArgList if has_columns => true,
                SyntaxKind::BraceGroup => !INLINE_BLOCKS.contains(&&*name),
                SyntaxKind::ArgList => {
                    !matches!(&*name, "assert" | "pp")
                        && node.typed_args().is_some_and(|it| it.is_lazy())
                }
                _ => false,
            };
            if is_quoted {
                self.enter(
                    ScopeKind::Quoted { is_foreign: !is_known || name == "table" },
                    child.text_range(),
                );
            } else if child.kind() == SyntaxKind::BraceGroup && name.starts_with("fork") {
                self.enter_subshell(child.text_range());
            }
            self.element(child);
            self.at = outer;
        }
        Some(())
    }

    fn effects(&mut self, call: &Call) {
        match &*call.name {
            "declare" | "typeset" | "local" | "export" | "readonly" => self.declare(call),
            "read" => {
                let with_value = ["-a", "-d", "-i", "-n", "-N", "-p", "-t", "-u", "--num-bytes"];
                call.operands(&with_value)
                    .iter()
                    .for_each(|arg| self.assign_named(arg, Value::Input));
                call.value_of("-a").inspect(|arg| self.assign_named(arg, Value::Array));
            }
            "mapfile" | "readarray" => {
                let operands = call.operands(&["-d", "-n", "-O", "-s", "-u", "-C", "-c"]);
                operands.first().inspect(|arg| self.assign_named(arg, Value::Array));
            }
            "printf" if call.args.first().is_some_and(|flag| flag.str() == "-v") => {
                call.args.get(1).inspect(|arg| self.assign_named(arg, Value::Input));
            }
            "getopts" => _ = call.args.get(1).inspect(|arg| self.assign_named(arg, Value::Number)),
            "wait" => _ = call.value_of("-p").inspect(|arg| self.assign_named(arg, Value::Number)),
            "unset" if !call.has_flag('f') => {
                call.operands(&[]).iter().for_each(|arg| self.read_named(arg));
            }
            "eval" | "let" | "trap" | "alias" | "shvar" => self.code(call),
            "[" | "test" => {
                for pair in
                    call.args.windows(2).filter(|pair| matches!(pair[0].str(), "-n" | "-z" | "-v"))
                {
                    pair[1].word().inspect(|word| self.expect_unset(word));
                }
                // `[ "x$name" = x ]` is the older way to ask.
                for test in call.args.windows(3).filter(|it| {
                    matches!(it[1].str(), "=" | "!=")
                        && it[2].text.as_deref().is_some_and(|text| matches!(text, "" | "x"))
                }) {
                    test[0].word().inspect(|word| self.expect_unset(word));
                }
            }
            "set" => self.model.settings.record_set(call.args.iter().map(CallArg::str)),
            "shopt" => {
                let is_on = call.has_flag('s') || call.has_word("--set");
                if is_on || call.has_flag('u') || call.has_word("--unset") {
                    call.operands(&[])
                        .iter()
                        .for_each(|arg| self.model.settings.record(arg.str(), is_on));
                }
            }
            "hay" => {
                call.args.iter().for_each(|arg| self.mention(arg.str().trim_start_matches(':')))
            }
            "echo" | "printf" | "write" | "cd" | "use" | "error" => {}
            // Any other command may be a function that takes the name of a variable.
            _ => call.args.iter().for_each(|arg| self.mention(variable_in(arg.str()))),
        }
    }

    fn declare(&mut self, call: &Call) {
        if call.has_flag('f') || call.has_flag('F') {
            return;
        }
        let is_readonly = (call.name == "readonly" || call.has_flag('r')) && !call.has_flag('n');
        let is_local = !matches!(&*call.name, "export" | "readonly")
            && !call.has_flag('g')
            && self.at.scope != ScopeId::FILE;
        let form = match (is_local, is_readonly) {
            (true, _) => Form::Local { is_readonly },
            (false, true) => Form::Readonly,
            (false, false) => Form::Assign,
        };
        // An exported variable is read by other programs, and a reference through its target.
        let is_shared = call.name == "export" || call.has_flag('x') || call.has_flag('n');
        let attribute = if call.has_flag('a') || call.has_flag('A') {
            Some(Value::Array)
        } else if call.has_flag('i') {
            Some(Value::Number)
        } else {
            call.has_flag('n').then_some(Value::Unknown)
        };
        let prints = call.has_flag('p');
        for arg in call.operands(&[]) {
            let (name, range, value) = match &arg.node {
                _ if prints => {
                    self.read_named(arg);
                    continue;
                }
                Argument::Assignment(assignment) => {
                    let Some(name) = assignment.name() else { continue };
                    (name.text().to_owned(), name.range(), self.assigned_value(assignment))
                }
                Argument::Word(word) => {
                    let text = word.syntax().text().to_string();
                    let name = variable_in(text.trim_matches(['"', '\'']));
                    let Some(range) =
                        arg.range_of(name, &self.source).filter(|_| is_identifier(name))
                    else {
                        self.model.is_open = true;
                        continue;
                    };
                    // Without a value, `export` and `readonly` only mark what is there.
                    let value =
                        if text.contains('=') || is_shared { Value::Unknown } else { Value::Unset };
                    (name.to_owned(), range, value)
                }
            };
            let is_marking = !is_local && !matches!(arg.node, Argument::Assignment(_));
            let form = if is_marking && !is_readonly { Form::Place } else { form };
            self.write(&name, range, call.node.range(), form, attribute.clone().unwrap_or(value));
            if is_shared {
                self.read(&name, range, Usage::Guarded);
            }
        }
    }

    fn assignment(&mut self, node: &ast::Assignment, form: Form) {
        if let Some(name) = node.name() {
            if matches!(name.text(), "PS0" | "PS1" | "PS2" | "PS4" | "PROMPT_COMMAND") {
                self.mention_all(&node.syntax().text().to_string());
            }
            let value = self.assigned_value(node);
            self.write(name.text(), name.range(), node.range(), form, value);
        }
    }

    fn assigned_value(&mut self, node: &ast::Assignment) -> Value {
        match node.value() {
            Some(word) if node.subscript().is_none() => {
                if let Some(text) = word.constant(&self.source.clone()) {
                    self.mention(variable_in(&String::from_utf8_lossy(&text)));
                }
                if node.is_append() { Value::Appended(word) } else { Value::Word(word) }
            }
            _ => Value::Array,
        }
    }

    fn assign_named(&mut self, arg: &CallArg, value: Value) {
        let name = variable_in(arg.str());
        match arg.range_of(name, &self.source).filter(|_| is_identifier(name)) {
            Some(range) if name == arg.str() => {
                self.write(name, range, range, Form::Implicit, value)
            }
            Some(range) => self.write(name, range, range, Form::Implicit, Value::Array),
            None => self.model.is_open |= arg.text.is_none(),
        }
    }

    fn read_named(&mut self, arg: &CallArg) {
        let text = String::from_utf8_lossy(self.source.slice(arg.range())).into_owned();
        let name = variable_in(text.trim_matches(['"', '\'']));
        if let Some(range) = arg.range_of(name, &self.source).filter(|_| is_identifier(name)) {
            self.read(name, range, Usage::Guarded);
        }
    }

    /// The words are code, which may use any name in them, or any name at all if they are computed.
    fn code(&mut self, call: &Call) {
        for arg in &call.args {
            let text = String::from_utf8_lossy(self.source.slice(arg.range())).into_owned();
            self.mention_all(&text);
            if call.name == "eval" && arg.text.is_none() {
                (self.model.is_open, self.model.reads_anything) = (true, true);
            }
        }
    }

    /// `getVar('x')`, `setVar('x', 1)` and `eval(block, vars=…)`.
    pub(super) fn reflection(&mut self, call: &ast::CallExpr) {
        let (Some(callee), Some(args)) = (call.callee(), call.args()) else { return };
        for (kind, arg) in args.args() {
            let is_vars = matches!(&kind, ArgKind::Named(name) if name.text() == "vars");
            self.model.binds_anything |= is_vars && !matches!(arg.value(), Some(Expr::Dict(_)));
        }
        let Expr::Var(name) = callee else {
            let is_frame =
                |it: &ast::AttrExpr| it.name().is_some_and(|name| name.text() == "getFrame");
            self.model.reads_anything |= matches!(&callee, Expr::Attr(it) if is_frame(it));
            return;
        };
        let first = args.args().next().and_then(|(_, arg)| arg.value());
        match (name.text(), first.and_then(|it| self.model.constant_string(&it))) {
            ("getVar" | "shvarGet" | "setVar" | "parseCommand" | "parseExpr", Some(text)) => {
                self.mention_all(&text);
            }
            ("setVar", None) => self.model.is_open = true,
            ("getVar" | "shvarGet", None) => self.model.reads_anything = true,
            _ => {}
        }
    }

    /// A script that tests `$x` for emptiness expects to get it from outside, if at all.
    pub(super) fn expect_unset(&mut self, word: &ast::Word) {
        let text = word.syntax().text().to_string();
        let last = text.rsplit('$').next().unwrap_or_default();
        let name = variable_in(last.trim_matches(['"', '\'', '{', '}']));
        if !text.contains('$') {
            self.mention_in_code(name);
        } else if !self.model.settings.is_ever_on("nounset") {
            self.read(name, TextRange::empty(word.range().start()), Usage::Guarded);
        }
    }

    fn mention(&mut self, name: &str) {
        if is_identifier(name) && !self.model.mentioned.contains(name) {
            self.model.mentioned.insert(name.into());
        }
    }

    fn mention_in_code(&mut self, name: &str) {
        if is_identifier(name) && !self.model.in_code.contains(name) {
            self.model.in_code.insert(name.into());
            self.mention(name);
        }
    }

    pub(super) fn mention_all(&mut self, text: &str) {
        for name in text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_') {
            self.mention_in_code(name);
        }
    }

    /// Quoted text such as `'$x'` may be expanded later.
    pub(super) fn mention_expansions(&mut self, text: &str) {
        for after in text.split('$').skip(1) {
            let after = after.trim_start_matches(['{', '!', '#', '[']);
            let mut names = after.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
            self.mention(names.next().unwrap_or_default());
        }
    }
}

/// The variable in `x`, `x[i]` or `x=1`.
fn variable_in(text: &str) -> &str {
    text.split(['[', '=', '+']).next().unwrap_or_default()
}
