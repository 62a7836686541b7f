//! Colours a line by its syntax tree.

use ysh_syntax::{ParseOptions, SyntaxKind as K, SyntaxToken};

use super::layout::Style;

/// The end and the style of each part of `line`, which follows `earlier` lines of its command. A
/// bracket that ends at `cursor` has its partner marked.
pub(super) fn spans(
    earlier: &[u8],
    line: &str,
    options: ParseOptions,
    cursor: Option<usize>,
    is_command: &mut dyn FnMut(&str) -> bool,
) -> Vec<(usize, Style)> {
    let parse = ysh_syntax::parse(&[earlier, line.as_bytes()].concat(), options);
    let tokens: Vec<_> =
        parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token()).collect();
    let end_of =
        |token: &SyntaxToken| usize::from(token.text_range().end()).saturating_sub(earlier.len());
    let partner = tokens.iter().find(|token| Some(end_of(token)) == cursor).and_then(opener_of);
    let mut spans = Vec::new();
    for token in tokens.iter().filter(|token| end_of(token) > 0) {
        let style = if partner.as_ref() == Some(token) { "7" } else { style(token, is_command) };
        spans.push((line.floor_char_boundary(end_of(token)), style));
    }
    spans.push((line.len(), ""));
    spans
}

fn opener_of(closer: &SyntaxToken) -> Option<SyntaxToken> {
    let pair = ["()", "[]", "{}"].into_iter().find(|pair| closer.text().ends_with(&pair[1..]))?;
    let siblings = closer.parent()?.children_with_tokens().filter_map(|it| it.into_token());
    let mut earlier = siblings.take_while(|token| token != closer);
    earlier.find(|token| token.kind() == closer.kind() && token.text().ends_with(&pair[..1]))
}

/// The terminal's theme picks the shades.
fn style(token: &SyntaxToken, is_command: &mut dyn FnMut(&str) -> bool) -> Style {
    let Some(parent) = token.parent() else { return "" };
    match (token.kind(), parent.kind()) {
        (K::Comment | K::DocComment, _) => "2",
        (K::Keyword, _) => "1;35",
        (K::SimpleVar | K::Splice, _) | (_, K::BracedVar) => "36",
        (K::Punct, K::CommandSub | K::Backtick | K::ProcessSub | K::ArithSub) => "36",
        (K::Punct, K::ExprSub | K::ExprSplice | K::CommandSplice) => "36",
        (K::SingleQuoted | K::Char, _) | (_, K::DoubleQuoted | K::HereDoc) => "32",
        (K::Atom | K::Int | K::Float | K::ArithNumber, _) => "33",
        (K::Literal, K::Word) => {
            let command = parent.parent().filter(|command| command.kind() == K::SimpleCommand);
            let name = command.and_then(|it| it.children().find(|child| child.kind() == K::Word));
            match name.is_some_and(|name| name.text_range() == token.text_range()) {
                true if is_command(token.text()) => "1",
                true => "31",
                false => "",
            }
        }
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn painted(earlier: &str, line: &str, cursor: Option<usize>) -> String {
        let is_command = &mut |name: &str| name == "ls";
        let (mut text, mut start) = (String::new(), 0);
        for (end, style) in spans(earlier.as_bytes(), line, ParseOptions::YSH, cursor, is_command) {
            match &line[std::mem::replace(&mut start, end)..end] {
                part if style.is_empty() || part.is_empty() => text += part,
                part => text += &format!("<{style}m{part}>"),
            }
        }
        text
    }

    #[test]
    fn each_kind_of_token_has_its_style() {
        assert_eq!(
            painted("", "if (1) { ls 'a' $b | lz } # c", None),
            "<1;35mif> (<33m1>) { <1mls> <32m'a'> <36m$b> | <31mlz> } <2m# c>"
        );
    }

    #[test]
    fn earlier_lines_set_the_context() {
        assert_eq!(painted("ls 'a\n", "if' b", None), "<32mif'> b");
    }

    #[test]
    fn a_closing_bracket_marks_its_partner() {
        assert_eq!(painted("", "= f(g(x))", Some(9)), "<1;35m=> f<7m(>g(x))");
    }
}
