//! The `cd-and-back` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "cd-and-back",
    shellcheck: &[2103],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Command("cd", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`cd folder`, and later `cd ..` to return.

If the first fails, the second leaves the script in the wrong folder. A subshell returns by itself.

```bash faulty
cd docs || true
cd build # ysh: allow(unchecked-cd)
make
cd ..
```

Write instead:

```bash
(cd build && make)
```
";

/// How many commands back the first `cd` is sought.
const MAX_COMMANDS: usize = 64;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_back = |call: &Call| call.args.first().is_some_and(|it| is_among(it.str(), ".. -"));
    if !is_back(call)
        || cx.model.settings.is_ever_on("errexit")
        || parent_kind(call.node.syntax()) != Some(K::CommandList)
    {
        return None;
    }
    let earlier = std::iter::successors(previous_command(call.node.syntax()), |it| {
        previous_command(it.element().as_node()?)
    });
    if !is_back(
        earlier.take(MAX_COMMANDS).filter_map(|it| cx.call_of(&it)).find(|it| it.name == "cd")?,
    ) {
        cx.warn(Rule::CdAndBack, call.name_range, "this goes back from a cd that may have failed")
            .help("use a subshell: (cd folder && …)");
    }
    None
}
