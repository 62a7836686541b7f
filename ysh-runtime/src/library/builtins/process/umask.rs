//! `umask`

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "umask [-pS] [MODE]
Prints or sets the permissions that new files do not get. MODE is an octal mask, or says what they
may have as for chmod. -S prints that symbolic form, and -p prints a command.

    umask 027
    umask -S  # => u=rwx,g=rx,o=",
    umask,
)];

const ALL: u32 = 0o777;
/// Each class of user, with the position of its three bits.
const CLASSES: [(u8, u32); 3] = [(b'u', 6), (b'g', 3), (b'o', 0)];
const PERMISSIONS: [(u8, u32); 3] = [(b'r', 4), (b'w', 2), (b'x', 1)];

fn umask(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("pS");
    let flags = FLAGS.parse(call.words())?;
    let is_bash = interp.language().is_bash();
    let mode = if is_bash { flags.operands } else { flags.at_most(1)? }.first();
    if let Some(mode) = mode.filter(|_| is_bash) {
        check_as_bash(mode)?;
    }
    let mut swap =
        |mask| interp.host.umask(mask).map_err(|error| Unwind::host("cannot use the mask", &error));
    let old = swap(ALL)?;
    let new = mode.map_or(Some(old), |mode| parse_mode(mode, old));
    swap(new.unwrap_or(old))?;
    let mask = new.ok_or_else(|| {
        Unwind::failure("expected an octal number, or a mode such as u=rwx,go=rx")
    })?;
    let line = match (flags.has('S'), flags.has('p') && mode.is_none()) {
        (true, true) => format!("umask -S {}\n", symbolic(mask)),
        (true, false) => format!("{}\n", symbolic(mask)),
        (false, true) => format!("umask {mask:04o}\n"),
        (false, false) if mode.is_none() => format!("{mask:04o}\n"),
        (false, false) => return Ok(0),
    };
    interp.print(line.as_bytes()).map(|()| 0)
}

/// bash takes one operator in each clause, and only `rwx` after it.
fn check_as_bash(mode: &Str) -> Result<()> {
    let refuse = |byte: Option<&u8>, what| {
        let shown = byte.map_or('\0', |&byte| char::from(byte));
        Err(Unwind::failure(format!("`{shown}': invalid symbolic mode {what}")))
    };
    if mode.first().is_some_and(u8::is_ascii_digit) {
        let refusal = || Unwind::failure(format!("{mode}: octal number out of range"));
        return parse_mode(mode, 0).map(drop).ok_or_else(refusal);
    }
    for clause in mode.split(|&byte| byte == b',') {
        let mut rest = clause.iter().skip_while(|byte| b"ugoa".contains(byte));
        match (rest.next(), rest.find(|byte| !b"rwx".contains(byte))) {
            (Some(b'+' | b'-' | b'='), None) => {}
            (Some(b'+' | b'-' | b'='), other) => return refuse(other, "character"),
            (other, _) => return refuse(other, "operator"),
        }
    }
    Ok(())
}

fn symbolic(mask: u32) -> String {
    let clause = |(class, shift): (u8, u32)| {
        let allowed = PERMISSIONS.iter().filter(|(_, bit)| mask >> shift & bit == 0);
        [class, b'=']
            .into_iter()
            .chain(allowed.map(|(letter, _)| *letter))
            .map(char::from)
            .collect::<String>()
    };
    CLASSES.map(clause).join(",")
}

fn parse_mode(mode: &[u8], mask: u32) -> Option<u32> {
    if mode.first()?.is_ascii_digit() {
        return u32::from_str_radix(str::from_utf8(mode).ok()?, 8)
            .ok()
            .filter(|&it| it <= 0o7777)
            .map(|it| it & ALL);
    }
    let before = !mask & ALL;
    let allowed = mode
        .split(|&byte| byte == b',')
        .try_fold(before, |allowed, clause| apply(clause, allowed, before))?;
    Some(!allowed & ALL)
}

fn look_up(table: [(u8, u32); 3], letter: u8) -> Option<u32> {
    table.iter().find(|(it, _)| *it == letter).map(|(_, value)| *value)
}

/// Applies a clause such as `go-w+r`. One such as `a=u` copies from the permissions `before` any.
fn apply(clause: &[u8], mut allowed: u32, before: u32) -> Option<u32> {
    let is_operator = |byte: &u8| b"+-=".contains(byte);
    let (classes, actions) = clause.split_at(clause.iter().position(is_operator)?);
    let class_bits = |&class: &u8| {
        if class == b'a' { Some(ALL) } else { look_up(CLASSES, class).map(|shift| 7 << shift) }
    };
    let affected = if classes.is_empty() {
        ALL
    } else {
        classes.iter().try_fold(0, |all, it| Some(all | class_bits(it)?))?
    };
    for action in actions.chunk_by(|_, next| !is_operator(next)) {
        let permission = |&letter: &u8| match letter {
            b's' | b't' => Some(0),
            b'X' => Some(u32::from(before & 0o111 != 0)),
            _ => look_up(PERMISSIONS, letter)
                .or_else(|| look_up(CLASSES, letter).map(|shift| before >> shift & 7)),
        };
        let bits = (action[1..].iter().try_fold(0, |all, it| Some(all | permission(it)?))? * 0o111)
            & affected;
        allowed = match action[0] {
            b'+' => allowed | bits,
            b'-' => allowed & !bits,
            _ => allowed & !affected | bits,
        };
    }
    Some(allowed)
}
