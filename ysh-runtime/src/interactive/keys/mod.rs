//! Key bindings and editor settings, as `bind` and `~/.inputrc` make them.

pub(crate) mod functions;
pub(crate) mod inputrc;
pub(crate) mod notation;

use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

pub use functions::EditFunction;

use super::{Session, Shell};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::interactive::keys::inputrc::read_inputrc;

/// The editor's variables with their defaults, apart from `editing-mode` and `keymap`.
const VARIABLES: &str = "bell-style audible
blink-matching-paren off
comment-begin #
completion-ignore-case off
completion-query-items 0
emacs-mode-string @
enable-bracketed-paste on
highlight-syntax on
keyseq-timeout 500
mark-directories on
match-hidden-files on
show-all-if-ambiguous on
show-mode-in-prompt off
suggest-from-history on
vi-cmd-mode-string (cmd)
vi-ins-mode-string (ins)";

/// What a key does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// It calls an editing function.
    Function(EditFunction),
    /// It stands for other keys.
    Macro(Vec<u8>),
    /// It runs shell code, as `bind -x` asks.
    Command(Vec<u8>),
    /// The same, where code that `source-bash` ran asked for it.
    BashCommand(Vec<u8>),
    /// Its binding was removed.
    Nothing,
}

/// What a sequence of keys means so far.
pub struct Lookup<'a> {
    /// Its own binding.
    pub action: Option<&'a Action>,
    /// Whether it also starts a longer sequence that is bound.
    pub is_prefix: bool,
}

/// One of the three sets of bindings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeymapName {
    /// Emacs mode.
    Emacs,
    /// vi's insert mode.
    ViInsert,
    /// vi's command mode.
    ViCommand,
}

/// The bindings of one mode, by the bytes that a terminal sends. Cloning it is cheap.
#[derive(Clone, Debug, Default)]
pub struct Keymap(Arc<BTreeMap<Vec<u8>, Action>>);

/// All the bindings and settings.
pub struct Keys {
    keymaps: [Keymap; 3],
    pub(crate) variables: BTreeMap<&'static str, String>,
    /// The keymap that `set keymap` chose for further bindings, with a prefix for their keys.
    pub(crate) target: Option<(KeymapName, &'static [u8])>,
}

impl KeymapName {
    /// The keymap that readline calls `name`, and the keys that lead into it.
    pub(crate) fn named(name: &[u8]) -> Option<(Self, &'static [u8])> {
        Some(match name {
            b"emacs" | b"emacs-standard" => (Self::Emacs, b""),
            b"emacs-meta" => (Self::Emacs, b"\x1b"),
            b"emacs-ctlx" => (Self::Emacs, b"\x18"),
            b"vi-insert" => (Self::ViInsert, b""),
            b"vi" | b"vi-command" | b"vi-move" => (Self::ViCommand, b""),
            _ => return None,
        })
    }
}

impl Keymap {
    fn usual(name: KeymapName) -> Self {
        let mut bindings = BTreeMap::new();
        for function in EditFunction::all() {
            let keys = function.usual_keys(name == KeymapName::ViCommand);
            let keys = keys.map(|keys| notation::decode(keys.as_bytes()));
            // While inserting, vi has the arrows and the keys that a terminal itself knows.
            let in_vi_insert = |keys: &Vec<u8>| {
                keys.starts_with(b"\x1b[")
                    || b"\t\n\r\x04\x07\x08\x7f\x0c\x0e\x10\x12\x13\x15\x16\x17\x19"
                        .contains(&keys[0])
            };
            let keys = keys.filter(|keys| name != KeymapName::ViInsert || in_vi_insert(keys));
            bindings.extend(keys.map(|keys| (keys, Action::Function(function))));
        }
        if name == KeymapName::ViInsert {
            bindings.insert(b"\x1b".into(), Action::Function(EditFunction::ViMovementMode));
        }
        Self(Arc::new(bindings))
    }

    /// What these keys mean.
    pub fn lookup(&self, keys: &[u8]) -> Lookup<'_> {
        let keys = &notation::canonical(keys.into())[..];
        let later = self.0.range::<[u8], _>((Bound::Excluded(keys), Bound::Unbounded));
        let mut longer = later.take_while(|(bound, _)| bound.starts_with(keys));
        let is_prefix = longer.any(|(_, action)| *action != Action::Nothing);
        let action = self.0.get(keys).filter(|action| !is_prefix || **action != Action::Nothing);
        Lookup { action, is_prefix }
    }

    pub(crate) fn bindings(&self) -> impl Iterator<Item = (&[u8], &Action)> {
        self.0.iter().map(|(keys, action)| (&keys[..], action))
    }

    pub(crate) fn bind(&mut self, keys: Vec<u8>, action: Action) {
        Arc::make_mut(&mut self.0).insert(notation::canonical(keys), action);
    }
}

impl Keys {
    fn usual() -> Self {
        let variables = VARIABLES.lines().filter_map(|line| line.split_once(' '));
        Self {
            keymaps: [KeymapName::Emacs, KeymapName::ViInsert, KeymapName::ViCommand]
                .map(Keymap::usual),
            variables: variables.map(|(name, value)| (name, value.into())).collect(),
            target: None,
        }
    }

    /// The bindings of a mode.
    pub fn keymap(&self, name: KeymapName) -> &Keymap {
        &self.keymaps[name as usize]
    }

    pub(crate) fn keymap_mut(&mut self, name: KeymapName) -> &mut Keymap {
        &mut self.keymaps[name as usize]
    }

    /// The value of a variable such as `bell-style`.
    pub fn variable(&self, name: &str) -> &str {
        self.variables.get(name).map_or("", String::as_str)
    }

    /// What `show-mode-in-prompt` puts before the prompt, with its escapes decoded.
    pub fn mode_string(&self, keymap: KeymapName) -> Option<Vec<u8>> {
        let name =
            ["emacs-mode-string", "vi-ins-mode-string", "vi-cmd-mode-string"][keymap as usize];
        self.is_on("show-mode-in-prompt").then(|| notation::decode(self.variable(name).as_bytes()))
    }

    /// Whether a variable such as `show-all-if-ambiguous` is on.
    pub fn is_on(&self, name: &str) -> bool {
        self.variable(name) == "on"
    }
}

pub(crate) fn key_bindings(interp: &mut Interp) -> &mut Keys {
    interp.state_of::<Option<Box<Keys>>>().get_or_insert_with(|| Box::new(Keys::usual()))
}

/// The keymap that `bind` works on, with a prefix for its keys.
pub(crate) fn target_keymap(interp: &mut Interp) -> (KeymapName, &'static [u8]) {
    let current =
        if interp.options.has(Opt::Vi) { KeymapName::ViInsert } else { KeymapName::Emacs };
    key_bindings(interp).target.unwrap_or((current, b""))
}

impl Session<'_> {
    /// The bindings and settings of the editor.
    pub fn keys(&mut self) -> &Keys {
        key_bindings(self.interp)
    }
}

impl Shell {
    /// Reads `INPUTRC` or `~/.inputrc`, if there is one.
    pub fn read_inputrc(&mut self) {
        let path = self.interp.setting("INPUTRC").unwrap_or("~/.inputrc".into());
        read_inputrc(&mut self.interp, &path).ok();
    }
}
