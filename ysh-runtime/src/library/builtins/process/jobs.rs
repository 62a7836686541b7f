//! `jobs`, `fg`, `bg`, `disown` and `suspend`.

use ysh_value::Str;

use super::{for_each, number};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::state::jobs::{Job, JobState, Listing};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "jobs [-lnprs] [JOB...] | jobs -x COMMAND [ARG...]
Lists jobs. -l adds their process ids and -p prints only those. -r chooses the running jobs, -s the
stopped ones and -n those that have changed. -x runs a command with each job replaced by its id.

A JOB is %N by number, %+ or %% for the current one, %- for the one before, %TEXT by the start of
its command, or %?TEXT by any part of it.

    # osh
    sleep 9 &
    jobs  # => [1]+  Running                 sleep 9 &
    kill %1",
        jobs,
    ),
    Builtin::new(
        "fg [JOB]
Lets a job go on in the foreground, and waits for it. It needs job control.

    # osh
    set -m
    sleep 0.1 &
    fg  # => sleep 0.1",
        fg,
    ),
    Builtin::new(
        "bg [JOB...]
Lets stopped jobs go on in the background. It needs job control.

    # osh
    set -m
    sh -c 'kill -STOP $$' 2>/dev/null
    bg  # => [1]+ sh -c 'kill -STOP $$' 2>/dev/null &",
        bg,
    ),
    Builtin::new(
        "disown [-ahr] [JOB | PID...]
Removes jobs from the table, so that they outlive the shell: the current one, all with -a, or the
running ones with -r. With -h they stay listed, and are only spared the shell's SIGHUP.

    # osh
    sleep 0.1 &
    disown
    jobs | wc -l  # => 0",
        disown,
    ),
    Builtin::new(
        "suspend [-f]
Stops the shell until it gets SIGCONT. A login shell, or one without job control, needs -f.

    # osh
    suspend 2>/dev/null || echo refused  # => refused",
        suspend,
    ),
];

fn is_chosen(job: &Job, flags: &Flags<'_>) -> bool {
    match job.state() {
        _ if flags.has('n') && job.is_reported() => false,
        JobState::Running => flags.has('r') || !flags.has('s'),
        JobState::Stopped(_) => flags.has('s') || !flags.has('r'),
        JobState::Finished => !flags.has('r') && !flags.has('s'),
    }
}

fn jobs(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("lnprsx");
    let flags = FLAGS.parse(call.words())?;
    interp.reap_children();
    if flags.has('x') {
        return run_with_ids(interp, flags.operands);
    }
    let mut indices = if flags.operands.is_empty() { interp.jobs.indices() } else { Vec::new() };
    let status = for_each(interp, "jobs", flags.operands, |interp, spec| {
        interp.jobs.find(spec).map(|index| indices.push(index))
    })?;
    indices.retain(|&index| is_chosen(&interp.jobs[index], &flags));
    let mut out = Vec::new();
    for index in indices {
        if flags.has('p') {
            out.extend(format!("{}\n", interp.jobs[index].first_pid()).bytes());
        } else {
            let listing = if flags.has('l') { Listing::WithPid } else { Listing::Short };
            out.extend(interp.jobs.report(&mut *interp.host, index, listing));
        }
    }
    interp.retire_reported_jobs();
    interp.print(&out).map(|()| status)
}

fn run_with_ids(interp: &mut Interp, words: &[Str]) -> Result<i32> {
    let jobs = &interp.jobs;
    let replace = |word: &Str| match word.starts_with(b"%").then(|| jobs.find(word)) {
        Some(Ok(index)) => Str::from_int(jobs[index].first_pid().into()),
        _ => word.clone(),
    };
    let argv: Vec<Str> = words.iter().map(replace).collect();
    if argv.is_empty() {
        Ok(0)
    } else {
        interp.nested(|it| it.run_invocation(&Invocation { argv: &argv, typed: None }))
    }
}

/// The index of a job that this shell can move between foreground and background.
fn controlled_job(interp: &mut Interp, spec: Option<&Str>) -> Result<usize> {
    if !interp.options.has(Opt::Monitor) {
        return Err(Unwind::failure("no job control"));
    }
    interp.reap_children();
    let index = spec.map_or_else(|| interp.jobs.current(), |spec| interp.jobs.find(spec))?;
    match &interp.jobs[index] {
        job if job.group().is_none() || job.is_inherited() => Err(Unwind::failure(format!(
            "job {} started without job control",
            job.number().unwrap_or(0)
        ))),
        _ => Ok(index),
    }
}

fn fg(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let index = controlled_job(interp, Spec::NONE.parse(call.words())?.operands.first())?;
    interp.print(&[&interp.jobs[index].text()[..], b"\n"].concat())?;
    interp.resume_in_foreground(index)
}

fn bg(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let specs = Spec::NONE.parse(call.words())?.operands;
    let specs = specs.iter().map(Some).chain(specs.is_empty().then_some(None));
    for_each(interp, "bg", specs, |interp, spec| {
        let index = controlled_job(interp, spec)?;
        let jobs = &interp.jobs;
        match jobs[index].state() {
            JobState::Finished => return Err(Unwind::failure("job has terminated")),
            JobState::Running => interp.warn(format!(
                "bg: job {} already in background",
                jobs[index].number().unwrap_or(0)
            )),
            JobState::Stopped(_) => {
                let label = jobs.label(index);
                let marks: &[char] =
                    if interp.language().is_posix() { &['+', '-', ' '] } else { &[] };
                let label = label.trim_end_matches(marks).as_bytes();
                interp.print(&[label, b" ", jobs[index].text(), b" &\n"].concat())?;
            }
        }
        interp.resume_job(index)
    })
}

fn disown(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("ahr");
    let flags = FLAGS.parse(call.words())?;
    let mut indices = match flags.operands {
        [] if flags.has('a') || flags.has('r') => interp.jobs.indices(),
        [] => vec![interp.jobs.current()?],
        _ => Vec::new(),
    };
    let status = for_each(interp, "disown", flags.operands, |interp, spec| {
        let by_pid = number(spec).and_then(|pid| interp.jobs.with_pid(pid));
        by_pid.map_or_else(|| interp.jobs.find(spec), Ok).map(|index| indices.push(index))
    })?;
    let jobs = &mut interp.jobs;
    for index in indices {
        match is_chosen(&jobs[index], &flags) {
            true if flags.has('h') => jobs.spare_hangup(index),
            true => jobs.disown(index),
            false => {}
        }
    }
    Ok(status)
}

fn suspend(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("f");
    let flags = FLAGS.parse(call.words())?;
    flags.at_most(0)?;
    if !flags.has('f') && !interp.options.has(Opt::Monitor) {
        return Err(Unwind::failure("cannot suspend: no job control"));
    } else if !flags.has('f') && interp.options.has(Opt::LoginShell) {
        return Err(Unwind::failure("cannot suspend a login shell"));
    }
    interp.sync_input();
    let stop = interp.signal_named(b"STOP").unwrap_or_default();
    let stopped = interp.host.pid().and_then(|pid| interp.host.kill(pid, stop));
    stopped.map(|()| 0).map_err(|error| Unwind::host("cannot stop", &error))
}
