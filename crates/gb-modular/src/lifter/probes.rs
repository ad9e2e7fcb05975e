//! A probe is the last entry of a row, which tends to be the longest. It shows cheaply whether there are
//! primes enough for the row, and its denominator is close to the row's common one.

use gb_arith::integer::words::{number, residue};
use gb_arith::integer::{FRACTIONS, Lattice, Remainders};
use gb_arith::{BigUint, Field, PrimeField, gcd};
use gb_poly::Control;
use num_traits::One;

use super::residues::{INTEGER_MARGIN, NotLifted, RowResidues, fraction};

/// Over all rows, lattices may take in this many primes for each that was drawn.
const LATTICE_BUDGET: usize = 3;
/// In a shorter row, the sums that a lattice works on would often depend on each other.
const SHORTEST_FOR_LATTICE: usize = 3 * FRACTIONS;

const MOST_HINTS: usize = 3;

pub(super) struct Probe {
    pub(super) denominator: BigUint,
    pub(super) numerator_bits: u64,
}

#[derive(Default)]
pub(super) struct Probes {
    /// Those of the first rows.
    pub(super) found: Vec<Probe>,
    /// The latest denominator of each family of rows, the most recent first. Families often take turns.
    hints: Vec<BigUint>,
    /// The search for the next row's denominator.
    search: LatticeSearch,
    /// The primes that all lattices have taken in.
    spent: usize,
}

#[derive(Default)]
enum LatticeSearch {
    #[default]
    Fresh,
    /// With the primes that it has taken in.
    Running(Box<Lattice>, usize),
    Abandoned,
}

impl Probes {
    /// Tries for the next row, with earlier denominators as hints, and then perhaps with a lattice.
    pub(super) fn advance(
        &mut self,
        row: &RowResidues,
        remainders: &Remainders,
        may_use_lattice: bool,
        control: &Control,
    ) -> Result<(), NotLifted> {
        let (mut found, mut helper) = (Err(NotLifted::TooFewPrimes), None);
        for (at, hint) in self.hints.iter().chain([&BigUint::one()]).enumerate() {
            found = probe(row, remainders, hint, control);
            if !matches!(found, Err(NotLifted::TooFewPrimes)) {
                helper = (at < self.hints.len()).then_some(at);
                break;
            }
        }
        if matches!(found, Err(NotLifted::TooFewPrimes))
            && may_use_lattice
            && row.length >= SHORTEST_FOR_LATTICE
        {
            found =
                probe(row, remainders, &self.common_denominator(row, remainders.fields(), control)?, control);
        }
        let found = found?;
        if !found.denominator.is_one() {
            if let Some(at) = helper {
                self.hints.remove(at);
            }
            self.hints.insert(0, found.denominator.clone());
            self.hints.truncate(MOST_HINTS);
        }
        self.found.push(found);
        self.search = LatticeSearch::Fresh;
        Ok(())
    }

    fn common_denominator(
        &mut self,
        row: &RowResidues,
        fields: &[PrimeField],
        control: &Control,
    ) -> Result<BigUint, NotLifted> {
        let primes = fields.len();
        let (mut lattice, seen) = match std::mem::replace(&mut self.search, LatticeSearch::Abandoned) {
            LatticeSearch::Running(lattice, seen) if seen <= primes => (*lattice, seen),
            LatticeSearch::Fresh if self.spent + primes > LATTICE_BUDGET * primes => {
                self.search = LatticeSearch::Fresh;
                return Err(NotLifted::TooFewPrimes);
            }
            LatticeSearch::Fresh => (Lattice::default(), 0),
            _ => return Err(NotLifted::TooFewPrimes),
        };
        for (field, sums) in fields.iter().zip(sums_of_halves(row, fields)).skip(seen) {
            control.check()?;
            self.spent += 1;
            lattice = lattice.refined(field, sums).ok_or(NotLifted::TooFewPrimes)?;
            if let Some(denominator) = lattice.denominator() {
                return Ok(denominator.clone());
            }
        }
        self.search = LatticeSearch::Running(Box::new(lattice), primes);
        Err(NotLifted::TooFewPrimes)
    }
}

/// Single entries often repeat, and sums of arbitrary halves of them seldom do.
fn sums_of_halves(row: &RowResidues, fields: &[PrimeField]) -> Vec<[u64; FRACTIONS]> {
    let (mut sums, mut residues) = (vec![[0; FRACTIONS]; fields.len()], Vec::new());
    for index in 0..row.length {
        let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let choices = (mixed ^ mixed >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 40;
        row.entry(index, fields, &mut residues);
        for place in (0..FRACTIONS).filter(|place| choices >> place & 1 == 1) {
            for ((sums, field), value) in sums.iter_mut().zip(fields).zip(&residues) {
                sums[place] = field.add(&sums[place], value);
            }
        }
    }
    sums
}

/// If the denominator is close to `hint`, half as many primes are enough.
fn probe(
    row: &RowResidues,
    remainders: &Remainders,
    hint: &BigUint,
    control: &Control,
) -> Result<Probe, NotLifted> {
    let Some(last) = row.length.checked_sub(1) else {
        return Ok(Probe { denominator: BigUint::one(), numerator_bits: 0 });
    };
    // A prime that divides the hint would hide its residue.
    let (words, mut residues, mut magnitude) = (hint.to_u64_digits(), Vec::new(), Vec::new());
    if remainders.fields().iter().any(|field| residue(&words, field) == 0) {
        return Err(NotLifted::TooFewPrimes);
    }
    row.entry(last, remainders.fields(), &mut residues);
    let mut combiner = remainders.combiner();
    combiner.scale(hint);
    combiner.combine(&residues, &mut magnitude);
    let (top, bottom) = if combiner.is_short(&magnitude, INTEGER_MARGIN) {
        (number(&magnitude), BigUint::one())
    } else {
        fraction(&magnitude, remainders, control).map(|(top, bottom)| (top.into_parts().1, bottom))?
    };
    let common = gcd(&top, hint);
    Ok(Probe { numerator_bits: (top / &common).bits(), denominator: bottom * (hint / common) })
}
