//! Figures for a paper: the guide, cells, marks, names, sheets and TikZ.

use serde_json::Value;

use crate::running::{Folder, checked_drawings, run, tool, written};

const FIGURES: [&str; 5] = ["heawood", "k7", "k5", "k8", "code"];

/// A folder in which the commands of the guide have run.
fn guide() -> Folder {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/figure.md");
    let (page, folder) = (std::fs::read_to_string(page).unwrap(), Folder::new());
    for block in page.split("```sh").skip(1).map(|rest| rest.split_once("```").unwrap().0) {
        let run = folder.shell(&format!("set -e\n{block}"));
        assert_eq!((run.status, &*run.err), (0, ""), "{block}");
    }
    folder
}

/// The numbers that follow each `key` in `text`.
fn numbers_after(text: &str, key: &str) -> Vec<f64> {
    let number = |rest: &str| {
        rest.split(|own: char| !own.is_ascii_digit() && own != '.').next()?.parse().ok()
    };
    text.split(key).skip(1).filter_map(number).collect()
}

/// The width in points of a PDF, and its mean colours in 40 by 40 squares.
fn rendered(folder: &Folder, pdf: &str) -> (f64, Vec<f64>) {
    let run = folder.shell(&format!("pdfinfo {pdf} | tr -s ' ' && pdftoppm -scale-to-x 800 -scale-to-y 800 -singlefile {pdf} out"));
    let (bytes, mut means) = (folder.bytes("out.ppm"), vec![0.0; 3 * 40 * 40]);
    for (at, &byte) in bytes[bytes.len() - 3 * 800 * 800..].iter().enumerate() {
        let (row, column) = (at / 3 / 800 / 20, at / 3 % 800 / 20);
        means[3 * (40 * row + column) + at % 3] += f64::from(byte) / 400.0;
    }
    (numbers_after(&run.out, "Page size: ")[0], means)
}

/// LaTeX makes of `NAME.tex` a page of 8 cm, `set.pdf`, that looks like `NAME.pdf`.
fn assert_set_alike(folder: &Folder, name: &str) {
    let run = folder.shell(&format!("pdflatex -halt-on-error -jobname set {name}.tex"));
    assert_eq!(run.status, 0, "{}", run.out);
    let [set, own] = ["set", name].map(|own| rendered(folder, &format!("{own}.pdf")));
    assert!([set.0, own.0].iter().all(|width| (width - 226.77).abs() < 0.1), "{name}");
    let apart =
        set.1.iter().zip(&own.1).map(|(a, b)| (a - b).abs()).sum::<f64>() / set.1.len() as f64;
    assert!(apart < 2.5, "{name}: {apart}");
}

#[test]
fn the_figures_of_the_guide_are_fit_for_print() {
    let folder = guide();
    for name in FIGURES {
        let (svg, tex) = (folder.read(&format!("{name}.svg")), folder.read(&format!("{name}.tex")));
        assert!(
            numbers_after(&tex, "type=").iter().all(|&size| size >= 7.0) && tex.contains("\\node["),
            "{name}"
        );
        assert!(
            svg.contains("width=\"80mm\"")
                && svg.contains("<title>")
                && tex.contains("\\coordinate (v4)"),
            "{name}"
        );
    }
    assert!(
        folder.read("k7.tex").lines().count() <= 150
            && folder.read("disc.tex").lines().count() <= 600
    );
    let (Some(_), Some(_)) = (tool("pdflatex"), tool("pdftotext")) else { return };
    for name in FIGURES {
        assert_set_alike(&folder, name);
        // Poppler finds the box of each word that LaTeX has set. A script may touch its letter.
        let words = folder.shell("pdftotext -bbox set.pdf -").out;
        let [left, top, right, bottom] =
            ["xMin=\"", "yMin=\"", "xMax=\"", "yMax=\""].map(|key| numbers_after(&words, key));
        let shared = |low: &[f64], high: &[f64], a: usize, b: usize| {
            high[a].min(high[b]) - low[a].max(low[b])
        };
        let meets = |a, b| shared(&left, &right, a, b) > 1.0 && shared(&top, &bottom, a, b) > 2.0;
        assert!(left.len() > 7 && (0..left.len()).all(|a| (0..a).all(|b| !meets(a, b))), "{name}");
    }
}

