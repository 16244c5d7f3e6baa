//! Drawings in which an automorphism ρ is a rotation of the torus, and another, σ, a translation.
//!
//! A torus has rotations of order 2 in any cell, 4 in the square one, and 3 and 6 in the hexagonal one.
//! Pairs of automorphisms and translation vectors are tried at random. Where the group that they
//! generate acts on the vertices as it does on the torus, one vertex of each orbit is placed by
//! descent on the stress. A vertex that a rotation fixes is held on a centre of that rotation.

use std::collections::{BTreeMap, HashMap, HashSet};

use fastrand::Rng;
use toroidal_core::{Drawing, Graph, Permutation, Point, Stopped, Table, Vertex};

use super::{Orbit, SymmetricDrawing, Turn};
use crate::Effort;
use crate::plane::{cross, minus, norm, plus, times, with_nearest_wraps};
use crate::stress::{Distances, Metric};

/// So many random automorphisms are sampled, with their powers.
const SAMPLES: usize = 60;
const EPOCHS: usize = 12;
/// Each kind of group is drawn at most so often.
const MOST_TRIES: usize = 40;

/// The order of a rotation, its matrix, and the cosine of the angle of the cell that has it.
const ROTATIONS: [(usize, Turn, f32); 4] = [
    (2, Turn([[-1.0, 0.0], [0.0, -1.0]]), 0.0),
    (3, Turn([[-1.0, 1.0], [-1.0, 0.0]]), 0.5),
    (4, Turn([[0.0, 1.0], [-1.0, 0.0]]), 0.0),
    (6, Turn([[0.0, 1.0], [-1.0, 1.0]]), 0.5),
];

/// The position of a vertex is `turn` of that of the first of its orbit, plus `shift`.
#[derive(Clone, Copy)]
struct Place {
    orbit: usize,
    turn: Turn,
    shift: Point,
}

struct Action {
    places: Table<Vertex, Place>,
    /// The first vertex of each orbit, with its position if that is a centre of rotation.
    firsts: Vec<(Vertex, Option<Point>)>,
    translations: usize,
}

/// For each order of rotation and number of translations that was found, the drawing with the shortest
/// edges. `generators` are automorphisms of `graph`, which is small: time and memory are quadratic.
pub fn drawings_with_rotations(
    graph: &Graph,
    generators: &[Permutation],
    seed: u64,
    effort: &Effort,
) -> Result<Vec<SymmetricDrawing>, Stopped> {
    let mut rng = Rng::with_seed(seed);
    let pool = pool(generators, &mut rng);
    let kinds = Vec::from_iter(pairs(&pool).into_iter().rev());
    if kinds.is_empty() {
        return Ok(Vec::new());
    }
    let count = graph.vertex_count();
    let distances = Distances::new(graph, None, count, &mut rng, &effort.control)?;
    let mut best: BTreeMap<_, (f64, SymmetricDrawing)> = BTreeMap::new();
    let mut steps = 0;
    for (&(order, kind), pairs) in
        kinds.iter().map(|(k, p)| (k, p)).cycle().take(MOST_TRIES * kinds.len())
    {
        if effort.progress(steps as u64).is_none() {
            break;
        }
        let ([rho, sigma], (rotation, turn, cosine)) =
            (pairs[rng.usize(..pairs.len())], ROTATIONS[kind]);
        // About one vector in `order` suits a translation that the rotation takes to a power of itself.
        let action = (0..4 * order).find_map(|_| {
            let vector = [(); 2].map(|()| rng.usize(..order) as f64);
            steps += 2000;
            Action::new([rho, sigma], turn, (vector, order as f64), &mut rng)
        });
        let Some(action) = action else { continue };
        steps += 30 * EPOCHS * action.firsts.len() * count + 300 * graph.edge_count();
        let drawing = action.drawing(graph, &distances, cosine, &mut rng);
        let (length, key) = (drawing.mean_length(), (rotation, action.translations));
        let is_shortest = best.get(&key).is_none_or(|(other, _)| length < *other);
        if is_shortest && shows(&drawing, rho, turn) && shows(&drawing, sigma, Turn::NONE) {
            let (translations, orbits) = (action.translations, action.free_orbits());
            best.insert(
                key,
                (length, SymmetricDrawing { drawing, translations, rotation, orbits }),
            );
        }
    }
    Ok(best.into_values().map(|(_, drawing)| drawing).collect())
}

