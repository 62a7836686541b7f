//! The table of aliases.

use ysh_value::{Map, Str};

#[derive(Default)]
pub(crate) struct Aliases {
    texts: Map<Str>,
    version: u64,
}

impl Aliases {
    pub(crate) fn get(&self, name: &[u8]) -> Option<&Str> {
        self.texts.get_bytes(name)
    }

    pub(crate) fn define(&mut self, name: Str, text: Str) {
        self.version += 1;
        self.texts.insert(name, text);
    }

    /// Returns whether there was such an alias.
    pub(crate) fn remove(&mut self, name: &Str) -> bool {
        self.version += 1;
        self.texts.remove(name).is_some()
    }

    pub(crate) fn clear(&mut self) {
        self.version += 1;
        self.texts.clear();
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    /// A number that changes whenever an alias does.
    pub(crate) fn version(&self) -> u64 {
        self.version
    }

    /// Each name with its text, in order of definition.
    pub(crate) fn all(&self) -> &Map<Str> {
        &self.texts
    }

    pub(crate) fn sorted_names(&self) -> Vec<Str> {
        let mut names: Vec<Str> = self.texts.keys().cloned().collect();
        names.sort();
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_has_its_last_definition() {
        let mut aliases = Aliases::default();
        for (name, text) in [("b", "one"), ("a", "two"), ("b", "three")] {
            aliases.define(name.into(), text.into());
        }
        assert_eq!(aliases.sorted_names(), ["a", "b"].map(Str::from));
        assert_eq!(aliases.get(b"b").unwrap(), "three");
        assert!(aliases.remove(&"b".into()));
        assert!(!aliases.remove(&"b".into()));
    }
}
