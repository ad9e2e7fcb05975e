//! Rival methods that take turns, until one has the answer.
//!
//! Each has a thread, which sleeps in [`Control::spend`] until its next turn, so no work is done twice. Only
//! one runs at a time, and turns are measured in counted work, so a run can be repeated.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use gb_poly::{Control, Error, Limit, Meter, parallel};

/// The work of the shortest turn: some ten times that of changing threads.
const SHORTEST_TURN: u64 = 200_000;
/// A turn adds one part in this many to the work done, so that caches are seldom refilled.
const GROWTH: u64 = 4;
/// A rival with a smaller share than the first method is given up after this much, some seconds. By then
/// it may hold gigabytes.
const MOST_FOR_OUTSIDER: u64 = 1 << 32;

/// Runs the method of this number. `None` gives up.
type Methods<'a, T> = dyn Fn(usize, &Control) -> Result<Option<T>, Error> + Sync + 'a;

#[derive(Debug)]
struct Schedule {
    outer: Control,
    accounts: Vec<Account>,
    state: Mutex<TurnState>,
    changed: Condvar,
}

#[derive(Debug)]
struct Account {
    share: u64,
    spent: AtomicU64,
    allowed: AtomicU64,
}

#[derive(Debug)]
struct TurnState {
    /// `None` once it is all over.
    turn: Option<usize>,
    is_out: Vec<bool>,
}

#[derive(Debug)]
struct Contestant(Arc<Schedule>, usize);

impl Schedule {
    fn state(&self) -> MutexGuard<'_, TurnState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The turn goes to the method that will be least ahead of its share at the end of it.
    fn pass(&self, state: &mut TurnState) {
        let end = |account: &Account| {
            let spent = account.spent.load(Relaxed);
            spent + SHORTEST_TURN.max(spent / GROWTH)
        };
        let left = self.accounts.iter().enumerate().filter(|&(number, _)| !state.is_out[number]);
        let next = left.min_by_key(|(_, account)| end(account) / account.share);
        next.inspect(|(_, account)| account.allowed.store(end(account), Relaxed));
        state.turn = next.map(|(number, _)| number);
        self.changed.notify_all();
    }
}

impl Contestant {
    /// Ends this method's turn if that is used up, and waits for its next.
    fn wait(&self) -> Result<(), Error> {
        let (Self(schedule, number), mut state) = (self, self.0.state());
        let Account { share, spent, allowed } = &schedule.accounts[*number];
        let spent = spent.load(Relaxed);
        let is_hopeless = *share < schedule.accounts[0].share && spent > MOST_FOR_OUTSIDER;
        if state.turn == Some(*number) && spent > allowed.load(Relaxed) && !is_hopeless {
            schedule.pass(&mut state);
        }
        let state =
            schedule.changed.wait_while(state, |state| state.turn.is_some_and(|turn| turn != *number));
        let goes_on = state.unwrap_or_else(PoisonError::into_inner).turn.is_some() && !is_hopeless;
        if goes_on { Ok(()) } else { Err(Limit::Size("a method has had its share of the work").into()) }
    }
}

impl Meter for Contestant {
    fn spend(&self, work: u64) -> Result<(), Error> {
        let Account { spent, allowed, .. } = &self.0.accounts[self.1];
        self.0.outer.spend(work)?;
        if spent.fetch_add(work, Relaxed) + work > allowed.load(Relaxed) { self.wait() } else { Ok(()) }
    }
}

/// Lets the others go on, or stops them, however a method ends: even by a panic.
struct Departure<'a> {
    contestant: &'a Contestant,
    ends_all: bool,
}

impl Drop for Departure<'_> {
    fn drop(&mut self) {
        let (Contestant(schedule, number), mut state) = (self.contestant, self.contestant.0.state());
        state.is_out[*number] = true;
        if self.ends_all {
            state.is_out.fill(true);
        }
        schedule.pass(&mut state);
    }
}

