//! The `needless-arithmetic` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "needless-arithmetic",
    shellcheck: &[2004, 2321, 2322, 2323],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[
        Check::Node(&[K::ArithWord], |cx, node| dollar(cx, &ast::ArithWord(node.clone()))),
        Check::Node(&[K::ArithParen], |cx, node| parentheses(cx, &ast::ArithParen(node.clone()))),
        Check::Node(&[K::Subscript], |cx, node| subscript(cx, &ast::Subscript(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `$`, a `$(( ))` or parentheses that arithmetic does not need.

A bare name is a variable there, and an array's index is arithmetic already.

```bash faulty
n=1
echo $(($n + 1))
```

Write instead:

```bash
n=1
echo $((n + 1))
```
";

fn dollar(cx: &mut Checker<'_>, word: &ArithWord) -> Option<()> {
    let piece = Piece { part: only(word.parts())?, is_quoted: false };
    let (name, _) = piece.plain_name().filter(|it| is_identifier(&it.0))?;
    let holder = word.syntax().ancestors().find(|it| it.kind() == K::ArithText)?.parent()?;
    // The index of an array that is not seen to be indexed may be a key.
    let is_index = holder.kind() == K::Subscript
        && parent_kind(&holder) == Some(K::Assignment)
        && is_indexed(cx, &holder);
    let is_target = ArithAssign::cast(word.syntax().parent()?).is_some()
        && word.syntax().prev_sibling_or_token().is_none();
    if !is_target
        && (is_index || matches!(holder.kind(), K::ArithSub | K::ArithCommand | K::ForArith))
    {
        cx.warn(Rule::NeedlessArithmetic, word.range(), "a variable needs no $ in arithmetic")
            .replace_with(&name, Trust::Guess);
    }
    None
}

fn is_indexed(cx: &Checker<'_>, subscript: &SyntaxNode) -> bool {
    let symbol = subscript.parent().and_then(|it| cx.model.named_at(it.text_range().start()));
    let is_associative = |write: &Write| {
        cx.model.call_at(write.extent.start()).is_some_and(|call| call.has_flag('A'))
    };
    symbol.is_some_and(|it| !it.writes.iter().take(64).any(is_associative))
}

fn parentheses(cx: &mut Checker<'_>, node: &ArithParen) -> Option<()> {
    let is_doubled = matches!(node.inner()?, Arith::Paren(_));
    let is_whole = parent_kind(node.syntax()) == Some(K::ArithText)
        && !node.syntax().ancestors().take(4).any(|it| it.kind() == K::BracedVar);
    if is_doubled || is_whole {
        cx.warn(
            Rule::NeedlessArithmetic,
            inside(node.range(), 0, 1),
            "these parentheses change nothing",
        );
    }
    None
}

fn subscript(cx: &mut Checker<'_>, node: &Subscript) -> Option<()> {
    let Arith::Word(word) = node.index()?.expr()? else { return None };
    if matches!(only(word.parts())?, WordPart::ArithSub(_))
        && parent_kind(node.syntax()) == Some(K::Assignment)
        && is_indexed(cx, node.syntax())
    {
        cx.warn(Rule::NeedlessArithmetic, word.range(), "an index is arithmetic already")
            .help("leave out the $(( ))");
    }
    None
}
