//! The files that a word may name, seen from the script's folder.

use std::path::{Path, PathBuf};

use ysh_syntax::SyntaxKind as K;
use ysh_syntax::ast::{self, WordPart};

use super::{Candidate, Icon, Probe};
use crate::lsp::text::size;

/// More than anyone would scroll through.
const MAX_ENTRIES: usize = 2000;

pub(super) fn candidates(probe: &Probe) -> Vec<Candidate> {
    find(probe).unwrap_or_default()
}

fn find(probe: &Probe) -> Option<Vec<Candidate>> {
    let token =
        Some(&probe.token).filter(|it| matches!(it.kind(), K::Literal | K::SingleQuoted))?;
    let word = token.parent_ancestors().take(2).find_map(ast::Word::cast)?;
    let typed = probe.typed(word.range().start());
    let is_quoted = token.kind() == K::SingleQuoted || token.parent()?.kind() == K::DoubleQuoted;
    let holder = word.syntax().parent()?;
    let is_argument = match ast::SimpleCommand::cast(holder.clone()) {
        Some(command) => command.name().as_ref() != Some(&word) && !typed.starts_with('-'),
        None => holder.kind() == K::Redirect,
    };
    let (_, name) = typed.rsplit_once('/').or((is_argument && !is_quoted).then_some(("", typed)))?;
    let mut path = String::new();
    spell(probe, word.parts(), &mut path)?;
    let folder = folder_of(probe, path.rfind('/').map_or("", |slash| &path[..=slash]))?;

    let start = probe.cursor - size(name.len());
    let entries = folder.read_dir().ok()?.flatten().filter_map(|entry| {
        let file = entry.file_name().into_string().ok()?;
        (name.starts_with('.') || !file.starts_with('.')).then(|| (file, entry.path().is_dir()))
    });
    let mut entries: Vec<_> = entries
        .filter(|it| it.0.starts_with(name.get(..1).unwrap_or_default()))
        .take(MAX_ENTRIES)
        .collect();
    entries.sort();
    let candidate = |(file, is_folder): (String, bool)| {
        let slash = if is_folder { "/" } else { "" };
        let text = format!("{}{slash}", escaped(&file, token.kind(), is_quoted)?);
        let icon = if is_folder { Icon::Folder } else { Icon::File };
        let plain = Candidate::new(format!("{file}{slash}"), start, icon);
        Some(Candidate { text: Some(text).filter(|it| *it != plain.label), ..plain })
    };
    Some(entries.into_iter().filter_map(candidate).collect())
}

/// Adds the path up to the cursor. A variable in front is taken for the script's folder.
fn spell(probe: &Probe, parts: impl Iterator<Item = WordPart>, path: &mut String) -> Option<()> {
    let source = probe.script.analysis.parse().source();
    for part in parts.take_while(|part| part.range().start() <= probe.cursor) {
        match (&part, part.constant(source)) {
            (WordPart::DoubleQuoted(string), _) => spell(probe, string.parts(), path)?,
            (_, Some(_)) if part.range().contains(probe.cursor) => {
                path.push_str(probe.typed(part.range().start()).trim_start_matches('\''));
            }
            (_, Some(text)) => path.push_str(std::str::from_utf8(&text).ok()?),
            (_, None) if path.is_empty() => match source.slice(part.range()) {
                b"$HOME" | b"${HOME}" | b"$[ENV.HOME]" => path.push('~'),
                b"$LIB_YSH" | b"$LIB_OSH" => return None,
                _ => path.push('.'),
            },
            (_, None) => return None,
        }
    }
    Some(())
}

fn folder_of(probe: &Probe, path: &str) -> Option<PathBuf> {
    match path.strip_prefix("~/") {
        Some(rest) => Some(std::env::home_dir()?.join(rest)),
        None if path.starts_with('/') => Some(path.into()),
        None => Some(probe.script.path.as_deref().and_then(Path::parent)?.join(path)),
    }
}

/// A file's name as it must be written at the cursor, if it can be.
fn escaped(name: &str, kind: K, is_quoted: bool) -> Option<String> {
    if name.contains(char::is_control) || (kind == K::SingleQuoted && name.contains('\'')) {
        return None;
    }
    let special = match kind {
        K::SingleQuoted => "",
        _ if is_quoted => "\"$`\\",
        _ => " \"#$&'()*;<>?[\\]`{|}",
    };
    let letters =
        name.chars().flat_map(|it| special.contains(it).then_some('\\').into_iter().chain([it]));
    Some(letters.collect())
}
