//! From the syntax tree of an eggex literal to a template.

use ysh_syntax::{Source, TextRange, ast};

use super::{Dialect, Reference, ReferenceKind, Template};
use crate::chars::{Char, only};
use crate::class::{Class, Item, Named};
use crate::tree::{Assertion, Label, Node, Repeat, check_depth};
use crate::{Error, Options};

pub(super) fn template(eggex: &ast::Eggex, source: &Source) -> Result<Template, Error> {
    let preference = match eggex.preference() {
        Some(name) if name.text().eq_ignore_ascii_case("PCRE") => Dialect::Pcre,
        Some(name) if name.text().eq_ignore_ascii_case("Python") => Dialect::Python,
        _ => Dialect::Ere,
    };
    let options = options(eggex)?;
    let mut reader = Reader { source, whole: eggex.range(), references: Vec::new(), groups: 0 };
    let tree = reader.node(eggex.regex(), 0)?;
    Ok(Template { tree, options, preference, references: reader.references })
}

fn options(eggex: &ast::Eggex) -> Result<Options, Error> {
    // Other dialects have flags of their own, so any name is let through for them.
    let is_ere = eggex.preference().is_none_or(|name| name.text().eq_ignore_ascii_case("ERE"));
    eggex.flags().try_fold(Options::new(), |options, flag| {
        let on = !flag.is_negated();
        match flag.name().as_ref().map(ast::Name::text) {
            Some("i" | "reg_icase") => Ok(options.ignore_case(on)),
            Some("reg_newline") => Ok(options.newline(on)),
            Some("ignorecase") if !is_ere => Ok(options.ignore_case(on)),
            _ if !is_ere => Ok(options),
            _ => Err(Error::syntax(
                "the flags are i, reg_icase and reg_newline",
                flag.range().into(),
            )),
        }
    })
}

struct Reader<'a> {
    source: &'a Source,
    whole: TextRange,
    references: Vec<Reference>,
    groups: usize,
}

