"""Seeded torus graphs with no symmetry, as relabelled edge lists."""

from dataclasses import dataclass
from pathlib import Path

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
        """The edge list, which is written once and kept."""
        path = CACHE / ("-".join(map(str, vars(self).values())) + ".txt")
        if not path.exists():
            CACHE.mkdir(parents=True, exist_ok=True)
            np.savetxt(path.with_suffix(".part"), self.edges(), fmt="%d")
            path.with_suffix(".part").rename(path)
        return path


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
