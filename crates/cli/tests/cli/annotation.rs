//! What pictures show beyond the graph: fields, highlights and kinds of vertex.

use std::collections::HashSet;

use crate::running::{Folder, written};

const CLUBS: &str = r#"graph { a [club="<Hi>", age=30.5]; b [club="<Hi>"]; c [club=Officer, age=2]; a -- b -- c -- a -- d }"#;

fn svg(line: &str, input: &str) -> String {
    written(line, input, "out.svg")
}

/// The groups of this class.
fn layers<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    svg.split("<g ").filter(|group| group.starts_with(&format!("class=\"{class}\""))).collect()
}

/// The values of an attribute on those groups.
fn paints<'a>(svg: &'a str, class: &str, attribute: &str) -> HashSet<&'a str> {
    let value = |group: &'a str| group.split(&format!(" {attribute}=\"")).nth(1)?.split('"').next();
    layers(svg, class).into_iter().filter_map(value).collect()
}

#[test]
fn each_field_colours_the_vertices_and_has_a_legend() {
    for (line, input, colours, legend) in [
        ("draw petersen --colour-by distance:3", "", 3, "distance from 3: 0 to 2"),
        ("draw K3,4 --colour-by degree", "", 2, "degree: 3 to 4"),
        ("draw S4 --colour-by coset:b", "", 6, "cosets of H"),
        ("draw - --colour-by eigenvector:1", "a b\nb c\n", 3, "eigenvector 1, for 1.0000"),
        ("draw - --colour-by club", CLUBS, 3, "&lt;Hi&gt;"),
        ("draw - --colour-by age", CLUBS, 3, "age: 2 to 30.5"),
    ] {
        let flat = svg(line, input);
        assert!(
            paints(&flat, "vertices", "fill").len() == colours && flat.contains(legend),
            "{line}"
        );
        assert!(svg(&format!("{line} --3d"), input).contains(legend), "{line}");
    }
    for command in
        ["spectrum cube", "xyz cube", "upward cube --directed", "convert cube", "embed cube"]
    {
        assert!(
            svg(&format!("{command} --colour-by distance"), "").contains("0 to 3"),
            "{command}"
        );
    }
}

#[test]
fn a_dense_picture_is_never_plain_grey() {
    assert!(svg("draw grid:90,90", "").contains("distance from"));
    assert!(!svg("draw grid:9,9", "").contains("distance from"));
}

#[test]
fn words_paths_and_obstructions_stand_out() {
    for line in [
        "draw S4 --highlight abab",
        "draw petersen --highlight 0,1,2",
        "draw K9 --obstruction",
        "embed K9 --obstruction",
    ] {
        let svg = svg(line, "");
        let [usual, bold] = ["edges", "marks"].map(|class| paints(&svg, class, "stroke-width"));
        assert!(bold.len() == 1 && !usual.is_empty() && bold.is_disjoint(&usual), "{line}");
    }
    let s4 = toroidal::named("S4", 100).unwrap();
    assert_eq!(HashSet::<_>::from_iter(s4.walk("(ab)^6").unwrap()).len(), 6);
    let run = Folder::new().run("draw K5 --obstruction", "");
    assert!(run.status == 0 && run.err.contains("no obstruction"));
}

#[test]
fn generators_can_be_left_out() {
    let [all, one] = ["draw S4", "draw S4 --generators b"].map(|line| svg(line, ""));
    assert_eq!([&all, &one].map(|svg| paints(svg, "edges", "stroke").len()), [2, 1]);
    assert!(all.contains("a = ") && !one.contains("a = "));
}

#[test]
fn circulants_and_codes_show_their_kinds() {
    let circulant = svg("draw circulant:13,1,5", "");
    assert!(paints(&circulant, "edges", "stroke").len() == 2 && circulant.contains("jump 5"));
    let code = svg("draw bicycle:3,3:1+x,1+y", "");
    assert_eq!(paints(&code, "vertices", "fill").len(), 4);
    assert!(
        ["X check", "Z check", "left qubit", "right qubit", "x in A"]
            .iter()
            .all(|kind| code.contains(kind))
    );
    let tanner = svg("draw - --format checks", "1 1 0 1\n1 0 1 1\n");
    let discs: usize =
        layers(&tanner, "vertices").iter().map(|group| group.matches("<circle").count()).sum();
    assert_eq!(discs, 4);
}

#[test]
fn what_cannot_be_shown_is_refused_with_the_choices() {
    for (line, cause) in [
        ("draw - --colour-by clan", "eigenvector:K, age, club"),
        ("draw - --colour-by distance:z", "no vertex has the label \"z\""),
        ("draw - --colour-by eigenvector:4", "from 0 to 3"),
        ("draw - --colour-by coset", "Cayley graph"),
        ("draw - --highlight b,d", "no edge joins \"b\" and \"d\""),
        ("draw - --generators a", "no generators"),
        ("draw S4 --generators c", "there are a, b"),
        ("draw S4 --highlight ac", "no word"),
    ] {
        Folder::new().run(line, CLUBS).assert_fails(1, cause);
    }
}
