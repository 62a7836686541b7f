//! `__builtins__`: what a name means when no variable has it. Each value is made on first use.

use ysh_value::{Dict, Obj, Value};

use crate::eval::Interp;
use crate::eval::native::Func;
use crate::eval::variables::BUILTIN_VARIABLES;
use crate::eval::vm::Stdin;
use crate::library::catalogue;
use crate::library::funcs::CONSTANTS;

#[derive(Default)]
pub(crate) struct State {
    io: Option<Obj>,
    vm: Option<Obj>,
    builtins: Option<Obj>,
}

/// Every name that [`Interp::builtin_value`] knows, but for an embedder's.
pub(crate) fn builtin_names() -> impl Iterator<Item = &'static str> {
    let funcs = free_funcs().map(Func::name).filter(|name| !CONSTANTS.contains(name));
    let objects = ["io", "_io", "vm", "__builtins__"];
    CONSTANTS.iter().chain(BUILTIN_VARIABLES).copied().chain(objects).chain(funcs)
}

fn free_funcs() -> impl Iterator<Item = &'static Func> {
    catalogue::all_funcs().filter(|func| func.receiver().is_none())
}

impl Interp {
    pub(crate) fn builtin_value(&mut self, name: &[u8]) -> Option<Value> {
        if let Some(func) = self.extensions.funcs.get_bytes(name) {
            return Some(func.clone());
        }
        let object = match name {
            b"io" | b"_io" => self.reflect.io.get_or_insert_with(io_object),
            b"vm" => self.reflect.vm.get_or_insert_with(|| object("vm", Dict::new())),
            b"__builtins__" => return Some(self.builtins_object().into()),
            _ => {
                let func = || catalogue::func(name).filter(|func| func.receiver().is_none());
                let found = self.builtin_constant(name).or_else(|| func().map(Func::value));
                return found.or_else(|| self.builtin_variable(name));
            }
        };
        Some(object.clone().into())
    }

    /// Adds a name, or replaces one that code may have looked up already.
    pub(crate) fn add_builtin_value(&mut self, name: &str, value: Value) {
        self.reflect.builtins.iter().for_each(|all| all.props().insert(name, value.clone()));
        self.extensions.funcs.insert(name.into(), value);
        self.store.forget_builtin(name.as_bytes());
    }

    fn builtins_object(&mut self) -> Obj {
        if let Some(builtins) = &self.reflect.builtins {
            return builtins.clone();
        }
        let names = builtin_names().filter(|name| *name != "__builtins__");
        let all: Dict =
            names.filter_map(|name| Some((name, self.builtin_value(name.as_bytes())?))).collect();
        all.borrow_mut().extend(self.extensions.funcs.iter().map(|(name, it)| (name, it.clone())));
        self.reflect.builtins.insert(Obj::new(all, None)).clone()
    }
}

/// An object whose prototype has the catalogue's methods of `name`.
fn object(name: &str, properties: Dict) -> Obj {
    let methods = Dict::new();
    for method in catalogue::methods_of(name) {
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

fn io_object() -> Obj {
    object("io", Dict::from_iter([("stdin", Value::opaque(Stdin))]))
}
