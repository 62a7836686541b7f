//! The loop of an interactive shell.

mod input;

use std::cell::RefCell;
use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use input::{Input, Stop};
use ysh_runtime::internal::{Exit, Flow, Prompt, Shell, TYPED};
use ysh_syntax::{CommandReader, TextLines};

use crate::console;

/// The status of a command that Ctrl-C stopped.
const INTERRUPTED: i32 = 130;

/// The shell's folder under an XDG base folder, whose default lies in the home folder.
pub(crate) fn xdg_folder(shell: &mut Shell, variable: &str, default: &str) -> Option<PathBuf> {
    let path = |bytes: Vec<u8>| PathBuf::from(OsString::from_vec(bytes));
    let base = shell.setting(variable).map(path).filter(|base| base.is_absolute());
    Some(base.or_else(|| Some(path(shell.home()?).join(default)))?.join("oils"))
}

/// Where history is kept unless a variable says otherwise.
pub(crate) fn history_file(shell: &mut Shell, name: &str) -> Option<Vec<u8>> {
    if shell.is_bash() {
        return Some([shell.home()?, b"/.bash_history".into()].concat());
    }
    let folder = xdg_folder(shell, "XDG_DATA_HOME", ".local/share")?;
    Some(folder.join(format!("{name}_history")).into_os_string().into_vec())
}

/// Runs the code of `-i -c`, in which an error ends only its own line.
pub(crate) fn run_text(shell: &mut Shell, code: &[u8]) -> Exit {
    let (mut reader, mut lines) = (CommandReader::new(1), TextLines::new(code));
    while let Some(parse) =
        reader.next(&mut lines, shell.parse_options(), &|name: &[u8]| shell.alias(name))
    {
        if let Err(exit) = shell.run_command("-c flag", &parse) {
            return exit;
        }
    }
    Exit(shell.status())
}

/// Prompts for commands and runs them, until `exit` or the end of the input.
pub(crate) fn converse(shell: &Rc<RefCell<Shell>>, may_edit: bool) -> Exit {
    open_history(&mut shell.borrow_mut());
    let Err(exit) = read_and_run(shell, Input::new(shell, may_edit));
    shell.borrow_mut().close_history();
    exit
}

fn open_history(shell: &mut Shell) {
    let usual = xdg_folder(shell, "XDG_DATA_HOME", ".local/share");
    let file = shell.history_file().unwrap_or_default();
    // Only the shell's own folder is made, and only under a home that exists.
    if let Some(folder) =
        usual.filter(|usual| Path::new(OsStr::from_bytes(&file)).starts_with(usual))
        && folder.ancestors().nth(3).is_none_or(Path::exists)
    {
        // If this fails, so does saving the first command, which then says why.
        let _ = fs::DirBuilder::new().recursive(true).mode(0o700).create(folder);
    }
    greet_newcomer(shell, Path::new(OsStr::from_bytes(&file)));
    shell.open_history(nix::unistd::isatty(io::stdin()) == Ok(true));
}

/// A start is the first if it has to make the history file, and nobody has chosen a prompt.
fn greet_newcomer(shell: &mut Shell, history: &Path) {
    let mut new_file = fs::File::options();
    new_file.write(true).create_new(true).mode(0o600);
    if shell.session().has_usual_prompt() && new_file.open(history).is_ok() {
        let _ = console::err(b"Type 'help' for the topics, or NAME --help for one builtin.\n");
    }
}

fn read_and_run(shell: &RefCell<Shell>, mut input: Input) -> Flow<Infallible> {
    let mut reader = CommandReader::new(1);
    let mut ends_in_a_row = 0;
    loop {
        input.start_command()?;
        let options = shell.borrow().parse_options();
        let parse =
            reader.next(&mut input, options, &|name: &[u8]| shell.borrow().alias_at_prompt(name));
        let shell = &mut *shell.borrow_mut();
        let parse = match (input.stop.take(), parse) {
            (Some(Stop::Exit(exit)), _) => return Err(exit),
            (Some(Stop::Interrupted), _) => {
                shell.abandon_line(INTERRUPTED);
                continue;
            }
            (Some(Stop::Withdrawn), _) => continue,
            (_, Some(parse)) => parse,
            (_, None) => {
                ends_in_a_row += 1;
                if shell.accepts_end_of_input(ends_in_a_row) {
                    return Err(Exit(shell.status()));
                }
                continue;
            }
        };
        ends_in_a_row = 0;
        // After a mistake in a pasted text, its later lines may mean something else entirely.
        let unread = if parse.diagnostics().is_empty() { Vec::new() } else { input.discard() };
        let text = [input.command(), &unread].concat();
        if text.trim_ascii().is_empty() {
            continue;
        }
        shell.record(&text);
        let _ = console::err(&crate::editor::unmarked(&shell.session().prompt(Prompt::Running)?));
        shell.run_command(TYPED, &parse)?;
        shell.advise(&parse);
        shell.end_command();
        if shell.status() == INTERRUPTED {
            input.discard();
        }
    }
}
