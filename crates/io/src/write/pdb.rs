//! A scene as a molecule: a carbon atom for each vertex, and bonds of 1.42 Å on average.

use std::io::{self, Write};

use glam::DVec3;
use toroidal_figure::unstable::RolledCell;

use crate::{FileKind, Scene, Style};

const BOND: f64 = 1.42;
/// The columns of the format hold no more.
const MOST_ATOMS: usize = 99_999;
const IN_RESIDUE: usize = 999;
const MOST_DISTANCE: f64 = 999.0;

impl Scene {
    pub(super) fn write_pdb(&self, style: &Style, mut out: impl Write) -> io::Result<()> {
        let (geometry, graph) = (self.as_ref(), &self.as_ref().graph);
        let surface = geometry.cell.map(|cell| RolledCell::new(style.torus, cell));
        let nodes =
            geometry.nodes[..graph.vertex_count()].iter().map(|node| DVec3::from(node.point));
        let points = Vec::from_iter(nodes.map(|point| {
            surface.map_or_else(|| geometry.centred(point), |surface| surface.at(point.truncate()))
        }));
        let total: f64 = graph
            .edges()
            .map(|edge| graph.ends(edge))
            .map(|[u, v]| points[u.index()].distance(points[v.index()]))
            .sum();
        let scale = if total > 0.0 { BOND * graph.edge_count() as f64 / total } else { BOND };
        if points.len() > MOST_ATOMS
            || points.iter().any(|point| point.abs().max_element() * scale > MOST_DISTANCE)
        {
            return Err(FileKind::Pdb.cannot_hold(
                "more than 99,999 atoms, or atoms further than 999 Å from the middle",
            ));
        }
        let name = geometry.name.as_deref().unwrap_or("a graph");
        let title = String::from_iter(name.chars().filter(|c| (' '..='~').contains(c)).take(70));
        writeln!(out, "TITLE     {title}")?;
        for (index, point) in points.iter().enumerate() {
            let DVec3 { x, y, z } = *point * scale;
            // Atoms are known by their names within a residue, and a name has four columns.
            let (residue, name) = (index / IN_RESIDUE + 1, index % IN_RESIDUE + 1);
            let name = if name < 100 { format!(" C{name}") } else { format!("C{name}") };
            writeln!(
                out,
                "HETATM{:>5} {name:<4} UNL A{residue:>4}    {x:>8.3}{y:>8.3}{z:>8.3}  1.00  0.00           C  ",
                index + 1
            )?;
        }
        for v in graph.vertices() {
            for bonds in Vec::from_iter(graph.neighbours(v).filter(|&u| u != v)).chunks(4) {
                let atoms = [v].into_iter().chain(bonds.iter().copied());
                let numbers = String::from_iter(atoms.map(|atom| format!("{:>5}", atom.0 + 1)));
                writeln!(out, "CONECT{numbers}")?;
            }
        }
        writeln!(out, "END")
    }
}