/// Some elements of the group and their powers, each with its order. The identity is among them.
fn pool(generators: &[Permutation], rng: &mut Rng) -> Vec<(usize, Permutation)> {
    let Some(mut current) = generators.first().cloned() else { return Vec::new() };
    let (count, mut seen, mut pool) = (current.images().len() as u64, HashSet::new(), Vec::new());
    for _ in 0..SAMPLES {
        for _ in 0..rng.usize(3..7) {
            current = current.then(&generators[rng.usize(..generators.len())]);
        }
        let Some(order) = current.order() else { continue };
        for own in (1..=order.min(count)).filter(|own| order.is_multiple_of(*own)) {
            let power = current.power(order / own);
            if seen.insert(power.images().to_vec()) {
                pool.push((own as usize, power));
            }
        }
    }
    pool
}

/// The pairs ρ, σ that pass some quick tests, by the order of σ and the index into [`ROTATIONS`].
fn pairs(pool: &[(usize, Permutation)]) -> BTreeMap<(usize, usize), Vec<[&Permutation; 2]>> {
    let in_short_cycles = |(order, element): &(usize, Permutation)| {
        let mut count = 0;
        element.for_each_cycle(|cycle| count += if cycle.len() < *order { cycle.len() } else { 0 });
        count
    };
    let free = Vec::from_iter(pool.iter().filter(|element| in_short_cycles(element) == 0));
    let mut pairs: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (kind, &(rotation, ..)) in ROTATIONS.iter().enumerate() {
        // A rotation of order 6 has the most centres: one, two and three.
        for (_, rho) in pool.iter().filter(|own| own.0 == rotation && in_short_cycles(own) <= 6) {
            let back = rho.inverse();
            for (order, sigma) in &free {
                // σ commutes with its conjugate, and a rotation after a translation is a rotation.
                let conjugate = |v| rho.apply(sigma.apply(back.apply(v)));
                let start = Vertex(0);
                if conjugate(sigma.apply(start)) == sigma.apply(conjugate(start))
                    && (0..rotation).fold(start, |v, _| rho.apply(sigma.apply(v))) == start
                {
                    pairs.entry((*order, kind)).or_default().push([rho, sigma]);
                }
            }
        }
    }
    pairs
}

impl Action {
    /// ρ acts as `turn`, and σ as the translation by `vector / order`. `None` if they do not generate
    /// the same group on the torus as on the vertices.
    fn new(
        [rho, sigma]: [&Permutation; 2],
        turn: Turn,
        (vector, order): (Point, f64),
        rng: &mut Rng,
    ) -> Option<Self> {
        let reduced = |shift: Point| shift.map(|x| x.rem_euclid(order).abs());
        let key = |own: Turn| own.0.map(|side| side.map(|x| x as i8));
        let mut places: Table<Vertex, Option<Place>> = Table::filled(rho.images().len(), None);
        let (mut firsts, mut translations) = (Vec::new(), 0);
        for first in (0..places.len()).map(Vertex::new) {
            if places[first].is_some() {
                continue;
            }
            let (mut reached, mut waiting) = (HashMap::new(), vec![(first, Turn::NONE, [0.0; 2])]);
            let (mut shifts, mut fixing) = (HashSet::new(), Vec::new());
            while let Some((v, own, shift)) = waiting.pop() {
                if let Some(known) = reached.insert((v, key(own)), shift) {
                    (known == shift).then_some(())?;
                    continue;
                }
                // Two vertices with one isometry would lie on one point.
                shifts.insert((key(own), shift.map(f64::to_bits))).then_some(())?;
                let place =
                    Place { orbit: firsts.len(), turn: own, shift: times(order.recip(), shift) };
                fixing.extend((v == first && own != Turn::NONE).then_some(place));
                places[v].get_or_insert(place);
                waiting.push((
                    rho.apply(v),
                    Turn(own.0.map(|s| turn.apply(s))),
                    reduced(turn.apply(shift)),
                ));
                waiting.push((sigma.apply(v), own, reduced(plus(shift, vector))));
            }
            translations = shifts.iter().filter(|(own, _)| *own == key(Turn::NONE)).count();
            // The rotation by the least angle has the fewest centres, and they are centres of the others.
            let least = fixing
                .into_iter()
                .max_by_key(|place| (place.turn.0[0][0] + place.turn.0[1][1]) as i8);
            firsts.push((first, least.map(|place| place.centre(rng))));
        }
        let places = places.values().iter().copied().collect::<Option<_>>()?;
        Some(Self { places, firsts, translations })
    }

