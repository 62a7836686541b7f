//! The type of an expression, from those of its variables.

use std::rc::Rc;

use super::shape::Entries;
use super::{Captures, Detail, Type, builtins};
use crate::ast::{self, AttrOp, BinaryOp, DictKey, Expr, LogicalOp, UnaryOp};
use crate::lint::model::{Model, ScopeId};
use crate::{SyntaxKind, TextRange, TextSize};

/// How long a type must hold.
#[derive(Clone, Copy, PartialEq)]
enum Span {
    /// As the expression is evaluated.
    Now,
    /// For a value that is stored, and may later be changed through the variable that it came from.
    Stored,
}

impl Model {
    /// The expression's one type, though it may also be null.
    pub(in crate::lint) fn type_of(&self, expr: &Expr) -> Option<Type> {
        self.types_of(expr).filter(Type::is_single)
    }

    /// The same, but it may have several [`cases`](Type::cases).
    pub(in crate::lint) fn types_of(&self, expr: &Expr) -> Option<Type> {
        self.infer(expr, Span::Now).filter(|ty| !ty.is("Never"))
    }

    pub(super) fn stored_type(&self, expr: &Expr) -> Option<Type> {
        self.infer(expr, Span::Stored)
    }

    pub(in crate::lint) fn type_of_name(&self, name: &str, scope: ScopeId) -> Option<Type> {
        match self.find(name, scope) {
            Some(id) => self.symbol(id).ty.clone(),
            None => builtins().type_of(name),
        }
    }

    /// The type that the variable whose name is at `range` has there.
    pub(in crate::lint) fn type_of_variable(&self, name: &str, range: TextRange) -> Option<Type> {
        self.variable(name, range.start(), Span::Now).filter(Type::is_single)
    }

    fn variable(&self, name: &str, start: TextSize, span: Span) -> Option<Type> {
        let (ty, safe_depth) = match (self.seen.get(&start), self.named_at(start)) {
            (Some(seen), _) => (seen.ty.clone()?, seen.safe_depth),
            (None, Some(symbol)) => (symbol.ty.clone()?, 0),
            // Unseen code may replace a builtin func, but hardly `io`.
            (None, None) => {
                return builtins().type_of(name).filter(|ty| !self.is_open || !ty.is("Func"));
            }
        };
        Some(if span == Span::Stored { ty.pruned(safe_depth) } else { ty })
    }

    fn infer(&self, expr: &Expr, span: Span) -> Option<Type> {
        Some(match expr {
            Expr::Var(name) => self.variable(name.text(), name.range().start(), span)?,
            Expr::Atom(atom) => atom.value().map_or(Type::NULL, |_| Type::BOOL),
            Expr::Int(_) => Type::INT,
            Expr::Float(_) => Type::FLOAT,
            Expr::SingleQuoted(_) | Expr::DoubleQuoted(_) if self.is_prose(expr) => {
                Type::STR.with(Detail::Prose)
            }
            Expr::Char(_) | Expr::SingleQuoted(_) | Expr::DoubleQuoted(_) => Type::STR,
            Expr::SimpleVar(_) | Expr::BracedVar(_) | Expr::CommandSub(_) | Expr::ExprSub(_) => {
                Type::STR
            }
            Expr::CommandSplice(_) | Expr::ExprSplice(_) => Type::strings(),
            Expr::Words(words) => self.word_list(words),
            Expr::Paren(paren) => self.infer(&paren.inner()?, span)?,
            Expr::Tuple(tuple) => {
                Type::row(tuple.items().map(|it| self.infer(&it, span)).collect())
            }
            Expr::List(list) => Type::row(list.items().map(|it| self.infer(&it, span)).collect()),
            Expr::Comprehension(node) if node.entry().is_some() => Type::DICT,
            Expr::Comprehension(node) => Type::list_of(self.infer(&node.item()?, span)),
            Expr::Dict(dict) => self.entries(dict, span).map_or(Type::DICT, Type::record),
            Expr::Unary(unary) => match unary.op()? {
                UnaryOp::Not => Type::BOOL,
                UnaryOp::BitNot => Type::INT,
                _ => binary(
                    Some(&Type::INT),
                    BinaryOp::Sub,
                    self.type_of(&unary.operand()?).as_ref(),
                )?,
            },
            Expr::Binary(chain) => {
                let first = self.infer(&chain.first()?, span);
                chain.rest().fold(first, |left, (op, _, right)| {
                    binary(left.as_ref(), op, self.infer(&right, span).as_ref())
                })?
            }
            Expr::Logical(logical) => self.logical(logical, span)?,
            Expr::Ternary(ternary) => Type::join_all(
                [ternary.then()?, ternary.otherwise()?].map(|it| self.infer(&it, span)),
            )?,
            Expr::Compare(_) => Type::BOOL,
            Expr::Range(_) => Type::plain("Range"),
            Expr::Call(call) => self.parsed_arguments(call).or_else(|| self.type_of_call(call))?,
            Expr::Index(index) => self.element(index, span)?,
            Expr::Slice(slice) => {
                let base =
                    self.infer(&slice.base()?, span).filter(|ty| ty.is_any(&["Str", "List"]))?;
                base.restricted(false, |_| true).without_extent()
            }
            Expr::Attr(attribute) => self.attribute(attribute, span)?,
            Expr::Place(_) => Type::plain("Place"),
            Expr::Block(_) => Type::plain("Command"),
            Expr::Quoted(lambda) if let Some(params) = lambda.params() => {
                let text = params.syntax().text().to_string();
                Type::callable(false, Some(super::Signature::declared(&text, &params, false, None)))
            }
            Expr::Quoted(_) | Expr::Template(_) => Type::plain("Expr"),
            Expr::Eggex(eggex) => {
                let captures = self.captures(eggex).map(|it| Detail::Captures(Rc::new(it)));
                Type::plain("Eggex").with(captures.unwrap_or(Detail::None))
            }
        })
    }

