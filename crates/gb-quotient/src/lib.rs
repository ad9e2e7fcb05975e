//! The quotient of a polynomial ring by an ideal, given the ideal's reduced Gröbner basis.
//!
//! [`Size`] and [`HilbertSeries`] need only the leading monomials, and a [`Reducer`] gives normal forms.
//! With finitely many solutions the [`Quotient`] is a vector space, with an [`ActionMatrix`] for each
//! variable, and linear algebra there changes the order of the basis.
//!
//! ```
//! use gb_arith::PrimeField;
//! use gb_poly::{Control, Monomial, Order, PolynomialList, Ring};
//! use gb_quotient::{Quotient, Size};
//!
//! let (ring, control) = (Ring::new(PrimeField::new(7)?, 2, Order::Grevlex)?, Control::default());
//! let power = |x, y| Monomial::from_exponents(&[x, y]);
//! let basis = PolynomialList::from_iter([
//!     ring.polynomial([(1, power(0, 2)?), (6, power(1, 0)?)])?, // y^2 - x
//!     ring.polynomial([(1, power(2, 0)?), (6, power(0, 0)?)])?, // x^2 - 1
//! ]);
//! let size = Size::new(&ring, basis.leading_monomials(), &control)?;
//! assert_eq!((size.dimension(), size.degree()), (Some(0), &4u32.into()));
//!
//! let lex = Quotient::new(&ring, &basis, &control)?.basis_in(&Order::Lex, &control)?;
//! assert!(lex.leading_monomials().eq(&[power(0, 4)?, power(1, 0)?])); // y^4 - 1, x - y^2
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod action;
mod fglm;
mod hilbert;
mod quotient;
mod recurrence;
mod reducer;
mod shape;
mod size;
mod splitting;
mod standard;

pub use action::{ActionMatrix, Column};
pub use hilbert::HilbertSeries;
pub use quotient::Quotient;
pub use reducer::Reducer;
pub use size::{Size, is_finite};
#[doc(hidden)]
pub use splitting::connected_variables;
pub use standard::standard_monomials;
