//! The specifications that `complete` keeps.

use std::collections::BTreeMap;
use std::rc::Rc;

use ysh_value::Str;

use crate::interactive::words::single_quoted;

bitflags::bitflags! {
    /// The kinds of name that `-A` offers, in the order in which bash lists their candidates.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Actions: u32 {
        const ALIAS = 1;
        const ARRAYVAR = 1 << 1;
        const BINDING = 1 << 2;
        const BUILTIN = 1 << 3;
        const DISABLED = 1 << 4;
        const ENABLED = 1 << 5;
        const EXPORT = 1 << 6;
        const FUNCTION = 1 << 7;
        const HELPTOPIC = 1 << 8;
        const HOSTNAME = 1 << 9;
        const JOB = 1 << 10;
        const KEYWORD = 1 << 11;
        const RUNNING = 1 << 12;
        const SETOPT = 1 << 13;
        const SHOPT = 1 << 14;
        const SIGNAL = 1 << 15;
        const STOPPED = 1 << 16;
        const VARIABLE = 1 << 17;
        const COMMAND = 1 << 18;
        const FILE = 1 << 19;
        const USER = 1 << 20;
        const GROUP = 1 << 21;
        const SERVICE = 1 << 22;
        const DIRECTORY = 1 << 23;
    }

    /// The options of `-o`.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Options: u8 {
        const BASHDEFAULT = 1;
        const DEFAULT = 1 << 1;
        const DIRNAMES = 1 << 2;
        const FILENAMES = 1 << 3;
        const NOQUOTE = 1 << 4;
        const NOSORT = 1 << 5;
        const NOSPACE = 1 << 6;
        const PLUSDIRS = 1 << 7;
    }
}

/// The actions that have a flag of their own.
pub(crate) const ACTION_LETTERS: [(char, Actions); 12] = [
    ('a', Actions::ALIAS),
    ('b', Actions::BUILTIN),
    ('c', Actions::COMMAND),
    ('d', Actions::DIRECTORY),
    ('e', Actions::EXPORT),
    ('f', Actions::FILE),
    ('g', Actions::GROUP),
    ('j', Actions::JOB),
    ('k', Actions::KEYWORD),
    ('s', Actions::SERVICE),
    ('u', Actions::USER),
    ('v', Actions::VARIABLE),
];

/// How to complete the arguments of a command.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Spec {
    pub(crate) actions: Actions,
    pub(crate) options: Options,
    pub(crate) glob: Option<Str>,
    pub(crate) words: Option<Str>,
    pub(crate) prefix: Option<Str>,
    pub(crate) suffix: Option<Str>,
    pub(crate) filter: Option<Str>,
    pub(crate) command: Option<Str>,
    pub(crate) function: Option<Str>,
}

/// What a specification is for.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Command(Vec<u8>),
    /// `-D`: any command without one of its own.
    Default,
    /// `-E`: an empty line.
    Empty,
    /// `-I`: the first word.
    Initial,
}

#[derive(Default)]
pub(crate) struct Registry {
    pub(crate) specs: BTreeMap<Subject, Rc<Spec>>,
    /// The options of the completion under way, which `compopt` can change.
    pub(crate) running: Option<Options>,
    /// Set while Tab is at work, when a file's name may match in another case.
    pub(crate) forgives_case: bool,
}

impl Subject {
    /// As an operand or flag of `complete`.
    pub(crate) fn spelling(&self) -> Vec<u8> {
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-+./:@%,=".contains(byte);
        match self {
            Self::Command(name) if !name.is_empty() && name.iter().all(is_plain) => name.clone(),
            Self::Command(name) => single_quoted(name),
            Self::Default => b"-D".into(),
            Self::Empty => b"-E".into(),
            Self::Initial => b"-I".into(),
        }
    }
}

impl Spec {
    /// The `complete` command that defines it.
    pub(crate) fn definition(&self, subject: &Subject) -> Vec<u8> {
        let mut words: Vec<Vec<u8>> = vec![b"complete".into()];
        let named =
            |flag: char, name: &str| format!("-{flag} {}", name.to_lowercase()).into_bytes();
        words.extend(self.options.iter_names().map(|(name, _)| named('o', name)));
        let mut actions = self.actions;
        for (letter, action) in ACTION_LETTERS.into_iter().filter(|it| self.actions.contains(it.1))
        {
            words.push(format!("-{letter}").into());
            actions.remove(action);
        }
        words.extend(actions.iter_names().map(|(name, _)| named('A', name)));
        let texts =
            [&self.glob, &self.words, &self.prefix, &self.suffix, &self.filter, &self.command];
        for (letter, text) in b"GWPSXC".iter().zip(texts) {
            words.extend(
                text.iter().map(|text| [&[b'-', *letter, b' '], &single_quoted(text)[..]].concat()),
            );
        }
        words.extend(self.function.iter().map(|name| [b"-F ", &name[..]].concat()));
        words.push(subject.spelling());
        [words.join(&b' '), b"\n".into()].concat()
    }
}
