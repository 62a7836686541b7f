//! The `array-as-string` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "array-as-string",
    shellcheck: &[1087, 2128],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Token(K::SimpleVar, |cx, token| simple_variable(cx, &ast::SimpleVar(token.clone()))),
        Check::Node(&[K::BracedVar], |cx, node| braced_variable(cx, &ast::BracedVar(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A bash array expanded without an index.

That gives only its first element.

bash's own arrays, a test for emptiness, and `$name[` after any variable are reported only when the
rule is selected.

```bash faulty
files=(a b c)
echo "$files"
```

Write instead:

```bash
files=(a b c)
echo "${files[@]}"
```
"#;

const BASH_ARRAYS: &str = "\
    BASH_ARGV BASH_LINENO BASH_REMATCH BASH_SOURCE BASH_VERSINFO COMPREPLY COMP_WORDS DIRSTACK \
    FUNCNAME GROUPS MAPFILE PIPESTATUS";

fn simple_variable(cx: &mut Checker<'_>, var: &ast::SimpleVar) -> Option<()> {
    first_element(cx, var.name(), after_sigil(var.range()), var.range());
    let after = cx.source.bytes().get(usize::from(var.range().end())..)?;
    if after.starts_with(b"[") && is_identifier(var.name()) {
        cx.doubt(
            Rule::ArrayAsString,
            var.range(),
            "this [ is text after the variable, not an index",
        )
        .help("write ${name[i]} for an element, or ${name}[ for text");
    }
    None
}

fn braced_variable(cx: &mut Checker<'_>, var: &ast::BracedVar) -> Option<()> {
    if var.is_bad() || var.subscript().is_some() || var.prefix().is_some() || var.op().is_some() {
        return None;
    }
    let name = var.name()?;
    first_element(cx, name.text(), name.range(), var.range())
}

/// `$items`, which is only the first of them.
fn first_element(
    cx: &mut Checker<'_>,
    name: &str,
    name_range: TextRange,
    whole: TextRange,
) -> Option<()> {
    let writes = cx.model.named_at(name_range.start()).map_or(&[][..], |it| &it.writes);
    let mut values = writes.iter().take(64).map(|write| &write.value);
    let is_array = values.clone().any(|value| matches!(value, Value::Array))
        && values.all(|value| matches!(value, Value::Array | Value::Unset));
    let previous = writes[..writes.partition_point(|it| it.extent.end() <= whole.start())].last();
    let may_be_array =
        previous.is_some_and(|it| matches!(it.value, Value::Array)) || is_among(name, BASH_ARRAYS);
    // `[[ $items ]]` is a common way to ask whether there are any.
    let is_test = || {
        cx.model
            .parse
            .syntax()
            .covering_element(whole)
            .ancestors()
            .any(|it| matches!(it.kind(), K::CondWord | K::CondUnary))
    };
    if is_array || may_be_array {
        let is_likely = is_array && name != "COMPREPLY" && !is_test();
        let is_indexed = cx.source.bytes().get(usize::from(whole.end())) == Some(&b'[');
        let help = if is_indexed {
            format!("an index goes inside the braces: ${{{name}[i]}}")
        } else {
            format!("write \"${{{name}[@]}}\" for them all, or ${{{name}[0]}} for the first")
        };
        cx.warn_or_doubt(
            Rule::ArrayAsString,
            is_likely,
            whole,
            format!("'{name}' is an array, and this is only its first element"),
        )
        .help(help);
    }
    None
}
