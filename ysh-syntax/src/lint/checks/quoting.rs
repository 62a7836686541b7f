//! Expansions that the shell splits and globs behind the author's back.

use super::Checker;
use crate::TextRange;
use crate::ast::{
    self, Argument, ArrayItem, Iterable, Parameter, TestOp, VarOp, VarPrefix, WordPart,
};
use crate::lint::model::{Call, SymbolId, Value, after_sigil};
use crate::lint::{Edit, Rule, Trust};

/// How many variables deep a value is traced.
const MAX_DEPTH: usize = 16;

/// The shell's variables that hold a number or a plain word.
const PLAIN_VARIABLES: &[&str] = &[
    "BASHPID",
    "BASH_SUBSHELL",
    "COLUMNS",
    "COMP_CWORD",
    "EPOCHREALTIME",
    "EPOCHSECONDS",
    "EUID",
    "HISTCMD",
    "LINENO",
    "LINES",
    "OPTIND",
    "PIPESTATUS",
    "PPID",
    "RANDOM",
    "SECONDS",
    "SHLVL",
    "SRANDOM",
    "UID",
];

/// What an expansion may give, from harmless to unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    /// Nothing that splits or globs.
    Plain,
    /// One value, such as a path, so that quotes can only help.
    Single,
    /// Perhaps several words, on purpose.
    Words,
}

