//! `toroidal upward`.

use serde_json::json;

use crate::running::{Folder, column, independent_faults, run, shared};

#[test]
fn the_north_dags_match_their_answers_and_pass_the_independent_checker() {
    let (Some(path), Some(known)) =
        (shared("data/dags/north.d6"), column("data/dags/north.tsv", 3))
    else {
        return;
    };
    // With time enough, 876 and 1,062 are upward, and 1,277 and 1,274 are decided. A busy machine may
    // leave the few hardest open.
    for (torus, upward, decided) in [("horizontal", 874, 1275), ("vertical", 1056, 1268)] {
        let answers =
            run(&["upward", &path, "--json", "--torus", torus, "--time-limit", "3"], "").lines();
        let open = answers.iter().filter(|answer| answer["verdict"] == "unknown").count();
        assert!(answers.len() - open >= decided, "{torus}: {open} are unknown");
        assert_eq!(answers.len(), 1277);
        for (answer, known) in answers.iter().zip(&known) {
            let is_right = match (torus, &**known) {
                (_, "?") | ("vertical", "not-upward") => true,
                ("vertical", _) => answer["verdict"] != "not-upward",
                _ => answer["verdict"] == *known,
            };
            assert!(
                is_right && (answer["verdict"] == "upward") != answer["reason"].is_string(),
                "{torus}: {answer}"
            );
        }
        let drawings = String::from_iter(
            answers
                .iter()
                .filter(|answer| answer["verdict"] == "upward")
                .map(|answer| format!("{answer}\n")),
        );
        assert!(drawings.lines().count() >= upward, "{torus}: {}", drawings.lines().count());
        assert!(
            independent_faults(&drawings).into_iter().flatten().all(|faults| faults.is_empty()),
            "{torus}"
        );
    }
}

#[test]
fn check_knows_the_upward_certificate() {
    let folder = Folder::new();
    for torus in ["horizontal", "vertical"] {
        let mut drawing = folder
            .run(&format!("upward cube --directed --json --torus {torus} -o flat.svg"), "")
            .objects()
            .remove(0);
        assert!(
            drawing["verdict"] == "upward"
                && drawing["plane"] == false
                && folder.read("flat.svg").contains("class=\"arrows\"")
        );
        assert!(
            folder
                .ok("check -", &drawing.to_string())
                .contains(&format!(", upward on the {torus}"))
        );
        drawing["torus"] = json!(if torus == "vertical" { "horizontal" } else { "vertical" });
        let turned = folder.run("check -", &drawing.to_string());
        assert!(turned.status == 1 && turned.out.contains("does not rise"));
    }
    assert_eq!(folder.run("check - --upward", &folder.ok("draw K7 --json", "")).status, 1);
}

#[test]
fn cycles_are_named_and_directions_are_needed() {
    for (arcs, cycle) in [("a b\nb c\nc a\nc d\n", 3), ("a b\nb b\n", 1)] {
        let answer = &run(&["upward", "-", "--json"], arcs).objects()[0];
        assert!(
            answer["verdict"] == "not-upward" && answer["cycle"].as_array().unwrap().len() == cycle
        );
    }
    run(&["upward", "-"], "C~\n").assert_fails(1, "graph6 and sparse6 have no directions");
    run(&["upward", "-"], "graph { a -- b }").assert_fails(1, "no directions");
    run(&["upward", "petersen"], "").assert_fails(1, "no directions");
    assert_eq!(run(&["upward", "-", "--time-limit", "0"], "a b\n").status, 3);
}

#[test]
fn a_drawing_that_does_not_rise_is_still_counted_as_crossing_free() {
    let arc = |from: f64, to: f64| {
        format!("{}\n", json!({"positions": [[0.5, from], [0.5, to]], "edges": [[0, 1, 0, 0]]}))
    };
    let checked = run(&["check", "-", "--upward"], &(arc(0.05, 0.2) + &arc(0.2, 0.05)));
    assert_eq!(checked.status, 1);
    assert!(
        checked.out.ends_with("2 drawings: 2 crossing-free, 1 with faults\n"),
        "{}",
        checked.out
    );
}

#[test]
fn convert_says_when_it_drops_a_false_claim_to_be_upward() {
    let falling = json!({"verdict": "upward", "positions": [[0.5, 0.2], [0.5, 0.05]], "edges": [[0, 1, 0, 0]]});
    let converted = run(&["convert", "-", "--to", "json"], &falling.to_string());
    assert_eq!(converted.objects()[0]["verdict"], "planar");
    assert!(converted.err.contains("not upward"), "{}", converted.err);
}
