//! The `unclosed-here-doc` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unclosed-here-doc",
    shellcheck: &[1039, 1040, 1041, 1042, 1043, 1044, 1118, 1119, 1120, 1121, 1122],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::Redirect], |cx, node| check(cx, &ast::Redirect(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A here-document whose end is never found.

The delimiter must stand alone on its line, with nothing before it but the tabs that `<<-` allows.
Otherwise the rest of the script becomes part of the text.

```bash faulty
cat <<END
hello
  END
```

Write instead:

```bash
cat <<END
hello
END
```
";

fn check(cx: &mut Checker<'_>, redirect: &Redirect) -> Option<()> {
    if redirect.op()? != RedirectOp::HereDoc {
        return None;
    }
    let body = redirect.here_doc(cx.source)?;
    let delimiter = redirect.target()?.constant(cx.source).filter(|it| !it.is_empty())?;
    let mut start = 0;
    if body.is_terminated() {
        let after = cx.source.bytes().get(usize::from(body.range().end())..)?;
        if after.starts_with(b")") && !cx.source.slice(body.range()).ends_with(b"\n") {
            cx.doubt(
                Rule::UnclosedHereDoc,
                body.syntax().last_token()?.text_range(),
                "only bash ends a here-document at a delimiter before a )",
            )
            .help("put the ) on the next line");
        }
        return None;
    }
    for line in cx.source.slice(body.range()).split(|&byte| byte == b'\n') {
        let code = line.trim_ascii_start();
        if code.get(..delimiter.len()).is_some_and(|it| it.eq_ignore_ascii_case(&delimiter)) {
            let help = match code {
                _ if !code.starts_with(&delimiter) => "match the case of the delimiter",
                _ if code.len() > delimiter.len() => {
                    "remove what follows the delimiter, spaces too"
                }
                _ => "remove the indent; <<- allows tabs, but not spaces",
            };
            cx.warn(
                Rule::UnclosedHereDoc,
                inside(body.range(), start, line.len()),
                "this line does not end the here-document",
            )
            .help(help);
            return None;
        }
        start += line.len() + 1;
    }
    cx.warn(
        Rule::UnclosedHereDoc,
        redirect.range(),
        "this here-document runs to the end of the file",
    )
    .help("end it with its delimiter");
    None
}
