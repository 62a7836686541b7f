//! The `unreachable-code` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unreachable-code",
    shellcheck: &[2093, 2317],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(&[K::CommandList], after_indirect_exit),
        Check::Command("exec", after_exec),
        Check::Node(&[K::CommandList], |cx, node| unreachable(cx, &ast::CommandList(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command that can never run.

It follows `exit`, `return`, `break`, `continue`, `error`, or an `if` whose every branch ends in one
of them.

What follows an `exec`, or a `case` or a function that always exits, is reported only when the rule is selected.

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

/// How far a call is followed to see whether it exits. Each call looks again, so both are small.
pub const MAX_CALL_DEPTH: usize = 2;
const MAX_FUNCTION_BYTES: u32 = 512;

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
fn never_finishes(cx: &Checker<'_>, command: &Command) -> Option<String> {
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

/// An `exit 0` after a `case` that always exits is a common safety net, so these are doubtful.
fn after_indirect_exit(cx: &mut Checker<'_>, list: &SyntaxNode) -> Option<()> {
    let mut commands = CommandList(list.clone()).commands();
    commands.find(|it| exits(cx, it, MAX_CALL_DEPTH))?;
    let next = commands.next()?.element().into_node()?.first_token()?;
    cx.doubt(Rule::UnreachableCode, next.text_range(), "this command is never reached")
        .help("the command before it always exits");
    None
}

/// Whether the command always ends the script, through up to `depth` calls of functions.
pub fn exits(cx: &Checker<'_>, command: &Command, depth: usize) -> bool {
    let leaves = |list: Option<CommandList>| {
        list.and_then(|it| it.syntax().last_child())
            .and_then(Command::cast)
            .is_some_and(|it| exits(cx, &it, depth))
    };
    match command {
        Command::Simple(_) => cx.call_of(command).is_some_and(|call| match call.callee {
            Some(callee) => depth > 0 && function_exits(cx, cx.model.symbol(callee), depth - 1),
            None => call.name == "exit",
        }),
        Command::BraceGroup(group) => leaves(group.body()),
        Command::If(branches) => {
            leaves(branches.else_arm().and_then(|it| it.body()))
                && branches.arms().all(|arm| leaves(arm.body()))
        }
        Command::Case(case) => {
            let is_complete = case
                .arms()
                .last()
                .is_some_and(|arm| arm.patterns().any(|it| cx.source.slice(it.range()) == b"*"));
            is_complete && case.arms().all(|arm| leaves(arm.body()))
        }
        _ => false,
    }
}

fn function_exits(cx: &Checker<'_>, function: &Symbol, depth: usize) -> bool {
    let may_return = || {
        let calls = &cx.model.calls;
        let inside =
            &calls[calls.partition_point(|it| it.name_range.start() < function.extent.start())..];
        inside
            .iter()
            .take_while(|it| it.name_range.end() <= function.extent.end())
            .any(|it| it.name == "return")
    };
    let is_short = function.extent.len() < MAX_FUNCTION_BYTES.into();
    if !is_short || function.file.is_some() || function.writes.len() > 1 || may_return() {
        return false;
    }
    let mut holders = cx.model.parse.syntax().covering_element(function.extent).ancestors();
    holders
        .find_map(Function::cast)
        .and_then(|it| it.body())
        .is_some_and(|body| exits(cx, &body, depth))
}
