//! Stable sorting.

use std::cmp::Ordering;

use ysh_value::{Value, ops};

use super::convert::copy_items;
use crate::base::error::Result;
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[Func::new(
    "sorted(items: List|Dict|Range; key: Func = null, reverse: Bool = false) -> List
A new list of the items in order: numbers by value, strings by bytes, lists item by item. Mixing
these kinds is an error. With `key`, what it returns for each item is compared. Equal items keep
their order.

    echo @[sorted(:| ccc a bb |, key=len, reverse=true)]  # => ccc bb a",
    |interp, args| sorted_items(interp, args).map(Value::from),
)];

/// The items of the first argument, ordered by the named arguments `key` and `reverse`.
pub(crate) fn sorted_items(interp: &mut Interp, args: &Args<'_>) -> Result<Vec<Value>> {
    let key = args.named::<&Value>("key")?.filter(|key| !matches!(key, Value::Null));
    let reverse = args.named("reverse")?.unwrap_or(false);
    let mut items = std::mem::take(&mut *copy_items(args)?.borrow_mut());
    let is_typed = interp.shortcuts.has(Shortcut::TypedSort);
    let order_of = if is_typed { order_of } else { general_order };
    let order = match key {
        None if is_typed && items.iter().all(|item| matches!(item, Value::Int(_))) => {
            // Equal integers cannot be told apart, so they need no stable sort and no positions.
            items.sort_unstable_by_key(|item| {
                item.as_int().map(|int| if reverse { !int } else { int })
            });
            return Ok(items);
        }
        None => order_of(&items, reverse)?,
        Some(key) => order_of(&super::lists::results(interp, key, &items)?, reverse)?,
    };
    Ok(order.into_iter().map(|at| items[at].take()).collect())
}

/// The positions of `keys`, in sorted order.
fn order_of(keys: &[Value], reverse: bool) -> Result<Vec<usize>> {
    match quick_order(keys, reverse) {
        Some(order) => Ok(order),
        None => general_order(keys, reverse),
    }
}

/// Sorts keys of one plain kind, by numbers or bytes that stand for them and lie side by side.
fn quick_order(keys: &[Value], reverse: bool) -> Option<Vec<usize>> {
    let first = keys.first()?;
    match first {
        Value::Int(_) | Value::Float(_) => {
            let rank =
                |(key, at)| Some((rank(key, first)? ^ if reverse { u64::MAX } else { 0 }, at));
            let mut ranks = keys.iter().zip(0..).map(rank).collect::<Option<Vec<_>>>()?;
            ranks.sort_by_key(|&(rank, _)| rank);
            Some(ranks.into_iter().map(|(_, at)| at).collect())
        }
        Value::Str(_) => {
            let texts = keys.iter().map(|key| Some(key.as_str()?.as_bytes()));
            Some(order_of_bytes(&texts.collect::<Option<Vec<_>>>()?, reverse))
        }
        Value::List(columns) => {
            let (mut bytes, mut ends) = (Vec::new(), vec![0]);
            for key in keys {
                encode_row(&key.as_list()?.borrow(), &columns.borrow(), &mut bytes)?;
                ends.push(bytes.len());
            }
            let rows = Vec::from_iter(ends.windows(2).map(|pair| &bytes[pair[0]..pair[1]]));
            Some(order_of_bytes(&rows, reverse))
        }
        _ => None,
    }
}

/// A number that orders as `key` does among values of the same type as `like`.
#[inline]
fn rank(key: &Value, like: &Value) -> Option<u64> {
    const SIGN: u64 = 1 << 63;
    match (key, like) {
        (Value::Int(int), Value::Int(_)) => Some(int.cast_unsigned() ^ SIGN),
        (Value::Float(float), Value::Float(_)) if !float.is_nan() => {
            // Adding zero makes -0.0 the same as 0.0.
            let bits = (float + 0.0).to_bits();
            Some(if bits & SIGN == 0 { bits | SIGN } else { !bits })
        }
        _ => None,
    }
}

/// Appends bytes that order as `row` does among short rows with the types of `columns`.
fn encode_row(row: &[Value], columns: &[Value], out: &mut Vec<u8>) -> Option<()> {
    const LONGEST_ROW: usize = 256;
    let end = out.len() + LONGEST_ROW;
    for (at, item) in row.iter().enumerate() {
        match (item, columns.get(at).filter(|_| out.len() < end)?) {
            (Value::Str(text), Value::Str(_)) if text.len() < LONGEST_ROW && !text.contains(&0) => {
                out.extend_from_slice(text);
                out.push(0);
            }
            (number, like) => out.extend(rank(number, like)?.to_be_bytes()),
        }
    }
    Some(())
}

