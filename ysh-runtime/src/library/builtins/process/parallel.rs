//! `each` and `deadline`.

use std::time::Duration;

use bstr::ByteSlice;
use ysh_value::{Dict, List, Value};

use super::number;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Block, Place};
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::processes::parallel::{Items, Outcome, Plan};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "each [-j N] [--keep-going] [--timeout SECONDS] [(items, results=&place)] { block }
Runs the block in a subshell for each item of a List or Range, or else for each line of standard
input, as _item. N jobs run at once, by default one for each processor. Each job's output comes whole
and in the order of the items, and jobs read nothing from standard input.

After a failure no job starts, the running ones finish, and `each` fails with that status.
--keep-going runs them all first. --timeout ends a job and all that it started, with status 124.
With results, nothing is printed, all jobs run and `each` succeeds; the place gets a List with
{item, status, stdout, stderr} for each job.

    each -j 2 (1 ..= 3) { echo $[_item * 10] }
    # => 10
    # => 20
    # => 30",
        each,
    )
    .typed()
    .ysh_only(),
    Builtin::new(
        "deadline SECONDS { block }
Runs the block in a subshell. When the time is up, it ends the block and all that the block started,
and fails with status 124.

    try { deadline 0.1 { sleep 9 } }
    echo $[_error.code]  # => 124",
        deadline,
    )
    .typed()
    .ysh_only(),
];

fn seconds(word: &[u8]) -> Result<Duration> {
    let time = number::<f64>(word).filter(|seconds| *seconds >= 0.0);
    let refusal =
        || Unwind::usage(format!("expected a number of seconds, got '{}'", word.as_bstr()));
    Ok(Duration::try_from_secs_f64(time.ok_or_else(refusal)?).unwrap_or(Duration::MAX))
}

fn deadline(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::NONE.negative_numbers();
    let [word] = FLAGS.parse(call.words())?.at_most(1)? else {
        return Err(Unwind::usage("expected a number of seconds"));
    };
    interp.run_with_deadline(call.required_block()?, seconds(word)?)
}

fn each(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("j:").long(&["jobs=j", "keep-going", "timeout:"]);
    let flags = FLAGS.parse(call.words())?;
    flags
        .at_most(0)
        .map_err(|unwind| unwind.with_hint("items are a List, as in each (:| a b |) { }"))?;
    call.check_typed(1, &["results"])?;
    let block: &Block = call.block()?.ok_or_else(|| Unwind::usage("expected a block"))?;
    let place = call.named("results").map(Place::expect).transpose()?;
    let plan = Plan {
        most_running: match flags.number('j')? {
            Some(0) => return Err(Unwind::usage("-j: expected at least one job")),
            count => count.unwrap_or_else(|| interp.host.processors()),
        },
        keeps_going: flags.has("keep-going") || place.is_some(),
        timeout: flags.value("timeout").map(seconds).transpose()?,
    };
    let given = call.positional().first();
    let values = given.and_then(Value::as_list).map(|list| list.borrow().to_vec());
    let items = match (given, &values) {
        (None, _) => Items::of_input(interp),
        (_, Some(values)) => Items::of_values(values.clone()),
        (Some(Value::Range(range)), _) => Items::of_numbers(range.start()..range.end()),
        (Some(other), _) => {
            return Err(Unwind::type_error(format!(
                "each takes a List or a Range, got {}",
                other.type_name()
            )));
        }
    };
    let Some(place) = place else { return interp.run_each(block, items, plan) };
    let (status, outcomes) = interp.collect_each(block, items, plan)?;
    let results = outcomes.into_iter().enumerate().map(|(index, outcome)| {
        let Outcome { line, status, stdout, stderr } = outcome;
        let item = match (given, &values) {
            (_, Some(values)) => values[index].clone(),
            (Some(Value::Range(range)), _) => Value::Int(range.start() + index as i64),
            _ => line.into(),
        };
        let status = i64::from(status).into();
        Value::from(Dict::from_iter([
            ("item", item),
            ("status", status),
            ("stdout", stdout.into()),
            ("stderr", stderr.into()),
        ]))
    });
    interp.set_place(place, results.collect::<List>().into())?;
    Ok(status)
}
