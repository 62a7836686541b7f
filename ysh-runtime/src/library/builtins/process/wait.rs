//! `wait`

use ysh_value::Str;

use super::{for_each, number};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::state::jobs::{Ending, JobState};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "wait [-fn] [-p NAME] [--all] [--verbose] [JOB | PID...]
Waits for the jobs, and gives the status of the last. With no operand it waits for all and succeeds;
with --all it fails if any of them did. -n waits for whichever ends first, and -p stores the id of
the process whose status is given. -f waits on when a job stops. --verbose tells of each job that
ends. A signal that has a trap ends the wait with status 128 plus its number.

    sh -c 'exit 3' &
    try { wait -n }
    echo $[_error.code]  # => 3",
    |interp, call| interp.trace_nested("wait", &[], |interp| wait(interp, call)),
)];

const NO_SUCH_CHILD: i32 = 127;

/// How a wait went.
enum Outcome {
    Ended(Ending),
    /// A signal cut it short, or there was nothing to wait for.
    Failed(i32),
}

fn wait(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const BASH_FLAGS: Spec = Spec::new("fnp:");
    const FLAGS: Spec = BASH_FLAGS.long(&["all", "verbose"]);
    let flags =
        if interp.language().is_bash() { &BASH_FLAGS } else { &FLAGS }.parse(call.words())?;
    interp.refuse_if_pure("wait")?;
    if let Some(name) = flags.value('p') {
        interp.unset_named(name)?;
    }
    let outcome = match flags.operands {
        _ if flags.has('n') => wait_for_next(interp, &flags)?,
        [] => return Ok(wait_for_all(interp, &flags)),
        _ if flags.has("all") => return Err(Unwind::usage("--all takes no operands")),
        _ => wait_for_each(interp, &flags)?,
    };
    match (outcome, flags.value('p')) {
        (Outcome::Ended(Ending { pid, status, .. }), Some(name)) => {
            interp.set_named(name, Str::from_int(pid.into()).into()).map(|()| status)
        }
        (Outcome::Ended(Ending { status, .. }) | Outcome::Failed(status), _) => Ok(status),
    }
}

/// The index of the job that an operand names.
fn find(interp: &Interp, word: &Str) -> Result<usize> {
    let jobs = &interp.jobs;
    let index = match number(word) {
        _ if word.starts_with(b"%") => {
            Some(jobs.find(word).map_err(|unwind| unwind.with_status(NO_SUCH_CHILD))?)
        }
        Some(pid @ 0..) => jobs.with_pid(pid),
        _ => return Err(Unwind::failure(format!("`{word}': not a pid or valid job spec"))),
    };
    let refusal = || {
        Unwind::failure(format!("pid {word} is not a child of this shell"))
            .with_status(NO_SUCH_CHILD)
    };
    index.filter(|&index| !jobs[index].is_inherited()).ok_or_else(refusal)
}

/// Waits until one of the jobs is over, and takes it out of the table if it has finished.
fn wait_for_any(interp: &mut Interp, flags: &Flags<'_>, indices: &[usize]) -> Outcome {
    let over = |interp: &Interp| {
        indices.iter().copied().find(|&index| match interp.jobs[index].state() {
            JobState::Running => false,
            JobState::Stopped(_) => !flags.has('f'),
            JobState::Finished => true,
        })
    };
    if let Some(signal) =
        interp.wait_interruptibly(|interp| indices.is_empty() || over(interp).is_some())
    {
        return Outcome::Failed(128 + signal);
    }
    let Some(index) = over(interp) else { return Outcome::Failed(NO_SUCH_CHILD) };
    let job = &interp.jobs[index];
    let (outcome, state) = (Outcome::Ended(job.ending()), job.state());
    if flags.has("verbose") || (interp.is_interactive() && job.number().is_some()) {
        interp.announce_job(index);
    } else if !flags.operands.is_empty() || interp.language().is_bash() {
        interp.tell_of_killed_job(index);
    }
    if state == JobState::Finished {
        interp.retire_job(index);
    }
    outcome
}

/// The jobs that `wait` with no operands is about.
fn own_jobs(interp: &Interp) -> Vec<usize> {
    interp.jobs.indices_where(|job| !job.is_inherited() && !job.is_stopped())
}

fn wait_for_next(interp: &mut Interp, flags: &Flags<'_>) -> Result<Outcome> {
    let jobs = &mut interp.jobs;
    let unclaimed = match flags.operands {
        [] => jobs.claim_oldest(),
        words => words.iter().find_map(|word| jobs.claim(word)),
    };
    if let Some(job) = unclaimed {
        return Ok(Outcome::Ended(job));
    }
    let mut indices = if flags.operands.is_empty() { own_jobs(interp) } else { Vec::new() };
    for_each(interp, "wait", flags.operands, |interp, word| {
        find(interp, word).map(|index| indices.push(index))
    })?;
    Ok(wait_for_any(interp, flags, &indices))
}

fn wait_for_all(interp: &mut Interp, flags: &Flags<'_>) -> i32 {
    let mut has_failed = false;
    let substitution = interp.awaitable_process_sub().and_then(|pid| interp.jobs.with_pid(pid));
    let substitution = substitution.filter(|&index| !interp.jobs[index].is_inherited());
    let mut indices = own_jobs(interp);
    indices.extend(substitution);
    indices.sort_unstable();
    // From the last, so that taking one out of the table moves none of the others.
    for index in indices.into_iter().rev() {
        match wait_for_any(interp, flags, &[index]) {
            Outcome::Ended(Ending { status, .. }) => has_failed |= status != 0,
            Outcome::Failed(status) => return status,
        }
    }
    has_failed |= interp.jobs.forget_endings();
    i32::from(has_failed && flags.has("all"))
}

fn wait_for_each(interp: &mut Interp, flags: &Flags<'_>) -> Result<Outcome> {
    let mut outcome = Outcome::Failed(0);
    for word in flags.operands {
        outcome = match find(interp, word) {
            Ok(index) => match wait_for_any(interp, flags, &[index]) {
                Outcome::Failed(status) => return Ok(Outcome::Failed(status)),
                ended => ended,
            },
            Err(unwind) => {
                match interp.jobs.claim(word).or_else(|| interp.jobs.recall(number(word)?)) {
                    Some(ending) => Outcome::Ended(ending),
                    None => Outcome::Failed(for_each(interp, "wait", [unwind], |_, unwind| {
                        Err(unwind)
                    })?),
                }
            }
        };
    }
    Ok(outcome)
}
