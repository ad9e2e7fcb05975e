//! Operations on ideals. Each adds variables after those of the ring, and the answer is what is left once
//! they are eliminated (Cox, Little and O'Shea, *Ideals, Varieties, and Algorithms*, chapter 4).

use gb_arith::Field;
use gb_poly::{Error, Monomial, Order, Polynomial, Ring};

/// Polynomials with their ring.
#[doc(hidden)]
pub type Generators<F> = (Ring<F>, Vec<Polynomial<<F as Field>::Element>>);

/// t·I + (1 − t)·J, whose part free of t is the intersection of I and J. They must be in grevlex.
#[doc(hidden)]
pub fn intersection<F: Field>(
    ring: &Ring<F>,
    first: &[Polynomial<F::Element>],
    second: &[Polynomial<F::Element>],
) -> Result<Generators<F>, Error> {
    let (t, wider) = (ring.variables(), ring.reshaped(ring.variables() + 1, Order::Grevlex)?);
    let first = first.iter().map(|f| times_minus(&wider, f, t));
    let second = second.iter().map(|g| Ok(wider.add(g, &times_minus(&wider, g, t)?)));
    first.chain(second).collect::<Result<_, _>>().map(|all| (wider, all))
}

/// I + (1 − Σ tᵢ·gᵢ), whose part free of the tᵢ is I : (g₁, g₂, …)^∞. They must be in grevlex.
#[doc(hidden)]
pub fn saturation<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    by: &[Polynomial<F::Element>],
) -> Result<Generators<F>, Error> {
    let wider = ring.reshaped(ring.variables() + by.len(), Order::Grevlex)?;
    let mut inverse = wider.constant(ring.field().one());
    for (g, t) in by.iter().zip(ring.variables()..) {
        inverse = wider.add(&inverse, &times_minus(&wider, g, t)?);
    }
    Ok((wider, [polynomials, &[inverse]].concat()))
}

/// −t·f.
fn times_minus<F: Field>(
    ring: &Ring<F>,
    f: &Polynomial<F::Element>,
    t: usize,
) -> Result<Polynomial<F::Element>, Error> {
    ring.mul_term(f, &ring.field().neg(&ring.field().one()), &Monomial::variable(t))
}
