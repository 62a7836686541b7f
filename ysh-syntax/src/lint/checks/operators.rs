//! YSH operators and sigils on values of the wrong type.

use std::collections::HashSet;

use super::{Checker, bare};
use crate::ast::{self, BinaryOp, CompareOp, DictKey, Expr};
use crate::lint::model::after_sigil;
use crate::lint::{Edit, Rule, Trust, Type, types};
use crate::{SyntaxKind as K, SyntaxNode, TextRange};

const NUMERIC: &[&str] = &["Int", "Float", "Str"];

/// An operand: its type if that is known, and its expression unless it is the start of a chain.
struct Operand(Option<Type>, Option<Expr>);

impl Checker<'_> {
    fn operand(&self, expr: Expr) -> Operand {
        Operand(self.model.type_of(&expr).filter(|ty| !ty.is_object()), Some(bare(expr)))
    }

    /// What the operand is, if arithmetic cannot use it.
    fn not_a_number(&self, operand: &Operand) -> Option<String> {
        let ty = operand.0.as_ref()?;
        if !ty.is_any(NUMERIC) {
            return Some(ty.with_article());
        }
        let text = match operand.1.as_ref()? {
            // Literal text around a substitution is enough to tell.
            Expr::DoubleQuoted(string) if string.parts().count() > 1 => {
                let literals = string.parts().filter_map(|part| part.constant(self.source));
                let is_numeric =
                    |byte: &u8| byte.is_ascii_hexdigit() || b" \t\n_.+-xo".contains(byte);
                return (!literals.into_iter().all(|it| it.iter().all(is_numeric)))
                    .then(|| "text that is not a number".to_owned());
            }
            expr => self.model.constant_string(expr)?,
        };
        let could_be = text.trim().replace('_', "").parse::<f64>().is_ok()
            || text.trim_start_matches([' ', '-']).starts_with('0');
        (!could_be).then(|| "text that is not a number".to_owned())
    }

    pub(super) fn binary(&mut self, chain: &ast::BinaryExpr) -> Option<()> {
        let mut left = self.operand(chain.first()?);
        for (op, range, right) in chain.rest() {
            let right = self.operand(right);
            self.operation(&left, op, range, &right).is_none().then_some(())?;
            left = Operand(types::binary(left.0.as_ref(), op, right.0.as_ref()), None);
        }
        None
    }

    pub(super) fn mutation(&mut self, mutation: &ast::Mutation) -> Option<()> {
        let op = mutation.op()?.binary()?;
        let target = mutation.targets().next()?;
        // The variable's own type is unknown once this very write spoils it, so take its first value.
        let first =
            self.model.named_at(target.range().start()).filter(|_| matches!(target, Expr::Var(_)));
        let left = first.and_then(|symbol| self.model.type_before_updates(symbol));
        let left = Operand(left.filter(|ty| !ty.is_object()), None);
        self.operation(&left, op, mutation.op_range(), &self.operand(mutation.value()?))
    }

    /// Gives `Some` if it reports the operation.
    fn operation(
        &mut self,
        left: &Operand,
        op: BinaryOp,
        range: TextRange,
        right: &Operand,
    ) -> Option<()> {
        let spelling = self.text(range);
        if op == BinaryOp::Concat {
            let odd = [left, right]
                .into_iter()
                .filter_map(|it| it.0.as_ref())
                .find(|ty| !ty.is_any(&["Str", "List", "Dict"]));
            let (message, help) = match (odd, &left.0, &right.0) {
                (Some(ty), ..) => (
                    format!("++ cannot join {}", ty.with_article()),
                    "convert it with str(), or use \"$[x]\"",
                ),
                (_, Some(left), Some(right)) if !left.is(right.name()) => (
                    format!("++ cannot join {} and {}", left.with_article(), right.with_article()),
                    "both sides must have one type",
                ),
                _ => return None,
            };
            self.error(Rule::TypeMismatch, range, message).help(help);
        } else if let Some(what) = self.not_a_number(left).or_else(|| self.not_a_number(right)) {
            let is_joinable = [left, right]
                .iter()
                .all(|it| it.0.as_ref().is_none_or(|ty| ty.is_any(&["Str", "List", "Dict"])));
            let finding = self.error(
                Rule::TypeMismatch,
                range,
                format!("{spelling} needs numbers, not {what}"),
            );
            if is_joinable && spelling == "+" {
                finding.help("use ++ to join strings or lists").replace_with("++", Trust::Guess);
            } else if is_joinable && spelling == "+=" {
                finding.help("to join strings or lists, write setvar x = x ++ y");
            }
        } else if matches!(op, BinaryOp::Div | BinaryOp::FloorDiv | BinaryOp::Rem)
            && is_zero(right.1.as_ref()?)
        {
            self.error(Rule::DivisionByZero, range, "this divides by zero");
        } else {
            return None;
        }
        Some(())
    }

    pub(super) fn comparison(&mut self, chain: &ast::CompareExpr) -> Option<()> {
        let mut left = self.operand(chain.first()?);
        for (op, range, expr) in chain.rest() {
            if matches!(op, CompareOp::Match | CompareOp::NotMatch) {
                self.note_match(range.start(), Some(&expr));
            }
            let right = self.operand(expr);
            self.compare(&left, op, range, &right);
            left = right;
        }
        None
    }

    fn compare(
        &mut self,
        left: &Operand,
        op: CompareOp,
        range: TextRange,
        right: &Operand,
    ) -> Option<()> {
        let text = op.text();
        match op {
            CompareOp::Eq | CompareOp::Ne => {
                let (left, right) = (left.0.as_ref()?, right.0.as_ref()?);
                let verdict = if op == CompareOp::Eq { "false" } else { "true" };
                if left.is("Float") && right.is("Float") {
                    self.error(
                        Rule::FloatEquality,
                        range,
                        format!("{text} does not compare Floats"),
                    )
                    .help("use floatsEqual(a, b), or test that the difference is small");
                } else if !left.is(right.name()) && left.is_any(NUMERIC) && right.is_any(NUMERIC) {
                    let message = format!(
                        "this is always {verdict}: {} never equals {}",
                        left.with_article(),
                        right.with_article()
                    );
                    self.warn(Rule::ConstantTest, range, message)
                        .help("convert one side, as with int(x)");
                }
            }
            CompareOp::Lt | CompareOp::Le | CompareOp::Gt | CompareOp::Ge => {
                let what = self.not_a_number(left).or_else(|| self.not_a_number(right))?;
                let finding = self.error(
                    Rule::TypeMismatch,
                    range,
                    format!("{text} compares numbers, not {what}"),
                );
                if what.starts_with("text") {
                    finding.help("order strings with strcmp(a, b)");
                }
            }
            CompareOp::In | CompareOp::NotIn => {
                let container = right.0.as_ref().filter(|ty| !ty.is("Dict"))?;
                let finding = self.error(
                    Rule::TypeMismatch,
                    range,
                    format!("{text} needs a Dict, not {}", container.with_article()),
                );
                match container.name() {
                    "List" => _ = finding.help("write items.includes(x)"),
                    "Str" => _ = finding.help("write text.contains(x)"),
                    _ => {}
                }
            }
            CompareOp::ApproxEq
            | CompareOp::Match
            | CompareOp::NotMatch
            | CompareOp::Glob
            | CompareOp::NotGlob => {
                let subject = left.0.as_ref().filter(|ty| !ty.is("Str"))?;
                self.error(
                    Rule::TypeMismatch,
                    range,
                    format!("{text} needs a Str on its left, not {}", subject.with_article()),
                );
            }
            CompareOp::Is | CompareOp::IsNot => {}
        }
        None
    }

    pub(super) fn index(&mut self, node: &ast::IndexExpr) -> Option<()> {
        let (base, index) = (self.operand(node.base()?).0?, self.operand(node.index()?));
        let message = match base.name() {
            "Str" | "List" => format!(
                "the index of {} is an Int, not {}",
                base.with_article(),
                self.not_a_number(&index)?
            ),
            "Dict" => format!(
                "the key of a Dict is a Str, not {}",
                index.0.filter(|ty| !ty.is("Str"))?.with_article()
            ),
            _ => format!("{} cannot be indexed", base.with_article()),
        };
        self.error(Rule::TypeMismatch, node.index()?.range(), message);
        None
    }

    pub(super) fn comprehension(&mut self, node: &ast::Comprehension) -> Option<()> {
        self.iteration(node.iterable()?, node.names().count())
    }

    pub(super) fn iteration(&mut self, iterable: Expr, variables: usize) -> Option<()> {
        let Operand(ty, expr) = self.operand(iterable);
        let (ty, range) = (ty?, expr?.range());
        if !ty.is_any(&["List", "Dict", "Range"]) {
            let finding = self.error(
                Rule::TypeMismatch,
                range,
                format!("a loop cannot go over {}", ty.with_article()),
            );
            match ty.name() {
                "Int" => _ = finding.help("write a range: 0 ..< n"),
                "Str" => _ = finding.help("cut it up with .split() or .lines()"),
                _ => {}
            }
        } else if variables > 2 && !ty.is("Dict") {
            self.error(
                Rule::TypeMismatch,
                range,
                format!("a loop over {} has at most two variables", ty.with_article()),
            );
        }
        None
    }

    pub(super) fn duplicate_keys(&mut self, dict: &ast::DictExpr) -> Option<()> {
        let mut seen = HashSet::new();
        for entry in dict.entries() {
            let key = match entry.key() {
                Some(DictKey::Name(name)) => Some(name),
                Some(DictKey::Expr(key)) => self.model.constant_string(&key),
                None => None,
            };
            if let Some(key) = key.and_then(|key| seen.replace(key)) {
                let range = entry.syntax().first_token()?.text_range();
                self.warn(
                    Rule::DuplicateKey,
                    range,
                    format!("the key '{key}' is repeated, and its first value is lost"),
                );
            }
        }
        None
    }

    /// `$x`, where `x` cannot become a string.
    pub(super) fn stringified(
        &mut self,
        name: &str,
        name_range: TextRange,
        whole: &crate::SyntaxElement,
    ) -> Option<()> {
        let ty = self.model.named_at(name_range.start())?.ty.clone()?;
        let is_word = whole
            .parent()
            .is_some_and(|it| it.kind() == K::Word && it.text_range() == whole.text_range());
        let finding = self.not_a_word(&ty, whole.text_range(), name)?;
        if ty.is("List") && is_word {
            finding.replace_with(&format!("@{name}"), Trust::Guess);
        }
        None
    }

    fn not_a_word(
        &mut self,
        ty: &Type,
        range: TextRange,
        name: &str,
    ) -> Option<&mut crate::lint::Finding> {
        let help = match ty.name() {
            "List" => format!("splice its items with @{name}, or use $[join({name}, ' ')]"),
            "Dict" => format!("pick a key with $[{name}.key], or use $[toJson({name})]"),
            "Func" => format!("call it with $[{name}()]"),
            "Range" | "Proc" | "Command" | "Place" | "Expr" => {
                "only strings, numbers, Bools and null can".to_owned()
            }
            _ => return None,
        };
        Some(
            self.error(
                Rule::WrongSigil,
                range,
                format!("{} cannot become a word", ty.with_article()),
            )
            .help(help),
        )
    }

    pub(super) fn splice(&mut self, splice: &ast::Splice) -> Option<()> {
        let ty = self.model.type_of_variable(splice.name(), after_sigil(splice.range()))?;
        self.spliced(&ty, splice.range())
    }

    fn spliced(&mut self, ty: &Type, range: TextRange) -> Option<()> {
        if !ty.is("List") && !ty.is_object() {
            let finding = self.error(
                Rule::WrongSigil,
                range,
                format!("@ splices a List, not {}", ty.with_article()),
            );
            if ty.is_any(NUMERIC) {
                let sigil = TextRange::at(range.start(), crate::TextSize::of('@'));
                finding.help("use $ for a single value").fix(
                    "Write $",
                    vec![Edit::replace(sigil, "$")],
                    Trust::Guess,
                );
            }
        }
        None
    }

    pub(super) fn expr_sigil(&mut self, node: &SyntaxNode) -> Option<()> {
        let expr = node.children_with_tokens().find_map(Expr::cast)?;
        let ty = self.model.type_of(&expr)?;
        let string = node.parent().filter(|it| it.kind() == K::DoubleQuoted);
        let is_tagged =
            string.and_then(|it| it.last_token()).is_some_and(|last| last.kind() == K::Name);
        if node.kind() == K::ExprSplice {
            self.spliced(&ty, node.text_range());
        } else if !is_tagged {
            let name = if let Expr::Var(name) = &expr { name.text() } else { "x" };
            self.not_a_word(&ty, node.text_range(), name);
        }
        None
    }
}

fn is_zero(expr: &Expr) -> bool {
    match expr {
        Expr::Int(number) => number.value() == Some(0),
        Expr::Float(number) => number.value() == 0.0,
        _ => false,
    }
}
