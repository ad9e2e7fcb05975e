//! Answers in the scaled unknowns, and their way back to the caller's.

use gb_arith::{Approximate, BigRational, BigUint, Field, LongDisc, Measurement};
use gb_poly::{Error, Limit};
use gb_quotient::Size;
use num_traits::{ToPrimitive, Zero};

use super::{Method, Solution, Solutions, Unproved, WHOLE_SHARE};
use crate::Options;
use crate::certify::{Polydisc, Root, Roots, long_enough};
use crate::system::Problem;

/// [`Solutions`] in the scaled unknowns.
pub(crate) struct Found {
    pub(crate) dimension: Option<usize>,
    pub(crate) degree: BigUint,
    pub(crate) complete: bool,
    pub(crate) method: Method,
    pub(crate) note: Option<String>,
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
        let (complete, list) = (roots.count() == degree, roots.into_vec());
        Self {
            dimension: Some(0),
            degree: degree.into(),
            complete,
            method,
            note: None,
            list,
            doubts: Vec::new(),
        }
    }

    /// An answer that lists nothing.
    pub(crate) fn sized(size: &Size, method: Method) -> Self {
        let (dimension, degree) = (size.dimension(), size.degree().clone());
        Self { dimension, degree, complete: dimension.is_none(), ..Self::finite(0, Roots::default(), method) }
    }

    pub(crate) fn noting(self, note: &str) -> Self {
        Self { note: Some(note.to_owned()), ..self }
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

impl Solutions {
    /// The caller gave so many `measurements`.
    pub(crate) fn enclosing(
        found: Found,
        system: &Problem,
        measurements: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let Found { dimension, degree, complete, method, note, list: roots, doubts } = found;
        let nothing = roots.is_empty() && dimension == Some(0) && (doubts.is_empty() || !options.unproved);
        if let Some(note) = note.as_ref().filter(|_| nothing) {
            return Err(Error::Undecided(note.clone()));
        }
        let renumbered = |shares: Vec<f64>| {
            let mut all = vec![0; measurements];
            system
                .origins
                .iter()
                .zip(shares)
                .for_each(|(&k, share)| all[k] = (share * WHOLE_SHARE).round() as u16);
            all
        };
        let (mut list, mut left_out) = (Vec::new(), 0);
        for root in roots {
            let may_be_real = root.real || !(complete && system.is_exact()) && root.may_be_real();
            if options.real && !may_be_real {
                left_out += root.multiplicity;
                continue;
            }
            let point = unscaled(&root.point, &system.scales)?;
            debug_assert!(!root.real || point.iter().all(|disc| disc.im().is_zero()));
            let (multiplicity, real, certified) = (root.multiplicity, root.real, method != Method::Subsystem);
            let shares = root.shares.map(|rows| rows.into_iter().map(renumbered).collect());
            list.push(Solution {
                shares,
                ..Solution::new(point, multiplicity, [real, may_be_real, certified])
            });
        }
        sort(&mut list, |solution| (solution.real, &solution.point));
        let mut unproved = Vec::new();
        for Estimate { point, reason, measurement } in doubts {
            unproved.push(Unproved { point: unscaled(&point, &system.scales)?, reason, measurement });
        }
        sort(&mut unproved, |unproved| (false, &unproved.point));
        Ok(Self { complete, note, list, unproved, left_out, ..Self::empty(dimension, degree, method) })
    }
}

/// A part of a coordinate, cut to 28 bits so that rounding errors do not decide the order of solutions.
pub(crate) fn rank(part: f64, radius: f64) -> i64 {
    let rank = if part.abs() <= radius { 0 } else { (part.abs().to_bits() + (1 << 23)) as i64 >> 24 };
    if part < 0.0 { -rank } else { rank }
}

/// Real ones first, by their coordinates cut short, and then by those in full. `view` says if one is real.
pub(super) fn sort<T>(list: &mut Vec<T>, view: fn(&T) -> (bool, &[Measurement])) {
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
