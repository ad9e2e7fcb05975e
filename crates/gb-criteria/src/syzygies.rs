//! Sections 2 and 3 of Agievich, *An improved Buchberger algorithm*.

use std::collections::BTreeSet;

use gb_poly::{Control, Error, Monomial};
use hashbrown::HashMap;

use crate::Pair;
use crate::leads::Leads;

/// The syzygies of a list of monomials t₀, t₁, …. A [`Pair`] stands for its critical syzygy.
///
/// The propositions are those of Agievich, *An improved Buchberger algorithm*. Sets of pairs come
/// sorted. Each takes at least cubic time.
///
/// ```
/// use gb_criteria::Syzygies;
/// use gb_poly::{Control, Monomial};
///
/// let monomials = [[1, 1, 0], [1, 0, 1], [0, 1, 1]].map(|e| Monomial::from_exponents(&e).unwrap());
/// let (syzygies, control) = (Syzygies::new(&monomials), Control::default());
/// let minimal = syzygies.minimal(&control)?;
/// assert_eq!((syzygies.critical().count(), minimal.len()), (3, 2));
/// assert!(syzygies.generates(&minimal, &control)?);
/// # Ok::<(), gb_poly::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Syzygies {
    leads: Leads,
}

impl Syzygies {
    /// The monomials may repeat, and divide each other.
    pub fn new(monomials: &[Monomial]) -> Self {
        let mut leads = Leads::default();
        for monomial in monomials {
            leads.push(monomial);
        }
        Self { leads }
    }

    /// Σ, every critical syzygy.
    pub fn critical(&self) -> impl Iterator<Item = Pair> + use<> {
        (0..self.count()).flat_map(|j| (0..j).map(move |i| Pair::new(i, j)))
    }

    /// The lcm of the pair's monomials.
    pub fn level(&self, pair: Pair) -> Result<Monomial, Error> {
        self.require(pair)?;
        self.leads.monomials[pair.older()].lcm(&self.leads.monomials[pair.newer()])
    }

    /// Σ\*, the critical syzygies that those of lower levels do not generate.
    pub fn proposition2(&self, control: &Control) -> Result<Vec<Pair>, Error> {
        self.exhaust(self.critical().collect(), control, |set, s, u, v| {
            [u, v].iter().all(|w| self.is_lower(*w, s) || !set.contains(w))
        })
    }

    /// Σ\*\*, a subset of Σ\* that generates. It is **not** always minimal.
    ///
    /// The paper leaves open which syzygy goes first; here it is the greatest, as in its proof.
    pub fn proposition4(&self, control: &Control) -> Result<Vec<Pair>, Error> {
        self.exhaust(self.proposition2(control)?.into_iter().collect(), control, |set, s, u, v| {
            !self.is_lower(u, s) && set.contains(&u) && (self.is_lower(v, s) || set.contains(&v))
        })
    }

    /// The online form, which takes one monomial at a time. It generates, but is **not** always minimal.
    pub fn proposition6(&self, control: &Control) -> Result<Vec<Pair>, Error> {
        let mut set = BTreeSet::new();
        for k in 0..self.count() {
            set.retain(|&old| !self.divides(k, old));
            let with_k = |i| Pair::new(i, k);
            set.extend((0..k).map(with_k));
            let replaces = |set: &BTreeSet<_>, i, j| {
                self.divides(i, with_k(j)) && !self.divides(k, Pair::new(i, j)) && set.contains(&with_k(i))
            };
            for j in 0..k {
                control.check()?;
                if (0..k).any(|i| replaces(&set, i, j) && self.is_lower(with_k(i), with_k(j))) {
                    set.remove(&with_k(j));
                }
            }
            for i in 0..k {
                control.check()?;
                if (i + 1..k).any(|j| replaces(&set, j, i) && !self.is_lower(with_k(j), with_k(i))) {
                    set.remove(&with_k(i));
                }
            }
        }
        Ok(set.into_iter().collect())
    }

