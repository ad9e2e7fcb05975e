//! Follows eight paths at once, each with its own step. A lane whose path ends takes up the next.
//!
//! The predictor is the cubic through the last two points and their velocities, so it evaluates nothing.
//! The corrector takes a fixed number of Newton's steps, and their contraction sets the next step in t.
//! Nothing here is proved: a path that jumps or is lost only leaves a solution to be found another way.

use gb_arith::float::{Complex, LANES, LaneMask, Lanes, Lanewise};
use gb_poly::{Control, Error};
use rayon::prelude::*;

use super::compiled::Compiled;
use super::corrector::{Corrector, Homotopy};
use super::fibre::Position;
use crate::lanes::{Numbers, vectorised};

/// The paths of one task. Lanes idle at its end, and threads at the end of all, so it is in between.
const TASK: usize = 128;
const FIRST_STEP: f64 = 0.01;
/// The most that one step may grow, or shrink after a success.
const GROWTH: f64 = 2.0;
/// The error of a prediction that is aimed at, even where Newton's method would forgive more.
const PREDICTION_ERROR: f64 = 0.03;
/// A correction under this is as good as none.
const NOISE: f64 = 1e-10;

/// How closely paths are followed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Care {
    /// The ratio of Newton's second step to its first that is aimed at. Five times as much is a failure.
    contraction: f64,
    corrections: usize,
    /// A path that cannot jump to its end from this close is taken to diverge or to end in a multiple solution.
    closest: f64,
    most_steps: u32,
    twofold: bool,
}

impl Care {
    pub(super) const QUICK: Self =
        Self { contraction: 0.04, corrections: 2, closest: 1e-9, most_steps: 1000, twofold: false };
    pub(super) const CLOSE: Self =
        Self { contraction: 0.02, corrections: 3, closest: 1e-28, most_steps: 4000, twofold: true };
}

/// x + h·(velocity + u·(bend + u·twist)) after a step h that is u times the last.
#[derive(Clone, Copy)]
struct Cubic {
    x: Numbers,
    velocity: Numbers,
    bend: Numbers,
    twist: Numbers,
}

/// Where one lane is on its path.
#[derive(Clone, Copy, Default)]
struct Clock {
    path: Option<usize>,
    /// t and 1 − t are both kept, since each is exact near its own end.
    t: f64,
    s: f64,
    /// The next step and the last. A path begins with a step of zero, which finds its velocity.
    step: f64,
    last: f64,
    steps: u32,
}

enum Verdict {
    Accepted,
    Rejected,
    Arrived,
    Lost,
}

impl Clock {
    /// Judges a step whose first, second and last corrections had these sizes, and chooses the next.
    fn judge(&mut self, [first, second, last]: [f64; 3], care: Care) -> Verdict {
        let contraction = if second < NOISE { 0.0 } else { second / first };
        let excess = (contraction / care.contraction).max(first / PREDICTION_ERROR);
        let good = excess < 5.0 && last.is_finite();
        self.steps += 1;
        if good {
            (self.t, self.s, self.last) = (self.t + self.step, self.s - self.step, self.step);
        }
        // The error of the predictor is of fourth order.
        let factor = if good { excess.sqrt().sqrt().recip().min(GROWTH) } else { 1.0 / GROWTH };
        self.step = if good && self.step == 0.0 { FIRST_STEP } else { self.step * factor };
        self.step = if self.step * 1.25 > self.s { self.s } else { self.step };
        let stuck = self.s < care.closest || self.step < (self.t.min(self.s) * 1e-12).max(care.closest / 1e3);
        match good {
            true if self.s == 0.0 && last < NOISE.sqrt() / 100.0 => Verdict::Arrived,
            _ if self.steps > care.most_steps || !good && stuck => Verdict::Lost,
            true if self.s > 0.0 && self.s < care.closest => Verdict::Lost,
            true => Verdict::Accepted,
            false => Verdict::Rejected,
        }
    }
}

struct Tracker<'a> {
    corrector: Corrector<'a>,
    cubics: Vec<Cubic>,
    trial: Vec<Numbers>,
    clocks: [Clock; LANES],
}

