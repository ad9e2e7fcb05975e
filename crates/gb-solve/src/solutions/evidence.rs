//! What is known of a set of solutions, and the one place where the words of an answer are drawn from that.

use gb_arith::{BigUint, sort};
use gb_poly::Error;

use super::found::sort_by_place;
use super::{Method, Representation, Solution, Solutions, Unproved};
use crate::Options;

/// A note names no more candidates than this.
const MOST_DOUBTS: usize = 3;

const GENERIC_ONLY: &str =
    "that holds for almost every value of the uncertain quantities, but special ones may differ";
const SPECIAL_VALUES: &str =
    "almost every value of the uncertain quantities gives no solution, but special ones may give some";
const IDENTITY: &str =
    "an identity among the constants, which would not be seen, could add a curve of solutions";
const CUT_CURVE: &str =
    "special values may add a curve, of which the inequalities or the roots could leave isolated points";
const OVERLAP: &str = "some boxes overlap, so one may hold two solutions";
const EXCESS: &str = "there are more equations than unknowns";
const CURVE_IN_SUBSYSTEM: &str =
    "special values may add a curve to that subsystem, and solutions on it would be missing";

pub(crate) struct Evidence {
    pub(crate) extent: Extent,
    pub(crate) method: Method,
    /// What else needs explaining.
    pub(crate) remarks: Vec<String>,
}

pub(crate) enum Extent {
    /// No value of the measurements gives a solution.
    Empty,
    /// Almost none does.
    GenericallyEmpty,
    Finite(Enclosure),
    Infinite {
        dimension: usize,
        degree: BigUint,
        /// Whether special values of the measurements may give another size.
        is_generic: bool,
    },
}

/// Whether there may be solutions that are not isolated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Curves {
    RuledOut,
    /// Only for special values of the measurements.
    ForSpecialValues,
    /// Perhaps for the very equations that were given, if their constants satisfy an identity.
    ByIdentity,
}

/// How the boxes were found if measured equations outnumber the unknowns. They are then candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surplus {
    /// As the solutions of a square subsystem. Almost all values give the whole system `generic` solutions.
    Subsystem { generic: Option<usize> },
    /// As many as almost all rows of a table have, with no proof that there are no others.
    Template,
    /// None were found, for want of a square subsystem.
    Unresolved,
}

/// Boxes about the isolated solutions.
pub(crate) struct Enclosure {
    pub(crate) boxes: Vec<Solution>,
    /// The solutions that were found, but were left out at once as not real.
    pub(crate) not_real: usize,
    /// How many solutions have no box, with multiplicity.
    pub(crate) missing: usize,
    /// Whether some of those may fail an inequality, or take a false root.
    pub(crate) missing_may_be_false: bool,
    /// Estimates of some of them.
    pub(crate) unproved: Vec<Unproved>,
    pub(crate) curves: Curves,
    pub(crate) surplus: Option<Surplus>,
    pub(crate) overlaps: bool,
    /// Whether inequalities or roots may leave only isolated points of a curve.
    pub(crate) cuts_curves: bool,
    pub(crate) representations: Vec<Representation>,
}

impl Enclosure {
    /// Disjoint boxes about all the isolated solutions.
    pub(crate) fn new(boxes: Vec<Solution>, curves: Curves) -> Self {
        Self {
            boxes,
            not_real: 0,
            missing: 0,
            missing_may_be_false: false,
            unproved: Vec::new(),
            curves,
            surplus: None,
            overlaps: false,
            cuts_curves: false,
            representations: Vec::new(),
        }
    }

    /// Whether every isolated solution is in a box.
    pub(crate) fn covers_all(&self) -> bool {
        self.missing == 0 && !matches!(self.surplus, Some(Surplus::Template | Surplus::Unresolved))
    }

    /// Whether, beyond that, each box has exactly one.
    pub(crate) fn is_complete(&self) -> bool {
        let are_certified =
            self.boxes.iter().all(Solution::is_certified) && (self.not_real == 0 || self.surplus.is_none());
        self.covers_all() && are_certified && !self.overlaps && !self.may_miss_cut_curve()
    }

    fn may_miss_cut_curve(&self) -> bool {
        self.cuts_curves && self.curves != Curves::RuledOut
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.boxes.is_empty() && self.not_real == 0
    }

    /// The number of solutions, or a bound on it if the answer is not complete.
    fn degree(&self) -> usize {
        let listed = self.boxes.iter().map(Solution::multiplicity).sum::<usize>() + self.not_real;
        match self.surplus {
            Some(Surplus::Subsystem { generic: None }) => listed,
            Some(Surplus::Subsystem { generic: Some(count) }) => count.min(listed + self.missing),
            _ => listed + self.missing,
        }
    }

    fn note_on_missing(&self) -> Option<String> {
        let missing = Some(self.missing).filter(|&missing| missing > 0)?;
        let count = match self.surplus {
            Some(Surplus::Unresolved) => return Some("no square subsystem could be certified".to_owned()),
            Some(_) => format!("{EXCESS}, and {missing} of the solutions of a square subsystem"),
            None if self.missing_may_be_false => {
                format!("there may be further solutions, at most {missing}, which")
            }
            None => format!("{missing} of {} solutions", self.degree()),
        };
        let mut reasons: Vec<_> = self.unproved.iter().map(Unproved::reason).collect();
        sort::by(&mut reasons, Ord::cmp);
        reasons.dedup();
        let why = if reasons.is_empty() {
            " within the limits".to_owned()
        } else {
            format!(": {}", reasons.join("; "))
        };
        Some(format!("{count} could not be certified{why}"))
    }

