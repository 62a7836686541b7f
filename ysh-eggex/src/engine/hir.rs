//! From the pattern tree to the byte-level expression that `regex-automata` compiles.

use regex_syntax::hir::{self, ClassBytes, ClassBytesRange, Hir, Look};

use super::unicode;
use crate::Options;
use crate::chars::Char;
use crate::class::{Class, Item, ascii_runs};
use crate::tree::{Assertion, Node};

/// The subjects that an automaton can judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    Ascii,
    Full,
}

impl Alphabet {
    /// The smallest alphabet worth compiling for: `Full` if it costs no more.
    pub(crate) fn cheapest(tree: &Node, options: Options) -> Self {
        let decodes = |node: &Node| match node {
            Node::Dot => true,
            Node::Class(class) => !class.is_ascii_only(),
            _ => false,
        };
        if !options.bytes && tree.any(&decodes) { Self::Ascii } else { Self::Full }
    }

    pub(super) fn lacks(self, byte: u8) -> bool {
        self == Self::Ascii && !byte.is_ascii()
    }
}

/// Back-references become groups numbered `groups + n` around one dummy byte.
pub(super) fn translate(tree: &Node, options: Options, alphabet: Alphabet) -> Hir {
    let mut groups = 0;
    tree.walk(&mut |node| groups += u32::from(matches!(node, Node::Group(..))));
    Translator { options, alphabet, groups, opened: 0 }.node(tree)
}

struct Translator {
    options: Options,
    alphabet: Alphabet,
    groups: u32,
    opened: u32,
}

impl Translator {
    fn node(&mut self, node: &Node) -> Hir {
        match node {
            Node::Literal(text) if self.options.ignore_case => self.either_case(text),
            Node::Literal(text) => Hir::literal(text.as_slice()),
            Node::Dot => self.class(&Class::ANY),
            Node::Class(class) => self.class(class),
            Node::Assert(assertion) => Hir::look(self.look(*assertion)),
            Node::Sequence(nodes) => Hir::concat(self.nodes(nodes)),
            Node::Choice(nodes) => Hir::alternation(self.nodes(nodes)),
            Node::Repeat(inner, repeat) => {
                let (min, max) = repeat.bounds();
                let sub = Box::new(self.node(inner));
                Hir::repetition(hir::Repetition { min, max, greedy: true, sub })
            }
            Node::Group(inner, _) => {
                self.opened += 1;
                capture(self.opened, self.node(inner))
            }
            Node::BackReference(group) => capture(self.groups + group, Hir::literal([0])),
            // Globs match these by derivatives, and holes are filled before compiling.
            Node::Not(_) | Node::Hole(_) | Node::ClassWithHoles(..) => Hir::fail(),
        }
    }

    fn nodes(&mut self, nodes: &[Node]) -> Vec<Hir> {
        nodes.iter().map(|node| self.node(node)).collect()
    }

    fn look(&self, assertion: Assertion) -> Look {
        match assertion {
            Assertion::Start if self.options.newline => Look::StartLF,
            Assertion::End if self.options.newline => Look::EndLF,
            Assertion::Start | Assertion::InputStart => Look::Start,
            Assertion::End | Assertion::InputEnd => Look::End,
            Assertion::WordStart => Look::WordStartAscii,
            Assertion::WordEnd => Look::WordEndAscii,
            Assertion::WordBoundary => Look::WordAscii,
            Assertion::NotWordBoundary => Look::WordAsciiNegate,
        }
    }

    fn either_case(&self, text: &[u8]) -> Hir {
        let one = |c| self.class(&Class { items: vec![Item::Char(c)], ..Class::default() });
        Hir::concat(Char::iter(text, self.options.bytes).map(one).collect())
    }

    fn class(&self, class: &Class) -> Hir {
        let runs = ascii_runs(class.ascii(self.options));
        let mut ranges: Vec<_> = runs.map(|(low, high)| ClassBytesRange::new(low, high)).collect();
        if self.alphabet == Alphabet::Ascii || class.is_ascii_only() {
            return byte_class(ranges);
        }
        // In UTF-8 a stray byte is no character, so only a class that lists it matches it.
        let listed = |byte: u8| {
            !class.negated
                && class.items.iter().any(|item| match *item {
                    Item::Char(c) => c == Char::Byte(byte),
                    Item::Range(low, high) => (low..=high).contains(&Char::Byte(byte)),
                    Item::Named { .. } => false,
                })
        };
        let matches = |&byte: &u8| {
            if self.options.bytes {
                class.has_wide(Char::Byte(byte), self.options)
            } else {
                listed(byte)
            }
        };
        ranges.extend((128..=255).filter(matches).map(|byte| ClassBytesRange::new(byte, byte)));
        if self.options.bytes {
            return byte_class(ranges);
        }
        let wide = Hir::class(hir::Class::Unicode(unicode::members(class, self.options)));
        Hir::alternation(vec![byte_class(ranges), wide])
    }
}

fn capture(index: u32, inner: Hir) -> Hir {
    Hir::capture(hir::Capture { index, name: None, sub: Box::new(inner) })
}

fn byte_class(ranges: Vec<ClassBytesRange>) -> Hir {
    Hir::class(hir::Class::Bytes(ClassBytes::new(ranges)))
}