    /// A generating set of the least size.
    pub fn minimal(&self, control: &Control) -> Result<Vec<Pair>, Error> {
        self.missing(&[], control)
    }

    /// Whether `set` generates every syzygy.
    pub fn generates(&self, set: &[Pair], control: &Control) -> Result<bool, Error> {
        Ok(self.missing(set, control)?.is_empty())
    }

    /// As few pairs as possible with which `set` generates every syzygy.
    ///
    /// At each level, the pairs of that level must join the components into which the pairs of lower
    /// level divide the monomials that divide it.
    pub fn missing(&self, set: &[Pair], control: &Control) -> Result<Vec<Pair>, Error> {
        set.iter().try_for_each(|&pair| self.require(pair))?;
        let given: BTreeSet<_> = set.iter().copied().collect();
        // A level is known by the monomials that divide it, and their lcm may be over the degree limit.
        let mut levels = HashMap::<Vec<usize>, Vec<Pair>>::new();
        for pair in self.critical() {
            control.check()?;
            levels.entry(self.divisors(pair).collect()).or_default().push(pair);
        }
        let mut missing = Vec::new();
        let mut components = Components(vec![0; self.count()]);
        for (vertices, pairs) in levels {
            for (position, &j) in vertices.iter().enumerate() {
                control.check()?;
                components.0[j] = j;
                for edge in vertices[..position].iter().map(|&i| Pair::new(i, j)) {
                    if self.is_lower(edge, pairs[0]) || given.contains(&edge) {
                        components.join(edge);
                    }
                }
            }
            missing.extend(pairs.into_iter().filter(|&pair| components.join(pair)));
        }
        missing.sort_unstable();
        Ok(missing)
    }

    /// Removes syzygies s = ±t·u ± t′·v for which `rule(set, s, u, v)` holds, until none is left.
    fn exhaust(
        &self,
        mut set: BTreeSet<Pair>,
        control: &Control,
        rule: impl Fn(&BTreeSet<Pair>, Pair, Pair, Pair) -> bool,
    ) -> Result<Vec<Pair>, Error> {
        loop {
            let before: Vec<_> = set.iter().copied().collect();
            for &s in before.iter().rev() {
                control.check()?;
                let third = self.divisors(s).filter(|&k| k != s.older() && k != s.newer());
                let mut chains = third.map(|k| (Pair::new(s.older(), k), Pair::new(k, s.newer())));
                if chains.any(|(u, v)| rule(&set, s, u, v) || rule(&set, s, v, u)) {
                    set.remove(&s);
                }
            }
            if set.len() == before.len() {
                return Ok(before);
            }
        }
    }

    fn count(&self) -> usize {
        self.leads.monomials.len()
    }

    fn require(&self, pair: Pair) -> Result<(), Error> {
        if pair.newer() >= self.count() {
            return Err(Error::Invalid(format!("there is no pair {pair:?} of {} monomials", self.count())));
        }
        Ok(())
    }

    fn divides(&self, k: usize, pair: Pair) -> bool {
        self.leads.dividing(pair.older(), pair.newer())(k)
    }

    fn divisors(&self, pair: Pair) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(move |&k| self.divides(k, pair))
    }

    /// Whether the level of `a`, which divides that of `b`, does so properly.
    fn is_lower(&self, a: Pair, b: Pair) -> bool {
        !self.divides(b.older(), a) || !self.divides(b.newer(), a)
    }
}

/// Union–find: the parent of each vertex.
struct Components(Vec<usize>);

impl Components {
    fn root(&mut self, mut vertex: usize) -> usize {
        while self.0[vertex] != vertex {
            self.0[vertex] = self.0[self.0[vertex]];
            vertex = self.0[vertex];
        }
        vertex
    }

    /// Whether the ends were apart.
    fn join(&mut self, edge: Pair) -> bool {
        let (a, b) = (self.root(edge.older()), self.root(edge.newer()));
        self.0[b] = a;
        a != b
    }
}
