//! Signals for a process and all that it has started.

use std::collections::{BTreeMap, BTreeSet};

use crate::eval::Interp;
use crate::host::{Pid, SIGTERM};

/// A process that cannot be stopped could otherwise start new ones for ever.
const MOST_ROUNDS: usize = 32;

/// The roots and all below them, parents first.
fn below(children: &BTreeMap<Pid, Vec<Pid>>, roots: impl IntoIterator<Item = Pid>) -> Vec<Pid> {
    let mut seen = BTreeSet::new();
    let mut found: Vec<Pid> = roots.into_iter().filter(|&pid| seen.insert(pid)).collect();
    let mut at = 0;
    while let Some(parent) = found.get(at) {
        found.extend(children.get(parent).into_iter().flatten().filter(|&&pid| seen.insert(pid)));
        at += 1;
    }
    found
}

/// The roots and all below them, as far as they are below `supervisor`: an id may have been used again.
fn members(parents: &[(Pid, Pid)], roots: &[Pid], supervisor: Pid) -> Vec<Pid> {
    let mut children: BTreeMap<Pid, Vec<Pid>> = BTreeMap::new();
    for &(pid, parent) in parents {
        children.entry(parent).or_default().push(pid);
    }
    let ours: BTreeSet<Pid> = below(&children, [supervisor]).into_iter().collect();
    let mut found = below(&children, roots.iter().copied().filter(|root| ours.contains(root)));
    found.retain(|&pid| pid != supervisor);
    found
}

/// Stops the processes, so that none can start another unseen, and returns them.
fn freeze(interp: &mut Interp, roots: &[Pid], supervisor: Pid) -> Vec<Pid> {
    let mut frozen = BTreeSet::new();
    for _ in 0..MOST_ROUNDS {
        // Without a list of processes, the supervisor's own children are all that is known.
        let parents = interp.host.processes().unwrap_or_else(|_| {
            interp.jobs.since(0).iter().map(|child| (child.pid, supervisor)).collect()
        });
        let mut new = members(&parents, roots, supervisor);
        new.retain(|&pid| frozen.insert(pid));
        if new.is_empty() {
            break;
        }
        send(interp, &new, b"STOP");
    }
    frozen.into_iter().collect()
}

fn send(interp: &mut Interp, pids: &[Pid], name: &[u8]) {
    let signal = interp.signal_named(name).unwrap_or(SIGTERM);
    for &pid in pids {
        // It may have ended meanwhile.
        let _ = interp.host.kill(pid, signal);
    }
}

/// Asks the roots and all below them to end, and returns who was asked.
pub(super) fn terminate(interp: &mut Interp, roots: &[Pid], supervisor: Pid) -> Vec<Pid> {
    let pids = freeze(interp, roots, supervisor);
    send(interp, &pids, b"TERM");
    send(interp, &pids, b"CONT");
    pids
}

pub(in crate::eval::processes) fn kill(interp: &mut Interp, roots: &[Pid], supervisor: Pid) {
    let pids = freeze(interp, roots, supervisor);
    send(interp, &pids, b"KILL");
}

#[test]
fn only_what_is_below_the_supervisor_is_chosen() {
    let parents = [(10, 1), (11, 10), (12, 11), (13, 10), (20, 1), (21, 20)];
    assert_eq!(members(&parents, &[10], 10), [11, 13, 12]);
    assert_eq!(members(&parents, &[11, 12, 20], 10), [11, 12]);
}
