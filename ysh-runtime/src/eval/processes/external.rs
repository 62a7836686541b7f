//! Running programs.

use std::rc::Rc;

use bstr::ByteSlice;
use ysh_value::Str;

use super::fork::Placement;
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::Invocation;
use crate::host::{self, ChildRedirect, ErrorKind, Fd, Host, OpenMode, Pid, Program};

const NOT_RUNNABLE: i32 = 126;
const NOT_FOUND: i32 = 127;

/// The environment as programs take it, kept for as long as it does not change.
#[derive(Default)]
pub(super) struct EnvironmentBlock {
    entries: Option<Rc<[Str]>>,
    bytes: Vec<u8>,
}

/// Each string up to its first NUL, which is as far as a program could see, and then a NUL.
fn terminated<'a>(strings: impl IntoIterator<Item = &'a Str>) -> Vec<u8> {
    let mut block = Vec::with_capacity(128);
    for string in strings {
        block.extend_from_slice(&string[..string.find_byte(0).unwrap_or(string.len())]);
        block.push(0);
    }
    block
}

impl Interp {
    /// With `is_last` the process has nothing left to do, so it may `exec` if no trap is set.
    pub(crate) fn run_external(&mut self, argv: &[Str], is_last: bool) -> Result<i32> {
        let Some(name) = argv.first() else { return Ok(0) };
        if self.is_pure() {
            let message = format!("{name}: pure mode runs no programs");
            return Err(Unwind::new(Reach::Script, NOT_FOUND, message));
        }
        if let Some(result) = self.run_in_place_of_program(argv) {
            return result;
        }
        if self.options.has(Opt::AutoCd)
            && self.options.has(Opt::Interactive)
            && argv.len() == 1
            && self.host.stat(name).is_ok_and(|info| info.is_dir())
            && self.first_in_path(name, false).is_none()
        {
            let argv = ["cd".into(), "--".into(), name.clone()];
            self.notify(format!("cd -- {name}\n"));
            return self.run_invocation(&Invocation { argv: &argv, typed: None });
        }
        match self.locate_program(name) {
            Some(path) => self.run_program(&path, argv, is_last),
            // Without a `PATH`, bash takes the name for a path.
            None if self.language().is_bash()
                && self.env_setting("PATH").is_none_or(|it| it.is_empty()) =>
            {
                self.run_program(name, argv, is_last)
            }
            None => self.command_not_found(name, argv),
        }
    }

    /// Runs the builtin that does just what the program would, if there is one and YSH allows it.
    fn run_in_place_of_program(&mut self, argv: &[Str]) -> Option<Result<i32>> {
        let is_allowed = self.options.has(Opt::YshRewriteExtern)
            && self.options.has(Opt::RewriteExtern)
            && !self.options.has(Opt::Interactive);
        let operands = match argv {
            _ if !is_allowed => return None,
            [name, operands @ ..] if name == "cat" => operands,
            [name, flag, operands @ ..] if name == "rm" && flag == "-f" => operands,
            _ => return None,
        };
        let has_flags = operands.iter().any(|word| word.len() > 1 && word.starts_with(b"-"));
        // A `cat` or `rm` of the user's own may do something else, such as keep a copy.
        let is_standard = |path: Str| path.starts_with(b"/bin/") || path.starts_with(b"/usr/bin/");
        let is_same = !has_flags && self.locate_program(&argv[0]).is_none_or(is_standard);
        let builtin = self.library.builtin(&argv[0]).filter(|_| is_same)?;
        Some((builtin.run)(self, &Invocation { argv, typed: None }))
    }

    /// Runs the file at `path`, and waits for it.
    pub(crate) fn run_program(&mut self, path: &[u8], argv: &[Str], is_last: bool) -> Result<i32> {
        if is_last && self.may_replace_process() {
            if self.options.has(Opt::XTrace) {
                self.trace_exec(argv);
            }
            return Err(self.replace_process(path, argv, true));
        }
        let mark = self.begin_foreground();
        let started = self.spawn_program(path, argv, &[], &[], Placement::Foreground(mark));
        if let Ok(pid) = started {
            self.undo_redirects_early();
            if self.options.has(Opt::XTrace) {
                self.trace_process_start("command", pid, argv);
            }
        }
        started.and(self.wait_for_program(mark, argv))
    }

    pub(super) fn wait_for_program(&mut self, mark: usize, argv: &[Str]) -> Result<i32> {
        let status = self.finish_foreground_status(mark)?;
        if status != 0 && argv.last().is_some_and(|word| word.ends_with(b"\r")) {
            self.warn_of_carriage_return();
        }
        Ok(status)
    }

    pub(in crate::eval) fn may_replace_process(&self) -> bool {
        self.options.has(Opt::NoForkLast)
            && !self.options.has(Opt::Interactive)
            && !self.traps.outlives_last_program(self.is_lone_command())
            && !self.has_process_subs_to_check()
    }

    /// Starts a program with `descriptors` copied as `(from, to)` and then `redirects` made, and adds
    /// it to the starting job.
    pub(super) fn spawn_program(
        &mut self,
        path: &[u8],
        argv: &[Str],
        descriptors: &[(Fd, Fd)],
        redirects: &[ChildRedirect],
        placement: Placement,
    ) -> Result<Pid> {
        let group = self.group_for(placement);
        let pid = self.launch(path, argv, true, |host, program| {
            host.spawn(&Program { descriptors, redirects, group, ..*program })
        })?;
        self.jobs.add_starting(pid);
        Ok(pid)
    }

