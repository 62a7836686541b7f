//! `.shellcheckrc`, for the linter.

use std::env;
use std::path::{Path, PathBuf};

use ysh_syntax::lint::Code;

use super::Lint;
use super::fault::{Fault, File, nearest};

const KEYS: &[&str] = &["disable", "enable", "shell", "source-path"];
const SHELLS: &[&str] = &["sh", "bash", "dash", "ksh", "busybox"];

/// What `all` means here: it leaves alone the rules that ShellCheck does not have.
const EVERY_CHECK: &str = "SC1000-SC9999";

/// What `enable=all` turns on: those of ShellCheck's checks that it leaves off by default.
const OPTIONAL_CHECKS: &str = "2002,2230,2236-2237,2243-2244,2248-2250,2292,2310-2312,2335";

#[derive(Default)]
pub(super) struct ShellCheckRc {
    enabled: Vec<Code>,
    disabled: Vec<Code>,
    shell: Option<String>,
    source_paths: Vec<PathBuf>,
}

/// Where ShellCheck looks, in order. The first file that exists is the only one that counts.
pub(super) fn candidates(script: &Path) -> impl Iterator<Item = PathBuf> {
    let folder = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let home = folder("HOME");
    let config = folder("XDG_CONFIG_HOME").or_else(|| Some(home.as_ref()?.join(".config")));
    let above = script.ancestors().skip(1);
    above
        .flat_map(|folder| [".shellcheckrc", "shellcheckrc"].map(|name| folder.join(name)))
        .chain(home.map(|it| it.join(".shellcheckrc")))
        .chain(config.map(|it| it.join("shellcheckrc")))
}

impl ShellCheckRc {
    pub fn parse(file: File) -> Result<Self, Fault> {
        let mut rc = Self::default();
        for line in file.text.lines() {
            let mut rest = line.trim();
            while !rest.is_empty() && !rest.starts_with('#') {
                let Some((key, value, after)) = directive(rest) else {
                    return Err(file.fault(file.range_of(rest), "expected name=value"));
                };
                rc.set(&file, key, value)?;
                rest = after.trim_start();
            }
        }
        Ok(rc)
    }

    fn set(&mut self, file: &File, key: &str, value: &str) -> Result<(), Fault> {
        let fault =
            |part: &str, what| file.fault(file.range_of(part), format!("'{part}' is not {what}"));
        match key {
            "disable" => {
                for item in items(value) {
                    let code = if item == "all" { EVERY_CHECK } else { item }.parse();
                    self.disabled.push(code.map_err(|_| fault(item, "a code such as SC2086"))?);
                }
            }
            "enable" => {
                let names = items(value)
                    .flat_map(|it| items(if it == "all" { OPTIONAL_CHECKS } else { it }));
                // A name that is not known is a check that no rule here does.
                self.enabled.extend(names.filter_map(|name| name.parse::<Code>().ok()));
            }
            "shell" if SHELLS.contains(&value) => self.shell = Some(value.to_owned()),
            "shell" => return Err(fault(value, "a shell").choose(value, SHELLS)),
            "source-path" if value.starts_with("SCRIPTDIR") => self.source_paths.push(value.into()),
            "source-path" => self.source_paths.push(file.path.with_file_name(value)),
            _ if nearest(key, KEYS).is_some() => {
                return Err(fault(key, "a setting").choose(key, KEYS));
            }
            // The file is ShellCheck's, and may hold settings that mean nothing here.
            _ => {}
        }
        Ok(())
    }

    pub fn apply(&self, lint: &mut Lint) {
        lint.choose(&self.enabled, &self.disabled);
        lint.defaults.shell.clone_from(&self.shell);
        lint.defaults.source_paths.clone_from(&self.source_paths);
    }
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

/// Cuts `key=value` from the start of `text`, and gives the two and what follows.
fn directive(text: &str) -> Option<(&str, &str, &str)> {
    let (key, rest) = text.split_once('=')?;
    let (key, rest) = (key.trim_end(), rest.trim_start());
    if key.is_empty() || key.contains(char::is_whitespace) {
        return None;
    }
    if let Some(quote @ ('"' | '\'')) = rest.chars().next() {
        let (value, after) = rest[1..].split_once(quote)?;
        return Some((key, value, after));
    }
    // A list goes on past the spaces around a comma.
    let mut is_open = false;
    let mut end = 0;
    for word in rest.split_inclusive(char::is_whitespace) {
        let bare = word.trim();
        if bare.starts_with('#')
            || end > 0 && !is_open && !bare.is_empty() && !bare.starts_with(',')
        {
            break;
        }
        is_open = bare.ends_with(',') || is_open && bare.is_empty();
        end += word.len();
    }
    let end = rest[..end].find('#').unwrap_or(end);
    Some((key, rest[..end].trim_end(), &rest[end..]))
}
