//! The `wrong-call` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::arity::Callee;
use crate::lint::rules::ysh::arity::arguments;
use crate::lint::rules::ysh::arity::method_call;
use crate::lint::rules::ysh::unknown_capture::register_capture;

pub const RULE: Definition = Definition {
    code: "wrong-call",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::CallExpr], |cx, node| {
        cx.on_operands(node, |cx| func_call(cx, &ast::CallExpr(node.clone())))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A func run as a command, or a call of something that is not a func.

Procs are commands. Funcs are called in expressions, or with `call`.

```ysh faulty
func show(x) {
  echo $x
}
show (1)
```

Write instead:

```ysh
func show(x) {
  echo $x
}
call show(1)
```
";

fn func_call(cx: &mut Checker<'_>, call: &ast::CallExpr) -> Option<()> {
    let (callee, args) = (call.callee()?, call.args()?);
    let (name, range) = match &callee {
        Expr::Attr(it) if cx.model.id_at(it.name()?.range().start()).is_none() => {
            return method_call(cx, it, &args);
        }
        Expr::Attr(it) => (it.name()?.text().to_owned(), it.name()?.range()),
        _ => (cx.excerpt(callee.range()), callee.range()),
    };
    if matches!(&*name, "_group" | "_start" | "_end") && cx.model.id_at(range.start()).is_none() {
        register_capture(cx, call, &args);
    }
    let ty = cx.model.type_of(&callee)?;
    if ty.is("Proc") {
        cx.error(
            Rule::WrongCall,
            range,
            format!("'{name}' is a proc, and cannot be called in an expression"),
        )
        .help(format!("run it as a command, or capture its output with $({name})"));
    } else if !ty.is("Func") && !ty.is_object() {
        let hides_builtin = cx.builtins.func(&name).is_some();
        let finding = cx.error(
            Rule::WrongCall,
            range,
            format!("'{name}' is {}, not a func", ty.with_article()),
        );
        if hides_builtin {
            finding.help("the variable hides the builtin func of the same name; rename it");
        }
    }
    let signature = ty.signature().filter(|_| ty.is("Func"))?;
    arguments(cx, &Callee { name: &name, range, signature, filled: 0 }, Some(&args), "argument");
    None
}

pub fn func_as_command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let symbol = cx.model.symbol(cx.model.find(&call.name, call.scope)?);
    // Without typed arguments it may be a program of the same name.
    let is_certain = call.node.typed_args().is_some() && !cx.builtins.has_command(&call.name);
    if symbol.ty.as_ref()?.is("Func") && is_certain && !call.is_prefixed {
        cx.error(
            Rule::WrongCall,
            call.name_range,
            format!("'{}' is a func, not a command", call.name),
        )
        .help(format!("write call {}(…)", call.name));
    }
    None
}
