//! What `gb basis` and `gb example` print.

use crate::support::{gb, transcript};

const ODD_NAMES: &str = "θ,x[1],std,R\n0\n2θ^12 - x[1]/3, std*R + 1";

#[test]
fn bases() {
    insta::assert_snapshot!(transcript(&[
        ("basis examples/circle-and-hyperbola.txt", ""),
        ("basis examples/circle-and-hyperbola.txt --order lex --vars y,x --field 7", ""),
        ("basis examples/circle-and-hyperbola.txt --order weights:3,1", ""),
        ("basis examples/circle-and-hyperbola.txt --max-degree 2", ""),
        ("basis examples/folium.txt --eliminate t", ""),
        ("basis - --eliminate t --order lex", "x = t, y = t^2, z = t^3"),
        ("basis - --eliminate y,x", "x = z^2, y = z^3"),
        ("basis examples/full-adder.ms", ""),
        ("basis -", "x = 1, x = 2"),
        ("example cyclic-3", ""),
    ]));
}

#[test]
fn formats() {
    insta::assert_snapshot!(transcript(&[
        ("basis - --format json", ODD_NAMES),
        ("basis - --format singular", ODD_NAMES),
        ("basis - --format latex", ODD_NAMES),
        ("basis - --format json --max-degree 1", "x - x"),
        ("basis - --format singular --max-degree 1", "x - x"),
        ("basis - --format latex --max-degree 1", "x1 + x_1"),
        ("basis examples/full-adder.ms --format singular", ""),
    ]));
    let json: serde_json::Value = serde_json::from_str(&gb("basis - --format json", ODD_NAMES).1).unwrap();
    assert_eq!(json["polynomials"][1], "θ^12-1/6*x[1]");
}

#[test]
fn failures() {
    let long_line = format!("x,y\n7\n{}w{}", "x*y+".repeat(40), "+x*y".repeat(40));
    let shown = gb("basis -", &long_line).2;
    insta::assert_snapshot!(
        transcript(&[
            ("basis -", "x,y\n7\nx^2-y,\n\tx*w-1"),
            ("basis -", ""),
            ("basis -", "x^99999999999"),
            ("info examples/ladder.txt", ""),
            ("info -", "x - I"),
            ("basis - --eliminate w", "x"),
            ("basis - --eliminate x", "x"),
            ("basis - --order weights:1", "x*y"),
            ("basis - --vars x,x", "x"),
            ("basis - --field 10", "x"),
            ("basis - --max-memory lots", "x"),
            ("example katsura", ""),
            ("example cyclic-1000000", ""),
        ]) + &shown
    );
}

#[test]
fn threads_and_seeds_change_nothing_and_a_basis_is_its_own() {
    for example in ["katsura-6 --field 32003", "cyclic-5 --field 2", "noon-3", "eco-6 --field boolean"] {
        let system = gb(&format!("example {example}"), "").1;
        let expected = gb("basis - --algorithm buchberger", &system);
        assert_eq!(expected.0, 0);
        for (threads, seed) in [(1, 0), (1, 7), (2, 1), (2, 8), (8, 2), (8, u64::MAX)] {
            assert_eq!(gb(&format!("basis - --threads {threads} --seed {seed}"), &system), expected);
        }
        assert_eq!(gb("basis -", &expected.1), expected);
    }
}

#[test]
fn the_stored_example_is_current() {
    assert_eq!(
        gb("example katsura-9 --field 32003", "").1,
        include_str!("../../../../examples/katsura-9.ms")
    );
}

#[test]
fn stats_end_standard_error() {
    let (_, _, err) =
        gb("basis examples/circle-and-hyperbola.txt --stats --algorithm buchberger --proof", "");
    let stats: serde_json::Value = serde_json::from_str(err.lines().last().unwrap()).unwrap();
    assert_eq!((&stats["algorithm"], &stats["proved"]), (&"buchberger".into(), &true.into()));
    assert!(stats["pairs_processed"].as_u64() > Some(0) && stats["seconds"].is_f64());
}

#[test]
fn every_command_has_an_example_a_manual_section_and_a_completion() {
    let (help, manual, script) = (gb("--help", "").1, gb("manual", "").1, gb("completions bash", "").1);
    let listed = help.split_once("Commands:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&c| c != "help").collect();
    assert!(commands.contains(&"basis"));
    for command in commands {
        let help = gb(&format!("{command} --help"), "").1;
        assert!(
            help.split_once("Example").is_some_and(|(_, rest)| rest.contains(&format!("gb {command}"))),
            "{help}"
        );
        assert!(manual.contains(&format!(".SH \"GB {}\"", command.to_uppercase())));
        assert!(script.contains(&format!("gb,{command})")));
    }
}
