//! Reads and writes the protocol's frames, and says what is wrong with a bad one.
//!
//! `lsp_server::Message::read` cannot be used: it refuses a lone surrogate, which editors do send,
//! and does not tell bad JSON from a bad request.

use std::io::{self, BufRead, Read};

use bstr::ByteSlice;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::console;

pub(super) enum Incoming {
    Message(Message),
    /// Something else, with the response that says so.
    Malformed(Value),
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = line.trim_ascii().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // The body of a frame that had no length stands in front of the next header.
        if let Some((_, number)) = line.rsplit_once_str("content-length:") {
            length = number.trim_ascii().to_str().ok().and_then(|it| it.parse::<u64>().ok());
        }
    }
    let Some(length) = length else {
        return Ok(Some(malformed(&Value::Null, ErrorCode::ParseError, "no Content-Length")));
    };
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| decode(body)))
}

fn decode(mut body: Vec<u8>) -> Incoming {
    replace_lone_surrogates(&mut body);
    let value: Value = match serde_json::from_slice(&body) {
        Ok(value) => value,
        Err(error) => return malformed(&Value::Null, ErrorCode::ParseError, &error.to_string()),
    };
    let id = Some(&value["id"]).filter(|id| id.is_number() || id.is_string());
    let id = id.cloned().unwrap_or_default();
    if let Some(problem) = problem_with(&value) {
        return malformed(&id, ErrorCode::InvalidRequest, problem);
    }
    // Answering a response, however odd, could start an endless exchange.
    let unread = || lsp_server::Response::new_ok(0.into(), ()).into();
    Incoming::Message(serde_json::from_value(value).unwrap_or_else(|_| unread()))
}

fn problem_with(message: &Value) -> Option<&'static str> {
    let Some(fields) = message.as_object() else { return Some("a message must be an object") };
    let is_id =
        |id: &Value| id.is_string() || id.as_i64().is_some_and(|it| i32::try_from(it).is_ok());
    match fields.get("method") {
        None if fields.contains_key("result") || fields.contains_key("error") => None,
        _ if fields.get("jsonrpc").is_some_and(|it| it != "2.0") => {
            Some("'jsonrpc' must be \"2.0\"")
        }
        method if !method.is_some_and(Value::is_string) => Some("'method' must be a string"),
        _ if !fields.get("id").is_none_or(is_id) => Some("'id' must be an integer or a string"),
        _ if !matches!(message["params"], Value::Null | Value::Object(_) | Value::Array(_)) => {
            Some("'params' must be an object or an array")
        }
        _ => None,
    }
}

fn malformed(id: &Value, code: ErrorCode, message: &str) -> Incoming {
    let error = json!({ "code": code as i32, "message": message });
    Incoming::Malformed(json!({ "jsonrpc": "2.0", "id": id, "error": error }))
}

/// Makes each half of a surrogate pair that stands alone U+FFFD, which is one UTF-16 unit too.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(digits.to_str().ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(found) = json.get(at..).and_then(|rest| rest.find_byteset(b"\\\xed")) {
        at += found;
        at += match (unit_at(json, at), unit_at(json, at + 6), &mut json[at..]) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000), _) => 12,
            (Some(0xd800..0xe000), _, rest) => {
                rest[..6].copy_from_slice(b"\\ufffd");
                6
            }
            (_, _, rest @ [0xed, 0xa0..0xc0, 0x80..0xc0, ..]) => {
                rest[..3].copy_from_slice("\u{fffd}".as_bytes());
                3
            }
            _ => 2,
        };
    }
}

pub(super) fn send(message: impl Into<Message>) -> io::Result<()> {
    let mut bytes = Vec::new();
    message.into().write(&mut bytes)?;
    console::out(&bytes)
}

/// Sends a response that `Message` cannot hold, as its id may be null.
pub(super) fn send_json(message: &Value) -> io::Result<()> {
    let body = message.to_string();
    console::out(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}
