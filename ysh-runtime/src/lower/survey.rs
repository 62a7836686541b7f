//! A look over a body before it is lowered, for what decides the shape of its frame.

use ysh_syntax::{SyntaxKind, SyntaxNode, ast};

use super::Lower;
use crate::code::VarId;

#[derive(Default)]
pub(super) struct Survey {
    /// What the body declares in its own scope, each name once.
    pub(super) declared: Vec<VarId>,
    /// Whether it makes a value that refers to the frame: a func, proc, block or expression.
    pub(super) makes_closures: bool,
    pub(super) makes_places: bool,
    /// Whether it uses a builtin that can unset a variable or give it attributes.
    pub(super) changes_bindings: bool,
    /// Whether anything in it can make `$?` other than zero.
    pub(super) runs_commands: bool,
}

impl Lower<'_> {
    pub(super) fn survey(&mut self, body: Option<&SyntaxNode>) -> Survey {
        let mut survey = Survey::default();
        if let Some(body) = body {
            self.visit(body, true, &mut survey);
        }
        let mut seen = foldhash::HashSet::default();
        survey.declared.retain(|&id| seen.insert(id));
        survey
    }

    fn visit(&mut self, node: &SyntaxNode, mut declares: bool, survey: &mut Survey) {
        let mut declared: Vec<ast::Name> = Vec::new();
        let mut descends = true;
        let is_own_scope = declares;
        match ast::Command::cast(node.clone()) {
            Some(ast::Command::VarDecl(decl)) => {
                declared.extend(decl.bindings().flat_map(|it| it.name()))
            }
            Some(ast::Command::Func(func)) => {
                declared.extend(func.name());
                (survey.makes_closures, descends) = (true, false);
            }
            Some(ast::Command::Proc(proc)) => {
                declared.extend(proc.name());
                (survey.makes_closures, descends) = (true, false);
            }
            Some(ast::Command::For(each)) if !self.surroundings.scopes_loops => {
                declared.extend(each.names())
            }
            Some(ast::Command::For(_)) => declares = false,
            Some(ast::Command::Function(_)) => descends = false,
            Some(ast::Command::Simple(command)) => {
                self.visit_simple(&command, survey);
                declares &= command.block().is_none() || self.is_plain_try(&command);
            }
            Some(
                ast::Command::BareDecl(_)
                | ast::Command::Mutation(_)
                | ast::Command::Expr(_)
                | ast::Command::Return(_)
                | ast::Command::If(_)
                | ast::Command::While(_)
                | ast::Command::Case(_)
                | ast::Command::BraceGroup(_),
            ) => {}
            Some(_) => survey.runs_commands = true,
            None => match node.kind() {
                SyntaxKind::BlockExpr | SyntaxKind::QuotedExpr | SyntaxKind::TemplateExpr => {
                    (survey.makes_closures, declares) = (true, false);
                }
                SyntaxKind::PlaceExpr => survey.makes_places = true,
                _ => {}
            },
        }
        for name in declared.iter().filter(|_| is_own_scope) {
            survey.declared.push(self.id(name.text().as_bytes()));
        }
        if descends {
            node.children().for_each(|child| self.visit(&child, declares, survey));
        }
    }

    fn visit_simple(&mut self, command: &ast::SimpleCommand, survey: &mut Survey) {
        let name = command.name().and_then(|word| word.literal(self.text)).unwrap_or_default();
        survey.runs_commands |= !matches!(&*name, b"break" | b"continue");
        survey.changes_bindings |=
            matches!(&*name, b"unset" | b"readonly" | b"declare" | b"typeset" | b"local");
        survey.makes_closures |= command.typed_args().is_some_and(|args| args.is_lazy())
            || (command.block().is_some() && !self.is_plain_try(command));
    }
}
