//! The order of strings in a locale. The process's own locale stays "C".

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ffi::CString;
use std::ptr::null_mut;

use nix::libc;
use ysh_runtime::host::{ErrorKind, Result};

thread_local! {
    /// The locales asked for so far, with null for one that is not installed.
    static LOADED: RefCell<Vec<(CString, libc::locale_t)>> = const { RefCell::new(Vec::new()) };
}

fn load(name: CString) -> libc::locale_t {
    LOADED.with_borrow_mut(|loaded| {
        if let Some(&(_, locale)) = loaded.iter().find(|(known, _)| *known == name) {
            return locale;
        }
        // SAFETY: the name is a C string, and a null base asks for a new locale.
        let locale = unsafe { libc::newlocale(libc::LC_COLLATE_MASK, name.as_ptr(), null_mut()) };
        loaded.push((name, locale));
        locale
    })
}

pub(super) fn key(locale: &[u8], text: &[u8]) -> Result<Vec<u8>> {
    let (Ok(name), Ok(text)) = (CString::new(locale), CString::new(text)) else {
        return Err(ErrorKind::NotFound.into());
    };
    let locale = load(name);
    if locale.is_null() {
        return Err(ErrorKind::NotFound.into());
    }
    // SAFETY: the locale is never freed, and `strxfrm` writes no more than the size that it is given.
    unsafe {
        let outer = libc::uselocale(locale);
        let mut key = vec![0_u8; libc::strxfrm(null_mut(), text.as_ptr(), 0) + 1];
        libc::strxfrm(key.as_mut_ptr().cast(), text.as_ptr(), key.len());
        libc::uselocale(outer);
        Ok(key)
    }
}
