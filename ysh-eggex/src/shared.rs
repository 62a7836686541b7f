//! One pattern for many threads.

use std::fmt;
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use regex_automata::util::pool::Pool;

/// A [`Regex`](crate::Regex), [`Eggex`](crate::Eggex) or [`Glob`](crate::Glob) that threads can
/// share, in a `static` or an `Arc`.
///
/// A pattern keeps the automata that its searches build, so each thread borrows a copy of its own.
/// Copies are kept for reuse, and no search waits for another.
///
/// ```
/// use std::sync::LazyLock;
/// use ysh_eggex::{Eggex, Shared};
///
/// static NUMBER: LazyLock<Shared<Eggex>> =
///     LazyLock::new(|| Shared::new(Eggex::parse(b"/ d+ /").unwrap()));
///
/// let search = |text: &'static [u8]| std::thread::spawn(|| NUMBER.get().regex().find(text));
/// let found = [search(b"a1"), search(b"22b")].map(|thread| thread.join().unwrap());
/// assert_eq!(found, [Ok(Some(1..2)), Ok(Some(0..2))]);
/// ```
pub struct Shared<P>(Pool<P, Box<dyn Fn() -> P + Send + Sync>>);

impl<P: Clone + Send + 'static> Shared<P> {
    /// Takes a pattern to share.
    pub fn new(pattern: P) -> Self {
        let original = Mutex::new(pattern);
        let copy = move || original.lock().unwrap_or_else(PoisonError::into_inner).clone();
        Self(Pool::new(Box::new(copy)))
    }

    /// The pattern, for this thread alone until the result is dropped.
    #[inline]
    pub fn get(&self) -> impl Deref<Target = P> {
        self.0.get()
    }
}

impl<P> fmt::Debug for Shared<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shared").finish_non_exhaustive()
    }
}
