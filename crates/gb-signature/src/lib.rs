//! Galkin's signature algorithms for Gröbner bases.
//!
//! Each polynomial carries a *signature*, the leading term of the combination of generators that gave
//! it. Signatures and leading monomials alone then show which reductions would be wasted.
//!
//! ```
//! use gb_arith::PrimeField;
//! use gb_poly::{Control, Counter, Order, Ring, families::Family};
//! use gb_signature::{Options, ssg};
//!
//! let ring = Ring::new(PrimeField::new(32003)?, 5, Order::Grevlex)?;
//! let control = Control::default();
//! let basis = ssg(&ring, &Family::Katsura.system(&ring)?, &Options::default(), &control)?;
//! assert_eq!(basis.reduced().len(), 13);
//! assert_eq!(control.counted(Counter::ZeroReductions), Some(0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod approximate;
mod basis;
mod batched;
mod engine;
mod heap;
mod input;
mod labels;
mod lemmas;
mod order;
mod queue;
mod reduce;
mod sieve;
mod single_step;
mod ssg;

pub use basis::{Labelled, Signature, SignatureBasis};
#[doc(hidden)]
pub use batched::batched_in;
pub use batched::{Batched, batched, learn};
pub use gb_matrix::Trace;
pub use input::Options;
pub use order::SignatureOrder;
pub use single_step::{SingleStep, single_step};
pub use ssg::{ssg, ssg_step};
