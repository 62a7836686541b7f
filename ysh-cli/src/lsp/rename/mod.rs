//! Renaming, which either edits every use or says why it cannot.
//!
//! `scan` finds each site of the old name and the new, in the code inside strings too. `scopes`
//! picks the sites that mean one thing. `hazards` and `computed` then look for a use that cannot be
//! edited.

mod commands;
mod computed;
mod facts;
mod flags;
mod hazards;
mod labels;
mod outside;
mod program;
mod reserved;
mod scan;
mod scan_ysh;
mod scopes;
mod spelling;
mod values;

use std::collections::BTreeMap;
use std::rc::Rc;

use ysh_syntax::lint::SymbolKind;
use ysh_syntax::{ParseOptions, SyntaxKind, TextRange, TextSize};

use super::server::Query;
use super::text::size;
use super::workspace::{Script, Workspace, is_bundled};
use super::{Refusal, Reply};
use facts::{Role, Site, Space};
use program::Program;
use scopes::{Owner, Target};

#[derive(Clone, Copy)]
struct Names<'a> {
    old: &'a str,
    new: &'a str,
}

/// Places, by the URI of their script.
type Places = BTreeMap<String, (Rc<Script>, Vec<TextRange>)>;

/// A place that names something.
pub(super) struct Occurrence {
    pub script: Rc<Script>,
    pub range: TextRange,
    /// Whether it is the first to give it a value.
    pub defines: bool,
}

/// Every place that a rename of the name at `offset` would start from, in files that can be opened.
pub(super) fn occurrences(
    workspace: &Workspace,
    script: &Rc<Script>,
    offset: TextSize,
) -> Option<Vec<Occurrence>> {
    let (old, range) = name_at(script, offset).ok()?;
    let program = Program::new(workspace, script, Names { old, new: old });
    let start = program.facts(0).sites.iter().find(|site| site.range == range)?;
    let mut uses = Target::find(&program, start).uses;
    uses.retain(|it| !program.scripts[it.0].path.as_deref().is_some_and(is_bundled));
    uses.sort_by_key(|(file, site)| (&program.scripts[*file].uri, site.range.start()));
    let definition = uses.iter().find(|it| it.1.role.defines()).map(|it| (it.0, it.1.range));
    let mut places: Vec<_> = uses.iter().map(|it| (it.0, it.1.range)).collect();
    places.dedup();
    let occurrence = |place: (usize, TextRange)| Occurrence {
        script: program.scripts[place.0].clone(),
        range: place.1,
        defines: Some(place) == definition,
    };
    Some(places.into_iter().map(occurrence).collect())
}

pub(super) fn prepare(query: &Query<'_>) -> Reply {
    let (workspace, script, offset) = (query.workspace, query.script, query.cursor()?);
    let (old, range) = name_at(script, offset)?;
    let program = Program::new(workspace, script, Names { old, new: old });
    target(workspace, &program, range)?;
    Ok(script.text.range(range))
}

pub(super) fn rename(query: &Query<'_>) -> Reply {
    let (workspace, script, offset) = (query.workspace, query.script, query.cursor()?);
    let new = query.params["newName"].as_str().ok_or_else(|| Refusal::missing("newName"))?;
    let (old, range) = name_at(script, offset)?;
    let program = Program::new(workspace, script, Names { old, new });
    let target = target(workspace, &program, range)?;
    if new != old {
        check_new_name(&program, &target)?;
        hazards::check(&program, &target)?;
        computed::check(&program, &target)?;
    }
    let uses = target.uses.iter().map(|&(file, site)| (program.scripts[file].clone(), site.range));
    let places = by_script(uses.chain(labels::find(workspace, &program, &target)?));
    let mut changes = Vec::new();
    for (script, ranges) in places.values() {
        check_syntax(script, ranges, new)?;
        let edit = |&range: &TextRange| match is_dict_shorthand(script, range) {
            // In `{x}` the name is also the key, which must stay.
            true => script.text.edit(range, &format!("{old}: {new}")),
            false => script.text.edit(range, new),
        };
        changes.push((&**script, ranges.iter().map(edit).collect()));
    }
    Ok(query.client.edit(changes))
}

fn by_script(places: impl Iterator<Item = (Rc<Script>, TextRange)>) -> Places {
    let mut all = Places::new();
    for (script, range) in places {
        all.entry(script.uri.clone()).or_insert_with(|| (script, Vec::new())).1.push(range);
    }
    for (_, ranges) in all.values_mut() {
        ranges.sort_by_key(|range| range.start());
        ranges.dedup();
    }
    all
}

fn nothing_named() -> Refusal {
    Refusal::failed("nothing that a script defines is named here")
}

