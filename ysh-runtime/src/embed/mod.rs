//! The interface for programs that embed the interpreter.

mod budget;
mod call;
pub mod catalogue;
mod extension;
#[cfg(test)]
mod shortcut_tests;
mod tables;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use budget::{Budget, StopHandle};
pub use call::Call;
pub(crate) use tables::LIBRARY;
use ysh_value::{Dict, Value};

use crate::base::diagnostic::{Diagnostic, DiagnosticKind};
use crate::base::error::{Cause, Error, Reach, Unwind};
use crate::base::language::Dialect;
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::eval::callable::{Bindings, Block, QuotedExpr};
use crate::host::Host;
use crate::library::methods::code::parse_expr;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// A shell, with its variables, procs and options. It stays usable after an error.
///
/// Like its values, it belongs to the thread that made it.
pub struct Interpreter {
    pub(crate) interp: Box<Interp>,
    budget: Budget,
    stop: Option<Arc<AtomicBool>>,
}

impl Interpreter {
    /// Starts a shell on `host`, with the host's environment.
    pub fn new(dialect: Dialect, host: impl Host + 'static) -> Self {
        Self {
            interp: Interp::new(dialect, Box::new(host), tables::library_for(dialect)),
            budget: Budget::new(),
            stop: None,
        }
    }

    /// Runs commands, and returns the status of the last one or of `exit`. Messages call the text
    /// `name`.
    ///
    /// An error that stops the script is returned. One that only fails a command goes to the host.
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::MemoryHost};
    /// let host = MemoryHost::new();
    /// let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    /// assert_eq!(shell.run("hello.ysh", "echo hello; exit 3")?, 3);
    /// assert_eq!(host.take_stdout(), b"hello\n");
    ///
    /// let error = shell.run("typo.ysh", "var size = 1\necho $[sise]").unwrap_err();
    /// assert_eq!(error.to_string(), "typo.ysh:2:8: undefined variable 'sise' (did you mean 'size'?)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run(&mut self, name: &str, code: impl AsRef<[u8]>) -> Result<i32> {
        self.enter(|interp| match interp.run_text(Origin::File(name.into()), code.as_ref()) {
            Ok(()) => Ok(interp.status),
            Err(unwind) => match *unwind.0 {
                Cause::Exit(status) | Cause::Return(status) => {
                    interp.status = status;
                    Ok(status)
                }
                _ => Err(unwind),
            },
        })
    }

    /// The value of a YSH expression.
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::PureHost};
    /// let mut shell = Interpreter::new(Dialect::Ysh, PureHost);
    /// shell.set("width", 21)?;
    /// assert_eq!(shell.evaluate("width * 2")?.as_int(), Some(42));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evaluate(&mut self, expression: impl AsRef<[u8]>) -> Result<Value> {
        self.enter(|interp| {
            let parsed = parse_expr(interp, &Origin::Label("expression"), expression.as_ref())?;
            QuotedExpr::of(&parsed)
                .map_or(Ok(Value::Null), |expr| interp.eval_expr(expr, &Bindings::default()))
        })
    }

    /// Runs commands in a scope of their own, and returns the variables that they declare there,
    /// except those that end in `_`. They can read the globals.
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::PureHost};
    /// let mut shell = Interpreter::new(Dialect::Ysh, PureHost);
    /// let config = shell.evaluate_config("app.ysh", "const base_ = 8000\nconst port = base_ + 80")?;
    /// assert_eq!(config.len(), 1);
    /// assert_eq!(config.get("port").and_then(|port| port.as_int()), Some(8080));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evaluate_config(&mut self, name: &str, code: impl AsRef<[u8]>) -> Result<Dict> {
        self.enter(|interp| {
            let options = interp.language().parse_options();
            let block = interp.parse_block(Origin::File(name.into()), code.as_ref(), options)?;
            interp.eval_block_to_dict(Block::expect(&block)?, &Bindings::default())
        })
    }

    /// Calls a func or another callable value, such as one from [`get`](Self::get).
    ///
    /// ```
    /// # use ysh_runtime::{Dialect, Interpreter, host::PureHost};
    /// let mut shell = Interpreter::new(Dialect::Ysh, PureHost);
    /// shell.run("area.ysh", "func area(w, h) { return (w * h) }")?;
    /// let area = shell.get("area").ok_or("no such func")?;
    /// assert_eq!(shell.call(&area, &[6.into(), 7.into()])?.as_int(), Some(42));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn call(&mut self, func: &Value, arguments: &[Value]) -> Result<Value> {
        let arguments = Vec::from_iter(arguments.iter().cloned().map(Value::or_null));
        self.enter(|interp| interp.call(func, &arguments))
    }

    /// The value of a global variable, or of a builtin name such as `ENV`. A list or dict is shared
    /// with the script, not copied.
    pub fn get(&mut self, name: &str) -> Option<Value> {
        let var = self.interp.var(name.as_bytes());
        self.interp.lookup(var).ok().filter(|value| !value.is_unset())
    }

    /// Sets a global variable. It fails if that is a constant.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let (var, value) = (self.interp.var(name.as_bytes()), value.into().or_null());
        self.budget.apply(&mut self.interp, |interp| {
            interp.write_cell(var.id, value, true).map_err(|unwind| diagnose(interp, unwind))
        })
    }

    /// Runs `body` within the budget, and turns whatever unwinds out of it into a diagnostic.
    fn enter<T>(
        &mut self,
        body: impl FnOnce(&mut Interp) -> crate::base::error::Result<T>,
    ) -> Result<T> {
        self.budget.apply(&mut self.interp, |interp| {
            interp.start_cutoff(self.budget.time, self.stop.clone());
            let result = interp.check_cutoff().and_then(|()| body(interp));
            interp.finish_cutoff(result).map_err(|unwind| diagnose(interp, unwind))
        })
    }
}

fn diagnose(interp: &mut Interp, unwind: Unwind) -> Box<Diagnostic> {
    let mut error = match *unwind.0 {
        Cause::Error(error) => error,
        Cause::Exit(status) => {
            let early = Unwind::new(Reach::Script, status, "the code exited early");
            return diagnose(interp, early.of_kind(DiagnosticKind::Other));
        }
        _ => Error::new(Reach::Script, 1, "there is no loop or func to leave"),
    };
    let fields = error.properties.take();
    let mut diagnostic = interp.diagnose(error);
    if let Some(fields) = fields {
        diagnostic.keep_fields(&fields);
    }
    if diagnostic.message.is_empty() {
        // The command has already told the host why.
        diagnostic.message = format!("command failed with status {}", diagnostic.status);
    }
    interp.status = diagnostic.status;
    Box::new(diagnostic)
}
