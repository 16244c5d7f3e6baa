"""The growth of a graph or a group, and words for the elements of a group."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _groups
from ._given import Given
from ._graph import Graph
from ._options import GrowthOptions, WordOptions
from ._questions import ask, question
from ._result import Field, Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Growth(Result):
    """The numbers of vertices at each distance. Its picture is a chart of them."""

    _command = "growth"
    layers = Field[list[int]]("Those at distance 0, 1, ... from the identity or the first vertex.")
    complete = Field[bool]("Whether no layer is left.")
    diameter = Field[int | None]("The greatest distance, for a Cayley graph that is complete.")
    farthest = Field[list[str]]("The labels of up to ten vertices of the last layer.")
    backend = Field[str]("cpu or gpu.")
    verdict = Field[str | None]("unknown if the time or the memory ran out, and otherwise None.")

    def __repr__(self) -> str:
        return f"<Growth: {str(self).splitlines()[0]}>"

    def _given(self) -> Given:
        return Graph._given(self)

    def _shows_itself(self) -> bool:
        return True

    def _moves(self) -> bool:
        return False

    def _is_large(self) -> bool:
        return False


class Word(Result):
    """A word in the generators for an element of a group."""

    _command = "word"
    steps = Field[list[int] | None]("Generators by their number from 1, negative for an inverse.")
    word = Field[str | None]("The same in letters; None if no word was found.")
    shortest = Field[bool]("Whether it is proved that no word is shorter.")
    lower = Field[int]("No word is shorter than this.")
    verdict = Field[str | None]("unknown if no word was found, and otherwise None.")

    def __repr__(self) -> str:
        return f"<Word: {str(self).splitlines()[0]}>"

    def _given(self) -> Given:
        return Graph._given(self)

    def _demand_picture(self) -> None:
        raise ValueError("a word has no picture; draw shows one with highlight=")


@question(Growth)
def growth(graph: object, **options: Unpack[GrowthOptions]) -> Growth:
    """Counts the vertices at each distance from the identity, or from the first vertex.

    A definition of CayleyPy's brings its own directions and its central state.

    >>> growth("pancake:7").layers
    [1, 6, 30, 149, 543, 1357, 1903, 1016, 35]
    """
    return ask(Growth, graph, options)[0]


def word(group: object, element: Any, **options: Unpack[WordOptions]) -> Word:
    """Finds a shortest word for an element of a group, or else a short one.

    The element is a text, a list of images, a matrix, or a permutation of SymPy or Sage.

    >>> word("lrx:6", "(2,3)").steps
    [-1, 2, 1]
    """
    return ask(Word, group, {**options, "element": _groups.element_text(element)})[0]
