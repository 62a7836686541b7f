//! How builtin funcs and methods are declared and called.

#![allow(unsafe_code)]

use ysh_value::{Dict, List, NativeHeader, Obj, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;

/// A builtin func or method. Its signature is read at compile time, and checks each call.
#[repr(C)]
pub(crate) struct Func {
    header: NativeHeader,
    pub(crate) doc: &'static str,
    run: fn(&mut Interp, &Args<'_>) -> Result<Value>,
    /// The bounds on positional arguments, a method's receiver included.
    fewest: u8,
    most: u8,
    /// Where each named parameter starts in `doc`, and then zeros.
    named: [u8; 6],
}

const ANY_NUMBER: u8 = u8::MAX;

impl Func {
    /// `doc` starts like `Str.split(sep: Str; count: Int = -1)`: positional parameters, perhaps with
    /// defaults or a `...rest`, then named ones after the `;`.
    pub(crate) const fn new(
        doc: &'static str,
        run: fn(&mut Interp, &Args<'_>) -> Result<Value>,
    ) -> Self {
        let name = crate::base::entry::head(doc, b'(');
        let is_method = crate::base::entry::head(name, b'.').len() < name.len()
            || crate::base::entry::head(name, b'-').len() < name.len();
        let (mut fewest, mut most) = (is_method as u8, is_method as u8);
        let (text, mut at) = (doc.as_bytes(), name.len() + 1);
        let (mut depth, mut is_quoted, mut is_started) = (0, false, false);
        let (mut named, mut named_count, mut is_named) = ([0; 6], 0, false);
        loop {
            match text[at] {
                b'\'' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth -= 1,
                b' ' => {}
                _ if depth > 0 => {}
                b')' => break,
                b';' => (is_named, is_started) = (true, false),
                b',' => is_started = false,
                _ if is_named && !is_started => {
                    assert!(at < 256, "the signature is too long");
                    named[named_count] = at as u8;
                    (named_count, is_started) = (named_count + 1, true);
                }
                _ if is_named => {}
                b'=' => fewest -= 1,
                b'.' if !is_started => (most, is_started) = (ANY_NUMBER, true),
                _ if !is_started => (fewest, most, is_started) = (fewest + 1, most + 1, true),
                _ => {}
            }
            at += 1;
        }
        // SAFETY: the header becomes the first field of a `Func`.
        let header = unsafe { NativeHeader::new(name) };
        Self { header, doc, run, fewest, most, named }
    }

    /// The whole name, such as `len` or `List->append`.
    pub(crate) fn name(&self) -> &'static str {
        self.header.name
    }

    pub(crate) fn receiver(&self) -> Option<&'static str> {
        self.name().split_once(['.', '-']).map(|(receiver, _)| receiver)
    }

    /// The name without a receiver.
    pub(crate) fn short_name(&self) -> &'static str {
        self.name().rsplit(['.', '>']).next().unwrap_or_default()
    }

    /// The type after the arrow in its signature.
    pub(crate) fn return_type(&self) -> Option<&'static str> {
        Some(self.doc.lines().next()?.rsplit_once(") -> ")?.1)
    }

    /// Whether it is called with `->`.
    pub(crate) fn is_mutating(&self) -> bool {
        self.name().contains("->")
    }

    pub(crate) fn value(&'static self) -> Value {
        Value::Native(self.header())
    }

    /// How the layers that do not know this type refer to it.
    pub(crate) fn header(&'static self) -> &'static NativeHeader {
        // A reference to the header alone gives no right to the rest, which `of` reads.
        std::ptr::from_ref(self).expose_provenance();
        &self.header
    }

    /// The func behind a [`Value::Native`].
    #[inline]
    pub(crate) fn of(header: &'static NativeHeader) -> &'static Self {
        // SAFETY: every header is the first field of a `repr(C)` `Func`, which `header` has exposed.
        unsafe { &*std::ptr::with_exposed_provenance(std::ptr::from_ref(header).addr()) }
    }

    #[inline(always)]
    pub(crate) fn call(
        &'static self,
        interp: &mut Interp,
        positional: &[Value],
        named: &[(Str, Value)],
    ) -> Result<Value> {
        let count = positional.len();
        if count < self.fewest.into()
            || count > self.most.into()
            || named.iter().any(|(key, _)| !self.accepts(key))
        {
            self.check(count, named)?;
        }
        // Many funcs copy their argument, and one expression may call any number of them.
        if interp.machine.memory_limit.is_some() {
            interp.step()?;
        }
        if interp.is_on_trial() {
            interp.admit_func(self)?;
        }
        (self.run)(interp, &Args { func: self, positional, named })
    }

    /// Whether there is a named parameter called `key`, or one that takes all the rest.
    fn accepts(&self, key: &[u8]) -> bool {
        self.named.iter().take_while(|&&start| start > 0).any(|&start| {
            let text = &self.doc.as_bytes()[start.into()..];
            let ends_there = matches!(text.get(key.len()), Some(b':' | b' ' | b'=' | b',' | b')'));
            text[0] == b'.' || ends_there && text.starts_with(key)
        })
    }

    #[cold]
    fn check(&self, count: usize, named: &[(Str, Value)]) -> Result<()> {
        let refuse = |problem: String| {
            let signature = crate::base::entry::head(self.doc, b'\n');
            Unwind::type_error(format!("{}() {problem}", self.name())).with_hint(signature)
        };
        let receivers = usize::from(self.receiver().is_some());
        let given = count.saturating_sub(receivers);
        if count < self.fewest.into() {
            let fewest = usize::from(self.fewest) - receivers;
            return Err(refuse(format!("needs {}, got {given}", arguments(fewest))));
        }
        if count > self.most.into() && self.most != ANY_NUMBER {
            let most = usize::from(self.most) - receivers;
            return Err(refuse(format!("takes at most {}, got {given}", arguments(most))));
        }
        match named.iter().find(|(key, _)| !self.accepts(key)) {
            Some((key, _)) => Err(refuse(format!("has no named parameter '{key}'"))),
            None => Ok(()),
        }
    }

    /// The names of the positional parameters.
    fn parameters(&self) -> impl Iterator<Item = &'static str> {
        let signature = crate::base::entry::head(self.doc, b'\n');
        let list = signature.split(['(', ')']).nth(1).unwrap_or_default();
        let mut depth = 0;
        let is_separator = move |letter| {
            depth += i32::from(letter == '[') - i32::from(letter == ']');
            letter == ',' && depth == 0
        };
        let parameters = list.split(';').next().unwrap_or_default().split(is_separator);
        parameters.filter_map(|parameter| parameter.split([':', '=']).next()).map(str::trim)
    }
}

