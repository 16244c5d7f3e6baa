//! Chooses how the layers of a subject are counted, and counts them.

use std::time::Duration;

use toroidal_core::unstable::{ConcreteGroup, GroupForm, MOST_ORDER};
use toroidal_core::{Colouring, Control, DEFAULT_SIZE_LIMIT, Setting, Subject};
use toroidal_groups::listed::ListedSearch;
use toroidal_groups::presented::{IrreducibleWords, PlaneTiling, Rewriting};
use toroidal_groups::rows::{InMemory, Kernel, Layout, Planes, RowSearch, Rows};
use toroidal_groups::{Growth, Halt, SchreierGraph, Search, sorted_search};

use super::folder::InFolder;
use super::{GrowthOptions, GrowthResult};
use crate::drawer::Drawer;
use crate::memory::{self, in_words};
use crate::options::{Backend, Options};
use crate::reason::Reason;
use crate::{AsSubject, Error};

/// A vertex of a sorted layer costs about as much time as so many elements in rows.
const ELEMENTS_FOR_VERTEX: u128 = 100;
/// Of a search through fewer elements, the user is not told the memory beforehand.
const NOTED_FROM: u128 = 100_000_000;
/// No larger group is searched to its end.
const MOST_SEARCHED: u128 = 1 << 48;

/// One search, with what it has found out on the way.
struct Job<'a> {
    drawer: &'a Drawer,
    wanted: &'a GrowthOptions,
    control: Control,
    is_cayley_graph: bool,
    backend: Backend,
    uses_folder: bool,
    notes: Vec<String>,
}

impl Drawer {
    /// The layers of `graph`, as far as the time and the memory allow. See [`growth`](crate::growth()).
    pub fn growth(
        &self,
        graph: &impl AsSubject,
        wanted: &GrowthOptions,
    ) -> Result<GrowthResult, Error> {
        let (subject, control, backend) = (graph.as_subject()?, self.control(), Backend::Cpu);
        let mut job = Job {
            drawer: self,
            wanted,
            control,
            is_cayley_graph: true,
            backend,
            uses_folder: false,
            notes: Vec::new(),
        };
        let growth =
            match (subject.unlisted_group.as_ref().map(|own| own.form()), &subject.colouring) {
                (Some(GroupForm::Concrete(group)), _) => job.of_concrete(group),
                _ if wanted.orbit.is_some() => {
                    Err(Halt::failed("a colouring needs a group of permutations"))
                }
                (Some(GroupForm::Presented(relators)), Some(legend)) => {
                    job.of_presented(&subject, relators, legend)
                }
                _ => job.of_listed(&subject),
            };
        let only_first = |halt| Growth {
            layers: vec![1],
            is_complete: false,
            farthest: Vec::new(),
            halt: Some(halt),
        };
        let Growth { layers, is_complete: complete, farthest, halt } =
            growth.unwrap_or_else(only_first);
        let interruption = halt.map(|halt| Reason::of_halt(halt, &job.control)).transpose()?;
        let unused = [
            (self.options.backend == Backend::Gpu && job.backend != Backend::Gpu, "the GPU"),
            (wanted.folder.is_some() && !job.uses_folder, "the folder"),
        ];
        let unused = unused.into_iter().filter(|own| own.0 && layers.len() > 1);
        job.notes.extend(
            unused.map(|own| format!("{} is not used, since this search has no rows", own.1)),
        );
        let diameter = (complete && job.is_cayley_graph).then(|| layers.len() - 1);
        Ok(GrowthResult {
            layers,
            complete,
            diameter,
            farthest,
            backend: job.backend,
            interruption,
            notes: job.notes,
        })
    }
}

