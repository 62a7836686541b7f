//! Runs `a=1`, `a+=x`, `a[i]=x` and `a=(x y)`.

use ysh_value::{Str, Value};

use super::{ArrayItems, Item, VarRef};
use crate::base::error::{Result, Unwind};
use crate::base::function_text;
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::assign::{ArrayPart, Assignment, Assignments, Rhs};
use crate::code::word::{Field, Part, PartKind, Word, Words};
use crate::eval::Interp;

/// Below this length, copying a string is as quick as appending to it.
const LONG_STRING: usize = 64;

impl Interp {
    /// A command that is only assignments. It traces them.
    #[inline]
    pub(in crate::eval) fn run_assignments(&mut self, assignments: &Assignments) -> Result<()> {
        for assignment in &assignments.0 {
            self.run_assignment(assignment).map_err(|unwind| unwind.at(assignment.span))?;
        }
        self.set_last_argument(&Str::new());
        Ok(())
    }

    #[inline]
    fn run_assignment(&mut self, assignment: &Assignment) -> Result<()> {
        let &Assignment { var, appends, .. } = assignment;
        let word = match &assignment.value {
            Rhs::Word(word) => word,
            Rhs::Array(parts) => {
                return self.assign_array(assignment, parts).map_err(Unwind::into_fatal);
            }
        };
        if assignment.extends_itself
            && self.shortcuts.has(Shortcut::AppendInPlace)
            && self.try_extend(var, word)?
        {
            return Ok(());
        }
        let text = self.expand_word(word)?;
        if self.options.has(Opt::XTrace) {
            let target = self.source().slice(assignment.target).to_vec();
            self.trace_assignment(&target, appends, &text);
        }
        match &assignment.subscript {
            None if appends => {
                // `$_` may share the string, which would keep it from growing in place.
                self.set_last_argument(&Str::new());
                self.append_var(var, text)
            }
            None => self.set_var(var, text.into()),
            Some(subscript) => {
                if self.plain_value(var).is_none() {
                    // As in bash, this one fault fails the command and no more.
                    let target = self.resolve_to_assign(var)?;
                    let is_bash = self.language().is_bash();
                    self.whole(&target).map_err(|it| if is_bash { it.into_fatal() } else { it })?;
                }
                let element = self.eval_subscript(var, subscript)?;
                self.update_element(var, &element, text, appends)
            }
        }
        .map_err(Unwind::into_fatal)
    }

    /// `s=$s...` as an append, so that building a long string takes linear time.
    fn try_extend(&mut self, var: VarRef, word: &Word) -> Result<bool> {
        let old = match self.plain_value(var) {
            Some(Value::Str(old)) if old.len() >= LONG_STRING && !self.options.has(Opt::XTrace) => {
                old.clone()
            }
            _ => return Ok(false),
        };
        let suffix = self.join_parts(&word.parts[1..])?;
        self.set_last_argument(&Str::new());
        match self.plain_value_mut(var) {
            // Expanding the rest may have changed the variable.
            Some(Value::Str(current)) if current.ptr_eq(&old) => {
                drop(old);
                current.try_push_bytes(&suffix)?;
            }
            _ => self
                .set_var(var, Str::concat(&[&old, &suffix])?.into())
                .map_err(Unwind::into_fatal)?,
        }
        Ok(true)
    }

    fn assign_array(&mut self, assignment: &Assignment, parts: &[ArrayPart]) -> Result<()> {
        let &Assignment { var, appends, .. } = assignment;
        if assignment.subscript.is_some() {
            let target = Str::from(self.source().slice(assignment.target));
            return Err(Unwind::failure(format!("{target}: cannot assign list to array member")));
        }
        if self.options.has(Opt::XTrace) && self.language().is_bash() {
            let text = self.source().slice(assignment.span);
            let text = function_text::command(text).unwrap_or_else(|| text.to_vec());
            self.trace_text(&text);
        }
        let items = match parts {
            _ if self.language().is_bash() && self.is_assoc(var)? => self.expand_entries(parts)?,
            [ArrayPart::Words(words)] if !self.options.has(Opt::XTrace) => {
                let start = self.expand_to_pending(words)?;
                if self.try_store_pending(var, start, appends) {
                    return Ok(());
                }
                self.vars.pending.drain(start..).map(plain_item).collect()
            }
            _ => self.expand_items(parts)?,
        };
        if self.options.has(Opt::XTrace) && !self.language().is_bash() {
            let text = self.array_assignment_text(assignment, &items);
            self.trace_text(&text);
        }
        let target = self.resolve_to_assign(var)?;
        self.store_items(self.whole(&target)?, items, appends)
    }

