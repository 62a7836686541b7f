//! The steps of word expansion, offered to expressions.

use ysh_value::{List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::eval::words::Ifs;
use crate::eval::words::pathname::Search;

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "shSplit(text: Str, ifs: Str = IFS) -> List[Str]
Splits a string as an unquoted substitution is split in OSH: at the characters of `ifs`, or of IFS.

    echo @[shSplit('a:b', ':')]  # => a b",
        split,
    ),
    Func::new(
        "split(text: Str, ifs: Str = IFS) -> List[Str]
Another name for shSplit.

    echo $[len(split(' a  b '))]  # => 2",
        split,
    ),
    Func::new(
        "glob(pattern: Str) -> List[Str]
The same as io.glob.

    echo $[len(glob('no-such-*'))]  # => 0",
        |interp, args| glob(interp, args.get(0)?),
    ),
    Func::new(
        "io.glob(pattern: Str) -> List[Str]
The paths that match a glob, in order. GLOBIGNORE and options such as dotglob and no_dash_glob apply.

    echo $[len(io.glob('no-such-*'))]  # => 0",
        |interp, args| glob(interp, args.get(1)?),
    ),
    Func::new(
        "io.libcGlob(pattern: Str) -> List[Str]
The paths that match a glob, in order, whatever the shell's options say.

    echo $[len(io.libcGlob('no-such-*'))]  # => 0",
        |interp, args| {
            let paths = interp.find_paths(args.get::<&Str>(1)?, Search::default())?;
            Ok(list(paths.into_iter().map(Str::from)))
        },
    ),
    Func::new(
        "io.promptVal(letter: Str) -> Str
What a backslash and this letter stand for in PS1: `w` is the working folder, `u` the user, `h` the
host, and `$` is # for the superuser.

    echo $[io.promptVal('s')]  # => ysh",
        |interp, args| prompt_value(interp, args.get(1)?),
    ),
];

fn list(items: impl IntoIterator<Item = Str>) -> Value {
    items.into_iter().map(Value::Str).collect::<List>().into()
}

fn split(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let text: &Str = args.get(0)?;
    let ifs = match args.optional::<&Str>(1)? {
        Some(separators) => Ifs::new(separators).into(),
        None => interp.ifs()?,
    };
    Ok(list(ifs.split(text, &[]).map(|field| text.substring(&text[field]))))
}

fn glob(interp: &mut Interp, pattern: &Str) -> Result<Value> {
    let mut paths = Vec::new();
    interp.glob_files(pattern, &mut paths)?;
    Ok(list(paths))
}

fn prompt_value(interp: &mut Interp, name: &Str) -> Result<Value> {
    let &[letter] = name.as_bytes() else {
        return Err(Unwind::type_error(format!("expected one character, got '{name}'")));
    };
    // The fault is shown in the prompt, where an error would come back with every line.
    Ok(Value::Str(match interp.prompt_value(letter)? {
        Some(value) => value.into(),
        None if letter == b'D' => r"<Error: \D{} not in promptVal()> ".into(),
        None => format!(r"<Error: \{name} is invalid or unimplemented in $PS1> ").into(),
    }))
}
