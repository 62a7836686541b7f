//! `ulimit` and `times`.

use bstr::ByteSlice;
use ysh_value::Str;

use super::number;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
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

/// Something that can be limited.
struct Kind {
    flag: u8,
    resource: Resource,
    name: &'static str,
    /// What bash calls the unit, if it is not a plain count.
    unit: &'static str,
}

const fn kind(flag: u8, resource: Resource, name: &'static str, unit: &'static str) -> Kind {
    Kind { flag, resource, name, unit }
}

/// In the order of bash's `ulimit -a`.
const KINDS: [Kind; 17] = [
    kind(b'R', Resource::RealTimeSlice, "real-time non-blocking time", "microseconds"),
    kind(b'c', Resource::CoreSize, "core file size", "blocks"),
    kind(b'd', Resource::DataSize, "data seg size", "kbytes"),
    kind(b'e', Resource::Nice, "scheduling priority", ""),
    kind(b'f', Resource::FileSize, "file size", "blocks"),
    kind(b'i', Resource::PendingSignals, "pending signals", ""),
    kind(b'l', Resource::LockedMemory, "max locked memory", "kbytes"),
    kind(b'm', Resource::ResidentSet, "max memory size", "kbytes"),
    kind(b'n', Resource::OpenFiles, "open files", ""),
    kind(b'p', Resource::PipeSize, "pipe size", "512 bytes"),
    kind(b'q', Resource::MessageQueues, "POSIX message queues", "bytes"),
    kind(b'r', Resource::RealTimePriority, "real-time priority", ""),
    kind(b's', Resource::StackSize, "stack size", "kbytes"),
    kind(b't', Resource::CpuTime, "cpu time", "seconds"),
    kind(b'u', Resource::Processes, "max user processes", ""),
    kind(b'v', Resource::AddressSpace, "virtual memory", "kbytes"),
    kind(b'x', Resource::FileLocks, "file locks", ""),
];
const FILE_SIZE: &Kind = &KINDS[4];
/// The flags that POSIX has, which are those that OSH's `-a` shows.
const PORTABLE: &[u8] = b"cdfnstv";

impl Kind {
    fn scale(&self, interp: &Interp) -> u64 {
        match self.unit {
            "blocks" if interp.language().is_bash() && !interp.language().is_posix() => 1024,
            "blocks" | "512 bytes" => 512,
            "kbytes" => 1024,
            _ => 1,
        }
    }
}

/// What one call asks for.
#[derive(Default)]
struct Request<'a> {
    is_soft: bool,
    is_hard: bool,
    is_all: bool,
    /// Each resource, with its new limit if it has one.
    steps: Vec<(&'static Kind, Option<&'a [u8]>)>,
    extra: &'a [Str],
}

impl<'a> Request<'a> {
    /// Each flag may have a value, in its own word or the next, which no [`Spec`] can say.
    fn parse(mut words: &'a [Str], is_bash: bool) -> Result<Self> {
        let mut request = Self::default();
        while let [word, rest @ ..] = words
            && let [b'-', letters @ ..] = &word[..]
            && !letters.is_empty()
        {
            words = rest;
            match letters {
                b"-" => break,
                b"-all" if !is_bash => request.is_all = true,
                _ => request.read_letters(letters, &mut words, is_bash)?,
            }
        }
        if request.steps.is_empty() && !request.is_all {
            request.steps.push((FILE_SIZE, None));
        }
        if let (Some((_, value @ None)), [word, rest @ ..]) = (request.steps.last_mut(), words) {
            (*value, words) = (Some(&word[..]), rest);
        }
        Ok(Self { extra: words, ..request })
    }

    fn read_letters(
        &mut self,
        letters: &'a [u8],
        words: &mut &'a [Str],
        is_bash: bool,
    ) -> Result<()> {
        for (at, &letter) in letters.iter().enumerate() {
            let attached = &letters[at + 1..];
            match (letter, KINDS.iter().find(|kind| kind.flag == letter)) {
                (b'S', _) => self.is_soft = true,
                (b'H', _) => self.is_hard = true,
                (b'a', _) => self.is_all = true,
                (_, Some(kind))
                    if attached.first().is_some_and(|it| is_bash || it.is_ascii_digit()) =>
                {
                    self.steps.push((kind, Some(attached)));
                    break;
                }
                (_, Some(kind)) => {
                    let has_value = attached.is_empty()
                        && words.first().is_some_and(|it| !it.starts_with(b"-"));
                    let value = if has_value { words.split_off_first() } else { None };
                    self.steps.push((kind, value.map(|word| &word[..])));
                }
                (_, None) => {
                    Spec::NONE.parse(&[[b'-', letter][..].into()])?;
                    return Err(Unwind::usage("--: invalid option"));
                }
            }
        }
        Ok(())
    }

