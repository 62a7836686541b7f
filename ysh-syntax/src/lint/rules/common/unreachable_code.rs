//! The `unreachable-code` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unreachable-code",
    shellcheck: &[2093, 2317],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Command("exec", after_exec),
        Check::Node(&[K::CommandList], |cx, node| unreachable(cx, &ast::CommandList(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command that can never run.

It follows `exit`, `return`, `break`, `continue`, `error`, or an `if` whose every branch ends in one
of them.

An `exec` with commands after it is reported only when the rule is selected.

```ysh faulty
func double(n) {
  return (n * 2)
  echo 'doubled'
}
```

Write instead:

```ysh
func double(n) {
  echo 'doubling'
  return (n * 2)
}
```
";

fn unreachable(cx: &mut Checker<'_>, list: &ast::CommandList) -> Option<()> {
    let mut commands = list.commands().peekable();
    let reason = loop {
        let command = commands.next()?;
        commands.peek()?;
        if let Some(reason) = never_finishes(cx, &command) {
            break reason;
        }
    };
    // A here-document that goes nowhere is a way to write documentation.
    let is_prose =
        |text: &[u8]| text.strip_prefix(b":").unwrap_or(text).trim_ascii_start().starts_with(b"<<");
    let first = commands.map(|it| it.range()).find(|it| !is_prose(cx.source.slice(*it)))?;
    let line_end = cx.source.slice(first).iter().position(|&byte| matches!(byte, b'\n' | b'\r'));
    let range = line_end.map_or(first, |len| TextRange::at(first.start(), (len as u32).into()));
    cx.warn(Rule::UnreachableCode, range, "this command is never reached").help(reason);
    None
}

/// Why the command after `command` cannot run, if it cannot.
pub fn never_finishes(cx: &Checker<'_>, command: &Command) -> Option<String> {
    let leaves =
        |list: Option<ast::CommandList>| list?.commands().find_map(|it| never_finishes(cx, &it));
    let line = || cx.source.line_of(command.range().start());
    match command {
        Command::Return(_) => Some(format!("line {} returns first", line())),
        Command::Simple(simple) => {
            let call = cx.model.call_at(simple.range().start())?;
            let name = call.standard_name();
            let jumps = match name {
                "exit" => true,
                "return" => call.scope != ScopeId::FILE || !cx.model.settings.has_shebang,
                "break" | "continue" => is_in_loop(simple.syntax()),
                "error" => cx.model.settings.is_ysh && cx.model.settings.stays_on("errexit"),
                _ => false,
            };
            jumps.then(|| format!("the {name} on line {} comes first", line()))
        }
        Command::BraceGroup(group) => leaves(group.body()),
        Command::If(branches) => {
            leaves(branches.else_arm()?.body())?;
            branches.arms().try_for_each(|arm| leaves(arm.body()).map(drop))?;
            Some(format!("no branch of the if on line {} carries on", line()))
        }
        _ => None,
    }
}

fn after_exec(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let node = call.node.syntax();
    let replaces = !call.args.is_empty()
        && parent_kind(node) == Some(K::CommandList)
        && !cx.model.settings.is_ever_on("execfail");
    // A message and an exit after it are the usual guard against its failure.
    let mut later =
        std::iter::successors(next_command(node), |it| next_command(it.element().as_node()?));
    let repeats = node.ancestors().nth(2).is_some_and(|it| it.kind() == K::For);
    let is_guard = |it: &Command| {
        cx.call_of(it).is_some_and(|it| is_among(&it.name, "echo printf exit return :"))
    };
    if replaces && (repeats || later.any(|it| !is_guard(&it))) {
        cx.doubt(
            Rule::UnreachableCode,
            call.name_range,
            "exec replaces the shell, so nothing after it runs",
        );
    }
    None
}
