//! The history file: bash's format, with one addition for commands of several lines.
//!
//! Each line is a command. A line `#TIME` gives the time of the next, in seconds since 1970, and
//! `#TIME COUNT` also says that the next command has `COUNT` lines. bash skips both kinds.

use bstr::ByteSlice;

use super::Entry;

pub(super) fn decode(file: &[u8]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut lines = file.strip_suffix(b"\n").unwrap_or(file).split_str("\n");
    while let Some(line) = lines.next() {
        let (time, text) = match header(line) {
            Some((time, count)) => (Some(time), bstr::join("\n", lines.by_ref().take(count))),
            None => (None, line.to_vec()),
        };
        if !text.is_empty() {
            entries.push(Entry { text, time: time.filter(|&time| time > 0), is_saved: true });
        }
    }
    entries
}

pub(super) fn encode<'a>(
    entries: impl IntoIterator<Item = &'a Entry>,
    with_times: bool,
) -> Vec<u8> {
    let mut file = Vec::new();
    for Entry { text, time, .. } in entries {
        let (count, seconds) = (text.split_str("\n").count(), time.unwrap_or(0));
        if count > 1 {
            file.extend(format!("#{seconds} {count}\n").bytes());
        } else if with_times && time.is_some() || header(text).is_some() {
            file.extend(format!("#{seconds}\n").bytes());
        }
        file.extend(text);
        file.push(b'\n');
    }
    file
}

fn header(line: &[u8]) -> Option<(i64, usize)> {
    let fields = line.strip_prefix(b"#")?.to_str().ok()?;
    let (time, count) = fields.split_once(' ').unwrap_or((fields, "1"));
    Some((time.parse().ok()?, count.parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_command_comes_back_whole() {
        let texts: [&[u8]; 5] = [b"ls", b"if x {\n\n#5\n}", b"#12 3", b"caf\xe9", b"cr\r"];
        let entries = texts.map(|text| Entry { text: text.into(), time: Some(7), is_saved: true });
        assert_eq!(decode(&encode(&entries, true)), entries);
        assert!(decode(&encode(&entries, false)).iter().map(|entry| &entry.text).eq(texts));
    }

    #[test]
    fn a_file_from_bash_is_read() {
        let entries = decode(b"ls\n\n#1700000000\npwd\n# note\ncd");
        let fields: Vec<_> = entries.iter().map(|entry| (&entry.text[..], entry.time)).collect();
        let expected: [(&[u8], _); 4] =
            [(b"ls", None), (b"pwd", Some(1_700_000_000)), (b"# note", None), (b"cd", None)];
        assert_eq!(fields, expected);
    }
}
