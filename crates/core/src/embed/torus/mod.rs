//! The complete search for cellular torus embeddings: a first subgraph is embedded in every way,
//! and each embedding is extended bridge by bridge.

mod bridge;
mod bridge_queue;
mod ear;
mod extension;
mod isomorphs;
mod partial_embedding;
mod search;
mod whole_bridge;

pub(super) use extension::Wanted;
pub(super) use search::TorusSearch;
