//! What several rules need to know.

mod commands;
mod conditions;
mod content;
mod flow;
mod globs;
mod words;

pub use commands::*;
pub use conditions::*;
pub use content::*;
pub use flow::*;
pub use globs::*;
pub use words::*;

use crate::ast;

/// The item, if there is exactly one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// The one of `names` that `name` most probably misspells.
pub fn nearest<'n>(name: &str, names: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let most = match name.len() {
        0..3 => 0,
        3..7 => 1,
        7..=64 => 2,
        _ => return None,
    };
    let folded = name.to_ascii_lowercase();
    let close = names.filter(|other| *other != name && other.len().abs_diff(name.len()) <= most);
    let scored =
        close.map(|other| (strsim::osa_distance(&folded, &other.to_ascii_lowercase()), other));
    scored
        .filter(|(distance, _)| *distance <= most)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// `1 word` or `2 words`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The expression without the parentheses around it.
pub fn bare(expr: ast::Expr) -> ast::Expr {
    match &expr {
        ast::Expr::Paren(paren) => paren.inner().map_or(expr, bare),
        _ => expr,
    }
}
