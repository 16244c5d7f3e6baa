"""The result of each question."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._given import Given
from ._graph import Graph, counted
from ._result import Field, Result

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Pairs = list[tuple[Hashable, Hashable]]


class OnTorus(Result):
    """A result that may hold a drawing on the torus."""

    reason = Field[str | None]("The proof of a no, or why nothing was proved.")
    crossing_free = Field[bool | None]("Whether the exact test found no crossing.")
    crossings = Field[int | None]("Their number; None if there are too many to count.")
    method = Field[str | None]("What made the drawing.")

    def _is_on_torus(self) -> bool:
        return self._answer.field("format") == '"toroidal-drawing"'

    def _demand_torus(self) -> None:
        if not self._is_on_torus():
            raise AttributeError(f"{self!r} has no drawing on the torus")

    @cached_property
    def coordinates(self) -> NDArray[np.float64]:
        """A row for each node in order: its position in [0,1)², in the basis `cell`."""
        self._demand_torus()
        return self._numbers("positions").reshape(-1, 2)

    @cached_property
    def positions(self) -> dict[Hashable, tuple[float, float]]:
        """The same as {node: (x, y)}."""
        return self._by_node(self.coordinates)

    @cached_property
    def cell(self) -> NDArray[np.float64]:
        """The two sides of the cell, as rows. They only shape the picture."""
        self._demand_torus()
        return self._numbers("cell").reshape(2, 2)

    @cached_property
    def edges(self) -> NDArray[np.int64]:
        """A row (u, v, a, b) for each edge, from `coordinates[u]` to `coordinates[v] + (a, b)`.

        Without a drawing on the torus, the rows are (u, v).
        """
        if not self._is_on_torus():
            return self._graph.ends()
        return self._numbers("edges").astype("int64").reshape(-1, 4)

    @cached_property
    def bends(self) -> dict[int, list[tuple[float, float]]]:
        """For the index of each bent edge, the points that it passes in the unwrapped plane."""
        bends = self._field("bends") or {}
        return {int(edge): [(x, y) for x, y in points] for edge, points in bends.items()}

    @cached_property
    def faces(self) -> list[list[Hashable]] | None:
        """The nodes round each face; None if there are crossings, and no map was given."""
        return self._faces()

    def _node_data(self, vertex: int) -> dict[str, Any]:
        return {"pos": tuple(self.coordinates[vertex].tolist())} if self._is_on_torus() else {}

    def _edge_data(self, edge: int) -> dict[str, Any]:
        if not self._is_on_torus():
            return {}
        u, _, a, b = self.edges[edge].tolist()
        # networkx forgets which end of an undirected edge came first.
        data = {"tail": self.nodes[u], "wrap": (a, b)}
        return data | {"bends": self.bends[edge]} if edge in self.bends else data


class Drawing(OnTorus):
    """A drawing. On another surface than the torus it has `tiles`, `euler` and `orientable`."""

    verdict = Field[str | None](
        "planar, toroidal, not-toroidal or unknown; None on another surface."
    )
    backend = Field[str | None]("What did the averaging.")
    space = Field[dict[str, list[Any]] | None](
        "With `surface` and `three_d`, the map on a mesh: points, triangles, vertices and paths."
    )

    def _headline(self) -> str:
        if not self._is_on_torus():
            euler = self._field("euler")
            kind = "a tiling" if euler is None else f"Euler characteristic {euler}"
            return f"{self._field('geometry')}, {kind}"
        if self.crossing_free:
            return f"{self.verdict}, crossing-free"
        count = self.crossings
        crossings = counted(count, "crossing", "crossings") if count else "not crossing-free"
        return f"{self.verdict}, {crossings}"

    def _shows_itself(self) -> bool:
        return True


class Upward(OnTorus):
    """Whether every arc can rise. A yes has the attributes of a drawing."""

    _command = "upward"
    verdict = Field[str]("upward, not-upward or unknown.")

    @cached_property
    def cycle(self) -> Pairs | None:
        """The arcs of a directed cycle, if that is the proof of a no."""
        return self._pairs("cycle")

    @cached_property
    def obstruction(self) -> Pairs | None:
        """Arcs that cannot all rise, if that is the proof of a no."""
        return self._pairs("obstruction")

    def _shows_itself(self) -> bool:
        return self._is_on_torus()

    def _demand_picture(self) -> None:
        if not self._is_on_torus():
            raise ValueError(f"there is no upward drawing to show: {self.reason}")


class Embedded(Result):
    """A result that may hold a rotation system."""

    rotation = Field[list[list[int]] | None]("For each vertex its edge indices, counter-clockwise.")

    @cached_property
    def faces(self) -> list[list[Hashable]] | None:
        """The nodes round each face; None if there is no embedding."""
        return self._faces()


class Embedding(Embedded):
    """Whether a graph embeds on the torus. An obstruction stands out in its picture."""

    _command = "embed"
    verdict = Field[str]("planar, toroidal, not-toroidal or unknown.")
    reason = Field[str | None]("The proof of a no, or why nothing was proved.")
    embeddings = Field[list[list[list[int]]] | None](
        "With `all`, a rotation for each torus embedding."
    )

    @cached_property
    def obstruction(self) -> Pairs | None:
        """If it was asked for, the edges of a minimal subgraph that does not embed."""
        return self._pairs("obstruction")


class Genus(Embedded):
    """Proved bounds on the genus or the crosscap number, and an embedding for the upper one."""

    _command = "genus"
    genus = Field[int | None]("None until the bounds meet.")
    lower = Field[int]("No embedding has fewer handles, or crosscaps.")
    upper = Field[int]("The embedding has so many.")
    euler = Field[int]("The Euler characteristic of its surface.")
    orientable = Field[bool]("Whether that is orientable.")
    twisted = Field[list[int]](
        "The indices of the edges along which the sense of rotation turns over."
    )

    embeddings = Field[list[dict[str, Any]] | None](
        "With all or genus: the rotation, twisted edges and invariants of each embedding."
    )
    distribution = Field[list[int] | None]("The numbers of rotation systems of genus 0, 1, ....")

    def _headline(self) -> str:
        name = "genus" if self.orientable else "crosscap number"
        return (
            f"{name} from {self.lower} to {self.upper}"
            if self.genus is None
            else f"{name} {self.genus}"
        )


class InSpace(Result):
    """A result that may hold a point for each vertex."""

    def _points(self) -> NDArray[np.float64] | None:
        count, numbers = self._graph.vertex_count, self._answer.numbers("points")
        return None if numbers is None else numbers.reshape(count, len(numbers) // max(count, 1))

    @cached_property
    def positions(self) -> dict[Hashable, tuple[float, ...]] | None:
        """The `points` as {node: point}."""
        return None if self.points is None else self._by_node(self.points)

    def _node_data(self, vertex: int) -> dict[str, Any]:
        return {} if self.points is None else {"pos": tuple(self.points[vertex].tolist())}

    def _shows_itself(self) -> bool:
        return self._answer.field("points") is not None


class Xyz(InSpace):
    """Whether a cubic graph has a bendless orthogonal drawing in space."""

    _command = "xyz"
    verdict = Field[str]("xyz, not-xyz or unknown.")
    reason = Field[str | None]("The proof of a no, or why nothing was proved.")
    surfaces = Field[int | None]("With `all`, the number of labelled xyz surfaces.")
    euler = Field[int | None]("The Euler characteristic of the surface.")
    orientable = Field[bool | None]("Whether that is orientable.")

    @cached_property
    def points(self) -> NDArray[np.int64] | None:
        """For a yes, a row (x, y, z) for each node in order."""
        points = self._points()
        return None if points is None else points.astype("int64")

    def _demand_picture(self) -> None:
        if self.verdict != "xyz":
            raise ValueError(f"there is no xyz drawing to show: {self.reason}")


class Spectrum(InSpace):
    """Eigenvalues and their vectors. Out of time there are none, and `verdict` is unknown."""

    _command = "spectrum"
    residual = Field[float | None]("The largest ‖Lx − λx‖ for unit x.")
    multiplicities = Field[list[int] | None]("How often each distinct eigenvalue is listed.")
    ramanujan = Field[bool | None]("Whether a regular graph is Ramanujan, if that was settled.")
    distinct = Field[list[float] | None]("With `all`, each eigenvalue once, ascending.")
    cut = Field[bool | None]("Whether `count` cuts through a repeated eigenvalue.")
    verdict = Field[str | None]("unknown if the time ran out or the tolerance was missed.")

    @cached_property
    def eigenvalues(self) -> NDArray[np.float64]:
        """In ascending order, zeros and repeats included."""
        if self.distinct is not None:
            return self._numbers("distinct").repeat(self.multiplicities or 0)
        return self._numbers("eigenvalues")

    @cached_property
    def eigenvectors(self) -> NDArray[np.float64]:
        """A row for each node in order, and a unit column for each eigenvalue.

        There is no column with `all`, or for a group that is too large to list.
        """
        return self._answer.eigenvectors().T

    @cached_property
    def points(self) -> NDArray[np.float64] | None:
        """With `dimensions`, the spectral drawing: a row for each node in order."""
        return self._points()

    def _headline(self) -> str:
        return self.verdict or counted(sum(self.multiplicities or []), "eigenvalue", "eigenvalues")

    def _shows_itself(self) -> bool:
        has_picture = super()._shows_itself() or self.distinct is not None
        return has_picture and not vars(self).get("_is_unpickled")

    def _moves(self) -> bool:
        return self.distinct is None and super()._moves()

    def _is_large(self) -> bool:
        return self.distinct is None and super()._is_large()

    def _given(self) -> Given:
        return Graph._given(self)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"eigenvectors": self.eigenvectors}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        vars(self).update(eigenvectors=state["eigenvectors"], _is_unpickled=True)


class Check(Result):
    """The test of a drawing. It is true if there is no fault."""

    _command = "check"
    faults = Field[list[str]]("The first faults, in words.")
    crossing_free = Field[bool | None]("On the torus, whether the exact test found no crossing.")
    crossings = Field[int | None]("Their number; None if there are too many to count.")
    upward = Field[bool | None](
        "Whether every arc rises, with no crossing; None if that was not asked."
    )

    def __bool__(self) -> bool:
        return not self.faults and self.crossing_free is not False

    def _headline(self) -> str:
        return "no fault" if self else "faults"

    def _given(self) -> Given:
        return Graph._given(self)

    def _demand_picture(self) -> None:
        raise ValueError("a check has no picture; the drawing that was checked has one")
