//! Rows of floats in, and discs of floats out, for array libraries.

use gb_arith::{Approximate, Decimal, Disc, Discs};
use gb_poly::{Control, Error};
use rayon::prelude::*;

use super::run::{FEWEST_ROWS, MOST_ROWS};
use super::{Given, QuickAnswer, RowAnswer, TableModel};
use crate::Solutions;

/// The answers to some consecutive rows, one solution after another.
#[derive(Debug, Default)]
pub struct FloatRows {
    /// Each row's own facts.
    pub rows: Vec<FloatRow>,
    /// For each solution, a disc for each unknown.
    pub discs: Vec<Disc>,
    /// What is known of each solution.
    pub solutions: Vec<FloatSolution>,
    /// The last quick answer's count of boxes, and the facts that follow from that.
    usual: Option<(usize, FloatRow)>,
}

/// What is known of a row beside its solutions.
#[derive(Clone, Debug)]
pub struct FloatRow {
    /// The number of its solutions that are listed.
    pub count: usize,
    /// Whether those are all.
    pub complete: bool,
    /// Why not, or why there is no answer.
    pub note: Option<String>,
}

/// The words of a [`Solution`](crate::Solution).
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct FloatSolution {
    pub multiplicity: usize,
    pub real: bool,
    pub may_be_real: bool,
    pub certified: bool,
}

impl FloatRow {
    fn failed(note: Option<String>) -> Self {
        Self { count: 0, complete: false, note }
    }

    fn of(answer: &Result<Solutions, Error>) -> Self {
        let all = match answer {
            Ok(all) => all,
            Err(why) => return Self::failed(Some(why.to_string())),
        };
        let note = match all.dimension() {
            Some(1..) if all.is_only_of_complex() => Some("infinitely many complex solutions"),
            Some(1..) => Some("infinitely many solutions"),
            _ => all.note(),
        };
        Self { count: all.len(), complete: all.is_complete(), note: note.map(str::to_owned) }
    }
}

impl FloatRows {
    fn push_quick(&mut self, quick: QuickAnswer<'_>) -> FloatRow {
        for one in quick.iter() {
            self.discs.extend(one.point);
            self.solutions.push(FloatSolution {
                multiplicity: 1,
                real: one.real,
                may_be_real: one.real,
                certified: one.certified,
            });
        }
        self.usual.take_if(|(count, _)| *count != quick.count());
        let (_, usual) =
            self.usual.get_or_insert_with(|| (quick.count(), FloatRow::of(&quick.to_solutions())));
        FloatRow { count: quick.iter().len(), ..usual.clone() }
    }

    fn push(&mut self, answer: Result<Solutions, Error>) -> FloatRow {
        for one in answer.iter().flatten() {
            self.discs.extend(one.point().iter().map(|disc| Discs.enclose(disc)));
            self.solutions.push(FloatSolution {
                multiplicity: one.multiplicity(),
                real: one.is_real(),
                may_be_real: one.may_be_real(),
                certified: one.is_certified(),
            });
        }
        FloatRow::of(&answer)
    }
}

impl TableModel {
    /// `values` has the columns row by row. `radii` has the same shape, and NaN in it keeps the model's
    /// radius. Each float stands for the shortest decimal that identifies it.
    pub fn solve_floats(
        &self,
        values: &[f64],
        radii: &[f64],
        control: &Control,
    ) -> Result<Vec<FloatRows>, Error> {
        let width = self.columns().len();
        if width == 0 || !values.len().is_multiple_of(width) || radii.len() != values.len() {
            return Err(Error::Invalid(format!("expected {width} values and radii in each row")));
        }
        let rows = (values.len() / width / rayon::current_num_threads()).clamp(FEWEST_ROWS, MOST_ROWS);
        let chunks = values.par_chunks(rows * width).zip(radii.par_chunks(rows * width));
        chunks.map(|(values, radii)| self.float_chunk(values, radii, control)).collect()
    }

    fn float_chunk(&self, values: &[f64], radii: &[f64], control: &Control) -> Result<FloatRows, Error> {
        let (width, mut found) = (self.columns().len(), FloatRows::default());
        let (mut given, mut places) = (Vec::new(), Vec::new());
        for (values, radii) in values.chunks(width).zip(radii.chunks(width)) {
            let fault =
                (0..width).find(|&k| !values[k].is_finite() || radii[k] < 0.0 || radii[k].is_infinite());
            let note = fault.map(|k| {
                format!("unreadable: `{}` is not finite, or its radius is negative", self.columns()[k])
            });
            if note.is_none() {
                let read = |(&value, &radius): (&f64, &f64)| Given {
                    value: Decimal::from_float(value),
                    radius: Decimal::from_float(radius),
                };
                given.extend(values.iter().zip(radii).map(read));
                places.push(found.rows.len());
            }
            found.rows.push(FloatRow::failed(note));
        }
        self.solve_rows(&given, control, &mut |index, answer| {
            found.rows[places[index]] = match answer {
                RowAnswer::Quick(quick) => found.push_quick(quick),
                RowAnswer::Judged(solutions) => found.push(Ok(solutions)),
                RowAnswer::General(answer) => found.push(answer),
            };
        })?;
        Ok(found)
    }
}
