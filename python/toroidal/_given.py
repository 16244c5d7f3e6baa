"""A graph on its way to the library, and what is kept to give its nodes back."""

from __future__ import annotations

import collections
import numbers
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _native

Data = Mapping[Any, Any]


@dataclass
class Originals:
    """The user's own objects. With none, the nodes are the library's labels."""

    nodes: Sequence[Hashable] | None = None
    # For a graph that the library makes, such as that of a group.
    node_of_label: Callable[[str], Hashable] | None = None
    node_data: Sequence[Data] | None = None
    edge_data: Sequence[Data] | None = None
    # The keys of a multigraph's edges.
    edge_keys: Sequence[Hashable] | None = None
    graph_data: Data = field(default_factory=dict)
    # What the labels are made from, if not from the nodes.
    names: Sequence[Hashable] | None = None

    def of_part(self) -> Originals:
        """For some of the nodes, which are then known by their labels."""
        if self.nodes is None:
            return Originals(node_of_label=self.node_of_label)
        nodes = dict(zip(labels_of(self.names or self.nodes), self.nodes, strict=True))
        return Originals(node_of_label=lambda label: nodes.get(label, label))


class Given(NamedTuple):
    source: _native.Source
    originals: Originals


def text(value: object) -> str:
    """Half a surrogate pair, as from a file's name, is no Unicode and is spelt out."""
    words = str(value)
    return words if words.isascii() else words.encode(errors="backslashreplace").decode()


def labels_of(nodes: Sequence[Hashable]) -> list[str]:
    """A label for each node, and no two alike, since files tell vertices apart by their labels."""
    labels = [text(node) for node in nodes]
    if len(set(labels)) == len(labels):
        return labels
    counts = collections.Counter(labels)
    taken = {label for label, count in counts.items() if count == 1}
    copies = collections.Counter[str]()
    for index, node in enumerate(nodes):
        if counts[labels[index]] > 1:
            label = spelt = text(repr(node))
            while label in taken:
                copies[spelt] += 1
                label = f"{spelt} #{copies[spelt] + 1}"
            labels[index] = label
            taken.add(label)
    return labels


def weight_of(value: Any) -> float | None:
    """What is no number counts as no weight. The library refuses that where it needs one."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def attribute_of(value: Any) -> bool | int | float | str:
    if isinstance(value, numbers.Integral):
        whole = value if isinstance(value, int) else int(value)
        return whole if abs(whole) < 2**63 else text(whole)
    return float(value) if isinstance(value, numbers.Real) else text(value)


def of_edges(
    originals: Originals,
    ends: Sequence[int],
    weight: str,
    *,
    directed: bool = False,
    ordered: bool = False,
    labels: Sequence[Hashable] | None = None,
    rotation: Sequence[Sequence[int]] | None = None,
) -> Given:
    """`ends` has two vertices for each edge. With `ordered`, upward may take it as an arc."""
    nodes, originals.names = originals.nodes or (), labels
    weights = None
    if originals.edge_data and any(weight in data for data in originals.edge_data):
        # As in networkx, an edge that has no weight among others that do has the weight 1.
        weights = [weight_of(data.get(weight, 1)) for data in originals.edge_data]
    attributes = [
        (vertex, text(name), attribute_of(value))
        for vertex, data in enumerate(originals.node_data or ())
        for name, value in data.items()
        if value is not None
    ]
    name = originals.graph_data.get("name")
    graph = _native.Graph.of_edges(
        len(nodes),
        ends,
        directed=directed,
        ordered=ordered,
        name=text(name) if name else None,
        labels=labels_of(labels or nodes),
        weights=weights,
        attributes=attributes,
        rotation=rotation,
    )
    return Given(_native.Source.of_graph(graph, False), originals)
