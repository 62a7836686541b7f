//! The `syntax` rule.

use super::undefined_variable::undeclared_target;
use crate::lint::rules::prelude::*;
use crate::{Fragment, ParseOptions};

pub const RULE: Definition = Definition {
    code: "syntax",
    shellcheck: &[
        1009, 1014, 1019, 1020, 1026, 1028, 1029, 1033, 1035, 1036, 1038, 1045, 1046, 1047, 1048,
        1049, 1050, 1051, 1052, 1053, 1054, 1055, 1056, 1057, 1058, 1059, 1060, 1061, 1062, 1063,
        1064, 1065, 1067, 1069, 1070, 1072, 1073, 1074, 1075, 1081, 1085, 1086, 1088, 1089, 1095,
        1098, 1099, 1106, 1109, 1116, 1129, 1130, 1131, 1133, 1137, 1141, 1142, 2057, 2058, 2082,
        2108, 2110, 2122, 2180, 2296, 2297, 2298, 2299, 2300, 2301, 2326,
    ],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(&[K::ArithSub, K::ArithCommand], malformed_arith),
        Check::Node(&[K::BracedVar], |cx, node| {
            bad_substitution(cx, &ast::BracedVar(node.clone()))
        }),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Code that does not parse.

Every syntax error in a file is reported, and no other rule runs until they are gone. A malformed
`${ }` is only a warning, since bash refuses it only when it is expanded.

```ysh faulty
if (len(ARGV) == 0) {
  echo 'no arguments'
}
```

Write instead:

```ysh
if (len(ARGV) === 0) {
  echo 'no arguments'
}
```
";

/// Reports the parser's errors, and says whether any leaves the tree in doubt.
pub fn syntax_errors(cx: &mut Checker<'_>) -> bool {
    let diagnostics = cx.model.parse.diagnostics();
    let mut is_broken = false;
    // An alias may stand for any piece of syntax.
    let alias = cx.model.calls.iter().find(|call| call.name == "alias");
    let first_alias = alias
        .filter(|_| cx.model.settings.is_ever_on("expand_aliases"))
        .map(|call| call.name_range.start());
    let constants: HashSet<_> = cx.findings.iter().map(|it| (it.rule, it.range)).collect();
    for error in diagnostics {
        // The parser checks the `setvar`s of a proc, but those mistakes have rules of their own.
        if constants.contains(&(Rule::ConstAssignment, error.range)) || undeclared_target(cx, error)
        {
            continue;
        }
        is_broken = true;
        let is_certain = first_alias.is_none_or(|alias| error.range.start() < alias);
        cx.report(Rule::Syntax, is_certain, error.range, &error.message).help = error.help.clone();
    }
    if is_broken {
        cx.findings.retain(|it| matches!(it.rule, Rule::Syntax | Rule::CarriageReturn));
    }
    is_broken
}

fn bad_substitution(cx: &mut Checker<'_>, var: &ast::BracedVar) -> Option<()> {
    if var.is_bad() {
        let message = format!("{} is not a valid substitution", cx.excerpt(var.range()));
        // Scripts for several shells hold zsh's forms in branches that bash never takes.
        cx.warn(Rule::Syntax, var.range(), message);
    }
    None
}

/// Arithmetic is parsed only once it is expanded, so the parser leaves its faults to be found here.
fn malformed_arith(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let arith = node
        .children()
        .find_map(ast::ArithText::cast)
        .filter(|it| it.expr().is_none() && !it.is_blank())?;
    let (text, start) = (cx.source.slice(arith.range()), arith.range().start());
    let has_any = |marks: &[u8]| text.iter().any(|byte| marks.contains(byte));
    let is_fraction = |it: &[u8]| matches!(it, [whole, b'.', part] if whole.is_ascii_digit() && part.is_ascii_digit());
    let is_computed = has_any(b"[{`") || memchr::memmem::find(text, b"$(").is_some();
    if let Some(at) = text.windows(3).position(is_fraction).filter(|_| !is_computed) {
        let range = TextRange::at(start + TextSize::from(at as u32), 3.into());
        if cx.model.settings.shell == Some(Shell::Ksh) {
            return None;
        }
        cx.report(
            Rule::BadNumber,
            is_fatal_arithmetic(node),
            range,
            "shell arithmetic has only integers",
        )
        .help("scale the numbers, or use awk or a YSH expression");
    } else if !is_computed && !has_any(b"$\"'\\") {
        let parse = crate::parse_fragment(Fragment::Arith, text, ParseOptions::OSH);
        let error = parse.diagnostics().first()?;
        // A failed `(( ))` is only a false condition.
        cx.report(Rule::Syntax, node.kind() == K::ArithSub, error.range + start, &error.message);
    }
    None
}