    fn chosen(&self, limit: Limit) -> Option<u64> {
        if self.is_hard && !self.is_soft { limit.hard } else { limit.soft }
    }
}

fn ulimit(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let is_bash = interp.language().is_bash();
    let mut request = Request::parse(call.words(), is_bash)?;
    if !is_bash {
        let shows = request.steps.iter().any(|(_, value)| value.is_none());
        if let Some(extra) = request.extra.first() {
            return Err(Unwind::usage(format!("too many arguments, from '{extra}' on")));
        } else if request.steps.len() > usize::from(!request.is_all) && (shows || request.is_all) {
            return Err(Unwind::usage("expected one resource at a time"));
        } else if request.is_all {
            return list(interp);
        }
    } else if request.is_all {
        let known = KINDS.iter().filter(|kind| interp.host.limit(kind.resource).is_ok());
        request.steps = known.map(|kind| (kind, None)).collect();
    }
    for &(kind, value) in &request.steps {
        match value {
            Some(word) => set(interp, &request, kind, word)?,
            None => show(interp, &request, kind)?,
        }
    }
    Ok(0)
}

fn limit_of(interp: &mut Interp, kind: &Kind) -> Result<Limit> {
    let refusal = |error| Unwind::host(format!("{}: cannot get limit", kind.name), &error);
    interp.host.limit(kind.resource).map_err(refusal)
}

fn shown(value: Option<u64>, scale: u64) -> String {
    value.map_or("unlimited".to_owned(), |value| (value / scale).to_string())
}

fn show(interp: &mut Interp, request: &Request<'_>, kind: &Kind) -> Result<()> {
    let value = shown(request.chosen(limit_of(interp, kind)?), kind.scale(interp));
    let comma = if kind.unit.is_empty() { "" } else { ", " };
    let unit = format!("({}{comma}-{}) ", kind.unit, char::from(kind.flag));
    let label = if request.steps.len() > 1 {
        format!("{:<20} {unit:>20}", kind.name)
    } else {
        String::new()
    };
    interp.print(format!("{label}{value}\n").as_bytes())
}

fn set(interp: &mut Interp, request: &Request<'_>, kind: &Kind, word: &[u8]) -> Result<()> {
    let old = limit_of(interp, kind)?;
    let refusal = |why| Unwind::failure(format!("{}: {why}", word.as_bstr()));
    let value = match word {
        b"unlimited" => None,
        b"soft" => old.soft,
        b"hard" => old.hard,
        _ if word.is_empty() || !word.iter().all(u8::is_ascii_digit) => {
            return Err(refusal("invalid number"));
        }
        _ => {
            let value = number::<u64>(word).and_then(|count| count.checked_mul(kind.scale(interp)));
            Some(value.ok_or_else(|| refusal("limit out of range"))?)
        }
    };
    let soft = if request.is_hard && !request.is_soft { old.soft } else { value };
    let hard = if request.is_soft && !request.is_hard { old.hard } else { value };
    let refusal = |error| Unwind::host(format!("{}: cannot modify limit", kind.name), &error);
    interp.host.set_limit(kind.resource, Limit { soft, hard }).map_err(refusal)?;
    if kind.resource == Resource::StackSize
        && soft.unwrap_or(u64::MAX) < old.soft.unwrap_or(u64::MAX)
    {
        interp.machine.distrust_stack();
    }
    Ok(())
}

fn list(interp: &mut Interp) -> Result<i32> {
    let row = |cells: [&str; 5]| {
        format!("{:>4} {:>12} {:>12} {:>5}  {}\n", cells[0], cells[1], cells[2], cells[3], cells[4])
    };
    let mut out = row(["FLAG", "SOFT", "HARD", "UNIT", "RESOURCE"]);
    for kind in KINDS.iter().filter(|kind| PORTABLE.contains(&kind.flag)) {
        let (Limit { soft, hard }, scale) = (limit_of(interp, kind)?, kind.scale(interp));
        let flag = format!("-{}", char::from(kind.flag));
        out +=
            &row([&flag, &shown(soft, scale), &shown(hard, scale), &scale.to_string(), kind.name]);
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
