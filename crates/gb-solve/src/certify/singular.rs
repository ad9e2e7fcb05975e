//! Right singular vectors in `f64`, by Hestenes's one-sided Jacobi method.

use gb_arith::Field;
use gb_arith::float::{Complex, DOUBLE, Floats};

type Vector = Vec<Complex<f64>>;

/// Convergence is quadratic, and the vectors only steer a test.
const SWEEPS: usize = 6;
/// The cosine under which two columns count as orthogonal.
const ORTHOGONAL: f64 = 1e-6;

/// The rows of a unitary V for which the columns of `rows` times V are orthogonal. It is real if they are.
pub(super) fn right_vectors(rows: &[Vector]) -> Vec<Vector> {
    let (n, floats) = (rows.len(), Floats::<f64>::new(DOUBLE));
    // Each column of the matrix, with that of V beneath it.
    let column = |j: usize| {
        let unit = (0..n).map(|i| floats.double(f64::from(u8::from(i == j)), 0.0));
        rows.iter().map(|row| row[j]).chain(unit).collect()
    };
    let mut columns: Vec<Vector> = (0..n).map(column).collect();
    let inner = |a: &Vector, b: &Vector| {
        a[..n].iter().zip(b).fold(floats.zero(), |sum, (a, b)| sum.add(&a.conjugate().mul(b)))
    };
    for (i, j) in (0..SWEEPS).flat_map(|_| (0..n).flat_map(|j| (0..j).map(move |i| (i, j)))) {
        let (left, right) = columns.split_at_mut(j);
        let (a, b) = (&mut left[i], &mut right[0]);
        let (alpha, beta, gamma) = (inner(a, a).re, inner(b, b).re, inner(a, b));
        let overlap = gamma.re.hypot(gamma.im);
        if overlap > ORTHOGONAL * (alpha * beta).sqrt() {
            let (sine, cosine) = ((2.0 * overlap).atan2(alpha - beta) / 2.0).sin_cos();
            let s = floats.double(sine * gamma.re / overlap, sine * gamma.im / overlap);
            let c = floats.double(cosine, 0.0);
            for (a, b) in a.iter_mut().zip(b.iter_mut()) {
                (*a, *b) = (c.mul(a).add(&s.conjugate().mul(b)), c.mul(b).sub(&s.mul(a)));
            }
        }
    }
    (n..2 * n).map(|i| columns.iter().map(|column| column[i]).collect()).collect()
}
