//! What people write, and what the reader makes of it or says about it.

use gb_arith::BigRational;
use gb_format::{BasisWriter, Polynomials, ReadError, ReadOptions, System};
use gb_poly::{Control, Error};

pub(crate) fn read(text: &str) -> Result<System, ReadError> {
    System::read(text.as_bytes(), &ReadOptions::default())
}

/// The system on one line, with its parameters as p0, p1, …; or the error.
pub(crate) fn describe(outcome: Result<System, ReadError>) -> String {
    let system = match outcome {
        Ok(system) => system,
        Err(error) => return format!("{} {error}", if error.is_limit() { "LIMIT" } else { "ERROR" }),
    };
    let list = Polynomials::from(system.equations());
    let mut names = system.variables().to_vec();
    names.extend((0..system.parameters().len()).map(|index| format!("p{index}")));
    let polynomials = BasisWriter::over(&names, system.coefficients()).to_plain_string(&list).unwrap();
    let mut line = format!(
        "{}[{}]: {}",
        system.coefficients(),
        system.variables().join(","),
        polynomials.replace('\n', " ")
    );
    for (name, value) in system.parameter_names().iter().zip(system.parameters()) {
        line += &format!(" | {name} is ({}, {}) within {}", value.re(), value.im(), value.radius());
    }
    line + &system.notes().iter().map(|note| format!("\n    NOTE {note}")).collect::<String>()
}

pub(crate) fn table(inputs: &[&str], read: impl Fn(&str) -> Result<System, ReadError>) -> String {
    inputs.iter().map(|input| format!("{input:?}\n    {}\n", describe(read(input)))).collect()
}

const SAME_SYSTEM: &[&str] = &[
    "x,y\n0\nx^2+2*x*y-3,\n-x+y^2/2\n",
    "Two curves\nx, y,\n0,\nx^2 + 2*x*y # first\n - 3,\n\n-x + 1/2*y^2,\n",
    "Example-1\nSaved on Monday, n=2\nx y\n0\nx*x+x*y+y*x-3;\n-x+0.5y^2;",
    "x^2 + 2*x*y = 3\n-x = -y^2/2",
    "x^2+2*x*y-3\n-x+y^2/2,",
    "Two plane curves\nx(x + 2y) = 3; y^2/2 - x",
    "Curves:\nx² + 2x·y − 3\n(y − 1)(y + 1)/2 + 5e−1 = x",
    "eqs = [x**2 + 2*x*y - 3,\n       -x + y**2/2.0,]",
    "(x**2 + 2*x*y - 3, -x + y**(2)/2)",
    "let c = 3\n{x^2 + 2 x y == c, (* second *) 2^-1 y^2 == x};",
    "LIB \"poly.lib\";\nring r = 0,(x,y),dp; // Q\npoly f = x2\n +2xy-3;\nideal i = f,\n-x+1/2y2;\ni = std(i); i; quit;",
    "2\n x**2 + 2.0E+00*x*y\n - 3;\n-x + 5.0E-01*y^2;\n\nTITLE : two curves; a test (* of",
    "let c = 1.5\nx^2 + 2x*y = 2c\n-x + y^2/2 = (1 + I)*(1 - I) +- 2",
];

