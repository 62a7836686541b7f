//! The names that each action of `compgen -A` offers.

use bstr::ByteSlice;
use ysh_value::Value;

use super::spec::Actions;
use crate::base::entry::Kind;
use crate::base::error::Unwind;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Access, FileKind};
use crate::interactive::keys::{EditFunction, key_bindings};
use crate::interactive::shell::with_home;
use crate::interactive::words::unquote;
use crate::library::builtins::data::help;
use crate::state::store::Attrs;

pub(super) type Names = Vec<Vec<u8>>;

fn owned<T: AsRef<[u8]>>(names: impl IntoIterator<Item = T>) -> Names {
    names.into_iter().map(|name| name.as_ref().to_vec()).collect()
}

fn sorted(mut names: Names) -> Names {
    names.sort();
    names.dedup();
    names
}

/// The names of these kinds that start with `prefix`.
pub(super) fn names_of_kind(interp: &mut Interp, actions: Actions, prefix: &[u8]) -> Names {
    let mut names = Names::new();
    for action in actions.iter() {
        match action {
            Actions::FILE => names.extend(path_candidates(interp, prefix, false)),
            Actions::DIRECTORY => names.extend(path_candidates(interp, prefix, true)),
            Actions::COMMAND => names.extend(command_candidates(interp, prefix)),
            _ => names
                .extend(all_names(interp, action).into_iter().filter(|it| it.starts_with(prefix))),
        }
    }
    names
}

/// Adds a hint to the error for a command that was not found.
pub(crate) fn suggest_command(interp: &mut Interp, unwind: Unwind, name: &[u8]) -> Unwind {
    // A script may look for a program on purpose, and should not pay for reading `PATH`.
    if !interp.options.has(Opt::Interactive) {
        return unwind.with_near_miss(name, all_names(interp, Actions::FUNCTION));
    }
    if interp.host.stat(name).is_ok_and(|file| file.is_dir()) {
        return unwind.with_hint("it is a folder: use cd, or turn on `shopt -s autocd`");
    }
    let is_value = name.first().is_some_and(u8::is_ascii_digit)
        || interp.variable_names(name).iter().any(|variable| **variable == *name);
    if interp.language().started_as_ysh() && is_value {
        return unwind.with_hint("to print the value of an expression, put `= ` before it");
    }
    unwind.with_near_miss(name, command_candidates(interp, b""))
}

fn all_names(interp: &mut Interp, action: Actions) -> Names {
    match action {
        Actions::ALIAS => sorted(owned(interp.aliases.sorted_names())),
        Actions::BINDING => owned(EditFunction::all().map(EditFunction::name)),
        Actions::BUILTIN | Actions::ENABLED | Actions::DISABLED => {
            let names = interp.library.all_builtins().filter(|it| !it.is_private).map(|it| it.name);
            sorted(owned(names.filter(|name| {
                let target = interp.resolve_command(name.as_bytes(), false);
                let is_enabled = matches!(target, crate::eval::commands::Target::Builtin(_));
                action == Actions::BUILTIN || is_enabled == (action == Actions::ENABLED)
            })))
        }
        Actions::FUNCTION => owned(interp.invokables().into_iter().map(|(name, _)| name)),
        Actions::HELPTOPIC => {
            let topics = interp.library.entries().filter(|entry| entry.kind() != Kind::Variable);
            let sections = help::topics(interp.library).map(|topic| topic.name());
            sorted(owned(topics.map(|entry| entry.name()).chain(sections)))
        }
        Actions::JOB | Actions::RUNNING | Actions::STOPPED => {
            let jobs = interp.jobs.listed();
            let chosen = jobs.filter(|job| {
                action != if job.is_stopped() { Actions::RUNNING } else { Actions::STOPPED }
            });
            owned(chosen.filter_map(|job| job.text().split(|&byte| byte == b' ').next()))
        }
        Actions::KEYWORD => owned(crate::library::builtins::state::keywords(interp.language())),
        Actions::SETOPT | Actions::SHOPT => {
            owned(interp.listed_options(action == Actions::SETOPT).into_iter().map(Opt::name))
        }
        Actions::SIGNAL => {
            let signals = interp.host.signals().into_iter().map(|(_, name)| format!("SIG{name}"));
            [owned(["EXIT"]), owned(signals), owned(["DEBUG", "ERR", "RETURN"])].concat()
        }
        Actions::VARIABLE | Actions::EXPORT | Actions::ARRAYVAR => {
            let variables = interp.variable_names(b"").into_iter().filter(|name| match action {
                Actions::EXPORT => interp.variable_attrs(name).contains(Attrs::EXPORTED),
                Actions::ARRAYVAR => {
                    matches!(
                        interp.named_value(&name.to_str_lossy()),
                        Value::BashArray(_) | Value::BashAssoc(_)
                    )
                }
                _ => true,
            });
            owned(variables)
        }
        Actions::USER => table_column(interp, b"/etc/passwd", 0..1),
        Actions::GROUP => table_column(interp, b"/etc/group", 0..1),
        Actions::SERVICE => table_column(interp, b"/etc/services", 0..1),
        _ => {
            let path = interp.setting("HOSTFILE").unwrap_or("/etc/hosts".into());
            table_column(interp, &path, 1..usize::MAX)
        }
    }
}

