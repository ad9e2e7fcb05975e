//! From rows of residues modulo many primes to rows of rational numbers.

mod fractions;
mod probes;
mod residues;

use std::sync::OnceLock;

use gb_arith::integer::Remainders;
use gb_arith::integer::words::FractionWords;
use gb_arith::{BigRational, BigUint, PrimeField};
use gb_poly::{Control, Error, parallel};
use num_traits::{One, Zero};

use self::fractions::RationalRow;
use self::probes::{Probe, Probes};
use self::residues::{NotLifted, RowResidues};

/// A row is first tried with primes for this many bits more than its probe has, at 30 bits each.
const SPARE_BITS: u64 = 120;
const BITS_OF_PRIME: u64 = 30;

/// A lattice's step for one prime must cost much less than that prime's image. It takes as long as
/// this many entries do, and that many more for each prime before it.
const LATTICE_STEP: (usize, usize) = (10_000, 20);

/// Reads one row of several images: appends its entries modulo each prime in turn, and gives the
/// positions of the images in which it does not have its usual shape. Their entries do not matter.
pub(crate) type ReadRow<'a> = dyn Fn(usize, &mut Vec<u64>) -> Vec<usize> + Sync + 'a;

/// Lifts any answer whose images are rows of fixed lengths: a basis, or a univariate representation.
///
/// It needs the fewest primes if a row's entries have much of their denominators in common, with each
/// other and with the row before. An image that contradicts the others is dropped. What is lifted is
/// only probable until a fresh prime, or some exact check, confirms it.
#[doc(hidden)]
pub struct Lifter {
    fields: Vec<PrimeField>,
    rows: Vec<LiftedRow>,
    probes: Probes,
    /// The entries before each row, and at the end.
    entries_before: Vec<usize>,
}

enum LiftedRow {
    Open(RowResidues),
    Done(RationalRow),
}

impl Lifter {
    pub fn new(lengths: &[usize]) -> Self {
        let mut entries_before = vec![0];
        lengths
            .iter()
            .for_each(|length| entries_before.push(entries_before[entries_before.len() - 1] + length));
        let rows = lengths.iter().map(|&length| LiftedRow::Open(RowResidues::new(length))).collect();
        Self { fields: Vec::new(), rows, probes: Probes::default(), entries_before }
    }

    /// Takes in the rows modulo a new prime, and says whether they have the right lengths.
    pub fn push(&mut self, field: PrimeField, rows: &[Vec<u64>]) -> bool {
        let lengths = self.entries_before.windows(2).map(|two| two[1] - two[0]);
        let fits = lengths.eq(rows.iter().map(Vec::len)) && !self.fields.contains(&field);
        let read = |row: usize, values: &mut Vec<u64>| {
            values.extend(&rows[row]);
            Vec::new()
        };
        fits && self.push_all(&[field], &read) == 1
    }

    /// Takes in the rows modulo several new primes, and says how many of those fit.
    pub(crate) fn push_all(&mut self, fields: &[PrimeField], read: &ReadRow) -> usize {
        let extend = |(index, row): (usize, &mut LiftedRow)| {
            let LiftedRow::Open(row) = row else { return Vec::new() };
            let values = &mut Vec::with_capacity(row.length * fields.len());
            let misfits = read(index, values);
            row.extend(fields, values);
            misfits
        };
        let misfits = parallel::map(self.rows.iter_mut().enumerate(), extend);
        let before = self.fields.len();
        self.fields.extend(fields);
        misfits.into_iter().flatten().for_each(|position| self.forget(fields[position]));
        self.fields.len() - before
    }

    fn forget(&mut self, field: PrimeField) {
        let Some(position) = self.fields.iter().position(|&known| known == field) else { return };
        for row in &mut self.rows {
            if let LiftedRow::Open(row) = row {
                row.remove_last_of(&self.fields[..=position]);
            }
        }
        self.fields.remove(position);
    }

