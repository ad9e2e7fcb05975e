mod exact;

pub use exact::Component;

use std::fmt;
use std::io::Write;

use gb_arith::{BigUint, Measurement};
use gb_format::{SolutionWriter, Solved};
use gb_solve::{Method, Unproved};

use crate::typed::other_field;
use crate::{Error, Format, Options, System};

/// The answer to [`System::solve`]. It displays as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions {
    pub(crate) system: gb_format::System,
    pub(crate) solved: Solved,
    pub(crate) digits: u32,
}

/// One of some [`Solutions`]. It displays as `x = 1.414213562, y = 0.50 ± 0.03`.
#[derive(Clone, Copy, Debug)]
pub struct Solution<'a> {
    all: &'a Solutions,
    index: usize,
}

impl Options {
    /// The significant digits of each coordinate of a solution, as far as the input fixes them; 10 by default.
    #[must_use]
    pub fn digits(mut self, digits: u32) -> Self {
        self.solve.digits = digits.max(1);
        self
    }

    /// Leaves out the solutions that are proved not to be real.
    #[must_use]
    pub fn real(mut self, real: bool) -> Self {
        self.solve.real = real;
        self
    }

    /// Finds each solution's [`sensitivity`](Solution::sensitivity).
    #[must_use]
    pub fn sensitivity(mut self, sensitivity: bool) -> Self {
        self.solve.sensitivity = sensitivity;
        self
    }

    /// Gives an answer even if all its solutions are [`Unproved`], which is otherwise an error.
    #[must_use]
    pub fn unproved(mut self, unproved: bool) -> Self {
        self.solve.unproved = unproved;
        self
    }

    /// The choices for solving `system`.
    pub(crate) fn solving(&self, system: &gb_format::System) -> gb_solve::Options {
        let mut choices = self.solve.clone();
        (choices.seed, choices.proof) = (self.settings.draw_seed(), self.settings.proof);
        choices.names = system.parameter_names().iter().map(|name| format!("`{name}`")).collect();
        choices
    }
}

impl System {
    /// Every complex solution, in boxes that hold it for all values of the uncertain coefficients.
    /// Over a finite field, every point with coordinates in the field.
    ///
    /// The count of the solutions rests on random primes, unless [`Options::proof`] asks for more. With
    /// uncertain coefficients it is then undecided, unless there are as many as Bézout's theorem allows.
    ///
    /// ```
    /// let system: gb::System = "let r = 2 +/- 0.001\nx^2 + y^2 = r^2\nx*y = 1".parse()?;
    /// let solutions = system.solve(&gb::Options::default())?;
    /// assert!(solutions.is_complete() && solutions.len() == 4);
    /// for solution in solutions.iter() {
    ///     assert!(solution.is_certified() && solution.is_real());
    ///     println!("{solution}");
    /// }
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn solve(&self, options: &Options) -> Result<Solutions, Error> {
        options.refuse_checkpoint("solving")?;
        if self.eliminates()
            && let Some(image) = self.saturated(options)?
        {
            return image.solve(options);
        }
        let solved = self.solved(options)?;
        Ok(Solutions { system: self.inner.clone(), solved, digits: options.solve.digits })
    }
}

/// Evaluates `$body` for either kind of answer.
macro_rules! either {
    ($solutions:expr, $all:ident => $body:expr) => {
        match &$solutions.solved {
            Solved::Complex($all) => $body,
            Solved::Finite($all) => $body,
            Solved::General($all) => $body,
            _ => other_field(),
        }
    };
}

