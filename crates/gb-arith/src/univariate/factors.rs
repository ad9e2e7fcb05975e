//! Irreducible factors over a large prime field (Cantor and Zassenhaus).

use rand::RngCore;

use super::{Dense, Univariate, draw};
use crate::Field;

impl<F: Field, Stop> Univariate<'_, F, Stop> {
    /// The factors of a monic, square-free `a`, in an odd characteristic.
    pub(crate) fn factors(&self, a: &[F::Element], random: &mut dyn RngCore) -> Result<Vec<Dense<F>>, Stop> {
        let x = [self.field.zero(), self.field.one()];
        // Raising to the power p is linear, so it is a sum of the powers of x^p.
        let (first, mut powers) =
            (self.power_modulo(&x, &self.field.exact_characteristic(), a)?, vec![vec![self.field.one()]]);
        while powers.len() < a.len() {
            powers.push(self.mul_modulo(&powers[powers.len() - 1], &first, a)?);
        }
        let frobenius = |b: &[F::Element]| {
            let mut sum = vec![self.field.zero(); a.len()];
            self.field
                .add_rows(&mut sum, &Vec::from_iter(b.iter().cloned().zip(powers.iter().map(Vec::as_slice))));
            self.trimmed(sum)
        };
        let (mut rest, mut conjugate, mut factors) = (a.to_vec(), x.to_vec(), Vec::new());
        for degree in 1..a.len() {
            if rest.len() <= 2 * degree {
                break;
            }
            conjugate = frobenius(&conjugate);
            let product = self.gcd(rest.clone(), self.sub(conjugate.clone(), &x))?;
            rest = self.divide(rest, &product)?.0;
            factors.extend(self.split(product, degree, &frobenius, random)?);
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }

    /// The factors of a product in which all have one degree.
    fn split(
        &self,
        product: Dense<F>,
        degree: usize,
        frobenius: &dyn Fn(&[F::Element]) -> Dense<F>,
        random: &mut dyn RngCore,
    ) -> Result<Vec<Dense<F>>, Stop> {
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(product) = pending.pop() {
            if product.len() <= degree + 1 {
                factors.extend((product.len() > 1).then_some(product));
                continue;
            }
            // Modulo each factor the trace is a random residue. The squares go to one side.
            let start: Vec<_> =
                product[1..].iter().map(|_| draw(&self.field, &mut || random.next_u64())).collect();
            let trace = (1..degree)
                .fold(start.clone(), |sum, _| self.add_multiple(frobenius(&sum), &self.field.one(), &start));
            let symbol = self.power_modulo(&trace, &(self.field.exact_characteristic() >> 1), &product)?;
            let squares = self.gcd(product.clone(), self.sub(symbol, &[self.field.one()]))?;
            pending.extend([self.divide(product, &squares)?.0, squares]);
        }
        Ok(factors)
    }
}