    fn drawing(&self, graph: &Graph, distances: &Distances, cosine: f32, rng: &mut Rng) -> Drawing {
        let row = |v: Vertex| &distances.rows[distances.numbers[v].index()];
        let some = row(self.firsts[0].0);
        let (mean, longest) =
            (some.iter().sum::<f32>() / some.len() as f32, some.iter().fold(1.0, |a, &b| b.max(a)));
        let metric = Metric::rhombus(mean * (1.7 + rng.f32()), cosine);
        let start =
            |&(_, centre): &(Vertex, Option<Point>)| centre.unwrap_or([rng.f64(), rng.f64()]);
        let mut points = Vec::from_iter(self.firsts.iter().map(start));
        let mut others = Vec::from_iter(graph.vertices());
        for epoch in 0..EPOCHS {
            let rate =
                longest.powi(2) * (0.05 / longest.powi(2)).powf(epoch as f32 / (EPOCHS - 1) as f32);
            rng.shuffle(&mut others);
            for &other in &others {
                let (place, from_other) = (self.places[other], row(other));
                let at = place.position(&points);
                for (orbit, &(first, _)) in
                    self.firsts.iter().enumerate().filter(|(_, own)| own.1.is_none())
                {
                    let distance = from_other[distances.numbers[first].index()];
                    let [x, y] = minus(points[orbit], at).map(|x| x as f32);
                    let (gap, length) = metric.shortest(x, y);
                    let step =
                        (rate / (distance * distance)).min(0.7) * (distance - length) / length;
                    if distance > 0.0 {
                        points[orbit] = plus(points[orbit], gap.map(|x| f64::from(step * x)));
                    }
                }
            }
        }
        let positions = self.places.values().iter().map(|place| place.position(&points)).collect();
        with_nearest_wraps(graph, positions, metric.exact_rhombus())
    }

    fn free_orbits(&self) -> Vec<Orbit> {
        let mut orbits = vec![Orbit::new(); self.firsts.len()];
        self.places.iter().for_each(|(v, place)| orbits[place.orbit].push((v, place.turn)));
        let with_centres = orbits.into_iter().zip(&self.firsts);
        with_centres.filter(|(_, first)| first.1.is_none()).map(|(orbit, _)| orbit).collect()
    }
}

impl Place {
    fn position(self, firsts: &[Point]) -> Point {
        plus(self.turn.apply(firsts[self.orbit]), self.shift)
    }

    /// A random one of the points that this rotation fixes.
    fn centre(self, rng: &mut Rng) -> Point {
        let [a, b] = [0, 1].map(|side| minus(Turn::NONE.0[side], self.turn.0[side]));
        let target = plus(self.shift, [(); 2].map(|()| f64::from(rng.u8(..6))));
        times(cross(a, b).recip(), [cross(target, b), cross(a, target)])
    }
}

/// Whether `automorphism` turns every edge by `turn`. An edge with two shortest ways may spoil that.
fn shows(drawing: &Drawing, automorphism: &Permutation, turn: Turn) -> bool {
    let graph = drawing.graph();
    graph.edges().all(|edge| {
        let [from, to] = graph.ends(edge).map(|v| automorphism.apply(v));
        let turned = turn.apply(drawing.displacement(edge.dart()));
        let mut images = graph.darts_with_heads(from).filter(|&(_, head)| head == to);
        images.any(|(image, _)| norm(minus(drawing.displacement(image), turned)) < 1e-9)
    })
}