impl Checker<'_> {
    pub(super) fn unquoted_arguments(&mut self, call: &Call) {
        if !self.model.settings.splits_words() || matches!(&*call.name, "eval" | "let") {
            return;
        }
        let takes_single_values = matches!(
            call.standard_name(),
            "cd" | "pushd" | "echo" | "[" | "test" | "basename" | "dirname"
        );
        for arg in &call.args {
            if let Argument::Word(word) = &arg.node {
                // `set -- $line` is how sh splits on purpose.
                let is_deliberate = call.name == "set"
                    && word.parts().count() == 1
                    && !self.text(word.range()).contains('@');
                if !is_deliberate {
                    self.unquoted(word, takes_single_values);
                }
            }
        }
    }

    pub(super) fn array_items(&mut self, array: &ast::ArrayLiteral) -> Option<()> {
        array.items().for_each(|item| {
            if let ArrayItem::Word(word) = item {
                self.list_item(&word);
            }
        });
        None
    }

    /// An item of a `for` or an array, where a lone `$x` is there to be split.
    fn list_item(&mut self, word: &ast::Word) {
        let text = self.text(word.range());
        let is_all = matches!(&*text, "$@" | "$*" | "${@}")
            || text.ends_with("[@]}") && !text.starts_with("${!");
        let is_path = word.parts().any(
            |part| matches!(part, WordPart::Literal(it) if it.value(self.source).contains(&b'/')),
        );
        if self.model.settings.splits_words() && (is_all || is_path) {
            self.unquoted(word, false);
        }
    }

    pub(super) fn for_loop(&mut self, node: &ast::For) -> Option<()> {
        let words: Vec<_> = match node.iterable() {
            Iterable::Expr(it) => {
                return self.iteration(ast::Expr::Paren(it), node.names().count());
            }
            Iterable::Words(words) => words.collect(),
            Iterable::Arguments => return None,
        };
        words.iter().for_each(|word| self.list_item(word));
        let [word] = &words[..] else { return None };
        let part = only(word.parts())?;
        match &part {
            WordPart::DoubleQuoted(string) => {
                let inner = only(string.parts())?;
                if matches!(inner, WordPart::CommandSub(_)) || self.text(inner.range()) == "$*" {
                    self.warn(
                        Rule::FragileLoop,
                        word.range(),
                        "the quotes make one word, so this loop runs once",
                    )
                    .help("loop over \"$@\", or read lines with while read -r");
                }
            }
            WordPart::CommandSub(_) if !self.model.settings.splits_words() => {
                self.warn(
                    Rule::FragileLoop,
                    word.range(),
                    "YSH does not split $( ), so this loop runs once",
                )
                .help("write @( ) to get the lines");
            }
            _ => {
                let name = self.only_command(&part)?.standard_name();
                let help = match name {
                    "ls" => "loop over a glob such as ./*",
                    "find" => "use find -exec, or find -print0 with while read -r -d ''",
                    _ => return None,
                };
                let message = format!("a file name with a space breaks this loop over {name}");
                self.warn(Rule::FragileLoop, word.range(), message).help(help);
            }
        }
        None
    }

    /// `is_single` says that the word's place takes one value, whatever the variable holds.
    pub(super) fn unquoted(&mut self, word: &ast::Word, is_single: bool) {
        let parts: Vec<_> = word.parts().collect();
        for (index, part) in parts.iter().enumerate() {
            let is_command = matches!(part, WordPart::CommandSub(_) | WordPart::Backtick(_));
            if !is_command && !matches!(part, WordPart::SimpleVar(_) | WordPart::BracedVar(_)) {
                continue;
            }
            let content = self.content(part, false, 0);
            if content == Content::Plain {
                continue;
            }
            let (range, shown) = (part.range(), self.excerpt(part.range()));
            let starts_path = parts
                .get(index + 1)
                .is_some_and(|next| self.source.slice(next.range()).starts_with(b"/"));
            // Quotes change the meaning of quotes and backslashes inside.
            let inner = self.source.slice(range);
            let is_wrappable = matches!(part, WordPart::CommandSub(_))
                || !inner.iter().any(|byte| b"\"'\\~".contains(byte));
            let is_safe = is_wrappable
                && (content == Content::Single || starts_path || is_single && !is_command);
            let help = match content {
                Content::Words if !is_safe => {
                    format!("write \"{shown}\", or use an array if it is meant as several words")
                }
                _ => format!("write \"{shown}\""),
            };
            self.warn(
                Rule::UnquotedExpansion,
                range,
                format!("{shown} is split at spaces and expanded as a glob"),
            )
            .help(help)
            .fix(
                "Add double quotes",
                Edit::wrap(range, "\"", "\""),
                Trust::Intended.when(is_safe),
            );
        }
    }

    /// `is_value` is whether the part is being stored, so that its quotes will be gone.
    fn content(&mut self, part: &WordPart, is_value: bool, depth: usize) -> Content {
        match part {
            WordPart::DoubleQuoted(string) => self.joined_content(string.parts(), depth),
            WordPart::SimpleVar(var) => match var.parameter() {
                Parameter::Special(b'@') if is_value => Content::Words,
                parameter => self.parameter_content(&parameter, after_sigil(var.range()), depth),
            },
            WordPart::BracedVar(var) => {
                self.braced_content(var, is_value, depth).unwrap_or(Content::Words)
            }
            WordPart::CommandSub(_) | WordPart::Backtick(_) => match self.only_command(part) {
                Some(call) => output_of(call),
                None if self
                    .text(part.range())
                    .trim_end_matches([')', '`', ' '])
                    .ends_with("| wc -l") =>
                {
                    Content::Plain
                }
                None => Content::Words,
            },
            WordPart::ArithSub(_) | WordPart::ProcessSub(_) => Content::Plain,
            _ => match part.constant(self.source) {
                Some(text) if text.starts_with(b"~") => Content::Single,
                Some(text) if !text.iter().any(|byte| b" \t\n*?[".contains(byte)) => Content::Plain,
                _ => Content::Words,
            },
        }
    }

    fn joined_content(&mut self, parts: impl Iterator<Item = WordPart>, depth: usize) -> Content {
        parts.map(|part| self.content(&part, true, depth)).max().unwrap_or(Content::Plain)
    }

    fn braced_content(
        &mut self,
        var: &ast::BracedVar,
        is_value: bool,
        depth: usize,
    ) -> Option<Content> {
        let all = var.subscript().and_then(|it| it.all());
        let own = match (var.prefix(), all) {
            (Some(VarPrefix::Length), _) => return Some(Content::Plain),
            (None, Some(ast::AllElements::At)) if !is_value => Content::Single,
            (None, None) => self.parameter_content(&var.parameter()?, var.name()?.range(), depth),
            _ => Content::Words,
        };
        Some(match var.op() {
            // `${x:+--flag "$x"}` is the way to pass something only at times.
            Some(VarOp::Test { op: TestOp::Alternative, .. }) if !is_value => Content::Plain,
            Some(
                VarOp::Test { op: TestOp::Error, .. }
                | VarOp::Strip(..)
                | VarOp::Case(..)
                | VarOp::Slice { .. },
            )
            | None => own,
            Some(VarOp::Test { word, .. }) if own == Content::Plain || !word.range().is_empty() => {
                own.max(self.joined_content(word.parts(), depth))
            }
            Some(_) => Content::Words,
        })
    }

    fn parameter_content(
        &mut self,
        parameter: &Parameter,
        name: TextRange,
        depth: usize,
    ) -> Content {
        match (parameter, self.model.id_at(name.start())) {
            (Parameter::Special(b'*'), _) => Content::Words,
            (Parameter::Special(b'@') | Parameter::Positional(_), _) => Content::Single,
            (Parameter::Special(_), _) => Content::Plain,
            (Parameter::Named(name), _) if PLAIN_VARIABLES.contains(&&**name) => Content::Plain,
            (Parameter::Named(_), Some(id)) => self.variable_content(id, depth),
            (Parameter::Named(name), None) => match &**name {
                "HOME" | "PWD" | "OLDPWD" | "TMPDIR" | "OPTARG" | "REPLY" | "USER" => {
                    Content::Single
                }
                _ => Content::Words,
            },
        }
    }

    fn variable_content(&mut self, id: SymbolId, depth: usize) -> Content {
        if let Some(&known) = self.contents.get(&id) {
            return known;
        }
        let symbol = self.model.symbol(id);
        let is_unset = symbol.writes.iter().all(|write| matches!(write.value, Value::Unset));
        if depth > MAX_DEPTH || is_unset {
            return Content::Words;
        }
        // A variable that is built from itself is as harmless as its other parts.
        self.contents.insert(id, Content::Plain);
        let mut may_be_empty = false;
        let contents = symbol.writes.iter().map(|write| match &write.value {
            Value::Unset | Value::Number => Content::Plain,
            Value::Input => Content::Single,
            Value::Word(word) | Value::Appended(word) => {
                may_be_empty |= word.constant(self.source).is_some_and(|text| text.is_empty());
                self.joined_content(word.parts(), depth + 1)
            }
            Value::OneOf(words) => {
                let is_counted =
                    |word: &&ast::Word| self.source.slice(word.range()).starts_with(b"$(seq ");
                let items: Vec<_> = words
                    .iter()
                    .filter(|word| !is_counted(word))
                    .flat_map(ast::Word::parts)
                    .collect();
                self.joined_content(items.into_iter(), depth + 1).min(Content::Single)
            }
            _ if symbol.ty.as_ref().is_some_and(|ty| ty.is_any(&["Int", "Float", "Bool"])) => {
                Content::Plain
            }
            _ => Content::Words,
        });
        let content = match contents.max().unwrap_or(Content::Words) {
            // Unquoted, an empty value vanishes, and a script may count on that.
            Content::Single if may_be_empty => Content::Words,
            content => content,
        };
        self.contents.insert(id, content);
        content
    }

    /// The command of a substitution that holds just one.
    fn only_command(&self, part: &WordPart) -> Option<&'_ Call> {
        let body = match part {
            WordPart::CommandSub(it) => it.body(),
            WordPart::Backtick(it) => it.body(),
            _ => None,
        };
        let ast::Command::Simple(command) = only(body?.commands())? else { return None };
        self.model.call_at(command.range().start())
    }
}

fn output_of(call: &Call) -> Content {
    match call.standard_name() {
        "seq" | "nproc" | "expr" | "pidof" | "pgrep" | "pkg-config" | "getopt" | "jobs"
        | "whoami" => Content::Plain,
        "id" | "uname" if !call.args.is_empty() && !call.has_flag('a') => Content::Plain,
        "basename" | "dirname" | "mktemp" | "pwd" | "readlink" | "realpath" | "which" => {
            Content::Single
        }
        _ => Content::Words,
    }
}

/// The item, if there is exactly one.
pub(super) fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
