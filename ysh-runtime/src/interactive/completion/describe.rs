//! The few words that the menu shows beside a candidate.

use bstr::ByteSlice;
use ysh_value::Value;

use super::context::{Context, Position};
use super::expression::func_after;
use super::insert::Candidate;
use super::names::Names;
use crate::base::entry::Kind;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::interactive::guest;
use crate::library::builtins::data::help::first_sentence;

/// A longer list is easier to read in several columns.
const MOST_DESCRIBED: usize = 100;

/// Takes the descriptions off names in the form `apply  (Apply a file)`, which is how the programs
/// that are built with Cobra and Click give them to bash.
pub(super) fn split_off(names: &mut Names) -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut descriptions = Vec::new();
    for name in names {
        if let Some((word, rest)) = name.split_once_str("  (")
            && let Some(description) = rest.strip_suffix(b")")
        {
            descriptions.push((word.trim_ascii_end().to_vec(), description.to_vec()));
            name.truncate(word.trim_ascii_end().len());
        }
    }
    descriptions
}

/// Describes the candidates that name something of the shell's own.
pub(super) fn describe(interp: &mut Interp, context: &Context<'_>, candidates: &mut [Candidate]) {
    if !(2..=MOST_DESCRIBED).contains(&candidates.len()) {
        return;
    }
    for candidate in candidates.iter_mut().filter(|it| it.description.is_empty()) {
        let name = &candidate.label[..];
        let description = match (&context.position, &context.command()[..]) {
            (Position::Command, _) => command(interp, name),
            (Position::Variable, _) => variable(interp, name.strip_suffix(b"}").unwrap_or(name)),
            (Position::Expression, _) => match name.strip_suffix(b"(") {
                Some(name) => func_after(interp, context.before(), name).map(|func| {
                    let signature = func.doc.lines().next().unwrap_or_default();
                    signature[signature.find('(').unwrap_or(0)..].into()
                }),
                None if context.before().ends_with(b".") => None,
                None => variable(interp, name),
            },
            (Position::Argument, b"set" | b"shopt") => topic(interp, name, Some(Kind::Option)),
            (Position::Argument, b"help") => topic(interp, name, None),
            _ => None,
        };
        candidate.description = description.unwrap_or_default().into();
    }
}

fn command(interp: &mut Interp, name: &[u8]) -> Option<String> {
    if let Some(text) = interp.alias_at_prompt(name) {
        return Some(format!("alias for {}", text.as_bstr()));
    }
    match interp.resolve_command(name, true) {
        Target::Proc(_) | Target::Invokable(_) => {
            let doc = interp.invokables().into_iter().find(|(own, _)| **own == *name)?.1;
            Some(doc.map_or("proc".into(), |doc| doc.to_str_lossy().into_owned()))
        }
        Target::Function(_) => Some("function".into()),
        Target::Builtin(_) if guest::is_function(interp, name) => Some("function".into()),
        Target::Builtin(_) => topic(interp, name, Some(Kind::Builtin)),
        Target::External => topic(interp, name, Some(Kind::Keyword)),
    }
}

/// Only the type is shown, as a value may be a secret.
fn variable(interp: &mut Interp, name: &[u8]) -> Option<String> {
    if name.starts_with(b"[ENV.") {
        return Some("environment".into());
    }
    let value = interp.language().is_ysh().then(|| interp.named_value(&name.to_str_lossy()));
    value.as_ref().filter(|value| !value.is_unset()).map(|value| Value::type_name(value).into())
}

fn topic(interp: &Interp, name: &[u8], kind: Option<Kind>) -> Option<String> {
    let mut entries =
        interp.library.entries().filter(|it| kind.is_none_or(|kind| it.kind() == kind));
    entries.find(|entry| entry.name().as_bytes() == name).map(|entry| first_sentence(&entry))
}
