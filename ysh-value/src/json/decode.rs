//! The reader. It keeps its own stack, and builds each container at its final size.

use super::{Dialect, depth_limit_message};
use crate::j8::{BYTE_ORDER_MARK, Quote, read_string};
use crate::{Dict, Map, Str, Value, ValueError, limits, number};

type Result<T> = std::result::Result<T, ValueError>;

/// Reads one value, which must be the whole of `input` but for space and a byte-order mark.
///
/// Integers of any size stay exact. Of two entries with one key, the later gives the value.
pub fn decode(input: &[u8], dialect: Dialect) -> Result<Value> {
    if let [0xff, 0xfe, ..] | [0xfe, 0xff, ..] = input {
        return Err(ValueError::decoding(input, 0..2, "The text is UTF-16, and must be UTF-8"));
    }
    let at = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let mut reader = Reader { input, at, json8: dialect == Dialect::Json8 };
    let value = reader.document()?;
    match reader.peek() {
        None => Ok(value),
        Some(_) => Err(reader.fault("Unexpected text after the value")),
    }
}

struct Reader<'a> {
    input: &'a [u8],
    at: usize,
    json8: bool,
}

/// A container whose closing bracket has not been read.
struct Open {
    closing: u8,
    /// Where its items begin on the stack of values.
    first: usize,
}

