//! Lays the tiles of a drawing side by side, the nearest to a centre first, so that they are compact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::FRAC_PI_2;

use rayon::prelude::*;

use super::centre::{Centre, most_symmetric};
use super::{Corner, Curvature, Isometry, SurfaceDrawing, SurfacePoint};
use crate::{Error, Face, Table};

/// The centres that are tried have about so many faces in all.
const TRIED_FACES: usize = 30_000;
const MOST_TRIED: usize = 40;
/// A side that is shorter than this in the disc has too few digits for the tolerance.
const SHORTEST: f64 = 3e-10;

impl SurfaceDrawing {
    /// The same tiles, moved together round a centre of symmetry, or else round one that keeps them near.
    #[doc(hidden)]
    pub fn laid_out(&self) -> Result<Self, Error> {
        let count = self.map().face_count();
        let centres = Table::<Face, _>::from_fn(count, |face| self.tile_centre(face));
        let (candidates, _) = most_symmetric(self.map());
        let tried = (TRIED_FACES / count).clamp(1, MOST_TRIED);
        let candidates =
            Vec::from_iter(candidates.iter().step_by(candidates.len().div_ceil(tried)));
        let layouts =
            Vec::from_par_iter(candidates.par_iter().map(|&&centre| self.round(centre, &centres)));
        // Rounding must not choose among centres that are alike.
        let best = layouts.into_iter().min_by_key(|(_, spread)| (spread * 1e4) as u64);
        let (placements, _) = best.unwrap_or_default();
        let placed = |face: Face| {
            let tile = self.moved(face, placements[face]?);
            let is_held = |(a, b): (&Corner, &Corner)| {
                (a.point[0] - b.point[0]).hypot(a.point[1] - b.point[1]) > SHORTEST
            };
            let is_held = tile.iter().zip(tile.iter().cycle().skip(1)).all(is_held);
            (is_held || self.curvature() != Curvature::Hyperbolic).then_some(tile)
        };
        let tiles = Vec::from_par_iter((0..count).into_par_iter().map(Face::new).map(placed));
        let loose = Vec::from_iter((0..count).filter(|&index| tiles[index].is_none()));
        let tiles = self
            .map()
            .faces()
            .zip(tiles)
            .map(|(face, tile)| tile.unwrap_or_else(|| self.tile(face).into()));
        Self::new(self.map().clone(), tiles.collect(), &loose)
    }

    /// The place of each tile, and the mean square of their distances.
    fn round(
        &self,
        centre: Centre,
        centres: &Table<Face, SurfacePoint>,
    ) -> (Table<Face, Option<Isometry>>, f64) {
        let (Centre::Vertex(flag) | Centre::Face(flag)) = centre;
        let (first, frame) = (self.map().face_of(flag), self.frame(flag));
        let view = match centre {
            Centre::Vertex(_) => frame,
            Centre::Face(_) => Isometry::along(centres[first], frame.centre()),
        };
        let mut placements = Table::filled(centres.len(), None);
        let (mut distances, mut is_done) =
            (Table::filled(centres.len(), f64::INFINITY), Table::filled(centres.len(), false));
        placements[first] = Some(Isometry::turn(FRAC_PI_2, self.curvature()) * view.inverse());
        let (mut queue, mut spread) = (BinaryHeap::from([Reverse((0, first))]), 0.0);
        while let Some(Reverse((bits, face))) = queue.pop() {
            let Some(placement) =
                placements[face].filter(|_| !std::mem::replace(&mut is_done[face], true))
            else {
                continue;
            };
            spread += f64::from_bits(bits).powi(2) / centres.len() as f64;
            for flag in
                self.flags(face).filter(|flag| !is_done[self.map().face_of(flag.other_face())])
            {
                let (other, gluing) = self.across(flag);
                let distance = (placement * gluing * centres[other]).size();
                // Beyond some hundreds, the entries of an isometry would overflow.
                if distance < distances[other] - 1e-9
                    && (distance < 50.0 || self.curvature() == Curvature::Flat)
                {
                    (distances[other], placements[other]) = (distance, Some(placement * gluing));
                    queue.push(Reverse((distance.to_bits(), other)));
                }
            }
        }
        (placements, spread)
    }

    /// The image of a tile, again counter-clockwise.
    fn moved(&self, face: Face, isometry: Isometry) -> Vec<Corner> {
        let moved = |corner: &Corner| Corner {
            flag: corner
                .flag
                .map(|flag| if isometry.is_mirror() { self.map().other_edge(flag) } else { flag }),
            point: (isometry * self.point(corner)).coordinates(),
        };
        let mut tile = Vec::from_iter(self.tile(face).iter().map(moved));
        if isometry.is_mirror() {
            tile[1..].reverse();
        }
        tile
    }
}
