//! The interpreter: the small owners of the shell's state, side by side.

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use ysh_value::Gc;

use crate::embed::{Dialect, Extensions};
use crate::host::{Gate, Host};
use crate::options::Options;
use crate::shortcuts::Shortcuts;
use crate::source::{Location, Source, Span};
use crate::vars::Store;
use crate::vm::{Frame, Machine};
use crate::{builtins, exec, expand, front, funcs, pattern, process, reflect, trace, vars};

/// Each area adds its methods in its own module, and keeps its state in its own field.
pub(crate) struct Interp {
    pub(crate) host: Gate,
    /// Set while a signal waits for its trap.
    pub(crate) signal_pending: &'static AtomicBool,
    pub(crate) dialect: Dialect,
    pub(crate) options: Options,
    pub(crate) shortcuts: Shortcuts,
    /// `$?`
    pub(crate) status: i32,
    /// The running command, in the source of `frame`. Errors with no place of their own blame it.
    pub(crate) span: Span,
    /// The registers and local variables of the running code.
    pub(crate) frame: Gc<Frame>,
    pub(crate) machine: Machine,
    pub(crate) store: Store,
    pub(crate) vars: vars::State,
    pub(crate) exec: exec::State,
    pub(crate) expand: expand::State,
    pub(crate) process: process::State,
    pub(crate) pattern: pattern::State,
    pub(crate) trace: trace::State,
    pub(crate) funcs: funcs::State,
    pub(crate) data: builtins::data::State,
    pub(crate) reflect: reflect::State,
    pub(crate) extensions: Extensions,
    pub(crate) front: front::State,
}

impl Interp {
    pub(crate) fn new(dialect: Dialect, host: Box<dyn Host>) -> Box<Self> {
        let mut interp = Box::new(Self {
            signal_pending: host.pending_flag(),
            host: Gate::new(host),
            shortcuts: Shortcuts::default(),
            dialect,
            options: if dialect == Dialect::Ysh { Options::ysh() } else { Options::osh() },
            status: 0,
            span: Span::default(),
            frame: Frame::outermost(),
            machine: Machine::default(),
            store: Store::default(),
            vars: Default::default(),
            exec: Default::default(),
            expand: Default::default(),
            process: Default::default(),
            pattern: Default::default(),
            trace: Default::default(),
            funcs: Default::default(),
            data: Default::default(),
            reflect: Default::default(),
            extensions: Default::default(),
            front: Default::default(),
        });
        interp.initialise_variables();
        interp
    }

    /// The source of the running code.
    pub(crate) fn source(&self) -> &Rc<Source> {
        &self.frame.code().source
    }

    /// The place of the running command.
    pub(crate) fn location(&self) -> Location {
        Location { source: self.source().clone(), span: self.span }
    }
}
