//! Rows of floats in, and discs of floats out, for array libraries.

use gb_arith::{Approximate, Disc, Discs};
use gb_poly::{Control, Error};
use gb_solve::RowAnswer;
use rayon::prelude::*;

use super::run::CHUNK_ROWS;
use super::{Given, Model, Number};

/// The answers to some consecutive rows, one solution after another.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct FloatRows {
    /// Each row's own facts.
    pub rows: Vec<FloatRow>,
    /// For each solution, a disc for each unknown.
    pub discs: Vec<Disc>,
    /// For each solution, its multiplicity, and whether it is real, may be real, and is certified.
    pub solutions: Vec<(usize, [bool; 3])>,
}

/// What is known of a row beside its solutions.
#[doc(hidden)]
#[derive(Debug)]
pub struct FloatRow {
    /// The number of its solutions that are listed.
    pub count: usize,
    /// Whether those are all.
    pub complete: bool,
    /// Why not, or why there is no answer.
    pub note: Option<String>,
}

impl Model {
    /// `values` has the parameters row by row. `radii` has the same shape, and NaN in it keeps the model's
    /// radius. Each float stands for the shortest decimal that identifies it.
    pub fn solve_floats(
        &self,
        values: &[f64],
        radii: &[f64],
        control: &Control,
    ) -> Result<Vec<FloatRows>, Error> {
        let width = self.parameters.len();
        if width == 0 || !values.len().is_multiple_of(width) || radii.len() != values.len() {
            return Err(Error::Invalid(format!("expected {width} values and radii in each row")));
        }
        let rows = (values.len() / width / rayon::current_num_threads()).clamp(CHUNK_ROWS[0], CHUNK_ROWS[1]);
        let chunks = values.par_chunks(rows * width).zip(radii.par_chunks(rows * width));
        chunks.map(|(values, radii)| self.float_chunk(values, radii, control)).collect()
    }

    fn float_chunk(&self, values: &[f64], radii: &[f64], control: &Control) -> Result<FloatRows, Error> {
        let (width, mut given, mut found) = (self.parameters.len(), Vec::new(), FloatRows::default());
        let mut places = Vec::new();
        for (values, radii) in values.chunks(width).zip(radii.chunks(width)) {
            let fault =
                (0..width).find(|&k| !values[k].is_finite() || radii[k] < 0.0 || radii[k].is_infinite());
            let note = fault.map(|k| {
                format!("unreadable: `{}` is not finite, or its radius is negative", self.parameters[k])
            });
            if note.is_none() {
                let read = |(&value, &radius): (&f64, &f64)| Given {
                    value: Number::from_float(value),
                    radius: Number::from_float(radius),
                };
                given.extend(values.iter().zip(radii).map(read));
                places.push(found.rows.len());
            }
            found.rows.push(FloatRow { count: 0, complete: false, note });
        }
        self.solve_rows(&given, true, control, &mut |index, answer| {
            found.rows[places[index]] = match answer {
                RowAnswer::Quick(quick) => {
                    for solution in quick.iter() {
                        found.discs.extend(&solution.point[..self.system.variables().len()]);
                        found.solutions.push((1, [solution.real, solution.real, solution.certified]));
                    }
                    FloatRow {
                        count: quick.len(),
                        complete: quick.is_complete(),
                        note: quick.note().map(str::to_owned),
                    }
                }
                RowAnswer::General(Ok(all)) => {
                    for one in &all {
                        found.discs.extend(one.point().iter().map(|disc| Discs.enclose(disc)));
                        found.solutions.push((
                            one.multiplicity(),
                            [one.is_real(), one.may_be_real(), one.is_certified()],
                        ));
                    }
                    let infinite = (all.dimension() > Some(0)).then_some("infinitely many solutions");
                    FloatRow {
                        count: all.len(),
                        complete: all.is_complete(),
                        note: infinite.or(all.note()).map(str::to_owned),
                    }
                }
                RowAnswer::General(Err(why)) => {
                    FloatRow { count: 0, complete: false, note: Some(why.to_string()) }
                }
            };
        })?;
        Ok(found)
    }
}
