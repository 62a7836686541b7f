//! The `carriage-return` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "carriage-return",
    shellcheck: &[1017],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An sh script with Windows line ends.

sh reads each carriage return as part of the line's last word, so commands are not found and `then`
is not a keyword. Save the file with Unix line ends. YSH accepts both kinds.
";

/// sh takes the carriage return of a Windows line end as part of the last word.
pub fn line_ends(cx: &mut Checker<'_>) {
    let text = cx.source.bytes();
    let first = memchr::memchr(b'\n', text)
        .and_then(|at| at.checked_sub(1))
        .filter(|&at| text[at] == b'\r');
    let Some(first) = first.filter(|_| !cx.model.settings.is_ysh) else { return };
    let carriage_return = |at: usize| TextRange::at((at as u32).into(), 1.into());
    let edits =
        memchr::memmem::find_iter(text, b"\r\n").map(|at| Edit::replace(carriage_return(at), ""));
    cx.warn(
        Rule::CarriageReturn,
        carriage_return(first),
        "this file has Windows line ends, which sh reads as part of each line",
    )
    .help("save it with Unix line ends")
    .fix("Use Unix line ends", edits.collect(), Trust::Guess);
}
