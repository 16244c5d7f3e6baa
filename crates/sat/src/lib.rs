//! Satisfiability, by batsat, with constants folded away and linear orders built in.
//!
//! It serves the crates of this workspace, and may change in any release.
#![doc(hidden)]

mod orders;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

use toroidal_core::{Control, Stopped};

pub use batsat::Lit as Literal;
pub use orders::Order;
use orders::OrderTheory;

/// Counts conflicts, which unlike seconds are the same on every machine.
struct ConflictBudget {
    control: Control,
    conflicts_left: Arc<AtomicU64>,
    calls: std::cell::Cell<u32>,
}

impl Callbacks for ConflictBudget {
    fn on_new_clause(&mut self, _: &[Literal], kind: ClauseKind) {
        if !matches!(kind, ClauseKind::Axiom) {
            let left = self.conflicts_left.load(Ordering::Relaxed);
            self.conflicts_left.store(left.saturating_sub(1), Ordering::Relaxed);
        }
    }

    fn stop(&self) -> bool {
        self.calls.set(self.calls.get().wrapping_add(1));
        if self.calls.get().is_multiple_of(16) && self.control.check().is_err() {
            self.conflicts_left.store(0, Ordering::Relaxed);
        }
        self.conflicts_left.load(Ordering::Relaxed) == 0
    }
}

/// A formula that may grow between the times that it is solved.
pub struct Formula {
    solver: Solver<ConflictBudget>,
    orders: OrderTheory,
    control: Control,
    conflicts_left: Arc<AtomicU64>,
    truth: Literal,
    clause: Vec<Literal>,
}

impl Formula {
    /// The formula with no clause.
    pub fn new(control: &Control) -> Self {
        let conflicts_left = Arc::new(AtomicU64::new(0));
        let budget = ConflictBudget {
            control: control.clone(),
            conflicts_left: Arc::clone(&conflicts_left),
            calls: 0.into(),
        };
        let mut solver = Solver::new(SolverOpts::default(), budget);
        let truth = Literal::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self {
            solver,
            orders: OrderTheory::default(),
            control: control.clone(),
            conflicts_left,
            truth,
            clause: Vec::new(),
        }
    }

    /// A new variable, which is tried as false first.
    pub fn variable(&mut self) -> Literal {
        Literal::new(self.solver.new_var_default(), true)
    }

    /// The literal that always has this value.
    pub fn constant(&self, value: bool) -> Literal {
        self.truth ^ !value
    }

    /// Demands that one of `literals` be true.
    pub fn require(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.clause.clear();
        self.clause.extend(literals);
        if !self.clause.contains(&self.truth) {
            self.solver.add_clause_reuse(&mut self.clause);
        }
    }

    /// Demands that `a` and `b` agree, unless one of `excuses` is true.
    pub fn require_equal(&mut self, a: Literal, b: Literal, excuses: &[Literal]) {
        for pair in [[a, !b], [!a, b]] {
            self.require(excuses.iter().copied().chain(pair));
        }
    }

    /// Demands that exactly one of `literals` be true.
    pub fn require_one(&mut self, literals: &[Literal]) {
        self.require(literals.iter().copied());
        for (index, &a) in literals.iter().enumerate() {
            literals[..index].iter().for_each(|&b| self.require([!a, !b]));
        }
    }

    /// A literal that is true at least when all of `literals` are.
    pub fn implied_by(&mut self, literals: &[Literal]) -> Literal {
        let open =
            Vec::from_iter(literals.iter().copied().filter(|&literal| literal != self.truth));
        match open[..] {
            [] => self.truth,
            [only] => only,
            _ if open.contains(&!self.truth) => !self.truth,
            _ => {
                let implied = self.variable();
                self.require(open.iter().map(|&literal| !literal).chain([implied]));
                implied
            }
        }
    }

    /// For each k below `most`, a literal that is true at least when more than k of `literals` are
    /// (Sinz's sequential counter).
    pub fn counter(&mut self, literals: &[Literal], most: usize) -> Vec<Literal> {
        let mut more_than = vec![!self.truth; most];
        for &literal in literals {
            for k in (0..most).rev() {
                let next = self.variable();
                let below = k.checked_sub(1).map_or(self.truth, |k| more_than[k]);
                self.require([!more_than[k], next]);
                self.require([!below, !literal, next]);
                more_than[k] = next;
            }
        }
        more_than
    }

    /// A linear order of `count` things. For a < b, `known` may say whether a comes first; what it
    /// says must be transitive.
    pub fn order(&mut self, count: usize, known: impl Fn(usize, usize) -> Option<bool>) -> Order {
        self.orders.add(count, known)
    }

    /// The literal for "`a` comes before `b`". A pair that is never asked about stays unordered.
    pub fn before(&mut self, order: Order, a: usize, b: usize) -> Literal {
        let (solver, truth) = (&mut self.solver, self.truth);
        self.orders.literal(order, [a, b], truth, || Literal::new(solver.new_var_default(), true))
    }

    /// Whether the formula and `assumptions` can be met; `None` if `conflicts` do not tell. Those
    /// that were spent are taken off.
    pub fn solve(
        &mut self,
        assumptions: &[Literal],
        conflicts: &mut u64,
    ) -> Result<Option<bool>, Stopped> {
        self.control.check()?;
        self.conflicts_left.store(*conflicts, Ordering::Relaxed);
        self.orders.restart();
        let answer = self.solver.solve_limited_th(&mut self.orders, assumptions);
        *conflicts = self.conflicts_left.load(Ordering::Relaxed);
        if answer == lbool::UNDEF {
            self.control.check().map(|()| None)
        } else {
            Ok(Some(answer == lbool::TRUE))
        }
    }

    /// The value of `literal` in the solution last found.
    pub fn value(&self, literal: Literal) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Whether that solution says that `a` comes before `b`.
    pub fn comes_before(&self, order: Order, a: usize, b: usize) -> bool {
        self.orders
            .known_literal(order, [a, b], self.truth)
            .is_some_and(|literal| self.value(literal))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each triple asks that its middle stand between the others.
    fn betweenness(count: usize, triples: &[[usize; 3]], is_built_in: bool) -> bool {
        let mut formula = Formula::new(&Control::default());
        let order = formula.order(count, |_, _| None);
        let mut table = vec![vec![formula.constant(false); count]; count];
        for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
            table[a][b] =
                if is_built_in { formula.before(order, a, b) } else { formula.variable() };
            table[b][a] = !table[a][b];
        }
        for index in (0..count.pow(3)).filter(|_| !is_built_in) {
            let [a, b, c] = [index % count, index / count % count, index / count / count];
            formula.require([!table[a][b], !table[b][c], !table[c][a]]);
        }
        triples.iter().for_each(|&[a, b, c]| formula.require_equal(table[a][b], table[b][c], &[]));
        formula.solve(&[], &mut { u64::MAX }).unwrap().unwrap()
    }

    #[test]
    fn built_in_orders_agree_with_clauses_for_transitivity() {
        let (mut random, mut answers) = (fastrand::Rng::with_seed(1), [0; 2]);
        for _ in 0..200 {
            let mut things = Vec::from_iter(0..14);
            let triples = Vec::from_iter((0..13).map(|_| {
                random.shuffle(&mut things);
                [things[0], things[1], things[2]]
            }));
            let answer = betweenness(14, &triples, true);
            assert_eq!(answer, betweenness(14, &triples, false), "{triples:?}");
            answers[usize::from(answer)] += 1;
        }
        assert!(answers.iter().all(|&count| count > 10), "{answers:?}");
    }
}
