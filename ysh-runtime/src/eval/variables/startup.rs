//! The variables that a shell starts with, and those that come with YSH's options.

use bstr::ByteSlice;
use ysh_syntax::{ParseOptions, ast};
use ysh_value::{Str, Value};

use super::provided::{LIB_OSH, LIB_YSH, OILS_VERSION, integer};
use crate::base::options::Opt;
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::host::Pid;
use crate::state::store::{Attrs, Binding, ModuleId};

/// The names that [`Interp::builtin_variable`] knows.
pub(crate) const BUILTIN_VARIABLES: &[&str] =
    &["ENV", "ARGV", "__defaults__", "OILS_VERSION", "LIB_YSH", "LIB_OSH"];

const DEFAULT_PATH: &str = "/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin";
/// Like bash, the shell takes a greater `SHLVL` for a mistake, and starts again from 1.
const DEEPEST_LEVEL: i64 = 999;

impl Interp {
    /// Imports the environment and sets the variables that a shell starts with.
    pub(in crate::eval) fn initialise_variables(&mut self) {
        self.vars.shell_pid = self.host.pid().ok();
        self.vars.parent_pid = self.host.parent_pid().ok();
        self.vars.seconds_origin = self.host.monotonic().unwrap_or_default().as_secs_f64();
        self.initialise_module();
        if self.options.has(Opt::NoExported) {
            return self.define_argv();
        }
        let mut deferred = Vec::new();
        let store = &mut self.store;
        self.host.environment(&mut |name, text| {
            let id = store.intern(ModuleId::MAIN, name);
            if store.attrs(id).contains(Attrs::SPECIAL) || function_name(name).is_some() {
                deferred.push((id, Str::from(text)));
            } else {
                store.put(id, text.into(), Attrs::EXPORTED);
            }
        });
        self.set_shell_defaults();
        for (id, text) in deferred {
            let name = self.store.name(id).clone();
            if let Some(function) = function_name(&name) {
                self.import_function(function, &text);
                continue;
            }
            if name == "SHELLOPTS" || name == "BASHOPTS" {
                let options =
                    text.split_str(":").filter_map(Opt::named).filter(|it| !it.is_fixed());
                for option in options {
                    self.set_option(option, true);
                }
            }
            self.import_special(id, text);
        }
    }

    fn set_shell_defaults(&mut self) {
        let id = self.store.global("SHLVL");
        let level = integer(self.store.value(id)).saturating_add(1).max(0);
        let level = Str::from_int(if level > DEEPEST_LEVEL { 1 } else { level });
        self.set_at_start("SHLVL", level, Attrs::EXPORTED);
        self.set_at_start("IFS", " \t\n".into(), Attrs::empty());
        self.set_at_start("OPTIND", "1".into(), Attrs::INTEGER);
        self.set_at_start("OPTERR", "1".into(), Attrs::empty());
        self.vars.funcnest = Some(self.store.global("FUNCNEST"));
        if self.language().is_bash() {
            self.set_bash_defaults();
        } else if self.store.find(ModuleId::MAIN, b"POSIXLY_CORRECT").is_some() {
            self.set_option(Opt::Posix, true);
        }
        self.set_default("TERM", "dumb".into());
        self.set_default("PATH", DEFAULT_PATH.into());
        self.set_default("PS4", crate::eval::trace::CLASSIC_PREFIX.into());
        let folder = self.working_directory();
        if !folder.is_empty() {
            self.set_at_start("PWD", folder, Attrs::EXPORTED);
        }
    }

    /// Called as the shell becomes interactive.
    pub(crate) fn inherit_prompts(&mut self) {
        for (id, prompt) in std::mem::take(&mut self.vars.inherited_prompts) {
            self.store.put(id, prompt, Attrs::EXPORTED);
        }
    }

