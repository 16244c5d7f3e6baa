//! Periodic nets: their files, their drawings and their plane groups.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::running::{checked_drawings, column, run, shared};

fn info(text: &str) -> Vec<Value> {
    run(&["info", "-", "--json"], text).objects()
}

/// The plane group, and the different coordination sequences.
fn facts(info: &Value) -> (String, BTreeSet<String>) {
    let sequences = info["net"]["coordination"].as_array().unwrap().iter();
    (
        info["net"]["plane_group"].as_str().unwrap().into(),
        sequences.map(|own| own.to_string().replace(['[', ']'], "")).collect(),
    )
}

/// The edges of each net of an archive, with their shifts in another basis.
fn sheared(archive: &str, [[a, b], [c, d]]: [[i64; 2]; 2]) -> Vec<Vec<[i64; 4]>> {
    let edges = |key: &str| {
        let numbers =
            Vec::from_iter(key.split_whitespace().skip(1).map(|word| word.parse::<i64>().unwrap()));
        numbers
            .chunks(4)
            .map(|own| [own[0], own[1], a * own[2] + b * own[3], c * own[2] + d * own[3]])
            .collect()
    };
    archive.lines().filter_map(|line| line.strip_prefix("key")).map(edges).collect()
}

fn blocks(nets: &[Vec<[i64; 4]>]) -> String {
    let lines = |edges: &Vec<[i64; 4]>| {
        String::from_iter(edges.iter().map(|[u, v, a, b]| format!("{u} {v} {a} {b}\n")))
    };
    nets.iter().map(|edges| format!("PERIODIC_GRAPH\nEDGES\n{}END\n", lines(edges))).collect()
}

#[test]
fn the_nets_of_the_rcsr_keep_their_groups_and_their_shifts_in_any_basis() {
    let Some(path) = shared("data/nets/rcsr.arc") else { return };
    let archive = std::fs::read_to_string(path).unwrap();
    let (plain, table) =
        (info(&archive), [0, 1, 2].map(|index| column("data/nets/groups.tsv", index).unwrap()));
    assert_eq!((plain.len(), table[0].len()), (200, 30));
    for (row, name) in table[0].iter().enumerate() {
        let expected =
            (table[1][row].clone(), table[2][row].split(' ').map(String::from).collect());
        assert_eq!(
            facts(plain.iter().find(|own| own["name"] == **name).unwrap()),
            expected,
            "{name}"
        );
    }
    for basis in [[[1, 0], [0, 1]], [[2, 3], [1, 1]], [[233, 144], [144, 89]]] {
        let nets = sheared(&archive, basis);
        assert!(info(&blocks(&nets)).iter().map(facts).eq(plain.iter().map(facts)), "{basis:?}");
        for (net, drawn) in nets.iter().zip(run(&["draw", "-", "--json"], &blocks(&nets)).objects())
        {
            // The wraps are the shifts, once each vertex is moved by whole cells.
            let mut moves = std::collections::BTreeMap::from([(net[0][0], [0, 0])]);
            for (index, &[u, v, a, b]) in net.iter().enumerate().cycle().take(net.len() * net.len())
            {
                let wrap = [2, 3].map(|at| drawn["edges"][index][at].as_i64().unwrap());
                for (from, to, sign) in [(u, v, 1), (v, u, -1)] {
                    let Some(&[x, y]) = moves.get(&from) else { continue };
                    let moved = [x + sign * (wrap[0] - a), y + sign * (wrap[1] - b)];
                    assert_eq!(*moves.entry(to).or_insert(moved), moved);
                }
            }
        }
    }
    checked_drawings(&run(&["draw", "-", "--json"], &archive));
}

/// Each of the 17 groups, as that of a net which it generates from three nodes in general position.
#[test]
fn each_plane_group_is_found_again() {
    let [x, y] = [0.11, 0.03];
    let [half, third, quarter] = [[-x, -y], [-y, x - y], [-y, x]];
    let [mirror, glide, centre, diagonal] =
        [[-x, y], [0.5 - x, y + 0.5], [x + 0.5, y + 0.5], [y, x]];
    // The images of the first node under the generators, besides the translations.
    for (group, images) in [
        ("p1", vec![]),
        ("p2", vec![half]),
        ("pm", vec![mirror]),
        ("pg", vec![[-x, y + 0.5]]),
        ("cm", vec![mirror, centre]),
        ("p2mm", vec![half, mirror]),
        ("p2mg", vec![half, [0.5 - x, y]]),
        ("p2gg", vec![half, glide]),
        ("c2mm", vec![half, mirror, centre]),
        ("p4", vec![quarter]),
        ("p4mm", vec![quarter, mirror]),
        ("p4gm", vec![quarter, glide]),
        ("p3", vec![third]),
        ("p3m1", vec![third, [-y, -x]]),
        ("p31m", vec![third, diagonal]),
        ("p6", vec![third, half]),
        ("p6mm", vec![third, half, diagonal]),
    ] {
        let moved = images.iter().map(|[x, y]| [x + 1.0, y + 2.0]).collect();
        let ends =
            [vec![[x, y], [x + 1.0, y], [x, y + 1.0], [x + 4.0, y + 9.0]], moved, images].concat();
        let edges = String::from_iter(ends.iter().map(|[x, y]| format!("EDGE b {x} {y}\n")));
        let nodes = format!(
            "NODE a {} {x} {y}\nNODE b {} 0.37 0.16\nNODE c 3 0.21 0.07",
            ends.len() + 2,
            ends.len() + 1
        );
        let edges = edges + "EDGE c a\nEDGE c 2.11 -0.97\nEDGE c b\n";
        assert_eq!(
            facts(&info(&format!("CRYSTAL\nGROUP {group}\n{nodes}\n{edges}END\n"))[0]).0,
            group
        );
    }
}

