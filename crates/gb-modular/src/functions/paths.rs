//! The factors of the denominators, from paths that run along the axes.
//!
//! The path from the anchor to a point changes one coordinate after another. The points of Zippel's method
//! differ mostly in the last coordinate that has left the anchor, so nearly all of their lines are shared.

use std::hash::Hash;

use gb_arith::Field;
use gb_arith::multivariate::{BlackBox, FieldImage, Zippel};
use gb_arith::univariate::{Dense, evaluate};
use gb_poly::Error;
use hashbrown::HashMap;
use rand::rngs::SmallRng;

use super::Interpolation;
use super::factors::Witness;
use super::line::Nodes;

/// About so many points are asked for at once, which fills the lanes and keeps their values few.
const BATCH: usize = 512;

struct Paths<'a, F: Field> {
    field: &'a F,
    witnesses: &'a [Witness],
    anchor: Vec<F::Element>,
    /// How far from the anchor's coordinate each line is sampled.
    offsets: Vec<F::Element>,
    nodes: Nodes<F>,
    /// Each factor as a polynomial in the offset, with the constant term 1. A line is named by the
    /// coordinates before its own; those after it are the anchor's.
    lines: HashMap<Vec<F::Element>, Option<Vec<Dense<F>>>>,
}

impl<F: Field<Element: Hash + Eq>> Paths<'_, F> {
    /// Each factor at each point, over its value at the anchor.
    fn values(
        &mut self,
        points: &[Vec<F::Element>],
        black_box: &mut BlackBox<F::Element, Error>,
    ) -> Result<Vec<Option<Vec<F::Element>>>, Error> {
        let (field, mut missing) = (self.field, Vec::new());
        for (point, axis) in points.iter().flat_map(|point| (0..point.len()).map(move |axis| (point, axis))) {
            if point[axis] != self.anchor[axis] && !self.lines.contains_key(&point[..axis]) {
                self.lines.insert(point[..axis].to_vec(), None);
                missing.push(&point[..axis]);
            }
        }
        for lines in missing.chunks(BATCH.div_ceil(self.offsets.len())) {
            let mut asked = Vec::new();
            for (line, offset) in
                lines.iter().flat_map(|line| self.offsets.iter().map(move |offset| (line, offset)))
            {
                let (own, later) =
                    (field.add(&self.anchor[line.len()], offset), &self.anchor[line.len() + 1..]);
                asked.push([line, &[own][..], later].concat());
            }
            for (line, answers) in lines.iter().zip(black_box(&asked)?.chunks(self.offsets.len())) {
                self.lines.insert(line.to_vec(), self.restricted(answers));
            }
        }
        Ok(points.iter().map(|point| self.along_the_path(point)).collect())
    }

    fn along_the_path(&self, point: &[F::Element]) -> Option<Vec<F::Element>> {
        let (field, mut values) = (self.field, vec![self.field.one(); self.witnesses.len()]);
        for axis in (0..point.len()).filter(|&axis| point[axis] != self.anchor[axis]) {
            let offset = field.sub(&point[axis], &self.anchor[axis]);
            for (value, factor) in values.iter_mut().zip(self.lines.get(&point[..axis])?.as_ref()?) {
                *value = field.mul(value, &evaluate(field, factor, &offset));
            }
        }
        Some(values)
    }

    /// The factors on one line, from the values of the functions there.
    fn restricted(&self, answers: &[Option<Vec<F::Element>>]) -> Option<Vec<Dense<F>>> {
        let (field, mut sampled, mut factors) = (self.field, Vec::<Vec<_>>::new(), Vec::new());
        for Witness { function, earlier, numerator_degree, .. } in self.witnesses {
            let cleared = |(at, answer): (usize, &Option<Vec<F::Element>>)| {
                let value = answer.as_ref()?[*function].clone();
                Some(earlier.iter().fold(value, |value, &factor| field.mul(&value, &sampled[factor][at])))
            };
            let values = answers.iter().enumerate().map(cleared).collect::<Option<Vec<_>>>()?;
            let factor = self.nodes.fraction(field, &values, |top, _| top <= *numerator_degree)?.denominator;
            sampled.push(self.offsets.iter().map(|offset| evaluate(field, &factor, offset)).collect());
            factors.push(factor);
        }
        Some(factors)
    }
}

impl<F: Field<Element: Hash + Eq>> Interpolation<'_, F> {
    /// The factors that `witnesses` show, made monic.
    pub(super) fn factors(
        &mut self,
        witnesses: &[Witness],
        random: &mut SmallRng,
    ) -> Result<Option<Vec<FieldImage<F::Element>>>, Error> {
        let Some(length) = witnesses.iter().map(|w| w.numerator_degree + w.factor_degree + 1).max() else {
            return Ok(Some(Vec::new()));
        };
        let (field, control) = (self.field, self.control);
        let (anchor, offsets) = (self.draw(self.variables, random), self.draw(length, random));
        let Some(nodes) = Nodes::new(field, &offsets) else { return Ok(None) };
        let bounds =
            vec![witnesses.iter().map(|w| w.factor_degree as u32).max().unwrap_or(0); self.variables];
        let mut paths =
            Paths { field, witnesses, anchor: anchor.clone(), offsets, nodes, lines: HashMap::new() };
        let black_box = &mut |points: &[Vec<F::Element>]| paths.values(points, self.black_box);
        let found = Zippel { field, random, black_box, check: &|| control.check() }
            .interpolate_about(anchor, &bounds)?;
        let monic = |FieldImage { terms }: FieldImage<F::Element>| {
            let scale = field.inv(&terms.first()?.0)?;
            Some(FieldImage {
                terms: terms.into_iter().map(|(c, monomial)| (field.mul(&c, &scale), monomial)).collect(),
            })
        };
        Ok(found.and_then(|factors| factors.into_iter().map(monic).collect()))
    }
}
