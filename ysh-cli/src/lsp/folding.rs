//! The lines that an editor may fold away.

use std::collections::BTreeMap;

use serde_json::json;
use ysh_syntax::{SyntaxElement, SyntaxKind as K, SyntaxNode, SyntaxToken, TextSize};

use super::Reply;
use super::server::Query;
use super::text::Text;

pub(super) fn ranges(query: &Query<'_>) -> Reply {
    let text = &query.script.text;
    // By first line. Editors show one fold on a line, so the longest is kept.
    let mut folds = BTreeMap::<usize, (usize, bool)>::new();
    let mut comment_start = None;
    for element in query.script.analysis.parse().syntax().descendants_with_tokens() {
        let (first, last, is_comment) = match &element {
            SyntaxElement::Node(node) => match lines_of(node, text) {
                Some((first, last)) => (first, last, false),
                None => continue,
            },
            SyntaxElement::Token(token) if token.kind() == K::SingleQuoted => {
                let range = token.text_range();
                (text.locate(range.start()).0, text.locate(range.end()).0.saturating_sub(1), false)
            }
            SyntaxElement::Token(token) if is_comment_line(token) => {
                let line = text.locate(token.text_range().start()).0;
                let continues =
                    |first: &usize| folds.get(first).map_or(*first, |it| it.0) + 1 == line;
                (*comment_start.insert(comment_start.filter(continues).unwrap_or(line)), line, true)
            }
            SyntaxElement::Token(_) => continue,
        };
        if last > folds.get(&first).map_or(first, |fold| fold.0) {
            folds.insert(first, (last, is_comment));
        }
    }
    let limit = query.client.get("textDocument/foldingRange/rangeLimit").as_u64();
    let limit = limit.and_then(|it| usize::try_from(it).ok()).unwrap_or(usize::MAX);
    let fold = |(first, (last, is_comment))| match is_comment {
        true => json!({ "startLine": first, "endLine": last, "kind": "comment" }),
        false => json!({ "startLine": first, "endLine": last }),
    };
    Ok(folds.into_iter().take(limit).map(fold).collect())
}

/// The first line of a node that folds, and the last before its closing bracket or keyword.
fn lines_of(node: &SyntaxNode, text: &Text) -> Option<(usize, usize)> {
    let mut tokens = std::iter::successors(node.last_token(), SyntaxToken::prev_token);
    let last = tokens.find(|token| !token.kind().is_trivia())?;
    let has_closer = match node.kind() {
        K::IfArm | K::Else | K::CaseArm => last.kind() == K::Punct && last.text() == "}",
        K::For | K::ForArith | K::While | K::Select | K::Case | K::BraceGroup | K::Subshell => true,
        K::CommandSub | K::ArrayLiteral | K::DoubleQuoted | K::HereDoc | K::BlockExpr => true,
        K::DictExpr | K::ListExpr | K::WordList | K::ArgList | K::ParamList | K::Eggex => true,
        _ => return None,
    };
    let line = |offset: TextSize| text.locate(offset).0;

    let end = line(last.text_range().start());
    // A here-document folds into the line of its operator.
    let first =
        line(node.text_range().start()).saturating_sub(usize::from(node.kind() == K::HereDoc));
    Some((first, end.saturating_sub(usize::from(has_closer))))
}

fn is_comment_line(token: &SyntaxToken) -> bool {
    let mut before = std::iter::successors(token.prev_token(), SyntaxToken::prev_token);
    matches!(token.kind(), K::Comment | K::DocComment)
        && !token.text().starts_with("#!")
        && before.find(|it| it.kind() != K::Whitespace).is_none_or(|it| it.text().ends_with('\n'))
}
