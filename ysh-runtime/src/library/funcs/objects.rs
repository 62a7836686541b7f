//! Making objects and taking them apart.

use ysh_value::{Dict, Obj, Value};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "Object(prototype: Obj|Null, props: Dict) -> Obj
Makes an object, which shares its properties with the dict. It is Obj() with the arguments swapped.

    func area(self) { return (self.w * self.h) }
    var Rect = Object(null, {area})
    echo $[Object(Rect, {w: 2, h: 3}).area()]  # => 6",
        |_, args| new_object(args, 1, 0),
    ),
    Func::new(
        "first(obj: Obj) -> Dict
The dict that holds an object's own properties. Changing it changes the object.

    echo $[first(Obj({x: 1}, null)).x]  # => 1",
        props,
    ),
    Func::new(
        "rest(obj: Obj) -> Obj|Null
The next object on the prototype chain, or null at its end.

    var Base = Obj({kind: 'base'}, null)
    echo $[rest(Obj({}, Base)).kind] $[rest(Base)]  # => base null",
        prototype,
    ),
    Func::new(
        "propView(obj: Obj) -> Dict
Another name for first().

    echo @[keys(propView(Obj({x: 1, y: 2}, null)))]  # => x y",
        props,
    ),
    Func::new(
        "prototype(obj: Obj) -> Obj|Null
Another name for rest().

    echo $[prototype(Obj({}, null))]  # => null",
        prototype,
    ),
];

/// An object from the arguments at these two positions.
#[inline]
pub(super) fn new_object(args: &Args<'_>, props: usize, prototype: usize) -> Result<Value> {
    let prototype = match args.positional.get(prototype) {
        Some(Value::Obj(obj)) => Some(obj.clone()),
        Some(Value::Null) | None => None,
        Some(_) => return Err(args.wrong_type(prototype, "an Obj or null")),
    };
    Ok(Obj::new(args.get::<&Dict>(props)?.clone(), prototype).into())
}

fn props(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    Ok(args.get::<&Obj>(0)?.props().clone().into())
}

fn prototype(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    Ok(args.get::<&Obj>(0)?.prototype().cloned().into())
}
