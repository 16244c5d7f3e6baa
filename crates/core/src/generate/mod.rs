//! Graphs that the program makes: famous ones, families, Cayley graphs and random maps.

mod cover;
mod families;
mod group;
pub mod random;

pub use families::{
    FAMILIES, famous_names, named, named_graph, named_group, named_schreier_graph, named_unlisted,
    net_names,
};
pub use group::{CayleyMap, CayleyViewpoint, Relation, not_in_group};
