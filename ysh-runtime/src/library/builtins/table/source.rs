//! The rows that come from a descriptor, and which columns they have.

use std::time::Duration;

use ysh_value::table::{Columns, Format, ReadOptions, Reader, Row, Rows, Step};
use ysh_value::{Map, Str, j8, limits};

use super::flags::Settings;
use super::sink::Sink;
use super::{about, failure};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::host::{Fd, Ready, STDIN};

/// How long rows are held back, to see what follows them, while the input keeps us waiting.
const PATIENCE: Duration = Duration::from_millis(500);
/// How far ahead in JSON a column is looked for, in rows and in bytes.
const MOST_AHEAD: (usize, usize) = (10_000, 1 << 20);

pub(super) struct Source {
    fd: Fd,
    reader: Reader,
    block: Vec<u8>,
    bytes_read: usize,
    /// Rows that were read to learn the columns, and the next of them to give out.
    ahead: Rows,
    next_ahead: usize,
    replayed: Row,
    is_replaying: bool,
    /// The number of rows given out.
    count: u64,
    /// Every name so far, and the columns of the last row.
    seen: Map<()>,
    shape: Columns,
    /// Columns that were asked for and are null until some row of JSON has them.
    missing: Vec<Str>,
    patience_ends: Option<Duration>,
}

impl Source {
    /// Reads as far as the first row, so that the format and any header are known.
    pub(super) fn open(interp: &mut Interp, fd: Fd, options: ReadOptions) -> Result<Self> {
        let mut source = Self {
            fd,
            reader: Reader::new(options),
            block: Vec::new(),
            bytes_read: 0,
            ahead: Rows::new(),
            next_ahead: 0,
            replayed: Row::new(),
            is_replaying: false,
            count: 0,
            seen: Map::new(),
            shape: Columns::default(),
            missing: Vec::new(),
            patience_ends: None,
        };
        while source.read_ahead()? == Step::NeedsInput {
            source.fill(interp)?;
        }
        if let Some(header) = source.reader.header() {
            source.seen.extend(header.names().iter().map(|name| (name, ())));
        }
        Ok(source)
    }

    pub(super) fn standard_input(interp: &mut Interp, settings: &Settings) -> Result<Self> {
        Self::open(interp, STDIN, settings.read_options(settings.from))
    }

    /// `None` for input that is empty, and so has no columns to be wrong about.
    pub(super) fn format(&self) -> Option<Format> {
        self.reader.format().filter(|_| self.header().is_some() || self.is_json())
    }

    fn is_json(&self) -> bool {
        matches!(self.reader.format(), Some(Format::Json | Format::JsonLines))
    }

    pub(super) fn header(&self) -> Option<&Columns> {
        self.reader.header()
    }

    pub(super) fn has_column(&self, name: &Str) -> bool {
        self.seen.contains_key(name)
    }

    /// Every column so far, in order of first sight.
    pub(super) fn all_columns(&self) -> Result<Columns> {
        self.header().cloned().map_or_else(|| Columns::new(self.seen.keys()).map_err(failure), Ok)
    }

