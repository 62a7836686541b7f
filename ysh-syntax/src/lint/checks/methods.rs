//! `.`, `->` and `=>` on values whose type is known.

use super::Checker;
use super::calls::Callee;
use crate::SyntaxKind;
use crate::ast::{self, AttrOp, Expr};
use crate::lint::types::Method;
use crate::lint::{Edit, Rule, Symbol, Trust, Type};

/// Methods of other languages, and what does their job here.
const FOREIGN: &[(&str, &str)] = &[
    ("contains", "includes"),
    ("delete", "erase"),
    ("find", "indexOf"),
    ("includes", "contains"),
    ("index", "indexOf"),
    ("indexOf", "find"),
    ("lstrip", "trimStart"),
    ("match", "leftMatch"),
    ("pop", "erase"),
    ("push", "append"),
    ("remove", "erase"),
    ("rfind", "findLast"),
    ("rstrip", "trimEnd"),
    ("splitlines", "lines"),
    ("strip", "trim"),
    ("toLowerCase", "lower"),
    ("toUpperCase", "upper"),
];

impl Checker<'_> {
    pub(super) fn attribute(&mut self, node: &ast::AttrExpr) -> Option<()> {
        let (base, op, token) = (node.base()?, node.op()?, node.name()?);
        let (name, builtins) = (token.text(), self.builtins.clone());
        let is_called = node.syntax().parent().is_some_and(|it| it.kind() == SyntaxKind::CallExpr);
        let receiver = self.model.type_of(&base);
        if op == AttrOp::FatArrow {
            return self.fat_arrow(node, receiver.as_ref(), is_called);
        }
        let Some(receiver) = receiver else {
            return is_called.then(|| self.method_of_anything(node))?;
        };
        // `Obj` is called as a func, but is an object with methods of its own.
        if matches!(&base, Expr::Var(it) if it.text() == "Obj") {
            return None;
        }
        if receiver.is("Obj") {
            return self.module_member(&base, &token);
        }
        // A Dict's dot reads a key, which holds a func only if the script put one there.
        let is_key = receiver.is("Dict") && op == AttrOp::Dot;
        if is_key && (!is_called || self.model.keys.contains(name))
            || receiver.is("io") && name == "stdin"
        {
            return None;
        }
        let is_certain = !is_key || !self.model.is_open;
        match builtins.method(&receiver, name, op == AttrOp::ThinArrow) {
            _ if receiver.is("io")
                && op == AttrOp::ThinArrow
                && matches!(name, "captureStdout" | "evalToDict") =>
            {
                self.old_io_method(node, name == "evalToDict");
            }
            Some(method) if method.is_mutating != (op == AttrOp::ThinArrow) => {
                self.wrong_arrow(node, method, is_certain)
            }
            Some(_) => {}
            None => self.unknown_method(&token, &receiver, is_certain),
        }
        None
    }

    fn wrong_arrow(&mut self, node: &ast::AttrExpr, method: &Method, is_certain: bool) {
        let (right, reason) =
            if method.is_mutating { ("->", "changes") } else { (".", "does not change") };
        let message =
            format!("'{}' {reason} its receiver, so it is called with {right}", method.name);
        let trust = self.trust_in_repair().when(is_certain);
        self.report(Rule::WrongArrow, is_certain, node.op_range(), message)
            .help(format!("write {right}{}", method.name))
            .replace_with(right, trust);
    }

    fn unknown_method(&mut self, token: &ast::Name, receiver: &Type, is_certain: bool) {
        let (name, builtins) = (token.text(), self.builtins.clone());
        let own = || builtins.methods().filter(|it| receiver.is(it.receiver)).map(|it| it.name);
        let translated =
            FOREIGN.iter().find(|(foreign, ours)| *foreign == name && own().any(|it| it == *ours));
        let near = translated.map(|(_, ours)| *ours).or_else(|| self.suggestion(name, own()));
        let func = match name {
            "length" | "size" | "count" => "len",
            _ => name,
        };
        let message = format!("{} has no method '{name}'", receiver.with_article());
        let finding = self.report(Rule::UnknownMethod, is_certain, token.range(), message);
        if builtins.func(func).is_some() {
            finding.help(format!("{func} is a func: write {func}(x)"));
        } else {
            finding.suggest(near);
        }
    }

    /// Of an unknown receiver, only a name that no object in the script has can be judged.
    fn method_of_anything(&mut self, node: &ast::AttrExpr) -> Option<()> {
        let (model, builtins, token) = (self.model, self.builtins.clone(), node.name()?);
        let has_foreign_objects = model.is_open || model.binds_anything || model.provided.is_some();
        let is_type = matches!(node.base()?, Expr::Var(it) if builtins.has_variable(it.text()));
        if has_foreign_objects
            || is_type
            || model.keys.contains(token.text())
            || model.find(token.text(), model.scope_at(token.range().start())).is_some()
        {
            return None;
        }
        let is_thin = node.op()? == AttrOp::ThinArrow;
        let namesakes = || builtins.methods().filter(|it| it.name == token.text());
        match namesakes().min_by_key(|method| method.is_mutating != is_thin) {
            Some(method) if method.is_mutating != is_thin && method.receiver != "io" => {
                self.wrong_arrow(node, method, false)
            }
            Some(_) => {}
            None => {
                let near = self.suggestion(token.text(), builtins.methods().map(|it| it.name))?;
                let message = format!("no type has a method '{}'", token.text());
                self.warn(Rule::UnknownMethod, token.range(), message).suggest(Some(near));
            }
        }
        None
    }

    fn module_member(&mut self, base: &Expr, token: &ast::Name) -> Option<()> {
        let module = self.model.type_of(base)?;
        if !module.members().any(|it| it == token.text()) && !self.model.keys.contains(token.text())
        {
            let near = self.suggestion(token.text(), module.members());
            let message =
                format!("'{}' does not provide '{}'", self.excerpt(base.range()), token.text());
            self.error(Rule::UnknownImport, token.range(), message).suggest(near);
        }
        None
    }

    fn old_io_method(&mut self, node: &ast::AttrExpr, is_eval: bool) {
        if is_eval {
            let range = node.name().map_or(node.range(), |name| name.range());
            self.warn(
                Rule::Deprecated,
                range,
                "evalToDict is the old spelling of eval with to_dict=true",
            )
            .help("write io->eval(block, to_dict=true)");
        } else {
            self.warn(
                Rule::Deprecated,
                node.op_range(),
                "io->captureStdout is the old spelling of io.captureStdout",
            )
            .help("write io.captureStdout")
            .replace_with(".", Trust::Exact);
        }
    }

    /// `x => f` is a method of `x` if there is one, and else a func that takes `x` first.
    fn fat_arrow(
        &mut self,
        node: &ast::AttrExpr,
        receiver: Option<&Type>,
        is_called: bool,
    ) -> Option<()> {
        let (model, builtins, base, token) =
            (self.model, self.builtins.clone(), node.base()?, node.name()?);
        let (name, scope) = (token.text(), model.scope_at(token.range().start()));
        let method = match receiver {
            Some(receiver) => builtins.method(receiver, name, false),
            None => builtins.methods().find(|method| method.name == name),
        };
        let is_own = model.find(name, scope).is_some();
        let between = crate::TextRange::new(base.range().end(), token.range().start());
        let is_on_one_line = !self.source.slice(between).contains(&b'\n');
        match method {
            Some(method)
                if method.is_mutating
                    && receiver.is_some()
                    && !is_own
                    && builtins.func(name).is_none() =>
            {
                let message = format!("'{name}' changes its receiver, so it is called with ->");
                let edit =
                    Edit::replace(if is_on_one_line { between } else { node.op_range() }, "->");
                let trust = self.trust_in_repair();
                self.error(Rule::WrongArrow, node.op_range(), message)
                    .help(format!("write ->{name}"))
                    .fix("Write ->", vec![edit], trust);
            }
            Some(method) if !is_called && !method.is_mutating => {
                let edit =
                    Edit::replace(if is_on_one_line { between } else { node.op_range() }, ".");
                self.warn(
                    Rule::Deprecated,
                    node.op_range(),
                    format!("=> {name} is the old way to bind a method"),
                )
                .help(format!("write .{name}"))
                .fix(
                    "Write .",
                    vec![edit],
                    Trust::Exact.when(receiver.is_some_and(|ty| ty.is_any(&["Str", "List"]))),
                );
            }
            None if !is_own
                && builtins.func(name).is_none()
                && !model.is_open
                && !model.mentioned.contains(name) =>
            {
                let methods =
                    builtins.methods().filter(|it| receiver.is_none_or(|ty| ty.is(it.receiver)));
                let names = methods.map(|it| it.name).chain(builtins.names());
                let near =
                    self.suggestion(name, names.chain(model.visible(scope).map(Symbol::name)));
                let is_certain = receiver.is_some_and(|ty| !ty.is("Obj"));
                if is_certain || !model.keys.contains(name) {
                    let message = format!("there is no method or func '{name}'");
                    self.report(Rule::UnknownMethod, is_certain, token.range(), message)
                        .suggest(near);
                }
            }
            _ => {}
        }
        None
    }

    pub(super) fn method_call(
        &mut self,
        callee: &ast::AttrExpr,
        args: &ast::ArgList,
    ) -> Option<()> {
        let (op, token, builtins) = (callee.op()?, callee.name()?, self.builtins.clone());
        let (name, range) = (token.text(), token.range());
        let receiver = self.model.type_of(&callee.base()?).filter(|ty| !ty.is("Obj"))?;
        match builtins.method(&receiver, name, op == AttrOp::ThinArrow) {
            Some(method) if method.is_mutating == (op == AttrOp::ThinArrow) => {
                self.method_captures(&receiver, name, args);
                let signature = method.signature.as_ref()?;
                self.arguments(
                    &Callee { name, range, signature, filled: 0 },
                    Some(args),
                    "argument",
                );
            }
            None if op == AttrOp::FatArrow => {
                let func = self.model.type_of_name(name, self.model.scope_at(range.start()))?;
                let signature =
                    func.signature().filter(|_| func.is("Func") && !self.model.is_open)?;
                self.arguments(
                    &Callee { name, range, signature, filled: 1 },
                    Some(args),
                    "argument",
                );
            }
            _ => {}
        }
        None
    }
}
