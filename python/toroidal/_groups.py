"""The groups of SymPy and Sage, as names from which the library makes their Cayley graphs."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ._messages import WrongKind

# A name, and what turns the label of a vertex back into an element.
Named = tuple[str, Callable[[str], Hashable] | None]


def cayley(generators: Iterable[Iterable[Iterable[int]]]) -> str:
    """From the cycles of each generator."""
    written = (
        "".join(f"({','.join(map(str, c))})" for c in cycles) or "()" for cycles in generators
    )
    return "cayley:" + (",".join(written) or "()")


def cycles_of(label: str) -> list[list[int]]:
    return [list(map(int, cycle.split(","))) for cycle in re.findall(r"\(([\d,]+)\)", label)]


@dataclass
class SymPyElement:
    permutation: Any
    degree: int

    def __call__(self, label: str) -> Any:
        return self.permutation(cycles_of(label), size=self.degree)


def of_sympy(group: Any) -> Named:
    element = SymPyElement(type(group.generators[0]), group.degree)
    return cayley(generator.cyclic_form for generator in group.generators), element


@dataclass
class SageElement:
    group: Any
    # Those that it permutes, if they are not numbers.
    points: Sequence[Hashable] | None

    def __call__(self, label: str) -> Any:
        points = self.points
        return self.group(
            [tuple(points[k - 1] if points else k for k in c) for c in cycles_of(label)]
        )


def of_sage(group: Any) -> Named:
    generators = list(group.gens())
    if all(hasattr(generator, "cycle_tuples") for generator in generators):
        return of_sage_permutations(group, [generator.cycle_tuples() for generator in generators])
    if hasattr(group, "relations"):
        names = [str(generator) for generator in generators]
        words = [relation.Tietze() for relation in group.relations()]
        relations = (
            "*".join(names[abs(k) - 1] + ("^-1" if k < 0 else "") for k in w) for w in words if w
        )
        return f"<{','.join(names)} | {', '.join(relations)}>", None
    if all(re.fullmatch(r"(\([\d, ]*\))+", str(generator)) for generator in generators):
        return "cayley:" + ",".join(map(str, generators)), None
    if all(hasattr(generator, "matrix") for generator in generators):
        return of_sage_matrices(group, [generator.matrix() for generator in generators])
    raise WrongKind(
        "this group has no permutations, matrices or presentation; try permutation_group()"
    )


def of_sage_permutations(group: Any, generators: list[Any]) -> Named:
    moved = dict.fromkeys(point for cycles in generators for cycle in cycles for point in cycle)
    points = None
    if not all(hasattr(point, "__index__") and point >= 0 for point in moved):
        points, number = list(moved), {point: k + 1 for k, point in enumerate(moved)}
        generators = [[[number[point] for point in c] for c in cycles] for cycles in generators]
    return cayley(generators), SageElement(group, points) if callable(group) else None


def of_sage_matrices(group: Any, matrices: list[Any]) -> Named:
    ring = group.base_ring()
    if not ring.is_finite() or ring.cardinality() != ring.characteristic():
        raise WrongKind(
            "a group of matrices must be over the integers mod n; try as_permutation_group()"
        )
    written = (str([[int(x) for x in row] for row in matrix.rows()]) for matrix in matrices)
    return f"matrix:{ring.characteristic()}:{','.join(written)}".replace(" ", ""), None
