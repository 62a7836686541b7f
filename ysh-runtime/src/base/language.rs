//! Which language the shell speaks.

/// The language that an [`Interpreter`](crate::Interpreter) starts in. A script can change it with `shopt`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The bash-compatible language.
    Osh,
    /// YSH.
    Ysh,
}
