//! The tiling of a Cayley map near one element, made by multiplying as one walks.
//!
//! All its faces are regular polygons with one length of edge.

use std::collections::HashMap;
use std::f64::consts::PI;

use crate::surface::point_set::PointSet;
use crate::surface::regular_polygons::RegularPolygons;
use crate::surface::{Curvature, Isometry, Tiling, TilingFace, TilingVertex, ViewRange};
use crate::{CayleyMap, Colouring, Edge, Error, Face, Graph, Labels, Subject, Vertex};

/// Of a larger face, only so many corners each way from the nearest are made.
const MOST_CORNERS: u64 = 120;
/// The elements in sight are held in at most so many numbers.
const MOST_NUMBERS: usize = 50_000_000;

/// One element, and where it is seen.
#[derive(Clone, Debug)]
pub struct CayleyViewpoint {
    element: Vec<u32>,
    /// Takes the origin to the element, and the real axis along its first letter.
    pub isometry: Isometry,
}

impl CayleyMap {
    /// The geometry of its surface.
    pub fn curvature(&self) -> Curvature {
        let sum: f64 = self.lengths().map(|length| 1.0 - 2.0 / length as f64).sum();
        Curvature::of_euler(
            self.euler().map_or(((2.0 - sum) * 1e9) as i64, |euler| euler.signum() as i64),
        )
    }

    fn lengths(&self) -> impl Iterator<Item = u64> {
        self.corners.iter().map(|&index| self.relations()[index].length)
    }

    fn shape(&self) -> RegularPolygons {
        RegularPolygons::new(self.curvature(), &Vec::from_iter(self.lengths()))
    }

    /// The identity at the origin.
    #[doc(hidden)]
    pub fn viewpoint(&self) -> CayleyViewpoint {
        CayleyViewpoint {
            element: self.group.identity.clone(),
            isometry: Isometry::turn(0.0, self.curvature()),
        }
    }

    /// From the frame of an element to that of its neighbour at this `place` of the rotation.
    fn step(&self, shape: &RegularPolygons, place: usize) -> Isometry {
        let is_twisted = self.choice.twisted[self.choice.rotation[place] as usize / 2];
        shape.step(place, self.choice.back(place), is_twisted)
    }

    /// For each letter of `word`, the isometry from the frame of one element to that of the next.
    #[doc(hidden)]
    pub fn walk(&self, word: &str) -> Result<Vec<Isometry>, Error> {
        let shape = self.shape();
        let step = |letter: u32| {
            let place =
                self.choice.rotation.iter().position(|&own| own == self.group.canonical(letter));
            self.step(&shape, place.unwrap_or(0))
        };
        Ok(self.group.words(word)?.concat().into_iter().map(step).collect())
    }

