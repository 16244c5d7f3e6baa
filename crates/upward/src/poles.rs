//! The paper's test for one source and one sink (Theorem 4.5), in linear time, and its drawing.
//!
//! The theorem's "only one" class without an upward plane drawing is read as "at most one". Several
//! sources are joined to a new one, and so are several sinks; then only a yes carries over.

use toroidal_core::{Control, Edge, Graph, Map, Stopped, Table, Vertex};

use crate::acyclic::{arcs_out, is_extreme, rising_order};
use crate::sweep::{Sweep, Track};
use crate::{Classes, Obstacle};

/// An acyclic digraph with one source and one sink, whose first vertices and arcs are given ones.
pub(crate) struct Poles {
    graph: Graph,
    poles: [Vertex; 2],
    given: [usize; 2],
}

/// The arcs of one layer, and whether they have an upward drawing in the plane.
pub(crate) type ArcLayer = (Vec<Edge>, bool);

pub(crate) enum TheoremFailure {
    NonPlanar,
    Crowded([usize; 3]),
}

impl Poles {
    /// `None` if the graph would grow too large.
    pub(crate) fn new(graph: &Graph) -> Option<Self> {
        let (mut count, mut added) = (graph.vertex_count(), Vec::new());
        let poles = [true, false].map(|leaving| {
            match Vec::from_iter(graph.vertices().filter(|&v| is_extreme(graph, v, leaving)))[..] {
                [only] => only,
                ref several => {
                    added.extend(
                        several
                            .iter()
                            .map(|v| if leaving { (count, v.index()) } else { (v.index(), count) }),
                    );
                    (Vertex::new(count), count += 1).0
                }
            }
        });
        let arcs = graph.edges().map(|arc| graph.ends(arc).map(Vertex::index).into());
        let whole = if count == graph.vertex_count() {
            graph.clone()
        } else {
            Graph::new(count, arcs.chain(added)).ok()?
        };
        Some(Self { graph: whole, poles, given: [graph.vertex_count(), graph.edge_count()] })
    }

    /// Whether no arc was added, so that a no is one for the given digraph.
    pub(crate) fn is_exact(&self) -> bool {
        self.graph.edge_count() == self.given[1]
    }

    /// These arcs by themselves, in their order, and then perhaps an arc from source to sink.
    fn part(&self, arcs: &[Edge], is_closed: bool) -> Option<(Graph, [Vertex; 2])> {
        let ends = |graph: &Graph, arc: Edge| graph.ends(arc).map(Vertex::index).into();
        let closing = |poles: [Vertex; 2]| is_closed.then_some(poles.map(Vertex::index).into());
        if 2 * arcs.len() >= self.graph.vertex_count() {
            let own = arcs.iter().map(|&arc| ends(&self.graph, arc));
            return Some((
                Graph::new(self.graph.vertex_count(), own.chain(closing(self.poles))).ok()?,
                self.poles,
            ));
        }
        let part = self.graph.subgraph(arcs.iter().copied());
        let poles = self.poles.map(|pole| {
            part.vertices.iter().find(|(_, v)| **v == pole).map_or(pole, |(own, _)| own)
        });
        let own = part.graph.edges().map(|arc| ends(&part.graph, arc));
        Some((Graph::new(part.vertices.len(), own.chain(closing(poles))).ok()?, poles))
    }

