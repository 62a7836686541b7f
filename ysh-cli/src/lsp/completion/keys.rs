//! The keys of a Dict or an associative array.

use ysh_syntax::ast::{self, Argument};
use ysh_syntax::{SyntaxKind as K, SyntaxNode, TextSize};

use super::{Candidate, Icon, Probe};

pub(super) fn candidates(probe: &Probe) -> Vec<Candidate> {
    of_dict(probe).or_else(|| of_array(probe)).unwrap_or_default()
}

/// After the `.` of `d.`, or in the brackets of `d[]`, with quotes or without.
fn of_dict(probe: &Probe) -> Option<Vec<Candidate>> {
    let token = &probe.token;
    let access = token.parent_ancestors().find(|it| it.kind() != K::DoubleQuoted)?;
    let base = match (ast::AttrExpr::cast(access.clone()), ast::IndexExpr::cast(access)) {
        (Some(attribute), _) if attribute.op() == Some(ast::AttrOp::Dot) => attribute.base()?,
        (_, Some(index)) => index.base()?,
        _ => return None,
    };
    let start = Some(token.text_range().start()).filter(|&it| it >= base.range().end())?;
    let ty = probe.script.analysis.type_before(base.range().end())?;
    let candidate = |key: &str| {
        let is_name = !key.starts_with(|it: char| it.is_ascii_digit())
            && key.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let is_plain = !key.contains(|it: char| it.is_control() || "'\"\\$`".contains(it));
        let (label, start) = match token.kind() {
            _ if key.is_empty() || !is_plain => return None,
            K::Name if is_name => (key.to_owned(), start),
            K::NameRef => (format!("'{key}'"), start),
            K::Literal => (key.to_owned(), start),
            K::SingleQuoted => {
                (key.to_owned(), start + TextSize::of(token.text().split_inclusive('\'').next()?))
            }
            _ => return None,
        };
        Some(Candidate::new(label, start, Icon::Field))
    };
    Some(ty.keys().filter_map(candidate).collect())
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
