//! The formats that graphs are read in.

toroidal_core::named_enum! {
    /// A format that graphs are read in.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Format {
        /// Adjacency lists, `1: 2 3`, as House of Graphs and nauty's showg write them.
        Adjacency = "adjacency",
        /// DIMACS: `p edge`, and a line for each edge or arc.
        Dimacs = "dimacs",
        /// Graphviz's DOT.
        Dot = "dot",
        /// plantri's binary rotations by edge.
        EdgeCode = "edge_code",
        /// Two labels on each line.
        Edges = "edges",
        /// Lists of faces: `name=[[1,2,3],...]`, or one face on each line.
        Faces = "faces",
        /// Permutation groups as GAP prints them, for their Cayley graphs.
        Gap = "gap",
        /// The Graph Modelling Language.
        Gml = "gml",
        /// graph6, sparse6 or digraph6.
        Graph6 = "graph6",
        /// GraphML.
        GraphMl = "graphml",
        /// The text format of Groups & Graphs.
        GroupsAndGraphs = "groups-and-graphs",
        /// Our drawings and embeddings.
        Json = "json",
        /// An adjacency matrix, a row on each line.
        Matrix = "matrix",
        /// Matrix Market.
        MatrixMarket = "mtx",
        /// Binary lists of higher neighbours.
        MultiCode = "multi_code",
        /// Wavefront OBJ.
        Obj = "obj",
        /// The Object File Format.
        Off = "off",
        /// Binary rotations by neighbour.
        PlanarCode = "planar_code",
        /// plantri's ASCII.
        Plantri = "plantri",
        /// The integer points of an xyz graph, one on each line. It is never guessed.
        Points = "points",
        /// A vertex and then its neighbours on each line, as networkx writes them.
        Adjlist = "adjlist",
        /// MacKay's sparse parity-check matrices, for their Tanner graphs.
        Alist = "alist",
        /// Edges written as `a -> b`, `a -- b` or `a-b`, and lists written as `a: b c`.
        Arrows = "arrows",
        /// An edge list whose two columns number different things, as KONECT has them.
        Bipartite = "bipartite",
        /// A parity-check matrix, for its Tanner graph.
        Checks = "checks",
        /// An edge list below the numbers of its vertices and edges.
        Counted = "counted",
        /// Gephi's GEXF.
        Gexf = "gexf",
        /// A matrix with a row for each vertex and a column for each edge.
        Incidence = "incidence",
        /// An expression of a programming language, or JSON that is not ours.
        Literal = "literal",
        /// Lists of neighbours below the numbers of vertices and edges, as METIS and PAGE have them.
        Metis = "metis",
        /// The neighbours of each vertex in turn, with nothing else.
        Neighbours = "neighbours",
        /// NumPy's binary array.
        Npy = "npy",
        /// An archive of such arrays, or a sparse matrix of SciPy.
        Npz = "npz",
        /// Pajek's networks.
        Pajek = "pajek",
        /// The Polygon File Format, in text or binary.
        Ply = "ply",
        /// Cytoscape's Simple Interaction Format.
        Sif = "sif",
        /// STL, in text or binary.
        Stl = "stl",
        /// The Trivial Graph Format.
        Tgf = "tgf",
        /// The input of nauty's dreadnaut.
        Dreadnaut = "dreadnaut",
        /// The Large Graph Layout's lists, as igraph writes them.
        Lgl = "lgl",
        /// A vertex and its degree, and then a line for each neighbour, as networkx writes them.
        MultilineAdjlist = "multiline_adjlist",
        /// Lists of neighbours, each in clockwise order, for their map. It is never guessed.
        Rotations = "rotations",
        /// Lists of vertices, of which every two in one list are joined. It is never guessed.
        Simplices = "simplices",
        /// Systre's periodic nets, as `.cgd` or `.arc`.
        Systre = "systre",
    }
    error = String, |error| error.to_string()
}

impl Format {
    /// Whether the order of the two ends of an edge is the user's own, even where the file does not
    /// say that it is directed.
    pub fn orders_ends(self) -> bool {
        use Format::{
            Adjlist, Arrows, Bipartite, Counted, Edges, Json, Lgl, MultilineAdjlist, Sif, Tgf,
        };
        matches!(
            self,
            Edges
                | Json
                | Adjlist
                | Arrows
                | Bipartite
                | Counted
                | Sif
                | Tgf
                | Lgl
                | MultilineAdjlist
        )
    }

    /// How a message tells the user to choose it.
    pub(crate) fn as_setting(self) -> String {
        format!("{} {self}", toroidal_core::Setting::Format)
    }

    /// A `note` on how a text was read, and what this format `does` with it instead.
    pub(crate) fn offered(self, note: &str, does: &str) -> String {
        format!("{note}; {} {does}", self.as_setting())
    }

    /// Whether it is one of plantri's binary codes.
    pub(crate) fn is_binary_code(self) -> bool {
        matches!(self, Self::PlanarCode | Self::EdgeCode | Self::MultiCode)
    }
}

pub(crate) const DRAWING_FORMAT: &str = "toroidal-drawing";

pub(crate) const DRAWING_VERSION: i32 = 1;

pub(crate) const SURFACE_FORMAT: &str = "toroidal-surface";

pub(crate) const TILING_FORMAT: &str = "toroidal-tiling";

/// A format, and what it takes a text for.
pub(crate) type Offer = (Format, &'static str);

pub(crate) const AS_EDGES: Offer = (Format::Edges, "each row as an edge");

pub(crate) const AS_FACES: Offer = (Format::Faces, "each row as a face");

pub(crate) const AS_GROUP: Offer = (Format::Gap, "them as the generators of a group");

pub(crate) const AS_NEIGHBOURS: Offer = (Format::Neighbours, "row i as the neighbours of vertex i");

pub(crate) const AS_SIMPLICES: Offer = (Format::Simplices, "each row as a simplex");
