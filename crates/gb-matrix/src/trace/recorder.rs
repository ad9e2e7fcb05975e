//! A trace in the making, and the *companions* that confirm it.
//!
//! A companion is the same system modulo another prime. It reduces every matrix of the run in full, and
//! must find the same leads and no other term. The run's choices rest on nothing else, so they are all
//! valid for the companion too: it is a run of its own that is spared the symbolic work.

use std::sync::{Arc, Mutex};

use gb_arith::PrimeField;
use gb_poly::{Control, Error, Polynomial, parallel};

use super::record::{Recording, Trace, TraceStep};
use super::replay::Replay;
use super::selection::Witness;
use crate::storage::list::ListLayout;
use crate::store::{Erased, Store};

pub(crate) struct Recorder {
    pub(crate) recording: Recording,
    pub(crate) steps: Vec<TraceStep>,
    /// `None` once it has gone another way.
    companions: Vec<Option<Replay<'static, PrimeField>>>,
    /// The steps that the companions have followed.
    followed: usize,
    pub(crate) witness: Option<Witness>,
}

impl Recorder {
    pub(crate) fn new(recording: Recording) -> Self {
        Self { recording, steps: Vec::new(), companions: Vec::new(), followed: 0, witness: None }
    }

    pub(crate) fn accompany(&mut self, field: PrimeField, inputs: Vec<Polynomial<u64>>) {
        assert!(
            self.recording == Recording::Redundant && self.followed == 0,
            "a companion must see every row"
        );
        self.companions.push(Some(Replay::new(field, inputs.into(), true)));
    }

    pub(crate) fn has_companions(&self) -> bool {
        !self.companions.is_empty()
    }

    fn followers(&mut self) -> impl Iterator<Item = &mut Option<Replay<'static, PrimeField>>> {
        self.companions.iter_mut().filter(|companion| companion.is_some())
    }

    /// The stores of the companions that have not gone another way.
    pub(crate) fn companion_stores(&mut self) -> Vec<&dyn Store> {
        self.followers().flatten().map(|replay| &*replay.store).collect()
    }

    /// Takes the last step as followed. Each of its matrices gave these tails for each of those stores.
    pub(crate) fn keep_pace(&mut self, matrices: Vec<Vec<Option<Erased>>>) {
        let mut followers: Vec<_> = self.followers().collect();
        for tails in matrices {
            for (companion, tails) in followers.iter_mut().zip(tails) {
                match (companion.as_mut(), tails) {
                    (Some(replay), Some(tails)) => replay.store.append(tails),
                    _ => **companion = None,
                }
            }
        }
        self.followed = self.steps.len();
    }

    /// Lets the companions follow the latest steps, and then drops what no later replay needs.
    pub(crate) fn catch_up(&mut self, control: &Control) -> Result<(), Error> {
        let latest = &self.steps[self.followed..];
        let follow = |companion: &mut Option<Replay<_>>| {
            if let Some(replay) = companion
                && !replay.follow(&mut latest.iter(), control)?
            {
                *companion = None;
            }
            Ok(())
        };
        parallel::map(&mut self.companions, follow).into_iter().collect::<Result<(), Error>>()?;
        self.steps[self.followed..].iter_mut().for_each(TraceStep::drop_vanished);
        self.followed = self.steps.len();
        Ok(())
    }

    /// Moves the companions and all steps so far into a recorder of their own, which [`rejoin`](Self::rejoin) takes back.
    pub(crate) fn split_off(&mut self) -> Self {
        std::mem::replace(self, Self::new(self.recording))
    }

    pub(crate) fn rejoin(&mut self, earlier: Self) {
        let mut later = std::mem::replace(self, earlier).steps;
        self.steps.append(&mut later);
    }

    pub(crate) fn finish(mut self, layout: Arc<ListLayout>, control: &Control) -> Result<Trace, Error> {
        self.catch_up(control)?;
        let companions = self.companions.into_iter().map(|replay| replay?.into_list(&layout)).collect();
        let steps = self.steps.into_iter().map(|step| Mutex::new(Arc::new(step))).collect();
        Ok(Trace { steps, witness: Arc::new(Mutex::new(self.witness)), layout, companions })
    }
}
