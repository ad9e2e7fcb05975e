//! A test of whether a criterion loses a pair that is needed, on monomials alone.
//!
//! ```
//! use gb_criteria::{Criterion, Pair, Pairs, conformance};
//!
//! struct OnlyNeighbours;
//!
//! impl Criterion for OnlyNeighbours {
//!     fn update(&self, pairs: &mut Pairs, new: usize) {
//!         pairs.push(Pair::new(new.saturating_sub(1), new));
//!     }
//! }
//!
//! let example = conformance::check(&OnlyNeighbours).unwrap_err();
//! assert_eq!((example.leads().len(), example.lost()), (3, Some(Pair::new(0, 2))));
//! ```

use std::fmt;

use gb_poly::{Control, Monomial, Order};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::{Criterion, Pair, Pairs, Syzygies};

/// Enough to catch each faulty criterion in the tests, in under a second.
const RUNS: usize = 4000;
const MOST_LEADS: usize = 14;

/// Plays an engine on some thousands of lists of monomials, the same on every call, taking pairs one
/// at a time and in batches.
///
/// After each update, the queued, processed and coprime pairs must generate the syzygies of all the
/// leads, and an active lead must divide each retired one. To pass is evidence, not proof.
pub fn check(criterion: &dyn Criterion) -> Result<(), CounterExample> {
    let mut random = SmallRng::seed_from_u64(0);
    for run in 0..RUNS {
        let mut engine = Player::new(criterion);
        let played = engine.play(&mut random, 3 + run * (MOST_LEADS - 2) / RUNS, run % 2 == 1);
        played.map_err(|example| shrink(criterion, example))?;
    }
    Ok(())
}

/// A short run after which a criterion has gone wrong. It displays as a list of steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CounterExample {
    steps: Vec<Move>,
    leads: Vec<Monomial>,
    fault: Mistake,
}

impl CounterExample {
    /// The leading monomials, in the order of insertion.
    pub fn leads(&self) -> &[Monomial] {
        &self.leads
    }

