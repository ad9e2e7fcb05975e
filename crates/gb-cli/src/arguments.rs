//! The flags that every command takes.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use gb::{ComputeError, Format, Order};

use crate::commands::Command;

const AFTER_HELP: &str = "\
Example:
  gb example katsura-5 | gb basis -

Exit status:
  0 done; 1 `verify` says no; 2 bad input or unwritable output; 3 a limit was reached, or the
  answer is undecided; 130 interrupted";

/// Gröbner bases and polynomial system solving
#[derive(Parser)]
#[command(name = "gb", version, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Common {
    /// Read the coefficients in this field, whatever the file declares
    #[arg(long, global = true, value_name = "Q|P|P^K|boolean")]
    pub(crate) field: Option<String>,
    /// Take rational functions of these parameters as coefficients
    #[arg(long, global = true, value_name = "s,p", value_parser = names, conflicts_with = "minpoly")]
    pub(crate) params: Option<Names>,
    /// Adjoin a root of this irreducible polynomial to the field, as in 'a^2-2'
    #[arg(long, global = true, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    pub(crate) minpoly: Option<String>,
    /// The unknowns, greatest first, whatever the file declares
    #[arg(long, global = true, value_name = "x,y", value_parser = names)]
    pub(crate) vars: Option<Names>,
    /// Take a name that stands only once, as in `f1 = x^2 - 5`, for a label and no unknown
    #[arg(long, global = true)]
    pub(crate) named: bool,
    /// The monomial order: grevlex (default), grlex, lex, elim:K, weights:W,W,…, or file for the input's own
    #[arg(long, global = true, value_parser = order)]
    pub(crate) order: Option<OrderChoice>,
    /// The number of threads, which never changes an answer [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) threads: Option<u32>,
    /// Fix the random choices
    #[arg(long, global = true, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// Stop after this many seconds
    #[arg(long, global = true, value_name = "S", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Stop on holding this much memory, as in 500M or 8G (Linux only)
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    pub(crate) max_memory: Option<u64>,
    /// The form of the output
    #[arg(long, global = true, default_value = "text")]
    #[arg(value_parser = one_of::<Format>(["text", "json", "singular", "latex", "csv"]))]
    pub(crate) format: Format,
    /// End standard error with a line of statistics, as JSON
    #[arg(long, global = true)]
    pub(crate) stats: bool,
    /// Write to this file, which is replaced only by a whole answer
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

impl Common {
    /// Whether this flag was given, and asks for more than the default.
    pub(crate) fn has(&self, flag: &str) -> bool {
        match flag {
            "--field" => self.field.is_some(),
            "--params" => self.params.is_some(),
            "--minpoly" => self.minpoly.is_some(),
            "--vars" => self.vars.is_some(),
            "--named" => self.named,
            "--order" => self.order.is_some(),
            "--threads" => self.threads.is_some(),
            "--format" => self.format != Format::Text,
            _ => unreachable!("{flag} is used by every command"),
        }
    }
}

#[derive(Clone)]
pub(crate) enum OrderChoice {
    Given(Order),
    File,
}

fn order(text: &str) -> Result<OrderChoice, ComputeError> {
    if text == "file" { Ok(OrderChoice::File) } else { text.parse().map(OrderChoice::Given) }
}

#[derive(Clone)]
pub(crate) struct Names(pub(crate) Vec<String>);

/// Splits at commas, but not at those of `x[1,2]`.
pub(crate) fn names(text: &str) -> Result<Names, String> {
    let mut depth = 0;
    let separates = |c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    let names: Vec<_> = text.split(separates).map(|name| name.trim().to_owned()).collect();
    if names.iter().any(String::is_empty) { Err("a name is missing".into()) } else { Ok(Names(names)) }
}

/// A parser whose choices the help and the shell completions can list.
pub(crate) fn one_of<T>(names: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = ComputeError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|&number: &f64| number > 0.0);
    number
        .and_then(|number| Duration::try_from_secs_f64(number).ok())
        .ok_or("expected a positive number of seconds")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)) as u64),
        _ => Err("expected a positive size, as in 500M or 8G"),
    }
}