/// Most comparisons need only the first bytes that differ among the texts, which are copied out.
fn order_of_bytes(texts: &[&[u8]], reverse: bool) -> Vec<usize> {
    const HEAD: usize = 15;
    let first = texts.first().copied().unwrap_or_default();
    let common = |len: usize, text: &&[u8]| {
        first[..len].iter().zip(*text).take_while(|(a, b)| a == b).count()
    };
    let shared = texts.iter().fold(first.len(), common);
    let head = |text: &[u8]| {
        let (rest, mut head) = (&text[shared..], [0; HEAD + 1]);
        let len = rest.len().min(HEAD);
        head[..len].copy_from_slice(&rest[..len]);
        // The last byte is the length, and tells whether there is more to compare.
        head[HEAD] = rest.len().min(HEAD + 1) as u8;
        u128::from_be_bytes(head)
    };
    let mut heads = Vec::from_iter(texts.iter().enumerate().map(|(at, text)| (head(text), at)));
    heads.sort_by(|a, b| {
        let (a, b) = if reverse { (b, a) } else { (a, b) };
        if a.0 == b.0 && usize::from(a.0 as u8) > HEAD {
            texts[a.1].cmp(texts[b.1])
        } else {
            a.0.cmp(&b.0)
        }
    });
    heads.into_iter().map(|(_, at)| at).collect()
}

fn general_order(keys: &[Value], reverse: bool) -> Result<Vec<usize>> {
    let direct = |order: Ordering| if reverse { order.reverse() } else { order };
    merge_sort(keys.len(), |a, b| Ok(direct(ops::sort_order(&keys[a], &keys[b])?)))
}

/// The standard sort cannot stop at a comparison that fails, and may panic if it goes on.
fn merge_sort(
    len: usize,
    compare: impl Fn(usize, usize) -> Result<Ordering>,
) -> Result<Vec<usize>> {
    let mut order = Vec::from_iter(0..len);
    let mut merged = Vec::with_capacity(len);
    let mut run = 1;
    while run < len {
        for pair in order.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
                if compare(*a, *b)?.is_le() {
                    merged.push(*a);
                    left = after_a;
                } else {
                    merged.push(*b);
                    right = after_b;
                }
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut order, &mut merged);
        merged.clear();
        run *= 2;
    }
    Ok(order)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn assert_agree(keys: Vec<Value>, reverse: bool) {
        let quick = quick_order(&keys, reverse);
        assert!(quick.is_some());
        assert_eq!(quick, general_order(&keys, reverse).ok());
    }

    fn int() -> impl Strategy<Value = i64> {
        prop_oneof![-2..2_i64, any::<i64>()]
    }

    fn float() -> impl Strategy<Value = f64> {
        select(vec![f64::NEG_INFINITY, -2.5, -1e-310, -0.0, 0.0, 1e-310, 1.0, f64::INFINITY])
    }

    /// Texts that agree up to and beyond the bytes that are copied out.
    fn text(letters: &'static [u8]) -> impl Strategy<Value = Vec<u8>> {
        let parts = (select(vec![0, 13, 14, 15, 16]), vec(select(letters), 0..4));
        parts.prop_map(|(run, tail)| [b"same".to_vec(), vec![b'a'; run], tail].concat())
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), ..Config::with_cases(64) })]

        #[test]
        fn numbers_sort_as_in_general(ints in vec(int(), 1..40), floats in vec(float(), 1..40), reverse: bool) {
            assert_agree(ints.into_iter().map(Value::from).collect(), reverse);
            assert_agree(floats.into_iter().map(Value::from).collect(), reverse);
        }

        #[test]
        fn strings_sort_as_in_general(texts in vec(text(b"\0a\xff"), 1..40), reverse: bool) {
            assert_agree(texts.into_iter().map(Value::from).collect(), reverse);
        }

        #[test]
        fn rows_sort_as_in_general(
            rows in vec((text(b"\x01a"), float(), int(), 0..4_usize), 1..40),
            reverse: bool,
        ) {
            let key = |(at, (text, float, int, len)): (usize, (Vec<u8>, f64, i64, usize))| {
                let row: [Value; 3] = [text.into(), float.into(), int.into()];
                Value::from(row[..if at == 0 { 3 } else { len }].to_vec())
            };
            assert_agree(rows.into_iter().enumerate().map(key).collect(), reverse);
        }
    }
}
