//! The C entry point that both programs share.
#![allow(unsafe_code)]

use std::ffi::{CStr, OsStr, c_char, c_int};
use std::os::unix::ffi::OsStrExt;

/// Defines the C `main` and the allocator of a `#![no_main]` program.
#[doc(hidden)]
#[macro_export]
macro_rules! define_main {
    () => {
        #[global_allocator]
        static ALLOCATOR: $crate::Allocator = $crate::Allocator;

        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        extern "C" fn main(
            count: std::ffi::c_int,
            words: *const *const std::ffi::c_char,
        ) -> std::ffi::c_int {
            // SAFETY: these are the arguments of `main`.
            unsafe { $crate::enter(count, words) }
        }
    };
}

/// Runs the program, and returns its exit status.
///
/// # Safety
///
/// `words` must point to `count` C strings, as the second argument of `main` does.
pub unsafe fn enter(count: c_int, words: *const *const c_char) -> c_int {
    let words = (0..usize::try_from(count).unwrap_or(0)).map(|index| {
        // SAFETY: the caller promises a string at each index below `count`.
        OsStr::from_bytes(unsafe { CStr::from_ptr(*words.add(index)) }.to_bytes()).to_owned()
    });
    crate::start::run(words).into()
}
