//! Answers in the scaled unknowns, and their way back to the caller's.

use gb_arith::{Approximate, BigRational, BigUint, Field, LongDisc, Measurement};
use gb_poly::{Error, Limit};
use gb_quotient::Size;
use num_traits::{ToPrimitive, Zero};

use super::{Curves, Enclosure, Evidence, Extent, Method, Solution, Surplus, Unproved};
use crate::certify::{Polydisc, Root, Roots, long_enough};
use crate::system::Problem;

/// [`Evidence`] in the scaled unknowns.
pub(crate) struct Found {
    pub(crate) dimension: Option<usize>,
    pub(crate) degree: BigUint,
    pub(crate) complete: bool,
    pub(crate) method: Method,
    /// How many solutions have no box, with multiplicity.
    pub(crate) missing: usize,
    /// Whether no value of the measurements can add a curve.
    pub(crate) no_curves: bool,
    pub(crate) surplus: Option<Surplus>,
    pub(crate) list: Vec<Root>,
    pub(crate) doubts: Vec<Estimate>,
}

/// An [`Unproved`] solution in the scaled unknowns.
pub(crate) struct Estimate {
    pub(crate) point: Polydisc,
    pub(crate) reason: String,
    pub(crate) measurement: Option<usize>,
}

impl Found {
    /// The answer for a system with `degree` solutions.
    pub(crate) fn finite(degree: usize, roots: Roots, method: Method) -> Self {
        Self {
            dimension: Some(0),
            degree: degree.into(),
            complete: roots.count() == degree,
            method,
            missing: degree.saturating_sub(roots.count()),
            no_curves: false,
            surplus: None,
            list: roots.into_vec(),
            doubts: Vec::new(),
        }
    }

    /// An answer that lists nothing.
    pub(crate) fn sized(size: &Size, method: Method) -> Self {
        let (dimension, degree) = (size.dimension(), size.degree().clone());
        Self { dimension, degree, complete: dimension.is_none(), ..Self::finite(0, Roots::default(), method) }
    }
}

fn unscaled(point: &Polydisc, scales: &[i64]) -> Result<Vec<Measurement>, Error> {
    let coordinate = |(disc, &scale): (&LongDisc, &i64)| {
        let discs = long_enough(disc);
        let scaled = (scale != 0).then(|| discs.mul(disc, &LongDisc::point(1.into(), 0.into(), scale)));
        discs.measurement(scaled.as_ref().unwrap_or(disc))
    };
    let point = point.iter().zip(scales).map(coordinate).collect::<Option<_>>();
    Ok(point.ok_or(Limit::Size("a coordinate has over 2^28 bits"))?)
}

impl Found {
    /// In the caller's unknowns. The caller gave so many `measurements`.
    pub(crate) fn into_evidence(self, system: &Problem, measurements: usize) -> Result<Evidence, Error> {
        let method = self.method;
        let extent = match self.dimension {
            None if self.complete => Extent::Empty,
            None => Extent::GenericallyEmpty,
            Some(0) => Extent::Finite(self.into_enclosure(system, measurements)?),
            Some(dimension) => {
                Extent::Infinite { dimension, degree: self.degree, is_generic: !system.is_exact() }
            }
        };
        Ok(Evidence::new(extent, method))
    }

    fn into_enclosure(self, system: &Problem, measurements: usize) -> Result<Enclosure, Error> {
        let renumbered = |shares: Vec<f64>| {
            let mut all = vec![0.0; measurements];
            system.origins.iter().zip(shares).for_each(|(&k, share)| all[k] = share);
            all
        };
        let curves =
            if self.no_curves || system.is_exact() { Curves::RuledOut } else { Curves::ForSpecialValues };
        let mut all =
            Enclosure { missing: self.missing, surplus: self.surplus, ..Enclosure::new(Vec::new(), curves) };
        if !self.complete && self.missing == 0 {
            return Err(Error::Undecided(
                "more solutions were found than a random prime counted; try another seed".to_owned(),
            ));
        }
        for root in self.list {
            let mut solution = Solution {
                multiplicity: root.multiplicity,
                may_be_real: root.real || !(self.complete && system.is_exact()) && root.may_be_real(),
                certified: self.surplus.is_none(),
                ..Solution::simple(unscaled(&root.point, &system.scales)?, root.real)
            };
            debug_assert!(!root.real || solution.point.iter().all(|disc| disc.im().is_zero()));
            if let Some(rows) = root.shares {
                solution.set_sensitivity(rows.into_iter().map(renumbered).collect());
            }
            all.boxes.push(solution);
        }
        for Estimate { point, reason, measurement } in self.doubts {
            all.unproved.push(Unproved { point: unscaled(&point, &system.scales)?, reason, measurement });
        }
        Ok(all)
    }
}

/// A part of a coordinate, cut to 28 bits so that rounding errors do not decide the order of solutions.
pub(crate) fn rank(part: f64, radius: f64) -> i64 {
    let rank = if part.abs() <= radius { 0 } else { (part.abs().to_bits() + (1 << 23)) as i64 >> 24 };
    if part < 0.0 { -rank } else { rank }
}

/// Real ones first, by their coordinates cut short, and then by those in full. `view` says if one is real.
pub(super) fn sort_by_place<T>(list: &mut Vec<T>, view: fn(&T) -> (bool, &[Measurement])) {
    let double = |x: &BigRational| if x.is_zero() { 0.0 } else { x.to_f64().unwrap_or(0.0) };
    let ranks =
        |disc: &Measurement| [disc.re(), disc.im()].map(|part| rank(double(part), double(disc.radius())));
    let key =
        |(real, point): (bool, &[Measurement])| (!real, point.iter().flat_map(ranks).collect::<Vec<_>>());
    let mut keyed: Vec<_> = list.drain(..).map(|one| (key(view(&one)), one)).collect();
    gb_arith::sort::by(&mut keyed, |a, b| {
        let parts = |one| view(one).1.iter().flat_map(|disc| [disc.re(), disc.im()]);
        a.0.cmp(&b.0).then_with(|| parts(&a.1).cmp(parts(&b.1)))
    });
    list.extend(keyed.into_iter().map(|(_, one)| one));
}
