//! Follows the commands of a script in the order in which they run, with the type of each variable.
//!
//! Each proc, func and block is followed alone, as it may run at any time. So it sees an outer
//! variable with the type of all that variable's assignments together.

use std::collections::{HashMap, HashSet};

use rowan::NodeOrToken;

use super::Type;
use super::effects::Uses;
use super::state::State;
use crate::ast::{self, CaseEnd, CasePattern, Condition, Expr, Iterable};
use crate::lint::model::{Call, Model, ScopeId, ScopeKind, SymbolId};
use crate::{SyntaxElement, SyntaxKind as K, SyntaxNode, TextSize};

/// How often a loop is followed before all that was known at its start is given up.
const MAX_TURNS: usize = 4;

/// The work, in nodes and copied variables, that each byte of a script pays for. After that no more
/// is remembered, so that deep loops and long files stay linear.
const FUEL_PER_BYTE: usize = 6;
const SPARE_FUEL: usize = 200_000;

pub(super) struct Flow<'a> {
    pub model: &'a mut Model,
    pub uses: &'a Uses,
    /// The variables that only their own frame assigns, in ways that are followed here.
    pub tracked: &'a HashSet<SymbolId>,
    /// The procs that end the script or raise an error.
    pub fatal: &'a mut HashSet<SymbolId>,
    /// The type that each assignment gives, by the offset of its name.
    pub written: HashMap<TextSize, Option<Type>>,
    pub state: State,
    pub frame: Frame,
    pub is_in_condition: bool,
    fuel: usize,
}

/// What belongs to the proc, func or block that is being followed.
pub(super) struct Frame {
    pub scope: ScopeId,
    /// For each enclosing loop, the states at its `break`s and at its `continue`s.
    loops: Vec<[State; 2]>,
    /// For each enclosing piece of code that may stop anywhere, all the states within it so far.
    pub attempts: Vec<State>,
    /// What has been returned so far.
    pub result: Option<Type>,
}

impl Frame {
    fn new(scope: ScopeId) -> Self {
        Self { scope, loops: Vec::new(), attempts: Vec::new(), result: Some(Type::NEVER) }
    }
}

impl<'a> Flow<'a> {
    /// Follows the whole script once, and gives the type of each assignment.
    pub fn run(
        model: &'a mut Model,
        uses: &'a Uses,
        tracked: &'a HashSet<SymbolId>,
        fatal: &'a mut HashSet<SymbolId>,
    ) -> HashMap<TextSize, Option<Type>> {
        let root = model.parse.syntax();
        let fuel = SPARE_FUEL + FUEL_PER_BYTE * usize::from(root.text_range().len());
        let (state, frame) = (State::default(), Frame::new(ScopeId::FILE));
        let written = HashMap::new();
        let mut flow = Self {
            model,
            uses,
            tracked,
            fatal,
            written,
            state,
            frame,
            is_in_condition: false,
            fuel,
        };
        flow.children(&root);
        flow.written
    }

    pub fn children(&mut self, node: &SyntaxNode) {
        for child in node.children_with_tokens() {
            self.element(child);
        }
    }

    pub fn element(&mut self, element: SyntaxElement) {
        self.fuel = self.fuel.saturating_sub(1);
        match element {
            NodeOrToken::Token(token) => self.token(&token),
            NodeOrToken::Node(node) => match self.scope_of(&node) {
                Some(scope) => _ = self.apart(scope, |flow| flow.children(&node)),
                None => _ = self.node(&node),
            },
        }
    }

    /// The scope of a block, a shell function or a quoted expression.
    fn scope_of(&self, node: &SyntaxNode) -> Option<ScopeId> {
        let range = node.text_range();
        let mut around = self.model.chain(self.model.scope_at(range.start()));
        let id = around.find(|&id| self.model.scope(id).range.contains_range(range))?;
        let scope = self.model.scope(id);
        let is_new = id != self.frame.scope && id != ScopeId::FILE && scope.range == range;
        (is_new && scope.kind != ScopeKind::Comprehension).then_some(id)
    }

    fn node(&mut self, node: &SyntaxNode) -> Option<()> {
        match node.kind() {
            K::If => self.branches(&ast::If(node.clone())),
            K::While => self.while_loop(&ast::While(node.clone())),
            K::For => self.for_loop(&ast::For(node.clone())),
            K::ForArith | K::Select => self.repeat(|flow| {
                let exit = flow.fork();
                flow.children(node);
                exit
            }),
            K::Comprehension => self.comprehension(&ast::Comprehension(node.clone()))?,
            K::Case => self.case(&ast::Case(node.clone())),
            K::AndOr => self.chain(node),
            K::Pipeline | K::Background | K::Subshell | K::Coproc | K::Redirected => {
                self.attempt(node)
            }
            K::CommandSub | K::Backtick | K::CommandSplice | K::ProcessSub => self.attempt(node),
            K::SimpleCommand => self.command(&ast::SimpleCommand(node.clone()))?,
            K::Proc | K::Func => self.callable(node)?,
            K::VarDecl => self.declaration(&ast::VarDecl(node.clone())),
            K::Mutation => self.mutation(&ast::Mutation(node.clone()))?,
            K::Return => self.result(&ast::Return(node.clone())),
            K::CallExpr => self.call(&ast::CallExpr(node.clone()))?,
            K::LogicalExpr | K::TernaryExpr => self.choice(&Expr::cast(node.clone())?)?,
            _ => self.children(node),
        }
        Some(())
    }

