//! Tests of the crate through its public interface.

mod collections;
mod json;
mod memory;
mod operators;
mod pretty;
#[cfg(feature = "serde")]
mod serde;
mod strings;
mod table_reading;
mod table_writing;

use proptest::test_runner::{Config, RngSeed};
use ysh_value::json::{Dialect, decode};
use ysh_value::{List, Value};

/// The same cases on every run.
fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() }
}

/// A value from its JSON8 text.
fn value(text: &str) -> Value {
    decode(text.as_bytes(), Dialect::Json8).unwrap()
}

/// The value's one-line form, without its type.
fn shown(value: &Value) -> String {
    let mut text = Vec::new();
    ysh_value::pretty::test_line(value, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    text.split_once(")   ").map_or(&*text, |(_, rest)| rest).to_owned()
}

fn nested_lists(depth: usize) -> Value {
    (1..depth).fold(List::new().into(), |inner, _| vec![inner].into())
}
