//! Finds brace expansions as bash does. It tries each `{` in turn, and passes over a `}` that comes
//! before the first comma, so `{{a,b}` and `{a}b,c}` both expand.

use ysh_value::Str;

use super::braces::{choice, literal_text, range};
use crate::code::braces::{Item, Sequence};
use crate::code::word::Part;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Byte(u8),
    Part(usize),
}

use Token::Byte;

/// `None` if the word has so many braces that trying each would take long.
pub(super) fn parse(parts: &[Part]) -> Option<Sequence> {
    let mut tokens = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        match literal_text(part) {
            Some(text) => tokens.extend(text.iter().copied().map(Byte)),
            None => tokens.push(Token::Part(index)),
        }
    }
    let openings = tokens.iter().filter(|&&token| token == Byte(b'{')).count();
    (openings <= ysh_syntax::MAX_NESTING).then(|| Sequence::new(items(&tokens)))
}

fn items(mut tokens: &[Token]) -> Vec<Item> {
    let mut found = Vec::new();
    while let Some((open, close)) = next_braces(tokens) {
        push_plain(&tokens[..open], &mut found);
        let inside = &tokens[open + 1..close];
        if inside.contains(&Byte(b',')) {
            let commas = Vec::from_iter(outermost(inside).filter(|&at| inside[at] == Byte(b',')));
            let starts = std::iter::once(0).chain(commas.iter().map(|at| at + 1));
            let ends = commas.iter().copied().chain([inside.len()]);
            found.push(choice(starts.zip(ends).map(|(start, end)| items(&inside[start..end]))));
        } else if let Some(range) = text_of(inside).and_then(|text| range(&text)) {
            found.push(Item::Range(range));
        } else {
            push_plain(&tokens[open..=close], &mut found);
        }
        tokens = &tokens[close + 1..];
    }
    push_plain(tokens, &mut found);
    found
}

/// The places of the first pair of braces with a comma or `..` between them.
fn next_braces(tokens: &[Token]) -> Option<(usize, usize)> {
    let skipped = usize::from(tokens.starts_with(&[Byte(b'{'), Byte(b'}')]));
    (skipped..tokens.len()).filter(|&open| tokens[open] == Byte(b'{')).find_map(|open| {
        let rest = &tokens[open + 1..];
        let separates = |&at: &usize| match rest[at..] {
            [Byte(b'.'), Byte(b'.'), Byte(b'}'), ..] => false,
            [Byte(b','), ..] | [Byte(b'.'), Byte(b'.'), ..] => true,
            _ => false,
        };
        let close =
            outermost(rest).skip_while(|at| !separates(at)).find(|&at| rest[at] == Byte(b'}'));
        Some((open, open + 1 + close?))
    })
}

/// The places of the tokens that are in no inner braces.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    (0..tokens.len()).filter(move |&at| {
        let is_outermost = depth == 0;
        match tokens[at] {
            Byte(b'{') => depth += 1,
            Byte(b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outermost
    })
}

fn text_of(tokens: &[Token]) -> Option<Vec<u8>> {
    tokens.iter().map(|&token| if let Byte(byte) = token { Some(byte) } else { None }).collect()
}

fn push_plain(tokens: &[Token], items: &mut Vec<Item>) {
    for &token in tokens {
        match (token, items.last_mut()) {
            (Byte(byte), Some(Item::Literal(text))) => text.push_bytes(&[byte]),
            (Byte(byte), _) => items.push(Item::Literal(Str::from_bytes(&[byte]))),
            (Token::Part(index), _) => items.push(Item::Part(index)),
        }
    }
}
