//! Builtins that run text: `eval`, `source` and `use`, with those that ask how code was reached.

use bstr::ByteSlice;
use ysh_value::{Obj, Str};

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::vm::{CallInfo, CallKind};
use crate::host::{Access, FileKind};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "eval [WORD...]
Joins the words with spaces, and runs them as code. YSH takes exactly one word.

    eval 'echo one; true'  # => one",
        eval,
    )
    .special(),
    Builtin::new(
        "source [--builtin] FILE [ARG...]
Runs a file in the current scope, with any ARGs as $1 and so on. A name with no slash is looked for
in PATH, then in the working folder. --builtin names a bundled library, as /// before its path does.

    source $LIB_YSH/math.ysh
    echo $[max(2, 5)]  # => 5",
        source,
    )
    .special(),
    Builtin::new(
        ". FILE [ARG...]
The POSIX name of source.

    . $LIB_YSH/math.ysh
    echo $[min(2, 5)]  # => 2",
        source,
    )
    .special(),
    Builtin::new(
        "use FILE [--pick NAME...] | use --extern NAME...
Loads a module once, in a namespace of its own, and binds an object named after the file. The object
holds the names in the module's __provide__, and runs its procs: util log hello. --pick binds some of
those names directly. --extern only declares the programs that a script needs.

    use $LIB_YSH/math.ysh --pick sum
    echo $[sum([1, 2])] $[math.abs(-4)]  # => 3 4",
        use_module,
    ),
    Builtin::new(
        "source-guard NAME
Succeeds the first time that it sees NAME, so that a file can skip being sourced again with
source-guard NAME || return 0.

    source-guard util
    source-guard util || echo again  # => again",
        |interp, call| {
            let [name] = Spec::NONE.parse(call.words())?.operands else {
                return Err(Unwind::usage("expected one name"));
            };
            let is_known = interp.exec.modules.guards.insert(name.clone(), ()).is_some();
            let reloads = is_known && interp.options.has(Opt::RedefineSource);
            if reloads {
                interp.write_to(crate::host::STDERR, format!("source-guard: reloading {name}\n").as_bytes())?;
            }
            Ok(i32::from(is_known && !reloads))
        },
    ),
    Builtin::new(
        "is-main
Succeeds unless the running code is being loaded by source or use.

    if is-main { echo main }  # => main",
        |interp, call| {
            Spec::NONE.parse(call.words())?.at_most(0)?;
            let is_loading = |call: CallInfo| matches!(call.kind, CallKind::Source | CallKind::Use);
            Ok(i32::from(interp.calls().any(is_loading)))
        },
    ),
    Builtin::new(
        "caller [DEPTH]
Prints the line and file from which the running function was called. With DEPTH, it prints the line,
function and file of the call that many calls further out. It fails if there is no such call.

    # osh
    inner() { caller 0 | cut -d ' ' -f 2; }
    outer() { inner; }
    outer  # => outer",
        caller,
    ),
];

fn eval(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let text = match Spec::NONE.parse(call.words())?.operands {
        [only] => only.clone(),
        _ if interp.options.has(Opt::SimpleEvalBuiltin) => {
            return Err(Unwind::usage("expected exactly one word (simple_eval_builtin)"));
        }
        words => bstr::join(" ", words).into(),
    };
    interp.trace_nested("eval", &[], |interp| interp.evaluate(&text))
}

fn source(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("").long(&["builtin"]);
    let flags = FLAGS.parse(call.words())?;
    let [name, arguments @ ..] = flags.operands else {
        let refusal = Unwind::usage("expected a file");
        return Err(refusal.worded("filename argument required").with_usage());
    };
    let path = match flags.has("builtin") {
        true => Str::concat(&[b"///", name])?,
        false => match find_script(interp, name) {
            Some(path) => path,
            None if interp.language().is_bash()
                && interp.language().is_posix()
                && !name.contains(&b'/') =>
            {
                return Err(Unwind::failure(format!("{}: {name}: file not found", call.argv[0])));
            }
            None => name.clone(),
        },
    };
    let text = interp.load_script(&path);
    let text =
        if interp.language().is_bash() { check_as_bash(interp, call, &path, text)? } else { text? };
    let result = interp.trace_nested("source", call.words(), |interp| {
        if arguments.is_empty() {
            return interp.source_text(&path, &text);
        }
        let mut replaced = None;
        let result = interp.with_positional(arguments, |interp| {
            let result = interp.source_text(&path, &text);
            replaced = interp.positional.replacement().map(<[Str]>::to_vec);
            result
        });
        // As in bash, `set --` in the file outlasts it, but for a function's own arguments.
        if let Some(words) =
            replaced.filter(|_| interp.exec.function_depth == 0 && !interp.language().is_ysh())
        {
            interp.positional.set(&words);
        }
        result
    });
    interp.contain(result)
}

