//! Graphs that have a name of their own.

use super::classic::{complete, generalised_petersen, hypercube, lcf, ring};
use super::lattice::Tiling;
use crate::{Error, Graph};

type Recipe = fn() -> Result<Graph, Error>;

const ANY: u64 = u64::MAX;

pub(super) const GRAPHS: &[(&str, Recipe)] = &[
    ("coxeter", coxeter),
    ("cube", || hypercube(3, ANY)),
    ("desargues", || generalised_petersen(10, 3, ANY)),
    ("dodecahedron", || generalised_petersen(10, 2, ANY)),
    ("durer", || generalised_petersen(6, 2, ANY)),
    ("dyck", || lcf("[5,-5,13,-13]^8", ANY)),
    ("f26a", || lcf("[-7,7]^13", ANY)),
    ("foster", || lcf("[17,-9,37,-37,9,-17]^15", ANY)),
    ("franklin", || lcf("[5,-5]^6", ANY)),
    ("frucht", || lcf("[-5,-2,-4,2,5,-2,2,5,-2,-5,4,2]", ANY)),
    ("gray", || lcf("[-25,7,-7,13,-13,25]^9", ANY)),
    ("heawood", || lcf("[5,-5]^7", ANY)),
    ("hoffman-singleton", hoffman_singleton),
    ("icosahedron", icosahedron),
    ("mcgee", || lcf("[12,7,-7]^8", ANY)),
    ("mobius-kantor", || generalised_petersen(8, 3, ANY)),
    ("nauru", || generalised_petersen(12, 5, ANY)),
    ("octahedron", || complete(&[2, 2, 2], ANY)),
    ("pappus", || lcf("[5,7,-7,7,-7,-5]^3", ANY)),
    ("petersen", || generalised_petersen(5, 2, ANY)),
    ("shrikhande", || Ok(Tiling::TRIANGLES.on_torus([4, 4, 0], ANY, false)?.graph)),
    ("tesseract", || hypercube(4, ANY)),
    ("tetrahedron", || complete(&[4], ANY)),
    ("tutte-12-cage", || {
        lcf("[17,27,-13,-59,-35,35,-11,13,-53,53,-27,21,57,11,-21,-57,59,-17]^7", ANY)
    }),
    ("tutte-coxeter", || lcf("[-13,-9,7,-7,9,13]^5", ANY)),
    ("wagner", || lcf("[4]^8", ANY)),
];

pub(super) fn find(name: &str) -> Option<Result<Graph, Error>> {
    GRAPHS.iter().find(|&&(known, _)| known == name).map(|(_, recipe)| recipe())
}

/// The name that `word` is, but for its hyphens.
pub(super) fn spelled(word: &str) -> Option<String> {
    GRAPHS
        .iter()
        .find(|(known, _)| known.replace('-', "") == word)
        .map(|(known, _)| known.to_string())
}

/// Five pentagons and five pentagrams. Corner j of pentagon h is joined to corner hi + j of pentagram i.
fn hoffman_singleton() -> Result<Graph, Error> {
    let cycles = (0..10).flat_map(|c| ring(5, 1 + c / 5).map(move |(i, j)| (5 * c + i, 5 * c + j)));
    let link = |(h, i, j): (usize, usize, usize)| (5 * h + j, 25 + 5 * i + (h * i + j) % 5);
    Graph::new(50, cycles.chain((0..125).map(|k| link((k / 25, k / 5 % 5, k % 5)))))
}

/// A pentagonal antiprism with a cap on each end.
fn icosahedron() -> Result<Graph, Error> {
    Graph::new(12, ring(10, 1).chain(ring(10, 2)).chain((0..10).map(|i| (i, 10 + i % 2))))
}

/// The three heptagrams, and seven hubs that join their corresponding corners.
fn coxeter() -> Result<Graph, Error> {
    let star =
        |s: usize| ring(7, s).flat_map(move |(i, j)| [(7 * s + i, 7 * s + j), (i, 7 * s + i)]);
    Graph::new(28, (1..=3).flat_map(star))
}
