//! The `function-outside-shell` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "function-outside-shell",
    shellcheck: &[2032, 2033, 2117, 2232],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command(
        "sudo doas xargs find nohup timeout nice env chroot su ssh screen",
        check,
    )],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A shell function or a builtin given to a program such as `sudo` or `xargs`.

They run programs, and cannot see the script's functions or change its folder. In the same way, `su
name` starts a new shell, and does not affect the lines after it.

```bash faulty
tidy() { rm -- "$1"; }
sudo tidy old.log
```

Write instead:

```bash
sudo rm old.log
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let command = match call.program() {
        "find" => call.value_of("-exec").or(call.value_of("-execdir")).or(call.value_of("-ok")),
        "su" if !call.has_flag('c') && !call.has_word("--command") => {
            return switched_user(cx, call);
        }
        "su" => call.value_of("-c"),
        "timeout" | "chroot" | "ssh" => call.operands(&["-s", "-k", "-p", "-i", "-o", "-l"]).get(1),
        _ => call.operands(&["-u", "-g", "-n", "-I", "-P", "-L", "-d", "-S"]).first(),
    }?;
    let name = command.str();
    if let Some(function) = cx.model.function(name).filter(|_| cx.text(command.range()) == name) {
        // A function may wrap the program of its own name.
        let is_wrapper = function.extent.contains_range(call.name_range) || is_common_program(name);
        cx.warn_or_doubt(
            Rule::FunctionOutsideShell,
            !is_wrapper && call.name != "ssh",
            command.range(),
            format!("{} cannot run the shell function '{name}'", call.name),
        )
        .help("make it a script, or run it with bash -c after export -f");
    } else if is_among(call.program(), "sudo doas")
        && is_among(
            name,
            "cd . source export exit return set unset read alias eval ulimit umask wait history",
        )
    {
        cx.warn(
            Rule::FunctionOutsideShell,
            command.range(),
            format!("{name} is part of the shell, so {} cannot run it", call.name),
        )
        .help("use sudo sh -c '…'");
    }
    None
}

fn switched_user(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let node = call.node.syntax();
    if call.args.len() <= 2
        && call.args.iter().all(|it| it.text.is_some() || cx.spell_arg(it).list().is_none())
        && call.node.redirects().next().is_none()
        && parent_kind(node) != Some(K::Pipeline)
    {
        cx.warn_or_doubt(
            Rule::FunctionOutsideShell,
            next_command(node).is_some(),
            call.name_range,
            "su starts a new shell, and the script waits for it",
        )
        .help("use su -c, or sudo");
    }
    None
}
