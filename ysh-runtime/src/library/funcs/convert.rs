//! `type()` and the conversions between types.

use ysh_value::{Dict, List, Str, Value, number, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::hints::STR_IS_NO_LIST;
use crate::eval::native::{Args, Func};
use crate::library::methods::vm::FrameHandle;

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "type(value) -> Str
The name of a value's type.

    echo $[type(1)] $[type('a')] $[type([])]  # => Int Str List",
        |_, args| Ok(args.get::<&Value>(0)?.type_name().into()),
    ),
    Func::new(
        "bool(value) -> Bool
False for null, false, zero, and an empty string, list or dict. True for everything else.

    echo $[bool('')] $[bool([0])]  # => false true",
        |_, args| Ok(args.get::<&Value>(0)?.is_truthy().into()),
    ),
    Func::new(
        "int(value: Int|Float|Str|Bool, base: Int = 10) -> Int
Converts to an integer. A float loses its fraction. A string may have space around it, a sign and
underscores, and is read in a base from 2 to 36.

    echo $[int(-2.7)] $[int(' 1_000 ')] $[int('ff', 16)]  # => -2 1000 255",
        int,
    ),
    Func::new(
        "float(value: Int|Float|Str) -> Float
Converts to a floating-point number.

    echo $[float(3)] $[float('2.5e2')] $[float('.5')]  # => 3.0 250.0 0.5",
        float,
    ),
    Func::new(
        "str(value) -> Str
The text that $[value] gives. Lists and dicts have none: use join() or toJson().

    echo $[str(42) ++ str(null)]  # => 42null",
        |interp, args| interp.text_of(args.get(0)?).map(Value::Str),
    ),
    Func::new(
        "list(items: List|Dict|Range = []) -> List
A new list of a list's items, a dict's keys or a range's integers.

    echo @[list(1 ..= 3)]  # => 1 2 3",
        |_, args| {
            Ok(if args.positional.is_empty() { List::new() } else { copy_items(args)? }.into())
        },
    ),
    Func::new(
        "dict(entries: Dict|List|Obj|Frame = {}) -> Dict
A new dict of a dict's entries, a list's [key, value] pairs, an object's own properties, a frame's
variables or a bash array's elements.

    var original = {a: 1}
    var copy = dict(original)
    setvar copy.a = 2
    echo $[original.a] $[copy.a]  # => 1 2",
        dict,
    ),
];

fn int(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    if let Some(base) = args.optional::<i64>(1)? {
        let Ok(base @ 2..=36) = u32::try_from(base) else {
            return Err(Unwind::type_error(format!("int(): the base is {base}, not from 2 to 36")));
        };
        let parsed = number::parse_int_in_base(args.get::<&Str>(0)?, base)?;
        let hint = ysh_value::hidden_bytes(args.get::<&Str>(0)?).map(str::to_owned);
        return parsed.ok_or_else(|| {
            Unwind::type_error(format!("int(): the text is not in base {base}"))
                .edit(|it| it.hint = hint)
        });
    }
    match args.get::<&Value>(0)? {
        Value::Bool(bool) => Ok(Value::Int((*bool).into())),
        Value::Float(float) => number::truncate(*float)
            .ok_or_else(|| Unwind::type_error("int(): an infinity or NaN has no integer value")),
        value @ (Value::Int(_) | Value::BigInt(_) | Value::Str(_)) => Ok(ops::to_int(value)?),
        _ => Err(args.wrong_type(0, "an Int, Float, Str or Bool")),
    }
}

fn float(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    match args.get::<&Value>(0)? {
        // Reading it as a float first keeps the sign of `-0`.
        Value::Str(text) if let Some(float) = number::parse_float(text) => Ok(float.into()),
        Value::Str(text) if let Some(float) = with_bare_point(text) => Ok(float.into()),
        value @ (Value::Int(_) | Value::BigInt(_) | Value::Float(_) | Value::Str(_)) => {
            Ok(ops::to_float(value)?.into())
        }
        _ => Err(args.wrong_type(0, "an Int, Float or Str")),
    }
}

/// `.5` as bc prints it, or `5.`.
fn with_bare_point(text: &[u8]) -> Option<f64> {
    let text = str::from_utf8(text.trim_ascii()).ok()?;
    text.parse().ok().filter(|_| text.contains('.'))
}

/// What a loop over the first argument would visit.
pub(super) fn copy_items(args: &Args<'_>) -> Result<List> {
    items_at(args, 0, usize::MAX)
}

/// What a loop over an argument would visit. A range stops after `most` integers.
pub(super) fn items_at(args: &Args<'_>, index: usize, most: usize) -> Result<List> {
    Ok(match args.get::<&Value>(index)? {
        Value::List(list) => {
            let copy = List::try_with_capacity(list.len())?;
            copy.borrow_mut().extend_from_slice(&list.borrow());
            copy
        }
        Value::Dict(dict) => dict.borrow().keys().cloned().collect(),
        Value::BashArray(array) => array.borrow().values().cloned().collect(),
        Value::Range(range) => {
            let len = range.end().saturating_sub(range.start()).max(0);
            let len = usize::try_from(len).unwrap_or(usize::MAX).min(most);
            let list = List::try_with_capacity(len)?;
            list.borrow_mut().extend((range.start()..range.end()).take(len).map(Value::Int));
            list
        }
        other => {
            let error = args.wrong_type(index, "a List, Dict or Range");
            return Err(match other.type_name() {
                "Str" => error.with_hint(STR_IS_NO_LIST),
                "Stdin" => error.with_hint("[line for line in io.stdin] lists the lines"),
                _ => error,
            });
        }
    })
}

fn dict(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let dict = match args.positional.first() {
        None => Dict::new(),
        Some(Value::Dict(dict)) => dict.copy(),
        Some(Value::List(pairs)) => from_pairs(pairs)?,
        Some(Value::Obj(obj)) => obj.props().copy(),
        Some(Value::BashAssoc(assoc)) => {
            assoc.borrow().iter().map(|(key, text)| (key, text.clone().into())).collect()
        }
        Some(Value::BashArray(array)) => array
            .borrow()
            .iter()
            .map(|(at, text)| (Str::from_int(at), text.clone().into()))
            .collect(),
        Some(value) if let Some(frame) = value.downcast_ref::<FrameHandle>() => {
            frame.variables(interp)
        }
        Some(_) => return Err(args.wrong_type(0, "a Dict, List, Obj or Frame")),
    };
    Ok(dict.into())
}

fn from_pairs(pairs: &List) -> Result<Dict> {
    let dict = Dict::new();
    for (at, pair) in pairs.borrow().iter().enumerate() {
        let Some([key, value]) = pair.as_list().and_then(|it| it.borrow().as_array().cloned())
        else {
            return Err(Unwind::type_error(format!(
                "dict(): item {at} is not a [key, value] pair"
            )));
        };
        ops::set_index(&dict.clone().into(), &key, value)?;
    }
    Ok(dict)
}
