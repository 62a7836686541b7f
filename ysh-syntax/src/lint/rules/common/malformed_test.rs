//! The `malformed-test` rule.

use crate::lint::rules::common::constant_test::emptiness;
use crate::lint::rules::common::constant_test::lone_operand;
use crate::lint::rules::common::wrong_comparison::operands;
use crate::lint::rules::common::wrong_comparison::redirect_as_comparison;
use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "malformed-test",
    shellcheck: &[1020, 1035, 2107, 2109],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("[ test", test_command), Check::EveryCommand(glued_bracket)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `[` test without its spaces or its closing `]`.

`[` is a command, and `]` is its last argument, so both must be words of their own. `&&` and `||`
end that command.

```bash faulty
if [ -n "$1"]; then echo given; fi
```

Write instead:

```bash
if [ -n "$1" ]; then echo given; fi
```
"#;

fn test_command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    redirect_as_comparison(cx, call);
    let mut args = &call.args[..];
    if call.name == "[" {
        match args.split_last() {
            Some((last, rest)) if last.str() == "]" => args = rest,
            last => return unclosed_bracket(cx, call, last.map(|(last, _)| last)),
        }
    }
    if args.first()?.str() == "!" {
        args = &args[1..];
    }
    let has_redirect = call.node.redirects().any(|it| {
        it.range().end() < call.args.last().map_or(call.name_range, CallArg::range).end()
    });
    match args {
        [word] if !has_redirect => lone_operand(cx, word.word()?),
        [op, word] if matches!(op.str(), "-n" | "-z") => emptiness(cx, word.word()?),
        [left, op, right] => {
            let kind = CondOp::from_text(op.text.as_deref()?)?;
            let is_glob =
                |it| matches!(it, WordPart::Literal(it) if it.value(cx.source).contains(&b'*'));
            if kind == CondOp::Regex {
                cx.warn(Rule::MalformedTest, op.range(), format!("{} has no =~", call.name))
                    .help("use [[ ]]");
            } else if matches!(kind, CondOp::Match | CondOp::NotMatch)
                && right.word()?.parts().any(is_glob)
            {
                cx.warn(
                    Rule::WrongComparison,
                    right.range(),
                    format!("{} does not match patterns", call.name),
                )
                .help("use [[ ]] or case");
            } else {
                operands(cx, left.word()?, kind, right.word()?, false);
            }
            None
        }
        _ => None,
    }
}

fn unclosed_bracket(cx: &mut Checker<'_>, call: &Call, last: Option<&CallArg>) -> Option<()> {
    let text = last.map(|last| cx.text(last.range())).unwrap_or_default();
    if let Some(last) =
        last.filter(|_| text.len() > 1 && text.ends_with(']') && !text.ends_with("]]"))
    {
        let bracket = TextRange::new(last.range().end() - TextSize::of(']'), last.range().end());
        // The `]` may be quoted or close an expansion, and a brace alone is a word of YSH's.
        let last_part = last.word().and_then(|word| word.parts().last());
        let is_safe =
            matches!(last_part, Some(WordPart::Literal(_))) && !matches!(&*text, "{]" | "}]");
        cx.warn(Rule::MalformedTest, bracket, "the closing ] needs a space before it")
            .replace_with(" ]", Trust::Intended.when(is_safe));
    } else if last
        .is_none_or(|last| last.text.is_some() || text.starts_with('"') && !text.contains('@'))
    {
        let is_joined = call.node.syntax().parent().is_some_and(|parent| parent.kind() == K::AndOr);
        let finding = cx.warn(Rule::MalformedTest, call.name_range, "this [ has no closing ]");
        if is_joined {
            finding.help("&& and || go between tests: [ a ] && [ b ]");
        }
    }
    None
}

/// `[$x = y ]` or `[-f x]`, which look for a command of that name.
fn glued_bracket(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let name = cx.source.slice(call.name_range);
    let last = call.args.last().map_or(call.name_range, CallArg::range);
    let brackets = name.iter().take_while(|&&byte| byte == b'[').count();
    let is_glued = (1..name.len()).contains(&brackets)
        && cx.source.slice(last).ends_with(b"]")
        && call.callee.is_none();
    if is_glued && (!call.args.is_empty() || is_tested(call.node.syntax())) {
        let range = TextRange::at(call.name_range.start(), (brackets as u32).into());
        // At the start of a word, other marks may mean something new, as `#`, `~` and `{` do.
        let is_safe =
            brackets == 1 && (name[1].is_ascii_alphanumeric() || b"$\"'-!".contains(&name[1]));
        let spaced = format!("{} ", cx.excerpt(range));
        cx.warn(Rule::MalformedTest, range, "the opening [ needs a space after it")
            .replace_with(&spaced, Trust::Intended.when(is_safe));
    }
    None
}
