//! The variables of bash that stand for options: changing one changes the other.

use ysh_value::{Str, Value};

use crate::base::options::{Opt, Options};
use crate::code::VarId;
use crate::eval::Interp;
use crate::state::store::{Attrs, Binding};

/// The release whose behaviour the shell has unless `BASH_COMPAT` asks for an older one.
const CURRENT_RELEASE: u8 = 52;

const COMPAT_OPTIONS: [(Opt, u8); 7] = [
    (Opt::Compat31, 31),
    (Opt::Compat32, 32),
    (Opt::Compat40, 40),
    (Opt::Compat41, 41),
    (Opt::Compat42, 42),
    (Opt::Compat43, 43),
    (Opt::Compat44, 44),
];

impl Interp {
    pub(super) fn watch_variables(&mut self) {
        for name in ["POSIXLY_CORRECT", "IGNOREEOF", "GLOBIGNORE", "BASH_COMPAT"] {
            let id = self.store.global(name);
            self.store.add_attrs(id, Attrs::WATCHED);
            if name != "GLOBIGNORE" && !self.store.value(id).is_unset() {
                self.watched_changed(id);
            }
        }
    }

    /// Whether the script has asked for the behaviour of this release of bash, or an older one.
    #[inline]
    pub(in crate::eval) fn is_compat(&self, release: u8) -> bool {
        self.vars.compat.is_some_and(|wanted| wanted <= release)
    }

    /// Acts on the watched variables whose locals or temporary bindings have ended.
    #[inline]
    pub(super) fn note_uncovered(&mut self) {
        while let Some(id) = self.store.next_uncovered() {
            self.watched_changed(id);
        }
    }

    #[cold]
    pub(super) fn watched_changed(&mut self, id: VarId) {
        if self.gives_up_trial() {
            return;
        }
        let text = self.store.value(id).as_str().cloned();
        match self.store.name(id).as_bytes() {
            b"POSIXLY_CORRECT" if text.is_some() != self.options.has(Opt::Posix) => {
                self.switch_posix(text.is_some());
            }
            b"IGNOREEOF" => self.options.set(Opt::IgnoreEof, text.is_some()),
            b"GLOBIGNORE" if text.as_ref().is_none_or(|text| !text.is_empty()) => {
                self.options.set(Opt::DotGlob, text.is_some());
            }
            b"BASH_COMPAT" => {
                let release = self.release_named(&text.unwrap_or_default());
                self.switch_compat(release);
            }
            _ => {}
        }
    }

    fn release_named(&mut self, text: &Str) -> u8 {
        match **text {
            [] => return CURRENT_RELEASE,
            [major @ b'0'..=b'9', minor @ b'0'..=b'9']
            | [major @ b'0'..=b'9', b'.', minor @ b'0'..=b'9'] => {
                let release = (major - b'0') * 10 + (minor - b'0');
                if (31..=CURRENT_RELEASE).contains(&release) {
                    return release;
                }
            }
            _ => {}
        }
        self.warn(format!("BASH_COMPAT: {text}: compatibility value out of range"));
        CURRENT_RELEASE
    }

    fn switch_compat(&mut self, release: u8) {
        self.vars.compat = Some(release);
        for (option, own) in COMPAT_OPTIONS {
            self.options.set(option, own == release);
        }
    }

    fn switch_posix(&mut self, on: bool) {
        self.options.set(Opt::Posix, on);
        self.options.set(Opt::ShiftVerbose, on);
        self.options.set(Opt::ExpandAliases, on || self.options.has(Opt::Interactive));
        if on {
            for option in [Opt::InheritErrExit, Opt::SourcePath, Opt::InteractiveComments] {
                self.options.set(option, true);
            }
        }
    }

    /// Brings the variables into line with the options, which were `old` before.
    pub(super) fn mirror_options(&mut self, old: Options) {
        let new = self.options;
        let changed = |option| old.has(option) != new.has(option);
        if changed(Opt::Posix) {
            self.switch_posix(new.has(Opt::Posix));
            let id = self.store.global("POSIXLY_CORRECT");
            if self.store.value(id).is_unset() == new.has(Opt::Posix) {
                self.mirror("POSIXLY_CORRECT", new.has(Opt::Posix).then(|| "y".into()));
            }
        }
        if changed(Opt::ExtDebug) {
            self.vars.undebugged_calls = self.store.argument_starts().count();
        }
        if changed(Opt::IgnoreEof) {
            self.mirror("IGNOREEOF", new.has(Opt::IgnoreEof).then(|| "10".into()));
        }
        if let Some(&(option, own)) = COMPAT_OPTIONS.iter().find(|(option, _)| changed(*option)) {
            let release = if new.has(option) { own } else { CURRENT_RELEASE };
            self.switch_compat(release);
            self.mirror("BASH_COMPAT", Some(Str::from_int(release.into())));
        }
    }

    fn mirror(&mut self, name: &str, text: Option<Str>) {
        let id = self.store.global(name);
        match text {
            Some(text) => self.store.put(id, Value::Str(text), Attrs::empty()),
            None => drop(self.store.unset(&Binding::cell(id), false)),
        }
    }
}