    /// Puts the fields of `words` on `pending`, and returns where they start.
    #[inline]
    pub(in crate::eval) fn expand_to_pending(&mut self, words: &Words) -> Result<usize> {
        let mut pending = std::mem::take(&mut self.vars.pending);
        let start = pending.len();
        let expanded = self.expand_words(words, &mut pending);
        if expanded.is_err() {
            pending.truncate(start);
        }
        self.vars.pending = pending;
        expanded.map(|()| start)
    }

    pub(in crate::eval) fn expand_items<'a>(
        &mut self,
        parts: &'a [ArrayPart],
    ) -> Result<ArrayItems<'a>> {
        let (mut items, mut fields) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                ArrayPart::Words(words) => {
                    self.expand_words(words, &mut fields)?;
                    items.extend(fields.drain(..).map(plain_item));
                }
                ArrayPart::Keyed { subscript, appends, value } => {
                    let text = self.expand_word(value)?;
                    items.push(Item { subscript: Some(subscript), appends: *appends, text });
                }
            }
        }
        Ok(items)
    }

    /// The items of an associative array as bash expands them: each word gives one, and a tilde
    /// is plain text.
    pub(in crate::eval) fn expand_entries<'a>(
        &mut self,
        parts: &'a [ArrayPart],
    ) -> Result<ArrayItems<'a>> {
        let mut items = Vec::new();
        for part in parts {
            match part {
                ArrayPart::Words(words) => {
                    for field in &words.0 {
                        items.push(plain_item(self.join_field(field)?));
                    }
                }
                ArrayPart::Keyed { subscript, appends, value } => {
                    let text = self.join_keeping_tildes(&value.parts)?;
                    items.push(Item { subscript: Some(subscript), appends: *appends, text });
                }
            }
        }
        Ok(items)
    }

    fn join_field(&mut self, field: &Field) -> Result<Str> {
        self.join_keeping_tildes(match field {
            Field::Constant(text) => return Ok(text.clone()),
            Field::Single(word) | Field::General(word) => &word.parts,
            Field::Lone(part) => std::slice::from_ref(part),
            Field::Braces(braces) => &braces.parts,
        })
    }

    fn join_keeping_tildes(&mut self, parts: &[Part]) -> Result<Str> {
        let mut text = Str::new();
        for part in parts {
            let piece = match &part.kind {
                PartKind::Tilde(name) | PartKind::TildeInArgument(name) => {
                    Str::concat(&[b"~", name])?
                }
                _ => self.part_text(part)?,
            };
            text.try_push_bytes(&piece)?;
        }
        Ok(text)
    }

    /// For the trace. Subscripts have not been evaluated yet, so items with any appear as written.
    pub(in crate::eval) fn array_assignment_text(
        &self,
        assignment: &Assignment,
        items: &[Item<'_>],
    ) -> Vec<u8> {
        if items.iter().any(|item| item.subscript.is_some()) {
            return self.source().slice(assignment.span).to_vec();
        }
        let mut text = self.source().slice(assignment.target).to_vec();
        text.extend(if assignment.appends { &b"+=("[..] } else { b"=(" });
        for (position, item) in items.iter().enumerate() {
            text.extend((position > 0).then_some(b' '));
            crate::base::quote::word_if_needed(&item.text, &mut text);
        }
        text.push(b')');
        text
    }
}

fn plain_item<'a>(text: Str) -> Item<'a> {
    Item { subscript: None, appends: false, text }
}
