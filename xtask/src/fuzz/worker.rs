//! The process that runs inputs, under a memory cap and a watchdog.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use anyhow::{Context, Result};
use nix::sys::resource::{Resource, setrlimit};
use nix::time::{ClockId, clock_gettime};

use super::{Inputs, Target};

const MEMORY_CAP: u64 = 2 << 30;

/// One input may take this much processor time, which a busy machine does not stretch.
const MOST_WORK: Duration = Duration::from_secs(4);

/// An input of a pattern target makes a dozen searches, and the limit on work is for each alone.
const MOST_WORK_OF_SEARCH: Duration = Duration::from_secs(2);

/// An input may wait this long, which catches a hang that uses no processor time.
const MOST_WAIT: Duration = Duration::from_secs(120);

/// Changes whenever an input or a search starts or ends.
static STAGE: AtomicU64 = AtomicU64::new(0);
static IS_SEARCHING: AtomicBool = AtomicBool::new(false);

/// Runs one search with a pattern, on a clock of its own.
pub(super) fn search<T>(run: impl FnOnce() -> T) -> T {
    let set_searching = |is_searching| {
        STAGE.fetch_add(1, Ordering::SeqCst);
        IS_SEARCHING.store(is_searching, Ordering::SeqCst);
    };
    set_searching(true);
    let found = run();
    set_searching(false);
    found
}

pub(super) fn work(inputs: &Inputs, progress: &Path, time: Duration) -> Result<()> {
    let (first, started) = (read_progress(progress)?, Instant::now());
    let file = OpenOptions::new().write(true).open(progress)?;
    guard()?;
    for number in (first..).take_while(|_| started.elapsed() < time) {
        file.write_all_at(&number.to_le_bytes(), 0)?;
        STAGE.fetch_add(1, Ordering::SeqCst);
        inputs.target.check(&inputs.nth(number));
    }
    Ok(())
}

pub(super) fn replay(target: Target, input: &[u8]) -> Result<()> {
    guard()?;
    target.check(input);
    Ok(())
}

pub(super) fn read_progress(file: &Path) -> Result<u64> {
    Ok(u64::from_le_bytes(*fs::read(file)?.first_chunk().context("the progress file is short")?))
}

fn guard() -> Result<()> {
    setrlimit(Resource::RLIMIT_AS, MEMORY_CAP, MEMORY_CAP)?;
    setrlimit(Resource::RLIMIT_CORE, 0, 0)?;
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        die(&format!("{place}\n{}", panic.payload_as_str().unwrap_or_default()));
    }));
    thread::spawn(|| {
        let work = || {
            clock_gettime(ClockId::CLOCK_PROCESS_CPUTIME_ID).map_or(Duration::ZERO, Duration::from)
        };
        let mut since = (STAGE.load(Ordering::SeqCst), work(), Instant::now());
        loop {
            thread::sleep(Duration::from_millis(250));
            let most =
                if IS_SEARCHING.load(Ordering::SeqCst) { MOST_WORK_OF_SEARCH } else { MOST_WORK };
            let current = STAGE.load(Ordering::SeqCst);
            if current != since.0 {
                since = (current, work(), Instant::now());
            } else if work().saturating_sub(since.1) > most || since.2.elapsed() > MOST_WAIT {
                die("hang");
            }
        }
    });
    Ok(())
}

fn die(reason: &str) -> ! {
    _ = writeln!(io::stderr(), "{reason}");
    process::exit(1)
}
