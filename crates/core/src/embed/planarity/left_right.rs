//! The left-right planarity test of de Fraysseix and Rosenstiehl, in Brandes's form.
//!
//! A graph is planar if and only if the back arcs of its palm tree can go left or right without
//! conflict. A stack holds the arcs that are still open, as pairs of intervals that must lie on
//! opposite sides. Linear time.

use super::palm::{NONE, PalmTree, WalkStep};

/// Back arcs on one side, linked from the highest return point to the lowest.
#[derive(Clone, Copy, PartialEq)]
struct Interval {
    low: u32,
    high: u32,
}

const EMPTY: Interval = Interval { low: NONE, high: NONE };

#[derive(Clone, Copy)]
struct ConflictPair {
    left: Interval,
    right: Interval,
}

impl ConflictPair {
    fn swapped(self) -> Self {
        Self { left: self.right, right: self.left }
    }
}

#[derive(Clone, Copy)]
struct ArcState {
    /// The arc that this one's side is relative to.
    reference: u32,
    opposite: bool,
    /// A back arc that reaches this arc's low point.
    lowest: u32,
    /// The height of the stack when the arc was opened.
    floor: u32,
}

pub(super) struct Sides<'a> {
    palm: &'a PalmTree,
    arcs: Vec<ArcState>,
    stack: Vec<ConflictPair>,
}

impl<'a> Sides<'a> {
    /// A side for each arc, or `None` if the graph is not planar.
    pub(super) fn find(palm: &'a PalmTree) -> Option<Self> {
        let unset = ArcState { reference: NONE, opposite: false, lowest: NONE, floor: 0 };
        let mut sides = Self { palm, arcs: vec![unset; palm.arcs.len()], stack: Vec::new() };
        palm.walk(|step| match step {
            WalkStep::Open(arc) => {
                sides.open(arc);
                Some(())
            }
            WalkStep::Close(arc) => sides.close(arc),
        })?;
        Some(sides)
    }

    /// Whether each arc goes left.
    pub(super) fn resolve(mut self) -> Vec<bool> {
        let mut chain = Vec::new();
        for mut arc in 0..self.arcs.len() {
            while self.arcs[arc].reference != NONE {
                chain.push(arc);
                arc = std::mem::replace(&mut self.arcs[arc].reference, NONE) as usize;
            }
            while let Some(dependent) = chain.pop() {
                self.arcs[dependent].opposite ^= self.arcs[arc].opposite;
                arc = dependent;
            }
        }
        self.arcs.iter().map(|arc| arc.opposite).collect()
    }

    /// The return height of `arc`; `None` for no arc.
    fn low(&self, arc: u32) -> Option<u32> {
        self.palm.arcs.get(arc as usize).map(|arc| arc.low)
    }

    fn refer(&mut self, arc: u32, reference: u32) {
        if let Some(state) = self.arcs.get_mut(arc as usize) {
            state.reference = reference;
        }
    }

    fn open(&mut self, arc: u32) {
        self.arcs[arc as usize].floor = self.stack.len() as u32;
        if !self.palm.is_tree_arc(arc) {
            self.arcs[arc as usize].lowest = arc;
            self.stack.push(ConflictPair { left: EMPTY, right: Interval { low: arc, high: arc } });
        }
    }

    fn close(&mut self, arc: u32) -> Option<()> {
        let source = self.palm.arcs[arc as usize].source;
        let node = self.palm.nodes[source as usize];
        let is_tree_arc = self.palm.is_tree_arc(arc);
        if is_tree_arc {
            self.drop_returns_to(node.height);
        }
        if self.low(arc) >= Some(node.height) {
            return Some(());
        }
        if is_tree_arc {
            let ConflictPair { left, right } = *self.stack.last()?;
            let highest = if self.low(left.high) > self.low(right.high) { left } else { right };
            self.refer(arc, highest.high);
        }
        if self.palm.leaving(source)[0] == arc {
            self.arcs[node.entry as usize].lowest = self.arcs[arc as usize].lowest;
            return Some(());
        }
        self.merge(arc, node.entry)
    }

    /// Puts all returns of `arc` on one side, and those of earlier siblings that reach higher on
    /// the other.
    fn merge(&mut self, arc: u32, parent: u32) -> Option<()> {
        let mut merged = ConflictPair { left: EMPTY, right: EMPTY };
        while self.stack.len() > self.arcs[arc as usize].floor as usize {
            let pair = self.stack.pop()?;
            let pair = if pair.left == EMPTY { pair } else { pair.swapped() };
            if pair.left != EMPTY {
                return None;
            }
            if self.low(pair.right.low) > self.low(parent) {
                self.append(&mut merged.right, pair.right);
            } else {
                self.refer(pair.right.low, self.arcs[parent as usize].lowest);
            }
        }
        let conflicts = |sides: &Self, side: Interval| sides.low(side.high) > sides.low(arc);
        while let Some(&pair) = self.stack.last() {
            let pair = if conflicts(self, pair.right) { pair.swapped() } else { pair };
            if conflicts(self, pair.right) {
                return None;
            }
            if !conflicts(self, pair.left) {
                break;
            }
            self.stack.pop();
            self.append(&mut merged.right, pair.right);
            self.append(&mut merged.left, pair.left);
        }
        if merged.left != EMPTY || merged.right != EMPTY {
            self.stack.push(merged);
        }
        Some(())
    }

    fn append(&mut self, upper: &mut Interval, lower: Interval) {
        if *upper == EMPTY {
            *upper = lower;
        } else if lower != EMPTY {
            self.refer(upper.low, lower.high);
            upper.low = lower.low;
        }
    }

    /// Takes the back arcs that end at `height` off the stack.
    fn drop_returns_to(&mut self, height: u32) {
        while let Some(mut pair) = self.stack.pop() {
            let lowest = self.low(pair.left.low).into_iter().chain(self.low(pair.right.low)).min();
            if lowest != Some(height) {
                self.trim(&mut pair.left, pair.right.low, height);
                self.trim(&mut pair.right, pair.left.low, height);
                self.stack.push(pair);
                return;
            }
            if let Some(state) = self.arcs.get_mut(pair.left.low as usize) {
                state.opposite = true;
            }
        }
    }

    fn trim(&mut self, side: &mut Interval, across: u32, height: u32) {
        while self.low(side.high) == Some(height) {
            side.high = self.arcs[side.high as usize].reference;
        }
        if side.high == NONE && side.low != NONE {
            let state = &mut self.arcs[side.low as usize];
            (state.reference, state.opposite) = (across, true);
            side.low = NONE;
        }
    }
}
