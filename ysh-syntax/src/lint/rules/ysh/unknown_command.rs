//! The `unknown-command` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unknown-command",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::EveryCommand(command)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command that looks like a misspelt proc, or that is given typed arguments and is no proc.

Any other name may be a program, so a near miss is a warning. `use --extern NAME` says that it is a
program. A program never takes typed arguments or a block.

```ysh faulty
proc build-all {
  echo building
}
biuld-all
```

Write instead:

```ysh
proc build-all {
  echo building
}
build-all
```
";

/// Programs whose names are close to those that people give their procs and funcs.
const PROGRAMS: &str = "ansible base64 basename bundle cargo chmod chown clang clear cmake cmp comm \
    conda convert ctest curl date diff dirname docker expand false file find fold format fzf grep gzip head \
    helm host hostname install join less link logger login mail make mkdir more mount ninja node \
    npm open paste patch perl ping podman print pytest python python3 readlink realpath rename reset rmdir rsync ruby \
    rustc script seq service sort split stat strip sudo sum sync tail tar time timeout touch tree umount \
    uname uniq unlink unzip uptime wget which yarn zip";

fn command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let (model, name) = (cx.model, &*call.name);
    if !model.settings.is_ysh
        || call.callee.is_some()
        || name.is_empty()
        || cx.builtins.has_command(name)
    {
        return None;
    }
    let is_typed = call.node.typed_args().is_some() || call.node.block().is_some();
    if let Some(id) = model.find(name, call.scope) {
        return (!is_typed).then(|| func_without_call(cx, call, model.symbol(id)))?;
    }
    // Hay's types and the procs that a block is lent come from out of sight.
    let is_lent =
        model.chain(call.scope).any(|id| matches!(model.scope(id).kind, ScopeKind::Quoted { .. }))
            && (model.binds_anything || model.keys.contains(name) || !model.loads.is_empty());
    if is_lent
        || name.starts_with(char::is_uppercase)
        || model.takes_names && model.mentioned.contains(name)
    {
        return None;
    }
    let near = (is_typed || !is_program(name)).then(|| near_miss(cx, call, is_typed)).flatten();
    let names = || model.symbols.iter().map(Symbol::name).collect();
    if near.is_none() && !is_typed || cx.names.get_or_init(names).contains(name) {
        return None;
    }
    let finding = if is_typed && !model.is_open {
        let message = format!("'{name}' is not a proc, so it takes no typed arguments or block");
        // The script that sources this one may define it.
        let is_certain =
            model.settings.has_shebang && !model.takes_names && model.settings.stays_on("errexit");
        (is_certain || near.is_some() || is_program(name) || model.provided.is_some())
            .then_some(())?;
        cx.report(Rule::UnknownCommand, is_certain, call.name_range, message)
    } else if near.is_some() && !is_declared_extern(cx, name) {
        cx.warn(Rule::UnknownCommand, call.name_range, format!("there is no proc named '{name}'"))
    } else {
        return None;
    };
    finding
        .help("a program takes words: write $[x] for a value, and quote a word that starts with [");
    finding.suggest(near.as_deref());
    None
}

fn is_program(name: &str) -> bool {
    name.contains(['/', '.']) || PROGRAMS.split(' ').any(|it| it == name)
}

fn is_declared_extern(cx: &Checker<'_>, name: &str) -> bool {
    cx.model.calls.iter().any(|it| it.name == "use" && it.has_word("--extern") && it.has_word(name))
}

fn near_miss(cx: &mut Checker<'_>, call: &Call, is_typed: bool) -> Option<String> {
    let (model, builtins, name) = (cx.model, cx.builtins.clone(), &*call.name);
    // A proc is often named after the program that it runs.
    let is_candidate = |symbol: &&Symbol| {
        matches!(symbol.kind, SymbolKind::Proc | SymbolKind::Function | SymbolKind::Module)
            && (symbol.file.is_some()
                || !symbol.extent.contains_range(call.name_range)
                || name.len() > 6)
    };
    let is_respelt = |it: &&str| letters(it).eq(letters(name));
    let is_shuffled = |it: &&str| {
        is_typed
            || it.len() == name.len()
                && name.chars().all(|c| it.contains(c))
                && it.chars().all(|c| name.contains(c))
    };
    if name.len() < 4 && !is_typed {
        return None;
    }
    let own: Vec<_> = cx
        .within_budget(model.visible(call.scope))
        .filter(is_candidate)
        .map(Symbol::name)
        .collect();
    let near = nearest(name, own.iter().copied()).or_else(|| own.iter().copied().find(is_respelt));
    near.or_else(|| cx.suggestion(name, builtins.commands().filter(is_shuffled))).map(str::to_owned)
}

/// What `build_all`, `build-all` and `buildAll` have in common.
fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|it| !b"-_".contains(it)).map(|it| it.to_ascii_lowercase())
}

/// `wrong-call` reports the func that is given typed arguments.
fn func_without_call(cx: &mut Checker<'_>, call: &Call, symbol: &Symbol) -> Option<()> {
    let is_wrapper = symbol.file.is_none() && symbol.extent.contains_range(call.name_range);
    let is_meant = symbol.kind == SymbolKind::Func && !is_wrapper && !call.is_prefixed;
    if is_meant && !is_program(&call.name) && !is_declared_extern(cx, &call.name) {
        cx.warn(
            Rule::WrongCall,
            call.name_range,
            format!("'{}' is a func, not a command", call.name),
        )
        .help(format!("write call {}(…)", call.name));
    }
    None
}
