//! YSH's error handling: `try`, `failed`, `error`, `boolstatus` and `assert`.

use ysh_syntax::ast::CompareOp;
use ysh_value::{Dict, Value};

use crate::base::diagnostic::DiagnosticKind;
use crate::base::error::{Reach, Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Bindings, QuotedExpr};
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

/// The status of `error` when it is given none.
const USER_ERROR_STATUS: i32 = 10;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "try { COMMANDS }
Runs the block until a command fails or an error is raised, and succeeds. _error.code is then the
status, which is 0 if nothing failed, and after a failure _error.message says what went wrong.
A mistake in the script is not caught, and ends it: an undefined variable, an assignment to a
const, or code that a strict option refuses.

    try { error 'no disk' (code=7) }
    echo $[_error.code] $[_error.message]  # => 7 no disk",
        |interp, call| {
            Spec::NONE.parse(call.words())?.at_most(0)?;
            let block = call.required_block()?;
            interp.attempt(|interp| interp.run_block(block).map(|()| 0))
        },
    )
    .typed(),
    Builtin::new(
        "failed
Succeeds if the last try caught a failure.

    try { false }
    if failed { echo caught }  # => caught",
        |interp, call| {
            Spec::NONE.parse(call.words())?.at_most(0)?;
            let code = interp.exec.error.as_ref().and_then(|error| error.get("code"));
            Ok(i32::from(code.is_none_or(|code| !code.is_truthy())))
        },
    ),
    Builtin::new(
        "error MESSAGE (code=10, ...fields)
Raises an error. It ends the script with the code as its status, unless try catches it: then the
message, the code and any other named arguments are in _error. An error with a usage field is
meant for the script's user: it is shown as its message and that text, with no place in the code.

    try { error 'not found' (path='a.txt') }
    echo $[_error.code] $[_error.path]  # => 10 a.txt",
        error,
    )
    .typed(),
    Builtin::new(
        "boolstatus COMMAND...
Runs a command that answers yes with status 0 and no with status 1. Any other status is an error,
even in a condition.

    if ! boolstatus test -d /no/such/folder { echo no }  # => no",
        boolstatus,
    )
    .typed(),
    Builtin::new(
        "assert [EXPRESSION]
Raises an error with status 3 unless the expression is true. A failed === shows both sides. It also
takes a value: assert (x).

    assert [1 + 1 === 2]
    echo passed  # => passed",
        assert,
    )
    .typed(),
];

fn error(_: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = call.words();
    let words = words.strip_prefix(&["--".into()]).unwrap_or(words);
    if words.is_empty() {
        return Err(Unwind::usage("expected a message"));
    }
    if !call.positional().is_empty() {
        return Err(
            Unwind::type_error("error takes only named arguments").with_hint("write (code=10)")
        );
    }
    let status = match call.named("code") {
        None => USER_ERROR_STATUS,
        Some(Value::Int(0)) => return Err(Unwind::usage("the code cannot be 0")),
        Some(code) => code.as_int().and_then(|code| code.try_into().ok()).ok_or_else(|| {
            Unwind::type_error(format!("the code should be a small Int, got {}", code.type_name()))
        })?,
    };
    let named = call.typed.iter().flat_map(|typed| &typed.named);
    let fields: Dict = named.filter(|(name, _)| *name != "code").cloned().collect();
    let message = String::from_utf8_lossy(&bstr::join(" ", words)).into_owned();
    Err(Unwind::new(Reach::Script, status, message)
        .of_kind(DiagnosticKind::Raised)
        .with_properties(fields))
}

fn boolstatus(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let argv = Spec::NONE.parse(call.words())?.operands;
    let name = argv.first().ok_or_else(|| Unwind::usage("expected a command"))?;
    let result = interp.run_invocation(&Invocation { argv, typed: call.typed });
    match interp.status_after(result)? {
        status @ (0 | 1) => Ok(status),
        status => {
            let message = format!("boolstatus expected status 0 or 1 from '{name}', got {status}");
            Err(Unwind::new(Reach::Script, status, message))
        }
    }
}

fn assert(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    Spec::NONE.parse(call.words())?.at_most(0)?;
    call.check_typed(1, &[])?;
    let (Some(typed), [argument]) = (call.typed, call.positional()) else {
        return Err(Unwind::type_error("assert needs an expression").with_hint("assert [x > 0]"));
    };
    let fail = |message: &str| Err(Unwind::type_error(message).at(typed.span));
    let Some(expr) = QuotedExpr::of(argument) else {
        if argument.is_truthy() {
            return Ok(0);
        }
        show(interp, &[("Value: ", argument)])?;
        return fail("the asserted value is not true");
    };
    let holds = match interp.eval_sides(expr)? {
        Some((op, Value::List(sides))) => {
            let [left, right] = [0, 1].map(|side| sides.get(side).unwrap_or(Value::Null));
            let holds = interp.test(op, &left, &right)?;
            if !holds && op == CompareOp::Eq {
                show(interp, &[("Expected: ", &left), ("Got:      ", &right)])?;
                let mut texts = [&left, &right].into_iter().filter_map(Value::as_str);
                if let Some(hint) = texts.find_map(|text| ysh_value::hidden_bytes(text)) {
                    return fail("the assertion does not hold").map_err(|it| it.with_hint(hint));
                }
            }
            holds
        }
        _ => interp.eval_expr(expr, &Bindings::default())?.is_truthy(),
    };
    if holds { Ok(0) } else { fail("the assertion does not hold") }
}

fn show(interp: &mut Interp, values: &[(&str, &Value)]) -> Result<()> {
    interp.print(b"\n")?;
    values.iter().try_for_each(|(label, value)| {
        interp.print(label.as_bytes())?;
        interp.print_value(value)
    })
}