impl Tracker<'_> {
    fn lanes(&self, field: impl Fn(&Clock) -> f64) -> Lanes {
        Lanes(self.clocks.each_ref().map(field))
    }

    fn load(&mut self, lane: usize, path: usize, start: &Position) {
        self.clocks[lane] = Clock { path: Some(path), s: 1.0, ..Clock::default() };
        for (cubic, x) in self.cubics.iter_mut().zip(start) {
            cubic.x.set_lane(lane, *x);
            for z in [&mut cubic.velocity, &mut cubic.bend, &mut cubic.twist] {
                z.set_lane(lane, Complex::default());
            }
        }
    }

    fn predict(&mut self) {
        let h = self.lanes(|clock| clock.step);
        let u = self.lanes(|clock| if clock.last > 0.0 { clock.step / clock.last } else { 0.0 });
        vectorised!({
            for (x, c) in self.trial.iter_mut().zip(&self.cubics) {
                *x = c.x + (c.velocity + (c.bend + c.twist.times(u)).times(u)).times(h);
            }
        });
    }

    /// Takes the trial point in the lanes `accepted`.
    fn advance(&mut self, accepted: LaneMask) {
        let rate = self.lanes(|clock| if clock.last > 0.0 { 1.0 / clock.last } else { 0.0 });
        vectorised!({
            for (i, (x, c)) in self.trial.iter().zip(&mut self.cubics).enumerate() {
                let (velocity, chord) = (self.corrector.velocity(i), (*x - c.x).times(rate));
                let twist = (velocity - chord) + (c.velocity - chord);
                c.bend = accepted.select_complex(twist + (velocity - chord), c.bend);
                c.twist = accepted.select_complex(twist, c.twist);
                c.velocity = accepted.select_complex(velocity, c.velocity);
                c.x = accepted.select_complex(*x, c.x);
            }
        });
    }

    fn run(
        &mut self,
        homotopy: &Homotopy,
        starts: &[Position],
        care: Care,
        control: &Control,
    ) -> Result<Ends, Error> {
        let (mut ends, mut waiting) = (vec![None; starts.len()], starts.iter().enumerate());
        loop {
            for lane in 0..LANES {
                if let Some((path, start)) =
                    self.clocks[lane].path.is_none().then(|| waiting.next()).flatten()
                {
                    self.load(lane, path, start);
                }
            }
            if self.clocks.iter().all(|clock| clock.path.is_none()) {
                return Ok(ends);
            }
            control.check()?;
            self.predict();
            let (t, s) = (self.lanes(|clock| clock.t + clock.step), self.lanes(|clock| clock.s - clock.step));
            let mut sizes = [Lanes::ZERO; 3];
            for k in 0..care.corrections {
                sizes[k..].fill(self.corrector.step(homotopy, &mut self.trial, t, s));
            }
            let mut accepted = [false; LANES];
            for (lane, clock) in self.clocks.iter_mut().enumerate() {
                let Some(path) = clock.path else { continue };
                match clock.judge(sizes.map(|size| size.0[lane]), care) {
                    Verdict::Accepted => accepted[lane] = true,
                    Verdict::Rejected => {}
                    Verdict::Lost => *clock = Clock::default(),
                    Verdict::Arrived => {
                        ends[path] = Some(self.trial.iter().map(|x| x.lane(lane)).collect());
                        *clock = Clock::default();
                    }
                }
            }
            self.advance(LaneMask::new(accepted));
        }
    }
}

/// Where each path ends, if that is a finite and simple solution.
pub(super) type Ends = Vec<Option<Position>>;

pub(super) fn track(
    system: &Compiled,
    homotopy: &Homotopy,
    starts: &[Position],
    care: Care,
    control: &Control,
) -> Result<Ends, Error> {
    let (n, zero) = (system.shape.unknowns, Numbers::ZERO);
    let task = |starts| {
        let cubics = vec![Cubic { x: Numbers::ONE, velocity: zero, bend: zero, twist: zero }; n];
        let corrector = Corrector::new(system, care.twofold);
        Tracker { corrector, cubics, trial: vec![zero; n], clocks: Default::default() }
            .run(homotopy, starts, care, control)
    };
    // A lane never affects another, so the division into tasks changes no result.
    let size = starts.len().div_ceil(rayon::current_num_threads()).clamp(LANES, TASK);
    Ok(starts.par_chunks(size).map(task).collect::<Result<Vec<_>, _>>()?.concat())
}
