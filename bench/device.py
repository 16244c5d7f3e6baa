"""The eigensolver on any adapter: its eigenvalues against the CPU's, and what crosses the bus."""

from pathlib import Path

import numpy as np

from inputs import Edges, Recipe, cached, shuffled
from measure import run

COUNT = "9"


def with_hubs() -> Edges:
    """Three hubs of degree 100,000 on a sparse random graph."""
    rng, size = np.random.default_rng(1), 120_000
    ring = np.stack([np.arange(size), np.roll(np.arange(size), 1)], 1)
    spokes = [
        np.stack([np.full(100_000, size + hub), rng.permutation(size)[:100_000]], 1)
        for hub in range(3)
    ]
    return shuffled(np.concatenate([ring, rng.integers(size, size=(size, 2)), *spokes]))


def row(name: str, graph: str | Path) -> str:
    spectra = [
        run("spectrum", graph, "-k", COUNT, "--json", "--backend", backend, repeats=1).json()
        for backend in ("cpu", "gpu")
    ]
    cpu, gpu = (np.array(spectrum["eigenvalues"][1:]) for spectrum in spectra)
    gap = np.abs(gpu / cpu - 1).max()
    if not gap < 1e-8:
        raise SystemExit(f"{name}: the backends disagree: {cpu} and {gpu}")
    once = ("--repeats", "1", "--warm-up", "0", "--backend", "gpu", "--json")
    [costs] = run("bench", graph, "--task", "spectrum", *once, repeats=1).json()["rows"]
    moved = sum(kernel["bytes"] for kernel in costs["kernels"].values())
    cells = [
        name,
        f"{gap:.0e}",
        f"{costs['bytes_uploaded'] / 1e6:.1f} MB",
        f"{costs['bytes_read'] / 1e6:.1f} MB",
        f"{costs['iterations']}",
        f"{costs['bytes_per_iteration']:,}",
        f"{costs['waits']}",
        f"{costs['share_on_device']:.0%}",
        f"{moved / 1e9:.2f} GB",
    ]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    print(
        "| graph | eigenvalues differ by | sent | read back | iterations | bytes that cross in one "
        "| waits | arithmetic on the device | moved by the kernels |\n|---|" + "---:|" * 8
    )
    graphs: dict[str, str | Path] = {
        "A triangulation of 10,000": Recipe(10_000).path(),
        "Of 1,000,000": Recipe(1_000_000).path(),
        "S8": "S8",
        "120,000 vertices, with three hubs of degree 100,000": cached("hubs", with_hubs),
    }
    for name, graph in graphs.items():
        print(row(name, graph), flush=True)
