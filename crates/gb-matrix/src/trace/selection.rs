//! The cheapest rows of a matrix that give some of its new rows.
//!
//! Rows are independent if their remainders are so in the columns of the new leads. Those columns come from a
//! sweep in the other direction, with one of them in each lane: it finds for every monomial what its own
//! remainder has there. That costs the same however many rows there are, and nothing below the leads.

use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::record::LEAST_GENERIC_PRIME;
use crate::echelon::strategy::Strategy;
use crate::kernel::primes::{Images16, LANES, PrimeLanes};
use crate::kernel::simd::Instructions;
use crate::parallel;
use crate::storage::shape::{Row, Shapes};
use crate::storage::sheets;
use crate::store::{Job, Store};
use crate::symbolic::matrix::{Matrix, MatrixRow};

/// The coefficients of the run that was recorded, modulo a prime so large that they are generic.
#[derive(Debug)]
pub(crate) struct Witness {
    field: PrimeField,
    /// The centred tail of each stored row.
    tails: Vec<Box<[i32]>>,
}

impl Witness {
    /// A copy of the rows of `store`, if its field suits.
    pub(crate) fn new(store: &dyn Store, shapes: &Shapes) -> Option<Self> {
        let field = store.small_field().filter(|field| field.characteristic() >= LEAST_GENERIC_PRIME)?;
        let tail = |row| store.residues(row, 0..shapes.tail(row).len(), &mut Vec::new()).into();
        Some(Self { field, tails: (0..shapes.rows.len() as u32).map(Row).map(tail).collect() })
    }

    /// Independent rows that span the new rows whose `leads` are wanted, by ascending lead of their own.
    pub(super) fn select(
        &self,
        matrix: &Matrix,
        leads: &[u32],
        is_wanted: &[bool],
        control: &Control,
    ) -> Result<Vec<MatrixRow>, Error> {
        // A row with a lower lead meets fewer pivots.
        let mut order: Vec<_> =
            (0..).zip(&matrix.rows).map(|(at, row)| u64::from(row.lead) << 32 | at).collect();
        order.sort_unstable();
        let rows: Vec<_> = order.into_iter().map(|key| matrix.rows[key as u32 as usize]).collect();
        if rows.len() == leads.len() && !is_wanted.contains(&false) {
            return Ok(rows);
        }
        // In the transpose the best row comes last. The first column is a random combination of the new rows that
        // are wanted, and the echelon form shows there which rows make it up.
        let (mut transpose, mut random) = (<dyn Store>::new(&self.field), SmallRng::seed_from_u64(0));
        let (lanes, pivots) =
            (PrimeLanes::new(&[self.field], Instructions::detect()), matrix.pivots_by_lead());
        let groups: Vec<_> = leads.chunks(LANES).collect();
        let sweep = |at: usize| self.remainders_at(&lanes, matrix, (&pivots, &rows), groups[at], control);
        for (entries, is_wanted) in
            parallel::map(groups.len(), &sweep)?.into_iter().zip(is_wanted.chunks(LANES))
        {
            for (lane, &is_wanted) in is_wanted.iter().enumerate() {
                let share = if is_wanted { random.random_range(1..self.field.characteristic()) } else { 0 };
                let entries = entries.iter().rev().map(|images| lanes.get(images, lane));
                transpose.push::<PrimeField>([share].into_iter().chain(entries).collect());
            }
        }
        let dense = Matrix::of_dense_rows(vec![1 + rows.len() as u32; leads.len()]);
        let (outcome, tails) = transpose.reduce(&dense, Job::Echelon(Strategy::Exhaustive), control)?;
        transpose.append(tails);
        let mut is_needed = vec![false; rows.len() + 1];
        for (row, (position, columns)) in (leads.len() as u32..).zip(sheets::members(&outcome.sheets)) {
            is_needed[outcome.leads[position] as usize] =
                columns.first() == Some(&0) && transpose.residues(Row(row), 0..1, &mut Vec::new())[0] != 0;
        }
        Ok(rows
            .into_iter()
            .zip(is_needed.into_iter().rev())
            .filter_map(|(row, is_needed)| is_needed.then_some(row))
            .collect())
    }

    /// For each of `rows`, minus its remainder in each of the free `columns`.
    fn remainders_at(
        &self,
        lanes: &PrimeLanes,
        matrix: &Matrix,
        (pivots, rows): (&[MatrixRow], &[MatrixRow]),
        columns: &[u32],
        control: &Control,
    ) -> Result<Vec<Images16>, Error> {
        control.spend((matrix.columns.len() + 20 * matrix.width) as u64)?;
        // Most columns are zero, and share the first place.
        let (mut values, mut places) = (vec![Images16::default()], vec![0; matrix.width]);
        for (lane, &column) in columns.iter().enumerate() {
            places[column as usize] = values.len() as u32;
            values.push(Images16::default());
            lanes.set(&mut values[1 + lane], lane, 1);
        }
        // For each strip, how many of its first columns are known to be zero.
        let mut zeros = vec![0; matrix.strips.len()];
        let mut minus_tail = |row: &MatrixRow, values: &[Images16], places: &[u32], lead: u32| {
            let (columns, start) =
                (matrix.columns_of(std::slice::from_ref(row)), &mut zeros[row.strip as usize]);
            *start += columns.iter().skip(*start).take_while(|&&column| places[column as usize] == 0).count();
            let start = columns.len().min(*start);
            let tail = &self.tails[row.source.index()][start..];
            (lead != 0 || !tail.is_empty())
                .then(|| lanes.negated_sum((values, places), lead, &columns[start..], tail))?
        };
        for pivot in pivots {
            if let Some(value) = minus_tail(pivot, &values, &places, 0) {
                places[pivot.lead as usize] = values.len() as u32;
                values.push(value);
            }
        }
        Ok(rows
            .iter()
            .map(|row| minus_tail(row, &values, &places, places[row.lead as usize]).unwrap_or_default())
            .collect())
    }
}
