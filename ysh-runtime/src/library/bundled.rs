//! The libraries that are built into the binary.

macro_rules! files {
    ($($path:literal),+ $(,)?) => {
        &[$(($path, include_bytes!(concat!("../../library/", $path)))),+]
    };
}

static FILES: &[(&str, &[u8])] = files![
    "osh/bash-strict.sh",
    "osh/byo-server.sh",
    "osh/no-quotes.sh",
    "osh/task-five.sh",
    "osh/two.sh",
    "ysh/args.ysh",
    "ysh/def.ysh",
    "ysh/list.ysh",
    "ysh/math.ysh",
    "ysh/quote.ysh",
    "ysh/stream.ysh",
    "ysh/table.ysh",
    "ysh/yblocks.ysh",
];

/// The text of a path such as `///ysh/math.ysh`.
pub(crate) fn find(path: &[u8]) -> Option<&'static [u8]> {
    let path = path.strip_prefix(b"///")?;
    FILES.iter().find(|(own, _)| own.as_bytes() == path).map(|(_, text)| *text)
}
