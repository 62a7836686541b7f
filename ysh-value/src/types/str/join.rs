//! Joins a few short strings a word at a time, which takes less than calls of `memcpy` would.

use super::{HEADER, INLINE, Str, WORD};
use crate::heap::pool;

impl Str {
    /// Joins `parts`, unless the result would be long.
    #[inline(always)]
    #[doc(hidden)]
    pub fn join_short(parts: &[&Str]) -> Option<Self> {
        let mut len = 0;
        for part in parts {
            len += part.len();
            if len > pool::LARGEST - HEADER - WORD {
                return None;
            }
        }
        if len <= INLINE {
            let add = |bytes, part: &&Str| bytes << (8 * part.len()) | part.inline_bytes();
            return Some(Self::inline(parts.iter().rev().fold(0, add), len));
        }
        // SAFETY: the new buffer has room for the parts, and for a word written at the end of them.
        unsafe {
            let mut joined = Self::joined(&[], len + WORD)?;
            let mut end = joined.0.cast::<u8>().add(HEADER).as_ptr();
            for part in parts {
                end = part.write_to(end);
            }
            joined.0.as_mut().len = len;
            Some(joined)
        }
    }

    /// Gives the end of what it wrote.
    ///
    /// # Safety
    /// `to` has room for the bytes and a word more, outside this string.
    #[inline(always)]
    unsafe fn write_to(&self, to: *mut u8) -> *mut u8 {
        let (from, len) = (self.as_ptr(), self.len());
        // SAFETY: the caller has made the room, and a string with a buffer has at least a word.
        unsafe {
            if self.is_inline() {
                to.cast::<[u8; WORD]>().write(self.inline_bytes().to_le_bytes());
            } else if len <= 2 * WORD {
                to.copy_from_nonoverlapping(from, WORD);
                to.add(len - WORD).copy_from_nonoverlapping(from.add(len - WORD), WORD);
            } else {
                to.copy_from_nonoverlapping(from, len);
            }
            to.add(len)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_of_every_length_are_joined() {
        let letters: Vec<u8> = (1..=255).collect();
        let lengths = || (0..20).chain([40, 255]);
        for (first, second) in lengths().flat_map(|first| lengths().map(move |it| (first, it))) {
            for third in lengths() {
                let parts = [first, second, third].map(|len| &letters[255 - len..]);
                let expected = Some(Str::from(parts.concat())).filter(|it| it.len() <= 480);
                assert_eq!(Str::join_short(&parts.map(Str::from).each_ref()), expected);
            }
        }
    }
}
