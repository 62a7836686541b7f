//! Decides whether a space goes between two neighbours on a line.

use super::Style;
use super::layout::is_verbatim;
use super::writer::Gap::{self, Keep, Space, Tight};
use crate::{SyntaxElement, SyntaxKind as K, SyntaxNode};

/// Whether `element` is one of these keywords, operators or punctuation marks.
pub(super) fn is_mark(element: &SyntaxElement, marks: &[&str]) -> bool {
    matches!(element.kind(), K::Keyword | K::Operator | K::Punct)
        && element.as_token().is_some_and(|token| marks.contains(&token.text()))
}

/// Whether the text inside the brackets of `node` starts with `opener`.
fn inside_starts_with(node: &SyntaxNode, opener: char) -> bool {
    let tokens = node.descendants_with_tokens().filter_map(SyntaxElement::into_token);
    let mut tokens = tokens.filter(|token| token.kind() != K::Whitespace);
    tokens.nth(1).is_some_and(|token| token.text().starts_with(opener))
}

/// Whether the last word of `element` is a lone `=`.
fn ends_in_equals(element: &SyntaxElement) -> bool {
    let word = element.as_node().and_then(|node| node.last_token()?.parent());
    word.is_some_and(|word| word.kind() == K::Word && word.text() == "=")
}

fn space_unless(tight: bool) -> Gap {
    if tight { Tight } else { Space }
}

fn in_redirect(is_spaced: bool, left: &SyntaxElement, right: &SyntaxElement) -> Gap {
    let first = right.as_node().and_then(SyntaxNode::first_token);
    // Joined to the operator, these would make another: `<<(`, `<<-`, `>&`.
    let would_merge = first.is_some_and(|it| it.text().starts_with(['<', '>', '&', '|', '(']))
        || is_mark(left, &["<<"]) && right.to_string().starts_with('-');
    match left.kind() {
        K::Operator if would_merge => Space,
        K::Operator => space_unless(!is_spaced || is_mark(left, &["<&", ">&"])),
        _ => Keep,
    }
}

/// The gap between two children of `parent`.
pub(super) fn between(
    style: &Style,
    parent: &SyntaxNode,
    left: &SyntaxElement,
    right: &SyntaxElement,
) -> Gap {
    let before = |marks: &[&str]| is_mark(right, marks);
    let after = |marks: &[&str]| is_mark(left, marks);
    let is_raw_arith = |element: &SyntaxElement| {
        element.kind() == K::ArithText && element.as_node().is_some_and(is_verbatim)
    };
    match parent.kind() {
        K::Word | K::Assignment | K::KeyedItem | K::ArithWord | K::ArithIndex => Tight,
        K::Redirect => style.space_redirects.map_or(Keep, |it| in_redirect(it, left, right)),
        // `x = >file` or `x = | y` would be an attribute.
        K::SimpleCommand | K::Pipeline | K::AndOr | K::Background if ends_in_equals(left) => Keep,
        // `((` would start arithmetic.
        K::Subshell | K::CommandSub | K::ProcessSub if style.is_shfmt && before(&[")"]) => Tight,
        K::Subshell | K::CommandSub | K::ProcessSub | K::CommandSplice | K::BlockExpr => {
            space_unless(!inside_starts_with(parent, '('))
        }
        K::Function => space_unless(before(&["(", ")"])),
        K::CaseArm => space_unless(after(&["("]) || before(&[")"])),
        K::ArithSub | K::ArithCommand | K::ForArith
            if is_raw_arith(left) || is_raw_arith(right) =>
        {
            Tight
        }
        K::ArithSub | K::ArithCommand | K::CondParen if style.is_shfmt => Tight,
        K::ForArith if style.is_shfmt && (after(&["(("]) || before(&["))"])) => {
            let is_blank = |it: &SyntaxElement| it.to_string().trim().is_empty();
            space_unless(!after(&[";"]) && !before(&[";"]) && !is_blank(left) && !is_blank(right))
        }
        K::CommandList | K::IfArm | K::While | K::For | K::ForArith | K::Select => {
            space_unless(before(&[";", ","]))
        }
        K::BraceGroup | K::Else | K::Case | K::WordList | K::Eggex | K::CondParen => Space,
        K::ArithSub | K::ArithCommand | K::ArithTernary => Space,

        K::UnaryExpr | K::ArithUnary => {
            space_unless(!after(&["not"]) && !matches!(right.kind(), K::UnaryExpr | K::ArithUnary))
        }
        // `&x.key` and `&x[0]` are errors, since a place is a whole variable.
        K::AttrExpr | K::IndexExpr | K::SliceExpr
            if left.kind() == K::PlaceExpr && before(&[".", "["]) =>
        {
            Space
        }
        K::CallExpr | K::IndexExpr | K::SliceExpr | K::PlaceExpr | K::TemplateExpr | K::Arg => {
            Tight
        }
        K::AttrExpr => space_unless(!before(&["=>"]) && !after(&["=>"])),
        K::ParenExpr if inside_starts_with(parent, '(') => Keep,
        K::ArgList if (after(&["["]) || before(&["]"])) && inside_starts_with(parent, '[') => Keep,
        K::Param if before(&["="]) || after(&["="]) => {
            space_unless(!parent.children().any(|child| child.kind() == K::TypeExpr))
        }
        K::Param if after(&["..."]) => Tight,
        K::TypeExpr if before(&["["]) => Tight,
        K::Func if right.kind() == K::ParamList => Tight,
        K::ParamList if after(&["|"]) || before(&["|"]) => Tight,
        K::ParamList | K::ArgList if after(&[";"]) && before(&[";"]) => Space,

        K::RegexRepeat | K::RegexNamed | K::RegexSplice | K::EggexFlag | K::ClassRange => Tight,
        K::RegexClass if after(&["!"]) => Tight,
        K::RegexCapture if after(&["<"]) || before(&[">"]) => Tight,
        _ => space_unless(
            after(&["(", "[", "{", "$[", "@[", "^["]) || before(&[")", "]", "}", ",", ";", ":"]),
        ),
    }
}
