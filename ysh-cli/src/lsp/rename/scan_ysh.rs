//! The part of the walk that is YSH's own: declarations, expressions, modules and reflection.

use ysh_syntax::ast::{self, ArgKind, DictKey, Expr};
use ysh_syntax::{Fragment, SyntaxKind as K, SyntaxNode, SyntaxToken, TextRange};

use super::facts::{ANY_ARGUMENT, Feature, Origin, Reading, Role, Space};
use super::scan::Scanner;
use super::spelling::has_hole;

impl Scanner<'_> {
    /// A name that is being declared, or that of a key or an attribute.
    pub(super) fn name(&mut self, token: &SyntaxToken) {
        let (name, range) = (token.text(), token.text_range());
        let Some(parent) = token.parent() else { return };
        let role = match parent.kind() {
            K::Binding => parent.parent().map_or(Role::Read, |it| self.local_role(&it)),
            K::For | K::Select | K::Comprehension | K::Param => {
                Role::Write { extent: self.place(range), is_conditional: false }
            }
            K::Proc | K::Func | K::BareDecl => self.write_role(&parent),
            K::DoubleQuoted => Role::Read,
            K::DictEntry | K::RegexCapture => return self.key(name, range),
            K::AttrExpr => match self.member(range) {
                Some(role) => role,
                None if is_fat_arrow(&parent) => Role::Read,
                None => return,
            },
            K::Assignment | K::BracedVar | K::Arg | K::TypeExpr | K::Eggex | K::EggexFlag => return,
            // Whatever else the analysis takes for a name, such as a lambda's parameter.
            _ if !self.setting.is_text && self.analysis.symbol_at(range.start()).is_some() => {
                self.write_role(&parent)
            }
            _ => return,
        };
        self.variable(name, range, role);
    }

    /// The role of a name that the analysis has traced into a module.
    pub(super) fn member(&self, range: TextRange) -> Option<Role> {
        let symbol = self.analysis.symbol_at(range.start()).filter(|_| !self.setting.is_text)?;
        let file = symbol.file().filter(|_| symbol.occurrences().contains(&range))?;
        Some(Role::Member(file.to_owned()))
    }

    fn key(&mut self, name: &str, range: TextRange) {
        if name == self.names.old || name == self.names.new {
            self.facts.keys.push(self.place(range));
        }
    }

    pub(super) fn callable(&mut self, node: &SyntaxNode) {
        let name = node.children_with_tokens().find_map(ast::Name::cast);
        let name = name.as_ref().map_or("", ast::Name::text);
        let (body, header): (Vec<_>, Vec<_>) =
            node.children_with_tokens().partition(|child| child.kind() == K::BraceGroup);
        header.iter().for_each(|child| self.element(child));
        let list = node.children().find_map(ast::ParamList::cast);
        let params = list.iter().flat_map(ast::ParamList::groups).flat_map(|group| group.params());
        for param in params {
            let Some(param_name) = param.name() else { continue };
            let argument =
                self.hole(Origin::Argument(name.to_owned(), ANY_ARGUMENT), param.range());
            self.assign(param_name.text(), argument);
            if let Some(default) = param.default() {
                let value = self.spell_expr(&default.element());
                self.assign(param_name.text(), value);
            }
        }
        self.enter(name, node);
        body.iter().for_each(|child| self.element(child));
    }

    pub(super) fn ysh_node(&mut self, node: &SyntaxNode) {
        match node.kind() {
            K::VarDecl => _ = ast::VarDecl::cast(node.clone()).and_then(|it| self.declaration(&it)),
            K::Mutation => _ = ast::Mutation::cast(node.clone()).and_then(|it| self.mutation(&it)),
            K::Return => {
                if let Some(frame) = self.setting.frame.clone() {
                    let value = self.spell_expr(&node.clone().into());
                    self.assign(&frame.name, value);
                }
            }
            K::PlaceExpr => {
                // `read` and `json read` are what usually fill a place.
                if let Some(name) = ast::PlaceExpr::cast(node.clone()).and_then(|it| it.name()) {
                    let input = self.hole(Origin::Outside, node.text_range());
                    self.assign(name.text(), input);
                }
            }
            K::BareDecl => self.feature(Feature::MakesKeys, self.place(node.text_range())),
            K::RegexCapture => self.feature(Feature::BindsKeys, self.place(node.text_range())),
            // A lambda sees only the names around it, wherever it is called.
            K::QuotedExpr if node.children().any(|child| child.kind() == K::ParamList) => {}
            K::BlockExpr | K::QuotedExpr | K::TemplateExpr => self.setting.is_quoted = true,
            K::BraceGroup | K::ArgList => self.setting.is_quoted |= is_quoted_argument(node),
            K::DictEntry => match ast::DictEntry::cast(node.clone()).and_then(|it| it.key()) {
                Some(DictKey::Name(name)) => self.key(&name, node.text_range()),
                Some(DictKey::Expr(key)) => {
                    let text = self.spell_expr(&key.element());
                    self.key(text.str(), key.range());
                }
                None => {}
            },
            K::CallExpr => _ = ast::CallExpr::cast(node.clone()).and_then(|it| self.call(&it)),
            _ => {}
        }
    }

    fn declaration(&mut self, declaration: &ast::VarDecl) -> Option<()> {
        let value = self.spell_expr(&declaration.value()?.element());
        for name in declaration.bindings().filter_map(|binding| binding.name()) {
            self.assign(name.text(), value.clone());
            if name.text() != "__provide__" {
                continue;
            }
            for piece in value.pieces(Space::Command) {
                let item = value.slice(piece);
                self.site(item.str(), item.whole(), Space::Variable, Role::Provide);
            }
            let origin = Origin::Variable(name.text().to_owned());
            self.sink_origin(Reading::Name(Space::Variable), origin, name.range());
        }
        Some(())
    }

    fn mutation(&mut self, mutation: &ast::Mutation) -> Option<()> {
        let value = self.spell_expr(&mutation.value()?.element());
        for target in mutation.targets() {
            if let Some(name) = base_name(&target) {
                self.assign(name.text(), value.clone());
            }
        }
        Some(())
    }

    fn call(&mut self, call: &ast::CallExpr) -> Option<()> {
        let (callee, args) = (call.callee()?, call.args()?);
        let range = self.place(call.range());
        let name = match &callee {
            Expr::Var(name) => name.text().to_owned(),
            Expr::Attr(method) => method.name()?.text().to_owned(),
            _ => return None,
        };
        self.facts.calls.push((self.setting.clone(), Some(name.clone())));
        let values = self.spell_expr(&args.syntax().clone().into());
        if let Expr::Attr(method) = &callee
            && method.op() == Some(ast::AttrOp::ThinArrow)
            && let Some(receiver) = base_name(&callee)
        {
            self.assign(receiver.text(), values.clone());
        }
        self.facts.flows.push((Origin::Argument(name.clone(), ANY_ARGUMENT), values));

        for (kind, _) in args.args() {
            match kind {
                ArgKind::Named(it) if it.text() == "vars" => {
                    self.feature(Feature::BindsKeys, range)
                }
                ArgKind::Named(it) if it.text() == "to_dict" => {
                    self.feature(Feature::MakesKeys, range)
                }
                _ => {}
            }
        }
        let first = args.args().next().and_then(|(_, arg)| arg.value());
        match &*name {
            "evalToDict" | "evalHay" => self.feature(Feature::MakesKeys, range),
            "getFrame" => {
                let reason = "takes a frame, whose variables can be reached by any name";
                self.facts.obstacles.push((Space::Variable, range, reason));
            }
            "getVar" | "setVar" | "shvarGet" => {
                let text = self.spell_expr(&first?.element());
                let is_global = args.args().any(|(kind, _)| matches!(kind, ArgKind::Named(_)));
                let role = if is_global { Role::Global } else { Role::Read };
                if has_hole(&text.bytes) || text.bytes.contains(&b' ') {
                    self.sink(Reading::Name(Space::Variable), text);
                } else {
                    self.reference(&text, role);
                }
            }
            "parseCommand" | "parseExpr" => {
                let text = self.spell_expr(&first?.element());
                let fragment = (name == "parseExpr").then_some(Fragment::Expr);
                self.within(|it| it.is_quoted = true, |it| it.embed(&text, fragment));
            }
            _ => {}
        }
        Some(())
    }
}

fn is_fat_arrow(attribute: &SyntaxNode) -> bool {
    ast::AttrExpr::cast(attribute.clone()).and_then(|it| it.op()) == Some(ast::AttrOp::FatArrow)
}

/// The `d` of `d.key[0]`.
fn base_name(expr: &Expr) -> Option<ast::NameRef> {
    match expr {
        Expr::Var(name) => Some(name.clone()),
        _ => ast::NameRef::cast(expr.element().into_node()?.first_token()?),
    }
}

/// Whether a block or a list of arguments goes to its command unevaluated, to run who knows where.
fn is_quoted_argument(node: &SyntaxNode) -> bool {
    const INLINE: &[&str] = &[
        "assert",
        "cd",
        "deadline",
        "fopen",
        "fork",
        "forkwait",
        "pp",
        "push-registers",
        "redir",
        "shopt",
        "shvar",
        "try",
    ];
    let is_eager = ast::ArgList::cast(node.clone()).is_some_and(|list| !list.is_lazy());
    let name = node.parent().and_then(ast::SimpleCommand::cast).and_then(|it| it.name());
    !is_eager && name.is_some_and(|name| !INLINE.iter().any(|it| name.syntax().text() == *it))
}
