//! A net as crystallographers give it: a plane group in its standard setting, with one node and one edge of each orbit.

use std::collections::BTreeSet;

use super::Net;
use crate::{Cell, Error, Point};

/// Coordinates that differ by less are taken for the same, as in Systre.
const SAME: f64 = 1e-3;
const MOST_NODES: usize = 5000;

type Isometry = fn(Point) -> Point;
/// Two vertices of the cell, and the shift between them.
type Link = ([usize; 2], [i64; 2]);

const HALF_TURN: Isometry = |[x, y]| [-x, -y];
const THIRD_TURN: Isometry = |[x, y]| [-y, x - y];
const QUARTER_TURN: Isometry = |[x, y]| [-y, x];
const MIRROR: Isometry = |[x, y]| [-x, y];
const DIAGONAL_MIRROR: Isometry = |[x, y]| [y, x];
const GLIDE: Isometry = |[x, y]| [0.5 - x, y + 0.5];
const CENTRING: Isometry = |[x, y]| [x + 0.5, y + 0.5];

/// The symbols of each group, and its generators by the International Tables for Crystallography.
const GROUPS: [(&[&str], &[Isometry]); 20] = [
    (&["p1"], &[]),
    (&["p2", "p211"], &[HALF_TURN]),
    (&["pm", "p1m1"], &[MIRROR]),
    (&["p11m"], &[|[x, y]| [x, -y]]),
    (&["pg", "p1g1"], &[|[x, y]| [-x, y + 0.5]]),
    (&["p11g"], &[|[x, y]| [x + 0.5, -y]]),
    (&["cm", "c1m1"], &[MIRROR, CENTRING]),
    (&["c11m"], &[|[x, y]| [x, -y], CENTRING]),
    (&["p2mm", "pmm"], &[HALF_TURN, MIRROR]),
    (&["p2mg", "pmg"], &[HALF_TURN, |[x, y]| [0.5 - x, y]]),
    (&["p2gg", "pgg"], &[HALF_TURN, GLIDE]),
    (&["c2mm", "cmm"], &[HALF_TURN, MIRROR, CENTRING]),
    (&["p4"], &[QUARTER_TURN]),
    (&["p4mm", "p4m"], &[QUARTER_TURN, MIRROR]),
    (&["p4gm", "p4g"], &[QUARTER_TURN, GLIDE]),
    (&["p3"], &[THIRD_TURN]),
    (&["p3m1"], &[THIRD_TURN, |[x, y]| [-y, -x]]),
    (&["p31m"], &[THIRD_TURN, DIAGONAL_MIRROR]),
    (&["p6"], &[THIRD_TURN, HALF_TURN]),
    (&["p6mm", "p6m"], &[THIRD_TURN, HALF_TURN, DIAGONAL_MIRROR]),
];

/// One vertex of an orbit.
#[derive(Clone, Debug)]
pub struct Node {
    /// Its name, which may be empty.
    pub name: String,
    /// Its coordinates in the basis of the cell.
    pub place: Point,
    /// The number of its neighbours.
    pub degree: usize,
}

/// A net by its symmetry.
#[derive(Clone, Debug, Default)]
pub struct Crystal {
    /// The symbol of its plane group.
    pub group: String,
    /// The two sides of its cell, and the angle between them in degrees.
    pub cell: Option<[f64; 3]>,
    /// One node of each orbit.
    pub nodes: Vec<Node>,
    /// The ends of one edge of each orbit. If there are none, each node is joined to its nearest neighbours.
    pub edges: Vec<[Point; 2]>,
}

/// The vertices and edges of one cell, as far as they are known.
struct Filling<'a> {
    generators: &'a [Isometry],
    /// Each with the node of its orbit.
    vertices: Vec<(Point, &'a Node)>,
    degrees: Vec<usize>,
    links: BTreeSet<Link>,
}

fn refusal(cause: String) -> Error {
    Error::BadParameters(cause)
}

impl<'a> Filling<'a> {
    /// The vertex at `point`, and the cell that it is in.
    fn find(&self, point: Point) -> Option<(usize, [i64; 2])> {
        self.vertices.iter().enumerate().find_map(|(v, (place, _))| {
            let gap = [0, 1].map(|axis| point[axis] - place[axis]);
            gap.iter()
                .all(|own| (own - own.round()).abs() < SAME)
                .then(|| (v, gap.map(|own| own.round() as i64)))
        })
    }

    fn ends(&self, ([u, v], shift): Link) -> [Point; 2] {
        [self.vertices[u].0, [0, 1].map(|axis| self.vertices[v].0[axis] + shift[axis] as f64)]
    }

