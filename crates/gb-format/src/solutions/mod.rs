//! Writing solutions.

mod csv;
mod exact;
mod floats;
mod general;
mod json;
mod latex;
mod plot;
mod remarks;
mod rows;
mod singular;
mod summary;
mod table;

use std::io::{self, BufWriter, Write};

use gb_arith::GeneralElement;
use gb_poly::Control;
use gb_solve::{Point, Solutions};

pub(crate) use self::rows::{RowText, RowWriter};
use self::table::SolutionTable;
use crate::{Format, System};

/// The lines before a table, its cells by rows, and the lines after it.
#[doc(hidden)]
pub type TextParts = (Vec<String>, Vec<Vec<String>>, Vec<String>);

/// Solutions to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solved {
    /// Boxes about complex solutions.
    Complex(Solutions),
    /// Points over a prime field, or of a Boolean system.
    Finite(Solutions<Point>),
    /// Points over any other finite field; over an infinite one, only their number.
    General(Solutions<Vec<GeneralElement>>),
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
        match self.format {
            Format::Json => self.json(solved, &mut out),
            Format::Csv => {
                out.write_all(self.csv_header(&[]).as_bytes()).and_then(|()| self.csv(solved, "", &mut out))
            }
            Format::Singular => {
                singular::write(&SolutionTable::new(self, solved)?.all_in_heading(), &mut out)
            }
            Format::Latex => latex::write(&SolutionTable::new(self, solved)?.all_in_heading(), &mut out),
            _ => SolutionTable::new(self, solved)?.text(&mut out),
        }?;
        out.flush()
    }

    /// The text in parts: the lines before the table, its cells by rows, and the lines after it.
    #[doc(hidden)]
    pub fn parts(&self, solved: &Solved) -> io::Result<TextParts> {
        let SolutionTable { heading, rows, remarks, .. } = SolutionTable::new(self, solved)?;
        Ok((heading, rows.iter().map(|row| row.iter().map(table::Cell::joined).collect()).collect(), remarks))
    }

    /// One solution in a line, as in `x = 1.414213562, y = 0.50 ± 0.03`; empty if there is no such.
    #[doc(hidden)]
    pub fn line(&self, solved: &Solved, index: usize) -> String {
        let cells = table::cells(self.system, solved, index, self.digits, Format::Text);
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
}
