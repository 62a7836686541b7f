//! `__builtins__`: what a name means when no variable has it. Each value is made on first use.

use ysh_value::{Dict, Obj, Value};

use crate::eval::Interp;
use crate::eval::native::{Func, Library};
use crate::eval::variables::BUILTIN_VARIABLES;
use crate::eval::vm::Stdin;
use crate::library::funcs::CONSTANTS;
use crate::library::funcs::type_objects::builtin_constant;

/// The values that must be the same each time.
#[derive(Default)]
struct Made {
    io: Option<Obj>,
    vm: Option<Obj>,
    builtins: Option<Obj>,
    /// An embedder's.
    added: ysh_value::Map,
}

/// Every name that [`global`] knows, but for an embedder's.
pub(crate) fn global_names(interp: &Interp) -> Vec<&'static str> {
    let funcs = interp.library.all_funcs().filter(|func| func.receiver().is_none());
    let funcs = funcs.map(Func::name).filter(|name| !CONSTANTS.contains(name));
    let objects = ["io", "_io", "vm", "__builtins__"];
    CONSTANTS.iter().chain(BUILTIN_VARIABLES).copied().chain(objects).chain(funcs).collect()
}

pub(crate) fn global(interp: &mut Interp, name: &[u8]) -> Option<Value> {
    let (library, made) = (interp.library, interp.state_of::<Made>());
    if let Some(func) = made.added.get_bytes(name) {
        return Some(func.clone());
    }
    let object = match name {
        b"io" | b"_io" => made.io.get_or_insert_with(|| {
            object(library, "io", Dict::from_iter([("stdin", Value::opaque(Stdin))]))
        }),
        b"vm" => made.vm.get_or_insert_with(|| object(library, "vm", Dict::new())),
        b"__builtins__" => return Some(builtins_object(interp).into()),
        _ => {
            let func = || library.func(name).filter(|func| func.receiver().is_none());
            let found = builtin_constant(interp, name).or_else(|| func().map(Func::value));
            return found.or_else(|| interp.builtin_variable(name));
        }
    };
    Some(object.clone().into())
}

/// Adds a name, or replaces one that code may have looked up already.
pub(crate) fn add_global(interp: &mut Interp, name: &str, value: Value) {
    let made = interp.state_of::<Made>();
    if let Some(all) = &made.builtins {
        all.props().insert(name, value.clone());
    }
    made.added.insert(name.into(), value);
    interp.store.forget_builtin(name.as_bytes());
}

fn builtins_object(interp: &mut Interp) -> Obj {
    if let Some(builtins) = &interp.state_of::<Made>().builtins {
        return builtins.clone();
    }
    let names = global_names(interp).into_iter().filter(|name| *name != "__builtins__");
    let all: Dict =
        names.filter_map(|name| Some((name, global(interp, name.as_bytes())?))).collect();
    let made = interp.state_of::<Made>();
    all.borrow_mut().extend(made.added.iter().map(|(name, it)| (name, it.clone())));
    made.builtins.insert(Obj::new(all, None)).clone()
}

/// An object whose prototype has the catalogue's methods of `name`.
fn object(library: &Library, name: &str, properties: Dict) -> Obj {
    let methods = Dict::new();
    for method in library.methods_of(name) {
        if !method.is_mutating() {
            methods.insert(method.short_name(), method.value());
        }
        // Older scripts call every method of `io` with `->`.
        if method.is_mutating() || name == "io" {
            methods.insert(format!("M/{}", method.short_name()), method.value());
        }
    }
    Obj::new(properties, Some(Obj::new(methods, None)))
}
