//! What is said on standard error about flags, orders and names that are not used as they may be meant.

use crate::support::transcript;

#[test]
fn flags() {
    let system = "x^2 - y";
    insta::assert_snapshot!(transcript(&[
        ("basis - --algorithm ssg --criteria update1", system),
        ("basis - --algorithm f4 --criteria update1 --signature-order pot", system),
        ("basis - --algorithm signature --signature-order pot", system),
        ("basis - --criteria update1 --signature-order pot", "x - I"),
        ("info - --order lex --named", system),
        ("solve - --order file --radius 0.1", "x = 1"),
        ("example cyclic-2 --order lex", ""),
    ]));
}

#[test]
fn orders() {
    let ring = |order| format!("ring r = 0,(x,y,z),{order}; ideal i = x-y2,y-z3;");
    insta::assert_snapshot!(transcript(&[
        ("basis -", &ring("dp")),
        ("basis -", &ring("lp")),
        ("basis - --order file", &ring("lp")),
        ("basis - --order file --eliminate y", &ring("wp(9,4,1)")),
        ("basis - --order file --vars z,y,x", &ring("wp(9,4,1)")),
        ("reduce - x --order file", &ring("(dp(2),dp(1),C)")),
        ("basis -", &ring("(lp(1),Dp(2))")),
        ("basis - --order file", &ring("rp")),
        ("basis - --order file", "x - y^2"),
        ("info -", &ring("(dp(2),ds)")),
    ]));
}

#[test]
fn labels() {
    let system = "f1 = x^2 - 4\nf2 = x*y - 2";
    insta::assert_snapshot!(transcript(&[
        ("basis -", system),
        ("basis - --named", system),
        ("reduce - y --named", system)
    ]));
}
