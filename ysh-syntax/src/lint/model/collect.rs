//! The walk that records scopes, declarations and uses of names.

use std::collections::BTreeMap;
use std::rc::Rc;

use rowan::NodeOrToken;

use super::{Form, Model, Read, Scope, ScopeId, ScopeKind, Usage, Value, Write, after_sigil};
use crate::ast::{self, Arith, ArithUnaryOp, DictKey, Expr, Iterable, Parameter, VarOp};
use crate::lint::dialect::Shell;
use crate::lint::types::Signature;
use crate::lint::{Symbol, SymbolKind, Type};
use crate::{Source, SyntaxElement, SyntaxKind as K, SyntaxNode, SyntaxToken, TextRange};

/// What has to wait until every declaration is known.
#[derive(Default)]
pub(super) struct Pending {
    /// Assignments that do not say which scope they mean.
    pub writes: Vec<(Rc<str>, Write)>,
    /// `a.b`, where `a` may be a module.
    pub attributes: Vec<(ast::NameRef, ast::Name)>,
}

/// Where the walk is.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub scope: ScopeId,
    list: TextRange,
    subshell: Option<TextRange>,
    in_loop: Option<TextRange>,
}

pub(super) struct Collector<'a> {
    pub model: &'a mut Model,
    pub source: Source,
    pub at: Position,
    pending: Pending,
}

pub(super) fn collect(model: &mut Model) -> Pending {
    let root = model.parse.syntax();
    let at =
        Position { scope: ScopeId::FILE, list: root.text_range(), subshell: None, in_loop: None };
    let source = model.source().clone();
    let mut collector = Collector { model, source, at, pending: Pending::default() };
    collector.children(&root);
    collector.pending
}

