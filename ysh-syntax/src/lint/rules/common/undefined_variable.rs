//! The `undefined-variable` rule.

use crate::Diagnostic;
use crate::lint::rules::common::unused_variable::EXTERNAL;
use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::deprecated::RENAMED;

pub const RULE: Definition = Definition {
    code: "undefined-variable",
    shellcheck: &[2153, 2154],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(check), Check::File(never_assigned)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A name that nothing defines.

In YSH this is an error, and the environment is in `ENV`. In sh it is a warning, and leaves out
names in capitals, which may be inherited, and names that the script tests or gives a default, as in
`${name:-}`. After an `eval` or a `source` that cannot be followed, only a likely misspelling is
reported.

When the rule is selected, it reports in sh every name in lower case that the file reads and never
assigns.

```ysh faulty
var total = 3
echo $[total + totl]
```

Write instead:

```ysh
var total = 3
echo $[total + total]
```
";

/// How many variables a name is compared with, in search of a near miss.
const MAX_CANDIDATES: usize = 1000;

fn check(cx: &mut Checker<'_>) {
    let model = cx.model;
    let guarded = model.reads.iter().filter(|read| read.usage == Usage::Guarded);
    let mut excused: HashSet<&str> = guarded.map(|read| &*read.name).collect();
    for read in model.reads.iter().filter(|read| read.symbol.is_none()) {
        if read.usage != Usage::Guarded && !RENAMED.iter().any(|(old, _)| **old == *read.name) {
            undefined(cx, read, &mut excused);
        }
    }
    for symbol in &model.symbols {
        only_updated(cx, symbol);
    }
}

fn undefined<'r>(cx: &mut Checker<'_>, read: &'r Read, excused: &mut HashSet<&'r str>) {
    let (model, name) = (cx.model, &*read.name);
    let is_typed = matches!(read.usage, Usage::Expr | Usage::Global);
    let is_strict = is_typed || model.settings.is_ysh && read.usage == Usage::Word;
    let is_bound_by_caller = model.chain(read.scope).any(|scope| match model.scope(scope).kind {
        ScopeKind::Quoted { is_foreign } => {
            is_foreign || model.binds_anything || model.keys.contains(name)
        }
        _ => false,
    });
    let is_builtin =
        cx.builtins.has_variable(name) || cx.builtins.func(name).is_some() && is_strict;
    if is_builtin || is_bound_by_caller || model.mentioned.contains(name) {
        return;
    }
    let is_shouted = !name.bytes().any(|byte| byte.is_ascii_lowercase());
    let may_be_inherited =
        !model.settings.is_ysh && (is_shouted || name.starts_with('_') || EXTERNAL.contains(&name));
    if !is_strict && (read.too_early_for.is_some() || !excused.insert(name)) {
        return;
    }

    let variables = model.visible(read.scope).filter(|symbol| symbol.kind != SymbolKind::Function);
    // Unseen code may define the name, so only a likeness to something unused is evidence.
    let is_doubtful = model.is_open || may_be_inherited;
    let own = variables
        .take(MAX_CANDIDATES)
        .filter(|symbol| !is_doubtful || is_misspelling(name, symbol))
        .map(Symbol::name);
    let builtins = cx.builtins.clone();
    let near =
        cx.suggestion(name, own.chain(builtins.names().filter(|_| is_typed && !is_doubtful)));
    let python = [("True", "true"), ("False", "false"), ("None", "null"), ("nil", "null")];
    let near =
        python.iter().find(|(word, _)| *word == name && is_typed).map(|(_, atom)| *atom).or(near);
    if is_doubtful && near.is_none() {
        return;
    }

    let is_certain = is_strict
        && !is_doubtful
        && (is_typed || model.settings.stays_on("nounset"))
        && !excused.contains(name);
    let message = match read.too_early_for {
        Some(_) => format!("'{name}' is used before it is defined"),
        None if is_strict => format!("'{name}' is not defined"),
        None => format!("'{name}' is read but never assigned"),
    };
    let finding = cx.report(Rule::UndefinedVariable, is_certain, read.range, message);
    let is_atom = matches!(near, Some("true" | "false" | "null"));
    if let Some(hint) =
        crate::foreign::name(name).filter(|_| is_typed && !is_atom && read.too_early_for.is_none())
    {
        finding.help(hint);
    } else if near.is_none() && is_shouted && model.settings.is_ysh && read.too_early_for.is_none()
    {
        finding.help(format!(
            "YSH keeps the environment in ENV: write ENV.{name}, or $[ENV.{name}] in a word"
        ));
    } else {
        finding.suggest(near);
    }
}

