//! What an expansion may hold, traced through the script's assignments.

use crate::lint::rules::prelude::*;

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
pub enum Content {
    /// Nothing that splits or globs.
    Plain,
    /// One value, such as a path, so that quotes can only help.
    Single,
    /// Perhaps several words, on purpose.
    Words,
}

/// `is_value` is whether the part is being stored, so that its quotes will be gone.
pub fn content(cx: &mut Checker<'_>, part: &WordPart, is_value: bool, depth: usize) -> Content {
    match part {
        WordPart::DoubleQuoted(string) => joined_content(cx, string.parts(), depth),
        WordPart::SimpleVar(var) => match var.parameter() {
            Parameter::Special(b'@') if is_value => Content::Words,
            parameter => parameter_content(cx, &parameter, after_sigil(var.range()), depth),
        },
        WordPart::BracedVar(var) => {
            braced_content(cx, var, is_value, depth).unwrap_or(Content::Words)
        }
        WordPart::CommandSub(_) | WordPart::Backtick(_) => match only_command(cx, part) {
            Some(call) => output_of(call),
            None if cx
                .text(part.range())
                .trim_end_matches([')', '`', ' '])
                .ends_with("| wc -l") =>
            {
                Content::Plain
            }
            None => Content::Words,
        },
        WordPart::ArithSub(_) | WordPart::ProcessSub(_) => Content::Plain,
        _ => match part.constant(cx.source) {
            Some(text) if text.starts_with(b"~") => Content::Single,
            Some(text) if !text.iter().any(|byte| b" \t\n*?[".contains(byte)) => Content::Plain,
            _ => Content::Words,
        },
    }
}

fn joined_content(
    cx: &mut Checker<'_>,
    parts: impl Iterator<Item = WordPart>,
    depth: usize,
) -> Content {
    parts.map(|part| content(cx, &part, true, depth)).max().unwrap_or(Content::Plain)
}

fn braced_content(
    cx: &mut Checker<'_>,
    var: &ast::BracedVar,
    is_value: bool,
    depth: usize,
) -> Option<Content> {
    let all = var.subscript().and_then(|it| it.all());
    let own = match (var.prefix(), all) {
        (Some(VarPrefix::Length), _) => return Some(Content::Plain),
        (None, Some(ast::AllElements::At)) if !is_value => Content::Single,
        (None, None) => parameter_content(cx, &var.parameter()?, var.name()?.range(), depth),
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
            own.max(joined_content(cx, word.parts(), depth))
        }
        Some(_) => Content::Words,
    })
}

fn parameter_content(
    cx: &mut Checker<'_>,
    parameter: &Parameter,
    name: TextRange,
    depth: usize,
) -> Content {
    match (parameter, cx.model.id_at(name.start())) {
        (Parameter::Special(b'*'), _) => Content::Words,
        (Parameter::Special(b'@') | Parameter::Positional(_), _) => Content::Single,
        (Parameter::Special(_), _) => Content::Plain,
        (Parameter::Named(name), _) if PLAIN_VARIABLES.contains(&&**name) => Content::Plain,
        (Parameter::Named(_), Some(id)) => match variable_content(cx, id, depth) {
            Content::Words | Content::Single if depth == 0 && is_just_made_plain(cx, id, name) => {
                Content::Plain
            }
            content => content,
        },
        (Parameter::Named(name), None) => match &**name {
            "HOME" | "PWD" | "OLDPWD" | "TMPDIR" | "OPTARG" | "REPLY" | "USER" => Content::Single,
            _ => Content::Words,
        },
    }
}

/// Whether the assignment before `read` always runs before it, and gives a plain value.
fn is_just_made_plain(cx: &mut Checker<'_>, id: SymbolId, read: TextRange) -> bool {
    let writes = &cx.model.symbol(id).writes;
    let (before, after) =
        writes.split_at(writes.partition_point(|it| it.extent.end() <= read.start()));
    let Some(Write { value: Value::Word(word), list, scope, .. }) = before.last() else {
        return false;
    };
    let is_unconditional =
        word.syntax().ancestors().nth(3).is_some_and(|it| it.kind() == K::CommandList)
            && list.contains_range(read);
    let may_repeat = || {
        !after.is_empty()
            && cx
                .model
                .parse
                .syntax()
                .covering_element(read)
                .ancestors()
                .any(|it| is_loop(&it) && !it.text_range().contains_range(*list))
    };
    is_unconditional
        && writes.len() <= 64
        && writes.iter().all(|it| it.scope == *scope)
        && cx.model.scope_at(read.start()) == *scope
        && !may_repeat()
        && joined_content(cx, word.parts(), 1) == Content::Plain
}

fn variable_content(cx: &mut Checker<'_>, id: SymbolId, depth: usize) -> Content {
    if let Some(&known) = cx.contents.get(&id) {
        return known;
    }
    let symbol = cx.model.symbol(id);
    let is_unset = symbol.writes.iter().all(|write| matches!(write.value, Value::Unset));
    if depth > MAX_DEPTH || is_unset {
        return Content::Words;
    }
    // `declare -i` makes a number of whatever is assigned later.
    if symbol.writes.iter().any(|it| matches!(it.value, Value::Number) && it.form != Form::Implicit)
    {
        cx.contents.insert(id, Content::Plain);
        return Content::Plain;
    }
    // A variable that is built from itself is as harmless as its other parts.
    cx.contents.insert(id, Content::Plain);
    let mut may_be_empty = false;
    let contents = symbol.writes.iter().map(|write| match &write.value {
        Value::Unset | Value::Number => Content::Plain,
        Value::Input => Content::Single,
        Value::Word(word) | Value::Appended(word) => {
            may_be_empty |= word.constant(cx.source).is_some_and(|text| text.is_empty());
            joined_content(cx, word.parts(), depth + 1)
        }
        Value::OneOf(words) => {
            let is_counted =
                |word: &&ast::Word| cx.source.slice(word.range()).starts_with(b"$(seq ");
            let items: Vec<_> =
                words.iter().filter(|word| !is_counted(word)).flat_map(ast::Word::parts).collect();
            joined_content(cx, items.into_iter(), depth + 1).min(Content::Single)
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
    cx.contents.insert(id, content);
    content
}

/// The command of a substitution that holds just one.
pub fn only_command<'a>(cx: &Checker<'a>, part: &WordPart) -> Option<&'a Call> {
    let body = match part {
        WordPart::CommandSub(it) => it.body(),
        WordPart::Backtick(it) => it.body(),
        _ => None,
    };
    let ast::Command::Simple(command) = only(body?.commands())? else { return None };
    cx.model.call_at(command.range().start())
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