    /// Makes this process the program, and returns only why it could not.
    pub(crate) fn replace_process(
        &mut self,
        path: &[u8],
        argv: &[Str],
        has_environment: bool,
    ) -> Unwind {
        let exec = |host: &mut dyn Host, program: &Program<'_>| {
            Err::<std::convert::Infallible, _>(host.exec(program))
        };
        // In bash, a shell that takes this one's place is no deeper.
        let leaves = self.language().is_bash() && !self.is_subshell();
        self.change_shell_level(-i64::from(leaves));
        let Err(unwind) = self.launch(path, argv, has_environment, exec);
        self.change_shell_level(i64::from(leaves));
        unwind
    }

    /// Gives `start` the program, or else this shell with it as a script if it has no `#!` line.
    fn launch<T>(
        &mut self,
        path: &[u8],
        argv: &[Str],
        has_environment: bool,
        start: impl Fn(&mut dyn Host, &Program<'_>) -> host::Result<T>,
    ) -> Result<T> {
        self.check_cutoff()?;
        self.sync_input();
        let entries = if has_environment { self.exported_environment() } else { Rc::default() };
        if !self.process.environment.entries.as_ref().is_some_and(|held| Rc::ptr_eq(held, &entries))
        {
            self.process.environment =
                EnvironmentBlock { bytes: terminated(&*entries), entries: Some(entries) };
        }
        let shared_length = self.process.environment.bytes.len();
        if has_environment && self.language().is_bash() {
            self.process.environment.bytes.extend([b"_=", path, b"\0"].concat());
        }
        let attempt = |interp: &mut Self, path: &[u8], arguments: &[u8]| {
            interp.retrying(|interp| {
                let environment = &interp.process.environment.bytes;
                start(
                    &mut *interp.host,
                    &Program { path, arguments, environment, ..Program::default() },
                )
            })
        };
        let mut result = attempt(self, path, &terminated(argv));
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotExecutable)
            && self.first_line_of(path).is_some_and(|line| !line.contains(&0))
            && let Ok(shell) = self.host.shell_path()
        {
            let script = [
                if self.language().is_bash() { "bash" } else { "osh" }.into(),
                "--".into(),
                Str::from(path),
            ];
            result = attempt(self, &shell, &terminated(script.iter().chain(argv.iter().skip(1))));
        }
        self.process.environment.bytes.truncate(shared_length);
        result.map_err(|error| self.cannot_run(path, &error))
    }

    fn first_line_of(&mut self, path: &[u8]) -> Option<Vec<u8>> {
        let fd = self.open(path, OpenMode::Read).ok()?;
        let mut start = [0; 128];
        let count = self.host.read(fd, &mut start);
        self.close(fd);
        Some(start[..count.ok()?].split_str("\n").next()?.to_vec())
    }

    #[cold]
    fn cannot_run(&mut self, path: &[u8], error: &host::Error) -> Unwind {
        let is_directory = self.host.stat(path).is_ok_and(|info| info.is_dir());
        let error = if is_directory { &ErrorKind::IsDirectory.into() } else { error };
        let is_missing = matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotPermitted);
        let status = if is_missing { NOT_FOUND } else { NOT_RUNNABLE };
        let reason = match error.kind() {
            _ if !self.language().is_bash() => error.to_string(),
            ErrorKind::NotFound if self.host.stat(path).is_ok() => {
                "cannot execute: required file not found".to_owned()
            }
            ErrorKind::NotExecutable => format!("cannot execute binary file: {error}"),
            _ => error.to_string(),
        };
        let unwind = Unwind::new(Reach::Command, status, format!("{}: {reason}", path.as_bstr()));
        match is_missing.then(|| self.first_line_of(path)).flatten().as_deref() {
            Some([b'#', b'!', .., b'\r']) => unwind
                .with_hint("its #! line ends in a carriage return: the file has Windows line ends"),
            Some([b'#', b'!', line @ ..]) => {
                let interpreter = line.trim_ascii().split_str(" ").next().unwrap_or_default();
                unwind.with_hint(format!(
                    "its #! line names {}, which is missing",
                    interpreter.as_bstr()
                ))
            }
            _ => unwind,
        }
    }

    #[cold]
    fn command_not_found(&mut self, name: &Str, argv: &[Str]) -> Result<i32> {
        const HANDLER: &str = "command_not_found_handle";
        if !self.process.is_handling_not_found
            && matches!(
                self.resolve_command(HANDLER.as_bytes(), true),
                Target::Function(_) | Target::Proc(_)
            )
        {
            let argv: Vec<Str> =
                std::iter::once(HANDLER.into()).chain(argv.iter().cloned()).collect();
            return self.run_subshell(|interp| {
                interp.process.is_handling_not_found = true;
                interp.status = interp.run_invocation(&Invocation { argv: &argv, typed: None })?;
                Ok(())
            });
        }
        let unwind = Unwind::new(Reach::Command, NOT_FOUND, format!("{name}: command not found"));
        Err(match name.last() {
            Some(b'\r') => unwind
                .with_hint("the name ends in a carriage return: the script has Windows line ends"),
            _ if let Some(hint) = self.hint_for_command(name) => unwind.with_hint(hint),
            _ => (self.library.suggest_command)(self, unwind, name),
        })
    }
}
