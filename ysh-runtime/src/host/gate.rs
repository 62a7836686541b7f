//! The interpreter's one way to its host.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use super::Host;

/// A host, and whether anything has reached for it. That covers every method, present and future.
pub(crate) struct Gate {
    host: Box<dyn Host>,
    was_used: Cell<bool>,
}

impl Gate {
    pub(crate) fn new(host: Box<dyn Host>) -> Self {
        Self { host, was_used: Cell::new(false) }
    }

    pub(crate) fn into_host(self) -> Box<dyn Host> {
        self.host
    }

    pub(crate) fn was_used(&self) -> bool {
        self.was_used.get()
    }
}

impl Deref for Gate {
    type Target = dyn Host;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.was_used.set(true);
        &*self.host
    }
}

impl DerefMut for Gate {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.was_used.set(true);
        &mut *self.host
    }
}
