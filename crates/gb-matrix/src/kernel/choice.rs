//! The tuned kernel for each size of prime.

use gb_arith::{Field, PrimeField};

use super::binary::Binary;
use super::interface::Kernel;
use super::modular::Modular;
use super::simd::Instructions;
use super::sums::{Sums16, Sums31};
use super::wide::Wide;

/// Work that is generic over the kernel.
pub(crate) trait WithKernel {
    type Output;
    fn run<K: Kernel<Field = PrimeField>>(self, kernel: K) -> Self::Output;
}

/// Runs `work` on the kernel that suits `field`.
pub(crate) fn dispatch<W: WithKernel>(field: PrimeField, instructions: Instructions, work: W) -> W::Output {
    match field.characteristic() {
        2 => work.run(Binary::new(instructions)),
        3..0x1_0000 => work.run(Modular::<Sums16>::new(field, instructions)),
        0x1_0000..0x8000_0000 => work.run(Modular::<Sums31>::new(field, instructions)),
        _ => work.run(Wide::new(field)),
    }
}
