//! What `${x|name}` and `"$x"name` apply: a script's func, or one that quotes text for a language.

use std::io::Write;

use bstr::ByteSlice;
use ysh_value::json::{self, Dialect, EncodeOptions};
use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::variables::VarRef;

const BUILT_IN: [&str; 5] = ["html", "url", "json", "j8", "sh"];

impl Interp {
    /// Applies the func that `formatter` names, or else the built-in formatter of that name.
    pub(in crate::eval) fn apply_formatter(
        &mut self,
        formatter: VarRef,
        value: &Value,
    ) -> Result<Str> {
        let func = self.lookup(formatter)?;
        let is_callable = match &func {
            Value::Obj(obj) => obj.inherited(&"__call__".into()).is_some(),
            other => other.type_name().ends_with("Func"),
        };
        if is_callable {
            let result = self.call(&func, std::slice::from_ref(value))?;
            return self.text_of(&result);
        }
        let name = self.store.name(formatter.id).clone();
        let mut out = Vec::new();
        match name.as_bytes() {
            b"html" => html(&self.text_of(value)?, &mut out),
            b"url" => url(&self.text_of(value)?, &mut out),
            b"sh" => sh(&self.text_of(value)?, &mut out)?,
            b"json" => json::encode(value, &EncodeOptions::new(Dialect::Json), &mut out)?,
            b"j8" => json::encode(value, &EncodeOptions::new(Dialect::Json8), &mut out)?,
            _ => {
                return Err(Unwind::type_error(format!(
                    "there is no func or formatter called '{name}'"
                ))
                .with_hint(format!("the built-in formatters are {}", BUILT_IN.join(", ")))
                .with_near_miss(&name, BUILT_IN));
            }
        }
        Ok(Str::concat(&[&out])?)
    }
}

/// Safe in text and in a quoted attribute.
fn html(text: &[u8], out: &mut Vec<u8>) {
    for byte in text {
        out.extend_from_slice(match byte {
            b'&' => b"&amp;",
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            b'"' => b"&quot;",
            b'\'' => b"&#39;",
            _ => std::slice::from_ref(byte),
        });
    }
}

/// Keeps only the unreserved characters of RFC 3986.
fn url(text: &[u8], out: &mut Vec<u8>) {
    for &byte in text {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            out.push(byte);
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
}

/// One word for any POSIX shell. It is always quoted, so that it is never a keyword or assignment.
fn sh(text: &[u8], out: &mut Vec<u8>) -> Result<()> {
    if text.contains(&0) {
        return Err(Unwind::type_error("a shell word can't hold a NUL byte"));
    }
    out.push(b'\'');
    out.extend(text.replace("'", r"'\''"));
    out.push(b'\'');
    Ok(())
}
