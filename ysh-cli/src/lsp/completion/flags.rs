//! The flags and actions of builtin commands, read from their help, and the procs of a module.

use ysh_runtime::catalogue::{self, Entry, Kind};
use ysh_syntax::lint::SymbolKind;
use ysh_syntax::{SyntaxKind, ast};

use super::{Candidate, Icon, Probe};

pub(super) fn candidates(probe: &Probe) -> Vec<Candidate> {
    find(probe).unwrap_or_default()
}

fn find(probe: &Probe) -> Option<Vec<Candidate>> {
    let word = probe.token.parent().filter(|it| it.kind() == SyntaxKind::Word)?;
    let command = ast::SimpleCommand::cast(word.parent()?)?;
    let (name, start) = (command.name()?, word.text_range().start());
    let position = command.arguments().position(|it| it.range().start() == start)?;
    let analysis = &probe.script.analysis;
    if let Some(own) = analysis.symbol_at(name.range().start()) {
        let is_member = |it: &&ysh_syntax::lint::Symbol| {
            it.kind() == SymbolKind::Proc
                && own.ty().is_some_and(|ty| ty.members().any(|name| name == it.name()))
        };
        let procs = analysis.symbols().iter().filter(is_member).filter(|_| position == 1);
        return Some(procs.map(|it| Candidate::new(it.name(), start, Icon::Function)).collect());
    }
    let name = name.syntax().to_string();
    let name = if name == "[" { "test" } else { &name };
    let entry = catalogue::entries().find(|it| it.kind() == Kind::Builtin && it.name() == name)?;
    let words = match position {
        0 => return None,
        _ if probe.typed(start).starts_with('-') => flags(&entry),
        1 => actions(&entry),
        _ => return None,
    };
    let candidate = |word: String| Candidate {
        detail: Some(entry.signature().to_owned()),
        doc: sentence_about(&word, entry.help()),
        ..Candidate::new(word, start, Icon::Keyword)
    };
    Some(words.into_iter().map(candidate).collect())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '-').filter(|it| !it.is_empty())
}

/// The flags in the usage line, where `[-ab]` is two. One that shows none leaves them to the help.
fn flags(entry: &Entry) -> Vec<String> {
    let is_flag = |word: &&str| word.starts_with('-') && word.contains(char::is_alphanumeric);
    let mut flags = Vec::new();
    for word in words(entry.signature()).filter(is_flag) {
        match word.starts_with("--") {
            true => flags.push(word.to_owned()),
            false => flags.extend(word.chars().skip(1).map(|letter| format!("-{letter}"))),
        }
    }
    if flags.is_empty() {
        flags.extend(words(entry.help()).filter(is_flag).map(str::to_owned));
    }
    flags
}

/// The `read` and `write` of `json read … | json write …`, or of `json (read | write) …`.
fn actions(entry: &Entry) -> Vec<String> {
    let is_action = |word: &&str| {
        !word.is_empty() && word.bytes().all(|it| it.is_ascii_lowercase() || it == b'_')
    };
    let forms = entry.signature().split('|').map(|form| {
        let form = form.trim();
        form.strip_prefix(entry.name()).unwrap_or(form).trim_start()
    });
    // One name in brackets is a typed argument.
    let firsts = forms.filter(|form| !(form.starts_with(['(', '[']) && form.contains([')', ']'])));
    let firsts =
        firsts.filter_map(|form| form.trim_start_matches(['(', '[']).split([' ', ')', ']']).next());
    firsts.filter(is_action).map(str::to_owned).collect()
}

fn sentence_about(word: &str, help: &str) -> Option<String> {
    let text = help.split_whitespace().collect::<Vec<_>>().join(" ");
    let sentence =
        text.split_inclusive(". ").find(|sentence| words(sentence).any(|it| it == word))?;
    Some(sentence.trim_end().to_owned())
}