impl Job<'_> {
    fn radius(&self) -> usize {
        self.wanted.radius.unwrap_or(usize::MAX)
    }

    fn run(&self, search: &mut dyn Search, total: Option<u128>) -> Result<Growth, Halt> {
        Growth::of(search, total, self.radius(), &self.control)
    }

    /// Fails, giving this `cause`, unless a radius or a time limit will end the search.
    fn demand_end(&self, cause: &str) -> Result<(), Halt> {
        let has_end = self.wanted.radius.is_some() || self.drawer.options.time_limit.is_some();
        has_end.then_some(()).ok_or_else(|| {
            Halt::failed(format_args!("{cause}; {} R counts the first layers", Setting::Radius))
        })
    }

    fn of_listed(&mut self, subject: &Subject) -> Result<Growth, Halt> {
        let count = subject.graph.vertex_count() as u64;
        if count == 0 {
            return Err(Halt::failed("the graph has no vertex to start from"));
        }
        self.is_cayley_graph = subject.is_cayley_graph();
        let growth = self.run(&mut ListedSearch::new(subject, self.wanted.directed), None)?;
        let missed = Some(count - growth.layers.iter().sum::<u64>())
            .filter(|&missed| missed > 0 && growth.is_complete);
        self.notes.extend(missed.map(|missed| {
            format!("{missed} of the {count} vertices cannot be reached from the first")
        }));
        Ok(growth)
    }

    fn of_presented(
        &mut self,
        subject: &Subject,
        relators: &[Vec<u32>],
        legend: &Colouring,
    ) -> Result<Growth, Halt> {
        const INFINITE: &str = "the group is infinite";
        let tiling = PlaneTiling::new(relators, legend, memory::allowance(self.wanted.memory));
        if tiling.is_some() {
            self.demand_end(INFINITE)?;
        }
        let is_undirected =
            !self.wanted.directed || legend.generators().iter().all(|own| !own.is_directed);
        if is_undirected {
            let rules = Rewriting::new(
                relators,
                legend,
                self.radius().saturating_add(1),
                &self.control.share(0.5),
            );
            let mut words = IrreducibleWords::new(&rules, legend);
            if let Some(mut tiling) =
                tiling.filter(|_| rules.exact_up_to <= self.radius().min(MOST_TILED))
            {
                return self.run(&mut tiling, None);
            } else if rules.exact_up_to > 0 {
                if !words.is_finite() {
                    self.demand_end(if rules.exact_up_to == usize::MAX {
                        INFINITE
                    } else {
                        "the group is infinite or vast"
                    })?;
                }
                return self.run(&mut words, None);
            }
        }
        self.control.check()?;
        self.control.report("cosets", None);
        let (subject, relators) = (subject.clone(), relators.to_vec());
        let listed = crate::drawer::abandonable(&self.control, move || {
            subject.enumerated(&relators, MOST_ENUMERATED)
        })?;
        self.of_listed(&listed.map_err(|_| Halt::NoMethod)?)
    }

    fn of_concrete(&mut self, group: &ConcreteGroup) -> Result<Growth, Halt> {
        let (wanted, control, memory) =
            (self.wanted, &self.control, memory::allowance(self.wanted.memory));
        let graph = SchreierGraph::new(
            group,
            wanted.orbit.as_deref(),
            wanted.directed,
            MOST_ORDER,
            control,
        )?;
        self.is_cayley_graph = graph.is_cayley_graph();
        let gpu = self.drawer.engine.chosen_gpu();
        let layout = layout_for(&graph, wanted, gpu.is_some(), control);
        let Some(layout) =
            layout.as_ref().filter(|own| bytes_needed(own, wanted) <= memory || gpu.is_some())
        else {
            if let Some(layout) = layout.filter(|_| graph.is_cayley_graph()) {
                let [needed, memory] = [bytes_needed(&layout, wanted), memory].map(in_words);
                let advice = if wanted.folder.is_some() {
                    String::new()
                } else {
                    format!("; {} DIR keeps its rows in files", Setting::Folder)
                };
                self.demand_end(&format!(
                    "the search needs {needed} of memory, and may use {memory}{advice}"
                ))?;
            } else if graph.is_cayley_graph()
                && graph.order().unwrap_or(0).max(group.least_order) >= MOST_SEARCHED
            {
                self.demand_end("the group is too large to be searched to its end")?;
            }
            return self.run(&mut *sorted_search(&graph, memory), graph.vertex_count());
        };
        let rows = Rows::new(
            layout,
            if gpu.is_some() { Kernel::Scatter } else { Kernel::Fastest },
            control,
        )?;
        let mut planes: Box<dyn Planes> = match (gpu, &wanted.folder) {
            (Some(gpu), _) => {
                self.backend = Backend::Gpu;
                gpu.planes(&rows)
                    .map_err(|cause| Halt::failed(format_args!("{cause}; use the CPU backend")))?
            }
            (None, Some(folder)) => {
                let planes = InFolder::open(folder, &rows)?;
                self.notes.extend(
                    (planes.saved() > 0)
                        .then(|| format!("the folder held the layers up to {}", planes.saved())),
                );
                self.uses_folder = true;
                Box::new(planes)
            }
            (None, None) => Box::new(InMemory::new(&rows)),
        };
        self.run(&mut RowSearch(layout, &mut *planes), Some(layout.vertex_count()))
    }
}

