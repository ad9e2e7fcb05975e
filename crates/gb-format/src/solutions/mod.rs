//! Writing solutions.

mod decimal;
mod latex;
mod plot;
mod singular;
mod table;

use std::io::{self, BufWriter, Write};

use gb_poly::Control;
use gb_solve::{Point, Solutions};

use self::decimal::Rounded;
use self::table::Table;
use crate::write::names;
use crate::{Format, System};

/// Solutions to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solved {
    /// Boxes about complex solutions.
    Complex(Solutions),
    /// Points over a prime field, or of a Boolean system.
    Finite(Solutions<Point>),
}

/// Writes the solutions of a system. Every printed disc holds the disc that it stands for.
#[derive(Clone, Debug)]
pub struct SolutionWriter<'a> {
    system: &'a System,
    format: Format,
    digits: u32,
    control: Control,
}

impl<'a> SolutionWriter<'a> {
    /// A writer of text, with ten significant digits.
    pub fn new(system: &'a System) -> Self {
        Self { system, format: Format::Text, digits: 10, control: Control::default() }
    }

    /// Sets the format.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Sets the significant digits to show where they are known. JSON always has all that are.
    #[must_use]
    pub fn digits(self, digits: u32) -> Self {
        Self { digits: digits.max(1), ..self }
    }

    /// Lets `control` stop the writing.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Writes the whole answer.
    pub fn write(&self, solved: &Solved, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        match (self.format, solved) {
            (Format::Json, Solved::Complex(solutions)) => self.json(solutions, &mut out, |solution| {
                let discs = solution.point().iter().map(Rounded::closely).map(|disc| {
                    let [re, im, radius] = [disc.re, disc.im, disc.radius].map(|number| number.text());
                    format!(r#"{{"re": {re}, "im": {im}, "radius": {radius}}}"#)
                });
                let (real, certified) = (solution.is_real(), solution.is_certified());
                (discs.collect(), Some(solution.multiplicity()), real, certified)
            }),
            (Format::Json, Solved::Finite(points)) => self.json(points, &mut out, |point| {
                (point.coordinates().iter().map(u64::to_string).collect(), point.multiplicity(), false, true)
            }),
            (Format::Singular, _) => singular::write(&Table::new(self, solved)?, &mut out),
            (Format::Latex, _) => latex::write(&Table::new(self, solved)?, &mut out),
            _ => Table::new(self, solved)?.text(&mut out),
        }?;
        out.flush()
    }

    /// One solution in a line, as in `x = 1.414213562, y = 0.50 ± 0.03`; empty if there is no such.
    #[doc(hidden)]
    pub fn line(&self, solved: &Solved, index: usize) -> String {
        let cells = table::cells(solved, index, self.digits);
        let pairs = self
            .system
            .variables()
            .iter()
            .zip(cells)
            .map(|(name, cell)| format!("{name} = {}", cell.joined()));
        pairs.collect::<Vec<_>>().join(", ")
    }

    /// Draws an SVG picture: for two unknowns and real coefficients, the real curves with the real
    /// solutions on them; otherwise each coordinate in the complex plane.
    pub fn plot(&self, solutions: &Solutions, mut out: impl Write) -> io::Result<()> {
        out.write_all(
            plot::picture(self.system, solutions, &self.control).map_err(io::Error::other)?.as_bytes(),
        )
    }

    /// `fields` gives a solution's coordinates, its multiplicity, and whether it is real and certified.
    fn json<S>(
        &self,
        solutions: &Solutions<S>,
        out: &mut impl Write,
        fields: impl Fn(&S) -> (Vec<String>, Option<usize>, bool, bool),
    ) -> io::Result<()> {
        let names: Vec<_> =
            self.system.variables().iter().map(|name| format!("\"{}\"", names::json(name))).collect();
        let dimension = solutions.dimension().map_or(-1, |dimension| dimension as i64);
        write!(
            out,
            r#"{{"variables": [{}], "dimension": {dimension}, "degree": {}, "#,
            names.join(", "),
            solutions.degree()
        )?;
        write!(out, r#""complete": {}, "method": "{}", "#, solutions.is_complete(), solutions.method())?;
        if let Some(note) = solutions.note() {
            write!(out, r#""note": "{}", "#, names::json(note))?;
        }
        write!(out, r#""solutions": ["#)?;
        for (index, solution) in solutions.iter().enumerate() {
            self.control.check().map_err(io::Error::other)?;
            let (point, multiplicity, real, certified) = fields(solution);
            let multiplicity = multiplicity.map_or("null".to_owned(), |count| count.to_string());
            write!(out, "{}\n  {{\"point\": [{}], ", if index == 0 { "" } else { "," }, point.join(", "))?;
            write!(out, r#""multiplicity": {multiplicity}, "real": {real}, "certified": {certified}}}"#)?;
        }
        writeln!(out, "{}]}}", if solutions.is_empty() { "" } else { "\n" })
    }
}
