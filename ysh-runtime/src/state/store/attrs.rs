//! The attributes of variables, and their letters in `declare`.

use ysh_value::Value;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Attrs: u32 {
        const READONLY = 1 << 0;
        const EXPORTED = 1 << 1;
        const NAMEREF = 1 << 2;
        /// The shell computes the value, or acts when it changes.
        const SPECIAL = 1 << 3;
        /// The cell holds a shell function's local or a temporary binding.
        const SHADOWED = 1 << 4;
        /// Some frame has had a local of this name that lowering did not foresee. It belongs to the
        /// name, not to a binding: once set, it stays.
        const MAYBE_LOCAL = 1 << 5;
        /// A special variable that neither `unset` nor `local` makes ordinary.
        const PERMANENT = 1 << 6;
        const INTEGER = 1 << 7;
        const LOWER = 1 << 8;
        const UPPER = 1 << 9;
        const CAPITAL = 1 << 10;
        /// A function with this inherits the DEBUG and RETURN traps.
        const TRACED = 1 << 11;
        /// `declare x` has made the variable, though it has no value.
        const DECLARED = 1 << 12;
        /// `getopts` has stopped inside the word that this `OPTIND` names.
        const MID_WORD = 1 << 13;
        /// `declare -a` has made the array, and nothing has been assigned to it.
        const UNFILLED = 1 << 14;
        /// A temporary binding that passes its value to the variable that it hides, when it ends.
        const PROPAGATES = 1 << 15;
        /// A temporary binding before `eval` that `local` has taken for its variable.
        const CLAIMED = 1 << 16;
        /// An option follows the value. Like `MAYBE_LOCAL`, it belongs to the name.
        const WATCHED = 1 << 17;
    }
}

impl Attrs {
    /// With none of these, the VM takes the cell's value as it is.
    pub(crate) const INDIRECT_READ: Self =
        Self::NAMEREF.union(Self::SPECIAL).union(Self::PLACEMENT);
    /// All that makes a variable special.
    pub(crate) const PROVIDED: Self = Self::SPECIAL.union(Self::PERMANENT);
    /// Those that no binding takes with it.
    pub(crate) const OF_NAME: Self = Self::MAYBE_LOCAL.union(Self::WATCHED);
    /// Those that an assignment ends.
    pub(crate) const UNTIL_ASSIGNED: Self = Self::MID_WORD.union(Self::UNFILLED);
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

    /// Those that outlast `unset` and `local`.
    #[inline]
    pub(super) fn lasting(self) -> Self {
        if self.contains(Self::PERMANENT) { Self::PROVIDED } else { Self::empty() }
    }

    /// Those that a new local takes from the variable that it hides, when it takes its value.
    pub(crate) fn inherited(self) -> Self {
        (self - Self::READONLY - Self::NAMEREF - Self::PROVIDED - Self::PROPAGATES) | Self::DECLARED
    }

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
