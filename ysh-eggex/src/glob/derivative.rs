//! Matching by Brzozowski derivatives, where negation costs no more than any other operator.
//!
//! The derivative of a term by a character is the term that the rest of the text must match. Equal
//! terms are shared and each step is remembered, so this is a DFA built on demand.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::Atom;
use crate::Options;
use crate::chars::Char;
use crate::class::Class;
use crate::engine::Extent;
use crate::parse::glob::is_star;
use crate::tree::{Node, Repeat};

type Id = usize;

const NOTHING: Id = 0;
const EMPTY: Id = 1;
const ANYTHING: Id = 2;
/// How much may be remembered, in terms and their parts, before starting afresh.
const MAX_REMEMBERED: usize = if cfg!(test) { 50 } else { 1 << 18 };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Nothing,
    Empty,
    Anything,
    Atom(usize),
    Then(Id, Id),
    /// Sorted, flat and without repeats, which keeps the number of derivatives finite.
    Either(Box<[Id]>),
    Star(Id),
    Not(Id),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Symbol {
    Char(Char),
    /// The `.` that begins a hidden file's name, which no wildcard matches.
    LeadingPeriod,
}

pub(super) struct Derivatives {
    options: Options,
    direction: Direction,
    atoms: Vec<Atom>,
    /// Equal atoms share a term, so that equal parts of the pattern do.
    atom_ids: HashMap<Atom, Id>,
    /// Each term, and whether it matches the empty string. Parts come before their wholes.
    terms: Vec<(Term, bool)>,
    ids: HashMap<Term, Id>,
    steps: HashMap<(Id, Symbol), Id>,
    remembered: usize,
    root: Id,
    /// How many of the terms belong to the pattern itself.
    permanent: usize,
    /// Once this is zero every derivative is `NOTHING`, so that a search ends, with no true answer.
    pub(super) steps_left: usize,
}

impl Derivatives {
    pub(super) fn new(tree: &Node, options: Options, direction: Direction) -> Self {
        let mut this = Self {
            options,
            direction,
            atoms: Vec::new(),
            atom_ids: HashMap::new(),
            terms: vec![(Term::Nothing, false), (Term::Empty, true), (Term::Anything, true)],
            ids: HashMap::new(),
            steps: HashMap::new(),
            remembered: 0,
            root: NOTHING,
            permanent: 0,
            steps_left: usize::MAX,
        };
        this.root = this.translate(tree);
        this.permanent = this.terms.len();
        this
    }

    /// The length of the match at the start of `text`, or at its end if reading backwards.
    pub(super) fn matched_len(&mut self, text: &[u8], extent: Extent) -> Option<usize> {
        self.run(self.root, text, extent)
    }

    pub(super) fn matches_hidden(&mut self, name: &[u8]) -> bool {
        let term = self.derive(self.root, Symbol::LeadingPeriod);
        self.run(term, &name[1..], Extent::Longest) == Some(name.len() - 1)
    }

    /// The leftmost, then longest, match. All starts are followed at once, earliest first, and of
    /// those that reach the same alternative only the earliest goes on.
    pub(super) fn find(&mut self, text: &[u8]) -> Option<Range<usize>> {
        let (mut attempts, mut best) = (Vec::<(usize, Id)>::new(), None);
        let (mut at, mut taken) = (0, HashSet::new());
        loop {
            if best.is_none() {
                attempts.push((at, self.root));
            }
            if let Some(first) = attempts.iter().position(|&(_, term)| self.matches_empty(term)) {
                best = Some(attempts[first].0..at);
                attempts.truncate(first + 1);
            }
            let next = Char::first(&text[at..], self.options.bytes);
            let Some((c, len)) = next.filter(|_| !attempts.is_empty()) else { return best };
            if !self.spend(taken.len()) {
                return None;
            }
            self.make_room(attempts.iter_mut().map(|(_, term)| term));
            for (_, term) in &mut attempts {
                *term = self.derive(*term, Symbol::Char(c));
            }
            taken.clear();
            attempts.retain_mut(|(_, term)| {
                *term = self.claim(*term, &mut taken);
                *term != NOTHING
            });
            at += len;
        }
    }

    /// The alternatives of `id` that are not in `taken`, which they then join.
    fn claim(&mut self, id: Id, taken: &mut HashSet<Id>) -> Id {
        let Term::Either(parts) = &self.terms[id].0 else {
            return if taken.insert(id) { id } else { NOTHING };
        };
        let free: Vec<_> = parts.iter().copied().filter(|&part| taken.insert(part)).collect();
        if free.len() == parts.len() { id } else { self.either(free) }
    }

