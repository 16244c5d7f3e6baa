//! Connected sums: a vertex goes from each of two surfaces, and the loose edges are joined by axis.

use toroidal_core::{Dart, Graph, Vertex};

use crate::{Error, Surface};

/// The connected sum of two surfaces at these vertices. The others are numbered in order, those of
/// the first surface first.
pub fn connected_sum(parts: [(&Surface, Vertex); 2]) -> Result<Surface, Error> {
    if parts.iter().any(|(surface, v)| v.index() >= surface.graph().vertex_count()) {
        return Err(Error::Unfit("a connected sum needs a vertex of each graph".into()));
    }
    let offsets = [0, parts[0].0.graph().vertex_count() - 1];
    let number =
        |side: usize, v: Vertex| offsets[side] + v.index() - usize::from(v > parts[side].1);
    let (mut ends, mut axes) = (Vec::new(), Vec::new());
    for (side, (surface, lost)) in parts.into_iter().enumerate() {
        for edge in
            surface.graph().edges().filter(|&edge| !surface.graph().ends(edge).contains(&lost))
        {
            ends.push(surface.graph().ends(edge).map(|v| number(side, v)).into());
            axes.push(surface.axes()[edge]);
        }
    }
    for axis in 0..3 {
        let loose = |side: usize| {
            let (surface, lost) = parts[side];
            let dart: Dart = surface.dart_along(lost, axis);
            number(side, surface.graph().head(dart))
        };
        ends.push((loose(0), loose(1)));
        axes.push(axis as crate::Axis);
    }
    let graph = Graph::new(offsets[1] + parts[1].0.graph().vertex_count() - 1, ends)?;
    Surface::from_matchings(&graph, axes.into()).map_err(|cause| Error::Unfit(cause.to_string()))
}
