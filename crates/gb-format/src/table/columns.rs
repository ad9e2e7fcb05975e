//! Which column replaces which constant, and what a row says of each.

use std::borrow::Cow;

use csv::ByteRecord;
use gb_solve::internal::Given;

use super::number::{DecimalMark, read_quantity, read_usual};
use super::{decimal_mark, is_blank, text};
use crate::System;
use crate::read::error::quoted;

/// The meaning of a table's columns.
#[doc(hidden)]
#[derive(Debug)]
pub struct Columns {
    names: Vec<String>,
    replaced: Vec<String>,
    /// For each constant that is replaced, the columns of its value and of its radius.
    places: Vec<[Option<usize>; 2]>,
    labels: Vec<usize>,
    /// The labels that hold numbers.
    numeric_labels: Vec<usize>,
    delimiter: u8,
    mark: DecimalMark,
    notes: Vec<String>,
}

/// A name as it is compared: NumPy writes `#` before a header, and people write spaces for `_`.
fn tidied(name: &str) -> String {
    name.trim_matches(['#', ' ', '"']).split_whitespace().collect::<Vec<_>>().join("_")
}

/// The constants that a column may mean, each with 0 for its value or 1 for its radius, and whether the
/// case is the same.
fn meanings<'a>(name: &str, constants: &'a [String]) -> (Vec<(&'a String, usize)>, bool) {
    let name = tidied(name);
    let (stem, ending) =
        name.split_at_checked(name.len().saturating_sub("_radius".len())).unwrap_or_default();
    let readings = [Some(name.as_str()), ending.eq_ignore_ascii_case("_radius").then_some(stem)];
    let found = |is_same: &dyn Fn(&str, &str) -> bool| {
        let named = |part: usize| {
            constants.iter().filter(move |c| readings[part].is_some_and(|name| is_same(c, name)))
        };
        let values: Vec<_> = named(0).map(|constant| (constant, 0)).collect();
        if values.is_empty() { named(1).map(|constant| (constant, 1)).collect() } else { values }
    };
    match found(&|a, b| a == b) {
        exact if !exact.is_empty() => (exact, true),
        _ => (
            found(&|a, b| a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))),
            false,
        ),
    }
}

/// What stands before the unit of `d (mm)` or `d [mm]`.
fn before_unit(name: &str) -> Option<&str> {
    name.ends_with([')', ']']).then(|| name.rsplit_once(['(', '[']))?.map(|(name, _)| name)
}

pub(super) fn may_name(name: &str, constants: &[String]) -> bool {
    [Some(name), before_unit(name)].into_iter().flatten().any(|name| !meanings(name, constants).0.is_empty())
}

pub(super) fn none_matches(start: &[u8], constants: &[String]) -> String {
    let first = start.split(|byte| b"\r\n".contains(byte)).map(text).find(|line| !line.is_empty());
    match (first, constants) {
        (_, []) => "the model has no `let NAME = NUMBER` for a column to replace".to_owned(),
        (None, _) => "the table is empty".to_owned(),
        (Some(first), _) => format!(
            "no column has the name of a `let` of the model, {}: the first row is {}",
            quoted(&constants.join(", ")),
            quoted(&first)
        ),
    }
}

impl Columns {
    pub(super) fn new(
        header: &ByteRecord,
        sample: &[ByteRecord],
        delimiter: u8,
        constants: &[String],
    ) -> Result<Self, String> {
        let mut names: Vec<_> = header.iter().map(|cell| text(cell).into_owned()).collect();
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let (replaced, places, labels, numeric_labels, notes) = Default::default();
        let mut columns = Self {
            names,
            replaced,
            places,
            labels,
            numeric_labels,
            delimiter,
            mark: DecimalMark::Mixed,
            notes,
        };
        columns.assign(constants)?;
        for column in columns.labels.clone() {
            columns.examine_label(column, constants)?;
        }
        let numeric: Vec<_> = columns.places.iter().flatten().flatten().collect();
        let mut cells = sample.iter().flat_map(|row| numeric.iter().filter_map(|&&column| row.get(column)));
        columns.mark = decimal_mark(&mut cells, delimiter);
        let holds_numbers = |&column: &usize| {
            let mut cells = sample.iter().filter_map(|row| row.get(column)).filter(|cell| !is_blank(cell));
            let is_number = |cell| {
                [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| read_quantity(cell, mark).is_ok())
            };
            cells.next().is_some_and(is_number)
        };
        columns.numeric_labels = columns.labels.iter().copied().filter(holds_numbers).collect();
        Ok(columns)
    }