    /// Whether the literal text of a string rules out that it is a number.
    fn is_prose(&self, string: &Expr) -> bool {
        if let Some(text) = self.constant_string(string) {
            let digits = text.trim().trim_start_matches(['-', '+']);
            return !digits.is_empty()
                && !digits.starts_with('0')
                && digits.replace('_', "").parse::<f64>().is_err();
        }
        let Expr::DoubleQuoted(string) = string else { return false };
        let is_numeric = |byte: &u8| byte.is_ascii_hexdigit() || b" \t\n_.+-xo".contains(byte);
        string
            .parts()
            .filter_map(|part| part.constant(self.source()))
            .any(|it| !it.iter().all(is_numeric))
    }

    /// `:| a b |`, whose length is known if its words are plain.
    fn word_list(&self, list: &ast::WordList) -> Type {
        let is_plain = |word: &ast::Word| {
            word.constant(self.source())
                .is_some_and(|text| !text.iter().any(|it| b"*?[{".contains(it)))
        };
        match list.words().all(|word| is_plain(&word)) {
            true => Type::row(list.words().map(|_| Some(Type::STR)).collect()),
            false => Type::strings(),
        }
    }

    fn entries(&self, dict: &ast::DictExpr, span: Span) -> Option<Entries> {
        let entry = |entry: ast::DictEntry| {
            let key = match entry.key()? {
                DictKey::Name(name) => name,
                DictKey::Expr(key) => self.constant_string(&key)?,
            };
            Some((key.into(), self.infer(&entry.value()?, span)))
        };
        dict.entries().map(entry).collect()
    }

    fn logical(&self, logical: &ast::LogicalExpr, span: Span) -> Option<Type> {
        let (is_or, last) = (logical.op()? == LogicalOp::Or, logical.operands().last()?.range());
        Type::join_all(logical.operands().map(|operand| {
            let ty = self.infer(&operand, span)?;
            Some(if is_or && operand.range() != last { ty.restricted(false, |_| true) } else { ty })
        }))
    }

    fn element(&self, node: &ast::IndexExpr, span: Span) -> Option<Type> {
        let (base, index) = (self.infer(&node.base()?, span)?, node.index()?);
        match base.name {
            "Str" => Some(Type::STR.no_surer_than(&base)),
            "List" => constant_int(&index).map_or_else(|| base.item(), |index| base.item_at(index)),
            _ => {
                self.constant_string(&index).map_or_else(|| base.item(), |key| base.value_at(&key))
            }
        }
    }

    fn attribute(&self, node: &ast::AttrExpr, span: Span) -> Option<Type> {
        let name = node.name()?;
        if let Some(member) = self.named_at(name.range().start()) {
            return member.ty.clone();
        }
        let base = node.base().filter(|_| node.op() == Some(AttrOp::Dot))?;
        let ty = self.infer(&base, span)?;
        match name.text() {
            "stdin" if ty.is("io") => Some(Type::plain("Stdin")),
            "code" if self.is_error_register(&base) => Some(Type::INT),
            key if ty.is("Dict") || ty.is_object() => ty.value_at(key),
            method => builtins()
                .method(&ty, method, false)
                .map(|_| Type::plain("Func").no_surer_than(&ty)),
        }
    }

