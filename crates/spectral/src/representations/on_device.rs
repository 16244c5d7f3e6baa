//! The recurrence on a device, in `f32`. It clears the blocks that have no eigenvalue that is wanted, which is most of the
//! work. The CPU solves the few others in `f64`.

use toroidal_core::backend::{LANES, Panel, Step, Sum, Workspace};

use super::recurrence::{Clearance, SignedBlock};
use super::words::Word;
use crate::{Error, Solver};

/// Rounding in `f32` moves no eigenvalue by this share of the norm.
const MARGIN: f64 = 1e-4;
const MOST_STEPS: usize = 3000;

/// Whether the device has shown that all eigenvalues are above the `ceiling`. Only one that was asked for is used.
pub(super) fn is_clear(block: SignedBlock, ceiling: f64, solver: &Solver) -> Result<bool, Error> {
    let Some(device) = solver.accelerator.filter(|own| !own.is_optional() && ceiling.is_finite())
    else {
        return Ok(false);
    };
    let (levels, words) = block.block.as_words();
    let work = &mut *device.workspace(&levels, 2)?;
    let mut clearance = Clearance::new(ceiling + MARGIN * block.norm, block.block.order());
    let [mut previous, mut current] = [2, 3].map(|index| Panel { depth: 0, index });
    let (none, seed) = ([0.0; LANES], solver.seed as u32);
    work.run(current, Step::Fill { keep: none, gain: [1.0; LANES], offset: none, seed });
    let mut beta = normalise(work, current)?;
    for _ in 0..MOST_STEPS {
        solver.control.check()?;
        scale(work, previous, -beta);
        for word in &words {
            let image = product(work, word, current);
            add(work, previous, block.sign, image);
        }
        let alpha = dot(work, previous, current)?;
        add(work, previous, -alpha, current);
        beta = normalise(work, previous)?;
        std::mem::swap(&mut previous, &mut current);
        if let Some(is_clear) = clearance.after([alpha, beta]) {
            return Ok(is_clear);
        }
    }
    Ok(false)
}

/// Each letter is a level, and a panel is multiplied by its matrix on the way there.
fn product(work: &mut dyn Workspace, word: &Word, start: Panel) -> Panel {
    word.iter().enumerate().fold(start, |from, (at, &letter)| {
        let out = Panel { depth: letter.into(), index: at % 2 };
        work.run(out, Step::Residual { from, shift: [0.0; LANES], right: None });
        out
    })
}

fn add(work: &mut dyn Workspace, sum: Panel, factor: f64, from: Panel) {
    work.run(sum, Step::Add { keep: [1.0; LANES], gain: [factor; LANES], from, is_scaled: false });
}

fn scale(work: &mut dyn Workspace, x: Panel, factor: f64) {
    work.run(
        x,
        Step::Fill { keep: [factor; LANES], gain: [0.0; LANES], offset: [0.0; LANES], seed: 0 },
    );
}

fn dot(work: &mut dyn Workspace, x: Panel, y: Panel) -> Result<f64, Error> {
    work.sum(Sum::Dots(x, y));
    Ok(work.sums()?[0][0])
}

fn normalise(work: &mut dyn Workspace, x: Panel) -> Result<f64, Error> {
    let length = dot(work, x, x)?.sqrt();
    scale(work, x, length.max(1e-30).recip());
    Ok(length)
}
