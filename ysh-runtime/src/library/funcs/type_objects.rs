//! The objects that stand for types, such as `Int` and `List[Str]`, and the float constants.

use ysh_value::{Dict, List, Map, Obj, Str, Value};

use super::objects::new_object;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

/// The names that [`builtin_constant`] knows. They hide funcs of the same name.
pub(crate) const CONSTANTS: &[&str] =
    &["Null", "Bool", "Int", "Float", "Str", "List", "Dict", "Obj", "NAN", "INFINITY"];

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "Obj(props: Dict, prototype: Obj|Null = null) -> Obj
Makes an object, which shares its properties with the dict. Obj.new() is the same. A func on the
prototype chain is a method, and gets the object as its first argument; one named M/NAME is called
as obj->NAME(). The chain may also hold __call__, __str__, __index__ and the proc __invoke__.

    func greet(self) { return (\"hello $[self.name]\") }
    var Person = Obj({greet}, null)
    echo $[Obj({name: 'Ann'}, Person).greet()]  # => hello Ann",
        |_, args| new_object(args, 0, 1),
    ),
    Func::new(
        "Type.__index__(params: Obj|List) -> Obj
Gives List or Dict its parameters, and always the same object for the same ones. The result has the
property unique_id; .name gives List or Dict, and .params the parameters.

    echo $[Dict[Str, Int].unique_id] $[List[Int] is List[Int]]  # => Dict[Str,Int] true",
        parameterize,
    ),
];

static NEW: &Func = &FUNCS[0];
static INDEX: &Func = &FUNCS[1];

#[derive(Default)]
struct State {
    /// The type objects that have been asked for, by their whole names.
    types: Map<Obj>,
    /// The `name` and `params` of those with parameters. Oils prints such a type without them.
    parts: Map<Dict>,
}

impl State {
    fn name_of(&self, value: &Value) -> Result<Str> {
        let found =
            self.types.iter().find(|(_, obj)| value.as_obj().is_some_and(|it| it.ptr_eq(obj)));
        let refuse = || {
            Unwind::type_error(format!("expected a type such as Int, got {}", value.type_name()))
        };
        found.map(|(name, _)| name.clone()).ok_or_else(refuse)
    }

    fn intern(&mut self, name: &Str, props: impl FnOnce() -> Dict) -> Value {
        let shared = self.types.values().next().and_then(Obj::prototype).cloned();
        let methods = || Obj::new(Dict::from_iter([("__index__", INDEX.value())]), None);
        let make = || Obj::new(props(), Some(shared.unwrap_or_else(methods)));
        self.types.get_or_insert_with(name, make).clone().into()
    }
}

/// A type object such as `Int`, or `NAN` or `INFINITY`: the same value each time.
pub(crate) fn builtin_constant(interp: &mut Interp, name: &[u8]) -> Option<Value> {
    let name = *CONSTANTS.iter().find(|constant| constant.as_bytes() == name)?;
    Some(match name {
        "NAN" => f64::NAN.into(),
        "INFINITY" => f64::INFINITY.into(),
        _ => interp.state_of::<State>().intern(&name.into(), || {
            let new = (name == "Obj").then(|| ("new", NEW.value()));
            [("name", name.into())].into_iter().chain(new).collect()
        }),
    })
}

/// The func that calling a type object runs. Only `Obj` has one.
pub(crate) fn type_constructor(interp: &mut Interp, obj: &Obj) -> Option<&'static Func> {
    interp.state_of::<State>().types.get_bytes("Obj").filter(|it| it.ptr_eq(obj)).map(|_| NEW)
}

/// The `name` or `params` of a type such as `List[Int]`.
pub(crate) fn type_part(interp: &mut Interp, value: &Value, part: &Str) -> Option<Value> {
    let state = interp.state_of::<State>();
    state.parts.get(&state.name_of(value).ok()?)?.get(part)
}

fn parameterize(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let name = interp.state_of::<State>().name_of(args.get(0)?)?;
    let params = match args.get::<&Value>(1)? {
        Value::List(list) => list.borrow().clone(),
        single => vec![single.clone()],
    };
    let wanted = match name.as_bytes() {
        b"List" => 1,
        b"Dict" => 2,
        _ => 0,
    };
    if wanted == 0 || params.len() != wanted {
        let given = params.len();
        return Err(Unwind::type_error(format!(
            "the number of type parameters of {name} should be {wanted}, got {given}"
        )));
    }
    let names = params
        .iter()
        .map(|param| interp.state_of::<State>().name_of(param))
        .collect::<Result<Vec<_>>>()?;
    let id = Str::concat(&[&name, b"[", &bstr::join(",", names), b"]"])?;
    let state = interp.state_of::<State>();
    state.parts.get_or_insert_with(&id, || {
        Dict::from_iter([("name", name.into()), ("params", List::from(params).into())])
    });
    let make = || Obj::new(Dict::from_iter([("unique_id", id.clone().into())]), None);
    Ok(state.types.get_or_insert_with(&id, make).clone().into())
}