/// The name of a variable or a command that touches `offset`.
fn name_at(script: &Script, offset: TextSize) -> Result<(&str, TextRange), Refusal> {
    let (bytes, offset) = (script.text.bytes(), usize::from(offset));
    let cursor = offset + usize::from(matches!(bytes.get(offset), Some(b'$' | b'@' | b'&')));
    let around = |cursor: usize, space| {
        let is_edge = |&byte: &u8| !spelling::is_in_name(byte, space);
        let start = bytes[..cursor].iter().rposition(is_edge).map_or(0, |edge| edge + 1);
        let end = bytes[cursor..].iter().position(is_edge).map_or(bytes.len(), |len| cursor + len);
        let name = std::str::from_utf8(&bytes[start..end]).ok().filter(|it| !it.is_empty())?;
        let range = TextRange::new(size(start), size(end));
        let facts = scan::scan(&script.analysis, script.options, Names { old: name, new: name });
        facts.sites.iter().any(|site| site.range == range).then_some((name, range))
    };
    let tries = [(cursor, Space::Variable), (cursor, Space::Command), (offset, Space::Variable)];
    if let Some(found) = tries.into_iter().find_map(|(cursor, space)| around(cursor, space)) {
        return Ok(found);
    }
    Err(nothing_named())
}

/// What the name at `range` of the first file means, if scripts that can be edited define it.
fn target<'a>(
    workspace: &Workspace,
    program: &'a Program<'_>,
    range: TextRange,
) -> Result<Target<'a>, Refusal> {
    let name = program.names.old;
    let start =
        program.facts(0).sites.iter().find(|site| site.range == range).ok_or_else(nothing_named)?;
    let symbol = program.scripts[0].analysis.symbol_at(range.start());
    if symbol.is_some_and(|it| it.kind() == SymbolKind::Module) {
        return Err(Refusal::failed("a module is named after its file"));
    }
    let target = Target::find(program, start);
    let defines = |&(file, site): &(usize, &Site)| {
        matches!(site.role, Role::Write { .. } | Role::Local { .. } | Role::Global | Role::Export)
            || (site.space == Space::Variable && scopes::symbol(program, file, site).is_some())
    };
    if !target.uses.iter().any(|it| it.0 == 0 && it.1.range == range)
        || !target.uses.iter().any(defines)
    {
        return Err(nothing_named());
    }
    for path in target.files().iter().filter_map(|&file| program.scripts[file].path.as_deref()) {
        if is_bundled(path) {
            return Err(Refusal::failed(format!("'{name}' belongs to a bundled library")));
        }
        if !workspace.holds(path) {
            let path = path.display();
            return Err(Refusal::failed(format!(
                "'{name}' is also in {path}, outside the workspace"
            )));
        }
    }
    match target.spaces.iter().find_map(|&space| reserved::looked_for(name, space)) {
        Some(meaning) => Err(Refusal::failed(format!("'{name}' is {meaning}"))),
        None => Ok(target),
    }
}

fn check_new_name(program: &Program<'_>, target: &Target<'_>) -> Result<(), Refusal> {
    let name = program.names.new;
    let is_command = target.spaces.contains(&Space::Command);
    let is_allowed =
        |c: char| c.is_ascii_alphanumeric() || c == '_' || (is_command && "-.:".contains(c));
    if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        || !name.chars().all(is_allowed)
    {
        return Err(Refusal::failed(format!("'{name}' is not a valid name")));
    }
    let is_ysh = matches!(target.owner, Owner::Declaration(..))
        || target.company.iter().any(|&file| program.scripts[file].options != ParseOptions::OSH);
    if let Some(meaning) = target.spaces.iter().find_map(|&it| reserved::meaning(name, it, is_ysh))
    {
        return Err(Refusal::failed(format!("'{name}' is already {meaning}")));
    }
    let mut symbols =
        target.files().into_iter().flat_map(|it| program.scripts[it].analysis.symbols());
    if symbols.any(|it| it.kind() == SymbolKind::Module && it.name() == name) {
        return Err(Refusal::failed(format!("'{name}' is already a module")));
    }
    let Some((file, site)) = target.collision(program) else { return Ok(()) };
    let how = if site.role.defines() { "defined" } else { "used" };
    Err(Refusal::failed(format!(
        "'{name}' is already {how} at {}",
        program.describe(file, site.range)
    )))
}

/// Refuses a name that changes the tree, as a reserved word or the `d` of an eggex would.
fn check_syntax(script: &Script, ranges: &[TextRange], name: &str) -> Result<(), Refusal> {
    let shape = |text: &[u8]| {
        let tree = ysh_syntax::parse(text, script.options).syntax();
        tree.descendants_with_tokens().map(|element| element.kind()).collect::<Vec<_>>()
    };
    let mut edited = script.text.bytes().to_vec();
    for range in ranges.iter().rev() {
        edited.splice(std::ops::Range::<usize>::from(*range), name.bytes());
    }
    if shape(&edited) == shape(script.text.bytes()) {
        return Ok(());
    }
    Err(Refusal::failed(format!(
        "with the name '{name}', {} would not parse as it does now",
        script.uri
    )))
}

fn is_dict_shorthand(script: &Script, range: TextRange) -> bool {
    script.token_at(range).and_then(|token| token.parent()).is_some_and(|entry| {
        let mut parts = entry.children_with_tokens().filter(|part| !part.kind().is_trivia());
        entry.kind() == SyntaxKind::DictEntry && parts.nth(1).is_none()
    })
}
