//! The options that turn the one grammar into OSH or YSH.

bitflags::bitflags! {
    /// The `shopt` options that change parsing. Each is named as in the shell, in capitals.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ParseOptions: u32 {
        /// `@list`, `@[expr]` and `@(command)` splice.
        const PARSE_AT = 1 << 0;
        /// `{ }` delimits the bodies of `if`, `for` and so on, and block arguments.
        const PARSE_BRACE = 1 << 1;
        /// `cmd [expr]` passes lazy arguments.
        const PARSE_BRACKET = 1 << 2;
        /// `x = 1` declares an attribute in a block of a capitalised command.
        const PARSE_EQUALS = 1 << 3;
        /// `func` is a keyword, whatever follows it.
        const PARSE_FUNC = 1 << 4;
        /// `if (x)` and `while (x)` take an expression, not a subshell.
        const PARSE_PAREN = 1 << 5;
        /// `proc` is a keyword, whatever follows it.
        const PARSE_PROC = 1 << 6;
        /// `'''` and `"""` start multi-line words.
        const PARSE_TRIPLE_QUOTE = 1 << 7;
        /// `$[ ]` holds a YSH expression, not shell arithmetic.
        const PARSE_YSH_EXPR_SUB = 1 << 8;
        /// `r''`, `u''` and `b''` are words.
        const PARSE_YSH_STRING = 1 << 9;
        /// Every word that starts with `@` is reserved.
        const PARSE_AT_ALL = 1 << 10;
        /// Refuses backslashes that escape nothing.
        const NO_PARSE_BACKSLASH = 1 << 11;
        /// Refuses `` `command` ``.
        const NO_PARSE_BACKTICKS = 1 << 12;
        /// Refuses `case x` and `for i in x`, where a variable was probably meant.
        const NO_PARSE_BARE_WORD = 1 << 13;
        /// Refuses `[[ ]]`.
        const NO_PARSE_DBRACKET = 1 << 14;
        /// Refuses a `$` that expands nothing.
        const NO_PARSE_DOLLAR = 1 << 15;
        /// Refuses `(( ))`.
        const NO_PARSE_DPAREN = 1 << 16;
        /// Refuses redirects on `break`, `continue`, `return` and `exit`.
        const NO_PARSE_IGNORED = 1 << 17;
        /// Refuses `$''` words.
        const NO_PARSE_OSH = 1 << 18;
        /// Refuses `$(( ))`.
        const NO_PARSE_SH_ARITH = 1 << 19;
        /// Refuses words such as `--flag=r'value'`.
        const NO_PARSE_WORD_JOIN = 1 << 20;
        /// Refuses a command that starts with `=x`.
        const STRICT_PARSE_EQUALS = 1 << 21;
        /// Refuses `${a[@]::}`, whose length is left out.
        const STRICT_PARSE_SLICE = 1 << 22;
    }
}

impl ParseOptions {
    /// The bash-compatible dialect.
    pub const OSH: Self = Self::empty();
    /// The YSH dialect, which is the group `ysh:all`.
    pub const YSH: Self = Self::all();
    /// Exactly bash's grammar: nothing of YSH, bash's messages, and no error that bash finds only
    /// when the code runs. It is not an option of `shopt`, so [`all`](Self::all) leaves it out.
    pub const BASH: Self = Self::from_bits_retain(1 << 31);
    /// With [`BASH`](Self::BASH): `extglob` is on, so `@(a|b)` is a pattern outside `[[ ]]` too.
    pub const BASH_EXTGLOB: Self = Self::from_bits_retain(1 << 30);
    /// With [`BASH`](Self::BASH): POSIX mode.
    pub const BASH_POSIX: Self = Self::from_bits_retain(1 << 29);
    /// The group `strict:all`.
    pub const STRICT: Self = Self::STRICT_PARSE_EQUALS.union(Self::STRICT_PARSE_SLICE);
    /// The group `ysh:upgrade`.
    pub const UPGRADE: Self = Self::PARSE_AT
        .union(Self::PARSE_BRACE)
        .union(Self::PARSE_BRACKET)
        .union(Self::PARSE_EQUALS)
        .union(Self::PARSE_FUNC)
        .union(Self::PARSE_PAREN)
        .union(Self::PARSE_PROC)
        .union(Self::PARSE_TRIPLE_QUOTE)
        .union(Self::PARSE_YSH_EXPR_SUB)
        .union(Self::PARSE_YSH_STRING);

    /// The option or group that `shopt` calls `name`, such as `parse_at` or `ysh:upgrade`.
    pub fn named(name: &[u8]) -> Option<Self> {
        match name {
            b"ysh:all" | b"oil:all" => Some(Self::YSH),
            b"ysh:upgrade" | b"oil:upgrade" => Some(Self::UPGRADE),
            b"strict:all" => Some(Self::STRICT),
            _ => Self::all()
                .iter_names()
                .find(|(flag, _)| {
                    flag.bytes().map(|b| b.to_ascii_lowercase()).eq(name.iter().copied())
                })
                .map(|(_, option)| option),
        }
    }
}