    fn note_on_surplus(&self) -> Option<String> {
        let outcome = match self.surplus.filter(|_| self.missing == 0)? {
            Surplus::Template => {
                return Some(format!(
                    "{EXCESS}, so a box may be empty; there are as many boxes as the model has solutions for almost all values"
                ));
            }
            _ if self.is_empty() && self.curves == Curves::RuledOut => return None,
            _ if self.is_empty() => "; every isolated solution of a square subsystem was ruled out",
            _ => ", so a box may be empty; a square subsystem's other solutions were ruled out",
        };
        Some(match self.curves {
            Curves::ForSpecialValues => format!("{EXCESS}{outcome}, but {CURVE_IN_SUBSYSTEM}"),
            Curves::RuledOut | Curves::ByIdentity => format!("{EXCESS}{outcome}"),
        })
    }

    /// Sets all that the boxes decide of `answer`, and adds to its `notes`.
    fn conclude(
        mut self,
        answer: &mut Solutions,
        notes: &mut Vec<String>,
        options: &Options,
    ) -> Result<(), Error> {
        notes.extend(self.note_on_missing().or_else(|| self.note_on_surplus()));
        notes.extend(self.overlaps.then(|| OVERLAP.to_owned()));
        notes.extend((self.curves == Curves::ByIdentity).then(|| IDENTITY.to_owned()));
        if self.is_empty() && self.covers_all() {
            match self.curves {
                Curves::RuledOut => {}
                Curves::ForSpecialValues => {
                    answer.complete = false;
                    notes.extend(self.surplus.is_none().then(|| SPECIAL_VALUES.to_owned()));
                }
                Curves::ByIdentity => {
                    return Err(Error::Undecided(format!("there is no isolated solution, but {IDENTITY}")));
                }
            }
            return Ok(());
        }
        let is_otherwise_complete =
            self.covers_all() && self.surplus.is_none() && self.curves == Curves::ForSpecialValues;
        notes.extend((is_otherwise_complete && self.cuts_curves).then(|| CUT_CURVE.to_owned()));
        if self.is_empty() && (self.unproved.is_empty() || !options.unproved) {
            return Err(Error::Undecided(notes.join("; ")));
        }
        (answer.dimension, answer.degree, answer.complete) =
            (Some(0), self.degree().into(), self.is_complete());
        answer.only_isolated = self.curves == Curves::ByIdentity;
        answer.has_candidates = self.surplus.is_some() || !self.boxes.iter().all(Solution::is_certified);
        let (mut listed, left_out): (Vec<_>, Vec<_>) =
            self.boxes.into_iter().partition(|solution| solution.may_be_real() || !options.real);
        answer.left_out = self.not_real + left_out.iter().map(Solution::multiplicity).sum::<usize>();
        sort_by_place(&mut listed, |solution| (solution.is_real(), solution.point()));
        sort_by_place(&mut self.unproved, |unproved| (false, unproved.point()));
        notes.extend(notes_on_doubts(&listed));
        (answer.list, answer.unproved, answer.representations) =
            (listed, self.unproved, self.representations);
        Ok(())
    }
}

fn notes_on_doubts(listed: &[Solution]) -> Vec<String> {
    let doubts = (1..).zip(listed).filter_map(|(number, solution)| Some((number, solution.doubt.as_ref()?)));
    let mut notes: Vec<_> =
        doubts.map(|(number, doubt)| format!("box {number} may be empty, since {doubt}")).collect();
    if notes.len() > MOST_DOUBTS {
        let more = notes.drain(MOST_DOUBTS..).len();
        notes.push(format!("so may {more} more"));
    }
    notes
}

impl Evidence {
    pub(crate) fn new(extent: Extent, method: Method) -> Self {
        Self { extent, method, remarks: Vec::new() }
    }

    /// The answer. Fails as undecided if it would list nothing, and yet not say that there is nothing.
    pub(crate) fn conclude(self, options: &Options) -> Result<Solutions, Error> {
        let (mut answer, mut notes) = (Solutions::empty(None, BigUint::ZERO, self.method), Vec::new());
        match self.extent {
            Extent::Empty => {}
            Extent::GenericallyEmpty => {
                answer.complete = false;
                notes.push(SPECIAL_VALUES.to_owned());
            }
            Extent::Infinite { dimension, degree, is_generic } => {
                (answer.dimension, answer.degree, answer.complete) = (Some(dimension), degree, false);
                answer.only_complex = options.real;
                notes.extend(is_generic.then(|| GENERIC_ONLY.to_owned()));
            }
            Extent::Finite(enclosure) => enclosure.conclude(&mut answer, &mut notes, options)?,
        }
        notes.extend(self.remarks);
        answer.note = (!notes.is_empty()).then(|| notes.join("; "));
        if options.components && answer.dimension <= Some(0) {
            answer.decomposition = Some(Box::new((Vec::new(), answer.clone())));
        }
        Ok(answer)
    }
}
