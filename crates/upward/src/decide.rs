//! Tries the cheap routes first, and then the search.

use toroidal_core::{Control, Graph, Pose, Stopped};

use crate::acyclic::rising_order;
use crate::clauses::{HorizontalFormula, MOST_ARCS, Space, VerticalFormula};
use crate::kernel::Kernel;
use crate::obstacle::{odd_ring, rivals, split};
use crate::poles::{ArcLayer, Poles};
use crate::sweep::Sweep;
use crate::{Answer, Classes, Doubt, Obstacle, Route, layout};

/// The conflicts of each search in the first round. Each round doubles them.
const FIRST_ROUND: u64 = 500;
/// Once the verdict is known, the plane and the sphere get so many more conflicts.
const AFTERTHOUGHT: u64 = 4000;
/// They get none if the kernel has more arcs than this.
const SMALL: usize = 300;

toroidal_core::named_enum! {
    /// How an answer is sought.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum UpwardMethod {
        /// The paper's test, the other cheap routes, and then the search.
        #[default]
        Auto = "auto",
        /// The search alone.
        Search = "search",
    }
}

/// Decides whether `graph` is upward on the torus in this `pose`, and draws it if it is.
pub fn draw(graph: &Graph, pose: Pose, control: &Control) -> Answer {
    draw_by(UpwardMethod::Auto, graph, pose, control)
}

/// The same as [`draw`], by the given method.
pub fn draw_by(method: UpwardMethod, graph: &Graph, pose: Pose, control: &Control) -> Answer {
    Decision::new(graph, pose, control).run(method, true)
}

/// The same as [`draw`], but a yes that follows from the paper's test comes without a drawing.
pub fn test(graph: &Graph, pose: Pose, control: &Control) -> Answer {
    Decision::new(graph, pose, control).run(UpwardMethod::Auto, false)
}

/// What a yes rests on.
enum Witness {
    Layers(Poles, Vec<ArcLayer>),
    Sweep(Sweep),
}

struct Decision<'a> {
    graph: &'a Graph,
    control: &'a Control,
    answer: Answer,
    witness: Option<Witness>,
}

impl<'a> Decision<'a> {
    fn new(graph: &'a Graph, pose: Pose, control: &'a Control) -> Self {
        let answer = Answer {
            pose,
            is_upward: None,
            in_plane: None,
            on_sphere: None,
            classes: Classes::new(graph),
            drawing: None,
            obstacle: None,
            method: Route::Search.as_str(),
            doubt: Doubt::TooLarge,
        };
        Self { graph, control, answer, witness: None }
    }

    fn run(mut self, method: UpwardMethod, must_draw: bool) -> Answer {
        if self.decide(method).is_err() {
            self.answer.doubt =
                if self.control.is_cancelled() { Doubt::Cancelled } else { Doubt::TimeLimit };
        }
        let (graph, mut answer) = (self.graph, self.answer);
        let sweep = match self.witness {
            Some(Witness::Layers(..)) if !must_draw => {
                return Answer { is_upward: Some(true), ..answer };
            }
            Some(Witness::Layers(poles, layers)) => poles.sweep(&layers),
            Some(Witness::Sweep(sweep)) => Some(sweep),
            None => {
                return Answer { is_upward: answer.obstacle.is_some().then_some(false), ..answer };
            }
        };
        answer.drawing = sweep.and_then(|sweep| layout::certified(graph, &sweep, answer.pose));
        Answer {
            is_upward: answer.drawing.is_some().then_some(true),
            doubt: Doubt::NotCertified,
            ..answer
        }
    }

    fn decide(&mut self, method: UpwardMethod) -> Result<(), Stopped> {
        self.control.check()?;
        if let Err(cycle) = rising_order(self.graph) {
            self.refute(Obstacle::Cycle(cycle));
            return Ok(());
        }
        let mut kernel = None;
        if method == UpwardMethod::Search || !self.by_theorem()? {
            kernel = Kernel::new(self.graph);
        }
        let mut horizontal = match &kernel {
            Some(kernel) => self.prepare(method, kernel)?,
            None => None,
        };
        let is_vertical = self.answer.pose == Pose::Vertical;
        let mut vertical = None;
        if is_vertical && self.witness.is_none() {
            self.answer.obstacle = None;
            if let toroidal_core::LeastGenus::NotToroidal(proof) = self.graph.embed(self.control)? {
                self.refute(Obstacle::NotToroidal(proof));
                return Ok(());
            }
            kernel = kernel.or_else(|| Kernel::new(self.graph));
            let small =
                kernel.as_ref().filter(|kernel| 3 * kernel.graph.edge_count() <= 2 * MOST_ARCS);
            vertical = small
                .map(|kernel| VerticalFormula::new(&kernel.graph, self.control))
                .transpose()?;
        }
        let (Some(kernel), mut conflicts) = (kernel, FIRST_ROUND) else { return Ok(()) };
        while self.witness.is_none() && (horizontal.is_some() || vertical.is_some()) {
            if let Some(search) = &mut horizontal
                && !self.round(search, &kernel, conflicts)?
            {
                self.answer.obstacle = (!is_vertical).then_some(Obstacle::Search);
                horizontal = None;
            }
            // A drawing that needs no handle is the plainer one, so that search goes ahead.
            if let Some(search) = vertical.as_mut().filter(|_| {
                self.witness.is_none() && (horizontal.is_none() || conflicts > AFTERTHOUGHT)
            }) {
                match search.solve(conflicts)? {
                    Some(true) => self.adopt(Route::Handle, search.sweep(), &kernel),
                    Some(false) => {
                        self.answer.doubt = Doubt::Saddle;
                        vertical = None;
                    }
                    None => {}
                }
            }
            conflicts = conflicts.saturating_mul(2);
        }
        if let Some(search) = horizontal.as_mut().filter(|_| kernel.graph.edge_count() <= SMALL) {
            self.round(search, &kernel, AFTERTHOUGHT)?;
        }
        Ok(())
    }

