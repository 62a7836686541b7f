//! Completion: what could finish the word at the cursor.

pub(crate) mod context;
pub(crate) mod expression;
pub(crate) mod generate;
pub(crate) mod insert;
pub(crate) mod names;
pub(crate) mod spec;

use std::rc::Rc;

use bstr::ByteSlice;
pub(crate) use context::pieces;
use context::{Context, Position};
pub(crate) use generate::Request;
pub use insert::{Candidate, Completions};
use names::Names;
pub(crate) use spec::Registry;
use spec::{Actions, Options, Spec, Subject};

use super::shell::{Flow, Shell};
use crate::base::entry::Kind;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::library::catalogue;

/// The default of `COMP_WORDBREAKS`.
pub(crate) const WORD_BREAKS: &str = " \t\n\"'><=;|&(:";

/// How often completion functions may ask for another try.
const MAX_RETRIES: usize = 32;

impl Shell {
    /// Completes the word that ends at byte `point` of `line`. An error is reported.
    pub fn complete(&mut self, line: &[u8], point: usize) -> Flow<Completions> {
        let mut completions = Completions::default();
        self.interp
            .aside(|interp| interp.complete(line, point).map(|found| completions = found))?;
        Ok(completions)
    }
}

impl Interp {
    pub(crate) fn complete(&mut self, line: &[u8], point: usize) -> Result<Completions> {
        let breaks = self.setting("COMP_WORDBREAKS").unwrap_or(WORD_BREAKS.into());
        let mut context =
            Context::new(line, point.min(line.len()), &breaks, self.options.parse_options());
        let (before, value) = (&line[..context.start], context.value());
        let (names, options) = match context.position {
            Position::Comment => (Names::new(), Options::empty()),
            Position::Variable => {
                context.quote = None;
                let closer: &[u8] =
                    if before.ends_with(b"$") || before.ends_with(b"@") { b"" } else { b"}" };
                let names = self.names_of_kind(Actions::VARIABLE, context.typed());
                (names.into_iter().map(|name| [&name, closer].concat()).collect(), Options::NOSPACE)
            }
            Position::Expression => {
                (self.expression_names(before, context.typed()), Options::NOSPACE)
            }
            Position::Path => {
                (self.names_of_kind(Actions::FILE, &value), Options::FILENAMES | Options::NOSPACE)
            }
            Position::Command | Position::Argument => match self.programmed(&context, line)? {
                Some(found) => found,
                None => self.unprogrammed(&context, &value),
            },
        };
        Ok(self.completions(&context, names, options))
    }

    /// The answer of the specification that applies, if one does.
    fn programmed(
        &mut self,
        context: &Context<'_>,
        line: &[u8],
    ) -> Result<Option<(Names, Options)>> {
        for _ in 0..MAX_RETRIES {
            let Some(spec) = self.spec_for(context, line) else { break };
            let found = self.generate_candidates(&spec, &context.request())?;
            if found.wants_retry
                && self.spec_for(context, line).is_some_and(|next| !Rc::ptr_eq(&next, &spec))
            {
                continue;
            }
            let falls_back = found.names.is_empty()
                && found.options.contains(Options::BASHDEFAULT)
                && (context.position == Position::Command || context.typed().starts_with(b"~"));
            return Ok((!falls_back).then_some((found.names, found.options)));
        }
        Ok(None)
    }

    fn spec_for(&self, context: &Context<'_>, line: &[u8]) -> Option<Rc<Spec>> {
        let mut subjects = Vec::new();
        if context.position == Position::Command {
            subjects.extend(line.trim_ascii().is_empty().then_some(Subject::Empty));
            subjects.push(Subject::Initial);
        } else {
            let name = context.command();
            let base = name.rsplit_str("/").next().unwrap_or_default().to_vec();
            let alias = self.alias(&name).filter(|_| self.options.has(Opt::ProgCompAlias));
            let aliased = alias
                .and_then(|text| text.fields_with(char::is_whitespace).next().map(<[u8]>::to_vec));
            subjects.extend([name, base].into_iter().chain(aliased).map(Subject::Command));
            subjects.push(Subject::Default);
        }
        let spec = subjects.iter().find_map(|subject| self.front.completion.specs.get(subject));
        spec.filter(|_| self.options.has(Opt::ProgComp)).cloned()
    }

    fn unprogrammed(&mut self, context: &Context<'_>, word: &[u8]) -> (Names, Options) {
        if let Some(user) = word.strip_prefix(b"~").filter(|user| !user.contains(&b'/')) {
            let users = self.names_of_kind(Actions::USER, user);
            return (
                users.into_iter().map(|name| [b"~", &name[..]].concat()).collect(),
                Options::FILENAMES,
            );
        }
        let command = context.command();
        let subcommands = subcommands_of(&command, word);
        let actions = match &command[..] {
            _ if context.position == Position::Command => Actions::COMMAND,
            _ if word.starts_with(b"-") && catalogue::builtin(&command).is_some() => {
                return (flags_of(&command, word), Options::empty());
            }
            _ if context.is_first_argument() && !subcommands.is_empty() => {
                return (subcommands, Options::empty());
            }
            b"bg" | b"disown" | b"fg" | b"kill" | b"wait" if word.is_empty() || word[0] == b'%' => {
                let jobs = self.names_of_kind(Actions::JOB, word.get(1..).unwrap_or_default());
                return (
                    jobs.iter().map(|job| [b"%", &job[..]].concat()).collect(),
                    Options::empty(),
                );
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
        let names = self.names_of_kind(actions, word);
        match actions {
            Actions::COMMAND if names.is_empty() => {
                (self.names_of_kind(Actions::DIRECTORY, word), Options::FILENAMES)
            }
            Actions::COMMAND if !word.contains(&b'/') => (names, Options::empty()),
            Actions::COMMAND | Actions::DIRECTORY | Actions::FILE => (names, Options::FILENAMES),
            _ => (names, Options::empty()),
        }
    }
}

/// The flags that the catalogue shows for a builtin, with groups such as `[-ab]` taken apart.
fn flags_of(builtin: &[u8], prefix: &[u8]) -> Names {
    let (signature, help) = documentation(builtin);
    let words = |text: &'static str| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    let long =
        words(signature).chain(words(help)).filter(|word| word.len() > 2 && word.starts_with("--"));
    let groups = words(signature)
        .filter_map(|word| word.strip_prefix('-'))
        .filter(|it| !it.starts_with('-'));
    let short = groups.flat_map(str::bytes).map(|letter| vec![b'-', letter]);
    long.map(Vec::from).chain(short).filter(|flag| flag.starts_with(prefix)).collect()
}

/// The words that follow a builtin's name in the forms of its signature, as `read` follows `json`.
fn subcommands_of(builtin: &[u8], prefix: &[u8]) -> Names {
    let words = documentation(builtin).0.split(" | ").filter_map(|form| {
        let (name, rest) = form.split_once(' ')?;
        rest.split(' ').next().filter(|_| name.as_bytes() == builtin)
    });
    let is_literal = |word: &&str| word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'_'));
    words.filter(is_literal).map(Vec::from).filter(|word| word.starts_with(prefix)).collect()
}

/// A builtin's signature and help, which are empty for any other command.
fn documentation(builtin: &[u8]) -> (&'static str, &'static str) {
    let entry = catalogue::entries()
        .find(|it| it.kind() == Kind::Builtin && it.name().as_bytes() == builtin);
    entry.map_or(("", ""), |entry| (entry.signature(), entry.help()))
}
