//! The builtins, flags and tests that POSIX lacks.

use super::Needs::{Bash, Busybox, Dash};
use super::report;
use crate::lint::rules::prelude::*;

const BASH_BUILTINS: &str = "\
    bind builtin caller compgen complete compopt declare dirs disown enable mapfile popd pushd \
    readarray shopt suspend typeset";

/// Each builtin, with the flags that POSIX gives it and those that dash and BusyBox add.
const FLAGS: &[[&str; 4]] = &[
    ["cd", "LP", "", ""],
    ["command", "pvV", "", ""],
    ["exec", "", "", "a"],
    ["export", "p", "", "n"],
    ["hash", "r", "v", ""],
    ["jobs", "lp", "", ""],
    ["printf", "", "", ""],
    ["read", "r", "p", "dnstu"],
    ["readonly", "p", "", ""],
    ["trap", "", "", ""],
    ["type", "", "", "p"],
    ["ulimit", "f", "HSacdlmnprstvw", ""],
    ["umask", "S", "", ""],
    ["unset", "fv", "", ""],
    ["wait", "", "", "n"],
];

const OPTIONS: &str = "\
    allexport errexit ignoreeof monitor noclobber noexec noglob nolog notify nounset verbose vi \
    xtrace";

pub fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let (name, range) = (call.standard_name(), call.name_range);
    flags(cx, call);
    match name {
        "local" => report(cx, 3043, Dash, name, range),
        "source" => report(cx, 3046, Busybox, name, range),
        "let" => report(cx, 3039, Bash, name, range),
        "echo" => {
            let flag = call.args.first()?;
            let letters = flag
                .str()
                .strip_prefix('-')
                .filter(|it| !it.is_empty() && it.chars().all(|it| "neE".contains(it)))?;
            let number = if cx.model.settings.shell == Some(Shell::Sh) { 3037 } else { 3036 };
            report(
                cx,
                number,
                if letters == "n" { Dash } else { Busybox },
                &format!("echo -{letters}"),
                flag.range(),
            )
        }
        "printf" => report(
            cx,
            3050,
            Bash,
            "%q",
            call.args.first().filter(|it| it.str().replace("%%", "").contains("%q"))?.range(),
        ),
        "read" if call.operands(&["-p", "-t", "-n", "-d", "-u"]).is_empty() => {
            report(cx, 3061, Busybox, "read without a variable", range)
        }
        "set" => options(cx, call),
        "trap" => signals(cx, call),
        "[" | "test" => tests(cx, call),
        _ if is_among(name, BASH_BUILTINS) => report(cx, 3044, Bash, name, range),
        _ => None,
    }
}

fn flags(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let [name, posix, dash, busybox] = FLAGS.iter().find(|row| row[0] == call.standard_name())?;
    for arg in &call.args {
        let letters =
            arg.str().strip_prefix('-').filter(|it| it.starts_with(char::is_alphabetic))?;
        let needs = |letter| {
            if dash.contains(letter) {
                Dash
            } else if busybox.contains(letter) {
                Busybox
            } else {
                Bash
            }
        };
        let extra = letters
            .chars()
            .filter(|&it| it.is_alphabetic() && !posix.contains(it))
            .max_by_key(|&it| needs(it));
        if let Some(letter) = extra {
            report(
                cx,
                if *name == "exec" { 3038 } else { 3045 },
                needs(letter),
                &format!("{name} -{letter}"),
                arg.range(),
            );
        }
    }
    None
}

fn options(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let mut args = call.args.iter();
    while let Some(arg) = args.next() {
        let letters = arg.str().strip_prefix(['-', '+']).filter(|it| !matches!(*it, "" | "-"))?;
        if letters.starts_with('-') {
            report(cx, 3042, Bash, &format!("set {}", arg.str()), arg.range());
        } else if let Some(letter) = letters.chars().find(|&it| !"abCefhmnouvx".contains(it)) {
            report(cx, 3041, Bash, &format!("set -{letter}"), arg.range());
        }
        if letters.ends_with('o') {
            let option = args.next().filter(|it| it.text.is_some())?;
            if !is_among(option.str(), OPTIONS) {
                let needs = if option.str() == "pipefail" { Dash } else { Bash };
                report(cx, 3040, needs, &format!("set -o {}", option.str()), option.range());
            }
        }
    }
    None
}

fn signals(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for signal in call.operands(&[]).get(1..)? {
        let name = signal.str().to_ascii_uppercase();
        if is_among(&name, "ERR DEBUG RETURN") {
            report(cx, 3047, Bash, &format!("{name} trap"), signal.range());
        } else if name.starts_with("SIG") {
            report(cx, 3048, Busybox, "SIG before the names of signals", signal.range());
        } else if name != signal.str() {
            report(cx, 3049, Dash, "names of signals in lower case", signal.range());
        }
    }
    None
}

fn tests(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for test in Brackets::of(cx, call)?.tests {
        let (number, needs) = match &*test.op {
            "<" | ">" => (3012, Dash),
            "==" => (3014, Busybox),
            "=~" => (3015, Bash),
            "-v" => (3016, Bash),
            "-a" => (3017, Bash),
            "-o" => (3062, Bash),
            "-R" => (3063, Bash),
            "-N" => (3064, Bash),
            "-k" => (3065, Dash),
            "-G" => (3066, Dash),
            "-O" => (3067, Dash),
            _ => continue,
        };
        report(cx, number, needs, &format!("{} in tests", test.op), test.op_range);
    }
    None
}