/// Reports the parser's complaint about `setvar x` without `var x` under this rule's code.
pub fn undeclared_target(cx: &mut Checker<'_>, error: &Diagnostic) -> bool {
    let root = cx.model.parse.syntax();
    let is_inside = root.text_range().contains_range(error.range) && !error.range.is_empty();
    let Some(name) =
        is_inside.then(|| root.covering_element(error.range)).and_then(ast::NameRef::cast)
    else {
        return false;
    };
    let mutation = name.syntax().parent_ancestors().find_map(ast::Mutation::cast);
    let is_target = |target: Expr| target.range().start() == error.range.start();
    if !error.message.contains("setvar") || !mutation.is_some_and(|it| it.targets().any(is_target))
    {
        return false;
    }
    cx.error(Rule::UndefinedVariable, error.range, &error.message).help = error.help.clone();
    true
}

/// `setvar n += 1`, where nothing gives `n` its first value.
fn only_updated(cx: &mut Checker<'_>, symbol: &Symbol) {
    let is_known = cx.model.is_open
        || cx.model.mentioned.contains(&symbol.name)
        || cx.builtins.has_variable(&symbol.name);
    if symbol.is_global()
        && cx.model.settings.is_ysh
        && !is_known
        && symbol.writes.iter().all(is_update)
    {
        let near = cx.suggestion(&symbol.name, cx.model.visible(ScopeId::FILE).map(Symbol::name));
        cx.error(
            Rule::UndefinedVariable,
            symbol.range,
            format!("'{}' is not defined", symbol.name),
        )
        .suggest(near);
    }
}

pub fn is_update(write: &Write) -> bool {
    matches!(write.value, Value::Augmented(..))
}

/// Whether `name` is more probably a slip for `symbol` than a name of its own, like `arg2` by `arg1`.
fn is_misspelling(name: &str, symbol: &Symbol) -> bool {
    !symbol.is_read
        && name.len() > 3
        && !name.ends_with(|last: char| last.is_ascii_digit())
        && name.starts_with(char::is_uppercase) == symbol.name.starts_with(char::is_uppercase)
        && name.starts_with('_') == symbol.name.starts_with('_')
}

/// The sh variables that the file never assigns, though other code might.
fn never_assigned(cx: &mut Checker<'_>) {
    let model = cx.model;
    if model.settings.is_ysh {
        return;
    }
    let guarded = model.reads.iter().filter(|read| read.usage == Usage::Guarded);
    let mut excused: HashSet<&str> = guarded.map(|read| &*read.name).collect();
    excused.extend(
        model.symbols.iter().filter(|it| it.kind != SymbolKind::Function).map(Symbol::name),
    );
    for read in model.reads.iter().filter(|read| matches!(read.usage, Usage::Word | Usage::Arith)) {
        let name = &*read.name;
        let is_external = cx.builtins.has_variable(name)
            || EXTERNAL.contains(&name)
            || model.in_code.contains(name);
        if name.contains(char::is_lowercase) && !is_external && excused.insert(name) {
            cx.doubt(
                Rule::UndefinedVariable,
                read.range,
                format!("'{name}' is never assigned in this file"),
            );
        } else if !is_external
            && name.len() > 3
            && !is_among(name, "HOME PATH USER TERM EDITOR SHELL LANG TMPDIR")
            && excused.insert(name)
        {
            let names =
                model.symbols.iter().filter(|it| it.kind != SymbolKind::Function).map(Symbol::name);
            if let Some(near) = cx.suggestion(name, names) {
                cx.doubt(
                    Rule::UndefinedVariable,
                    read.range,
                    format!("'{name}' is never assigned in this file"),
                )
                .suggest(Some(near));
            }
        }
    }
}
