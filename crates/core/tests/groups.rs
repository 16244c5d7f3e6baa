//! Groups in each of their forms, against their known orders.

use toroidal_core::{
    Control, DEFAULT_SIZE_LIMIT, Error, Subject, Verdict, Vertex, named, named_schreier_graph,
};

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
        ("bicycle:6,6,3:x+y,1+x^-1", 144),
        ("lift:4,5,-2:(0,1,0,0),(0,1,1,0),(0,1,0,1)", 40),
        ("cayley:(12),(1234)", 24),
        ("cayley:(12)(34),(1,2,3)", 12),
        ("cayley:(1,2)(3)(10),(1,2,3)", 6),
        ("cayley:[2,1,3,4],[2,3,4,1]", 24),
        ("cayley:2134,2341", 24),
        ("<(1 2), (1 2 3)>", 6),
        ("(1,2)(3,4),(1,2,3)", 12),
        ("PermutationGroup([[(1,2),(3,4)], [(1,2,3)]])", 12),
        ("PermutationGroup(['(1,2)', '(1,2,3,4)'])", 24),
        ("PermutationGroup([(11)(0 1), (0 1 2)])", 6),
        ("PermutationGroup([Permutation(3)(0, 1), Permutation([1, 2, 3, 0])])", 24),
        ("PermutationGroup[{Cycles[{{1, 2}}], Cycles[{{1, 2, 3, 4}}]}]", 24),
        ("PermutationGroup< 4 | (1,2), (1,2,3,4) >", 24),
        ("sub<Sym(4) | (1,2), (2,3)>", 6),
        ("PSL(2, 7)", 168),
        ("Z6 x Z4", 24),
        ("Z2^3", 8),
        ("Z_{2^3}", 8),
        ("\\mathbb{Z}_2^{2} \\times \\mathbb{Z}/3\\mathbb{Z}", 12),
        ("S_5", 120),
        ("S₄", 24),
        ("SymmetricGroup(5)", 120),
        ("Alt(5)", 60),
        ("CyclicPermutationGroup(7)", 7),
        ("AbelianGroup([2, 3, 4])", 24),
        ("AbelianGroup(2, [3, 4])", 12),
        ("DihedralGroup(5)", 10),
        ("DihedralGroup(IsPermGroup, 8)", 8),
        ("KleinFourGroup()", 4),
        ("A4 × Z2", 24),
        ("DirectProduct(S3, SL(2,3))", 144),
        ("PSL(2,8)", 504),
        ("GL(2,3)", 48),
        ("PGL(2,7)", 336),
        ("SL(2, GF(4))", 60),
        ("PSL_2(3^2)", 360),
        ("M9", 72),
        ("M10", 720),
        ("M11", 7920),
        ("MathieuGroup(12)", 95040),
        ("M21", 20160),
        ("QuaternionGroup()", 8),
        ("quaternion:16", 16),
        ("Dic3", 12),
        ("pancake:5", 120),
        ("star:4", 24),
        ("bubble-sort:5", 120),
        ("<x,y | x^4 = y^13 = 1, x*y*x^-1 = y^5>", 52),
        ("<a,b | a^2, b^3, (ab)^7, [a,b]^8>", 10752),
        ("⟨r, s | r⁵ = s² = e, srs = r⁻¹⟩", 10),
        ("Group< a, b | a^3, b^3, (a,b) >", 9),
        ("<i,j | i^4, i^2 = j^2, i^j = I>", 8),
        ("<a,b | a2, b3, abab>", 6),
        ("<a | a^100000>", 100000),
        ("<a,b | a^-1 b a = b^2, b^-1 a b = a^2>", 1),
        ("coxeter:5,3,3", 14400),
        ("coxeter:[[1,4,2],[4,1,3],[2,3,1]]", 48),
        ("coxeter:D4", 192),
        ("W(F4)", 1152),
        ("WeylGroup(['E', 6])", 51840),
        ("coxeter:I2(9)", 18),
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
    for name in ["bicycle:6,6:x3+y+y2,y3+x+x2", "bicycle:4,9,5:x3+y+y2,y3+x+x2"] {
        assert_checks_commute(&subject(name));
    }
}

