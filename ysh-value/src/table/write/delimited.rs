//! Writes CSV and TSV, with the quotes that it takes to read them back and no others.

use super::{Cell, Format, Row};
use crate::j8::BYTE_ORDER_MARK;

pub(super) fn header(format: Format, names: &Row, out: &mut Vec<u8>) {
    if format == Format::Excel {
        out.extend_from_slice(BYTE_ORDER_MARK);
    }
    // The reader trims names, and looks in them for signs of the format.
    let is_misleading = |index: usize, name: &[u8]| {
        let signs: [&[u8]; 7] = [b"[", b"{", b"!tsv8", b"```", b"// ", b"PK\x03", BYTE_ORDER_MARK];
        name.trim_ascii() != name
            || name.iter().any(|byte| matches!(byte, b';' | b'\t') && format != Format::Tsv)
            || index == 0 && signs.iter().any(|sign| name.starts_with(sign))
    };
    cells(format, names, is_misleading, out);
}

#[inline]
pub(super) fn row(format: Format, row: &Row, out: &mut Vec<u8>) {
    let is_as_read =
        matches!((format, row.separator), (Format::Csv, Some(b',')) | (Format::Tsv, Some(b'\t')));
    if is_as_read && row.slots.len() > 1 {
        out.extend_from_slice(&row.bytes);
        out.push(b'\n');
    } else {
        cells(format, row, |_, _| false, out);
    }
}

fn cells(
    format: Format,
    row: &Row,
    wants_quotes: impl Fn(usize, &[u8]) -> bool,
    out: &mut Vec<u8>,
) {
    let separator = if format == Format::Tsv { b'\t' } else { b',' };
    let width = row.columns.names().len();
    let is_blank = || row.texts().flatten().all(|byte| matches!(byte, b' ' | b'\t'));
    for index in 0..width {
        let text = row.text(index);
        let is_quoted = needs_quotes(text, separator)
            // A blank row would be skipped, and a lone column would be taken for titles.
            || index == 0 && is_blank()
            || width == 1 && text.iter().any(|byte| matches!(byte, b',' | b';' | b'\t'))
            || wants_quotes(index, text);
        if index > 0 {
            out.push(separator);
        }
        if is_quoted {
            out.push(b'"');
        }
        if format == Format::Excel && is_formula(row.get(index)) {
            out.push(b'\'');
        }
        if is_quoted {
            let start = out.len();
            out.resize(start + 2 * text.len(), 0);
            let (_, _, written) = csv_core::quote(text, &mut out[start..], b'"', b'"', true);
            out.truncate(start + written);
            out.push(b'"');
        } else {
            out.extend_from_slice(text);
        }
    }
    out.extend_from_slice(if format == Format::Excel { b"\r\n" } else { b"\n" });
}

/// In TSV a quote means something only at the start of a cell.
#[inline]
fn needs_quotes(text: &[u8], separator: u8) -> bool {
    let quote = if separator == b'\t' { separator } else { b'"' };
    text.iter().any(|&byte| byte == separator || byte == quote || byte == b'\n' || byte == b'\r')
        || text.iter().find(|&&byte| byte != b' ') == Some(&b'"')
}

fn is_formula(cell: Cell<'_>) -> bool {
    let Cell::Str(text) = cell else { return false };
    matches!(text.first(), Some(b'\t' | b'\r'))
        || matches!(text.trim_ascii_start().first(), Some(b'=' | b'+' | b'-' | b'@'))
}
