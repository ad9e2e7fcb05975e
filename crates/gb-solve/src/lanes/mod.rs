//! Polynomials and linear systems on eight points at once, one in each vector lane.

mod growth;
mod linear;
mod program;
mod system;

pub(crate) use growth::Growth;
pub(crate) use linear::solve;
pub(crate) use program::{MonomialProgram, Sums};
pub(crate) use system::Programs;

use gb_arith::float::{Complex, Lanes};

/// A complex number in each lane.
pub(crate) type Numbers = Complex<Lanes>;

/// Marks a loop whose body already fills the vectors. Left alone, the compiler would vectorise across its
/// iterations too, and spend most of the time in shuffles.
#[inline(always)]
pub(crate) fn one_at_a_time() {
    std::hint::black_box(());
}

/// Evaluates a block in the widest vector instructions that the processor has. Only what is inlined into
/// the block gets them, so it should use plain loops and no iterator that takes a closure.
macro_rules! vectorised {
    ($body:block) => {
        gb_matrix::with_best_instructions(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorised;
