//! `Str`: a byte string in one word.
//!
//! An odd word holds up to seven bytes and their number. An even word points to a counted buffer.
//! A string that fits inline is always inline, so an inline string equals only the same word.
#![allow(unsafe_code)]

mod join;
mod traits;

use std::cell::Cell;
use std::hash::{BuildHasher, Hasher};
use std::num::NonZero;
use std::ptr::NonNull;

use foldhash::SharedSeed;
use foldhash::fast::SeedableRandomState;

use crate::heap::{Count, pool};
use crate::{ErrorKind, ValueError, limits};

const WORD: usize = size_of::<usize>();
const INLINE: usize = WORD - 1;
const HIGH_BITS: u64 = u64::from_ne_bytes([0x80; 8]);
const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const HEADER: usize = size_of::<Buffer>();

/// The header of a long string, which its bytes follow.
#[repr(C)]
pub(super) struct Buffer {
    count: Count,
    /// Zero until it is needed.
    hash: Cell<u32>,
    len: usize,
    /// The size of the whole block, which is even, plus [`IS_ASCII`].
    size: Cell<usize>,
}

/// Set once the bytes are known to be ASCII.
const IS_ASCII: usize = 1;

impl Buffer {
    #[inline(always)]
    fn size(&self) -> usize {
        self.size.get() & !IS_ASCII
    }
}

/// An immutable string of bytes, usually but not always UTF-8. Cloning it never copies the bytes.
#[repr(transparent)]
pub struct Str(NonNull<Buffer>);

impl Str {
    /// The empty string.
    #[inline]
    pub const fn new() -> Self {
        Self::inline(0, 0)
    }

    /// `bytes` holds the string from its lowest byte up, then zeros.
    #[inline(always)]
    const fn inline(bytes: usize, len: usize) -> Self {
        // `as_bytes` trusts the length. Every caller has just checked it, so the mask is free.
        let len = len & INLINE;
        let word = if cfg!(target_endian = "little") { bytes << 8 } else { bytes.swap_bytes() };
        // SAFETY: the lowest bit is set.
        Self(NonNull::without_provenance(unsafe { NonZero::new_unchecked(word | len << 1 | 1) }))
    }

    /// The first argument of [`Self::inline`].
    #[inline(always)]
    fn inline_bytes(&self) -> usize {
        if cfg!(target_endian = "little") {
            self.word() >> 8
        } else {
            (self.word() & !0xff).swap_bytes()
        }
    }

