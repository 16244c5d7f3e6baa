//! The WGSL compute shaders of toroidal, one stage a file. Each has the entry point `main`.

/// Averages many small maps, each in workgroup memory.
pub const AVERAGE_TILES: &str =
    concat!(include_str!("../relax.wgsl"), include_str!("../average_tiles.wgsl"));

/// One sweep of averaging over part of a large map, through storage buffers.
pub const AVERAGE_SLAB: &str =
    concat!(include_str!("../relax.wgsl"), include_str!("../average_slab.wgsl"));

/// One factor of a polynomial filter on part of a block of vectors.
pub const FILTER_BLOCK: &str = include_str!("../filter_block.wgsl");
