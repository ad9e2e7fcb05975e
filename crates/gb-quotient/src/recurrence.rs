//! Linear recurrences. A polynomial here is its coefficients, the highest first.

use gb_arith::Field;
use gb_poly::{Control, Error};

/// The shortest recurrence of a sequence s, so that Σ sᵢ / x^(i+1) = N / f in lowest terms.
pub(crate) struct Recurrence<F: Field> {
    field: F,
    /// f, monic.
    minimal: Vec<F::Element>,
    /// 1 / N modulo f.
    inverse: Vec<F::Element>,
}

impl<F: Field> Recurrence<F> {
    /// Massey, *Shift-register synthesis and BCH decoding*. The sequence must be twice as long as f.
    pub(crate) fn new(field: &F, sequence: &[F::Element], control: &Control) -> Result<Self, Error> {
        let backwards: Vec<_> = sequence.iter().rev().cloned().collect();
        // `previous` is the last shorter recurrence, divided by the discrepancy that ended it.
        let (mut current, mut previous, mut shift) = (vec![field.one()], vec![field.one()], 1);
        for n in 0..sequence.len() {
            control.check()?;
            let discrepancy = field.dot(&current, &backwards[sequence.len() - 1 - n..]);
            if let Some(inverse) = field.inv(&discrepancy) {
                let length = current.len() - 1;
                let ended =
                    (2 * length <= n).then(|| current.iter().map(|c| field.mul(c, &inverse)).collect());
                current.resize(length.max(n + 1 - length) + 1, field.zero());
                field.add_rows(&mut current[shift..], &[(field.neg(&discrepancy), &previous)]);
                if let Some(ended) = ended {
                    (previous, shift) = (ended, 0);
                }
            }
            shift += 1;
        }
        // Successive convergents of a continued fraction have determinant 1: N · previous ≡ 1 modulo f.
        Ok(Self { field: field.clone(), minimal: current, inverse: previous })
    }

    pub(crate) fn minimal_polynomial(&self) -> &[F::Element] {
        &self.minimal
    }

    /// The g of lower degree than f with `other[i] = Σ gₖ s[i + k]`, from the first deg f terms of `other`.
    pub(crate) fn express(&self, other: &[F::Element], control: &Control) -> Result<Vec<F::Element>, Error> {
        let (field, degree) = (&self.field, self.minimal.len() - 1);
        let numerator = self.product(other, &self.minimal, degree, control)?;
        let excess = self.inverse.len() - 1;
        let mut rest = self.product(&numerator, &self.inverse, degree + excess, control)?;
        // Long division by f in place: the first `excess` entries become the quotient.
        let backwards: Vec<_> = self.minimal.iter().rev().cloned().collect();
        for k in 1..rest.len() {
            control.check()?;
            let first = k.saturating_sub(degree);
            let taken = field.dot(&rest[first..k.min(excess)], &backwards[degree + first - k..]);
            rest[k] = field.sub(&rest[k], &taken);
        }
        Ok(rest.split_off(excess))
    }

    /// The first `length` coefficients of a product.
    fn product(
        &self,
        a: &[F::Element],
        b: &[F::Element],
        length: usize,
        control: &Control,
    ) -> Result<Vec<F::Element>, Error> {
        let backwards: Vec<_> = b.iter().rev().cloned().collect();
        let coefficient = |k: usize| {
            let first = (k + 1).saturating_sub(b.len());
            control.check().map(|()| self.field.dot(&a[first..], &backwards[b.len() + first - k - 1..]))
        };
        (0..length).map(coefficient).collect()
    }
}
