//! The quotient of a Cayley graph by an abelian subgroup H, which acts from the left.
//!
//! Each right coset Hg is a vertex, and has a representative g. If gs = hg′ for a step s, the arc from Hg to Hg′ has the
//! *voltage* h.

use std::collections::HashMap;

use rayon::prelude::*;
use toroidal_core::Control;
use toroidal_core::unstable::{Element, StabiliserChain};

use super::{AbelianSubgroup, CharacterClass};
use crate::Halt;
use crate::colouring::carried;

const MOST_VERTICES: u128 = 1 << 24;
const MOST_ARCS: u128 = 1 << 27;
/// The colourings of an orbit take at most so many numbers.
const MOST_NUMBERS: usize = 1 << 27;

/// See the top of this file.
pub struct VoltageGraph {
    /// The number of its vertices.
    pub order: usize,
    /// For each vertex and then each step, the head of the arc and the number of its voltage.
    pub arcs: Vec<[u32; 2]>,
    /// The characters of H.
    pub classes: Vec<CharacterClass>,
}

fn check_size(vertices: u128, degree: usize) -> Result<(), Halt> {
    let most = MOST_VERTICES.min(MOST_ARCS / degree.max(1) as u128);
    let refusal = || {
        Halt::failed(format_args!(
            "its spectrum needs a block of {vertices} rows, and the most is {most}"
        ))
    };
    (vertices <= most).then_some(()).ok_or_else(refusal)
}

impl VoltageGraph {
    pub(super) fn of_cosets(
        chain: &StabiliserChain,
        subgroup: &AbelianSubgroup,
        steps: &[Element],
        control: &Control,
    ) -> Result<Self, Halt> {
        let order = chain.order() / subgroup.elements.len() as u128;
        check_size(order, steps.len())?;
        control.report("cosets", None);
        // An element is b·t, for b in the stabiliser that holds H, and its number is that of b plus that of t.
        let stabiliser = chain.order_at(subgroup.depth) as u64;
        let (mut places, mut representatives) = (vec![None; stabiliser as usize], Vec::new());
        let (base, arithmetic) = (chain.base(), chain.arithmetic());
        for number in 0..stabiliser {
            if places[number as usize].is_none() {
                control.check()?;
                let b = chain.element(number);
                for (h, voltage) in subgroup.elements.iter().zip(0..) {
                    let image = |&point: &u64| arithmetic.image(arithmetic.image(point, h), &b);
                    let product = chain.number(&mut Vec::from_iter(base.iter().map(image)));
                    places[product as usize] = Some([representatives.len() as u32, voltage]);
                }
                representatives.push(number);
            }
        }
        let (count, mut arcs) = (representatives.len(), vec![[0; 2]; order as usize * steps.len()]);
        arcs.par_chunks_mut(steps.len().max(1)).enumerate().try_for_each(|(vertex, arcs)| {
            let images = chain
                .images((vertex / count) as u64 * stabiliser + representatives[vertex % count]);
            for (arc, step) in arcs.iter_mut().zip(steps) {
                let mut images = images.clone();
                chain.apply(step, &mut images);
                let number = chain.number(&mut images);
                let [coset, voltage] = places[(number % stabiliser) as usize].unwrap_or_default();
                *arc = [(number / stabiliser) as u32 * count as u32 + coset, voltage];
            }
            control.check()
        })?;
        Ok(Self { order: order as usize, arcs, classes: subgroup.classes.clone() })
    }

    /// The graph on the rearrangements of some `colours`, with H trivial.
    pub(super) fn of_orbit(
        colours: Vec<u32>,
        steps: &[Element],
        control: &Control,
    ) -> Result<Self, Halt> {
        let (mut numbers, mut found, mut arcs) =
            (HashMap::from([(colours.clone(), 0)]), vec![colours], Vec::new());
        let mut done = 0;
        while let Some(own) = found.get_mut(done).map(std::mem::take) {
            control.check()?;
            control.report("orbit", None);
            if found.len() * own.len() > MOST_NUMBERS
                || check_size(found.len() as u128, steps.len()).is_err()
            {
                return Err(Halt::failed(format_args!(
                    "the orbit has over {done} colourings, too many for its spectrum"
                )));
            }
            for step in steps {
                let head = numbers.entry(carried(&own, step)).or_insert_with_key(|new| {
                    found.push(new.clone());
                    found.len() as u32 - 1
                });
                arcs.push([*head, 0]);
            }
            done += 1;
        }
        Ok(Self { order: done, arcs, classes: vec![CharacterClass::trivial()] })
    }
}
