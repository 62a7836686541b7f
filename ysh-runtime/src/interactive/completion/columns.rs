//! Completes the names of columns in `table`, from the file that its pipeline reads.

use bstr::ByteSlice;
use ysh_value::table::{ReadOptions, Reader};

use super::context::{Context, Position};
use super::expression::last_name;
use super::names::{Names, real_path};
use super::spec::Options;
use crate::eval::Interp;
use crate::host::OpenMode;
use crate::interactive::words::{cut, unquote};

/// The header must end within this many bytes.
const BYTES_READ: usize = 64 << 10;

/// The columns that fit, if the cursor is where one belongs. In an expression, the context is
/// moved to the name there.
pub(super) fn columns(
    interp: &mut Interp,
    context: &mut Context<'_>,
    line: &[u8],
) -> Option<(Names, Options)> {
    let words = context.request().arguments;
    let [command, action, .., _] = &words[..] else { return None };
    let typed = words.concat();
    let count = |brackets: &[u8]| typed.iter().filter(|byte| brackets.contains(byte)).count();
    let is_in_expression = count(b"[(") > count(b"])");
    let takes_column = match &words[words.len() - 2][..] {
        b"--on" => true,
        b"--from" | b"--to" => false,
        _ => {
            matches!(&action[..], b"pick" | b"sort" | b"group")
                && context.position == Position::Argument
        }
    };
    if command != b"table" || !is_in_expression && !takes_column {
        return None;
    }
    let point = context.start + context.typed().len();
    let (before, name) = last_name(&line[..point]);
    let prefix = if is_in_expression { name.to_vec() } else { context.value() };
    let mut names = inputs(line, point).iter().find_map(|path| header(interp, path))?;
    names.retain(|name| name.starts_with(&prefix));
    if !is_in_expression {
        return (!names.is_empty()).then_some((names, Options::FILENAMES));
    }
    names.retain(|name| last_name(name).0.is_empty());
    if names.is_empty() || before.ends_with(b".") {
        return None;
    }
    (context.start, context.quote) = (before.len(), None);
    Some((names, Options::NOSPACE))
}

/// The words after `<` or `cat` in the pipeline around `point`.
fn inputs(line: &[u8], point: usize) -> Vec<Vec<u8>> {
    let (mut paths, mut previous) = (Vec::new(), &b""[..]);
    for token in cut(line).tokens {
        let text = &line[token.range.clone()];
        match text {
            b";" | b"&" | b"&&" | b"||" | b"\n" if token.range.start >= point => break,
            b"\n" if previous == b"|" => {}
            b";" | b"&" | b"&&" | b"||" | b"\n" => paths.clear(),
            _ if matches!(previous, b"<" | b"cat") && !token.is_operator => {
                paths.push(unquote(text))
            }
            _ => {}
        }
        previous = text;
    }
    paths
}

fn header(interp: &mut Interp, path: &[u8]) -> Option<Names> {
    let path = real_path(interp, path);
    // Reading a pipe or a device would take its data, or wait for ever.
    interp.host.stat(&path).ok().filter(|file| file.is_file())?;
    let fd = interp.open(&path, OpenMode::Read).ok()?;
    let mut start = vec![0; BYTES_READ];
    let count = interp.host.read(fd, &mut start);
    interp.close(fd);
    start.truncate(count.ok()?);
    if start.len() == BYTES_READ {
        start.truncate(start.rfind_byte(b'\n').map_or(BYTES_READ, |at| at + 1));
    }
    let mut reader = Reader::new(ReadOptions::new());
    let first = reader.read_row(&mut &start[..]).ok().flatten().map(|row| row.columns().clone());
    let columns = first.or_else(|| reader.header().cloned())?;
    Some(columns.names().iter().map(|name| name.to_vec()).collect())
}
