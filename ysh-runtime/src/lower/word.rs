//! Lowers words.

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, WordPart};

use super::Lower;
use super::braces::find_braces;
use super::tilde::{Tildes, find_tildes};
use crate::base::escapes::decode_escapes;
use crate::base::source::Span;
use crate::code::pattern::Pattern;
use crate::code::word::{Field, Part, PartKind, Quoting, Splice, Word, Words};
use crate::code::{VarRef, is_reference};

/// Where some parts stand.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// The quoting of literal text.
    pub(super) literal: Quoting,
    pub(super) tildes: Tildes,
    /// The formatter of the tagged string around them.
    tag: Option<VarRef>,
}

impl Setting {
    pub(super) const fn new(literal: Quoting, tildes: Tildes) -> Self {
        Self { literal, tildes, tag: None }
    }

    const QUOTED: Self = Self::new(Quoting::Quoted, Tildes::Nowhere);
    const PLAIN: Self = Self::new(Quoting::Literal, Tildes::AtStart);
}

#[derive(Default)]
struct Builder {
    parts: Vec<Part>,
    has_extglob: bool,
    span: Option<Span>,
}

impl Builder {
    fn text(&mut self, text: &[u8], quoting: Quoting) {
        match self.parts.last_mut() {
            Some(Part { kind: PartKind::Text(last), quoting: own, .. }) if *own == quoting => {
                last.push_bytes(text);
            }
            _ => self.parts.push(Part::text(text, quoting)),
        }
    }

    fn finish(self, tildes: Tildes) -> Word {
        let parts = find_tildes(self.parts, tildes, self.span.unwrap_or_default());
        Word { parts: parts.into(), has_extglob: self.has_extglob }
    }
}

