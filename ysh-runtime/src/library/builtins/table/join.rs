//! `table join`: the file is held in memory, and standard input streams past it.

use ysh_value::Str;
use ysh_value::table::{Columns, Row, Rows};

use super::filter::ALL_ROWS;
use super::flags::{Settings, distinct};
use super::key::Key;
use super::sink::Sink;
use super::source::{Positions, Source};
use super::{about, failure};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::Invocation;
use crate::host::{Fd, OpenMode};

/// The table in the file.
struct Lookup {
    rows: Rows,
    /// The rows that have each key.
    matches: foldhash::HashMap<Box<[u8]>, Vec<usize>>,
    /// The columns that are not part of the key.
    added: Vec<Str>,
}

pub(super) fn run(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    call.check_typed(0, &[])?;
    let ([path], [_, ..]) = (settings.at_most(1)?, &settings.on[..]) else {
        return Err(Unwind::usage("expected a file and a column: table join FILE --on COLUMN"));
    };
    distinct(&settings.on)?;
    let fd = interp.open(path, OpenMode::Read).map_err(|error| Unwind::host(path, &error))?;
    let lookup = Lookup::read(interp, fd, settings);
    interp.close(fd);
    let lookup = lookup.map_err(|unwind| about(unwind, path))?;

    let mut source = Source::standard_input(interp, settings)?;
    source.require(interp, &settings.on)?;
    let (mut key, mut added) = (Key::new(&settings.on), Positions::new(&lookup.added));
    let mut shape = source.header().cloned().unwrap_or_default();
    let mut columns = lookup.joined(&shape, path)?;
    let (mut other, mut joined) = (Row::new(), Row::new());
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header(source.header().and(Some(&columns)));
        sink.for_each(interp, &mut source, ALL_ROWS, |interp, sink, source| {
            let row = source.row();
            if !shape.ptr_eq(row.columns()) {
                shape = row.columns().clone();
                columns = lookup.joined(&shape, path)?;
            }
            let found = key.for_join(row).and_then(|key| lookup.matches.get(key));
            let unmatched = (found.is_none() && settings.left).then_some(None);
            for index in found.into_iter().flatten().map(Some).chain(unmatched) {
                joined.reset(&columns, row.line());
                for at in 0..shape.names().len() {
                    joined.push_from(row, Some(at));
                }
                // Without a match, the cells that are not pushed are null.
                if let Some(&index) = index {
                    lookup.rows.load(index, &mut other);
                    for &at in added.of(&other) {
                        joined.push_from(&other, at);
                    }
                }
                sink.write(interp, &joined)?;
            }
            Ok(())
        })
    })
}

impl Lookup {
    fn read(interp: &mut Interp, fd: Fd, settings: &Settings) -> Result<Self> {
        let mut source = Source::open(interp, fd, settings.read_options(None))?;
        source.require(interp, &settings.on)?;
        let (mut rows, mut key) = (Rows::new(), Key::new(&settings.on));
        let mut matches = foldhash::HashMap::<Box<[u8]>, Vec<usize>>::default();
        while source.next(interp, None)? {
            if let Some(key) = key.for_join(source.row()) {
                matches.entry(key.into()).or_default().push(rows.len());
                rows.push(source.row()).map_err(failure)?;
            }
        }
        let mut added = source.all_columns()?.names().to_vec();
        added.retain(|name| !settings.on.contains(name));
        Ok(Self { rows, matches, added })
    }

    fn joined(&self, own: &Columns, path: &Str) -> Result<Columns> {
        if let Some(name) = self.added.iter().find(|name| own.position(name).is_some()) {
            return Err(Unwind::failure(format!(
                "the column '{name}' is repeated: {path} has it too"
            ))
            .with_hint("join on it as well, or leave it out of one table with table pick"));
        }
        Columns::new(own.names().iter().chain(&self.added)).map_err(failure)
    }
}
