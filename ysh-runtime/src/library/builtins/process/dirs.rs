//! The directory stack: `pushd`, `popd` and `dirs`.

use bstr::ByteSlice;
use ysh_value::Str;

use super::cd::destination;
use super::number;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "pushd [-n] [DIR | +N | -N]
Goes to DIR, keeps the directory that it left on a stack, and prints the stack. With no operand it
swaps the top two entries. +N turns the stack until entry N is on top, and -N counts from the
bottom. -n changes the stack but not the working directory.

    cd /dev
    pushd /  # => / /dev",
        pushd,
    ),
    Builtin::new(
        "popd [-n] [+N | -N]
Removes the top of the directory stack, goes to the new top, and prints the stack. +N and -N remove
another entry, and -n removes the one below the top.

    cd /dev
    pushd / >/dev/null
    popd  # => /dev",
        popd,
    ),
    Builtin::new(
        "dirs [-clpv] [+N | -N]
Prints the directory stack, or one entry of it. -l spells out the home directory, -p prints a line
for each entry and -v numbers them. -c empties the stack.

    cd /
    dirs  # => /",
        dirs,
    ),
];

const STACK_FLAGS: Spec = Spec::new("n").negative_numbers();

/// The index that `+N` or `-N` means, if the word has that form.
fn position(word: &[u8], len: usize) -> Option<Result<usize>> {
    let index = match word {
        [b'+', digits @ ..] => Some(number::<usize>(digits)?),
        [b'-', digits @ ..] => (len - 1).checked_sub(number(digits)?),
        _ => return None,
    };
    let refusal = || match len {
        1 => Unwind::failure("directory stack empty"),
        _ => Unwind::failure(format!("{}: directory stack index out of range", word.as_bstr())),
    };
    Some(index.filter(|&index| index < len).ok_or_else(refusal))
}

fn expect_position(word: &Str, len: usize) -> Result<usize> {
    position(word, len).unwrap_or_else(|| {
        Err(Unwind::usage(format!(
            "{word}: invalid {}",
            if word.starts_with(b"+") { "number" } else { "argument" }
        )))
    })
}

fn pushd(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let flags = STACK_FLAGS.parse(call.words())?;
    let (mut stack, stays) = (interp.directory_stack(), flags.has('n'));
    match flags.operands {
        [] if stack.len() == 1 => return Err(Unwind::failure("no other directory")),
        [] if stays => return Ok(0),
        [] => stack.swap(0, 1),
        [word] => match position(word, stack.len()) {
            Some(index) => stack.rotate_left(index?),
            None if stays => stack.insert(1, word.clone()),
            None if word == "-" => stack.insert(
                0,
                interp.env_setting("OLDPWD").ok_or_else(|| Unwind::failure("OLDPWD not set"))?,
            ),
            None => stack.insert(0, destination(interp, word).0),
        },
        _ => return Err(Unwind::failure("too many arguments")),
    }
    // Turning the stack below the working directory is not worth showing.
    if stays && flags.operands.iter().any(|word| position(word, stack.len()).is_some()) {
        interp.directories.set_stack(stack.split_off(1));
        return Ok(0);
    }
    replace_stack(interp, stack, !stays)
}

fn popd(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let flags = STACK_FLAGS.parse(call.words())?;
    let mut stack = interp.directory_stack();
    let index =
        flags.at_most(1)?.first().map_or(Ok(0), |word| expect_position(word, stack.len()))?;
    if stack.len() == 1 {
        return Err(Unwind::failure("directory stack empty"));
    }
    let index = index.max(flags.has('n').into());
    stack.remove(index);
    replace_stack(interp, stack, index == 0)
}

fn replace_stack(interp: &mut Interp, mut stack: Vec<Str>, goes_to_top: bool) -> Result<i32> {
    let top = stack.remove(0);
    if goes_to_top {
        interp.change_directory(&top, interp.options.has(Opt::Physical))?;
    }
    interp.directories.set_stack(stack);
    dirs(interp, &Invocation { argv: &[], typed: None })
}

fn dirs(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("clpv").negative_numbers();
    let flags = FLAGS.parse(call.words())?;
    let stack = interp.directory_stack();
    let chosen =
        flags.at_most(1)?.first().map(|word| expect_position(word, stack.len())).transpose()?;
    if flags.has('c') {
        interp.directories.set_stack(Vec::new());
        return Ok(0);
    }
    let home = interp.env_setting("HOME").filter(|home| home.len() > 1 && !flags.has('l'));
    let shown =
        stack.iter().enumerate().filter(|(index, _)| chosen.is_none_or(|chosen| chosen == *index));
    let entries = shown.map(|(index, path)| {
        let label = if flags.has('v') { format!("{index:2}  ") } else { String::new() };
        match home.as_ref().and_then(|home| path.strip_prefix(&home[..])) {
            Some(rest @ ([] | [b'/', ..])) => [label.as_bytes(), b"~", rest].concat(),
            _ => [label.as_bytes(), path].concat(),
        }
    });
    let mut out = bstr::join(if flags.has('p') || flags.has('v') { "\n" } else { " " }, entries);
    out.push(b'\n');
    interp.print(&out).map(|()| 0)
}
