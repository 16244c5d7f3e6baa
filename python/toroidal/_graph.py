"""A graph that the library holds, seen through the user's own nodes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._given import Given, Originals

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Of the state that is pickled.
VERSION = 1


def counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


class Graph:
    """A graph that was read, with its embedding or its drawing if it had one. Any call takes it."""

    def __init__(self, graph: _native.Graph, originals: Originals) -> None:
        self._graph, self._originals = graph, originals

    @property
    def name(self) -> str | None:
        """Its name, if it came with one."""
        return self._graph.name

    @property
    def directed(self) -> bool:
        """Whether each edge is an arc from its first end to its second."""
        return self._graph.directed

    @cached_property
    def labels(self) -> list[str]:
        """The text that stands for each vertex in files and pictures."""
        return self._graph.labels()

    @cached_property
    def nodes(self) -> Sequence[Hashable]:
        """The objects that went in, in their order. Of a file or a name, the labels."""
        own = self._originals
        if own.node_of_label:
            return [own.node_of_label(label) for label in self.labels]
        is_whole = own.nodes is not None and len(own.nodes) == self._graph.vertex_count
        return list(own.nodes or ()) if is_whole else self.labels

    @cached_property
    def edges(self) -> NDArray[np.int64]:
        """A row for each edge: the indices of its ends in `nodes`."""
        return self._graph.ends()

    def to_networkx(self) -> Any:
        """A new networkx graph with the same nodes, edges, weights and attributes."""
        import networkx

        own, nodes = self._originals, self.nodes
        ends = [(nodes[u], nodes[v]) for u, v in self._graph.ends().tolist()]
        # After `simplify` the edges are no longer those that went in.
        has_own_edges = own.edge_data is not None and len(own.edge_data) == len(ends)
        has_parallels = len(set(ends if self.directed else map(frozenset, ends))) < len(ends)
        if has_parallels or (has_own_edges and own.edge_keys is not None):
            graph = networkx.MultiDiGraph() if self.directed else networkx.MultiGraph()
        else:
            graph = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.graph.update({"name": self.name} if self.name else {})
        graph.graph.update(own.graph_data)
        for vertex, node in enumerate(nodes):
            data = own.node_data[vertex] if own.node_data else self._graph.attributes(vertex)
            graph.add_nodes_from([(node, {**data, **self._node_data(vertex)})])
        weights = self._graph.weights()
        for edge, (u, v) in enumerate(ends):
            if own.edge_data and has_own_edges:
                data = own.edge_data[edge]
            else:
                data = {"weight": weights[edge]} if weights and weights[edge] is not None else {}
            key = [own.edge_keys[edge]] if own.edge_keys and has_own_edges else []
            graph.add_edges_from([(u, v, *key, {**data, **self._edge_data(edge)})])
        return graph

    def _node_data(self, vertex: int) -> dict[str, Any]:
        return {}

    def _edge_data(self, edge: int) -> dict[str, Any]:
        return {}

    def _given(self) -> Given:
        return Given(_native.Source.of_graph(self._graph, False), self._originals)

    def _size(self) -> str:
        vertices = counted(self._graph.vertex_count, "vertex", "vertices")
        return f"{vertices}, {counted(self._graph.edge_count, 'edge', 'edges')}"

    def __repr__(self) -> str:
        return f"<Graph: {self._size()}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": VERSION, "graph": self._graph, "originals": vars(self._originals)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != VERSION:
            raise ValueError(
                f"this pickle is of version {state['version']}, and only {VERSION} is known"
            )
        self._graph, self._originals = state["graph"], Originals(**state["originals"])
