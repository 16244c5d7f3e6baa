//! The names of all that a user can set. Requests are filled by them, and messages point to them.

use std::fmt;

macro_rules! settings {
    ($($(#[$about:meta])* $setting:ident = $name:literal,)*) => {
        /// One thing that a user can set. It is a flag of the command and a keyword in Python.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$about])* $setting,)*
        }

        impl Setting {
            /// Its name, such as `time-limit`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$setting => $name,)*
                }
            }

            /// The setting with this name.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$setting),)*
                    _ => None,
                }
            }
        }
    };
}

settings! {
    /// What runs the eigensolver, the averaging and the stress layout.
    Backend = "backend",
    /// The number of threads.
    Threads = "threads",
    /// The seed of all random choices.
    Seed = "seed",
    /// The seconds for each graph.
    TimeLimit = "time-limit",
    /// The most vertices plus edges of one graph.
    MaxSize = "max-size",
    /// How deep a file may nest.
    MaxDepth = "max-depth",
    /// How many times its size a file may unpack to.
    MaxRatio = "max-ratio",
    /// The verdicts whose graphs are passed through.
    Keep = "keep",
    /// The format of the input.
    Format = "format",
    /// Take only the graph of a map or a drawing.
    IgnoreEmbedding = "ignore-embedding",
    /// Drop loops and parallel edges.
    Simplify = "simplify",
    /// Take only the component with the most vertices.
    LargestComponent = "largest-component",
    /// Operations on a map, such as the dual.
    Operation = "operation",
    /// How many cells of a periodic net make the torus.
    Cells = "cells",
    /// The number of handles or crosscaps of the embeddings.
    Genus = "genus",
    /// Count the rotation systems of each genus.
    Distribution = "distribution",
    /// Take each edge as an arc.
    Directed = "directed",
    /// Which share of a stream is taken.
    Shard = "shard",
    /// Label the elements of a group with words.
    Words = "words",
    /// The subgroup of a Schreier graph.
    Subgroup = "subgroup",
    /// Do not weld a mesh.
    KeepSeams = "keep-seams",
    /// Use the weights of the edges.
    Weights = "weights",
    /// Take the normalised Laplacian.
    Normalised = "normalised",
    /// Take the adjacency matrix.
    Adjacency = "adjacency",
    /// The method of the task.
    Method = "method",
    /// The surface to draw on.
    Surface = "surface",
    /// How far from the identity a tiling or a search reaches.
    Radius = "radius",
    /// A colouring of the points, whose rearrangements are the vertices.
    Orbit = "orbit",
    /// The folder that holds the rows of a search.
    Folder = "folder",
    /// The most memory that a search may use.
    Memory = "memory",
    /// The element to find a word for.
    Element = "element",
    /// The cyclic order of a Cayley map.
    Rotation = "rotation",
    /// What a graph that does not embed is drawn for.
    Prefer = "prefer",
    /// The subgroups to draw a group by.
    Cosets = "cosets",
    /// What each vertex is averaged with.
    Averaging = "averaging",
    /// The number of plain iterations of averaging.
    Iterations = "iterations",
    /// An automorphism to keep.
    Automorphism = "automorphism",
    /// The two planes to draw from.
    Planes = "planes",
    /// Every embedding, surface or eigenvalue, and not just one.
    All = "all",
    /// Find a minimal subgraph that does not embed.
    Obstruction = "obstruction",
    /// Files get that subgraph in place of the graph.
    ObstructionOnly = "obstruction-only",
    /// Count crosscaps.
    NonOrientable = "non-orientable",
    /// How many eigenvalues or planes.
    Count = "count",
    /// The highest eigenvalues.
    Highest = "highest",
    /// The dimensions of a spectral drawing.
    Dimensions = "dimensions",
    /// What an xyz layout is chosen for.
    Optimize = "optimize",
    /// Constructions of xyz graphs.
    Construct = "construct",
    /// A graph to take the connected sum with.
    Sum = "sum",
    /// Draw an xyz surface in the flat cell.
    Flat = "flat",
    /// Whether the torus of an upward drawing lies or stands.
    Torus = "torus",
    /// The torus on which the arcs of a checked drawing must rise.
    Upward = "upward",
    /// Pictures in 3D.
    ThreeD = "3d",
    /// The size of a picture.
    Size = "size",
    /// The colours of the page.
    Theme = "theme",
    /// When to show labels.
    Labels = "labels",
    /// The colours of the edges.
    Colours = "colours",
    /// Also draw the dual.
    Dual = "dual",
    /// Leave the faces blank.
    NoTints = "no-tints",
    /// How far the copies of the cell are shown.
    Copies = "copies",
    /// How far the cell is rolled up.
    Roll = "roll",
    /// The radii of the torus.
    Radii = "radii",
    /// Exchange the two directions of the torus.
    Swap = "swap",
    /// How well the torus hides what is behind it.
    Opacity = "opacity",
    /// Where a 3D picture is seen from.
    Camera = "camera",
    /// What colours the vertices.
    ColourBy = "colour-by",
    /// A word, a path, or some vertices, edges or faces that stand out.
    Highlight = "highlight",
    /// The generators whose edges are shown.
    Generators = "generators",
    /// Draw every edge between cosets.
    NoBands = "no-bands",
    /// The model of the hyperbolic plane.
    Model = "model",
    /// The outline of the flat torus.
    Cell = "cell",
    /// Where that outline lies.
    Shift = "shift",
    /// The generators whose edges decide the layout.
    LayoutBy = "layout-by",
    /// What is written at a vertex, an edge or a face.
    Name = "name",
    /// Leave out the colours, styles and labels that a file gives.
    NoStyles = "no-styles",
    /// The size of the type.
    TypeSize = "type-size",
    /// The width of the edges.
    LineWidth = "line-width",
    /// Where the legend stands.
    Legend = "legend",
    /// Set what stands between dollar signs as mathematics.
    Math = "math",
    /// Put many pictures on one page.
    Sheet = "sheet",
    /// Leave the surface out of a solid.
    WireFrame = "wire-frame",
}

/// Messages spell it as the command's flag, so that the manual and every front use the same words.
impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "--{}", self.name())
    }
}
