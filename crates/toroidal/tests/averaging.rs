//! Averaging against the formulas of Kocay, Neilson and Szypowski's section 6.

use toroidal::{Control, Dart, Drawing, Embedding, Map, Point};
use toroidal_core::backend::{Averager, Schedule, System};
use toroidal_core::unstable::random;
use toroidal_spectral::unstable::Cpu;

fn start(side: usize) -> (Map, Drawing) {
    let faces = random::triangulation(side, side, 5 * side * side, 9).unwrap();
    let Ok(Embedding::Map(map)) = faces.embedding() else { panic!("not a map") };
    // The dual has faces of unequal lengths, on which the two kinds of averaging differ.
    let (map, mut rng) = (map.dual(), fastrand::Rng::with_seed(1));
    let positions = map.graph().vertices().map(|_| [rng.f64(), rng.f64()]).collect();
    let drawing = Drawing::new(map.graph().clone(), positions, map.wraps().unwrap()).unwrap();
    (map, drawing)
}

fn averaged(mut system: System, start: &Drawing, schedule: Schedule) -> Drawing {
    Cpu.average(std::slice::from_mut(&mut system), schedule).unwrap();
    system.apply(start)
}

fn mean(points: Vec<Point>) -> Point {
    [0, 1].map(|axis| points.iter().map(|p| p[axis]).sum::<f64>() / points.len() as f64)
}

/// From the tail of `dart` to the centre of its face, by the paper's walk 2.1.
fn to_centre(map: &Map, drawing: &Drawing, mut dart: Dart) -> Point {
    let mut corner = [0.0; 2];
    let corners = map.boundary(map.face(dart)).map(|_| {
        let step = drawing.displacement(dart);
        (corner, dart) = ([corner[0] + step[0], corner[1] + step[1]], map.next_along(dart));
        corner
    });
    mean(corners.collect())
}

#[test]
fn one_iteration_through_the_dual_is_the_papers() {
    let (map, start) = start(4);
    let system = System::through_dual(&start, &map, &Control::default());
    let after = averaged(system, &start, Schedule::Iterations(1));
    for v in map.graph().vertices() {
        let step = mean(map.rotation(v).map(|dart| to_centre(&map, &start, dart)).collect());
        for (axis, step) in step.into_iter().enumerate() {
            let miss = start.positions()[v][axis] + step - after.positions()[v][axis];
            assert!((miss - miss.round()).abs() < 1e-12);
        }
    }
}

#[test]
fn both_limits_are_balanced_and_crossing_free() {
    // The larger map goes through multigrid.
    for (map, start) in [4, 45].map(start) {
        let control = Control::default();
        let plain =
            averaged(System::through_neighbours(&start, &control), &start, Schedule::Converge);
        let dual =
            averaged(System::through_dual(&start, &map, &control), &start, Schedule::Converge);
        for v in map.graph().vertices() {
            let pull = mean(map.rotation(v).map(|dart| plain.displacement(dart)).collect());
            let dual_pull =
                mean(map.rotation(v).map(|dart| to_centre(&map, &dual, dart)).collect());
            assert!(pull.iter().chain(&dual_pull).all(|x| x.abs() < 1e-11));
        }
        for drawing in [plain, dual] {
            assert!(drawing.certify_crossing_free().is_some());
            assert_eq!(drawing.map(), map);
        }
    }
}
