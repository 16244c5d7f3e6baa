//! Straightens the arcs of a tube, and spaces its vertices.
//!
//! Each arc has a stop on every level that it passes. As long as the stops and vertices of each level
//! keep their order round the tube, nothing crosses. They move to the mean of their neighbours, as
//! far as that order and some room allow. Then every bend goes that has room to go.

use super::tube::{Tube, TubeLayout};

/// A vertex takes a unit of room, and a stop this much. The fullest level is filled this far.
const STOP_ROOM: f64 = 0.45;
const FILLED: f64 = 0.9;
/// A straightened arc may come this much closer to others.
const SQUEEZE: f64 = 0.4;
/// The moves of all stops together, and the most for each.
const MOVES: usize = 12_000_000;
const MOST_ROUNDS: usize = 400;

struct Levels {
    /// For each node and then each stop: its place, less the whole turns that it had at first.
    places: Vec<f64>,
    turns: Vec<f64>,
    rooms: Vec<f64>,
    /// The members of each level, in order, and the one before and after each.
    rows: Vec<Vec<usize>>,
    beside: Vec<[(usize, f64); 2]>,
    /// The points along each strand, each with what to add to its place.
    chains: Vec<Vec<(usize, f64)>>,
}

impl Tube {
    pub(super) fn straightened(&self, top: usize) -> TubeLayout {
        let mut levels = Levels::new(self, top);
        levels.relax();
        let mut corners = vec![Vec::new(); self.strands.len()];
        for _ in 0..3 {
            for (strand, corners) in
                corners.iter_mut().enumerate().filter(|(_, corners)| corners.len() != 2)
            {
                *corners = levels.straighten(strand);
            }
        }
        let (mut layout, height) =
            (TubeLayout::default(), |level: usize| level as f64 / top as f64);
        for ((strand, chain), corners) in self.strands.iter().zip(&levels.chains).zip(corners) {
            let low = self.nodes[strand.nodes[0]].level;
            let around = |step: usize| levels.places[chain[step].0] + chain[step].1;
            let route = corners.into_iter().map(|step| [around(step), height(low + step)]);
            layout.push(strand.arc, route);
        }
        let place = |node: usize| [levels.places[node], height(self.nodes[node].level)];
        layout.lone = self.lone.iter().enumerate().map(|(node, &v)| (v, place(node))).collect();
        layout
    }
}

impl Levels {
    fn new(tube: &Tube, top: usize) -> Self {
        let mut levels = Self {
            places: Vec::new(),
            turns: Vec::new(),
            rooms: Vec::new(),
            rows: vec![Vec::new(); top + 1],
            beside: Vec::new(),
            chains: Vec::new(),
        };
        tube.nodes.iter().for_each(|node| _ = levels.add(node.around, node.level, 1.0));
        for (index, strand) in tube.strands.iter().enumerate() {
            let [tail, head] = [0, 1].map(|end| {
                (strand.nodes[end], levels.turns[strand.nodes[end]] - f64::from(strand.turns[end]))
            });
            let passed = tube.nodes[tail.0].level + 1..tube.nodes[head.0].level;
            let stops = passed.map(|level| (levels.add(tube.column(index), level, STOP_ROOM), 0.0));
            let chain = [tail].into_iter().chain(stops).chain([head]).collect();
            levels.chains.push(chain);
        }
        let Self { places, rooms, rows, beside, .. } = &mut levels;
        let fullest = rows[1..top]
            .iter()
            .map(|row| row.iter().map(|&point| rooms[point]).sum())
            .fold(4.0, f64::max);
        rooms.iter_mut().for_each(|room| *room *= FILLED / fullest);
        beside.resize(places.len(), Default::default());
        for row in rows.iter_mut() {
            row.sort_by(|&a, &b| places[a].total_cmp(&places[b]));
            for (index, &point) in row.iter().enumerate() {
                let (next, turn) = row.get(index + 1).map_or((row[0], 1.0), |&next| (next, 0.0));
                (beside[point][1], beside[next][0]) = ((next, turn), (point, -turn));
            }
        }
        levels
    }

    fn add(&mut self, around: f64, level: usize, room: f64) -> usize {
        self.rows[level].push(self.places.len());
        self.places.push(around - around.floor());
        self.turns.push(around.floor());
        self.rooms.push(room);
        self.places.len() - 1
    }

