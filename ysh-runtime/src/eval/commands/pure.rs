//! Pure mode: the host is put aside, and with it what the shell has already taken from the host.

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::variables::HiddenEnvironment;
use crate::host::{ErrorKind, Gate, PureHost};
use crate::state::input::Input;

/// What pure code must not reach.
pub(super) struct World {
    /// It still receives diagnostics.
    pub(super) host: Gate,
    environment: HiddenEnvironment,
    input: Input,
}

impl Interp {
    /// Runs `body` in pure mode.
    pub(crate) fn purely<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.is_pure() {
            return body(self);
        }
        self.put_world_aside();
        let result = body(self);
        self.bring_world_back();
        result
    }

    /// Runs `body` outside pure mode. It is for signals, which must be able to stop pure code.
    pub(in crate::eval) fn impurely<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        if !self.is_pure() {
            return body(self);
        }
        self.bring_world_back();
        let result = body(self);
        self.put_world_aside();
        result
    }

    /// Whether the host has been put aside.
    pub(crate) fn is_pure(&self) -> bool {
        self.exec.world.is_some()
    }

    /// For a builtin whose effect the host would see too late to refuse.
    pub(crate) fn refuse_if_pure(&self, what: &str) -> Result<()> {
        if self.is_pure() {
            Err(Unwind::host(what, &ErrorKind::NotPermitted.into()))
        } else {
            Ok(())
        }
    }

    fn put_world_aside(&mut self) {
        self.host.release();
        let input = self.replace_input(Input::default());
        let environment = self.hide_environment();
        let host = std::mem::replace(&mut self.host, Gate::new(Box::new(PureHost)));
        self.exec.world = Some(World { host, environment, input });
    }

    fn bring_world_back(&mut self) {
        if let Some(World { host, environment, input }) = self.exec.world.take() {
            self.host = host;
            self.show_environment(environment);
            self.replace_input(input);
        }
    }
}