    fn add_node(&mut self, node: &'a Node) -> Result<(), Error> {
        if self.find(node.place).is_some() {
            return Err(refusal(format!(
                "the node at {:?} is in the orbit of an earlier one",
                node.place
            )));
        }
        let mut waiting = vec![node.place];
        while let Some(point) = waiting.pop() {
            if self.vertices.len() > MOST_NODES {
                return Err(refusal(format!("the cell has more than {MOST_NODES} nodes")));
            } else if self.find(point).is_none() {
                self.vertices.push((point.map(|own| own - own.floor()), node));
                self.degrees.push(0);
                waiting.extend(self.generators.iter().map(|own| own(point)));
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, ends: [Point; 2]) -> Result<(), Error> {
        let mut waiting = vec![ends];
        while let Some(ends) = waiting.pop() {
            let find = |point| {
                self.find(point).ok_or_else(|| {
                    refusal(format!("an edge ends at {point:?}, where there is no node"))
                })
            };
            let ((u, [a, b]), (v, [c, d])) = (find(ends[0])?, find(ends[1])?);
            let link = ([u, v], [c - a, d - b]).min(([v, u], [a - c, b - d]));
            if self.links.insert(link) {
                [u, v].into_iter().for_each(|end| self.degrees[end] += 1);
                waiting.extend(self.generators.iter().map(|&own| self.ends(link).map(own)));
            }
        }
        Ok(())
    }

    /// Adds edges, the shortest first, while both of their ends lack some.
    fn join_nearest(&mut self, cell: Cell) -> Result<(), Error> {
        let (count, mut candidates) = (self.vertices.len(), Vec::new());
        let is_first =
            |u: usize| u == 0 || !std::ptr::eq(self.vertices[u].1, self.vertices[u - 1].1);
        for u in (0..count).filter(|&u| is_first(u)) {
            let links =
                (0..count).flat_map(|v| (0..25).map(move |at| ([u, v], [at / 5 - 2, at % 5 - 2])));
            let length = |[p, q]: [Point; 2]| cell.length([q[0] - p[0], q[1] - p[1]]);
            let mut near = Vec::from_iter(
                links
                    .filter(|&own| own != ([u, u], [0, 0]))
                    .map(|own| (length(self.ends(own)), own)),
            );
            let wanted = self.vertices[u].1.degree.min(near.len() - 1);
            candidates.extend_from_slice(
                near.select_nth_unstable_by(wanted, |a, b| a.0.total_cmp(&b.0)).0,
            );
        }
        // Of equally long edges, those at nodes that need more come first.
        let needs = |link: Link| link.0.map(|end| self.vertices[end].1.degree).into_iter().max();
        let unit = SAME * cell.area().sqrt();
        candidates.sort_by_key(|&(length, link)| {
            ((length / unit).round() as u64, std::cmp::Reverse(needs(link)))
        });
        for (_, link) in candidates {
            if link.0.iter().all(|&end| self.degrees[end] < self.vertices[end].1.degree) {
                self.add_edge(self.ends(link))?;
            }
        }
        Ok(())
    }
}

impl Crystal {
    /// Fails if the group is not known, or the edges do not fit the nodes.
    pub fn net(&self) -> Result<Net, Error> {
        let known = GROUPS.iter().find(|own| own.0.contains(&self.group.as_str()));
        let generators =
            known.ok_or_else(|| refusal(format!("{:?} is no plane group", self.group)))?.1;
        let mut filling = Filling {
            generators,
            vertices: Vec::new(),
            degrees: Vec::new(),
            links: BTreeSet::new(),
        };
        self.nodes.iter().try_for_each(|node| filling.add_node(node))?;
        self.edges.iter().try_for_each(|&ends| filling.add_edge(ends))?;
        if self.edges.is_empty() {
            let [a, b, angle] = self.cell.unwrap_or([
                1.0,
                1.0,
                if self.group.contains(['3', '6']) { 120.0 } else { 90.0 },
            ]);
            let (sin, cos) = angle.to_radians().sin_cos();
            filling.join_nearest(Cell::new([[a, 0.0], [b * cos, b * sin]])?)?;
        }
        let mut names = Vec::new();
        for (v, (&(_, node), &degree)) in filling.vertices.iter().zip(&filling.degrees).enumerate()
        {
            if degree != node.degree {
                return Err(refusal(format!(
                    "the node at {:?} has {degree} neighbours, and not {}",
                    node.place, node.degree
                )));
            }
            names.push(if node.name.is_empty() {
                (v + 1).to_string()
            } else {
                format!("{}.{}", node.name, v + 1)
            });
        }
        Net::new(names, &Vec::from_iter(filling.links))
    }
}
