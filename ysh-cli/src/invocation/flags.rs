//! The shell's long flags: one table for the scanner, `--help`, the man page and completions.

use std::ffi::OsString;

use super::{Invocation, Preload, Setting};

/// What a flag does.
pub(super) enum Effect {
    Switch(fn(&mut Invocation)),
    /// Takes a value with this name, and says whether the value is valid.
    Value(&'static str, fn(&mut Invocation, OsString) -> bool),
}

pub(super) struct Flag {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    pub(super) effect: Effect,
}

/// A flag that accepts any path.
macro_rules! path {
    ($name:literal, |$it:ident, $value:ident| $body:expr) => {
        Effect::Value($name, |$it, $value| {
            $body;
            true
        })
    };
}

pub(super) static LONG_FLAGS: &[Flag] = &[
    Flag {
        name: "eval",
        help: "Run FILE before the program; may be repeated",
        effect: path!("FILE", |it, path| it.preloads.push(Preload { path, pure: false })),
    },
    Flag {
        name: "eval-pure",
        help: "Like --eval, with no access to files, processes or the environment",
        effect: path!("FILE", |it, path| it.preloads.push(Preload { path, pure: true })),
    },
    Flag {
        name: "location-str",
        help: "Call the program NAME in error messages",
        effect: path!("NAME", |it, name| it.location_name = Some(name)),
    },
    Flag {
        name: "location-start-line",
        help: "Number the program's lines from N",
        effect: Effect::Value("N", |it, number| {
            it.first_line = number.to_str().and_then(|text| text.parse().ok());
            it.first_line.is_some()
        }),
    },
    Flag {
        name: "rcfile",
        help: "Start an interactive shell with FILE, not ~/.config/oils/yshrc or oshrc",
        effect: path!("FILE", |it, path| it.rc_file = Some(path)),
    },
    Flag {
        name: "init-file",
        help: "The same as --rcfile",
        effect: path!("FILE", |it, path| it.rc_file = Some(path)),
    },
    Flag {
        name: "rcdir",
        help: "Start an interactive shell with the files in DIR, not those in yshrc.d or oshrc.d",
        effect: path!("DIR", |it, path| it.rc_folder = Some(path)),
    },
    Flag {
        name: "norc",
        help: "Start an interactive shell with no start-up file or folder",
        effect: Effect::Switch(|it| it.no_rc = true),
    },
    Flag { name: "login", help: "The same as -l", effect: Effect::Switch(|it| it.login = true) },
    Flag {
        name: "noprofile",
        help: "Do not read the profile files in a login shell",
        effect: Effect::Switch(|it| it.no_profile = true),
    },
    Flag {
        name: "noediting",
        help: "Read plain lines, without the line editor",
        effect: Effect::Switch(|it| it.no_editing = true),
    },
    Flag {
        name: "bash",
        help: "Behave exactly as bash 5.2, as under the name bash",
        effect: Effect::Switch(|it| it.as_bash = true),
    },
    Flag {
        name: "posix",
        help: "The same as -o posix",
        effect: Effect::Switch(|it| it.settings.push((Setting::Named("posix".into()), true))),
    },
    Flag {
        name: "restricted",
        help: "The same as -r: refuse to start, as there is no restricted mode",
        effect: Effect::Switch(|it| it.restricted = true),
    },
    Flag {
        name: "verbose",
        help: "The same as -v: print each line as it is read",
        effect: Effect::Switch(|it| it.settings.push((Setting::Letter(b'v'), true))),
    },
];
