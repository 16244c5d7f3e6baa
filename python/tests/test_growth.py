"""Growth and words, for the graphs and groups of other libraries."""

import pickle
from collections import Counter
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from sympy.combinatorics import Permutation, PermutationGroup

import toroidal

SHIFT, EXCHANGE, OTHER = [1, 2, 3, 4, 5, 0], [1, 0, 2, 3, 4, 5], [0, 2, 4, 3, 1, 5]


def definition(generators=(), state=range(6), matrices=()):
    """What a CayleyGraphDef has."""
    return SimpleNamespace(
        generators_permutations=list(generators),
        generators_matrices=[SimpleNamespace(matrix=np.array(own), modulo=5) for own in matrices],
        central_state=list(state),
    )


def layers_as_cayleypy_moves(generators, state):
    layers, seen = [{tuple(state)}], {tuple(state)}
    while new := {tuple(old[i] for i in s) for old in layers[-1] for s in generators} - seen:
        layers.append(new)
        seen |= new
    return [len(layer) for layer in layers]


@pytest.mark.parametrize("state", [range(6), [0, 0, 1, 1, 2, 0], [0, 1, 0, 0, 1, 1]])
@pytest.mark.parametrize("generators", [[SHIFT, OTHER], [SHIFT, [5, 0, 1, 2, 3, 4], EXCHANGE]])
def test_a_definition_of_cayleypy_keeps_its_meaning(generators, state):
    graph = SimpleNamespace(definition=definition(generators, state))
    assert toroidal.growth(graph).layers == layers_as_cayleypy_moves(generators, state)


def test_so_does_one_of_matrices():
    matrices = [[[1, 1], [0, 1]], [[1, 0], [1, 1]]]
    group = definition(state=[1, 0, 0, 1], matrices=matrices)
    assert sum(toroidal.growth(group).layers) == 120
    assert toroidal.word(group, np.array([[2, 1], [1, 1]])).steps == [1, 2]
    with pytest.raises(TypeError, match="central state"):
        toroidal.growth(definition(state=[1, 0], matrices=matrices))


def test_a_word_multiplies_as_sympy_does():
    generators = [Permutation(SHIFT), Permutation(OTHER)]
    element = generators[0] ** 2 * generators[1] * generators[0] ** -1 * generators[1]
    found = toroidal.word(PermutationGroup(generators), element)
    product = Permutation(5)
    for step in found.steps:
        product *= generators[abs(step) - 1] ** (1 if step > 0 else -1)
    assert product == element and found.shortest


def test_the_layers_of_a_graph_are_those_of_networkx(tmp_path):
    graph = nx.random_regular_graph(3, 200, seed=1)
    distances = Counter(nx.single_source_shortest_path_length(graph, next(iter(graph))).values())
    result = toroidal.growth(graph)
    assert result.layers == [distances[d] for d in sorted(distances)] and result.diameter is None
    assert "logarithmic" in result._repr_svg_()
    result.save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().startswith("distance,vertices\n0,1\n1,3\n")


def test_results_for_groups_can_be_pickled():
    for result in [toroidal.growth("lrx:6"), toroidal.word("lrx:6", "(1,3)")]:
        assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()


def test_a_spectrum_needs_no_list():
    whole = toroidal.spectrum("lps:5,13", all=True, adjacency=True)
    assert whole.ramanujan and len(whole.eigenvalues) == sum(whole.multiplicities) == 2184
    assert whole.distinct[-1] == pytest.approx(6) and "<svg" in whole._repr_svg_()
    low = toroidal.spectrum("pancake:11", k=2)
    assert low.eigenvalues == pytest.approx([0, 1]) and low.eigenvectors.size == 0
    assert "eigenvalues" in repr(low) and low._repr_svg_() is None
    path = toroidal.spectrum("bubble-sort:5", orbit=[1, 0, 0, 0, 0], all=True)
    assert path.eigenvalues == pytest.approx(nx.laplacian_spectrum(nx.path_graph(5)))