/// Some fields of each row of a system table, which colons or blanks divide.
fn table_column(interp: &mut Interp, path: &[u8], fields: std::ops::Range<usize>) -> Names {
    let table = interp.read_file(path).unwrap_or_default();
    let rows = table.lines().filter_map(|line| line.split_str("#").next());
    let cells = rows
        .flat_map(|row| row.fields_with(char::is_whitespace).skip(fields.start).take(fields.len()));
    owned(cells.filter_map(|cell| cell.split_str(":").next()))
}

fn command_candidates(interp: &mut Interp, prefix: &[u8]) -> Names {
    if prefix.contains(&b'/') {
        let mut paths = path_candidates(interp, prefix, false);
        paths.retain(|path| {
            let path = real_path(interp, path);
            interp.host.access(&path, Access::Execute).is_ok()
        });
        return paths;
    }
    let own = [Actions::ALIAS, Actions::KEYWORD, Actions::FUNCTION, Actions::ENABLED];
    let mut names: Names =
        own.into_iter().flat_map(|kind| names_of_kind(interp, kind, prefix)).collect();
    let sourced = crate::interactive::guest::function_names(interp);
    names.extend(owned(sourced.iter().filter(|name| name.starts_with(prefix))));
    for folder in interp.env_setting("PATH").unwrap_or_default().split_str(":") {
        let folder = if folder.is_empty() { b"." } else { folder };
        let entries = interp.host.read_dir(folder).unwrap_or_default();
        let programs = entries.into_iter().map(|entry| entry.name).filter(|name| {
            let path = [folder, b"/", name].concat();
            name.starts_with(prefix)
                && interp
                    .host
                    .stat(&path)
                    .is_ok_and(|file| file.is_file() && file.mode & 0o111 != 0)
        });
        names.extend(sorted(programs.collect()));
    }
    names
}

/// Completion functions pass a word on with its quotes, or even quoted once more.
fn path_candidates(interp: &mut Interp, prefix: &[u8], only_folders: bool) -> Names {
    let mut prefix = prefix.to_vec();
    for _ in 0..3 {
        let ignores_case = key_bindings(interp).is_on("completion-ignore-case");
        let mut paths = paths_from(interp, &prefix, only_folders, ignores_case);
        if paths.is_empty() && interp.state_of::<super::Registry>().forgives_case {
            paths = paths_from(interp, &prefix, only_folders, true);
        }
        let plain = unquote(&prefix);
        if !paths.is_empty() || plain == prefix {
            return paths;
        }
        prefix = plain;
    }
    Names::new()
}

fn paths_from(interp: &mut Interp, prefix: &[u8], only_folders: bool, ignores_case: bool) -> Names {
    let (folder, start) = prefix.split_at(prefix.rfind_byte(b'/').map_or(0, |at| at + 1));
    let real_folder = if folder.is_empty() { b"./".into() } else { real_path(interp, folder) };
    let Ok(entries) = interp.host.read_dir(&real_folder) else { return Names::new() };
    let shows_hidden = !start.is_empty() || key_bindings(interp).is_on("match-hidden-files");
    let folded = |name: &[u8]| name.to_str_lossy().to_lowercase();
    let dots = [&b"."[..], b".."].map(|name| (name.to_vec(), Some(FileKind::Directory)));
    let entries = entries.into_iter().map(|entry| (entry.name, entry.kind));
    let entries = entries.chain(dots.into_iter().filter(|_| !start.is_empty()));
    let matches = entries.filter(|(name, kind)| {
        (name.starts_with(start) || ignores_case && folded(name).starts_with(&folded(start)))
            && (shows_hidden || !name.starts_with(b"."))
            && (!only_folders
                || *kind == Some(FileKind::Directory)
                || interp
                    .host
                    .stat(&[&real_folder[..], name].concat())
                    .is_ok_and(|file| file.is_dir()))
    });
    sorted(matches.map(|(name, _)| [folder, &name].concat()).collect())
}

/// A path as it was typed, with a `~`, `$NAME` or `$[ENV.NAME]` at its start replaced.
pub(super) fn real_path(interp: &mut Interp, path: &[u8]) -> Vec<u8> {
    if let Some((head, rest)) = path.split_once_str("/")
        && let Some(name) = head.strip_prefix(b"$")
        && let Some(value) = interp.setting(
            name.to_str_lossy().trim_matches(['{', '}', '[', ']']).trim_start_matches("ENV."),
        )
    {
        return [&value[..], b"/", rest].concat();
    }
    with_home(interp, path)
}
