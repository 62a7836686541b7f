//! `complete`, `compgen`, `compopt` and `compexport`.

use std::rc::Rc;

use bstr::ByteSlice;
use ysh_syntax::Fragment;
use ysh_value::Str;

use crate::base::error::{Reach, Result, Unwind};
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::flags::{self, Flag, Flags};
use crate::eval::native::{Builtin, Invocation};
use crate::interactive::completion::generate::generate_candidates;
use crate::interactive::completion::spec::{ACTION_LETTERS, Actions, Options, Spec, Subject};
use crate::interactive::completion::{Registry, Request, complete};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "complete [-abcdefgjksuv] [-pr] [-DEI] [-o OPTION] [-A ACTION] [-G GLOB] [-W WORDS] [-F FUNCTION] [-C COMMAND] [-X FILTER] [-P PREFIX] [-S SUFFIX] [NAME...]
Says how Tab completes the arguments of each NAME, with the flags of compgen. -D is for commands
with no rule of their own, -E for an empty line and -I for the first word. -p prints rules and -r
removes them.

    complete -W 'start stop' service
    complete -p service  # => complete -W 'start stop' service",
        define,
    ),
    Builtin::new(
        "compgen [-abcdefgjksuv] [-o OPTION] [-A ACTION] [-G GLOB] [-W WORDS] [-F FUNCTION] [-C COMMAND] [-X FILTER] [-P PREFIX] [-S SUFFIX] [WORD]
Prints the ways to complete WORD, and fails if there are none. They come from a kind of name (-A
file, directory, command, variable, function and more; the letters are short for the usual ones), a
glob, a list of words, a function that sets COMPREPLY, or the lines that a command prints. -X drops
those that match a pattern, and -P and -S add text around each.

    compgen -W 'start stop reload' re  # => reload",
        compgen,
    ),
    Builtin::new(
        "compopt [-o OPTION] [+o OPTION] [-DEI] [NAME...]
Turns options of completion on or off for each NAME or, in a completion function, for the
completion under way. They are bashdefault, default, dirnames, filenames, noquote, nosort, nospace
and plusdirs. With no -o or +o it prints them.

    complete -W 'if= of=' dd
    compopt -o nospace dd
    complete -p dd  # => complete -o nospace -W 'if= of=' dd",
        compopt,
    ),
    Builtin::new(
        "compexport -c CODE
Prints each line that Tab could make of the last line of CODE, as a JSON string.

    compexport -c 'shopt -s nullg'  # => \"shopt -s nullglob \"",
        compexport,
    ),
];

fn define(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: flags::Spec = flags::Spec::new("abcdefgjksuvprDEIo:A:G:W:F:C:X:P:S:");
    let flags = FLAGS.parse(call.words())?;
    let (spec, subjects) = (read_spec(interp, &flags)?, subjects(&flags));
    let is_bash = interp.language().is_bash();
    let specs = &mut interp.state_of::<Registry>().specs;
    if flags.has('p') || flags.is_empty() && subjects.is_empty() {
        let subjects = if subjects.is_empty() { specs.keys().cloned().collect() } else { subjects };
        return for_each_spec(interp, &subjects, |spec, subject| spec.definition(subject));
    } else if flags.has('r') {
        let status = for_each_spec(interp, &subjects, |_, _| Vec::new())?;
        interp
            .state_of::<Registry>()
            .specs
            .retain(|it, _| !subjects.is_empty() && !subjects.contains(it));
        return Ok(status);
    } else if subjects.is_empty() {
        return Err(Unwind::usage("expected the name of a command"));
    } else if flags.is_empty() && !is_bash {
        return Err(Unwind::usage("expected a way to complete, such as -W or -F"));
    }
    // A missing function here would break Tab after every command, not just one.
    if let Some(name) = spec.function.as_ref().filter(|_| flags.has('D') && !is_bash)
        && matches!(interp.resolve_command(name, true), Target::External)
    {
        return Err(Unwind::usage(format!("function '{name}' not found")));
    }
    let spec = Rc::new(spec);
    interp.state_of::<Registry>().specs.extend(subjects.into_iter().map(|it| (it, spec.clone())));
    Ok(0)
}

fn compgen(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: flags::Spec = flags::Spec::new("abcdefgjksuvo:A:G:W:F:C:X:P:S:");
    let flags = FLAGS.parse(call.words())?;
    if flags.is_empty() {
        return Ok(0);
    }
    let spec = read_spec(interp, &flags)?;
    let mut request = Request::default();
    request.command = b"compgen".into();
    request.word = flags.operands.first().map(|word| word.to_vec()).unwrap_or_default();
    let found = generate_candidates(interp, &spec, &request).map_err(|unwind| {
        unwind.edit(|error| {
            if matches!(error.reach, Reach::Script | Reach::Mistake | Reach::Syntax) {
                error.reach = Reach::Command;
            }
        })
    })?;
    interp.print(
        &found.names.iter().flat_map(|name| [&name[..], b"\n"]).collect::<Vec<_>>().concat(),
    )?;
    Ok(found.names.is_empty().into())
}

