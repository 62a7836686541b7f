//! `$0`, `$1` and the rest.

use ysh_value::{List, Str, ValueError, gc};

/// The arguments of every active call, end to end, so that a call or a `shift` allocates nothing.
#[derive(Default)]
pub(crate) struct Positional {
    words: Vec<Str>,
    /// Where the words of the innermost call begin.
    base: usize,
    /// Where `$1` is.
    first: usize,
    /// `set` has replaced the words of the innermost call.
    is_replaced: bool,
    dollar0: Str,
    /// `ARGV`, once it has been used.
    argv: Option<List>,
    script_arguments: Vec<Str>,
}

/// Where the parameters were before a call.
#[must_use]
pub(crate) struct Caller {
    base: usize,
    first: usize,
    is_replaced: bool,
}

impl Positional {
    /// `$1`, `$2` and so on.
    #[inline]
    pub(crate) fn get(&self) -> &[Str] {
        self.words.get(self.first..).unwrap_or_default()
    }

    /// The arguments of every active call, shifted or not, the outermost first.
    #[inline]
    pub(crate) fn of_all_calls(&self) -> &[Str] {
        &self.words
    }

    /// Fails unless `count` more words fit in an embedder's budget.
    #[inline]
    pub(crate) fn check_room(&self, count: usize) -> Result<(), ValueError> {
        if count <= self.words.capacity() - self.words.len() {
            return Ok(());
        }
        gc::check_room((self.words.len() + count) * size_of::<Str>())
    }

    /// `set -- words`
    pub(crate) fn set(&mut self, words: &[Str]) {
        self.words.truncate(self.base);
        self.words.extend_from_slice(words);
        (self.first, self.is_replaced) = (self.base, true);
    }

    /// The parameters, if `set` has replaced those of the innermost call.
    pub(crate) fn replacement(&self) -> Option<&[Str]> {
        self.is_replaced.then(|| self.get())
    }

    /// Drops the first `count` parameters, unless there are fewer.
    #[inline]
    pub(crate) fn shift(&mut self, count: usize) -> bool {
        let fits = count <= self.get().len();
        if fits {
            self.first += count;
        }
        fits
    }

    #[inline]
    pub(crate) fn enter(&mut self, arguments: &[Str]) -> Caller {
        let caller = Caller {
            base: self.base,
            first: self.first,
            is_replaced: std::mem::take(&mut self.is_replaced),
        };
        (self.base, self.first) = (self.words.len(), self.words.len());
        self.words.extend_from_slice(arguments);
        caller
    }

    #[inline]
    pub(crate) fn leave(&mut self, caller: Caller) {
        self.words.truncate(self.base);
        (self.base, self.first) = (caller.base, caller.first);
        self.is_replaced = caller.is_replaced;
    }

    /// `$0`
    pub(crate) fn dollar0(&self) -> &Str {
        &self.dollar0
    }

    /// Replaces `$0`, and returns what it was.
    pub(crate) fn replace_dollar0(&mut self, dollar0: Str) -> Str {
        std::mem::replace(&mut self.dollar0, dollar0)
    }

    /// Sets `$0` and the arguments of the script: `$@`, and `ARGV` in YSH.
    pub(crate) fn set_script(&mut self, dollar0: Str, arguments: Vec<Str>) {
        self.set(&arguments);
        if let Some(argv) = &self.argv {
            *argv.borrow_mut() = arguments.iter().cloned().map(Into::into).collect();
        }
        (self.dollar0, self.script_arguments) = (dollar0, arguments);
    }

    pub(crate) fn argv(&mut self) -> List {
        self.argv.get_or_insert_with(|| self.script_arguments.iter().cloned().collect()).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<Str> {
        text.split(' ').map(Str::from).collect()
    }

    #[test]
    fn a_call_leaves_the_parameters_of_its_caller_alone() {
        let mut positional = Positional::default();
        positional.set_script("script".into(), words("a b c"));
        assert!(positional.shift(1));
        let caller = positional.enter(&words("x"));
        assert!(!positional.shift(2));
        positional.set(&words("y z"));
        assert_eq!(positional.get(), words("y z"));
        assert_eq!(positional.of_all_calls(), words("a b c y z"));
        positional.leave(caller);
        assert_eq!(positional.get(), words("b c"));
        assert_eq!(positional.argv().len(), 3);
    }
}
