//! What a tool would change, as a patch.

use std::io;
use std::time::Duration;

use bstr::ByteSlice;
use similar::TextDiff;

use super::Status;
use super::files::Script;
use crate::{console, render};

/// After this, the search for the shortest patch settles for a longer one.
const PATIENCE: Duration = Duration::from_secs(2);

/// Prints the patch that makes `script` into `new`, if they differ.
pub(super) fn show(script: &Script, new: &[u8]) -> io::Result<Status> {
    if script.text == new {
        return Ok(Status::Clean);
    }
    let path = script.path.strip_prefix("./").or(script.path.strip_prefix("/"));
    let name = render::clean(path.unwrap_or(&script.path).as_os_str().as_encoded_bytes());
    // `patch` reads a name with spaces up to a tab.
    let end = if name.contains(' ') { "\t" } else { "" };
    let mut patch = format!("--- a/{name}{end}\n+++ b/{name}{end}\n").into_bytes();
    let (old, new): (Vec<_>, Vec<_>) =
        (script.text.lines_with_terminator().collect(), new.lines_with_terminator().collect());
    let diff =
        TextDiff::configure().timeout(PATIENCE).newline_terminated(true).diff_slices(&old, &new);
    for hunk in diff.unified_diff().iter_hunks() {
        hunk.to_writer(&mut patch)?;
    }
    if nix::unistd::isatty(io::stdout()).unwrap_or(false) {
        patch = for_terminal(&patch, console::has_colour(io::stdout())).into_bytes();
    }
    console::out(&patch).map(|()| Status::Findings)
}

/// With control characters spelt out, as a script may hold any.
fn for_terminal(patch: &[u8], colour: bool) -> String {
    let paint = |line: &[u8]| {
        let text = line.split_str("\t").map(render::clean).collect::<Vec<_>>().join("\t");
        match line.first().filter(|_| colour) {
            Some(b'-') => format!("\x1b[31m{text}\x1b[0m\n"),
            Some(b'+') => format!("\x1b[32m{text}\x1b[0m\n"),
            Some(b'@') => format!("\x1b[36m{text}\x1b[0m\n"),
            _ => text + "\n",
        }
    };
    patch.lines().map(paint).collect()
}
