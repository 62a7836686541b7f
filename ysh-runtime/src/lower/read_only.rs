//! Finds the YSH code that changes no variable but its own, and no container.
//!
//! What it calls is not known here. A trial asks about each command and func as it gets there.

use ysh_syntax::ast::{self, AttrOp, Command, Expr, WordPart};
use ysh_syntax::{Source, SyntaxKind, SyntaxNode};
use ysh_value::Str;

use crate::code::is_name;

/// `parameters` is `None` for code that runs in its caller's frame, and so may declare nothing.
pub(super) fn is_read_only(body: &SyntaxNode, text: &Source, parameters: Option<Vec<Str>>) -> bool {
    Survey { text, has_frame: parameters.is_some(), own: parameters.unwrap_or_default() }
        .visit(body)
}

struct Survey<'a> {
    text: &'a Source,
    has_frame: bool,
    /// The variables of this frame that are certainly set.
    own: Vec<Str>,
}

impl Survey<'_> {
    fn visit(&mut self, node: &SyntaxNode) -> bool {
        let is_allowed = match (Command::cast(node.clone()), WordPart::cast(node.clone())) {
            (Some(command), _) => self.allows(&command),
            // It is a subshell of its own.
            (_, Some(WordPart::CommandSub(_) | WordPart::CommandSplice(_))) => return true,
            (_, Some(WordPart::BracedVar(_))) => {
                let text = self.text.slice(node.text_range());
                text.get(2..text.len() - 1).is_some_and(is_name)
            }
            (_, Some(WordPart::ArithSub(_) | WordPart::ProcessSub(_) | WordPart::Backtick(_))) => {
                false
            }
            _ => match Expr::cast(node.clone()) {
                Some(Expr::Attr(attr)) => attr.op() != Some(AttrOp::ThinArrow),
                _ => node.kind() != SyntaxKind::PlaceExpr,
            },
        };
        let outer = self.own.len();
        let is_read_only =
            is_allowed && node.children().all(|child| self.visit_child(node, &child));
        self.own.truncate(outer);
        is_read_only
    }

    /// A declaration is sure to have run for the rest of its list.
    fn visit_child(&mut self, parent: &SyntaxNode, child: &SyntaxNode) -> bool {
        let is_read_only = self.visit(child);
        if parent.kind() == SyntaxKind::CommandList
            && let Some(Command::VarDecl(decl)) = Command::cast(child.clone())
        {
            let names = decl.bindings().flat_map(|binding| binding.name());
            self.own.extend(names.map(|name| Str::from(name.text())));
        }
        is_read_only
    }

    fn allows(&self, command: &Command) -> bool {
        let is_own = |target: Expr| {
            matches!(target, Expr::Var(_))
                && self.own.iter().any(|own| **own == *self.text.slice(target.range()))
        };
        match command {
            Command::Simple(simple) => is_plain(simple),
            Command::Pipeline(pipeline) => pipeline.commands().count() == 1,
            Command::VarDecl(_) | Command::For(_) | Command::Return(_) => self.has_frame,
            Command::Mutation(it) => !it.is_global() && it.targets().all(is_own),
            Command::If(_) | Command::Case(_) | Command::While(_) | Command::Expr(_) => true,
            Command::AndOr(_) | Command::BraceGroup(_) => true,
            _ => false,
        }
    }
}

fn is_plain(command: &ast::SimpleCommand) -> bool {
    command.assignments().next().is_none()
        && command.redirects().next().is_none()
        && command.block().is_none()
        && command.arguments().all(|it| matches!(it, ast::Argument::Word(_)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn survey(code: &str, parameters: Option<&[&str]>) -> bool {
        let parse = ysh_syntax::parse(code.as_bytes(), ysh_syntax::ParseOptions::YSH);
        assert!(parse.diagnostics().is_empty(), "{code}");
        let parameters = parameters.map(|names| names.iter().map(|&it| it.into()).collect());
        is_read_only(&parse.syntax(), parse.source(), parameters)
    }

    #[test]
    fn a_proc_may_change_its_own_variables() {
        for code in [
            "echo \"$a-${a}\" $[a.upper()] @[f(a)] $(rm x)",
            "var n = 0; for x in (a) { if (x) { setvar n += x } }; setvar a = n",
        ] {
            assert!(survey(code, Some(&["a"])), "{code}");
        }
        assert!(survey("p $x (y)", None) && !survey("var x = 1", None));
    }

    #[test]
    fn what_could_change_anything_else_is_noticed() {
        for code in [
            "setvar b = 1",
            "if (a) { var b }; setvar b = 1",
            "setglobal a = 1",
            "setvar a[0] = 1",
            "call a->pop()",
            "p (&a)",
            "echo ${b:=1}",
            "b=1 echo",
            "echo >file",
            "proc q { echo }",
        ] {
            assert!(!survey(code, Some(&["a"])), "{code}");
        }
    }
}