    /// Copies `bytes`.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        if bytes.len() <= INLINE {
            Self::inline(pack(bytes), bytes.len())
        } else {
            Self::long(bytes)
        }
    }

    /// Copies the first `len` of `bytes`. The bytes after them let a short string be read as a word.
    #[inline(always)]
    #[doc(hidden)]
    pub fn from_start(bytes: &[u8], len: usize) -> Self {
        match bytes.first_chunk() {
            Some(word) if len <= INLINE => {
                Self::inline(usize::from_le_bytes(*word) & !(usize::MAX << (8 * len)), len)
            }
            _ => Self::from_bytes(&bytes[..len]),
        }
    }

    fn long(bytes: &[u8]) -> Self {
        // SAFETY: the capacity is the length.
        let text = unsafe { Self::joined(&[bytes], bytes.len()) };
        text.unwrap_or_else(|| pool::exhausted(bytes.len()))
    }

    /// The decimal digits of `number`.
    #[inline]
    pub fn from_int(number: i64) -> Self {
        if (0..10_000_000).contains(&number) && INLINE >= 7 {
            // Splits 8 digits into 4 + 4, then pairs, then single ones, in all lanes at once.
            let fours = (number as u64 / 10_000) | (number as u64 % 10_000) << 32;
            let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
            let pairs = (fours - 100 * high) << 16 | high;
            let high = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
            let digits = (pairs - 10 * high) << 8 | high;
            let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
            return Self::inline(((digits | ZEROS) >> (8 * zeros)) as usize, 8 - zeros);
        }
        Self::from_bytes(itoa::Buffer::new().format(number).as_bytes())
    }

    /// Undoes [`Self::from_int`] in a few instructions, for numbers from zero that are short enough
    /// to need no allocation. Any other string gives `None`.
    #[inline(always)]
    #[doc(hidden)]
    pub fn short_int(&self) -> Option<i64> {
        if !self.is_inline() || self.is_empty() {
            return None;
        }
        let (len, values) = (self.len(), self.inline_bytes() as u64 ^ ZEROS);
        let digits = values << (8 * (8 - len));
        let is_over_nine = (digits | digits.wrapping_add(0x7676_7676_7676_7676)) & HIGH_BITS != 0;
        if is_over_nine || (values as u8 == 0 && len > 1) {
            return None;
        }
        let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
        Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64)
    }

    /// Joins `parts` with at most one allocation, or fails if the result is too long.
    pub fn concat(parts: &[&[u8]]) -> Result<Self, ValueError> {
        let len = parts.iter().fold(0_usize, |len, part| len.saturating_add(part.len()));
        if len <= INLINE {
            let bytes =
                parts.iter().rev().fold(0, |bytes, part| bytes << (8 * part.len()) | pack(part));
            return Ok(Self::inline(bytes, len));
        }
        Self::check_len(len)?;
        // SAFETY: `len` is the sum of the lengths, which has not saturated.
        unsafe { Self::joined(parts, len) }.ok_or_else(|| ValueError::out_of_memory(len))
    }

    /// A string of `len` bytes, which start as zeros and are written by `fill`.
    #[inline]
    #[doc(hidden)]
    pub fn build(len: usize, fill: impl FnOnce(&mut [u8])) -> Result<Self, ValueError> {
        if len <= INLINE {
            let mut bytes = [0; INLINE];
            fill(&mut bytes[..len]);
            return Ok(Self::from_bytes(&bytes[..len]));
        }
        Self::check_len(len)?;
        // SAFETY: there are no parts.
        let text = unsafe { Self::joined(&[], len) };
        let mut text = text.ok_or_else(|| ValueError::out_of_memory(len))?;
        // SAFETY: nothing else refers to the block, which has room for `len` bytes.
        unsafe {
            let start = text.0.cast::<u8>().add(HEADER);
            start.write_bytes(0, len);
            text.0.as_mut().len = len;
            fill(std::slice::from_raw_parts_mut(start.as_ptr(), len));
        }
        Ok(text)
    }

    /// Fails if a string of `len` bytes is over [`limits::STR_BYTES`] or the memory ceiling.
    #[inline]
    #[doc(hidden)]
    pub fn check_len(len: usize) -> Result<(), ValueError> {
        if len <= limits::STR_BYTES { pool::check_room(len) } else { Err(too_long()) }
    }

    /// Makes room for `more` bytes in the buffer of a future string, or fails as
    /// [`check_len`](Self::check_len) does or when memory runs out.
    #[inline]
    pub fn reserve(buffer: &mut Vec<u8>, more: usize) -> Result<(), ValueError> {
        crate::error::reserve(buffer, more)
    }

    /// A string with a buffer, so `capacity` should be too much to be inline.
    ///
    /// # Safety
    /// `parts` together are no longer than `capacity`.
    #[inline(always)]
    unsafe fn joined(parts: &[&[u8]], capacity: usize) -> Option<Self> {
        let size = pool::round_up(HEADER.saturating_add(capacity));
        // SAFETY: the size is rounded, and includes the header.
        let block = unsafe { pool::allocate(size) }?;
        let mut len = 0;
        // SAFETY: the new block has room for the header and `capacity` bytes.
        unsafe {
            for part in parts {
                block
                    .add(HEADER + len)
                    .as_ptr()
                    .copy_from_nonoverlapping(part.as_ptr(), part.len());
                len += part.len();
            }
            let (hash, size) = (Cell::new(0), Cell::new(size));
            block.cast().write(Buffer { count: Count::one(), hash, len, size });
        }
        Some(Self(block.cast()))
    }

    /// Appends `bytes`: in place when the string is not shared, in amortised constant time a byte.
    #[inline]
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        if self.append(bytes).is_none() {
            pool::exhausted(self.len() + bytes.len());
        }
    }

    /// Like [`Self::push_bytes`], but fails past the length limit or when memory runs out.
    #[inline]
    pub fn try_push_bytes(&mut self, bytes: &[u8]) -> Result<(), ValueError> {
        let len = self.len() + bytes.len();
        Self::check_len(len)?;
        self.append(bytes).ok_or_else(|| ValueError::out_of_memory(len))
    }

    fn append(&mut self, bytes: &[u8]) -> Option<()> {
        let old_len = self.len();
        let len = old_len + bytes.len();
        if len <= INLINE {
            *self = Self::inline(self.inline_bytes() | pack(bytes) << (8 * old_len), len);
            return Some(());
        }
        let Some(size) = self.buffer().filter(|it| it.count.get() == 1).map(Buffer::size) else {
            if !bytes.is_empty() {
                // SAFETY: `len` is the length of the two.
                *self = unsafe { Self::joined(&[self, bytes], len + pool::GRAIN) }?;
            }
            return Some(());
        };
        // SAFETY: this is the only reference to the block, so `bytes` is not inside it and it may
        // move. It has room for `len` bytes before they are written.
        unsafe {
            if HEADER + len > size {
                let larger = pool::round_up((HEADER + len).max(size + size / 2));
                self.0 = pool::grow(self.0.cast(), size, larger)?.cast();
                self.0.as_ref().size.update(|old| larger | old & IS_ASCII);
            }
            let end = self.0.cast::<u8>().add(HEADER + old_len);
            end.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            let buffer = self.0.as_mut();
            buffer.len = len;
            buffer.hash.set(0);
            if buffer.size.get() & IS_ASCII != 0 && !bytes.is_ascii() {
                buffer.size.set(buffer.size());
            }
        }
        Some(())
    }

    /// The bytes.
    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        let start = match self.buffer() {
            // SAFETY: the bytes follow the header.
            Some(_) => unsafe { self.0.cast::<u8>().add(HEADER) }.as_ptr().cast_const(),
            None => {
                (&raw const *self).cast::<u8>().wrapping_add(cfg!(target_endian = "little").into())
            }
        };
        // SAFETY: `len` bytes are initialised there, and stay while `self` is borrowed.
        unsafe { std::slice::from_raw_parts(start, self.len()) }
    }

    /// The number of bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.buffer().map_or((self.word() & 0xff) >> 1, |buffer| buffer.len)
    }

    /// Whether there are no bytes.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.word() == 1
    }

    /// Whether every byte is ASCII. A long string remembers that it is, even as it grows.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        let Some(buffer) = self.buffer() else { return self.word() as u64 & HIGH_BITS == 0 };
        if buffer.size.get() & IS_ASCII == 0 && self.as_bytes().is_ascii() {
            buffer.size.update(|size| size | IS_ASCII);
        }
        buffer.size.get() & IS_ASCII != 0
    }

    /// The string for `part`, which is a slice of this one. The whole is shared, not copied.
    #[inline]
    #[doc(hidden)]
    pub fn substring(&self, part: &[u8]) -> Self {
        if std::ptr::eq(part, self.as_bytes()) { self.clone() } else { Self::from_bytes(part) }
    }

    /// Whether both are the same word. That implies equality, and for short strings it is equality.
    #[inline(always)]
    pub fn ptr_eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    /// Copies the bytes to the start of `out` and returns their number, if there is room. It may
    /// write a few bytes more.
    #[doc(hidden)]
    #[inline(always)]
    pub fn copy_into(&self, out: &mut [u8]) -> Option<usize> {
        if self.is_inline() {
            *out.first_chunk_mut()? = self.inline_bytes().to_le_bytes();
        } else {
            out.get_mut(..self.len())?.copy_from_slice(self);
        }
        Some(self.len())
    }

    #[inline(always)]
    fn word(&self) -> usize {
        self.0.addr().get()
    }

    #[inline(always)]
    pub(super) fn is_inline(&self) -> bool {
        self.word() & 1 == 1
    }

    #[inline(always)]
    fn buffer(&self) -> Option<&Buffer> {
        // SAFETY: an even word points to a buffer, which this reference keeps alive.
        if self.is_inline() { None } else { Some(unsafe { self.0.as_ref() }) }
    }

    /// The seeded hash that a [`Map`](super::Map) files this key under.
    #[inline(always)]
    pub(super) fn key_hash(&self) -> u32 {
        let Some(buffer) = self.buffer() else {
            let mut hasher = hasher();
            hasher.write_usize(self.word());
            return hasher.finish() as u32;
        };
        if buffer.hash.get() == 0 {
            buffer.hash.set(long_hash(self));
        }
        buffer.hash.get()
    }

    /// # Safety
    /// The buffer's count has just reached zero.
    #[inline(never)]
    pub(super) unsafe fn free(buffer: NonNull<Buffer>) {
        // SAFETY: the header records the size that the block was allocated with.
        unsafe { pool::free(buffer.cast(), buffer.as_ref().size()) };
    }
}

