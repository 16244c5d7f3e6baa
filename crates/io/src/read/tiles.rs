//! The tiles of a saved drawing on a surface, matched with the faces of its map.

use std::collections::HashMap;

use toroidal_core::{Corner, Flag, Handle, Map, SurfaceDrawing, Table};

use crate::ReadError;

/// For each corner: a vertex or nothing, and then its coordinates.
pub(super) type Tile = Vec<Vec<Option<f64>>>;

/// Where loops or parallel edges leave a choice, `first_flags` tells which face each tile is.
pub(super) fn drawing(
    map: &Map,
    tiles: &[Tile],
    first_flags: &[usize],
    loose: &[usize],
) -> Result<SurfaceDrawing, ReadError> {
    let (graph, dimensions) = (map.graph(), if map.euler() > 0 { 3 } else { 2 });
    let next = |flag: Flag| map.other_edge(map.other_vertex(flag));
    let mut by_ends = HashMap::<_, Vec<Flag>>::new();
    for flag in map.flags().filter(|_| first_flags.len() != tiles.len()) {
        by_ends
            .entry([graph.tail(flag.dart()).0, graph.head(flag.dart()).0])
            .or_default()
            .push(flag);
    }
    let mut is_taken = Table::filled(map.face_count(), false);
    let mut matched = |(index, tile): (usize, &Tile)| {
        let is_sound = |corner: &Vec<Option<f64>>| {
            corner.len() == 1 + dimensions && corner[1..].iter().all(Option::is_some)
        };
        if !tile.iter().all(is_sound) {
            let cause = format_args!(
                "each corner of tile {index} must be a vertex or null, and {dimensions} coordinates"
            );
            return Err(ReadError::new(cause));
        }
        let walk = Vec::from_iter(tile.iter().filter_map(|corner| corner[0]));
        let fits = |&first: &Flag| {
            let mut flags = std::iter::successors(Some(first), |&flag| {
                Some(next(flag)).filter(|&own| own != first)
            });
            !is_taken[map.face_of(first)]
                && flags
                    .by_ref()
                    .map(|flag| f64::from(graph.tail(flag.dart()).0))
                    .eq(walk.iter().copied())
        };
        let told = first_flags
            .get(index)
            .filter(|&&own| own < map.flags().len())
            .map(|&own| Flag::new(own));
        let ends = walk.first().map(|&first| [first, walk[1 % walk.len()]].map(|v| v as u32));
        let others = ends.and_then(|ends| by_ends.get(&ends)).into_iter().flatten().copied();
        let first = told.into_iter().chain(others).find(fits);
        let mut flag = first.ok_or_else(|| {
            ReadError::new(format_args!("tile {index} is no face of the embedding"))
        })?;
        is_taken[map.face_of(flag)] = true;
        let corner = |own: &Vec<Option<f64>>| {
            let here = own[0].map(|_| flag);
            flag = here.map_or(flag, next);
            Corner::new(here, [1, 2, 3].map(|axis| own.get(axis).copied().flatten().unwrap_or(0.0)))
        };
        Ok(tile.iter().map(corner).collect())
    };
    let tiles = tiles.iter().enumerate().map(&mut matched).collect::<Result<_, _>>()?;
    Ok(SurfaceDrawing::new(map.clone(), tiles, loose)?)
}
