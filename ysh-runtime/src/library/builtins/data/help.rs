//! `help`: the catalogue and the manual, offline.

use std::fmt::Write;

use bstr::ByteSlice;
use ysh_eggex::{Glob, Options};

use crate::base::bash_usage::usage_line;
use crate::base::entry::{Entry, Kind};
use crate::base::error::{Result, Unwind};
use crate::base::options::Group;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation, Library};
use crate::library::manual::{self, Topic};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "help [-dms] [TOPIC...]
Explains a builtin, func, method, option, keyword or variable, or lists them all. A topic may be a
name, a glob, a type such as List, a group such as ysh:all, or a name with its kind or type:
cmd/append, func/type, List/append. -s prints only the signature, -d only the first sentence, and -m
adds headings. `help language` and `help libraries` list the sections of the manual, which are topics
too.

    help -s len  # => len(value: Str|List|Dict) -> Int",
    help,
)];

/// Each kind with its heading and the prefix that selects it.
const KINDS: [(Kind, &str, &str); 6] = [
    (Kind::Keyword, "Keywords", "keyword"),
    (Kind::Builtin, "Builtins", "cmd"),
    (Kind::Func, "Funcs", "func"),
    (Kind::Method, "Methods", "method"),
    (Kind::Option, "Options", "option"),
    (Kind::Variable, "Variables", "var"),
];

fn help(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("dms");
    let flags = FLAGS.parse(call.words())?;
    if flags.operands.is_empty() {
        return interp.print(index(interp.library).as_bytes()).map(|()| 0);
    }
    let mut status = 0;
    let mut is_first = true;
    for topic in flags.operands {
        let name = topic.to_str_lossy();
        if let Some(text) = from_manual(interp.library, &name, flags.has('s'), flags.has('d')) {
            let gap =
                if std::mem::take(&mut is_first) || text.lines().count() == 1 { "" } else { "\n" };
            interp.print((gap.to_owned() + &text).as_bytes())?;
            continue;
        }
        let entries = matching(interp.library, &name);
        if entries.is_empty() {
            let names = interp.library.entries().map(|entry| parts(&entry).1);
            let error = Unwind::failure(format!("no help topics match '{topic}'"))
                .worded(format!(
                    "help: no help topics match `{topic}'.  \
                     Try `help help' or `man -k {topic}' or `info {topic}'."
                ))
                .with_hint("'help' lists the topics")
                .with_near_miss(
                    topic,
                    names.chain(topics(interp.library).flat_map(|it| it.names())),
                );
            status = interp.report(error);
        }
        for entry in entries {
            let usage = usage_line(entry.name()).filter(|_| interp.language().is_bash());
            let text = if flags.has('s')
                && let Some(usage) = usage
            {
                usage.replacen(" usage:", "", 1)
            } else if flags.has('s') {
                format!("{}\n", entry.signature())
            } else if flags.has('d') {
                format!("{} - {}\n", entry.name(), first_sentence(&entry))
            } else {
                let gap = if std::mem::take(&mut is_first) { "" } else { "\n" };
                gap.to_owned() + &page(&entry, flags.has('m'))
            };
            interp.print(text.as_bytes())?;
        }
    }
    Ok(status)
}

/// The sections of the manual. They are about YSH, so a shell that behaves as bash has none.
pub(crate) fn topics(library: &Library) -> impl Iterator<Item = Topic> + use<> {
    library.only.is_none().then(manual::topics).into_iter().flatten()
}

fn from_manual(library: &Library, name: &str, is_short: bool, is_summary: bool) -> Option<String> {
    let name = name.strip_suffix("()").unwrap_or(name);
    match topics(library).find(|topic| topic.names().any(|own| own == name)) {
        Some(topic) if is_short => Some(format!("{}\n", topic.title)),
        Some(topic) if is_summary => Some(format!("{name} - {}\n", topic.title)),
        Some(topic) => Some(topic.text()),
        None => manual::contents(name).filter(|_| library.only.is_none()),
    }
}

