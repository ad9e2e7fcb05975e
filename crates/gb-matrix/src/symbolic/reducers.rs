//! The rows that reduce, and the choice among them.

use gb_poly::interned::{Divisors, Id, Table};

use crate::storage::shape::Row;

#[derive(Default)]
pub(crate) struct ReducerSet {
    leads: Divisors,
    rows: Vec<Row>,
    /// The positions and leads of the rows whose leads no later one divides.
    minimal: Vec<(usize, Id)>,
    /// The positions of the others, while they still reduce.
    superseded: Vec<usize>,
}

impl ReducerSet {
    /// Leaves only the minimal rows as reducers.
    pub(crate) fn drop_superseded(&mut self) {
        self.superseded.drain(..).for_each(|position| self.leads.remove(position));
    }

    pub(crate) fn enlist(&mut self, table: &Table, row: Row, lead: Id) {
        // Only a lead of higher degree can be a multiple, and most come in order of degree.
        let degree = table.degree(lead);
        let higher = self.minimal.partition_point(|&(_, other)| table.degree(other) <= degree);
        let superseded = self.minimal.extract_if(higher.., |(_, other)| table.divides(lead, *other));
        self.superseded.extend(superseded.map(|(position, _)| position));
        self.minimal.insert(higher, (self.rows.len(), lead));
        self.leads.push(table, lead);
        self.rows.push(row);
    }

    pub(crate) fn minimal(&self) -> Vec<Row> {
        self.minimal.iter().map(|&(position, _)| self.rows[position]).collect()
    }

    pub(crate) fn choose(&self, table: &Table, monomial: Id) -> Option<Row> {
        self.leads.first(table, monomial).map(|position| self.rows[position])
    }
}
