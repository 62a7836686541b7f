//! `printf`, and the single conversion of `${x %.3f}`.

mod extended;
mod faults;
pub(crate) mod float;
pub(crate) mod number;
pub(crate) mod spec;

use bstr::ByteSlice;
use extended::Extended;
use number::Fault;
use spec::{Conversion, Layout};
use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::base::escapes::{Style, decode, decode_one};
use crate::base::quote;
use crate::code::is_reference;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::variables::not_a_name;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "printf [-v NAME] FORMAT [ARGUMENT...]
Prints the arguments as FORMAT lays them out, and uses it again while any are left. -v assigns the
text to NAME instead.

Beside C's %s %c %d %i %u %o %x %X %f %e %g and %a, with their flags, widths and precisions, there
are %b (a string with backslash escapes), %q (a string quoted for the shell), %Q (the same, cut to
the precision first) and %(FORMAT)T (seconds since 1970, or -1 for now, as strftime formats them).

    printf '%-4s|%06.2f' ab 3.14159  # => ab  |003.14",
    printf,
)];

/// Output is written when it reaches this size, so that a long run needs no more memory.
const FLUSHED_SIZE: usize = 1 << 16;
/// bash gives nothing for a time that does not fit its buffer.
const TIME_BUFFER: usize = 128;

fn printf(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("v:");
    let flags = FLAGS.parse(call.words())?;
    let [format, arguments @ ..] = flags.operands else {
        return Err(Unwind::usage("expected a format").only_usage());
    };
    let name = flags.value('v');
    if let Some(name) = name.filter(|name| !is_reference(name)) {
        return Err(not_a_name(name).with_status(2));
    }
    interp.with_bytes(|interp, out| {
        let mut printer = Printer::new(interp, out, arguments, name.is_none());
        let result = printer.repeat(format);
        let Printer { faults, mut status, .. } = printer;
        match name {
            Some(name) => {
                // A string in bash ends at a NUL.
                let end = out.find_byte(0).filter(|_| interp.language().is_bash());
                interp.set_named(name, Str::concat(&[&out[..end.unwrap_or(out.len())]])?.into())?;
            }
            None => interp.print(out)?,
        }
        for (fault, message) in faults {
            status |= faults::report(interp, fault, &message);
        }
        result.map(|()| status)
    })
}

struct Printer<'a> {
    interp: &'a mut Interp,
    out: &'a mut Vec<u8>,
    /// Those not yet used.
    arguments: &'a [Str],
    /// Whether the text goes to standard output.
    prints: bool,
    /// What was wrong with numeric arguments. Printing goes on after these.
    faults: Vec<(Fault, String)>,
    /// What the faults that have been shown lead to.
    status: i32,
    /// Where in `out` this use of the format began.
    start: usize,
}

impl<'a> Printer<'a> {
    fn new(
        interp: &'a mut Interp,
        out: &'a mut Vec<u8>,
        arguments: &'a [Str],
        prints: bool,
    ) -> Self {
        Self { interp, out, arguments, prints, faults: Vec::new(), status: 0, start: 0 }
    }

    fn repeat(&mut self, format: &[u8]) -> Result<()> {
        loop {
            let before = self.arguments.len();
            self.start = self.out.len();
            if !self.apply(format)? || self.arguments.is_empty() || self.arguments.len() == before {
                return Ok(());
            }
        }
    }

    /// Goes through the format once. Returns false if `\c` ended all output.
    fn apply(&mut self, mut format: &[u8]) -> Result<bool> {
        while let Some((&byte, rest)) = format.split_first() {
            format = rest;
            match byte {
                b'\\' => {
                    let is_utf8 =
                        !matches!(rest, [b'u' | b'U', ..]) || self.interp.encodes_escapes();
                    let length = decode_one(rest, Style::Format, is_utf8, self.out);
                    if length == 0 && self.interp.language().is_bash() {
                        self.warn_of_escape(rest)?;
                    }
                    format = &rest[length..];
                }
                b'%' if let [b'%', after @ ..] = rest => {
                    self.out.push(b'%');
                    format = after;
                }
                b'%' => {
                    let conversion = match Conversion::parse(&mut format) {
                        Ok(conversion) => conversion,
                        Err(_) if self.interp.language().is_bash() => {
                            if self.refuse_as_bash(rest, format)? {
                                format = rest;
                                continue;
                            }
                            return Ok(false);
                        }
                        Err(message) => return Err(Unwind::failure(message)),
                    };
                    let made = self.out.len();
                    if !self.convert(&conversion)? {
                        return Ok(false);
                    }
                    if !self.faults.is_empty() && self.interp.language().is_bash() {
                        self.complain_of_arguments(made)?;
                    }
                    if self.prints && self.out.len() >= FLUSHED_SIZE {
                        self.interp.print(&std::mem::take(self.out))?;
                    }
                    Str::check_len(self.out.len())?;
                }
                _ => self.out.push(byte),
            }
        }
        Ok(true)
    }