#[test]
fn named_nets_are_the_tilings_of_their_names() {
    for (name, group, faces) in [
        ("square-lattice", "p4mm", json!({"4": 1})),
        ("triangular-lattice", "p6mm", json!({"3": 2})),
        ("honeycomb", "p6mm", json!({"6": 1})),
        ("kagome", "p6mm", json!({"3": 2, "6": 1})),
        ("truncated-square", "p4mm", json!({"4": 1, "8": 1})),
        ("truncated-hexagonal", "p6mm", json!({"3": 2, "12": 1})),
        ("rhombitrihexagonal", "p6mm", json!({"3": 2, "4": 3, "6": 1})),
        ("truncated-trihexagonal", "p6mm", json!({"4": 3, "6": 2, "12": 1})),
        ("snub-square", "p4gm", json!({"3": 4, "4": 2})),
        ("snub-hexagonal", "p6", json!({"3": 8, "6": 1})),
        ("elongated-triangular", "c2mm", json!({"3": 4, "4": 2})),
        ("dice", "p6mm", json!({"4": 3})),
        ("cairo", "p4gm", json!({"5": 4})),
        ("lieb", "p4mm", json!({"8": 1})),
    ] {
        let own = run(&["info", name, "--json"], "").objects().remove(0);
        assert_eq!(
            (facts(&own).0.as_str(), &own["map"]["face_lengths"]),
            (group, &faces),
            "{name}"
        );
        let repeated =
            checked_drawings(&run(&["draw", name, "--cells", "3,2", "--json"], "")).remove(0);
        assert_eq!(
            repeated["labels"].as_array().unwrap().len() as u64,
            6 * own["vertices"].as_u64().unwrap()
        );
        assert_eq!(repeated["crossing_free"], true);
    }
}

#[test]
fn a_cell_need_not_be_the_smallest() {
    let squares =
        "CRYSTAL\nGROUP p1\nCELL 3 1 90\nNODE a 4 0 0\nNODE b 4 1/3 0\nNODE c 4 2/3 0\nEND\n";
    assert_eq!(facts(&info(squares)[0]).0, "p4mm");
}

#[test]
fn a_lift_keeps_its_shifts_and_tells_what_that_costs() {
    let crossed = run(&["draw", "lift:2,2:(0,0,1,0),(0,0,0,1),(0,0,1,1),(0,0,1,-1)", "--json"], "");
    assert!(
        crossed.objects()[0]["crossings"] == 4 && crossed.err.contains("edges cross"),
        "{}",
        crossed.err
    );
    let leaf = run(&["draw", "lift:3,3:(0,0,1,0),(0,0,0,1),(0,1,0,0)"], "");
    assert!(leaf.err.contains("vertices meet"), "{}", leaf.err);
    let twisted = checked_drawings(&run(
        &["draw", "lift:4,5,-7:(0,1,0,0),(0,1,1,0),(0,1,0,1)", "--json"],
        "",
    ));
    assert_eq!(
        json!([twisted[0]["method"], twisted[0]["crossing_free"]]),
        json!(["barycentric", true])
    );
}

#[test]
fn other_nets_are_refused_with_the_cause() {
    for (text, cause) in [
        ("key 3 1 1 1 0 0 1 1 0 1 0 1 1 0 0 1\nid pcu\nend\n", "three-periodic"),
        ("PERIODIC_GRAPH\nEDGES\n1 1 1 0 0\nEND\n", "three-periodic"),
        ("CRYSTAL\nGROUP Pm-3m\nCELL 1 1 1 90 90 90\nNODE 1 6 0 0 0\nEND\n", "three-periodic"),
        ("PERIODIC_GRAPH\nEDGES\n1 1 1 0\n1 1 2 0\nEND\n", "not two-periodic"),
        ("PERIODIC_GRAPH\nEDGES\n1 1 1 0\n2 2 0 1\nEND\n", "not connected"),
        ("PERIODIC_GRAPH\nEDGES\n1 1 1 0\n1 1 0 1\n", "END"),
        ("CRYSTAL\nGROUP p4mm\nNODE 1 3 0 0\nEDGE 0 0 1 0\nEND\n", "has 4 neighbours"),
        ("CRYSTAL\nGROUP p5\nNODE 1 3 0 0\nEND\n", "no plane group"),
    ] {
        run(&["info", "-"], text).assert_fails(1, cause);
    }
    run(&["draw", "K5", "--cells", "2,2"], "").assert_fails(1, "periodic net");
}
