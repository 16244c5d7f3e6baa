//! Writers of data, pictures and models, and files that are replaced whole or not at all.

mod answers;
mod codes;
mod data;
mod edge_list;
mod eigenvectors;
mod escape;
mod file;
mod gltf;
mod html;
mod json;
mod kind;
mod markup;
mod obj;
mod pdb;
mod pdf;
mod ply;
mod png;
mod shapes;
mod stl;
mod surfaces;
mod svg;
mod tikz;
mod view;

pub use answers::{XyzReport, write_upward_json};
pub(crate) use codes::PLAIN_HEADER;
pub use data::Data;
pub use escape::csv_field;
pub use file::OutputFile;
pub use json::{write_embedding_json, write_json};
pub use kind::FileKind;
pub use surfaces::{GenusReport, SurfaceReport, TilingReport, write_graph_json};

pub use view::{Export, View, Views};
