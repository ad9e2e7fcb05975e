//! From action matrices to guesses: at a solution, the values of the basis of the quotient are an
//! eigenvector of every matrix, and so of a random combination, whose eigenvalues are distinct.

mod aberth;
mod cluster;
mod hessenberg;
mod qr;
mod search;

pub(crate) use aberth::polynomial_roots;

use gb_arith::Field;
use gb_arith::float::{Complex, DOUBLE, Floats, Real, greatest_size};
use gb_poly::{Control, Error, parallel};
use gb_quotient::Column;
use rand::Rng;

use crate::certify::{Polydisc, Root};
use hessenberg::Hessenberg;

/// For each unknown, the normal form of its product with each element of a basis of the quotient.
pub(crate) type Actions<E> = Vec<Vec<Column<E>>>;

/// The normal forms, one a row, for the sum of the unknowns with these weights.
pub(crate) fn combination<F: Field>(
    field: &F,
    actions: &Actions<F::Element>,
    weights: &[F::Element],
) -> Vec<Vec<F::Element>> {
    let degree = actions.first().map_or(0, Vec::len);
    let mut rows = vec![vec![field.zero(); degree]; degree];
    for (forms, weight) in actions.iter().zip(weights) {
        for (row, form) in rows.iter_mut().zip(forms) {
            match form {
                Column::Unit(index) => row[*index] = field.add(&row[*index], weight),
                Column::Dense(entries) => field.add_rows(row, &[(weight.clone(), entries)]),
            }
        }
    }
    rows
}

/// Powers of two for the basis that make each row of `matrix` as large as its column (Osborne).
fn balance<R: Real>(matrix: &[Vec<Complex<R>>], control: &Control) -> Result<Vec<i64>, Error> {
    let rows =
        matrix.iter().map(|row| control.check().map(|()| row.iter().map(|a| a.size() as f32).collect()));
    let rows = rows.collect::<Result<Vec<Vec<f32>>, _>>()?;
    let columns = (0..rows.len()).map(|j| control.check().map(|()| rows.iter().map(|row| row[j]).collect()));
    let columns = columns.collect::<Result<Vec<Vec<f32>>, _>>()?;
    let mut shifts = vec![0f32; rows.len()];
    for _ in 0..200 {
        let mut settled = true;
        for i in 0..rows.len() {
            control.check()?;
            let greatest = |sizes: &[f32], sign: f32| {
                let shifted =
                    sizes.iter().zip(&shifts).map(|(size, shift)| size + sign * (shift - shifts[i]));
                shifted.fold(f32::NEG_INFINITY, f32::max)
            };
            let step = ((greatest(&rows[i], 1.0) - greatest(&columns[i], -1.0)) / 2.0).trunc();
            if step.is_finite() && step != 0.0 {
                (shifts[i], settled) = (shifts[i] + step, false);
            }
        }
        if settled {
            break;
        }
    }
    Ok(shifts.into_iter().map(|shift| shift as i64).collect())
}

/// The eigenproblem of one random combination of the action matrices.
pub(crate) struct Spectrum<R: Real> {
    floats: Floats<R>,
    actions: Actions<Complex<R>>,
    weights: Vec<Complex<R>>,
    /// The combination, on the basis divided by two to the powers `shifts`.
    matrix: Vec<Vec<Complex<R>>>,
    shifts: Vec<i64>,
    /// The eigenvalues as `f64` gives them, once [`rough`](Self::rough) has run.
    values: Vec<Complex<R>>,
}

impl<R: Real> Spectrum<R> {
    pub(crate) fn new(
        floats: &Floats<R>,
        actions: Actions<Complex<R>>,
        random: &mut impl Rng,
        control: &Control,
    ) -> Result<Self, Error> {
        let mut weight = || random.random_range(0.25..1.0) * if random.random() { 1.0 } else { -1.0 };
        let weights: Vec<_> = actions.iter().map(|_| floats.double(weight(), 0.0)).collect();
        let mut matrix = combination(floats, &actions, &weights);
        let shifts = balance(&matrix, control)?;
        for (row, own) in matrix.iter_mut().zip(&shifts) {
            control.check()?;
            row.iter_mut().zip(&shifts).for_each(|(entry, shift)| *entry = entry.scaled(shift - own));
        }
        Ok(Self { floats: floats.clone(), actions, weights, matrix, shifts, values: Vec::new() })
    }

    /// `vector` on the basis that the action matrices use, up to a factor that leaves entry `kept` alone.
    fn unbalanced(&self, vector: &[Complex<R>], kept: usize) -> Vec<Complex<R>> {
        vector
            .iter()
            .zip(&self.shifts)
            .map(|(entry, shift)| entry.scaled(shift - self.shifts[kept]))
            .collect()
    }

