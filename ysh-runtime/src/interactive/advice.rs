//! A line of help after a typed command that would have meant something else in bash.

use bstr::ByteSlice;
use ysh_syntax::{Parse, ast};

use super::words::{single_quoted, unquote};
use crate::base::options::Opt;
use crate::eval::Interp;

/// The shell reads the variables that start like this itself, so they need not be exported.
const SETTINGS: &str = "COMP_ GLOBIGNORE HIST IFS IGNOREEOF PROMPT_ PS0 PS1 PS2 PS3 PS4 TMOUT YSH_";

/// For a command line that has just run.
pub(super) fn advise(interp: &mut Interp, parse: &Parse) {
    if !interp.options.has(Opt::NoExported) || !parse.diagnostics().is_empty() {
        return;
    }
    for command in parse.root().list().iter().flat_map(|list| list.commands()) {
        let ast::Command::Simple(command) = command else { continue };
        let text = |range| parse.source().slice(range);
        let words: Vec<_> = command.arguments().map(|it| text(it.range())).collect();
        match words[..] {
            [] => {
                for assignment in command.assignments() {
                    how_to_export(interp, text(assignment.range()));
                }
            }
            [b"source" | b".", file, ..] if interp.status != 0 && !file.ends_with(b".ysh") => {
                let path = super::shell::with_home(interp, &unquote(file));
                if interp.host.stat(&path).is_ok() {
                    let file = file.as_bstr();
                    interp.notify(format!(
                        "help: if it was written for bash, use source-bash {file}\n"
                    ));
                }
            }
            _ => {}
        }
    }
}

fn how_to_export(interp: &mut Interp, assignment: &[u8]) {
    let Some(Ok(name)) = assignment.split_str("=").next().map(str::from_utf8) else { return };
    let is_for_programs = name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
        && !SETTINGS.split(' ').any(|start| name.starts_with(start));
    if is_for_programs && let Some(value) = interp.named_value(name).as_str() {
        let is_plain = value
            .to_str()
            .is_ok_and(|it| !it.contains(['\'', '\\']) && !it.contains(char::is_control));
        let value = if is_plain { single_quoted(value) } else { name.into() };
        interp.notify(format!(
            "help: programs do not see {name}; to export it, use setglobal ENV.{name} = {}\n",
            value.as_bstr()
        ));
    }
}
