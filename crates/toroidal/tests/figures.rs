//! What every flat picture must show, measured on its shapes.

use toroidal::io::FileKind;
use toroidal::{Answerer, Graph, Request, Setting, Subject, Task, open};
use toroidal_figure::unstable::{Element, Layer, Picture, Shape};

type Point = [f64; 2];

/// Each of the `settings` is a name, perhaps with `=` and a value.
fn picture(subject: &Subject, settings: &str) -> Picture {
    let mut request = Request::new(Task::named("draw").unwrap());
    for word in settings.split_whitespace() {
        let (name, text) =
            word.split_once('=').map_or((word, None), |(name, text)| (name, Some(text.as_ref())));
        request.set(Setting::named(name).unwrap(), text).unwrap();
    }
    request.prepare().unwrap();
    let answer = toroidal::answer(&request, subject).unwrap();
    let figure =
        Answerer::new(request).unwrap().with_views(&answer, FileKind::Svg, |views| views.figure());
    figure.unwrap().unwrap().pages()[0].clone()
}

fn distance([a, b]: Point, [c, d]: Point) -> f64 {
    (a - c).hypot(b - d)
}

fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The shapes of the layers of these `classes`, each with its layer and what it stands for.
fn shapes<'a>(
    picture: &'a Picture,
    classes: &'a [&str],
) -> impl Iterator<Item = (&'a Layer, Option<Element>, Vec<Point>)> {
    let layers = picture.layers.iter().filter(|layer| classes.contains(&layer.class));
    layers.flat_map(|layer| {
        layer.shapes.iter().zip(&layer.tags).map(move |(shape, tag)| {
            let points = match shape {
                Shape::Line(range) | Shape::Polygon(range) => layer.points[range.clone()].to_vec(),
                Shape::Disc(centre, _) => vec![*centre],
                Shape::Text(_) => Vec::new(),
            };
            (layer, tag.element, points.into_iter().map(|own| own.map(f64::from)).collect())
        })
    })
}

/// How far `point` lies inside the `polygon`; negative outside.
fn depth(polygon: &[Point], point @ [x, y]: Point) -> f64 {
    let (mut sign, mut nearest) = (-1.0, f64::MAX);
    for (&from @ [a, b], &to @ [c, d]) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        if (b > y) != (d > y) && x < a + (c - a) * (y - b) / (d - b) {
            sign = -sign;
        }
        let share = ((x - a) * (c - a) + (y - b) * (d - b)) / distance(from, to).powi(2).max(1e-12);
        nearest = nearest.min(distance(point, between(from, to, share.clamp(0.0, 1.0))));
    }
    sign * nearest
}

