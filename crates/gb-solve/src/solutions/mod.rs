//! Answers, as callers see them.

mod evidence;
mod exact;
mod found;
mod method;

pub(crate) use evidence::{Curves, Enclosure, Evidence, Extent, Surplus};
pub use exact::{ClosedForm, Representation};
pub(crate) use found::{Estimate, Found, rank};
pub use method::Method;

use gb_arith::{Approximate, BigRational, BigUint, LongDiscs, Measurement};
use num_traits::{ToPrimitive, Zero};

use crate::Component;
use crate::certify::Root;

/// Shares are kept in these units, so that answers can be compared.
const WHOLE_SHARE: f64 = 10_000.0;

/// A box about a complex solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) point: Vec<Measurement>,
    pub(crate) multiplicity: usize,
    pub(crate) real: bool,
    pub(crate) may_be_real: bool,
    pub(crate) certified: bool,
    /// Why the box may be empty, if that is owed to the equations as written.
    pub(crate) doubt: Option<String>,
    pub(crate) shares: Option<Vec<Vec<u16>>>,
    pub(crate) closed_forms: Vec<Option<ClosedForm>>,
    pub(crate) parameter: Option<Measurement>,
}

impl Solution {
    /// A simple solution that is certified, and is proved to be real or not to be.
    pub(crate) fn simple(point: Vec<Measurement>, real: bool) -> Self {
        Self {
            point,
            multiplicity: 1,
            real,
            may_be_real: real,
            certified: true,
            doubt: None,
            shares: None,
            closed_forms: Vec::new(),
            parameter: None,
        }
    }

    pub(crate) fn set_sensitivity(&mut self, rows: Vec<Vec<f64>>) {
        let in_units =
            |row: Vec<f64>| row.into_iter().map(|share| (share * WHOLE_SHARE).round() as u16).collect();
        self.shares = Some(rows.into_iter().map(in_units).collect());
    }

    /// The same box, with nothing of its midpoints lost.
    pub(crate) fn as_root(&self) -> Root {
        let disc = |value: &Measurement| {
            let length =
                |part: &BigRational| part.numer().bits() - part.numer().trailing_zeros().unwrap_or(0);
            let size = |part: &BigRational| part.numer().bits() as i64 - part.denom().bits() as i64;
            let (re, im) = (value.re(), value.im());
            // The parts share an exponent, so the smaller needs as many more bits as it is smaller.
            let gap = if re.is_zero() || im.is_zero() { 0 } else { size(re).abs_diff(size(im)) };
            LongDiscs::new(length(re).max(length(im)) + gap.min(crate::GREATEST_PRECISION) + 64)
                .enclose(value)
        };
        Root::new(self.point.iter().map(disc).collect(), self.multiplicity, self.real)
    }

    /// A disc for each unknown. The boxes of two solutions are disjoint, even with each radius a
    /// sixteenth wider.
    pub fn point(&self) -> &[Measurement] {
        &self.point
    }

    /// The real and imaginary part of each midpoint, rounded to `f64`.
    pub fn estimate(&self) -> Vec<(f64, f64)> {
        let double = |part: &BigRational| part.to_f64().unwrap_or(f64::NAN);
        self.point.iter().map(|disc| (double(disc.re()), double(disc.im()))).collect()
    }

    /// The number of solutions that coincide here.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Whether the solution is proved to be real whenever the measurements are.
    pub fn is_real(&self) -> bool {
        self.real
    }

    /// False if the solution is proved not to be real. For a complete answer to exact input, the same
    /// as [`is_real`](Self::is_real).
    pub fn may_be_real(&self) -> bool {
        self.may_be_real
    }

    /// Whether the box is proved to hold a solution for every value of the measurements.
    pub fn is_certified(&self) -> bool {
        self.certified
    }

    /// For each unknown, each measurement's share of its radius, to first order. The shares sum to 1, or
    /// are all 0 if no measurement moves the unknown. `None` for exact input, or unless asked for.
    pub fn sensitivity(&self) -> Option<Vec<Vec<f64>>> {
        let shares = |row: &Vec<u16>| row.iter().map(|&share| f64::from(share) / WHOLE_SHARE).collect();
        Some(self.shares.as_ref()?.iter().map(shares).collect())
    }

    /// For each coordinate, its value as a fraction or with one square root, if one was found. Empty unless
    /// [`exact`](crate::Options::exact) answers were asked for.
    pub fn closed_forms(&self) -> &[Option<ClosedForm>] {
        &self.closed_forms
    }

    /// A disc about the root t that gives this solution in the [`Representation`] of its multiplicity.
    pub fn parameter(&self) -> Option<&Measurement> {
        self.parameter.as_ref()
    }
}

/// A solution for some value of the measurements, about which no box could be proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unproved {
    pub(crate) point: Vec<Measurement>,
    pub(crate) reason: String,
    pub(crate) measurement: Option<usize>,
}

