//! `table`: commands that read a table from standard input and write one to standard output.

mod computed;
mod filter;
mod flags;
mod group;
mod join;
mod key;
mod mentions;
mod sink;
mod sort;
mod source;
mod summary;
pub(crate) mod values;

use ysh_value::ValueError;

use self::flags::Settings;
use super::data::unknown_action;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

pub(crate) static BUILTINS: &[&[Builtin]] = &[&[Builtin::new(
    "table ACTION [OPERAND...] [--from FORMAT] [--to FORMAT] [--text] [--decimal MARK]
Reads a table from standard input, and writes one to standard output. Flags may follow operands,
but come before the arguments in brackets.

- `cat` copies it, and `head [N]` copies the first N rows, or 10.
- `where [size > 42]` keeps some rows. Columns are variables, and _row is the whole row.
- `pick COLUMN...` keeps those columns, in that order.
- `set (total=^[price * count])` adds or replaces columns, from left to right.
- `sort COLUMN... [--reverse]` is stable: numbers, then text, then nulls.
- `group COLUMN... (n=^[len(id)])` gives a row for each group. There a column is the List of the
  group's cells, and sum, min, max and mean pass over nulls.
- `join FILE --on COLUMN [--left]` adds the cells of each row of FILE that matches.
- `read [(&place)]` reads a List of Dicts, into the place or else into _reply. `write (rows)`
  prints one.

--from is csv, tsv, tsv8, json or jsonl, which the first bytes tell apart, or columns for the output
of ps and df. --to is one of the first five, markdown, text or excel. By default it is text on a
terminal, else the input's format, and tsv8 for write and columns. A cell of CSV or TSV that is a
JSON number is an Int or a Float, and an empty one is null; --text makes them all Strs. --decimal is
comma or point, for a file whose numbers could be read both ways. It exists only in YSH.

    write item,price pen,1.10 ink,4 | table where --to jsonl [price < 2]  # => {\"item\":\"pen\",\"price\":1.10}",
    run,
)
.typed()
.ysh_only()]];

type Action = fn(&mut Interp, &Invocation<'_>, &Settings) -> Result<()>;

const COMMON: Spec = Spec::NONE.long(&["from:", "to:", "text", "decimal:"]);

const ACTIONS: [(&str, Spec, Action); 10] = [
    ("cat", COMMON, filter::cat),
    ("head", COMMON, filter::head),
    ("where", COMMON, filter::keep),
    ("pick", COMMON, filter::pick),
    ("set", COMMON, filter::set),
    ("sort", Spec::NONE.long(&["from:", "to:", "text", "decimal:", "reverse"]), sort::run),
    ("group", COMMON, group::run),
    ("join", Spec::NONE.long(&["from:", "to:", "text", "decimal:", "on:", "left"]), join::run),
    ("read", Spec::NONE.long(&["from:", "text", "decimal:"]), values::read),
    ("write", Spec::NONE.long(&["to:"]), values::write),
];

fn run(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let word = call.words().first().map(|word| word.as_bytes());
    let Some((_, spec, action)) = ACTIONS.iter().find(|it| Some(it.0.as_bytes()) == word) else {
        return unknown_action(word, &ACTIONS.map(|it| it.0));
    };
    if let Some(typed) = call.typed.filter(|typed| typed.block.is_some()) {
        return Err(Unwind::usage("it takes no block").at(typed.span));
    }
    action(interp, call, &Settings::parse(spec, &call.words()[1..])?).map(|()| 0)
}

/// Bad data fails the command, as it would a program.
#[cold]
fn failure(error: ValueError) -> Unwind {
    Unwind::failure(error.message()).edit(|it| it.hint = error.hint().map(str::to_owned))
}

/// Says in an error's message which part of the table it is about.
#[cold]
fn about(unwind: Unwind, part: impl std::fmt::Display) -> Unwind {
    unwind.edit(|error| error.message = format!("{part}: {}", error.message))
}
