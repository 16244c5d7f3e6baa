"""Seeded inputs, which are written once and kept."""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import networkx
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay

Edges = NDArray[np.int64]
CACHE = Path(__file__).resolve().parent.parent / "target" / "bench-inputs"


@dataclass(frozen=True)
class Recipe:
    """The Delaunay triangulation of random points on a torus, perhaps damaged."""

    vertices: int
    aspect: int = 1
    uneven: bool = False
    removed: float = 0.0
    chords: int = 0

    def edges(self) -> Edges:
        rng = np.random.default_rng(1)
        points = rng.random((self.vertices, 2))
        if self.uneven:
            # Nine tenths of the points crowd towards one spot, over three orders of magnitude.
            crowd = self.vertices * 9 // 10
            radii = 0.2 * 1000.0 ** -rng.random((crowd, 1))
            points[:crowd] = (0.5 + radii * rng.standard_normal((crowd, 2))) % 1
        edges = triangulate(points * [self.aspect, 1], self.aspect)
        edges = edges[rng.random(len(edges)) >= self.removed]
        far = np.argmin(np.abs((points - points[0]) % 1 - 0.5).sum(1))
        edges = np.concatenate([edges, np.tile([0, far], (self.chords, 1))])
        return np.asarray(rng.permutation(self.vertices)[rng.permutation(edges)], np.int64)

    def path(self) -> Path:
        return cached("-".join(map(str, vars(self).values())), self.edges)


def cached(name: str, edges: Callable[[], Edges]) -> Path:
    path = CACHE / f"{name}.txt"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        np.savetxt(path.with_suffix(".part"), edges(), fmt="%d")
        path.with_suffix(".part").rename(path)
    return path


def saved(name: str, edges: Edges) -> Path:
    return cached(f"{name}-{len(edges)}", lambda: edges)


def census(order: int) -> Path:
    """The connected graphs on so many vertices."""
    path = CACHE / f"connected-{order}.g6"
    CACHE.mkdir(parents=True, exist_ok=True)
    subprocess.run(["nauty-geng", "-cq", str(order), path], check=True)
    return path


def random_cubic(vertices: int) -> Path:
    def edges() -> Edges:
        return shuffled(np.array(networkx.random_regular_graph(3, vertices, seed=1).edges))

    return cached(f"cubic-{vertices}", edges)


def barabasi_albert(vertices: int) -> Path:
    """Each new vertex has three edges."""

    def edges() -> Edges:
        return shuffled(np.array(networkx.barabasi_albert_graph(vertices, 3, seed=1).edges))

    return cached(f"preferential-{vertices}", edges)


def shuffled(edges: Edges, seed: int = 1) -> Edges:
    """The same arcs in another order, with other labels."""
    rng = np.random.default_rng(seed)
    return np.asarray(rng.permutation(int(edges.max()) + 1)[rng.permutation(edges)], np.int64)


def grid(m: int, n: int, relabelled: bool = False, wraps: bool = True) -> Edges:
    """Without wraps it is planar, and as a digraph has one source and one sink."""
    cells = np.arange(m * n).reshape(m, n)
    pairs = np.concatenate([np.stack([cells, np.roll(cells, -1, axis)], 2) for axis in (0, 1)])
    edges = pairs.reshape(-1, 2)
    edges = edges if wraps else edges[edges[:, 0] < edges[:, 1]]
    return shuffled(edges) if relabelled else edges


def triangulate(points: NDArray[np.float64], width: int) -> Edges:
    """Triangulates the cell with a rim of its copies, and keeps what touches the cell."""
    count = len(points)
    shifts = [(i * width, j) for i in (0, -1, 1) for j in (0, -1, 1)]
    copies = np.concatenate([points + shift for shift in shifts])
    rim = min(1.0, 25 * (width / count) ** 0.5)
    centre = np.array([width / 2, 0.5])
    near = np.flatnonzero((np.abs(copies - centre) < centre + rim).all(1))
    triangles = near[Delaunay(copies[near]).simplices]
    triangles = triangles[(triangles < count).any(1)] % count
    sides = np.sort(np.concatenate([triangles[:, pair] for pair in ([0, 1], [1, 2], [0, 2])]), 1)
    keys = np.unique(sides[:, 0] * count + sides[:, 1])
    return np.stack([keys // count, keys % count], 1)
