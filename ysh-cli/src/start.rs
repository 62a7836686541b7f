//! From a command line to a running shell.

use std::cell::RefCell;
use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::rc::Rc;
use std::{fs, io};

use bstr::ByteSlice;
use nix::unistd::isatty;
use ysh_runtime::Dialect;
use ysh_runtime::internal::{BASH_MARK, Code, Exit, Flow, Shell};

use crate::invocation::{self, Invocation, NotShell, Program, Setting};
use crate::render::clean;
use crate::unix::UnixHost;
use crate::{console, interactive};

const USAGE_STATUS: u8 = 2;

/// Whoever starts a shell under one of these names counts on it to confine its user.
const RESTRICTED_NAMES: [&str; 6] = ["rbash", "rsh", "rksh", "rzsh", "rosh", "rysh"];

/// How the program was started.
struct Start {
    /// `ysh`, `osh` or `bash`.
    name: &'static str,
    invocation: Invocation,
    is_interactive: bool,
}

/// Runs the program with these arguments, its own name first, and returns the exit status.
pub(crate) fn run(mut words: impl Iterator<Item = OsString> + Clone) -> u8 {
    let called = words.next().unwrap_or_default().into_vec();
    // `login` starts a login shell with a dash before its name.
    let base = called.rsplit_str("/").next().unwrap_or_default();
    let base = base.strip_prefix(b"-").unwrap_or(base);
    let name = if base.starts_with(b"ysh") { "ysh" } else { "osh" };
    let folder = called.rsplit_once_str("/").map_or(&b""[..], |(folder, _)| folder);
    let is_named_bash = matches!(base, b"bash" | b"sh") || folder.ends_with(BASH_MARK);
    let mut invocation = match invocation::scan(words.clone()) {
        Ok(invocation) => invocation,
        Err(NotShell::OtherFlag(flag)) if is_named_bash && flag == "--version" => {
            return bash_version();
        }
        Err(NotShell::OtherFlag(flag)) => {
            return invocation::usage::answer(name, flag, words.collect());
        }
        Err(NotShell::Mistake(message)) => {
            return refuse(if is_named_bash { "bash" } else { name }, &message);
        }
    };
    if invocation.restricted || RESTRICTED_NAMES.iter().any(|it| it.as_bytes() == base) {
        return refuse(name, "there is no restricted mode, so a restricted shell cannot start");
    }
    invocation.login |= called.starts_with(b"-");
    let is_interactive = invocation.interactive
        || invocation.program == Program::Stdin
            && isatty(io::stdin()) == Ok(true)
            && isatty(io::stderr()) == Ok(true);
    let dialect = match name {
        _ if is_named_bash || invocation.as_bash => Dialect::Bash,
        "ysh" => Dialect::Ysh,
        _ => Dialect::Osh,
    };
    if dialect == Dialect::Bash && !invocation.preloads.is_empty() {
        return refuse("bash", "--eval: invalid option");
    }
    if base == b"sh" {
        invocation.settings.insert(0, (Setting::Named("posix".into()), true));
    }
    let name = if dialect == Dialect::Bash { "bash" } else { name };
    let mut shell = Shell::new(dialect, UnixHost::new());
    if let Err(message) = choose_shortcuts(&mut shell) {
        return refuse(name, &message);
    }
    shell.note_program_name(&called);
    shell.set_line_editor(crate::editor::ask);
    let arguments = invocation.arguments.iter().map(|word| word.as_bytes());
    shell
        .set_arguments(invocation.name.as_ref().map_or(&called, |name| name.as_bytes()), arguments);
    // Freeing every variable just before the process ends would be wasted time.
    let shell = ManuallyDrop::new(Rc::new(RefCell::new(shell)));
    Start { name, invocation, is_interactive }.run(&shell)
}

/// The variable also works at build time, for test suites that set the whole environment.
fn choose_shortcuts(shell: &mut Shell) -> Result<(), String> {
    let given = std::env::var("YSH_SHORTCUTS_OFF").ok();
    let Some(names) = given.as_deref().or(option_env!("YSH_SHORTCUTS_OFF")) else { return Ok(()) };
    shell.turn_off_shortcuts(names).map_err(|unknown| {
        format!("YSH_SHORTCUTS_OFF: no shortcut is called '{}'", clean(unknown.as_bytes()))
    })
}

