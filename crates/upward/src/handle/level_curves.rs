//! From an embedded digraph with one source and one sink to its sweep, in linear time.
//!
//! The level curve passes the vertices in a rising order, and meets a ring of arcs. Where the arriving
//! arcs of a vertex are not side by side on it, the curve must first split in two, or two must merge.
//! Those are the saddles. By Euler's formula a torus has two, and a sphere none.

use toroidal_core::{Dart, Edge, Map, Table, Vertex};

use super::alternations::alternations;
use crate::acyclic::rising_order;
use crate::rings::CircularLists;
use crate::sweep::{Sweep, Track, Zone};

struct LevelCurves {
    /// The arcs that each curve meets, in order.
    curves: CircularLists,
    /// The last arc before the seam of each tube.
    last: [usize; 2],
    /// For the bottom, the limbs and the top: all arcs so far from left to right, after the index `count`.
    columns: [CircularLists; 3],
    count: usize,
    tracks: Vec<Track>,
    saddles: usize,
}

/// The sweep of the first arcs of `map`, which are the `given` ones.
pub(super) fn sweep(map: &Map, given: usize) -> Option<Sweep> {
    let (graph, count) = (map.graph(), map.graph().edge_count());
    let order = rising_order(graph).ok()?;
    let mut state = LevelCurves {
        curves: CircularLists::new(count),
        last: [0; 2],
        columns: [(); 3].map(|()| CircularLists::new(count + 1)),
        count,
        tracks: vec![Track::default(); count],
        saddles: 0,
    };
    let mut zones = Table::filled(graph.vertex_count(), Zone::Bottom);
    for (rank, &v) in order.iter().enumerate() {
        let bundles = bundles(map, v);
        if rank == 0 {
            state.start_tube(0, &bundles.concat());
            continue;
        }
        for pair in bundles.iter().step_by(2).flat_map(|arriving| arriving.windows(2)) {
            if state.curves.next(pair[0]) != pair[1] {
                state.pass_saddle(
                    [pair[0], state.curves.previous(pair[1])],
                    [&[], &[]],
                    [&[], &[]],
                )?;
            }
        }
        zones[v] = match &bundles[..] {
            [first, first_out, second, second_out] => {
                let gaps = [first, second].map(|arriving| state.curves.previous(arriving[0]));
                state.pass_saddle(gaps, [first, second], [first_out, second_out])?;
                [Zone::LowerSaddle, Zone::UpperSaddle][state.saddles - 1]
            }
            [arriving, leaving] => state.pass_vertex(arriving, leaving),
            // The sink takes the whole curve, so no arc need turn.
            [_] => [Zone::Bottom, Zone::Legs, Zone::Top][state.saddles],
            _ => return None,
        };
    }
    let mut tracks = state.tracks;
    for (stage, columns) in state.columns.iter().enumerate() {
        columns.after(count).zip(0..).for_each(|(arc, rank)| tracks[arc].ranks[stage] = rank);
    }
    tracks.truncate(given);
    let has_handle = state.saddles > 0;
    tracks.iter_mut().filter(|_| !has_handle).for_each(|track| track.ranks = [track.ranks[0]; 3]);
    Some(Sweep {
        order,
        tracks: tracks.into(),
        circles: Default::default(),
        zones: has_handle.then_some(zones),
    })
}

/// The arriving arcs of `vertex` and the leaving ones by turns, each bundle from left to right.
fn bundles(map: &Map, vertex: Vertex) -> Vec<Vec<usize>> {
    let mut darts = Vec::from_iter(map.rotation(vertex));
    if alternations(map, vertex) > 0 {
        let begins = |dart: &Dart| !dart.is_forward() && map.previous_around(*dart).is_forward();
        let start = darts.iter().position(begins).unwrap_or(0);
        darts.rotate_left(start);
    }
    let bundle = |darts: &[Dart]| {
        let mut arcs = Vec::from_iter(darts.iter().map(|dart| Edge::index(dart.edge())));
        // Counter-clockwise is to the right below a vertex, and to the left above it.
        if darts[0].is_forward() {
            arcs.reverse();
        }
        arcs
    };
    darts.chunk_by(|a, b| a.is_forward() == b.is_forward()).map(bundle).collect()
}

impl LevelCurves {
    /// Makes `arcs` the curve of a tube, with its seam before the first.
    fn start_tube(&mut self, tube: usize, arcs: &[usize]) {
        self.curves.link(arcs);
        for &arc in arcs {
            self.columns[self.saddles].insert_before(self.count, arc);
            self.last[tube] = arc;
        }
    }

    fn tube_of(&self, arc: usize) -> usize {
        if self.saddles == 1 { self.tracks[arc].layer } else { 0 }
    }

    /// If the seam is caught between the `arriving` arcs, it goes on to the right of the `leaving` ones.
    fn pass_vertex(&mut self, arriving: &[usize], leaving: &[usize]) -> Zone {
        let tube = self.tube_of(arriving[0]);
        let seam = arriving.iter().position(|&arc| arc == self.last[tube]);
        let (near, beyond) = arriving.split_at(seam.map_or(arriving.len(), |place| place + 1));
        beyond.iter().for_each(|&arc| self.tracks[arc].turns[1] = true);
        let mut left = near[near.len() - 1];
        for &arc in leaving {
            self.curves.insert_after(left, arc);
            self.columns[self.saddles].insert_after(left, arc);
            (self.tracks[arc].layer, left) = (tube, arc);
        }
        arriving.iter().for_each(|&arc| self.curves.remove(arc));
        if seam.is_some() {
            self.last[tube] = left;
        }
        [Zone::Bottom, Zone::Legs, Zone::Top][self.saddles]
    }

    /// The curves touch in the gaps after these two arcs. If a vertex is there, its `arriving` arcs are the
    /// first after each gap, and its `leaving` ones follow each of those counter-clockwise.
    fn pass_saddle(
        &mut self,
        gaps: [usize; 2],
        arriving: [&[usize]; 2],
        leaving: [&[usize]; 2],
    ) -> Option<()> {
        let starts = gaps.map(|arc| self.curves.next(arc));
        let mut halves = starts.map(|start| {
            let onward = self.curves.after(start).take_while(|arc| !starts.contains(arc));
            Vec::from_iter([start].into_iter().chain(onward))
        });
        let (mut arriving, mut leaving) = (arriving, leaving);
        let tubes = starts.map(|arc| self.tube_of(arc));
        match (self.saddles, tubes) {
            (0, _) | (1, [0, 1]) => {}
            (1, [1, 0]) => {
                halves.reverse();
                arriving.reverse();
                leaving.reverse();
            }
            _ => return None,
        }
        let ceilings = if self.saddles == 0 { vec![halves.concat()] } else { halves.to_vec() };
        for (tube, ceiling) in ceilings.iter().enumerate() {
            let seam = ceiling.iter().position(|&arc| arc == self.last[tube])?;
            // What follows the seam is on the far left of the strip.
            for &arc in &ceiling[seam + 1..] {
                self.tracks[arc].turns_at_saddles[self.saddles] = true;
            }
        }
        self.saddles += 1;
        let floors = [0, 1].map(|half| {
            halves[half].iter().chain(leaving[half]).for_each(|&arc| self.tracks[arc].layer = half);
            [leaving[half], &halves[half][arriving[half].len()..]].concat()
        });
        if self.saddles == 1 {
            (0..2).for_each(|limb| self.start_tube(limb, &floors[limb]));
        } else {
            self.start_tube(0, &floors.concat());
        }
        Some(())
    }
}
