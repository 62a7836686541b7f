//! The `builtin-usage` rule.

use crate::lint::rules::prelude::*;
use crate::lint::types::{Form, Presence, Usage, constant_int};

pub const RULE: Definition = Definition {
    code: "builtin-usage",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::EveryCommand(command)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A builtin command given flags, words or typed arguments that it does not take.

A value goes in parentheses, and a word does not. `help NAME` shows what a builtin takes.

```ysh faulty
var user = {name: 'ann'}
json write user
```

Write instead:

```ysh
var user = {name: 'ann'}
json write (user)
```
";

/// These are programs too, pass their arguments on, or take more than one line can show.
const UNCHECKED: &str = "boolstatus builtin cat command exec haynode invoke rm runproc sleep table";

/// To these, a word that starts with a dash need not be a flag, or not one that the usage lists.
const FREE_WORDS: &str = ": [ break caller chdir continue declare dirs echo error eval exit false fc history kill let local logout \
    popd pushd readarray readonly return set shift test true typeset ulimit";

const TEST_FLAGS: [&str; 6] = ["--dir", "--exists", "--false", "--file", "--symlink", "--true"];

/// What is wrong with a call, for one form of the builtin.
struct Misfit {
    range: TextRange,
    problem: String,
    is_certain: bool,
}

fn command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let (name, builtins, settings) =
        (call.standard_name(), cx.builtins.clone(), &cx.model.settings);
    // In sh these names may be programs, and in YSH any variable may hold a proc.
    let is_replaced =
        || cx.model.find(name, call.scope).is_some() && call.node.typed_args().is_some();
    if settings.splits_words() || is_listed(UNCHECKED, name) {
        return None;
    }
    let usage = builtins.usage(name).filter(|_| !is_replaced())?;
    let operands = match name {
        "test" => return test_flag(cx, call),
        _ if is_listed(FREE_WORDS, name) => &call.args[..],
        _ => flags(cx, call, &usage)?,
    };
    let misfit = match name {
        "assert" => assertion(call)?,
        "trap" if call.has_word("--add") && !has_block(call) => {
            misfit(call.name_range, "--add needs a block")
        }
        "trap" if takes_code(cx, call) => {
            misfit(call.name_range, "takes a block in YSH: trap --add EXIT { … }")
        }
        _ => forms(cx, call, &usage, operands).or_else(|| values(cx, call))?,
    };
    let is_certain = misfit.is_certain && is_surely_builtin(cx, call);
    let finding = cx.report(
        Rule::BuiltinUsage,
        is_certain,
        misfit.range,
        format!("{name} {}", misfit.problem),
    );
    finding.help(format!("its usage is {}", usage.text));
    None
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|it| it == name)
}

/// Whether the call fails the script. Code out of sight may define a proc of the builtin's name.
fn is_surely_builtin(cx: &Checker<'_>, call: &Call) -> bool {
    !cx.model.is_open && cx.model.settings.stays_on("errexit") && !is_tested(call.node.syntax())
}

/// `trap 'code' EXIT`, which `simple_trap_builtin` refuses.
fn takes_code(cx: &Checker<'_>, call: &Call) -> bool {
    let is_code = |word: &CallArg| {
        cx.text(word.range()).starts_with(|it: char| it != '-' && it != '$' && it != '@')
    };
    call.args.len() > 1
        && is_code(&call.args[0])
        && cx.model.settings.stays_on("simple_trap_builtin")
}

fn has_block(call: &Call) -> bool {
    let mut typed = call.node.typed_args().into_iter().flat_map(|list| list.args());
    call.node.block().is_some() || typed.any(|(kind, _)| kind == ArgKind::Block)
}

fn misfit(range: TextRange, problem: impl Into<String>) -> Misfit {
    Misfit { range, problem: problem.into(), is_certain: true }
}

/// Checks the leading flags, and gives the words after them unless it reports one.
fn flags<'c>(cx: &mut Checker<'_>, call: &'c Call, usage: &Usage) -> Option<&'c [CallArg]> {
    let mut rest = &call.args[..];
    while let [word, after @ ..] = rest {
        let text = word.str();
        if text == "--" {
            return Some(after);
        } else if text.len() < 2 || !text.starts_with('-') {
            break;
        }
        let spelt: Vec<String> = match text.starts_with("--") {
            true => text.split('=').take(1).map(str::to_owned).collect(),
            false => text.chars().skip(1).map(|letter| format!("-{letter}")).collect(),
        };
        rest = after;
        for (index, flag) in spelt.iter().enumerate() {
            match usage.flags.get(flag) {
                None => {
                    return unknown_flag(cx, call, word, flag, usage.flags.keys().map(|it| &**it))
                        .and(None);
                }
                Some(true) if index + 1 == spelt.len() && !text.contains('=') => {
                    rest = after.get(1..).unwrap_or_default();
                }
                Some(true) => break,
                Some(false) => {}
            }
        }
    }
    Some(rest)
}

