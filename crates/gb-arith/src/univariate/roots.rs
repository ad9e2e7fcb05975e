//! Roots in a finite field (Rabin; Cantor and Zassenhaus).

use num_bigint::BigUint;
use rand::RngCore;

use super::{Dense, Univariate, draw, evaluate};
use crate::Field;

impl<F: Field, Stop> Univariate<'_, F, Stop> {
    /// The distinct roots in the field, which is finite, of an `a` that is not zero.
    pub fn roots(&self, a: Dense<F>, random: &mut dyn RngCore) -> Result<Vec<F::Element>, Stop> {
        let (field, size) = (&self.field, &self.field.cardinality().unwrap_or_default());
        if *size == BigUint::from(2u32) {
            return Ok([field.zero(), field.one()]
                .into_iter()
                .filter(|x| field.is_zero(&evaluate(field, &a, x)))
                .collect());
        }
        let x = [field.zero(), field.one()];
        let frobenius = if a.len() > 2 { self.sub(self.power_modulo(&x, size, &a)?, &x) } else { Vec::new() };
        let (mut pending, mut roots) = (vec![self.long_gcd(a, frobenius)?], Vec::new());
        while let Some(product) = pending.pop() {
            if product.len() <= 2 {
                roots.extend((product.len() == 2).then(|| field.neg(&product[0])));
                continue;
            }
            let splitter = self.splitter(&product, draw(field, &mut || random.next_u64()), size)?;
            let some = self.long_gcd(product.clone(), splitter)?;
            pending.extend([self.long_divide(product, &some)?.0, some]);
        }
        Ok(roots)
    }

    /// Modulo `product`, a polynomial that vanishes on half of the field: where x + `random` is a square,
    /// or in characteristic 2 where `random`·x has trace zero.
    fn splitter(&self, product: &[F::Element], random: F::Element, size: &BigUint) -> Result<Dense<F>, Stop> {
        let one = self.field.one();
        if size.bit(0) {
            return Ok(self.sub(self.power_modulo(&[random, one.clone()], &(size >> 1), product)?, &[one]));
        }
        let (start, modulus) =
            (self.trimmed(vec![self.field.zero(), random]), self.divisor(product, product.len())?);
        (2..size.bits()).try_fold(start.clone(), |sum, _| {
            Ok(self.add_multiple(self.square_modulo(&sum, &modulus)?, &one, &start))
        })
    }
}