    /// Deals the classes to the layers. `classes` are those of the given digraph.
    pub(crate) fn test(
        &self,
        classes: &Classes,
        control: &Control,
    ) -> Result<Result<Vec<ArcLayer>, TheoremFailure>, Stopped> {
        let members =
            if self.is_exact() { classes.members() } else { Classes::new(&self.graph).members() };
        let is_planar = |arcs: &[Edge], is_closed| {
            arcs.len() < 8 || self.part(arcs, is_closed).is_some_and(|(part, _)| part.is_planar())
        };
        let mut round = Vec::new();
        for (class, arcs) in members.iter().enumerate() {
            if arcs.len() >= 8 {
                control.check()?;
            }
            // Lemma 4.2, and Corollary 3.6.
            if !is_planar(arcs, true) {
                if !is_planar(arcs, false) {
                    return Ok(Err(TheoremFailure::NonPlanar));
                }
                round.push(class);
            }
        }
        if let [a, b, ..] = round[..]
            && let Some(third) = (0..members.len()).find(|class| ![a, b].contains(class))
        {
            return Ok(Err(TheoremFailure::Crowded([a, b, third])));
        }
        let flat = members
            .iter()
            .enumerate()
            .filter(|(class, _)| !round.contains(class))
            .flat_map(|(_, arcs)| arcs);
        let layers = round
            .iter()
            .map(|&class| (members[class].clone(), false))
            .chain([(flat.copied().collect(), true)]);
        Ok(Ok(layers.filter(|(arcs, _): &ArcLayer| !arcs.is_empty()).collect()))
    }

    pub(crate) fn obstacle(
        &self,
        failure: TheoremFailure,
        classes: &Classes,
        control: &Control,
    ) -> Result<Option<Obstacle>, Stopped> {
        match failure {
            TheoremFailure::NonPlanar => {
                Obstacle::in_one_class(&self.graph, &classes.members(), control)
            }
            TheoremFailure::Crowded(classes) => Ok(Some(Obstacle::Crowded(classes.into()))),
        }
    }

    /// Any plane embedding of a layer is an upward one on the sphere (Theorem 2.2).
    pub(crate) fn sweep(&self, layers: &[ArcLayer]) -> Option<Sweep> {
        let mut tracks = Table::filled(self.given[1], Track::default());
        for (layer, (arcs, is_flat)) in layers.iter().enumerate() {
            let (part, [source, _]) = self.part(arcs, *is_flat)?;
            let own = tracks_of(&part.planar_map()?, source)?;
            for (&arc, &track) in
                arcs.iter().zip(own.values()).filter(|(arc, _)| arc.index() < self.given[1])
            {
                tracks[arc] = Track { layer, ..track };
            }
        }
        let is_given = |v: &Vertex| v.index() < self.given[0] && self.graph.degree(*v) > 0;
        let order = rising_order(&self.graph).ok()?.into_iter().filter(is_given).collect();
        let circles = self.poles.map(|pole| {
            Vec::from_iter(Some(pole).filter(|pole| layers.len() > 1 && is_given(pole)))
        });
        Some(Sweep { order, tracks, circles, zones: None })
    }
}

/// The seam runs on the right of a path from source to sink, which begins with the last arc there.
/// Crossing the other arcs from left to right orders the faces, and with them the arcs.
fn tracks_of(map: &Map, source: Vertex) -> Option<Table<Edge, Track>> {
    let graph = map.graph();
    let mut tracks = Table::filled(graph.edge_count(), Track::default());
    let mut is_on_seam = Table::filled(graph.edge_count(), false);
    let mut arriving = arcs_out(graph, source).last()?;
    is_on_seam[arriving] = true;
    while let Some(leaving) = arcs_out(graph, graph.ends(arriving)[1]).next() {
        let clockwise =
            std::iter::successors(Some(leaving.dart()), |&dart| Some(map.previous_around(dart)));
        for dart in clockwise.skip(1).take_while(|dart| dart.edge() != arriving) {
            tracks[dart.edge()].turns[usize::from(!dart.is_forward())] = true;
        }
        (arriving, is_on_seam[leaving]) = (leaving, true);
    }
    let sides = |arc: Edge| (map.face(arc.dart()).index(), map.face(arc.dart().twin()).index());
    let dual =
        Graph::new(map.face_count(), graph.edges().filter(|&arc| !is_on_seam[arc]).map(sides))
            .ok()?;
    let faces = rising_order(&dual).ok()?.into_iter().map(|face| toroidal_core::Face(face.0));
    for (dart, rank) in
        faces.flat_map(|face| map.boundary(face)).filter(|dart| dart.is_forward()).zip(0..)
    {
        tracks[dart.edge()].ranks = [rank; 3];
    }
    Some(tracks)
}
