//! A row's parameters and its answer, in plain floats.

use gb_arith::float::Twofold;
use gb_arith::{Approximate, BigRational, Disc, Discs, Measurement};
use gb_poly::Error;
use num_traits::Zero;

use crate::certify::TWOFOLD_ROUNDING;
use crate::{Method, Solution, Solutions};

/// A real parameter: the disc about `high + low`, where `low` is within a last bit of `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Value {
    /// NaN sends the row to the general solver.
    pub high: f64,
    pub low: f64,
    pub radius: f64,
}

impl Value {
    /// Whether the radius is no more than the error of a conversion.
    #[inline]
    pub(super) fn is_exact(self) -> bool {
        self.radius <= self.high.abs() * (TWOFOLD_ROUNDING / 2.0)
    }

    pub(super) fn disc(self) -> Disc {
        let radius = self.radius + self.low.abs();
        Disc::new(self.high, 0.0, if radius > 0.0 { radius.next_up() } else { radius })
    }
}

impl From<&Measurement> for Value {
    fn from(value: &Measurement) -> Self {
        let [high, low] =
            Twofold::split(value.re()).filter(|_| value.im().is_zero()).unwrap_or([f64::NAN; 2]);
        let radius = Discs.enclose(&Measurement::real(BigRational::zero(), value.radius().clone())).radius();
        let radius = radius + high.abs() * (TWOFOLD_ROUNDING / 32.0);
        Self { high, low, radius: if radius > 0.0 { radius.next_up() } else { radius } }
    }
}

/// The answer to one row.
#[derive(Debug)]
#[doc(hidden)]
pub enum RowAnswer<'a> {
    Quick(QuickAnswer<'a>),
    /// The row was special, and went to the general solver.
    General(Result<Solutions, Error>),
}

/// [`Solutions`] that are simple, and whose boxes are in `f64`.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct QuickAnswer<'a> {
    pub(super) unknowns: usize,
    /// Zero if there is no solution.
    pub(super) degree: usize,
    pub(super) square: bool,
    pub(super) note: Option<&'a str>,
    pub(super) discs: &'a [Disc],
    /// Where each solution that is listed starts in `discs`, and whether it is real.
    pub(super) listed: &'a [(usize, bool)],
}

/// One box. If it is not proved to be real, it is proved to have no real point.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct QuickSolution<'a> {
    pub point: &'a [Disc],
    pub real: bool,
    pub certified: bool,
}

impl<'a> QuickAnswer<'a> {
    pub fn dimension(&self) -> Option<usize> {
        (self.degree > 0).then_some(0)
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn is_complete(&self) -> bool {
        self.square || self.degree == 0
    }

    pub fn method(&self) -> Method {
        if self.square { Method::Template } else { Method::Subsystem }
    }

    pub fn note(&self) -> Option<&'a str> {
        self.note
    }

    pub fn len(&self) -> usize {
        self.listed.len()
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// The same answer, with exact numbers.
    pub fn to_solutions(&self) -> Solutions {
        let solution = |one: QuickSolution| {
            let point = one.point.iter().filter_map(|disc| Discs.measurement(disc)).collect();
            Solution::new(point, 1, [one.real, one.real, one.certified])
        };
        let mut answer = Solutions::empty(self.dimension(), self.degree.into(), self.method());
        (answer.complete, answer.note) = (self.is_complete(), self.note.map(str::to_owned));
        (answer.list, answer.left_out) = (self.iter().map(solution).collect(), self.degree - self.len());
        answer
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = QuickSolution<'a>> + Clone + use<'a> {
        let Self { unknowns, square: certified, discs, .. } = *self;
        self.listed.iter().map(move |&(start, real)| QuickSolution {
            point: &discs[start..][..unknowns],
            real,
            certified,
        })
    }
}
