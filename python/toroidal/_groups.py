"""The groups of SymPy, Sage and CayleyPy, as names that the library knows."""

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


def cayleypy_definition(group: Any) -> Any:
    """The CayleyGraphDef that it is or has, or None."""
    definition = getattr(group, "definition", group)
    names = ("generators_permutations", "central_state")
    return definition if all(hasattr(definition, name) for name in names) else None


def numbers(values: Any) -> str:
    """Nested lists or an array, as in [[1,0],[0,1]]."""
    if not isinstance(values, Iterable):
        return str(int(values))
    return f"[{','.join(map(numbers, values.tolist() if hasattr(values, 'tolist') else values))}]"


def of_cayleypy(definition: Any) -> Named:
    if len(definition.generators_permutations):
        return "cayley:" + numbers(definition.generators_permutations)[1:-1], None
    matrices = definition.generators_matrices
    moduli = {int(own.modulo) for own in matrices}
    if len(moduli) != 1 or 0 in moduli:
        raise WrongKind("a group of matrices must be over the integers mod n")
    side = len(matrices[0].matrix)
    identity = [int(i == j) for i in range(side) for j in range(side)]
    if [int(x) for x in definition.central_state] != identity:
        raise WrongKind("for a group of matrices, the central state must be the identity")
    return f"matrix:{moduli.pop()}:{numbers([own.matrix for own in matrices])[1:-1]}", None


def as_cayleypy_means(group: Any, command: str, options: dict[str, Any]) -> Any:
    """Adds to the `options` what a definition implies, and gives the group to search."""
    definition = cayleypy_definition(group)
    if definition is None or command not in ("growth", "word"):
        return group
    # It follows its generators, and their inverses only where they are among them.
    options.setdefault("directed", True)
    state = [int(colour) for colour in definition.central_state]
    permutations = [[int(x) for x in own] for own in definition.generators_permutations]
    is_coloured = command == "growth" and permutations and len(set(state)) < len(state)
    if not is_coloured or options.keys() & {"orbit", "subgroup"}:
        return group
    options["orbit"] = state
    # There a place gets the colour of its image. Here it gives its colour to its image.
    inverses = [sorted(range(len(own)), key=own.__getitem__) for own in permutations]
    return "cayley:" + numbers(inverses)[1:-1]


def element_text(element: Any) -> str:
    """An element of a group, as the command takes it."""
    if isinstance(element, str):
        return element
    if hasattr(element, "cyclic_form"):
        return cayley([element.cyclic_form]).removeprefix("cayley:")
    if hasattr(element, "cycle_tuples"):
        return cayley([element.cycle_tuples()]).removeprefix("cayley:")
    if hasattr(element, "matrix"):
        matrix = element.matrix
        return numbers(matrix().rows() if callable(matrix) else matrix)
    try:
        return numbers(element)
    except (TypeError, ValueError, RecursionError):
        raise WrongKind(f"an object of the type {type(element).__name__} is no element") from None