fn unknown_flag<'n>(
    cx: &mut Checker<'_>,
    call: &Call,
    word: &CallArg,
    flag: &str,
    known: impl Iterator<Item = &'n str>,
) -> Option<()> {
    let long: Vec<_> = known.filter(|it| it.len() > 2).collect();
    let core = word.str().trim_start_matches('-').split('=').next()?;
    let is_part = |it: &&str| core.len() > 2 && (it.contains(core) || core.contains(&it[2..]));
    let near = cx
        .suggestion(flag, long.iter().copied())
        .filter(|_| flag.len() > 2)
        .or(long.iter().copied().find(is_part));
    let (is_certain, message) =
        (is_surely_builtin(cx, call), format!("{} has no flag {flag}", call.name));
    let finding = cx.report(Rule::BuiltinUsage, is_certain, word.range(), message);
    match near {
        Some(near) if word.str().contains('=') => {
            _ = finding.help(format!("did you mean '{near}'?"))
        }
        Some(_) => finding.suggest(near),
        None => _ = finding.help(format!("help {} lists its flags", call.name)),
    }
    None
}

fn test_flag(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let certain = call.args.iter().filter(|it| it.is_one_word(cx.source, false)).count();
    if certain > 3 && cx.model.settings.stays_on("simple_test_builtin") {
        cx.report(
            Rule::BuiltinUsage,
            is_surely_builtin(cx, call),
            call.name_range,
            "test takes at most 3 words in YSH",
        )
        .help("join several tests with && or ||");
        return None;
    }
    let (flag, operand) = match &call.args[..] {
        [flag, operand] => (flag, operand),
        [not, flag, operand] if not.str() == "!" => (flag, operand),
        _ => return None,
    };
    if flag.str().starts_with("--")
        && !TEST_FLAGS.contains(&flag.str())
        && operand.is_one_word(cx.source, false)
    {
        unknown_flag(cx, call, flag, flag.str(), TEST_FLAGS.into_iter());
    }
    None
}

/// The values that a usage line cannot rule out.
fn values(cx: &Checker<'_>, call: &Call) -> Option<Misfit> {
    let args: Vec<_> = call.node.typed_args()?.args().collect();
    let (value, problem) = match (&*call.name, &args[..]) {
        ("error", _) => {
            let is_code =
                |kind: &ArgKind| matches!(kind, ArgKind::Named(name) if name.text() == "code");
            let code = args.iter().find(|(kind, _)| is_code(kind))?.1.value()?;
            let is_odd = cx
                .model
                .type_of(&code)
                .is_some_and(|ty| !ty.is("Int") && ty.is_certain() && !ty.may_be_null());
            (is_odd || constant_int(&code) == Some(0))
                .then_some((code, "needs a code that is an Int, and not 0".to_owned()))?
        }
        ("json" | "json8", [(ArgKind::Positional, only)]) if call.has_word("write") => {
            let value = only.value()?;
            let ty = cx.model.type_of(&value).filter(|ty| ty.is_certain() && !ty.may_be_null())?;
            ty.is_any(&["Func", "Proc", "Eggex", "Range", "Match", "Place", "Command", "Expr"])
                .then(|| (value, format!("cannot write {}", ty.with_article())))?
        }
        _ => return None,
    };
    Some(misfit(value.range(), problem))
}

fn assertion(call: &Call) -> Option<Misfit> {
    let count = call.node.typed_args().map_or(0, |list| list.args().count());
    (count != 1 || !call.args.is_empty())
        .then(|| misfit(call.name_range, "takes one expression, in [ ]"))
}

