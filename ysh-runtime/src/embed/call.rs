//! What a func or builtin written in Rust is given: its arguments, and a way back into the shell.

use std::cell::RefCell;
use std::fmt;

use ysh_value::{ErrorKind, Str, Value, ValueError};

use crate::base::error::{self, Reach, Unwind};
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::host::STDIN;

type Result<T> = std::result::Result<T, ValueError>;

/// The arguments of a func or builtin that an embedder has added, and its way back into the shell.
///
/// Pass on an error of one of its methods with `?`, and the script sees the original, with its
/// place, status and fields. Or handle it, as `try` would. What `try` cannot catch, such as `exit`
/// or the end of the budget, goes on when you return, and until then every method fails.
pub struct Call<'a> {
    arguments: Arguments<'a>,
    shell: &'a dyn Reenter,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Arguments<'a> {
    pub(super) words: &'a [Str],
    pub(super) positional: &'a [Value],
    pub(super) named: &'a [(Str, Value)],
    pub(super) block: Option<&'a Value>,
}

impl<'a> Call<'a> {
    /// The words after a builtin's name. A func has none.
    pub fn words(&self) -> &'a [Str] {
        self.arguments.words
    }

    /// The arguments in parentheses that have no name.
    pub fn positional(&self) -> &'a [Value] {
        self.arguments.positional
    }

    /// An argument that was passed as `name=value`.
    pub fn named(&self, name: &str) -> Option<&'a Value> {
        let pair = self.arguments.named.iter().rfind(|(key, _)| **key == *name.as_bytes());
        pair.map(|(_, value)| value)
    }

    /// The block of a command from [`add_block_builtin`](super::Interpreter::add_block_builtin).
    pub fn block(&self) -> Option<&'a Value> {
        self.arguments.block
    }

    /// Calls a func or another callable value.
    pub fn call(&self, func: &Value, arguments: &[Value]) -> Result<Value> {
        let arguments = Vec::from_iter(arguments.iter().cloned().map(Value::or_null));
        self.enter(|interp| interp.call(func, &arguments))
    }

    /// Runs a block in the scope that it was written in, and returns its status.
    pub fn run(&self, block: &Value) -> Result<i32> {
        self.enter(|interp| {
            interp.step()?;
            interp.run_block(Block::expect(block)?).map(|()| interp.status)
        })
    }

    /// The next line of standard input without its newline, or `None` at the end.
    pub fn read_line(&self) -> Result<Option<Str>> {
        self.enter(|interp| {
            let mut line = Vec::new();
            interp.read_script_line(STDIN, &mut line)?;
            Ok((!line.is_empty()).then(|| line.strip_suffix(b"\n").unwrap_or(&line).into()))
        })
    }

    /// The rest of standard input.
    pub fn read_all(&self) -> Result<Vec<u8>> {
        self.enter(|interp| interp.read_all(STDIN))
    }

    /// Writes to standard output now. A builtin's buffer is written only when it returns.
    pub fn print(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.enter(|interp| interp.print(bytes.as_ref()))
    }

    fn enter<T: Default>(
        &self,
        mut body: impl FnMut(&mut Interp) -> error::Result<T>,
    ) -> Result<T> {
        let mut result = T::default();
        self.shell.reenter(&mut |interp| body(interp).map(|value| result = value))?;
        Ok(result)
    }
}

impl fmt::Debug for Call<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Arguments { words, positional, named, block } = &self.arguments;
        let mut out = f.debug_struct("Call");
        out.field("words", words).field("positional", positional).field("named", named);
        out.field("block", block).finish()
    }
}

/// It hides the lifetime of the `&mut Interp`, which would make `Call` invariant.
trait Reenter {
    fn reenter(&self, body: &mut dyn FnMut(&mut Interp) -> error::Result<()>) -> Result<()>;
}

struct Lent<'a> {
    interp: &'a mut Interp,
    /// What last unwound into the callback, and the error that stood for it there.
    held: Option<(Unwind, ValueError)>,
}

impl Reenter for RefCell<Lent<'_>> {
    fn reenter(&self, body: &mut dyn FnMut(&mut Interp) -> error::Result<()>) -> Result<()> {
        // Code that `body` runs has no way to this `Call`, so the cell is free.
        let Lent { interp, held } = &mut *self.borrow_mut();
        if let Some((_, error)) = held.as_ref().filter(|(unwind, _)| !is_catchable(unwind)) {
            return Err(error.clone());
        }
        body(interp).map_err(|unwind| {
            let message = match unwind.error() {
                Some(error) if !error.message.is_empty() => error.message.clone(),
                Some(error) => format!("command failed with status {}", error.status),
                None => "the code left by exit, return, break or continue".to_owned(),
            };
            held.insert((unwind, ValueError::new(ErrorKind::Value, message))).1.clone()
        })
    }
}

fn is_catchable(unwind: &Unwind) -> bool {
    matches!(unwind.reach(), Some(Reach::Command | Reach::Script | Reach::ErrExit | Reach::Syntax))
}

/// A panic must not carry a forked subshell back into the embedder's program, as a second copy of it.
struct AbortOnPanic;

impl Drop for AbortOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            std::process::abort();
        }
    }
}

/// Runs an embedder's callback.
pub(super) fn call_back<T>(
    interp: &mut Interp,
    arguments: Arguments<'_>,
    body: impl FnOnce(&Call<'_>) -> Result<T>,
) -> error::Result<T> {
    // The callback may have effects that do not pass through the host, and must come after.
    interp.host.release();
    let _guard = if interp.is_forked() { Some(AbortOnPanic) } else { None };
    let shell = RefCell::new(Lent { interp, held: None });
    let result = body(&Call { arguments, shell: &shell });
    let Lent { interp, held } = shell.into_inner();
    match (result, held) {
        (_, Some((unwind, _))) if !is_catchable(&unwind) => Err(unwind),
        (Err(error), Some((unwind, shown))) if error == shown => Err(unwind),
        // With properties, a script can read the text from `_error.message`.
        (Err(error), _) => Err(Unwind::from(error).with_properties(Default::default())),
        (Ok(value), _) => interp.check_cutoff().map(|()| value),
    }
}
