//! Weights under which the input is homogeneous. With them an elimination goes degree by degree, and
//! never meets a polynomial of higher degree than it needs.
//!
//! No engine need know of them: once each variable x of weight w is replaced by x^w, the input is
//! homogeneous in the usual sense.

use gb_arith::{BigUint, Field, PrimeField, RowEchelon, gcd, reconstruct};
use gb_poly::{Error, Monomial, Polynomial};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// The search is cubic in the number of variables.
const MOST_VARIABLES: usize = 256;
/// The weights are found modulo this prime, as fractions that are shorter by that many bits.
const PRIME: u64 = u64::MAX - 58;
const MARGIN: u64 = 32;

/// Positive, and not all equal.
pub(crate) struct VariableWeights(Vec<u32>);

pub(crate) fn is_homogeneous<E>(polynomials: &[Polynomial<E>]) -> bool {
    polynomials.iter().all(|f| f.terms().windows(2).all(|two| two[0].1.degree() == two[1].1.degree()))
}

impl VariableWeights {
    /// Where there is a choice, the first variables get equal weights, as parameters would. Other choices
    /// are not tried, so some gradings are missed.
    pub(crate) fn find<E>(variables: usize, polynomials: &[Polynomial<E>]) -> Option<Self> {
        if variables > MOST_VARIABLES || is_homogeneous(polynomials) {
            return None;
        }
        let neighbours =
            polynomials.iter().flat_map(|f| f.terms().windows(2)).map(|two| [&two[0].1, &two[1].1]);
        Self::balancing(variables, &Vec::from_iter(neighbours))
    }

    /// Weights that give the two monomials of each pair the same degree.
    fn balancing(variables: usize, pairs: &[[&Monomial; 2]]) -> Option<Self> {
        // There is a linear condition for each pair, and a few random sums of those say as much.
        let (field, mut random) = (PrimeField::new(PRIME).ok()?, SmallRng::seed_from_u64(0));
        let mut columns = vec![vec![0; variables]; variables];
        for [a, b] in pairs {
            let factors: Vec<u64> = (0..variables).map(|_| random.random_range(0..PRIME)).collect();
            let negated = b.powers().map(|(variable, e)| (variable, field.neg(&e.into())));
            for (variable, exponent) in a.powers().map(|(variable, e)| (variable, e.into())).chain(negated) {
                field.add_rows(&mut columns[variable], &[(exponent, &factors)]);
            }
        }
        let mut echelon = RowEchelon::exact(field, PrimeField::add_rows);
        let (mut dependent, mut weights) = (Vec::new(), vec![1; variables]);
        for variable in (0..variables).rev() {
            match echelon.insert(&columns[variable]) {
                Some(relation) => {
                    dependent
                        .iter()
                        .zip(relation)
                        .for_each(|(&v, c)| weights[v] = field.add(&weights[v], &c));
                }
                None => {
                    weights[variable] = 0;
                    dependent.push(variable);
                }
            }
        }
        let found = Self(whole_multiples(&weights)?);
        pairs.iter().all(|[a, b]| found.degree(a) == found.degree(b)).then_some(found)
    }

    fn degree(&self, monomial: &Monomial) -> u64 {
        monomial.powers().map(|(variable, exponent)| u64::from(self.0[variable]) * u64::from(exponent)).sum()
    }

    /// Replaces each variable by its power. This keeps lex, and which variables occur.
    pub(crate) fn inflate(&self, monomial: &Monomial) -> Result<Monomial, Error> {
        Monomial::from_powers(monomial.powers().map(|(v, exponent)| (v, exponent.saturating_mul(self.0[v]))))
    }

    pub(crate) fn deflate(&self, monomial: &Monomial) -> Result<Monomial, Error> {
        Monomial::from_powers(monomial.powers().map(|(v, exponent)| (v, exponent / self.0[v])))
    }
}

/// The fractions that have these residues, times their common denominator, if all are positive.
fn whole_multiples(residues: &[u64]) -> Option<Vec<u32>> {
    let fraction = |&residue: &u64| {
        let (top, bottom) = reconstruct(&residue.into(), &PRIME.into(), MARGIN)?;
        Some((top.to_biguint().filter(|top| top.bits() > 0)?, bottom))
    };
    let fractions = residues.iter().map(fraction).collect::<Option<Vec<_>>>()?;
    let common = fractions.iter().fold(BigUint::from(1u32), |lcm, (_, d)| d / gcd(d, &lcm) * lcm);
    fractions.iter().map(|(top, bottom)| (top * &common / bottom).try_into().ok()).collect()
}
