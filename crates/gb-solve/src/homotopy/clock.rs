//! Where one path is, and the choice of its next step.
//!
//! Time is τ = −log(1 − t). Near its end a path behaves like a power of 1 − t, so in τ it takes long steps
//! whether it converges or diverges. Once it has nearly stopped, Newton's method tries to jump to t = 1.

const FIRST_STEP: f64 = 0.01;
/// The most that one step may grow, and what a failure divides it by.
const GROWTH: f64 = 2.0;
/// The error of a prediction that is aimed at, even where Newton's method would forgive more.
const PREDICTION_ERROR: f64 = 0.06;
/// A step fails if its errors are so many times those aimed at.
const FAILURE: f64 = 3.0;
/// The speed under which the first jump is tried. After a failure the path must slow by `JUMP_RATIO`.
const FIRST_JUMP: f64 = 0.1;
const JUMP_RATIO: f64 = 6.0;
/// Before this time a large path may only be passing through large constants.
const EARLIEST_DIVERGENCE: f64 = 20.0;
/// Past this time, 1 − t underflows.
const LATEST: f64 = 700.0;

/// How closely paths are followed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Care {
    /// The ratio of Newton's second step to its first that is aimed at.
    contraction: f64,
    pub(super) corrections: usize,
    pub(super) twofold: bool,
    /// A correction under this is as good as none.
    noise: f64,
    /// A path that is larger is taken to diverge.
    largest: f64,
    /// A path that needs steps under this share of its time is lost in rounding errors.
    shortest: f64,
    most_steps: u32,
}

impl Care {
    pub(super) const QUICK: Self = Self {
        contraction: 0.08,
        corrections: 2,
        twofold: false,
        noise: 1e-9,
        largest: 1e7,
        shortest: 1e-6,
        most_steps: 500,
    };
    pub(super) const CLOSE: Self = Self {
        contraction: 0.03,
        corrections: 3,
        twofold: true,
        noise: 1e-13,
        largest: 1e12,
        shortest: 1e-8,
        most_steps: 1000,
    };

    /// Ends that agree to this share are taken for one.
    pub(super) fn resolution(self) -> f64 {
        10.0 * self.noise
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Following,
    Jumping,
    /// At t = 1, but not yet converged.
    Polishing,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Clock {
    pub(super) path: Option<usize>,
    stage: Stage,
    time: f64,
    /// The next step and the last. A path begins with a step of zero, which finds its velocity.
    step: f64,
    pub(super) last: f64,
    steps: u32,
    speed: f64,
    jump_speed: f64,
}

pub(super) enum StepResult {
    Accepted,
    Rejected,
    Arrived,
    Lost,
}

impl Clock {
    pub(super) fn starting(path: usize) -> Self {
        Self { path: Some(path), jump_speed: FIRST_JUMP, ..Self::default() }
    }

    /// The length of the next step, its ratio to the last, and t and 1 − t after it.
    pub(super) fn next(&self) -> [f64; 4] {
        // What is left of a path to a simple solution is proportional to 1 − t, so it equals the velocity.
        if self.stage != Stage::Following {
            return [1.0, 0.0, 1.0, 0.0];
        }
        let time = self.time + self.step;
        let s = (-time).exp();
        let t = if time < 1e-4 { time * (1.0 - time / 2.0) } else { 1.0 - s };
        [self.step, if self.last > 0.0 { self.step / self.last } else { 0.0 }, t, s]
    }

    /// Judges a step whose first, second and last corrections had these sizes, and chooses the next.
    pub(super) fn judge(&mut self, [first, second, last]: [f64; 3], care: Care) -> StepResult {
        let contraction = if second < care.noise { 0.0 } else { second / first };
        let excess = (contraction / care.contraction).max(first / PREDICTION_ERROR);
        let good = excess < FAILURE && last.is_finite();
        self.steps += 1;
        match self.stage {
            _ if self.steps > care.most_steps => StepResult::Lost,
            Stage::Following => self.follow(good, excess, care),
            // A jump that is corrected by more than half its length may land on another path's end.
            Stage::Jumping if !good || first > self.speed / 2.0 + care.noise => {
                (self.stage, self.jump_speed) = (Stage::Following, self.speed / JUMP_RATIO);
                // So slow a path that still cannot jump ends in a multiple solution.
                if self.speed < 1e3 * care.noise { StepResult::Lost } else { StepResult::Rejected }
            }
            Stage::Polishing if !good => StepResult::Lost,
            _ if last < care.resolution() => StepResult::Arrived,
            _ => {
                (self.stage, self.last) = (Stage::Polishing, 0.0);
                StepResult::Accepted
            }
        }
    }

    fn follow(&mut self, good: bool, excess: f64, care: Care) -> StepResult {
        if !good {
            self.step /= GROWTH;
            let stuck = self.step <= self.time.max(care.noise) * care.shortest;
            return if stuck { StepResult::Lost } else { StepResult::Rejected };
        }
        (self.time, self.last) = (self.time + self.step, self.step);
        // The error of the predictor is of fourth order.
        let factor = excess.sqrt().sqrt().recip().min(GROWTH);
        self.step = if self.step == 0.0 { FIRST_STEP } else { (self.step * factor).min(LATEST - self.time) };
        if self.time < LATEST { StepResult::Accepted } else { StepResult::Lost }
    }

    /// Takes note of the path's relative speed and its size after a step that was accepted.
    pub(super) fn observe(&mut self, speed: f64, size: f64, care: Care) {
        if size > care.largest && self.time > EARLIEST_DIVERGENCE {
            *self = Self::default();
        } else if self.stage == Stage::Following && self.time > 1.0 && speed < self.jump_speed {
            (self.stage, self.speed) = (Stage::Jumping, speed);
        }
    }
}
