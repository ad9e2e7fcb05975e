//! Long primes, extensions, number fields and rational functions, as one type.
//!
//! The algorithms are generic, and each field that they meet compiles them again. So all of these fields
//! are one [`GeneralField`], which calls the [`Arithmetic`] of its kind.

mod binary;
mod construct;
mod conway;
mod denominators;
mod element;
mod extension;
mod functions;
mod irreducible;
mod logarithms;
mod montgomery;
mod number;
mod parts;
pub(super) mod products;
mod word;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

pub use self::construct::FieldError;
pub use self::element::GeneralElement;
pub use self::parts::IntegerTerms;
use crate::Field;
use crate::multivariate::Multivariate;

/// A field that is chosen at run time: modulo a long prime, an extension, or of rational functions.
///
/// ```
/// use gb_arith::{Field, GeneralField};
///
/// let field = GeneralField::rational_functions(&0u32.into(), &["s".into(), "p".into()])?;
/// let (s, p) = (field.generator(0), field.generator(1));
/// let difference = field.sub(&field.inv(&s).expect("s is not zero"), &p);
/// assert_eq!(field.text(&difference), "(-s*p+1)/s");
/// # Ok::<(), gb_arith::FieldError>(())
/// ```
///
/// It is cheap to clone, and is displayed as the second line of a system names it.
///
/// The exponent of a parameter may be at most 2^31 − 1, and less where a fraction has to be cancelled. Past
/// that, arithmetic gives a value that is no element and is written `0/0`. Like a NaN it spreads to whatever
/// is computed from it, and a polynomial that would hold it is refused with a limit error.
#[derive(Clone)]
pub struct GeneralField(Arc<Description>);

/// What sort of field a [`GeneralField`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldKind {
    /// The integers modulo a prime.
    Prime,
    /// A prime field with a root of an irreducible polynomial.
    Finite,
    /// The rational numbers with a root of an irreducible polynomial.
    Number,
    /// Quotients of polynomials in some parameters, over the rational numbers or a prime field.
    Functions,
}

struct Description {
    kind: FieldKind,
    characteristic: BigUint,
    names: Vec<String>,
    /// Ascending coefficients: monic residues, or coprime integers. Empty if there is no such polynomial.
    minimal: Vec<BigInt>,
    /// The ring of numerators and denominators.
    polynomials: Arc<Multivariate>,
    one: GeneralElement,
    arithmetic: Box<dyn Arithmetic>,
}

type Pairs<'a, 'b> = &'a mut dyn Iterator<Item = (&'b GeneralElement, &'b GeneralElement)>;

/// The operations of one kind of field.
trait Arithmetic: Send + Sync {
    fn integer(&self, value: &BigInt) -> GeneralElement;
    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement;
    fn neg(&self, a: &GeneralElement) -> GeneralElement;
    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement;
    /// Of an `a` that is not zero.
    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement>;
    fn cost(&self, a: &GeneralElement) -> u64;

    fn product_cost(&self, a: &GeneralElement, b: &GeneralElement) -> u64 {
        self.cost(a).max(self.cost(b))
    }

    fn sum_of_products(&self, pairs: Pairs) -> GeneralElement {
        pairs.fold(GeneralElement::ZERO, |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// Asked only of a field that has this generator, and does not hold it in its prime field.
    fn generator(&self, _index: usize) -> GeneralElement {
        GeneralElement::ZERO
    }

    /// In a finite field, the residues that multiply 1, a, a², … for the generator a.
    fn coordinates(&self, _a: &GeneralElement) -> Vec<BigInt> {
        Vec::new()
    }

    fn random(&self, _words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        None
    }

    /// In a finite field, whether the words of `a` are those of an element.
    fn holds(&self, _a: &GeneralElement) -> bool {
        false
    }

    fn storage(&self) -> Storage {
        Storage::Other
    }

    fn has_overflowed(&self) -> bool {
        false
    }
}

/// What [`GeneralElement::words`] mean, for the kernels.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Storage {
    /// A residue in one word.
    Residue,
    /// The residue of x·2^(64·words).
    Montgomery { words: usize },
    /// Bit i multiplies the generator's power i.
    Bits { degree: usize },
    /// Nothing that may be relied on.
    Other,
}

impl GeneralField {
    /// What sort of field this is.
    pub fn kind(&self) -> FieldKind {
        self.0.kind
    }