/// What lies on the outline counts as inside for the least number, and as outside for the greatest.
fn assert_shows_all_once(picture: &Picture, graph: &Graph, curvature: f64, case: &str) {
    const SLACKS: [f64; 2] = [0.3, -0.3];
    let outlines = Vec::from_iter(shapes(picture, &["cell"]).map(|own| own.2));
    let is_seen = |layer: &Layer, point| layer.clip.is_empty() || depth(&layer.clip, point) > -0.3;
    for v in graph.vertices() {
        let copies = shapes(picture, &["vertices", "copies"])
            .filter(|own| own.1 == Some(Element::Vertex(v)));
        let deepest = |point| outlines.iter().map(|own| depth(own, point)).fold(f64::MIN, f64::max);
        let depths = Vec::from_iter(copies.map(|own| deepest(own.2[0])));
        let [least, most] = SLACKS.map(|slack| depths.iter().filter(|&&own| own > slack).count());
        assert!(least <= 1 && most >= 1, "{case}: {v:?} shows {least} to {most} times");
    }

    // Lengths are those of the surface, so that all copies of an edge are equally long.
    let unit_circle = |outline: &[Point]| match picture.panels[0].basis {
        Some((centre, [[radius, _], _])) if curvature < 0.0 => (centre, radius),
        _ => {
            let (low, high) = toroidal_figure::unstable::bounds(outline);
            (between(low, high, 0.5), (high[0] - low[0]) / 2.0)
        }
    };
    let circles = Vec::from_iter(outlines.iter().map(|own| unit_circle(own)));
    for edge in graph.edges() {
        let (mut whole, mut inside) = (0.0f64, [0.0; 2]);
        for (layer, _, line) in
            shapes(picture, &["edges"]).filter(|own| own.1 == Some(Element::Edge(edge)))
        {
            let chart = circles.iter().position(|own| is_seen(layer, own.0)).unwrap_or(0);
            let ((centre, radius), mut length) = (circles[chart], 0.0);
            for pair in line.windows(2) {
                let steps = (distance(pair[0], pair[1]) / 2.0).ceil().min(500.0);
                for step in 0..steps as u32 {
                    let point = between(pair[0], pair[1], (f64::from(step) + 0.5) / steps);
                    let own = distance(pair[0], pair[1])
                        / steps
                        / (1.0 + curvature * (distance(point, centre) / radius).powi(2));
                    length += own;
                    let deep = depth(&outlines[chart], point);
                    for (sum, slack) in inside.iter_mut().zip(SLACKS) {
                        *sum += if deep > slack && is_seen(layer, point) { own } else { 0.0 };
                    }
                }
            }
            // Copies near the rim of the hyperbolic disc are too small to measure.
            if curvature >= 0.0 || line.iter().all(|&own| distance(own, centre) < 0.98 * radius) {
                whole = whole.max(length);
            }
        }
        let [least, most] = inside.map(|own| own / whole);
        assert!(least < 1.08 && most > 0.92, "{case}: {least} to {most} of {edge:?} shows");
    }
}

/// Connected, with loops and parallel edges.
fn random_graph(random: &mut fastrand::Rng) -> Subject {
    let count = random.usize(3..10);
    let mut pairs = Vec::from_iter((1..count).map(|v| (random.usize(..v), v)));
    pairs.extend(
        (0..random.usize(2..2 * count)).map(|_| (random.usize(..count), random.usize(..count))),
    );
    Subject::from(Graph::new(count, pairs).unwrap())
}

#[test]
fn within_the_cell_each_vertex_shows_once_and_each_edge_whole() {
    let mut random = fastrand::Rng::with_seed(30);
    for trial in 0..60 {
        let named = ["K7", "heawood", "K9", "grid:2,5", "S4"].get(trial);
        let subject = named.map_or_else(|| random_graph(&mut random), |name| open(name).unwrap());
        let cell = ["auto", "rectangle", "hexagon"][trial % 3];
        let mut settings =
            format!("cell={cell} copies={}", random.choice([0.0, 0.1, 0.5, 1.0, 2.0]).unwrap());
        if random.bool() {
            settings += &format!(" shift={},{}", 2.0 * random.f64() - 1.0, random.f64());
        }
        assert_shows_all_once(
            &picture(&subject, &settings),
            &subject.graph,
            0.0,
            &format!("{trial} {settings}"),
        );
    }
}

#[test]
fn so_it_is_on_every_other_surface() {
    let mut random = fastrand::Rng::with_seed(31);
    let mut cases = Vec::from(
        [
            ("cube", "auto", 1.0),
            ("octahedron", "auto", 1.0),
            ("petersen", "non-orientable", 1.0),
            ("K6", "non-orientable", 1.0),
            ("K4,4", "non-orientable", 0.0),
            ("K4,4", "non-orientable cell=rectangle", 0.0),
            ("K4,4", "non-orientable cell=hexagon", 0.0),
            ("K7", "non-orientable", -1.0),
            ("K8", "auto", -1.0),
            ("K9", "auto", -1.0),
            ("K5,5", "auto", -1.0),
            ("S5", "auto", -1.0),
        ]
        .map(|(name, surface, curvature)| (open(name).unwrap(), surface, curvature)),
    );
    let small = std::iter::repeat_with(|| random_graph(&mut random));
    let planar = small.filter(|own| own.graph.is_planar());
    cases.extend(planar.take(6).map(|own| (own, "auto", 1.0)));
    for (index, (subject, surface, curvature)) in cases.iter().enumerate() {
        for copies in ["", "copies=0", "copies=0.4"] {
            let settings = format!("surface={surface} {copies}");
            assert_shows_all_once(
                &picture(subject, &settings),
                &subject.graph,
                *curvature,
                &format!("{index} {settings}"),
            );
        }
    }
}

