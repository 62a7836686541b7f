//! Measures what a key costs the language server with many files open, beside the cost with one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use serde_json::{Value, json};

use crate::project;

/// The script is this many functions of ten lines.
const FUNCTIONS: usize = 100;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Measure this program instead of a release build
    #[arg(long)]
    binary: Option<PathBuf>,
    /// How many files are open
    #[arg(long, default_value_t = 30)]
    files: usize,
    /// How many keys are typed
    #[arg(long, default_value_t = 200)]
    keys: u32,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let binary = arguments.binary.map_or_else(project::release_build, Ok)?;
    let folder = tempfile::tempdir()?;
    let per_key = |files| -> Result<f64> {
        let session = |keys| milliseconds(&binary, folder.path(), files, keys);
        Ok((session(arguments.keys)? - session(0)?) / f64::from(arguments.keys))
    };
    let (one, many) = (per_key(1)?, per_key(arguments.files)?);
    let (files, ratio) = (arguments.files, many / one);
    writeln!(
        io::stdout(),
        "a key takes {one:.1} ms with 1 file, {many:.1} ms with {files}: {ratio:.2} times"
    )?;
    Ok(())
}

/// The server's CPU time for a session that opens files and types in the first.
fn milliseconds(binary: &Path, folder: &Path, files: usize, keys: u32) -> Result<f64> {
    let uri = |file| format!("file://{}/{file}.sh", folder.display());
    let notice = |method: &str, params: Value| json!({ "jsonrpc": "2.0", "method": method, "params": params });
    let request =
        |method: &str| json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": {} });
    let mut messages = vec![request("initialize")];
    for file in 0..files {
        let item = json!({ "uri": uri(file), "languageId": "sh", "version": 0, "text": script() });
        messages.push(notice("textDocument/didOpen", json!({ "textDocument": item })));
    }
    for version in 1..=keys {
        let place = json!({ "line": 0, "character": 1 });
        let change = json!({ "range": { "start": place, "end": place }, "text": "x" });
        let document = json!({ "uri": uri(0), "version": version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        // Any request makes the server check the edits before it.
        messages.extend([notice("textDocument/didChange", params), request("$/nothing")]);
    }
    messages.push(request("shutdown"));
    let frame = |body: String| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let input = folder.join("session");
    fs::write(&input, messages.iter().map(Value::to_string).map(frame).collect::<String>())?;

    let before = children_milliseconds()?;
    project::run(
        Command::new(binary).arg("--lsp").stdin(File::open(input)?).stdout(Stdio::null()),
    )?;
    Ok(children_milliseconds()? - before)
}

fn children_milliseconds() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1000.0)
}

fn script() -> String {
    let function = |number| {
        format!(
            r#"step_{number}() {{
  local name=$1 total=0 file
  for file in "$name"/*.log; do
    if [[ -s $file ]] && grep -q "step {number}" "$file"; then
      total=$((total + $(wc -l <"$file")))
    fi
  done
  echo "${{name%/}}: $total" >>$HOME/report
}}

"#
        )
    };
    std::iter::once("# \n".to_owned()).chain((0..FUNCTIONS).map(function)).collect()
}
