//! The functions that a literal may be wrapped in.

use super::value::{Bracket, Value};

/// These change nothing that matters here.
const CONTAINERS: [&str; 21] = [
    "list",
    "set",
    "frozenset",
    "tuple",
    "dict",
    "sorted",
    "edgeview",
    "outedgeview",
    "edgedataview",
    "outedgedataview",
    "multiedgedataview",
    "adjacencyview",
    "atlasview",
    "dict_items",
    "edgelist",
    "weightededgelist",
    "c",
    "rbind",
    "association",
    "vec!",
    "vector",
];
const ARRAYS: [&str; 9] = [
    "array",
    "asarray",
    "matrix",
    "mat",
    "tensor",
    "sparse",
    "csr_matrix",
    "csr_array",
    "matrixform",
];
const SCALARS: [&str; 9] =
    ["int", "int32", "int64", "uint32", "float", "float32", "float64", "str_", "integer"];
/// These make a graph of their arguments, or add to one.
const GRAPHS: [&str; 24] = [
    "graph",
    "multigraph",
    "simplegraph",
    "digraph",
    "multidigraph",
    "simpledigraph",
    "digraphbyedges",
    "digraphbyadjacencymatrix",
    "adjacencygraph",
    "weightedadjacencygraph",
    "from_edgelist",
    "from_numpy_array",
    "from_dict_of_lists",
    "graph_from_edgelist",
    "graph_from_adjacency_matrix",
    "make_graph",
    "make_undirected_graph",
    "simplicialcomplex",
    "add_edges_from",
    "add_weighted_edges_from",
    "add_edges",
    "add_nodes_from",
    "add_vertices",
    "add_node",
];
/// Rings, as the first argument of a matrix.
const RINGS: [&str; 4] = ["gf", "finitefield", "integers", "rationals"];

/// The name of a function without its module, in lower case.
pub(super) fn short_name(name: &str) -> String {
    name.rsplit('.').next().unwrap_or(name).to_lowercase()
}

/// What a call stands for. Only one that makes a graph stays a call.
pub(super) fn simplified<'a>(
    name: &'a str,
    mut arguments: Vec<Value<'a>>,
) -> Result<Value<'a>, String> {
    let short = short_name(name);
    let is_among = |names: &[&str]| names.contains(&&*short);
    let list = arguments.iter().position(|argument| argument.items().is_some());
    match (&*short, list) {
        _ if is_among(&GRAPHS) => Ok(Value::Call(name, arguments)),
        _ if is_among(&RINGS) => Ok(Value::Word(name.into())),
        _ if is_among(&SCALARS) && arguments.len() == 1 => Ok(arguments.swap_remove(0)),
        ("undirectededge" | "directededge", _) if arguments.len() == 2 => {
            let ends = [arguments.swap_remove(0), arguments.swap_remove(0)];
            Ok(Value::Edge(ends.into(), short == "directededge"))
        }
        ("edge" | "arc" | "add_edge" | "addedge", _) => Ok(Value::List(Bracket::Round, arguments)),
        ("defaultdict", Some(list)) => Ok(arguments.swap_remove(list)),
        ("c" | "rbind", _) => Ok(Value::List(Bracket::Array, arguments)),
        (_, Some(0)) if is_among(&CONTAINERS) && arguments.len() == 1 => {
            Ok(arguments.swap_remove(0))
        }
        _ if is_among(&CONTAINERS) => Ok(Value::List(Bracket::Curly, arguments)),
        (_, Some(list)) if is_among(&ARRAYS) => array(name, arguments, list),
        _ => Err(format!(
            "{} is no function that we know; paste what it gives",
            crate::error::quoted(name)
        )),
    }
}

/// Sage and Magma may give the size of a matrix, and then all its entries in one list.
fn array<'a>(name: &str, mut arguments: Vec<Value<'a>>, list: usize) -> Result<Value<'a>, String> {
    let sizes = Vec::from_iter(arguments[..list].iter().filter_map(Value::index));
    let is_flat = arguments[list].flat().is_some();
    let is_alone = arguments.iter().filter(|other| other.items().is_some()).count() == 1;
    let (Value::List(_, items), true) = (arguments.swap_remove(list), is_alone) else {
        return Err(format!("{name} is read with one list of rows, and has more"));
    };
    let rows = match sizes[..] {
        [rows, columns]
            if columns > 0 && is_flat && rows.checked_mul(columns) == Some(items.len()) =>
        {
            items.chunks(columns).map(|row| Value::List(Bracket::Square, row.to_vec())).collect()
        }
        _ => items,
    };
    Ok(Value::List(Bracket::Array, rows))
}