/// Scripts read the version from the first line.
fn bash_version() -> u8 {
    let text = format!(
        "GNU bash, version 5.2.15(1)-release\nThat is the bash that this program behaves as. It is osh {}.\n",
        env!("CARGO_PKG_VERSION")
    );
    u8::from(console::out(text.as_bytes()).is_err())
}

fn refuse(name: &str, message: &str) -> u8 {
    let _ = console::err(format!("{name}: {message}\nTry '{name} --help'.\n").as_bytes());
    USAGE_STATUS
}

const BASH_PROFILES: &[&str] = &["/.bash_profile", "/.bash_login", "/.profile"];

/// Runs the system's profile, and the first of these that the home folder has.
fn read_profiles(shell: &mut Shell, names: &[&str]) -> Flow {
    shell.run_startup_file(b"/etc/profile")?;
    let Some(home) = shell.home() else { return Ok(()) };
    for name in names {
        if shell.run_startup_file(&[&home, name.as_bytes()].concat())? {
            break;
        }
    }
    Ok(())
}

impl Start {
    fn run(&self, shell: &Rc<RefCell<Shell>>) -> u8 {
        let prepared = self.prepare(&mut shell.borrow_mut());
        if !self.is_interactive && !self.invocation.login {
            let shell = &mut *shell.borrow_mut();
            return prepared
                .and_then(|()| self.run_script(shell))
                .unwrap_or_else(|exit| shell.finish(exit));
        }
        let ended = prepared.and_then(|()| match &self.invocation.program {
            Program::Stdin if self.is_interactive => {
                Err(interactive::converse(shell, !self.invocation.no_editing))
            }
            Program::Text(code) if self.is_interactive => {
                Err(interactive::run_text(&mut shell.borrow_mut(), code.as_bytes()))
            }
            _ => self.run_script(&mut shell.borrow_mut()),
        });
        let shell = &mut *shell.borrow_mut();
        let status = ended.unwrap_or_else(|exit| shell.finish(exit));
        if self.is_interactive {
            shell.leave_interactive();
        }
        status
    }

    fn prepare(&self, shell: &mut Shell) -> Flow {
        let invocation = &self.invocation;
        if self.is_interactive {
            let history = interactive::history_file(shell, self.name);
            shell.become_interactive(history.as_deref());
        }
        shell.prepare_signals();
        shell.note_start(
            invocation.login,
            &match invocation.program {
                Program::Stdin => Code::Stdin,
                Program::Text(ref code) => Code::Text(code.as_bytes()),
                Program::File(_) => Code::File,
            },
        );
        self.apply_settings(shell)?;
        if self.name == "bash" {
            return self.read_files_of_bash(shell);
        }
        self.read_environment_files(shell)?;
        invocation.preloads.iter().try_for_each(|it| shell.preload(it.path.as_bytes(), it.pure))?;
        if self.is_interactive && !invocation.no_rc { self.read_rc_files(shell) } else { Ok(()) }
    }

    fn apply_settings(&self, shell: &mut Shell) -> Flow {
        for (setting, on) in &self.invocation.settings {
            let sign = if *on { '-' } else { '+' };
            let unknown = match setting {
                Setting::Letter(letter) if !shell.set_letter(*letter, *on) => {
                    let flag = format!("{sign}{}", clean(&[*letter]));
                    match shell.is_bash() {
                        true => format!("{flag}: invalid option"),
                        false => format!("invalid flag {flag}"),
                    }
                }
                Setting::Named(name) if !shell.set_option(name.as_bytes(), *on) => {
                    format!("invalid option name '{}'", clean(name.as_bytes()))
                }
                Setting::List { shopt } => {
                    let code = match (shopt, on) {
                        (false, true) => "set -o",
                        (false, false) => "set +o",
                        (true, true) => "shopt",
                        (true, false) => "shopt -p",
                    };
                    return Err(shell
                        .run_hook("flag", code.as_bytes())
                        .err()
                        .unwrap_or(Exit(shell.status())));
                }
                _ => continue,
            };
            return Err(Exit(refuse(self.name, &unknown).into()));
        }
        Ok(())
    }

