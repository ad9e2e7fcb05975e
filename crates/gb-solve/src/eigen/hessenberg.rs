use gb_arith::Field;
use gb_arith::float::{Complex, Floats, Real};
use gb_poly::{Control, Error};

/// A matrix brought to upper Hessenberg form H by similarities of Gaussian elimination with pivoting
/// (Wilkinson, *The Algebraic Eigenvalue Problem*, chapters 6, 7 and 9).
pub(super) struct Hessenberg<R: Real> {
    floats: Floats<R>,
    /// Row i from its diagonal to its last entry that is not zero.
    upper: Vec<Vec<Complex<R>>>,
    /// The entry left of the diagonal in each row after the first, never zero, and minus its inverse.
    lower: Vec<(Complex<R>, Complex<R>)>,
    /// For each column, the row swapped into its subdiagonal and the multipliers of those below.
    steps: Vec<(usize, Vec<Complex<R>>)>,
    /// Stands in for a zero pivot. It is smaller than the rounding errors.
    tiny: Complex<R>,
}

impl<R: Real> Hessenberg<R> {
    pub(super) fn new(
        floats: &Floats<R>,
        matrix: &[Vec<Complex<R>>],
        control: &Control,
    ) -> Result<Self, Error> {
        // In reverse order, the companion matrix of a single unknown has the form already.
        let rows =
            matrix.iter().rev().map(|row| control.check().map(|()| row.iter().rev().cloned().collect()));
        let mut a = rows.collect::<Result<Vec<Vec<_>>, _>>()?;
        let size = a.iter().flatten().map(Complex::size).reduce(f64::max).filter(|size| size.is_finite());
        let tiny = floats.one().scaled(size.unwrap_or(0.0) as i64 - 2 * floats.bits() as i64);
        let (n, mut steps, mut lower) = (a.len(), Vec::new(), Vec::new());
        for k in 1..n {
            control.check()?;
            let sizes = (k..n).map(|i| (i, a[i][k - 1].size()));
            let best = sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(k, |best| best.0);
            a.swap(k, best);
            a.iter_mut().for_each(|row| row.swap(k, best));
            let pivot = if a[k][k - 1].is_zero() { &tiny } else { &a[k][k - 1] }.clone();
            let inverse = pivot.recip().unwrap_or_default();
            let multipliers: Vec<_> = a[k + 1..].iter().map(|row| row[k - 1].mul(&inverse)).collect();
            if !multipliers.iter().all(Complex::is_zero) {
                let (above, below) = a.split_at_mut(k + 1);
                for (row, multiplier) in below.iter_mut().zip(&multipliers) {
                    control.check()?;
                    floats.add_rows(&mut row[k..], &[(multiplier.neg(), &above[k][k..])]);
                }
                a.iter_mut().for_each(|row| row[k] = row[k].add(&floats.dot(&multipliers, &row[k + 1..])));
            }
            lower.push((pivot, inverse.neg()));
            steps.push((best, multipliers));
        }
        for (i, row) in a.iter_mut().enumerate() {
            row.drain(..i);
            while row.pop_if(|entry| entry.is_zero()).is_some() {}
        }
        Ok(Self { floats: floats.clone(), upper: a, lower, steps, tiny })
    }

    /// H in full.
    pub(super) fn dense(&self) -> Vec<Vec<Complex<R>>> {
        let mut rows = vec![vec![self.floats.zero(); self.upper.len()]; self.upper.len()];
        for (i, row) in rows.iter_mut().enumerate() {
            row[i..][..self.upper[i].len()].clone_from_slice(&self.upper[i]);
            if let Some(left) = i.checked_sub(1) {
                row[left] = self.lower[left].0.clone();
            }
        }
        rows
    }

    /// χ′(z) / χ(z) for the characteristic polynomial χ, by Hyman's method. `None` at an eigenvalue.
    pub(super) fn logarithmic_derivative(&self, z: &Complex<R>) -> Option<Complex<R>> {
        // Every row of (H − z)x = 0 but the first gives an entry of x. What the first leaves is a
        // constant times χ(z).
        let n = self.upper.len();
        let (mut x, mut slope) = (vec![self.floats.zero(); n], vec![self.floats.zero(); n]);
        x[n - 1] = self.floats.one();
        let row = |i: usize, v: &[Complex<R>]| self.floats.dot(&self.upper[i], &v[i..]).sub(&z.mul(&v[i]));
        for (i, (_, factor)) in self.lower.iter().enumerate().rev() {
            slope[i] = row(i + 1, &slope).sub(&x[i + 1]).mul(factor);
            x[i] = row(i + 1, &x).mul(factor);
        }
        Some(row(0, &slope).sub(&x[0]).mul(&row(0, &x).recip()?))
    }

    /// The original matrix's eigenvector for the eigenvalue `z`, by one step of inverse iteration.
    pub(super) fn eigenvector(&self, z: &Complex<R>) -> Vec<Complex<R>> {
        let (floats, n) = (&self.floats, self.upper.len());
        let shifted = |i: usize| {
            let mut row = self.upper[i].clone();
            row.resize(row.len().max(2), floats.zero());
            row[0] = row[0].sub(z);
            row
        };
        let inverse = |pivot: &Complex<R>| pivot.recip().or_else(|| self.tiny.recip()).unwrap_or_default();
        // H − z = LU with pivoting, then Uv = (1, …, 1). Each row starts at its diagonal.
        let (mut triangle, mut rest) = (Vec::new(), shifted(0));
        for (i, (below, _)) in self.lower.iter().enumerate() {
            let mut pivot = [vec![below.clone()], shifted(i + 1)].concat();
            if rest[0].size() > below.size() {
                std::mem::swap(&mut rest, &mut pivot);
            }
            let scale = inverse(&pivot[0]);
            let factor = rest.remove(0).mul(&scale).neg();
            rest.resize(rest.len().max(pivot.len() - 1).max(1), floats.zero());
            floats.add_rows(&mut rest, &[(factor, &pivot[1..])]);
            triangle.push((scale, pivot));
        }
        let mut v = vec![inverse(&rest[0]); n];
        for (i, (scale, row)) in triangle.iter().enumerate().rev() {
            v[i] = floats.one().sub(&floats.dot(&row[1..], &v[i + 1..])).mul(scale);
        }
        for (column, (swapped, multipliers)) in self.steps.iter().enumerate().rev() {
            let factor = v[column + 1].clone();
            v[column + 2..].iter_mut().zip(multipliers).for_each(|(entry, m)| entry.add_product(m, &factor));
            v.swap(column + 1, *swapped);
        }
        v.reverse();
        v
    }
}
