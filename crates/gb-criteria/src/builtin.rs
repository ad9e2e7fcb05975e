use std::fmt;
use std::str::FromStr;

use gb_poly::Error;

use crate::{Criterion, Pair, Pairs, updates};

/// The criteria that come with this crate.
///
/// The four updates are from Agievich, *An improved Buchberger algorithm*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Builtin {
    /// Every pair is reduced.
    None,
    /// Drops coprime pairs, and those that a chain of two pairs of lower level replaces.
    Buchberger,
    /// Gebauer and Möller, *On an installation of Buchberger's algorithm*.
    #[default]
    GebauerMoller,
    /// Of three dependent pairs, drops the oldest that can go. It reduces coprime pairs.
    Update1,
    /// `Update1`, and drops coprime pairs.
    Update2,
    /// `Update2`, and retires the elements whose lead the new one divides.
    Update3,
    /// `Update3`, and makes use of the pairs already processed.
    UpdateEx,
    /// Queues no pair that the other queued, processed and coprime pairs generate.
    Minimal,
}

impl Builtin {
    /// Every built-in criterion.
    pub const ALL: &[Self] = &[
        Self::None,
        Self::Buchberger,
        Self::GebauerMoller,
        Self::Update1,
        Self::Update2,
        Self::Update3,
        Self::UpdateEx,
        Self::Minimal,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Buchberger => "buchberger",
            Self::GebauerMoller => "gebauer-moller",
            Self::Update1 => "update1",
            Self::Update2 => "update2",
            Self::Update3 => "update3",
            Self::UpdateEx => "update-ex",
            Self::Minimal => "minimal",
        }
    }
}

impl Criterion for Builtin {
    fn update(&self, pairs: &mut Pairs, new: usize) {
        match self {
            Self::None => (0..new).for_each(|old| pairs.push(Pair::new(old, new))),
            Self::Buchberger => updates::buchberger(pairs, new),
            Self::GebauerMoller => updates::gebauer_moller(pairs, new),
            Self::Update1 => updates::update1(pairs, new),
            Self::Update2 => updates::update2(pairs, new),
            Self::Update3 => updates::update3(pairs, new),
            Self::UpdateEx => updates::update_ex(pairs, new),
            Self::Minimal => updates::minimal(pairs, new),
        }
    }
}

impl FromStr for Builtin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|criterion| criterion.name() == text).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|criterion| criterion.name()).collect();
            Error::Invalid(format!("`{text}` is not a criterion: use one of {}", names.join(", ")))
        })
    }
}

impl fmt::Display for Builtin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