impl Unproved {
    /// Where it is at or near the midpoints of the measurements. The radii are estimates to first order,
    /// **not bounds**, and are zero unless a [`measurement`](Self::measurement) is named.
    pub fn point(&self) -> &[Measurement] {
        &self.point
    }

    /// Why it has no box.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The number of the measurement that matters most, if the uncertainty is known to be the cause.
    pub fn measurement(&self) -> Option<usize> {
        self.measurement
    }
}

/// A solution with coordinates in a finite field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub(crate) coordinates: Vec<u64>,
    pub(crate) multiplicity: Option<usize>,
}

impl Point {
    /// The value of each unknown.
    pub fn coordinates(&self) -> &[u64] {
        &self.coordinates
    }

    /// The number of solutions that coincide here, if the dimension is zero.
    pub fn multiplicity(&self) -> Option<usize> {
        self.multiplicity
    }
}

/// The answer to a system: its [`Solution`]s, real ones first, or its [`Point`]s over a finite field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions<S = Solution> {
    pub(crate) dimension: Option<usize>,
    pub(crate) degree: BigUint,
    pub(crate) complete: bool,
    pub(crate) method: Method,
    pub(crate) note: Option<String>,
    pub(crate) list: Vec<S>,
    unproved: Vec<Unproved>,
    left_out: usize,
    has_candidates: bool,
    only_isolated: bool,
    only_complex: bool,
    pub(crate) can_be_split: bool,
    pub(crate) representations: Vec<Representation>,
    pub(crate) decomposition: Option<Box<(Vec<Component>, Solutions)>>,
}

impl<S> Solutions<S> {
    /// An answer that lists nothing yet.
    pub(crate) fn empty(dimension: Option<usize>, degree: BigUint, method: Method) -> Self {
        Self {
            dimension,
            degree,
            complete: dimension.is_none(),
            method,
            note: None,
            list: Vec::new(),
            unproved: Vec::new(),
            left_out: 0,
            has_candidates: false,
            only_isolated: false,
            only_complex: false,
            can_be_split: false,
            representations: Vec::new(),
            decomposition: None,
        }
    }

    /// The dimension of the set of solutions, for almost every value of the measurements, or `None` if
    /// it is empty. Over a finite field, this and the degree count solutions in extensions too.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// The degree of the ideal: in dimension zero, the number of solutions with multiplicity.
    pub fn degree(&self) -> &BigUint {
        &self.degree
    }

    /// Whether every isolated solution, for every value of the measurements, is in a box. This rests on
    /// random primes. Over a finite field, whether every point with coordinates in the field is listed.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The route that gave the answer.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Why the answer is not complete or not certified, in a sentence.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The solutions that could not be certified. They are not among those listed.
    pub fn unproved(&self) -> &[Unproved] {
        &self.unproved
    }

    /// One for each multiplicity, if [`exact`](crate::Options::exact) answers were asked for.
    pub fn representations(&self) -> &[Representation] {
        &self.representations
    }

    /// The parts of positive dimension, the greatest first, if [`components`](crate::Options::components)
    /// were asked for. No irreducible component of one lies in another.
    pub fn components(&self) -> &[Component] {
        self.decomposition.as_ref().map_or(&[], |decomposition| &decomposition.0)
    }

    /// The solutions that lie on no part, as an answer of their own, if the components were asked for.
    pub fn isolated(&self) -> Option<&Solutions> {
        self.decomposition.as_ref().map(|decomposition| &decomposition.1)
    }

    /// How many solutions, with multiplicity, were found but left out as not real.
    #[doc(hidden)]
    pub fn left_out(&self) -> usize {
        self.left_out
    }

    /// Whether some box, listed or left out, may be empty.
    #[doc(hidden)]
    pub fn has_candidates(&self) -> bool {
        self.has_candidates
    }

    /// Whether the very equations that were given may have a curve of solutions beside those listed.
    #[doc(hidden)]
    pub fn is_only_of_isolated(&self) -> bool {
        self.only_isolated
    }

    /// Whether real solutions were asked for, but only complex ones are known.
    #[doc(hidden)]
    pub fn is_only_of_complex(&self) -> bool {
        self.only_complex
    }

    /// Whether there are infinitely many, and [`components`](crate::Options::components) could split them.
    #[doc(hidden)]
    pub fn can_be_split(&self) -> bool {
        self.can_be_split
    }

    /// The number of solutions listed.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether none is listed.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The solutions listed.
    pub fn iter(&self) -> std::slice::Iter<'_, S> {
        self.list.iter()
    }
}

impl<'a, S> IntoIterator for &'a Solutions<S> {
    type Item = &'a S;
    type IntoIter = std::slice::Iter<'a, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
