//! Keeps what was lowered from text at run time, so that a loop parses the text once.

use std::rc::Rc;

use ysh_syntax::{Parse, SyntaxKind};
use ysh_value::{Map, Str};

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::{Shortcut, Shortcuts};
use crate::code::Fragment;
use crate::eval::Interp;
use crate::state::store::ModuleId;

const MAX_ENTRIES: usize = 512;
const MAX_TEXT: usize = 4096;

/// Lowered data, which may run commands only if the script has asked for that.
pub(crate) struct Cached<T> {
    pub(crate) fragment: Fragment<T>,
    runs_commands: bool,
}

pub(crate) struct FragmentCache<T>(Map<Rc<Cached<T>>>);

impl<T> Default for FragmentCache<T> {
    fn default() -> Self {
        Self(Map::new())
    }
}

impl<T> FragmentCache<T> {
    pub(crate) fn get(
        &self,
        text: &[u8],
        module: ModuleId,
        shortcuts: Shortcuts,
    ) -> Option<Rc<Cached<T>>> {
        let cached = self.0.get_bytes(text).filter(|_| shortcuts.has(Shortcut::FragmentCache))?;
        (cached.fragment.module() == module).then(|| cached.clone())
    }

    pub(crate) fn insert(&mut self, parse: &Parse, fragment: Fragment<T>) -> Rc<Cached<T>> {
        let cached = Rc::new(Cached { fragment, runs_commands: runs_commands(parse) });
        let text = parse.source().bytes();
        if self.0.len() == MAX_ENTRIES {
            self.0.clear();
        }
        if text.len() <= MAX_TEXT {
            self.0.insert(Str::from_bytes(text), cached.clone());
        }
        cached
    }
}

/// Besides substitutions, `${x@P}` runs the commands in `x`, and `${x|f}` calls a func.
fn runs_commands(parse: &Parse) -> bool {
    parse.syntax().descendants().any(|node| match node.kind() {
        SyntaxKind::CommandSub | SyntaxKind::Backtick | SyntaxKind::ProcessSub => true,
        _ => ysh_syntax::ast::BracedVar::cast(node).is_some_and(|var| {
            use ysh_syntax::ast::VarOp;
            matches!(var.op(), Some(VarOp::Transform(b'P') | VarOp::Format(_)))
        }),
    })
}

impl Interp {
    /// Evaluates data that was parsed as arithmetic or as a subscript.
    pub(in crate::eval) fn with_cached<T, R>(
        &mut self,
        cached: &Cached<T>,
        body: impl FnOnce(&mut Self, &T) -> Result<R>,
    ) -> Result<R> {
        if cached.runs_commands && !self.options.has(Opt::EvalUnsafeArith) {
            let message = "refusing to run a command substitution that was found in data";
            return Err(Unwind::fatal(message).with_hint("shopt -s eval_unsafe_arith allows it"));
        }
        self.refuse_unsaved_assignment()?;
        self.with_fragment(&cached.fragment, body)
    }
}
