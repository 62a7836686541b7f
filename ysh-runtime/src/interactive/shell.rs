//! A shell as its command line starts it.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Cause, Reach, Result, Unwind};
use crate::base::options::{Group, Opt};
use crate::base::shortcuts::{Shortcut, Shortcuts};
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::host::{ErrorKind, STDIN};

/// The shell must end with this status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit(pub i32);

/// The result of running code that may call `exit`.
pub type Flow<T = ()> = std::result::Result<T, Exit>;

/// Where the main program comes from.
pub enum Code<'a> {
    /// `-c`
    Text(&'a [u8]),
    /// Standard input.
    Stdin,
    /// A script.
    File,
}

/// The interpreter of the `ysh` and `osh` programs.
pub struct Shell {
    pub(crate) interp: Box<Interp>,
}

impl Shell {
    /// Lets scripts see how the shell was started.
    pub fn note_start(&mut self, is_login: bool, code: &Code<'_>) {
        self.interp.options.set(Opt::LoginShell, is_login);
        self.interp.exec.source_letter = match *code {
            Code::Text(text) => {
                if !self.interp.language().started_as_ysh() {
                    self.interp.set_default("BASH_EXECUTION_STRING", text.into());
                }
                Some(b'c')
            }
            Code::Stdin => Some(b's'),
            Code::File => None,
        };
    }

    /// Switches off the shortcuts in a list with commas. The error is a name that is not known.
    pub fn turn_off_shortcuts<'a>(&mut self, names: &'a str) -> std::result::Result<(), &'a str> {
        self.interp.shortcuts = Shortcuts::without(names)?;
        if !self.interp.shortcuts.has(Shortcut::FrameReuse) {
            self.interp.machine.spare.keep_none();
        }
        Ok(())
    }

    /// Gives signals the actions that they have in a shell without traps.
    pub fn prepare_signals(&mut self) {
        self.interp.handle_signals_as_shell();
    }

    /// Notes the name that the shell was started under.
    pub fn note_program_name(&mut self, name: &[u8]) {
        self.interp.set_program_name(name.into());
    }

    /// Sets `$0` and the arguments.
    pub fn set_arguments<'a>(&mut self, name: &[u8], arguments: impl Iterator<Item = &'a [u8]>) {
        self.interp.positional.set_script(name.into(), arguments.map(Str::from).collect());
    }

    /// Sets the option of a flag such as `-e`, if there is one.
    pub fn set_letter(&mut self, letter: u8, on: bool) -> bool {
        Opt::with_letter(letter).map(|option| self.interp.set_option(option, on)).is_some()
    }

    /// Sets the option or group of this name, if there is one.
    pub fn set_option(&mut self, name: &[u8], on: bool) -> bool {
        if let Some(group) = Group::named(name) {
            self.interp.set_option_group(group, on);
            return true;
        }
        Opt::named(name).map(|option| self.interp.set_option(option, on)).is_some()
    }

    /// Whether the option of this name is on.
    pub fn has_option(&self, name: &str) -> bool {
        Opt::named(name.as_bytes()).is_some_and(|option| self.interp.options.has(option))
    }

    /// A setting such as `HOME`: a variable or, in YSH, an entry of `ENV`.
    pub fn setting(&mut self, name: &str) -> Option<Vec<u8>> {
        self.interp.setting(name).map(|value| value.to_vec())
    }

    /// The home folder, from `HOME` or else from the user database.
    pub fn home(&mut self) -> Option<Vec<u8>> {
        home_of(&mut self.interp, b"")
    }

    /// The value of a setting that names a file, such as `BASH_ENV`, with its expansions done.
    pub fn expanded_setting(&mut self, name: &str) -> Option<Vec<u8>> {
        let text = self.interp.env_setting(name)?;
        let quoted = [b"\"", &text.replace("\"", "\\\"")[..], b"\""].concat();
        let path = self.interp.expand_word_list(&quoted).ok()?.concat();
        Some(with_home(&mut self.interp, &path))
    }

    /// Runs code for the front end. An error is reported, and the shell goes on.
    pub fn run_hook(&mut self, label: &'static str, code: &[u8]) -> Flow {
        let result = self.interp.run_text(Origin::Label(label), code);
        survive(&mut self.interp, result)
    }

    /// Runs a start-up file if it exists. An error is reported, and the shell goes on.
    pub fn run_startup_file(&mut self, path: &[u8]) -> Flow<bool> {
        if self.interp.host.stat(path).is_err_and(|error| error.kind() == ErrorKind::NotFound) {
            return Ok(false);
        }
        let result = self.interp.source_file(&path.into());
        survive(&mut self.interp, result).map(|()| true)
    }

    /// Takes the exported variables and the folder that these files for bash leave behind.
    pub fn run_bash_profiles(&mut self, paths: &[Vec<u8>]) -> Flow {
        let result = super::guest::visit_once(&mut self.interp, |bash| {
            bash.options.set(Opt::LoginShell, true);
            for path in paths {
                if bash.host.stat(path).is_ok() {
                    let result = bash.source_file(&path[..].into());
                    bash.settle(result);
                }
            }
            Ok(())
        });
        survive(&mut self.interp, result.map(drop))
    }

    /// Runs the file of `--eval` or `--eval-pure`, with `$0` naming it. Under `errexit`, its failure
    /// ends the shell.
    pub fn preload(&mut self, path: &[u8], pure: bool) -> Flow {
        let interp = &mut *self.interp;
        let text = interp.read_file(path).map_err(|error| {
            Exit(interp.report(Unwind::fatal(format!("{}: {error}", path.as_bstr()))))
        })?;
        let name = interp.positional.replace_dollar0(path.into());
        let run = |interp: &mut Interp| interp.run_main_text(Origin::File(path.into()), &text, 1);
        let result = if pure { interp.purely(run) } else { run(interp) };
        interp.positional.replace_dollar0(name);
        if result.as_ref().is_err_and(|unwind| unwind.reach() == Some(Reach::Syntax)) {
            interp.settle(result);
            return Err(Exit(1));
        }
        survive(interp, result)?;
        if interp.status != 0 && interp.options.has(Opt::ErrExit) {
            return Err(Exit(interp.status));
        }
        Ok(())
    }

    /// Runs the code of `-c` or of a script, which messages call `name`, and ends the shell.
    pub fn run_program(&mut self, name: Option<&[u8]>, code: &[u8], first_line: u32) -> u8 {
        let origin = name.map_or(Origin::Label("-c flag"), |name| Origin::File(name.into()));
        let result = self.interp.run_main_text(origin, code, first_line);
        self.interp.finish(result)
    }

    /// Runs standard input, and ends the shell.
    pub fn run_stdin(&mut self, name: Option<&[u8]>, first_line: u32) -> u8 {
        let origin = name.map_or(Origin::Label("stdin"), |name| Origin::File(name.into()));
        let result = self.interp.run_main_stream(origin, STDIN, first_line);
        self.interp.finish(result)
    }

    /// The text of a script, which may also be on `PATH`. A fault is reported.
    pub fn read_script(&mut self, path: &[u8]) -> Flow<Vec<u8>> {
        let interp = &mut *self.interp;
        let mut text = interp.read_file(path);
        if text.is_err() && !path.contains(&b'/') && interp.host.stat(path).is_err() {
            let folders = interp.env_setting("PATH").unwrap_or_default();
            let mut paths = folders.split_str(":").map(|folder| [folder, b"/", path].concat());
            text = paths.find_map(|path| interp.read_file(&path).ok()).map_or(text, Ok);
        }
        let (status, reason) = match text {
            Ok(text) if !is_binary(&text) => return Ok(text),
            Ok(_) if interp.language().is_bash() => (126, "cannot execute binary file".into()),
            Ok(_) => (126, "a binary file is not a script".into()),
            Err(error) => {
                (if error.kind() == ErrorKind::NotFound { 127 } else { 126 }, error.to_string())
            }
        };
        if status == 127 {
            interp.positional.replace_dollar0(interp.language().name().into());
        }
        let message = format!("{}: {reason}", path.as_bstr());
        Err(Exit(interp.report(Unwind::fatal(message).with_status(status))))
    }

    /// `$?`
    pub fn status(&self) -> i32 {
        self.interp.status
    }

    /// Runs the EXIT trap, and gives the status to end with.
    pub fn finish(&mut self, exit: Exit) -> u8 {
        self.interp.finish(Err(Cause::Exit(exit.0).into()))
    }
}

