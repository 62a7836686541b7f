//! What a test of null, of truth or of `type()` tells about a variable.

use super::Type;
use super::flow::Flow;
use super::state::State;
use crate::ast::{self, CasePattern, CompareOp, Expr, LogicalOp, UnaryOp};
use crate::lint::model::SymbolId;
use crate::lint::support::{bare, only};

/// The types that `type()` calls just what the linter calls them.
const PLAIN_TYPES: &[&str] =
    &["Bool", "Dict", "Eggex", "Float", "Int", "List", "Match", "Null", "Range", "Str"];

/// The types that have a value that counts as false.
const MAY_BE_FALSE: &[&str] = &["Bool", "Dict", "Float", "Int", "List", "Range", "Str"];

impl Flow<'_> {
    /// Follows the test, leaves the state in which it holds, and gives that in which it does not.
    pub fn condition(&mut self, test: &Expr) -> State {
        self.state.suspect = None;
        let was_in_condition = std::mem::replace(&mut self.is_in_condition, true);
        let test = bare(test.clone());
        let otherwise = self.understood(&test).unwrap_or_else(|| {
            self.element(test.element());
            self.fork()
        });
        self.is_in_condition = was_in_condition;
        otherwise
    }

    fn understood(&mut self, test: &Expr) -> Option<State> {
        match test {
            Expr::Atom(atom) if atom.value() == Some(true) => Some(State::dead()),
            Expr::Atom(_) => Some(self.swap(State::dead())),
            Expr::Var(name) => {
                let id = self.observe(name.range().start())?;
                // As an operand of `or`, its value may go on to be stored.
                let effect = &self.uses.by_offset[&name.range().start()].effect;
                if let Some(ty) = self.current(id).filter(Type::has_shape) {
                    self.set(id, effect.apply(&ty));
                }
                Some(self.narrow_by_truth(id))
            }
            Expr::Unary(unary) if unary.op()? == UnaryOp::Not => {
                let otherwise = self.condition(&unary.operand()?);
                Some(self.swap(otherwise))
            }
            Expr::Logical(logical) => {
                let is_or = logical.op() == Some(LogicalOp::Or);
                let mut decided = State::dead();
                for operand in logical.operands() {
                    let otherwise = self.condition(&operand);
                    decided.merge(&if is_or { self.swap(otherwise) } else { otherwise });
                }
                decided.suspect = None;
                Some(if is_or { self.swap(decided) } else { decided })
            }
            Expr::Compare(chain) => self.comparison(chain),
            _ => None,
        }
    }

    fn swap(&mut self, other: State) -> State {
        std::mem::replace(&mut self.state, other)
    }

    fn comparison(&mut self, chain: &ast::CompareExpr) -> Option<State> {
        let (left, (op, _, right)) = (bare(chain.first()?), only(chain.rest())?);
        let is_negated = match op {
            CompareOp::Eq | CompareOp::Is => false,
            CompareOp::Ne | CompareOp::IsNot => true,
            _ => return None,
        };
        let right = bare(right);
        let (id, name) = self.type_test(&left, &right).or_else(|| self.type_test(&right, &left))?;
        let otherwise = self.narrow_to(id, &[name]);
        Some(if is_negated { self.swap(otherwise) } else { otherwise })
    }

    /// The variable and the name of the type in `x === null` or `type(x) === 'Int'`.
    fn type_test(&mut self, subject: &Expr, other: &Expr) -> Option<(SymbolId, String)> {
        match (subject, other) {
            (Expr::Var(name), Expr::Atom(atom)) if atom.value().is_none() => {
                Some((self.observe(name.range().start())?, "Null".to_owned()))
            }
            _ => {
                let name = self.model.constant_string(other)?;
                Some((self.type_subject(subject)?, name))
            }
        }
    }

    /// The variable in `type(x)`.
    pub fn type_subject(&mut self, expr: &Expr) -> Option<SymbolId> {
        let Expr::Call(call) = bare(expr.clone()) else { return None };
        match (call.callee()?, only(call.args()?.args())?.1.value()?) {
            (Expr::Var(func), Expr::Var(name))
                if func.text() == "type" && self.model.id_at(func.range().start()).is_none() =>
            {
                self.observe(name.range().start())
            }
            _ => None,
        }
    }

    /// For an arm of `case (type(x))`.
    pub fn narrow_to_patterns(&mut self, id: SymbolId, patterns: &[CasePattern]) -> State {
        let name = |pattern: &CasePattern| match pattern {
            CasePattern::Word(word) => {
                Some(String::from_utf8_lossy(&word.constant(self.model.source())?).into_owned())
            }
            CasePattern::Expr(expr) => self.model.constant_string(&expr.inner()?),
            CasePattern::Eggex(_) => None,
        };
        let names: Vec<_> = patterns.iter().map(|it| name(it).unwrap_or_default()).collect();
        let mut otherwise = self.narrow_to(id, &names);
        (self.state.suspect, otherwise.suspect) = (None, None);
        otherwise
    }

    /// Leaves the state in which the variable has one of the types, and gives the other.
    fn narrow_to(&mut self, id: SymbolId, names: &[String]) -> State {
        let plain = |name: &String| Type::closed(name).filter(|it| PLAIN_TYPES.contains(&it.name));
        let has = |name: &str| names.iter().any(|it| it == name);
        let (known, named) = (self.current(id), Type::join_all(names.iter().map(plain)));
        let within = match (&known, named) {
            (_, None) => None,
            (Some(known), _) if known.is_certain => {
                Some(known.restricted(has("Null"), |it| has(it.name)))
            }
            (_, named) => named,
        };
        let without = known.map(|known| known.restricted(!has("Null"), |it| !has(it.name)));
        let is_null = within.as_ref().is_some_and(|it| it.is("Null"));
        let otherwise = self.split(id, within, without);
        self.state.suspect = Some(id).filter(|id| is_null && self.tracked.contains(id));
        otherwise
    }

    fn narrow_by_truth(&mut self, id: SymbolId) -> State {
        let Some(known) = self.current(id).map(|it| it.without_extent()) else {
            return self.fork();
        };
        let falsy = known.restricted(true, |it| it.is_any(MAY_BE_FALSE) || it.is_object());
        let is_null = falsy.is("Null");
        let mut otherwise = self.split(id, Some(known.restricted(false, |_| true)), Some(falsy));
        otherwise.suspect = Some(id).filter(|id| is_null && self.tracked.contains(id));
        otherwise
    }

    /// Leaves the state in which the variable has the first type, and gives that with the second.
    fn split(&mut self, id: SymbolId, first: Option<Type>, second: Option<Type>) -> State {
        // Of a variable that may change at any time, a test only makes doubtful what was known.
        let is_tracked = self.tracked.contains(&id);
        self.set(id, second.filter(|_| is_tracked));
        let otherwise = self.fork();
        self.set(id, first.filter(|_| is_tracked));
        otherwise
    }

    /// `a and b`, `a or b` or `a if test else b`, as a value.
    pub fn choice(&mut self, expr: &Expr) -> Option<()> {
        let other = match expr {
            Expr::Ternary(ternary) => {
                let otherwise = self.condition(&ternary.condition()?);
                self.element(ternary.then()?.element());
                let then = self.swap(otherwise);
                self.element(ternary.otherwise()?.element());
                then
            }
            _ => self.condition(expr),
        };
        self.state.merge(&other);
        self.state.suspect = None;
        Some(())
    }

    /// After `assert [test]`, the test holds.
    pub fn assertion(&mut self, args: &ast::ArgList) {
        match only(args.args()).and_then(|(_, arg)| arg.value()) {
            Some(test) => {
                let otherwise = self.condition(&test);
                if !self.model.settings.stays_on("errexit") {
                    self.state.merge(&otherwise);
                }
            }
            None => self.children(args.syntax()),
        }
    }
}
