//! Output that waits for its turn: in memory up to a budget, and past that in one file on disk.

use std::io::SeekFrom;

use crate::host::{self, ErrorKind, Fd, Host};

/// The unit in which the file is lent out, and used again.
const BLOCK: usize = 64 << 10;

/// The room that all [`Held`] outputs share.
pub(crate) struct Spool {
    /// How many more bytes may stay in memory.
    room: usize,
    folder: Vec<u8>,
    /// It has no name, so it is gone when the process is.
    file: Option<Fd>,
    block_count: u64,
    free_blocks: Vec<u64>,
}

/// One stream's bytes: those in memory, and then those in the blocks.
#[derive(Default)]
pub(crate) struct Held {
    memory: Vec<u8>,
    blocks: std::collections::VecDeque<u64>,
    /// How much of the last block is filled.
    last_filled: usize,
}

impl Held {
    pub(crate) fn len(&self) -> u64 {
        let whole = self.blocks.len().saturating_sub(1) as u64 * BLOCK as u64;
        self.memory.len() as u64 + whole + self.last_filled as u64
    }
}

impl Spool {
    /// The file is made in `folder`, if it is ever needed.
    pub(crate) fn new(room: usize, folder: Vec<u8>) -> Self {
        Self { room, folder, file: None, block_count: 0, free_blocks: Vec::new() }
    }

    pub(crate) fn file(&self) -> Option<Fd> {
        self.file
    }

    pub(crate) fn append(
        &mut self,
        host: &mut dyn Host,
        held: &mut Held,
        mut bytes: &[u8],
    ) -> host::Result<()> {
        if held.blocks.is_empty() && bytes.len() <= self.room {
            self.room -= bytes.len();
            held.memory.extend_from_slice(bytes);
            return Ok(());
        }
        while !bytes.is_empty() {
            if held.blocks.is_empty() || held.last_filled == BLOCK {
                held.blocks.push_back(self.free_blocks.pop().unwrap_or_else(|| {
                    self.block_count += 1;
                    self.block_count - 1
                }));
                held.last_filled = 0;
            }
            let file = self.seek(host, held.blocks[held.blocks.len() - 1], held.last_filled)?;
            let written = host.write(file, &bytes[..bytes.len().min(BLOCK - held.last_filled)])?;
            if written == 0 {
                return Err(ErrorKind::NoSpace.into());
            }
            held.last_filled += written;
            bytes = &bytes[written..];
        }
        Ok(())
    }

    /// Takes the first piece, and gives its room back. An empty one means that there is no more.
    pub(crate) fn take(&mut self, host: &mut dyn Host, held: &mut Held) -> host::Result<Vec<u8>> {
        if !held.memory.is_empty() {
            self.room += held.memory.len();
            return Ok(std::mem::take(&mut held.memory));
        }
        let Some(block) = held.blocks.pop_front() else { return Ok(Vec::new()) };
        let size =
            if held.blocks.is_empty() { std::mem::take(&mut held.last_filled) } else { BLOCK };
        let (mut piece, mut filled) = (vec![0; size], 0);
        let file = self.seek(host, block, 0)?;
        while filled < size {
            match host.read(file, &mut piece[filled..])? {
                0 => return Err(host::Error::new(ErrorKind::Other, "The file has shrunk")),
                count => filled += count,
            }
        }
        self.free_blocks.push(block);
        Ok(piece)
    }

    fn seek(&mut self, host: &mut dyn Host, block: u64, offset: usize) -> host::Result<Fd> {
        let file = match self.file {
            Some(file) => file,
            None => *self.file.insert(host.open_temporary(&self.folder)?),
        };
        host.seek(file, SeekFrom::Start(block * BLOCK as u64 + offset as u64))?;
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::MemoryHost;

    fn take_all(spool: &mut Spool, host: &mut MemoryHost, held: &mut Held) -> Vec<u8> {
        let pieces = std::iter::repeat_with(|| spool.take(host, held).unwrap());
        pieces.take_while(|piece| !piece.is_empty()).flatten().collect()
    }

    #[test]
    fn streams_that_share_the_file_come_back_whole_and_free_their_room() {
        let (mut spool, mut host) = (Spool::new(1000, Vec::new()), MemoryHost::new());
        let text =
            |seed: usize| -> Vec<u8> { (0..150_000).map(|at| (at * seed % 251) as u8).collect() };
        for _ in 0..2 {
            let (mut one, mut other) = (Held::default(), Held::default());
            for (a, b) in text(3).chunks(700).zip(text(7).chunks(700)) {
                spool.append(&mut host, &mut one, a).unwrap();
                spool.append(&mut host, &mut other, b).unwrap();
            }
            assert_eq!((one.len(), one.memory.len() + other.memory.len()), (150_000, 700));
            assert!(take_all(&mut spool, &mut host, &mut other) == text(7));
            assert!(take_all(&mut spool, &mut host, &mut one) == text(3));
            assert_eq!((spool.room, spool.block_count), (1000, 6));
        }
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let (mut spool, mut host) = (Spool::new(0, Vec::new()), MemoryHost::with_space(100));
        assert!(spool.append(&mut host, &mut Held::default(), &[0; 5000]).is_err());
    }
}
