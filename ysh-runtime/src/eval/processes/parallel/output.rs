//! Where the output of the jobs goes: to the shell's own, in order, or into records for `results=`.

use ysh_value::Str;

use super::progress::Progress;
use super::supervisor::{Step, Supervisor};
use crate::base::error::Unwind;
use crate::eval::Interp;
use crate::host::{self, Fd, STDERR, STDOUT};
use crate::state::spool::{Held, Spool};

/// How much of the output that waits for its turn stays in memory.
const MOST_IN_MEMORY: usize = 4 << 20;

/// What became of one job.
pub(crate) struct Outcome {
    /// The item, if it is a Str.
    pub(crate) line: Str,
    pub(crate) status: i32,
    pub(crate) stdout: Str,
    pub(crate) stderr: Str,
}

impl Outcome {
    /// A record is four numbers, the status and three lengths, and then the three strings.
    fn read(records: &mut &[u8]) -> Option<Self> {
        let mut number = || Some(u64::from_le_bytes(records.split_off(..8)?.try_into().ok()?));
        let (status, lengths) = (number()? as i32, [number()?, number()?, number()?]);
        let [line, stdout, stderr] =
            lengths.map(|length| records.split_off(..length as usize).map(Str::from));
        Some(Self { line: line?, status, stdout: stdout?, stderr: stderr? })
    }

    pub(super) fn read_all(mut records: &[u8]) -> Vec<Self> {
        std::iter::from_fn(|| Self::read(&mut records)).collect()
    }
}

pub(super) struct Output {
    spool: Spool,
    /// The file for the records, if the outputs are not printed.
    records: Option<Fd>,
    /// Both streams go to one place, so a job gets one pipe and its lines keep their order.
    is_joined: bool,
    is_stdout_terminal: bool,
    pub(super) progress: Progress,
}

fn cannot_hold(error: host::Error) -> Unwind {
    Unwind::host("cannot hold the output of a job", &error)
        .with_hint("it waits in $TMPDIR, or /tmp")
}

impl Output {
    pub(super) fn new(interp: &mut Interp, records: Option<Fd>) -> Self {
        let folder = interp
            .env_setting("TMPDIR")
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| "/tmp".into());
        let (stdout, stderr) = (interp.host.fstat(STDOUT), interp.host.fstat(STDERR));
        let is_same = matches!((stdout, stderr), (Ok(one), Ok(other)) if one.is_same_file(&other));
        Self {
            spool: Spool::new(MOST_IN_MEMORY, folder.to_vec()),
            records,
            is_joined: is_same && records.is_none(),
            is_stdout_terminal: interp.host.isatty(STDOUT),
            progress: Progress::new(interp),
        }
    }

    pub(super) fn is_joined(&self) -> bool {
        self.is_joined
    }

    pub(super) fn is_printed(&self) -> bool {
        self.records.is_none()
    }

    /// The descriptors that no job should have.
    pub(super) fn descriptors(&self) -> impl Iterator<Item = Fd> {
        self.spool.file().into_iter().chain(self.records)
    }

    pub(super) fn hold(&mut self, interp: &mut Interp, held: &mut Held, bytes: &[u8]) -> Step<()> {
        Ok(self.spool.append(&mut *interp.host, held, bytes).map_err(cannot_hold)?)
    }

    pub(super) fn print(
        &mut self,
        supervisor: &mut Supervisor<'_>,
        fd: Fd,
        bytes: &[u8],
    ) -> Step<()> {
        if fd == STDERR || fd == STDOUT && self.is_stdout_terminal {
            self.progress.make_way(supervisor.interp, bytes);
        }
        supervisor.write(fd, bytes)
    }

    /// Writes out all that is held.
    pub(super) fn release(
        &mut self,
        supervisor: &mut Supervisor<'_>,
        fd: Fd,
        held: &mut Held,
    ) -> Step<()> {
        while held.len() > 0 {
            let piece = self.spool.take(&mut *supervisor.interp.host, held).map_err(cannot_hold)?;
            self.print(supervisor, fd, &piece)?;
        }
        Ok(())
    }

    /// Writes the record of a job that is over, if records are kept.
    pub(super) fn record(
        &mut self,
        supervisor: &mut Supervisor<'_>,
        line: &[u8],
        status: i32,
        held: &mut [Held; 2],
    ) -> Step<()> {
        let Some(file) = self.records else { return Ok(()) };
        let numbers = [status as u64, line.len() as u64, held[0].len(), held[1].len()];
        supervisor.write(file, &[numbers.map(u64::to_le_bytes).as_flattened(), line].concat())?;
        held.iter_mut().try_for_each(|held| self.release(supervisor, file, held))
    }
}
