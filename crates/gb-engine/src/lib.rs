//! Strategy: which algorithm computes a basis, under which order first, and how the answer is proved.
//!
//! ```
//! use gb_arith::Rationals;
//! use gb_engine::{Exact, Goal, Settings};
//! use gb_poly::families::Family;
//! use gb_poly::{Order, Ring};
//!
//! let ring = Ring::new(Rationals, 2, Order::Grevlex)?;
//! let system = Family::Katsura.system(&ring)?;
//! let mut goal = Goal::default();
//! goal.eliminated = vec![0];
//! let found = Rationals::basis(&ring, &system, &goal, &Settings::default())?;
//! assert_eq!(found.list.to_string(), "x1^2-1/3*x1\n");
//! # Ok::<(), gb_poly::Error>(())
//! ```
//!
//! Work is shared among the threads of the current `rayon` pool.

mod algorithm;
mod auto;
mod checkpoint;
mod conversion;
mod dispatch;
mod eliminate;
mod exact;
mod fields;
mod ideals;
mod one_at_a_time;
mod prime;
mod rational;
mod reduce;
mod route;
mod settings;
mod verify;
mod wire;
mod work;

pub use algorithm::{Algorithm, SignatureOrder};
#[doc(hidden)]
pub use dispatch::{prime_basis, rational_basis};
pub use exact::Exact;
#[doc(hidden)]
pub use fields::{general_leads, general_lex};
#[doc(hidden)]
pub use ideals::{Generators, intersection, saturation};
#[doc(hidden)]
pub use rational::workers::serve;
pub use settings::{Computed, Goal, Link, Settings};
pub use verify::Flaw;
#[doc(hidden)]
pub use work::within;
