//! The tests inside `[ ]`, `test` and `[[ ]]`, in one shape.

use crate::lint::rules::prelude::*;

const BINARY: &str = "= == != =~ < > <= >= -eq -ne -lt -le -gt -ge -nt -ot -ef";
const UNARY_LETTERS: &str = "abcdefghknoprstuvwxzGLNORS";

/// One test, such as `-f x` or `a = b`, without the `!`, `&&` or `-a` around it.
pub struct Test {
    pub is_double: bool,
    pub is_negated: bool,
    pub left: Option<Spelt>,
    /// It is empty for a lone word.
    pub op: String,
    pub op_range: TextRange,
    /// The last operand, or the only one.
    pub right: Spelt,
}

/// The words of a `[` or `test` command.
pub struct Brackets<'a> {
    pub tests: Vec<Test>,
    /// Each `-a` and `-o` between them.
    pub joiners: Vec<&'a CallArg>,
    /// The words from the first test that makes no sense.
    pub rest: &'a [CallArg],
}

impl Test {
    pub fn of_cond(cx: &Checker<'_>, node: &SyntaxNode) -> Option<Self> {
        let operator = node
            .children_with_tokens()
            .filter_map(|it| it.into_token())
            .find(|it| it.kind() == K::Operator);
        let mut words = node.children().filter_map(Word::cast).map(|word| cx.spell(&word));
        let left = if node.kind() == K::CondBinary { Some(words.next()?) } else { None };
        Some(Self {
            is_double: true,
            is_negated: node.parent()?.kind() == K::CondNot,
            left,
            op: operator.as_ref().map_or("", |it| it.text()).to_owned(),
            op_range: operator.map_or(node.text_range(), |it| it.text_range()),
            right: words.next()?,
        })
    }

    pub fn operands(&self) -> impl Iterator<Item = &Spelt> {
        self.left.iter().chain([&self.right])
    }

    pub fn is_equality(&self) -> bool {
        matches!(&*self.op, "=" | "==" | "!=")
    }

    pub fn is_numeric(&self) -> bool {
        is_among(&self.op, "-eq -ne -lt -le -gt -ge")
    }
}

impl<'a> Brackets<'a> {
    /// `None` if it is another command, or lacks its `]`, or a redirect stands among its words.
    pub fn of(cx: &Checker<'_>, call: &'a Call) -> Option<Self> {
        let mut words = match (call.standard_name(), call.args.split_last()?) {
            ("[", (last, words)) if last.str() == "]" => words,
            ("test", _) => &call.args[..],
            _ => return None,
        };
        let end = call.args.last()?.range().end();
        if call
            .node
            .redirects()
            .any(|it| call.name_range.end() < it.range().end() && it.range().end() < end)
        {
            return None;
        }
        let mut brackets = Self { tests: Vec::new(), joiners: Vec::new(), rest: &[] };
        while !words.is_empty() {
            let Some((test, after)) = first_test(cx, words) else { break };
            let after = &after[after.iter().take_while(|it| it.str() == ")").count()..];
            match after {
                [] => words = after,
                [joiner, rest @ ..] if matches!(joiner.str(), "-a" | "-o") && !rest.is_empty() => {
                    brackets.joiners.push(joiner);
                    words = rest;
                }
                _ => break,
            }
            brackets.tests.push(test);
        }
        brackets.rest = words;
        Some(brackets)
    }
}

fn first_test<'a>(cx: &Checker<'_>, mut words: &'a [CallArg]) -> Option<(Test, &'a [CallArg])> {
    let mut is_negated = false;
    let (left, op, right, rest) = loop {
        match words {
            [left, op, right, rest @ ..] if is_binary_operator(op.str()) => {
                break (Some(left), Some(op), right, rest);
            }
            [mark, rest @ ..] if matches!(mark.str(), "!" | "(") && !rest.is_empty() => {
                is_negated ^= mark.str() == "!";
                words = rest;
            }
            [op, right, rest @ ..] if is_unary_operator(op.str()) => {
                break (None, Some(op), right, rest);
            }
            [word, rest @ ..] => break (None, None, word, rest),
            [] => return None,
        }
    };
    let test = Test {
        is_double: false,
        is_negated,
        left: left.map(|it| cx.spell_arg(it)),
        op: op.map_or("", CallArg::str).to_owned(),
        op_range: op.unwrap_or(right).range(),
        right: cx.spell_arg(right),
    };
    Some((test, rest))
}

pub fn is_binary_operator(word: &str) -> bool {
    is_among(word, BINARY)
}

pub fn is_unary_operator(word: &str) -> bool {
    word.strip_prefix('-').is_some_and(|letter| letter.len() == 1 && UNARY_LETTERS.contains(letter))
}

/// Whether the command is `[ ]`, `test` or `[[ ]]`.
pub fn is_test_command(cx: &Checker<'_>, command: &Command) -> bool {
    matches!(command, Command::Cond(_))
        || cx.call_of(command).is_some_and(|call| matches!(call.standard_name(), "[" | "test"))
}

/// The test of a command that is one test and no more.
pub fn sole_test(cx: &Checker<'_>, command: &Command) -> Option<Test> {
    match command {
        Command::Cond(it) => match it.cond()? {
            Cond::Word(it) => Test::of_cond(cx, it.syntax()),
            Cond::Unary(it) => Test::of_cond(cx, it.syntax()),
            Cond::Binary(it) => Test::of_cond(cx, it.syntax()),
            _ => None,
        },
        _ => only(Brackets::of(cx, cx.call_of(command)?)?.tests.into_iter()),
    }
}
