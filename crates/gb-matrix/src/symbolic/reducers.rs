//! The rows that reduce, and the choice among them.

use gb_poly::interned::{Divisors, Id, Table};

use crate::storage::shape::{Row, Shapes};

#[derive(Default)]
pub(crate) struct ReducerSet {
    /// Whether a monomial goes to the shortest row that can take it, and not to the first. That brings
    /// fewer new columns into a hollow matrix. Only the search among keys heeds it.
    pub(crate) prefers_short: bool,
    leads: Divisors,
    /// `None` once it has stopped reducing.
    rows: Vec<Option<Row>>,
    /// The positions and leads of the rows whose leads no later one divides, by ascending degree.
    minimal: Vec<(usize, Id)>,
    /// The positions of the others, while they still reduce.
    superseded: Vec<usize>,
}

impl ReducerSet {
    /// Leaves only the minimal rows as reducers.
    pub(crate) fn drop_superseded(&mut self) {
        for position in self.superseded.drain(..) {
            self.leads.remove(position);
            self.rows[position] = None;
        }
    }

    /// Adds a row, and supersedes those whose leads are multiples of its own.
    pub(crate) fn enlist(&mut self, table: &Table, row: Row, lead: Id) {
        // Only a lead of higher degree can be a multiple, and most come in order of degree.
        let degree = table.degree(lead);
        let higher = self.minimal.partition_point(|&(_, other)| table.degree(other) <= degree);
        let superseded = self.minimal.extract_if(higher.., |(_, other)| table.divides(lead, *other));
        self.superseded.extend(superseded.map(|(position, _)| position));
        self.minimal.insert(higher, (self.rows.len(), lead));
        self.push(table, row, lead);
    }

    /// Adds a row that supersedes none.
    pub(crate) fn push(&mut self, table: &Table, row: Row, lead: Id) {
        self.leads.push(table, lead);
        self.rows.push(Some(row));
    }

    pub(crate) fn minimal(&self) -> Vec<Row> {
        self.minimal.iter().filter_map(|&(position, _)| self.rows[position]).collect()
    }

    /// The first row whose lead divides `monomial`.
    pub(crate) fn first(&self, table: &Table, monomial: Id) -> Option<Row> {
        self.rows[self.leads.first(table, monomial)?]
    }

    /// Each row with its lead, in the order of preference.
    pub(super) fn best_first(&self, shapes: &Shapes) -> Vec<(Row, Id)> {
        // Rows of about one length keep their order, in which those of a sheet are neighbours.
        let length = |row: Row| {
            u64::from(self.prefers_short) * u64::from((shapes.rows[row.index()].length + 1).ilog2())
        };
        let ranked = (0..).zip(&self.rows).filter_map(|(position, &row)| Some(length(row?) << 32 | position));
        let mut ranked: Vec<u64> = ranked.collect();
        ranked.sort_unstable();
        let rows = ranked.into_iter().filter_map(|rank| self.rows[rank as u32 as usize]);
        rows.map(|row| (row, shapes.rows[row.index()].lead)).collect()
    }
}
