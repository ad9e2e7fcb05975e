//! Calls from several threads at once, which share nothing unless they are given it.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Barrier, Mutex};
use std::thread;

use gb::{Algorithm, ComputeError, Control, Counter, Domain, ErrorKind, Link, Options, Order, System};

fn example(name: &str, field: &str) -> System {
    System::example(name, field.parse::<Domain>().unwrap()).unwrap()
}

#[test]
fn calls_at_once_give_what_they_give_alone() {
    let systems = [example("katsura-4", "Q"), example("cyclic-5", "32003"), example("eco-8", "boolean")];
    let answers = |algorithm| -> Vec<_> {
        let options = Options::default().algorithm(algorithm).threads(2).seed(1);
        let answer = |system: &System| {
            (system.basis(&options).unwrap().to_string(), system.solve(&options).unwrap().to_string())
        };
        systems.iter().map(answer).collect()
    };
    let algorithms = [Algorithm::Auto, Algorithm::F4, Algorithm::Buchberger, Algorithm::SingleStep];
    let (expected, start) = (answers(Algorithm::Auto), Barrier::new(2 * algorithms.len()));
    thread::scope(|scope| {
        for algorithm in algorithms.repeat(2) {
            let (expected, start) = (&expected, &start);
            scope.spawn(move || {
                start.wait();
                assert_eq!(&answers(algorithm), expected);
            });
        }
    });
}

#[test]
fn cancelling_stops_the_calls_of_one_control_and_no_other() {
    for (&algorithm, field) in Algorithm::ALL.iter().flat_map(|a| [(a, "Q"), (a, "32003")]) {
        let (control, endless) = (Control::default(), example("cyclic-12", field));
        let options = Options::default().algorithm(algorithm).control(control.clone());
        thread::scope(|scope| {
            let call = scope.spawn(|| endless.basis(&options));
            while control.progress().phase.is_empty() && !call.is_finished() {
                thread::yield_now();
            }
            control.cancel();
            assert_eq!(example("cyclic-4", field).basis(&Options::default()).unwrap().len(), 7);
            assert_eq!(call.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
        });
    }
}

#[derive(Debug)]
struct Channel(Sender<Vec<u8>>, Mutex<Receiver<Vec<u8>>>);

impl Link for Channel {
    fn send(&self, message: &[u8]) -> Result<(), ComputeError> {
        self.0.send(message.to_vec()).map_err(|_| ComputeError::Cancelled)
    }

    fn receive(&self, _: &Control) -> Result<Vec<u8>, ComputeError> {
        self.1.lock().unwrap().recv().map_err(|_| ComputeError::Cancelled)
    }
}

#[test]
fn a_worker_takes_a_share_of_the_primes() {
    let (system, plain) = (example("katsura-6", "Q"), Options::default().threads(1));
    for options in [
        plain.clone(),
        plain.clone().order(Order::Lex),
        plain.clone().algorithm(Algorithm::Signature),
        plain.clone().max_degree(5),
    ] {
        let ((ask, asked), (answer, answered)) = (channel(), channel());
        let (link, control) = (Arc::new(Channel(ask, answered.into())), Control::default());
        let theirs = plain.clone().control(control.clone());
        let worker = thread::spawn(move || gb::serve(&Channel(answer, asked.into()), &theirs));
        let shared = system.basis(&options.clone().workers([link.clone() as Arc<dyn Link>])).unwrap();
        assert_eq!(shared.to_string(), system.basis(&options).unwrap().to_string());
        link.send(&[]).unwrap();
        worker.join().unwrap().unwrap();
        assert!(control.counted(Counter::Primes).unwrap() > 0);
    }
}
