//! Reading systems and writing results.
//!
//! The default feature `answers` adds the writers of solutions and Hilbert series. Without it the crate reads
//! and writes systems and bases, and depends on no engine.
//!
//! ```
//! use gb_format::{BasisWriter, Polynomials, ReadOptions, System};
//!
//! let system = System::read(b"x,y\n7\n(x - y)^2 = 1/2", &ReadOptions::default())?;
//! let list = Polynomials::from(system.equations());
//! let mut text = Vec::new();
//! BasisWriter::new(system.variables(), system.domain()).write(&list, &mut text)?;
//! assert_eq!(text, b"x,y\n7\nx^2+5*x*y+y^2+3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coefficients;
mod domain;
mod example;
mod read;
#[cfg(feature = "answers")]
mod solutions;
mod system;
#[cfg(feature = "answers")]
mod table;
mod write;

pub use coefficients::Coefficients;
pub use domain::Domain;
pub use read::{MAX_INPUT_BYTES, ReadError, ReadOptions};
#[cfg(feature = "answers")]
#[doc(hidden)]
pub use solutions::TextParts;
#[cfg(feature = "answers")]
pub use solutions::{SolutionWriter, Solved};
pub use system::{Equations, System};
#[doc(hidden)]
pub use system::{Rewritten, Written};
#[cfg(feature = "answers")]
#[doc(hidden)]
pub use table::{Chunk, Columns, TableLayout, TableReader, Tally};
pub use write::{BasisWriter, Format, Polynomials};
