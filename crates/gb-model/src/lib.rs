//! Equations as people write them: with denominators, roots, angles, constants and inequalities.
//!
//! A [`Model`] keeps their expression trees. It can be evaluated on discs, which has the last word on every
//! solution, and it is rewritten into polynomials for the solver in one place.
//!
//! ```
//! use gb_arith::{BigRational, Measurement};
//! use gb_model::{Function, Model};
//! use gb_poly::Control;
//!
//! let mut model = Model::new(vec!["x".to_owned()]);
//! let x = model.unknown(0);
//! let root = model.call(Function::Sqrt, x);
//! let pi = model.pi();
//! let sum = model.sum(vec![root, pi]);
//! assert_eq!(model.text(sum), "sqrt(x) + pi");
//!
//! let fraction = |n: i32, d: i32| BigRational::new(n.into(), d.into());
//! let about_four = Measurement::real(fraction(4, 1), fraction(1, 100));
//! let value = model.enclose(sum, &[about_four], &Control::default())?;
//! assert!(*value.re() > fraction(514, 100) && *value.radius() < fraction(3, 1000));
//! # Ok::<(), gb_poly::Error>(())
//! ```

mod arithmetic;
mod evaluate;
mod expand;
mod fault;
mod model;
mod print;
mod rewrite;
mod scalars;
mod transform;

pub use model::{Expression, Function, Model};

/// For the other crates of the same release. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::arithmetic::{MAX_DIGITS, too_long};
    pub use crate::evaluate::{Evaluator, Reality, Value, Values};
    pub use crate::expand::Folder;
    pub use crate::fault::{Cause, Fault, quoted};
    pub use crate::model::{
        Condition, Contents, Draft, Natural, Node, Quantity, Relation, Span, WrittenTerm,
    };
    pub use crate::print::Names;
    pub use crate::rewrite::{
        Angle, ConstantRoots, Helper, HelperKind, Inequality, Obstacle, Parameter, Rewriting,
    };
    pub use crate::scalars::Scalars;
}
