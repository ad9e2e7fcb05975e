use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// A quantity known to lie within an exact distance of an exact complex number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measurement {
    re: BigRational,
    im: BigRational,
    radius: BigRational,
}

impl Measurement {
    /// `midpoint +/- radius`. The sign of the radius is ignored.
    pub fn real(midpoint: BigRational, radius: BigRational) -> Self {
        Self::complex(midpoint, BigRational::zero(), radius)
    }

    /// The closed disc about `re + im * I`. The sign of the radius is ignored.
    pub fn complex(re: BigRational, im: BigRational, radius: BigRational) -> Self {
        Self { re, im, radius: radius.abs() }
    }

    /// The imaginary unit, exactly.
    pub fn imaginary_unit() -> Self {
        Self::complex(BigRational::zero(), BigRational::one(), BigRational::zero())
    }

    /// The real part of the midpoint.
    pub fn re(&self) -> &BigRational {
        &self.re
    }

    /// The imaginary part of the midpoint.
    pub fn im(&self) -> &BigRational {
        &self.im
    }

    /// The midpoint.
    #[doc(hidden)]
    pub fn midpoint(&self) -> crate::float::Gaussian {
        crate::float::Complex { re: self.re.clone(), im: self.im.clone() }
    }

    /// The greatest distance from the midpoint.
    pub fn radius(&self) -> &BigRational {
        &self.radius
    }

    /// Whether the radius is zero.
    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }
}
