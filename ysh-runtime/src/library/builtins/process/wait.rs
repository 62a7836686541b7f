//! `wait`

use ysh_value::Str;

use super::{for_each, number};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::eval::processes::{JobState, Listing};
use crate::host::Pid;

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
    Ended(Pid, i32),
    /// A signal cut it short, or there was nothing to wait for.
    Failed(i32),
}

fn wait(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("fnp:").long(&["all", "verbose"]);
    let flags = FLAGS.parse(call.words())?;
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
        (Outcome::Ended(pid, status), Some(name)) => {
            interp.set_named(name, Str::from_int(pid.into()).into()).map(|()| status)
        }
        (Outcome::Ended(_, status) | Outcome::Failed(status), _) => Ok(status),
    }
}

/// The index of the job that an operand names.
fn find(interp: &Interp, word: &Str) -> Result<usize> {
    let jobs = &interp.process.jobs;
    let index = match number(word) {
        _ if word.starts_with(b"%") => {
            Some(jobs.find(word).map_err(|unwind| unwind.with_status(NO_SUCH_CHILD))?)
        }
        Some(pid @ 0..) => jobs.with_pid(pid),
        _ => return Err(Unwind::failure(format!("'{word}' is neither a process id nor a job"))),
    };
    let refusal = || {
        Unwind::failure(format!("{word} is not a child of this shell")).with_status(NO_SUCH_CHILD)
    };
    index.filter(|&index| !jobs.table[index].is_inherited).ok_or_else(refusal)
}

/// Waits until one of the jobs is over, and takes it out of the table if it has finished.
fn wait_for_any(interp: &mut Interp, flags: &Flags<'_>, indices: &[usize]) -> Outcome {
    let over = |interp: &Interp| {
        indices.iter().copied().find(|&index| match interp.process.jobs.table[index].state() {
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
    let job = &interp.process.jobs.table[index];
    let (outcome, state) = (Outcome::Ended(job.last_pid(), job.status()), job.state());
    if flags.has("verbose") || (interp.is_interactive() && job.number.is_some()) {
        let line = interp.describe_job(index, Listing::Short);
        interp.notify(line);
    } else if !flags.operands.is_empty() {
        interp.tell_of_killed_job(index);
    }
    if state == JobState::Finished {
        interp.retire_job(index);
    }
    outcome
}

/// The jobs that `wait` with no operands is about.
fn own_jobs(interp: &Interp) -> Vec<usize> {
    let jobs = &interp.process.jobs;
    let is_awaited = |&index: &usize| {
        let job = &jobs.table[index];
        !job.is_inherited && !matches!(job.state(), JobState::Stopped(_))
    };
    jobs.indices().into_iter().filter(is_awaited).collect()
}

fn wait_for_next(interp: &mut Interp, flags: &Flags<'_>) -> Result<Outcome> {
    let jobs = &mut interp.process.jobs;
    let unclaimed = match flags.operands {
        [] => jobs.unclaimed.pop_front(),
        words => words.iter().find_map(|word| jobs.claim(word)),
    };
    if let Some(job) = unclaimed {
        return Ok(Outcome::Ended(job.pid, job.status));
    }
    let mut indices = if flags.operands.is_empty() { own_jobs(interp) } else { Vec::new() };
    for_each(interp, "wait", flags.operands, |interp, word| {
        find(interp, word).map(|index| indices.push(index))
    })?;
    Ok(wait_for_any(interp, flags, &indices))
}

fn wait_for_all(interp: &mut Interp, flags: &Flags<'_>) -> i32 {
    let mut has_failed = std::mem::take(&mut interp.process.jobs.has_unseen_failure);
    has_failed |= interp.process.jobs.unclaimed.drain(..).any(|job| job.status != 0);
    let substitution =
        interp.awaitable_process_sub().and_then(|pid| interp.process.jobs.with_pid(pid));
    let substitution = substitution.filter(|&index| !interp.process.jobs.table[index].is_inherited);
    let mut indices = own_jobs(interp);
    indices.extend(substitution);
    indices.sort_unstable();
    // From the last, so that taking one out of the table moves none of the others.
    for index in indices.into_iter().rev() {
        match wait_for_any(interp, flags, &[index]) {
            Outcome::Ended(_, status) => has_failed |= status != 0,
            Outcome::Failed(status) => return status,
        }
    }
    interp.process.jobs.remembered.clear();
    i32::from(has_failed && flags.has("all"))
}

fn wait_for_each(interp: &mut Interp, flags: &Flags<'_>) -> Result<Outcome> {
    let mut outcome = Outcome::Failed(0);
    for word in flags.operands {
        if let Some(job) = interp.process.jobs.claim(word) {
            outcome = Outcome::Ended(job.pid, job.status);
            continue;
        }
        let remembered = || {
            interp
                .process
                .jobs
                .remembered
                .iter()
                .rfind(|(pid, _)| number(word) == Some(*pid))
                .copied()
        };
        outcome = match find(interp, word).map_err(|unwind| (remembered(), unwind)) {
            Ok(index) => match wait_for_any(interp, flags, &[index]) {
                Outcome::Failed(status) => return Ok(Outcome::Failed(status)),
                ended => ended,
            },
            Err((Some((pid, status)), _)) => Outcome::Ended(pid, status),
            Err((None, unwind)) => {
                Outcome::Failed(for_each(interp, "wait", [unwind], |_, unwind| Err(unwind))?)
            }
        };
    }
    Ok(outcome)
}