    fn relax(&mut self) {
        let mut links = vec![Vec::new(); self.places.len()];
        for pair in self.chains.iter().flat_map(|chain| chain.windows(2)) {
            links[pair[0].0].push((pair[1].0, pair[1].1 - pair[0].1));
            links[pair[1].0].push((pair[0].0, pair[0].1 - pair[1].1));
        }
        let (top, mut blocks) = (self.rows.len() - 1, Vec::new());
        for round in 0..(MOVES / self.places.len().max(1)).clamp(2, MOST_ROUNDS) {
            (1..top).for_each(|step| {
                self.settle(if round % 2 == 0 { step } else { top - step }, &links, &mut blocks)
            });
        }
    }

    /// Moves one level as near its neighbours as its order allows, by pooling adjacent violators. The
    /// ring is opened at its widest gap, and the ends keep to their sides of that gap's middle.
    fn settle(
        &mut self,
        level: usize,
        links: &[Vec<(usize, f64)>],
        blocks: &mut Vec<(f64, f64, usize)>,
    ) {
        let Self { places, rooms, rows, beside, .. } = self;
        let gap = |point: usize| places[point] - places[beside[point][0].0] - beside[point][0].1;
        let row = &rows[level];
        let Some(start) = (0..row.len()).max_by(|&a, &b| gap(row[a]).total_cmp(&gap(row[b])))
        else {
            return;
        };
        let wrapped = || row[..start].iter().map(|&point| (point, 1.0));
        let opened = || row[start..].iter().map(|&point| (point, 0.0)).chain(wrapped());
        let (floor, mut filled) = (places[row[start]] - gap(row[start]) / 2.0, 0.0);
        blocks.clear();
        for (point, turn) in opened() {
            let pull =
                links[point].iter().map(|&(other, shift)| places[other] + shift).sum::<f64>();
            let (weight, pull) = if links[point].is_empty() {
                (1.0, places[point])
            } else {
                (links[point].len() as f64, pull)
            };
            let mut block = (pull + weight * (turn - filled - rooms[point] / 2.0), weight, 1);
            while let Some(last) = blocks.pop_if(|last| last.0 * block.1 > block.0 * last.1) {
                block = (block.0 + last.0, block.1 + last.1, block.2 + last.2);
            }
            blocks.push(block);
            filled += rooms[point];
        }
        let bases = blocks.iter().flat_map(|&(sum, weight, count)| {
            std::iter::repeat_n((sum / weight).clamp(floor, floor + 1.0 - filled), count)
        });
        let mut passed = 0.0;
        for ((point, turn), base) in opened().zip(bases) {
            places[point] = base + passed + rooms[point] / 2.0 - turn;
            passed += rooms[point];
        }
    }

    /// Splits a strand where it is most hemmed in, until each stretch can be straight. Gives its corners.
    fn straighten(&mut self, strand: usize) -> Vec<usize> {
        let Self { places, rooms, beside, chains, .. } = self;
        let chain = &chains[strand];
        let (mut corners, mut ahead) = (vec![0], vec![chain.len() - 1]);
        while let (Some(&from), Some(&to)) = (corners.last(), ahead.last()) {
            let [start, end] = [from, to].map(|step| places[chain[step].0] + chain[step].1);
            let straight =
                |step: usize| start + (end - start) * (step - from) as f64 / (to - from) as f64;
            let intrusion = |step: usize| {
                let point = chain[step].0;
                let [left, right] = beside[point].map(|(other, turn)| {
                    (other != point).then(|| {
                        (places[other] + turn, SQUEEZE * rooms[other].midpoint(rooms[point]))
                    })
                });
                left.zip(right).map_or(0.0, |(left, right)| {
                    (left.0 + left.1 - straight(step)).max(straight(step) - right.0 + right.1)
                })
            };
            match (from + 1..to)
                .map(|step| (intrusion(step), step))
                .max_by(|a, b| a.0.total_cmp(&b.0))
            {
                Some((depth, step)) if depth > 1e-12 => ahead.push(step),
                _ => {
                    (from + 1..to).for_each(|step| places[chain[step].0] = straight(step));
                    corners.extend(ahead.pop());
                }
            }
        }
        corners
    }
}