impl Collector<'_> {
    pub fn children(&mut self, node: &SyntaxNode) {
        node.children_with_tokens().for_each(|child| self.element(child));
    }

    pub fn element(&mut self, element: SyntaxElement) {
        match element {
            NodeOrToken::Token(token) => self.token(&token),
            NodeOrToken::Node(node) => {
                let outer = self.at;
                self.node(&node);
                self.at = outer;
            }
        }
    }

    fn token(&mut self, token: &SyntaxToken) {
        let (text, range) = (token.text(), token.text_range());
        let name = text.get(1..).unwrap_or_default();
        match token.kind() {
            K::NameRef if is_in_arithmetic(token) => {
                // In a subscript, it may be the key of an associative array.
                let is_key = token.parent_ancestors().any(|node| node.kind() == K::Subscript);
                self.read(text, range, if is_key { Usage::Guarded } else { Usage::Arith });
            }
            K::NameRef => self.read(text, range, Usage::Expr),
            K::SimpleVar if super::is_identifier(name) => {
                self.read(name, after_sigil(range), Usage::Word);
            }
            K::Splice => self.read(name, after_sigil(range), Usage::Expr),
            K::SingleQuoted | K::RawCode => self.mention_expansions(text),
            K::Escaped if name == "$" => {
                let after =
                    self.source.bytes().get(usize::from(range.end()) - 1..).unwrap_or_default();
                let text = String::from_utf8_lossy(&after[..after.len().min(64)]).into_owned();
                self.mention_expansions(text.split_whitespace().next().unwrap_or_default());
            }
            K::Descriptor if text.starts_with('{') => {
                let name = name.split(['[', '}']).next().unwrap_or_default();
                let range = TextRange::at(after_sigil(range).start(), crate::TextSize::of(name));
                self.write(name, range, range, Form::Implicit, Value::Number);
                self.read(name, range, Usage::Guarded);
            }
            _ => {}
        }
    }

    fn node(&mut self, node: &SyntaxNode) -> Option<()> {
        let range = node.text_range();
        match node.kind() {
            K::CommandList => self.at.list = range,
            K::Subshell | K::CommandSub | K::Backtick | K::CommandSplice | K::ProcessSub => {
                self.at.subshell = Some(range);
            }
            K::Background => self.at.subshell = Some(range),
            K::Pipeline => return self.pipeline(&ast::Pipeline(node.clone())),
            K::While | K::ForArith => self.at.in_loop = self.at.in_loop.or(Some(range)),
            K::For => self.for_loop(&ast::For(node.clone())),
            K::Select => {
                self.assign(&ast::Select(node.clone()).name()?, Form::Implicit, Value::Input)
            }
            K::Coproc => self.coproc(&ast::Coproc(node.clone())),
            K::SimpleCommand => return self.simple_command(&ast::SimpleCommand(node.clone())),
            K::Function => return self.function(&ast::Function(node.clone())),
            K::Proc | K::Func => return self.callable(node),
            K::VarDecl => self.declaration(&ast::VarDecl(node.clone())),
            K::BareDecl => {
                let declaration = ast::BareDecl(node.clone());
                let (name, value) = (declaration.name()?, Value::Expr(declaration.value()?));
                self.write(name.text(), name.range(), range, Form::Const, value);
            }
            K::Mutation => return self.mutation(&ast::Mutation(node.clone())),
            K::PlaceExpr => {
                let name = ast::PlaceExpr(node.clone()).name()?;
                self.write(name.text(), name.range(), range, Form::Place, Value::Unknown);
                return Some(());
            }
            K::QuotedExpr if let Some(params) = ast::QuotedExpr(node.clone()).params() => {
                return self.lambda(&params, ast::QuotedExpr(node.clone()).expr()?, range);
            }
            K::BlockExpr | K::QuotedExpr | K::TemplateExpr => {
                self.enter(ScopeKind::Quoted { is_foreign: false }, range);
            }
            K::Comprehension => return self.comprehension(&ast::Comprehension(node.clone())),
            K::BracedVar => self.braced_var(&ast::BracedVar(node.clone())),
            K::CondWord => {
                let word = ast::CondWord(node.clone()).word()?;
                if self.source.slice(word.range()).contains(&b'$') {
                    self.expect_unset(&word);
                }
            }
            K::CondUnary => self.cond_unary(&ast::CondUnary(node.clone())),
            K::CondBinary => self.cond_binary(&ast::CondBinary(node.clone())),
            K::ArithAssign => {
                let assignment = ast::ArithAssign(node.clone());
                if self.arith_target(assignment.target(), range) && assignment.op().is_none() {
                    self.element(assignment.value()?.element());
                    return Some(());
                }
            }
            K::ArithUnary => {
                let unary = ast::ArithUnary(node.clone());
                if matches!(unary.op(), Some(ArithUnaryOp::Increment | ArithUnaryOp::Decrement)) {
                    self.arith_target(unary.operand(), range);
                }
            }
            K::ArithText if ast::ArithText(node.clone()).expr().is_none() => {
                self.mention_all(&node.text().to_string());
            }
            K::CallExpr => self.reflection(&ast::CallExpr(node.clone())),
            K::AttrExpr => {
                let attribute = ast::AttrExpr(node.clone());
                if let (Some(Expr::Var(base)), Some(name)) = (attribute.base(), attribute.name()) {
                    self.pending.attributes.push((base, name));
                }
                if let (Some(ast::AttrOp::FatArrow), Some(name)) =
                    (attribute.op(), attribute.name())
                {
                    self.read(name.text(), TextRange::empty(name.range().start()), Usage::Guarded);
                }
            }
            K::DictEntry => match ast::DictEntry(node.clone()).key() {
                Some(DictKey::Name(name)) => self.key(&name),
                Some(DictKey::Expr(key)) => self.computed_key(&key),
                None => {}
            },
            K::RegexCapture | K::Arg => {
                let mut names = node.children_with_tokens().filter_map(ast::Name::cast);
                names.next().inspect(|name| self.key(name.text()));
            }
            _ => {}
        }
        self.children(node);
        Some(())
    }

    pub fn enter(&mut self, kind: ScopeKind, range: TextRange) {
        let scope = Scope { kind, parent: Some(self.at.scope), range, names: BTreeMap::new() };
        self.model.scopes.push(scope);
        self.at.scope = ScopeId(self.model.scopes.len() - 1);
        if matches!(kind, ScopeKind::Callable | ScopeKind::Function) {
            (self.at.in_loop, self.at.subshell) = (None, None);
        }
    }

    pub fn enter_subshell(&mut self, range: TextRange) {
        self.at.subshell = Some(range);
    }

    pub fn read(&mut self, name: &str, range: TextRange, usage: Usage) {
        let Position { scope, in_loop, .. } = self.at;
        let name = name.into();
        self.model.reads.push(Read {
            name,
            range,
            scope,
            usage,
            in_loop,
            symbol: None,
            too_early_for: None,
        });
    }

    pub fn write(
        &mut self,
        name: &str,
        range: TextRange,
        extent: TextRange,
        form: Form,
        value: Value,
    ) {
        let Position { scope, list, subshell, .. } = self.at;
        let write = Write { range, extent, scope, form, value, list, subshell };
        match form {
            Form::Var | Form::Const | Form::Definition | Form::Local { .. } => {
                self.model.bind(scope, name, write);
            }
            _ => self.pending.writes.push((name.into(), write)),
        }
    }

    fn assign(&mut self, name: &ast::Name, form: Form, value: Value) {
        self.write(name.text(), name.range(), name.range(), form, value);
    }

    fn key(&mut self, name: &str) {
        self.model.keys.insert(name.trim_start_matches("M/").into());
    }

    fn computed_key(&mut self, key: &Expr) {
        if let Some(text) = self.model.constant_string(key) {
            self.key(&text);
        }
    }

    fn pipeline(&mut self, pipeline: &ast::Pipeline) -> Option<()> {
        // Here the last command runs in the shell itself, which in bash it does not.
        let settings = &self.model.settings;
        let keeps_last = settings.shell == Some(Shell::Osh)
            || !settings.splits_words()
            || settings.is_ever_on("lastpipe");
        let (outer, count) = (self.at.subshell, pipeline.commands().count());
        let mut started = 0;
        for child in pipeline.syntax().children() {
            if child.kind() != K::HereDoc {
                started += 1;
                let is_forked = count > 1 && (started < count || !keeps_last);
                self.at.subshell = if is_forked { Some(child.text_range()) } else { outer };
            }
            self.element(child.into());
        }
        Some(())
    }

    fn for_loop(&mut self, node: &ast::For) {
        self.at.in_loop = self.at.in_loop.or(Some(node.range()));
        let names: Vec<_> = node.names().collect();
        for (from_end, name) in names.iter().rev().enumerate() {
            let value = match node.iterable() {
                Iterable::Expr(it) => {
                    Value::Item { iterable: Expr::Paren(it), from_end, count: names.len() }
                }
                _ if from_end > 0 => Value::Known(Type::INT),
                Iterable::Words(words) => Value::OneOf(words.collect()),
                Iterable::Arguments => Value::Input,
            };
            self.assign(name, Form::Implicit, value);
        }
    }

    fn comprehension(&mut self, node: &ast::Comprehension) -> Option<()> {
        let (outer, iterable) = (self.at.scope, node.iterable()?);
        self.enter(ScopeKind::Comprehension, node.range());
        let names: Vec<_> = node.names().collect();
        for (from_end, name) in names.iter().rev().enumerate() {
            let value = Value::Item { iterable: iterable.clone(), from_end, count: names.len() };
            self.assign(name, Form::Definition, value);
        }
        let inner = self.at.scope;
        for child in node.syntax().children_with_tokens() {
            self.at.scope = if child.text_range() == iterable.range() { outer } else { inner };
            self.element(child);
        }
        Some(())
    }

    fn lambda(&mut self, params: &ast::ParamList, body: Expr, range: TextRange) -> Option<()> {
        self.children(params.syntax());
        self.enter(ScopeKind::Lambda, range);
        for name in params.groups().flat_map(|group| group.params()).filter_map(|it| it.name()) {
            self.assign(&name, Form::Definition, Value::Unknown);
            let id = self.model.id_at(name.range().start())?;
            self.model.symbol_mut(id).kind = SymbolKind::Parameter;
        }
        self.element(body.element());
        Some(())
    }

    fn coproc(&mut self, node: &ast::Coproc) {
        if let Some(word) = node.name() {
            let name = word.syntax().text().to_string();
            self.write(&name, word.range(), word.range(), Form::Implicit, Value::Unknown);
            self.model.mentioned.insert(format!("{name}_PID").into());
        }
    }

    fn function(&mut self, node: &ast::Function) -> Option<()> {
        let word = node.name()?;
        let name = word.syntax().text().to_string();
        let id = self.model.functions.get(&*name).copied().unwrap_or_else(|| {
            let mut symbol = Symbol::new(&name, SymbolKind::Function, ScopeId::FILE, word.range());
            (symbol.extent, symbol.doc) = (node.range(), node.doc_comment().map(Into::into));
            self.model.add_symbol(symbol)
        });
        self.model.functions.insert(name.into(), id);
        self.model.refer(word.range(), id);
        let Position { scope, list, subshell, .. } = self.at;
        let (range, extent, form) = (word.range(), node.range(), Form::Definition);
        let write = Write { range, extent, scope, form, value: Value::Unknown, list, subshell };
        self.model.symbol_mut(id).writes.push(write);

        self.enter(ScopeKind::Function, node.range());
        self.children(node.syntax());
        Some(())
    }

    fn callable(&mut self, node: &SyntaxNode) -> Option<()> {
        let (name, params, body, doc, returns, kind) = match ast::Command::cast(node.clone())? {
            ast::Command::Proc(it) => {
                (it.name(), it.params(), it.body(), it.doc_comment(), None, SymbolKind::Proc)
            }
            ast::Command::Func(it) => (
                it.name(),
                it.params(),
                it.body(),
                it.doc_comment(),
                it.return_type(),
                SymbolKind::Func,
            ),
            _ => return None,
        };
        let (name, is_proc) = (name?, kind == SymbolKind::Proc);
        let end = body.as_ref().map_or(node.text_range().end(), |body| body.range().start());
        let header = self.source.slice(TextRange::new(node.text_range().start(), end));
        let header: Rc<str> = String::from_utf8_lossy(header).trim_end().into();
        let signature =
            params.as_ref().map(|it| Signature::declared(&header, it, is_proc, returns.as_ref()));
        let value = Value::Known(Type::callable(is_proc, signature));
        self.write(name.text(), name.range(), node.text_range(), Form::Definition, value);
        let id = self.model.id_at(name.range().start())?;
        let symbol = self.model.symbol_mut(id);
        if symbol.range == name.range() {
            (symbol.kind, symbol.signature, symbol.doc) = (kind, Some(header), doc.map(Into::into));
        }

        // Defaults are evaluated where the definition stands.
        params.iter().for_each(|params| self.children(params.syntax()));
        self.enter(ScopeKind::Callable, TextRange::new(end, node.text_range().end()));
        for (group, params) in params.iter().flat_map(|it| it.groups()).enumerate() {
            for param in params.params() {
                let ty = Type::of_parameter(&param, group + usize::from(!is_proc));
                let Some(name) = param.name() else { continue };
                self.assign(&name, Form::Definition, ty.map_or(Value::Unknown, Value::Known));
                let id = self.model.id_at(name.range().start())?;
                self.model.symbol_mut(id).kind = SymbolKind::Parameter;
            }
        }
        self.children(body?.syntax());
        Some(())
    }

    fn declaration(&mut self, node: &ast::VarDecl) {
        let form = if node.is_const() { Form::Const } else { Form::Var };
        let names: Vec<_> = node.bindings().filter_map(|binding| binding.name()).collect();
        for (name, value) in names.iter().zip(unpack(node.value(), names.len())) {
            if let (Value::Expr(list), "__provide__") = (&value, name.text()) {
                self.model.provided = self.model.constant_strings(list);
            }
            self.write(name.text(), name.range(), node.range(), form, value);
        }
    }

    fn mutation(&mut self, node: &ast::Mutation) -> Option<()> {
        let form = if node.is_global() { Form::Setglobal } else { Form::Setvar };
        let targets: Vec<_> = node.targets().collect();
        let operation = node.operation();
        for (target, value) in targets.iter().zip(unpack(node.value(), targets.len())) {
            match (target, value, operation) {
                (Expr::Var(name), Value::Expr(value), Some(op)) => {
                    self.write(
                        name.text(),
                        name.range(),
                        node.range(),
                        form,
                        Value::Augmented(op, value),
                    );
                }
                (Expr::Var(name), value, _) => {
                    self.write(name.text(), name.range(), node.range(), form, value);
                }
                _ => self.element_target(target, node.is_global()),
            }
        }
        self.element(node.value()?.element());
        Some(())
    }

    /// `setvar d.key[i] = …`, which reads `d`.
    fn element_target(&mut self, target: &Expr, is_global: bool) {
        match target {
            Expr::Attr(attribute) => _ = attribute.name().inspect(|name| self.key(name.text())),
            Expr::Index(index) => _ = index.index().inspect(|key| self.computed_key(key)),
            _ => {}
        }
        let first = self.model.reads.len();
        self.element(target.element());
        if let Some(read) = self.model.reads.get_mut(first).filter(|_| is_global) {
            read.usage = Usage::Global;
        }
    }

    fn braced_var(&mut self, node: &ast::BracedVar) {
        let op = node.op();
        if let Some(VarOp::Format(formatter)) = &op {
            self.read(formatter.text(), formatter.range(), Usage::Guarded);
        }
        let is_indirect = node.prefix() == Some(ast::VarPrefix::Indirect);
        let lists_keys = node.subscript().is_some_and(|subscript| subscript.all().is_some());
        self.model.reads_anything |= is_indirect && !lists_keys;
        let (Some(Parameter::Named(name)), Some(token)) = (node.parameter(), node.name()) else {
            return;
        };
        let usage = match op {
            Some(VarOp::Names(_)) => return,
            Some(VarOp::Test { op: ast::TestOp::Assign, .. }) => {
                self.write(&name, token.range(), token.range(), Form::Implicit, Value::Unknown);
                Usage::Guarded
            }
            Some(VarOp::Test { .. }) => Usage::Guarded,
            _ => Usage::Word,
        };
        self.read(&name, token.range(), usage);
    }

    fn cond_unary(&mut self, node: &ast::CondUnary) {
        if let (Some(b'v' | b'R' | b'n' | b'z'), Some(operand)) = (node.op(), node.operand()) {
            self.expect_unset(&operand);
        }
    }

    /// The operands of `-eq` and its kin are arithmetic, so a bare word is a variable.
    fn cond_binary(&mut self, node: &ast::CondBinary) {
        if node.op().is_some_and(|op| op.text().starts_with('-')) {
            for word in [node.left(), node.right()].iter().flatten() {
                self.mention_all(&word.syntax().text().to_string());
            }
        }
    }

    /// Records a write to `target`, and says whether that is a plain variable.
    fn arith_target(&mut self, target: Option<Arith>, extent: TextRange) -> bool {
        let (name, value) = match target {
            Some(Arith::Var(name)) => (name, Value::Number),
            Some(Arith::Index(index)) => match index.base() {
                Some(Arith::Var(name)) => (name, Value::Unknown),
                _ => return false,
            },
            _ => return false,
        };
        let is_plain = matches!(value, Value::Number);
        self.write(name.text(), name.range(), extent, Form::Implicit, value);
        is_plain
    }
}

/// The values that `count` targets get from `value`.
fn unpack(value: Option<Expr>, count: usize) -> Vec<Value> {
    match value {
        Some(value) if count == 1 => vec![Value::Expr(value)],
        Some(Expr::Tuple(tuple)) if tuple.items().count() == count => {
            tuple.items().map(Value::Expr).collect()
        }
        _ => vec![Value::Unknown; count],
    }
}

fn is_in_arithmetic(token: &SyntaxToken) -> bool {
    token.parent().is_some_and(|parent| {
        parent.kind() == K::ArithText || <Arith as ast::Ast>::can_cast(parent.kind())
    })
}
