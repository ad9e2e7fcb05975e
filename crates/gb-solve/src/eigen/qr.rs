//! The eigenvalues of a Hessenberg matrix in `f64`, by the QR algorithm with Wilkinson's shift.

use gb_arith::float::Complex;
use gb_poly::{Control, Error};

type Number = Complex<f64>;

/// The unitary matrix with rows (c, s) and (−s̄, c), where c is real.
struct Rotation {
    c: f64,
    s: Number,
}

fn modulus(z: &Number) -> f64 {
    z.re.hypot(z.im)
}

fn times(z: &Number, factor: f64) -> Number {
    Number { re: z.re * factor, im: z.im * factor }
}

impl Rotation {
    /// The rotation that makes `b` zero.
    fn clearing(a: &Number, b: &Number) -> Self {
        let (first, both) = (modulus(a), modulus(a).hypot(modulus(b)));
        if first < f64::MIN_POSITIVE {
            return Self { c: 0.0, s: Number { re: 1.0, im: 0.0 } };
        }
        Self { c: first / both, s: times(a, 1.0 / first).mul(&times(b, 1.0 / both).conjugate()) }
    }

    #[inline]
    fn apply(&self, a: &mut Number, b: &mut Number) {
        let (c, s) = (self.c, &self.s);
        (*a, *b) = (
            Number { re: c * a.re + (s.re * b.re - s.im * b.im), im: c * a.im + (s.re * b.im + s.im * b.re) },
            Number { re: c * b.re - (s.re * a.re + s.im * a.im), im: c * b.im - (s.re * a.im - s.im * a.re) },
        );
    }
}

/// The eigenvalue of the block with rows (a, b) and (c, d) that is nearer to d.
fn wilkinson_shift([a, b]: [&Number; 2], [c, d]: [&Number; 2]) -> Number {
    let (half, product) = (times(&a.sub(d), 0.5), b.mul(c));
    let square = half.mul(&half).add(&product);
    let (sine, cosine) = (square.im.atan2(square.re) / 2.0).sin_cos();
    let root = times(&Number { re: cosine, im: sine }, modulus(&square).sqrt());
    let larger = if root.mul(&half.conjugate()).re < 0.0 { half.sub(&root) } else { half.add(&root) };
    d.sub(&product.mul(&larger.recip().unwrap_or_default()))
}

/// Replaces H − shift = QR by RQ + shift, in the block of these rows that starts at column `first`.
fn step(rows: &mut [Vec<Number>], first: usize, shift: &Number) {
    let end = first + rows.len();
    rows.iter_mut().zip(first..).for_each(|(row, k)| row[k] = row[k].sub(shift));
    let mut rotations = Vec::with_capacity(rows.len());
    for (i, k) in (first..end - 1).enumerate() {
        let (above, below) = rows.split_at_mut(i + 1);
        let rotation = Rotation::clearing(&above[i][k], &below[0][k]);
        above[i][k..end].iter_mut().zip(&mut below[0][k..end]).for_each(|(a, b)| rotation.apply(a, b));
        below[0][k] = Number::default();
        rotations.push(Rotation { s: rotation.s.conjugate(), ..rotation });
    }
    // Along a row each rotation waits for the last, so several rows go together.
    for (block, rows) in rows.chunks_mut(8).enumerate() {
        for (i, rotation) in rotations.iter().enumerate().skip((8 * block).saturating_sub(1)) {
            for row in rows.iter_mut() {
                if let [a, b] = &mut row[first + i..first + i + 2] {
                    rotation.apply(a, b);
                }
            }
        }
    }
    rows.iter_mut().zip(first..).for_each(|(row, k)| row[k] = row[k].add(shift));
}

/// All the eigenvalues. One that does not converge is given as it stands.
pub(super) fn eigenvalues(mut h: Vec<Vec<Number>>, control: &Control) -> Result<Vec<Number>, Error> {
    let size = |z: &Number| z.re.abs() + z.im.abs();
    for last in (1..h.len()).rev() {
        for round in 1..=40 {
            control.check()?;
            let splits =
                |&k: &usize| size(&h[k][k - 1]) <= f64::EPSILON * (size(&h[k][k]) + size(&h[k - 1][k - 1]));
            let first = (1..=last).rev().find(splits).unwrap_or(0);
            if first > 0 {
                h[first][first - 1] = Number::default();
            }
            if first == last {
                break;
            }
            let [above, below] = [last - 1, last].map(|i| [&h[i][last - 1], &h[i][last]]);
            // A symmetric spectrum can hold the usual shift still.
            let kick =
                times(&Number { re: 0.6, im: 0.45 }, if round % 10 == 0 { size(below[0]) } else { 0.0 });
            let shift = wilkinson_shift(above, below).add(&kick);
            step(&mut h[first..=last], first, &shift);
        }
    }
    Ok(h.iter().enumerate().map(|(k, row)| row[k]).collect())
}
