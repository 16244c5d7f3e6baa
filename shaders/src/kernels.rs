//! The compute stages as `toroidal-gpu` runs them. They may change in any release.

/// A compute stage.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    /// The name of its file.
    pub name: &'static str,
    /// That file, after those whose declarations it uses.
    pub source: &'static str,
}

macro_rules! kernel {
    ($name:literal $(, $before:literal)*) => {
        Kernel {
            name: $name,
            source: concat!(
                $(include_str!(concat!("../", $before, ".wgsl")),)*
                include_str!(concat!("../", $name, ".wgsl"))
            ),
        }
    };
}

/// The stages that work on panels of any width.
#[derive(Clone, Copy, Debug)]
pub struct PanelKernels {
    /// A product with a sparse matrix, and what is made of it.
    pub step: Kernel,
    /// The part of a product that reads another segment.
    pub carry: Kernel,
    /// The part of a product in long rows.
    pub hubs: Kernel,
    /// Adds one panel to another.
    pub add: Kernel,
    /// Writes random numbers and constants.
    pub fill: Kernel,
    /// Inner products, vector by vector.
    pub dots: Kernel,
    /// The sum of each vector, weighted by the masses.
    pub means: Kernel,
}

macro_rules! panel_kernels {
    ($width:literal) => {
        PanelKernels {
            step: kernel!("step", $width, "panel"),
            carry: kernel!("carry", $width, "panel", "runs"),
            hubs: kernel!("hubs", $width, "panel", "runs", "reduce"),
            add: kernel!("add", $width, "panel"),
            fill: kernel!("fill", $width, "panel"),
            dots: kernel!("dots", $width, "panel", "reduce"),
            means: kernel!("means", $width, "panel", "reduce"),
        }
    };
}

/// For panels of 16 vectors.
pub const WIDE: PanelKernels = panel_kernels!("wide");
/// For panels of 2 vectors.
pub const NARROW: PanelKernels = panel_kernels!("narrow");
/// The Gram matrices of wide panels.
pub const GRAMS: Kernel = kernel!("grams", "panel");
/// Linear combinations of wide panels.
pub const COMBINE: Kernel = kernel!("combine", "panel");
/// Adds up the sums of many workgroups.
pub const TOTAL: Kernel = kernel!("total", "panel", "reduce");
/// One epoch of the stress layout.
pub const PULL: Kernel = kernel!("pull");
/// One layer of the search of a group.
pub const SCATTER: Kernel = kernel!("scatter");
/// Averages many small maps, each in workgroup memory.
pub const AVERAGE_TILES: Kernel = Kernel { name: "average_tiles", source: crate::AVERAGE_TILES };
/// Moves the vertices of a scene to where averaging has brought them.
pub const PLACE: Kernel = Kernel { name: "place", source: crate::PLACE };
/// Counts the compute passes that ran to their end.
pub const STAMP: Kernel = kernel!("stamp");

/// All of them.
pub fn all() -> Vec<Kernel> {
    let of_panels = [WIDE, NARROW].into_iter().flat_map(|own| {
        let PanelKernels { step, carry, hubs, add, fill, dots, means } = own;
        [step, carry, hubs, add, fill, dots, means]
    });
    of_panels.chain([GRAMS, COMBINE, TOTAL, PULL, SCATTER, AVERAGE_TILES, PLACE, STAMP]).collect()
}
