use std::fmt;

use gb_arith::{Approximate, BigRational, BigUint, Field, LongDisc, Measurement};
use gb_poly::{Error, Limit};
use gb_quotient::Size;
use num_traits::{ToPrimitive, Zero};

use crate::Options;
use crate::certify::{Root, Roots, long_enough};
use crate::system::Problem;

/// The route that gave an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Gröbner bases modulo random primes showed that there are no solutions, or infinitely many.
    Modular,
    /// Eigenvectors of the action matrices in floating point, then Krawczyk's test.
    Numerical,
    /// A rational univariate representation, checked by exact substitution.
    Exact,
    /// [`Exact`](Self::Exact) for the multiple solutions, and [`Numerical`](Self::Numerical) for the rest.
    Mixed,
    /// Action matrices from a Gröbner basis with approximate coefficients, extended by term
    /// substitution with variables where need be; then Krawczyk's test over the uncertainty.
    Tsv,
    /// The solutions for one exact value of the measurements, then Krawczyk's test over the uncertainty.
    Specialisation,
    /// The certified boxes of a square subsystem on which the other equations can vanish.
    Subsystem,
    /// Gröbner bases and roots of polynomials over the finite field itself.
    FiniteField,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Modular => "modular",
            Self::Numerical => "numerical",
            Self::Exact => "exact",
            Self::Mixed => "mixed",
            Self::Tsv => "tsv",
            Self::Specialisation => "specialisation",
            Self::Subsystem => "subsystem",
            Self::FiniteField => "finite-field",
        })
    }
}

/// A box about a complex solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    point: Vec<Measurement>,
    multiplicity: usize,
    real: bool,
    may_be_real: bool,
    certified: bool,
}

impl Solution {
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
}

impl<S> Solutions<S> {
    /// An answer that lists nothing yet.
    pub(crate) fn sized(size: &Size, method: Method) -> Self {
        let (dimension, degree) = (size.dimension(), size.degree().clone());
        Self { dimension, degree, complete: dimension.is_none(), method, note: None, list: Vec::new() }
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

    /// Whether every solution was found: disjoint boxes whose multiplicities sum to the degree, which
    /// rests on random primes. Over a finite field, every point with coordinates in the field.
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

/// An answer in the scaled unknowns.
pub(crate) type Found = Solutions<Root>;

impl Found {
    /// The answer for a system with `degree` solutions.
    pub(crate) fn finite(degree: usize, roots: Roots, method: Method) -> Self {
        let (complete, list) = (roots.count() == degree, roots.into_vec());
        Self { dimension: Some(0), degree: degree.into(), complete, method, note: None, list }
    }
}

fn unscaled(disc: &LongDisc, scale: i64, real: bool) -> Option<Measurement> {
    let discs = long_enough(disc);
    let value = discs.measurement(&discs.mul(disc, &LongDisc::point(1.into(), 0.into(), scale)))?;
    // The real part of a midpoint is no farther than the midpoint from a real number.
    Some(if real { Measurement::real(value.re().clone(), value.radius().clone()) } else { value })
}

impl Solutions {
    pub(crate) fn enclosing(found: Found, system: &Problem, options: &Options) -> Result<Self, Error> {
        let Found { dimension, degree, complete, method, note, list: roots } = found;
        if let Some(note) = note.as_ref().filter(|_| roots.is_empty() && dimension == Some(0)) {
            return Err(Error::Undecided(note.clone()));
        }
        let mut list = Vec::new();
        for root in roots {
            let point =
                root.point.iter().zip(&system.scales).map(|(disc, &scale)| unscaled(disc, scale, root.real));
            let point = point.collect::<Option<_>>().ok_or(Limit::Size("a coordinate has over 2^28 bits"))?;
            let may_be_real = root.real || !(complete && system.is_exact()) && root.may_be_real();
            let (multiplicity, real, certified) = (root.multiplicity, root.real, method != Method::Subsystem);
            list.push(Solution { point, multiplicity, real, may_be_real, certified });
        }
        list.retain(|solution| solution.may_be_real || !options.real);
        list.sort_by_cached_key(|solution| (!solution.real, order_key(solution)));
        Ok(Self { dimension, degree, complete, method, note, list })
    }
}

/// The coordinates cut short, so that rounding errors do not decide the order; then in full.
fn order_key(solution: &Solution) -> (Vec<i64>, Vec<BigRational>) {
    let parts =
        solution.point.iter().flat_map(|disc| [(disc.re(), disc.radius()), (disc.im(), disc.radius())]);
    let short = |(part, radius): (&BigRational, &BigRational)| {
        let [part, radius] =
            [part, radius].map(|x| if x.is_zero() { 0.0 } else { x.to_f64().unwrap_or(0.0) });
        let rank = if part.abs() <= radius { 0 } else { (part.abs().to_bits() + (1 << 23)) as i64 >> 24 };
        if part < 0.0 { -rank } else { rank }
    };
    (parts.clone().map(short).collect(), parts.map(|(part, _)| part.clone()).collect())
}