    /// What is in sight within `radius` edges of the `viewpoint`, which is then changed to the nearest
    /// element. Also gives the part of the Cayley graph that it shows, and whether it is the whole ball.
    #[doc(hidden)]
    pub fn tiling(
        &self,
        viewpoint: &mut CayleyViewpoint,
        radius: usize,
        range: ViewRange,
    ) -> Result<(Tiling, Subject, bool), Error> {
        if self.corners.len() < 2 {
            return Err(Error::BadParameters(
                "a group of order 2 has no tiling by polygons".into(),
            ));
        }
        let shape = self.shape();
        let steps = Vec::from_iter((0..self.corners.len()).map(|place| self.step(&shape, place)));
        let most = range.corners.min(MOST_NUMBERS / self.group.identity.len());
        let (mut tiling, mut met, mut is_whole) =
            (Tiling::new(shape.curvature), PointSet::new(1e-7), true);
        let mut elements = Numbering::default();
        let mut copies = vec![(elements.number(viewpoint.element.clone()), viewpoint.isometry, 0)];
        met.add(0, viewpoint.isometry.centre(), 0);
        let (mut edges, mut next) = (Numbering::default(), 0);
        while let Some(&(element, frame, depth)) = copies.get(next) {
            next += 1;
            let point = frame.centre();
            tiling.vertices.push(TilingVertex { vertex: Vertex(element), point, room: shape.edge });
            for (place, &letter) in self.choice.rotation.iter().enumerate() {
                // The faces of a cycle are hemispheres, which no one picture holds.
                if depth < radius.max(1) && steps.len() > 2 {
                    self.add_face(&shape, frame, place, &mut tiling);
                }
                let there = frame * steps[place];
                let mut known = met.find(0, there.centre());
                if known.is_none() && depth < radius {
                    if copies.len() >= most || (depth > 0 && there.centre().size() > range.distance)
                    {
                        is_whole = false;
                        continue;
                    }
                    met.add(0, there.centre(), *known.insert(copies.len() as u32));
                    let product = self.group.times(&elements.list[element as usize], &[letter]);
                    copies.push((elements.number(product), there, depth + 1));
                }
                // Each edge is made from its earlier end.
                if let Some(other) = known.filter(|&other| other as usize >= next) {
                    let mut ends = [(element, point), (copies[other as usize].0, there.centre())];
                    if letter % 2 == 1
                        || (self.choice.back(place) == place && ends[0].0 > ends[1].0)
                    {
                        ends.reverse();
                    }
                    let edge = Edge(edges.number((ends.map(|end| end.0), letter / 2)));
                    let route = tiling.add_points(ends.map(|end| end.1));
                    tiling.edges.push((edge, route));
                }
            }
        }
        let nearest = copies
            .iter()
            .min_by(|a, b| a.1.centre().size().total_cmp(&b.1.centre().size()))
            .unwrap_or(&copies[0]);
        *viewpoint = CayleyViewpoint {
            element: elements.list[nearest.0 as usize].clone(),
            isometry: nearest.1.renormalised(),
        };
        let graph = Graph::from_ends(
            elements.list.len(),
            edges.list.iter().map(|(ends, _)| ends.map(Vertex)),
        );
        let (own, colours) =
            (&self.group.colouring, edges.list.iter().map(|&(_, colour)| colour as u16).collect());
        let colouring = Colouring::new(&graph, own.generators().into(), colours);
        let colouring =
            if own.is_lettered() { colouring } else { colouring.map(Colouring::unlettered) };
        let (group, list) = (self.group.clone(), elements.list);
        let labels = Labels::computed(move |v| {
            list.get(v.index()).map_or_else(String::new, |own| group.label(own))
        });
        Ok((tiling, Subject { labels, colouring, ..graph.into() }, is_whole))
    }

    /// Adds the face after the letter at `place`, if this is its nearest corner.
    fn add_face(
        &self,
        shape: &RegularPolygons,
        frame: Isometry,
        place: usize,
        tiling: &mut Tiling,
    ) {
        let (turn, shift) = (
            |angle| Isometry::turn(angle, shape.curvature),
            |length| Isometry::shift(length, shape.curvature),
        );
        let (start, onward) = (
            frame * turn(shape.directions[place]),
            shift(shape.edge) * turn(PI - shape.angles[place]),
        );
        // Of two corners that are equally near, the tilt chooses one.
        let size = |own: Isometry| (shift(1e-4) * turn(0.3) * own).centre().size();
        if [onward, onward.inverse()].into_iter().any(|step| size(start * step) < size(start)) {
            return;
        }
        let length = self.relations()[self.corners[place]].length;
        let most = if shape.curvature == Curvature::Hyperbolic { MOST_CORNERS } else { 1 << 16 };
        let walk = |step: Isometry| {
            std::iter::successors(Some(start), move |&own| Some(own * step)).map(Isometry::centre)
        };
        let mut corners = Vec::from_iter(
            walk(onward.inverse()).skip(1).take(((length - 1) / 2).min(most) as usize),
        );
        corners.reverse();
        corners.extend(walk(onward).take(1 + (length / 2).min(most) as usize));
        let sine = shape.curvature.sin_cos(shape.edge / 2.0).0 / (PI / length as f64).sin();
        let reach = match shape.curvature {
            Curvature::Spherical => sine.min(1.0).asin(),
            Curvature::Flat => sine,
            Curvature::Hyperbolic => sine.asinh().min(15.0),
        };
        let centre = (start * turn(shape.angles[place] / 2.0) * shift(reach)).centre();
        let corners = tiling.add_points(corners);
        tiling.faces.push(TilingFace {
            face: Face::new(self.corners[place]),
            corners,
            centre,
            is_clockwise: frame.is_mirror(),
        });
    }
}

/// Numbers things in the order in which they come.
struct Numbering<T> {
    list: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { list: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + std::hash::Hash> Numbering<T> {
    fn number(&mut self, thing: T) -> u32 {
        *self.numbers.entry(thing).or_insert_with_key(|new| {
            self.list.push(new.clone());
            self.list.len() as u32 - 1
        })
    }
}
