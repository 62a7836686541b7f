//! The `expired-local` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "expired-local",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(reads), Check::Command("trap", shell_trap)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A local variable that is used by a trap, or after its loop.

The block of a trap sees only globals, and the variables of a `for` loop end with the loop. In a
shell function, a `local` is gone by the time that an `EXIT` trap runs.

```ysh faulty
proc build {
  var folder = $(mktemp -d)
  trap --add EXIT { rm -r $folder }
}
```

Write instead:

```ysh
proc build {
  setglobal folder = $(mktemp -d)
  trap --add EXIT { rm -r $folder }
}
```
";

fn reads(cx: &mut Checker<'_>) {
    let model = cx.model;
    if model.settings.splits_words() {
        return;
    }
    let traps = model.calls.iter().filter(|call| call.standard_name() == "trap");
    let blocks: HashSet<_> = traps.filter_map(|call| Some(call.node.block()?.range())).collect();
    let mut loops = HashMap::new();
    for read in model.reads.iter().filter(|it| matches!(it.usage, Usage::Expr | Usage::Word)) {
        let Some(id) = read.symbol else { continue };
        let symbol = model.symbol(id);
        let homes: &Option<Vec<_>> = loops.entry(id).or_insert_with(|| loops_of(model, symbol));
        let trap =
            model.chain(read.scope).map(|id| model.scope(id).range).find(|it| blocks.contains(it));
        let is_local = homes.is_some() || model.scope(symbol.scope).kind == ScopeKind::Callable;
        let name = &read.name;
        let (problem, help) = match (trap, homes) {
            (Some(block), _)
                if is_local
                    && !symbol.writes.iter().take(64).any(|it| block.contains_range(it.range)) =>
            {
                (
                    format!("'{name}' is local, and a trap sees only globals"),
                    "keep it in a global, with setglobal",
                )
            }
            (_, Some(homes)) if !homes.iter().any(|it| it.contains_range(read.range)) => (
                format!("'{name}' ends with its for loop"),
                "declare a variable before the loop, and give it the value with setvar",
            ),
            _ => continue,
        };
        let outer = model.scope(symbol.scope).parent.and_then(|scope| model.find(name, scope));
        if outer.is_some() && trap.is_none()
            || cx.builtins.type_of(name).is_some()
            || cx.builtins.has_variable(name)
        {
            continue;
        }
        let is_certain = outer.is_none()
            && !model.is_open
            && !(model.takes_names && model.mentioned.contains(name));
        cx.report(Rule::ExpiredLocal, is_certain, read.range, problem).help(help);
    }
}

/// The YSH `for` loops that declare the variable, if nothing else does.
fn loops_of(model: &Model, symbol: &Symbol) -> Option<Vec<TextRange>> {
    let (root, scope) = (model.parse.syntax(), model.scope(symbol.scope).range);
    let has_frames = model.settings.is_ysh
        && model.settings.stays_on("simple_word_eval")
        && !model.settings.is_turned_off("for_loop_frames");
    if !has_frames || symbol.file.is_some() || symbol.writes.len() > 64 {
        return None;
    }
    let mut homes: Vec<TextRange> = Vec::new();
    for write in &symbol.writes {
        let parent = root.covering_element(write.range).parent()?;
        let home = parent.ancestors().find(|it| it.kind() == K::For).map(|it| it.text_range());
        if matches!(parent.kind(), K::For | K::Binding) {
            homes.push(home.filter(|it| scope.contains_range(*it))?);
        } else if write.form == Form::Setglobal
            || !homes.iter().any(|it| it.contains_range(write.range))
        {
            return None;
        }
    }
    Some(homes)
}

/// `local dir; trap 'rm -r "$dir"' EXIT`, in a function that then returns.
fn shell_trap(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let model = cx.model;
    let (action, events) = call.operands(&[]).split_first()?;
    let function = model.scope(call.scope);
    let is_forked = |it: SyntaxNode| {
        matches!(it.kind(), K::Subshell | K::CommandSub | K::Pipeline | K::Background)
    };
    if function.kind != ScopeKind::Function
        || !events.iter().any(|it| matches!(it.str(), "EXIT" | "0"))
        || call.node.syntax().ancestors().any(is_forked)
    {
        return None;
    }
    let later = &model.calls
        [model.calls.partition_point(|it| it.name_range.start() <= call.name_range.start())..];
    let mut later = later.iter().take_while(|it| function.range.contains_range(it.name_range));
    // The function may take the trap off again, or never return.
    if later.any(|it| matches!(&*it.name, "trap" | "exit" | "exec")) {
        return None;
    }
    let name = action.str().split('$').skip(1).find_map(|after| {
        let name = after
            .trim_start_matches('{')
            .split(|it: char| !it.is_ascii_alphanumeric() && it != '_')
            .next()?;
        let is_local = model.symbol(model.find(name, call.scope)?).scope == call.scope;
        (is_local && model.find(name, ScopeId::FILE).is_none()).then_some(name)
    })?;
    let range = action.range_of(&format!("${name}"), cx.source).unwrap_or(action.range());
    cx.warn(
        Rule::ExpiredLocal,
        range,
        format!("'{name}' is local, and is gone when this trap runs"),
    )
    .help("make it a global, or expand it now with double quotes");
    None
}