    /// The bits to which the matrices commute, as they would exactly if nothing had been rounded.
    pub(crate) fn correct_bits(&self, random: &mut impl Rng) -> f64 {
        let floats = &self.floats;
        let combined =
            |v: &[Complex<R>]| self.matrix.iter().map(|row| floats.dot(row, v)).collect::<Vec<_>>();
        let probe: Vec<_> =
            self.shifts.iter().map(|_| floats.double(random.random_range(-1.0..1.0), 0.0)).collect();
        let image = combined(&probe);
        let (mut error, mut scale) = (f64::NEG_INFINITY, f64::MIN);
        for forms in &self.actions {
            let single = |v: &[Complex<R>]| {
                let v = self.unbalanced(v, 0);
                let entry = |(form, shift)| Column::dot(form, floats, &v).scaled(self.shifts[0] - shift);
                forms.iter().zip(&self.shifts).map(entry).collect::<Vec<_>>()
            };
            let (left, right) = (single(&image), combined(&single(&probe)));
            error =
                error.max(greatest_size(&left.iter().zip(&right).map(|(a, b)| a.sub(b)).collect::<Vec<_>>()));
            scale = scale.max(greatest_size(&left));
        }
        scale - error
    }

    /// The solution of an eigenvector, read at its largest entry, which is the most accurate.
    fn point(&self, vector: &[Complex<R>]) -> Option<Polydisc> {
        let largest = vector.iter().map(Complex::size).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?.0;
        let (vector, inverse) = (self.unbalanced(vector, largest), vector[largest].recip()?);
        let coordinate =
            |forms: &Vec<_>| Column::dot(&forms[largest], &self.floats, &vector).mul(&inverse).lengthen();
        Some(self.actions.iter().map(coordinate).collect())
    }

    /// Guesses from the eigenvectors in `f64`. Of two conjugates of a real matrix, only one is given.
    pub(crate) fn rough(&mut self, control: &Control) -> Result<Vec<Polydisc>, Error> {
        crate::begin(control, "eigenvectors");
        let size = self.matrix.iter().flatten().map(Complex::size).reduce(f64::max);
        let exponent = size.filter(|size| size.is_finite()).unwrap_or(0.0) as i64;
        let rows = self
            .matrix
            .iter()
            .map(|row| control.check().map(|()| row.iter().map(|a| a.to_double(-exponent)).collect()));
        let matrix = rows.collect::<Result<Vec<Vec<_>>, _>>()?;
        let real = matrix.iter().flatten().all(|entry| entry.im == 0.0);
        let hessenberg = Hessenberg::new(&Floats::new(DOUBLE), &matrix, control)?;
        let values = qr::eigenvalues(hessenberg.dense(), control)?;
        let lengthened = |z: &Complex<f64>| self.floats.double(z.re, z.im);
        let guess = |z: &Complex<f64>| {
            let mirrored = |w: &Complex<f64>| w.sub(&z.conjugate()).size();
            let z = match real {
                true if values.iter().all(|w| mirrored(w) >= mirrored(z)) => Complex { im: 0.0, ..*z },
                true if z.im < 0.0 => return None,
                _ => *z,
            };
            control.check().ok()?;
            self.point(&hessenberg.eigenvector(&z).iter().map(lengthened).collect::<Vec<_>>())
        };
        let guesses = parallel::map(&values, guess).into_iter().flatten().collect();
        self.values = values.iter().map(|z| lengthened(z).scaled(exponent)).collect();
        control.check().map(|()| guesses)
    }

    /// Guesses, in the full precision, for the solutions that are not among `known`.
    pub(crate) fn fine(
        &self,
        known: &[Root],
        random: &mut impl Rng,
        control: &Control,
    ) -> Result<Vec<Polydisc>, Error> {
        crate::begin(control, "refining eigenvectors");
        let floats = &self.floats;
        let value = |root: &Root| {
            floats.dot(&self.weights, &root.point.iter().map(|x| floats.round(x)).collect::<Vec<_>>())
        };
        let found: Vec<_> = known.iter().flat_map(|root| vec![value(root); root.multiplicity]).collect();
        let hessenberg = Hessenberg::new(floats, &self.matrix, control)?;
        let starts = aberth::starts(floats, self.values.clone(), &found, random);
        let mut guesses = Vec::new();
        for value in
            aberth::aberth(floats, &|z| hessenberg.logarithmic_derivative(z), &found, starts, control)?
        {
            control.check()?;
            guesses.extend(self.point(&hessenberg.eigenvector(&value)));
        }
        Ok(guesses)
    }
}