#[test]
fn the_cycles_of_the_guide_generate_the_homology() {
    let drawing = run(&["draw", "K7", "--json"], "").objects().remove(0);
    let edges: Vec<[i64; 4]> = serde_json::from_value(drawing["edges"].clone()).unwrap();
    let darts =
        Vec::from_iter(edges.into_iter().flat_map(|[u, v, x, y]| [[u, v, x, y], [v, u, -x, -y]]));
    let class = |cycle: [i64; 4]| {
        let steps = cycle.windows(2).flat_map(|ends| darts.iter().find(|dart| dart[..2] == *ends));
        steps.fold([0, 0], |[x, y], dart| [x + dart[2], y + dart[3]])
    };
    let ([a, b], [c, d]) = (class([0, 1, 2, 0]), class([0, 3, 5, 0]));
    assert_eq!((a * d - b * c).abs(), 1);
}

#[test]
fn latex_repeats_the_disc_as_we_do() {
    let (folder, Some(_), Some(_)) = (Folder::new(), tool("pdflatex"), tool("pdftoppm")) else {
        return;
    };
    for line in ["K8 --surface auto", "K7 --surface non-orientable --model klein"] {
        folder.ok(&format!("draw {line} --size 8cm -o own.tex -o own.pdf"), "");
        assert_set_alike(&folder, "own");
    }
}

#[test]
fn each_mark_has_its_colour_and_its_line_in_the_legend() {
    let marks = [
        "walk=0,1,2@123456",
        "ring=cycle:0,1,5,4@234567",
        "dots=vertices:7,9@345678",
        "bars=edges:2-3,6-7@456789",
    ];
    let line = format!(
        "draw grid:4,4 --highlight {} --highlight tile=face:10,11,15,14",
        marks.join(" --highlight ")
    );
    for (flag, name) in [("", "a.svg"), (" --3d", "a.svg"), ("", "a.tex")] {
        let text = written(&format!("{line}{flag}"), "", name);
        for (title, colour) in
            marks.iter().filter_map(|own| Some((own.split_once('=')?.0, own.split_once('@')?.1)))
        {
            assert!(
                text.contains(title) && text.contains(colour) && text.contains("tile"),
                "{title}{flag} {name}"
            );
        }
    }
    for (mark, cause) in [
        ("cycle:0,1,2", "no edge joins \"2\" and \"0\""),
        ("edges:0-99", "not two labels"),
        ("0,1@blurple", "no colour"),
        ("vertices:x", "no vertex has the label \"x\""),
    ] {
        Folder::new()
            .run(&format!("draw grid:4,4 -o a.svg --highlight {mark}"), "")
            .assert_fails(1, cause);
    }
    let no_face = Folder::new().run("draw grid:4,4 -o a.svg --highlight face:0,1,2,3", "");
    assert!(no_face.status == 0 && no_face.err.contains("face"), "{}", no_face.err);
}

#[test]
fn names_are_mathematics_only_when_asked_for() {
    let line =
        r"draw K5 --name 0=$u_1$ --name edge:1-2=bridge --name faces=F# --name 3=$\input{x}$";
    let [plain, set] = ["", " --math"].map(|flag| written(&format!("{line}{flag}"), "", "a.tex"));
    assert!(plain.contains(r"\$u\_1\$") && set.contains("$u_{1}$"), "{set}");
    assert!([plain, set].iter().all(|own| own.contains("{bridge}")
        && own.contains("{F4}")
        && !own.contains(r"\input{x}")));
    assert!(written("draw S4 --highlight b^-2", "", "a.tex").contains("^{-2}"));
}

