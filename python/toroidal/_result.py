"""What all results share: the fields of their JSON, files and pictures."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, overload

from . import _native, _options
from ._given import Given, Originals
from ._graph import Graph
from ._messages import tell
from ._options import Path, PictureOptions

if TYPE_CHECKING:
    import numpy as np
    from matplotlib.axes import Axes
    from numpy.typing import NDArray
    from typing_extensions import Self, Unpack

T = TypeVar("T")
# A notebook shows a graph with more vertices and edges as PNG, which keeps the file small.
MOST_IN_SVG = 6000
# With more, it shows no page.
MOST_IN_PAGE = 250_000
# The options of a call that its pictures need too.
KEPT = _options.PICTURE | {"obstruction", "obstruction_only", "flat", "torus"}
KEPT |= {"seed", "time_limit", "threads"}


class Field(Generic[T]):
    """An attribute that is the JSON's field of the same name, or None where that is absent."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: Result, owner: type) -> T: ...
    def __get__(self, result: Result | None, owner: type) -> Any:
        return (
            self if result is None else vars(result).setdefault(self.name, result._field(self.name))
        )


class Result(Graph):
    """The answer about one graph. The fields of its JSON are attributes; print() sums it up."""

    # The task that it answers.
    _command: ClassVar[str] = "draw"

    def __init__(
        self, answer: _native.Answer, originals: Originals, options: Mapping[str, Any]
    ) -> None:
        super().__init__(answer.graph, originals)
        self._answer = answer
        self._options = {name: value for name, value in options.items() if name in KEPT}

    def to_json(self) -> str:
        """The line that the command prints with `--json`."""
        return self._answer.to_json()

    def save(self, path: Path, **style: Unpack[PictureOptions]) -> None:
        """Writes it in the format of the extension. An old file gives way only to a whole one."""
        save([self], path, style)

    def plot(self, ax: Axes | None = None, **style: Unpack[PictureOptions]) -> Axes:
        """Paints its picture on matplotlib's axes, by default the current ones, and gives those.

        A drawing on the torus puts a node at `position @ cell`.
        """
        from ._plot import paint

        return paint(json.loads(self._picture("shapes", style)), ax)

    def _request(self, style: Mapping[str, Any]) -> _native.Request:
        options = self._options | _options.checked(style, _options.PICTURE | {"flat"})
        known = _options.KEYWORDS[self._command] | _options.PICTURE
        return _options.request(self._command, {k: x for k, x in options.items() if k in known})

    def _picture(self, kind: str, style: Mapping[str, Any]) -> bytes:
        self._demand_picture()
        return _native.picture(self._answer, kind, self._request(style))

    def _demand_picture(self) -> None:
        """Raises if there is nothing to show."""

    def _shows_itself(self) -> bool:
        return False

    def _is_large(self) -> bool:
        return self._graph.vertex_count + self._graph.edge_count > MOST_IN_SVG

    def _moves(self) -> bool:
        size = self._graph.vertex_count + self._graph.edge_count
        return self._shows_itself() and size <= MOST_IN_PAGE

    def _repr_html_(self) -> str | None:
        """The page, in a frame that lies over the still picture. Some readers drop the frame."""
        if not self._moves():
            return None
        kind, mime = ("png", "png") if self._is_large() else ("svg", "svg+xml")
        still = base64.b64encode(self._picture(kind, {})).decode()
        page, title = html.escape(self._picture("html", {}).decode()), html.escape(repr(self))
        return (
            f'<div style="position:relative"><img alt="{title}" height="560" '
            f'style="height:560px;object-fit:contain" src="data:image/{mime};base64,{still}">'
            f'<iframe title="{title}" sandbox="allow-scripts" srcdoc="{page}" '
            'style="position:absolute;inset:0;width:100%;height:100%;border:0"></iframe></div>'
        )

    def _repr_svg_(self) -> str | None:
        if not self._shows_itself() or self._is_large():
            return None
        svg = self._picture("svg", {})
        # The pictures on one page share their identifiers.
        own = hashlib.sha256(svg).hexdigest()[:8]
        return re.sub(r'(<clipPath id="|clip-path="url\(#)', rf"\1t{own}", svg.decode())

    def _repr_png_(self) -> bytes | None:
        return self._picture("png", {}) if self._shows_itself() and self._is_large() else None

    def _field(self, name: str) -> Any:
        text = self._answer.field(name)
        return None if text is None else json.loads(text)

    def _numbers(self, name: str) -> NDArray[np.float64]:
        numbers = self._answer.numbers(name)
        if numbers is None:
            raise AttributeError(f"this {type(self).__name__} has no field {name!r}")
        return numbers

    def _by_node(self, rows: NDArray[Any]) -> dict[Hashable, Any]:
        return dict(zip(self.nodes, map(tuple, rows.tolist()), strict=True))

    def _faces(self) -> list[list[Hashable]] | None:
        faces, nodes = self._answer.faces(), self.nodes
        return None if faces is None else [[nodes[vertex] for vertex in face] for face in faces]

    def _pairs(self, name: str) -> list[tuple[Hashable, Hashable]] | None:
        """A field of edge indices, as pairs of nodes."""
        edges, nodes = self._field(name), self.nodes
        return (
            None if edges is None else [(nodes[u], nodes[v]) for u, v in self._graph.ends()[edges]]
        )

    def _headline(self) -> str:
        return str(self._field("verdict"))

    def _given(self) -> Given:
        return Given(_native.Source.of_text(self.to_json().encode()), self._originals)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or self._answer.field(name) is None:
            raise AttributeError(f"this {type(self).__name__} has no field {name!r}")
        return vars(self).setdefault(name, self._field(name))

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._answer.names()})

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._headline()}; {self._size()}>"

    def __str__(self) -> str:
        return self._answer.summary()

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {
            "graph": None,
            "answer": self._answer,
            "options": self._options,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"graph": state["answer"].graph})
        self._answer, self._options = state["answer"], state["options"]


def save(results: Sequence[Result], path: Path, style: Mapping[str, Any]) -> None:
    if _native.is_view(path):
        for result in results:
            result._demand_picture()
    answers = [result._answer for result in results]
    tell(_native.save(answers, path, results[0]._request(style)))
