//! Every kind of LaTeX that we write compiles with `amsmath` alone, and stays on the page.

use crate::support::{gb, tool};

#[test]
fn every_kind_compiles() {
    let names =
        "Δt,ж_1,größe,x₁,x_{2},ϑ,αβ[1,2],_u,変数\n0\nΔt^2 - ж_1*größe, x₁^2*x_{2} - ϑ/3, αβ[1,2]^2 + _u*変数";
    let wide = (1..7).map(|k| format!("x{k}^2 = -{k}*x{k}")).collect::<Vec<_>>().join(", ");
    let runs = [
        ("basis -", names),
        ("basis -", "x1^2 + x_1 + x₁ + Δ_"),
        ("basis - --max-degree 1", "x - x"),
        ("basis -", "(x + y/3 + z + 1)^14"),
        ("basis -", "7^3000*x^2 - 3^2000*x + 7^3000*5^900"),
        ("example katsura-40", ""),
        ("basis - --params Δt,b_1", "(Δt + b_1 + 1)^6*x^2 - y/3, (Δt - 2)*y^2 - b_1"),
        ("reduce - x^3 --minpoly θ^2-2 --cofactors", "x^2 - θ/3"),
        ("solve - --field 9", "x^2 + 1"),
        ("reduce - Δt^3 --cofactors", "Δt^2 - 2"),
        ("reduce - (x+y+1)^9 x --cofactors", "x^2 + y^2 - 4/3, x*y - 1"),
        ("reduce - (x+y+1)^9", "x^20*y"),
        ("info -", "x*z - y^2, y*w - z^2, x*w - y*z"),
        ("info - --vars a,b,c,d,e,f,g", "a^2, b^5, c^11, d^23, e^47, f^97"),
        ("solve -", "Δt^3 = (8 +/- 0.01), θ = 1e-30*Δt"),
        ("solve -", "(x - 1)^2*(x^2 + 1)"),
        ("solve - --digits 300", "x^2 + x + 1"),
        ("solve -", "x^70 = 2"),
        ("solve -", &wide),
        ("solve -", "x = 1, x = 2"),
        ("solve -", "x*y = 1"),
        ("solve - --field 5", "x^2 = 4"),
    ];
    let mut document = String::from("\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n");
    for (line, input) in runs {
        let (status, out, err) = gb(&format!("{line} --format latex"), input);
        assert_eq!(status, 0, "{line}: {err}");
        document += &format!("\\noindent\n{out}\n");
    }
    document += &format!("\\[{}\\]\\end{{document}}\n", gb("solve - --format latex", "x^2 = 2").1);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("all.tex");
    std::fs::write(&file, document).unwrap();
    let directory = format!("-output-directory={}", folder.path().display());
    let arguments =
        ["-interaction=nonstopmode", "-halt-on-error", "-draftmode", &directory, file.to_str().unwrap()];
    if let Some((status, log, _)) = tool("pdflatex", &arguments, "") {
        assert!(status == 0 && !log.contains("Overfull"), "{log}");
    }
}