#[test]
fn no_label_is_too_small_or_lies_over_another() {
    for (name, settings) in [
        ("heawood", "dual cell=rectangle"),
        ("K7", "cell=hexagon name=edges=e#"),
        ("K8", "surface=auto copies=0"),
        ("K9", "surface=auto"),
        ("S4", "legend=right"),
        ("frucht", "surface=plane"),
        ("grid:9,9", "copies=0"),
        ("K7", "3d"),
    ] {
        for size in ["4cm", "8cm", "15cm"] {
            let picture = picture(&open(name).unwrap(), &format!("{settings} size={size}"));
            let texts = picture.layers.iter().flat_map(|layer| &layer.shapes);
            let texts = Vec::from_iter(
                texts.filter_map(|own| if let Shape::Text(text) = own { Some(text) } else { None }),
            );
            assert!(size != "15cm" || texts.len() >= 4, "{name}");
            for (index, text) in texts.iter().enumerate() {
                assert!(text.size * picture.view().2 * 0.75 > 6.99, "{name} {size}: {text:?}");
                let (low, high) = text.bounds(false);
                let meets = |(from, to): (Point, Point)| {
                    (0..2).all(|axis| from[axis] < high[axis] && low[axis] < to[axis])
                };
                let other = texts[..index].iter().find(|other| meets(other.bounds(false)));
                assert!(other.is_none(), "{name} {size}: {text:?} and {other:?}");
            }
        }
    }
}

#[test]
fn the_polygon_has_few_sides_and_skips_no_letter() {
    for (name, letters) in [("K8", "AABBCCDD"), ("K9", "AABBCCDDEEFF")] {
        let picture = picture(&open(name).unwrap(), "surface=auto copies=0");
        let all = picture
            .layers
            .iter()
            .filter(|layer| layer.class == "gluing")
            .flat_map(|layer| &layer.shapes);
        let mut found =
            Vec::from_iter(all.filter_map(|own| {
                if let Shape::Text(text) = own { Some(&*text.words) } else { None }
            }));
        found.sort_unstable();
        assert_eq!(found.concat(), letters);
    }
}

#[test]
fn a_planar_graph_keeps_its_symmetry_in_the_plane() {
    for (name, order) in [("A5", 5), ("dodecahedron", 5), ("cube", 4), ("frucht", 1)] {
        let name = if name == "A5" { "<a,b | a^2, b^3, (ab)^5>" } else { name };
        let picture = picture(&open(name).unwrap(), "surface=plane");
        assert!(
            picture.description.contains("certified") && shapes(&picture, &["cell"]).count() == 0
        );
        let points = Vec::from_iter(shapes(&picture, &["vertices"]).map(|own| own.2[0]));
        let middle = [0, 1]
            .map(|axis| points.iter().map(|own| own[axis]).sum::<f64>() / points.len() as f64);
        let points = Vec::from_iter(points.iter().map(|[x, y]| [x - middle[0], y - middle[1]]));
        let (sine, cosine) = (std::f64::consts::TAU / f64::from(order)).sin_cos();
        let images = points
            .iter()
            .flat_map(|&[x, y]| [[cosine * x - sine * y, sine * x + cosine * y], [-x, y]]);
        let is_kept = |image| points.iter().any(|&own| distance(own, image) < 0.05);
        assert_eq!(images.into_iter().all(is_kept), order > 1, "{name}");
    }
}
