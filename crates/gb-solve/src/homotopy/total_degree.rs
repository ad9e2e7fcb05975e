//! The paths from the roots of unity: as many as the product of the degrees.

use gb_poly::Error;
use num_integer::Integer;
use rand::Rng;

use super::BATCH;
use super::clock::Care;
use super::corrector::{Homotopy, on_unit_circle};
use super::fibre::Position;
use super::target::TargetSystem;
use super::tracker::track;
use crate::route::Route;

pub(super) struct TotalDegree {
    homotopy: Homotopy<'static>,
    degrees: Vec<u32>,
    pub(super) paths: usize,
    /// Paths are taken in strides, so that the first few are a fair sample.
    stride: usize,
    /// For each path taken, the number of its end.
    ends: Vec<Option<u32>>,
}

impl TotalDegree {
    pub(super) fn new(target: &TargetSystem, random: &mut impl Rng) -> Self {
        let (degrees, paths): (Vec<_>, _) =
            (target.problem.degrees().collect(), target.problem.bezout_number());
        // Well off the real axis, near which the paths of a real system meet.
        let gamma = on_unit_circle(random.random_range(0.1..0.4));
        let stride = ((paths as f64 * 0.618) as usize..).find(|stride| stride.gcd(&paths) == 1).unwrap_or(1);
        Self {
            homotopy: Homotopy::TotalDegree { gamma, degrees: degrees.clone() },
            degrees,
            paths,
            stride,
            ends: Vec::new(),
        }
    }

    fn start(&self, path: usize) -> Position {
        let mut rest = (path as u128 * self.stride as u128 % self.paths as u128) as usize;
        let root = |&degree: &u32| {
            let digit;
            (rest, digit) = rest.div_rem(&(degree as usize));
            on_unit_circle(digit as f64 / f64::from(degree))
        };
        self.degrees.iter().map(root).collect()
    }

    fn follow(&mut self, target: &mut TargetSystem, paths: &[usize], care: Care) -> Result<(), Error> {
        let route = if care == Care::QUICK { Route::TotalDegree } else { Route::CloseTotalDegree };
        if !target.routes.allow(route) {
            // The paths count as lost.
            return Ok(());
        }
        let starts: Vec<_> = paths.iter().map(|&path| self.start(path)).collect();
        for (&path, end) in
            paths.iter().zip(track(&target.compiled, &self.homotopy, &starts, care, target.control)?)
        {
            self.ends[path] = end.map(|end| target.fibre.insert(end, care.resolution()) as u32);
        }
        target.certify()
    }

    /// Takes new paths until `count` are taken or the target has all its solutions.
    pub(super) fn advance(&mut self, target: &mut TargetSystem, count: usize) -> Result<(), Error> {
        while self.ends.len() < count.min(self.paths) && !target.is_done() {
            let paths: Vec<_> = (self.ends.len()..count.min(self.paths)).take(BATCH).collect();
            self.ends.resize(self.ends.len() + paths.len(), None);
            self.follow(target, &paths, Care::QUICK)?;
        }
        Ok(())
    }

    /// The paths that were lost, those whose end is shaky, and those that share their end, so that one jumped.
    pub(super) fn doubtful(&self, target: &TargetSystem) -> Vec<usize> {
        let mut arrivals = vec![0u32; target.fibre.points.len()];
        self.ends.iter().flatten().for_each(|&end| arrivals[end as usize] += 1);
        target.shaky.iter().for_each(|&end| arrivals[end] += 1);
        let shared = (0..self.ends.len())
            .filter(|&path| self.ends[path].is_some_and(|end| arrivals[end as usize] > 1));
        shared.chain((0..self.ends.len()).filter(|&path| self.ends[path].is_none())).collect()
    }

    /// Follows `paths` again, closely.
    pub(super) fn retry(&mut self, target: &mut TargetSystem, paths: &[usize]) -> Result<(), Error> {
        for paths in paths.chunks(BATCH / 8) {
            if !target.is_done() {
                self.follow(target, paths, Care::CLOSE)?;
            }
        }
        Ok(())
    }
}
