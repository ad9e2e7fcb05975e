//! Macaulay matrices over prime fields and the Boolean ring: symbolic preprocessing, and
//! elimination of many rows at a time on vector kernels and threads.
//!
//! A [`Workspace`] stores polynomials as [`Row`]s. Some are enlisted as reducers, and
//! [`Workspace::echelon`] reduces monomial multiples of rows by them and by each other.
//!
//! ```
//! use gb_arith::PrimeField;
//! use gb_matrix::{Multiple, Strategy, Workspace};
//! use gb_poly::interned::Id;
//! use gb_poly::{Control, Monomial, Order, Ring};
//!
//! let ring = Ring::new(PrimeField::new(7)?, 1, Order::Grevlex)?;
//! let power = |n| Monomial::from_exponents(&[n]);
//! let mut workspace = Workspace::new(&ring, &Control::default());
//! let square = workspace.insert(&ring.polynomial([(1, power(2)?), (6, power(0)?)])?)?; // x^2 - 1
//! let cube = workspace.insert(&ring.polynomial([(1, power(3)?), (6, power(0)?)])?)?; // x^3 - 1
//! workspace.enlist(square);
//! let new = workspace.echelon(&[Multiple::new(Id::ONE, cube)], Strategy::Exhaustive)?;
//! assert_eq!(workspace.polynomial(new[0]), ring.polynomial([(1, power(1)?), (6, power(0)?)])?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod block;
mod builder;
mod echelon;
mod grading;
mod kernel;
mod listing;
mod matrix;
mod ordered;
mod ordered_sweep;
mod ordered_trace;
mod reducers;
mod round;
mod shape;
mod sheets;
mod store;
mod strips;
mod trace;
mod workspace;

pub use bits::echelon_of_bits;
pub use echelon::Strategy;
#[doc(hidden)]
pub use kernel::with_best_instructions;
pub use ordered::OrderedMatrix;
pub use shape::{Multiple, Row};
pub use trace::{Recording, Trace};
pub use workspace::Workspace;
