"""The Python package beside the command and beside networkx, in one run on the same graphs.

It needs the package installed, and the command built with --release.
"""

import _thread
import signal
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial

import networkx
import numpy as np
from scipy import sparse

import toroidal
from inputs import Recipe
from measure import duration, run
from peers import COUNT, demand

REPEATS = 7


def seconds(work: Callable[[], object], times: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(times):
        work()
    return (time.perf_counter() - start) / times


def shown(seconds: float) -> str:
    return f"{1e6 * seconds:.0f} µs" if seconds < 1e-3 else duration(seconds)


def row(work: str, peer: str, turns: list[tuple[float, float]]) -> str:
    """They take turns, so a slow spell falls on both."""
    ours, theirs = (statistics.median(times) for times in zip(*turns, strict=True))
    return f"| {work} | {shown(ours)} | {peer} | {shown(theirs)} | {theirs / ours:.3g} |"


def spectrum_row() -> str:
    path = Recipe(1_000_000).path()
    u, v = np.loadtxt(path, dtype=np.int32).T
    matrix = sparse.csr_array((np.ones(2 * len(u)), (np.r_[u, v], np.r_[v, u])))
    command = partial(run, "spectrum", path, "-k", str(COUNT), "--json", repeats=1)
    values = toroidal.spectrum(matrix, COUNT).eigenvalues
    demand(np.allclose(values, command().json()["eigenvalues"], rtol=1e-8), "on the eigenvalues")
    turns = [
        (seconds(lambda: toroidal.spectrum(matrix, COUNT).eigenvalues), command().seconds)
        for _ in range(REPEATS)
    ]
    return row("`spectrum`, a scipy matrix of a million vertices", "the command", turns)


def embed_row(name: str, graph: networkx.Graph) -> str:
    is_planar = networkx.check_planarity(graph)[0]
    demand((toroidal.embed(graph).verdict == "planar") == is_planar, name)
    calls = (lambda: toroidal.embed(graph).verdict, lambda: networkx.check_planarity(graph)[0])
    turns = [(seconds(calls[0], 300), seconds(calls[1], 300)) for _ in range(REPEATS)]
    return row(f"`embed`, {name}", "`check_planarity`", turns)


def interruption(work: Callable[[], object]) -> float:
    """The seconds from Ctrl-C to the exception."""
    delay = 1.0
    # A background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(delay, _thread.interrupt_main).start()
    start = time.perf_counter()
    try:
        work()
    except KeyboardInterrupt:
        return time.perf_counter() - start - delay
    raise SystemExit("the work ended before it was interrupted")


def rows() -> Iterator[str]:
    yield "| work | toroidal | beside | time | ratio |\n|---|---:|---|---:|---:|"
    yield spectrum_row()
    yield embed_row("K5", networkx.complete_graph(5))
    yield embed_row("the Petersen graph", networkx.petersen_graph())
    yield embed_row("the dodecahedron", networkx.dodecahedral_graph())
    yield embed_row("a 10×10 grid", networkx.grid_2d_graph(10, 10))
    calls: list[Callable[[], object]] = [
        partial(toroidal.genus, networkx.hoffman_singleton_graph()),
        partial(toroidal.spectrum, "S10"),
    ]
    calls.append(partial(toroidal.draw, "grid:2000,2000"))
    yield f"\nCtrl-C took at most {1000 * max(map(interruption, calls)):.0f} ms."


if __name__ == "__main__":
    for line in rows():
        print(line, flush=True)
