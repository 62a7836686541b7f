//! What every other layer uses: sources, errors, options, and ways to spell text.

pub(crate) mod bash_quote;
pub(crate) mod bash_usage;
pub(crate) mod diagnostic;
pub(crate) mod entry;
pub(crate) mod error;
pub(crate) mod escapes;
pub(crate) mod function_text;
pub(crate) mod hash_order;
pub(crate) mod integers;
pub(crate) mod language;
pub(crate) mod option_examples;
pub(crate) mod options;
pub(crate) mod quote;
pub(crate) mod shortcuts;
pub(crate) mod source;
