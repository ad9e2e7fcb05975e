//! The rows that reduce, and the choice among them.

use gb_arith::sort;
use gb_poly::interned::{Divisors, Id, Table};
use hashbrown::HashMap;

use crate::storage::shape::{Row, Shapes};

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// No later lead divides its own.
    Minimal,
    /// One does, but it still reduces.
    Superseded,
    Dropped,
}

#[derive(Default)]
pub(crate) struct ReducerSet {
    /// Whether a monomial goes to the shortest row that can take it, and not to the first. That brings
    /// fewer new columns into a hollow matrix. Only the search among keys heeds it.
    pub(crate) prefers_short: bool,
    leads: Divisors,
    rows: Vec<(Row, Id, Standing)>,
    /// For each variable, the positions of the enlisted leads in which it occurs.
    occurrences: HashMap<usize, Vec<usize>>,
    greatest_degree: u32,
    superseded: Vec<usize>,
}

impl ReducerSet {
    /// Leaves only the minimal rows as reducers.
    pub(crate) fn drop_superseded(&mut self) {
        for position in self.superseded.drain(..) {
            self.leads.remove(position);
            self.rows[position].2 = Standing::Dropped;
        }
    }

    /// Adds a row, and supersedes those whose leads are multiples of its own.
    pub(crate) fn enlist(&mut self, table: &Table, row: Row, lead: Id) {
        let (monomial, count) = (table.monomial(lead), self.rows.len());
        // A multiple has a higher degree, which is rare, and every variable of the lead.
        if monomial.degree() < self.greatest_degree {
            let lists = monomial
                .powers()
                .map(|(variable, _)| self.occurrences.get(&variable).map_or(&[][..], Vec::as_slice));
            let all: Vec<_> = (0..if monomial.is_one() { count } else { 0 }).collect();
            for &position in lists.min_by_key(|list| list.len()).unwrap_or(&all) {
                let (_, other, standing) = &mut self.rows[position];
                if *standing == Standing::Minimal && table.divides(lead, *other) {
                    *standing = Standing::Superseded;
                    self.superseded.push(position);
                }
            }
        }
        self.greatest_degree = self.greatest_degree.max(monomial.degree());
        monomial.powers().for_each(|(variable, _)| self.occurrences.entry(variable).or_default().push(count));
        self.push(table, row, lead);
    }

    /// Adds a row that supersedes none, and that none will.
    pub(crate) fn push(&mut self, table: &Table, row: Row, lead: Id) {
        self.leads.push(table, lead);
        self.rows.push((row, lead, Standing::Minimal));
    }

    pub(crate) fn minimal(&self) -> Vec<Row> {
        self.rows
            .iter()
            .filter(|(.., standing)| *standing == Standing::Minimal)
            .map(|&(row, ..)| row)
            .collect()
    }

    /// The first row whose lead divides `monomial`.
    pub(crate) fn first(&self, table: &Table, monomial: Id) -> Option<Row> {
        Some(self.rows[self.leads.first(table, monomial)?].0)
    }

    /// Each row with its lead, in the order of preference.
    pub(super) fn best_first(&self, shapes: &Shapes) -> Vec<(Row, Id)> {
        let kept = self.rows.iter().filter(|(.., standing)| *standing != Standing::Dropped);
        let mut rows: Vec<_> = kept.map(|&(row, lead, _)| (row, lead)).collect();
        if self.prefers_short {
            sort::by_key(&mut rows, |(row, _)| (shapes.rows[row.index()].length, *row));
        }
        rows
    }
}