    pub(in crate::eval) fn change_shell_level(&mut self, change: i64) {
        if change != 0 {
            let id = self.store.global("SHLVL");
            let level = integer(self.store.value(id)).saturating_add(change).max(0);
            self.store.put(id, Str::from_int(level).into(), Attrs::empty());
        }
    }

    fn set_bash_defaults(&mut self) {
        self.options.set(Opt::ExpandAliases, false);
        self.watch_variables();
        for name in [b"PS1", b"PS2"] {
            if let Some(id) = self.store.find(ModuleId::MAIN, name) {
                self.vars.inherited_prompts.push((id, self.store.value(id).clone()));
                self.store.unset(&Binding::cell(id), false);
            }
        }
        let id = self.store.global("OLDPWD");
        let known = self.store.value(id).as_str();
        if known.is_none_or(|folder| !self.host.stat(folder).is_ok_and(|it| it.is_dir())) {
            self.store.put(id, Value::Unset, Attrs::EXPORTED);
        }
    }

    fn set_at_start(&mut self, name: &str, text: Str, attrs: Attrs) {
        let id = self.store.global(name);
        self.store.put(id, text.into(), attrs);
    }

    /// Defines an exported function. Text that holds anything more than a definition never runs.
    fn import_function(&mut self, name: &[u8], body: &[u8]) {
        let text = [name, b" ", body].concat();
        let parse = ysh_syntax::parse(&text, ParseOptions::OSH);
        let commands: Vec<_> = parse.root().list().iter().flat_map(|it| it.commands()).collect();
        let is_named = |it: ast::Word| parse.source().slice(it.range()) == name;
        let is_definition = parse.diagnostics().is_empty()
            && matches!(&commands[..], [ast::Command::Function(it)] if it.name().is_some_and(is_named));
        if is_definition
            && body.starts_with(b"() {")
            && self.run_parse(&Origin::Label("environment"), &parse).is_ok()
            && let Some(function) = self.shell_function(name)
        {
            function.attrs.set(Attrs::EXPORTED);
            self.note_exported_function();
        }
    }

    /// Makes `ARGV` a global, unless the script has taken the name.
    pub(super) fn define_argv(&mut self) {
        let argv = self.positional.argv();
        let id = self.store.global("ARGV");
        if self.store.value(id).is_unset() {
            self.store.put(id, Value::List(argv), Attrs::empty());
        }
    }

    /// The value of a name in `__builtins__` that belongs to variables.
    pub(crate) fn builtin_variable(&mut self, name: &[u8]) -> Option<Value> {
        Some(match name {
            _ if self.language().is_bash() => return None,
            b"ENV" if self.options.has(Opt::EnvObj) => Value::Obj(self.env_object()),
            b"ARGV" if self.options.has(Opt::InitYshGlobals) => Value::List(self.positional.argv()),
            b"__defaults__" => Value::Dict(self.vars.environment.defaults().clone()),
            // Until the first `try`. To a word in a bash script, these are unset.
            b"_error" => Value::Dict(ysh_value::Dict::new()),
            b"_status" => Value::Int(0),
            b"OILS_VERSION" => OILS_VERSION.into(),
            b"LIB_YSH" => LIB_YSH.into(),
            b"LIB_OSH" => LIB_OSH.into(),
            _ => return None,
        })
    }

    /// `$$`, which a subshell keeps.
    pub(in crate::eval) fn shell_pid(&self) -> Option<Pid> {
        self.vars.shell_pid
    }

    /// Called in the child after each fork.
    pub(in crate::eval) fn variables_enter_subshell(&mut self) {
        self.vars.subshell_depth = self.vars.subshell_depth.saturating_add(1);
        self.vars.random = super::random::Random::default();
    }
}

/// The function that an environment variable such as `BASH_FUNC_f%%` holds.
fn function_name(variable: &[u8]) -> Option<&[u8]> {
    variable.strip_suffix(b"%%")?.strip_prefix(b"BASH_FUNC_")
}
