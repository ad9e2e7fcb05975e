//! One coefficient of each polynomial, which shows cheaply whether there are primes enough.

use gb_arith::{BigUint, Field};
use gb_poly::Control;
use num_traits::One;

use crate::fractions::{Residues, Setback};
use crate::lattice::{FRACTIONS, Lattice};

/// Over all polynomials, lattices may take in this many primes for each that was drawn.
const LATTICE_BUDGET: usize = 3;

#[derive(Default)]
pub(crate) struct Witnesses {
    /// For the first polynomials: the denominator of one coefficient, and the bits of its numerator.
    pub(crate) found: Vec<(BigUint, u64)>,
    /// The search for the next polynomial's denominator, and the primes that it has taken in.
    search: Search,
    spent: usize,
}

#[derive(Default)]
enum Search {
    #[default]
    Fresh,
    Running(Box<Lattice>, usize),
    Abandoned,
}

impl Witnesses {
    /// Tries for the next polynomial, given its last term. The denominator before it is the hint.
    pub(crate) fn try_hint(&mut self, last: &Residues, control: &Control) -> Result<(), Setback> {
        let hint = self.found.last().map_or(BigUint::one(), |(denominator, _)| denominator.clone());
        self.add(last.witness(&hint, control)?);
        Ok(())
    }

    /// Tries for the next polynomial, given all its terms. A lattice finds the hint.
    pub(crate) fn try_lattice(&mut self, all: &Residues, control: &Control) -> Result<(), Setback> {
        let primes = all.fields.len();
        let (mut lattice, seen) = match std::mem::replace(&mut self.search, Search::Abandoned) {
            Search::Running(lattice, seen) if seen <= primes => (*lattice, seen),
            Search::Fresh if self.spent + primes > LATTICE_BUDGET * primes => {
                self.search = Search::Fresh;
                return Err(Setback::TooFewPrimes);
            }
            Search::Fresh if all.monomials.len() > 3 * FRACTIONS => (Lattice::new(), 0),
            _ => return Err(Setback::TooFewPrimes),
        };
        for (field, values) in all.fields.iter().zip(&all.values).skip(seen) {
            control.check().map_err(Setback::Stopped)?;
            // Single coefficients often repeat; sums of arbitrary halves of them seldom do.
            let mut sums = [0; FRACTIONS];
            for (&monomial, value) in all.monomials.iter().zip(values) {
                let mixed = u64::from(monomial).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                let choices = (mixed ^ mixed >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 40;
                for (place, sum) in sums.iter_mut().enumerate() {
                    *sum = field.add(sum, &(value * (choices >> place & 1)));
                }
            }
            self.spent += 1;
            lattice = lattice.refined(field, sums).ok_or(Setback::TooFewPrimes)?;
            if let Some(hint) = lattice.denominator() {
                self.add(all.witness(hint, control)?);
                return Ok(());
            }
        }
        self.search = Search::Running(Box::new(lattice), primes);
        Err(Setback::TooFewPrimes)
    }

    fn add(&mut self, (top, bottom): (BigUint, BigUint)) {
        self.found.push((bottom, top.bits()));
        self.search = Search::Fresh;
    }
}
