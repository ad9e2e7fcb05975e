//! `gb solve MODEL --data ROWS.csv`.

use serde_json::Value;

use crate::support::{gb, transcript};

const MODEL: &str = "let a = 1\nlet len_b = 2 +/- 0.125\nlet c = 2*a\nx = c\ny = len_b";

fn run(model: &str, table: &[u8], flags: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rows.csv");
    std::fs::write(&file, table).unwrap();
    let (status, out, err) = gb(&format!("solve - --seed 1 --data {} {flags}", file.display()), model);
    (status, out, err.replace(&format!("{}/", folder.path().display()), ""))
}

fn answers(model: &str, table: &[u8]) -> Vec<Value> {
    let (status, out, err) = run(model, table, "--format json");
    assert_eq!(status, 0, "{}: {err}", String::from_utf8_lossy(table));
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn disc(solution: &Value, unknown: usize) -> [f64; 3] {
    ["re", "im", "radius"].map(|key| solution["point"][unknown][key].as_f64().unwrap())
}

#[test]
fn a_table_is_read_however_it_is_saved() {
    let plain = "name,a,len_b,len_b_radius\nJosé,1234.5,-0.25,0.5\n\"b, c\",3,4,0\n";
    let expected = answers(MODEL, plain.as_bytes());
    assert_eq!((&expected[0]["labels"]["name"], &expected[1]["row"]), (&"José".into(), &2.into()));
    let [x, y] = [0, 1].map(|unknown| disc(&expected[0]["solutions"][0], unknown));
    assert!((x[0] - 2469.0).abs() <= x[2] && x[2] < 1e-6 && y[0] == -0.25 && (0.5..0.6).contains(&y[2]));
    let tables = [
        plain,
        "sep=;\r\nRuns of a, b\r\n\r\nname; A ;Len B;LEN_B Radius\r\nJosé;1.234,5;-0,25;0,5\r\n;;;\r\nb, c;3;4;0\r\n",
        "name\ta\tlen_b\t\rJosé\t1 234.50\t-2.5E-1 ± .5\t\r# a remark\rb, c\t+3\t(4 +/- 0)\t",
        "# len_b_radius,len_b,a,name\n1/2,\"-0,25\",\"1,234.5\",José\n0, 4 ,3.000000000000000000000000,\"b, c\"",
    ];
    let near = |a: [f64; 3], b: [f64; 3]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9);
    for table in tables {
        let marked = format!("\u{feff}{table}");
        let encodings: [Vec<u8>; 5] = [
            table.into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            table.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            table.chars().map(|c| c as u8).collect(),
        ];
        for bytes in encodings {
            let found = answers(MODEL, &bytes);
            assert_eq!(found.len(), 2, "{table}");
            for (found, expected) in found.iter().zip(&expected) {
                assert_eq!(
                    (&found["labels"], &found["row"]),
                    (&expected["labels"], &expected["row"]),
                    "{table}"
                );
                assert!(
                    [0, 1]
                        .iter()
                        .all(|&k| near(disc(&found["solutions"][0], k), disc(&expected["solutions"][0], k)))
                );
            }
        }
    }
}

#[test]
fn a_long_table_keeps_its_order_on_any_threads_and_across_blocks() {
    let rows: String = (1..=5000).map(|k| format!("{k},𝜋{k}\n")).collect();
    let table: Vec<_> = format!("a,name\n{rows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let found = answers("let a = 1\nx = a", &table);
    assert_eq!(found.len(), 5000);
    for (k, answer) in (1..).zip(found) {
        assert_eq!((&answer["row"], &answer["labels"]["name"]), (&k.into(), &format!("𝜋{k}").into()));
        assert!((disc(&answer["solutions"][0], 0)[0] - f64::from(k)).abs() < 1e-6);
    }
    let on = |threads| run("let a = 1\nx^2 = a", &table, &format!("--format csv --threads {threads}"));
    assert!(on(1) == on(5));
}

#[test]
fn each_row_agrees_with_its_single_solve() {
    let models = [
        "x^2 + y^2 = a^2, x*y = b",
        "let c = a +/- 0.001\nx^2 = c/(b + 5), y/x = pi",
        "x = cos(a), sqrt(y + 9) = b + 1, y > -8.5",
        "a*cos(x) = b, y = 1",
    ];
    let rows = [["2", "1"], ["3.5 +/- 0.001", "-0.5"], ["2", "2"], ["1e-3", "0"]];
    let table = rows.iter().fold("a,b\n".to_owned(), |table, row| table + &row.join(",") + "\n");
    for model in models {
        for ([a, b], row) in
            rows.iter().zip(answers(&format!("let a = 3\nlet b = 1\n{model}"), table.as_bytes()))
        {
            // A measurement cannot be given a second uncertainty.
            let model = model.replace("a +/- 0.001", "a + (0 +/- 0.001)");
            let single = gb("solve - --format json", &format!("let a = {a}\nlet b = {b}\n{model}")).1;
            let single: Value = serde_json::from_str(&single).unwrap();
            let [ours, theirs] = [&row, &single].map(|answer| answer["solutions"].as_array().unwrap());
            assert_eq!((ours.len(), &row["complete"]), (theirs.len(), &single["complete"]), "{model}: {row}");
            let meet = |[a, b, r]: [f64; 3], [c, d, s]: [f64; 3]| (a - c).hypot(b - d) <= r + s + 1e-15;
            let is_same =
                |p: &Value, q: &Value| p["real"] == q["real"] && (0..2).all(|k| meet(disc(p, k), disc(q, k)));
            assert!(ours.iter().all(|p| theirs.iter().any(|q| is_same(p, q))), "{model}: {row}");
        }
    }
}

#[test]
fn faults_and_formats() {
    let rough = "let a = 1 +/- 0.125\nlet n = 2\nlet b = 2*a\nlet d = 1\nlet D = 1\nx = a + d^n";
    let cases = [
        ("a,run\n1,=1+1\n,empty\nx,\"q\"\"\"\n1,5,more\n2 ± -1,@\n-3,\n", "--format csv"),
        ("a;run\n1,5;ok\n1.234;which\n", "--format text"),
        ("a,run\n\"1,234\",which\n1,\"open\n2,x\n", "--format json"),
        ("a,a_err,z_radius\n", "--format csv"),
        ("u,v\n1,2\n", "--format csv"),
        ("", "--format csv"),
        ("a,a\n1,2\n", "--format csv"),
        ("a (mm)\n1\n", "--format csv"),
        ("n\n1\n", "--format csv"),
        ("a,b\n1,1\n", "--format csv"),
        ("a\n1\n", "--format latex"),
    ];
    let show = |(table, flags): (&str, &str)| {
        let (status, out, err) = run(rough, table.as_bytes(), flags);
        format!("{flags} <<< {table:?}\n{out}{err}[{status}]\n\n")
    };
    let special = run("let a = 1\na*x = 0", b"a\n0\n", "--format csv").1;
    let single = transcript(&[
        ("solve - --format csv --seed 1", "x = (1 +/- 0.125), y = I*x"),
        ("solve - --format csv --field 5", "x^2 = 4"),
        ("solve - --format csv", "x = 1, x = 2"),
        ("basis - --format csv", "x"),
    ]);
    insta::assert_snapshot!(cases.map(show).concat() + &special + "\n" + &single);
}