#[test]
fn the_styles_of_a_file_are_shown_and_kept() {
    let dot = r##"graph { a [color="#abcdef", label=Anna]; a -- b [color="#fedcba", style=dashed, label=link]; b -- c -- a }"##;
    let shows_all =
        |svg: String| ["#abcdef", "#fedcba", ">Anna<", ">link<"].map(|own| svg.contains(own));
    assert_eq!(shows_all(written("draw -", dot, "a.svg")), [true; 4]);
    assert_eq!(shows_all(written("draw - --no-styles", dot, "a.svg"))[..2], [false; 2]);
    for name in ["a.dot", "a.graphml", "a.json"] {
        assert_eq!(
            shows_all(written("draw -", &written("draw -", dot, name), "a.svg")),
            [true; 4],
            "{name}"
        );
    }
}

#[test]
fn a_pdf_has_as_many_pages_as_its_sheets_need() {
    let (folder, Some(_)) = (Folder::new(), tool("pdfinfo")) else { return };
    for (flags, pages) in [("", 5.0), (" --sheet 2", 1.0), (" --sheet 2x1", 3.0)] {
        folder.ok(&format!("draw - -o all.pdf{flags}"), "C~\nD~{\nE~~w\nF~~~w\nBw\n");
        assert_eq!(
            numbers_after(&folder.shell("pdfinfo all.pdf | tr -s ' '").out, "Pages: "),
            [pages],
            "{flags}"
        );
    }
    assert!(written("draw - --sheet auto", "C~\nF~~~w\n", "a.svg").contains("(2) n = 7, m = 21"));
}

#[test]
fn a_lattice_keeps_its_axes() {
    let place = |drawing: &Value, vertex: usize| {
        let [[a, b], [c, d]]: [[f64; 2]; 2] =
            serde_json::from_value(drawing["cell"].clone()).unwrap();
        let [x, y]: [f64; 2] =
            serde_json::from_value(drawing["positions"][vertex].clone()).unwrap();
        [a * x + c * y, b * x + d * y]
    };
    for (width, height) in [(3, 7), (7, 3), (4, 4)] {
        let drawing =
            checked_drawings(&run(&["draw", &format!("grid:{width},{height}"), "--json"], ""))
                .remove(0);
        let [origin, right, up] = [0, height, 1].map(|vertex| place(&drawing, vertex));
        assert!(right[0] > origin[0] && (right[1] - origin[1]).abs() < 1e-6, "{width} {height}");
        assert!(up[1] > origin[1] && (up[0] - origin[0]).abs() < 1e-6, "{width} {height}");
    }
    // The four kinds of vertex of the code make up a grid of 24 by 12.
    let code = run(&["draw", "bicycle:12,6:x3+y+y2,y3+x+x2", "--layout-by", "auto", "--json"], "")
        .objects()
        .remove(0);
    let lines = [0, 1].map(|axis| {
        std::collections::BTreeSet::from_iter(
            (0..288).map(|v| (1e4 * place(&code, v)[axis]).round() as i64),
        )
        .len()
    });
    assert_eq!(lines, [24, 12]);
    run(&["draw", "K7", "--layout-by", "a"], "").assert_fails(1, "generators");
}

#[test]
fn a_large_group_is_pointed_to_its_cosets() {
    assert_eq!(
        ["S7", "S4"].map(|name| run(&["draw", name], "").out.contains("--cosets auto")),
        [true, false]
    );
}

#[test]
fn legends_have_real_exponents() {
    for line in [
        "draw S6 --cosets ab^-2",
        "draw rubik:3 --cosets auto --size 300",
        "draw S5 --surface auto",
    ] {
        let tex = written(line, "", "a.tex");
        let legend = String::from_iter(tex.lines().filter(|own| own.contains("\\node[legend")));
        assert!(legend.contains("$^{") && !legend.contains("asciicircum"), "{line}");
    }
}
