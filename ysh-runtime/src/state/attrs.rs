//! The attributes that `declare` gives, and their letters.

use ysh_value::Value;

use super::store::Attrs;

impl Attrs {
    pub(crate) const INTEGER: Self = Self::from_bits_retain(1 << 8);
    pub(crate) const LOWER: Self = Self::from_bits_retain(1 << 9);
    pub(crate) const UPPER: Self = Self::from_bits_retain(1 << 10);
    pub(crate) const CAPITAL: Self = Self::from_bits_retain(1 << 11);
    /// A function with this inherits the DEBUG and RETURN traps.
    pub(crate) const TRACED: Self = Self::from_bits_retain(1 << 12);
    /// `declare x` has made the variable, though it has no value.
    pub(crate) const DECLARED: Self = Self::from_bits_retain(1 << 13);

    /// `getopts` has stopped inside the word that this `OPTIND` names.
    pub(crate) const MID_WORD: Self = Self::from_bits_retain(1 << 14);

    /// Says where a binding is kept, not how it behaves.
    pub(crate) const PLACEMENT: Self = Self::SHADOWED.union(Self::MAYBE_LOCAL);
    pub(crate) const CASE: Self = Self::LOWER.union(Self::UPPER).union(Self::CAPITAL);
    pub(crate) const CONVERTING: Self = Self::CASE.union(Self::INTEGER);

    const LETTERS: [(char, Self); 8] = [
        ('i', Self::INTEGER),
        ('n', Self::NAMEREF),
        ('r', Self::READONLY),
        ('t', Self::TRACED),
        ('x', Self::EXPORTED),
        ('c', Self::CAPITAL),
        ('l', Self::LOWER),
        ('u', Self::UPPER),
    ];

    /// The attributes whose flags were given.
    #[inline]
    pub(crate) fn with_letters(is_given: impl Fn(char) -> bool) -> Self {
        Self::LETTERS.iter().filter(|(letter, _)| is_given(*letter)).map(|(_, it)| *it).collect()
    }

    /// The flags of `declare` for these attributes, in bash's order.
    pub(crate) fn letters(self) -> impl Iterator<Item = char> {
        Self::LETTERS
            .into_iter()
            .filter(move |&(_, it)| self.contains(it))
            .map(|(letter, _)| letter)
    }
}

/// The flag of `declare` for the kind of array that `value` is.
pub(crate) fn array_letter(value: &Value) -> Option<char> {
    match value {
        Value::BashArray(_) => Some('a'),
        Value::BashAssoc(_) => Some('A'),
        _ => None,
    }
}
