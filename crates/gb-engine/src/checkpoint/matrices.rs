//! Over a finite field: one record for each matrix of F4, with the polynomials that it gave.
//!
//! Those are members of the ideal whatever else is true, so a resumed run always takes them. It skips
//! the matrix only if the record is of the very same rows, and certain enough. Otherwise the rows are
//! owed, and are reduced once the records have run out.

use gb_arith::PrimeField;
use gb_buchberger::Steps;
use gb_matrix::{Multiple, Row, Strategy, Workspace};
use gb_poly::{Control, Counter, Error, Polynomial, PolynomialList, Ring};
use sha2::{Digest as _, Sha256};

use super::folder::{Digest, Folder};
use super::question::{prefix, stage};
use crate::algorithm::Algorithm;
use crate::route;
use crate::settings::{Computed, Settings};
use crate::wire::{Decoder, Encoder};

pub(crate) fn prime_basis(
    folder: &Folder,
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    settings: &Settings,
) -> Result<Computed<u64>, Error> {
    let control = &settings.control;
    control.count(Counter::Resumed, 0);
    let direct = &mut |ring: &Ring<_>, polynomials: &[Polynomial<u64>]| {
        let previous = stage(ring, polynomials, settings)?;
        let inputs = polynomials.iter().filter(|polynomial| !polynomial.is_zero()).count();
        let (prefix, owed) = (prefix(&previous), Vec::new());
        let mut journal = Journal { folder, ring, control, inputs, prefix, index: 0, previous, owed };
        let mut workspace = Workspace::new(ring, control);
        settings.f4().complete(&mut journal, &mut workspace, ring, polynomials, control)?;
        workspace.into_reduced()
    };
    let list = route::basis(ring, polynomials, direct, settings)?;
    Ok(Computed { list, algorithm: Algorithm::F4, proved: settings.proof })
}

struct Journal<'a> {
    folder: &'a Folder,
    ring: &'a Ring<PrimeField>,
    control: &'a Control,
    inputs: usize,
    prefix: String,
    index: usize,
    /// The checksum of the last record, or at first the stage. A record is taken only after the one
    /// that it was written after, so the basis is then what it was.
    previous: Digest,
    owed: Vec<Multiple>,
}

struct Record {
    /// The rows that reduce to zero once `found` has joined the basis.
    rows: Digest,
    /// Whether each was reduced, rather than random combinations of them.
    is_certain: bool,
    found: Vec<PolynomialList<u64>>,
}

impl Steps for Journal<'_> {
    fn echelon(
        &mut self,
        workspace: &mut Workspace,
        multiples: &[Multiple],
        strategy: Strategy,
    ) -> Result<Vec<Row>, Error> {
        let name = format!("{}-matrix-{:06}", self.prefix, self.index);
        self.index += 1;
        self.owed.extend(multiples);
        let (rows, is_certain) = (self.digest_of_owed(workspace)?, strategy == Strategy::Exhaustive);
        let stored = self.folder.read(&name)?;
        if let Some((record, checksum)) = stored.and_then(|(body, sum)| Some((self.parse(&body)?, sum))) {
            if record.rows == rows && (record.is_certain || !is_certain) {
                self.owed.clear();
            }
            self.previous = checksum;
            return self.take_up(workspace, record.found);
        }

        let found = workspace.echelon(&std::mem::take(&mut self.owed), strategy)?;
        let mut body = Encoder([self.previous, rows].concat());
        body.number(is_certain.into());
        workspace.export(&found).try_for_each(|list| body.list(self.ring, &list, self.control))?;
        self.previous = self.folder.write(&name, &body.0)?;
        Ok(found)
    }

    fn owes(&self) -> bool {
        !self.owed.is_empty()
    }

    /// A record does not hold what that takes, so a resumed run would meet other matrices.
    fn may_skip(&self) -> bool {
        false
    }
}

impl Journal<'_> {
    /// An input goes by its number, and any other polynomial by its lead, which no other has.
    fn digest_of_owed(&mut self, workspace: &Workspace) -> Result<Digest, Error> {
        self.owed.sort_unstable();
        self.owed.dedup();
        let name = |&multiple| {
            self.control.check()?;
            let (mut out, (multiplier, lead, number)) = (Encoder::default(), workspace.describe(multiple));
            out.number(number.min(self.inputs) as u64);
            out.monomial(&lead);
            out.monomial(&multiplier);
            Ok(out.0)
        };
        let mut names = self.owed.iter().map(name).collect::<Result<Vec<_>, Error>>()?;
        names.sort_unstable();
        Ok(Sha256::digest(names.concat()).into())
    }

    fn parse(&self, body: &[u8]) -> Option<Record> {
        let (&rows, rest) = body.strip_prefix(&self.previous)?.split_first_chunk()?;
        let (mut rest, mut found) = (Decoder(rest), Vec::new());
        let is_certain = rest.number()? == 1;
        while !rest.0.is_empty() {
            found.push(rest.list(self.ring, self.control)?);
        }
        Some(Record { rows, is_certain, found })
    }

    fn take_up(&self, workspace: &mut Workspace, found: Vec<PolynomialList<u64>>) -> Result<Vec<Row>, Error> {
        let mut rows = Vec::new();
        for list in found {
            rows.extend(workspace.import(&list)?);
        }
        rows.sort_unstable_by(|&a, &b| workspace.table().compare(workspace.lead(b), workspace.lead(a)));
        let repeats = rows.windows(2).any(|two| workspace.lead(two[0]) == workspace.lead(two[1]));
        if repeats || rows.iter().any(|&row| workspace.is_reducible(row)) {
            return Err(self.folder.refusal("holds polynomials that F4 cannot have found"));
        }
        self.control.count(Counter::Resumed, 1);
        Ok(rows)
    }
}
