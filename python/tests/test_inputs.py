"""Each kind of graph comes in whole, and its nodes come back."""

import io
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pytest
import rustworkx
from scipy import sparse
from sympy.combinatorics import AlternatingGroup, Permutation, PermutationGroup

import toroidal


def pairs(result):
    return [(result.nodes[u], result.nodes[v]) for u, v in result.edges[:, :2]]


class Alike:
    def __repr__(self):
        return "alike"


def test_nodes_of_any_kind_stay_apart_in_results_and_files():
    nodes = [1, "1", "'1'", (1,), frozenset({1}), Alike(), Alike(), "\udcff", "", "a\nb", 2**70]
    drawing = toroidal.draw(nx.cycle_graph(nodes))
    assert all(a is b for a, b in zip(drawing.positions, nodes, strict=True))
    assert len(set(drawing.labels)) == len(nodes)
    drawing.save("cycle.json")
    assert next(toroidal.read("cycle.json")).labels == drawing.labels


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_comes_back_with_all_its_data(kind):
    graph = kind(name="own", year=2026)
    graph.add_node("alone", colour=(1, 2), size=np.float32(2.5), big=2**80)
    graph.add_edges_from([(0, 1, {"weight": 2, "kind": [1]}), (1, 0), (1, 2), (2, 2)])
    back = toroidal.embed(graph).to_networkx()
    assert type(back) is kind and nx.utils.graphs_equal(back, graph)
    assert toroidal.embed(graph).attributes[0] == {
        "colour": "(1, 2)",
        "size": 2.5,
        "big": str(2**80),
    }


def test_weights_count_when_asked_for_and_are_noted_when_not():
    graph = nx.karate_club_graph()
    nx.set_edge_attributes(graph, {(0, 1): Fraction(7, 2)}, "cost")
    for asked, name in [(True, "weight"), ("cost", "cost")]:
        found = toroidal.spectrum(graph, 5, weights=asked).eigenvalues
        adjacency = nx.to_numpy_array(graph, weight=name)
        assert np.allclose(found, np.linalg.eigvalsh(np.diag(adjacency.sum(1)) - adjacency)[:5])
    with pytest.warns(toroidal.Note, match="weights of the edges are left out") as notes:
        toroidal.spectrum(graph)
    assert notes[0].filename == __file__
    graph.edges[0, 1]["weight"] = "heavy"
    with pytest.raises(ValueError, match="weight"):
        toroidal.spectrum(graph, weights=True)


def test_a_planar_embedding_keeps_its_rotations():
    embedding = nx.check_planarity(nx.wheel_graph("abcdef"))[1]
    result = toroidal.embed(embedding)
    assert (result.verdict, len(result.edges)) == ("planar", 10)
    hub = [set(pairs(result)[edge]) - {"a"} for edge in result.rotation[result.nodes.index("a")]]
    counter_clockwise = "".join(end for (end,) in hub)
    assert "".join(embedding.neighbors_cw_order("a"))[::-1] in 2 * counter_clockwise

    twisted = nx.PlanarEmbedding()
    twisted.set_data({u: [v for v in range(4) if v != u] for u in range(4)})
    assert toroidal.embed(twisted).verdict == "toroidal"
    assert toroidal.embed(twisted, ignore_embedding=True).verdict == "planar"


def test_igraph_gives_names_or_indices():
    graph = igraph.Graph.TupleList([("a", "b", 2.0), ("b", "c", 3.0)], weights=True, directed=True)
    result = toroidal.upward(graph)
    assert (pairs(result), result.weights) == ([("a", "b"), ("b", "c")], [2, 3])
    assert toroidal.embed(igraph.Graph.Famous("Heawood")).nodes == list(range(14))


def test_rustworkx_keeps_its_indices_after_a_removal():
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from("wxyz")
    graph.add_edges_from([(0, 1, None), (2, 1, 0.5), (2, 3, {"weight": 4})])
    graph.remove_node(0)
    result = toroidal.upward(graph)
    assert (pairs(result), result.labels, result.weights) == (
        [(2, 1), (2, 3)],
        list("xyz"),
        [0.5, 4],
    )
    assert not toroidal.embed(rustworkx.generators.path_graph(3)).directed


class SageGraph:
    """The methods of Sage's graphs that are used."""

    def vertices(self, sort):
        return list("abcd")

    def edges(self, sort):
        return [(u, v, 2 if u == "a" else None) for u in "abcd" for v in "abcd" if u < v]

    def is_directed(self):
        return False

    def get_embedding(self):
        return {u: [v for v in "abcd" if v != u] for u in "abcd"}


class SageElement(tuple):
    def cycle_tuples(self):
        return self


class SageGroup:
    def gens(self):
        return [SageElement([("x", "y")]), SageElement([("x", "y", "z")])]

    def __call__(self, cycles):
        return SageElement(cycles)


def test_sage_is_known_by_its_methods():
    result = toroidal.embed(SageGraph())
    assert (result.verdict, result.nodes, result.weights) == (
        "toroidal",
        list("abcd"),
        [2, 2, 2, 1, 1, 1],
    )
    elements = toroidal.draw(SageGroup()).nodes
    assert len(set(elements)) == 6 and (("y", "z"),) in elements


@pytest.mark.parametrize(
    "group",
    [
        AlternatingGroup(4),
        PermutationGroup(Permutation(12)(3, 10), Permutation(12)(10, 11)),
        PermutationGroup(),
    ],
)
def test_a_group_of_sympy_gives_its_cayley_graph(group):
    drawing = toroidal.draw(group)
    assert set(drawing.positions) == set(group.elements)
    assert all(~g * h in group.generators for g, h in pairs(drawing))


