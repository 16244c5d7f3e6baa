//! The whole spectrum of a graph.

use toroidal_core::Control;

use crate::eigen::Pencil;
use crate::eigenvalues::{BlockSize, Eigenvalues, all_of_blocks};
use crate::laplacian::components;
use crate::{Error, Laplacian, characters};

impl Eigenvalues {
    /// All of them, for a graph whose components are small, or which its symmetries split into small blocks.
    pub fn all_of(laplacian: &Laplacian, control: &Control) -> Result<Self, Error> {
        let (laplacian, scale) = laplacian.scaled(None);
        let all = if let Some(split) = characters::Split::of(&laplacian) {
            all_of_blocks(&split.sizes(), |index| split.block(index).pencil().dense(), control)
        } else {
            let (components, rank) = components(&laplacian.graph);
            let sizes = Vec::from_iter(
                components.iter().map(|own| BlockSize { order: own.len(), copies: 1 }),
            );
            let matrix =
                |index: usize| Pencil::of_component(&laplacian, &components[index], &rank).dense();
            all_of_blocks(&sizes, matrix, control)
        };
        Ok(all?.mapped(0.0, if laplacian.is_normalised { 1.0 } else { scale }))
    }
}
