//! `test` and `[`.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::cond::{binary_operator, unary_operator};
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "test EXPRESSION
Succeeds if the expression holds, fails with 1 if it does not, and with 2 if it is malformed.

Files: -e (or --exists), -f (--file), -d (--dir), -L (--symlink), -p, -S, -b and -c ask what a path
is; -r, -w and -x what may be done to it; -s whether it has content; -O and -G whether it is the
user's or the group's; -u, -g and -k about its mode; -N whether it changed since it was read.
A -nt B, A -ot B and A -ef B ask whether A is newer, older or the same file.

Strings: -n and -z ask whether one has text or is empty, --true and --false whether it is that word.
They compare with = != < and >, and integers with -eq -ne -lt -le -gt and -ge.

The shell: -v NAME is set, -R NAME is a nameref, -o OPTION is on, -t FD is a terminal.

! negates. -a, -o and parentheses combine, unless simple_test_builtin is on, as it is in YSH.

    if test 2 -lt 10 { echo less }  # => less",
        |interp, call| run(interp, call.words()),
    ),
    Builtin::new(
        "[ EXPRESSION ]
The same as test. YSH has only test.

    shopt --unset simple_test_builtin; eval '[ -n text ] && echo yes'  # => yes",
        bracket,
    ),
];

fn bracket(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    if interp.options.has(Opt::SimpleTestBuiltin) {
        return Err(Unwind::usage("write 'test' instead (simple_test_builtin)"));
    }
    match call.words() {
        [words @ .., close] if **close == *b"]" => run(interp, words),
        _ => Err(Unwind::usage("the closing ] is missing").worded("missing `]'")),
    }
}

fn run(interp: &mut Interp, words: &[Str]) -> Result<i32> {
    if !matches!(words.len(), 2 | 3) && interp.options.has(Opt::SimpleTestBuiltin) {
        let refusal = Unwind::usage("expected 2 or 3 arguments (simple_test_builtin)");
        return Err(
            refusal.with_hint("test a string with -n, and join several tests with && or ||")
        );
    }
    by_count(interp, words).map(|holds| i32::from(!holds))
}

/// bash has none of the long spellings.
fn unary(interp: &Interp, word: &Str) -> Option<u8> {
    unary_operator(word).filter(|_| word.len() == 2 || !interp.language().is_bash())
}

fn is(word: &Str, text: &str) -> bool {
    **word == *text.as_bytes()
}

/// Up to four arguments, POSIX decides by their number which are operators.
fn by_count(interp: &mut Interp, words: &[Str]) -> Result<bool> {
    match words {
        [] => Ok(false),
        [word] => Ok(!word.is_empty()),
        [left, op, right] if let Some(op) = binary_operator(op) => {
            interp.comparison_holds(op, left, right)
        }
        [left, op, right] if is(op, "-a") => Ok(!left.is_empty() && !right.is_empty()),
        [left, op, right] if is(op, "-o") => Ok(!left.is_empty() || !right.is_empty()),
        [not, rest @ ..] if is(not, "!") && rest.len() <= 3 => Ok(!by_count(interp, rest)?),
        [op, operand] => match unary(interp, op) {
            Some(letter) => interp.unary_holds(letter, operand),
            None => Err(Unwind::usage(format!("expected a unary operator, got '{op}'"))
                .worded(format!("{op}: unary operator expected"))),
        },
        [open, inner @ .., close] if is(open, "(") && is(close, ")") && inner.len() <= 2 => {
            by_count(interp, inner)
        }
        [_, op, _] => Err(Unwind::usage(format!("expected a binary operator, got '{op}'"))
            .worded(format!("{op}: binary operator expected"))),
        mut rest => {
            let holds = alternatives(interp, &mut rest)?;
            match rest {
                [] => Ok(holds),
                [extra, ..] => {
                    let refusal = Unwind::usage(format!("unexpected argument '{extra}'"));
                    Err(match extra.starts_with(b"-") {
                        true => refusal.worded(format!("syntax error: `{extra}' unexpected")),
                        false => refusal.worded("too many arguments"),
                    })
                }
            }
        }
    }
}

/// Moves past the next word if it is `text`.
fn eat(words: &mut &[Str], text: &str) -> bool {
    words.first().is_some_and(|first| is(first, text)) && words.split_off_first().is_some()
}

fn alternatives(interp: &mut Interp, words: &mut &[Str]) -> Result<bool> {
    let mut any = false;
    loop {
        let mut all = term(interp, words)?;
        while eat(words, "-a") {
            all &= term(interp, words)?;
        }
        any |= all;
        if !eat(words, "-o") {
            return Ok(any);
        }
    }
}

fn term(interp: &mut Interp, words: &mut &[Str]) -> Result<bool> {
    let mut is_negated = false;
    while eat(words, "!") {
        is_negated = !is_negated;
    }
    if eat(words, "(") {
        let holds = interp.nested(|interp| alternatives(interp, words))?;
        return if eat(words, ")") {
            Ok(holds != is_negated)
        } else {
            let found = words.first().map(|word| format!(", found {word}")).unwrap_or_default();
            Err(Unwind::usage("expected )").worded(format!("`)' expected{found}")))
        };
    }
    let (holds, length) = match *words {
        [] => return Err(Unwind::usage("expected another argument").worded("argument expected")),
        [left, op, right, ..] if let Some(op) = binary_operator(op) => {
            (interp.comparison_holds(op, left, right)?, 3)
        }
        [op, operand, ..] if let Some(letter) = unary(interp, op) => {
            (interp.unary_holds(letter, operand)?, 2)
        }
        [word, ..] => (!word.is_empty(), 1),
    };
    *words = &words[length..];
    Ok(holds != is_negated)
}
