//! Completion: what could finish the word at the cursor.

pub(crate) mod columns;
pub(crate) mod context;
pub(crate) mod describe;
pub(crate) mod expression;
pub(crate) mod generate;
pub(crate) mod insert;
pub(crate) mod installed;
pub(crate) mod names;
pub(crate) mod spec;

use std::rc::Rc;

use bstr::ByteSlice;
pub(crate) use context::pieces;
use context::{Context, Position};
use generate::Generated;
pub(crate) use generate::Request;
pub use insert::{Candidate, Completions};
use names::Names;
pub(crate) use spec::Registry;
use spec::{Actions, Options, Spec, Subject};

use super::{Flow, Session};
use crate::base::entry::Kind;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::Library;
use crate::eval::variables::provided::WORD_BREAKS;
use crate::interactive::completion::expression::expression_names;
use crate::interactive::completion::generate::generate_candidates;
use crate::interactive::completion::insert::completions;
use crate::interactive::completion::names::names_of_kind;
use crate::interactive::session::aside;

/// How often completion functions may ask for another try.
const MAX_RETRIES: usize = 32;

impl Session<'_> {
    /// Completes the word that ends at byte `point` of `line`. An error is reported.
    pub fn complete(&mut self, line: &[u8], point: usize) -> Flow<Completions> {
        let mut completions = Completions::default();
        aside(self.interp, |interp| {
            interp.state_of::<Registry>().forgives_case = !interp.language().is_bash();
            let found = complete(interp, line, point);
            interp.state_of::<Registry>().forgives_case = false;
            found.map(|found| completions = found)
        })?;
        Ok(completions)
    }

    /// Completes the last word of a text that is no command as the name of a file.
    pub fn complete_file(&mut self, text: &[u8]) -> Completions {
        let context = Context::new(text, text.len(), b"", ysh_syntax::ParseOptions::OSH);
        let names = names_of_kind(self.interp, Actions::FILE, &context.value());
        completions(self.interp, &context, names, Options::FILENAMES)
    }
}

pub(crate) fn complete(interp: &mut Interp, line: &[u8], point: usize) -> Result<Completions> {
    let breaks = interp.setting("COMP_WORDBREAKS").unwrap_or(WORD_BREAKS.into());
    let mut context =
        Context::new(line, point.min(line.len()), &breaks, interp.language().parse_options());
    if let Some((names, options)) = columns::columns(interp, &mut context, line) {
        return Ok(completions(interp, &context, names, options));
    }
    let (before, value) = (&line[..context.start], context.value());
    let (names, options) = match context.position {
        Position::Comment => (Names::new(), Options::empty()),
        Position::Variable => {
            context.quote = None;
            let closer: &[u8] =
                if before.ends_with(b"$") || before.ends_with(b"@") { b"" } else { b"}" };
            let names = names_of_kind(interp, Actions::VARIABLE, context.typed());
            let mut names: Names = names.into_iter().map(|name| [&name, closer].concat()).collect();
            if before.ends_with(b"$") && interp.options.has(Opt::NoExported) {
                names.extend(environment_names(interp, context.typed()));
            }
            (names, Options::NOSPACE)
        }
        Position::Expression => {
            (expression_names(interp, before, context.typed()), Options::NOSPACE)
        }
        Position::Path => {
            (names_of_kind(interp, Actions::FILE, &value), Options::FILENAMES | Options::NOSPACE)
        }
        Position::Command | Position::Argument => match specified(interp, &context, line)? {
            Some(found) => (found.names, found.options),
            None => unprogrammed(interp, &context, &value),
        },
    };
    Ok(completions(interp, &context, names, options))
}

/// What follows `$` to read the entries of `ENV` that start with `prefix`. `$HOME` is unset in YSH.
fn environment_names(interp: &mut Interp, prefix: &[u8]) -> Names {
    let environment = interp.env_object();
    let entries = environment.props().borrow();
    let names =
        entries.keys().filter(|name| name.starts_with(prefix) && crate::code::is_name(name));
    names.map(|name| [b"[ENV.", &name[..], b"]"].concat()).collect()
}

/// Asks the shell's own specifications, then those of `source-bash`, then bash-completion.
fn specified(interp: &mut Interp, context: &Context<'_>, line: &[u8]) -> Result<Option<Generated>> {
    let own = programmed(interp, context, line)?;
    let has_guest = interp.options.has(Opt::Interactive) && !interp.language().is_bash();
    if own.as_ref().is_some_and(|found| !found.defers)
        || context.position != Position::Argument
        || !has_guest
        || !interp.options.has(Opt::ProgComp)
    {
        return Ok(own);
    }
    let alias = interp.alias_at_prompt(&context.command());
    let (line, point) = context.command_line(alias.as_deref());
    let sourced = installed::ask_sourced(interp, &line, point)?;
    if sourced.as_ref().is_some_and(|found| !found.defers && !found.names.is_empty()) {
        return Ok(sourced);
    }
    // The shell knows its own builtins better, and a script would ask the guest about them.
    let name = line.fields_with(char::is_whitespace).next().unwrap_or_default();
    let runs_another = matches!(name, b"command" | b"exec") && !context.is_first_argument();
    let is_own = !runs_another && interp.library.builtin(name).is_some_and(|it| !it.is_private);
    let installed = if is_own { None } else { installed::ask_installed(interp, &line, point)? };
    Ok(installed.filter(|found| !found.defers && !found.names.is_empty()).or(own))
}

