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
