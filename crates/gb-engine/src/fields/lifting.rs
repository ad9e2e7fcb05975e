//! Rows of rational numbers from their residues, for answers that have a check of their own.

use gb_arith::{BigInt, BigRational, BigUint, Field, PrimeField, reconstruct};
use gb_modular::Lifter;
use gb_poly::{Control, Counter, Error};

/// The widest primes that the vector lanes take.
pub(super) const PRIME_BITS: u32 = 31;
/// A guess from one prime leaves this many of its bits unused, so that a wrong one seldom gets to its check.
const GUESSING_MARGIN: u64 = 3;
/// More images than this that do not fit, and than those that do, mean that the first was the odd one.
const MOST_MISFITS: usize = 2;

pub(super) type Residues = (PrimeField, Vec<Vec<u64>>);
pub(super) type Rows = Vec<Vec<BigRational>>;

/// Gives about so many images modulo new primes. `None` stands for one that did not fit.
type MoreImages<'a> = dyn FnMut(usize) -> Result<Vec<Option<Residues>>, Error> + 'a;

/// What `confirm` makes of the lifted rows, or `None` if it refuses them.
pub(super) fn lift<T>(
    (field, rows): Residues,
    more: &mut MoreImages,
    confirm: &mut dyn FnMut(Rows) -> Result<Option<T>, Error>,
    control: &Control,
) -> Result<Option<T>, Error> {
    control.count(Counter::Primes, 1);
    // An image may cost far more than the check, and short numbers are common.
    if let Some(guess) = rows.iter().map(|row| guess(&field, row)).collect()
        && let Some(answer) = confirm(guess)?
    {
        return Ok(Some(answer));
    }
    let (mut lifter, mut primes, mut misfits) =
        (Lifter::new(&Vec::from_iter(rows.iter().map(Vec::len))), 1, 0);
    lifter.push(field, &rows);
    while primes == 1 || !lifter.lift(control)? {
        for image in more(1 + primes / 8)? {
            control.count(Counter::Primes, 1);
            *if image.is_some_and(|(field, rows)| lifter.push(field, &rows)) {
                &mut primes
            } else {
                &mut misfits
            } += 1;
        }
        if misfits > primes.max(MOST_MISFITS) {
            return Ok(None);
        }
    }
    confirm((0..rows.len()).filter_map(|row| lifter.row(row)).collect())
}

/// Each entry is tried with the denominator of those before it.
fn guess(field: &PrimeField, row: &[u64]) -> Option<Vec<BigRational>> {
    let (prime, mut common) = (field.characteristic(), BigInt::from(1));
    let entry = |residue: &u64| {
        let scaled = field.mul(residue, &field.integer(&common));
        let numerator = if scaled.min(prime - scaled) < prime >> (2 * GUESSING_MARGIN) {
            BigInt::from(scaled) - if scaled > prime / 2 { prime } else { 0 }
        } else {
            let (numerator, denominator) =
                reconstruct(&scaled.into(), &BigUint::from(prime), GUESSING_MARGIN)?;
            common *= BigInt::from(denominator);
            numerator
        };
        (common.bits() < u64::from(PRIME_BITS)).then(|| BigRational::new(numerator, common.clone()))
    };
    row.iter().map(entry).collect()
}
