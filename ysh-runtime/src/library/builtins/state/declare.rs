//! `declare`, `typeset`, `local`, `export` and `readonly`. They are half syntax, so the work is in `eval`.

use crate::code::assign::Declarer;
use crate::eval::declarations::run;
use crate::eval::native::Builtin;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "local [-aAiIlnprtux] [-] [NAME[=VALUE]...]
Like declare, but only in a function. `local -` puts the options of set back when the function ends.

    # osh
    x=outer; f() { local x=inner; }; f; echo $x  # => outer",
        |interp, call| run(Declarer::Local, interp, call),
    )
    .typed(),
    Builtin::new(
        "declare [-aAfFgiIlnprtux] [+ilnrtux] [NAME[=VALUE]...]
Sets variables and their attributes. In a function they are local, unless -g is given. A + takes an
attribute away. -a is an indexed array and -A an associative one, -i evaluates what is assigned as
arithmetic, -l and -u change its case, -n refers to another variable, -r is read-only, -x is exported,
and -I starts a local as a copy of what it hides. -p prints commands that make the variables again.
With -f the names are functions, and are printed unless an attribute is given; -F prints their names.

    # osh
    declare -i n=6*7; declare -p n  # => declare -i n=42",
        |interp, call| run(Declarer::Declare, interp, call),
    )
    .typed(),
    Builtin::new(
        "typeset [-aAfFgiIlnprtux] [+ilnrtux] [NAME[=VALUE]...]
Another name for declare.

    # osh
    typeset -u word=loud; echo $word  # => LOUD",
        |interp, call| run(Declarer::Typeset, interp, call),
    )
    .typed(),
    Builtin::new(
        "export [-fnp] [NAME[=VALUE]...]
Puts variables, or with -f functions, in the environment of programs. -n takes them out again, and -p
lists them. In YSH, assign to ENV instead.

    # osh
    export WHO=Ann; sh -c 'echo $WHO'  # => Ann",
        |interp, call| run(Declarer::Export, interp, call),
    )
    .special()
    .typed(),
    Builtin::new(
        "readonly [-aAfp] [NAME[=VALUE]...]
Keeps variables, or with -f functions, from being changed or unset. -p lists them.

    # osh
    readonly limit=3; unset limit 2>/dev/null; echo $limit  # => 3",
        |interp, call| run(Declarer::Readonly, interp, call),
    )
    .special()
    .typed(),
];
