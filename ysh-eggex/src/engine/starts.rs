//! The places where a match can begin, so that a search skips the rest.

use memchr::memmem;

use crate::Options;
use crate::chars::Char;
use crate::class::{Class, Item};
use crate::tree::{Assertion, Node};

pub(super) enum Starts {
    /// The pattern may match the empty string.
    Anywhere,
    /// The pattern is anchored.
    Beginning,
    /// At the text that the pattern begins with.
    Text(Box<memmem::Finder<'static>>),
    One(u8),
    /// At one of three bytes, which need not differ.
    Few([u8; 3]),
    Many(Box<[bool; 256]>),
}

impl Starts {
    pub(super) fn new(tree: &Node, options: Options) -> Self {
        if is_anchored(tree, options) {
            return Self::Beginning;
        }
        if let Some(text @ [_, _, ..]) = leading_text(tree).filter(|_| !options.ignore_case) {
            return Self::Text(Box::new(memmem::Finder::new(text).into_owned()));
        }
        let mut first = FirstBytes { options, ascii: 0, high: 0 };
        if first.add(tree) {
            return Self::Anywhere;
        }
        let has =
            |byte: u8| (if byte < 128 { first.ascii } else { first.high }) >> (byte % 128) & 1 == 1;
        let mut members = (0..=255).filter(|&byte| has(byte));
        match [(); 4].map(|()| members.next()) {
            [Some(a), None, ..] => Self::One(a),
            [Some(a), Some(b), c, None] => Self::Few([a, b, c.unwrap_or(a)]),
            _ => Self::Many(Box::new(std::array::from_fn(|byte| has(byte as u8)))),
        }
    }

    /// The first place from `at` on where a match may begin.
    #[inline]
    pub(super) fn next(&self, subject: &[u8], at: usize) -> Option<usize> {
        let rest = subject.get(at..)?;
        let skipped = match self {
            Self::Anywhere => Some(0),
            Self::Beginning => (at == 0).then_some(0),
            Self::Text(finder) => finder.find(rest),
            Self::One(byte) => memchr::memchr(*byte, rest),
            Self::Few([a, b, c]) => memchr::memchr3(*a, *b, *c, rest),
            Self::Many(table) => rest.iter().position(|&byte| table[usize::from(byte)]),
        };
        Some(at + skipped?)
    }
}

/// The ASCII characters of a class that the pattern begins by repeating without limit. If there is no
/// match from one of them, there is none from the next place either: it would reach back one more.
#[derive(Clone, Copy)]
pub(super) struct LeadingRun(u128);

impl LeadingRun {
    pub(super) fn new(node: &Node, options: Options) -> Self {
        match node {
            Node::Sequence(nodes) if let Some(first) = nodes.first() => Self::new(first, options),
            Node::Group(inner, _) => Self::new(inner, options),
            Node::Repeat(inner, repeat)
                if let (Node::Class(class), (_, None)) = (&**inner, repeat.bounds()) =>
            {
                Self(class.ascii(options))
            }
            _ => Self(0),
        }
    }

    /// The next place worth trying after there was no match from `start`.
    #[inline]
    pub(super) fn after(self, subject: &[u8], start: usize) -> usize {
        let is_member = |byte: &&u8| byte.is_ascii() && self.0 >> **byte & 1 == 1;
        start + subject[start..].iter().take_while(is_member).count() + 1
    }
}

/// The ASCII text that every match begins with.
fn leading_text(node: &Node) -> Option<&[u8]> {
    match node {
        Node::Literal(text) => text.split(|byte| !byte.is_ascii()).next(),
        Node::Sequence(nodes) => leading_text(nodes.first()?),
        Node::Group(inner, _) => leading_text(inner),
        _ => None,
    }
}

fn is_anchored(node: &Node, options: Options) -> bool {
    match node {
        Node::Assert(Assertion::Start) => !options.newline,
        Node::Assert(Assertion::InputStart) => true,
        Node::Sequence(nodes) => nodes.first().is_some_and(|node| is_anchored(node, options)),
        Node::Choice(nodes) => nodes.iter().all(|node| is_anchored(node, options)),
        Node::Group(inner, _) => is_anchored(inner, options),
        _ => false,
    }
}

/// A superset of the bytes that a match begins with, one bit each.
struct FirstBytes {
    options: Options,
    ascii: u128,
    high: u128,
}

impl FirstBytes {
    /// Adds the first bytes of `node`, and tells whether it may match without taking any.
    fn add(&mut self, node: &Node) -> bool {
        match node {
            Node::Literal(text) => match Char::first(text, self.options.bytes) {
                Some((c, _)) => {
                    self.add_class(&Class { items: vec![Item::Char(c)], ..Class::default() })
                }
                None => true,
            },
            Node::Dot => self.add_class(&Class::ANY),
            Node::Class(class) => self.add_class(class),
            Node::Sequence(nodes) => nodes.iter().all(|node| self.add(node)),
            Node::Choice(nodes) => nodes.iter().fold(false, |empty, node| self.add(node) | empty),
            Node::Repeat(inner, repeat) => self.add(inner) || repeat.bounds().0 == 0,
            Node::Group(inner, _) => self.add(inner),
            Node::Assert(_) => true,
            _ => {
                (self.ascii, self.high) = (u128::MAX, u128::MAX);
                true
            }
        }
    }

    fn add_class(&mut self, class: &Class) -> bool {
        self.ascii |= class.ascii(self.options);
        if !class.is_ascii_only() {
            self.high = u128::MAX;
        }
        false
    }
}
