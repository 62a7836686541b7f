//! What one file does with the old name and the new one, and with names that it computes.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::rc::Rc;

use ysh_syntax::{TextRange, TextSize};

use super::spelling::Spelling;

/// Variables and commands are named apart, except that a proc is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Variable,
    Command,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Read,
    /// `${x:-default}` or `test -n "$x"`, which expect that it may not be set.
    Test,
    /// An assignment, or the definition of a command.
    Write {
        /// The construct, after which the value is there.
        extent: TextRange,
        is_conditional: bool,
    },
    /// `local x`, which holds from the end of its command to the end of `list`.
    Local {
        command: TextRange,
        list: TextRange,
    },
    /// `declare -g x`
    Global,
    /// `export x`, `x=1 command` or `export -f f`
    Export,
    /// `unset -f f`
    Unset,
    /// `module.x`, with the file that defines it.
    Member(PathBuf),
    /// `use module --pick x`, with the file that defines it.
    Pick(PathBuf),
    /// An item of `__provide__`.
    Provide,
}

impl Role {
    pub fn defines(&self) -> bool {
        matches!(self, Self::Write { .. } | Self::Local { .. } | Self::Global)
    }
}

/// When the code around a name runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    Now,
    /// In the middle of any function, as a trap or an alias does.
    Later,
    /// In another shell, as with `bash -c`.
    Child,
}

/// A shell function, a proc or a func.
#[derive(Debug)]
pub(super) struct Frame {
    pub name: String,
    pub range: TextRange,
    pub is_shell: bool,
    /// Where it first runs `shift`, after which `$1` may be any argument.
    pub first_shift: Option<TextSize>,
}

/// Text that is arithmetic only if a variable has some attribute.
#[derive(Clone, Debug)]
pub(super) enum Condition {
    /// It is a subscript of this array, which may be associative.
    Indexed(String),
    /// It is assigned to this variable, which may be an integer.
    Integer(String),
}

/// The surroundings of a piece of code.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub frame: Option<Rc<Frame>>,
    pub timing: Timing,
    pub condition: Option<Condition>,
    /// Whether it is in a block or an expression that other code evaluates.
    pub is_quoted: bool,
    /// Whether it is in a loop of its function.
    pub in_loop: bool,
    /// Whether it is in a word that a builtin reads as code or as a name.
    pub is_text: bool,
}

impl Setting {
    /// Enters a subscript of `array`, or with `None` an expansion that is code in any subscript.
    pub fn enter_subscript(&mut self, array: Option<String>) {
        if !matches!(self.condition, Some(Condition::Integer(_))) {
            self.condition = array.map(Condition::Indexed);
        }
    }
}

/// A place that certainly names a variable or a command.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub is_old: bool,
    pub range: TextRange,
    pub space: Space,
    pub role: Role,
    pub setting: Setting,
}

pub(super) const ANY_ARGUMENT: RangeInclusive<usize> = 1..=usize::MAX;

/// Where the value of an expansion comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Variable(String),
    /// Some of the arguments of a function, counted from 1.
    Argument(String, RangeInclusive<usize>),
    /// What a command prints.
    Output(String),
    /// The flows of this file that have this number.
    Several(usize),
    /// The script's arguments, or what it reads.
    Outside,
}

/// How the shell reads text that a script has computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    /// As a name, or as code that may hold any.
    Name(Space),
    /// As arithmetic or a reference. Text from outside is taken to be a value.
    Operand,
    /// As a command that is only asked about, which is usually a program.
    Query,
    /// As a word of code, in which only `$name` is a name.
    Word,
}

/// A place that takes a name from a value.
#[derive(Debug)]
pub(super) struct Sink {
    pub reading: Reading,
    pub text: Spelling,
    pub setting: Setting,
}

/// An attribute that changes how the text around a variable is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Attribute {
    Associative,
    Indexed,
    Integer,
    Reference,
}

/// A feature whose use anywhere in a program makes some names visible as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    /// `set -a`
    ExportsAll,
    /// `$FUNCNAME`
    FunctionNames,
    /// `vars=` or a named capture, which give variables to quoted code.
    BindsKeys,
    /// `evalToDict` or Hay, which turn a block's variables into keys.
    MakesKeys,
}

#[derive(Debug, Default)]
pub(super) struct Facts {
    pub sites: Vec<Site>,
    pub sinks: Vec<Sink>,
    /// The origin of each hole in this file's spellings.
    pub holes: Vec<Origin>,
    /// Text that may become the value of an origin.
    pub flows: Vec<(Origin, Spelling)>,
    /// Each caller and what it runs, which is `None` if that is computed.
    pub calls: Vec<(Setting, Option<String>)>,

    pub attributes: HashSet<(String, Attribute)>,
    pub features: Vec<(Feature, TextRange)>,
    /// The old name as plain text, outside what is only printed.
    pub mentions: Vec<TextRange>,
    /// Either name as the key of a Dict or the name of a capture.
    pub keys: Vec<TextRange>,
    /// Places that cannot be renamed, with the reason.
    pub obstacles: Vec<(Space, TextRange, &'static str)>,
}