    fn text(&mut self) -> &'a [u8] {
        self.arguments.split_off_first().map_or(b"", Str::as_bytes)
    }

    fn number<T>(&mut self, read: impl FnOnce(&[u8]) -> (T, Option<Fault>)) -> T {
        let text = self.text();
        // Outside UTF-8, the character after a quote is one byte.
        let is_byte = matches!(text, [b'\'' | b'"', 0x80..=0xff, ..]) && !self.interp.is_utf8();
        let (value, fault) = read(if is_byte { &text[..2] } else { text });
        if let Some(fault) = fault {
            self.note(fault, text);
        }
        value
    }

    fn float(&mut self, conversion: &Conversion<'_>, layout: Layout) {
        let text = self.arguments.first().map_or(&b""[..], Str::as_bytes);
        let (value, language) = (self.number(number::float), self.interp.language());
        let is_long = language.is_bash() && (conversion.is_long || !language.is_posix());
        let Some((digits, twos, tens)) = is_long.then(|| number::exact(text)).flatten() else {
            return layout.float(conversion.letter, value, self.out);
        };
        let nearest = Extended::nearest(&digits, twos, tens);
        if nearest.as_ref().is_none_or(|it| it.is_zero() && digits.bits() > 0) {
            self.note(Fault::OutOfRange, text);
        }
        match nearest {
            Some(it) => layout.finite(conversion.letter, value.is_sign_negative(), &it, self.out),
            None => layout.float(conversion.letter, f64::INFINITY.copysign(value), self.out),
        }
    }

    /// `%q`
    fn quoted(&mut self, text: &[u8]) -> Vec<u8> {
        if self.interp.language().is_bash()
            && let quoter = self.interp.quoter()
            && quoter.needs_escapes(text)
        {
            let mut out = Vec::new();
            quoter.escaped(text, &mut out);
            return out;
        }
        backslashed(text)
    }

    fn integer(&mut self, is_unsigned: bool) -> i64 {
        self.number(|text| number::integer(text, is_unsigned))
    }

    fn convert(&mut self, conversion: &Conversion<'_>) -> Result<bool> {
        let layout = conversion.resolve(|| self.integer(false)).map_err(Unwind::failure)?;
        let whole = Layout { precision: None, ..layout };
        match conversion.letter {
            b's' => layout.text(self.text(), self.out),
            b'c' => whole.text(self.text().get(..1).unwrap_or(b"\0"), self.out),
            letter @ (b'd' | b'i') => layout.int64(letter, self.integer(false), self.out),
            letter @ (b'o' | b'u' | b'x' | b'X') => {
                layout.int64(letter, self.integer(true), self.out)
            }
            b'b' => {
                let mut decoded = Vec::new();
                let goes_on = decode(
                    self.text(),
                    Style::Argument,
                    self.interp.encodes_escapes(),
                    &mut decoded,
                );
                layout.text(&decoded, self.out);
                return Ok(goes_on);
            }
            b'q' => {
                let text = self.text();
                layout.text(&self.quoted(text), self.out);
            }
            b'Q' => {
                let text = self.text();
                let cut = layout.precision.and_then(|length| text.get(..length)).unwrap_or(text);
                whole.text(&self.quoted(cut), self.out);
            }
            b'n' => {
                let (name, count) =
                    (self.text(), Str::from_int(self.out.len().saturating_sub(self.start) as i64));
                if !name.is_empty() {
                    self.interp.set_named(name, count.into())?;
                }
            }
            b'T' => layout.text(&self.time(conversion.time_format)?, self.out),
            _ => self.float(conversion, layout),
        }
        Ok(true)
    }

    fn time(&mut self, format: &[u8]) -> Result<Vec<u8>> {
        let seconds = match if self.arguments.is_empty() { -1 } else { self.integer(false) } {
            -1 => self.interp.seconds_now()?,
            -2 => self.interp.seconds_now()? - self.interp.eval_arith_text(b"SECONDS")?,
            seconds => seconds,
        };
        let text =
            self.interp.format_time(if format.is_empty() { b"%X" } else { format }, seconds)?;
        Ok(if text.len() < TIME_BUFFER { text } else { Vec::new() })
    }
}

fn backslashed(text: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    if text.is_empty() || text.iter().any(u8::is_ascii_control) || !text.is_utf8() {
        quote::quoted(text, &mut out);
        return out;
    }
    for (at, &byte) in text.iter().enumerate() {
        let is_special = match byte {
            b'#' => at == 0,
            b'~' => matches!(text[..at], [] | [.., b':' | b'=']),
            _ => b" !\"$&'()*,;<>?[\\]^`{|}".contains(&byte),
        };
        out.extend(is_special.then_some(b'\\'));
        out.push(byte);
    }
    out
}

/// `${x %.3f}`. Unlike `printf`, it refuses a value that does not suit the conversion.
pub(crate) fn format_value(interp: &mut Interp, format: &[u8], value: &Value) -> Result<Str> {
    let conversion = Conversion::parse(&mut format.get(1..).unwrap_or_default());
    convert_value(interp, &conversion.map_err(Unwind::type_error)?, value)
}

pub(crate) fn convert_value(
    interp: &mut Interp,
    conversion: &Conversion<'_>,
    value: &Value,
) -> Result<Str> {
    let (text, mut out) = (interp.text_of(value)?, Vec::new());
    if let Value::Int(_) | Value::BigInt(_) = value
        && b"diuoxX".contains(&conversion.letter)
        && let Some(number) = num_bigint::BigInt::parse_bytes(&text, 10)
    {
        let digits = match conversion.letter {
            b'o' => format!("{:o}", number.magnitude()),
            b'x' => format!("{:x}", number.magnitude()),
            b'X' => format!("{:X}", number.magnitude()),
            _ => number.magnitude().to_string(),
        };
        let layout = conversion.resolve(|| 0).map_err(Unwind::type_error)?;
        layout.integer(conversion.letter, text.starts_with(b"-"), digits.as_bytes(), &mut out);
        return Ok(out.into());
    }
    let arguments = &[text];
    let mut printer = Printer::new(interp, &mut out, arguments, false);
    printer.convert(conversion).map_err(Unwind::into_raised)?;
    match printer.faults.pop() {
        Some((_, message)) => {
            Err(Unwind::type_error(format!("{message} for %{}", char::from(conversion.letter))))
        }
        None => Ok(out.into()),
    }
}
