//! Completes variables, funcs, keys and methods. No code runs: values are only looked at.

use bstr::ByteSlice;
use ysh_value::{List, Str, Value};

use super::names::Names;
use super::spec::Actions;
use crate::eval::Interp;
use crate::eval::native::{Func, Library};
use crate::interactive::completion::names::names_of_kind;

/// How far back from the cursor a value is looked for, which also bounds the recursion.
const LONGEST_RECEIVER: usize = 200;

/// The name at the end of a text, and what comes before it.
pub(super) fn last_name(text: &[u8]) -> (&[u8], &[u8]) {
    let length =
        text.iter().rev().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    text.split_at(text.len() - length)
}

/// What can stand after `before` in an expression, starting with `prefix`.
pub(super) fn expression_names(interp: &mut Interp, before: &[u8], prefix: &[u8]) -> Names {
    let mut names = if let Some(receiver) = before.strip_suffix(b"->") {
        value_ending(interp, receiver)
            .map_or_else(Names::new, |value| members(interp.library, &value, true))
    } else if let Some(receiver) = before.strip_suffix(b".") {
        value_ending(interp, receiver)
            .map_or_else(Names::new, |value| members(interp.library, &value, false))
    } else {
        let funcs = interp.library.all_funcs().filter(|func| func.receiver().is_none());
        let mut names = names_of_kind(interp, Actions::VARIABLE, prefix);
        names.extend(funcs.map(|func| format!("{}(", func.name()).into_bytes()));
        names.extend(["ENV", "false", "io", "null", "true", "vm"].map(Vec::from));
        names
    };
    names.retain(|name| name.starts_with(prefix));
    names
}

/// The built-in func or method that `name` would call after `before`.
pub(super) fn func_after(interp: &mut Interp, before: &[u8], name: &[u8]) -> Option<&'static Func> {
    match before.strip_suffix(b".").or(before.strip_suffix(b"->")) {
        Some(receiver) => (interp.library.methods_of(value_ending(interp, receiver)?.type_name()))
            .find(|method| method.short_name().as_bytes() == name),
        None => interp.library.func(name),
    }
}

/// The value of the `a.b[0].c` at the end of a text. For a literal, or a call of something
/// built in, it is an empty value of the same type.
fn value_ending(interp: &mut Interp, text: &[u8]) -> Option<Value> {
    let text = &text[text.len().saturating_sub(LONGEST_RECEIVER)..];
    match text.last()? {
        b'\'' | b'"' => Some("".into()),
        b')' => {
            let (before, name) = last_name(last_group(text, b"()")?.0);
            empty_value(func_after(interp, before, name)?.return_type()?)
        }
        b']' => {
            let (before, index) = last_group(text, b"[]")?;
            if last_name(before).1.is_empty() && !matches!(before.last(), Some(b')' | b']')) {
                return empty_value("List");
            }
            match (&value_ending(interp, before)?, index) {
                (value, [b'\'' | b'"', key @ .., _]) => member(value, key),
                (Value::List(list), _) => {
                    list.borrow().get(index.to_str().ok()?.parse::<usize>().ok()?).cloned()
                }
                _ => None,
            }
        }
        _ => {
            let (before, name) = last_name(text);
            let Some(receiver) = before.strip_suffix(b".") else {
                let variable = interp.var(name);
                return interp.lookup(variable).ok();
            };
            member(&value_ending(interp, receiver)?, name)
        }
    }
}

/// What comes before the brackets that end a text, and what is inside them.
fn last_group<'a>(text: &'a [u8], [open, close]: &[u8; 2]) -> Option<(&'a [u8], &'a [u8])> {
    let mut depth = 0;
    let start = text.iter().rposition(|byte| {
        depth += i32::from(byte == close) - i32::from(byte == open);
        depth == 0
    })?;
    Some((&text[..start], &text[start + 1..text.len() - 1]))
}

fn empty_value(type_name: &str) -> Option<Value> {
    match type_name.split('[').next()? {
        "Str" => Some("".into()),
        "List" => Some(Value::List(List::new())),
        _ => None,
    }
}

fn member(value: &Value, key: &[u8]) -> Option<Value> {
    let key = Str::from(key);
    match value {
        Value::Dict(dict) => dict.get(key),
        Value::Obj(object) => object.props().get(key.clone()).or_else(|| object.inherited(&key)),
        _ => None,
    }
}

/// The keys and methods that follow `.`, or the mutating methods that follow `->`.
fn members(library: &Library, value: &Value, mutating: bool) -> Names {
    let methods = library.methods_of(value.type_name()).filter(|it| it.is_mutating() == mutating);
    let mut names: Names =
        methods.map(|method| format!("{}(", method.short_name()).into()).collect();
    let dicts = match value {
        Value::Dict(dict) => vec![dict],
        Value::Obj(object) => {
            std::iter::successors(Some(object), |it| it.prototype()).map(|it| it.props()).collect()
        }
        _ => Vec::new(),
    };
    for dict in dicts {
        for (key, member) in dict.borrow().iter() {
            let name = if mutating { key.strip_prefix(b"M/") } else { Some(&key[..]) };
            let is_name =
                |name: &&[u8]| last_name(name).0.is_empty() && !name.starts_with_str("__");
            let call: &[u8] = if member.type_name().ends_with("Func") { b"(" } else { b"" };
            names.extend(name.filter(is_name).map(|name| [name, call].concat()));
        }
    }
    names
}