    fn in_header(&self, column: usize, cause: &str) -> String {
        format!("the header, column {} ({}): {cause}", column + 1, quoted(&self.names[column]))
    }

    fn assign(&mut self, constants: &[String]) -> Result<(), String> {
        let all: Vec<_> = self.names.iter().map(|name| meanings(name, constants)).collect();
        for (column, (found, is_exact)) in all.iter().enumerate() {
            // `D` beside `d` is a label.
            let is_taken = !is_exact && all.iter().any(|(other, is_exact)| *is_exact && other == found);
            let (constant, part) = match found[..] {
                [(a, _), (b, _), ..] => {
                    return Err(self.in_header(column, &format!("this may be `{a}` or `{b}`")));
                }
                [meaning] if !is_taken => meaning,
                _ => {
                    self.labels.push(column);
                    continue;
                }
            };
            if !self.replaced.contains(constant) {
                self.replaced.push(constant.clone());
                self.places.push([None; 2]);
            }
            let place = self.replaced.iter().position(|name| name == constant).unwrap_or_default();
            if let Some(earlier) = self.places[place][part].replace(column) {
                return Err(self.in_header(column, &format!("column {} has the same meaning", earlier + 1)));
            }
        }
        Ok(())
    }

    /// Objects to a label that seems meant for a constant, and gives it a name of its own.
    fn examine_label(&mut self, column: usize, constants: &[String]) -> Result<(), String> {
        let name = &self.names[column];
        let has_column = |&(constant, part): &(&String, usize)| {
            self.replaced
                .iter()
                .zip(&self.places)
                .any(|(name, places)| name == constant && places[part].is_some())
        };
        let with_unit = before_unit(name).map_or(Vec::new(), |name| meanings(name, constants).0);
        if let Some((constant, _)) = with_unit.iter().find(|meaning| !has_column(meaning)) {
            let cause =
                format!("this may be meant for `{constant}`: units are not converted, so leave it out");
            return Err(self.in_header(column, &cause));
        }
        let tidy = tidied(name);
        if let Some((stem, ending)) = tidy.rsplit_once('_')
            && (ending.eq_ignore_ascii_case("radius") || may_name(stem, constants))
        {
            let advice = "a column NAME replaces the value of `let NAME`, and NAME_radius its uncertainty";
            self.notes.push(format!("the column {} is only a label: {advice}", quoted(name)));
        }
        if name.is_empty() || self.names[..column].contains(name) {
            self.names[column] = format!("{name} (column {})", column + 1).trim().to_owned();
        }
        Ok(())
    }

    /// The constants that have a column.
    pub fn replaced(&self) -> &[String] {
        &self.replaced
    }

