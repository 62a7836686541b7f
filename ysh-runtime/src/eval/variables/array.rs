//! Assigns to the elements of indexed and associative arrays.

use ysh_value::{BashArray, BashAssoc, Str, Value};

use super::{Binding, VarRef};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::arith::Arith;
use crate::eval::Interp;
use crate::eval::words::Element;
use crate::state::store::Attrs;

/// An item of `( ... )` after expansion. Its subscript waits until the kind of array is known.
pub(crate) struct Item<'a> {
    pub(crate) subscript: Option<&'a Arith>,
    pub(crate) appends: bool,
    pub(crate) text: Str,
}

pub(crate) type ArrayItems<'a> = Vec<Item<'a>>;

/// One element. A string is an array of one.
pub(super) fn element(value: &Value, element: &Element) -> Option<Str> {
    match (value, element) {
        (Value::BashAssoc(assoc), _) => assoc.borrow().get(&key(element)?).cloned(),
        (Value::BashArray(array), Element::Index(index)) => array.borrow().get(*index).cloned(),
        (Value::Str(text), Element::Index(0 | -1)) => Some(text.clone()),
        _ => None,
    }
}

pub(super) fn elements(value: &Value) -> Option<Vec<Str>> {
    match value {
        Value::BashArray(array) => Some(array.borrow().values().cloned().collect()),
        Value::BashAssoc(assoc) => Some(assoc.borrow().values().cloned().collect()),
        _ => None,
    }
}

pub(super) fn key(element: &Element) -> Option<Str> {
    match element {
        Element::Index(index) => Some(Str::from_int(*index)),
        Element::Key(key) => Some(key.clone()),
        Element::All(all) => Some(all.text().into()),
    }
}

fn last_index(value: &Value) -> Option<i64> {
    match value {
        Value::BashArray(array) => array.borrow().last_index(),
        _ => None,
    }
}

