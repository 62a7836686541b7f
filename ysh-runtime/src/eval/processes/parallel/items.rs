//! What `each` goes through.

use std::ops::Range;

use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::host::{ErrorKind, Host, STDIN};
use crate::state::input::append;

pub(crate) struct Items(Source);

enum Source {
    Values(std::vec::IntoIter<Value>),
    Numbers(Range<i64>),
    /// The bytes from `start` on are not used yet, and those before `searched` hold no newline.
    Lines {
        bytes: Vec<u8>,
        start: usize,
        searched: usize,
        has_ended: bool,
    },
}

impl Items {
    pub(crate) fn of_values(values: Vec<Value>) -> Self {
        Self(Source::Values(values.into_iter()))
    }

    pub(crate) fn of_numbers(range: Range<i64>) -> Self {
        Self(Source::Numbers(range))
    }

    /// The lines of standard input, beginning with what the shell has read ahead.
    pub(crate) fn of_input(interp: &mut Interp) -> Self {
        interp.sync_input();
        let bytes = interp.descriptors.input_mut().replace_kept(Vec::new());
        Self(Source::Lines { bytes, start: 0, searched: 0, has_ended: false })
    }

    /// How many are left, if that is known.
    pub(super) fn remaining(&self) -> Option<u64> {
        match &self.0 {
            Source::Values(values) => Some(values.len() as u64),
            Source::Numbers(range) => Some(range.end.max(range.start).abs_diff(range.start)),
            Source::Lines { .. } => None,
        }
    }

    /// Whether more may come from standard input, once [`Self::next`] has none.
    pub(super) fn awaits_input(&self) -> bool {
        matches!(self.0, Source::Lines { has_ended: false, .. })
    }

    /// The next item that is at hand.
    pub(super) fn next(&mut self) -> Option<Value> {
        match &mut self.0 {
            Source::Values(values) => values.next(),
            Source::Numbers(range) => range.next().map(Value::Int),
            Source::Lines { bytes, start, searched, has_ended } => {
                let end = match memchr::memchr(b'\n', &bytes[*searched..]) {
                    Some(at) => *searched + at,
                    None if *has_ended && *start < bytes.len() => bytes.len(),
                    None => {
                        *searched = bytes.len();
                        return None;
                    }
                };
                let line = Str::from(&bytes[*start..end]);
                *start = bytes.len().min(end + 1);
                *searched = *start;
                Some(line.into())
            }
        }
    }

    /// Reads once from standard input, which must be ready.
    pub(super) fn read(&mut self, host: &mut dyn Host, buffer: &mut [u8]) -> Result<()> {
        let Source::Lines { bytes, start, searched, has_ended } = &mut self.0 else {
            return Ok(());
        };
        bytes.drain(..*start);
        (*start, *searched) = (0, *searched - *start);
        match host.read(STDIN, buffer) {
            Ok(0) => *has_ended = true,
            Ok(count) => append(bytes, &buffer[..count])?,
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
            Err(error) => return Err(Unwind::host("read error", &error)),
        }
        Ok(())
    }
}
