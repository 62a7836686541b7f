//! Grammars that generate scripts.
//!
//! A line gives forms of a rule, divided by a broken bar. `‹name›` is another rule, `¶` a newline and
//! `∅` nothing. A rule's first form must not lead back to it.

use std::collections::HashMap;

use fastrand::Rng;

/// How deep a derivation goes before it takes each rule's first form, which is its simplest.
const MAX_DEPTH: usize = 9;

pub(crate) struct Grammar(HashMap<&'static str, Vec<String>>);

impl Grammar {
    pub(crate) fn new(text: &'static str) -> Self {
        let mut grammar = Self(HashMap::new());
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        for (name, forms) in lines.filter_map(|line| line.split_once(": ")) {
            for form in forms.split(" ¦ ") {
                grammar.add(name, form.replace('¶', "\n").replace('∅', ""));
            }
        }
        grammar
    }

    pub(crate) fn add(&mut self, rule: &'static str, form: String) {
        self.0.entry(rule).or_default().push(form);
    }

    pub(crate) fn derive(&self, rule: &str, rng: &mut Rng) -> Vec<u8> {
        let depth = rng.usize(..MAX_DEPTH / 2);
        let mut choose = |count| rng.usize(..count);
        self.derive_by(rule, depth, &mut choose)
    }

    /// `choose` picks one of so many forms. Lower choices give simpler text.
    pub(crate) fn derive_by(
        &self,
        rule: &str,
        depth: usize,
        choose: &mut dyn FnMut(usize) -> usize,
    ) -> Vec<u8> {
        if rule == "byte" {
            return vec![choose(256) as u8];
        }
        let forms = &self.0[rule];
        let is_leaf = || forms.iter().all(|form| !form.contains('‹'));
        let form = &forms[if depth < MAX_DEPTH || is_leaf() { choose(forms.len()) } else { 0 }];
        let mut text = Vec::new();
        for (index, piece) in form.split(['‹', '›']).enumerate() {
            if index % 2 == 0 {
                text.extend(piece.bytes());
            } else {
                text.extend(self.derive_by(piece, depth + 1, choose));
            }
        }
        text
    }
}