/// Whether the first line holds a NUL and is no shebang. UTF-16 is left to the parser, which explains it.
fn is_binary(text: &[u8]) -> bool {
    let mut first_line = text.iter().take(80).take_while(|&&byte| byte != b'\n');
    let is_utf16 = matches!(
        text,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 1..=127, 0, ..] | [1..=127, 0, 1..=127, 0, ..]
    );
    !is_utf16 && !text.starts_with(b"#!") && first_line.any(|&byte| byte == 0)
}

/// Reports an error and sets the status. Only `exit` goes further.
pub(super) fn survive(interp: &mut Interp, result: Result<()>) -> Flow {
    if let Err(unwind) = &result
        && let Cause::Exit(status) = *unwind.0
    {
        return Err(Exit(status));
    }
    interp.settle(result);
    Ok(())
}

/// The home folder of a user, or with no name that of the shell's own.
pub(super) fn home_of(interp: &mut Interp, user: &[u8]) -> Option<Vec<u8>> {
    let own = user.is_empty().then(|| interp.env_setting("HOME")).flatten();
    let name = Some(user).filter(|name| !name.is_empty());
    own.map(|home| home.to_vec()).or_else(|| Some(interp.host.user(name).ok()?.home))
}

/// A path with any `~` or `~user` at its start replaced.
pub(super) fn with_home(interp: &mut Interp, path: &[u8]) -> Vec<u8> {
    let (head, rest) = path.split_at(path.find_byte(b'/').unwrap_or(path.len()));
    let home = head.strip_prefix(b"~").and_then(|user| home_of(interp, user));
    [home.as_deref().unwrap_or(head), rest].concat()
}
