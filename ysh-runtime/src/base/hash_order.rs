//! The order in which bash lists the keys of an associative array. It promises none, but scripts
//! and their expected output have come to rely on it.

const FIRST_BUCKETS: usize = 1024;
/// A table with this many keys a bucket grows before it takes another.
const LOAD: usize = 2;
const GROWTH: usize = 4;

/// 32-bit FNV-1, over C's `char`, whose sign depends on the processor.
fn hash(key: &[u8]) -> usize {
    let step = |hash: u32, &byte| hash.wrapping_mul(16_777_619) ^ byte as std::ffi::c_char as u32;
    key.iter().fold(2_166_136_261, step) as usize
}

/// Reorders `items`, which come in order of insertion. A bucket lists its newest key first, and
/// growing the table turns each bucket round.
pub(crate) fn in_hash_order<T>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> &[u8],
) -> impl Iterator<Item = T> {
    let mut items = items.into_iter().map(|item| (hash(key(&item)), item)).peekable();
    let (mut table, mut buckets) = (Vec::new(), FIRST_BUCKETS);
    while items.peek().is_some() {
        table.extend(items.by_ref().take(buckets * LOAD - table.len()));
        table.reverse();
        table.sort_by_key(|(hash, _)| hash % buckets);
        buckets *= GROWTH;
    }
    table.into_iter().map(|(_, item)| item)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_come_as_bash_lists_them() {
        let keys = in_hash_order(["one", "two", "three", "four", "a", "b"], |key| key.as_bytes());
        assert_eq!(Vec::from_iter(keys), ["four", "b", "a", "two", "three", "one"]);
    }
}
