//! A run under `mpirun`: rank 0 runs the command, and the others serve it.
//!
//! A rank that fails while another may be waiting for it aborts the job. One that the watchdog ends just
//! exits, and `mpirun` then ends the rest.

use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{env, thread};

use gb::{ComputeError, Control, Counter, Link};
use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};

use crate::arguments::Arguments;
use crate::failure::Exit;
use crate::session::Session;

/// MPI counts in 32 bits, so a message goes in pieces. The last is shorter than this.
const PIECE: usize = 1 << 20;

/// MPI's own waiting would keep a core busy, and could not be stopped.
const PAUSE: Duration = Duration::from_micros(200);

/// Started by hand, the program has no use for MPI, which takes a while to start.
pub(crate) fn is_launched() -> bool {
    ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"].iter().any(|name| env::var_os(name).is_some())
}

pub(crate) fn run(arguments: Arguments) -> ExitCode {
    let started = mpi::initialize_with_threading(Threading::Serialized);
    let Some((universe, _)) = started.filter(|(_, granted)| *granted >= Threading::Serialized) else {
        return Session::start(arguments.common).finish(Err(Exit::invalid("this MPI allows no threads")));
    };
    let world = universe.world();
    if world.rank() == 0 { lead(arguments, &world) } else { follow(arguments, &world) }
}

fn lead(arguments: Arguments, world: &SimpleCommunicator) -> ExitCode {
    let (mut session, turn) = (Session::start(arguments.common), Arc::default());
    let peers: Vec<_> = (1..world.size()).map(|rank| Arc::new(Peer::new(rank, &turn))).collect();
    session.workers = peers.iter().map(|peer| peer.clone() as Arc<dyn Link>).collect();
    let outcome = arguments.command.run(&mut session);
    match &outcome {
        Err(failure) if failure.status != 0 && peers.iter().any(|peer| peer.is_engaged.load(Relaxed)) => {
            let status = failure.status;
            session.finish(outcome);
            world.abort(status.into())
        }
        _ => {
            let shares: Vec<_> = peers.iter().map(|peer| peer.dismiss().unwrap_or(0)).collect();
            session.stats.set("worker_primes", shares);
            session.finish(outcome)
        }
    }
}

fn follow(arguments: Arguments, world: &SimpleCommunicator) -> ExitCode {
    let mut flags = arguments.common;
    // Rank 0 keeps the time and the statistics.
    (flags.timeout, flags.stats) = (None, false);
    let (session, leader) = (Session::start(flags), Peer::new(0, &Arc::default()));
    let served = gb::serve(&leader, &session.options()).and_then(|()| {
        Ok(leader.send(&session.control.counted(Counter::Primes).unwrap_or(0).to_le_bytes())?)
    });
    let outcome = served.map_err(Exit::from);
    let status = outcome.as_ref().err().map(|failure| failure.status);
    let code = session.finish(outcome);
    status.map_or(code, |status| world.abort(status.into()))
}

#[derive(Debug)]
struct Peer {
    rank: i32,
    /// Only the thread that holds this calls MPI.
    turn: Arc<Mutex<()>>,
    /// Whether it was ever sent anything.
    is_engaged: AtomicBool,
}

impl Peer {
    fn new(rank: i32, turn: &Arc<Mutex<()>>) -> Self {
        Self { rank, turn: turn.clone(), is_engaged: AtomicBool::new(false) }
    }

    /// Ends a worker's service, and gives the number of primes that it replayed.
    fn dismiss(&self) -> Option<u64> {
        let count = self.send(&[]).and_then(|()| self.receive(&Control::default())).ok()?;
        count.try_into().ok().map(u64::from_le_bytes)
    }
}

// A failure of MPI itself aborts the job.
impl Link for Peer {
    fn send(&self, message: &[u8]) -> Result<(), ComputeError> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        self.is_engaged.store(true, Relaxed);
        let (world, whole) = (SimpleCommunicator::world(), message.chunks_exact(PIECE));
        let last = whole.remainder();
        whole.chain([last]).for_each(|piece| world.process_at_rank(self.rank).send(piece));
        Ok(())
    }

    fn receive(&self, control: &Control) -> Result<Vec<u8>, ComputeError> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        let (world, mut message) = (SimpleCommunicator::world(), Vec::new());
        loop {
            control.check()?;
            let Some(found) = world.process_at_rank(self.rank).immediate_matched_probe() else {
                thread::sleep(PAUSE);
                continue;
            };
            let (piece, _) = found.matched_receive_vec::<u8>();
            message.extend_from_slice(&piece);
            if piece.len() < PIECE {
                return Ok(message);
            }
        }
    }
}