fn check_as_bash(
    interp: &mut Interp,
    call: &Invocation<'_>,
    path: &Str,
    text: Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let refuse = |why: &str| Unwind::failure(format!("{}: {path}: {why}", call.argv[0]));
    match text {
        Ok(text) if text.starts_with(b"\x7fELF") || memchr::memchr_iter(0, &text).count() > 256 => {
            Err(refuse("cannot execute binary file").with_status(126))
        }
        Err(_) if interp.host.stat(path).is_ok_and(|file| file.is_dir()) => {
            Err(refuse("is a directory"))
        }
        text => text,
    }
}

fn find_script(interp: &mut Interp, name: &Str) -> Option<Str> {
    if name.contains(&b'/') || !interp.options.has(Opt::SourcePath) {
        return None;
    }
    let folders = interp.env_setting("PATH")?;
    let paths =
        folders.split_str(":").filter(|it| !it.is_empty()).map(|it| [it, b"/", name].concat());
    paths.map(Str::from).find(|path| {
        interp.host.stat(path).is_ok_and(|file| file.kind != FileKind::Directory)
            && interp.host.access(path, Access::Read).is_ok()
    })
}

fn use_module(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("").long(&["extern"]);
    let flags = FLAGS.parse(call.words())?;
    if flags.has("extern") {
        return Ok(0);
    }
    let (path, picked) = match flags.operands {
        [path] => (path, &[][..]),
        [path, flag, names @ ..] if *flag == "--pick" && !names.is_empty() => (path, names),
        _ => return Err(Unwind::usage("expected FILE, or FILE --pick NAME...")),
    };
    if interp.frame.is_lexical() || interp.exec.function_depth > 0 {
        return Err(Unwind::usage("a module can be used only at the top level"));
    }
    let module = interp.trace_nested("use", call.words(), |interp| interp.load_module(path))?;
    let file = path.rsplit_str("/").next().unwrap_or_default();
    let id = interp.var(file.strip_suffix(b".ysh").unwrap_or(file)).id;
    interp.declare(id, module.clone().into(), false)?;
    picked.iter().try_for_each(|name| pick(interp, &module, name)).map(|()| 0)
}

fn pick(interp: &mut Interp, module: &Obj, name: &Str) -> Result<()> {
    let Some(value) = module.props().get(name) else {
        let error = Unwind::failure(format!("the module does not provide '{name}'"));
        return Err(error.with_near_miss(name, module.props().borrow().keys()));
    };
    let id = interp.var(name).id;
    interp.declare(id, value, false)
}

fn caller(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let depth = match Spec::NONE.parse(call.words())?.operands.first() {
        Some(word) => match word.to_str().ok().and_then(|text| text.parse::<usize>().ok()) {
            None => return Err(Unwind::usage(format!("{word}: invalid number"))),
            depth => depth,
        },
        None => None,
    };
    let calls = interp.calls().rev().filter(|call| call.kind != CallKind::Eval);
    let mut calls = calls.skip(depth.unwrap_or(0));
    let (inner, outer) = (calls.next(), calls.next());
    drop(calls);
    let line = match (inner.map(|call| call.site), depth) {
        (None, None) if interp.source().file().is_some() => "0 NULL\n".to_owned(),
        (None, _) => return Ok(1),
        (Some(site), None) => {
            let file = site.source.file().map_or("NULL".to_owned(), Str::to_string);
            format!("{} {file}\n", site.shell_line())
        }
        (Some(site), Some(_)) => {
            let function = match outer {
                Some(call) if matches!(call.kind, CallKind::Source | CallKind::Use) => {
                    "source".into()
                }
                Some(call) => call.name,
                None if site.source.file().is_some() => "main".into(),
                None => return Ok(1),
            };
            let file = site.source.file().map_or("main".to_owned(), Str::to_string);
            format!("{} {function} {file}\n", site.shell_line())
        }
    };
    interp.print(line.as_bytes()).map(|()| 0)
}
