//! Funcs that make one list from another.

use ysh_syntax::MAX_NESTING;
use ysh_value::{Dict, List, Str, Value, ops};

use super::convert::{copy_items, items_at};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "map(items: List|Dict|Range, transform) -> List
A list of what a func returns for each item.

    echo @[map([1, 2, 3], |n| n * n)] @[:| a bb | => map(len)]  # => 1 4 9 1 2",
        |interp, args| Ok(with_results(interp, args)?.1.into()),
    ),
    Func::new(
        "filter(items: List|Dict|Range, test) -> List
A list of the items for which a func returns something true.

    echo @[filter(1 ..= 6, |n| n % 2 === 0)]  # => 2 4 6",
        |interp, args| {
            let (items, results) = with_results(interp, args)?;
            let kept = items.into_iter().zip(results).filter(|(_, result)| result.is_truthy());
            Ok(kept.map(|(item, _)| item).collect::<List>().into())
        },
    ),
    Func::new(
        "groupBy(items: List|Dict|Range, key) -> Dict
A dict of lists: each item is under the text of what a func returns for it. Groups and their items keep
the order of the list.

    echo $[toJson(groupBy(:| a bb c |, len))]  # => {\"1\":[\"a\",\"c\"],\"2\":[\"bb\"]}",
        group_by,
    ),
    Func::new(
        "unique(items: List|Dict|Range) -> List
A list of the items without those that equal an earlier one. Lists and dicts are compared by contents.

    echo @[unique([3, 1, 3, 2, 1])]  # => 3 1 2",
        unique,
    ),
    Func::new(
        "reversed(items: List|Dict|Range) -> List
A new list of the items, the last first.

    echo @[reversed(1 ..= 3)]  # => 3 2 1",
        |_, args| {
            let items = copy_items(args)?;
            items.borrow_mut().reverse();
            Ok(items.into())
        },
    ),
    Func::new(
        "zip(...lists) -> List[List]
A list of the first items of the lists, a list of the second, and so on, until the shortest ends.
In a loop, take each apart with `var a, b = pair`, as `for a, b in` gives the index and the item.

    echo $[toJson(zip(:| a b c |, [1, 2]))]  # => [[\"a\",1],[\"b\",2]]",
        zip,
    ),
    Func::new(
        "items(dict: Dict) -> List[List]
A [key, value] pair for each entry, to sort or filter. dict() turns pairs back into a dict. A loop needs
no pairs: write `for key, value in (dict)`.

    var counts = {a: 1, b: 5}
    echo $[toJson(sorted(items(counts), key=|pair| -pair[1]))]  # => [[\"b\",5],[\"a\",1]]",
        |_, args| {
            let (dict, pairs) = (args.get::<&Dict>(0)?, List::new());
            for (key, value) in dict.borrow().iter() {
                pairs.try_push(vec![key.clone().into(), value.clone()].into())?;
            }
            Ok(pairs.into())
        },
    ),
];

/// What `func` returns for each item.
pub(super) fn results(interp: &mut Interp, func: &Value, items: &[Value]) -> Result<Vec<Value>> {
    let mut results = Vec::with_capacity(items.len());
    for item in items {
        interp.step()?;
        results.push(interp.call(func, std::slice::from_ref(item))?);
    }
    Ok(results)
}

/// The items of the first argument, and what the second returns for each.
fn with_results(interp: &mut Interp, args: &Args<'_>) -> Result<(Vec<Value>, Vec<Value>)> {
    let is_func =
        |it: &Value| matches!(it.type_name(), "Func" | "BuiltinFunc" | "BoundFunc" | "Obj");
    let func = args.get::<&Value>(1)?;
    if !is_func(func) {
        let hint = match is_func(args.get(0)?) {
            true => "the list comes first, and then the func",
            false => "write a func in place as |x| x + 1",
        };
        return Err(args.wrong_type(1, "a func").with_hint(hint));
    }
    let items = std::mem::take(&mut *copy_items(args)?.borrow_mut());
    let results = results(interp, func, &items)?;
    Ok((items, results))
}

fn group_by(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let ((items, keys), groups) = (with_results(interp, args)?, Dict::new());
    for (item, key) in items.into_iter().zip(keys) {
        let key = interp.text_of(&key)?;
        match groups.get(&key) {
            Some(Value::List(group)) => group.try_push(item)?,
            _ => groups.insert(key, vec![item]),
        }
    }
    Ok(groups.into())
}

fn unique(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (mut seen, kept) = (foldhash::HashSet::default(), List::new());
    let items = std::mem::take(&mut *copy_items(args)?.borrow_mut());
    for item in &items {
        let mut print = Vec::new();
        fingerprint(interp, item, 0, &mut print)?;
        if seen.insert(print) {
            kept.try_push(item.clone())?;
        }
    }
    Ok(kept.into())
}

/// Appends bytes that are the same for two values only if they are equal.
fn fingerprint(interp: &mut Interp, value: &Value, depth: usize, out: &mut Vec<u8>) -> Result<()> {
    if depth > MAX_NESTING {
        let message =
            format!("unique(): an item nests past the limit of {MAX_NESTING}, or holds itself");
        return Err(Unwind::limit(message));
    }
    let mut put = |bytes: &[u8]| -> Result<()> {
        Str::reserve(out, bytes.len() + 32)?;
        out.extend(value.type_name().bytes().chain([0]).chain(bytes.len().to_le_bytes()));
        out.extend_from_slice(bytes);
        Ok(())
    };
    let inside = match value {
        Value::List(list) => list.borrow().clone(),
        Value::Dict(dict) => {
            let entries = dict.borrow();
            let mut sorted = Vec::from_iter(entries.iter());
            sorted.sort_by_key(|(key, _)| *key);
            sorted
                .into_iter()
                .flat_map(|(key, value)| [key.clone().into(), value.clone()])
                .collect()
        }
        // Adding zero makes -0.0 the same as 0.0.
        Value::Float(float) => return put(&(float + 0.0).to_le_bytes()),
        Value::Range(range) => {
            return put(&[range.start(), range.end()].map(i64::to_le_bytes).concat());
        }
        Value::Native(func) => return put(func.name.as_bytes()),
        _ if let Some(id) = value.id() => return put(&id.to_le_bytes()),
        _ => return put(&ops::to_str(value)?),
    };
    put(&inside.len().to_le_bytes())?;
    interp.nested(|interp| {
        interp.step()?;
        inside.iter().try_for_each(|item| fingerprint(interp, item, depth + 1, out))
    })
}

fn zip(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    // A range may be far longer than anything that could be listed.
    let length = |value: &Value| match value {
        Value::List(list) => list.len(),
        Value::Dict(dict) => dict.len(),
        _ => usize::MAX,
    };
    let most = args.positional.iter().map(length).min().unwrap_or(0);
    let lists = (0..args.positional.len()).map(|at| items_at(args, at, most));
    let (lists, rows) = (lists.collect::<Result<Vec<_>>>()?, List::new());
    for at in 0..lists.iter().map(List::len).min().unwrap_or(0) {
        interp.step()?;
        rows.try_push(lists.iter().filter_map(|list| list.get(at)).collect::<List>().into())?;
    }
    Ok(rows.into())
}
