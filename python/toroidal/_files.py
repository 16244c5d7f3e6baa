"""Reading and writing files."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import _inputs, _native, _options
from ._graph import Graph
from ._messages import tell
from ._options import Path, ReadOptions, WriteOptions
from ._result import Result, save

if TYPE_CHECKING:
    from typing_extensions import Unpack

MOST_IN_BATCH = 1024


def graphs_of(reader: _native.Reader) -> Iterator[_native.Graph]:
    while batch := reader.take(MOST_IN_BATCH):
        yield from batch


def read(source: object, **options: Unpack[ReadOptions]) -> Iterator[Graph]:
    """The graphs of a file, a name or a text, as they are asked for. The content tells the format.

    >>> list(read(b"C~\\nD~{\\n"))
    [<Graph: 4 vertices, 6 edges>, <Graph: 5 vertices, 10 edges>]
    """
    wanted = _options.checked(options, ReadOptions.__optional_keys__)
    given = _inputs.given(source, wanted)
    # A file that is missing is refused now, and not at the first graph.
    reader = _native.Reader(given.source, _options.request("convert", wanted))

    def each() -> Iterator[Graph]:
        for graph in graphs_of(reader):
            tell(graph.notes)
            yield Graph(graph, given.originals)

    return each()


def write(graphs: object, path: Path, **options: Unpack[WriteOptions]) -> None:
    """Writes a graph or a result, or a list or an iterator of them, in the format of the extension.

    A graph is drawn first if the format needs that. `{}` in the path becomes each one's number.
    """
    wanted = _options.checked(options, _options.KEYWORDS["convert"])
    many: list[Any] = list(graphs) if isinstance(graphs, list | tuple | Iterator) else [graphs]
    if any(isinstance(item, list | tuple) and is_edge_or_row(item) for item in many[:1]):
        many = [many]
    if many and all(type(item) is type(many[0]) and isinstance(item, Result) for item in many):
        return save(many, path, wanted)
    sources = [_inputs.given(graph, wanted).source for graph in many]
    tell(_native.convert(sources, path, _options.request("convert", wanted)))


def is_edge_or_row(item: list[object] | tuple[object, ...]) -> bool:
    """A tuple is an edge, even between tuples. A list is a graph if it holds edges or rows."""
    return isinstance(item, tuple) or not all(isinstance(part, list | tuple) for part in item)