fn compopt(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: flags::Spec = flags::Spec::new("DEIo:").plus();
    let flags = FLAGS.parse(call.words())?;
    let given = flags.iter().filter_map(|given| Some((given.value?, given.on)));
    let changes = given.map(|(name, on)| Ok((named::<Options>(name, "option")?, on)));
    let changes = changes.collect::<Result<Vec<_>>>()?;
    let apply = |options: &mut Options, subject: &[u8]| {
        changes.iter().for_each(|&(option, on)| options.set(option, on));
        let sign = |option| if options.contains(option) { '-' } else { '+' };
        let all = Options::all();
        let states = all
            .iter_names()
            .map(|(name, option)| format!("{}o {} ", sign(option), name.to_lowercase()));
        let listing = [b"compopt ", states.collect::<String>().as_bytes(), subject, b"\n"].concat();
        if changes.is_empty() { listing } else { Vec::new() }
    };
    let subjects = subjects(&flags);
    if !subjects.is_empty() {
        return for_each_spec(interp, &subjects, |spec, subject| {
            apply(&mut Rc::make_mut(spec).options, &subject.spelling())
        });
    }
    let running = interp.state_of::<Registry>().running.as_mut();
    let listing =
        apply(running.ok_or_else(|| Unwind::failure("no completion function is running"))?, b"");
    interp.print(&listing).map(|()| 0)
}

fn compexport(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: flags::Spec = flags::Spec::new("c:");
    let flags = FLAGS.parse(call.words())?;
    flags.at_most(0)?;
    let code = flags.value('c').ok_or_else(|| Unwind::usage("expected -c CODE"))?;
    let completions = complete(interp, code, code.len())?;
    let before = code[..completions.start].rsplit_str("\n").next().unwrap_or_default();
    let mut out = Vec::new();
    for candidate in &completions.candidates {
        ysh_value::j8::encode_string(&[before, &candidate.text].concat(), &mut out);
        out.push(b'\n');
    }
    interp.print(&out).map(|()| 0)
}

fn subjects(flags: &Flags<'_>) -> Vec<Subject> {
    let special = [('D', Subject::Default), ('E', Subject::Empty), ('I', Subject::Initial)];
    match special.into_iter().find(|(letter, _)| flags.has(*letter)) {
        Some((_, subject)) => vec![subject],
        None => flags.operands.iter().map(|name| Subject::Command(name.to_vec())).collect(),
    }
}

/// Prints what `visit` gives for the specification of each subject, and fails if one has none.
fn for_each_spec(
    interp: &mut Interp,
    subjects: &[Subject],
    visit: impl Fn(&mut Rc<Spec>, &Subject) -> Vec<u8>,
) -> Result<i32> {
    let (mut out, mut missing) = (Vec::new(), Vec::new());
    for subject in subjects {
        match interp.state_of::<Registry>().specs.get_mut(subject) {
            Some(spec) => out.extend(visit(spec, subject)),
            None => missing.push(subject.spelling()),
        }
    }
    interp.print(&out)?;
    let names = bstr::join(", ", &missing);
    if missing.is_empty() {
        Ok(0)
    } else {
        Err(Unwind::failure(format!("{}: no completion specification", names.as_bstr())))
    }
}

fn named<T: bitflags::Flags + Copy>(name: &[u8], kind: &str) -> Result<T> {
    let names = || T::FLAGS.iter().map(|flag| (flag.name().to_lowercase(), *flag.value()));
    names().find(|known| known.0.as_bytes() == name).map(|known| known.1).ok_or_else(|| {
        let unknown = Unwind::usage(format!("{}: invalid {kind} name", name.as_bstr()));
        unknown.with_near_miss(name, names().map(|known| known.0))
    })
}

fn read_spec(interp: &Interp, flags: &Flags<'_>) -> Result<Spec> {
    let text = |letter: char| flags.value(letter).map(Str::from);
    let mut spec = Spec {
        glob: text('G'),
        words: text('W'),
        prefix: text('P'),
        suffix: text('S'),
        filter: text('X'),
        command: text('C'),
        function: text('F'),
        ..Spec::default()
    };
    spec.actions.extend(ACTION_LETTERS.iter().filter(|it| flags.has(it.0)).map(|it| it.1));
    for given in flags.iter() {
        match (given.flag, given.value) {
            (Flag::Short('A'), Some(name)) => spec.actions |= named::<Actions>(name, "action")?,
            (Flag::Short('o'), Some(name)) => spec.options |= named::<Options>(name, "option")?,
            _ => {}
        }
    }
    // A list that could never expand is refused now, not each time that Tab is pressed.
    if let Some(words) =
        spec.words.as_ref().filter(|words| words.contains_str("${") && !interp.language().is_bash())
    {
        let parse =
            ysh_syntax::parse_fragment(Fragment::Words, words, interp.language().parse_options());
        if let Some(error) = parse.diagnostics().first() {
            return Err(Unwind::usage(format!("-W: {error}")));
        }
    }
    Ok(spec)
}
