//! The `redirect-order` rule.

use crate::lint::rules::common::clobbered_input::file_name;
use crate::lint::rules::common::clobbered_input::input_files;
use crate::lint::rules::common::sudo_redirect::sudo_redirect;
use crate::lint::rules::prelude::*;
use crate::lint::rules::sh::unquoted_expansion::unquoted;

pub const RULE: Definition = Definition {
    code: "redirect-order",
    shellcheck: &[2069],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(&[K::Redirected], |cx, node| redirects(cx, node, None)),
        Check::EveryCommand(|cx, call| redirects(cx, call.node.syntax(), Some(call))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`2>&1` before the redirect of standard output.

Redirects apply from left to right, so errors go where standard output went before.

```bash faulty
date 2>&1 >date.log
```

Write instead:

```bash
date >date.log 2>&1
```
";

/// The redirects among the children of `node`, which is `call` if it is a simple command.
fn redirects(cx: &mut Checker<'_>, node: &SyntaxNode, call: Option<&Call>) -> Option<()> {
    let redirects: Vec<_> = node.children().filter_map(ast::Redirect::cast).collect();
    let (mut early_copy, mut inputs) = (None, None);
    for redirect in &redirects {
        let (op, target) = (redirect.op()?, redirect.target()?);
        if cx.model.settings.splits_words()
            && !matches!(op, RedirectOp::HereDoc | RedirectOp::HereString)
        {
            unquoted(cx, &target, true);
        }
        let is_output = matches!(redirect.descriptor(), None | Some(Descriptor::Number(1)));
        if cx.source.slice(redirect.range()) == b"2>&1" {
            early_copy = Some(redirect.range()).filter(|_| redirects[0] == *redirect);
        } else if is_output && matches!(op, RedirectOp::Write | RedirectOp::Append) {
            // In a pipeline or a substitution, this is how standard error alone is captured.
            let is_captured = || {
                node.ancestors().any(|it| {
                    matches!(
                        it.kind(),
                        K::Pipeline
                            | K::CommandSub
                            | K::Backtick
                            | K::ProcessSub
                            | K::CommandSplice
                    )
                })
            };
            if let Some(range) = early_copy.take().filter(|_| !is_captured()) {
                cx.warn(
                    Rule::RedirectOrder,
                    range,
                    "errors still go to the old standard output, not to the file",
                )
                .help("put 2>&1 after the other redirect");
            }
            let file = file_name(cx, target.range());
            let Some(call) = call.filter(|_| !file.starts_with("/dev/")) else { continue };
            if call.name == "sudo" {
                sudo_redirect(cx, redirect, &file);
            }
            if op == RedirectOp::Write
                && inputs.get_or_insert_with(|| input_files(cx, call)).contains(&file)
            {
                let message = "this file is emptied before the command reads it";
                cx.warn(Rule::ClobberedInput, target.range(), message)
                    .help("write to another file, then move that into place");
            }
        }
    }
    None
}
