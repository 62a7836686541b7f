//! `type`, and the answers of `command -v` and `command -V`.

use std::rc::Rc;

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::language::Language;
use crate::eval::Interp;
use crate::eval::callable::ShellFunction;
use crate::eval::commands::Target;
use crate::eval::native::flags::{Flag, Spec};
use crate::eval::native::{Builtin, Invocation, Tally};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "type [-afpPt] NAME...
Says what each name would run as a command. -t gives one word: alias, keyword, proc, function, builtin
or file. -p gives only the path of a file, and -P searches PATH even if the name means something else.
-a gives every meaning, not only the first, and -f skips functions.

    # osh
    type -t if cd  # => keyword
    # => builtin",
    type_of,
)];

#[rustfmt::skip]
const SHELL_KEYWORDS: &[&str] = &[
    "if", "then", "else", "elif", "fi", "case", "esac", "for", "select", "while", "until", "do",
    "done", "in", "function", "time", "{", "}", "!", "[[", "]]", "coproc",
];
#[rustfmt::skip]
const YSH_KEYWORDS: &[&str] = &[
    "=", "call", "const", "func", "proc", "setglobal", "setvar", "typed", "var",
];

/// The reserved words.
pub(crate) fn keywords(language: Language) -> impl Iterator<Item = &'static str> {
    SHELL_KEYWORDS.iter().chain(if language.is_bash() { &[] } else { YSH_KEYWORDS }).copied()
}

enum Meaning {
    Alias(Str),
    Keyword,
    Proc,
    Invokable,
    Function(Rc<ShellFunction>),
    Builtin(&'static Builtin),
    File(Str),
    /// A program whose place the shell remembers.
    Hashed(Str),
}

impl Meaning {
    fn kind(&self) -> &'static str {
        match self {
            Self::Alias(_) => "alias",
            Self::Keyword => "keyword",
            Self::Proc | Self::Invokable => "proc",
            Self::Function(_) => "function",
            Self::Builtin(builtin) if builtin.is_from_bash() => "function",
            Self::Builtin(_) => "builtin",
            Self::File(_) | Self::Hashed(_) => "file",
        }
    }
}

/// Which meanings to look for.
#[derive(Clone, Copy, Default)]
struct Search {
    finds_all: bool,
    skips_functions: bool,
    only_files: bool,
    uses_default_path: bool,
}

/// In the order in which the shell tries them.
fn meanings(interp: &mut Interp, name: &Str, search: Search) -> Vec<Meaning> {
    let mut found = Vec::new();
    if !search.only_files {
        found.extend(interp.alias_at_prompt(name).map(|text| Meaning::Alias(text.into())));
        let function = interp.shell_function(name).filter(|_| !search.skips_functions);
        // A bash script may well have a function called `call` or `var`.
        let is_reserved =
            |word| name == word && (function.is_none() || SHELL_KEYWORDS.contains(&word));
        found.extend(keywords(interp.language()).any(is_reserved).then_some(Meaning::Keyword));
        let mut builtin = match interp.resolve_command(name, false) {
            Target::Builtin(builtin) => Some(Meaning::Builtin(builtin)),
            _ => None,
        };
        found.extend(match interp.resolve_command(name, !search.skips_functions) {
            Target::Proc(_) => Some(Meaning::Proc),
            Target::Invokable(_) => Some(Meaning::Invokable),
            Target::Builtin(_) => builtin.take(),
            _ => None,
        });
        found.extend(function.map(Meaning::Function).into_iter().chain(builtin));
    }
    if found.is_empty() && !search.finds_all && !search.uses_default_path {
        found.extend(interp.current_paths().get(name).map(Meaning::Hashed));
    }
    if search.finds_all {
        found.extend(
            interp.find_in_path(name, search.uses_default_path).into_iter().map(Meaning::File),
        );
    } else if found.is_empty() {
        let program = interp.first_in_path(name, search.uses_default_path);
        // bash would try to run a file that is not executable, so it names that too.
        let takes_any =
            interp.language().is_bash() && !interp.language().is_posix() && !name.contains(&b'/');
        let file = program.or_else(|| takes_any.then(|| interp.locate_program(name)).flatten());
        found.extend(file.map(Meaning::File));
    }
    if interp.language().is_bash() && interp.language().is_posix() && !name.contains(&b'/') {
        for meaning in &mut found {
            if let Meaning::File(path) = meaning
                && !path.starts_with(b"/")
            {
                *path = [&interp.working_directory()[..], b"/", path].concat().into();
            }
        }
    }
    found.truncate(if search.finds_all { usize::MAX } else { 1 });
    found
}