impl Solutions {
    /// The names of the unknowns, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        self.system.variables()
    }

    /// Where the coefficients lie.
    pub fn coefficients(&self) -> crate::Coefficients {
        self.system.coefficients()
    }

    /// The dimension of the set of solutions, or `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        either!(self, all => all.dimension())
    }

    /// The degree of the ideal: in dimension zero, the number of solutions with multiplicity.
    pub fn degree(&self) -> &BigUint {
        either!(self, all => all.degree())
    }

    /// Whether every isolated solution, for every value of the uncertain coefficients, is in a box. This
    /// rests on random primes. Over a finite field, whether every point in the field is listed.
    pub fn is_complete(&self) -> bool {
        either!(self, all => all.is_complete())
    }

    /// The route that gave the answer.
    pub fn method(&self) -> Method {
        either!(self, all => all.method())
    }

    /// Why the answer is not complete or not certified, in a sentence.
    pub fn note(&self) -> Option<&str> {
        either!(self, all => all.note())
    }

    /// The solutions that could not be certified. They are not among those listed.
    pub fn unproved(&self) -> &[Unproved] {
        either!(self, all => all.unproved())
    }

    /// Whether there are solutions but none is certified, so that only [`Options::unproved`] gave an answer.
    pub fn is_undecided(&self) -> bool {
        either!(self, all => all.is_empty() && all.left_out() == 0 && !all.unproved().is_empty())
    }

    /// What each uncertain coefficient is called: its name, or else its text. The imaginary unit may be among them.
    pub fn measurement_names(&self) -> &[String] {
        self.system.parameter_names()
    }

    /// The text in parts: the lines before the table, its cells by rows, and the lines after it.
    #[doc(hidden)]
    pub fn text_parts(&self, options: &Options) -> Result<gb_format::TextParts, Error> {
        Ok(self.writer().control(options.settings.control.clone()).parts(&self.solved)?)
    }

    /// The number of solutions listed.
    pub fn len(&self) -> usize {
        either!(self, all => all.len())
    }

    /// Whether none is listed.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The solutions listed, real ones first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Solution<'_>> {
        (0..self.len()).map(|index| Solution { all: self, index })
    }

    fn writer(&self) -> SolutionWriter<'_> {
        SolutionWriter::new(&self.system).digits(self.digits)
    }

    /// Writes the answer. Of the options, only the control applies.
    pub fn write(&self, format: Format, out: impl Write, options: &Options) -> Result<(), Error> {
        Ok(self.writer().format(format).control(options.settings.control.clone()).write(&self.solved, out)?)
    }

    /// Draws complex solutions as SVG: for two unknowns the real curves with the solutions on them,
    /// otherwise each coordinate in the complex plane. Of the options, only the control applies.
    pub fn plot(&self, out: impl Write, options: &Options) -> Result<(), Error> {
        let Solved::Complex(solutions) = &self.solved else {
            return Err(Error::invalid("points over a finite field cannot be plotted"));
        };
        Ok(self.writer().control(options.settings.control.clone()).plot(solutions, out)?)
    }
}

impl<'a> Solution<'a> {
    fn complex(&self) -> Option<&'a gb_solve::Solution> {
        let Solved::Complex(all) = &self.all.solved else { return None };
        all.iter().nth(self.index)
    }

    fn finite(&self) -> Option<&'a gb_solve::Point> {
        let Solved::Finite(all) = &self.all.solved else { return None };
        all.iter().nth(self.index)
    }

    /// A disc about each coordinate, unless the field is finite.
    pub fn discs(&self) -> Option<&'a [Measurement]> {
        self.complex().map(gb_solve::Solution::point)
    }

    /// The real and imaginary part of each coordinate in `f64`, unless the field is finite.
    pub fn estimate(&self) -> Option<Vec<(f64, f64)>> {
        self.complex().map(gb_solve::Solution::estimate)
    }

    /// The coordinates, if the field is a [`GeneralField`](crate::GeneralField).
    pub fn elements(&self) -> Option<&'a [crate::GeneralElement]> {
        let Solved::General(all) = &self.all.solved else { return None };
        all.iter().nth(self.index).map(Vec::as_slice)
    }

    /// The coordinates, if the field is that of a prime below 2^64, or the ring is Boolean.
    pub fn integers(&self) -> Option<&'a [u64]> {
        self.finite().map(gb_solve::Point::coordinates)
    }

    /// The number of solutions that coincide here, if the dimension is zero.
    pub fn multiplicity(&self) -> Option<usize> {
        self.complex().map(gb_solve::Solution::multiplicity).or_else(|| self.finite()?.multiplicity())
    }

    /// Whether the solution is proved to be real whenever the uncertain coefficients are.
    pub fn is_real(&self) -> bool {
        self.complex().is_some_and(gb_solve::Solution::is_real)
    }

    /// False if the solution is proved not to be real, or the field is finite.
    pub fn may_be_real(&self) -> bool {
        self.complex().is_some_and(gb_solve::Solution::may_be_real)
    }

    /// For each unknown, the share of its radius that is owed to each of the
    /// [measurements](Solutions::measurement_names), to first order. It needs [`Options::sensitivity`].
    pub fn sensitivity(&self) -> Option<Vec<Vec<f64>>> {
        self.complex()?.sensitivity()
    }

    /// Whether a solution is proved to be here, for every value of the uncertain coefficients.
    pub fn is_certified(&self) -> bool {
        self.complex().is_none_or(gb_solve::Solution::is_certified)
    }
}

impl fmt::Display for Solutions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.writer().write(&self.solved, &mut text).map_err(|_| fmt::Error)?;
        out.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Display for Solution<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.all.writer().line(&self.all.solved, self.index))
    }
}
