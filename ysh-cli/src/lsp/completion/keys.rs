//! The keys of an associative array.

use ysh_syntax::ast::{self, Argument};
use ysh_syntax::{SyntaxKind as K, SyntaxNode, TextSize};

use super::{Candidate, Icon, Probe};

pub(super) fn candidates(probe: &Probe) -> Vec<Candidate> {
    of_array(probe).unwrap_or_default()
}

/// In the subscript of an array that `declare -A` makes, the keys that are assigned.
fn of_array(probe: &Probe) -> Option<Vec<Candidate>> {
    let subscript = probe.token.parent_ancestors().take(2).find(|it| it.kind() == K::Subscript)?;
    let (name, _) = array_of(&subscript)?;
    let root = probe.script.analysis.parse().syntax();
    let declares = |command: ast::SimpleCommand| {
        let texts = command.arguments().map(|argument| match argument {
            Argument::Assignment(it) => {
                it.name().map(|it| it.text().to_owned()).unwrap_or_default()
            }
            Argument::Word(word) => word.syntax().to_string(),
        });
        let texts: Vec<_> = texts.collect();
        texts.contains(&name) && texts.iter().any(|it| it.starts_with('-') && it.contains('A'))
    };
    if !root.descendants().filter_map(ast::SimpleCommand::cast).any(declares) {
        return None;
    }
    let assigns = |other: &ast::Subscript| {
        *other.syntax() != subscript
            && array_of(other.syntax()) == Some((name.clone(), K::Assignment))
    };
    let keys = root.descendants().filter_map(ast::Subscript::cast).filter(assigns);
    let texts = keys.filter_map(|key| Some(key.index()?.syntax().to_string()));
    let start = subscript.text_range().start() + TextSize::of('[');
    Some(
        texts
            .filter(|it| !it.contains('$'))
            .map(|it| Candidate::new(it, start, Icon::Field))
            .collect(),
    )
}

/// The array that a subscript belongs to, and the kind of node that names it.
fn array_of(subscript: &SyntaxNode) -> Option<(String, K)> {
    let owner = subscript
        .ancestors()
        .skip(1)
        .find(|it| !matches!(it.kind(), K::KeyedItem | K::ArrayLiteral))?;
    let mut tokens = owner.children_with_tokens().filter_map(|it| it.into_token());
    Some((
        tokens.find(|it| matches!(it.kind(), K::Name | K::NameRef))?.text().to_owned(),
        owner.kind(),
    ))
}