/// The number of the first method to finish, and its answer. Each gets work in proportion to its share.
///
/// Method 0 has the current pool of threads. It must not give up, and its failure is that of them all. The
/// others have one thread each.
pub(crate) fn first_to_finish<T: Send>(
    shares: &[u64],
    control: &Control,
    methods: &Methods<T>,
) -> Result<(usize, T), Error> {
    let answer = Mutex::new(None);
    take_turns(shares, control, &|number, control| {
        let Some(found) = methods(number, control)? else { return Ok(None) };
        answer.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert((number, found));
        Ok(Some(()))
    })
    .or_else(|error| {
        answer.lock().unwrap_or_else(PoisonError::into_inner).as_ref().map(|_| ()).ok_or(error)
    })?;
    Ok(answer.into_inner().unwrap_or_else(PoisonError::into_inner).expect("the first method never gives up"))
}

/// Fails if method 0 does, as when another stops it.
fn take_turns(shares: &[u64], control: &Control, methods: &Methods<()>) -> Result<(), Error> {
    if shares.len() == 1 {
        return methods(0, control).map(drop);
    }
    let accounts =
        shares.iter().map(|&share| Account { share, spent: 0.into(), allowed: 0.into() }).collect();
    let state = Mutex::new(TurnState { turn: None, is_out: vec![false; shares.len()] });
    let schedule = Arc::new(Schedule { outer: control.clone(), accounts, state, changed: Condvar::new() });
    schedule.pass(&mut schedule.state());
    let run = |number: usize| {
        let contestant = Arc::new(Contestant(schedule.clone(), number));
        let mut exit = Departure { contestant: &contestant, ends_all: true };
        contestant.wait()?;
        let own = control.clone().with_meter(contestant.clone());
        // The threads of the current pool may all be asleep, waiting for the first method's turn.
        let result = if number == 0 {
            methods(0, &own)
        } else {
            parallel::in_pool(1, || methods(number, &own)).unwrap_or(Ok(None))
        };
        exit.ends_all = number == 0 || matches!(result, Ok(Some(())));
        result.map(drop)
    };
    std::thread::scope(|scope| {
        for number in 1..shares.len() {
            if std::thread::Builder::new().spawn_scoped(scope, move || run(number)).is_err() {
                drop(Departure { contestant: &Contestant(schedule.clone(), number), ends_all: false });
            }
        }
        run(0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The winner among methods that need so many steps, and the steps that each took.
    fn contest(shares: &[u64], needed: &[Option<u64>]) -> (usize, Vec<u64>) {
        let taken: Vec<_> = shares.iter().map(|_| AtomicU64::new(0)).collect();
        let method = |number: usize, control: &Control| {
            let Some(needed) = needed[number] else { return Ok(None) };
            while taken[number].fetch_add(1, Relaxed) < needed {
                control.spend(1000)?;
            }
            Ok(Some(()))
        };
        let (winner, ()) = first_to_finish(shares, &Control::default(), &method).unwrap();
        (winner, taken.into_iter().map(AtomicU64::into_inner).collect())
    }

    #[test]
    fn work_is_shared_as_asked_and_the_same_each_time() {
        let (shares, needed) = ([8, 1, 8], [Some(u64::MAX), Some(10_000), None]);
        let (winner, taken) = contest(&shares, &needed);
        assert!(winner == 1 && (60_000..110_000).contains(&taken[0]), "{taken:?}");
        assert_eq!(contest(&shares, &needed), (winner, taken));
        let (winner, taken) = contest(&[8, 1], &[Some(80_000), Some(u64::MAX)]);
        assert!(winner == 0 && (7_000..13_000).contains(&taken[1]), "{taken:?}");
    }

    #[test]
    fn a_failure_of_the_first_method_stops_the_rivals() {
        let method = |number, control: &Control| -> Result<Option<()>, Error> {
            (0..if number == 0 { 1000 } else { u64::MAX }).try_for_each(|_| control.spend(1000))?;
            Err(Limit::Degree.into())
        };
        assert_eq!(first_to_finish(&[1, 1], &Control::default(), &method), Err(Limit::Degree.into()));
    }
}