KINDS = [
    np.array,
    np.asmatrix,
    sparse.csr_array,
    sparse.csc_matrix,
    sparse.coo_array,
    sparse.dok_array,
    sparse.lil_matrix,
]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("kind", [*KINDS, np.ndarray.tolist, lambda matrix: matrix > 0])
def test_the_rows_of_eigenvectors_are_those_of_the_matrix(kind):
    adjacency = nx.to_numpy_array(nx.gnm_random_graph(30, 70, seed=1))
    result = toroidal.spectrum(kind(adjacency), k=4)
    laplacian = np.diag(adjacency.sum(1)) - adjacency
    assert result.eigenvectors.shape == (30, 4) and result.nodes == list(range(30))
    assert np.allclose(laplacian @ result.eigenvectors, result.eigenvectors * result.eigenvalues)


def test_what_is_guessed_of_an_array_is_noted():
    with pytest.warns(toroidal.Note, match="Laplacian"):
        assert len(toroidal.embed(nx.laplacian_matrix(nx.petersen_graph())).edges) == 15
    with pytest.warns(toroidal.Note, match="digraph"):
        assert toroidal.embed(np.triu(np.ones((4, 4)), 1)).directed
    with pytest.warns(toroidal.Note, match="Tanner"):
        assert toroidal.embed(np.array([[1, 1, 0, 1], [0, 1, 1, 1]])).nodes[1:3] == ["r2", "c1"]
    with pytest.warns(toroidal.Note, match="read as a matrix"):
        assert pairs(toroidal.embed([[0, 1, 1], [1, 0, 0], [1, 0, 0]])) == [(0, 1), (0, 2)]


@pytest.mark.parametrize(
    "graph",
    [
        [(5, 7), (7, 9), (9, 5)],
        [[5, 7], [7, 9], [9, 5]],
        iter([(5, 7, 1.0), (7, 9, {}), (9, 5)]),
        np.array([[5, 7], [7, 9], [9, 5]]),
        np.array([[5.0, 7], [7, 9], [9, 5]]),
        {5: [7], 7: [5, 9], 9: [5]},
    ],
)
def test_pairs_in_any_form(graph):
    assert pairs(toroidal.embed(graph)) == [(5, 7), (7, 9), (9, 5)]


@pytest.mark.parametrize("graph", [b"C~", "C~\n", io.StringIO("C~"), "g6:C~"])
def test_a_text_is_read_as_a_file(graph):
    assert len(toroidal.embed(graph).edges) == 6


@pytest.mark.parametrize("graph", [[], nx.Graph(), np.zeros((0, 0)), {}])
def test_the_empty_graph(graph):
    assert toroidal.draw(graph).positions == {}
    assert toroidal.spectrum(graph).eigenvectors.shape == (0, 0)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (None, "NoneType is no graph"),
        (nx.Graph, "is a class"),
        (["ab", "bc"], "edge 0 is 'ab'"),
        ([(0, 1), (1, 2, 3, 4)], "edge 1"),
        ([([0], 1)], "cannot be a node"),
        ({0: 1}, "in place of a list"),
        (np.zeros(4), "1 dimensions"),
        (np.full((3, 3), np.nan), "NaN"),
        (np.eye(3) * 1j, "real numbers"),
        (np.full((4, 2), 0.5), "whole numbers"),
        (np.arange(10).reshape(2, 5), "no adjacency matrix"),
        (sparse.coo_array((10**12, 10**12)), "max-size"),
        (b"C~\nC~\n", "several graphs"),
        (b"", "empty"),
    ],
)
def test_what_is_no_graph_is_refused_with_its_cause(graph, cause):
    with pytest.raises(ValueError, match=cause):
        toroidal.draw(graph)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_view_of_the_edges_is_their_graph(kind):
    graph = nx.complete_graph(5, kind)
    result = toroidal.embed(graph.edges)
    assert (result.nodes, result.verdict) == ([0, 1, 2, 3, 4], "toroidal")
    assert len(result.edges) == len(graph.edges) and "weights" not in result.to_json()


def test_lists_of_neighbours_from_igraph():
    result = toroidal.embed(igraph.Graph.Famous("Petersen").get_adjlist())
    assert (len(result.nodes), len(result.edges)) == (10, 15)
    with pytest.warns(toroidal.Note, match="neighbours"):
        ring = toroidal.embed(igraph.Graph.Ring(6).get_adjlist())
    assert nx.is_isomorphic(ring.to_networkx(), nx.cycle_graph(6))


@pytest.mark.parametrize(
    "form", [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data, lambda graph: graph.adj]
)
def test_the_dicts_of_networkx_keep_parallel_edges(form):
    result = toroidal.embed(form(nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 0)])))
    assert (len(result.nodes), len(result.edges)) == (3, 4)


def test_the_largest_component_keeps_its_own_nodes():
    graph = nx.Graph([("x", "y"), (1, (2,)), ((2,), 3), (3, 1)])
    with pytest.warns(UserWarning):
        result = toroidal.spectrum(graph, 2, largest_component=True)
    assert result.nodes == [1, (2,), 3] and result.cut


def test_an_output_does_not_replace_its_input(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text("1,2\n2,3\n3,1\n")
    with pytest.raises(ValueError, match="also the input"):
        toroidal.spectrum(path, 2, output=path)
    assert path.read_text() == "1,2\n2,3\n3,1\n"