/// Rules that are exact up to this length take the place of a tiling, even for a larger radius.
const MOST_TILED: usize = 1000;
/// The limit on the size of a presentation's Cayley graph, where nothing but its listing is left.
const MOST_ENUMERATED: u64 = DEFAULT_SIZE_LIMIT;

/// The rows for `graph`, unless it has none, or sorted layers would be quicker.
fn layout_for<'a>(
    graph: &'a SchreierGraph,
    wanted: &GrowthOptions,
    is_on_gpu: bool,
    control: &Control,
) -> Option<Layout<'a>> {
    let is_quicker = |vertices: u128| {
        is_on_gpu
            || wanted.folder.is_some()
            || graph.order() <= Some(vertices.saturating_mul(ELEMENTS_FOR_VERTEX))
    };
    let layout = is_quicker(ball_bound(graph, wanted)).then(|| Layout::new(graph, control))??;
    is_quicker(layout.vertex_count()).then_some(layout)
}

/// No more vertices than about this are within the radius.
fn ball_bound(graph: &SchreierGraph, wanted: &GrowthOptions) -> u128 {
    let onward = graph.degree().saturating_sub(usize::from(!wanted.directed)) as u128;
    wanted.radius.map_or(u128::MAX, |radius| {
        onward.saturating_pow(radius.min(128) as u32).saturating_mul(2).max(2 * radius as u128)
    })
}

fn bytes_needed(layout: &Layout, wanted: &GrowthOptions) -> u64 {
    layout.table_bytes() + if wanted.folder.is_some() { 0 } else { 2 * layout.plane_bytes() }
}

/// What a large search will need.
pub(super) fn note_on_memory(
    subject: &Subject,
    wanted: &GrowthOptions,
    options: &Options,
) -> Option<String> {
    let GroupForm::Concrete(group) = subject.unlisted_group.as_ref()?.form() else { return None };
    let control = options
        .control
        .within(Some(Duration::from_secs(1)))
        .within(options.time_limit.map(|limit| limit / 8));
    let graph =
        SchreierGraph::new(group, wanted.orbit.as_deref(), wanted.directed, MOST_ORDER, &control)
            .ok()?;
    let most =
        graph.vertex_count().or(graph.order()).unwrap_or(u128::MAX).min(ball_bound(&graph, wanted));
    (most >= NOTED_FROM).then_some(())?;
    let is_on_gpu = options.backend == Backend::Gpu;
    let fits = |layout: &Layout| {
        is_on_gpu || bytes_needed(layout, wanted) <= memory::allowance(wanted.memory)
    };
    Some(match layout_for(&graph, wanted, is_on_gpu, &control).filter(fits) {
        Some(layout) if is_on_gpu => format!(
            "the search needs {} on the GPU",
            in_words(3 * layout.plane_bytes() + layout.table_bytes())
        ),
        Some(layout) if wanted.folder.is_some() => {
            let [memory, files] =
                [layout.table_bytes(), 3 * layout.plane_bytes() / 64 * 73].map(in_words);
            format!("the search needs {memory} of memory, and at most {files} in the folder")
        }
        Some(layout) => {
            format!("the search needs {} of memory", in_words(bytes_needed(&layout, wanted)))
        }
        None if graph.is_cayley_graph()
            && wanted.radius.is_none()
            && options.time_limit.is_none() =>
        {
            return None;
        }
        None => format!(
            "the search needs {} bytes of memory for each vertex of its last layers, and ends if they do not fit",
            8 * graph.key_words()
        ),
    })
}