    /// Lifts what it can, and says whether everything is lifted. With many primes a call is costly, so
    /// let their number grow by a tenth or more between calls.
    pub fn lift(&mut self, control: &Control) -> Result<bool, Error> {
        let (primes, entries) = (self.fields.len(), self.entries_before[self.rows.len()]);
        // For each number of primes, the remainders of the first so many.
        let remainders: Vec<_> = (0..=primes).map(|_| OnceLock::new()).collect();
        let first = |count: usize| remainders[count].get_or_init(|| Remainders::new(&self.fields[..count]));
        let may_use_lattice = primes > 4 && entries > LATTICE_STEP.0 + LATTICE_STEP.1 * primes;
        let probed = self.rows[self.probes.found.len()..].iter().try_for_each(|row| match row {
            LiftedRow::Open(row) => self.probes.advance(row, first(primes), may_use_lattice, control),
            LiftedRow::Done(_) => Ok(()),
        });
        let lift = |(row, probe): (&mut LiftedRow, &Probe)| {
            let LiftedRow::Open(residues) = row else { return None };
            // A row that is lifted early frees its residues, but there is no hurry to risk a failure.
            if probed.is_err() && primes_for(probe) > primes {
                return None;
            }
            lift_row(residues, probe, primes, &first, control).map(|done| *row = LiftedRow::Done(done)).err()
        };
        let failures = parallel::map(self.rows.iter_mut().zip(&self.probes.found), lift);
        let failures: Vec<_> = failures.into_iter().flatten().chain(probed.err()).collect();
        control.report(|progress| {
            (progress.phase, progress.lifted) = ("lifting", Some(self.share_lifted()));
            (progress.degree, progress.pairs_left, progress.matrix) = (None, None, None);
        });
        let is_done = failures.is_empty();
        for failure in failures {
            match failure {
                NotLifted::TooFewPrimes => {}
                NotLifted::Unlucky(field) => self.forget(field),
                NotLifted::Stopped(error) => return Err(error),
            }
        }
        Ok(is_done)
    }

    /// The share of the entries that stand in rows for which there seem to be primes enough.
    pub(crate) fn share_lifted(&self) -> f64 {
        self.entries_before[self.probes.found.len()] as f64
            / self.entries_before[self.rows.len()].max(1) as f64
    }

    /// Whether all is lifted, and is modulo this prime what `read` gives for it.
    pub(crate) fn has_image(&self, field: &PrimeField, read: &ReadRow) -> bool {
        let agrees = |(index, row): (usize, &LiftedRow)| {
            let values = &mut Vec::new();
            matches!(row, LiftedRow::Done(row) if read(index, values).is_empty() && row.has_image(field, values))
        };
        !parallel::map(self.rows.iter().enumerate(), agrees).contains(&false)
    }

    /// A row in lowest terms, once it is lifted.
    pub fn row(&self, index: usize) -> Option<Vec<BigRational>> {
        let LiftedRow::Done(fractions) = self.rows.get(index)? else { return None };
        let mut row = vec![BigRational::zero(); fractions.len()];
        fractions.for_each(&mut |place, value| row[place] = value.to_rational());
        Some(row)
    }

    /// Visits the entries of a lifted row that are not zero.
    pub(crate) fn for_each(&self, index: usize, visit: &mut dyn FnMut(usize, FractionWords)) {
        if let LiftedRow::Done(fractions) = &self.rows[index] {
            fractions.for_each(visit);
        }
    }
}

/// The primes that are likely to be enough for a row.
fn primes_for(probe: &Probe) -> usize {
    let few = ((probe.numerator_bits.max(probe.denominator.bits()) + SPARE_BITS) / BITS_OF_PRIME) as usize;
    // Rounded up by an eighth at most, so that rows share their remainders.
    few.next_multiple_of((few.next_power_of_two() / 16).max(2))
}

/// Tries first with only a few more primes than the probe takes, then with all, then with no hint.
fn lift_row<'a>(
    row: &RowResidues,
    probe: &Probe,
    all: usize,
    first: &dyn Fn(usize) -> &'a Remainders,
    control: &Control,
) -> Result<RationalRow, NotLifted> {
    let (hint, one) = (&probe.denominator, &BigUint::one());
    let few = primes_for(probe);
    let attempts =
        [(few < all).then_some((few, hint)), Some((all, hint)), (hint != one).then_some((all, one))];
    for (count, hint) in attempts.into_iter().flatten() {
        match RationalRow::lift(row, first(count), hint, control) {
            Err(NotLifted::TooFewPrimes) => {}
            result => return result,
        }
    }
    Err(NotLifted::TooFewPrimes)
}
