//! Reads of freed values. `cargo xtask memcheck` fails unless its checker finds each one, and
//! nothing else runs them.
#![allow(unsafe_code)]

use std::hint::black_box;

use ysh_value::{Gc, Str, Trace, Tracer};

#[test]
fn freed_string() {
    let text = Str::from("too long to be inline");
    let first = text.as_ptr();
    drop(text);
    // SAFETY: it is not; this is the fault.
    black_box(unsafe { first.read_volatile() });
}

#[test]
fn freed_object() {
    struct Byte(u8);
    impl Trace for Byte {
        fn trace(&self, _: &mut Tracer) {}
        fn clear(&self) {}
    }
    let object = Gc::new(Byte(1));
    let byte = &raw const object.0;
    drop(object);
    // SAFETY: it is not; this is the fault.
    black_box(unsafe { byte.read_volatile() });
}
