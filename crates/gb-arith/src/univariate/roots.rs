use rand::Rng;

use super::{Univariate, evaluate};
use crate::{Field, PrimeField};

impl<Stop> Univariate<'_, PrimeField, Stop> {
    /// The distinct roots in the field of an `a` that is not zero (Rabin; Cantor and Zassenhaus).
    pub fn roots(&self, a: Vec<u64>, random: &mut impl Rng) -> Result<Vec<u64>, Stop> {
        let p = self.field.characteristic();
        if p == 2 {
            return Ok((0..p).filter(|x| evaluate(&self.field, &a, x) == 0).collect());
        }
        let frobenius = if a.len() > 2 {
            self.sub(self.power_modulo(&[0, 1], &p.into(), &a)?, &[0, 1])
        } else {
            Vec::new()
        };
        let (mut pending, mut roots) = (vec![self.gcd(a, frobenius)?], Vec::new());
        while let Some(product) = pending.pop() {
            if product.len() <= 2 {
                roots.extend((product.len() == 2).then(|| self.field.neg(&product[0])));
                continue;
            }
            // The roots r for which r + shift is a square go to one side.
            let symbol = self.power_modulo(&[random.random_range(0..p), 1], &(p / 2).into(), &product)?;
            let squares = self.gcd(product.clone(), self.sub(symbol, &[1]))?;
            pending.extend([self.divide(product, &squares)?.0, squares]);
        }
        Ok(roots)
    }
}
