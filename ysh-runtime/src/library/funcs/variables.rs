//! Variables whose names are known only at run time.

use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::Place;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "Place->setValue(value) -> Null
Sets the variable that the place names, in the scope where &name was written.

    proc answer (; out) { call out->setValue(42) }
    answer (&x)
    echo $x  # => 42",
        |interp, args| {
            let value = args.get::<&Value>(1)?.clone();
            interp.set_place(Place::expect(args.get(0)?)?, value).map_err(Unwind::into_fatal)?;
            Ok(Value::Null)
        },
    ),
    Func::new(
        "getVar(name: Str)
The value of a local or global variable, or null if there is none.

    var size_x = 3
    echo $[getVar('size_' ++ 'x')] $[getVar('size_y')]  # => 3 null",
        |interp, args| {
            let var = interp.var(args.get::<&Str>(0)?);
            interp.lookup(var).map(Value::or_null)
        },
    ),
    Func::new(
        "setVar(name: Str, value; global: Bool = false) -> Null
Does what setvar does, or with global=true what setglobal does. The name may be any string, so a
proc can be given a name with a hyphen.

    call setVar('size_' ++ 'x', 3)
    echo $size_x  # => 3",
        set_var,
    ),
    Func::new(
        "shvarGet(name: Str)
The value of a variable in the running proc or in any of its callers, or null if there is none. It
reads what shvar sets.

    proc show { echo $[shvarGet('LEVEL')] }
    proc main { shvar LEVEL=debug { show } }
    main  # => debug",
        |interp, args| interp.dynamic_value(args.get::<&Str>(0)?).map(Value::or_null),
    ),
    Func::new(
        "getShFunction(name: Str) -> Proc|Null
The shell function of that name as a value, for its docComment(), or null if there is none.

    greet() {
      ### Says hello
      echo hello
    }
    echo $[getShFunction('greet').docComment()]  # => Says hello",
        |interp, args| {
            let function = interp.shell_function(args.get::<&Str>(0)?);
            Ok(function.map_or(Value::Null, |it| {
                Value::opaque(crate::library::methods::code::FunctionHandle(it))
            }))
        },
    ),
];

fn set_var(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (var, value) = (interp.var(args.get::<&Str>(0)?), args.get::<&Value>(1)?.clone());
    if args.named("global")?.unwrap_or(false) {
        interp.write_cell(var.id, value, true)?;
    } else {
        interp.assign(var, value)?;
    }
    Ok(Value::Null)
}
