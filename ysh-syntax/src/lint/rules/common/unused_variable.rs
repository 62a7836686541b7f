//! The `unused-variable` rule.

use crate::lint::rules::common::undefined_variable::is_update;
use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unused-variable",
    shellcheck: &[2034],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(check), Check::File(never_named)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A variable that is assigned and never read.

It is often the trace of a misspelling or of unfinished work. Parameters, loop variables, names that
start or end with `_`, sh globals in capitals, and the globals of a file that only holds definitions
are left out.

When the rule is selected, it reports those too in sh, unless the name starts with `_` or is read
somewhere in the file.

```ysh faulty
proc greet (name) {
  var greeting = 'hello'
  echo "hi $name"
}
```

Write instead:

```ysh
proc greet (name) {
  var greeting = 'hello'
  echo "$greeting $name"
}
```
"#;

/// Names in lower case that other programs give a meaning.
pub const EXTERNAL: &[&str] = &[
    "all_proxy",
    "auto_resume",
    "ftp_proxy",
    "histchars",
    "http_proxy",
    "https_proxy",
    "no_proxy",
    "renderPrompt",
];

/// Variables that the shell itself reads, or that are nearly always exported already.
const SETTINGS: &str = "\
    BASH_ENV BASH_XTRACEFD CDPATH COLUMNS DISPLAY EDITOR ENV FCEDIT FIGNORE GLOBIGNORE \
    HISTCONTROL HISTFILE HISTFILESIZE HISTIGNORE HISTSIZE HISTTIMEFORMAT HOME IFS IGNOREEOF \
    INPUTRC LANG LANGUAGE LC_ALL LC_COLLATE LC_CTYPE LC_MESSAGES LC_NUMERIC LC_TIME \
    LD_LIBRARY_PATH MAIL MAILPATH OPTIND PATH POSIXLY_CORRECT PROMPT_COMMAND PS0 PS4 SHELL TERM \
    TMOUT TMPDIR TZ USER";

fn check(cx: &mut Checker<'_>) {
    let model = cx.model;
    let is_sourced = is_library(cx);
    let lenders = scopes_that_lend_locals(cx);
    for symbol in model.symbols.iter().filter(|symbol| !symbol.is_read && symbol.file.is_none()) {
        let is_shared = match model.scope(symbol.scope).kind {
            ScopeKind::File => is_sourced,
            ScopeKind::Function => lenders.contains(&symbol.scope),
            ScopeKind::Callable => false,
            ScopeKind::Quoted { .. } | ScopeKind::Comprehension | ScopeKind::Lambda => true,
        };
        if !is_shared {
            unused(cx, symbol);
        }
    }
}

fn unused(cx: &mut Checker<'_>, symbol: &Symbol) {
    let name = symbol.name();
    let is_declared = |write: &&Write| {
        !matches!(write.form, Form::Definition | Form::Implicit | Form::Place)
            && !matches!(write.value, Value::Unset)
    };
    let is_implicit = |write: &Write| matches!(write.form, Form::Definition | Form::Implicit);
    let is_unset = symbol.writes.iter().all(|write| matches!(write.value, Value::Unset));
    let Some(first) = symbol.writes.first() else { return };
    if !is_unset && (is_implicit(first) || !symbol.writes.iter().any(|it| is_declared(&it))) {
        return;
    }
    let settings = &cx.model.settings;
    let is_shouted = !name.bytes().any(|byte| byte.is_ascii_lowercase());
    let may_be_exported = !first.is_typed() && (is_shouted || settings.is_ever_on("allexport"));
    let is_refused = first.form == Form::Setvar && !symbol.is_global() || is_update(first);
    if may_be_exported
        || is_refused
        || name.starts_with('_')
        || name.ends_with('_')
        || cx.model.reads_anything && (symbol.is_global() || !first.is_typed())
        || cx.model.mentioned.contains(name)
        || cx.builtins.has_variable(name)
        || EXTERNAL.contains(&name)
    {
        return;
    }
    cx.warn(Rule::UnusedVariable, first.range, format!("'{name}' is never used"))
        .help("remove it, or start its name with _ to keep it");
}

/// Whether the file only defines things, for whichever script sources it.
fn is_library(cx: &Checker<'_>) -> bool {
    let is_definition = |command: Command| match command {
        Command::Simple(simple) => cx.model.call_at(simple.range().start()).is_some_and(|call| {
            let defining = [
                "",
                ".",
                "source",
                "source-guard",
                "use",
                "set",
                "shopt",
                "complete",
                "unset",
                "alias",
            ];
            defining.contains(&&*call.name)
                || ["declare", "export", "readonly", "typeset"].contains(&&*call.name)
        }),
        Command::Function(_) | Command::Proc(_) | Command::Func(_) => true,
        Command::VarDecl(_) | Command::Mutation(_) => true,
        Command::AndOr(list) => matches!(list.first(), Some(Command::Function(_))),
        _ => false,
    };
    let guards = |name: &str| cx.model.calls.iter().any(|call| call.name == name);
    cx.model.provided.is_none()
        && (cx.model.parse.root().commands().all(is_definition) || guards("source-guard"))
}

/// The shell functions that call what may be a function of another file, which sees their locals.
fn scopes_that_lend_locals(cx: &Checker<'_>) -> HashSet<ScopeId> {
    let unknown = cx.model.calls.iter().filter(|call| {
        call.callee.is_none() && call.name.contains('_')
            || call.name.is_empty() && call.node.name().is_some()
    });
    unknown.map(|call| call.scope).collect()
}

/// The sh variables whose names the file never reads, though other code might.
fn never_named(cx: &mut Checker<'_>) {
    let model = cx.model;
    if model.settings.is_ysh || model.settings.is_ever_on("allexport") {
        return;
    }
    let mut passed: HashSet<&str> = model.reads.iter().map(|read| &*read.name).collect();
    let mut last_writes: HashMap<&str, TextRange> = HashMap::new();
    for symbol in model.symbols.iter().filter(|it| {
        it.file.is_none() && matches!(it.kind, SymbolKind::Variable | SymbolKind::Constant)
    }) {
        let name = symbol.name();
        let Some(last) = symbol.writes.last() else { continue };
        if symbol.writes.iter().any(|it| it.is_typed() || matches!(it.value, Value::Appended(_))) {
            passed.insert(name);
        }
        let range = last_writes.entry(name).or_insert(last.range);
        if range.start() < last.range.start() {
            *range = last.range;
        }
    }
    for (name, range) in last_writes {
        let is_used =
            passed.contains(name) || model.in_code.contains(name) || name.starts_with('_');
        if !is_used
            && !cx.builtins.has_variable(name)
            && !EXTERNAL.contains(&name)
            && !is_among(name, SETTINGS)
        {
            cx.doubt(Rule::UnusedVariable, range, format!("'{name}' is never used in this file"))
                .help("remove it, export it, or start its name with _ to keep it");
        }
    }
}
