//! The formats that describe nodes and edges with their attributes: DOT, GML, GraphML and GEXF.

pub(super) mod dot;
mod dot_defaults;
mod dot_tokens;
pub(super) mod gexf;
pub(super) mod gml;
pub(super) mod graphml;
mod xml;

use toroidal_core::Subject;

use crate::ReadError;

/// A graph or the end of the text, and the number of bytes up to there or to the error.
pub(super) type Parsed = (Result<Option<Subject>, ReadError>, usize);
