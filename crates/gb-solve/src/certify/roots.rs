use gb_arith::{Approximate, Disc, Discs, LongDisc, LongDiscs, Magnitude};

/// A disc for each unknown.
pub(crate) type Point = Vec<LongDisc>;

/// A box that holds a solution.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) point: Point,
    /// The box in `f64`, which tells most boxes apart quickly.
    outline: Vec<Disc>,
    pub(crate) multiplicity: usize,
    /// The solution is proved to be real.
    pub(crate) real: bool,
}

/// Discs count as apart only if they stay so when a sixteenth wider, as printing may make them.
fn may_meet<A: Approximate>(discs: &A, a: &A::Element, b: &A::Element) -> bool {
    let difference = discs.sub(a, b);
    discs.holds_zero(&discs.widen(&difference, discs.radius(&difference) * Magnitude::new(1.0, -4)))
}

/// Arithmetic that loses nothing of this midpoint.
pub(crate) fn long_enough(disc: &LongDisc) -> LongDiscs {
    let (re, im, _) = disc.parts();
    LongDiscs::new(re.bits().max(im.bits()) + 64)
}

impl Root {
    pub(crate) fn new(point: Point, multiplicity: usize, real: bool) -> Self {
        Self { outline: point.iter().map(|disc| Discs.round(disc)).collect(), point, multiplicity, real }
    }

    pub(crate) fn conjugate(&self) -> Self {
        let point = self.point.iter().map(|disc| long_enough(disc).conjugate(disc));
        Self::new(point.collect(), self.multiplicity, self.real)
    }

    /// False is a proof that the boxes are disjoint.
    pub(crate) fn may_meet(&self, other: &Self) -> bool {
        self.outline.iter().zip(&other.outline).all(|(a, b)| may_meet(&Discs, a, b))
            && self.point.iter().zip(&other.point).all(|(a, b)| {
                may_meet(&LongDiscs::new(long_enough(a).precision().max(long_enough(b).precision())), a, b)
            })
    }

    /// False is a proof that the box holds no real point.
    pub(crate) fn may_be_real(&self) -> bool {
        self.real || self.may_meet(&self.conjugate())
    }

    /// Whether each coordinate has `bits` correct bits or, if it may be zero, is under 2^-bits both
    /// as it is and when scaled back.
    pub(crate) fn is_known_to(&self, bits: u64, scales: &[i64]) -> bool {
        let discs = LongDiscs::new(64);
        self.point.iter().zip(scales).all(|(disc, &scale)| {
            let size =
                if discs.holds_zero(disc) { -scale.max(0) as f64 } else { discs.magnitude(disc).log2() };
            discs.radius(disc).log2() <= size - bits as f64
        })
    }
}

/// Boxes that are proved to be disjoint.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roots(Vec<Root>);

impl Roots {
    pub(crate) fn may_hold(&self, root: &Root) -> bool {
        self.0.iter().any(|known| known.may_meet(root))
    }

    /// Adds `root` unless it may meet another, and says whether it did.
    pub(crate) fn insert(&mut self, root: Root) -> bool {
        let new = !self.may_hold(&root);
        self.0.extend(new.then_some(root));
        new
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&Root) -> bool) {
        self.0.retain(keep);
    }

    /// The number of solutions, with multiplicity.
    pub(crate) fn count(&self) -> usize {
        self.0.iter().map(|root| root.multiplicity).sum()
    }

    pub(crate) fn as_slice(&self) -> &[Root] {
        &self.0
    }

    pub(crate) fn into_vec(self) -> Vec<Root> {
        self.0
    }
}
