//! `getopts`.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::base::integers::plain_decimal;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::variables::{VarRef, is_name, not_a_name};
use crate::state::store::{Attrs, ModuleId};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "getopts LETTERS NAME [ARGUMENT...]
Puts the next flag of the arguments, or of $@, in NAME, and fails when none is left. A letter followed
by : takes a value, which goes to OPTARG. OPTIND is the position of the next argument. A bad flag gives
? and a message. If LETTERS starts with :, there is no message, the flag goes to OPTARG, and a missing
value gives : instead.

    # osh
    while getopts vo: flag -vo out; do echo $flag $OPTARG; done
    # => v
    # => o out",
    getopts,
)];

/// A place among the arguments: a word, from 0, and a byte in it, which is 0 between words.
#[derive(Clone, Copy)]
struct Cursor {
    word: usize,
    offset: usize,
}

enum Found {
    End,
    Flag(u8, Option<Str>),
    Unknown(u8),
    LacksValue(u8),
}

fn getopts(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let [letters, name, given @ ..] = Spec::NONE.parse(call.words())?.operands else {
        return Err(
            Unwind::usage("expected the letters of the flags, and a variable's name").only_usage()
        );
    };
    let [optind, optarg] = getopts_variables(interp);
    let index = interp.get_var(optind)?;
    let index = index.as_int().or_else(|| plain_decimal(index.as_str()?)).unwrap_or(1);
    let offset = getopts_offset(interp, optind);
    let mut cursor = Cursor { word: usize::try_from(index.saturating_sub(1)).unwrap_or(0), offset };
    let arguments = if given.is_empty() { interp.positional() } else { given };
    let found = scan(letters, arguments, &mut cursor);
    interp.set_var(optind, Str::from_int(cursor.word as i64 + 1).into())?;
    keep_getopts_offset(interp, optind, cursor.offset);

    let is_silent = letters.starts_with(b":");
    let (flag, value) = match found {
        Found::End => (b'?', None),
        Found::Flag(letter, None) if !interp.language().is_bash() => (letter, Some(Str::new())),
        Found::Flag(letter, ref value) => (letter, value.clone()),
        Found::Unknown(letter) if is_silent => (b'?', Some([letter][..].into())),
        Found::LacksValue(letter) if is_silent => (b':', Some([letter][..].into())),
        Found::Unknown(letter) => (complain(interp, "illegal option", letter), None),
        Found::LacksValue(letter) => {
            (complain(interp, "option requires an argument", letter), None)
        }
    };
    match value {
        Some(value) => interp.set_var(optarg, value.into())?,
        None => {
            let binding = interp.binding(optarg);
            interp.unset_binding(&binding)?;
            if matches!(found, Found::Flag(..)) {
                interp.declare_without_value(optarg);
            }
        }
    }
    if !is_name(name) {
        return Err(not_a_name(name));
    }
    let var = interp.var(name);
    let status = if interp.language().is_bash() { 2 } else { 1 };
    interp.set_var(var, Value::Str([flag][..].into())).map_err(|it| it.with_status(status))?;
    Ok(matches!(found, Found::End).into())
}

fn scan(letters: &[u8], arguments: &[Str], cursor: &mut Cursor) -> Found {
    let Some(word) = arguments.get(cursor.word) else {
        *cursor = Cursor { word: arguments.len(), offset: 0 };
        return Found::End;
    };
    if cursor.offset == 0 || cursor.offset >= word.len() {
        cursor.offset = 0;
        if word == "--" {
            cursor.word += 1;
            return Found::End;
        }
        if word.len() < 2 || word[0] != b'-' {
            return Found::End;
        }
        cursor.offset = 1;
    }
    let (letter, rest) = (word[cursor.offset], &word[cursor.offset + 1..]);
    let place = letters.find_byte(letter).filter(|_| letter != b':');
    let takes_value = place.is_some_and(|at| letters.get(at + 1) == Some(&b':'));
    *cursor = match takes_value || rest.is_empty() {
        true => Cursor { word: cursor.word + 1, offset: 0 },
        false => Cursor { offset: cursor.offset + 1, ..*cursor },
    };
    match (place, arguments.get(cursor.word)) {
        (None, _) => Found::Unknown(letter),
        _ if !takes_value => Found::Flag(letter, None),
        _ if !rest.is_empty() => Found::Flag(letter, Some(rest.into())),
        (_, None) => Found::LacksValue(letter),
        (_, Some(value)) => {
            cursor.word += 1;
            Found::Flag(letter, Some(value.clone()))
        }
    }
}

/// The message is for the script's user, so it shows none of the script's code.
fn complain(interp: &mut Interp, fault: &str, letter: u8) -> u8 {
    if interp.env_setting("OPTERR").is_none_or(|text| text != "0") {
        let letter = [letter].escape_ascii().to_string();
        let line = [&interp.dollar0()[..], format!(": {fault} -- {letter}\n").as_bytes()].concat();
        interp.write_to(crate::host::STDERR, &line).ok();
    }
    b'?'
}

/// What `getopts` keeps between calls.
#[derive(Default)]
struct State {
    /// `OPTIND` and `OPTARG`, in the module that used them last.
    variables: Option<(ModuleId, [VarRef; 2])>,
    /// Each binding of `OPTIND` has its own place within a word such as `-abc`, so that a function
    /// with a local one can scan in the middle of its caller's scan. Assigning to it forgets the place.
    offsets: Vec<usize>,
}

fn getopts_variables(interp: &mut Interp) -> [VarRef; 2] {
    let here = interp.module();
    match interp.state_of::<State>().variables {
        Some((module, variables)) if module == here => variables,
        _ => {
            let variables = [interp.var(b"OPTIND"), interp.var(b"OPTARG")];
            interp.state_of::<State>().variables = Some((here, variables));
            variables
        }
    }
}

fn getopts_offset(interp: &mut Interp, optind: VarRef) -> usize {
    let binding = interp.binding(optind);
    if !interp.attrs_of(&binding).contains(Attrs::MID_WORD) {
        return 0;
    }
    let level = interp.store.shadow_count(optind.id);
    interp.state_of::<State>().offsets.get(level).copied().unwrap_or(0)
}

fn keep_getopts_offset(interp: &mut Interp, optind: VarRef, offset: usize) {
    if offset > 0 {
        let (binding, level) = (interp.binding(optind), interp.store.shadow_count(optind.id));
        interp.state_of::<State>().offsets.resize(level + 1, 0);
        interp.state_of::<State>().offsets[level] = offset;
        interp.store.set_attrs(&binding, interp.attrs_of(&binding) | Attrs::MID_WORD);
    }
}