    /// The first of these constants whose value no column gives.
    pub fn lacks<'a>(&self, constants: &'a [String]) -> Option<&'a String> {
        let has_value = |name| {
            self.replaced.iter().zip(&self.places).any(|(known, places)| known == name && places[0].is_some())
        };
        constants.iter().find(|&name| !has_value(name))
    }

    /// What may have been meant otherwise, once the model has been read for these columns.
    pub fn notes(&self, model: &System) -> Vec<String> {
        let idle = self.replaced.iter().filter(|name| !model.parameter_names().contains(name));
        let idle = idle.map(|name| format!("the column for `{name}` is not used: no equation depends on it"));
        self.notes.iter().cloned().chain(idle).chain(self.note_on_unfed(model)).collect()
    }

    /// Numbers that feed nothing, beside a `let` that nothing feeds, are usually a typing error.
    fn note_on_unfed(&self, model: &System) -> Option<String> {
        let unfed: Vec<_> = model
            .constants()
            .iter()
            .filter(|name| !self.replaced.contains(name))
            .map(String::as_str)
            .collect();
        let passed_over: Vec<_> =
            self.numeric_labels.iter().map(|&column| self.names[column].as_str()).collect();
        (!unfed.is_empty() && !passed_over.is_empty()).then(|| {
            format!(
                "no column gives {}, which keeps the model's value, while the numbers under {} are only a label",
                quoted(&unfed.join(", ")),
                quoted(&passed_over.join(", "))
            )
        })
    }

    /// The names of the other columns.
    pub(super) fn label_names(&self) -> Vec<String> {
        self.labels.iter().map(|&column| self.names[column].clone()).collect()
    }

    /// The cells of the other columns.
    pub(super) fn labels<'a>(&'a self, row: &'a ByteRecord) -> impl Iterator<Item = Cow<'a, str>> + Clone {
        self.labels.iter().map(|&column| text(row.get(column).unwrap_or_default()))
    }

    /// A label may begin with `#` too, but then its row has numbers.
    pub(super) fn is_comment(&self, row: &ByteRecord) -> bool {
        let is_number = |cell| read_quantity(cell, self.mark).is_ok();
        row.as_slice().starts_with(b"#") && !row.iter().any(is_number)
    }

    /// Appends what the row says of each constant that is replaced; or appends nothing, and says why.
    pub(super) fn read(&self, row: &ByteRecord, given: &mut Vec<Given>) -> Result<(), String> {
        let length = given.len();
        self.refuse_shape(row)?;
        for &places in &self.places {
            let usual = if let [Some(column), None] = places { row.get(column) } else { None };
            match usual.and_then(|cell| read_usual(cell, self.mark)) {
                None => {
                    let unusual = self.constant(row, places).inspect_err(|_| given.truncate(length))?;
                    given.push(unusual);
                }
                value => given.push(Given { value, radius: None }),
            }
        }
        Ok(())
    }

    fn refuse_shape(&self, row: &ByteRecord) -> Result<(), String> {
        if let Some(column) = (self.names.len()..row.len()).find(|&column| !is_blank(&row[column])) {
            let hint =
                if self.delimiter == b',' { ": is a comma part of a number or of a label?" } else { "" };
            return Err(format!("column {}: the header has only {}{hint}", column + 1, self.names.len()));
        }
        let holds_a_row = |cell: &[u8]| {
            let has_cells =
                |line: &[u8]| line.split(|&byte| byte == self.delimiter).count() >= self.names.len();
            cell.split(|byte| b"\r\n".contains(byte)).skip(1).any(has_cells)
        };
        match self.labels.iter().find(|&&column| row.get(column).is_some_and(holds_a_row)) {
            Some(&column) => {
                Err(self.in_row(column, "this holds the rows below it: is a quote never closed?"))
            }
            None => Ok(()),
        }
    }

    #[cold]
    fn in_row(&self, column: usize, cause: &str) -> String {
        format!("column {} ({}): {cause}", column + 1, quoted(&self.names[column]))
    }

    #[inline(never)]
    fn constant(&self, row: &ByteRecord, [value, radius]: [Option<usize>; 2]) -> Result<Given, String> {
        let cell = |column| {
            read_quantity(row.get(column).unwrap_or_default(), self.mark)
                .map_err(|why| self.in_row(column, &why))
        };
        let mut given = Given::default();
        if let Some(column) = value {
            let (value, radius) = cell(column)?;
            given = Given { value: Some(value), radius };
        }
        let Some(column) = radius else { return Ok(given) };
        if given.radius.is_some() && row.get(column).is_none_or(is_blank) {
            return Ok(given);
        }
        match cell(column)? {
            (_, second) if second.is_some() || given.radius.is_some() => {
                Err(self.in_row(column, "a second uncertainty"))
            }
            (radius, _) if radius.is_negative() => {
                Err(self.in_row(column, "an uncertainty cannot be negative"))
            }
            (radius, _) => Ok(Given { radius: Some(radius), ..given }),
        }
    }
}
