//! Eggexes: YSH's regular expressions, which compose as trees and print in other dialects.

mod print;
mod read;
mod template;

pub use print::Dialect;
pub use template::{Reference, ReferenceKind, Splice, Template};

use crate::{Error, Regex};

/// An eggex whose splices are filled in.
///
/// ```
/// use ysh_eggex::{Dialect, Eggex};
///
/// let eggex = Eggex::parse(b"/ 'v' <capture d+ as major> /")?;
/// assert_eq!(eggex.print(Dialect::Ere)?, b"v([[:digit:]]+)");
/// assert_eq!(eggex.print(Dialect::Python)?, br"v(?P<major>\d+)");
/// assert_eq!(eggex.regex().find(b"rev12")?, Some(2..5));
/// # Ok::<(), ysh_eggex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Eggex {
    regex: Regex,
    preference: Dialect,
}

impl Eggex {
    /// Reads an eggex literal, slashes included. For one with splices, use [`Template`].
    pub fn parse(text: &[u8]) -> Result<Self, Error> {
        Template::parse(text)?.resolve(|_| None)
    }

    /// What matches it. Plain parentheses are numbered groups, as they are in its ERE.
    #[inline]
    pub fn regex(&self) -> &Regex {
        &self.regex
    }

    /// The dialect named after its second `;`, or [`Dialect::Ere`].
    pub fn preference(&self) -> Dialect {
        self.preference
    }

    /// The pattern in another syntax.
    ///
    /// ERE has no way to write flags or names, so they are left out. Nor can it write a negated
    /// name inside a class, or repeat a string without a group around it; those are errors.
    pub fn print(&self, dialect: Dialect) -> Result<Vec<u8>, Error> {
        print::print(&self.regex.tree, self.regex.options, dialect)
    }
}
