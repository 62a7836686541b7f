//! The `name=` in calls, which is renamed with a named parameter.

use std::rc::Rc;

use ysh_syntax::ast::{self, ArgKind};
use ysh_syntax::{SyntaxKind as K, SyntaxNode, TextRange};

use super::Names;
use super::facts::Role;
use super::program::Program;
use super::scopes::{Owner, Target};
use crate::lsp::Refusal;
use crate::lsp::workspace::{Script, Workspace};

/// The labels that pass a value to the target, if it is a named parameter.
pub(super) fn find(
    workspace: &Workspace,
    program: &Program<'_>,
    target: &Target<'_>,
) -> Result<Vec<(Rc<Script>, TextRange)>, Refusal> {
    let Owner::Declaration(file, parameter) = target.owner else { return Ok(Vec::new()) };
    let (script, label) = (&program.scripts[file], program.names.old);
    let Some(name) = callable_of(script, parameter) else { return Ok(Vec::new()) };
    let callers = Program::new(workspace, script, Names { old: name.text(), new: name.text() });
    let Some(start) = callers.facts(0).sites.iter().find(|it| it.range == name.range()) else {
        return Ok(Vec::new());
    };
    let refuse = |file, range, reason: &str| {
        let place = callers.describe(file, range);
        Refusal::failed(format!("cannot rename '{label}': {place} {reason}"))
    };
    let (mut labels, mut escape) = (Vec::new(), None);
    for (file, site) in Target::find(&callers, start).uses {
        let script = &callers.scripts[file];
        let Some(call) = call_of(script, site.range).filter(|_| !site.setting.is_text) else {
            let is_declaration =
                matches!(site.role, Role::Write { .. } | Role::Provide | Role::Pick(_));
            escape = escape.or((!is_declaration).then_some((file, site.range)));
            continue;
        };
        for (kind, arg) in call.children().filter_map(ast::ArgList::cast).flat_map(|it| it.args()) {
            match kind {
                ArgKind::Named(it) if it.text() == label => {
                    labels.push((script.clone(), it.range()))
                }
                ArgKind::Named(it) if it.text() == program.names.new => {
                    return Err(refuse(
                        file,
                        arg.range(),
                        "already passes an argument of the new name",
                    ));
                }
                ArgKind::NamedSpread => {
                    return Err(refuse(file, arg.range(), "passes named arguments from a Dict"));
                }
                _ => {}
            }
        }
    }
    // Once the func is a value, any call with that label or with a spread may be a call of it.
    let has_other_label = |script: &Rc<Script>| {
        let lists = script.analysis.parse().syntax().descendants().filter_map(ast::ArgList::cast);
        lists.flat_map(|list| list.args()).any(|(kind, _)| match kind {
            ArgKind::Named(it) => {
                it.text() == label && !labels.iter().any(|own| own.1 == it.range())
            }
            kind => kind == ArgKind::NamedSpread,
        })
    };
    let is_in_text = |(file, range): (usize, TextRange)| {
        callers.facts(file).sites.iter().any(|it| it.range == range && it.setting.is_text)
    };
    match escape {
        Some(place) if is_in_text(place) || program.scripts.iter().any(has_other_label) => {
            let reason =
                format!("passes '{}' on, so not all of its calls can be found", name.text());
            Err(refuse(place.0, place.1, &reason))
        }
        _ => Ok(labels),
    }
}

/// The name of the proc or func that has a named parameter at `parameter`.
fn callable_of(script: &Script, parameter: TextRange) -> Option<ast::Name> {
    let group =
        script.token_at(parameter)?.parent().filter(|it| it.kind() == K::Param)?.parent()?;
    let list = ast::ParamList::cast(group.parent()?)?;
    let callable = list.syntax().parent()?;
    let named = list.groups().nth(if callable.kind() == K::Proc { 2 } else { 1 })?;
    callable.children_with_tokens().find_map(ast::Name::cast).filter(|_| *named.syntax() == group)
}

/// The call or the command whose callee is named at `callee`.
fn call_of(script: &Script, callee: TextRange) -> Option<SyntaxNode> {
    let mut around = script.token_at(callee)?.parent_ancestors();
    let is_callee = |node: &SyntaxNode| {
        matches!(node.kind(), K::AttrExpr | K::Word) && node.text_range().end() == callee.end()
    };
    around
        .find(|node| !is_callee(node))
        .filter(|it| matches!(it.kind(), K::CallExpr | K::SimpleCommand))
}