impl Reader<'_> {
    fn document(&mut self) -> Result<Value> {
        // Room for a usual record, so that a short text grows none of them.
        let (mut keys, mut values) = (Vec::with_capacity(16), Vec::with_capacity(16));
        let mut open = Vec::<Open>::with_capacity(4);
        loop {
            let mut value = match self.peek() {
                Some(opening @ (b'[' | b'{')) => {
                    if open.len() == limits::JSON_DEPTH {
                        return Err(self.fault(&depth_limit_message()));
                    }
                    self.at += 1;
                    let closing = if opening == b'[' { b']' } else { b'}' };
                    if !self.eat(closing) {
                        open.push(Open { closing, first: values.len() });
                        if closing == b'}' {
                            keys.push(self.key()?);
                        }
                        continue;
                    }
                    if closing == b']' { Vec::<Value>::new().into() } else { Map::new().into() }
                }
                _ => self.scalar()?,
            };
            // Each pass adds a value to the innermost container, and closes it if nothing follows.
            loop {
                let Some(&Open { closing, first }) = open.last() else { return Ok(value) };
                values.push(value);
                if self.eat(b',') {
                    if !(self.json8 && self.eat(closing)) {
                        if closing == b'}' {
                            keys.push(self.key()?);
                        }
                        break;
                    }
                } else if !self.eat(closing) {
                    return Err(self.fault(&format!("Expected ',' or '{}'", char::from(closing))));
                }
                open.pop();
                let items = values.drain(first..);
                value = if closing == b']' {
                    items.collect::<Vec<_>>().into()
                } else {
                    let dict = Dict::from(Map::with_capacity(items.len()));
                    dict.borrow_mut().extend(keys.drain(keys.len() - items.len()..).zip(items));
                    dict.into()
                };
            }
        }
    }

    /// Skips space and comments, and returns the byte after them.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.input.get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'#' if self.json8 => self.skip_comment(),
                byte => return Some(byte),
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) {
        let rest = &self.input[self.at..];
        self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// A key and its colon.
    #[inline(always)]
    fn key(&mut self) -> Result<Str> {
        let key = if self.eat(b'"') {
            read_string(self.input, &mut self.at, Quote::Json)?
        } else {
            self.json8_key()?
        };
        if self.eat(b':') { Ok(key) } else { Err(self.fault("Expected ':' after the key")) }
    }

    #[cold]
    fn json8_key(&mut self) -> Result<Str> {
        if let Some(key) = self.j8_string()? {
            return Ok(key);
        }
        let name = self.word();
        if !self.json8 || name.first().is_none_or(u8::is_ascii_digit) {
            return Err(self.fault("Expected a string as the key"));
        }
        let key = Str::from(name);
        self.at += key.len();
        Ok(key)
    }

    #[inline]
    fn scalar(&mut self) -> Result<Value> {
        let (value, len) = match &self.input[self.at..] {
            [b'"', ..] => {
                self.at += 1;
                return read_string(self.input, &mut self.at, Quote::Json).map(Value::Str);
            }
            [b'-' | b'0'..=b'9', ..] => return self.number(),
            [b'n', b'u', b'l', b'l', ..] => (Value::Null, 4),
            [b't', b'r', b'u', b'e', ..] => (Value::Bool(true), 4),
            [b'f', b'a', b'l', b's', b'e', ..] => (Value::Bool(false), 5),
            _ => {
                return self
                    .j8_string()?
                    .map(Value::Str)
                    .ok_or_else(|| self.fault("Expected a value"));
            }
        };
        self.at += len;
        Ok(value)
    }

    fn j8_string(&mut self) -> Result<Option<Str>> {
        let Some((quote, len)) = Quote::opening(&self.input[self.at..]) else { return Ok(None) };
        if !self.json8 {
            return Err(self
                .fault("JSON strings have double quotes and no prefix")
                .with_hint("read it as JSON8"));
        }
        self.at += len;
        read_string(self.input, &mut self.at, quote).map(Some)
    }

    fn number(&mut self) -> Result<Value> {
        let start = self.at;
        let negative = self.skip(|byte| byte == b'-');
        let whole_start = self.at;
        let whole = self.digits()?;
        let whole_digits = &self.input[whole_start..self.at];
        if let [b'0', _, ..] = whole_digits {
            return Err(ValueError::decoding(
                self.input,
                start..self.at,
                "A number can't have a leading zero",
            ));
        }
        let whole_end = self.at;
        let fraction = if self.skip(|byte| byte == b'.') { Some(self.digits()?) } else { None };
        if self.skip(|byte| matches!(byte, b'e' | b'E')) {
            self.skip(|byte| matches!(byte, b'+' | b'-'));
            self.digits()?;
        } else if let Some(fraction) = fraction.filter(|_| self.at - whole_start <= 16) {
            // With at most 15 digits both numbers are exact, so the division rounds correctly.
            let scale = 10_i64.pow((self.at - whole_end - 1) as u32);
            let size = (whole * scale + fraction) as f64 / scale as f64;
            return Ok(Value::Float(if negative { -size } else { size }));
        }
        let fault = |problem: &str| ValueError::decoding(self.input, start..self.at, problem);
        let value = if self.at > whole_end {
            str::from_utf8(&self.input[start..self.at])
                .ok()
                .and_then(|text| text.parse().ok())
                .map(Value::Float)
        } else if whole_digits.len() <= 18 {
            Some(Value::Int(if negative { -whole } else { whole }))
        } else {
            number::from_digits(negative, whole_digits, 10)
                .map_err(|error| fault(error.message()))?
        };
        value.ok_or_else(|| fault("Invalid number"))
    }

    #[inline(always)]
    fn skip(&mut self, wanted: fn(u8) -> bool) -> bool {
        let found = self.input.get(self.at).is_some_and(|&byte| wanted(byte));
        self.at += usize::from(found);
        found
    }

    /// Reads one or more digits. Their value is right if there are at most 18.
    #[inline(always)]
    fn digits(&mut self) -> Result<i64> {
        let (start, mut value) = (self.at, 0_i64);
        while let Some(digit @ b'0'..=b'9') = self.input.get(self.at) {
            value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
            self.at += 1;
        }
        if self.at > start { Ok(value) } else { Err(self.fault("Expected a digit")) }
    }

    /// The letters, digits and underscores ahead.
    fn word(&self) -> &[u8] {
        let rest = &self.input[self.at..];
        &rest[..rest
            .iter()
            .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            .count()]
    }

    #[cold]
    fn fault(&self, problem: &str) -> ValueError {
        ValueError::decoding(self.input, self.at..self.at + self.word().len().max(1), problem)
    }
}
