//! The names that each action of `compgen -A` offers.

use bstr::ByteSlice;
use ysh_value::Value;

use super::spec::Actions;
use crate::base::entry::Kind;
use crate::base::error::Unwind;
use crate::base::language::Dialect;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Access, FileKind};
use crate::interactive::keys::EditFunction;
use crate::interactive::words::unquote;
use crate::library::catalogue;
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

impl Interp {
    /// The names of these kinds that start with `prefix`.
    pub(super) fn names_of_kind(&mut self, actions: Actions, prefix: &[u8]) -> Names {
        let mut names = Names::new();
        for action in actions.iter() {
            match action {
                Actions::FILE => names.extend(self.path_candidates(prefix, false)),
                Actions::DIRECTORY => names.extend(self.path_candidates(prefix, true)),
                Actions::COMMAND => names.extend(self.command_candidates(prefix)),
                _ => names
                    .extend(self.all_names(action).into_iter().filter(|it| it.starts_with(prefix))),
            }
        }
        names
    }

    /// Adds a hint to the error for a command that was not found.
    pub(crate) fn suggest_command(&mut self, unwind: Unwind, name: &[u8]) -> Unwind {
        // A script may look for a program on purpose, and should not pay for reading `PATH`.
        if !self.options.has(Opt::Interactive) {
            return unwind.with_near_miss(name, self.all_names(Actions::FUNCTION));
        }
        let is_value = name.first().is_some_and(u8::is_ascii_digit)
            || self.variable_names(name).iter().any(|variable| **variable == *name);
        if self.dialect == Dialect::Ysh && is_value {
            return unwind.with_hint("to print the value of an expression, put `= ` before it");
        }
        unwind.with_near_miss(name, self.command_candidates(b""))
    }

    fn all_names(&mut self, action: Actions) -> Names {
        match action {
            Actions::ALIAS => sorted(owned(self.alias_names())),
            Actions::BINDING => owned(EditFunction::all().map(EditFunction::name)),
            Actions::BUILTIN | Actions::ENABLED | Actions::DISABLED => {
                let names = catalogue::all_builtins().filter(|it| !it.is_private).map(|it| it.name);
                sorted(owned(names.filter(|name| {
                    let target = self.resolve_command(name.as_bytes(), false);
                    let is_enabled = matches!(target, crate::eval::commands::Target::Builtin(_));
                    action == Actions::BUILTIN || is_enabled == (action == Actions::ENABLED)
                })))
            }
            Actions::FUNCTION => owned(self.invokables().into_iter().map(|(name, _)| name)),
            Actions::HELPTOPIC => {
                let topics = catalogue::entries().filter(|entry| entry.kind() != Kind::Variable);
                sorted(owned(topics.map(|entry| entry.name())))
            }
            Actions::JOB | Actions::RUNNING | Actions::STOPPED => {
                owned(self.job_names(action != Actions::STOPPED, action != Actions::RUNNING))
            }
            Actions::KEYWORD => owned(crate::library::builtins::state::keywords()),
            Actions::SETOPT | Actions::SHOPT => {
                owned(Opt::listed(action == Actions::SETOPT).into_iter().map(Opt::name))
            }
            Actions::SIGNAL => {
                let signals = self.host.signals().into_iter().map(|(_, name)| format!("SIG{name}"));
                [owned(["EXIT"]), owned(signals), owned(["DEBUG", "ERR", "RETURN"])].concat()
            }
            Actions::VARIABLE | Actions::EXPORT | Actions::ARRAYVAR => {
                let variables = self.variable_names(b"").into_iter().filter(|name| match action {
                    Actions::EXPORT => self.variable_attrs(name).contains(Attrs::EXPORTED),
                    Actions::ARRAYVAR => {
                        matches!(
                            self.named_value(&name.to_str_lossy()),
                            Value::BashArray(_) | Value::BashAssoc(_)
                        )
                    }
                    _ => true,
                });
                owned(variables)
            }
            Actions::USER => self.table_column(b"/etc/passwd", 0..1),
            Actions::GROUP => self.table_column(b"/etc/group", 0..1),
            Actions::SERVICE => self.table_column(b"/etc/services", 0..1),
            _ => {
                let path = self.setting("HOSTFILE").unwrap_or("/etc/hosts".into());
                self.table_column(&path, 1..usize::MAX)
            }
        }
    }

