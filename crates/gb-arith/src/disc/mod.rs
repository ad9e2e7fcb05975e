//! Approximate complex numbers: closed discs, with every rounding error added to the radius.

mod double;
mod elementary;
mod long;
mod magnitude;
mod measurement;

pub use double::{Disc, Discs};
#[doc(hidden)]
pub use elementary::Elementary;
pub use long::{LongDisc, LongDiscs};
pub use magnitude::Magnitude;
pub(crate) use magnitude::scaled;
pub use measurement::Measurement;

use crate::Field;

/// Arithmetic on closed discs of complex numbers.
///
/// The result of each operation holds the exact result for every choice of points in the operands.
/// [`Field::is_zero`] is true only of the single point 0, and [`Field::inv`] gives `None` for a disc
/// that holds zero or is within rounding of it. Overflow gives the whole plane.
///
/// ```
/// use gb_arith::{Approximate, BigRational, Discs, Field, Measurement};
///
/// let fraction = |n: i32, d: i32| BigRational::new(n.into(), d.into());
/// let a = Discs.enclose(&Measurement::real(fraction(3, 2), fraction(1, 100)));
/// let difference = Discs.sub(&a, &a);
/// assert!(Discs.holds_zero(&difference) && !Discs.is_zero(&difference));
/// assert!(Discs.inv(&difference).is_none());
/// ```
pub trait Approximate: Field {
    /// The bits kept of a midpoint.
    fn precision(&self) -> u64;

    /// A disc of this precision that holds `a`.
    fn round(&self, a: &LongDisc) -> Self::Element;

    /// The same disc, in the form that every precision can [`round`](Self::round).
    fn lengthen(&self, a: &Self::Element) -> LongDisc;

    /// The midpoint, as a disc of radius zero.
    fn midpoint(&self, a: &Self::Element) -> Self::Element;

    /// The radius.
    fn radius(&self, a: &Self::Element) -> Magnitude;

    /// An upper bound on the modulus of every point of `a`.
    fn magnitude(&self, a: &Self::Element) -> Magnitude;

    /// `a` with its radius grown by at least `extra`.
    fn widen(&self, a: &Self::Element, extra: Magnitude) -> Self::Element;

    /// The mirror image in the real axis.
    fn conjugate(&self, a: &Self::Element) -> Self::Element;

    /// Whether zero may lie in `a`. False is a proof; true may be wrong by a rounding error.
    fn holds_zero(&self, a: &Self::Element) -> bool;

    /// [`Field::add_product`], faster at the price of a few times the rounding error and of up to √2 times
    /// the radius that the factors contribute. It suits factors that are nearly points.
    #[doc(hidden)]
    fn add_product_roughly(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        self.add_product(sum, a, b);
    }

    /// A disc that holds every value of `measurement`.
    fn enclose(&self, measurement: &Measurement) -> Self::Element {
        self.round(&LongDiscs::new(self.precision() + 32).measure(measurement))
    }

    /// The exact midpoint and radius, unless `a` is the whole plane.
    fn measurement(&self, a: &Self::Element) -> Option<Measurement> {
        self.lengthen(a).exact()
    }
}

/// The inverse of `a`, about any point `w` that is near it.
fn inverse_near<A: Approximate>(field: &A, a: &A::Element, w: &A::Element) -> Option<A::Element> {
    // For x in a let e = 1 - wx. Then 1/x = w / (1 - e), so |1/x - w| <= |w| |e| / (1 - |e|).
    // With w the exact inverse of the midpoint, this is Galkin's radius r / (|a| (|a| - r)).
    let e = field.magnitude(&field.sub(&field.one(), &field.mul(w, a)));
    Some(field.widen(w, field.magnitude(w) * e.geometric_tail()?))
}
