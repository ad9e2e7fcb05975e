//! Follows eight paths at once, each with its own step. A lane whose path ends takes up the next.
//!
//! The predictor is the cubic through the last two points and their velocities, so it evaluates nothing.
//! The corrector takes a fixed number of Newton's steps, and their contraction sets the next step.
//! Nothing here is proved: a path that jumps or is lost only leaves a solution to be found another way.

use gb_arith::float::{Complex, LANES, LaneMask, Lanes, Lanewise};
use gb_poly::{Control, Error, parallel};

use super::clock::{Care, Clock, StepResult};
use super::compiled::Compiled;
use super::corrector::{Corrector, Homotopy, relative_square};
use super::fibre::Position;
use crate::lanes::{Numbers, one_at_a_time, vectorised};

/// The paths of one task. Lanes idle at its end, and threads at the end of all, so it is in between.
const TASK: usize = 128;

/// x + h·(velocity + u·(bend + u·twist)) after a step h that is u times the last.
#[derive(Clone, Copy)]
struct Cubic {
    x: Numbers,
    velocity: Numbers,
    bend: Numbers,
    twist: Numbers,
}

struct Tracker<'a> {
    corrector: Corrector<'a>,
    cubics: Vec<Cubic>,
    trial: Vec<Numbers>,
    clocks: [Clock; LANES],
}

impl Tracker<'_> {
    fn load(&mut self, lane: usize, path: usize, start: &Position) {
        self.clocks[lane] = Clock::starting(path);
        for (cubic, x) in self.cubics.iter_mut().zip(start) {
            cubic.x.set_lane(lane, *x);
            for z in [&mut cubic.velocity, &mut cubic.bend, &mut cubic.twist] {
                z.set_lane(lane, Complex::default());
            }
        }
    }

    /// Sets the trial point, and returns t and 1 − t there.
    fn predict(&mut self) -> [Lanes; 2] {
        let next = self.clocks.each_ref().map(Clock::next);
        let [h, u, t, s] = [0, 1, 2, 3].map(|field| Lanes(next.map(|lane| lane[field])));
        vectorised!({
            for (x, c) in self.trial.iter_mut().zip(&self.cubics) {
                one_at_a_time();
                *x = c.x + (c.velocity + (c.bend + c.twist.times(u)).times(u)).times(h);
            }
        });
        [t, s]
    }

    /// Takes the trial point, at which 1 − t is `s`, in the lanes `accepted`.
    fn advance(&mut self, accepted: LaneMask, s: Lanes, care: Care) {
        let rate =
            Lanes(self.clocks.each_ref().map(|clock| if clock.last > 0.0 { 1.0 / clock.last } else { 0.0 }));
        let (speed, size) = vectorised!({
            let (mut square, mut size) = (Lanes::ZERO, Lanes::ZERO);
            for (i, (x, c)) in self.trial.iter().zip(&mut self.cubics).enumerate() {
                let (velocity, chord) = (self.corrector.velocity(i).times(s), (*x - c.x).times(rate));
                let twist = (velocity - chord) + (c.velocity - chord);
                c.bend = accepted.select_complex(twist + (velocity - chord), c.bend);
                c.twist = accepted.select_complex(twist, c.twist);
                c.velocity = accepted.select_complex(velocity, c.velocity);
                c.x = accepted.select_complex(*x, c.x);
                (square, size) = (square + relative_square(velocity, *x), size.max(x.taxicab()));
            }
            (square.sqrt(), size)
        });
        for lane in (0..LANES).filter(|&lane| accepted.has(lane)) {
            self.clocks[lane].observe(speed.0[lane], size.0[lane], care);
        }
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
            let [t, s] = self.predict();
            let mut sizes = [Lanes::ZERO; 3];
            for k in 0..care.corrections {
                sizes[k..].fill(self.corrector.step(homotopy, &mut self.trial, t, s));
            }
            let mut accepted = [false; LANES];
            for (lane, clock) in self.clocks.iter_mut().enumerate() {
                let Some(path) = clock.path else { continue };
                match clock.judge(sizes.map(|size| size.0[lane]), care) {
                    StepResult::Accepted => accepted[lane] = true,
                    StepResult::Rejected => {}
                    StepResult::Lost => *clock = Clock::default(),
                    StepResult::Arrived => {
                        ends[path] = Some(self.trial.iter().map(|x| x.lane(lane)).collect());
                        *clock = Clock::default();
                    }
                }
            }
            self.advance(LaneMask::new(accepted), s, care);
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
    let (n, zero) = (system.programs.unknowns, Numbers::ZERO);
    let task = |starts| {
        let cubics = vec![Cubic { x: Numbers::ONE, velocity: zero, bend: zero, twist: zero }; n];
        let corrector = Corrector::new(system, care.twofold);
        Tracker { corrector, cubics, trial: vec![zero; n], clocks: Default::default() }
            .run(homotopy, starts, care, control)
    };
    // A lane never affects another, so the division into tasks changes no result.
    let size = starts.len().div_ceil(rayon::current_num_threads()).clamp(LANES, TASK);
    Ok(parallel::map(starts.chunks(size), task).into_iter().collect::<Result<Vec<_>, _>>()?.concat())
}
