//! Where the dispatch loop goes on after an error, a `break` or a `return` that came by unwinding.

#![allow(unsafe_code)]

use ysh_value::Value;

use super::calls::Height;
use super::registers::Cursor;
use crate::base::error::{Cause, Result, Unwind};
use crate::eval::Interp;

impl Interp {
    /// Finds where control goes on after `unwind`, leaving the funcs that this loop entered.
    ///
    /// # Safety
    /// The calls above `floor` were entered by that loop, and `at` is in the running code.
    #[cold]
    pub(super) unsafe fn unwind(
        &mut self,
        mut at: Cursor,
        floor: Height,
        mut unwind: Unwind,
    ) -> Result<Cursor> {
        loop {
            let index = at.index();
            if let Some(promotion) = at.chunk().promotions.iter().find(|it| it.ops.contains(&index))
            {
                self.demote(promotion);
            }
            for region in at.chunk().loops.iter().filter(|region| region.ops.contains(&index)) {
                let target = match &mut *unwind.0 {
                    Cause::Break(..=1) => region.break_at,
                    Cause::Continue(..=1) => region.continue_at,
                    cause => {
                        if let Cause::Break(levels) | Cause::Continue(levels) = cause {
                            *levels -= 1;
                        }
                        region.slots.clone().for_each(|reg| self.frame.set(reg, Value::Unset));
                        continue;
                    }
                };
                self.status = 0;
                at.go_to(target);
                return Ok(at);
            }
            unwind = unwind.at(at.span());
            if self.machine.calls.height() == floor {
                return Err(unwind);
            }
            // SAFETY: the innermost call is above the floor.
            unsafe {
                match self.func_result(unwind) {
                    Ok(value) => return Ok(self.leave_with(value)),
                    Err(fault) => (at, unwind) = self.abandon_func(fault),
                }
            }
        }
    }
}
