//! What the shell's front end needs from the interpreter: start-up, prompts, history, completion
//! and key bindings. Nothing here touches a terminal.

pub(crate) mod builtins;
pub(crate) mod completion;
pub(crate) mod history;
pub(crate) mod keys;
pub(crate) mod prompt;
pub(crate) mod session;
pub(crate) mod shell;
pub(crate) mod words;

pub(crate) use completion::WORD_BREAKS;
pub use completion::{Candidate, Completions};
pub use history::Expansion;
pub use keys::{Action, EditFunction, Keymap, KeymapName, Keys, Lookup};
pub use prompt::Prompt;
pub use shell::{Code, Exit, Flow, Shell};
use ysh_value::{Str, Value};

use crate::base::error::Result;
use crate::eval::Interp;

#[derive(Default)]
pub(crate) struct State {
    pub(crate) history: history::History,
    pub(crate) completion: completion::Registry,
    keys: Option<Box<Keys>>,
    /// How many commands the main program has read.
    commands: usize,
    /// `c` or `s`, for `$-`, if the program is the code of `-c` or comes from standard input.
    pub(crate) source_letter: Option<u8>,
}

/// The text of a bundled library, such as `///ysh/math.ysh`.
pub fn bundled_file(path: &[u8]) -> Option<&'static [u8]> {
    crate::library::bundled::find(path)
}

impl Interp {
    /// The number of the running command, which a prompt shows as `\#`.
    pub(crate) fn command_number(&self) -> usize {
        self.front.commands
    }

    /// The value of a variable, or `Unset`.
    pub(crate) fn named_value(&mut self, name: &str) -> Value {
        let var = self.var(name.as_bytes());
        self.get_var(var).unwrap_or_default()
    }

    pub(crate) fn set_named_value(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let var = self.var(name.as_bytes());
        self.set_var(var, value.into())
    }

    /// The elements of an array or list variable; a string counts as one element.
    pub(crate) fn strings_of(&mut self, name: &str) -> Vec<Str> {
        match &self.named_value(name) {
            Value::BashArray(array) => array.borrow().values().cloned().collect(),
            Value::List(list) => list.borrow().iter().filter_map(text_of).collect(),
            other => text_of(other).into_iter().collect(),
        }
    }

    /// A setting of the interactive shell: a variable or, in YSH, an entry of `ENV`.
    pub(crate) fn setting(&mut self, name: &str) -> Option<Str> {
        match self.named_value(name) {
            Value::Unset => self.env_setting(name),
            other => text_of(&other),
        }
    }

    /// Whether a pattern from a setting or a flag matches. One that is not valid matches nothing.
    fn setting_matches(&mut self, pattern: &[u8], subject: &[u8]) -> bool {
        let options = ysh_eggex::Options::new().utf8(true).extglob(true);
        self.cached_glob(pattern, options).is_ok_and(|glob| glob.is_match(subject))
    }

    fn numeric_setting(&mut self, name: &str) -> Option<usize> {
        str::from_utf8(&self.setting(name)?).ok()?.trim().parse().ok()
    }
}

fn text_of(value: &Value) -> Option<Str> {
    match value {
        Value::Str(text) => Some(text.clone()),
        Value::Int(number) => Some(Str::from_int(*number)),
        _ => None,
    }
}

/// A bash array of these strings.
pub(crate) fn array_of<T: AsRef<[u8]>>(items: impl IntoIterator<Item = T>) -> Value {
    let array = ysh_value::BashArray::new();
    *array.borrow_mut() = items.into_iter().map(|item| Str::from(item.as_ref())).collect();
    Value::BashArray(array)
}
