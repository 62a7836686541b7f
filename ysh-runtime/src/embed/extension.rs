//! Funcs and builtins that an embedder writes in Rust.

use std::cell::RefCell;
use std::rc::Rc;

use ysh_value::{Map, Value, ValueError};

use super::Interpreter;
use super::call::{Arguments, Call, call_back};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Builtin, HostFunc, Invocation};
use crate::library::globals::add_global;

type BuiltinBody = dyn FnMut(&Call<'_>, &mut Vec<u8>) -> std::result::Result<i32, ValueError>;

#[derive(Clone)]
struct AddedBuiltin {
    body: Rc<RefCell<BuiltinBody>>,
    takes_block: bool,
}

#[derive(Default)]
struct AddedBuiltins(Map<AddedBuiltin>);

impl Interpreter {
    /// Adds a func that every module sees, in place of any builtin func of that name. A script can
    /// catch its errors with `try`.
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::PureHost};
    /// use ysh_runtime::value::{ErrorKind, Value, ValueError};
    ///
    /// let mut shell = Interpreter::new(Dialect::Ysh, PureHost);
    /// shell.add_func("hypot", |call| match call.positional() {
    ///     [Value::Float(x), Value::Float(y)] => Ok(x.hypot(*y).into()),
    ///     _ => Err(ValueError::new(ErrorKind::Type, "hypot() takes two Floats")),
    /// });
    /// assert_eq!(shell.evaluate("int(hypot(3.0, 4.0))")?.as_int(), Some(5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_func(
        &mut self,
        name: &str,
        body: impl FnMut(&Call<'_>) -> std::result::Result<Value, ValueError> + 'static,
    ) {
        let (own_name, body) = (name.to_owned(), RefCell::new(body));
        let func = HostFunc(Rc::new(move |interp, positional, named| {
            let mut body = body.try_borrow_mut().map_err(|_| is_running(&own_name))?;
            let arguments = Arguments { positional, named, ..Arguments::default() };
            call_back(interp, arguments, &mut *body).map(Value::or_null)
        }));
        add_global(&mut self.interp, name, Value::opaque(func));
    }

    /// Adds a command, in place of any builtin of that name. It appends its standard output to the
    /// buffer, which redirects and pipes apply to, and returns its exit status.
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::MemoryHost};
    /// let host = MemoryHost::new();
    /// let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    /// shell.add_builtin("shout", |call, stdout| {
    ///     stdout.extend(call.words().iter().flat_map(|word| word.to_ascii_uppercase()));
    ///     Ok(0)
    /// });
    /// shell.run("shout.ysh", "shout hello > /greeting")?;
    /// assert_eq!(host.read_file("/greeting")?, b"HELLO");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_builtin(
        &mut self,
        name: &str,
        body: impl FnMut(&Call<'_>, &mut Vec<u8>) -> std::result::Result<i32, ValueError> + 'static,
    ) {
        self.install(name, AddedBuiltin { body: Rc::new(RefCell::new(body)), takes_block: false });
    }

    /// Like [`add_builtin`](Self::add_builtin), for a command that may be given a block.
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::MemoryHost};
    /// let host = MemoryHost::new();
    /// let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    /// shell.add_block_builtin("twice", |call, _| {
    ///     let Some(block) = call.block() else { return Ok(2) };
    ///     call.run(block)?;
    ///     call.run(block)
    /// });
    /// shell.run("twice.ysh", "twice { echo hi }")?;
    /// assert_eq!(host.take_stdout(), b"hi\nhi\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_block_builtin(
        &mut self,
        name: &str,
        body: impl FnMut(&Call<'_>, &mut Vec<u8>) -> std::result::Result<i32, ValueError> + 'static,
    ) {
        self.install(name, AddedBuiltin { body: Rc::new(RefCell::new(body)), takes_block: true });
    }

    fn install(&mut self, name: &str, builtin: AddedBuiltin) {
        self.interp.state_of::<AddedBuiltins>().0.insert(name.into(), builtin);
        self.interp.install_builtin(name.as_bytes(), &ADDED_BUILTIN);
    }
}

/// Stands for each of an embedder's builtins, which it tells apart by the first word.
static ADDED_BUILTIN: Builtin = Builtin::new("builtin", run_added).typed().foreign();

fn run_added(interp: &mut Interp, invocation: &Invocation<'_>) -> Result<i32> {
    let AddedBuiltins(added) = interp.state_of();
    let found = invocation.argv.first().and_then(|name| Some((name, added.get(name)?.clone())));
    let (name, added) = found.ok_or_else(|| Unwind::failure("there is no such builtin"))?;
    if invocation.block()?.is_some() && !added.takes_block {
        return Err(Unwind::usage("it takes no block"));
    }
    let mut body = added.body.try_borrow_mut().map_err(|_| is_running(name))?;
    let arguments = Arguments {
        words: invocation.words(),
        positional: invocation.positional(),
        named: invocation.typed.map_or(&[], |typed| &typed.named),
        block: invocation.typed.and_then(|typed| typed.block.as_ref()),
    };
    let mut stdout = Vec::new();
    let status = call_back(interp, arguments, |call| body(call, &mut stdout));
    let printed = if stdout.is_empty() { Ok(()) } else { interp.print(&stdout) };
    status.and_then(|status| printed.map(|()| status & 0xff))
}

/// A closure that may change its state cannot be active twice.
fn is_running(name: impl std::fmt::Display) -> Unwind {
    Unwind::type_error(format!(
        "'{name}' is already running, and cannot be called from inside itself"
    ))
}