/// Sets or extends an element. `Ok(false)` means that the array can have no such element.
#[inline]
fn put(array: &mut Value, element: &Element, text: Str, appends: bool) -> Result<bool> {
    match (array, element) {
        (Value::BashArray(array), &Element::Index(index)) => {
            let mut array = array.make_mut();
            match array.get_mut(index) {
                Some(old) if appends => old.try_push_bytes(&text)?,
                Some(old) => *old = text,
                None => return Ok(array.set(index, text)),
            }
        }
        (Value::BashAssoc(assoc), _) => {
            let Some(key) = key(element).filter(|key| !key.is_empty()) else { return Ok(false) };
            if appends {
                assoc.make_mut().get_or_insert_with(&key, Str::new).try_push_bytes(&text)?;
            } else {
                assoc.make_mut().insert(key, text);
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

impl Interp {
    /// Whether subscripts of `var` are strings rather than arithmetic.
    #[inline]
    pub(crate) fn is_assoc(&mut self, var: VarRef) -> Result<bool> {
        if let Some(value) = self.plain_value(var) {
            return Ok(matches!(value, Value::BashAssoc(_)));
        }
        Ok(matches!(self.get_var(var)?, Value::BashAssoc(_)))
    }

    /// Evaluates a subscript for one kind of array or the other.
    #[inline]
    pub(in crate::eval) fn subscript_for(
        &mut self,
        is_assoc: bool,
        subscript: &Arith,
    ) -> Result<Element> {
        if is_assoc {
            self.subscript_key(subscript).map(Element::Key)
        } else {
            self.eval_arith(subscript).map(Element::Index)
        }
    }

    /// `name[subscript]=text`, which makes an indexed array if there is no array yet.
    #[inline]
    pub(crate) fn set_element(&mut self, var: VarRef, element: &Element, text: Str) -> Result<()> {
        self.update_element(var, element, text, false)
    }

    pub(super) fn update_element(
        &mut self,
        var: VarRef,
        element: &Element,
        text: Str,
        appends: bool,
    ) -> Result<()> {
        if let Some(array @ (Value::BashArray(_) | Value::BashAssoc(_))) = self.plain_value_mut(var)
        {
            let is_done = put(array, element, text, appends)?;
            return if is_done {
                Ok(())
            } else {
                Err(self.bad_subscript(&Binding::cell(var.id), element))
            };
        }
        let target = self.resolve_to_assign(var)?;
        let binding = self.whole(&target)?;
        self.store_element(binding, element, text, appends)
    }

    pub(in crate::eval) fn store_element(
        &mut self,
        binding: &Binding,
        at: &Element,
        mut text: Str,
        mut appends: bool,
    ) -> Result<()> {
        let attrs = self.check_writable(binding)?;
        if attrs.contains(Attrs::NAMEREF) && self.language().is_bash() {
            return Err(super::not_a_name(b""));
        }
        self.make_array(binding, None)?;
        if attrs.contains(Attrs::SPECIAL) {
            let computed = self.value_of(binding);
            if let Value::BashArray(_) | Value::BashAssoc(_) = computed {
                self.store.set(binding, computed);
            }
        }
        if attrs.intersects(Attrs::CONVERTING) {
            let old = self.store.change(binding, |array| element(array, at).filter(|_| appends));
            (text, appends) = (self.converted(attrs, old, text)?, false);
        }
        if !self.store.change(binding, |array| put(array, at, text, appends))? {
            return Err(self.bad_subscript(binding, at));
        }
        self.assigned(binding, attrs)
    }

    #[cold]
    fn bad_subscript(&self, binding: &Binding, element: &Element) -> Unwind {
        let subscript = key(element).unwrap_or_default();
        Unwind::failure(format!("{}[{subscript}]: bad array subscript", self.name_of(binding)))
            .bare()
    }

    /// Makes the variable an array, of the kind asked for if any. A string becomes element 0.
    pub(in crate::eval) fn make_array(
        &mut self,
        binding: &Binding,
        as_assoc: Option<bool>,
    ) -> Result<()> {
        let first = match (self.value_of(binding), as_assoc) {
            (Value::BashArray(_), None | Some(false))
            | (Value::BashAssoc(_), None | Some(true)) => {
                return Ok(());
            }
            (Value::BashArray(_), _) => {
                return Err(self.wrong_kind(binding, "indexed to associative"));
            }
            (Value::BashAssoc(_), _) => {
                return Err(self.wrong_kind(binding, "associative to indexed"));
            }
            (Value::Unset, _) => None,
            (Value::Str(text), _) => {
                self.refuse_strictly("a string cannot become an array")?;
                Some(text)
            }
            (Value::Int(number), _) => Some(Str::from_int(number)),
            (other, _) => {
                let (name, kind) = (self.name_of(binding), other.type_name());
                let message = format!("{name} is not a shell array, but a value of type {kind}");
                return Err(Unwind::type_error(message).with_status(1).with_hint("use setvar"));
            }
        };
        let array = match as_assoc {
            Some(true) => Value::BashAssoc(first.map(|it| ("0".into(), it)).into_iter().collect()),
            _ => Value::BashArray(first.into_iter().collect()),
        };
        self.store.set(binding, array);
        self.store.exports_changed();
        Ok(())
    }

    fn wrong_kind(&self, binding: &Binding, change: &str) -> Unwind {
        Unwind::failure(format!("{}: cannot convert {change} array", self.name_of(binding)))
    }

    /// `name=(words)` or `name+=(words)` for a plain indexed array. It takes the words from `start`
    /// on off `pending`, or leaves them and returns false.
    #[inline]
    pub(super) fn try_store_pending(&mut self, var: VarRef, start: usize, appends: bool) -> bool {
        let mut pending = std::mem::take(&mut self.vars.pending);
        let count = pending.len().saturating_sub(start) as i64;
        let is_done = match self.plain_value_mut(var) {
            Some(Value::BashArray(array)) if appends => {
                let mut array = array.make_mut();
                let fits = array.last_index().is_none_or(|last| last.checked_add(count).is_some());
                fits && pending.drain(start..).all(|text| array.push(text))
            }
            Some(slot @ (Value::BashArray(_) | Value::Unset)) => {
                slot.set(Value::BashArray(pending.drain(start..).collect()));
                true
            }
            _ => false,
        };
        self.vars.pending = pending;
        is_done
    }

    /// `name=(items)` or `name+=(items)`
    pub(in crate::eval) fn store_items(
        &mut self,
        binding: &Binding,
        items: ArrayItems<'_>,
        appends: bool,
    ) -> Result<()> {
        let attrs = self.check_writable(binding)?;
        let is_bash = self.language().is_bash();
        if is_bash {
            if attrs.contains(Attrs::NAMEREF) {
                self.warn(format!(
                    "warning: {}: removing nameref attribute",
                    self.name_of(binding)
                ));
            }
            self.store.set_attrs(binding, attrs - Attrs::NAMEREF - Attrs::UNFILLED);
        } else if attrs.contains(Attrs::NAMEREF) {
            let message = format!("{}: a nameref cannot be an array", self.name_of(binding));
            return Err(Unwind::failure(message));
        }
        if attrs.contains(Attrs::EXPORTED) {
            self.refuse_strictly("an array cannot be exported")?;
        }
        if let Value::BashAssoc(_) = self.value_of(binding) {
            return self.store_entries(binding, items, appends);
        }
        if appends {
            self.make_array(binding, None)?;
        } else {
            self.replace_value(binding, Value::BashArray(BashArray::new()))?;
        }
        let mut last = last_index(&self.store.get(binding));
        for item in items {
            let index = match item.subscript {
                Some(subscript) => self.eval_arith(subscript)?,
                None => last.map_or(Some(0), |last| last.checked_add(1)).ok_or_else(|| {
                    Unwind::failure(format!("{}: no index is left", self.name_of(binding)))
                })?,
            };
            if is_bash
                && index < 0
                && last_index(&self.store.get(binding)).is_none_or(|last| last + (index + 1) < 0)
            {
                self.warn(format!("[{index}]={}: bad array subscript", item.text));
                continue;
            }
            self.store_element(binding, &Element::Index(index), item.text, item.appends)?;
            last = self.store.change(binding, |value| match value {
                Value::BashArray(array) => array.borrow().resolve(index),
                _ => None,
            });
        }
        Ok(())
    }

    /// The items are either all `[key]=value`, or keys and values in turn.
    fn store_entries(
        &mut self,
        binding: &Binding,
        items: ArrayItems<'_>,
        appends: bool,
    ) -> Result<()> {
        let is_keyed = items.first().is_none_or(|item| item.subscript.is_some());
        let mut entries = Vec::with_capacity(items.len());
        let mut items = items.into_iter();
        let mut refusal = None;
        while let Some(item) = items.next() {
            entries.push(match item.subscript {
                Some(subscript) => (self.subscript_key(subscript)?, item.text, item.appends),
                None if is_keyed && self.language().is_bash() => {
                    let (name, text) = (self.name_of(binding), item.text);
                    self.warn(format!(
                        "{name}: {text}: must use subscript when assigning associative array"
                    ));
                    continue;
                }
                None if is_keyed || self.options.has(Opt::StrictArray) => {
                    let name = self.name_of(binding);
                    let message =
                        format!("{name}: '{}' needs a [key]= in an associative array", item.text);
                    refusal = Some(Unwind::failure(message));
                    break;
                }
                None => (item.text, items.next().map(|it| it.text).unwrap_or_default(), false),
            });
        }
        let old = if appends { Value::Unset } else { self.store.get(binding) };
        if !appends {
            self.replace_value(binding, Value::BashAssoc(BashAssoc::new()))?;
        }
        let is_bash = self.language().is_bash();
        for (key, text, extends) in entries {
            if is_bash && key.is_empty() {
                self.warn(format!("['']={text}: bad array subscript"));
                continue;
            }
            let key = Element::Key(key);
            // In bash, `[key]+=` adds to the element of the array that is being replaced.
            if is_bash && extends && !appends {
                self.store_element(binding, &key, element(&old, &key).unwrap_or_default(), false)?;
            }
            self.store_element(binding, &key, text, extends)?;
        }
        refusal.map_or(Ok(()), Err)
    }

    /// `unset name[subscript]`
    pub(super) fn unset_element(&mut self, binding: &Binding, element: &Element) -> Result<()> {
        let attrs = self.attrs_of(binding);
        if attrs.contains(Attrs::READONLY) {
            return self.unset_binding(binding);
        }
        let old = self.value_of(binding);
        let is_whole = match (&old, element) {
            (Value::Str(_), Element::Index(0)) => true,
            (Value::Unset, Element::Index(0)) => self.language().is_bash(),
            (_, Element::All(_)) => self.is_compat(51),
            _ => false,
        };
        if is_whole {
            return self.unset_binding(binding);
        }
        let (is_absent, is_assoc) = (
            old.is_unset() && !attrs.contains(Attrs::DECLARED),
            matches!(old, Value::BashAssoc(_)),
        );
        drop(old);
        if is_assoc && attrs.contains(Attrs::SPECIAL) && self.name_of(binding) == "BASH_ALIASES" {
            self.aliases.remove(&key(element).unwrap_or_default());
            return Ok(());
        }
        let outcome = self.store.change(binding, |value| match (value, element) {
            (Value::BashAssoc(assoc), _) => {
                Some(key(element).map(|key| assoc.make_mut().remove(&key)).is_some())
            }
            (Value::BashArray(array), Element::All(_)) => {
                *array = BashArray::new();
                Some(true)
            }
            (Value::BashArray(array), &Element::Index(index)) => {
                let mut array = array.make_mut();
                let index = array.resolve(index);
                Some(index.map(|index| array.remove(index)).is_some())
            }
            _ => is_absent.then_some(true),
        });
        match outcome {
            Some(true) => Ok(()),
            Some(false) => {
                let (name, key) = (self.name_of(binding), key(element).unwrap_or_default());
                let refusal = Unwind::failure(format!("{name}[{key}]: bad array subscript"));
                Err(refusal.worded(format!("[{key}]: bad array subscript")))
            }
            None => {
                Err(Unwind::failure(format!("{}: not an array variable", self.name_of(binding))))
            }
        }
    }
}
