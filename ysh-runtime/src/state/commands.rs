//! The table of shell functions and builtins. It is generic over both, as running them is not its job.

use ysh_value::Map;

use crate::code::CommandId;

pub(crate) struct Commands<Function, Builtin> {
    ids: Map<CommandId>,
    entries: Vec<Entry<Function, Builtin>>,
    provided: Provider<Builtin>,
}

/// Gives the builtin of a name, and whether it comes before procs and functions of that name.
pub(crate) type Provider<Builtin> = Box<dyn Fn(&[u8]) -> Option<(Builtin, bool)>>;

struct Entry<Function, Builtin> {
    function: Option<Function>,
    /// `None` while `enable -n` has turned it off.
    builtin: Option<Builtin>,
    is_reserved: bool,
}

impl<Function, Builtin: Copy> Commands<Function, Builtin> {
    /// Builtins are asked for one at a time, so that starting the shell builds no table.
    pub(crate) fn new(provided: Provider<Builtin>) -> Self {
        Self { ids: Map::new(), entries: Vec::new(), provided }
    }

    pub(crate) fn intern(&mut self, name: &[u8]) -> CommandId {
        if let Some(&id) = self.ids.get_bytes(name) {
            return id;
        }
        let (builtin, is_reserved) = (self.provided)(name).unzip();
        let id = CommandId(self.entries.len() as u32);
        self.entries.push(Entry {
            function: None,
            builtin,
            is_reserved: is_reserved == Some(true),
        });
        self.ids.insert(name.into(), id);
        id
    }

    /// A name that means nothing gets no entry, or a script that makes names up would fill the table.
    pub(crate) fn find(&mut self, name: &[u8]) -> Option<CommandId> {
        let known = self.ids.get_bytes(name).copied();
        known.or_else(|| (self.provided)(name).map(|_| self.intern(name)))
    }

    #[inline(always)]
    fn entry(&self, id: CommandId) -> &Entry<Function, Builtin> {
        &self.entries[id.0 as usize]
    }

    fn entry_mut(&mut self, name: &[u8]) -> &mut Entry<Function, Builtin> {
        let id = self.intern(name);
        &mut self.entries[id.0 as usize]
    }

    /// Whether the builtin comes before procs and functions of its name.
    #[inline(always)]
    pub(crate) fn is_reserved(&self, id: CommandId) -> bool {
        self.entry(id).is_reserved
    }

    #[inline(always)]
    pub(crate) fn builtin(&self, id: CommandId) -> Option<Builtin> {
        self.entry(id).builtin
    }

    #[inline(always)]
    pub(crate) fn function(&self, id: CommandId) -> Option<&Function> {
        self.entry(id).function.as_ref()
    }

    pub(crate) fn function_named(&self, name: &[u8]) -> Option<&Function> {
        self.function(*self.ids.get_bytes(name)?)
    }

    /// In order of first mention.
    pub(crate) fn functions(&self) -> impl Iterator<Item = &Function> {
        self.entries.iter().filter_map(|entry| entry.function.as_ref())
    }

    pub(crate) fn set_builtin(&mut self, name: &[u8], builtin: Option<Builtin>) {
        self.entry_mut(name).builtin = builtin;
    }

    pub(crate) fn define(&mut self, name: &[u8], function: Function) {
        self.entry_mut(name).function = Some(function);
    }

    pub(crate) fn remove_function(&mut self, name: &[u8]) -> Option<Function> {
        let id = *self.ids.get_bytes(name)?;
        self.entries[id.0 as usize].function.take()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands() -> Commands<&'static str, u8> {
        Commands::new(Box::new(|name| match name {
            b"echo" => Some((1, false)),
            b"set" => Some((2, true)),
            _ => None,
        }))
    }

    #[test]
    fn only_a_name_with_a_meaning_is_found() {
        let mut commands = commands();
        assert_eq!(commands.find(b"made-up"), None);
        let set = commands.find(b"set").unwrap();
        assert_eq!((commands.builtin(set), commands.is_reserved(set)), (Some(2), true));
        commands.set_builtin(b"set", None);
        assert_eq!(commands.builtin(set), None);
    }

    #[test]
    fn an_id_sees_later_definitions() {
        let mut commands = commands();
        let echo = commands.intern(b"echo");
        commands.define(b"echo", "body");
        assert_eq!((commands.function(echo), commands.builtin(echo)), (Some(&"body"), Some(1)));
        assert_eq!(commands.remove_function(b"echo"), Some("body"));
        assert_eq!(commands.function_named(b"echo"), None);
    }
}