/// `NAME --help`
pub(crate) fn print_help(interp: &mut Interp, builtin: &Builtin) -> Result<()> {
    interp.print(page(&Entry::new(Kind::Builtin, builtin.name, builtin.doc), false).as_bytes())
}

/// A method's type and its own name. Anything else has no type.
fn parts(entry: &Entry) -> (&'static str, &'static str) {
    let name = entry.name();
    let split = name.split_once("->").or_else(|| name.split_once('.'));
    split.filter(|_| entry.kind() == Kind::Method).unwrap_or(("", name))
}

/// The entries that the topic names, or failing that those that it starts or matches as a glob.
fn matching(library: &Library, topic: &str) -> Vec<Entry> {
    if let Some(group) = Group::named(topic.as_bytes()) {
        let is_member = |entry: &Entry| group.members().iter().any(|it| it.name() == entry.name());
        return library.entries().filter(|it| it.kind() == Kind::Option && is_member(it)).collect();
    }
    let topic = topic.strip_suffix("()").unwrap_or(topic);
    let qualified = ["/", "->", "."].into_iter().find_map(|mark| topic.split_once(mark));
    let is_named = |entry: &Entry| {
        let (receiver, name) = parts(entry);
        let is_kind =
            |prefix| KINDS.iter().any(|&(kind, _, own)| kind == entry.kind() && own == prefix);
        topic == name
            || (topic == receiver && !topic.is_empty())
            || qualified.is_some_and(|(prefix, rest)| {
                rest == name && (prefix == receiver || is_kind(prefix))
            })
    };
    let named: Vec<Entry> = library.entries().filter(is_named).collect();
    match Glob::new(format!("{topic}*").as_bytes(), Options::new()) {
        Ok(glob) if named.is_empty() => {
            library.entries().filter(|entry| glob.is_match(entry.name().as_bytes())).collect()
        }
        _ => named,
    }
}

pub(crate) fn first_sentence(entry: &Entry) -> String {
    let prose = entry.help().replace('\n', " ");
    prose.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}

fn page(entry: &Entry, has_headings: bool) -> String {
    let mut page = if has_headings {
        let (name, summary) = (entry.name(), first_sentence(entry));
        format!(
            "NAME\n    {name} - {summary}\n\nSYNOPSIS\n    {}\n\nDESCRIPTION\n",
            entry.signature()
        )
    } else {
        format!("{}\n", entry.signature())
    };
    for (at, paragraph) in entry.help().split("\n\n").enumerate() {
        page.push_str(if at > 0 { "\n" } else { "" });
        if paragraph.lines().any(|line| line.starts_with([' ', '-'])) {
            paragraph.lines().for_each(|line| _ = writeln!(page, "    {line}"));
        } else {
            fill(paragraph.split_whitespace(), &mut page);
        }
    }
    let example = entry.example();
    if !example.is_empty() {
        page.push_str(if has_headings { "\nEXAMPLE\n" } else { "\n    Example:\n" });
        example
            .lines()
            .for_each(|line| _ = writeln!(page, "{}", format!("      {line}").trim_end()));
    }
    page
}

fn index(library: &Library) -> String {
    let mut index = "Type 'help NAME' for any of these.\n".to_owned();
    if library.only.is_none() {
        index.push_str("\nThe language and its libraries\n");
        fill(manual::topics().map(|topic| topic.name()), &mut index);
    }
    for (kind, heading, _) in KINDS {
        let mut names: Vec<_> = library
            .entries()
            .filter(|entry| entry.kind() == kind)
            .map(|entry| entry.name())
            .collect();
        names.sort_unstable();
        let _ = writeln!(index, "\n{heading}");
        fill(names.into_iter(), &mut index);
    }
    index
}

fn fill<'a>(words: impl Iterator<Item = &'a str>, out: &mut String) {
    manual::wrap("    ", words, out);
}
