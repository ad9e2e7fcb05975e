//! Linear recurrences. A polynomial here is its coefficients, the highest first.

use gb_arith::Field;
use gb_arith::univariate::Univariate;
use gb_poly::{Control, Error};

/// A shortest recurrence f common to some sequences of equal length.
///
/// This is Massey's *Shift-register synthesis and BCH decoding*, with one earlier recurrence kept for each
/// sequence. Together they are a reduced basis of all recurrences, which shows whether f is the only one.
pub(crate) struct Recurrence<F: Field> {
    field: F,
    /// f, monic.
    minimal: Vec<F::Element>,
    failed: Vec<Failed<F::Element>>,
}

/// An earlier recurrence, divided by the discrepancy that ended it `age` terms ago.
#[derive(Clone)]
struct Failed<E> {
    coefficients: Vec<E>,
    age: usize,
}

impl<E> Failed<E> {
    /// The degree of a recurrence that is mended with this one.
    fn reach(&self) -> usize {
        self.coefficients.len() - 1 + self.age
    }
}

impl<F: Field> Recurrence<F> {
    pub(crate) fn new(field: &F, sequences: &[Vec<F::Element>], control: &Control) -> Result<Self, Error> {
        let backwards: Vec<Vec<_>> = sequences.iter().map(|s| s.iter().rev().cloned().collect()).collect();
        let mut minimal = vec![field.one()];
        let mut failed = vec![Failed { coefficients: vec![field.zero()], age: 1 }; sequences.len()];
        for start in (0..sequences.first().map_or(0, Vec::len)).rev() {
            control.check()?;
            for (sequence, failed) in backwards.iter().zip(&mut failed) {
                let past = &sequence[start..];
                let discrepancy = field.dot(&minimal, past);
                if let Some(inverse) = field.inv(&discrepancy).filter(|_| minimal.len() <= past.len()) {
                    let grows = failed.reach() >= minimal.len();
                    let ended = grows.then(|| minimal.iter().map(|c| field.mul(c, &inverse)).collect());
                    minimal.resize(minimal.len().max(failed.reach() + 1), field.zero());
                    field.add_rows(
                        &mut minimal[failed.age..],
                        &[(field.neg(&discrepancy), &failed.coefficients)],
                    );
                    if let Some(coefficients) = ended {
                        *failed = Failed { coefficients, age: 0 };
                    }
                }
                failed.age += 1;
            }
        }
        Ok(Self { field: field.clone(), minimal, failed })
    }

    pub(crate) fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    /// Whether no other recurrence of this degree fits the sequences.
    pub(crate) fn is_unique(&self) -> bool {
        self.failed.iter().all(|failed| failed.reach() > self.degree())
    }

    /// Continues a sequence of at least deg f terms to `length` terms.
    pub(crate) fn extend(&self, sequence: &mut Vec<F::Element>, length: usize) {
        let tail: Vec<_> = self.minimal[1..].iter().rev().map(|c| self.field.neg(c)).collect();
        while sequence.len() < length {
            sequence.push(self.field.dot(&tail, &sequence[sequence.len() - tail.len()..]));
        }
    }

    pub(crate) fn minimal_polynomial(&self) -> &[F::Element] {
        &self.minimal
    }

    /// For the recurrence of one sequence s, the g of lower degree with `other[i] = Σ gₖ s[i + k]`, from
    /// the first deg f terms of `other`.
    pub(crate) fn express(&self, other: &[F::Element], control: &Control) -> Result<Vec<F::Element>, Error> {
        // Σ sᵢ / x^(i+1) is some N / f, and g = N′ / N modulo f. Successive convergents of a continued
        // fraction have determinant 1, so the last recurrence to fail is 1 / N.
        let (field, degree, inverse) = (&self.field, self.degree(), &self.failed[0].coefficients);
        let ring = Univariate { field: field.clone(), check: &|| control.check() };
        let ascending = |a: &[F::Element]| a.iter().rev().cloned().collect::<Vec<_>>();
        let f = ascending(&self.minimal);
        let numerator: Vec<_> = (1..=degree).map(|k| field.dot(&f[k..], other)).collect();
        let mut g = ring.mul_modulo(&numerator, &ascending(inverse), &f)?;
        g.resize(degree, field.zero());
        g.reverse();
        Ok(g)
    }
}

#[cfg(test)]
mod tests {
    use gb_arith::PrimeField;

    use super::*;

    #[test]
    fn every_pair_of_short_bit_sequences_agrees_with_a_search() {
        let bits = |number: u64, count: usize| (0..count).map(|i| number >> i & 1).collect::<Vec<_>>();
        for number in 0..1 << 12 {
            let sequences = [bits(number, 6), bits(number >> 6, 6)];
            let fits = |f: &Vec<u64>| {
                let mut windows = sequences.iter().flat_map(|sequence| sequence.windows(f.len()));
                windows.all(|window| window.iter().rev().zip(f).map(|(s, c)| s * c).sum::<u64>() % 2 == 0)
            };
            let of_degree =
                |d: usize| (0..1 << d).map(|f| bits(2 * f + 1, d + 1)).filter(fits).collect::<Vec<_>>();
            let shortest = (0..=6).map(of_degree).find(|all| !all.is_empty()).unwrap();
            let found = Recurrence::new(&PrimeField::TWO, &sequences, &Control::default()).unwrap();
            assert!(shortest.contains(&found.minimal));
            assert_eq!(found.is_unique(), shortest.len() == 1);
        }
    }
}
