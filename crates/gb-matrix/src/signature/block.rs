//! What goes into the reduction of one block of signature rows, and what comes out.

use std::any::Any;

use gb_poly::Control;

use crate::storage::shape::Row;

/// The tail of a multiple of `source`: `length` entries of the matrix's columns from `start`, ascending.
/// Those with one `start` lie in one strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedTail {
    pub(crate) source: Row,
    pub(crate) start: usize,
    pub(crate) length: usize,
}

/// Rows by ascending signature, each to be reduced by those before it and by the pivots that it may use.
pub(crate) struct SignatureBlock<'a> {
    /// The entries of all strips, and the number of columns.
    pub(crate) columns: &'a [u32],
    pub(crate) width: usize,
    /// The leading column and the tail of each row.
    pub(crate) rows: &'a [(u32, PlacedTail)],
    /// The pivot of a column, and the first lane that may use it. Columns are asked for descending.
    pub(crate) pivot: &'a mut dyn FnMut(usize) -> Option<(PlacedTail, usize)>,
    /// The kernel's cells, kept from block to block.
    pub(crate) cells: &'a mut Option<Box<dyn Any + Send>>,
    pub(crate) control: &'a Control,
}

/// New rows that share their columns, in the order in which they were stored.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BlockSheet {
    pub(crate) columns: Vec<u32>,
    /// Each row's lane, leading column and length.
    pub(crate) rows: Vec<(usize, u32, u32)>,
}