    /// The names of the parameters, or of the one algebraic generator.
    pub fn generators(&self) -> &[String] {
        &self.0.names
    }

    /// The element that `generators()[index]` names.
    ///
    /// # Panics
    /// If there is no such generator.
    pub fn generator(&self, index: usize) -> GeneralElement {
        assert!(index < self.0.names.len(), "{self} has no generator {index}");
        match &self.0.minimal[..] {
            [constant, lead] => self.quotient(&self.integer(&-constant), &self.integer(lead)),
            _ => self.0.arithmetic.generator(index),
        }
    }

    #[doc(hidden)]
    pub fn storage(&self) -> Storage {
        self.0.arithmetic.storage()
    }

    /// Whether any sum, product or inverse so far was beyond the limits, in this field or a clone of it.
    #[doc(hidden)]
    pub fn has_overflowed(&self) -> bool {
        self.0.arithmetic.has_overflowed()
    }

    /// `a / b`, for a `b` that is not zero.
    fn quotient(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.mul(a, &self.inv(b).unwrap_or_default())
    }

    fn identity(&self) -> (FieldKind, &BigUint, &[String], &[BigInt]) {
        (self.0.kind, &self.0.characteristic, &self.0.names, &self.0.minimal)
    }
}

impl PartialEq for GeneralField {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for GeneralField {}

impl Hash for GeneralField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for GeneralField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "GeneralField({self})")
    }
}

impl Field for GeneralField {
    type Element = GeneralElement;

    const HAS_KERNEL: bool = true;

    fn characteristic(&self) -> u64 {
        u64::try_from(&self.0.characteristic).unwrap_or(u64::MAX)
    }

    fn exact_characteristic(&self) -> BigUint {
        self.0.characteristic.clone()
    }

    fn cardinality(&self) -> Option<BigUint> {
        let degree = self.0.minimal.len().saturating_sub(1).max(1);
        matches!(self.0.kind, FieldKind::Prime | FieldKind::Finite)
            .then(|| self.0.characteristic.pow(degree as u32))
    }

    fn random_element(&self, words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        self.0.arithmetic.random(words)
    }

    #[inline]
    fn zero(&self) -> GeneralElement {
        GeneralElement::ZERO
    }

    fn one(&self) -> GeneralElement {
        self.0.one.clone()
    }

    fn integer(&self, value: &BigInt) -> GeneralElement {
        self.0.arithmetic.integer(value)
    }

    fn contains(&self, a: &GeneralElement) -> bool {
        self.holds(a)
    }

    #[inline]
    fn is_overflowed(&self, a: &GeneralElement) -> bool {
        a.is_overflowed()
    }

    #[inline]
    fn is_zero(&self, a: &GeneralElement) -> bool {
        a.is_zero()
    }

    #[inline]
    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.0.arithmetic.add(a, b)
    }

    #[inline]
    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        self.0.arithmetic.neg(a)
    }

    #[inline]
    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.0.arithmetic.mul(a, b)
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        if a.is_zero() { None } else { self.0.arithmetic.inv(a) }
    }

    fn add_product(&self, sum: &mut GeneralElement, a: &GeneralElement, b: &GeneralElement) {
        if !a.is_zero() && !b.is_zero() {
            *sum = self.add(sum, &self.mul(a, b));
        }
    }

    fn dot(&self, a: &[GeneralElement], b: &[GeneralElement]) -> GeneralElement {
        self.0.arithmetic.sum_of_products(&mut a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()))
    }

    fn add_rows(&self, sums: &mut [GeneralElement], rows: &[(GeneralElement, &[GeneralElement])]) {
        for (column, sum) in sums.iter_mut().enumerate() {
            let pairs = rows.iter().filter_map(|(factor, row)| Some((factor, row.get(column)?)));
            let added = self.0.arithmetic.sum_of_products(&mut pairs.filter(|(_, entry)| !entry.is_zero()));
            *sum = self.add(sum, &added);
        }
    }

    fn long_product(
        &self,
        a: &[GeneralElement],
        b: &[GeneralElement],
        wanted: Range<usize>,
    ) -> Option<Vec<GeneralElement>> {
        self.product_if_long(a, b, wanted)
    }

    fn cost(&self, a: &GeneralElement) -> u64 {
        self.0.arithmetic.cost(a)
    }

    fn product_cost(&self, a: &GeneralElement, b: &GeneralElement) -> u64 {
        self.0.arithmetic.product_cost(a, b)
    }
}
