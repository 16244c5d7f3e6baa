//! Graphs, maps and drawings on the torus, with an exact test that a drawing has no crossing.
//!
//! A [`Graph`] knows only which vertices are joined. A [`Map`] adds the cyclic order of the edges
//! at each vertex. A [`Drawing`] has a position for each vertex and a [`Wrap`] for each edge.
//! Most programs want the `toroidal` crate, which puts these together.

mod annotation;
mod automorphisms;
#[doc(hidden)]
pub mod backend;
mod certificate;
mod control;
mod drawing;
mod embed;
mod error;
mod generate;
mod graph;
mod group;
mod invariants;
mod layout;
mod named_enum;
mod net;
mod operation;
mod restriction;
mod setting;
mod space;
mod subject;
mod surface;
mod topology;

pub use annotation::Annotation;
pub use automorphisms::random_automorphisms;
pub use backend::BackendError;
pub use certificate::{Certificate, Fault, Pose};
pub use control::{Control, Progress, Stopped};
pub use drawing::{Cell, Drawing, Point};
pub use embed::{Embeddings, Refutation, TorusTest, Verdict};
#[doc(hidden)]
pub use embed::{TorusTest as Answer, TorusTest as LeastGenus};
pub use error::Error;
pub use generate::{
    CayleyMap, FAMILIES, Relation, famous_names, named, named_graph, named_group,
    named_schreier_graph,
};
pub use graph::{
    Attribute, Attributes, DEFAULT_SIZE_LIMIT, Dart, Edge, Face, Forest, Graph, Handle, Labels,
    Subgraph, Table, Vertex, Weights, check_size,
};
pub use group::{Colouring, Cosets, Generator, Permutation, UnlistedGroup};
pub use invariants::{MapDescription, Regularity};
pub use net::Net;
pub use operation::Operation;
pub use setting::Setting;
pub use space::{SpaceCheck, SpaceDrawing, SpaceFault};
pub use subject::Subject;
pub use surface::{Corner, Curvature, SurfaceCheck, SurfaceDrawing};
pub use topology::{Embedding, FaceList, Flag, Map, Singularity, Wrap};

/// What only the other crates of the workspace need. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::annotation::{EDGE_STYLE_KEYS, EdgeStyle, Field, FieldValues, Mark, Names};
    pub use crate::embed::{
        GenusBounds, GenusEffort, Surfaces, TINY, all_maps, blocks, genus_distribution, has_girth,
        least_genus, proved_girth, tiny_verdicts,
    };
    pub use crate::generate::{CayleyViewpoint, named_unlisted, net_names, not_in_group, random};
    pub use crate::graph::{BreadthFirst, DisjointSets};
    pub use crate::group::arithmetic::{Arithmetic, Element};
    pub use crate::group::random_elements::RandomElements;
    pub use crate::group::stabiliser_chain::{ChainLevel, StabiliserChain};
    pub use crate::group::unlisted::{ConcreteGroup, GroupForm, MOST_ORDER};
    pub use crate::invariants::{diameter, girth, is_bipartite};
    pub use crate::layout::{Renumbering, STRAIGHT_UP_TO, Scaffold};
    pub use crate::named_enum::choose;
    pub use crate::net::{Crystal, Node, Placement};
    pub use crate::space::closed_surface;
    pub use crate::subject::{TANNER, not_listed};
    pub use crate::surface::regular_polygons::RegularPolygons;
    pub use crate::surface::{
        Domain, DomainSide, Isometry, SURFACE_TOLERANCE, SurfacePoint, Tiling, TilingFace,
        TilingVertex, ViewRange, Viewpoint,
    };
}
