//! Which language a file is in, and which options it runs under.

use std::collections::HashSet;
use std::path::Path;

use crate::ParseOptions;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The dialect that a file's `#!` line names, or else its extension, well-known name or mode line.
///
/// `None` means that nothing marks the file as a shell script.
pub fn dialect_of(path: Option<&Path>, text: &[u8]) -> Option<ParseOptions> {
    match shebang(text) {
        Some(words) => dialect_named(words.first()?),
        None => path
            .and_then(dialect_of_name)
            .or_else(|| has_mode_line(text).then_some(ParseOptions::OSH)),
    }
}

fn dialect_of_name(path: &Path) -> Option<ParseOptions> {
    let file = path.file_name()?.to_string_lossy();
    match file.rsplit_once('.') {
        Some((_, extension)) => dialect_named(extension),
        None => file.ends_with("shrc").then(|| dialect_named(&file))?,
    }
}

fn dialect_named(name: &str) -> Option<ParseOptions> {
    match name {
        "ysh" | "oil" | "yshrc" => Some(ParseOptions::YSH),
        "osh" | "bash" | "sh" | "dash" | "ash" => Some(ParseOptions::OSH),
        "oshrc" | "bashrc" | "bash_profile" | "bash_logout" => Some(ParseOptions::OSH),
        _ => None,
    }
}

/// Whether the first line tells Emacs or ShellCheck that this is sh, as files to be sourced often do.
fn has_mode_line(text: &[u8]) -> bool {
    let line = String::from_utf8_lossy(&text[..crate::lexer::line(text)]);
    let marks = ["-*- shell-script -*-", "-*- sh -*-", "shellcheck shell="];
    line.starts_with('#') && marks.iter().any(|mark| line.contains(mark))
}

/// The interpreter's name and its arguments, seen through `env`.
fn shebang(text: &[u8]) -> Option<Vec<String>> {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).strip_prefix(b"#!")?;
    let line = String::from_utf8_lossy(text.split(|&byte| byte == b'\n').next()?);
    let words = line.split_whitespace().map(|word| word.rsplit('/').next().unwrap_or(word));
    let is_prelude = |word: &&str| {
        matches!(*word, "env" | "busybox" | "oils-for-unix")
            || word.starts_with('-')
            || word.contains('=')
    };
    Some(words.skip_while(is_prelude).map(str::to_owned).collect())
}

/// A shell of the sh family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shell {
    /// Any that follows POSIX.
    Sh,
    Dash,
    Busybox,
    Bash,
    Ksh,
    Osh,
}

impl Shell {
    /// The one that a `shell=` comment names, or else `default`, or else the `#!` line.
    fn of(text: &[u8], default: Option<&str>) -> Option<Self> {
        if let Some(name) = super::directives::for_file(text, "shell").next().or(default) {
            return Self::named(name);
        }
        let shell = Self::named(shebang(text)?.first()?)?;
        let line = &text[..crate::lexer::line(text)];
        Some(if memchr::memmem::find(line, b"busybox").is_some() { Self::Busybox } else { shell })
    }

    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sh" => Self::Sh,
            "dash" => Self::Dash,
            "ash" | "busybox" => Self::Busybox,
            "bash" | "bats" => Self::Bash,
            "ksh" | "ksh88" | "ksh93" | "mksh" | "oksh" => Self::Ksh,
            "osh" => Self::Osh,
            _ => return None,
        })
    }
}

/// The options that a file runs under. One that is changed anywhere counts as changed everywhere.
#[derive(Debug, Default)]
pub(super) struct Settings {
    /// It starts as YSH, so the environment is in `ENV` alone.
    pub is_ysh: bool,
    pub has_shebang: bool,
    /// The shell that it is written for, if anything says.
    pub shell: Option<Shell>,
    set: HashSet<String>,
    unset: HashSet<String>,
}

impl Settings {
    pub fn new(text: &[u8], options: ParseOptions, default_shell: Option<&str>) -> Self {
        let words = shebang(text).unwrap_or_default();
        let mut settings = Self {
            is_ysh: options.contains(ParseOptions::YSH),
            has_shebang: !words.is_empty(),
            shell: Shell::of(text, default_shell),
            ..Self::default()
        };
        if settings.is_ysh {
            settings.record("ysh:all", true);
        } else if options.contains(ParseOptions::UPGRADE) {
            settings.record("ysh:upgrade", true);
        }
        settings.record_set(words.iter().skip(1).map(String::as_str));
        settings
    }

    /// Whether it must run on a shell without bash's extensions.
    pub fn is_posix(&self) -> bool {
        matches!(self.shell, Some(Shell::Sh | Shell::Dash))
    }

    pub fn record(&mut self, option: &str, is_on: bool) {
        let names = if is_on { &mut self.set } else { &mut self.unset };
        names.insert(option.replace("oil:", "ysh:"));
    }

    /// Follows the arguments of `set`.
    pub fn record_set<'a>(&mut self, mut words: impl Iterator<Item = &'a str>) {
        while let Some(word) = words.next().filter(|&it| it.starts_with(['-', '+']) && it != "--") {
            for letter in word.chars().skip(1) {
                let option = match letter {
                    'e' => "errexit",
                    'u' => "nounset",
                    'a' => "allexport",
                    'f' => "noglob",
                    'o' | 'O' => words.next().unwrap_or_default(),
                    _ => continue,
                };
                self.record(option, word.starts_with('-'));
            }
        }
    }

    /// Whether the option is on for some part of the file.
    pub fn is_ever_on(&self, option: &str) -> bool {
        let groups: &[&str] = match option {
            "errexit" | "nounset" | "simple_word_eval" => &["ysh:upgrade", "ysh:all"],
            "strict_errexit" => &["strict:all", "ysh:all"],
            "no_exported" | "no_osh_builtins" | "simple_test_builtin" | "simple_trap_builtin" => {
                &["ysh:all"]
            }
            _ => &[],
        };
        self.set.contains(option) || groups.iter().any(|group| self.set.contains(*group))
    }

    pub fn is_turned_off(&self, option: &str) -> bool {
        self.unset.contains(option)
    }

    /// Whether the option is on and nothing turns it off.
    pub fn stays_on(&self, option: &str) -> bool {
        self.is_ever_on(option)
            && !self.unset.contains(option)
            && !self.unset.iter().any(|name| name.contains(':'))
    }

    /// Whether unquoted expansions are split, as in sh.
    pub fn splits_words(&self) -> bool {
        !self.is_ever_on("simple_word_eval")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shebang_comes_before_the_name() {
        let of = |path, text: &str| dialect_of(Some(Path::new(path)), text.as_bytes());
        assert_eq!(of("a.sh", "#!/usr/bin/env -S ysh -x\r\n"), Some(ParseOptions::YSH));
        assert_eq!(of("a.ysh", "\u{feff}#! /bin/bash -e\n"), Some(ParseOptions::OSH));
        assert_eq!(of("a.sh", "#!/usr/bin/python3\n"), None);
        assert_eq!(of("a.ysh", "echo"), Some(ParseOptions::YSH));
        assert_eq!(of("home/.bashrc", ""), Some(ParseOptions::OSH));
        assert_eq!(of("oils/yshrc", ""), Some(ParseOptions::YSH));
        assert_eq!(of("git", "# completion  -*- shell-script -*-\n"), Some(ParseOptions::OSH));
        assert_eq!(of("bin/sh", "\x7fELF"), None);
    }
}