/// The answer of the specification that applies, if one does.
fn programmed(
    interp: &mut Interp,
    context: &Context<'_>,
    line: &[u8],
) -> Result<Option<Generated>> {
    for _ in 0..MAX_RETRIES {
        let Some(spec) = spec_for(interp, context, line) else { break };
        let found = generate_candidates(interp, &spec, &context.request())?;
        if found.wants_retry
            && spec_for(interp, context, line).is_some_and(|next| !Rc::ptr_eq(&next, &spec))
        {
            continue;
        }
        let falls_back = found.names.is_empty()
            && found.options.contains(Options::BASHDEFAULT)
            && (context.position == Position::Command || context.typed().starts_with(b"~"));
        return Ok((!falls_back).then_some(found));
    }
    Ok(None)
}

fn spec_for(interp: &Interp, context: &Context<'_>, line: &[u8]) -> Option<Rc<Spec>> {
    let mut subjects = Vec::new();
    if context.position == Position::Command {
        subjects.extend(line.trim_ascii().is_empty().then_some(Subject::Empty));
        subjects.push(Subject::Initial);
    } else {
        let name = context.command();
        let base = name.rsplit_str("/").next().unwrap_or_default().to_vec();
        let alias = interp.alias(&name).filter(|_| interp.options.has(Opt::ProgCompAlias));
        let aliased =
            alias.and_then(|text| text.fields_with(char::is_whitespace).next().map(<[u8]>::to_vec));
        subjects.extend([name, base].into_iter().chain(aliased).map(Subject::Command));
        subjects.push(Subject::Default);
    }
    let specs = &interp.existing_state::<Registry>()?.specs;
    let spec = subjects.iter().find_map(|subject| specs.get(subject));
    spec.filter(|_| interp.options.has(Opt::ProgComp)).cloned()
}

fn unprogrammed(interp: &mut Interp, context: &Context<'_>, word: &[u8]) -> (Names, Options) {
    if let Some(user) = word.strip_prefix(b"~").filter(|user| !user.contains(&b'/')) {
        let users = names_of_kind(interp, Actions::USER, user);
        return (
            users.into_iter().map(|name| [b"~", &name[..]].concat()).collect(),
            Options::FILENAMES,
        );
    }
    let command = context.command();
    let subcommands = subcommands_of(interp.library, &command, word);
    let actions = match &command[..] {
        _ if context.position == Position::Command => Actions::COMMAND,
        b"kill" if word.starts_with(b"-") => {
            let signals =
                interp.host.signals().into_iter().map(|(_, name)| format!("-{name}").into_bytes());
            let mut names: Names = signals.filter(|flag| flag.starts_with(word)).collect();
            names.extend(flags_of(interp.library, &command, word));
            return (names, Options::empty());
        }
        _ if word.starts_with(b"-") && interp.library.builtin(&command).is_some() => {
            return (flags_of(interp.library, &command, word), Options::empty());
        }
        _ if context.is_first_argument() && !subcommands.is_empty() => {
            return (subcommands, Options::empty());
        }
        b"bg" | b"disown" | b"fg" | b"kill" | b"wait" if word.is_empty() || word[0] == b'%' => {
            let jobs = names_of_kind(interp, Actions::JOB, word.get(1..).unwrap_or_default());
            return (jobs.iter().map(|job| [b"%", &job[..]].concat()).collect(), Options::empty());
        }
        b"cd" | b"pushd" | b"rmdir" => Actions::DIRECTORY,
        b"command" | b"exec" | b"type" | b"which" => Actions::COMMAND,
        b"builtin" | b"enable" => Actions::BUILTIN,
        b"declare" | b"export" | b"readonly" | b"unset" if !word.contains(&b'/') => {
            Actions::VARIABLE
        }
        b"help" => Actions::HELPTOPIC,
        b"set" => Actions::SETOPT,
        b"shopt" => Actions::SHOPT,
        b"unalias" => Actions::ALIAS,
        _ => Actions::FILE,
    };
    let names = names_of_kind(interp, actions, word);
    match actions {
        Actions::COMMAND if names.is_empty() => {
            (names_of_kind(interp, Actions::DIRECTORY, word), Options::FILENAMES)
        }
        Actions::COMMAND if !word.contains(&b'/') => (names, Options::empty()),
        Actions::COMMAND | Actions::DIRECTORY | Actions::FILE => (names, Options::FILENAMES),
        _ => (names, Options::empty()),
    }
}

/// The flags that the catalogue shows for a builtin, with groups such as `[-ab]` taken apart.
fn flags_of(library: &Library, builtin: &[u8], prefix: &[u8]) -> Names {
    let (signature, help) = documentation(library, builtin);
    let words = |text: &'static str| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    let long =
        words(signature).chain(words(help)).filter(|word| word.len() > 2 && word.starts_with("--"));
    let groups = words(signature)
        .filter_map(|word| word.strip_prefix('-'))
        .filter(|it| !it.starts_with('-') && *it != "SIGNAL");
    let short = groups.flat_map(str::bytes).map(|letter| vec![b'-', letter]);
    long.map(Vec::from).chain(short).filter(|flag| flag.starts_with(prefix)).collect()
}

/// The words that follow a builtin's name in the forms of its signature, as `read` follows `json`.
fn subcommands_of(library: &Library, builtin: &[u8], prefix: &[u8]) -> Names {
    let words = documentation(library, builtin).0.split(" | ").filter_map(|form| {
        let (name, rest) = form.split_once(' ')?;
        rest.split(' ').next().filter(|_| name.as_bytes() == builtin)
    });
    let is_literal = |word: &&str| word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'_'));
    words.filter(is_literal).map(Vec::from).filter(|word| word.starts_with(prefix)).collect()
}

/// A builtin's signature and help, which are empty for any other command.
fn documentation(library: &Library, builtin: &[u8]) -> (&'static str, &'static str) {
    let entry =
        library.entries().find(|it| it.kind() == Kind::Builtin && it.name().as_bytes() == builtin);
    entry.map_or(("", ""), |entry| (entry.signature(), entry.help()))
}
