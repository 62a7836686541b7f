//! Makes the candidates that a specification describes.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use super::names::Names;
use super::spec::{Actions, Options, Spec};
use crate::base::error::{Result, Unwind};
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::Invocation;
use crate::interactive::completion::Registry;
use crate::interactive::completion::names::names_of_kind;
use crate::interactive::words::{single_quoted, unquote};
use crate::interactive::{array_of, setting_matches};

/// The status by which a function says that it has loaded another specification.
const RETRY_STATUS: i32 = 124;

/// What is being completed, as completion functions are told.
#[derive(Default)]
pub(crate) struct Request {
    pub(crate) command: Vec<u8>,
    pub(crate) word: Vec<u8>,
    pub(super) previous: Vec<u8>,
    /// `COMP_LINE`
    pub(super) line: Vec<u8>,
    /// `COMP_POINT`, in characters.
    pub(super) point: usize,
    /// `COMP_WORDS`, which are also cut at the characters of `COMP_WORDBREAKS`.
    pub(super) words: Names,
    /// `COMP_CWORD`
    pub(super) index: Option<usize>,
    /// `COMP_ARGV`: the shell's own words, up to the cursor.
    pub(super) arguments: Names,
}

pub(crate) struct Generated {
    pub(crate) names: Names,
    pub(super) options: Options,
    pub(super) wants_retry: bool,
    /// It found nothing of its own, and `-o default` or `-o bashdefault` leaves the word to the shell.
    pub(super) defers: bool,
}

pub(crate) fn generate_candidates(
    interp: &mut Interp,
    spec: &Spec,
    request: &Request,
) -> Result<Generated> {
    let word = &request.word[..];
    let mut options = spec.options;
    let mut names = names_of_kind(interp, spec.actions, word);
    if spec.actions.intersects(Actions::FILE | Actions::DIRECTORY) && !names.is_empty() {
        options |= Options::FILENAMES;
    }
    if let Some(pattern) = &spec.glob {
        let mut paths = Vec::new();
        interp.glob_files(pattern, &mut paths)?;
        names.extend(paths.iter().map(|path| path.to_vec()));
    }
    if let Some(text) = &spec.words {
        let (words, prefix) = (interp.expand_word_list(text)?, unquote(word));
        names.extend(words.iter().filter(|it| it.starts_with(&prefix)).map(|it| it.to_vec()));
    }
    let mut wants_retry = false;
    if spec.function.is_some() || spec.command.is_some() {
        // Under `compgen`, `compopt` still speaks of the completion that a key started.
        let is_outermost = request.index.is_some();
        if is_outermost {
            interp.state_of::<Registry>().running = Some(options);
        }
        let result = ask_program(interp, spec, request, &mut names);
        if is_outermost {
            options = interp.state_of::<Registry>().running.take().unwrap_or(options);
        }
        wants_retry = result? == RETRY_STATUS;
    }
    if let Some(filter) = &spec.filter {
        filter_candidates(interp, &mut names, filter, word);
    }
    let (prefix, suffix) = (spec.prefix.as_deref(), spec.suffix.as_deref());
    for name in &mut names {
        *name = [prefix.unwrap_or_default(), name, suffix.unwrap_or_default()].concat();
    }
    let count = names.len();
    if options.contains(Options::PLUSDIRS) || count == 0 && options.contains(Options::DIRNAMES) {
        names.extend(names_of_kind(interp, Actions::DIRECTORY, word));
    }
    let defers = names.is_empty() && options.intersects(Options::DEFAULT | Options::BASHDEFAULT);
    if names.is_empty() && options.contains(Options::DEFAULT) {
        names = names_of_kind(interp, Actions::FILE, word);
    }
    options.set(Options::FILENAMES, options.contains(Options::FILENAMES) || names.len() > count);
    Ok(Generated { names, options, wants_retry, defers })
}

/// Removes what matches `-X`, or with a leading `!` what does not. `&` stands for the word.
fn filter_candidates(interp: &mut Interp, names: &mut Names, filter: &[u8], word: &[u8]) {
    let keeps = filter.starts_with(b"!") && !filter.starts_with(b"!(");
    let word = ysh_eggex::Glob::escape(word);
    let pieces =
        filter[usize::from(keeps)..].split_str(r"\&").map(|piece| piece.replace("&", &word));
    let pattern = bstr::join("&", pieces);
    names.retain(|name| setting_matches(interp, &pattern, name) == keeps);
}

/// Adds the answers of `-F` and `-C`, and returns the function's status.
fn ask_program(
    interp: &mut Interp,
    spec: &Spec,
    request: &Request,
    names: &mut Names,
) -> Result<i32> {
    let number = |number: i64| Value::from(Str::from_int(number));
    let variables = [
        ("COMP_LINE", Value::from(&request.line[..])),
        ("COMP_POINT", number(request.point as i64)),
        ("COMP_KEY", number(9)),
        ("COMP_TYPE", number(9)),
        ("COMP_WORDS", array_of(&request.words)),
        ("COMP_ARGV", array_of(&request.arguments)),
        ("COMP_CWORD", number(request.index.map_or(-1, |index| index as i64))),
    ];
    let saved = variables.each_ref().map(|(name, _)| (*name, interp.named_value(name)));
    let result = (|| {
        variables.into_iter().try_for_each(|(name, value)| interp.set_named_value(name, value))?;
        let status = spec
            .function
            .as_ref()
            .map(|name| ask_function(interp, name, request, names))
            .transpose()?;
        spec.command.iter().try_for_each(|code| ask_command(interp, code, request, names))?;
        Ok(status.unwrap_or(0))
    })();
    for (name, value) in saved {
        match value {
            Value::Unset => drop(interp.unset_named(name.as_bytes())?),
            _ => interp.set_named_value(name, value)?,
        }
    }
    result
}

fn ask_function(
    interp: &mut Interp,
    name: &Str,
    request: &Request,
    names: &mut Names,
) -> Result<i32> {
    if matches!(interp.resolve_command(name, true), Target::External | Target::Builtin(_)) {
        return Err(Unwind::failure(format!("function '{name}' not found")));
    }
    interp.set_named_value("COMPREPLY", array_of::<&[u8]>([]))?;
    let argv = [&name[..], &request.command, &request.word, &request.previous].map(Str::from);
    let status = interp.run_invocation(&Invocation { argv: &argv, typed: None });
    names.extend(interp.strings_of("COMPREPLY").iter().map(|reply| reply.to_vec()));
    interp.unset_named(b"COMPREPLY")?;
    status
}

fn ask_command(
    interp: &mut Interp,
    code: &[u8],
    request: &Request,
    names: &mut Names,
) -> Result<()> {
    let mut text = b"COMP_LINE=$COMP_LINE COMP_POINT=$COMP_POINT COMP_KEY=9 COMP_TYPE=9 ".to_vec();
    text.extend(code);
    for argument in [&request.command, &request.word, &request.previous] {
        text.push(b' ');
        text.extend(single_quoted(argument));
    }
    let output = interp
        .capture(false, &mut |interp| interp.run_text(Origin::Label("complete -C"), &text))?;
    names.extend(output.stdout.lines().filter(|line| !line.is_empty()).map(<[u8]>::to_vec));
    Ok(())
}
