//! `toroidal info`.

use serde_json::json;

use crate::running::run;

#[test]
fn the_numbers_are_given_for_people_and_as_json() {
    let words =
        "petersen: 10 vertices, 15 edges, 1 component; not bipartite; girth 5; diameter 2\n";
    assert_eq!(run(&["info", "petersen"], "").out, words);
    let of_forest = json!({
        "vertices": 4, "edges": 2, "components": 2, "bipartite": true, "girth": null, "diameter": null
    });
    assert_eq!(run(&["info", "-", "--json"], "a b\nc d\n").objects(), [of_forest]);
    let many = run(&["info", "-"], "C~\nBW\n").out;
    assert!(
        many.contains("girth 3; diameter 1\ngraph 2: ")
            && many.ends_with("girth none; diameter 2\n")
    );
}

#[test]
fn what_is_left_open_or_left_out_is_said() {
    let late = run(&["info", "cube", "--time-limit", "0", "--json"], "");
    let object = &late.lines()[0];
    assert_eq!(
        (late.status, &object["diameter"], &object["verdict"]),
        (3, &json!(null), &json!("unknown"))
    );
    assert!(
        run(&["info", "cube", "--directed"], "")
            .err
            .contains("directions of the edges are left out")
    );
}

#[test]
fn the_groups_of_puzzles_have_their_known_diameters() {
    for (name, vertices, edges, diameter) in [
        ("lrx:7", 5040, 7560, 21),
        ("top-spin:7", 2520, 3780, 17),
        ("burnt-pancake:4", 384, 768, 8),
        ("rubik:2", 3_674_160, 11_022_480, 14),
    ] {
        let object = &run(&["info", name, "--json"], "").objects()[0];
        let numbers =
            ["vertices", "edges", "diameter"].map(|field| object[field].as_u64().unwrap());
        assert_eq!(numbers, [vertices, edges, diameter], "{name}");
    }
    run(&["info", "rubik:3"], "").assert_fails(1, "43252003274489856000");
    run(&["info", "rubik:4"], "").assert_fails(1, "2 or 3");
}

#[test]
fn the_graphs_of_lubotzky_phillips_and_sarnak_are_ramanujan() {
    for (p, q, vertices, is_bipartite) in
        [(5, 13, 2184, true), (13, 17, 2448, false), (3, 11, 660, false), (7, 13, 2184, true)]
    {
        let name = format!("lps:{p},{q}");
        let object = &run(&["info", &name, "--json"], "").objects()[0];
        let found = ["vertices", "edges", "bipartite"].map(|field| &object[field]);
        assert_eq!(json!(found), json!([vertices, vertices * (p + 1) / 2, is_bipartite]), "{name}");
        let spectrum = &run(&["spectrum", &name, "-k", "2", "--json"], "").objects()[0];
        let second = f64::from(p + 1) - spectrum["spectral_gap"].as_f64().unwrap();
        assert!(second <= 2.0 * f64::from(p).sqrt(), "{name}: {second}");
    }
    run(&["info", "lps:5,9"], "").assert_fails(1, "odd primes");
    run(&["info", "lps:13,5"], "").assert_fails(1, "above 2√P");
}