    /// A copy of the state, for another branch.
    pub fn fork(&mut self) -> State {
        self.fuel = self.fuel.saturating_sub(self.state.types.len());
        if self.is_spent() {
            self.state.types.clear();
        }
        self.state.clone()
    }

    pub fn is_spent(&self) -> bool {
        self.fuel == 0
    }

    /// Follows code that runs at some other time. Gives what it returns, which is null at its end.
    fn apart(&mut self, scope: ScopeId, follow: impl FnOnce(&mut Self)) -> Option<Type> {
        let state = std::mem::take(&mut self.state);
        let frame = std::mem::replace(&mut self.frame, Frame::new(scope));
        let is_in_condition = std::mem::take(&mut self.is_in_condition);
        follow(self);
        self.leave_with(Some(Type::NULL));
        (self.state, self.is_in_condition) = (state, is_in_condition);
        std::mem::replace(&mut self.frame, frame).result
    }

    pub fn leave_with(&mut self, result: Option<Type>) {
        if !self.state.is_dead {
            self.frame.result = Type::join_all([self.frame.result.take(), result]);
        }
        self.state = State::dead();
    }

    /// Follows code that may be skipped, may stop anywhere, or runs in a subshell.
    fn attempt(&mut self, node: &SyntaxNode) {
        self.attempt_with(|flow| flow.children(node));
    }

    fn attempt_with(&mut self, follow: impl FnOnce(&mut Self)) {
        let before = self.fork();
        self.frame.attempts.push(before);
        follow(self);
        let within = self.frame.attempts.pop().unwrap_or_default();
        self.state.merge(&within);
        self.state.suspect = None;
    }

    /// `a && b || c`, where any command may be a test that guards the next.
    fn chain(&mut self, node: &SyntaxNode) {
        let was_in_condition = std::mem::replace(&mut self.is_in_condition, true);
        self.attempt_with(|flow| {
            for child in node.children() {
                flow.attempt_with(|flow| flow.element(child.into()));
            }
        });
        self.is_in_condition = was_in_condition;
    }

    /// Follows the test, leaves the state in which it holds, and gives that in which it does not.
    fn test(&mut self, condition: Option<Condition>) -> State {
        match condition {
            Some(Condition::Expr(expr)) => self.condition(&Expr::Paren(expr)),
            Some(Condition::Commands(list)) => {
                self.chain(list.syntax());
                self.fork()
            }
            None => self.fork(),
        }
    }

    fn body(&mut self, body: Option<ast::CommandList>) {
        if let Some(body) = body {
            self.children(body.syntax());
        }
    }

    fn branches(&mut self, node: &ast::If) {
        let mut end = State::dead();
        for arm in node.arms() {
            let otherwise = self.test(arm.condition());
            self.body(arm.body());
            end.merge(&std::mem::replace(&mut self.state, otherwise));
        }
        self.body(node.else_arm().and_then(|arm| arm.body()));
        self.state.merge(&end);
    }

    fn case(&mut self, node: &ast::Case) {
        let subject = node.expr().map(Expr::Paren);
        let typed = subject.as_ref().and_then(|subject| self.type_subject(subject));
        if typed.is_none() {
            let subject =
                subject.map(|it| it.element()).or(node.word().map(|it| it.syntax().clone().into()));
            subject.into_iter().for_each(|subject| self.element(subject));
        }
        self.state.suspect = None;
        let (mut end, mut fallen) = (State::dead(), State::dead());
        for arm in node.arms() {
            let patterns: Vec<CasePattern> = arm.patterns().collect();
            for pattern in &patterns {
                self.element(pattern.element());
            }
            let otherwise = match typed {
                _ if arm.is_else() => State::dead(),
                Some(id) => self.narrow_to_patterns(id, &patterns),
                None => self.fork(),
            };
            self.state.merge(&fallen);
            self.body(arm.body());
            let after = std::mem::replace(&mut self.state, otherwise);
            end.merge(&after);
            if matches!(arm.end(), Some(CaseEnd::FallThrough | CaseEnd::Continue)) {
                fallen.merge(&after);
            }
        }
        self.state.merge(&end);
    }

