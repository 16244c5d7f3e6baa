"""Tells what kind of thing a graph is."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _arrays, _foreign_graphs, _groups, _native
from ._given import Given, Originals
from ._graph import Graph
from ._messages import WrongKind
from ._options import NEW_VERTICES


def has(thing: object, *names: str) -> bool:
    return all(hasattr(thing, name) for name in names)


def name_of(graph: Any) -> _groups.Named | None:
    """The argument that would give this graph to the command, if there is one."""
    if isinstance(graph, str | os.PathLike):
        # No name has a line break, and none begins as JSON does.
        is_text = isinstance(graph, str) and ("\n" in graph or graph.startswith('{"'))
        return None if is_text else (os.fsdecode(graph), None)
    if (definition := _groups.cayleypy_definition(graph)) is not None:
        return _groups.of_cayleypy(definition)
    if has(graph, "generators", "degree", "schreier_sims"):
        return _groups.of_sympy(graph)
    return _groups.of_sage(graph) if has(graph, "gens") else None


def of_text(text: str | bytes | bytearray) -> Given:
    data = text.encode(errors="backslashreplace") if isinstance(text, str) else bytes(text)
    return Given(_native.Source.of_text(data), Originals())


def given(graph: Any, options: Mapping[str, Any]) -> Given:
    source, originals = recognised(graph, options)
    if any(options.get(name) for name in NEW_VERTICES):
        return Given(source, Originals())
    return Given(source, originals.of_part() if options.get("largest_component") else originals)


def recognised(graph: Any, options: Mapping[str, Any]) -> Given:
    weight = options.get("weights")
    weight = weight if isinstance(weight, str) else "weight"
    if isinstance(graph, Graph):
        return graph._given()
    if isinstance(graph, type):
        raise WrongKind(f"{graph.__name__} is a class, and no graph")
    if has(graph, "is_multigraph", "edges", "nodes"):
        if has(graph, "neighbors_cw_order"):
            return _foreign_graphs.of_planar_embedding(graph, weight)
        return _foreign_graphs.of_networkx(graph, weight)
    if has(graph, "get_edgelist", "vs"):
        return _foreign_graphs.of_igraph(graph, weight)
    if has(graph, "node_indices", "weighted_edge_list"):
        return _foreign_graphs.of_rustworkx(graph, weight)
    if has(graph, "vertices", "edges", "is_directed"):
        return _foreign_graphs.of_sage(graph, weight)
    if named := name_of(graph):
        return Given(_native.Source.of_path(named[0]), Originals(node_of_label=named[1]))
    if isinstance(graph, str | bytes | bytearray):
        return of_text(graph)
    if isinstance(graph, io.IOBase):
        return of_text(graph.read())
    if has(graph, "tocoo"):
        return _arrays.of_scipy(graph)
    if has(graph, "to_csv", "columns"):
        raise WrongKind(
            "a data frame may be edges or a matrix; give itertuples(index=False) or to_numpy()"
        )
    is_matrix_asked_for = options.get("format") in ("matrix", "checks", "incidence")
    if has(graph, "nrows", "numpy"):
        # A matrix of Sage's.
        return _arrays.of_numpy(graph.numpy(dtype=float), weight, is_matrix_asked_for)
    if has(graph, "__array__", "ndim"):
        return _arrays.of_numpy(graph, weight, is_matrix_asked_for)
    if has(graph, "_graph", "_adjdict") and isinstance(graph, Mapping):
        return _foreign_graphs.of_edge_view(graph, weight)
    if isinstance(graph, Mapping):
        if is_document(graph):
            return of_text(json.dumps(graph, default=plain))
        return _arrays.of_neighbours(graph, weight)
    if isinstance(graph, list) and (is_matrix_asked_for or _arrays.is_matrix(graph)):
        return _arrays.of_numpy(graph, weight, True)
    if isinstance(graph, list) and _arrays.is_adjacency_list(graph):
        return _arrays.of_adjacency_list(graph, weight)
    if isinstance(graph, Iterable):
        return _arrays.of_pairs(graph, weight)
    kinds = (
        "a graph of networkx, igraph, rustworkx or Sage, a group, a matrix, pairs, a name or a path"
    )
    raise WrongKind(f"an object of the type {type(graph).__name__} is no graph; give {kinds}")


def is_document(graph: Mapping[Any, Any]) -> bool:
    """Whether it is one of the forms of JSON, and not a list of neighbours for each node."""
    keys = graph.keys()
    if "edges" in keys and keys & {"format", "positions", "rotation", "labels", "nodes"}:
        return True
    elements = graph.get("elements")
    is_cytoscape = isinstance(elements, Mapping) and isinstance(elements.get("nodes"), list)
    return is_cytoscape or ("nodes" in keys and bool(keys & {"links", "adjacency"}))


def plain(value: Any) -> Any:
    """numpy's arrays and numbers, as JSON takes them."""
    if not has(value, "tolist"):
        raise WrongKind(f"a drawing cannot hold an object of the type {type(value).__name__}")
    return value.tolist()