    /// Reads ahead in JSON, whose rows may each lack some columns, until all of `names` are seen.
    /// Returns whether it is now certain which columns there are.
    pub(super) fn look_for(&mut self, interp: &mut Interp, names: &[Str]) -> Result<bool> {
        while self.is_json() && !names.iter().all(|name| self.has_column(name)) {
            if self.ahead.len() >= MOST_AHEAD.0 || self.bytes_read >= MOST_AHEAD.1 {
                return Ok(false);
            }
            match self.read_ahead()? {
                Step::Row => {}
                Step::End => break,
                Step::NeedsInput if self.has_input_soon(interp) => self.fill(interp)?,
                Step::NeedsInput => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Fails for a name that is no column: now if that is certain, or else after the last row.
    pub(super) fn require(&mut self, interp: &mut Interp, names: &[Str]) -> Result<()> {
        let is_certain = self.look_for(interp, names)?;
        self.missing.extend(names.iter().filter(|name| !self.seen.contains_key(name)).cloned());
        if is_certain { self.check_missing() } else { Ok(()) }
    }

    fn check_missing(&self) -> Result<()> {
        match self.missing.first() {
            Some(name) if !self.seen.is_empty() => Err(unknown_column(name, &self.seen)),
            _ => Ok(()),
        }
    }

    /// Moves to the next row, if there is one. What `sink` holds is written before any wait.
    #[inline]
    pub(super) fn next(
        &mut self,
        interp: &mut Interp,
        mut sink: Option<&mut Sink>,
    ) -> Result<bool> {
        self.count += 1;
        self.is_replaying = self.next_ahead < self.ahead.len();
        if self.is_replaying {
            self.ahead.load(self.next_ahead, &mut self.replayed);
            self.next_ahead += 1;
            return Ok(true);
        }
        loop {
            match self.advance()? {
                Step::Row => return Ok(true),
                Step::End => return self.check_missing().map(|()| false),
                Step::NeedsInput => self.refill(interp, sink.as_deref_mut())?,
            }
        }
    }

    #[inline]
    pub(super) fn row(&self) -> &Row {
        if self.is_replaying { &self.replayed } else { self.reader.row() }
    }

    /// Names the current row in an error.
    #[cold]
    pub(super) fn blame(&self, unwind: Unwind) -> Unwind {
        about(unwind, format_args!("row {} (line {})", self.count, self.row().line()))
    }

    #[inline]
    fn advance(&mut self) -> Result<Step> {
        let step = self.reader.advance().map_err(failure)?;
        if step == Step::Row && !self.reader.row().columns().ptr_eq(&self.shape) {
            self.note_shape();
        }
        Ok(step)
    }

    fn note_shape(&mut self) {
        self.shape = self.reader.row().columns().clone();
        self.missing.retain(|name| self.shape.position(name).is_none());
        if self.seen.len() <= limits::TABLE_COLUMNS {
            self.seen.extend(self.shape.names().iter().map(|name| (name, ())));
        }
    }

    fn read_ahead(&mut self) -> Result<Step> {
        let step = self.advance()?;
        if step == Step::Row {
            self.ahead.push(self.reader.row()).map_err(failure)?;
        }
        Ok(step)
    }

    #[inline(never)]
    fn refill(&mut self, interp: &mut Interp, sink: Option<&mut Sink>) -> Result<()> {
        if let Some(sink) = sink {
            if sink.is_holding() && !self.has_input_soon(interp) {
                sink.release()?;
            }
            sink.flush(interp)?;
        }
        self.fill(interp)
    }

    fn fill(&mut self, interp: &mut Interp) -> Result<()> {
        interp.step()?;
        self.block.clear();
        if interp.read_some(self.fd, &mut self.block)? {
            self.bytes_read += self.block.len();
            self.reader.feed(&self.block);
        } else {
            self.reader.end_input();
        }
        Ok(())
    }

    /// Waits for input, but only until [`PATIENCE`] has passed since the first wait.
    fn has_input_soon(&mut self, interp: &mut Interp) -> bool {
        if interp.descriptors.input_mut().is_ready(&mut *interp.host, self.fd) {
            return true;
        }
        let Ok(now) = interp.host.monotonic() else { return true };
        let left = self.patience_ends.get_or_insert(now + PATIENCE).saturating_sub(now);
        interp.host.poll(self.fd, Ready::ToRead, Some(left)).unwrap_or(!left.is_zero())
    }
}

/// The near miss is in the message, so that a script which catches the error can show it.
fn unknown_column(name: &Str, columns: &Map<()>) -> Unwind {
    const MOST_LISTED: usize = 12;
    let shown = |name: &Str| {
        let mut text = Vec::new();
        j8::encode_line(&name[..name.len().min(60)], &mut text);
        String::from_utf8_lossy(&text).into_owned()
    };
    let mut listed: Vec<_> = columns.keys().take(MOST_LISTED).map(shown).collect();
    listed.extend((columns.len() > MOST_LISTED).then(|| "...".into()));
    let plain = |name: &Str| {
        let letters = name.iter().filter(|byte| !b" _-".contains(byte));
        letters.map(u8::to_ascii_lowercase).collect::<Vec<_>>()
    };
    let error = Unwind::failure(format!("there is no column '{}'", shown(name)));
    let error = match columns.keys().find(|column| plain(column) == plain(name)) {
        Some(column) => error.with_hint(format!("did you mean '{}'?", shown(column))),
        None => error.with_near_miss(name, columns.keys().map(shown)),
    };
    error.edit(|error| {
        if let Some(near_miss) =
            error.hint.replace(format!("the columns are {}", listed.join(", ")))
        {
            error.message = format!("{}; {near_miss}", error.message);
        }
    })
}

/// Where some columns are in a row. They are looked up again only when the row's columns change.
pub(super) struct Positions {
    names: Vec<Str>,
    shape: Columns,
    found: Vec<Option<usize>>,
}

impl Positions {
    pub(super) fn new(names: &[Str]) -> Self {
        Self { names: names.to_vec(), shape: Columns::default(), found: Vec::new() }
    }

    #[inline]
    pub(super) fn of(&mut self, row: &Row) -> &[Option<usize>] {
        if !self.shape.ptr_eq(row.columns()) {
            self.shape = row.columns().clone();
            self.found.clear();
            self.found.extend(self.names.iter().map(|name| self.shape.position(name)));
        }
        &self.found
    }
}
