//! The faces of a crossing-free drawing on the torus, unrolled.

use toroidal_core::{Drawing, Face, Map, Point};

pub(crate) struct FaceOutline {
    pub(crate) face: Face,
    pub(crate) corners: Vec<Point>,
    /// The middle of each side.
    pub(crate) midpoints: Vec<Point>,
}

impl FaceOutline {
    /// Those of all faces of `map` that bound discs. The others are the outsides of planar parts and the rims of cylinders.
    pub(crate) fn all(drawing: &Drawing, map: &Map) -> Vec<Self> {
        map.faces().filter_map(|face| Self::new(drawing, map, face)).collect()
    }

    fn new(drawing: &Drawing, map: &Map, face: Face) -> Option<Self> {
        let mut outline = Self { face, corners: Vec::new(), midpoints: Vec::new() };
        let mut tile = [0.0; 2];
        for dart in map.boundary(face) {
            let route: Vec<Point> =
                drawing.route(dart).map(|p| [p[0] + tile[0], p[1] + tile[1]]).collect();
            let (before, after) = (route[(route.len() - 1) / 2], route[route.len() / 2]);
            outline.midpoints.push([0, 1].map(|axis| (before[axis] + after[axis]) / 2.0));
            outline.corners.extend(&route[..route.len() - 1]);
            let wrap = drawing.wraps().along(dart).vector();
            tile = [tile[0] + wrap[0], tile[1] + wrap[1]];
        }
        let [ox, oy] = outline.corners[0];
        let sides = outline.corners.iter().zip(outline.corners.iter().cycle().skip(1));
        let area: f64 =
            sides.map(|(p, q)| (p[0] - ox) * (q[1] - oy) - (p[1] - oy) * (q[0] - ox)).sum();
        (tile == [0.0; 2] && area > 1e-13).then_some(outline)
    }

    /// The mean of the corners, where the paper puts the vertex of the dual.
    pub(crate) fn centre(&self) -> Point {
        [0, 1].map(|axis| {
            self.corners.iter().map(|p| p[axis]).sum::<f64>() / self.corners.len() as f64
        })
    }
}