impl Reader<'_> {
    fn node(&mut self, regex: Option<ast::Regex>, depth: usize) -> Result<Node, Error> {
        check_depth(depth)?;
        let depth = depth + 1;
        let Some(regex) = regex else { return Ok(Node::Sequence(Vec::new())) };
        Ok(match regex {
            ast::Regex::Alt(alt) => Node::choice(self.nodes(alt.alternatives(), depth)?),
            ast::Regex::Seq(seq) => Node::sequence(self.nodes(seq.items(), depth)?),
            ast::Regex::Repeat(repeat) => {
                let count =
                    spelling(&repeat).checked().map_err(|error| error.at(repeat.range().into()))?;
                self.node(repeat.operand(), depth)?.repeat(count)
            }
            ast::Regex::Group(group) => {
                self.groups += 1;
                Node::Group(Box::new(self.node(group.inner(), depth)?), Label::Parentheses)
            }
            ast::Regex::Capture(capture) => {
                self.groups += 1;
                if let Some(converter) = capture.converter() {
                    self.refer(&converter, ReferenceKind::Converter);
                }
                let label = Label::Capture(capture.name().map(|name| name.text().into()));
                Node::Group(Box::new(self.node(capture.inner(), depth)?), label)
            }
            ast::Regex::Class(class) => self.class(&class)?,
            ast::Regex::Named(named) => {
                Node::Class(Class::named(self.named(&named)?, named.is_negated()))
            }
            ast::Regex::Primitive(primitive) => match self.required(primitive.value())? {
                ast::Primitive::Start => Node::Assert(Assertion::Start),
                ast::Primitive::End => Node::Assert(Assertion::End),
                ast::Primitive::WordStart => Node::Assert(Assertion::WordStart),
                ast::Primitive::WordEnd => Node::Assert(Assertion::WordEnd),
                ast::Primitive::Dot => Node::Dot,
            },
            ast::Regex::String(string) => Node::Literal(string.value(self.source).into_owned()),
            ast::Regex::Char(c) => {
                let mut text = Vec::new();
                c.value().append_to(&mut text);
                Node::Literal(text)
            }
            ast::Regex::Splice(splice) => Node::Hole(self.splice(&splice)?),
        })
    }

    fn nodes(&mut self, all: ast::Children<ast::Regex>, depth: usize) -> Result<Vec<Node>, Error> {
        all.map(|regex| self.node(Some(regex), depth)).collect()
    }

    fn class(&mut self, class: &ast::RegexClass) -> Result<Node, Error> {
        let (mut items, mut holes) = (Vec::new(), Vec::new());
        for item in class.items() {
            match item {
                ast::ClassItem::Range(range) => items.push(self.range(&range)?),
                ast::ClassItem::Char(c) => items.push(Item::Char(character(&c))),
                ast::ClassItem::String(string) => {
                    items.extend(Char::iter(&string.value(self.source), false).map(Item::Char));
                }
                ast::ClassItem::Named(named) => {
                    items.push(Item::Named {
                        class: self.named(&named)?,
                        negated: named.is_negated(),
                    });
                }
                ast::ClassItem::Splice(splice) => holes.push((items.len(), self.splice(&splice)?)),
            }
        }
        let class = Class { negated: class.is_negated(), items, cased_names: false };
        Ok(if holes.is_empty() { Node::Class(class) } else { Node::ClassWithHoles(class, holes) })
    }

    fn range(&self, range: &ast::ClassRange) -> Result<Item, Error> {
        let read = |end| match end? {
            ast::RangeEnd::Char(c) => Some(character(&c)),
            ast::RangeEnd::String(string) => only(Char::iter(&string.value(self.source), false)),
        };
        let refuse = |message| Err(Error::syntax(message, range.range().into()));
        match (self.required(read(range.start()))?, self.required(read(range.end()))?) {
            (low, high) if low > high => refuse("this range ends before it starts"),
            (Char::Scalar(low), Char::Byte(_)) if !low.is_ascii() => {
                refuse("a range cannot run from a code point to a byte")
            }
            (low, high) => Ok(Item::Range(low, high)),
        }
    }

    fn named(&self, named: &ast::RegexNamed) -> Result<Named, Error> {
        self.required(named.class().and_then(|class| Named::from_name(class.text().as_bytes())))
    }

    fn splice(&mut self, splice: &ast::RegexSplice) -> Result<usize, Error> {
        Ok(self.refer(&self.required(splice.name())?, ReferenceKind::Splice))
    }

    fn refer(&mut self, name: &ast::NameRef, kind: ReferenceKind) -> usize {
        let (name, span) = (name.text().into(), name.range().into());
        self.references.push(Reference { name, span, kind, groups_opened: self.groups });
        self.references.len() - 1
    }

    /// A part that is missing only from a tree with syntax errors.
    fn required<T>(&self, part: Option<T>) -> Result<T, Error> {
        part.ok_or_else(|| self.malformed())
    }

    fn malformed(&self) -> Error {
        Error::syntax("this eggex is malformed", self.whole.into())
    }
}

fn character(c: &ast::Char) -> Char {
    match c.value() {
        ast::CharValue::Byte(byte) => Char::from_byte(byte),
        ast::CharValue::Char(c) => Char::Scalar(c),
    }
}

/// `{1,}` and `+` mean the same, but each prints as it was written.
fn spelling(repeat: &ast::RegexRepeat) -> Repeat {
    let tokens = || repeat.syntax().children_with_tokens().filter_map(|child| child.into_token());
    let has = |mark: &str| tokens().any(|token| token.text() == mark);
    let has_min =
        tokens().take_while(|token| token.text() != ",").any(|it| ast::Int::cast(it).is_some());
    match repeat.bounds() {
        (min, max) if has(",") => Repeat::Between(has_min.then_some(min), max),
        (count, _) if has("{") => Repeat::Exactly(count),
        (0, Some(_)) => Repeat::Optional,
        (0, None) => Repeat::Star,
        _ => Repeat::Plus,
    }
}
