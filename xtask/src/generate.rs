//! Writes the files that are made from the runtime's catalogue and the linter's rules.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use anyhow::{Result, ensure};
use ysh_runtime::catalogue::{self, Entry, Kind};
use ysh_syntax::lint::Rule;

use crate::project;

const NOTICE: &str = "Written by `cargo xtask generate`. Do not edit.";

/// The pages that are built into the shell for `help`.
const MANUAL: &str = "ysh-runtime/manual";

/// Each kind of entry, with its word in the linter's table, its page and that page's title.
const PAGES: [(Kind, &str, &str, &str); 6] = [
    (Kind::Builtin, "command", "builtins", "Builtin commands"),
    (Kind::Func, "func", "funcs", "Funcs"),
    (Kind::Method, "method", "methods", "Methods"),
    (Kind::Option, "option", "options", "Options"),
    (Kind::Keyword, "keyword", "keywords", "Keywords"),
    (Kind::Variable, "variable", "variables", "Variables"),
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Fail if a file is stale, and write none
    #[arg(long)]
    check: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let mut stale = Vec::new();
    for (name, text) in files()? {
        let path = project::root().join(&name);
        if fs::read_to_string(&path).is_ok_and(|old| old == text) {
            continue;
        }
        if arguments.check {
            stale.push(name);
        } else {
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(path, text)?;
        }
    }
    ensure!(stale.is_empty(), "run `cargo xtask generate` to update {}", stale.join(", "));
    Ok(())
}

fn files() -> Result<Vec<(String, String)>> {
    let mut files = vec![
        ("ysh-syntax/src/lint/types/builtins.txt".into(), lint_table()?),
        ("docs/reference/README.md".into(), index()?),
        ("docs/reference/lint-rules.md".into(), lint_rules()?),
        ("docs/reference/shortcuts.md".into(), shortcuts()?),
    ];
    for (kind, _, page, title) in PAGES {
        files.push((format!("docs/reference/{page}.md"), reference(kind, title)?));
    }
    for page in fs::read_dir(project::root().join(MANUAL))? {
        let page = page?;
        let (name, text) =
            (page.file_name().display().to_string(), fs::read_to_string(page.path())?);
        let notice = format!("Copied by `cargo xtask generate`. Edit {MANUAL}/{name} instead.");
        files.push((format!("docs/{name}"), format!("<!-- {notice} -->\n{text}")));
    }
    Ok(files)
}

fn entries(kind: Kind) -> Vec<Entry> {
    let mut entries: Vec<_> = catalogue::entries().filter(|entry| entry.kind() == kind).collect();
    entries.sort_by_key(|entry| entry.name().to_lowercase());
    entries
}

fn lint_table() -> Result<String> {
    let mut table = format!("# {NOTICE}\n");
    for (kind, word, ..) in PAGES.into_iter().filter(|page| page.0 != Kind::Keyword) {
        for entry in entries(kind) {
            let line = match kind {
                Kind::Builtin => format!("{}  {}", entry.signature(), other_flags(&entry)),
                Kind::Func | Kind::Method => entry.signature().to_owned(),
                _ => entry.name().to_owned(),
            };
            writeln!(table, "{word} {}", line.trim_end())?;
        }
    }
    Ok(table)
}

/// The long flags that a builtin's help names and its usage line leaves out.
fn other_flags(entry: &Entry) -> String {
    let words = entry.help().split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-');
    let flags =
        words.filter(|it| it.len() > 2 && it.starts_with("--") && !entry.signature().contains(it));
    Vec::from_iter(flags.collect::<BTreeSet<_>>()).join(" ")
}

fn index() -> Result<String> {
    let mut page = format!("<!-- {NOTICE} -->\n# Reference\n\n");
    page += "In the shell, `help NAME` shows an entry and `ysh --explain CODE` a lint rule.\n";
    page += "[The language](../language.md), [eggexes](../eggex.md) and the\n";
    page += "[bundled libraries](../libraries.md) have pages of their own.\n\n";
    page += "| Page | Entries |\n|---|---|\n";
    for (kind, _, name, title) in PAGES {
        writeln!(page, "| [{title}]({name}.md) | {} |", entries(kind).len())?;
    }
    writeln!(page, "| [Lint rules](lint-rules.md) | {} |", Rule::ALL.len())?;
    let shortcuts = ysh_runtime::internal::shortcut_list().count();
    writeln!(page, "| [Shortcuts](shortcuts.md) | {shortcuts} |")?;
    Ok(page)
}

fn reference(kind: Kind, title: &str) -> Result<String> {
    let mut page = format!("<!-- {NOTICE} -->\n# {title}\n");
    // The words of one construct, such as `if` and `fi`, share their text.
    let is_same = |a: &Entry, b: &Entry| (a.signature(), a.help()) == (b.signature(), b.help());
    let all = Vec::from_iter(catalogue::entries().filter(|entry| entry.kind() == kind));
    for entry in entries(kind) {
        let names = Vec::from_iter(all.iter().filter(|it| is_same(it, &entry)).map(Entry::name));
        if names[0] != entry.name() {
            continue;
        }
        writeln!(page, "\n## `{}`\n", names.join("`, `"))?;
        if entry.signature() != entry.name() {
            writeln!(page, "    {}\n", entry.signature())?;
        }
        writeln!(page, "{}", entry.help())?;
        match entry.example().split_once('\n') {
            Some(("# osh", example)) => writeln!(page, "\n```osh\n{example}```")?,
            Some(_) => writeln!(page, "\n```ysh\n{}```", entry.example())?,
            None => {}
        }
    }
    Ok(page)
}

fn shortcuts() -> Result<String> {
    let mut page = format!("<!-- {NOTICE} -->\n# Shortcuts\n\n");
    page +=
        "A shortcut is a path that exists only for speed. `YSH_SHORTCUTS_OFF=NAME,NAME` in the\n";
    page +=
        "environment switches some off, and `YSH_SHORTCUTS_OFF=all` every one. If that changes\n";
    page += "what a script does, it is a bug in the shell.\n\n| Name | What it does |\n|---|---|\n";
    for (name, help) in ysh_runtime::internal::shortcut_list() {
        writeln!(page, "| `{name}` | {help} |")?;
    }
    Ok(page)
}

fn lint_rules() -> Result<String> {
    let mut page = format!("<!-- {NOTICE} -->\n# Lint rules\n\n");
    page += "[The linter's page](../lint.md) says how to run and silence them.\n\n";
    page += "| Code | Finds | Default | ShellCheck |\n|---|---|---|---|\n";
    for rule in Rule::ALL {
        let numbers: Vec<_> =
            rule.shellcheck_numbers().iter().map(|it| format!("SC{it}")).collect();
        let summary = rule.summary().replace('|', "\\|");
        let default = if rule.is_on_by_default() { "on" } else { "off" };
        writeln!(page, "| [`{rule}`](#{rule}) | {summary} | {default} | {} |", numbers.join(" "))?;
    }
    for rule in Rule::ALL {
        writeln!(page, "\n## {rule}\n\n{}", rule.explanation())?;
    }
    Ok(page)
}

#[test]
fn the_generated_files_are_fresh() {
    run(&Arguments { check: true }).unwrap();
}
