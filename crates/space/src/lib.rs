//! Lays a map on a smooth surface in space, with short edges and vertices well apart.
//!
//! 1. The *template* is a mesh of the surface, with a metric of constant curvature.
//! 2. A search over Dehn twists finds homeomorphisms to it that make the edges short.
//! 3. The map is triangulated, and drawn with geodesics. That has no crossing.
//! 4. The drawing is overlaid with the mesh, and relaxed.
//!
//! This crate serves `toroidal`, whose `Drawer::draw_on_surface` is the way to use it. Its own items may change in any
//! release.

mod geodesic_drawing;
mod mesh;
mod minor;
mod overlay;
mod placement;
mod relaxation;
mod search;
mod shapes;
mod symmetry;
mod template;
mod walks;

use std::time::Duration;

use rayon::prelude::*;
use toroidal_core::{Control, Curvature, Edge, Graph, Map, SpaceDrawing, Stopped};

use geodesic_drawing::{GeodesicDrawing, Triangulated};
use minor::Minor;
use relaxation::{Measures, Relaxation};
use symmetry::{Symmetry, symmetries};
use template::{FundamentalGroup, Template};

/// The most handles of a surface. Two crosscaps count as one.
pub const MOST_HANDLES: usize = 24;
/// The most edges of a map.
pub const MOST_EDGES: usize = 300_000;

/// The search sees no more vertices than so many for each handle, and for one more.
const SEARCHED_VERTICES: usize = 14;
/// A map with up to so many is searched whole, so that it keeps its symmetry.
const SEARCHED_WHOLE: usize = 200;
/// Several markings are drawn and compared, if the map has at most so many edges and handles.
const COMPARED_UP_TO: [usize; 2] = [1000, 8];
const COMPARED: usize = 4;
/// The steps of a relaxation, the moves of nodes in all, and the side of its mesh: to settle, and then to smooth.
const SETTLING: ((usize, f64), f64) = ((150, 3e6), 0.5);
const SMOOTHING: ((usize, f64), f64) = ((36, 1e6), 0.2);
/// Trees and other parts that hang on a small cut start tiny. While the spacing is below this, they get more time to swell.
const CROWDED: f64 = 0.25;
const SWELLING: ((usize, f64), f64) = ((200, 5e5), 0.5);
const SWELLINGS: usize = 4;
/// A circle packing of the sphere stays as it is, if it has this spacing.
const EVEN: f64 = 0.45;
/// Once the time is up, the best marking so far gets this long to be drawn, and the drawing as long to be checked.
const OVERTIME: Duration = Duration::from_secs(1);

/// Why a map has no drawing in space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// Its genus is beyond the limit.
    #[error("a surface in space has at most {MOST_HANDLES} handles, or twice as many crosscaps")]
    TooManyHandles,
    /// Its size is.
    #[error("a map on a surface in space has at most {MOST_EDGES} edges")]
    TooManyEdges,
    /// Some part came out too small, or some edge too long.
    #[error("64-bit floats do not hold this map on a surface in space")]
    OutOfPrecision,
    /// There was no drawing yet when the work was stopped.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// A drawing that has passed its check.
#[derive(Clone, Debug)]
pub struct Drawn {
    /// The drawing.
    pub drawing: SpaceDrawing,
    /// How many rotations it shares with its surface, the identity among them.
    pub rotations: usize,
    /// Whether the work was stopped, so that its edges may be longer or rougher than they need be.
    pub is_hurried: bool,
}

/// Fails if `map` is beyond a limit.
pub fn check_limits(map: &Map) -> Result<(), Failure> {
    if 2 - map.euler() > 2 * MOST_HANDLES as i64 {
        Err(Failure::TooManyHandles)
    } else if map.graph().edge_count() > MOST_EDGES {
        Err(Failure::TooManyEdges)
    } else {
        Ok(())
    }
}

