//! Changes options, with all that goes with the change.

use ysh_value::{Str, Value};

use crate::base::options::{Group, Opt, Options};
use crate::eval::Interp;
use crate::eval::trace::{CLASSIC_PREFIX, RICH_PREFIX};
use crate::state::store::Attrs;

impl Interp {
    /// Sets an option, with all that follows from it.
    pub(crate) fn set_option(&mut self, option: Opt, on: bool) {
        let mut options = self.options;
        options.set(option, on);
        match option {
            Opt::Vi if on => options.set(Opt::Emacs, false),
            Opt::Emacs if on => options.set(Opt::Vi, false),
            Opt::Posix if on => options.set(Opt::InheritErrExit, true),
            // Nothing could turn it off again.
            Opt::NoExec if options.has(Opt::Interactive) => return,
            _ => {}
        }
        self.replace_options(options);
    }

    /// The same for each option of a group.
    pub(crate) fn set_option_group(&mut self, group: Group, on: bool) {
        let mut options = self.options;
        options.set_group(group, on);
        self.replace_options(options);
    }

    /// The same for all options at once.
    pub(crate) fn replace_options(&mut self, new: Options) {
        let old = std::mem::replace(&mut self.options, new);
        let changed = |option| old.has(option) != new.has(option);
        if changed(Opt::EnvObj) || changed(Opt::NoExported) {
            self.store.exports_changed();
        }
        if changed(Opt::EnvObj) && new.has(Opt::EnvObj) {
            self.adopt_env_object();
        }
        if changed(Opt::InitYshGlobals) && new.has(Opt::InitYshGlobals) {
            self.define_argv();
        }
        if self.language().is_bash() {
            self.mirror_options(old);
        }
        if changed(Opt::XtraceRich) {
            self.switch_trace_prefix(new.has(Opt::XtraceRich));
        }
    }

    /// From here on `ENV` is the environment, not the start-up file that POSIX names by it.
    fn adopt_env_object(&mut self) {
        self.env_object();
        let id = self.store.global("ENV");
        if let Value::Str(_) = self.store.value(id) {
            self.store.put(id, Value::Unset, Attrs::empty());
        }
    }

    /// Each kind of trace has its own default for `PS4`.
    fn switch_trace_prefix(&mut self, is_rich: bool) {
        let (old, new) =
            if is_rich { (CLASSIC_PREFIX, RICH_PREFIX) } else { (RICH_PREFIX, CLASSIC_PREFIX) };
        let id = self.store.global("PS4");
        if let Some(Value::Str(text)) = self.store.plain_mut(id)
            && *text == old
        {
            *text = new.into();
        }
    }

    /// The options that `set -o` lists, or else those that `shopt` does.
    pub(crate) fn listed_options(&self, of_set: bool) -> Vec<Opt> {
        let mut options = Opt::listed(of_set);
        if self.language().is_bash() {
            options.retain(|it| it.is_in_bash());
            // bash lists this one first, out of order.
            options.sort_by_key(|&it| it != Opt::AutoCd);
        }
        options
    }

    /// `$-`
    pub(in crate::eval) fn option_letters(&self) -> Str {
        let on = Opt::ALL.iter().filter(|&&option| self.options.has(option));
        on.filter_map(|option| option.letter())
            .chain(self.exec.source_letter)
            .collect::<Vec<u8>>()
            .into()
    }
}
