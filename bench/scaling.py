"""Time and memory of each main path, at one size and at ten times that."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from inputs import Recipe, grid, saved
from measure import by_turns, duration, megabytes

Source = Callable[[int], str | Path]


def mesh(size: int, **damage: Any) -> Path:
    return Recipe(size, **damage).path()


def side(size: float) -> int:
    return round(math.sqrt(size))


def lattice(size: int) -> str:
    return f"grid:{side(size)},{side(size)}"


def digraph(size: int) -> Path:
    return saved("dag", grid(side(size), side(size), relabelled=True, wraps=False))


def cubic(size: int) -> str:
    return f"xyz-grid:{side(size / 2)}"


CLEAR = b"crossing-free"
ROWS: list[tuple[str, str, Source, int, bytes]] = [
    ("draw", "triangulation", mesh, 100_000, CLEAR),
    ("draw", "30% of edges removed", partial(mesh, removed=0.3), 100_000, CLEAR),
    ("draw", "55% of edges removed", partial(mesh, removed=0.55), 100_000, CLEAR),
    ("draw", "16 times as long as wide", partial(mesh, aspect=16), 100_000, CLEAR),
    ("draw", "very uneven density", partial(mesh, uneven=True), 100_000, CLEAR),
    ("draw", "a grid by name", lattice, 500_000, CLEAR),
    ("embed", "triangulation", mesh, 100_000, b"toroidal"),
    ("embed", "one long chord", partial(mesh, removed=0.05, chords=1), 5000, b"not-toroidal"),
    ("upward", "100,000 arcs", digraph, 50_000, b"torus: yes"),
    ("upward", "a million arcs", digraph, 500_000, b"torus: yes"),
    ("xyz", "a given surface", cubic, 100_000, b"(checked)"),
]


def row(command: str, name: str, source: Source, size: int, expected: bytes) -> str:
    graphs = [source(size), source(10 * size)]
    small, large = by_turns([(command, graph) for graph in graphs], repeats=3)
    if expected not in small.output or expected not in large.output:
        raise SystemExit(f"{name}: wrong answer: {small.output!r} {large.output!r}")
    memory = [megabytes(command, graph) for graph in graphs]
    return (
        f"| `{command}`, {name} | {size:,} | {duration(small.seconds)} | {memory[0]:.0f} MB "
        f"| {large.seconds / small.seconds:.1f} | {memory[1] / memory[0]:.1f} |"
    )


if __name__ == "__main__":
    print("| work | vertices | time | memory | time at 10× | memory at 10× |")
    print("|---|---:|---:|---:|---:|---:|")
    for each in ROWS:
        print(row(*each), flush=True)