fn assert_checks_commute(code: &Subject) {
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
fn the_linear_groups_have_the_orders_of_the_formula() {
    let fields = [2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 27];
    for (n, q) in (1..=4u32).flat_map(|n| fields.map(|q: u64| (n, q))) {
        let general: u128 = (0..n).map(|row| u128::from(q.pow(n) - q.pow(row))).product();
        let special = general / u128::from(q - 1);
        let centre = (1..=u64::from(n)).rfind(|d| u64::from(n) % d == 0 && (q - 1) % d == 0);
        let simple = special / u128::from(centre.unwrap());
        for (family, order) in [("GL", general), ("SL", special), ("PGL", special), ("PSL", simple)]
        {
            if order < 70_000 {
                let name = format!("{family}({n},{q})");
                assert_eq!(subject(&name).graph.vertex_count() as u128, order, "{name}");
            }
        }
    }
}

#[test]
fn graphs_are_spelled_as_in_books_and_in_sage() {
    let names = [
        ("K_{3,3}", "K3,3"),
        ("K_3_3", "K3,3"),
        ("Q_4", "hypercube:4"),
        ("graphs.PetersenGraph()", "petersen"),
        ("nx.complete_graph(5)", "K5"),
        ("graphs.CirculantGraph(9, [1, 2])", "circulant:9,1,2"),
    ];
    for (spelling, name) in names {
        assert_eq!(subject(spelling).graph, subject(name).graph, "{spelling}");
    }
}

#[test]
fn a_presentation_names_its_colours_and_its_elements() {
    let Subject { graph, labels, colouring, .. } = subject("<x,y | x^2, y^3, (xy)^2>");
    let generators = colouring.as_ref().unwrap().generators().iter();
    assert!(generators.map(|s| (&*s.name, s.is_directed)).eq([("x", false), ("y", true)]));
    let words = Vec::from_iter(graph.vertices().map(|v| labels.get(v)));
    assert_eq!(words, ["1", "x", "y", "y^-1", "x y", "x y^-1"]);
}

#[test]
fn an_infinite_group_is_refused_at_the_limit() {
    for name in ["<a,b | a^2, b^3, (ab)^7>", "<a,b | >", "<a,b | [a,b], a^5000>"] {
        assert!(
            named(name, 100_000).unwrap_err().to_string().contains("may be infinite"),
            "{name}"
        );
    }
    assert!(named("coxeter:4,4", 100_000).unwrap_err().to_string().contains("is infinite"));
    // On the way it needs more cosets than the limit allows vertices.
    let tight = named("<a,b | a^2, b^3, (ab)^7, [a,b]^8>", 27_000);
    assert_eq!(tight.unwrap().graph.vertex_count(), 10_752);
}

#[test]
fn each_kind_of_group_has_its_cosets() {
    let indices = [
        ("<a,b | a^2, b^3, (ab)^5>", "ab", 12),
        ("<a,b | a^2, b^3>", "b, aba", 2),
        ("coxeter:E8", "s1,s2,s3,s4,s5,s6,s7", 240),
        ("coxeter:5,3", "a,b", 12),
        ("S4", "a", 12),
        ("S4", "(1,2),(3,4)", 6),
        ("S4", "1", 24),
        ("S20", "(1,2),(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18),(19,20)", 190),
        ("M22", "b", 88_704),
        ("M24", "a,b", 24),
        ("D6", "r^3, s", 3),
        ("SL(2,5)", "a", 24),
        ("Z6xZ4", "a^2 b", 2),
    ];
    for (name, words, index) in indices {
        let cosets = named_schreier_graph(name, words, DEFAULT_SIZE_LIMIT).unwrap();
        let count = cosets.colouring.unwrap().generators().len();
        assert_eq!(cosets.graph.vertex_count(), index, "{name}");
        assert!(cosets.graph.is_connected() && cosets.labels.get(Vertex(0)) == "H", "{name}");
        assert!(cosets.graph.vertices().all(|v| cosets.graph.degree(v) >= count), "{name}");
    }
    for (name, words, cause) in
        [("petersen", "a", "Cayley graph"), ("A4", "(1,2)", "not in the group")]
    {
        assert!(named_schreier_graph(name, words, 1000).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn the_three_ways_to_cosets_agree() {
    // The presentation is that of S4 on (1,2) and (1,2,3,4). No subgroup here is normal.
    let edges = |subject: Subject| {
        let graph = subject.graph;
        let loops = graph.edges().filter(|&edge| graph.ends(edge)[0] == graph.ends(edge)[1]);
        (graph.vertex_count(), graph.edge_count(), loops.count())
    };
    for words in ["a", "b", "ab", "a, b a b^-1", "b^2"] {
        let by_chain = edges(named_schreier_graph("S4", words, 1000).unwrap());
        assert_eq!(edges(subject("S4").schreier_graph(words).unwrap()), by_chain, "{words}");
        let presented = named_schreier_graph("<a,b | a^2, b^4, (ab)^3>", words, 1000);
        assert_eq!(edges(presented.unwrap()), by_chain, "{words}");
    }
}

#[test]
fn a_twisted_lift_is_the_twisted_grid() {
    assert_eq!(subject("lift:4,5,2:(0,0,1,0),(0,0,0,1)").graph, subject("grid:4,5,2").graph);
}

#[test]
fn terms_of_a_bicycle_code_cancel_and_a_lift_counts_from_zero() {
    let code = subject("bicycle:3,3:1+x3+y,1+x+y");
    assert_eq!((code.graph.vertex_count(), code.graph.edge_count()), (36, 72));
    assert_eq!(code.notes, ["1 and x3 cancel mod 2 in A"]);
    // With this twist, x³ is y.
    assert_eq!(subject("bicycle:3,3,1:1+x3+y,1+x+y").notes, ["x3 and y cancel mod 2 in A"]);
    assert!(subject("lift:3,3:(1,2,0,0),(1,2,1,0),(1,2,0,1)").notes[0].contains("vertex 0"));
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
        ("sl2:6", "no prime"),
        ("Q8", "quaternion:8 for the quaternion group, or hypercube:8"),
        ("DihedralGroup(8)", "dihedral:4 for GAP's group of order 8, or dihedral:8"),
        ("M24", "244823040"),
        ("GL(5,7)", "limit"),
        ("<a,b | a^2, c^3>", "generators a, b was expected at \"c^3\""),
        ("<a,b | (ab^2>", "not closed"),
        ("<a | a^99999999999>", "letters"),
        ("<a,a | a^2>", "names two"),
        ("coxeter:e9", "the types are"),
        ("coxeter:[[1,3],[4,1]]", "symmetric"),
        ("cayley:[1,1,2]", "each image once"),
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
        "<a,b|a^2=b^3=1,[a,b]^2,a^b^-1=a>",
        "coxeter:[[1,3],[3,1]]",
        "coxeter:b3",
        "PGL(2,2^2)",
        "S_3 x Z2^2",
        "PermutationGroup([[2,1,3],[(1,2),(3,4)]])",
        "bicycle:3,2,-1:x2+y,1+xy",
        "pancake:3",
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