/// `1 argument`, `2 arguments`.
fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

/// The arguments of a call, already counted against the signature. A method's receiver is first.
pub(crate) struct Args<'a> {
    func: &'static Func,
    pub(crate) positional: &'a [Value],
    pub(crate) named: &'a [(Str, Value)],
}

/// A type that an argument can be required to have.
pub(crate) trait FromValue<'a>: Sized {
    const EXPECTED: &'static str;
    fn from_value(value: &'a Value) -> Option<Self>;
}

impl<'a> Args<'a> {
    /// A required positional argument: `args.get::<&Str>(0)?`.
    #[inline]
    pub(crate) fn get<T: FromValue<'a>>(&self, index: usize) -> Result<T> {
        let converted = self.positional.get(index).and_then(T::from_value);
        converted.ok_or_else(|| self.wrong_type(index, T::EXPECTED))
    }

    /// A positional argument that has a default.
    #[inline]
    pub(crate) fn optional<T: FromValue<'a>>(&self, index: usize) -> Result<Option<T>> {
        if index < self.positional.len() { self.get(index).map(Some) } else { Ok(None) }
    }

    /// A named argument. Passing `null` for one whose type does not allow it means the default.
    #[inline]
    pub(crate) fn named<T: FromValue<'a>>(&self, name: &str) -> Result<Option<T>> {
        let Some((_, value)) = self.named.iter().rfind(|(key, _)| **key == *name.as_bytes()) else {
            return Ok(None);
        };
        match T::from_value(value) {
            None if !matches!(value, Value::Null) => Err(self.refuse(name, T::EXPECTED, value)),
            converted => Ok(converted),
        }
    }

    /// The error for a positional argument that is not what `expected` says, such as `a Str`.
    #[cold]
    pub(crate) fn wrong_type(&self, index: usize, expected: &str) -> Unwind {
        let receivers = usize::from(self.func.receiver().is_some());
        let name = match index.checked_sub(receivers) {
            Some(nth) => self.func.parameters().take(nth + 1).last().unwrap_or_default(),
            None => "self",
        };
        self.refuse(name, expected, self.positional.get(index).unwrap_or(&Value::Null))
    }

    #[cold]
    fn refuse(&self, name: &str, expected: &str, value: &Value) -> Unwind {
        let (func, actual) = (self.func.name(), value.type_name());
        Unwind::type_error(format!("{func}(): '{name}' should be {expected}, got {actual}"))
    }
}

macro_rules! from_value {
    ($($type:ty, $expected:literal, $pattern:pat => $result:expr;)*) => {$(
        impl<'a> FromValue<'a> for $type {
            const EXPECTED: &'static str = $expected;
            #[inline]
            fn from_value(value: &'a Value) -> Option<Self> {
                if let $pattern = value { Some($result) } else { None }
            }
        }
    )*};
}

from_value! {
    bool, "a Bool", Value::Bool(it) => *it;
    i64, "an Int of 64 bits", Value::Int(it) => *it;
    f64, "a Float", Value::Float(it) => *it;
    &'a Str, "a Str", Value::Str(it) => it;
    &'a List, "a List", Value::List(it) => it;
    &'a Dict, "a Dict", Value::Dict(it) => it;
    &'a Obj, "an Obj", Value::Obj(it) => it;
}

impl<'a> FromValue<'a> for &'a Value {
    const EXPECTED: &'static str = "given";
    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        Some(value)
    }
}
