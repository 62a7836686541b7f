//! The command line.
//!
//! A shell's flags follow rules that clap cannot express (`+o`, `-oo a b`, flags after `-c`), and
//! building a clap command takes longer than many scripts do. So a small scanner reads them, and
//! clap serves the tools, `--help` and the mistakes.

mod flags;
pub(crate) mod usage;

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use flags::{Effect, LONG_FLAGS};

use crate::render::clean;

/// What the flags ask of the shell.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Invocation {
    pub(crate) program: Program,
    /// `$0`, if an operand gives it.
    pub(crate) name: Option<OsString>,
    pub(crate) arguments: Vec<OsString>,
    /// Options to turn on or off, in order.
    pub(crate) settings: Vec<(Setting, bool)>,
    pub(crate) preloads: Vec<Preload>,
    pub(crate) as_bash: bool,
    pub(crate) interactive: bool,
    pub(crate) login: bool,
    pub(crate) restricted: bool,
    pub(crate) no_editing: bool,
    pub(crate) no_profile: bool,
    pub(crate) no_rc: bool,
    pub(crate) rc_file: Option<OsString>,
    pub(crate) rc_folder: Option<OsString>,
    pub(crate) location_name: Option<OsString>,
    pub(crate) first_line: Option<u32>,
}

/// Where the code comes from.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) enum Program {
    #[default]
    Stdin,
    Text(OsString),
    File(OsString),
}

/// A shell option, as a flag names it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    /// `-e`
    Letter(u8),
    /// `-o errexit`, `-O nullglob` or `-o ysh:all`
    Named(OsString),
    /// `-o` or `-O` with no name, which lists the options of `set` or of `shopt`.
    List { shopt: bool },
}

/// A file from `--eval` or `--eval-pure`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Preload {
    pub(crate) path: OsString,
    pub(crate) pure: bool,
}

/// Why the command line does not start a shell.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum NotShell {
    /// A long flag that is not the shell's, such as `--help`.
    OtherFlag(OsString),
    Mistake(String),
}

/// Reads the arguments that follow the name of the program.
pub(crate) fn scan(words: impl Iterator<Item = OsString>) -> Result<Invocation, NotShell> {
    let mut words = words.peekable();
    let mut invocation = Invocation::default();
    let (mut from_text, mut from_stdin) = (false, false);
    while let Some(word) = words.next_if(|word| matches!(word.as_bytes(), [b'-' | b'+', ..])) {
        let (on, letters) = match word.as_bytes() {
            b"-" | b"--" => break,
            [b'-', b'-', ..] => {
                long_flag(word, &mut words, &mut invocation)?;
                continue;
            }
            // As in bash, `-login` is not five letters.
            [b'-', name @ ..] if LONG_FLAGS.iter().any(|flag| flag.name.as_bytes() == name) => {
                long_flag(
                    [OsStr::new("-"), &word].join(OsStr::new("")),
                    &mut words,
                    &mut invocation,
                )?;
                continue;
            }
            bytes => (bytes[0] == b'-', &bytes[1..]),
        };
        for &letter in letters {
            match letter {
                b'c' => from_text = true,
                b's' => from_stdin = true,
                b'i' => invocation.interactive = on,
                b'l' => invocation.login = true,
                b'r' => invocation.restricted |= on,
                b'o' | b'O' => {
                    let list = Setting::List { shopt: letter == b'O' };
                    invocation.settings.push((words.next().map_or(list, Setting::Named), on));
                }
                _ => invocation.settings.push((Setting::Letter(letter), on)),
            }
        }
    }
    if from_text {
        let text = words.next().ok_or_else(|| NotShell::Mistake("-c needs code to run".into()))?;
        invocation.program = Program::Text(text);
        invocation.name = words.next();
    } else if let Some(path) = words.next_if(|_| !from_stdin) {
        invocation.name = Some(path.clone());
        invocation.program = Program::File(path);
    }
    invocation.arguments = words.collect();
    Ok(invocation)
}

fn long_flag(
    word: OsString,
    words: &mut impl Iterator<Item = OsString>,
    invocation: &mut Invocation,
) -> Result<(), NotShell> {
    let mut parts = word.as_bytes()[2..].splitn(2, |&byte| byte == b'=');
    let (name, attached) = (parts.next(), parts.next());
    let Some(flag) = LONG_FLAGS.iter().find(|flag| Some(flag.name.as_bytes()) == name) else {
        return Err(NotShell::OtherFlag(word));
    };
    let mistake = |what: String| Err(NotShell::Mistake(format!("--{} {what}", flag.name)));
    match flag.effect {
        Effect::Switch(_) if attached.is_some() => return mistake("takes no value".into()),
        Effect::Switch(apply) => apply(invocation),
        Effect::Value(value_name, apply) => {
            let attached = attached.map(|value| OsStr::from_bytes(value).to_owned());
            let Some(value) = attached.or_else(|| words.next()) else {
                return mistake(format!("needs a value ({value_name})"));
            };
            if !apply(invocation, value.clone()) {
                return mistake(format!("cannot be '{}'", clean(value.as_bytes())));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scanned(line: &str) -> Result<Invocation, NotShell> {
        scan(line.split_whitespace().map(OsString::from))
    }

    #[test]
    fn the_code_of_c_is_the_first_operand() {
        let invocation = scanned("-c +x -- -code name -a").unwrap();
        assert_eq!(invocation.program, Program::Text("-code".into()));
        assert_eq!(invocation.settings, [(Setting::Letter(b'x'), false)]);
        assert_eq!(
            (invocation.name, invocation.arguments),
            (Some("name".into()), vec!["-a".into()])
        );
    }

    #[test]
    fn o_at_the_end_lists_the_options() {
        assert_eq!(scanned("+O").unwrap().settings, [(Setting::List { shopt: true }, false)]);
    }

    #[test]
    fn long_flags_check_their_values() {
        let mistake = |message: &str| Err(NotShell::Mistake(message.into()));
        assert_eq!(scanned("--location-start-line=7").unwrap().first_line, Some(7));
        assert_eq!(
            scanned("--location-start-line x"),
            mistake("--location-start-line cannot be 'x'")
        );
        assert_eq!(scanned("--rcfile"), mistake("--rcfile needs a value (FILE)"));
        assert_eq!(scanned("--norc=1"), mistake("--norc takes no value"));
        assert_eq!(scanned("-e --help"), Err(NotShell::OtherFlag("--help".into())));
    }
}