impl Lower<'_> {
    /// A word that is neither split nor globbed, such as the subject of `case`.
    pub(super) fn word(&mut self, word: &ast::Word) -> Word {
        self.word_of(word.parts())
    }

    /// Like [`word`](Self::word), from its parts.
    pub(super) fn word_of(&mut self, parts: impl IntoIterator<Item = WordPart>) -> Word {
        self.word_in(parts, Setting::PLAIN)
    }

    /// Parts that stand as if in double quotes, such as those of a here-document.
    pub(crate) fn quoted_word(&mut self, parts: impl IntoIterator<Item = WordPart>) -> Word {
        self.word_in(parts, Setting::QUOTED)
    }

    /// The value of an assignment, in which a tilde expands after each colon too.
    pub(super) fn assigned_word(&mut self, parts: impl IntoIterator<Item = WordPart>) -> Word {
        self.word_in(parts, Setting::new(Quoting::Literal, Tildes::InValue))
    }

    /// A string or substitution inside an expression: `"a $b"`, `$1`, `${x:-y}`, `$(a)`.
    pub(super) fn word_in_expr(&mut self, part: WordPart) -> Word {
        self.word_of([part])
    }

    pub(super) fn pattern(&mut self, word: &ast::Word) -> Pattern {
        Pattern::new(self.word(word))
    }

    /// The words of a command, a `for` loop or `:| |`, each given by its parts.
    pub(super) fn words(&mut self, words: impl Iterator<Item = Vec<WordPart>>) -> Words {
        Words(words.map(|parts| self.field(parts, Setting::PLAIN)).collect())
    }

    /// The words of `compgen -W`, whose literal text is split too.
    pub(crate) fn split_words(
        &mut self,
        root: &ast::Root,
        splits: impl Fn(&[u8]) -> bool,
    ) -> Words {
        let fields = root.words().map(|word| {
            let literal = if splits(self.text.slice(word.range())) {
                Quoting::Split
            } else {
                Quoting::Literal
            };
            self.field(word.parts().collect(), Setting::new(literal, Tildes::AtStart))
        });
        Words(fields.collect())
    }

    /// To bash, an argument such as `a={x,y}` is no assignment until its braces are expanded.
    pub(super) fn braced_assignment(&mut self, assignment: &ast::Assignment) -> Option<Words> {
        let is_plain = self.surroundings.is_bash && assignment.subscript().is_none();
        let value = assignment.value().filter(|_| is_plain)?;
        let has_brace = |part: WordPart| matches!(part, WordPart::Literal(it) if it.value(self.text).contains(&b'{'));
        if !value.parts().any(has_brace) {
            return None;
        }
        let target = TextRange::new(assignment.range().start(), value.range().start());
        let mut parts = vec![Part::text(self.text.slice(target), Quoting::Quoted)];
        parts.extend(self.word_in(value.parts(), Setting::PLAIN).parts);
        let word = Word { parts: parts.into(), has_extglob: false };
        let braces = find_braces(word, assignment.range().into(), true).ok()?;
        Some(Words([Field::Braces(Box::new(braces))].into()))
    }

    fn field(&mut self, parts: Vec<WordPart>, setting: Setting) -> Field {
        let builder = self.gather(parts, setting);
        let span = builder.span.unwrap_or_default();
        let word = Word { parts: builder.parts.into(), has_extglob: builder.has_extglob };
        let word = match find_braces(word, span, self.surroundings.is_bash) {
            Ok(braces) => return Field::Braces(Box::new(braces)),
            Err(word) => word,
        };
        // As in bash, `make prefix=~/bin` has a tilde that expands.
        let equals = word.parts.first().and_then(Part::unquoted_text).and_then(|text| {
            memchr::memchr(b'=', text).filter(|&equals| {
                is_reference(text[..equals].strip_suffix(b"+").unwrap_or(&text[..equals]))
            })
        });
        let tildes = equals.map_or(Tildes::AtStart, Tildes::AfterEquals);
        Field::new(Word { parts: find_tildes(word.parts.into(), tildes, span).into(), ..word })
    }

    pub(super) fn word_in(
        &mut self,
        parts: impl IntoIterator<Item = WordPart>,
        setting: Setting,
    ) -> Word {
        self.gather(parts, setting).finish(setting.tildes)
    }

    fn gather(&mut self, parts: impl IntoIterator<Item = WordPart>, setting: Setting) -> Builder {
        let mut builder = Builder::default();
        for part in parts {
            let span = Span::from(part.range());
            builder.span.get_or_insert(span).end = span.end;
            self.add_part(&part, setting, &mut builder);
        }
        builder
    }

    fn add_part(&mut self, part: &WordPart, setting: Setting, out: &mut Builder) {
        let is_quoted = setting.literal == Quoting::Quoted;
        let mut quoting = if is_quoted { Quoting::Quoted } else { Quoting::Split };
        let splice = |splice| PartKind::Splice(Box::new(splice));
        let mut kind = match part {
            WordPart::Literal(it) => return out.text(it.value(self.text), setting.literal),
            WordPart::Escaped(it) => return out.text(it.value(self.text), Quoting::Quoted),
            WordPart::SingleQuoted(it)
                if !self.surroundings.encodes_escapes
                    && let [b'$', b'\'', inside @ .., b'\''] = self.text.slice(it.range()) =>
            {
                return out.text(&decode_escapes(inside, false), Quoting::Quoted);
            }
            WordPart::SingleQuoted(it) => return out.text(&it.value(self.text), Quoting::Quoted),
            WordPart::DoubleQuoted(string) => return self.add_string(string, out),
            WordPart::ExtGlob(group) => return self.add_extglob(group, setting, out),
            WordPart::SimpleVar(var) => self.simple_param(var.parameter()),
            WordPart::BracedVar(var) => self.braced_param(var, setting),
            WordPart::CommandSub(sub) => PartKind::Command(Box::new(self.command_sub(sub.body()))),
            WordPart::Backtick(sub) => PartKind::Command(Box::new(self.backtick(sub))),
            WordPart::ProcessSub(sub) => PartKind::Process(Box::new(self.process_sub(sub))),
            WordPart::ArithSub(sub) => match sub.arith() {
                Some(text) => PartKind::Arith(Box::new(self.arith(&text))),
                None => PartKind::Text("0".into()),
            },
            WordPart::ExprSub(sub) => PartKind::Expr(Box::new(self.expr_chunk(sub.expr()))),
            WordPart::Splice(it) => splice(Splice::Var(self.var(it.name().as_bytes()))),
            WordPart::ExprSplice(it) => splice(Splice::Expr(self.expr_chunk(it.expr()))),
            WordPart::CommandSplice(it) => splice(Splice::Command(self.command_sub(it.body()))),
        };
        if let PartKind::Process(_) | PartKind::Splice(_) | PartKind::Expr(_) = kind {
            quoting = Quoting::Quoted;
        }
        let span = part.range().into();
        if let Some(formatter) = setting.tag {
            kind = PartKind::Formatted(Box::new((Part { kind, quoting, span }, formatter)));
        }
        out.parts.push(Part { kind, quoting, span });
    }

    fn add_string(&mut self, string: &ast::DoubleQuoted, out: &mut Builder) {
        let tag = string.tag().map(|name| self.var(name.text().as_bytes()));
        let mut parts = string.parts().peekable();
        if parts.peek().is_none() {
            out.text(b"", Quoting::Quoted);
        }
        parts.for_each(|part| self.add_part(&part, Setting { tag, ..Setting::QUOTED }, out));
    }

    fn add_extglob(&mut self, group: &ast::ExtGlob, setting: Setting, out: &mut Builder) {
        out.has_extglob = true;
        out.text(group.op().map_or("@(", ast::ExtGlobOp::text).as_bytes(), setting.literal);
        for (index, alternative) in group.alternatives().enumerate() {
            if index > 0 {
                out.text(b"|", setting.literal);
            }
            alternative.parts().for_each(|part| self.add_part(&part, setting, out));
        }
        out.text(b")", setting.literal);
    }
}
