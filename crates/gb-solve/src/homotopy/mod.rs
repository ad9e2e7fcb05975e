//! Guesses by path tracking, for an exact square system. Every end is certified, and the search stops at
//! the number of solutions that a basis gives, so its cost is about linear in that number.

mod clock;
mod compiled;
mod corrector;
mod fibre;
mod generic;
mod monodromy;
mod target;
mod total_degree;
mod tracker;

use gb_poly::Error;
use rand::SeedableRng;
use rand::rngs::SmallRng;

use self::clock::Care;
use self::compiled::Compiled;
use self::monodromy::Monodromy;
use self::target::{Filter, TargetSystem};
use self::total_degree::TotalDegree;
use crate::certify::Roots;
use crate::route::Route;
use crate::system::Problem;
use crate::{Context, MOST_SOLUTIONS};

/// The paths between two looks at the count of solutions.
const BATCH: usize = 2048;
/// The paths that show whether nearly all lead to solutions.
const SAMPLE: usize = 16;
/// Monodromy takes about so many paths for each solution. A start system with fewer is better.
const MONODROMY_PATHS: usize = 5;
/// The paths for each solution, and besides, after which a first search gives way to algebra.
const FIRST_BUDGET: [usize; 2] = [24, 256];
/// The same for the second search, which is the last hope if there are thousands of solutions.
const SECOND_BUDGET: [usize; 2] = [128, 1024];

pub(crate) struct Tracking<'a> {
    target: TargetSystem<'a>,
    total_degree: TotalDegree,
    monodromy: Option<Monodromy>,
    random: SmallRng,
}

impl<'a> Tracking<'a> {
    /// `None` if the system does not suit floats. Only solutions that pass the `filter` are kept.
    pub(crate) fn new<'c: 'a>(
        context: &mut Context<'c>,
        problem: &'a Problem,
        filter: Filter<'a>,
    ) -> Result<Option<Self>, Error> {
        let Some(compiled) = Compiled::new(problem)?.filter(|_| problem.bezout_number() > 0) else {
            return Ok(None);
        };
        let (accuracy, control, mut random) =
            (context.accuracy, context.control, SmallRng::from_rng(&mut context.random));
        let (fibre, shaky, roots) = Default::default();
        let target = TargetSystem {
            problem,
            compiled,
            filter,
            accuracy,
            fibre,
            tried: 0,
            shaky,
            roots,
            degree: None,
            reports: context.reports,
            routes: context.routes,
            control,
        };
        Ok(Some(Self {
            total_degree: TotalDegree::new(&target, &mut random),
            target,
            monodromy: None,
            random,
        }))
    }

    pub(crate) fn roots(&mut self) -> &mut Roots {
        &mut self.target.roots
    }

    /// Whether there are as many solutions as Bézout's theorem allows, all found. Then no basis is needed.
    pub(crate) fn meets_bezout(&mut self) -> Result<bool, Error> {
        let (paths, target) = (&mut self.total_degree, &mut self.target);
        if paths.paths > MOST_SOLUTIONS {
            return Ok(false);
        }
        paths.advance(target, SAMPLE)?;
        if !paths.doubtful(target).is_empty() {
            return Ok(false);
        }
        paths.advance(target, paths.paths)?;
        let doubtful = paths.doubtful(target);
        // So few may be accidents. More are a property of the system.
        if target.roots.count() < paths.paths && doubtful.len() <= paths.paths.div_ceil(64) {
            paths.retry(target, &doubtful)?;
        }
        Ok(target.roots.count() == paths.paths)
    }

    fn by_monodromy(&mut self, budget: usize, patience: usize, care: Care) -> Result<(), Error> {
        let route = if care == Care::QUICK { Route::Monodromy } else { Route::CloseMonodromy };
        if self.target.is_done() || !self.target.routes.allow(route) {
            return Ok(());
        }
        self.target.mirror(0);
        let graph = self.monodromy.get_or_insert_with(|| Monodromy::new(&self.target, &mut self.random));
        graph.run(&mut self.target, budget, patience, care, &mut self.random)
    }

    /// Looks for all `degree` solutions in the way that should be cheapest.
    pub(crate) fn search(&mut self, degree: usize) -> Result<(), Error> {
        self.target.degree = Some(degree);
        self.target.report();
        let few_paths = self.total_degree.paths <= MONODROMY_PATHS * degree + FIRST_BUDGET[1] / 4;
        if few_paths && self.target.routes.allow(Route::TotalDegree) {
            return self.total_degree.advance(&mut self.target, usize::MAX);
        }
        self.by_monodromy(FIRST_BUDGET[0] * degree + FIRST_BUDGET[1], 2, Care::QUICK)
    }

    /// Looks for the rest in the other way, and with more care.
    pub(crate) fn search_closely(&mut self) -> Result<(), Error> {
        let budget = SECOND_BUDGET[0] * self.target.degree.unwrap_or(0) + SECOND_BUDGET[1];
        let start_first = self.monodromy.is_none();
        if start_first {
            self.by_all_paths(budget)?;
        }
        if !self.target.is_done() && self.target.routes.allow(Route::GenericStart) {
            generic::search(&mut self.target, budget / 4, &mut self.random)?;
        }
        self.by_monodromy(budget / 8, 3, Care::QUICK)?;
        self.by_monodromy(budget / 16, 2, Care::CLOSE)?;
        if start_first { Ok(()) } else { self.by_all_paths(budget) }
    }

    /// Takes all paths from the start system if they are within the budget, and the doubtful ones again.
    fn by_all_paths(&mut self, budget: usize) -> Result<(), Error> {
        let (paths, target) = (&mut self.total_degree, &mut self.target);
        if paths.paths > budget {
            return Ok(());
        }
        paths.advance(target, usize::MAX)?;
        let doubtful = paths.doubtful(target);
        paths.retry(target, &doubtful[..doubtful.len().min(budget / 16)])
    }
}
