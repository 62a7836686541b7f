//! Modules: files that `use` runs once, in a namespace of their own.

use ysh_value::{Dict, Map, Obj, OpaqueType, Str, Trace, Tracer, Value};

use super::Target;
use crate::base::error::{Cause, Result, Unwind};
use crate::base::source::Origin;
use crate::code::Code;
use crate::eval::Interp;
use crate::eval::native::Invocation;
use crate::eval::vm::CallKind;
use crate::state::frame::Scope;

#[derive(Default)]
pub(crate) struct Modules {
    /// By real path.
    loaded: Map<Obj>,
    /// The names that `source-guard` has seen.
    pub(crate) guards: Map<()>,
}

/// The `__invoke__` of a module, which runs the proc that its first word names.
pub(super) struct ModuleInvoke;

impl Trace for ModuleInvoke {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for ModuleInvoke {
    fn type_name(&self) -> &'static str {
        "BuiltinProc"
    }
}

impl Interp {
    /// The object that holds what a module provides. While the module is loading it is empty.
    pub(crate) fn load_module(&mut self, path: &Str) -> Result<Obj> {
        let key = match path.starts_with(b"///") {
            true => path.clone(),
            false => self.host.realpath(path).map_err(|error| Unwind::host(path, &error))?.into(),
        };
        if let Some(module) = self.exec.modules.loaded.get(&key) {
            return Ok(module.clone());
        }
        let text = self.load_script(path)?;
        let methods = Dict::from_iter([("__invoke__", Value::opaque(ModuleInvoke))]);
        let module = Obj::new(Dict::new(), Some(Obj::new(methods, None)));
        self.exec.modules.loaded.insert(key.clone(), module.clone());
        let top = Code::empty(self.store.new_module());
        let frame = self.machine.spare.take(&top, None, Scope::Transparent);
        let outer = (self.exec.loop_depth, self.exec.function_depth);
        (self.exec.loop_depth, self.exec.function_depth) = (0, 0);
        let provided = self.in_call(CallKind::Use, path, |interp| {
            let running = std::mem::replace(&mut interp.frame, frame);
            let provided = interp.run_module(path, &text, module.props());
            let frame = std::mem::replace(&mut interp.frame, running);
            interp.machine.spare.give_back(frame);
            provided
        });
        (self.exec.loop_depth, self.exec.function_depth) = outer;
        if provided.is_err() {
            self.exec.modules.loaded.remove(&key);
        }
        provided.map(|()| module)
    }

    fn run_module(&mut self, path: &Str, text: &[u8], provided: &Dict) -> Result<()> {
        self.initialise_module();
        match self.run_text(Origin::File(path.clone()), text) {
            Err(unwind) if !matches!(*unwind.0, Cause::Return(_)) => return Err(unwind),
            _ => {}
        }
        let refuse = |problem: String| Unwind::fatal(format!("the module {path} {problem}"));
        let Value::List(names) = self.module_global(b"__provide__") else {
            return Err(refuse("has no List called __provide__".into())
                .with_hint("name what it exports: const __provide__ = :| my-proc myFunc |"));
        };
        for name in names.borrow().iter() {
            let Value::Str(name) = name else {
                return Err(refuse(format!("has a {} in __provide__", name.type_name())));
            };
            match self.module_global(name) {
                Value::Unset => {
                    return Err(refuse(format!("provides '{name}' but does not define it")));
                }
                value => provided.insert(name, value),
            }
        }
        Ok(())
    }

    fn module_global(&self, name: &[u8]) -> Value {
        self.store
            .find(self.module(), name)
            .map(|id| self.store.value(id).clone())
            .unwrap_or_default()
    }

    /// `module proc args`
    pub(super) fn invoke_module(&mut self, module: &Value, call: &Invocation<'_>) -> Result<i32> {
        let (own, inner) = (&call.argv[0], Invocation { argv: call.words(), typed: call.typed });
        let members = module.as_obj().map(|obj| obj.props().clone()).unwrap_or_default();
        let Some(name) = inner.argv.first() else {
            return Err(Unwind::usage(format!(
                "{own}: expected the name of one of the module's procs"
            )));
        };
        let Some(target) = members.get(name).and_then(|member| Target::of_value(&member)) else {
            let error = Unwind::usage(format!("{own}: the module provides no proc '{name}'"));
            return Err(error.with_near_miss(name, members.borrow().keys()));
        };
        const LABEL: &str = "module-invoke";
        self.nested(|interp| match &target {
            Target::Proc(proc) => interp.run_proc_traced_as(LABEL, call.argv, proc, &inner, None),
            _ => interp.trace_nested(LABEL, call.argv, |it| it.invoke(&target, &inner, false)),
        })
    }
}
