//! Builtins that run a command with another lookup of its name, or under redirects.

use std::io::Write;

use ysh_value::{Str, j8};

use crate::base::error::{InBash, Reach, Result, Unwind};
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::library::builtins::state::describe::describe_commands;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "command [-p] [-v | -V] NAME [ARG...]
Runs a builtin or program, passing over procs and shell functions. -p searches the system's default
path. -v prints what each NAME would run instead, and -V describes it.

    # osh
    echo() { printf 'wrapped\\n'; }
    command echo plain  # => plain",
        command,
    )
    .typed(),
    Builtin::new(
        "builtin NAME [ARG...]
Runs a builtin, even if a function has its name. It also reaches cat, rm and sleep.

    builtin echo hi  # => hi",
        |interp, call| {
            let argv = Spec::NONE.parse(call.words())?.operands;
            let Some(name) = argv.first() else { return Ok(0) };
            let target = any_builtin(interp, name)
                .ok_or_else(|| Unwind::failure(format!("{name}: not a shell builtin")))?;
            run(interp, &target, argv, call)
        },
    )
    .typed(),
    Builtin::new(
        "runproc NAME [ARG...]
Runs a proc or shell function, and never a builtin or program. A task file ends in runproc @ARGV.

    proc build (target) { echo building $target }
    runproc build docs  # => building docs",
        runproc,
    )
    .typed(),
    Builtin::new(
        "invoke [--proc] [--sh-func] [--builtin] [--extern] NAME [ARG...] | invoke --show NAME...
Runs NAME if it is a command of one of the kinds given, and otherwise fails with status 127. --show
prints a table of everything that each NAME could mean.

    proc echo { write never }
    invoke --builtin echo hi  # => hi",
        invoke,
    )
    .typed(),
    Builtin::new(
        "redir REDIRECT... { COMMANDS }
Runs the block under the redirects, which come before it.

    redir <<< 'input' { read --all }
    write -n -- $_reply  # => input",
        redir,
    )
    .typed(),
    Builtin::new(
        "fopen REDIRECT... { COMMANDS }
The old name of redir.

    fopen >/dev/null { echo hidden }
    echo shown  # => shown",
        redir,
    )
    .typed(),
];

fn run(interp: &mut Interp, target: &Target, argv: &[Str], outer: &Invocation<'_>) -> Result<i32> {
    let is_last = interp.is_lone_command();
    interp.nested(|interp| interp.invoke(target, &Invocation { argv, typed: outer.typed }, is_last))
}

fn command(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("pvV");
    let flags = FLAGS.parse(call.words())?;
    let argv = flags.operands;
    if flags.has('v') || flags.has('V') {
        return describe_commands(interp, argv, flags.has('V'), flags.has('p'));
    }
    let Some(name) = argv.first() else { return Ok(0) };
    let target = interp.resolve_command(name, false);
    if matches!(target, Target::External) && flags.has('p') && !name.contains(&b'/') {
        let path = interp.first_in_path(name, true).ok_or_else(|| not_found(name))?;
        return interp.run_program(&path, argv, interp.is_lone_command());
    }
    // It takes away what is special about a special builtin.
    run(interp, &target, argv, call).map_err(|unwind| {
        unwind.edit(|error| {
            if error.in_bash == InBash::SpecialBuiltin {
                error.reach = Reach::Command;
            }
        })
    })
}

fn not_found(name: &Str) -> Unwind {
    Unwind::failure(format!("{name}: command not found")).with_status(127)
}

/// A builtin, private ones included.
fn any_builtin(interp: &mut Interp, name: &[u8]) -> Option<Target> {
    match interp.resolve_command(name, false) {
        Target::External => {
            interp.library.builtin(name).filter(|it| it.is_private).map(Target::Builtin)
        }
        builtin => Some(builtin),
    }
}

fn runproc(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let argv = Spec::NONE.parse(call.words())?.operands;
    let name = argv.first().ok_or_else(|| Unwind::usage("expected the name of a proc"))?;
    match interp.proc_named(name).or_else(|| interp.shell_function(name).map(Target::Function)) {
        Some(target) => run(interp, &target, argv, call),
        None => Err(Unwind::failure(format!("there is no proc called '{name}'"))
            .with_near_miss(name, interp.invokables().into_iter().map(|(name, _)| name))),
    }
}

fn invoke(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("").long(&["proc", "sh-func", "builtin", "extern", "show"]);
    let flags = FLAGS.parse(call.words())?;
    let argv = flags.operands;
    let name = argv.first().ok_or_else(|| Unwind::usage("expected the name of a command"))?;
    if flags.has("show") {
        return show(interp, argv);
    }
    if flags.is_empty() {
        return Err(Unwind::usage("expected --proc, --sh-func, --builtin or --extern"));
    }
    let target = interp.proc_named(name).filter(|_| flags.has("proc"));
    let function = interp.shell_function(name).filter(|_| flags.has("sh-func"));
    let builtin = any_builtin(interp, name).filter(|_| flags.has("builtin"));
    let program = flags.has("extern").then_some(Target::External);
    let target = target.or(function.map(Target::Function)).or(builtin).or(program);
    run(interp, &target.ok_or_else(|| not_found(name))?, argv, call)
}

/// A table in TSV8, padded to line up.
fn show(interp: &mut Interp, names: &[Str]) -> Result<i32> {
    let mut out = b"#.qtt8  name        kind        detail\n".to_vec();
    for name in names {
        let mut rows = meanings(interp, name);
        if rows.is_empty() {
            rows.push(("-", None));
        }
        for (kind, detail) in rows {
            let detail = detail.map_or("-".to_owned(), |detail| cell(&detail));
            let _ = writeln!(out, "        {:11} {kind:11} {detail}", cell(name));
        }
    }
    interp.print(&out).map(|()| 0)
}

/// Each kind of command that has this name, with a detail, in the order of lookup.
fn meanings(interp: &mut Interp, name: &Str) -> Vec<(&'static str, Option<Vec<u8>>)> {
    let is_keyword = |entry: crate::base::entry::Entry| {
        entry.kind() == crate::base::entry::Kind::Keyword && *name == entry.name()
    };
    let mut rows = Vec::new();
    rows.extend(interp.aliases.get(name).map(|text| ("alias", Some(text.to_vec()))));
    rows.extend(interp.library.entries().any(is_keyword).then_some(("keyword", None)));
    rows.extend(
        interp.proc_named(name).map(|proc| {
            ("proc", matches!(proc, Target::Invokable(_)).then(|| b"invokable".to_vec()))
        }),
    );
    rows.extend(interp.shell_function(name).map(|_| ("sh-func", None)));
    rows.extend(interp.library.builtin(name).map(|builtin| {
        let detail = [(builtin.is_special, "special"), (builtin.is_private, "private")];
        (
            "builtin",
            detail.iter().find(|(holds, _)| *holds).map(|(_, word)| word.as_bytes().to_vec()),
        )
    }));
    rows.extend(
        interp.find_in_path(name, false).iter().map(|path| ("extern", Some(path.to_vec()))),
    );
    rows
}

fn cell(text: &[u8]) -> String {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_./".contains(byte);
    let mut out = Vec::new();
    if !text.is_empty() && text.iter().all(is_plain) {
        out.extend_from_slice(text);
    } else {
        j8::encode_string(text, &mut out);
    }
    String::from_utf8_lossy(&out).into_owned()
}

fn redir(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    Spec::NONE.parse(call.words())?.at_most(0)?;
    interp.run_block(call.required_block()?).map(|()| 0)
}
