"""The graphs of networkx, igraph, rustworkx and Sage. They are known by their methods."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ._given import Given, Originals, of_edges


def ends_of(nodes: Sequence[Hashable], edges: Sequence[Sequence[Any]]) -> list[int]:
    index = {node: vertex for vertex, node in enumerate(nodes)}
    return [index[end] for edge in edges for end in (edge[0], edge[1])]


def rotation_of(
    nodes: Sequence[Hashable],
    edges: Sequence[Sequence[Any]],
    clockwise: Mapping[Hashable, Sequence[Hashable]],
) -> list[list[int]]:
    """From the neighbours of each node in clockwise order to its edges, counter-clockwise."""
    index = {frozenset(edge[:2]): number for number, edge in enumerate(edges)}
    try:
        return [[index[frozenset((u, v))] for v in clockwise[u]][::-1] for u in nodes]
    except KeyError as lack:
        raise ValueError(f"the embedding does not fit the graph at {lack}") from None


def of_networkx(graph: Any, weight: str) -> Given:
    nodes, keys = list(graph), None
    if graph.is_multigraph():
        edges = list(graph.edges(keys=True, data=True))
        keys = [edge[2] for edge in edges]
    else:
        edges = list(graph.edges(data=True))
    node_data = [data for _, data in graph.nodes(data=True)]
    originals = Originals(nodes, None, node_data, [edge[-1] for edge in edges], keys, graph.graph)
    return of_edges(originals, ends_of(nodes, edges), weight, directed=graph.is_directed())


def of_edge_view(edges: Any, weight: str) -> Given:
    """networkx's `G.edges`. It looks like a mapping, and a multigraph's has keys in its pairs."""
    return of_networkx(edges._graph.edge_subgraph(edges), weight)


def of_planar_embedding(graph: Any, weight: str) -> Given:
    """Its two half-edges make one edge. It need not be planar: the verdict gives its surface."""
    nodes = list(graph)
    index = {node: vertex for vertex, node in enumerate(nodes)}
    for u, v in graph.edges:
        if not graph.has_edge(v, u):
            raise ValueError(f"the embedding has a half-edge from {u!r} to {v!r}, and none back")
    edges = [edge for edge in graph.edges(data=True) if index[edge[0]] <= index[edge[1]]]
    try:
        # The walk round a damaged embedding need not come back.
        clockwise = {
            u: [v for _, v in zip(graph[u], graph.neighbors_cw_order(u), strict=False)]
            for u in nodes
        }
    except KeyError as lack:
        raise ValueError(f"the embedding is incomplete: {lack} is missing") from None
    edge_data = [{k: x for k, x in data.items() if k not in ("cw", "ccw")} for *_, data in edges]
    node_data = [data for _, data in graph.nodes(data=True)]
    originals = Originals(nodes, None, node_data, edge_data, None, graph.graph)
    rotation = rotation_of(nodes, edges, clockwise)
    return of_edges(originals, ends_of(nodes, edges), weight, rotation=rotation)


def are_names(values: Sequence[Any]) -> bool:
    try:
        return None not in (distinct := set(values)) and len(distinct) == len(values)
    except TypeError:
        return False


def rows_of(table: Any) -> list[dict[str, Any]] | None:
    """igraph keeps attributes by column, with None where an element has none."""
    names = table.attributes()
    rows = zip(*(table[name] for name in names), strict=True)
    return [
        {k: x for k, x in zip(names, row, strict=True) if x is not None} for row in rows
    ] or None


def of_igraph(graph: Any, weight: str) -> Given:
    """The nodes are the names if those tell the vertices apart, and otherwise the indices."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    nodes = names if are_names(names) else range(graph.vcount())
    graph_data = {name: graph[name] for name in graph.attributes()}
    originals = Originals(nodes, None, rows_of(graph.vs), rows_of(graph.es), None, graph_data)
    ends = [end for edge in graph.get_edgelist() for end in edge]
    return of_edges(originals, ends, weight, directed=graph.is_directed())


def data_of(payload: Any, name: str) -> Mapping[Any, Any]:
    """A payload or a label as attributes."""
    return payload if isinstance(payload, Mapping) else {} if payload is None else {name: payload}


def edge_data_of(edges: Sequence[Sequence[Any]], other_name: str) -> list[Mapping[Any, Any]]:
    """A number on an edge is its weight."""
    return [data_of(x, "weight" if hasattr(x, "__float__") else other_name) for _, _, x in edges]


def of_rustworkx(graph: Any, weight: str) -> Given:
    """The nodes are the indices, as in rustworkx's layouts. Payloads that are names label them."""
    nodes, edges = list(graph.node_indices()), list(graph.weighted_edge_list())
    payloads = [graph[node] for node in nodes]
    node_data = [data_of(payload, "payload") for payload in payloads]
    originals = Originals(nodes, None, node_data, edge_data_of(edges, "payload"))
    labels = payloads if all(isinstance(x, str) for x in payloads) and are_names(payloads) else None
    directed = hasattr(graph, "in_degree")
    return of_edges(originals, ends_of(nodes, edges), weight, directed=directed, labels=labels)


def of_sage(graph: Any, weight: str) -> Given:
    """An embedding that the graph has is kept."""
    nodes = list(graph.vertices(sort=False))
    edges = [
        (edge[0], edge[1], edge[2] if len(edge) > 2 else None) for edge in graph.edges(sort=False)
    ]
    graph_data = {"name": graph.name()} if hasattr(graph, "name") and graph.name() else {}
    originals = Originals(nodes, None, None, edge_data_of(edges, "label"), None, graph_data)
    try:
        clockwise = graph.get_embedding()
    except (AttributeError, ValueError):
        # Older versions of Sage raise where there is none.
        clockwise = None
    rotation = rotation_of(nodes, edges, clockwise) if clockwise else None
    ends = ends_of(nodes, edges)
    return of_edges(originals, ends, weight, directed=graph.is_directed(), rotation=rotation)
