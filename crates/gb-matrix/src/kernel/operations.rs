//! The few vector operations that the kernels need, and their portable form.

/// 512 bits, as sixteen 32-bit or eight 64-bit integers, low half first.
pub(crate) type Register = [i32; 16];

/// A value of an implementing type proves that the processor has its instructions.
pub(crate) trait Simd: Copy {
    type Value: Copy;
    /// Whether the processor's registers hold the sums of four cells, and not just of two.
    #[inline(always)]
    fn is_roomy(self) -> bool {
        false
    }
    fn load(self, register: &Register) -> Self::Value;
    fn store(self, value: Self::Value) -> Register;
    fn splat(self, word: i32) -> Self::Value;
    /// In each 64 bits, one of `words` as the low half.
    fn widen(self, words: &[i32; 8]) -> Self::Value;
    /// The low halves of each 64 bits of both, and the high ones.
    #[inline(always)]
    fn unzip32(self, [a, b]: [Self::Value; 2]) -> [Self::Value; 2] {
        let (words, mut halves) = ([self.store(a), self.store(b)], [Register::default(); 2]);
        for (at, pair) in words.as_flattened().as_chunks::<2>().0.iter().enumerate() {
            (halves[0][at], halves[1][at]) = (pair[0], pair[1]);
        }
        [self.load(&halves[0]), self.load(&halves[1])]
    }
    fn add32(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn add64(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn neg32(self, a: Self::Value) -> Self::Value;
    fn or(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 32 bits, the lesser without sign.
    fn min32(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// One bit for each 32 bits, set where they are not zero.
    fn occupied32(self, a: Self::Value) -> u16;
    /// In each 32 bits, the sum of the products of the signed 16-bit halves.
    fn dot16(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 64 bits, the product of the signed low halves.
    fn mul32(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 32 bits, the signed high half.
    fn high16(self, a: Self::Value) -> Self::Value;
    /// In each 64 bits, the unsigned high half.
    fn high32(self, a: Self::Value) -> Self::Value;
    /// In each 64 bits, the low half of `a` and the high half of `b`.
    fn blend32(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 64 bits, the low half moved up.
    fn raise32(self, a: Self::Value) -> Self::Value;
}

#[derive(Clone, Copy)]
pub(crate) struct Portable;

#[inline(always)]
fn wide(register: &Register, index: usize) -> i64 {
    i64::from(register[2 * index + 1]) << 32 | i64::from(register[2 * index] as u32)
}

#[inline(always)]
fn from_wide(value: impl Fn(usize) -> i64) -> Register {
    let values: [i64; 8] = std::array::from_fn(value);
    std::array::from_fn(|i| (values[i / 2] >> (32 * (i % 2))) as i32)
}

impl Portable {
    /// Out of line, like the other sets, so that callers stay small.
    #[inline(never)]
    pub(crate) fn enter<R>(self, body: impl FnOnce(Self) -> R) -> R {
        body(self)
    }
}

impl Simd for Portable {
    type Value = Register;

    #[inline(always)]
    fn load(self, register: &Register) -> Register {
        *register
    }

    #[inline(always)]
    fn store(self, value: Register) -> Register {
        value
    }

    #[inline(always)]
    fn splat(self, word: i32) -> Register {
        [word; 16]
    }

    #[inline(always)]
    fn widen(self, words: &[i32; 8]) -> Register {
        std::array::from_fn(|i| words[i / 2])
    }

    #[inline(always)]
    fn add32(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn add64(self, a: Register, b: Register) -> Register {
        from_wide(|i| wide(&a, i).wrapping_add(wide(&b, i)))
    }

    #[inline(always)]
    fn dot16(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| i32::from(a[i] as i16) * i32::from(b[i] as i16) + (a[i] >> 16) * (b[i] >> 16))
    }

    #[inline(always)]
    fn mul32(self, a: Register, b: Register) -> Register {
        from_wide(|i| i64::from(a[2 * i]) * i64::from(b[2 * i]))
    }

    #[inline(always)]
    fn high16(self, a: Register) -> Register {
        a.map(|x| x >> 16)
    }

    #[inline(always)]
    fn high32(self, a: Register) -> Register {
        std::array::from_fn(|i| if i % 2 == 0 { a[i + 1] } else { 0 })
    }

    #[inline(always)]
    fn blend32(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| if i % 2 == 0 { a[i] } else { b[i] })
    }

    #[inline(always)]
    fn raise32(self, a: Register) -> Register {
        std::array::from_fn(|i| if i % 2 == 0 { 0 } else { a[i - 1] })
    }

    #[inline(always)]
    fn or(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn min32(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| (a[i] as u32).min(b[i] as u32) as i32)
    }

    #[inline(always)]
    fn occupied32(self, a: Register) -> u16 {
        a.iter().rev().fold(0, |set, &word| set << 1 | u16::from(word != 0))
    }

    #[inline(always)]
    fn neg32(self, a: Register) -> Register {
        a.map(i32::wrapping_neg)
    }
}
