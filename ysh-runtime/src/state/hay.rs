//! The Hay tree that is being built, and the types of node that it may hold.

use std::io::Write;

use bstr::ByteSlice;
use ysh_value::{Dict, List, Map, Str, Value};

use crate::base::error::{Result, Unwind};

/// What an evaluation has put aside.
pub(crate) struct Outer(Vec<(Dict, usize)>, bool);

#[derive(Default)]
pub(crate) struct Hay {
    /// For each type of node, the types allowed inside it, as indices. The first is the top level.
    types: Vec<Map<usize>>,
    root: Option<Dict>,
    /// The nodes whose blocks are running, each with the type that says what may come inside.
    open: Vec<(Dict, usize)>,
    is_evaluating: bool,
}

impl Hay {
    pub(crate) fn root(&mut self) -> &Dict {
        self.root.get_or_insert_with(|| {
            Dict::from_iter([("source", Value::Null), ("children", List::new().into())])
        })
    }

    fn current_type(&self) -> usize {
        self.open.last().map_or(0, |(_, index)| *index)
    }

    fn inner_type(&self, name: &[u8]) -> Option<usize> {
        self.types.get(self.current_type())?.get_bytes(name).copied()
    }

    pub(crate) fn define(&mut self, path: &Str) -> Result<()> {
        if path.split_str("/").any(<[u8]>::is_empty) {
            return Err(Unwind::usage(format!("the path '{path}' has an empty part")));
        }
        let mut index = 0;
        for name in path.split_str("/") {
            let unused = self.types.len().max(1);
            self.types.resize_with(unused, Map::new);
            index = *self.types[index].get_or_insert_with(&name.into(), || unused);
            self.types.resize_with(unused.max(index + 1), Map::new);
        }
        Ok(())
    }

    /// One line for each type, indented under the type that holds it.
    pub(crate) fn outline(&self) -> Vec<u8> {
        let mut out = Vec::new();
        let mut open = Vec::from_iter(self.types.first().map(Map::iter));
        while let Some(names) = open.last_mut() {
            let Some((name, &index)) = names.next() else {
                open.pop();
                continue;
            };
            let _ = writeln!(out, "{}{name}", "  ".repeat((open.len() - 1).min(40)));
            open.push(self.types[index].iter());
        }
        out
    }

    /// Whether `hay define` has made `name` a command here.
    #[inline]
    pub(crate) fn is_node(&self, name: &[u8]) -> bool {
        !self.types.is_empty() && self.inner_type(name).is_some()
    }

    #[inline]
    pub(crate) fn is_evaluating(&self) -> bool {
        self.is_evaluating
    }

    /// Forgets the types and the tree.
    pub(crate) fn reset(&mut self) {
        (self.types, self.root) = (Vec::new(), None);
    }

    /// Starts an empty tree.
    pub(crate) fn begin_evaluation(&mut self) -> Outer {
        self.root = None;
        Outer(std::mem::take(&mut self.open), std::mem::replace(&mut self.is_evaluating, true))
    }

    /// Returns the tree, and leaves an empty one.
    pub(crate) fn end_evaluation(&mut self, outer: Outer) -> Dict {
        let tree = self.root().clone();
        (self.root, self.open, self.is_evaluating) = (None, outer.0, outer.1);
        tree
    }

    /// The node that new ones go under.
    pub(crate) fn parent(&mut self) -> Dict {
        match self.open.last() {
            Some((node, _)) => node.clone(),
            None => self.root().clone(),
        }
    }

    /// Makes `node`, of the type `name`, the parent until [`close`](Self::close).
    pub(crate) fn open(&mut self, node: Dict, name: &[u8]) {
        self.open.push((node, self.inner_type(name).unwrap_or(self.current_type())));
    }

    pub(crate) fn close(&mut self) {
        self.open.pop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_type_is_a_command_only_inside_its_parent() {
        let mut hay = Hay::default();
        assert!(hay.define(&"Package/TASK".into()).is_ok());
        assert!(hay.is_node(b"Package") && !hay.is_node(b"TASK"));
        hay.open(Dict::new(), b"Package");
        assert!(hay.is_node(b"TASK") && !hay.is_node(b"Package"));
        hay.close();
        assert_eq!(hay.outline(), b"Package\n  TASK\n");
    }
}
