//! Lays a graph out by the edges of some of its generators. The other edges then take the shortest way.
//!
//! So a bicycle code gets the grid of its papers, on which four of the six edges at each check are short.

use toroidal_core::{Control, Drawing, Edge, Graph, Point, Subject, Table, Wrap};

use super::DrawResult;
use crate::Error;
use crate::annotate::other_generators;
use crate::candidate::MethodUsed;
use crate::drawer::Drawer;
use crate::options::Options;

/// Among at most so many generators, at most so many sets are tried.
const MOST_TRIED: (usize, usize) = (12, 400);
/// A long edge bows out by this share of the distance between vertices, so that it does not run through those on its way.
const BOW: f64 = 0.43;

/// The edges of all but the `hidden` generators, and the graph of those on all vertices.
fn part(subject: &Subject, hidden: &[usize]) -> Result<(Vec<Edge>, Subject), Error> {
    let is_kept = |&edge: &Edge| {
        subject.colouring.as_ref().is_some_and(|own| !hidden.contains(&own.of(edge)))
    };
    let edges = Vec::from_iter(subject.graph.edges().filter(is_kept));
    let ends = edges.iter().map(|&edge| subject.graph.ends(edge).map(|v| v.index()).into());
    let mut own = Subject::from(Graph::new(subject.graph.vertex_count(), ends)?);
    own.symmetries.clone_from(&subject.symmetries);
    Ok((edges, own))
}

impl Drawer {
    /// `list` names the generators, or is `auto`.
    pub(super) fn draw_by_generators(
        &self,
        subject: &Subject,
        list: &str,
    ) -> Result<DrawResult, Error> {
        let control = self.control();
        let plain = self.with(Options {
            layout_by: None,
            control: self.options.control.unwatched(),
            ..self.options.clone()
        });
        let drawing = if list.trim() == "auto" {
            plain.best_by_generators(subject, &control.share(0.7))?
        } else {
            let (edges, part) = part(subject, &other_generators(subject, list)?)?;
            if !part.graph.is_connected() {
                return Err(Error::refusal(
                    "the edges of these generators do not join all vertices",
                ));
            }
            completed(
                &plain.within(&control.share(0.7)).draw(&part)?.drawing,
                &edges,
                &subject.graph,
            )?
        };
        let mut result = DrawResult::of_saved(
            subject,
            drawing,
            &control.overtime(
                control.time_left().map(|left| left.max(std::time::Duration::from_millis(500))),
            ),
        )?;
        result.method = MethodUsed::Generators.as_str();
        Ok(result)
    }

    /// Takes as many generators as fit on the torus. Of several such sets, it takes that in which a lattice makes the
    /// shortest steps, or else that with the shortest edges.
    fn best_by_generators(&self, subject: &Subject, control: &Control) -> Result<Drawing, Error> {
        let colouring = subject
            .colouring
            .as_ref()
            .ok_or(Error::Mismatch("the graph has no generators to choose from"))?;
        let count = colouring.generators().len();
        if count > MOST_TRIED.0 {
            return Err(Error::refusal(format!(
                "of more than {} generators, name those to lay it out by",
                MOST_TRIED.0
            )));
        }
        let mut sets = Vec::from_iter(
            (0u32..1 << count)
                .map(|bits| Vec::from_iter((0..count).filter(|at| bits >> at & 1 == 1))),
        );
        sets.sort_by_key(Vec::len);
        for alike in sets.chunk_by(|a, b| a.len() == b.len()) {
            let mut drawings = Vec::new();
            for hidden in alike.iter().take(MOST_TRIED.1).take_while(|_| control.check().is_ok()) {
                control.report("choosing generators", None);
                let (edges, part) = part(subject, hidden)?;
                if part.graph.is_connected()
                    && part.graph.embed(control).is_ok_and(|own| own.map().is_some())
                {
                    drawings.push(completed(
                        &self.within(control).draw(&part)?.drawing,
                        &edges,
                        &subject.graph,
                    )?);
                }
            }
            let cost = |drawing: &Drawing| {
                let steps = subject.symmetries.iter().map(|own| drawing.translation_by(own));
                let lengths = steps
                    .map(|step| Some(drawing.cell().length(step?) / drawing.cell().area().sqrt()));
                [lengths.sum::<Option<f64>>().unwrap_or(1e3), drawing.mean_length()]
                    .map(|own| (1e6 * own) as u64)
            };
            if let Some(best) = drawings.into_iter().min_by_key(cost) {
                return Ok(best);
            }
        }
        let cause = if control.check().is_err() { "was found in time" } else { "exists" };
        Err(Error::refusal(format!(
            "no set of generators {cause} whose edges join all vertices and fit on the torus; name some"
        )))
    }
}

/// The drawing of the `whole` graph, given that of its `edges`.
fn completed(part: &Drawing, edges: &[Edge], whole: &Graph) -> Result<Drawing, Error> {
    let (positions, cell) = (part.positions(), part.cell());
    let gap = |edge: Edge| {
        let [from, to] = whole.ends(edge).map(|v| positions[v]);
        [to[0] - from[0], to[1] - from[1]]
    };
    // Half-way edges all go the same way, or rounding would break the symmetry.
    let shortest = |edge: Edge| gap(edge).map(|own| -(own - 1e-6).round() as i32);
    let mut wraps: Table<Edge, Wrap> =
        whole.edges().map(shortest).map(|[x, y]| Wrap(x, y)).collect();
    part.graph().edges().zip(edges).for_each(|(inner, &edge)| wraps[edge] = part.wraps()[inner]);
    let mut drawing = Drawing::new(whole.clone(), positions.clone(), wraps)?;
    drawing.set_cell(cell);
    let (spacing, [a, b]) = ((cell.area() / positions.len() as f64).sqrt(), cell.sides());
    for edge in whole.edges() {
        let (start, step) = (positions[whole.ends(edge)[0]], drawing.displacement(edge.dart()));
        let ([x, y], length) = (cell.place(step), cell.length(step));
        let aside: Point = [-y * b[1] - x * b[0], x * a[0] + y * a[1]]
            .map(|own| own / cell.area() * BOW * spacing / length);
        let bend = |share: f64| {
            [0, 1].map(|axis| {
                start[axis] + share * step[axis] + 4.0 * share * (1.0 - share) * aside[axis]
            })
        };
        let bends = match edges.binary_search(&edge) {
            Ok(inner) => part.bends(Edge::new(inner)).to_vec(),
            Err(_) if length > 1.7 * spacing => {
                [1.0, 2.0, 3.0, 4.0, 5.0].map(|own| bend(own / 6.0)).into()
            }
            Err(_) => Vec::new(),
        };
        drawing.set_bends(edge, bends)?;
    }
    Ok(drawing)
}
