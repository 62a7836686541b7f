//! The usual cases of the instructions that stand for several. `None` means that nothing has been
//! done, and the general ones have to run.

use ysh_value::{Str, Value};

use super::member::properties;
use super::registers::{Cursor, Registers};
use crate::code::word::{PartKind, Word};
use crate::code::{Home, Part, Reg, VarRef};
use crate::eval::Interp;

#[inline(never)]
pub(super) fn has_key(base: &Value, key: &Value) -> Option<bool> {
    Some(base.as_dict()?.borrow().contains_key(key.as_str()?))
}

/// Adds to a number of the same type in `base.name`, if that is where it was last time. It then
/// moves `at` over the third instruction.
#[inline(always)]
pub(super) fn add_to_member(
    at: &mut Cursor,
    base: &Value,
    member: u32,
    amount: &Value,
) -> Option<()> {
    let member = &at.chunk().members[member as usize];
    match (properties(base)?.borrow_mut().get_mut_at(member.own_hint.get(), &member.name)?, amount)
    {
        (Value::Int(x), &Value::Int(y)) => *x = x.checked_add(y)?,
        (Value::Float(x), &Value::Float(y)) => *x += y,
        _ => return None,
    }
    at.advance();
    Some(())
}

impl Interp {
    /// Joins a word whose variables hold strings, or a few Ints.
    #[inline(never)]
    pub(super) fn join(&self, regs: Registers, dst: Reg, word: &Part) -> Option<()> {
        let Part::Word(word) = word else { return None };
        let (mut digits, empty): ([Str; 3], Str) = Default::default();
        let (mut texts, mut digits) = ([&empty; Word::MOST_JOINED], digits.iter_mut());
        for (text, part) in texts.iter_mut().zip(&word.parts) {
            let value = match part.kind {
                PartKind::Text(ref own) => {
                    *text = own;
                    continue;
                }
                PartKind::Var(VarRef { home: Home::Slot { reg, .. }, .. }) => regs.get(reg),
                PartKind::Var(VarRef { id, .. }) => self.store.own_plain(id)?,
                _ => return None,
            };
            *text = match *value {
                Value::Str(ref held) => held,
                Value::Int(number) => {
                    let spare = digits.next()?;
                    *spare = Str::from_int(number);
                    spare
                }
                _ => return None,
            };
        }
        // A local with attributes may be a nameref.
        let texts = texts.get(..word.parts.len()).filter(|_| self.frame.has_no_overflow())?;
        regs.set(dst, Value::Str(Str::join_short(texts)?));
        Some(())
    }
}
