//! The lines of `bind` and of readline's init files.

use bstr::ByteSlice;

use super::{Action, EditFunction, KeymapName, notation};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::interactive::keys::{key_bindings, target_keymap};
use crate::interactive::shell::with_home;

/// How many files one init file may include, itself among them.
const MAX_FILES: usize = 32;

/// Applies an init file. As it is shared with other programs, lines that do not apply here are
/// passed over.
pub(crate) fn read_inputrc(interp: &mut Interp, path: &[u8]) -> Result<()> {
    let target = key_bindings(interp).target;
    let result = include_inputrc(interp, path, &mut 0);
    key_bindings(interp).target = target;
    result
}

fn include_inputrc(interp: &mut Interp, path: &[u8], files: &mut usize) -> Result<()> {
    *files += 1;
    let path = with_home(interp, path);
    let text = interp.read_file(&path).map_err(|error| Unwind::host(path.as_bstr(), &error))?;
    let mut conditions = Vec::new();
    for line in text.lines().map(<[u8]>::trim_ascii) {
        let (word, rest) = first_word(line);
        match word {
            b"$if" => conditions.push(inputrc_condition(interp, rest)),
            b"$else" => conditions.last_mut().into_iter().for_each(|holds| *holds = !*holds),
            b"$endif" => drop(conditions.pop()),
            _ if conditions.contains(&false) => {}
            b"$include" if *files < MAX_FILES => drop(include_inputrc(interp, rest, files)),
            _ => drop(apply_binding(interp, line, false)),
        }
    }
    Ok(())
}

fn inputrc_condition(interp: &mut Interp, condition: &[u8]) -> bool {
    if let Some(mode) = condition.strip_prefix(b"mode=") {
        (mode == b"vi") == interp.options.has(Opt::Vi)
    } else if let Some(name) = condition.strip_prefix(b"term=") {
        let terminal = interp.env_setting("TERM").unwrap_or_default();
        *terminal == *name || terminal.split_str("-").next() == Some(name)
    } else {
        matches!(&condition.to_ascii_lowercase()[..], b"bash" | b"osh" | b"ysh")
    }
}

/// Applies `set NAME VALUE` or `KEYS: ACTION`. With `is_command` the action is shell code.
pub(crate) fn apply_binding(interp: &mut Interp, line: &[u8], is_command: bool) -> Result<()> {
    let line = line.trim_ascii();
    match first_word(line) {
        ([] | [b'#', ..], _) => return Ok(()),
        (b"set", rest) if !is_command => return set_editor_variable(interp, rest),
        _ => {}
    }
    let malformed = || Unwind::failure(format!("{}: expected KEYS: ACTION", line.as_bstr()));
    let (keys, rest) = match quoted(line) {
        Some((keys, rest)) => (notation::decode(keys), rest.trim_ascii_start().strip_prefix(b":")),
        None => {
            let (name, rest) = line.split_once_str(":").ok_or_else(malformed)?;
            (notation::decode_name(name.trim_ascii()), Some(rest))
        }
    };
    let rest = rest.filter(|_| !keys.is_empty()).ok_or_else(malformed)?.trim_ascii();
    let command = if interp.is_guest() { Action::BashCommand } else { Action::Command };
    let action = match (quoted(rest), is_command) {
        (Some((code, b"")), true) => command(code.to_vec()),
        (_, true) => command(rest.to_vec()),
        (Some((text, _)), false) => Action::Macro(notation::decode(text)),
        (None, false) if rest.is_empty() => Action::Nothing,
        (None, false) => Action::Function(bindable(first_word(rest).0)?),
    };
    let (keymap, prefix) = target_keymap(interp);
    key_bindings(interp).keymap_mut(keymap).bind([prefix, &keys].concat(), action);
    Ok(())
}

fn set_editor_variable(interp: &mut Interp, text: &[u8]) -> Result<()> {
    let (name, value) = first_word(text);
    let value = quoted(value).map_or(first_word(value).0, |(inside, _)| inside);
    let (name, value) = (name.to_str_lossy().to_lowercase(), value.to_str_lossy());
    let invalid = || Unwind::failure(format!("{name} cannot be '{value}'"));
    match (name.as_str(), &*value) {
        ("editing-mode", "emacs" | "vi") => {
            interp.set_option(if value == "vi" { Opt::Vi } else { Opt::Emacs }, true);
            key_bindings(interp).target = None;
        }
        ("editing-mode", _) => return Err(invalid()),
        ("keymap", _) => {
            key_bindings(interp).target =
                Some(KeymapName::named(value.as_bytes()).ok_or_else(invalid)?)
        }
        _ => {
            let unknown = || Unwind::failure(format!("this editor has no variable '{name}'"));
            let variable =
                key_bindings(interp).variables.get_mut(name.as_str()).ok_or_else(unknown)?;
            let is_on = matches!(&*value.to_lowercase(), "on" | "1" | "");
            *variable = match variable.as_str() {
                "on" | "off" => if is_on { "on" } else { "off" }.into(),
                _ => value.into_owned(),
            };
        }
    }
    Ok(())
}

fn bindable(name: &[u8]) -> Result<EditFunction> {
    EditFunction::named(name).ok_or_else(|| {
        Unwind::failure(format!("this editor has no function '{}'", name.as_bstr()))
            .with_near_miss(name, EditFunction::all().map(EditFunction::name))
    })
}

fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) = text.split_at(text.find_byteset(" \t").unwrap_or(text.len()));
    (word, rest.trim_ascii_start())
}

/// What lies between the quotes at the start of a text, and what follows them.
fn quoted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let quote = *text.first().filter(|first| b"\"'".contains(first))?;
    let mut at = 1;
    while *text.get(at)? != quote {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some((&text[1..at], &text[at + 1..]))
}