/// Draws a connected `map` that has a vertex.
pub fn in_space(map: &Map, seed: u64, control: &Control) -> Result<Drawn, Failure> {
    check_limits(map)?;
    if map.graph().edge_count() == 0 {
        return lone_vertex(map, seed, control);
    }
    let overtime = || control.overtime(control.time_left().map(|left| left + OVERTIME));
    let (template, whole) = (Template::new(map, &overtime())?, Triangulated::new(map));
    let searching = control.share(0.6);
    let candidates = if template.curvature == Curvature::Spherical {
        vec![(GeodesicDrawing::packed(&whole, &template, &overtime())?, Vec::new())]
    } else {
        candidates(map, (&template, &whole), seed, [&searching, &overtime()])?
    };
    let is_hurried = searching.check().is_err();
    let settled = |(drawing, symmetries): (GeodesicDrawing, _)| {
        let start = Relaxation::new(
            overlay::overlay(&drawing, &template, &whole, map.graph().vertex_count())?,
            map,
        );
        let mut own = start.clone();
        (own.symmetries, own.moves_vertices) =
            (symmetries, map.euler() < 2 || start.measures().spacing < EVEN);
        own.run(SETTLING.0, SETTLING.1, &control.share(0.6));
        Some((badness(own.measures()) * discount(&own.symmetries), own, start))
    };
    let best = candidates.into_par_iter().filter_map(settled).min_by(|a, b| a.0.total_cmp(&b.0));
    let (_, mut settled, start) = best.ok_or(Failure::OutOfPrecision)?;
    let swelling = control.share(0.6);
    for _ in 0..SWELLINGS {
        if swelling.check().is_ok() && settled.measures().spacing < CROWDED {
            settled.run(SWELLING.0, SWELLING.1, &swelling);
        }
    }
    let mut smooth = settled.clone();
    smooth.run(SMOOTHING.0, SMOOTHING.1, control);
    let (is_hurried, checking) = (is_hurried || control.check().is_err(), overtime());
    // The first overlay lies flat in the triangles of the template, so it is sound if floats hold it at all.
    for (own, decimals) in [(&smooth, 6), (&smooth, 15), (&settled, 15), (&start, 15)] {
        if let Some(drawing) = own.drawing(decimals)
            && drawing.check(&checking)?.passes()
        {
            return Ok(Drawn { drawing, rotations: own.symmetries.len() + 1, is_hurried });
        }
    }
    Err(Failure::OutOfPrecision)
}

/// The sphere of one edge, without that edge and its second end.
fn lone_vertex(map: &Map, seed: u64, control: &Control) -> Result<Drawn, Failure> {
    let edge = Graph::new(2, [(0, 1)])
        .and_then(|graph| Map::from_rotations(graph, &[vec![Edge(0)], vec![Edge(0)]]));
    let drawn = in_space(&edge.expect("one edge is a map"), seed, control)?;
    let (points, triangles) = (drawn.drawing.points().to_vec(), drawn.drawing.triangles().to_vec());
    let drawing =
        SpaceDrawing::new(map.clone(), points, triangles, vec![0].into(), Vec::new().into());
    Ok(Drawn { drawing: drawing.expect("the mesh is the same"), ..drawn })
}

/// The geodesic drawings of the most promising markings, each with its symmetries.
fn candidates<'a>(
    map: &Map,
    (template, whole): (&'a Template, &'a Triangulated),
    seed: u64,
    [searching, placing]: [&Control; 2],
) -> Result<Vec<(GeodesicDrawing<'a>, Vec<Symmetry>)>, Failure> {
    let (group, handles) = (FundamentalGroup::new(template), (3 - map.euler()) as usize / 2);
    let is_small = map.graph().vertex_count() <= SEARCHED_WHOLE;
    let minor = Minor::coarse(
        map,
        if is_small { SEARCHED_WHOLE } else { SEARCHED_VERTICES * (handles + 1) },
    );
    let mut markings = search::search(&minor, template, &group, seed, searching);
    let compares = map.graph().edge_count() <= COMPARED_UP_TO[0]
        && handles <= COMPARED_UP_TO[1]
        && searching.check().is_ok();
    let may_turn = compares && map.is_orientable() && handles > 1;
    markings.truncate(if may_turn {
        usize::MAX
    } else if compares {
        COMPARED
    } else {
        1
    });
    let drawn = |marking: &search::Marking| {
        let drawing = GeodesicDrawing::marked(whole, template, (&group, &minor, marking), placing)?;
        let symmetries = if may_turn { symmetries(map, whole, &drawing) } else { Vec::new() };
        Ok((marking.energy.sqrt() * discount(&symmetries), drawing, symmetries))
    };
    let all = Vec::<Result<_, Failure>>::from_par_iter(markings.par_iter().map(drawn));
    let failure =
        all.iter().find_map(|own| own.as_ref().err().copied()).unwrap_or(Failure::OutOfPrecision);
    let mut all = Vec::from_iter(all.into_iter().flatten());
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    if all.is_empty() {
        Err(failure)
    } else {
        Ok(all.into_iter().take(COMPARED).map(|own| (own.1, own.2)).collect())
    }
}

/// The stretch, raised for vertices that are crowded.
fn badness(Measures { stretch, spacing, clearance }: Measures) -> f64 {
    stretch * (1.0 + (0.5 - spacing).max(0.0) + 2.0 * (0.25 - clearance).max(0.0))
}

/// A symmetric drawing is easier to read, so it may have longer edges.
fn discount(symmetries: &[Symmetry]) -> f64 {
    1.0 - 0.06 * (symmetries.len() as f64).min(2.0)
}