    /// The profiles of a login shell, and a script's `BASH_ENV`.
    fn read_environment_files(&self, shell: &mut Shell) -> Flow {
        let Invocation { rc_file, rc_folder, .. } = &self.invocation;
        let reads_profiles = self.invocation.login && !self.invocation.no_profile;
        if reads_profiles && self.name == "osh" {
            read_profiles(shell, BASH_PROFILES)?;
        } else if reads_profiles {
            let own = shell.home().map(|home| [home, b"/.profile".into()].concat());
            let paths: Vec<_> = [b"/etc/profile".into()].into_iter().chain(own).collect();
            shell.run_bash_profiles(&paths)?;
        }
        if !self.is_interactive {
            if rc_file.is_some() || rc_folder.is_some() {
                let warning = "warning: --rcfile and --rcdir apply only to an interactive shell";
                let _ = console::err(format!("{}: {warning}\n", self.name).as_bytes());
            }
            let path = (self.name == "osh").then(|| shell.expanded_setting("BASH_ENV")).flatten();
            return path.map_or(Ok(()), |path| shell.run_startup_file(&path).map(drop));
        }
        Ok(())
    }

    fn read_rc_files(&self, shell: &mut Shell) -> Flow {
        let Invocation { rc_file, rc_folder, .. } = &self.invocation;
        shell.read_inputrc();
        let folder = interactive::xdg_folder(shell, "XDG_CONFIG_HOME", ".config");
        let usual = |suffix: &str| {
            Some(folder.as_ref()?.join(format!("{}{suffix}", self.name)).into_os_string())
        };
        if let Some(path) = rc_file.clone().or_else(|| usual("rc")) {
            shell.run_startup_file(path.as_bytes())?;
        }
        let entries =
            rc_folder.clone().or_else(|| usual("rc.d")).and_then(|path| fs::read_dir(path).ok());
        let mut paths: Vec<_> = (entries.into_iter().flatten().flatten())
            .filter(|entry| {
                !entry.file_name().as_bytes().starts_with(b".") && entry.path().is_file()
            })
            .map(|entry| entry.path().into_os_string())
            .collect();
        paths.sort();
        paths.iter().try_for_each(|path| shell.run_startup_file(path.as_bytes()).map(drop))
    }

    fn read_files_of_bash(&self, shell: &mut Shell) -> Flow {
        let (invocation, is_posix) = (&self.invocation, shell.has_option("posix"));
        if invocation.login && !invocation.no_profile {
            read_profiles(shell, if is_posix { &["/.profile"] } else { BASH_PROFILES })?;
        }
        if self.is_interactive {
            shell.read_inputrc();
        }
        let own = match (self.is_interactive, is_posix) {
            (false, false) => shell.expanded_setting("BASH_ENV"),
            (true, true) => shell.expanded_setting("ENV"),
            (true, false) if !invocation.login && !invocation.no_rc => {
                shell.run_startup_file(b"/etc/bash.bashrc")?;
                let given = invocation.rc_file.clone().map(OsString::into_vec);
                given.or_else(|| Some([shell.home()?, b"/.bashrc".into()].concat()))
            }
            _ => None,
        };
        own.map_or(Ok(()), |path| shell.run_startup_file(&path).map(drop))
    }

    /// Runs the program and finishes the shell, unless the program cannot be read.
    fn run_script(&self, shell: &mut Shell) -> Flow<u8> {
        let name = self.invocation.location_name.as_ref().map(|name| name.as_bytes());
        let first_line = self.invocation.first_line.unwrap_or(1);
        Ok(match &self.invocation.program {
            Program::Stdin => shell.run_stdin(name, first_line),
            Program::Text(code) => shell.run_program(name, code.as_bytes(), first_line),
            Program::File(path) => {
                let code = shell.read_script(path.as_bytes())?;
                shell.run_program(name.or(Some(path.as_bytes())), &code, first_line)
            }
        })
    }
}