    /// Follows a loop until the state at its start holds on every turn. `turn` follows it once, and
    /// gives the state in which the loop's test ends it.
    fn repeat(&mut self, turn: impl Fn(&mut Self) -> State) {
        for count in 1.. {
            let is_last = count == MAX_TURNS || self.is_spent();
            if is_last {
                self.forget_all();
            }
            self.state.suspect = None;
            let start = self.fork();
            self.frame.loops.push([State::dead(), State::dead()]);
            let mut exit = turn(self);
            let [broken, continued] = self.frame.loops.pop().unwrap_or_default();
            self.state.merge(&continued);
            self.state.merge(&start);
            self.state.suspect = None;
            if is_last || start.is_dead || self.state == start {
                exit.merge(&broken);
                self.state = exit;
                return;
            }
        }
    }

    fn while_loop(&mut self, node: &ast::While) {
        self.repeat(|flow| {
            let mut exit = flow.test(node.condition());
            if node.is_until() {
                std::mem::swap(&mut exit, &mut flow.state);
            }
            flow.body(node.body());
            exit
        });
    }

    fn for_loop(&mut self, node: &ast::For) {
        let names: Vec<_> = node.names().collect();
        let iterable = match node.iterable() {
            Iterable::Expr(items) => self.value(&Expr::Paren(items)),
            Iterable::Words(words) => {
                words.for_each(|word| self.children(word.syntax()));
                Some(Type::strings())
            }
            Iterable::Arguments => Some(Type::strings()),
        };
        self.repeat(|flow| {
            let exit = flow.fork();
            flow.bind_loop_variables(&names, iterable.as_ref());
            flow.body(node.body());
            exit
        });
    }

    fn comprehension(&mut self, node: &ast::Comprehension) -> Option<()> {
        let (names, source): (Vec<_>, _) = (node.names().collect(), node.iterable()?);
        let (iterable, filter) = (self.value(&source), node.condition());
        self.repeat(|flow| {
            let exit = flow.fork();
            flow.bind_loop_variables(&names, iterable.as_ref());
            let skipped = filter.as_ref().map_or_else(State::dead, |it| flow.condition(it));
            for item in node.syntax().children_with_tokens() {
                if item.text_range().end() <= source.range().start() {
                    flow.element(item);
                }
            }
            flow.state.merge(&skipped);
            exit
        });
        Some(())
    }

    fn callable(&mut self, node: &SyntaxNode) -> Option<()> {
        let params = node.children().find_map(ast::ParamList::cast);
        params.iter().for_each(|params| self.children(params.syntax()));
        let body = node.children().find_map(ast::BraceGroup::cast)?;
        let scope = self.model.scope_at(body.range().start());
        let result = self.apart(scope, |flow| {
            params.iter().for_each(|params| flow.bind_parameters(params));
            flow.children(body.syntax());
        });
        let name = node.children_with_tokens().find_map(ast::Name::cast)?;
        let id = self
            .model
            .id_at(name.range().start())
            .filter(|&id| self.model.symbol(id).writes.len() == 1)?;
        if node.kind() == K::Func {
            self.model.note_result(id, result);
        } else if result.is_some_and(|it| it.is("Never")) {
            self.fatal.insert(id);
        }
        Some(())
    }

    fn command(&mut self, node: &ast::SimpleCommand) -> Option<()> {
        let call = self.model.call_at(node.range().start())?.clone();
        let name = call.standard_name();
        for child in node.syntax().children_with_tokens() {
            match (child.kind(), ast::ArgList::cast(child.clone())) {
                // The builtin may fail before its block, or catch a failure in it.
                (K::BraceGroup, _) => self.attempt_with(|flow| flow.element(child)),
                (_, Some(args)) if name == "assert" => self.assertion(&args),
                _ => self.element(child),
            }
        }
        self.fill_place(&call);
        if !matches!(name, "echo" | "printf" | "write") {
            self.state.suspect = None;
        }
        self.jump(&call);
        Some(())
    }

    fn jump(&mut self, call: &Call) {
        let is_fatal = |flow: &Self| {
            call.standard_name() == "error"
                || call.callee.is_some_and(|id| flow.fatal.contains(&id))
        };
        match call.standard_name() {
            name @ ("break" | "continue") => {
                let state = std::mem::replace(&mut self.state, State::dead());
                let count = if call.args.is_empty() { 1 } else { usize::MAX };
                for jumps in self.frame.loops.iter_mut().rev().take(count) {
                    jumps[usize::from(name == "continue")].merge(&state);
                }
            }
            "return" => self.leave_with(None),
            "exit" => self.state = State::dead(),
            "eval" | "source" | "." | "unset" | "use" => self.forget_all(),
            _ if is_fatal(self) && self.model.settings.stays_on("errexit") => {
                self.state = State::dead()
            }
            _ => {}
        }
    }

    fn forget_all(&mut self) {
        self.state.types.clear();
        for attempt in &mut self.frame.attempts {
            attempt.types.clear();
        }
    }
}
