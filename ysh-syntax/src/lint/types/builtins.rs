//! The shell's own funcs, methods, commands, options and variables.
//!
//! `cargo xtask generate` writes `builtins.txt` from the runtime's catalogue.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::{Signature, Type, Usage};

const TABLE: &str = include_str!("builtins.txt");

/// Names that the catalogue describes only under the builtin or the feature that sets them.
const OTHER_VARIABLES: &str = "\
    BASH_CMDS COLUMNS COMPREPLY COMP_ARGV COMP_CWORD COMP_LINE COMP_POINT COMP_WORDBREAKS \
    COMP_WORDS COPROC COPROC_PID DIRSTACK LINES MAPFILE OLDPWD OPTARG OPTERR PS1 PS2 PS3 PWD \
    READLINE_LINE READLINE_POINT REPLY TIMEFORMAT INFINITY NAN OIL_VERSION Obj __builtins__ \
    __provide__ _io _reply io vm";

/// A builtin method.
#[derive(Debug)]
pub(in crate::lint) struct Method {
    pub receiver: &'static str,
    pub name: &'static str,
    /// Whether it is called with `->`.
    pub is_mutating: bool,
    /// `None` for an attribute, such as `io.stdin`.
    pub signature: Option<Signature>,
}

#[derive(Debug, Default)]
pub(in crate::lint) struct Builtins {
    funcs: BTreeMap<&'static str, Type>,
    methods: Vec<Method>,
    /// Each command's usage line, and the flags that its help names.
    commands: BTreeMap<&'static str, (&'static str, &'static str)>,
    /// Those that have been read so far.
    usages: RefCell<BTreeMap<&'static str, Rc<Usage>>>,
    options: BTreeSet<&'static str>,
    variables: BTreeSet<&'static str>,
}

/// The table, which is read once on each thread.
pub(in crate::lint) fn builtins() -> Rc<Builtins> {
    thread_local!(static BUILTINS: Rc<Builtins> = Builtins::read().into());
    BUILTINS.with(Clone::clone)
}

impl Builtins {
    fn read() -> Self {
        let mut all = Self::default();
        all.variables.extend(OTHER_VARIABLES.split(' ').chain(super::CLOSED.iter().copied()));
        for (kind, text) in TABLE.lines().filter_map(|line| line.split_once(' ')) {
            let name = text.split(['(', ' ']).next().unwrap_or(text);
            let method = name.split_once("->").or_else(|| name.split_once('.'));
            match (kind, method) {
                ("method" | "variable", Some((receiver, short))) => all.methods.push(Method {
                    receiver,
                    name: short,
                    is_mutating: name.contains("->"),
                    signature: Signature::from_text(text),
                }),
                ("func", _) => {
                    _ = all.funcs.insert(name, Type::callable(false, Signature::from_text(text)))
                }
                ("command", _) => {
                    _ = all.commands.insert(name, text.split_once("  ").unwrap_or((text, "")))
                }
                ("option", _) => _ = all.options.insert(name),
                ("variable", _) => _ = all.variables.insert(name),
                _ => {}
            }
        }
        all
    }

    pub fn func(&self, name: &str) -> Option<&Type> {
        self.funcs.get(name)
    }

    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.methods.iter()
    }

    /// The method of that name, by preference one that is called with `->` if `is_mutating`.
    pub fn method(&self, receiver: &Type, name: &str, is_mutating: bool) -> Option<&Method> {
        let named = self.methods().filter(|it| it.name == name && receiver.is(it.receiver));
        named.min_by_key(|method| method.is_mutating != is_mutating)
    }

    pub fn has_command(&self, name: &str) -> bool {
        self.commands.contains_key(name)
    }

    pub fn commands(&self) -> impl Iterator<Item = &str> {
        self.commands.keys().copied()
    }

    pub fn usage(&self, name: &str) -> Option<Rc<Usage>> {
        let (&name, &(line, other_flags)) = self.commands.get_key_value(name)?;
        let read = || {
            let mut usage = Usage::read(name, line);
            for flag in other_flags.split_whitespace() {
                usage.flags.entry(flag.to_owned()).or_default();
            }
            Rc::new(usage)
        };
        Some(self.usages.borrow_mut().entry(name).or_insert_with(read).clone())
    }

    pub fn options(&self) -> &BTreeSet<&'static str> {
        &self.options
    }

    /// The names that exist without being defined.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().chain(self.funcs.keys()).copied()
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.contains(name)
    }

    /// The type of a name that the script does not define.
    pub fn type_of(&self, name: &str) -> Option<Type> {
        match name {
            "io" | "_io" => Some(Type::plain("io")),
            "vm" => Some(Type::plain("vm")),
            "ARGV" => Some(Type::strings()),
            "_pipeline_status" | "_process_sub_status" => Some(Type::list_of(Some(Type::INT))),
            "_error" => Some(Type::DICT),
            "_this_dir" | "PWD" => Some(Type::STR),
            "NAN" | "INFINITY" => Some(Type::FLOAT),
            _ => self.func(name).cloned(),
        }
    }
}