    fn run(&mut self, mut term: Id, text: &[u8], extent: Extent) -> Option<usize> {
        let (mut read, mut matched) = (0, None);
        while term != NOTHING {
            if self.matches_empty(term) {
                matched = Some(read);
                if extent == Extent::Shortest {
                    break;
                } else if term == ANYTHING {
                    return Some(text.len());
                }
            }
            let next = match self.direction {
                Direction::Forward => Char::first(&text[read..], self.options.bytes),
                Direction::Backward => Char::last(&text[..text.len() - read], self.options.bytes),
            };
            let Some((c, len)) = next else { break };
            self.make_room([&mut term]);
            term = self.derive(term, Symbol::Char(c));
            read += len;
        }
        matched
    }

    fn translate(&mut self, node: &Node) -> Id {
        let options = self.options;
        match node {
            Node::Literal(text) => {
                let chars = Char::iter(text, options.bytes);
                let parts = chars.map(|c| self.atom(Atom::char(c, options))).collect();
                self.chain(parts)
            }
            Node::Dot => self.atom(Atom::class(Class::ANY, options)),
            Node::Class(class) => self.atom(Atom::class(class.clone(), options)),
            Node::Sequence(nodes) => {
                let parts = nodes.iter().map(|node| self.translate(node)).collect();
                self.chain(parts)
            }
            Node::Choice(nodes) => {
                let parts = nodes.iter().map(|node| self.translate(node)).collect();
                self.either(parts)
            }
            _ if is_star(node) => ANYTHING,
            Node::Repeat(inner, repeat) => {
                let once = self.translate(inner);
                let star = self.intern(Term::Star(once));
                match repeat {
                    Repeat::Optional => self.either(vec![EMPTY, once]),
                    Repeat::Plus => self.then(once, star),
                    _ => star,
                }
            }
            Node::Not(inner) => {
                let inner = self.translate(inner);
                self.not(inner)
            }
            // Globs have no other node.
            _ => NOTHING,
        }
    }

    fn derive(&mut self, id: Id, symbol: Symbol) -> Id {
        if !self.spend(1) {
            return NOTHING;
        }
        if let Some(&known) = self.steps.get(&(id, symbol)) {
            return known;
        }
        let derived = match (self.terms[id].0.clone(), symbol) {
            (Term::Nothing | Term::Empty, _) => NOTHING,
            (Term::Anything | Term::Not(_), Symbol::LeadingPeriod) => NOTHING,
            (Term::Anything, _) => ANYTHING,
            (Term::Atom(atom), Symbol::Char(c)) if self.atoms[atom].matches(c, self.options) => {
                EMPTY
            }
            (Term::Atom(atom), Symbol::LeadingPeriod) if self.atoms[atom].is_period() => EMPTY,
            (Term::Atom(_), _) => NOTHING,
            (Term::Then(..) | Term::Either(_), _) => self.derive_ways(id, symbol),
            (Term::Star(inner), _) => {
                let inner = self.derive(inner, symbol);
                self.then(inner, id)
            }
            (Term::Not(inner), _) => {
                let inner = self.derive(inner, symbol);
                self.not(inner)
            }
        };
        if self.steps_left == 0 {
            return NOTHING;
        }
        self.remembered += 1;
        self.steps.insert((id, symbol), derived);
        derived
    }

    /// Returns whether any steps are left.
    fn spend(&mut self, steps: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.steps_left > 0
    }

    /// A loop, since a chain is as long as the pattern. Alternatives are often tails of one chain,
    /// so each is visited once.
    fn derive_ways(&mut self, id: Id, symbol: Symbol) -> Id {
        let (mut ways, mut pending, mut seen) = (Vec::new(), vec![id], HashSet::new());
        while let Some(id) = pending.pop() {
            match self.terms[id].0 {
                _ if !seen.insert(id) => {}
                Term::Either(ref parts) => pending.extend(parts),
                Term::Then(head, tail) => {
                    let derived = self.derive(head, symbol);
                    ways.push(self.then(derived, tail));
                    let wildcard = matches!(self.terms[head].0, Term::Anything | Term::Not(_));
                    if self.matches_empty(head) && !(wildcard && symbol == Symbol::LeadingPeriod) {
                        pending.push(tail);
                    }
                }
                _ => ways.push(self.derive(id, symbol)),
            }
        }
        self.spend(seen.len());
        // Past the first character, `*` covers every other way.
        if ways.contains(&ANYTHING) { ANYTHING } else { self.either(ways) }
    }