    /// Some fields of each row of a system table, which colons or blanks divide.
    fn table_column(&mut self, path: &[u8], fields: std::ops::Range<usize>) -> Names {
        let table = self.read_file(path).unwrap_or_default();
        let rows = table.lines().filter_map(|line| line.split_str("#").next());
        let cells = rows.flat_map(|row| {
            row.fields_with(char::is_whitespace).skip(fields.start).take(fields.len())
        });
        owned(cells.filter_map(|cell| cell.split_str(":").next()))
    }

    fn command_candidates(&mut self, prefix: &[u8]) -> Names {
        if prefix.contains(&b'/') {
            let mut paths = self.path_candidates(prefix, false);
            paths.retain(|path| {
                let path = self.real_path(path);
                self.host.access(&path, Access::Execute).is_ok()
            });
            return paths;
        }
        let own = [Actions::ALIAS, Actions::KEYWORD, Actions::FUNCTION, Actions::ENABLED];
        let mut names: Names =
            own.into_iter().flat_map(|kind| self.names_of_kind(kind, prefix)).collect();
        for folder in self.env_setting("PATH").unwrap_or_default().split_str(":") {
            let folder = if folder.is_empty() { b"." } else { folder };
            let entries = self.host.read_dir(folder).unwrap_or_default();
            let programs = entries.into_iter().map(|entry| entry.name).filter(|name| {
                let path = [folder, b"/", name].concat();
                name.starts_with(prefix)
                    && self
                        .host
                        .stat(&path)
                        .is_ok_and(|file| file.is_file() && file.mode & 0o111 != 0)
            });
            names.extend(sorted(programs.collect()));
        }
        names
    }

    /// Completion functions pass a word on with its quotes, or even quoted once more.
    fn path_candidates(&mut self, prefix: &[u8], only_folders: bool) -> Names {
        let mut prefix = prefix.to_vec();
        for _ in 0..3 {
            let paths = self.paths_from(&prefix, only_folders);
            let plain = unquote(&prefix);
            if !paths.is_empty() || plain == prefix {
                return paths;
            }
            prefix = plain;
        }
        Names::new()
    }

    fn paths_from(&mut self, prefix: &[u8], only_folders: bool) -> Names {
        let (folder, start) = prefix.split_at(prefix.rfind_byte(b'/').map_or(0, |at| at + 1));
        let real_folder = if folder.is_empty() { b"./".into() } else { self.real_path(folder) };
        let Ok(entries) = self.host.read_dir(&real_folder) else { return Names::new() };
        let ignores_case = self.keys().is_on("completion-ignore-case");
        let shows_hidden = !start.is_empty() || self.keys().is_on("match-hidden-files");
        let folded = |name: &[u8]| name.to_str_lossy().to_lowercase();
        let dots = [&b"."[..], b".."].map(|name| (name.to_vec(), Some(FileKind::Directory)));
        let entries = entries.into_iter().map(|entry| (entry.name, entry.kind));
        let entries = entries.chain(dots.into_iter().filter(|_| !start.is_empty()));
        let matches = entries.filter(|(name, kind)| {
            (name.starts_with(start) || ignores_case && folded(name).starts_with(&folded(start)))
                && (shows_hidden || !name.starts_with(b"."))
                && (!only_folders
                    || *kind == Some(FileKind::Directory)
                    || self
                        .host
                        .stat(&[&real_folder[..], name].concat())
                        .is_ok_and(|file| file.is_dir()))
        });
        sorted(matches.map(|(name, _)| [folder, &name].concat()).collect())
    }

    /// A path as it was typed, with a `~` or `$NAME` at its start replaced.
    pub(super) fn real_path(&mut self, path: &[u8]) -> Vec<u8> {
        if let Some((head, rest)) = path.split_once_str("/")
            && let Some(name) = head.strip_prefix(b"$")
            && let Some(value) = self.setting(name.to_str_lossy().trim_matches(['{', '}']))
        {
            return [&value[..], b"/", rest].concat();
        }
        self.with_home(path)
    }
}
