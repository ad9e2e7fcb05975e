//! The tuned kernel for each field.

use gb_arith::{Field, GeneralField, PrimeField, Storage};

use super::binary::Binary;
use super::interface::Kernel;
use super::limbs::Limbs;
use super::modular::Modular;
use super::nibbles::Nibbles;
use super::plain::Plain;
use super::simd::Instructions;
use super::sums::{Sums16, Sums31};
use super::wide::Wide;

/// Work that is generic over the kernel.
pub(crate) trait WithKernel<F = PrimeField> {
    type Output;
    fn run<K: Kernel<Field = F>>(self, kernel: K) -> Self::Output;
}

/// Runs `work` on the kernel that suits `field`.
pub(crate) fn dispatch<W: WithKernel>(field: PrimeField, instructions: Instructions, work: W) -> W::Output {
    match field.characteristic() {
        2 => work.run(Binary::new(instructions)),
        3..0x1_0000 => work.run(Modular::<Sums16>::new(field, instructions)),
        0x1_0000..0x8000_0000 => work.run(Modular::<Sums31>::new(field, instructions)),
        // In portable code one product of words beats four of limbs.
        _ => match Limbs::new(field, instructions) {
            limbs if limbs.is_vectorised() => work.run(limbs),
            _ => work.run(Wide::new(field)),
        },
    }
}

/// The same for the fields that are chosen at run time.
pub(crate) fn dispatch_general<W: WithKernel<GeneralField>>(
    field: GeneralField,
    instructions: Instructions,
    work: W,
) -> W::Output {
    match field.storage() {
        Storage::Montgomery { words: ..=4 } => work.run(Limbs::new(field, instructions)),
        Storage::Bits { degree: degree @ ..=8 } => {
            work.run(Nibbles::<u8, 8>::new(field, degree as u32, instructions))
        }
        Storage::Bits { degree: degree @ ..=128 } => {
            work.run(Nibbles::<u128, 16>::new(field, degree as u32, instructions))
        }
        _ => work.run(Plain(field)),
    }
}
