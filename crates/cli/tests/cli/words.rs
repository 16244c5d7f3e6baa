//! `toroidal word`.

use serde_json::{Value, json};

use crate::running::run;

fn word(arguments: &[&str]) -> Value {
    run(&[&["word", "--json"], arguments].concat(), "").objects().remove(0)
}

/// The images of the product of the steps, from left to right.
fn product(generators: &[Vec<usize>], found: &Value) -> Vec<usize> {
    let steps: Vec<i32> = serde_json::from_value(found["steps"].clone()).unwrap();
    let image = |point: usize, &step: &i32| {
        let images = &generators[step.unsigned_abs() as usize - 1];
        if step > 0 { images[point] } else { images.iter().position(|&own| own == point).unwrap() }
    };
    (0..generators[0].len()).map(|point| steps.iter().fold(point, image)).collect()
}

#[test]
fn the_steps_multiply_to_the_element() {
    for (degree, is_shortest, options) in
        [(9, true, &[][..]), (9, true, &["--directed"]), (24, false, &["--memory", "50M"])]
    {
        let shift = |by: usize| Vec::from_iter((0..degree).map(|point| (point + by) % degree));
        let exchange = Vec::from_iter([1, 0].into_iter().chain(2..degree));
        // The second has no letter, but keeps its number.
        let generators = [shift(1), shift(degree - 1), exchange];
        let name = format!("cayley:{}", format!("{generators:?}").replace(' ', ""));
        let element = Vec::from_iter((0..degree).map(|point| (5 * point + 3) % degree));
        let found = word(&[&[&name, &format!("{element:?}")[..]], options].concat());
        assert_eq!(
            (product(&generators, &found), &found["shortest"]),
            (element.clone(), &json!(is_shortest))
        );
        let again = word(&[&[&name, found["word"].as_str().unwrap()], options].concat());
        assert_eq!(product(&generators, &again), element);
    }
}

#[test]
fn each_kind_of_group_has_words() {
    for (arguments, expected) in [
        (&["lrx:6", "()"][..], "1"),
        (&["lrx:6", "(2,3)", "--directed"], "a^5 b a"),
        (&["lrx:6", "[2,1,3,4,5,6,7]"], "b"),
        (&["lrx:6", "b a", "--subgroup", "b"], "a"),
        (&["sl2:101", "[[1,-3],[0,1]]"], "a^-3"),
        (&["cyclic:12", "10"], "a^-2"),
        (&["dihedral:9", "r^11"], "a^2"),
        (&["<x,y | x^2, y^3, (xy)^5>", "y^2 x^3"], "y^-1 x"),
        (&["<x,y | [x,y]>", "y x y X x"], "x y^2"),
    ] {
        let found = word(arguments);
        assert_eq!(
            (&found["word"], &found["shortest"]),
            (&json!(expected), &json!(true)),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_scrambled_cube_gets_a_short_word() {
    let found = word(&["rubik:3", "(a b^2 C d e^2 F a D b E c^2 f)^5 a c", "--memory", "50M"]);
    assert!(found["shortest"] == false && found["steps"].as_array().unwrap().len() < 60, "{found}");
}

#[test]
fn what_is_no_element_is_refused() {
    for (group, element, cause) in [
        ("A7", "(1,2)", "(1,2) is not in the group"),
        ("rubik:3", "(1,2)", "is not in the group"),
        ("lrx:5", "(1,9)", "which moves 9"),
        ("lrx:5", "(1,2),(2,3)", "2 elements"),
        ("lrx:5", "a q", "is no word"),
        ("sl2:7", "[[2,0],[0,1]]", "is not in the group"),
        ("sl2:7", "[[0,0],[0,1]]", "singular"),
        ("sl2:7", "(1,2)", "no matrix"),
        ("cyclic:12", "12", "is not in the group"),
        ("petersen", "3", "needs a group"),
    ] {
        run(&["word", group, element], "").assert_fails(1, cause);
    }
    let late = run(&["word", "rubik:3", "abcdef", "--time-limit", "0", "--json"], "");
    assert_eq!((late.status, &late.lines()[0]["steps"]), (3, &json!(null)));
}
