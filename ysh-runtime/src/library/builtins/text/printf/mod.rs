//! `printf`, and the single conversion of `${x %.3f}`.

pub(crate) mod float;
pub(crate) mod number;
pub(crate) mod spec;

use bstr::ByteSlice;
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
        return Err(Unwind::usage("expected a format"));
    };
    let name = flags.value('v');
    if let Some(name) = name.filter(|name| !is_reference(name)) {
        return Err(not_a_name(name).with_status(2));
    }
    interp.with_bytes(|interp, out| {
        let mut printer =
            Printer { interp, out, arguments, prints: name.is_none(), faults: Vec::new() };
        let result = printer.repeat(format);
        let faults = printer.faults;
        match name {
            Some(name) => interp.set_named(name, Str::concat(&[out])?.into())?,
            None => interp.print(out)?,
        }
        let mut status = 0;
        for (fault, message) in faults {
            match fault {
                Fault::Invalid => {
                    status = interp.report(Unwind::failure(format!("printf: {message}")))
                }
                Fault::OutOfRange => interp.warn(format!("printf: {message}")),
            }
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
}

impl<'a> Printer<'a> {
    fn repeat(&mut self, format: &[u8]) -> Result<()> {
        loop {
            let before = self.arguments.len();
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
                b'\\' => format = &rest[decode_one(rest, Style::Format, self.out)..],
                b'%' if let [b'%', after @ ..] = rest => {
                    self.out.push(b'%');
                    format = after;
                }
                b'%' => {
                    let conversion = Conversion::parse(&mut format).map_err(Unwind::failure)?;
                    if !self.convert(&conversion)? {
                        return Ok(false);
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
        let (value, fault) = read(text);
        self.faults.extend(fault.map(|fault| match fault {
            Fault::Invalid => (fault, format!("'{}': invalid number", text.as_bstr())),
            Fault::OutOfRange => {
                (fault, format!("'{}': the number is out of range", text.as_bstr()))
            }
        }));
        value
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
                let goes_on = decode(self.text(), Style::Argument, &mut decoded);
                layout.text(&decoded, self.out);
                return Ok(goes_on);
            }
            b'q' => layout.text(&backslashed(self.text()), self.out),
            b'Q' => {
                let text = self.text();
                let cut = layout.precision.and_then(|length| text.get(..length)).unwrap_or(text);
                whole.text(&backslashed(cut), self.out);
            }
            b'n' => {
                let (name, count) = (self.text(), Str::from_int(self.out.len() as i64));
                if !name.is_empty() {
                    self.interp.set_named(name, count.into())?;
                }
            }
            b'T' => layout.text(&self.time(conversion.time_format)?, self.out),
            letter => layout.float(letter, self.number(number::float), self.out),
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

/// `%q`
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
    let (text, mut out) = (interp.text_of(value)?, Vec::new());
    let conversion = Conversion::parse(&mut format.get(1..).unwrap_or_default());
    let conversion = conversion.map_err(Unwind::type_error)?;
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
    let mut printer =
        Printer { interp: interp, out: &mut out, arguments, prints: false, faults: Vec::new() };
    printer.convert(&conversion).map_err(Unwind::into_raised)?;
    match printer.faults.pop() {
        Some((_, message)) => {
            Err(Unwind::type_error(format!("{message} for {}", format.as_bstr())))
        }
        None => Ok(out.into()),
    }
}
