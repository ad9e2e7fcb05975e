#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use gb_arith::{Approximate, Disc, Discs, LongDisc, LongDiscs, Magnitude};

/// A disc for each unknown.
pub(crate) type Polydisc = Vec<LongDisc>;

/// A box that holds a solution.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) point: Polydisc,
    /// The box in `f64`, which tells most boxes apart quickly.
    pub(crate) outline: Vec<Disc>,
    pub(crate) multiplicity: usize,
    /// The solution is proved to be real.
    pub(crate) real: bool,
    /// For each coordinate, whether its radius is owed to the measurements. Empty for exact input.
    pub(crate) input_limited: Vec<bool>,
    /// For each coordinate, each uncertain quantity's share of its radius, if that was asked for.
    pub(crate) shares: Option<Vec<Vec<f64>>>,
}

/// Discs count as apart only if they stay so when a sixteenth wider, as printing may make them.
pub(crate) fn may_meet<A: Approximate>(discs: &A, a: &A::Element, b: &A::Element) -> bool {
    let difference = discs.sub(a, b);
    discs.holds_zero(&discs.widen(&difference, discs.radius(&difference) * Magnitude::new(1.0, -4)))
}

/// Arithmetic that loses nothing of this midpoint.
pub(crate) fn long_enough(disc: &LongDisc) -> LongDiscs {
    let (re, im, _) = disc.parts();
    LongDiscs::new(re.bits().max(im.bits()) + 64)
}

impl Root {
    pub(crate) fn new(point: Polydisc, multiplicity: usize, real: bool) -> Self {
        let outline = point.iter().map(|disc| Discs.round(disc)).collect();
        Self { outline, point, multiplicity, real, input_limited: Vec::new(), shares: None }
    }

    /// A simple solution.
    pub(crate) fn of_doubles(outline: Vec<Disc>, real: bool) -> Self {
        let point = outline.iter().map(|disc| Discs.lengthen(disc)).collect();
        Self { point, outline, multiplicity: 1, real, input_limited: Vec::new(), shares: None }
    }

    pub(crate) fn conjugate(&self) -> Self {
        let point = self.point.iter().map(|disc| long_enough(disc).conjugate(disc));
        let outline = self.outline.iter().map(|disc| Discs.conjugate(disc)).collect();
        Self {
            point: point.collect(),
            outline,
            input_limited: self.input_limited.clone(),
            shares: None,
            ..*self
        }
    }

    pub(crate) fn midpoint(&self) -> Polydisc {
        self.point.iter().map(|disc| long_enough(disc).midpoint(disc)).collect()
    }

    /// About the sum of the radii.
    pub(crate) fn width(&self) -> f64 {
        self.outline.iter().map(Disc::radius).sum()
    }

    /// About the distance between the midpoints.
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        self.outline.iter().zip(&other.outline).map(|(a, b)| (a.re() - b.re()).hypot(a.im() - b.im())).sum()
    }

    pub(crate) fn is_input_limited(&self, unknown: usize) -> bool {
        self.input_limited.get(unknown) == Some(&true)
    }

    /// Whether a coordinate may be zero, and more precision could show that it is not.
    pub(crate) fn hides_zero(&self, unknown: usize) -> bool {
        !self.is_input_limited(unknown) && LongDiscs::new(64).holds_zero(&self.point[unknown])
    }

    /// An interval on a fixed line, as its midpoint and reach. Boxes that may meet have intervals that do.
    fn shadow(&self) -> (f64, f64) {
        let place = projection(self.outline.iter().map(|disc| [disc.re(), disc.im()]));
        let size =
            self.outline.iter().fold(f64::MIN_POSITIVE, |sum, disc| sum + disc.re().abs() + disc.im().abs());
        let reach = 2.0 * self.width() + size * f64::EPSILON * (2 * self.outline.len() + 16) as f64;
        if reach < f64::MAX { (place, reach) } else { (0.0, f64::INFINITY) }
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

    /// Whether each coordinate is as sharp as the input allows, or has `bits` correct bits, or, if it may
    /// be zero, is under 2^-bits both as it is and when scaled back.
    pub(crate) fn is_known_to(&self, bits: u64, scales: &[i64]) -> bool {
        let discs = LongDiscs::new(64);
        self.point.iter().zip(scales).enumerate().all(|(unknown, (disc, &scale))| {
            let size =
                if discs.holds_zero(disc) { -scale.max(0) as f64 } else { discs.magnitude(disc).log2() };
            self.is_input_limited(unknown) || discs.radius(disc).log2() <= size - bits as f64
        })
    }
}

/// The place of a point on a fixed line. Unrelated weights between 0.5 and 1 keep symmetric points apart.
pub(crate) fn projection(point: impl Iterator<Item = [f64; 2]>) -> f64 {
    let weights = std::iter::successors(Some(0.3), |weight: &f64| Some((weight * 7.77 + 0.618).fract()));
    // The weight is halved first, so that no finite part overflows.
    point.flatten().zip(weights).map(|(part, weight)| part * ((1.0 + weight) / 2.0)).sum()
}

/// An integer that is ordered as the float is.
pub(crate) fn ordinal(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}

/// Boxes that are proved to be disjoint. A new one is compared only with those whose shadows meet its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roots {
    list: Vec<Root>,
    count: usize,
    /// The shadows, ascending, in classes of like reach, so that one wide box does not widen every search.
    /// Each class has its greatest reach.
    shadows: BTreeMap<u64, (f64, BTreeSet<(i64, usize)>)>,
}

impl Roots {
    pub(crate) fn may_hold(&self, root: &Root) -> bool {
        let (place, reach) = root.shadow();
        self.shadows.values().any(|(greatest, class)| {
            let near =
                (ordinal(place - reach - greatest), 0)..=(ordinal(place + reach + greatest), usize::MAX);
            class.range(near).any(|&(_, index)| self.list[index].may_meet(root))
        })
    }

    /// Adds `root` unless it may meet another, and says whether it did.
    pub(crate) fn insert(&mut self, root: Root) -> bool {
        if self.may_hold(&root) {
            return false;
        }
        let (place, reach) = root.shadow();
        // A class spans a factor of 2^8.
        let (greatest, class) = self.shadows.entry(reach.to_bits() >> 55).or_default();
        *greatest = greatest.max(reach);
        class.insert((ordinal(place), self.list.len()));
        self.count += root.multiplicity;
        self.list.push(root);
        true
    }

    /// Inserts `root`, and its conjugate too if the system is real.
    pub(crate) fn insert_with_mirror(&mut self, root: Root, real_system: bool) {
        let mirrored = (real_system && !root.real).then(|| root.conjugate());
        if self.insert(root) {
            mirrored.map(|root| self.insert(root));
        }
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&Root) -> bool) {
        for root in std::mem::take(self).list.into_iter().filter(keep) {
            self.insert(root);
        }
    }

    /// The number of solutions, with multiplicity.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn as_slice(&self) -> &[Root] {
        &self.list
    }

    pub(crate) fn into_vec(self) -> Vec<Root> {
        self.list
    }
}
