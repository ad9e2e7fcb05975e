//! The solutions that could not be certified, and what is known of the cause.

use std::ops::RangeInclusive;

use gb_arith::sort;
use gb_poly::Error;
use num_traits::Zero;

use super::GUESS_ACCURACY;
use super::slopes::Slopes;
use crate::Context;
use crate::certify::{Polydisc, Root, Roots, admit};
use crate::modular::ModularBasis;
use crate::solutions::Estimate;
use crate::system::Problem;

const ALWAYS_MULTIPLE: &str =
    "some coincide for every value of the uncertain quantities, and only simple solutions can be certified";

impl Context<'_> {
    /// A doubt for each of `all`, the solutions for one value of the measurements, that no box stands for.
    pub(super) fn doubts(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        mut all: Vec<Root>,
        certified: &[Root],
        precisions: RangeInclusive<u64>,
    ) -> Result<Vec<Estimate>, Error> {
        for root in certified {
            let simple = all.iter().enumerate().filter(|(_, other)| other.multiplicity == 1);
            let nearest = simple.min_by(|a, b| a.1.distance(root).total_cmp(&b.1.distance(root)));
            nearest.map(|nearest| nearest.0).map(|index| all.swap_remove(index));
        }
        // Whatever has a proof at the midpoints, in the same precision, is lost to the uncertainty alone.
        let (middle, mut simple) = (system.specialised(Zero::zero, self.control)?, Roots::default());
        let points = |roots: &[Root]| roots.iter().map(|root| root.point.clone()).collect();
        admit(&middle, points(certified), precisions.clone(), GUESS_ACCURACY, &mut simple, self.control)?;
        let known = simple.as_slice().len();
        sort::by_key(&mut all, |root| root.multiplicity);
        let guesses = points(&all[..all.partition_point(|root| root.multiplicity == 1)]);
        admit(&middle, guesses, precisions, GUESS_ACCURACY, &mut simple, self.control)?;

        let (simple, mut doubts) = (simple.into_vec(), Vec::new());
        for (index, root) in simple.iter().enumerate().skip(known) {
            let others: Vec<&Polydisc> = simple
                .iter()
                .enumerate()
                .filter(|other| other.0 != index)
                .map(|other| &other.1.point)
                .collect();
            let nearest =
                all.iter().enumerate().min_by(|a, b| a.1.distance(root).total_cmp(&b.1.distance(root)));
            if let (Some((nearest, _)), Some(slopes)) =
                (nearest, Slopes::new(system, &root.point, self.control)?)
            {
                all.swap_remove(nearest);
                doubts.push(self.lost_to_uncertainty(system, &slopes, &others));
            }
        }
        if !all.is_empty() {
            let always_multiple = self.has_multiple_solutions(modular)?;
            let otherwise = self.trouble_at_midpoints(&middle, modular, always_multiple)?;
            doubts.extend(all.into_iter().map(|root| {
                let reason =
                    if always_multiple && root.multiplicity > 1 { ALWAYS_MULTIPLE } else { otherwise };
                Estimate { point: root.midpoint(), reason: reason.to_owned(), measurement: None }
            }));
        }
        Ok(doubts)
    }

    fn lost_to_uncertainty(&self, system: &Problem, slopes: &Slopes, others: &[&Polydisc]) -> Estimate {
        let measurement = system.origins[slopes.weightiest(others)];
        let name = self.options.names.get(measurement).cloned();
        let name = name.unwrap_or_else(|| format!("measurement {}", measurement + 1));
        let reason = format!(
            "simple at the midpoints, but no separate box was proved over the whole uncertainty, in which \
             {name} matters most"
        );
        Estimate { point: slopes.estimate(), reason, measurement: Some(measurement) }
    }

    /// What is special about the system at the midpoints, if anything is.
    fn trouble_at_midpoints(
        &mut self,
        middle: &Problem,
        generic: &ModularBasis,
        always_multiple: bool,
    ) -> Result<&'static str, Error> {
        let middle = self.modular_basis(middle)?;
        Ok(if middle.size.dimension() > Some(0) {
            "at the midpoints of the uncertain quantities there are infinitely many"
        } else if middle.size.degree() < generic.size.degree() {
            "some are unbounded: they escape to infinity as a leading coefficient becomes zero within the uncertainty"
        } else if !always_multiple && self.has_multiple_solutions(&middle)? {
            "some merge at the midpoints of the uncertain quantities"
        } else {
            "no proof was found, for a reason that is not known"
        })
    }
}
