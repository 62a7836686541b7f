//! `$0`, `$1` and the rest.

use ysh_value::{List, Str};

use crate::base::error::Result;
use crate::eval::Interp;

/// The arguments of every active call, end to end, so that a call or a `shift` allocates nothing.
#[derive(Default)]
pub(super) struct Positional {
    pub(super) words: Vec<Str>,
    /// Where the words of the innermost call begin.
    base: usize,
    /// Where `$1` is.
    first: usize,
    dollar0: Str,
    /// `ARGV`, once it has been used.
    argv: Option<List>,
    script_arguments: Vec<Str>,
}

impl Positional {
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.words.len()
    }

    pub(super) fn argv(&mut self) -> List {
        self.argv.get_or_insert_with(|| self.script_arguments.iter().cloned().collect()).clone()
    }
}

impl Interp {
    /// `$1`, `$2` and so on.
    #[inline]
    pub(crate) fn positional(&self) -> &[Str] {
        let positional = &self.vars.positional;
        positional.words.get(positional.first..).unwrap_or_default()
    }

    /// `set -- words`
    pub(crate) fn set_positional(&mut self, words: &[Str]) {
        let positional = &mut self.vars.positional;
        positional.words.truncate(positional.base);
        positional.words.extend_from_slice(words);
        positional.first = positional.base;
    }

    /// Drops the first `count` parameters, unless there are fewer.
    #[inline]
    pub(crate) fn shift_positional(&mut self, count: usize) -> bool {
        let fits = count <= self.positional().len();
        self.vars.positional.first += if fits { count } else { 0 };
        fits
    }

    /// Runs `body` with other positional parameters.
    #[inline]
    pub(crate) fn with_positional<T>(
        &mut self,
        arguments: &[Str],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let positional = &mut self.vars.positional;
        let (outer, end) = ((positional.base, positional.first), positional.end());
        (positional.base, positional.first) = (end, end);
        positional.words.extend_from_slice(arguments);
        let result = body(self);
        let positional = &mut self.vars.positional;
        positional.words.truncate(end);
        (positional.base, positional.first) = outer;
        result
    }

    /// `$0`
    pub(crate) fn dollar0(&self) -> Str {
        self.vars.positional.dollar0.clone()
    }

    /// Replaces `$0`, and returns what it was.
    pub(crate) fn replace_dollar0(&mut self, dollar0: Str) -> Str {
        std::mem::replace(&mut self.vars.positional.dollar0, dollar0)
    }

    /// Sets `$0` and the arguments of the script: `$@`, and `ARGV` in YSH.
    pub(crate) fn set_script_arguments(&mut self, dollar0: Str, arguments: Vec<Str>) {
        self.set_positional(&arguments);
        let positional = &mut self.vars.positional;
        if let Some(argv) = &positional.argv {
            *argv.borrow_mut() = arguments.iter().cloned().map(Into::into).collect();
        }
        (positional.dollar0, positional.script_arguments) = (dollar0, arguments);
    }

    /// Notes the last word of a command, for `$_`.
    #[inline]
    pub(crate) fn set_last_argument(&mut self, word: &Str) {
        self.vars.last_argument = (None, word.clone());
    }

    /// Notes that the last word of a command was `name=text`.
    #[inline]
    pub(crate) fn set_last_assignment(&mut self, name: crate::state::store::VarId, text: Str) {
        self.vars.last_argument = (Some(name), text);
    }
}
