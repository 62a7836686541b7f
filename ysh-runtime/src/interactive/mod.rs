//! What the shell's front end needs from the interpreter: start-up, prompts, history, completion
//! and key bindings. Nothing here touches a terminal.

pub(crate) mod advice;
pub(crate) mod builtins;
pub(crate) mod completion;
pub(crate) mod editing;
pub(crate) mod guest;
pub(crate) mod history;
pub(crate) mod keys;
pub(crate) mod prompt;
pub(crate) mod repository;
pub(crate) mod session;
pub(crate) mod shell;
pub(crate) mod words;

pub use completion::{Candidate, Completions};
pub use editing::{Entered, LineEditor, Session};
pub use history::Expansion;
pub use keys::{Action, EditFunction, Keymap, KeymapName, Keys, Lookup};
pub use prompt::Prompt;
pub use shell::{Code, Exit, Flow, Shell};
use ysh_value::{Str, Value};

use crate::eval::Interp;
pub use crate::eval::commands::prompted::TYPED;

/// The text of a bundled library, such as `///ysh/math.ysh`.
pub fn bundled_file(path: &[u8]) -> Option<&'static [u8]> {
    crate::library::bundled::find(path)
}

/// A bash array of these strings.
pub(crate) fn array_of<T: AsRef<[u8]>>(items: impl IntoIterator<Item = T>) -> Value {
    let array = ysh_value::BashArray::new();
    *array.borrow_mut() = items.into_iter().map(|item| Str::from(item.as_ref())).collect();
    Value::BashArray(array)
}

/// Whether a pattern from a setting or a flag matches. One that is not valid matches nothing.
pub(crate) fn setting_matches(interp: &mut Interp, pattern: &[u8], subject: &[u8]) -> bool {
    let options = ysh_eggex::Options::new().utf8(true).extglob(true);
    interp.cached_glob(pattern, options).is_ok_and(|glob| glob.is_match(subject))
}