fn description(interp: &Interp, name: &[u8], meaning: &Meaning) -> Vec<u8> {
    let is_ysh = interp.language().is_ysh();
    let rest = match meaning {
        Meaning::Alias(text) => [b"aliased to `", &text[..], b"'\n"].concat(),
        Meaning::Keyword => b"a shell keyword\n".into(),
        Meaning::Proc => b"a YSH proc\n".into(),
        Meaning::Invokable => b"a YSH invokable\n".into(),
        Meaning::Function(function) => {
            let kind = if is_ysh { "a shell function\n" } else { "a function\n" };
            [kind.as_bytes(), &interp.function_text(function)].concat()
        }
        Meaning::Builtin(builtin) if builtin.is_from_bash() => {
            b"a function from source-bash\n".into()
        }
        Meaning::Builtin(builtin)
            if builtin.is_special
                && (interp.language().is_posix() || !interp.language().is_bash()) =>
        {
            b"a special shell builtin\n".into()
        }
        Meaning::Builtin(_) => b"a shell builtin\n".into(),
        Meaning::Hashed(path) if !is_ysh => [b"hashed (", &path[..], b")\n"].concat(),
        Meaning::File(path) | Meaning::Hashed(path) => [&path[..], b"\n"].concat(),
    };
    [name, b" is ", &rest].concat()
}

/// `command -v`, or with `verbose`, `command -V`. It fails if any name means nothing, or in bash if all do.
pub(crate) fn describe_commands(
    interp: &mut Interp,
    names: &[Str],
    verbose: bool,
    uses_default_path: bool,
) -> Result<i32> {
    let (mut tally, is_bash) = (Tally::new("command"), interp.language().is_bash());
    let mut has_found = false;
    for name in names {
        let mut meaning =
            meanings(interp, name, Search { uses_default_path, ..Search::default() }).pop();
        if let Some(Meaning::File(path)) = &mut meaning
            && is_bash
            && verbose
            && !name.contains(&b'/')
            && !path.starts_with(b"/")
        {
            let rest = path.strip_prefix(b"./").unwrap_or(path);
            *path = Str::concat(&[&interp.working_directory(), b"/", rest])?;
        }
        has_found |= meaning.is_some();
        let line = match meaning {
            Some(meaning) if verbose => description(interp, name, &meaning),
            Some(Meaning::Alias(text)) => super::alias::definition(name, &text),
            Some(Meaning::File(path) | Meaning::Hashed(path)) => [&path[..], b"\n"].concat(),
            Some(_) => [&name[..], b"\n"].concat(),
            None => {
                note_missing(interp, name, verbose, &mut tally)?;
                continue;
            }
        };
        interp.print(&line)?;
    }
    Ok(if is_bash && has_found { 0 } else { tally.status })
}

fn note_missing(
    interp: &mut Interp,
    name: &Str,
    is_verbose: bool,
    tally: &mut Tally<'_>,
) -> Result<()> {
    tally.status = 1;
    if is_verbose {
        tally.note(interp, Err(Unwind::failure(format!("{name}: not found"))))
    } else {
        Ok(())
    }
}

fn type_of(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("afpPt");
    // bash still knows these spellings.
    let short = |word: &Str| match word.strip_prefix(b"--").or(word.strip_prefix(b"-")) {
        Some(long @ (b"type" | b"path" | b"all")) => Str::from(&[b'-', long[0]][..]),
        _ => word.clone(),
    };
    let words: Vec<_> = call.words().iter().map(short).collect();
    let flags = FLAGS.parse(if interp.language().is_bash() { &words } else { call.words() })?;
    let search = Search {
        finds_all: flags.has('a'),
        skips_functions: flags.has('f'),
        only_files: flags.has('P'),
        uses_default_path: false,
    };
    let gives_paths = flags.has('p') || flags.has('P');
    let last = flags.iter().filter(|it| ['t', 'p', 'P'].map(Flag::Short).contains(&it.flag)).last();
    let gives_kinds = flags.has('t')
        && (!interp.language().is_bash() || last.is_some_and(|it| it.flag == Flag::Short('t')));
    let mut tally = Tally::new("type");
    for name in flags.operands {
        let meanings = meanings(interp, name, search);
        if meanings.is_empty() {
            note_missing(interp, name, !gives_paths && !flags.has('t'), &mut tally)?;
        }
        for meaning in meanings {
            let text = match &meaning {
                _ if gives_kinds => format!("{}\n", meaning.kind()).into_bytes(),
                Meaning::File(path) | Meaning::Hashed(path) if gives_paths => {
                    [&path[..], b"\n"].concat()
                }
                _ if gives_paths => continue,
                _ => description(interp, name, &meaning),
            };
            interp.print(&text)?;
        }
    }
    Ok(tally.status)
}
