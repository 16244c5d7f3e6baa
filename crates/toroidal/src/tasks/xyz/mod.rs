//! The pipeline for xyz graphs: constructions, the search for surfaces, and their layouts.

mod result;

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use toroidal_core::{Annotation, Control, DEFAULT_SIZE_LIMIT, Setting, Subject, Vertex};
use toroidal_io::{Export, FileKind, Reader};
use toroidal_xyz::Error::{Stopped, Unfit};
use toroidal_xyz::{Construction, Goal, Layout, Surface, Surfaces, XyzMethod, connected_sum};

use crate::answer::{Answer, Targets, TaskResult, UNKNOWN, is_json};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, FileNeeds, Question, SharedOptions, Totals, Value};
use crate::reason::Reason;
use crate::{AsSubject, Error};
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
    /// Files or names that a request reads as its `summands`, if it has none.
    pub sums: Vec<PathBuf>,
    /// Pictures show a surface that is a torus or a sphere in the flat cell, and not its points.
    pub flat: bool,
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
            sums: Vec::new(),
            flat: false,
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

impl Question for XyzOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.xyz(&*subject, self)?;
        Ok(Answer::new(result.subject.clone(), result))
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::All => self.all = value.switch()?,
            Setting::Method => self.method = value.choice(XyzMethod::NAMES)?,
            Setting::Optimize => self.optimise = Some(value.choice(Goal::NAMES)?),
            Setting::Construct => {
                self.constructions.extend(value.list(|own| own.choice(Construction::NAMES))?)
            }
            Setting::Sum => self.sums.push(value.path()?),
            Setting::Flat => self.flat = value.switch()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        if !self.flat {
            shared.options.backend = Backend::Cpu;
        }
        self.size_limit = shared.reading.size_limit;
        let unread = if self.summands.is_empty() { self.sums.clone() } else { Vec::new() };
        for source in unread {
            let summand = Reader::open(source, shared.reading.limits())?.first()?;
            self.add_summand(&summand, &shared.options.control.within(shared.options.time_limit))?;
        }
        Ok(None)
    }

    fn file_needs(&self) -> FileNeeds<'_> {
        let (has_sheets, further_inputs) = (self.all, &self.sums[..]);
        FileNeeds { has_sheets, has_few_pictures: true, further_inputs, ..FileNeeds::default() }
    }

    fn verdicts(&self) -> &'static [&'static str] {
        &["xyz", "not-xyz", UNKNOWN]
    }

    fn totals(&self, totals: &Totals) -> Option<String> {
        totals.lines(self.all.then_some("surfaces"))
    }
}

impl TaskResult for XyzResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        let wanted = targets.wanted::<XyzOptions>();
        let (all, flat) = wanted.map_or((false, false), |own| (own.all, own.flat));
        let has_maps = all && self.verdict == XyzVerdict::Xyz;
        targets.write_where(|kind| is_json(kind) || (kind.is_data() && !has_maps), self)?;
        let is_each_wanted = targets.has(|kind| kind.is_view() || (kind.is_data() && has_maps));
        let count = if all { self.surfaces.len() } else { 1 };
        for place in (0..count).filter(|_| is_each_wanted) {
            let Some(one) = targets.drawer.xyz_surface(self, place) else { break };
            if has_maps {
                targets.next_drawing();
                targets.write_map(&one, place == 0)?;
            }
            match one.on_surface().filter(|_| flat && targets.has(FileKind::is_view)) {
                Some(map) => show_flat(map, targets)?,
                None => targets.write_where(FileKind::is_view, &one)?,
            }
        }
        Ok(())
    }

    fn with_annotation(&self, annotation: &Annotation) -> Option<Arc<dyn TaskResult>> {
        let mut anew = self.clone();
        anew.subject.annotation = annotation.clone();
        Some(Arc::new(anew))
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        Some(self.verdict.as_str().into())
    }

    fn count(&self) -> u64 {
        self.surface_count.unwrap_or(0)
    }
}

fn show_flat(map: &Subject, targets: &mut Targets) -> Result<(), Error> {
    let flat = targets.drawer.draw(map)?;
    match flat.reason().filter(|_| !flat.certificate.is_crossing_free()) {
        Some(reason) => Err(Error::refusal(format!("{} cannot draw it: {reason}", Setting::Flat))),
        None => targets.write_where(FileKind::is_view, &flat.report(map)),
    }
}

impl Drawer {
    /// Finds a bendless orthogonal drawing of a cubic graph in space, or proves that there is none.
    ///
    /// ```
    /// use toroidal::tasks::{Drawer, XyzOptions, XyzVerdict};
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
        let what = "a graph that comes with faces, points or three colours of edge";
        return Err(Unfit(format!("{} given needs {what}", Setting::Method)));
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
