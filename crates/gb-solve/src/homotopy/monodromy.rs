//! Solutions from solutions, by a graph of homotopies (Duff, Hill, Jensen, Lee, Leykin and Sommars,
//! *Solving polynomial systems via homotopy continuation and monodromy*).
//!
//! Only the constant terms vary. The solutions of F(x) = c, for all c together, are the graph of F, which is
//! connected, so paths in c lead from any simple solution to any other. There are two nodes: the target
//! c = 0, and c = F(x₀) for a random x₀. Each edge matches solutions at its ends, and a few random matchings
//! connect them all.

use gb_arith::float::Complex;
use gb_poly::Error;
use rand::Rng;

use super::BATCH;
use super::clock::Care;
use super::compiled::Compiled;
use super::corrector::{Corrector, Homotopy, on_unit_circle};
use super::fibre::{Fibre, Position};
use super::target::TargetSystem;
use super::tracker::track;
use crate::lanes::Numbers;
use crate::route::Route;

const TARGET: usize = 0;
const GENERIC: usize = 1;
/// Three random matchings nearly always connect.
const FIRST_EDGES: usize = 3;
/// How fast the edges grow, and how far. Solutions far from the rest are reached only by wide edges.
const BITS_PER_EDGE: f64 = 3.0;
const WIDEST_BITS: f64 = 16.0;

struct Edge {
    nodes: [usize; 2],
    /// How it leaves each of its ends.
    bulges: [Position; 2],
    /// At each end, the solutions that have been followed along the edge, or that it has led to.
    matched: [Vec<bool>; 2],
}

pub(super) struct Monodromy {
    constants: [Position; 2],
    generic: Fibre,
    edges: Vec<Edge>,
}

/// A random point, and the constants c for which it solves F(x) = c.
pub(super) fn random_solution(system: &Compiled, random: &mut impl Rng) -> (Fibre, Position) {
    let start: Position = (0..system.programs.unknowns).map(|_| on_unit_circle(random.random())).collect();
    let (x, mut fibre): (Vec<_>, _) = (start.iter().copied().map(Numbers::splat).collect(), Fibre::default());
    fibre.insert(start, 0.0);
    (fibre, Corrector::new(system, true).evaluate(&x).iter().map(|z| z.lane(0)).collect())
}

/// A random vector that is about `size` times as large as the `constants`.
pub(super) fn bulge(constants: &Position, size: f64, random: &mut impl Rng) -> Position {
    let part = |c: &Complex<f64>| {
        on_unit_circle(random.random()).mul(&Complex { re: size * (1.0 + c.re.hypot(c.im)), im: 0.0 })
    };
    constants.iter().map(part).collect()
}

impl Monodromy {
    pub(super) fn new(target: &TargetSystem, random: &mut impl Rng) -> Self {
        let (generic, values) = random_solution(&target.compiled, random);
        let zeros = vec![Complex::default(); values.len()];
        let mut graph = Self { constants: [zeros, values], generic, edges: Vec::new() };
        (0..FIRST_EDGES).for_each(|_| graph.add_edge(GENERIC, TARGET, random));
        graph
    }

    fn add_edge(&mut self, from: usize, to: usize, random: &mut impl Rng) {
        // The scale at which solutions are exchanged is not known, so later edges try ever wider ones.
        let bits = ((self.edges.len() + 1).saturating_sub(FIRST_EDGES) as f64 + 0.7) * BITS_PER_EDGE;
        let size = (bits.min(WIDEST_BITS) * random.random_range(0.3..1.0)).exp2();
        let there = bulge(&self.constants[GENERIC], size, random);
        // With equal bulges a wide edge comes back the way that it went, and so encloses next to nothing.
        let back = if self.edges.len() < FIRST_EDGES {
            there.clone()
        } else {
            bulge(&self.constants[GENERIC], size, random)
        };
        self.edges.push(Edge { nodes: [from, to], bulges: [there, back], matched: Default::default() });
    }