    pub(in crate::lint) fn is_error_register(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Var(it) if it.text() == "_error" && self.id_at(it.range().start()).is_none())
    }

    /// The key in `d.key` or `d['key']`.
    pub(in crate::lint) fn constant_key(&self, expr: &Expr) -> Option<String> {
        match expr {
            Expr::Attr(it) if it.op()? == AttrOp::Dot => Some(it.name()?.text().to_owned()),
            Expr::Index(it) => self.constant_string(&it.index()?),
            _ => None,
        }
    }

    fn type_of_call(&self, call: &ast::CallExpr) -> Option<Type> {
        let attribute = match call.callee()? {
            Expr::Attr(it) if self.id_at(it.name()?.range().start()).is_none() => it,
            callee => return self.type_of(&callee)?.signature()?.returns.clone(),
        };
        let (name, op) = (attribute.name()?, attribute.op()?);
        let receiver = self.type_of(&attribute.base()?)?;
        if receiver.is("Dict") && op == AttrOp::Dot || receiver.is("Obj") {
            return None;
        }
        let builtins = builtins();
        let Some(method) = builtins.method(&receiver, name.text(), op == AttrOp::ThinArrow) else {
            let func = self.type_of_name(name.text(), self.scope_at(name.range().start()));
            return func.filter(|_| op == AttrOp::FatArrow)?.signature()?.returns.clone();
        };
        let mut result = method.signature.as_ref()?.returns.clone()?;
        if method.name == "captureAll" {
            let keys = [("stdout", Type::STR), ("stderr", Type::STR), ("status", Type::INT)];
            result =
                Type::record(keys.into_iter().map(|(key, ty)| (key.into(), Some(ty))).collect());
        } else if result.is("Match") {
            let pattern =
                call.args()?.args().next().and_then(|(_, arg)| self.type_of(&arg.value()?));
            result.detail =
                pattern.filter(|it| it.is("Eggex")).map_or(Detail::None, |it| it.detail);
        }
        Some(result.no_surer_than(&receiver))
    }

    /// The groups of an eggex literal, unless it splices something unknown.
    pub(in crate::lint) fn captures(&self, eggex: &ast::Eggex) -> Option<Captures> {
        let mut all = Captures::default();
        for node in eggex.syntax().descendants() {
            match node.kind() {
                // ERE has no other way to group, so parentheses count as a capture too.
                SyntaxKind::RegexCapture | SyntaxKind::RegexGroup => {
                    all.count = all.count.saturating_add(1);
                    let name = ast::RegexCapture::cast(node).and_then(|capture| capture.name());
                    all.names.extend(name.map(|name| name.text().to_owned()));
                }
                SyntaxKind::RegexSplice => {
                    let name = ast::RegexSplice(node).name()?;
                    let spliced = self.type_of_variable(name.text(), name.range())?;
                    if !spliced.is("Str") {
                        let inner = spliced.captures()?;
                        all.count = all.count.saturating_add(inner.count);
                        all.names.extend(inner.names.iter().cloned());
                    }
                }
                _ => {}
            }
        }
        Some(all)
    }
}

/// The value of `3` or `-3`.
pub(in crate::lint) fn constant_int(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Int(number) => number.value(),
        Expr::Unary(it) if it.op()? == UnaryOp::Minus => {
            constant_int(&it.operand()?)?.checked_neg()
        }
        _ => None,
    }
}

/// The type of `left op right`, supposing that it succeeds.
pub(in crate::lint) fn binary(
    left: Option<&Type>,
    op: BinaryOp,
    right: Option<&Type>,
) -> Option<Type> {
    match op {
        BinaryOp::Concat => concatenation(left, right),
        BinaryOp::Div => Some(Type::FLOAT),
        BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul => {
            let float = left.into_iter().chain(right).find(|it| it.is("Float"));
            match float {
                Some(float) => Some(Type::FLOAT.no_surer_than(float)),
                None if left?.is("Int") && right?.is("Int") => {
                    Some(Type::INT.no_surer_than(left?).no_surer_than(right?))
                }
                None => None,
            }
        }
        _ => Some(Type::INT),
    }
}

fn concatenation(left: Option<&Type>, right: Option<&Type>) -> Option<Type> {
    let known = left.into_iter().chain(right).find(|ty| ty.is_any(&["Str", "List", "Dict"]))?;
    let whole = match left.zip(right).filter(|(left, right)| left.name == right.name) {
        Some((left, right)) if known.is("List") => {
            Type::list_of(Type::join_all([left.item(), right.item()]))
        }
        Some((left, right)) if known.is("Dict") => left.join(right)?.restricted(false, |_| true),
        _ => Type::plain(known.name),
    };
    Some(whole.no_surer_than(known))
}
