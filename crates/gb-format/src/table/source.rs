//! The bytes of a table, with UTF-16 and UTF-32 turned into UTF-8 on the way.
//!
//! Other encodings agree on every byte that separates cells, so they are decoded cell by cell.

use std::io::{self, Read};

use crate::read::decode::WideEncoding;

/// Read at a time. The first block must hold the header, and shows the decimal mark.
const BLOCK_BYTES: usize = 64 << 10;

/// A row longer than this has a quote that is never closed, and would take all the memory.
const LONGEST_ROW: usize = 16 << 20;

pub(super) struct Source<'a> {
    input: &'a mut (dyn Read + Send),
    wide: Option<WideEncoding>,
    /// The start of a character whose end is in the next block.
    torn: Vec<u8>,
    block: io::Cursor<Vec<u8>>,
    row_bytes: usize,
}

impl<'a> Source<'a> {
    pub(super) fn new(input: &'a mut (dyn Read + Send)) -> io::Result<Self> {
        let mut start = Vec::new();
        input.take(BLOCK_BYTES as u64).read_to_end(&mut start)?;
        if start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(super::invalid("this is a workbook or an archive: save the table as CSV"));
        }
        let (wide, mark) = WideEncoding::of(&start);
        start.drain(..mark);
        let mut source = Self { input, wide, torn: start, block: io::Cursor::default(), row_bytes: 0 };
        source.next_block()?;
        Ok(source)
    }

    /// The whole lines of the first block.
    pub(super) fn start(&self) -> &[u8] {
        let block = self.block.get_ref();
        let is_cut = block.len() >= BLOCK_BYTES / 4;
        &block[..block
            .iter()
            .rposition(|byte| b"\r\n".contains(byte))
            .filter(|_| is_cut)
            .unwrap_or(block.len())]
    }

    pub(super) fn begin_row(&mut self) {
        self.row_bytes = 0;
    }

    fn next_block(&mut self) -> io::Result<()> {
        let mut bytes = std::mem::take(&mut self.torn);
        let is_last = self.input.take(BLOCK_BYTES as u64).read_to_end(&mut bytes)? < BLOCK_BYTES;
        if let Some(wide) = self.wide {
            self.torn = bytes.split_off(if is_last { bytes.len() } else { wide.whole_length(&bytes) });
            bytes = wide.decode(&bytes).into_bytes();
        }
        self.block = io::Cursor::new(bytes);
        Ok(())
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.row_bytes > LONGEST_ROW {
            return Err(io::Error::other("it is over 16 MiB long: is a quote never closed?"));
        }
        let count = match self.block.read(buffer)? {
            0 if self.wide.is_none() => self.input.read(buffer)?,
            0 => self.next_block().and_then(|()| self.block.read(buffer))?,
            count => count,
        };
        self.row_bytes += count;
        Ok(count)
    }
}
