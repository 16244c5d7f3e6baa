//! A drawing with few crossings, for a small graph that does not embed.
//!
//! Edges are taken in a random order and kept while the graph still embeds. That subgraph is drawn,
//! and each other edge goes straight, by the wrap that crosses least.

use toroidal_core::{Control, Drawing, Edge, Graph, Table, Wrap};

use crate::{Backend, Drawer, Method, Options};

/// Each edge costs a search and some certificates, so only graphs up to this size are salvaged.
pub(crate) const MOST_EDGES: usize = 160;

/// One drawing of the simple `graph`; `None` if the time runs out.
pub(crate) fn salvage(graph: &Graph, seed: u64, control: &Control) -> Option<Drawing> {
    let with = |edges: &[Edge]| {
        Graph::new(
            graph.vertex_count(),
            edges.iter().map(|&e| graph.ends(e).map(|v| v.index()).into()),
        )
        .ok()
    };
    let mut order: Vec<Edge> = graph.edges().collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut order);
    let (mut kept, mut rest) = (Vec::new(), Vec::new());
    for edge in order {
        kept.push(edge);
        if with(&kept)?.embed(control).ok()?.map().is_none() {
            rest.extend(kept.pop());
        }
    }
    let (method, backend, control) = (Method::Search, Backend::Cpu, control.clone());
    let options = Options { method, backend, control: control.clone(), ..Options::default() };
    let base = Drawer::new(options).ok()?.draw(&with(&kept)?.into()).ok()?.drawing;

    let mut wraps = base.wraps().values().to_vec();
    for edge in rest {
        kept.push(edge);
        let grown = with(&kept)?;
        let [from, to] = graph.ends(edge).map(|v| base.positions()[v]);
        let cost = |wrap: Wrap| {
            let wraps = wraps.iter().copied().chain([wrap]).collect();
            let drawing = Drawing::new(grown.clone(), base.positions().clone(), wraps).ok()?;
            drawing.certify(&control).ok()?.crossings()
        };
        let length =
            |wrap: &Wrap| base.cell().length([0, 1].map(|i| to[i] - from[i] + wrap.vector()[i]));
        let mut ways = Vec::from_iter((-1..=1).flat_map(|a| (-1..=1).map(move |b| Wrap(a, b))));
        ways.sort_by(|a, b| length(a).total_cmp(&length(b)));
        let costs = ways.into_iter().take(4).filter_map(|wrap| Some((cost(wrap)?, wrap)));
        let (_, best) = costs.min_by_key(|&(crossings, _)| crossings)?;
        wraps.push(best);
    }
    let mut in_order = Table::filled(graph.edge_count(), Wrap::ZERO);
    kept.into_iter().zip(wraps).for_each(|(edge, wrap)| in_order[edge] = wrap);
    let mut drawing = Drawing::new(graph.clone(), base.positions().clone(), in_order).ok()?;
    drawing.set_cell(base.cell());
    Some(drawing)
}
