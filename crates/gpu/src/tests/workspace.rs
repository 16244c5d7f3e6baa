//! Each operation of a workspace, on the device and on the host.

use toroidal_core::Graph;
use toroidal_core::backend::{
    Accelerator, Combination, LANES, Lanes, Level, Panel, Pull, Rows, Step, Sum, Workspace,
};
use toroidal_core::unstable::random;
use toroidal_spectral::unstable::{hierarchy, host_workspace};

use super::{gpu, small_gpu};

/// An expander with a hub, with weights, masses and row sums that are all different.
fn levels() -> Vec<Level> {
    let sparse = random::simple_graph(3000, 6000, 1).unwrap();
    let ends = sparse.edges().map(|edge| sparse.ends(edge).map(|v| v.index()).into());
    let graph = Graph::new(3000, ends.chain((1..2900).map(|v| (0, v)))).unwrap();
    let mut rows = Rows { starts: vec![0], ..Rows::default() };
    for v in graph.vertices() {
        for (dart, head) in graph.darts_with_heads(v) {
            rows.columns.push(head.0);
            rows.values.push(-1.0 - (dart.edge().index() % 7) as f32 / 7.0);
        }
        rows.starts.push(rows.columns.len() as u32);
    }
    let mut levels = hierarchy(rows);
    levels[0].masses = (0..3000).map(|i| 1.0 + f64::from(i % 5)).collect();
    levels[0].row_sums = (0..3000).map(|i| f64::from(i % 3)).collect();
    levels
}

fn lanes(start: f64) -> Lanes {
    std::array::from_fn(|lane| start + lane as f64 / 20.0)
}

/// All that each operation leaves.
fn exercise(work: &mut dyn Workspace, width: usize) -> Vec<Vec<f64>> {
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| Panel { depth: 0, index });
    let coarse = Panel { depth: 1, index: 0 };
    let (keep, gain, shift, momentum) = (lanes(0.3), lanes(0.5), lanes(0.1), lanes(0.2));
    work.write(d, &Vec::from_iter((0..3000 * width).map(|i| (i as f32).sin())));
    let steps = [
        (a, Step::Fill { keep, gain, offset: shift, seed: 1 }),
        (d, Step::Fill { keep, gain, offset: shift, seed: 2 }),
        (b, Step::Add { keep, gain, from: a, is_scaled: true }),
        (b, Step::Add { keep, gain, from: d, is_scaled: false }),
        (c, Step::Residual { from: a, shift, right: None }),
        (c, Step::Residual { from: b, shift, right: Some(d) }),
        (b, Step::Relax { from: a, shift, right: d, gain, momentum, is_centred: false }),
        (c, Step::Relax { from: a, shift, right: b, gain, momentum, is_centred: true }),
        (coarse, Step::Restrict { from: a }),
        (d, Step::Correct { from: coarse }),
    ];
    let read = |work: &mut dyn Workspace, panel| {
        let mut all = Vec::new();
        work.read(panel, &mut |numbers| all.extend(numbers.iter().map(|&x| f64::from(x)))).unwrap();
        all
    };
    let mut results = Vec::new();
    for (out, step) in steps {
        work.run(out, step);
        results.push(read(work, out));
    }
    work.sum(Sum::Dots(a, b));
    if width == LANES {
        work.sum(Sum::Grams { lefts: &[a, b], right: b, image: c });
        let term =
            |(index, panel)| (panel, std::array::from_fn(|i| lanes(f64::sin((i * index) as f64))));
        let terms = Vec::from_iter((1..).zip([a, b, c, a, b]).map(term));
        let second = Combination { out: b, keeps: false, terms: terms[..2].to_vec() };
        work.combine(&[Combination { out: a, keeps: true, terms }, second]);
        results.extend([read(work, a), read(work, b)]);
    }
    results.extend(work.sums().unwrap().into_iter().map(Vec::from));
    results
}

#[test]
fn each_operation_matches_its_twin_whole_and_in_segments() {
    let levels = levels();
    let twins = [
        (LANES, exercise(&mut host_workspace::<LANES>(&levels), LANES)),
        (2, exercise(&mut host_workspace::<2>(&levels), 2)),
    ];
    for (gpu, is_cut) in [gpu(), small_gpu()].into_iter().flatten().zip([false, true]) {
        for (width, twin) in &twins {
            gpu.start_meter();
            let ours = exercise(&mut *gpu.workspace(&levels, *width).unwrap(), *width);
            let kernels = gpu.kernel_costs();
            assert!(kernels.contains_key("hubs") && kernels.contains_key("carry") == is_cut);
            assert_eq!(ours.len(), twin.len());
            for (index, (ours, twin)) in ours.iter().zip(twin).enumerate() {
                let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-3 * (1.0 + b.abs());
                assert!(ours.len() == twin.len() && ours.iter().zip(twin).all(is_near), "{index}");
            }
        }
    }
}

#[test]
fn a_pull_moves_each_vertex_along_its_shortest_way() {
    let (metric, rate, radius) = ([9.0, 3.0, 16.0], 0.5, 0.7);
    let turns = [(1, [0.1, -0.2]), (0, [0.4, 0.3]), (2, [-0.3, 0.0])];
    let row = |step: f32| Vec::from_iter((0..4000).map(|v| (step * v as f32).sin()));
    let distances = [1.0, 2.0, 3.0].map(|step| Vec::from_iter(row(step).iter().map(|x| 1.5 + x)));
    let length =
        |[x, y]: [f32; 2]| (metric[0] * x * x + 2.0 * metric[1] * x * y + metric[2] * y * y).sqrt();
    for gpu in [gpu(), small_gpu()].into_iter().flatten() {
        let (mut xs, mut ys) = (row(4.0), row(5.0));
        let mut pivots = gpu.pivots(&distances.each_ref().map(Vec::as_slice)).unwrap();
        pivots.pull(Pull { turns: &turns, metric, rate, radius }, &mut xs, &mut ys).unwrap();
        for (v, (x, y)) in row(4.0).into_iter().zip(row(5.0)).enumerate() {
            let moved = turns.iter().fold([x, y], |[x, y], &(pivot, at)| {
                let tiles = (0..49).map(|tile| [(tile / 7 - 3) as f32, (tile % 7 - 3) as f32]);
                let gaps = tiles.map(|[i, j]| [x - at[0] + i, y - at[1] + j]);
                let gap = gaps.min_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap();
                let wanted = distances[pivot][v];
                let share = (rate / (wanted * wanted + radius * radius)).min(1.0);
                let step = share * (wanted / length(gap) - 1.0);
                [x + step * gap[0], y + step * gap[1]]
            });
            assert!((moved[0] - xs[v]).hypot(moved[1] - ys[v]) < 1e-3, "{v}");
        }
    }
}
