//! `ulimit` and `times`.

use ysh_value::Str;

use super::number;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::eval::processes::clock_time;
use crate::host::{Limit, Resource};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "ulimit [-HS] [-RESOURCE [LIMIT]]... | ulimit -a
Prints or sets a limit on the shell and what it starts. -S chooses the soft limit and -H the hard
one; setting changes both by default. A LIMIT is a number, `unlimited`, `soft` or `hard`.

-a or --all shows the limits of POSIX: -c core files and -f other files (the default) in blocks of
512 bytes, -d data, -s stack and -v address space in KiB, -n open files, and -t processor seconds.
The others are -e nice level, -i pending signals, -l locked memory, -m resident memory, -p pipe size,
-q message queues, -r real-time priority, -R real-time microseconds, -u processes and -x file locks.

    ulimit -S -n 64
    ulimit -n  # => 64",
        ulimit,
    ),
    Builtin::new(
        "times
Prints the user and system time of the shell, then those of its children.

    times | wc -l  # => 2",
        times,
    )
    .special(),
];

/// A flag, its resource, the size of its unit, and for those that `-a` shows, a description.
const RESOURCES: [(char, Resource, u64, &str); 17] = [
    ('c', Resource::CoreSize, 512, "core file size"),
    ('d', Resource::DataSize, 1024, "data segment size"),
    ('f', Resource::FileSize, 512, "file size"),
    ('n', Resource::OpenFiles, 1, "open files"),
    ('s', Resource::StackSize, 1024, "stack size"),
    ('t', Resource::CpuTime, 1, "processor seconds"),
    ('v', Resource::AddressSpace, 1024, "address space size"),
    ('e', Resource::Nice, 1, ""),
    ('i', Resource::PendingSignals, 1, ""),
    ('l', Resource::LockedMemory, 1024, ""),
    ('m', Resource::ResidentSet, 1024, ""),
    ('p', Resource::PipeSize, 512, ""),
    ('q', Resource::MessageQueues, 1, ""),
    ('r', Resource::RealTimePriority, 1, ""),
    ('R', Resource::RealTimeSlice, 1, ""),
    ('u', Resource::Processes, 1, ""),
    ('x', Resource::FileLocks, 1, ""),
];

fn ulimit(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("HSacdfnstveilmpqrRux").long(&["all=a"]);
    let (mut words, mut is_soft, mut is_hard) = (call.words(), false, false);
    loop {
        let flags = FLAGS.parse(words)?;
        (is_soft, is_hard) = (is_soft || flags.has('S'), is_hard || flags.has('H'));
        let mut chosen = RESOURCES.iter().filter(|(flag, ..)| flags.has(*flag));
        let (first, second) = (chosen.next(), chosen.next());
        if second.is_some() || (first.is_some() && flags.has('a')) {
            return Err(Unwind::usage("expected one resource at a time"));
        }
        if flags.has('a') {
            return list(interp, &flags);
        }
        let &(_, resource, unit, _) = first.unwrap_or(&RESOURCES[2]);
        let old = limit_of(interp, resource)?;
        let Some((word, rest)) = flags.operands.split_first() else {
            let value = if is_hard && !is_soft { old.hard } else { old.soft };
            return interp.print(format!("{}\n", shown(value, unit)).as_bytes()).map(|()| 0);
        };
        if rest.first().is_some_and(|next| !next.starts_with(b"-")) {
            flags.at_most(1)?;
        }
        let value = parse_limit(word, unit, old)?;
        let soft = if is_hard && !is_soft { old.soft } else { value };
        let hard = if is_soft && !is_hard { old.hard } else { value };
        interp
            .host
            .set_limit(resource, Limit { soft, hard })
            .map_err(|error| Unwind::host("cannot set the limit", &error))?;
        if resource == Resource::StackSize
            && soft.unwrap_or(u64::MAX) < old.soft.unwrap_or(u64::MAX)
        {
            interp.machine.distrust_stack();
        }
        if rest.is_empty() {
            return Ok(0);
        }
        words = rest;
    }
}

fn limit_of(interp: &mut Interp, resource: Resource) -> Result<Limit> {
    interp.host.limit(resource).map_err(|error| Unwind::host("cannot get the limit", &error))
}

fn shown(value: Option<u64>, unit: u64) -> String {
    value.map_or("unlimited".to_owned(), |value| (value / unit).to_string())
}

fn parse_limit(word: &Str, unit: u64, old: Limit) -> Result<Option<u64>> {
    match &word[..] {
        b"unlimited" => Ok(None),
        b"soft" => Ok(old.soft),
        b"hard" => Ok(old.hard),
        _ => match number::<u64>(word).and_then(|count| count.checked_mul(unit)) {
            Some(value) => Ok(Some(value)),
            None => Err(Unwind::failure(format!("'{word}' is not a valid limit"))),
        },
    }
}

fn list(interp: &mut Interp, flags: &Flags<'_>) -> Result<i32> {
    flags.at_most(0)?;
    let row = |cells: [&str; 5]| {
        format!("{:>4} {:>12} {:>12} {:>5}  {}\n", cells[0], cells[1], cells[2], cells[3], cells[4])
    };
    let mut out = row(["FLAG", "SOFT", "HARD", "UNIT", "RESOURCE"]);
    for &(flag, resource, unit, meaning) in
        RESOURCES.iter().filter(|(.., meaning)| !meaning.is_empty())
    {
        let Limit { soft, hard } = limit_of(interp, resource)?;
        out += &row([
            &format!("-{flag}"),
            &shown(soft, unit),
            &shown(hard, unit),
            &unit.to_string(),
            meaning,
        ]);
    }
    interp.print(out.as_bytes()).map(|()| 0)
}

fn times(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    Spec::NONE.parse(call.words())?;
    let cpu =
        interp.host.cpu_times().map_err(|error| Unwind::host("cannot get the times", &error))?;
    let [a, b, c, d] = [cpu.user, cpu.system, cpu.children_user, cpu.children_system]
        .map(|time| clock_time(time, 3));
    interp.print(format!("{a} {b}\n{c} {d}\n").as_bytes()).map(|()| 0)
}
