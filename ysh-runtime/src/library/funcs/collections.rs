//! Funcs on strings, lists and dicts.

use ysh_value::{Dict, List, Str, Value, ValueError};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "len(value: Str|List|Dict) -> Int
The number of bytes in a string, items in a list or entries in a dict. countRunes() counts
characters.

    echo $[len('abc')] $[len([1, 2])] $[len({})]  # => 3 2 0",
        len,
    ),
    Func::new(
        "get(container: Dict|List|Obj, key: Str|Int, default = null)
The value under a key or at an index, or the default if there is none. A negative index counts from
the end. On an object it looks only at the object's own properties.

    var ages = {ann: 30}
    echo $[get(ages, 'ann', 0)] $[get(ages, 'bo', 0)] $[get([1, 2], 5, 'none')]  # => 30 0 none",
        get,
    ),
    Func::new(
        "keys(dict: Dict) -> List[Str]
The keys of a dict, in the order that they were added.

    echo @[keys({b: 1, a: 2})]  # => b a",
        |_, args| Ok(args.get::<&Dict>(0)?.borrow().keys().cloned().collect::<List>().into()),
    ),
    Func::new(
        "values(dict: Dict) -> List
The values of a dict, in the order of its keys.

    echo @[values({b: 1, a: 2})]  # => 1 2",
        |_, args| Ok(args.get::<&Dict>(0)?.borrow().values().cloned().collect::<List>().into()),
    ),
    Func::new(
        "join(items: List, sep: Str = '') -> Str
The text of each item, with the separator between them.

    echo $[join([1, 'b', true], '-')]  # => 1-b-true",
        join,
    ),
    Func::new(
        "maybe(text: Str|Null) -> List[Str]
A list of the string, or an empty list for '' and null. Splice it to pass an argument only when
there is one.

    echo @[maybe('-v')] @[maybe('')] end  # => -v end",
        maybe,
    ),
    Func::new(
        "strcmp(left: Str, right: Str) -> Int
Orders two strings by their bytes: -1 if the left comes first, 0 if they are equal, and 1 otherwise.

    echo $[strcmp('apple', 'pear')]  # => -1",
        |_, args| Ok(Value::Int(args.get::<&Str>(0)?.cmp(args.get(1)?) as i64)),
    ),
];

fn len(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let len = match args.get::<&Value>(0)? {
        Value::Str(text) => text.len(),
        Value::List(list) => list.len(),
        Value::Dict(dict) => dict.len(),
        _ => return Err(args.wrong_type(0, "a Str, List or Dict")),
    };
    Ok(Value::Int(len as i64))
}

fn get(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let dict = match args.get::<&Value>(0)? {
        Value::Dict(dict) => dict,
        Value::Obj(obj) => obj.props(),
        Value::List(list) => {
            let item = position(list, args.get(1)?).and_then(|at| list.get(at));
            return Ok(item.or_else(|| args.positional.get(2).cloned()).unwrap_or(Value::Null));
        }
        _ => return Err(args.wrong_type(0, "a Dict, List or Obj")),
    };
    let entries = dict.borrow();
    Ok(entries.get(args.get(1)?).or(args.positional.get(2)).map_or(Value::Null, Value::clone))
}

/// Where in a list an index points, if it is in range. A negative one counts from the end.
pub(crate) fn position(list: &List, index: i64) -> Option<usize> {
    let from_start = if index < 0 { index + list.len() as i64 } else { index };
    usize::try_from(from_start).ok().filter(|&at| at < list.len())
}

pub(crate) fn join(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let list = args.get::<&List>(0)?;
    let separator = args.optional::<&Str>(1)?.map_or(&[][..], Str::as_bytes);
    if let Some(joined) = join_strings(&list.borrow(), separator) {
        return Ok(joined?.into());
    }
    let mut joined = Str::new();
    // An object's `__str__` may change the list, so no borrow is held across it.
    for (at, item) in (0..list.len()).map_while(|at| list.get(at)).enumerate() {
        if at > 0 && !separator.is_empty() {
            joined.try_push_bytes(separator)?;
        }
        match item {
            Value::Str(text) => joined.try_push_bytes(&text)?,
            other => joined.try_push_bytes(&interp.text_of(&other)?)?,
        }
    }
    Ok(joined.into())
}

/// Joins with one allocation, if every item is a string.
fn join_strings(items: &[Value], separator: &[u8]) -> Option<std::result::Result<Str, ValueError>> {
    let gaps = separator.len().saturating_mul(items.len().saturating_sub(1));
    let len =
        items.iter().try_fold(gaps, |len, it| Some(len.saturating_add(it.as_str()?.len())))?;
    Some(Str::build(len, |mut room| {
        let mut put = |bytes: &[u8]| match (room.split_off_mut(..bytes.len()), bytes) {
            (Some([slot]), [byte]) => *slot = *byte,
            (Some(slots), [_, ..]) => slots.copy_from_slice(bytes),
            // No room is left for a separator after the last item.
            _ => {}
        };
        for text in items.iter().filter_map(Value::as_str) {
            put(text);
            put(separator);
        }
    }))
}

fn maybe(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    match args.get::<&Value>(0)? {
        Value::Str(text) if !text.is_empty() => Ok(List::from_iter([text.clone()]).into()),
        Value::Str(_) | Value::Null => Ok(List::new().into()),
        _ => Err(args.wrong_type(0, "a Str or null")),
    }
}
