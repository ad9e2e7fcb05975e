//! Rows of rational numbers from their residues, for answers that have a check of their own.

use gb_arith::{BigInt, BigRational, Field, PrimeField};
use gb_modular::Lifter;
use gb_poly::{Control, Counter, Error};

/// The widest primes that the vector lanes take.
pub(super) const PRIME_BITS: u32 = 31;
/// A guess from one prime leaves this many of its bits unused, so that a wrong one seldom gets to its check.
const GUESSING_MARGIN: u32 = 7;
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

/// Each entry is tried with the denominator of those before it. `reconstruct` wants a margin of a whole prime.
fn guess(field: &PrimeField, row: &[u64]) -> Option<Vec<BigRational>> {
    let mut common = 1u32;
    let entry = |residue: &u64| {
        let (numerator, denominator) =
            shortest_fraction(field.mul(residue, &field.reduce(common.into())), field.characteristic())?;
        common = common.checked_mul(denominator.try_into().ok()?)?;
        Some(BigRational::new(numerator.into(), BigInt::from(common)))
    };
    row.iter().map(entry).collect()
}

/// The fraction before the largest quotient in Euclid's algorithm, if that is large (Monagan).
fn shortest_fraction(residue: u64, prime: u64) -> Option<(i64, i64)> {
    let (mut previous, mut current) = ((prime as i64, 0), (residue as i64, 1i64));
    let (mut largest, mut best) = (1 << GUESSING_MARGIN, (residue == 0).then_some((0, 1)));
    while current.0 != 0 {
        let quotient = previous.0 / current.0;
        if quotient > largest {
            (largest, best) = (quotient, Some((current.0 * current.1.signum(), current.1.abs())));
        }
        (previous, current) = (current, (previous.0 % current.0, previous.1 - quotient * current.1));
    }
    best
}
