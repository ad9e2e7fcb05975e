//! A row's parameters and its answer, in plain floats.

use gb_arith::float::Twofold;
use gb_arith::{Approximate, BigRational, Disc, Discs, Measurement};
use gb_poly::Error;
use num_traits::Zero;

use crate::certify::TWOFOLD_ROUNDING;
use crate::solutions::{Curves, Enclosure, Evidence, Extent, Surplus};
use crate::{Method, Options, Solution, Solutions};

/// A real parameter: the disc about `high + low`, where `low` is within a last bit of `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Value {
    /// NaN sends the row to the general solver.
    pub(super) high: f64,
    pub(super) low: f64,
    pub(super) radius: f64,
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
pub enum RowAnswer<'a> {
    /// In floats.
    Quick(QuickAnswer<'a>),
    /// Found in floats, and then judged on the equations as written.
    Judged(Solutions),
    /// The row was special, and went to the general solver.
    General(Result<Solutions, Error>),
}

/// [`Solutions`] that are simple, and whose boxes are in `f64`.
#[derive(Clone, Copy, Debug)]
pub struct QuickAnswer<'a> {
    /// The unknowns that are shown.
    pub(super) unknowns: usize,
    /// The number of boxes, with those that are not listed.
    pub(super) count: usize,
    pub(super) curves: Curves,
    pub(super) surplus: Option<Surplus>,
    pub(super) discs: &'a [Disc],
    /// Where each solution that is listed starts in `discs`, and whether it is real.
    pub(super) listed: &'a [(usize, bool)],
}

/// One box. If it is not proved to be real, it is proved to have no real point.
#[derive(Clone, Copy, Debug)]
pub struct QuickSolution<'a> {
    /// A disc for each unknown.
    pub point: &'a [Disc],
    /// Whether it is real.
    pub real: bool,
    /// Whether it is certified.
    pub certified: bool,
}

impl<'a> QuickAnswer<'a> {
    /// The number of boxes, with those that are not listed. Answers of one model that have the same count say the
    /// same beside their boxes.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The boxes that are listed.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = QuickSolution<'a>> + Clone + use<'a> {
        let (Self { unknowns, discs, .. }, certified) = (*self, self.surplus.is_none());
        self.listed.iter().map(move |&(start, real)| QuickSolution {
            point: &discs[start..][..unknowns],
            real,
            certified,
        })
    }

    pub(crate) fn evidence(&self) -> Evidence {
        let solution = |one: QuickSolution| {
            let point = one.point.iter().filter_map(|disc| Discs.measurement(disc)).collect();
            Solution { certified: one.certified, ..Solution::simple(point, one.real) }
        };
        let all = Enclosure {
            not_real: self.count - self.listed.len(),
            surplus: self.surplus,
            ..Enclosure::new(self.iter().map(solution).collect(), self.curves)
        };
        Evidence::new(
            Extent::Finite(all),
            if self.surplus.is_none() { Method::Template } else { Method::Subsystem },
        )
    }

    /// The same answer, with exact numbers.
    pub fn to_solutions(&self) -> Result<Solutions, Error> {
        self.evidence().conclude(&Options::default())
    }
}
