//! Groups in each of their forms, against their known orders.

use toroidal_core::{Control, DEFAULT_SIZE_LIMIT, Error, Subject, Verdict, Vertex, named};

fn subject(name: &str) -> Subject {
    named(name, DEFAULT_SIZE_LIMIT).unwrap_or_else(|cause| panic!("{name}: {cause}"))
}

fn refusal(name: &str) -> String {
    named(name, DEFAULT_SIZE_LIMIT).unwrap_err().to_string()
}

#[test]
fn each_form_has_its_order_and_its_symmetries() {
    let orders = [
        ("S1", 1),
        ("S5", 120),
        ("alternating:2", 1),
        ("A5", 60),
        ("cayley:A6", 360),
        ("D7", 14),
        ("dihedral:1", 2),
        ("cyclic:12", 12),
        ("Z2xZ3xZ4", 24),
        ("abelian:6,6:(1,0),(0,-1),(1,1)", 36),
        ("SL(2,5)", 120),
        ("psl2:2", 6),
        ("PSL(2,31)", 14_880),
        ("heisenberg:5", 125),
        ("matrix:3:[[2,0],[0,1]],[[2,1],[2,0]]", 48),
        ("matrix:4:[[1,1],[0,1]],[[1,0],[1,1]]", 48),
        ("projective:5:[[2,0],[0,1]],[[4,1],[4,0]]", 120),
        ("Group( [ (1,2,3,4), (1,2) ] )", 24),
        ("fullerene:8,6", 96),
        ("lift:4,5:(0,1,0,0),(0,1,1,0),(0,1,0,-1)", 40),
        ("bicycle:6,6:x^3+y+y²,y3+x+x*x", 144),
    ];
    for (name, order) in orders {
        let Subject { graph, symmetries, colouring, labels, .. } = subject(name);
        assert_eq!(graph.vertex_count(), order, "{name}");
        assert!(
            colouring.is_some() && symmetries.iter().all(|s| s.is_automorphism_of(&graph)),
            "{name}"
        );
        let distinct: std::collections::HashSet<_> =
            graph.vertices().map(|v| labels.get(v)).collect();
        assert_eq!(distinct.len(), order, "{name}");
    }
}

#[test]
fn every_wallpaper_group_gives_a_torus() {
    let groups = "p1:1 p2:2 pm:2 pg:2 cm:2 pmm:4 pmg:4 pgg:4 cmm:4 p4:4 p4m:8 p4g:8 p3:3 p3m1:6 p31m:6 p6:6 p6m:12";
    for (group, points) in groups.split(' ').filter_map(|entry| entry.split_once(':')) {
        let graph = subject(&format!("wallpaper:{group},5,5")).graph;
        assert_eq!(graph.vertex_count(), 25 * points.parse::<usize>().unwrap(), "{group}");
        assert_eq!(
            graph.embed(&Control::default()).unwrap().verdict(),
            Verdict::Toroidal,
            "{group}"
        );
    }
}

#[test]
fn the_checks_of_a_bicycle_code_commute() {
    let code = subject("bicycle:6,6:x3+y+y2,y3+x+x2");
    let checks = |kind| {
        Vec::from_iter(code.graph.vertices().filter(|&v| code.labels.get(v).starts_with(kind)))
    };
    assert_eq!((code.graph.edge_count(), checks('X').len()), (432, 36));
    for (x, z) in checks('X').into_iter().flat_map(|x| checks('Z').into_iter().map(move |z| (x, z)))
    {
        let shared =
            code.graph.neighbours(x).filter(|&q| code.graph.neighbours(z).any(|other| other == q));
        assert_eq!(shared.count() % 2, 0);
    }
}

#[test]
fn words_are_shortest() {
    let cycle = subject("cyclic:5");
    let words = cycle.colouring.unwrap().words(&cycle.graph);
    assert_eq!(
        [0, 1, 2, 3, 4].map(|v| words.get(Vertex(v)).to_string()),
        ["1", "a", "a^2", "a^-2", "a^-1"]
    );
}

#[test]
fn refusals_name_the_cause() {
    let s20 =
        format!("cayley:(1,2),({})", Vec::from_iter((1..=20).map(|i| i.to_string())).join(","));
    let causes = [
        (&*s20, "2432902008176640000 elements; the limit is 50000000"),
        ("S20", "2432902008176640000"),
        ("grid:900000,900000", "2430000000000"),
        ("psl2:100003", "limit"),
        ("matrix:11:[[1,1,0],[0,1,0],[0,0,1]],[[0,1,0],[0,0,1],[1,0,0]]", "212427600"),
        ("cayley:(1,2),(3,4,3)", "\"(3,4,3)\" is not a permutation"),
        ("matrix:5:[[1,1],[0,1]],[[1,2],[3,1]]", "[[1,2],[3,1]] is singular mod 5"),
        ("matrix:6:[[2,0],[0,1]]", "singular"),
        ("sl2:9", "no prime"),
        ("abelian:6,6:(2,0),(0,1)", "do not generate"),
        ("abelian:6:0", "do not generate"),
        ("wallpaper:p4,3,5", "M must equal N"),
        ("bicycle:6,6:x+z,y", "\"z\" is no monomial"),
    ];
    for (name, cause) in causes {
        assert!(refusal(name).contains(cause), "{name}: {}", refusal(name));
    }
    assert!(matches!(
        named("projective:101:[[1,1],[0,1]],[[0,1],[1,0]]", 999),
        Err(Error::GroupTooLarge { .. })
    ));
}

#[test]
fn mangled_names_never_panic() {
    let names = [
        "matrix:5:[[1,1],[0,1]],[[0,1],[4,0]]",
        "abelian:4,3:(1,0),(0,1)",
        "lift:3,2:(0,1,0,0),(0,0,1,-1)",
        "bicycle:3,3:x2+y,1+xy",
        "wallpaper:p6m,2,2",
        "Group([(1,2),(1,2,3)])",
        "psl(2,5)",
        "hex:3,4,1",
        "circulant:9,1,4",
        "K2,3,1",
        "gp:7,2",
        "heisenberg:3",
        "symmetric:4",
        "z3xz2",
        "ccc:3",
    ];
    let (mut rng, mut built) = (fastrand::Rng::with_seed(9), 0);
    for name in names.iter().cycle().take(15_000) {
        let mut letters = Vec::from_iter(name.chars().map(String::from));
        for _ in 0..rng.usize(1..3) {
            let pieces = [
                "",
                "0",
                "1",
                "2",
                ",",
                "-",
                "(",
                "]",
                ":",
                "é",
                "18446744073709551615",
                "9223372036854775807",
            ];
            let at = rng.usize(..letters.len());
            letters[at] = pieces[rng.usize(..pieces.len())].into();
        }
        built += usize::from(named(&letters.concat(), 3000).is_ok());
    }
    assert!(built > 300);
}
