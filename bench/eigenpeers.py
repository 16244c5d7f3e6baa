"""One Python peer of the spectral engine, in a process of its own.

    eigenpeers.py SOLVER EDGES COUNT RESIDUAL

It prints its eigenvalues, and its time from the finished matrix on, already numbered for the cache.
"""

import json
import sys
import time
import warnings
from typing import Any

import networkx
import numpy as np
import pyamg
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import laplacian, reverse_cuthill_mckee
from scipy.sparse.linalg import LinearOperator, eigsh, lobpcg, splu

from inputs import Edges

Values = NDArray[np.float64]


def matrix_of(edges: Edges) -> sparse.csr_matrix:
    size = int(edges.max()) + 1
    half = sparse.csr_matrix((np.ones(len(edges)), edges.T), shape=(size, size))
    order = reverse_cuthill_mckee(half + half.T, symmetric_mode=True)
    return sparse.csr_matrix(laplacian((half + half.T)[order][:, order]))


def shift_invert(matrix: sparse.csr_matrix, count: int, _: float) -> Values:
    size = matrix.shape[0]
    # A symmetric ordering without pivoting is several times faster than eigsh's own factorisation.
    shifted = sparse.csc_matrix(matrix + sparse.identity(size) / size)
    factors = splu(shifted, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    inverse = LinearOperator(matrix.shape, factors.solve, dtype=float)
    values, _vectors = eigsh(matrix, count, sigma=-1 / size, OPinv=inverse, tol=1e-6)
    return np.sort(values)[1:]


def lanczos(matrix: sparse.csr_matrix, count: int, _: float) -> Values:
    """On cI - L, which is eigsh's best setting where a factorisation would fill in."""
    top = 2 * matrix.diagonal().max()
    reflected = sparse.csr_matrix(top * sparse.identity(matrix.shape[0]) - matrix)
    values, _vectors = eigsh(reflected, count, which="LA", ncv=60, tol=1e-6)
    return np.sort(top - values)[1:]


def preconditioned(matrix: sparse.csr_matrix, count: int, residual: float, inverse: Any) -> Values:
    size = matrix.shape[0]
    start, constant = (
        np.random.default_rng(0).standard_normal((size, count - 1)),
        np.ones((size, 1)),
    )
    values, _ = lobpcg(
        matrix, start, M=inverse, Y=constant, tol=residual, largest=False, maxiter=5000
    )
    return np.sort(values)


def with_multigrid(matrix: sparse.csr_matrix, count: int, residual: float) -> Values:
    shifted = sparse.csr_matrix(matrix + sparse.identity(matrix.shape[0]) / matrix.shape[0])
    cycle = pyamg.smoothed_aggregation_solver(shifted).aspreconditioner()
    return preconditioned(matrix, count, residual, cycle)


def with_jacobi(matrix: sparse.csr_matrix, count: int, residual: float) -> Values:
    return preconditioned(matrix, count, residual, sparse.diags(1 / matrix.diagonal()))


SOLVERS = {
    "eigsh": shift_invert,
    "lanczos": lanczos,
    "lobpcg": with_multigrid,
    "jacobi": with_jacobi,
}


def main() -> None:
    warnings.simplefilter("ignore")
    solver, edges = sys.argv[1], np.loadtxt(sys.argv[2], np.int64)
    count, residual = int(sys.argv[3]), float(sys.argv[4])
    if solver == "networkx":
        graph = networkx.Graph(edges.tolist())
        start = time.perf_counter()
        values = [networkx.algebraic_connectivity(graph, method="tracemin_lu", tol=1e-6, seed=0)]
    else:
        matrix = matrix_of(edges)
        start = time.perf_counter()
        values = list(SOLVERS[solver](matrix, count, residual))
    print(json.dumps({"seconds": time.perf_counter() - start, "values": values}))


if __name__ == "__main__":
    main()
