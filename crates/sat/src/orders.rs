//! Transitivity as a theory of the solver. It propagates what the n³ clauses would, from two
//! bit matrices.

use batsat::{Theory, TheoryArg, lbool};

use super::Literal;

/// A linear order in a [`Formula`](super::Formula).
#[derive(Clone, Copy, Debug)]
pub struct Order(usize);

#[derive(Clone, Copy, PartialEq)]
enum Precedence {
    Unused,
    Known(bool),
    Open(Literal),
}

struct OrderMatrix {
    count: usize,
    words: usize,
    pairs: Vec<Precedence>,
    /// For each thing, those that are now after it and those before it.
    rows: [Vec<u64>; 2],
}

impl OrderMatrix {
    fn flip(&mut self, a: usize, b: usize) {
        self.rows[0][a * self.words + b / 64] ^= 1 << (b % 64);
        self.rows[1][b * self.words + a / 64] ^= 1 << (a % 64);
    }

    fn set(&mut self, [a, b]: [usize; 2], forward: Precedence, backward: Precedence) {
        (self.pairs[a * self.count + b], self.pairs[b * self.count + a]) = (forward, backward);
    }
}

#[derive(Default)]
pub(super) struct OrderTheory {
    matrices: Vec<OrderMatrix>,
    /// For each variable of an order: that order, and the pair that it puts in order if it is true.
    meanings: Vec<Option<(u32, [u32; 2])>>,
    /// For each variable that was propagated, the one or two literals that imply it.
    reasons: Vec<[Literal; 2]>,
    /// The pairs that are in the matrices, each with its place on the solver's trail.
    entered: Vec<(usize, usize, [usize; 2])>,
    /// How much of the trail has been read, now and as each level began.
    read: usize,
    levels: Vec<usize>,
}

impl OrderTheory {
    pub(super) fn add(
        &mut self,
        count: usize,
        known: impl Fn(usize, usize) -> Option<bool>,
    ) -> Order {
        let words = count.div_ceil(64);
        let rows = [(); 2].map(|()| vec![0; count * words]);
        let mut matrix =
            OrderMatrix { count, words, pairs: vec![Precedence::Unused; count * count], rows };
        for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
            if let Some(is_first) = known(a, b) {
                matrix.set([a, b], Precedence::Known(is_first), Precedence::Known(!is_first));
                if is_first { matrix.flip(a, b) } else { matrix.flip(b, a) }
            }
        }
        self.matrices.push(matrix);
        Order(self.matrices.len() - 1)
    }

    pub(super) fn known_literal(
        &self,
        order: Order,
        [a, b]: [usize; 2],
        truth: Literal,
    ) -> Option<Literal> {
        let matrix = &self.matrices[order.0];
        match matrix.pairs[a * matrix.count + b] {
            Precedence::Unused => (a == b).then_some(!truth),
            Precedence::Known(value) => Some(truth ^ !value),
            Precedence::Open(literal) => Some(literal),
        }
    }

    pub(super) fn literal(
        &mut self,
        order: Order,
        [a, b]: [usize; 2],
        truth: Literal,
        fresh: impl FnOnce() -> Literal,
    ) -> Literal {
        self.known_literal(order, [a, b], truth).unwrap_or_else(|| {
            // Variables are tried as false first, which leaves things in the order of their numbers.
            let (literal, pair) = (fresh(), [a.max(b), a.min(b)]);
            self.matrices[order.0].set(pair, Precedence::Open(literal), Precedence::Open(!literal));
            let index = literal.var().idx() as usize;
            self.meanings.resize(index + 1, None);
            self.reasons.resize(index + 1, [truth; 2]);
            self.meanings[index] = Some((order.0 as u32, pair.map(|thing| thing as u32)));
            literal ^ (a < b)
        })
    }

    /// Reads the trail afresh, since there may be new pairs to propagate to.
    pub(super) fn restart(&mut self) {
        self.forget_from(0);
    }

    fn forget_from(&mut self, place: usize) {
        while let Some((_, order, [a, b])) = self.entered.pop_if(|entry| entry.0 >= place) {
            self.matrices[order].flip(a, b);
        }
        self.read = place;
    }

    /// `cause` put `a` before `b`. Draws all conclusions from that and one more pair.
    fn conclude(
        &mut self,
        order: usize,
        [a, b]: [usize; 2],
        cause: Literal,
        solver: &mut TheoryArg,
    ) {
        let matrix = &self.matrices[order];
        for (side, near, far) in [(0, b, a), (1, a, b)] {
            let pair = |thing: usize, other: usize| {
                let [a, b] = if side == 0 { [thing, other] } else { [other, thing] };
                matrix.pairs[a * matrix.count + b]
            };
            for word in 0..matrix.words {
                let row = |thing: usize| matrix.rows[side][thing * matrix.words + word];
                let mut news = row(near) & !row(far);
                while news != 0 {
                    let third = 64 * word + news.trailing_zeros() as usize;
                    news &= news - 1;
                    let second = if let Precedence::Open(literal) = pair(near, third) {
                        literal
                    } else {
                        cause
                    };
                    match pair(far, third) {
                        Precedence::Known(false) => {
                            return solver.raise_conflict(&[!cause, !second], false);
                        }
                        Precedence::Open(implied)
                            if solver.value(implied.var()) == lbool::UNDEF =>
                        {
                            self.reasons[implied.var().idx() as usize] = [cause, second];
                            solver.propagate(implied);
                        }
                        Precedence::Open(implied)
                            if (solver.value(implied.var()) == lbool::TRUE) != implied.sign() =>
                        {
                            return solver.raise_conflict(&[!cause, !second, implied], false);
                        }
                        _ => {}
                    }
                }
            }
        }
    }
}

impl Theory for OrderTheory {
    fn final_check(&mut self, solver: &mut TheoryArg) {
        self.partial_check(solver);
    }

    fn create_level(&mut self) {
        self.levels.push(self.read);
    }

    fn pop_levels(&mut self, count: usize) {
        let kept = self.levels.len() - count;
        if let Some(&place) = self.levels.get(kept) {
            self.forget_from(place);
        }
        self.levels.truncate(kept);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn partial_check(&mut self, solver: &mut TheoryArg) {
        while solver.is_ok()
            && let Some(&literal) = solver.model().get(self.read)
        {
            if let Some(&Some((order, [a, b]))) = self.meanings.get(literal.var().idx() as usize) {
                let order = order as usize;
                let [a, b] =
                    if literal.sign() { [a, b] } else { [b, a] }.map(|thing| thing as usize);
                self.matrices[order].flip(a, b);
                self.entered.push((self.read, order, [a, b]));
                self.conclude(order, [a, b], literal, solver);
            }
            self.read += 1;
        }
    }

    fn explain_propagation(&mut self, literal: Literal) -> &[Literal] {
        &self.reasons[literal.var().idx() as usize]
    }
}