#[test]
fn every_form_in_every_encoding_gives_the_same_system() {
    let clean = read(SAME_SYSTEM[0]);
    assert_eq!(describe(clean.clone()), "Q[x,y]: x^2+2*x*y-3, 1/2*y^2-x");
    for (form, end) in SAME_SYSTEM.iter().flat_map(|form| ["\n", "\r\n", "\r"].map(|end| (form, end))) {
        let text = format!("# Gröbner\n{form}").replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let mut encodings: Vec<Vec<u8>> = Vec::new();
        for text in [&text, &marked] {
            encodings.push(text.bytes().collect());
            encodings.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            encodings.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        encodings.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        encodings.extend(text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<_>>());
        for bytes in encodings {
            assert_eq!(System::read(&bytes, &ReadOptions::default()), clean, "{text:?}");
        }
    }
    assert_eq!(System::read(b"x\xb2 \x96 2\xb7y", &ReadOptions::default()), read("x^2 - 2*y"));
}

#[test]
fn accepted() {
    let inputs = [
        "x,y\n11\n8/7*x + 123456789012345678901234567890123456789012*y - 0.1",
        "x\n5\n0.5*x + 1e1",
        "x\n18446744073709551557\n-x/2",
        "a,b\nboolean\n(a+b)^1000000 + a^3*b^2 + 3",
        "x\n0\n0, x - x, 0^0 * x",
        "x10 + x2 + x1 + y + x_10 + x_9 + θ + z[10] + z[2] + w[1,2] + u₁₀ + u₉",
        "-x^2 + 2*-y - -1 + x^2/3 + 1/2x",
        "x^2147483647 - 1",
        "ring r = 7,(x(1..3),y),lp; ideal i = x(1)*x(3)-y,2;",
        "ring r = 0,(e,x),dp; ideal i = 2e3-1,2x;",
        "2 3\n z*i + y;\n x*y;",
        "x,I\n0\nI^2 + x",
        "I^7*x + (1 + 2I)^2 + y/(1 + I)",
        "let a = 1.5 +/- 0.01\nlet unused = 1 ± 1\nlet b = 2a\na*x + b*y + (1.5 ± 0.01)",
        "x = -1 + I +/- 1e-3\ny = (2 +/- 0)",
        "x + 1 +- 2",
        "1\n x;\n y;",
        "let n = 2\nx^n + y^(n + 1)",
        "A: x - y; eq2 := x*y = 1",
        "circle: x^2 + y^2 = 1\nline: x = y",
        "f1 = x^2 - 5\nf2 = x*y",
        "x = t, y1 = t^2, p = 3",
        "x2 + y2 - 5, x2y - 3",
        "x1 + x2",
        "x,y\n0\nlet a = 2\n-x + a, y",
    ];
    insta::assert_snapshot!(table(&inputs, read));
}

#[test]
fn refused() {
    let inputs = [
        "",
        "# only this",
        "1 = 2",
        "x,y\n0\n",
        "x,y,x\n7\nx",
        "x,y\n91\nx",
        "x,y\n18446744073709551631\nx",
        "x,y\nx^2-y,\nx*y-1",
        "x,y\n-7\nx",
        "x,2y\n7\nx",
        "x,y\n7\nx*w",
        "x,y\n7\nxy-1",
        "x,y\n7\nx-1\ny-2",
        "x,y\n7\nx/(3+4)",
        "x\n5\n0.1*x",
        "x\n7\nx+I",
        "x\n7\n(1 +/- 2)*x",
        "1,5*x - 2",
        "x - 1.234,5",
        "x - 1 000",
        "xy + x + y",
        "x + y\n+ 1",
        "x + y\n  - 1",
        "x + y\n-z = 1",
        "x = 1 y = 2",
        "Circles\nx^2 = 1",
        "Katsura system, n=4\nx^2 = 1",
        "x^2 = 1\nend of file",
        "2e-3 + e",
        "sin(x) + 1",
        "Sqrt[2] x",
        "f(x) + 1",
        "x - pi",
        "[x + 2j]",
        "[x, y",
        "y = [x + 1]",
        "x/0",
        "let a = 3\nx/2a",
        "let a = 3\nx,y\n7\nx-a",
        "1/x",
        "x^-2",
        "x⁻²",
        "x^1.5",
        "x^(1/2)",
        "x^y",
        "x^2^3",
        "(x + 1\ny",
        "(x + 1]",
        "x + 1)",
        "x +",
        "x // 2",
        "x <= 1",
        "x /* y",
        "\u{1b}[0mx",
        "x + 1.5 +/- 0.1",
        "(1 +/- -1)*x",
        "x/(2 +/- 1)",
        "x = a\nlet a = 1",
        "let a = 1\nlet a = 2\nx",
        "let a = 1\n + 2\nx",
        "3\n x;\n y;",
        "ring r = real,(x),dp; ideal i = x;",
        "ring r = 0,(x),dp;",
        "ring r = 0,(x),dp; ideal i = 2x^3;",
        "ring r = 0,(x),dp; ideal i = x; ideal j = x2;",
        "ring r = 0,(x(1..99999999999)),dp; ideal i = x(1);",
        "x^2 = 1\nNote: n = 3",
        "x^2 = 1\nBy: Smith",
        "x,y\n7\nf = x - y",
        "x^2147483648",
        "x^2147483647*y",
        "(x^65536)^65536",
        "x - 1e999999999",
        "x - 9^999999999",
        "(a+b+c+d+e+f+1)^100000",
    ];
    insta::assert_snapshot!(table(&inputs, read));
}

#[test]
fn a_blanket_radius_goes_to_decimals_that_state_none() {
    let options = ReadOptions::default().radius(BigRational::new(1.into(), 8.into()));
    let inputs = ["2.5*x^2 + 2.5 + 3", "let a = 0.5\na*x + a + (1.5 + 0.5I +/- 0.25)", "x\n7\n0.5x"];
    insta::assert_snapshot!(table(&inputs, |text| System::read(text.as_bytes(), &options)));
}

#[test]
fn names_that_stand_only_once_can_be_labels() {
    let options = ReadOptions::default().named(true);
    let inputs = [
        "f1 = x^2 - 5\ng = x*y = 2\nx = y + 1\nz = 2",
        "x,y\n7\nf = x - y, y = 1",
        "f = x, g = f^2",
        "x = 1",
    ];
    insta::assert_snapshot!(table(&inputs, |text| System::read(text.as_bytes(), &options)));
}

#[test]
fn further_polynomials_must_be_in_the_ring() {
    let system = read("y,x\n7\nx*y").unwrap();
    let inputs = ["x/2 + y", "y,x\n7\nx,\ny", "z", "x,y\n7\nx", "y,x\n0\nx", "y,x\nboolean\nx"];
    insta::assert_snapshot!(
        table(&inputs, |text| system.read_in_ring(text.as_bytes(), &ReadOptions::default()))
    );
}

#[test]
fn options_override_the_header() {
    let options = ReadOptions::default().domain("5".parse().unwrap()).variables(["z", "y", "x"]).unwrap();
    assert_eq!(describe(System::read(b"x,y\n7\nx-y", &options)), "GF(5)[z,y,x]: 4*y+x");
    assert!(ReadOptions::default().variables(["x", "x"]).is_err());
    assert!(ReadOptions::default().variables(["x+1"]).is_err());
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let nested = |depth| read(&format!("{}x{}", "(".repeat(depth), ")".repeat(depth)));
    let check = move || {
        assert_eq!(nested(500), read("x"));
        assert!(nested(501).unwrap_err().is_limit());
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn the_control_stops_the_reader() {
    let control = Control::default();
    control.cancel();
    let error = System::read(b"x\n7\nx", &ReadOptions::default().control(control)).unwrap_err();
    assert_eq!(error.stopped_by(), Some(&Error::Cancelled));
}
