//! The pipeline for xyz graphs: constructions, the search for surfaces, and their layouts.

mod result;

use serde::{Deserialize, Serialize};
use toroidal_core::{Control, DEFAULT_SIZE_LIMIT, Subject, Vertex};
use toroidal_xyz::Error::{Stopped, Unfit};
use toroidal_xyz::{Construction, Goal, Layout, Surface, Surfaces, XyzMethod, connected_sum};

use crate::{AsSubject, Drawer, Error, Reason};
pub use result::{XyzResult, XyzVerdict};

/// All surfaces are counted, and so many are kept.
const MOST_LISTED: usize = 1000;

/// What to make of a graph, and what to find on it. Start from the default and change fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct XyzOptions {
    /// How surfaces are sought.
    pub method: XyzMethod,
    /// Whether to count all labelled surfaces, and not stop at the first.
    pub all: bool,
    /// What the layout is chosen for; by default, for nothing.
    pub optimise: Option<Goal>,
    /// First these make another graph from the given one, in order.
    pub constructions: Vec<Construction>,
    /// Then the connected sum is taken with each of these, at the first vertex of both.
    #[serde(skip)]
    pub summands: Vec<Surface>,
    /// The most vertices and edges, together, that a construction may make.
    pub size_limit: u64,
}

impl Default for XyzOptions {
    fn default() -> Self {
        Self {
            method: XyzMethod::Auto,
            all: false,
            optimise: None,
            constructions: Vec::new(),
            summands: Vec::new(),
            size_limit: DEFAULT_SIZE_LIMIT,
        }
    }
}

impl XyzOptions {
    /// Adds the first surface of `subject` to the summands. Fails if it has none.
    pub fn add_summand(&mut self, subject: &Subject, control: &Control) -> Result<(), Error> {
        subject.check_listed()?;
        self.summands.push(first_surface(subject, control)?);
        Ok(())
    }
}

impl Drawer {
    /// Finds a bendless orthogonal drawing of a cubic graph in space, or proves that there is none.
    ///
    /// ```
    /// use toroidal::{Drawer, XyzOptions, XyzVerdict};
    /// let mut wanted = XyzOptions::default();
    /// wanted.all = true;
    /// let pappus = Drawer::new(Default::default())?.xyz(&toroidal::open("pappus")?, &wanted)?;
    /// assert_eq!((pappus.verdict, pappus.surface_count), (XyzVerdict::Xyz, Some(2)));
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn xyz(&self, graph: &impl AsSubject, wanted: &XyzOptions) -> Result<XyzResult, Error> {
        let control = self.control();
        let mut result = XyzResult::unknown(graph.as_subject()?.into_owned());
        result.subject.check_listed()?;
        result.surface_count = wanted.all.then_some(0);
        let found = construct(&mut result, wanted, &control);
        match found.and_then(|()| search(&mut result, wanted, &control)) {
            Err(Stopped(_)) => {
                result.interruption = Some(Reason::stopped(&control));
                return Ok(result);
            }
            other => other?,
        }
        // Points that came with the graph are kept, unless something else was asked for.
        let keeps_points = wanted.optimise.is_none()
            && matches!(wanted.method, XyzMethod::Auto | XyzMethod::Given);
        match Layout::given(&result.subject).filter(|_| keeps_points) {
            Some(layout) => result.set_layout(layout),
            None => self.lay_out(&mut result, wanted.optimise, &control),
        }
        Ok(result)
    }

    /// The result for the surface at `index` among those of a yes, with a layout of its own.
    pub fn xyz_surface(&self, all: &XyzResult, index: usize) -> Option<XyzResult> {
        let surface = all.surfaces.get(index).filter(|_| all.verdict == XyzVerdict::Xyz)?;
        let mut one = XyzResult::unknown(all.subject.clone());
        one.surfaces.push(surface.clone());
        match all.layout.clone().filter(|_| index == 0) {
            Some(layout) => one.set_layout(layout),
            None => self.lay_out(&mut one, all.optimised.map(|(goal, _)| goal), &self.control()),
        }
        Some(one)
    }

    fn lay_out(&self, result: &mut XyzResult, goal: Option<Goal>, control: &Control) {
        let Some(surface) = result.surfaces.first() else { return };
        let Some(goal) = goal else { return result.set_layout(surface.layout()) };
        let optimum = surface.optimise(goal, self.options.seed, control);
        result.optimised = Some((goal, optimum.is_proved));
        result.set_layout(optimum.layout);
    }
}

fn construct(
    result: &mut XyzResult,
    wanted: &XyzOptions,
    control: &Control,
) -> Result<(), toroidal_xyz::Error> {
    for construction in &wanted.constructions {
        let made = construction.apply(&result.subject, wanted.size_limit, control)?;
        result.ply = made.ply.map(|ply| ply * result.ply.unwrap_or(1));
        result.subject = made.subject;
    }
    for summand in &wanted.summands {
        let own = first_surface(&result.subject, control)?;
        let sum = connected_sum([(&own, Vertex(0)), (summand, Vertex(0))])?;
        result.ply = None;
        result.subject = sum.subject(&sum.graph().clone().into());
    }
    Ok(())
}

fn search(
    result: &mut XyzResult,
    wanted: &XyzOptions,
    control: &Control,
) -> Result<(), toroidal_xyz::Error> {
    if wanted.method == XyzMethod::Given && Surface::given(&result.subject).is_none() {
        let cause =
            "--method given needs a graph that comes with faces, points or three colours of edge";
        return Err(Unfit(cause.into()));
    }
    let mut surfaces = Surfaces::new(&result.subject, wanted.method, control);
    for surface in surfaces.by_ref().take(if wanted.all { usize::MAX } else { 1 }) {
        let surface = surface?;
        result.surface_count.iter_mut().for_each(|count| *count += 1);
        if result.surfaces.len() < MOST_LISTED {
            result.surfaces.push(surface);
        }
    }
    if result.surfaces.is_empty() {
        result.verdict = XyzVerdict::NotXyz;
        result.obstacle = surfaces.obstacle().cloned();
    }
    Ok(())
}

fn first_surface(subject: &Subject, control: &Control) -> Result<Surface, toroidal_xyz::Error> {
    let name = subject.name.as_deref().unwrap_or("one of them");
    let none = || Unfit(format!("a connected sum needs xyz graphs, and {name} is none"));
    Surfaces::new(subject, XyzMethod::Auto, control).next().transpose()?.ok_or_else(none)
}
