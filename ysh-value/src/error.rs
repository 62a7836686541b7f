//! The error of an operation on values.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use bstr::ByteSlice;

/// What kind of fault a [`ValueError`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An operand has the wrong type.
    Type,
    /// An operand has the right type and an unusable value, such as a zero divisor.
    Value,
    /// An index is out of range, or a key is missing.
    Lookup,
    /// The result would pass one of the [`limits`](crate::limits), or memory ran out.
    Limit,
    /// `~==` was given operands that it cannot convert.
    Approximate,
    /// A value has no JSON or J8 form.
    Encode,
    /// Text is not valid JSON or J8.
    Decode,
}

impl ErrorKind {
    /// The exit status that YSH gives an error of this kind.
    pub fn status(self) -> i32 {
        match self {
            Self::Type | Self::Value | Self::Lookup | Self::Limit => 3,
            Self::Approximate => 1,
            Self::Encode | Self::Decode => 4,
        }
    }
}

/// A failed operation. It is one word, so `Result<Value, ValueError>` is no larger than a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<Cow<'static, str>>,
    span: Option<Range<usize>>,
}

impl ValueError {
    /// Makes an error with no hint.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), hint: None, span: None }))
    }

    /// Adds advice on how to fix the fault.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Advice on how to fix it, if there is any.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The bytes of the input that a decoder could not accept.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// A fault at `span` of `input`, whose message gives the place and the text there.
    #[cold]
    pub(crate) fn decoding(input: &[u8], span: Range<usize>, problem: &str) -> Self {
        let span = span.start.min(input.len())..span.end.min(input.len());
        let (before, rest) = input.split_at(span.start);
        let line = 1 + memchr::memchr_iter(b'\n', before).count();
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        let column = 1 + before[line_start..].iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let found = match &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())] {
            [] if rest.is_empty() => "the end of the input".to_owned(),
            [] => "the end of the line".to_owned(),
            text => excerpt(text),
        };
        let message = format!("{problem} (line {line}, column {column}, at {found})");
        let mut error = Self::new(ErrorKind::Decode, message);
        error.0.span = Some(span);
        error
    }

    /// Starts the message with a line of a table, in place of any position inside a cell.
    #[cold]
    pub(crate) fn on_line(mut self, line: u64) -> Self {
        let Details { message, span, .. } = &mut *self.0;
        let end = span.take().and_then(|_| message.find(" (line ")).unwrap_or(message.len());
        *message = format!("line {line}: {}", &message[..end]);
        self
    }

    #[cold]
    pub(crate) fn out_of_memory(bytes: usize) -> Self {
        Self::new(
            ErrorKind::Limit,
            format!("Out of memory: {bytes} bytes are over the memory limit"),
        )
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for ValueError {}

/// Quotes the start of a user's string for a message, with control characters escaped.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let end = text.char_indices().nth(SHOWN).map_or(text.len(), |(start, ..)| start);
    let mut quoted = Vec::new();
    crate::j8::encode_for_display(&text[..end], &mut quoted);
    String::from_utf8_lossy(&quoted).into_owned() + if end < text.len() { "..." } else { "" }
}

/// Names the bytes in a text that nobody can see, if it has those that files often bring along.
#[doc(hidden)]
pub fn hidden_bytes(text: &[u8]) -> Option<&'static str> {
    match text {
        [0xef, 0xbb, 0xbf, ..] => {
            Some("the text starts with a byte-order mark: remove it with .trimStart(u'\\u{feff}')")
        }
        [.., b'\r'] => Some(
            "the text ends in a carriage return, from a Windows line end: remove it with .trim()",
        ),
        _ => None,
    }
}

/// Makes room for `more` bytes of output, or fails past the string limit or when memory runs out.
#[inline]
pub(crate) fn reserve(out: &mut Vec<u8>, more: usize) -> Result<(), ValueError> {
    if out.capacity() - out.len() >= more {
        return Ok(());
    }
    let len = out.len().saturating_add(more);
    crate::Str::check_len(len)?;
    out.try_reserve(more).map_err(|_| ValueError::out_of_memory(len))
}