    fn refute(&mut self, obstacle: Obstacle) {
        (self.answer.obstacle, self.answer.in_plane, self.answer.on_sphere) =
            (Some(obstacle), Some(false), Some(false));
    }

    fn adopt(&mut self, route: Route, sweep: Option<Sweep>, kernel: &Kernel) {
        if let Some(sweep) = sweep {
            self.answer.method = route.as_str();
            self.witness = Some(Witness::Sweep(kernel.restore(&sweep, self.graph)));
        }
    }

    fn note_layers(&mut self, layers: &[ArcLayer]) {
        self.answer.on_sphere = self.answer.on_sphere.or((layers.len() < 2).then_some(true));
        self.answer.in_plane = layers.iter().all(|(_, is_flat)| *is_flat).then_some(true);
    }

    /// `true` if the paper's test settles the horizontal torus, the sphere and the plane.
    fn by_theorem(&mut self) -> Result<bool, Stopped> {
        let Some(poles) = Poles::new(self.graph) else { return Ok(false) };
        let is_exact = poles.is_exact();
        match poles.test(&self.answer.classes, self.control)? {
            Ok(layers) => {
                self.note_layers(&layers);
                self.answer.method = if is_exact { Route::Theorem } else { Route::Poles }.as_str();
                self.witness = Some(Witness::Layers(poles, layers));
            }
            Err(failure) if is_exact => {
                self.answer.obstacle =
                    poles.obstacle(failure, &self.answer.classes, self.control)?
            }
            Err(_) => {}
        }
        for known in
            [&mut self.answer.in_plane, &mut self.answer.on_sphere].into_iter().filter(|_| is_exact)
        {
            known.get_or_insert(false);
        }
        Ok(self.answer.in_plane.is_some())
    }

    /// Takes the cheap routes on the kernel, and gives the search if that has anything left to tell.
    fn prepare(
        &mut self,
        method: UpwardMethod,
        kernel: &Kernel,
    ) -> Result<Option<HorizontalFormula>, Stopped> {
        let (graph, classes, mut known) = (&kernel.graph, Classes::new(&kernel.graph), Vec::new());
        if method == UpwardMethod::Auto {
            if split(graph).is_some_and(|split| !split.is_planar()) {
                (self.answer.in_plane, self.answer.on_sphere) = (Some(false), Some(false));
                if let Some(obstacle) = Obstacle::in_one_class(
                    self.graph,
                    &self.answer.classes.members(),
                    self.control,
                )? {
                    self.refute(obstacle);
                    return Ok(None);
                }
                known = rivals(graph, &classes, self.control)?;
            }
            if let Some(ring) = odd_ring(classes.count(), &known) {
                let members = classes.members();
                self.refute(Obstacle::Crowded(
                    ring.iter()
                        .map(|&class| self.answer.classes.of(kernel.arcs[members[class][0]]))
                        .collect(),
                ));
                return Ok(None);
            }
            if let Some(poles) = Poles::new(graph)
                && let Ok(layers) = poles.test(&classes, self.control)?
            {
                let in_plane = self.answer.in_plane;
                self.note_layers(&layers);
                self.answer.in_plane = self.answer.in_plane.or(in_plane);
                self.adopt(Route::Poles, poles.sweep(&layers), kernel);
            }
        }
        let is_settled = self.answer.in_plane.is_some() && self.answer.on_sphere.is_some();
        let most =
            if self.witness.is_none() { Some(MOST_ARCS) } else { (!is_settled).then_some(SMALL) };
        most.filter(|&most| graph.edge_count() <= most)
            .map(|_| HorizontalFormula::new(graph, &classes, &known, self.control))
            .transpose()
    }

    /// Gives each open space so many conflicts. `false` if the torus is refuted.
    fn round(
        &mut self,
        search: &mut HorizontalFormula,
        kernel: &Kernel,
        conflicts: u64,
    ) -> Result<bool, Stopped> {
        for space in [Space::Plane, Space::Sphere, Space::Torus] {
            let mut known = [
                self.answer.in_plane,
                self.answer.on_sphere,
                self.witness.is_some().then_some(true),
            ];
            let Some(fits) = known[space as usize]
                .map_or_else(|| search.solve(space, conflicts), |_| Ok(None))?
            else {
                continue;
            };
            if fits {
                known[space as usize..].fill(Some(true))
            } else {
                known[..=space as usize].fill(Some(false))
            }
            [self.answer.in_plane, self.answer.on_sphere, _] = known;
            if fits {
                self.adopt(Route::Search, search.sweep(), kernel);
            } else if space == Space::Torus {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
