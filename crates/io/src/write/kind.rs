//! The kinds of file that are written, told by their extensions.

use std::io;
use std::path::Path;

/// A kind of file that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FileKind {
    /// Our own JSON, which holds everything.
    Json,
    /// A vector picture.
    Svg,
    /// A picture in pixels.
    Png,
    /// A 3D model as Wavefront OBJ.
    Obj,
    /// A 3D model as glTF text.
    Gltf,
    /// A 3D model as binary glTF.
    Glb,
    /// A vector picture, with its text as outlines.
    Pdf,
    /// A TikZ picture, which can be compiled alone or read with `\input`.
    Tikz,
    /// A molecule of carbon atoms.
    Pdb,
    /// Graphviz's DOT, with positions where there are some.
    Dot,
    /// GraphML, with positions where there are some.
    GraphMl,
    /// graph6.
    Graph6,
    /// sparse6.
    Sparse6,
    /// digraph6.
    Digraph6,
    /// planar_code, which holds a map.
    PlanarCode,
    /// Two labels on each line.
    Edges,
    /// The same with commas and a header, for spreadsheets. Of a spectrum it holds the eigenvectors.
    Csv,
    /// numpy's arrays, which hold only eigenvectors.
    Npy,
    /// A 3D model as binary PLY, in colour.
    Ply,
    /// One page for a browser, on which the views can be moved.
    Html,
    /// A watertight solid as binary STL, in millimetres.
    Stl,
}

impl FileKind {
    /// Each kind with an extension that selects it.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("json", Self::Json),
        ("svg", Self::Svg),
        ("png", Self::Png),
        ("obj", Self::Obj),
        ("gltf", Self::Gltf),
        ("glb", Self::Glb),
        ("ply", Self::Ply),
        ("stl", Self::Stl),
        ("html", Self::Html),
        ("htm", Self::Html),
        ("pdf", Self::Pdf),
        ("tex", Self::Tikz),
        ("tikz", Self::Tikz),
        ("pdb", Self::Pdb),
        ("dot", Self::Dot),
        ("gv", Self::Dot),
        ("graphml", Self::GraphMl),
        ("g6", Self::Graph6),
        ("s6", Self::Sparse6),
        ("d6", Self::Digraph6),
        ("pc", Self::PlanarCode),
        ("plc", Self::PlanarCode),
        ("edges", Self::Edges),
        ("txt", Self::Edges),
        ("csv", Self::Csv),
        ("npy", Self::Npy),
    ];

    /// The kind that the extension of `path` selects, in any letter case.
    pub fn of(path: &Path) -> io::Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let found =
            Self::EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        found.map(|&(_, kind)| kind).ok_or_else(|| {
            let known =
                Vec::from_iter(Self::EXTENSIONS.iter().map(|(known, _)| format!(".{known}")));
            io::Error::other(format!("the extension must be one of {}", known.join(", ")))
        })
    }

    /// Whether it is a picture, which a [`Figure`](crate::Figure) can be written as.
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Pdf | Self::Tikz | Self::Html)
    }

    /// Whether it is a 3D model.
    pub fn is_model(self) -> bool {
        matches!(self, Self::Obj | Self::Gltf | Self::Glb | Self::Ply | Self::Pdb | Self::Stl)
    }

    /// Whether it is a picture or a model.
    pub fn is_view(self) -> bool {
        self.is_picture() || self.is_model()
    }

    /// Whether it holds a graph for other programs, and needs no drawing: see [`Data`](crate::Data).
    pub fn is_data(self) -> bool {
        !(self == Self::Json || self.is_picture() || self.is_model())
    }

    /// Whether it holds the eigenvectors of a spectrum, in place of the graph.
    pub fn holds_eigenvectors(self) -> bool {
        matches!(self, Self::Csv | Self::Npy)
    }

    /// Whether one file can hold many graphs, one after another.
    pub fn holds_many(self) -> bool {
        use FileKind::{Digraph6, Dot, Graph6, Json, PlanarCode, Sparse6};
        matches!(self, Json | Dot | Graph6 | Sparse6 | Digraph6 | PlanarCode)
    }

    /// What a file must begin with, once, before all that is written to it.
    /// [`Data::header`](crate::Data::header) gives one that more programs read.
    pub fn header(self) -> &'static [u8] {
        if self == Self::PlanarCode { b">>planar_code le<<" } else { b"" }
    }

    pub(super) fn cannot_hold(self, what: &str) -> io::Error {
        let extension =
            Self::EXTENSIONS.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name);
        io::Error::other(format!("a .{extension} file cannot hold {what}"))
    }
}