    /// The pair that was lost; `None` if the fault was to retire an element that is needed.
    pub fn lost(&self) -> Option<Pair> {
        match self.fault {
            Mistake::Lost(pair) => Some(pair),
            Mistake::Retired(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mistake {
    Lost(Pair),
    Retired(usize),
}

/// Elements go by their leads, so that a step keeps its meaning when others are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Move {
    Insert(Monomial),
    Claim(Monomial, Monomial),
}

struct Player<'a> {
    criterion: &'a dyn Criterion,
    pairs: Pairs,
    steps: Vec<Move>,
    /// Every pair that was handed over, whether or not it is still queued.
    seen: Vec<Pair>,
}

impl<'a> Player<'a> {
    fn new(criterion: &'a dyn Criterion) -> Self {
        Self { criterion, pairs: Pairs::default(), steps: Vec::new(), seen: Vec::new() }
    }

    fn leads(&self) -> &[Monomial] {
        &self.pairs.leads.monomials
    }

    fn play(&mut self, random: &mut SmallRng, leads: usize, batched: bool) -> Result<(), CounterExample> {
        let (variables, top) = [(3, 4), (4, 2), (5, 1), (6, 1), (7, 1), (5, 2)][random.random_range(0..6)];
        let eagerness = [0.0, 0.3, 0.8][random.random_range(0..3)];
        for _ in 0..4 * leads {
            let size = if batched { random.random_range(1..5) } else { 1 };
            let mut monomial =
                || Monomial::from_powers((0..variables).map(|v| (v, random.random_range(0..=top))));
            let mut batch: Vec<_> = (0..size).filter_map(|_| monomial().ok()).collect();
            batch.sort_by(|a, b| Order::Grevlex.compare(b, a));
            for lead in batch.into_iter().take(leads - self.leads().len()) {
                self.take(Move::Insert(lead))?;
            }
            let mut queued: Vec<_> = self.seen.iter().copied().filter(|&p| self.pairs.is_queued(p)).collect();
            let degree = |pair: &Pair| {
                let (f, g) = (self.pairs.lead(pair.older()), self.pairs.lead(pair.newer()));
                f.colon(g).degree() + g.degree()
            };
            let least = queued.iter().map(degree).min();
            queued.retain(
                |pair| if batched { Some(degree(pair)) == least } else { random.random_bool(eagerness) },
            );
            for pair in queued {
                let [f, g] = [pair.older(), pair.newer()].map(|element| self.pairs.lead(element).clone());
                self.take(Move::Claim(f, g))?;
            }
        }
        Ok(())
    }

    /// Takes a step, if an engine could.
    fn take(&mut self, step: Move) -> Result<(), CounterExample> {
        let number = |lead| self.leads().iter().position(|known| known == lead);
        match &step {
            Move::Claim(f, g) => {
                if number(f).zip(number(g)).is_some_and(|(f, g)| self.pairs.claim(Pair::new(f, g))) {
                    self.steps.push(step);
                }
            }
            Move::Insert(lead) if lead.is_one() || self.is_reducible(lead) => {}
            Move::Insert(lead) => {
                self.pairs.insert(lead, self.criterion);
                self.seen.extend(self.pairs.take_fresh());
                self.steps.push(step);
                if let Some(fault) = self.fault() {
                    return Err(CounterExample {
                        steps: self.steps.clone(),
                        leads: self.leads().to_vec(),
                        fault,
                    });
                }
            }
        }
        Ok(())
    }

    fn is_reducible(&self, monomial: &Monomial) -> bool {
        self.pairs.active().iter().any(|&f| self.pairs.lead(f).divides(monomial))
    }

    fn fault(&self) -> Option<Mistake> {
        let (pairs, syzygies) = (&self.pairs, Syzygies::new(self.leads()));
        let is_kept =
            |&pair: &Pair| pairs.is_queued(pair) || pairs.is_processed(pair) || pairs.is_coprime(pair);
        let kept: Vec<_> = syzygies.critical().filter(is_kept).collect();
        let missing =
            syzygies.missing(&kept, &Control::default()).expect("the pairs exist, and no limit is set");
        let retired = self.leads().iter().position(|lead| !self.is_reducible(lead));
        retired.map(Mistake::Retired).or(missing.first().copied().map(Mistake::Lost))
    }
}

/// Leaves out steps for as long as a fault remains.
fn shrink(criterion: &dyn Criterion, mut example: CounterExample) -> CounterExample {
    let without = |steps: &[Move], skipped: usize| {
        let mut engine = Player::new(criterion);
        steps[..skipped].iter().chain(&steps[skipped + 1..]).find_map(|step| engine.take(step.clone()).err())
    };
    while let Some(shorter) = (0..example.steps.len()).find_map(|skipped| without(&example.steps, skipped)) {
        example = shorter;
    }
    example
}

impl fmt::Display for CounterExample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |monomial: &Monomial| {
            let powers =
                monomial.powers().map(|(variable, exponent)| match char::from(b'a' + variable as u8) {
                    letter if exponent == 1 => letter.to_string(),
                    letter => format!("{letter}^{exponent}"),
                });
            powers.collect::<Vec<_>>().join("*")
        };
        for step in &self.steps {
            match step {
                Move::Insert(lead) => writeln!(out, "insert {}", name(lead))?,
                Move::Claim(f, g) => writeln!(out, "process ({}, {})", name(f), name(g))?,
            }
        }
        let lead = |element: usize| name(&self.leads[element]);
        match self.fault {
            Mistake::Lost(pair) => {
                write!(out, "the pair ({}, {}) is lost", lead(pair.older()), lead(pair.newer()))
            }
            Mistake::Retired(f) => write!(out, "{} is retired, but no active lead divides it", lead(f)),
        }
    }
}

impl std::error::Error for CounterExample {}
