//! Splits the functions on a Cayley graph or an orbit into spaces that its adjacency matrix keeps.

mod abelian;
mod voltage_graph;

use toroidal_core::Control;
use toroidal_core::unstable::{ConcreteGroup, Element, StabiliserChain};

use crate::Halt;
use crate::chain::chain_of;
use crate::colouring::PointColours;
use crate::schreier_graph::steps_of;
use abelian::AbelianSubgroup;
pub use abelian::CharacterClass;
pub use voltage_graph::VoltageGraph;

/// Permutations of more points have words that are too long for Young's form.
const MOST_POINTS: usize = 64;

/// The whole symmetric or alternating group on some points.
pub struct SymmetricAction {
    /// The generators and their inverses, each once, on the points that they move.
    pub steps: Vec<Element>,
    /// How many points have each colour. For the Cayley graph, each point has a colour of its own.
    pub colour_counts: Vec<usize>,
    /// Whether only half of the rearrangements of those colours are reached.
    pub is_half: bool,
}

/// The spaces.
pub enum Representations {
    /// The irreducible ones.
    Symmetric(SymmetricAction),
    /// Those that are induced from the characters of an abelian subgroup.
    Induced(VoltageGraph),
}

impl Representations {
    /// For the Cayley graph of `group`, or for the `orbit` of a colouring. A space with r rows is taken to cost r to
    /// the power `exponent`.
    pub fn of(
        group: &ConcreteGroup,
        orbit: Option<&str>,
        exponent: i32,
        control: &Control,
    ) -> Result<Self, Halt> {
        let arithmetic = &group.arithmetic;
        let steps = Vec::from_iter(steps_of(group, false).into_iter().map(|step| step.element));
        let colours = orbit.map(|text| PointColours::parse(text, arithmetic)).transpose()?;
        let colours = colours.map(|own| own.colours);
        let moves = |&point: &usize| steps.iter().any(|step| step[point] as usize != point);
        let moved = Vec::from_iter((0..arithmetic.degree().unwrap_or(0)).filter(moves));
        let is_few = (2..=MOST_POINTS).contains(&moved.len());
        let chain = if is_few || (colours.is_none() && group.least_order <= u64::MAX.into()) {
            let most_order = if is_few { u128::MAX } else { u64::MAX.into() };
            chain_of(arithmetic, &group.generators, most_order, control)?
        } else {
            None
        };
        let symmetric = chain.as_ref().filter(|_| is_few);
        let symmetric = symmetric.and_then(|own| symmetric_action(own, &steps, &moved, &colours));
        Ok(match (symmetric, colours, chain) {
            (Some(action), ..) => Self::Symmetric(action),
            (None, Some(colours), _) => {
                Self::Induced(VoltageGraph::of_orbit(colours, &steps, control)?)
            }
            (None, None, Some(chain)) if chain.order() <= u64::MAX.into() => {
                let subgroup = AbelianSubgroup::best_in(&chain, exponent, control)?;
                Self::Induced(VoltageGraph::of_cosets(&chain, &subgroup, &steps, control)?)
            }
            _ => return Err(Halt::failed("the group is too large for its spectrum")),
        })
    }
}

/// `None` unless the group holds all even permutations of the points that are `moved`.
fn symmetric_action(
    chain: &StabiliserChain,
    steps: &[Element],
    moved: &[usize],
    colours: &Option<Vec<u32>>,
) -> Option<SymmetricAction> {
    let (count, levels) = (moved.len(), chain.levels());
    // Only those two groups take any n − 2 points to any others.
    let is_full = levels.iter().enumerate().all(|(depth, own)| own.forth.len() == count - depth);
    (is_full && levels.len() + 2 >= count).then_some(())?;
    let rank = |point: u32| moved.partition_point(|&other| other < point as usize) as u32;
    let steps = steps.iter().map(|step| moved.iter().map(|&point| rank(step[point])).collect());
    let colour = |&point: &usize| colours.as_ref().map_or(point as u32, |own| own[point]);
    let mut sorted = Vec::from_iter(moved.iter().map(colour));
    sorted.sort_unstable();
    let colour_counts = Vec::from_iter(sorted.chunk_by(u32::eq).map(<[u32]>::len));
    let is_half = levels.len() + 2 == count && colour_counts.len() == count;
    Some(SymmetricAction { steps: steps.collect(), colour_counts, is_half })
}
