"""The spectral engine beside scipy and pyamg, in one run, with the answers compared.

Our side is the whole process, reading and writing included. The peers are timed from the finished
matrix on, already numbered for the cache, and stop at the residual that we reach.
"""

import sys
import time
import warnings
from collections.abc import Callable

import numpy as np
import pyamg
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import laplacian, reverse_cuthill_mckee
from scipy.sparse.linalg import LinearOperator, eigsh, lobpcg, splu

from inputs import Edges, Recipe
from measure import run

Values = NDArray[np.float64]
Solver = Callable[[sparse.csr_matrix, float], Values]
COUNT = 9


def matrix_of(edges: Edges) -> sparse.csr_matrix:
    size = int(edges.max()) + 1
    half = sparse.csr_matrix((np.ones(len(edges)), edges.T), shape=(size, size))
    order = reverse_cuthill_mckee(half + half.T, symmetric_mode=True)
    return sparse.csr_matrix(laplacian((half + half.T)[order][:, order]))


def shift_invert(matrix: sparse.csr_matrix, _: float) -> Values:
    size = matrix.shape[0]
    # A symmetric ordering without pivoting is several times faster than eigsh's own factorisation.
    shifted = sparse.csc_matrix(matrix + sparse.identity(size) / size)
    factors = splu(shifted, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    inverse = LinearOperator(matrix.shape, factors.solve, dtype=float)
    values, _vectors = eigsh(matrix, COUNT, sigma=-1 / size, OPinv=inverse, tol=1e-6)
    return np.sort(values)[1:]


def preconditioned(matrix: sparse.csr_matrix, residual: float) -> Values:
    size = matrix.shape[0]
    shifted = sparse.csr_matrix(matrix + sparse.identity(size) / size)
    cycle = pyamg.smoothed_aggregation_solver(shifted).aspreconditioner()
    start = np.random.default_rng(0).standard_normal((size, COUNT - 1))
    values, _ = lobpcg(
        matrix, start, M=cycle, Y=np.ones((size, 1)), tol=residual, largest=False, maxiter=200
    )
    return np.sort(values)


def timed(solve: Solver, matrix: sparse.csr_matrix, residual: float, expected: Values) -> float:
    start = time.perf_counter()
    values = solve(matrix, residual)
    seconds = time.perf_counter() - start
    if not np.allclose(values, expected, rtol=1e-6, atol=0):
        raise SystemExit(f"{solve.__name__} disagrees: {values} against {expected}")
    return seconds


def spectrum_row(vertices: int) -> str:
    recipe = Recipe(vertices)
    ours = run("spectrum", recipe.path(), "-k", str(COUNT), "--json")
    expected, residual = np.array(ours.json()["eigenvalues"][1:]), ours.json()["residual"]
    matrix = matrix_of(np.loadtxt(recipe.path(), dtype=np.int64))
    peers = [timed(solve, matrix, residual, expected) for solve in (shift_invert, preconditioned)]
    return (
        f"| `spectrum -k 9`, {vertices:,} vertices | {ours.seconds:.2f} s "
        f"| {ours.megabytes:.0f} MB | {peers[0]:.2f} s | {peers[1]:.2f} s "
        f"| {min(peers) / ours.seconds:.1f} |"
    )


def grid_row(m: int, n: int) -> str:
    ours = run("draw", f"grid:{m},{n}", "--method", "spectral", "--json")
    if b'"crossing_free":true' not in ours.output[:300]:
        raise SystemExit("the grid was not certified")
    cells = np.arange(m * n).reshape(m, n)
    edges = np.concatenate([np.stack([cells, np.roll(cells, 1, axis)], 2) for axis in (0, 1)])
    waves = [2 - 2 * np.cos(2 * np.pi * np.arange(-2, 3) / side) for side in (m, n)]
    exact = np.sort(np.add.outer(*waves).ravel())[1:COUNT]
    peer = timed(preconditioned, matrix_of(edges.reshape(-1, 2)), 1e-7, exact)
    return (
        f"| `draw grid:{m},{n} --method spectral --json` | {ours.seconds:.2f} s "
        f"| {ours.megabytes:.0f} MB | | {peer:.2f} s | {peer / ours.seconds:.1f} |"
    )


def main() -> None:
    warnings.simplefilter("ignore")
    print("| work | toroidal | memory | eigsh | LOBPCG with pyamg | ratio |")
    print("|---|---|---|---|---|---|")
    for vertices in map(int, sys.argv[1:] or ["100000", "1000000"]):
        print(spectrum_row(vertices), flush=True)
    print(grid_row(1009, 991))


if __name__ == "__main__":
    main()
