//! Macaulay matrices over any field and the Boolean ring: symbolic preprocessing, and elimination of
//! many rows at a time on vector kernels and threads.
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
//!
//! # Words
//!
//! As in the literature on F4, a *column* is a monomial, a *pivot* is the multiple of a reducer that
//! clears a column, a *free* column has no pivot, and a *trace* is a record of the matrices of one
//! run. The source needs these few more:
//!
//! | Word | Meaning |
//! |---|---|
//! | tail | A monic polynomial without its leading term |
//! | sheet | Stored rows whose tails share one list of monomials |
//! | strip | The columns of a sheet times one monomial |
//! | panel | Pivots of one strip that are subtracted together, as a small dense product |
//! | block | The rows that are reduced together, one in each *lane* of a vector |
//! | cell | One column of a block: a sum for each lane, not yet reduced in the field |
//! | sweep | The pass that clears all pivot columns of a block |
//! | kernel | The arithmetic on blocks, for one kind of field |
//! | key | A monomial packed into a few words, for the length of one matrix |
//! | hollow | Of a matrix: with short pivots that hardly share their strips |
//! | streaming | Building and sweeping in one pass, with no matrix kept |
//! | band | The monomials that streaming works on at one time |
//! | companion | The same system modulo another prime, which follows a run and so confirms it |

mod echelon;
mod kernel;
mod parallel;
mod signature;
mod storage;
mod store;
mod streaming;
mod symbolic;
mod trace;
mod workspace;

pub use echelon::bits::echelon_of_bits;
pub use echelon::strategy::Strategy;
#[doc(hidden)]
pub use kernel::simd::with_best_instructions;
pub use storage::shape::{Multiple, Row};
pub use trace::record::{Recording, Trace};
pub use workspace::typed::Workspace;
#[doc(hidden)]
pub use workspace::{matrices::Matrices, signature::SignatureMatrix};
