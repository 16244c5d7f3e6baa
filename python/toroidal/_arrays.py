"""Pairs, lists of neighbours, and the matrices of numpy and scipy."""

from __future__ import annotations

import collections
import numbers
import reprlib
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from . import _native
from ._foreign_graphs import data_of
from ._given import Given, Originals, of_edges
from ._messages import WrongKind, tell


def of_pairs(
    pairs: Iterable[Any], weight: str, ordered: bool = True, first: Iterable[Hashable] = ()
) -> Given:
    """Each is (u, v), perhaps with a weight or a dict. Nodes are in their order of arrival."""
    index = {node: vertex for vertex, node in enumerate(first)}
    ends, edge_data = [], []
    for number, pair in enumerate(pairs):
        is_row = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Mapping)
        row = tuple(pair) if is_row else ()
        extra = row[2] if len(row) == 3 else None
        if len(row) not in (2, 3) or not (
            extra is None or isinstance(extra, numbers.Real | Mapping)
        ):
            shape = "an edge is (u, v), (u, v, weight) or (u, v, dict)"
            raise WrongKind(f"edge {number} is {reprlib.repr(pair)}, and {shape}")
        try:
            ends += [index.setdefault(end, len(index)) for end in row[:2]]
        except TypeError as cause:
            raise WrongKind(f"edge {number} has an end that cannot be a node: {cause}") from None
        edge_data.append(data_of(extra, "weight"))
    return of_edges(Originals(list(index), edge_data=edge_data), ends, weight, ordered=ordered)


def of_neighbours(lists: Mapping[Any, Any], weight: str) -> Given:
    """As in networkx, an edge may be listed at one end or at both."""
    edges: dict[tuple[Any, Any], Any] = {}
    ordered = True
    for u, neighbours in lists.items():
        if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise WrongKind(
                f"{u!r} has {reprlib.repr(neighbours)} in place of a list of neighbours"
            )
        for v in neighbours:
            if not isinstance(v, Hashable):
                raise WrongKind(f"{u!r} has a neighbour that cannot be a node: {reprlib.repr(v)}")
            if u != v and (v, u) in edges:
                ordered = False
            else:
                edges[u, v] = neighbours[v] if isinstance(neighbours, Mapping) else None
    pairs = ((u, v, own) for (u, v), data in edges.items() for own in parallel_edges(data))
    return of_pairs(pairs, weight, ordered, first=lists)


def parallel_edges(data: Any) -> Iterable[Any]:
    """The data of each. A multigraph of networkx has a dict of dicts, by the edges' keys."""
    is_keyed = isinstance(data, Mapping) and all(isinstance(x, Mapping) for x in data.values())
    return data.values() if is_keyed and data else [data]


def is_adjacency_list(rows: list[Any]) -> bool:
    """Whether list i has the neighbours of node i, with each edge at both ends, as from igraph.

    Three pairs, as [[1, 2], [0, 2], [0, 1]], are a triangle either way. They stay edges.
    """
    if not all(isinstance(row, list) for row in rows):
        return False
    if len(rows) < 4 and all(len(row) == 2 for row in rows):
        return False
    if not all(isinstance(v, numbers.Integral) for row in rows for v in row):
        return False
    arcs = collections.Counter((u, v) for u, row in enumerate(rows) for v in row)
    return all(arcs[v, u] == count for (u, v), count in arcs.items())


def of_adjacency_list(rows: list[list[int]], weight: str) -> Given:
    # Many edges with weights would never be symmetric by chance.
    lengths = {len(row) for row in rows}
    if lengths == {2} or (lengths <= {2, 3} and len(rows) <= 4):
        tell(["the lists are read as those of neighbours; write tuples if they are edges"])
    pairs = [(u, v) for u, row in enumerate(rows) for v in row if u < v]
    # A loop has both its ends in one list, or is listed once.
    loops = [(u, u) for u, row in enumerate(rows) for _ in range((row.count(u) + 1) // 2)]
    return of_pairs(pairs + loops, weight, ordered=False, first=range(len(rows)))


def is_matrix(rows: list[Any]) -> bool:
    """Whether lists in a list are a matrix. Two or three of them may as well be edges."""
    size = len(rows)
    if size < 2 or not all(isinstance(row, list) and len(row) == size for row in rows):
        return False
    if not all(isinstance(x, numbers.Real) for row in rows for x in row):
        return False
    if size > 3:
        return True
    is_binary = size == 3 and all(x in (0, 1) for row in rows for x in row)
    is_symmetric = all(rows[i][j] == rows[j][i] for i in range(size) for j in range(i))
    if is_binary or (is_symmetric and not any(rows[i][i] for i in range(size))):
        tell(["the lists are read as a matrix; write tuples if they are edges"])
        return True
    return False


def of_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> Given:
    import numpy as np

    if values.dtype.kind not in "biufO":
        raise WrongKind(f"a matrix must hold real numbers, and not {values.dtype}")
    try:
        values = np.ascontiguousarray(values, np.float64)
    except (TypeError, ValueError) as cause:
        raise WrongKind(f"a matrix must hold real numbers: {cause}") from None
    rows, columns = (np.ascontiguousarray(indices, np.int64) for indices in (rows, columns))
    # A Tanner graph has more vertices than rows, and its nodes are then its labels.
    return Given(_native.Source.of_matrix(shape, rows, columns, values), Originals(range(shape[0])))


def demand_two_dimensions(matrix: Any) -> None:
    if matrix.ndim != 2:
        raise WrongKind(f"the array has {matrix.ndim} dimensions, and a graph has 2")


def of_scipy(matrix: Any) -> Given:
    demand_two_dimensions(matrix)
    entries = matrix.tocoo(copy=False)
    return of_entries(entries.shape, entries.row, entries.col, entries.data)


def of_numpy(table: Any, weight: str, is_matrix_asked_for: bool) -> Given:
    """A square is a matrix. Two columns are pairs; so are three, unless they hold only signs."""
    import numpy as np

    array = np.asarray(table.filled(0) if np.ma.isMaskedArray(table) else table)
    demand_two_dimensions(array)
    rows, columns = array.shape
    if rows != columns and not is_matrix_asked_for:
        is_signs = array.dtype.kind in "biuf" and np.isin(array, (-1, 0, 1)).all()
        if columns == 2 or (columns == 3 and not is_signs):
            return of_table(array, weight)
        if not is_signs:
            advice = "give an edge in each row, or format='checks' for its Tanner graph"
            raise WrongKind(f"an array of {rows} by {columns} is no adjacency matrix; {advice}")
    places = np.nonzero(array)
    return of_entries(array.shape, places[0], places[1], array[places])


def of_table(array: Any, weight: str) -> Given:
    if array.dtype.kind == "f" and not (array[:, :2] % 1 == 0).all():
        raise WrongKind(
            "the first two columns of the array are ends of edges, and must be whole numbers"
        )
    if array.shape[1] == 3:
        tell(["each row of the array is read as two nodes and a weight"])
    is_float = array.dtype.kind == "f"
    return of_pairs(
        ((int(u), int(v), *rest) if is_float else (u, v, *rest) for u, v, *rest in array.tolist()),
        weight,
    )
