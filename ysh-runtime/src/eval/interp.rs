//! The interpreter: the small owners of the shell's state, side by side.

use std::any::Any;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use ysh_value::Gc;

use crate::base::language::{Dialect, Language};
use crate::base::options::Options;
use crate::base::shortcuts::Shortcuts;
use crate::base::source::{Location, Source, Span};
use crate::eval::native::Library;
use crate::eval::vm::Machine;
use crate::eval::{commands, patterns, processes, trace, variables, words};
use crate::host::{Gate, Host};
use crate::state::aliases::Aliases;
use crate::state::descriptors::Descriptors;
use crate::state::directories::Directories;
use crate::state::frame::Frame;
use crate::state::hay::Hay;
use crate::state::jobs::Jobs;
use crate::state::paths::Paths;
use crate::state::positional::Positional;
use crate::state::signals::Signals;
use crate::state::store::Store;
use crate::state::traps::Traps;

/// Each area adds its methods in its own module, and keeps its state in its own field.
pub(crate) struct Interp {
    pub(crate) host: Gate,
    /// Set while a signal waits for its trap.
    pub(crate) signal_pending: &'static AtomicBool,
    dialect: Dialect,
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
    pub(crate) positional: Positional,
    pub(crate) commands: commands::Commands,
    pub(crate) aliases: Aliases,
    pub(crate) vars: variables::State,
    pub(crate) exec: commands::State,
    pub(crate) expand: words::State,
    pub(crate) process: processes::State,
    pub(crate) descriptors: Descriptors,
    pub(crate) jobs: Jobs,
    pub(crate) traps: Traps,
    pub(crate) signals: Signals,
    pub(crate) paths: Paths,
    pub(crate) directories: Directories,
    pub(crate) pattern: patterns::State,
    pub(crate) trace: trace::State,
    pub(crate) hay: Hay,
    pub(crate) library: &'static Library,
    /// What the layers above keep between calls, one value of each type.
    others: Vec<Box<dyn Any>>,
}

impl Interp {
    pub(crate) fn new(
        dialect: Dialect,
        host: Box<dyn Host>,
        library: &'static Library,
    ) -> Box<Self> {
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
            positional: Positional::default(),
            commands: commands::Commands::of(library),
            aliases: Aliases::default(),
            vars: Default::default(),
            exec: Default::default(),
            expand: Default::default(),
            process: Default::default(),
            descriptors: Descriptors::default(),
            jobs: Jobs::default(),
            traps: Traps::default(),
            signals: Signals::default(),
            paths: Paths::default(),
            directories: Directories::default(),
            pattern: Default::default(),
            trace: Default::default(),
            hay: Hay::default(),
            library,
            others: Vec::new(),
        });
        interp.initialise_variables();
        interp
    }

    /// The language of the running code.
    #[inline(always)]
    pub(crate) fn language(&self) -> Language {
        Language::new(self.dialect, self.options)
    }

    /// The state that a builtin keeps for itself, which is made on first use.
    pub(crate) fn state_of<T: Any + Default>(&mut self) -> &mut T {
        let at = self.others.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.others.push(Box::<T>::default());
            self.others.len() - 1
        });
        self.others[at].downcast_mut().expect("the state was found by its type")
    }

    /// The same, if it has been made.
    pub(crate) fn existing_state<T: Any>(&self) -> Option<&T> {
        self.others.iter().find_map(|state| state.downcast_ref())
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
