//! The `malformed-test` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "malformed-test",
    shellcheck: &[
        1014, 1019, 1020, 1021, 1026, 1027, 1034, 1035, 1076, 1080, 1108, 1136, 1138, 1139, 1140,
        2057, 2058, 2074, 2107, 2109, 2171, 2212,
    ],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("[ test", brackets), Check::EveryCommand(glued_bracket)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `[` test whose words do not make a test.

`[` is a command, and `]` is its last argument, so they and each operator must be words of their
own. `&&` and `||` end that command, and a command to test goes without brackets.

```bash faulty
if [ -n "$1"]; then echo given; fi
```

Write instead:

```bash
if [ -n "$1" ]; then echo given; fi
```
"#;

fn brackets(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let last = call.args.last();
    let is_closed = last.is_some_and(|it| it.str() == "]");
    if call.name == "[" && !is_closed {
        return unclosed_bracket(cx, call, last);
    }
    if call.name == "test" && is_closed && !is_binary_operator(call.args.iter().rev().nth(1)?.str())
    {
        cx.warn(Rule::MalformedTest, last?.range(), "test takes no closing ]");
    } else if call.name == "[" && call.args.len() == 1 && call.node.redirects().next().is_none() {
        cx.doubt(Rule::MalformedTest, call.node.range(), "an empty test is false")
            .help("write false");
    } else if call.node.typed_args().is_none() {
        let brackets = Brackets::of(cx, call)?;
        for test in &brackets.tests {
            if test.op == "=~" {
                cx.warn(Rule::MalformedTest, test.op_range, format!("{} has no =~", call.name))
                    .help("use [[ ]]");
            } else if test.op.is_empty() && is_common_program(&test.right.bare) {
                cx.warn(Rule::MalformedTest, test.right.range, "a command inside [ ] is not run")
                    .help("leave out the brackets");
            } else if test.op.is_empty()
                && is_unary_operator(&test.right.bare)
                && test.right.bare != "-t"
            {
                cx.warn(
                    Rule::MalformedTest,
                    test.right.range,
                    format!("{} lacks its operand", test.right.bare),
                );
            }
        }
        senseless(cx, brackets.rest);
    }
    None
}

/// Words that are no test, unless an expansion among them gives an operator or nothing.
fn senseless(cx: &mut Checker<'_>, words: &[CallArg]) -> Option<()> {
    let words = &words[words.iter().take_while(|it| matches!(it.str(), "!" | "(")).count()..];
    let [first, second, rest @ ..] = words else { return None };
    let raw = cx.text(second.range());
    let is_flag = |word: &CallArg| word.str().starts_with('-') && !word.str().starts_with("--");
    let (word, message, help) =
        if let Some(bracket) = words.iter().find(|it| matches!(&*cx.text(it.range()), "[" | "]")) {
            (
                bracket,
                "brackets do not nest or repeat in one test",
                "write [ a ] && [ b ], and group with { }",
            )
        } else if is_identifier(&cx.text(first.range()))
            && !is_binary_operator(second.str())
            && (is_common_program(first.str()) || !is_flag(second) && !raw.starts_with(['=', '$']))
        {
            (
                first,
                "a command inside [ ] is not run",
                "leave out the brackets, or test its output with $( )",
            )
        } else if is_among(second.str(), "+ - * / %") && !rest.is_empty() {
            (second, "[ ] does no arithmetic", "put the sum in $(( ))")
        } else if is_binary_operator(second.str()) && rest.is_empty() {
            (second, "this operator lacks its right side", "quote an operand that may be empty")
        } else if is_flag(first)
            && !is_unary_operator(first.str())
            && !is_binary_operator(second.str())
            && rest.is_empty()
        {
            (first, "there is no such test of one word", "check its spelling")
        } else if is_flag(second)
            && !is_binary_operator(second.str())
            && !is_flag(first)
            && rest.len() == 1
            && !matches!(second.str(), "-a" | "-o")
        {
            (second, "there is no such test of two words", "check its spelling")
        } else if let Some(glued) =
            [first, second].into_iter().find(|it| is_glued(&cx.spell_arg(it).bare))
        {
            (glued, "an operator needs a space on each side", "write [ \"$a\" = b ]")
        } else {
            return None;
        };
    cx.warn(Rule::MalformedTest, word.range(), message).help(help);
    None
}

fn is_glued(bare: &str) -> bool {
    !is_binary_operator(bare)
        && (bare.starts_with(['=', '!']) && bare.contains('=') || bare.ends_with('='))
}

fn unclosed_bracket(cx: &mut Checker<'_>, call: &Call, last: Option<&CallArg>) -> Option<()> {
    let text = last.map(|last| cx.text(last.range())).unwrap_or_default();
    if let Some(last) =
        last.filter(|_| text.len() > 1 && text.ends_with(']') && !text.ends_with("]]"))
    {
        let bracket = TextRange::new(last.range().end() - TextSize::of(']'), last.range().end());
        // The `]` may be quoted or close an expansion, and a brace alone is a word of YSH's.
        let last_part = last.word().and_then(|word| word.parts().last());
        let is_plain =
            matches!(last_part, Some(WordPart::Literal(_))) && !matches!(&*text, "{]" | "}]");
        cx.warn(Rule::MalformedTest, bracket, "the closing ] needs a space before it")
            .replace_with(" ]", Trust::Intended.when(is_plain));
    } else if let Some(close) = call.args.iter().position(|arg| arg.str() == "]") {
        cx.warn(
            Rule::MalformedTest,
            call.args.get(close + 1)?.range(),
            "this comes after the closing ]",
        )
        .help("put a ; or && before it");
    } else if last
        .is_none_or(|last| last.text.is_some() || text.starts_with('"') && !text.contains('@'))
    {
        let finding = cx.warn(Rule::MalformedTest, call.name_range, "this [ has no closing ]");
        if parent_kind(call.node.syntax()) == Some(K::AndOr) {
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
        let range = inside(call.name_range, 0, brackets);
        // At the start of a word, other marks may mean something new, as `#`, `~` and `{` do.
        let is_plain =
            brackets == 1 && (name[1].is_ascii_alphanumeric() || b"$\"'-!".contains(&name[1]));
        let spaced = format!("{} ", cx.excerpt(range));
        cx.warn(Rule::MalformedTest, range, "the opening [ needs a space after it")
            .replace_with(&spaced, Trust::Intended.when(is_plain));
    }
    None
}
