//! Three ranks on this machine, which talk only through shared memory and the loopback interface.
#![cfg(all(feature = "mpi", target_os = "linux"))]

use crate::support::{GB, finish, gb, start};

const LOCAL: &str = "--host localhost:3 --oversubscribe --bind-to none --mca plm isolated --mca pml ob1 \
    --mca btl self,vader --mca btl_vader_single_copy_mechanism none --mca osc sm \
    --mca oob_tcp_if_include lo --mca oob_tcp_disable_ipv6_family 1";

/// Runs `gb` on three ranks. A job that hangs is ended, with a status that no test expects.
fn ranks(line: &str, input: &str) -> (i32, String, String) {
    let is_root = finish(start("id", &["-u"], "").unwrap()).1.trim() == "0";
    let mut words: Vec<_> = LOCAL.split(' ').chain(is_root.then_some("--allow-run-as-root")).collect();
    words.extend(["--timeout", "100", "-n", "3", GB, "--threads", "1"].into_iter().chain(line.split(' ')));
    finish(start("mpirun", &words, input).expect("Open MPI is installed"))
}

#[test]
fn every_rank_takes_a_share_and_the_answer_is_the_same() {
    let (large, small) = (gb("example katsura-8", "").1, gb("example katsura-5", "").1);
    let directory = tempfile::tempdir().unwrap();
    let kept = format!("basis - --checkpoint {}", directory.path().display());
    for (line, input) in [
        ("basis -", &large),
        ("basis - --order lex", &small),
        ("basis - --eliminate x1,x2 --order lex --algorithm f4 --criteria update-ex", &small),
        (&kept, &large),
    ] {
        let (status, out, err) = ranks(&format!("{line} --stats"), input);
        assert!(status == 0 && out == gb(line, input).1, "{line}: {err}");
        let stats: serde_json::Value = serde_json::from_str(err.lines().last().unwrap()).unwrap();
        let [all, first, second] = [&stats["primes"], &stats["worker_primes"][0], &stats["worker_primes"][1]]
            .map(|count| count.as_u64().unwrap());
        assert!(5 * first >= all && 5 * second >= all, "{err}");
    }
}

#[test]
fn without_primes_to_share_one_rank_answers() {
    for line in ["basis - --field 32003", "basis - --field boolean", "basis - --algorithm ssg", "solve -"] {
        let (status, out, _) = ranks(&format!("{line} --seed 1"), "x^2+y^2-4, x*y-1");
        assert_eq!((status, out), (0, gb(&format!("{line} --seed 1"), "x^2+y^2-4, x*y-1").1));
    }
}

#[test]
fn a_failure_ends_every_rank() {
    let endless = gb("example cyclic-12", "").1;
    for (line, input, expected, cause) in [
        ("basis -", "x +", 2, "<stdin>:1:"),
        ("basis - --timeout 1", &endless, 3, "(--timeout)"),
        ("basis - --max-memory 30M", &endless, 3, "(--max-memory)"),
        ("basis -", "x^2000000000*y-1, x*y^2000000000-1", 3, "limit"),
        ("basis - -o /dev/full", "x*y-1, x^2-y", 2, "cannot write"),
    ] {
        let (status, out, err) = ranks(line, input);
        assert!(status == expected && out.is_empty() && err.contains(cause), "{line}: {status}: {err}");
    }
}
