//! Moves the globals of a promoted loop between their cells and its registers.

use ysh_value::Value;

use super::registers::Registers;
use crate::base::options::Opt;
use crate::code::{Promoted, Promotion};
use crate::eval::Interp;

impl Interp {
    /// Copies the globals in, unless something could see or change them while the loop runs.
    #[inline(never)]
    pub(super) fn promote(&mut self, promotion: &Promotion, regs: Registers) -> bool {
        let is_stream = |&state| matches!(regs.get(state), Value::Opaque(_));
        let is_safe = !self.traps.has_handlers()
            && !self.options.has(Opt::XTrace)
            && !promotion.iterators.iter().any(is_stream)
            && (!promotion.declares || self.declares_globals())
            && promotion.callees.iter().all(|&id| self.load_builtin(id))
            && promotion.globals.iter().all(|global| match global.is_set {
                true => self.store.plain_mut(global.id).is_some(),
                false => self.store.plain(global.id).is_some(),
            });
        if is_safe {
            for &Promoted { id, reg, .. } in &promotion.globals {
                regs.set(reg, self.store.plain(id).cloned().unwrap_or_default());
            }
        }
        is_safe
    }

    #[inline(never)]
    pub(super) fn demote(&mut self, promotion: &Promotion) {
        for &Promoted { id, reg, is_set } in &promotion.globals {
            let value = self.frame.take(reg);
            match self.store.plain_mut(id) {
                Some(cell) if is_set => cell.set(value),
                _ => value.discard(),
            }
        }
    }
}