    /// The solutions at one end of an edge that are not matched yet.
    fn waiting(&mut self, target: &TargetSystem, edge: usize, end: usize) -> Vec<usize> {
        let edge = &mut self.edges[edge];
        let count = [&target.fibre, &self.generic][edge.nodes[end]].points.len();
        edge.matched[end].resize(count, false);
        (0..count).filter(|&index| !edge.matched[end][index]).collect()
    }

    fn follow(
        &mut self,
        target: &mut TargetSystem,
        (edge, end): (usize, usize),
        indices: &[usize],
        care: Care,
    ) -> Result<(), Error> {
        let edge = &mut self.edges[edge];
        let (here, there, known) = (edge.nodes[end], edge.nodes[1 - end], target.fibre.points.len());
        let starts: Vec<_> =
            indices.iter().map(|&k| [&target.fibre, &self.generic][here].points[k].clone()).collect();
        let [from, to] = [here, there].map(|node| self.constants[node].clone());
        let homotopy =
            Homotopy::Constants { from, to, bulges: [end, 1 - end].map(|end| edge.bulges[end].clone()) };
        indices.iter().for_each(|&index| edge.matched[end][index] = true);
        let mut ends = track(&target.compiled, &homotopy, &starts, care, target.control)?;
        let lost: Vec<_> =
            starts.into_iter().zip(&ends).filter(|(_, end)| end.is_none()).map(|lost| lost.0).collect();
        // A few losses are ill-conditioned solutions. Many are paths that no precision would bring home.
        if care == Care::QUICK && lost.len() <= ends.len() / 8 && target.routes.allow(Route::CloseMonodromy) {
            ends.extend(track(&target.compiled, &homotopy, &lost, Care::CLOSE, target.control)?);
        }
        for point in ends.into_iter().flatten() {
            let index = if there == TARGET { &mut target.fibre } else { &mut self.generic }
                .insert(point, care.resolution());
            let matched = &mut edge.matched[1 - end];
            matched.resize(matched.len().max(index + 1), false);
            matched[index] = true;
        }
        target.certify()?;
        target.mirror(known);
        Ok(())
    }

    /// Follows up to `budget` paths. It stops sooner if `patience` new edges in a row give nothing new.
    pub(super) fn run(
        &mut self,
        target: &mut TargetSystem,
        mut budget: usize,
        patience: usize,
        care: Care,
        random: &mut impl Rng,
    ) -> Result<(), Error> {
        let (mut idle, mut known) = (0, 0);
        // Near the end most paths are wasted, so the count is looked at often.
        let batch = target.degree.map_or(BATCH, |degree| (degree / 8).clamp(32, BATCH));
        while !target.is_done() && budget > 0 {
            let ends: Vec<_> = (0..self.edges.len()).flat_map(|edge| [(edge, 0), (edge, 1)]).collect();
            let all = ends.into_iter().map(|(edge, end)| ((edge, end), self.waiting(target, edge, end)));
            match all.max_by_key(|(_, waiting)| waiting.len()).filter(|(_, waiting)| !waiting.is_empty()) {
                Some((end, waiting)) => {
                    let indices = &waiting[waiting.len().saturating_sub(batch)..];
                    self.follow(target, end, indices, care)?;
                    budget = budget.saturating_sub(indices.len());
                }
                None => {
                    let count = target.fibre.points.len() + self.generic.points.len();
                    idle = if std::mem::replace(&mut known, count) == count { idle + 1 } else { 0 };
                    // With few solutions known, an edge is cheap and often gives nothing by chance.
                    if idle >= patience + 64 / count {
                        break;
                    }
                    // If no path reaches the target, only a loop can give new solutions.
                    self.add_edge(GENERIC, if idle % 2 == 1 { GENERIC } else { TARGET }, random);
                }
            }
        }
        Ok(())
    }
}