    fn matches_empty(&self, id: Id) -> bool {
        self.terms[id].1
    }

    fn atom(&mut self, atom: Atom) -> Id {
        if let Some(&id) = self.atom_ids.get(&atom) {
            return id;
        }
        let id = self.intern(Term::Atom(self.atoms.len()));
        self.atoms.push(atom.clone());
        self.atom_ids.insert(atom, id);
        id
    }

    fn chain(&mut self, mut parts: Vec<Id>) -> Id {
        if self.direction == Direction::Forward {
            parts.reverse();
        }
        parts.into_iter().fold(EMPTY, |tail, head| self.then(head, tail))
    }

    fn then(&mut self, head: Id, tail: Id) -> Id {
        match (head, tail) {
            (NOTHING, _) | (_, NOTHING) => NOTHING,
            (EMPTY, other) | (other, EMPTY) => other,
            _ => self.intern(Term::Then(head, tail)),
        }
    }

    fn either(&mut self, parts: Vec<Id>) -> Id {
        let mut flat = Vec::new();
        for part in parts {
            match &self.terms[part].0 {
                Term::Nothing => {}
                Term::Either(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        self.spend(flat.len());
        flat.sort_unstable();
        flat.dedup();
        match *flat {
            [] => NOTHING,
            [only] => only,
            _ => self.intern(Term::Either(flat.into())),
        }
    }

    fn not(&mut self, inner: Id) -> Id {
        match inner {
            NOTHING => ANYTHING,
            ANYTHING => NOTHING,
            _ => self.intern(Term::Not(inner)),
        }
    }

    fn intern(&mut self, term: Term) -> Id {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let matches_empty = match &term {
            Term::Nothing | Term::Atom(_) => false,
            Term::Empty | Term::Anything | Term::Star(_) => true,
            Term::Then(head, tail) => self.matches_empty(*head) && self.matches_empty(*tail),
            Term::Either(parts) => {
                self.remembered += parts.len();
                parts.iter().any(|&part| self.matches_empty(part))
            }
            Term::Not(inner) => !self.matches_empty(*inner),
        };
        self.remembered += 1;
        self.ids.insert(term.clone(), self.terms.len());
        self.terms.push((term, matches_empty));
        self.terms.len() - 1
    }

    /// If too much is remembered, drops every derivative but the `live` ones, and renumbers those.
    fn make_room<'a>(&mut self, live: impl IntoIterator<Item = &'a mut Id>) {
        if self.remembered <= MAX_REMEMBERED {
            return;
        }
        let old = self.terms.split_off(self.permanent);
        self.ids.retain(|_, id| *id < self.permanent);
        self.steps.clear();
        let mut restored = HashMap::new();
        for id in live {
            *id = self.restore(*id, &old, &mut restored);
        }
        self.remembered = 0;
    }

    fn restore(&mut self, id: Id, old: &[(Term, bool)], restored: &mut HashMap<Id, Id>) -> Id {
        let Some(index) = id.checked_sub(self.permanent) else { return id };
        if let Some(&known) = restored.get(&id) {
            return known;
        }
        let mut restore = |id| self.restore(id, old, restored);
        let term = match &old[index].0 {
            Term::Then(head, tail) => Term::Then(restore(*head), restore(*tail)),
            Term::Either(parts) => {
                let mut parts: Box<[Id]> = parts.iter().copied().map(restore).collect();
                parts.sort_unstable();
                Term::Either(parts)
            }
            Term::Not(inner) => Term::Not(restore(*inner)),
            other => other.clone(),
        };
        let new = self.intern(term);
        restored.insert(id, new);
        new
    }
}

#[cfg(test)]
mod tests {
    use crate::{Glob, Options};

    #[test]
    fn answers_survive_forgetting() {
        let glob = Glob::new(b"x!(*a????)y", Options::new().extglob(true)).unwrap();
        for number in 0..512_u32 {
            let middle = format!("{number:09b}").replace('1', "a");
            let subject = format!("x{middle}y");
            let expected = number & 0b10000 == 0;
            assert_eq!(glob.is_match(subject.as_bytes()), expected, "{subject}");
            assert_eq!(glob.find_at(subject.as_bytes(), 0), expected.then_some(0..11), "{subject}");
        }
    }
}
