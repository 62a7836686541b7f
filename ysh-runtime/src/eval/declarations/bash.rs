//! What the declaring builtins do only in bash.

use super::operand::{Argument, Given, Operand};
use super::{Declarer, Request, leading_flags};
use crate::base::error::{InBash, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::quote;
use crate::code::assign::{ArrayPart, Assignment};
use crate::eval::Interp;
use crate::eval::variables::ArrayItems;
use crate::state::store::Attrs;

impl Interp {
    /// bash names the builtin before some faults of assignment, and in POSIX mode ends at others.
    #[cold]
    pub(super) fn as_declarer_says(&self, declarer: Declarer, fault: Unwind) -> Unwind {
        let is_fatal =
            self.language().is_posix() && self.language().is_bash() && !declarer.makes_locals();
        self.name_arith_command(fault, declarer.name()).edit(|error| {
            if error.message.ends_with("readonly variable") {
                error.wording.is_bare = !declarer.makes_locals();
                if is_fatal {
                    (error.reach, error.in_bash) = (Reach::Script, InBash::SpecialBuiltin);
                }
            }
        })
    }

    /// bash declares and assigns `name=(items)` as soon as it has expanded that word, so later words
    /// see the array. `before` are the arguments so far.
    pub(super) fn declare_array_early(
        &mut self,
        declarer: Declarer,
        before: &[Argument<'_>],
        assignment: &Assignment,
        parts: &[ArrayPart],
    ) -> Result<()> {
        let leading = leading_flags(before);
        let Ok(flags) = declarer.flags().parse(&leading) else { return Ok(()) };
        if declarer == Declarer::Local && !self.can_have_locals() {
            return Ok(());
        }
        let request = Request::new(declarer, &flags);
        let Assignment { var, appends, .. } = *assignment;
        let outer = self.binding(var);
        let is_new = declarer.makes_locals()
            && !request.is_global
            && self.can_have_locals()
            && !self.store.is_own_local(&outer);
        let is_assoc = match request.as_assoc {
            Some(is_assoc) => is_assoc,
            None => !is_new && self.is_assoc(var)?,
        };
        let items = if is_assoc { self.expand_entries(parts)? } else { self.expand_items(parts)? };
        if self.options.has(Opt::XTrace) {
            self.trace_array(assignment, &items);
        }
        // The builtin makes it a nameref or refuses to, and makes it read-only, when it runs.
        let request =
            Request { gives: request.gives - Attrs::NAMEREF - Attrs::READONLY, ..request };
        let operand = Operand { var, subscript: None, appends, value: Some(Given::Items(items)) };
        self.declare_operand(&request, operand).map_err(Unwind::into_fatal)
    }

    /// bash traces an array that is declared with every item in quotes.
    fn trace_array(&mut self, assignment: &Assignment, items: &ArrayItems<'_>) {
        let mut words = Vec::new();
        for item in items {
            let mut word = Vec::new();
            if let Some(subscript) = item.subscript {
                word.push(b'[');
                quote::single_quoted(self.source().slice(subscript.span), &mut word);
                word.extend(if item.appends { &b"]+="[..] } else { b"]=" });
            }
            quote::single_quoted(&item.text, &mut word);
            words.push(word);
        }
        let operator: &[u8] = if assignment.appends { b"+=(" } else { b"=(" };
        self.trace_text(
            &[self.store.name(assignment.var.id), operator, &words.join(&b' '), b")"].concat(),
        );
    }
}
