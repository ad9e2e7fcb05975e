//! Writing the dimension, the degree and the Hilbert series.

use std::io::{self, Write};

use gb_quotient::{HilbertSeries, Size};
use num_traits::{One, Signed};

use super::answers::{aligned, finish, joined, unsupported};
use super::{BasisWriter, Format};

impl BasisWriter<'_> {
    /// Writes the dimension (−1 for no solution), the degree and the Hilbert series. Not for Singular.
    #[doc(hidden)]
    pub fn write_summary(&self, size: &Size, series: &HilbertSeries, out: impl Write) -> io::Result<()> {
        let (dimension, degree) = (size.dimension().map_or(-1, |dimension| dimension as i64), size.degree());
        let text = match self.format {
            Format::Text => format!("dimension: {dimension}\ndegree: {degree}\nHilbert series: {series}\n"),
            Format::Json => format!(
                "{{\"dimension\": {dimension}, \"degree\": {degree}, \"hilbert_series\": \
                 {{\"numerator\": [{}], \"denominator_power\": {}}}}}\n",
                joined(series.numerator().iter().map(|(c, exponent)| format!("[{c}, {exponent}]")), ", "),
                series.denominator_power()
            ),
            Format::Latex => aligned([
                format!("\\dim I &= {dimension}"),
                format!("\\deg I &= {degree}"),
                format!("H(t) &= {}", latex_series(series)),
            ]),
            Format::Singular | Format::Csv => return Err(unsupported("text, JSON or LaTeX")),
        };
        finish(&text, out)
    }
}

fn latex_series(series: &HilbertSeries) -> String {
    let terms = series.numerator().iter().map(|(coefficient, exponent)| {
        let (sign, magnitude) = (if coefficient.is_negative() { "-" } else { "+" }, coefficient.magnitude());
        let factor = if magnitude.is_one() && *exponent > 0 { String::new() } else { magnitude.to_string() };
        match exponent {
            0 => format!("{sign}{factor}"),
            1 => format!("{sign}{factor}t"),
            _ => format!("{sign}{factor}t^{{{exponent}}}"),
        }
    });
    let numerator = joined(terms, "");
    match (numerator.trim_start_matches('+'), series.denominator_power()) {
        ("", _) => "0".to_owned(),
        (numerator, 0) => numerator.to_owned(),
        (numerator, 1) => format!("\\frac{{{numerator}}}{{1-t}}"),
        (numerator, power) => format!("\\frac{{{numerator}}}{{(1-t)^{{{power}}}}}"),
    }
}
