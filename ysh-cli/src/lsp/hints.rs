//! The inferred types of variables, shown where they are declared.

use serde_json::json;
use ysh_syntax::{SyntaxKind as K, ast};

use super::Reply;
use super::server::Query;

pub(super) fn types(query: &Query<'_>) -> Reply {
    const TYPE: u8 = 1;
    let (script, wanted) = (query.script, query.range()?);
    let nodes = script.analysis.parse().syntax().descendants();
    let declarations = nodes.filter(|node| match node.kind() {
        K::Binding => node.children().all(|child| child.kind() != K::TypeExpr),
        K::For => node.children().any(|child| child.kind() == K::ParenExpr),
        _ => false,
    });
    let names =
        declarations.flat_map(|node| node.children_with_tokens().filter_map(ast::Name::cast));
    let hints =
        names.filter(|name| wanted.contains_inclusive(name.range().end())).filter_map(|name| {
            let ty = script.analysis.type_at(name.range().start())?;
            let position = &script.text.range(name.range())["end"];
            Some(json!({ "position": position, "label": format!(": {ty}"), "kind": TYPE }))
        });
    Ok(hints.collect())
}
