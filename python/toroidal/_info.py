"""The first things to know about a graph."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._given import Given
from ._graph import Graph
from ._options import InfoOptions
from ._questions import ask, question
from ._result import Field, Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Info(Result):
    """Some numbers of a graph. Directions and weights do not count."""

    _command = "info"
    vertices = Field[int]("Their number.")
    edges = Field[int]("Their number.")  # type: ignore[assignment]
    components = Field[int]("Their number.")
    bipartite = Field[bool]("Whether it has no odd cycle.")
    girth = Field[int | None]("The edges of a shortest cycle; None for a forest, or out of time.")
    diameter = Field[int | None]("The greatest distance; None if not connected, or out of time.")
    map = Field[dict[str, Any] | None]("The surface, faces, symmetry and widths of a given map.")
    net = Field[dict[str, Any] | None]("The plane group and coordination sequences of a net.")
    verdict = Field[str | None]("unknown if the time ran out, and otherwise None.")

    def _headline(self) -> str:
        return f"girth {self.girth}, diameter {self.diameter}"

    def _given(self) -> Given:
        return Graph._given(self)

    def _demand_picture(self) -> None:
        raise ValueError("these numbers have no picture; draw gives one")


@question(Info)
def info(graph: object, **options: Unpack[InfoOptions]) -> Info:
    """Gives the size, the components, the girth and the diameter of a graph.

    >>> info("petersen")
    <Info: girth 5, diameter 2; 10 vertices, 15 edges>
    """
    return ask(Info, graph, options)[0]
