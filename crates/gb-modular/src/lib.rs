//! Gröbner bases over the rationals, lifted from their images modulo random primes.
//!
//! ```
//! use gb_arith::Rationals;
//! use gb_buchberger::F4;
//! use gb_modular::Lifting;
//! use gb_poly::families::Family;
//! use gb_poly::{Control, Order, Ring};
//!
//! let ring = Ring::new(Rationals, 5, Order::Grevlex)?;
//! let system = Family::Katsura.system(&ring)?;
//! let basis = Lifting::default().basis(&F4::default(), &ring, &system, &Control::default())?;
//! assert_eq!(basis.len(), 13);
//! # Ok::<(), gb_poly::Error>(())
//! ```

mod engine;
mod functions;
mod images;
mod lifter;
mod lifting;
mod primes;

#[doc(hidden)]
pub use engine::{Demand, Learned};
pub use engine::{Engine, Image};
#[doc(hidden)]
pub use functions::{Factoring, Interpolation};
#[doc(hidden)]
pub use lifter::Lifter;
pub use lifting::Lifting;
