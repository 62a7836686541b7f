//! YSH expressions.

use super::support::{child, is_mark};
use super::*;

choice! {
    /// A YSH expression.
    Expr {
        Var(NameRef),
        Atom(Atom),
        Int(Int),
        Float(Float),
        Char(Char),
        SingleQuoted(SingleQuoted),
        DoubleQuoted(DoubleQuoted),
        SimpleVar(SimpleVar),
        BracedVar(BracedVar),
        CommandSub(CommandSub),
        CommandSplice(CommandSplice),
        ExprSub(ExprSub),
        ExprSplice(ExprSplice),
        Paren(ParenExpr),
        Tuple(TupleExpr),
        List(ListExpr),
        Comprehension(Comprehension),
        Dict(DictExpr),
        Words(WordList),
        Unary(UnaryExpr),
        Binary(BinaryExpr),
        Logical(LogicalExpr),
        Compare(CompareExpr),
        Range(RangeExpr),
        Ternary(TernaryExpr),
        Call(CallExpr),
        Index(IndexExpr),
        Slice(SliceExpr),
        Attr(AttrExpr),
        Place(PlaceExpr),
        Block(BlockExpr),
        Quoted(QuotedExpr),
        Template(TemplateExpr),
        Eggex(Eggex),
    }
}

operators! {
    /// The operator of a [`UnaryExpr`].
    UnaryOp { Plus = "+", Minus = "-", BitNot = "~", Not = "not", }
    /// An operator of a [`BinaryExpr`].
    BinaryOp {
        Add = "+",
        Sub = "-",
        Concat = "++",
        Mul = "*",
        Div = "/",
        FloorDiv = "//",
        Rem = "%",
        Pow = "**",
        BitAnd = "&",
        BitOr = "|",
        BitXor = "^",
        Shl = "<<",
        Shr = ">>",
    }
    /// The operator of a [`LogicalExpr`].
    LogicalOp { And = "and", Or = "or", }
    /// An operator of a [`CompareExpr`].
    CompareOp {
        Eq = "===",
        Ne = "!==",
        ApproxEq = "~==",
        Lt = "<",
        Le = "<=",
        Gt = ">",
        Ge = ">=",
        In = "in",
        NotIn = "not in",
        Is = "is",
        IsNot = "is not",
        Match = "~",
        NotMatch = "!~",
        Glob = "~~",
        NotGlob = "!~~",
    }
    /// The operator of an [`AttrExpr`].
    AttrOp { Dot = ".", ThinArrow = "->", FatArrow = "=>", }
}

/// The key of a [`DictEntry`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DictKey {
    /// `{name: 1}` or `{name}`: the name as a string.
    Name(String),
    /// `{'a b': 1}` or `{[k]: 1}`
    Expr(Expr),
}

/// How an [`Arg`] is passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ArgKind {
    /// `x`
    Positional,
    /// `...items`, before any `;`.
    Spread,
    /// `name=x`
    Named(Name),
    /// `...dict`, after a `;`.
    NamedSpread,
    /// The expression after a second `;`, in a command's typed arguments.
    Block,
}

