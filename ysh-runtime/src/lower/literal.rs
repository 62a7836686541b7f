//! Lowers YSH's literals, and the words that are expressions too.

use ysh_eggex::Template;
use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, DictKey, Expr, WordPart};
use ysh_value::{Str, number};

use super::Lower;
use crate::base::error::Reach;
use crate::code::definition::Quoted;
use crate::code::pattern::EggexLiteral;
use crate::code::{Op, Part, Reg};

/// A longer list or dict is built item by item, so that it needs no register for each.
const MOST_AT_ONCE: usize = 64;

impl Lower<'_> {
    pub(super) fn literal(&mut self, expr: Expr, dst: Reg) {
        let range = expr.range();
        if let Some(text) = self.constant_text(&expr) {
            return self.constant(text, dst);
        }
        match expr {
            Expr::Atom(atom) => self.constant(atom.value(), dst),
            Expr::Float(float) => self.constant(float.value(), dst),
            Expr::Int(_) => match number::parse_int_literal(self.text.slice(range)) {
                Ok(value) => self.constant(value, dst),
                Err(fault) => self.fail(Reach::Script, fault.message(), range),
            },
            Expr::DoubleQuoted(it) => self.word_expr(WordPart::DoubleQuoted(it), dst),
            Expr::SimpleVar(it) => self.word_expr(WordPart::SimpleVar(it), dst),
            Expr::BracedVar(it) => self.word_expr(WordPart::BracedVar(it), dst),
            Expr::CommandSub(it) => self.word_expr(WordPart::CommandSub(it), dst),
            Expr::CommandSplice(it) => {
                let words = std::iter::once(vec![WordPart::CommandSplice(it)]);
                self.word_list(words, true, dst, range);
            }
            Expr::Words(list) => {
                self.word_list(list.words().map(|word| word.parts().collect()), true, dst, range);
            }
            Expr::ExprSub(sub) => self.stringified(sub.expr(), false, dst, range),
            Expr::ExprSplice(splice) => self.stringified(splice.expr(), true, dst, range),
            Expr::Tuple(tuple) => self.list_literal(tuple.items().collect(), dst, range),
            Expr::List(list) => self.list_literal(list.items().collect(), dst, range),
            Expr::Dict(dict) => self.dict_literal(&dict, dst),
            Expr::Comprehension(comprehension) => self.comprehension(&comprehension, dst),
            Expr::Block(block) => self.quote(Quoted::Commands(block.body()), dst, range),
            Expr::Quoted(lambda) if lambda.params().is_some() => self.lambda(&lambda, dst),
            Expr::Quoted(quoted) => self.quote(Quoted::Expr(quoted.expr()), dst, range),
            Expr::Template(template) => {
                self.quote(Quoted::Expr(template.string().map(Expr::DoubleQuoted)), dst, range);
            }
            Expr::Eggex(eggex) => {
                let literal = self.eggex(&eggex);
                let part = self.part(Part::Eggex(literal));
                self.emit(Op::Eggex { dst, part }, range);
            }
            _ => drop(self.emit_plain(Op::Null { dst })),
        }
    }

    fn eggex(&mut self, eggex: &ast::Eggex) -> EggexLiteral {
        let template = Template::from_syntax(eggex, self.text);
        let references = template.iter().flat_map(Template::references);
        let variables = references.map(|reference| self.var(reference.name().as_bytes())).collect();
        let (constant, variants) = Default::default();
        EggexLiteral { template, span: eggex.range().into(), variables, constant, variants }
    }

    fn constant_text(&mut self, expr: &Expr) -> Option<Str> {
        let text = match expr {
            Expr::SingleQuoted(string) => string.value(self.text),
            Expr::DoubleQuoted(string) => {
                WordPart::DoubleQuoted(string.clone()).constant(self.text)?
            }
            Expr::Char(letter) => {
                let mut bytes = Vec::new();
                letter.value().append_to(&mut bytes);
                bytes.into()
            }
            _ => return None,
        };
        Some(self.table.text(&text))
    }

    fn word_expr(&mut self, part: WordPart, dst: Reg) {
        let range = part.range();
        let word = self.word_in_expr(part);
        self.lowered_word(word, dst, range);
    }

    pub(super) fn lowered_word(
        &mut self,
        word: crate::code::word::Word,
        dst: Reg,
        range: TextRange,
    ) {
        let is_strict = word.may_run_commands();
        let part = self.part(Part::Word(word));
        self.emit(Op::Word { dst, part, is_strict }, range);
    }

    pub(super) fn word_list(
        &mut self,
        words: impl Iterator<Item = Vec<WordPart>>,
        is_strict: bool,
        dst: Reg,
        range: TextRange,
    ) {
        let words = self.words(words);
        let is_strict = is_strict && !words.is_pure();
        let part = self.part(Part::Words(words));
        self.emit(Op::Words { dst, part, is_strict }, range);
    }

    pub(super) fn stringified(
        &mut self,
        expr: Option<Expr>,
        is_list: bool,
        dst: Reg,
        range: TextRange,
    ) {
        let src = self.operand(expr);
        self.emit(Op::Stringify { dst, src, is_list }, range);
    }

    /// Evaluates into new temporaries, one after another, and gives the first.
    pub(super) fn series(&mut self, items: Vec<Option<Expr>>) -> Reg {
        let first = self.registers.temporaries(items.len());
        for (item, reg) in items.into_iter().zip(first..Reg::MAX) {
            self.expr(item, reg);
        }
        first
    }

    fn list_literal(&mut self, items: Vec<Expr>, dst: Reg, range: TextRange) {
        if items.len() <= MOST_AT_ONCE {
            let count = items.len() as Reg;
            let first = self.series(items.into_iter().map(Some).collect());
            self.emit(Op::List { dst, first, count }, range);
            return;
        }
        let list = self.scratch(dst);
        self.emit(Op::List { dst: list, first: list, count: 0 }, range);
        for item in items {
            let src = self.with_temporaries(|lower| lower.operand(Some(item)));
            self.emit(Op::Push { list, src }, range);
        }
        self.copy(dst, list);
    }

    fn dict_literal(&mut self, dict: &ast::DictExpr, dst: Reg) {
        let entries: Vec<_> = dict.entries().collect();
        // The leading entries with constant, distinct keys are made in one step.
        let mut keys = Vec::new();
        for entry in entries.iter().take(MOST_AT_ONCE) {
            match self.constant_key(entry) {
                Some(key) if !keys.contains(&key) => keys.push(key),
                _ => break,
            }
        }
        let (leading, others) = entries.split_at(keys.len());
        let base = if others.is_empty() { dst } else { self.scratch(dst) };
        let first = self.series(leading.iter().map(ast::DictEntry::value).collect());
        let part = self.part(Part::Keys(keys.into()));
        self.emit(Op::Dict { dst: base, first, part }, dict.range());
        for entry in others {
            self.with_temporaries(|lower| {
                let key = lower.entry_key(entry);
                let src = lower.operand(entry.value());
                lower.emit(Op::SetIndex { base, key, src }, entry.range());
            });
        }
        self.copy(dst, base);
    }

    pub(super) fn entry_key(&mut self, entry: &ast::DictEntry) -> Reg {
        let key = self.temporary();
        match (self.constant_key(entry), entry.key()) {
            (None, Some(DictKey::Expr(expr))) => self.expr(Some(expr), key),
            (constant, _) => self.constant(constant, key),
        }
        key
    }

    fn constant_key(&mut self, entry: &ast::DictEntry) -> Option<Str> {
        match entry.key()? {
            DictKey::Name(name) => Some(self.table.text(name.as_bytes())),
            DictKey::Expr(expr) => self.constant_text(&expr),
        }
    }
}
