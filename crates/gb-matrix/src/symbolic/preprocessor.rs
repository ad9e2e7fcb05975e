//! The choice of a form for monomials: the shortest keys that hold them, or else the ring's table.

use std::sync::{Arc, Mutex};

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Limit, Order};

use super::builder::{RowPart, build};
use super::coding::Coding;
use super::columns::{InternedColumns, Monomials};
use super::divisors::KeyDivisors;
use super::matrix::Draft;
use super::numbering::KnownKeys;
use super::packed::{PackedColumns, PackedReducers};
use super::packing::{KEY_SIZES, Packing};
use super::reducers::ReducerSet;
use crate::parallel::lock;
use crate::storage::shape::{Multiple, Shapes};

/// What symbolic preprocessing keeps from one step to the next.
pub(crate) struct Preprocessor {
    /// The packings that have not overflowed yet, the shortest last.
    packings: Vec<Arc<Packing>>,
    coding: Coding,
    /// The keys and codes of some monomials of the table, and which those are.
    keys: Vec<u64>,
    codes: Vec<u64>,
    has_key: Vec<bool>,
    /// The stored sheets and rows whose monomials all have keys.
    packed_sheets: usize,
    packed_rows: usize,
    marks: Vec<u32>,
}

/// Builds the matrices of one step, on any thread.
pub(crate) struct StepBuilder<'a> {
    pub(crate) table: Mutex<&'a mut Table>,
    marks: Mutex<&'a mut Vec<u32>>,
    pub(crate) packed: Option<PackedReducers<'a>>,
    shapes: &'a Shapes,
    reducers: &'a ReducerSet,
    control: &'a Control,
}

impl Preprocessor {
    /// Products in the Boolean ring are not sums of keys.
    pub(crate) fn new(variables: usize, order: &Order, is_boolean: bool) -> Self {
        let sizes = KEY_SIZES.into_iter().rev().filter(|_| !is_boolean);
        let packings: Vec<_> =
            sizes.filter_map(|words| Packing::new(variables, order, words)).map(Arc::new).collect();
        let coding = if packings.is_empty() { Coding::default() } else { Coding::new(variables, order) };
        Self::with_packings(packings, coding)
    }

    fn with_packings(packings: Vec<Arc<Packing>>, coding: Coding) -> Self {
        let (keys, codes, has_key, packed_sheets, packed_rows, marks) = Default::default();
        Self { packings, coding, keys, codes, has_key, packed_sheets, packed_rows, marks }
    }

    /// Whether keys are of the least size, which streaming needs.
    pub(crate) fn has_short_keys(&self) -> bool {
        self.packings.last().is_some_and(|packing| packing.words == KEY_SIZES[0])
    }

    /// Gives `work` a builder for matrices of some of `multiples`. If keys overflow, it is run again.
    pub(crate) fn run<T>(
        &mut self,
        table: &mut Table,
        (shapes, reducers): (&Shapes, &ReducerSet),
        multiples: &[Multiple],
        control: &Control,
        work: &dyn Fn(&StepBuilder) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let grade = |m: &Multiple| table.grade(m.multiplier) + table.grade(shapes.rows[m.row.index()].lead);
        let are_codes_exact = multiples.iter().all(|multiple| grade(multiple) < self.coding.exact_below);
        loop {
            let result = self.pack(table, shapes, multiples).and_then(|()| {
                let packed = self.packings.last().map(|packing| {
                    let (rows, keys, words) = (reducers.best_first(shapes), &self.keys[..], packing.words);
                    let leads: Vec<_> =
                        rows.iter().map(|(_, lead)| &keys[lead.index() * words..][..words]).collect();
                    let known = KnownKeys { words: keys, codes: &self.codes, are_codes_exact };
                    PackedReducers { packing, known, rows, divisors: KeyDivisors::new(packing, &leads) }
                });
                let (table, marks) = (Mutex::new(&mut *table), Mutex::new(&mut self.marks));
                work(&StepBuilder { table, marks, packed, shapes, reducers, control })
            });
            let Err(error) = &result else { return result };
            let has_overflowed = *error == Limit::Degree.into() && self.packings.pop().is_some();
            *self = Self::with_packings(std::mem::take(&mut self.packings), std::mem::take(&mut self.coding));
            if !has_overflowed {
                return result;
            }
        }
    }

    /// Gives keys to the multipliers, and to the monomials of the rows that are new.
    fn pack(&mut self, table: &Table, shapes: &Shapes, multiples: &[Multiple]) -> Result<(), Error> {
        let Some(packing) = self.packings.last() else { return Ok(()) };
        self.keys.resize(table.count() * packing.words, 0);
        self.codes.resize(table.count(), 0);
        self.has_key.resize(table.count(), false);
        let mut pack = |monomial: Id| {
            if std::mem::replace(&mut self.has_key[monomial.index()], true) {
                return Ok(());
            }
            self.codes[monomial.index()] = self.coding.code(table, monomial);
            packing.multiply(
                &mut self.keys[monomial.index() * packing.words..][..packing.words],
                table,
                monomial,
            )
        };
        for sheet in &shapes.sheets[self.packed_sheets..] {
            sheet.support.iter().copied().try_for_each(&mut pack)?;
        }
        shapes.rows[self.packed_rows..].iter().try_for_each(|shape| pack(shape.lead))?;
        (self.packed_sheets, self.packed_rows) = (shapes.sheets.len(), shapes.rows.len());
        multiples.iter().try_for_each(|multiple| pack(multiple.multiplier))
    }
}

impl StepBuilder<'_> {
    pub(crate) fn build(&self, multiples: &[Multiple], part: RowPart) -> Result<(Draft, Monomials), Error> {
        let (Self { shapes, reducers, control, .. }, rows) = (self, (multiples, part));
        match &self.packed {
            Some(packed) if packed.packing.words == 2 => {
                build(PackedColumns::<2>::new(packed), shapes, rows, control)
            }
            Some(packed) if packed.packing.words == 4 => {
                build(PackedColumns::<4>::new(packed), shapes, rows, control)
            }
            Some(packed) => build(PackedColumns::<8>::new(packed), shapes, rows, control),
            None => {
                let (table, marks) = (&mut **lock(&self.table), &mut **lock(&self.marks));
                let (monomials, products) = Default::default();
                build(
                    InternedColumns { table, shapes, reducers, marks, monomials, products },
                    shapes,
                    rows,
                    control,
                )
            }
        }
    }
}
