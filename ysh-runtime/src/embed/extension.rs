//! Funcs and builtins that an embedder writes in Rust.

use std::rc::Rc;

use ysh_value::{Map, Str, Value, ValueError};

use super::Interpreter;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Builtin, HostFunc, Invocation};
use crate::library::globals::add_global;

type BuiltinBody = dyn Fn(&Call<'_>, &mut Vec<u8>) -> std::result::Result<i32, ValueError>;

#[derive(Default)]
struct AddedBuiltins(Map<Rc<BuiltinBody>>);

/// The arguments of a func or builtin that an embedder has added.
#[derive(Debug)]
pub struct Call<'a> {
    words: &'a [Str],
    positional: &'a [Value],
    named: &'a [(Str, Value)],
}

impl<'a> Call<'a> {
    /// The words after a builtin's name. A func has none.
    pub fn words(&self) -> &'a [Str] {
        self.words
    }

    /// The arguments in parentheses that have no name.
    pub fn positional(&self) -> &'a [Value] {
        self.positional
    }

    /// An argument that was passed as `name=value`.
    pub fn named(&self, name: &str) -> Option<&'a Value> {
        self.named.iter().rfind(|(key, _)| **key == *name.as_bytes()).map(|(_, value)| value)
    }
}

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
        body: impl Fn(&Call<'_>) -> std::result::Result<Value, ValueError> + 'static,
    ) {
        let func = HostFunc(Box::new(move |positional, named| {
            body(&Call { words: &[], positional, named }).map(Value::or_null).map_err(with_message)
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
        body: impl Fn(&Call<'_>, &mut Vec<u8>) -> std::result::Result<i32, ValueError> + 'static,
    ) {
        self.interp.state_of::<AddedBuiltins>().0.insert(name.into(), Rc::new(body));
        self.interp.install_builtin(name.as_bytes(), &ADDED_BUILTIN);
    }
}

/// Stands for each of an embedder's builtins, which it tells apart by the first word.
static ADDED_BUILTIN: Builtin = Builtin::new("builtin", run_added).typed().foreign();

fn run_added(interp: &mut Interp, invocation: &Invocation<'_>) -> Result<i32> {
    let AddedBuiltins(added) = interp.state_of();
    let body = invocation.argv.first().and_then(|name| added.get(name).cloned());
    let body = body.ok_or_else(|| Unwind::failure("there is no such builtin"))?;
    if invocation.block()?.is_some() {
        return Err(Unwind::usage("it takes no block"));
    }
    let named = invocation.typed.map_or(&[][..], |typed| &typed.named);
    let call = Call { words: invocation.words(), positional: invocation.positional(), named };
    let mut stdout = Vec::new();
    let status = body(&call, &mut stdout);
    if !stdout.is_empty() {
        interp.print(&stdout)?;
    }
    status.map(|status| status & 0xff).map_err(with_message)
}

/// An error whose text a script can read from `_error.message`.
fn with_message(error: ValueError) -> Unwind {
    Unwind::from(error).with_properties(Default::default())
}
