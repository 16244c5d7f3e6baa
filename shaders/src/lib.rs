//! The WGSL of toroidal, one stage a file. Each compute stage has the entry point `main`.

#[doc(hidden)]
pub mod kernels;

/// Averages many small maps, each in workgroup memory.
pub const AVERAGE_TILES: &str =
    concat!(include_str!("../relax.wgsl"), include_str!("../average_tiles.wgsl"));

/// One sweep of averaging over part of a large map, through storage buffers.
#[deprecated = "toroidal does not run it; it is kept for programs that do"]
pub const AVERAGE_SLAB: &str =
    concat!(include_str!("../relax.wgsl"), include_str!("../deprecated/average_slab.wgsl"));

/// One factor of a polynomial filter on part of a block of vectors.
#[deprecated = "toroidal does not run it; it is kept for programs that do"]
pub const FILTER_BLOCK: &str = include_str!("../deprecated/filter_block.wgsl");

/// Moves the vertices of a scene to where averaging has brought them.
pub const PLACE: &str = include_str!("../place.wgsl");

/// Renders the rolled sheet.
pub const SHEET: &str = concat!(include_str!("../scene.wgsl"), include_str!("../sheet.wgsl"));

/// Renders a surface that is given by a mesh.
pub const MESH: &str = concat!(include_str!("../scene.wgsl"), include_str!("../mesh.wgsl"));

/// Renders edges, arrowheads and vertices.
pub const PIECES: &str = concat!(include_str!("../scene.wgsl"), include_str!("../pieces.wgsl"));

/// Paints and shrinks the texture of the sheet.
pub const SKIN: &str = include_str!("../skin.wgsl");

/// Renders a tiling of the sphere or a plane.
pub const TILING: &str = include_str!("../tiling.wgsl");