nodes! {
    /// `(a)`
    ParenExpr {
        /// What is inside.
        inner: Expr,
    }
    /// `a, b`, or the nothing in `()`. It evaluates to a List.
    TupleExpr {
        /// The items.
        items: Expr [*],
    }
    /// `[a, b]`
    ListExpr {
        /// The items.
        items: Expr [*],
    }
    /// `[e for k, v in d if c]`, or `{[k]: e for k, v in d if c}` for a Dict.
    Comprehension {
        /// What is collected, if it makes a Dict.
        entry: DictEntry,
        /// One to three loop variables.
        names: Name [*],
        /// What it loops over.
        iterable: Expr [after "in"],
        /// The filter.
        condition: Expr [after "if"],
    }
    /// `{a: 1, 'b': 2, [c]: 3, d}`
    DictExpr {
        /// The entries.
        entries: DictEntry [*],
    }
    /// `a: 1`, `'b': 2`, `[c]: 3` or `d`
    DictEntry {}
    /// `:| a $b *.c |`
    WordList {
        /// The words.
        words: Word [*],
    }
    /// `-a` or `not a`
    UnaryExpr {
        /// The operator.
        op: UnaryOp [operator],
        /// The operand.
        operand: Expr,
    }
    /// `a + b - c`: operators of one precedence, applied from the left. `**` has just two operands.
    BinaryExpr {
        /// The first operand.
        first: Expr,
        /// Each operator, its place and the operand after it.
        rest: Expr [links BinaryOp],
    }
    /// `a and b and c` or `a or b or c`
    LogicalExpr {
        /// The one operator that joins them all.
        op: LogicalOp [operator],
        /// Two or more operands.
        operands: Expr [*],
    }
    /// `a < b <= c`, which means `a < b and b <= c` with `b` evaluated once.
    CompareExpr {
        /// The first operand.
        first: Expr,
    }
    /// `a ..< b` or `a ..= b`
    RangeExpr {
        /// The lower bound.
        start: Expr,
        /// Whether it is `..=`.
        is_closed: bool [has "..="],
        /// The upper bound.
        end: Expr [1],
    }
    /// `a if c else b`
    TernaryExpr {
        /// The value if the test holds.
        then: Expr,
        /// The test.
        condition: Expr [1],
        /// The value if it does not.
        otherwise: Expr [2],
    }
    /// `f(x)`. In a method call the callee is an [`AttrExpr`].
    CallExpr {
        /// What is called.
        callee: Expr,
        /// The arguments.
        args: ArgList,
    }
    /// `a[i]`. The index of `Dict[Str, Int]` is a tuple.
    IndexExpr {
        /// The container.
        base: Expr,
        /// The index or key.
        index: Expr [1],
    }
    /// `a[i:j]`
    SliceExpr {
        /// The sequence.
        base: Expr,
        /// The upper bound, if it is written.
        end: Expr [after ":"],
    }
    /// `a.b`, `a->b` or `a => b`
    AttrExpr {
        /// The object.
        base: Expr,
        /// The operator.
        op: AttrOp [operator],
        /// The attribute or method.
        name: Name,
    }
    /// `&x`
    PlaceExpr {
        /// The variable.
        name: NameRef,
    }
    /// `^(a; b)`
    BlockExpr {
        /// The commands.
        body: CommandList,
    }
    /// `^[a + b]`, or the lambda `|a, b| a + b`.
    QuotedExpr {
        /// The parameters, if it is a lambda.
        params: ParamList,
        /// The expression that is left unevaluated.
        expr: Expr,
    }
    /// `^"a $b"`
    TemplateExpr {
        /// The string that is left unevaluated.
        string: DoubleQuoted,
    }
    /// `(a, ...b; c=1, ...d; block)`, or `[a, b]` for a command's lazy arguments.
    ArgList {
        /// Whether each argument is passed unevaluated.
        is_lazy: bool [has "["],
    }
    /// `a`, `...a` or `name=a`
    Arg {
        /// The value.
        value: Expr,
    }
}

impl DictEntry {
    /// The key.
    pub fn key(&self) -> Option<DictKey> {
        if let Some(name) = child::<Name>(&self.0) {
            return Some(DictKey::Name(name.text().to_owned()));
        }
        Some(match child(&self.0)? {
            Expr::Var(name) if name.range() == self.range() => {
                DictKey::Name(name.text().to_owned())
            }
            key => DictKey::Expr(key),
        })
    }

    /// The value, which for `{name}` is that variable.
    pub fn value(&self) -> Option<Expr> {
        support::after(&self.0, ":").or_else(|| child(&self.0))
    }
}

impl Comprehension {
    /// What is collected: an item of the List, or a value of the Dict.
    pub fn item(&self) -> Option<Expr> {
        self.entry().map_or_else(|| child(&self.0), |entry| entry.value())
    }
}

impl CompareExpr {
    /// Each operator, its place and the operand after it.
    pub fn rest(&self) -> impl Iterator<Item = (CompareOp, crate::TextRange, Expr)> + use<> {
        // `not in` and `is not` are single tokens, with any spacing inside.
        support::links(&self.0, |text| match text.split_once([' ', '\t']) {
            Some(("not", _)) => Some(CompareOp::NotIn),
            Some(_) => Some(CompareOp::IsNot),
            None => CompareOp::from_text(text),
        })
    }
}

impl SliceExpr {
    /// The lower bound, if it is written.
    pub fn start(&self) -> Option<Expr> {
        let before_colon =
            self.0.children_with_tokens().take_while(|element| !is_mark(element, ":"));
        before_colon.filter_map(Expr::from_element).nth(1)
    }
}

impl ArgList {
    /// The arguments in order, each with the way in which it is passed.
    pub fn args(&self) -> impl Iterator<Item = (ArgKind, Arg)> + use<> {
        let mut group = 0;
        self.0.children_with_tokens().filter_map(move |element| {
            group += usize::from(is_mark(&element, ";"));
            let arg = Arg::from_element(element)?;
            let kind = match (child(&arg.0), support::has_mark(&arg.0, "..."), group) {
                (Some(name), ..) => ArgKind::Named(name),
                (None, true, 0) => ArgKind::Spread,
                (None, true, _) => ArgKind::NamedSpread,
                (None, false, 0) => ArgKind::Positional,
                (None, false, _) => ArgKind::Block,
            };
            Some((kind, arg))
        })
    }
}
