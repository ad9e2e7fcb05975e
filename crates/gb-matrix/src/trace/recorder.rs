//! A trace in the making, and the *companions* that confirm it.
//!
//! A companion is the same system modulo another prime. It reduces every matrix of the run in full, and
//! must find the same leads and no other term. The run's choices rest on nothing else, so they are all
//! valid for the companion too: it is a run of its own that is spared the symbolic work.

use std::sync::{Arc, Mutex};

use gb_arith::PrimeField;
use gb_poly::{Control, Error, Polynomial};

use super::record::{Recording, Trace, TraceStep};
use super::replay::{Replay, Rigour};
use crate::parallel::{self, into_inner, lock};
use crate::storage::list::ListLayout;

pub(crate) struct Recorder {
    pub(crate) recording: Recording,
    pub(crate) steps: Vec<TraceStep>,
    /// `None` once it has gone another way.
    companions: Vec<Mutex<Option<Replay<'static, PrimeField>>>>,
    /// The steps that the companions have followed.
    followed: usize,
}

impl Recorder {
    pub(crate) fn new(recording: Recording) -> Self {
        Self { recording, steps: Vec::new(), companions: Vec::new(), followed: 0 }
    }

    pub(crate) fn accompany(&mut self, field: PrimeField, inputs: Vec<Polynomial<u64>>) {
        assert!(
            self.recording == Recording::Redundant && self.followed == 0,
            "a companion must see every row"
        );
        self.companions.push(Mutex::new(Some(Replay::new(field, inputs.into(), Rigour::Thorough))));
    }

    pub(crate) fn has_companions(&self) -> bool {
        !self.companions.is_empty()
    }

    /// Lets the companions follow the latest steps, and then drops what no later replay needs.
    pub(crate) fn catch_up(&mut self, control: &Control) -> Result<(), Error> {
        let latest = &self.steps[self.followed..];
        parallel::for_each(self.companions.len(), &|number| {
            let mut companion = lock(&self.companions[number]);
            if let Some(replay) = &mut *companion
                && !replay.follow(latest, control)?
            {
                *companion = None;
            }
            Ok(())
        })?;
        self.steps[self.followed..].iter_mut().for_each(TraceStep::drop_vanished);
        self.followed = self.steps.len();
        Ok(())
    }

    pub(crate) fn finish(mut self, layout: Arc<ListLayout>, control: &Control) -> Result<Trace, Error> {
        self.catch_up(control)?;
        let companions =
            self.companions.into_iter().map(|replay| into_inner(replay)?.into_list(&layout)).collect();
        Ok(Trace {
            steps: self.steps,
            layout,
            whole: Default::default(),
            pruned: Default::default(),
            companions,
        })
    }
}
