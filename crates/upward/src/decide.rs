//! Tries the cheap routes first, and then the search.

use toroidal_core::unstable::blocks;
use toroidal_core::{Control, Graph, Pose, Stopped, TorusTest};

use crate::acyclic::rising_order;
use crate::clauses::{HorizontalFormula, MOST_ARCS, Space};
use crate::handle::{HandleSearch, Outcome};
use crate::obstacle::{odd_ring, rivals, split};
use crate::pieces::Reduced;
use crate::poles::{ArcLayer, Poles};
use crate::sweep::Sweep;
use crate::{Answer, Classes, Doubt, Obstacle, Route, layout};

/// The conflicts of each search in the first round. Each round doubles them.
const FIRST_ROUND: u64 = 500;
/// Once the verdict is known, the plane and the sphere get so many more conflicts.
const AFTERTHOUGHT: u64 = 4000;
/// They get none if the kernel has more arcs than this, and its thin pieces are then cut.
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
        let (decided, control) = (self.decide(method), self.control);
        let interruption =
            || if control.is_cancelled() { Doubt::Cancelled } else { Doubt::TimeLimit };
        let (graph, mut answer) = (self.graph, self.answer);
        answer.doubt = decided.map_or_else(|Stopped| interruption(), |()| answer.doubt);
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
        match sweep.map_or(Ok(None), |sweep| layout::certified(graph, &sweep, answer.pose, control))
        {
            Ok(drawing) => (answer.drawing, answer.doubt) = (drawing, Doubt::NotCertified),
            Err(Stopped) => answer.doubt = interruption(),
        }
        Answer { is_upward: answer.drawing.is_some().then_some(true), ..answer }
    }

    fn decide(&mut self, method: UpwardMethod) -> Result<(), Stopped> {
        self.control.check()?;
        if let Err(cycle) = rising_order(self.graph) {
            self.refute(Obstacle::Cycle(cycle));
            return Ok(());
        }
        let is_vertical = self.answer.pose == Pose::Vertical;
        let is_settled = method == UpwardMethod::Auto && self.by_theorem()?;
        if is_settled && (self.witness.is_some() || !is_vertical) {
            return Ok(());
        }
        let Some(mut kernel) = Reduced::new(self.graph) else { return Ok(()) };
        let mut rivals = if is_settled { None } else { self.by_cheap_routes(method, &kernel)? };
        if is_vertical {
            self.answer.obstacle = None;
        }
        if self.witness.is_none() && self.answer.obstacle.is_none() {
            if (is_vertical || method == UpwardMethod::Auto)
                && let TorusTest::NotToroidal(proof) = self.graph.embed(self.control)?
            {
                self.refute(Obstacle::NotToroidal(proof));
                return Ok(());
            }
            if !is_settled && kernel.cut_pieces(SMALL, self.control)? && rivals.is_some() {
                rivals = self.by_cheap_routes(method, &kernel)?;
            }
        }
        let mut handle = None;
        if is_vertical && self.witness.is_none() {
            self.answer.obstacle = None;
            handle = Some(HandleSearch::new(&kernel.graph, self.control));
        }
        let mut horizontal =
            rivals.map(|rivals| self.formula(&kernel.graph, &rivals)).transpose()?.flatten();
        let mut conflicts = FIRST_ROUND;
        while self.witness.is_none() && (horizontal.is_some() || handle.is_some()) {
            if let Some(search) = &mut horizontal
                && !self.round(search, &kernel, conflicts)?
            {
                self.answer.obstacle = (!is_vertical).then_some(Obstacle::Search);
                horizontal = None;
            }
            // A drawing that needs no handle is the plainer one, so that search goes ahead.
            let is_due =
                self.witness.is_none() && (horizontal.is_none() || conflicts > AFTERTHOUGHT);
            match handle
                .as_mut()
                .filter(|_| is_due)
                .map(|search| search.advance(conflicts))
                .transpose()?
            {
                None | Some(Outcome::Paused) => {}
                Some(Outcome::TooLarge) => handle = None,
                Some(Outcome::NotUpward) => {
                    self.refute(Obstacle::NoAugmentation);
                    return Ok(());
                }
                Some(Outcome::Upward(sweep)) => {
                    (handle, self.answer.doubt) = (None, Doubt::NotCertified);
                    self.adopt(Route::Handle, sweep, &kernel);
                }
            }
            conflicts = conflicts.saturating_mul(2);
        }
        if let Some(search) = horizontal.as_mut().filter(|_| kernel.graph.edge_count() <= SMALL) {
            self.round(search, &kernel, AFTERTHOUGHT)?;
        }
        if self.witness.is_none() && self.answer.obstacle.is_none() {
            self.by_blocks(method, &kernel.graph)?;
        }
        Ok(())
    }

    /// For a digraph that is too large: a no for one of its blocks is a no for all of it.
    fn by_blocks(&mut self, method: UpwardMethod, graph: &Graph) -> Result<(), Stopped> {
        let parts = blocks(graph).into_iter().filter(|arcs| {
            arcs.len() > 3 && arcs.len() <= MOST_ARCS && arcs.len() < graph.edge_count()
        });
        for part in parts.map(|arcs| graph.subgraph(arcs).graph) {
            let mut own = Decision::new(&part, self.answer.pose, self.control);
            own.decide(method)?;
            if own.answer.obstacle.is_some() {
                let is_vertical = self.answer.pose == Pose::Vertical;
                self.refute(if is_vertical { Obstacle::NoAugmentation } else { Obstacle::Search });
                break;
            }
        }
        Ok(())
    }

    fn refute(&mut self, obstacle: Obstacle) {
        (self.answer.obstacle, self.answer.in_plane, self.answer.on_sphere) =
            (Some(obstacle), Some(false), Some(false));
    }

    fn adopt(&mut self, route: Route, sweep: Option<Sweep>, kernel: &Reduced) {
        if let Some(sweep) = sweep {
            self.answer.method = route.as_str();
            self.witness = Some(Witness::Sweep(kernel.restore(sweep)));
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

    /// `None` if they refute the horizontal torus, and otherwise the classes that cannot share a layer.
    fn by_cheap_routes(
        &mut self,
        method: UpwardMethod,
        kernel: &Reduced,
    ) -> Result<Option<Vec<(usize, usize)>>, Stopped> {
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
        Ok(Some(known))
    }

    /// The search on the horizontal torus, if it has anything left to tell and is not too large.
    fn formula(
        &self,
        graph: &Graph,
        rivals: &[(usize, usize)],
    ) -> Result<Option<HorizontalFormula>, Stopped> {
        let is_settled = self.answer.in_plane.is_some() && self.answer.on_sphere.is_some();
        let most =
            if self.witness.is_none() { Some(MOST_ARCS) } else { (!is_settled).then_some(SMALL) };
        most.filter(|&most| graph.edge_count() <= most)
            .map(|_| HorizontalFormula::new(graph, &Classes::new(graph), rivals, self.control))
            .transpose()
    }

    /// Gives each open space so many conflicts. `false` if the torus is refuted.
    fn round(
        &mut self,
        search: &mut HorizontalFormula,
        kernel: &Reduced,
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