/// What is wrong with the call, if it fits none of the forms.
fn forms(cx: &mut Checker<'_>, call: &Call, usage: &Usage, operands: &[CallArg]) -> Option<Misfit> {
    let actions: Vec<_> = usage.forms.iter().filter_map(|form| form.action).collect();
    let action = match operands.first().filter(|_| !actions.is_empty()) {
        // The actions for debugging end in `_`, and are not all listed.
        Some(first) => {
            Some((first.text.as_deref().filter(|it| !it.ends_with('_'))?, first.range()))
        }
        None => None,
    };
    let flags = &call.args[..call.args.len() - operands.len()];
    let long: Vec<_> =
        flags.iter().map(CallArg::str).filter(|it| it.len() > 2 && it.starts_with("--")).collect();
    let is_computed = call.args.first().is_some_and(|it| it.text.is_none());
    let is_meant = |form: &&Form| {
        let has_flag = long.iter().any(|it| form.long_flags.iter().any(|own| it.starts_with(own)));
        form.action == action.map(|it| it.0)
            && if long.is_empty() {
                !form.needs_flag || is_computed
            } else {
                has_flag || usage.forms.len() == 1
            }
    };
    let operands = &operands[usize::from(action.is_some())..];
    let mut misfits = usage.forms.iter().filter(is_meant).map(|form| {
        usage
            .is_typed()
            .then(|| words(cx, call, form, operands))
            .flatten()
            .or_else(|| typed(cx, call, form))
    });
    match misfits.next() {
        Some(first) => first.filter(|_| misfits.all(|it| it.is_some())),
        None if actions.is_empty() => None,
        None => Some(match action {
            Some((word, range)) => misfit(range, format!("has no action '{word}'")),
            None => misfit(call.name_range, format!("needs an action: {}", actions.join(", "))),
        }),
    }
}

fn words(cx: &Checker<'_>, call: &Call, form: &Form, operands: &[CallArg]) -> Option<Misfit> {
    // A computed word may be a flag, or several words, or none.
    let is_plain = |it: &CallArg| {
        it.is_one_word(cx.source, false) && (it.text.is_some() || form.action.is_some())
    };
    if !operands.iter().all(is_plain) {
        return None;
    }
    match operands.get(form.most_words) {
        // `error` joins its words.
        Some(extra) if call.name != "error" => {
            let text = cx.excerpt(extra.range());
            let name = text.trim_matches(['$', '"', '{', '}', '[', ']', ':', '&']);
            let wants_place = matches!(form.positional.first(), Some(Some(it)) if it.is("Place"));
            Some(misfit(
                extra.range(),
                match (form.typed, call.node.typed_args()) {
                    (Presence::Never, _) | (_, Some(_)) => format!("does not take the word {text}"),
                    _ if wants_place => format!("takes a place, not a word: write (&{name})"),
                    _ => format!("takes a value, not a word: write ({name})"),
                },
            ))
        }
        _ if operands.len() < form.fewest_words
            && form.fewest_words <= form.most_words
            && call.name != "shvar" =>
        {
            Some(misfit(call.name_range, format!("needs {}", counted(form.fewest_words, "word"))))
        }
        _ => None,
    }
}

fn typed(cx: &Checker<'_>, call: &Call, form: &Form) -> Option<Misfit> {
    match (form.block, has_block(call)) {
        (Presence::Never, true) => return Some(misfit(call.name_range, "takes no block here")),
        (Presence::Required, false) => return Some(misfit(call.name_range, "needs a block")),
        _ => {}
    }
    let list = call.node.typed_args();
    let (mut given, mut has_spread) = (0, false);
    for (kind, arg) in list.iter().flat_map(ArgList::args) {
        let problem = match kind {
            ArgKind::Block => continue,
            ArgKind::Spread | ArgKind::NamedSpread => {
                has_spread = true;
                continue;
            }
            _ if form.typed == Presence::Never && list.as_ref()?.is_lazy() => {
                "takes no typed arguments; quote a word that starts with [".to_owned()
            }
            _ if form.typed == Presence::Never => "takes no typed arguments here".to_owned(),
            ArgKind::Named(name) if form.takes_any_name || form.named.contains(&name.text()) => {
                continue;
            }
            ArgKind::Named(name) => format!("has no named argument '{}'", name.text()),
            ArgKind::Positional => {
                given += 1;
                let actual = arg.value().and_then(|value| cx.model.type_of(&value));
                match (form.positional.get(given - 1), actual) {
                    (None, _) => {
                        format!("takes {}", counted(form.positional.len(), "positional argument"))
                    }
                    (Some(Some(wanted)), Some(actual))
                        if !has_spread && !actual.is(wanted.name()) && !actual.is_object() =>
                    {
                        let problem = format!(
                            "needs {}, not {}",
                            wanted.with_article(),
                            actual.with_article()
                        );
                        return Some(Misfit {
                            is_certain: actual.is_certain(),
                            ..misfit(arg.range(), problem)
                        });
                    }
                    _ => continue,
                }
            }
        };
        return Some(misfit(arg.range(), problem));
    }
    (form.typed == Presence::Required && given == 0 && !has_spread)
        .then(|| misfit(call.name_range, "needs a value in parentheses"))
}
