//! How lowered code refers to variables and commands.

use super::Reg;

/// A name in a module. It is the index of the name's cell, and it also names locals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VarId(pub(crate) u32);

/// A namespace of globals: the main script's, or that of a file loaded with `use`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModuleId(pub(crate) u32);

impl ModuleId {
    pub(crate) const MAIN: Self = Self(0);
}

/// A name's place in the table of commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CommandId(pub(crate) u32);

/// A variable's name, with what lowering knew of its whereabouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VarRef {
    pub(crate) id: VarId,
    pub(crate) home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// No enclosing code declares it.
    Global,
    /// A slot, this many frames out, once it is set.
    Slot { depth: u8, reg: Reg },
    /// The enclosing frames were not known.
    Unknown,
}

impl From<VarId> for VarRef {
    fn from(id: VarId) -> Self {
        Self { id, home: Home::Unknown }
    }
}

/// Whether `text` can name a shell variable.
pub(crate) fn is_name(text: &[u8]) -> bool {
    text.first().is_some_and(|first| !first.is_ascii_digit())
        && text.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The length of the variable's name that starts `text`.
pub(crate) fn name_length(text: &[u8]) -> usize {
    if text.first().is_some_and(u8::is_ascii_digit) {
        return 0;
    }
    text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count()
}

/// Whether `text` has the shape of `name` or `name[subscript]`.
pub(crate) fn is_reference(text: &[u8]) -> bool {
    matches!(text.split_at(name_length(text)), ([_, ..], [] | [b'[', _, .., b']']))
}