#[inline(always)]
fn hasher() -> impl Hasher {
    SeedableRandomState::with_seed(0, SharedSeed::global_random()).build_hasher()
}

#[inline(never)]
fn long_hash(bytes: &[u8]) -> u32 {
    let mut hasher = hasher();
    hasher.write(bytes);
    (hasher.finish() as u32).max(1)
}

/// Up to seven bytes as a number, the first lowest. Overlapping reads avoid a loop and a `memcpy`.
#[inline(always)]
fn pack(bytes: &[u8]) -> usize {
    let len = bytes.len();
    if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u32::from_le_bytes(*low) as usize | (u32::from_le_bytes(*high) as usize) << (8 * (len - 4))
    } else if len > 0 {
        let byte = |index: usize| usize::from(bytes[index]) << (8 * index);
        byte(0) | byte(len / 2) | byte(len - 1)
    } else {
        0
    }
}

#[cold]
fn too_long() -> ValueError {
    let limit = limits::STR_BYTES;
    ValueError::new(ErrorKind::Limit, format!("String is too long: the limit is {limit} bytes"))
}

impl Clone for Str {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(buffer) = self.buffer() {
            buffer.count.increment();
        }
        Self(self.0)
    }
}

impl Drop for Str {
    #[inline(always)]
    fn drop(&mut self) {
        if self.buffer().is_some_and(|buffer| buffer.count.decrement()) {
            // SAFETY: that was the last reference.
            unsafe { Self::free(self.0) };
        }
    }
}
