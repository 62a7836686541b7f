//! The `unknown-import` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unknown-import",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(imports)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A name that a module does not provide.

It covers `use --pick`, `module.name`, `module name`, and a name in `__provide__` that the module
itself lacks.

```ysh faulty
use $LIB_YSH/math.ysh --pick maximum
```

Write instead:

```ysh
use $LIB_YSH/math.ysh --pick max
```
";

fn imports(cx: &mut Checker<'_>) {
    let model = cx.model;
    for import in &model.imports {
        if let Import::NotProvided { range, name, module } = import {
            let members = model.members(*module).into_iter().flat_map(|it| it.keys());
            let near = cx.suggestion(name, members.map(|name| &**name));
            let message = format!("the module does not provide '{name}'");
            cx.error(Rule::UnknownImport, *range, message).suggest(near);
        }
    }
    for (name, range) in model.provided.iter().flatten() {
        if model.find(name, ScopeId::FILE).is_none()
            && !model.is_open
            && !model.mentioned.contains(name)
        {
            let near = cx.suggestion(name, model.visible(ScopeId::FILE).map(Symbol::name));
            cx.error(Rule::UnknownImport, *range, format!("'{name}' is provided but not defined"))
                .suggest(near);
        }
    }
}

pub fn module_member(cx: &mut Checker<'_>, base: &Expr, token: &ast::Name) -> Option<()> {
    let module = cx.model.type_of(base)?;
    if !module.members().any(|it| it == token.text()) && !cx.model.keys.contains(token.text()) {
        let near = cx.suggestion(token.text(), module.members());
        let message = format!("'{}' does not provide '{}'", cx.excerpt(base.range()), token.text());
        cx.error(Rule::UnknownImport, token.range(), message).suggest(near);
    }
    None
}
