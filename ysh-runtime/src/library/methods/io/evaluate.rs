//! Evaluating blocks and expressions, with effects or purely.

use ysh_value::{Dict, List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Bindings, Block, QuotedExpr, Run};
use crate::eval::native::{Args, Func};
use crate::eval::vm::CallKind;

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "io->eval(block: Command; dollar0: Str = null, pos_args: List[Str] = null, vars: Dict = null, to_dict: Bool = false, in_captured_frame: Bool = false) -> Dict|Null
Runs a block in a new scope inside the one where it was written, or with in_captured_frame=true in
that scope itself. `dollar0` sets $0, `pos_args` sets $1 and the rest, and `vars` declares
variables. With to_dict=true it returns the variables of the new scope, except those that end in _.

    call io->eval(^(echo $1 $who), pos_args=['hello'], vars={who: 'Ann'})  # => hello Ann
    = io->eval(^(var size = 3; var scratch_ = 0;), to_dict=true)  # => (Dict)  {size: 3}",
        |interp, args| eval(interp, args, 1),
    ),
    Func::new(
        "io->evalExpr(expr: Expr; dollar0: Str = null, pos_args: List[Str] = null, vars: Dict = null)
The value of an unevaluated expression. The named arguments are those of io->eval().

    var is_large = ^[size > 10]
    echo $[io->evalExpr(is_large, vars={size: 12})]  # => true",
        |interp, args| eval_expr(interp, args, 1),
    ),
    Func::new(
        "io->evalToDict(block: Command; dollar0: Str = null, pos_args: List[Str] = null, vars: Dict = null) -> Dict
The older spelling of io->eval(block, to_dict=true).

    echo $[io->evalToDict(^(var size = 3;)).size]  # => 3",
        |interp, args| to_dict(interp, block_at(args, 1)?, &bindings(args)?),
    ),
    Func::new(
        "io->evalInFrame(block: Command, frame: Frame) -> Null
Runs a block as if it were written in the scope of a frame, where its variables are declared too.

    proc declare-size { call io->evalInFrame(^(var size = 3;), vm.getFrame(-2)) }
    declare-size
    echo $size  # => 3",
        |interp, args| {
            let bound = crate::library::methods::vm::bind_frame(args, 1)?;
            as_call(interp, |interp| interp.run_block(Block::expect(&bound)?)).map(|()| Value::Null)
        },
    ),
    Func::new(
        "eval(block: Command; dollar0: Str = null, pos_args: List[Str] = null, vars: Dict = null, to_dict: Bool = false, in_captured_frame: Bool = false) -> Dict|Null
Like io->eval(), in pure mode: the block reaches no file, process, environment, clock or signal.
An attempt is an error with code 5, or 127 for an external command.

    = eval(^(var area = 6 * 7;), to_dict=true)  # => (Dict)  {area: 42}
    try { call eval(^(var files = $(ls);)) }
    echo $[_error.code]  # => 5",
        |interp, args| interp.purely(|interp| eval(interp, args, 0)),
    ),
    Func::new(
        "evalExpr(expr: Expr; dollar0: Str = null, pos_args: List[Str] = null, vars: Dict = null)
Like io->evalExpr(), in pure mode. See eval().

    echo $[evalExpr(^[width * 2], vars={width: 21})]  # => 42",
        |interp, args| interp.purely(|interp| eval_expr(interp, args, 0)),
    ),
];

pub(crate) fn block_at<'a>(args: &Args<'a>, index: usize) -> Result<&'a Block> {
    args.get::<&Value>(index)?.downcast_ref().ok_or_else(|| args.wrong_type(index, "a Command"))
}

fn eval(interp: &mut Interp, args: &Args<'_>, index: usize) -> Result<Value> {
    let (block, with) = (block_at(args, index)?, bindings(args)?);
    let run = match (args.named("to_dict")?, args.named("in_captured_frame")?) {
        (Some(true), Some(true)) => {
            return Err(Unwind::type_error("to_dict and in_captured_frame exclude each other"));
        }
        (Some(true), _) => return to_dict(interp, block, &with),
        (_, Some(true)) => Run::InCapturedFrame,
        _ => Run::InNewFrame,
    };
    as_call(interp, |interp| interp.eval_block(block, run, &with)).map(|()| Value::Null)
}

fn to_dict(interp: &mut Interp, block: &Block, with: &Bindings) -> Result<Value> {
    as_call(interp, |interp| interp.eval_block_to_dict(block, with)).map(Value::Dict)
}

fn eval_expr(interp: &mut Interp, args: &Args<'_>, index: usize) -> Result<Value> {
    let expr = QuotedExpr::of(args.get(index)?).ok_or_else(|| args.wrong_type(index, "an Expr"))?;
    let with = bindings(args)?;
    as_call(interp, |interp| interp.eval_expr(expr, &with))
}

/// Makes an evaluation show in the chain of calls.
fn as_call<T>(interp: &mut Interp, body: impl FnOnce(&mut Interp) -> Result<T>) -> Result<T> {
    interp.in_call(CallKind::Eval, &"eval".into(), body)
}

fn bindings(args: &Args<'_>) -> Result<Bindings> {
    let entries = |vars: &Dict| {
        vars.borrow().iter().map(|(name, value)| (name.clone(), value.clone())).collect()
    };
    Ok(Bindings {
        dollar0: args.named::<&Str>("dollar0")?.cloned(),
        positional: args.named("pos_args")?.map(words).transpose()?,
        vars: args.named("vars")?.map(entries).unwrap_or_default(),
    })
}

fn words(list: &List) -> Result<Vec<Str>> {
    let word = |item: &Value| {
        let refuse = || format!("'pos_args' should hold only Str, got {}", item.type_name());
        item.as_str().cloned().ok_or_else(|| Unwind::type_error(refuse()))
    };
    list.borrow().iter().map(word).collect()
}
