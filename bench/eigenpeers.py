"""One Python peer of the spectral engine, in a process of its own.

    eigenpeers.py SOLVER EDGES COUNT RESIDUAL

It prints its eigenvalues, and its CPU time from the finished matrix on. That is already numbered
for the cache.
"""

import json
import sys
import time
import warnings

import numpy as np
import primme
import pyamg
from numpy.typing import NDArray
from petsc4py import PETSc
from scipy import sparse
from scipy.sparse.csgraph import laplacian, reverse_cuthill_mckee
from scipy.sparse.linalg import LinearOperator, eigsh, lobpcg
from sksparse.cholmod import cholesky
from slepc4py import SLEPc

from inputs import Edges

Values = NDArray[np.float64]
TOLERANCE = 1e-6


def matrix_of(edges: Edges) -> sparse.csr_matrix:
    size = int(edges.max()) + 1
    half = sparse.csr_matrix((np.ones(len(edges)), edges.T), shape=(size, size))
    order = reverse_cuthill_mckee(half + half.T, symmetric_mode=True)
    return sparse.csr_matrix(laplacian((half + half.T)[order][:, order]))


def with_eigsh(matrix: sparse.csr_matrix, count: int, _: float) -> Values:
    shift = 1 / matrix.shape[0]
    factor = cholesky(sparse.csc_matrix(matrix), beta=shift)
    inverse = LinearOperator(matrix.shape, factor, dtype=float)
    values, _vectors = eigsh(matrix, count, sigma=-shift, OPinv=inverse, tol=TOLERANCE)
    return np.sort(values)[1:]


def with_slepc(matrix: sparse.csr_matrix, count: int, _: float) -> Values:
    operator = PETSc.Mat().createAIJ(matrix.shape, csr=(matrix.indptr, matrix.indices, matrix.data))
    operator.setOption(PETSc.Mat.Option.SPD, True)
    solver = SLEPc.EPS().create()
    solver.setOperators(operator)
    solver.setProblemType(SLEPc.EPS.ProblemType.HEP)
    solver.setDimensions(count)
    solver.setTolerances(TOLERANCE)
    solver.setTarget(-1 / matrix.shape[0])
    solver.getST().setType("sinvert")
    solver.getST().getKSP().setType("preonly")
    solver.getST().getKSP().getPC().setType("cholesky")
    solver.getST().getKSP().getPC().setFactorSolverType("cholmod")
    solver.solve()
    return np.sort([solver.getEigenvalue(index).real for index in range(count)])[1:]


def with_primme(matrix: sparse.csr_matrix, count: int, residual: float) -> Values:
    constant = np.full((matrix.shape[0], 1), matrix.shape[0] ** -0.5)
    values, _ = primme.eigsh(
        matrix,
        count - 1,
        which="SA",
        OPinv=sparse.diags(1 / matrix.diagonal(), format="csr"),
        lock=constant,
        # Its tolerance is a share of the norm.
        tol=residual / matrix.diagonal().max(),
    )
    return np.sort(values)


def with_multigrid(matrix: sparse.csr_matrix, count: int, residual: float) -> Values:
    size = matrix.shape[0]
    shifted = sparse.csr_matrix(matrix + sparse.identity(size) / size)
    cycle = pyamg.smoothed_aggregation_solver(shifted).aspreconditioner()
    start, constant = np.random.default_rng(0).normal(size=(size, count - 1)), np.ones((size, 1))
    values, _ = lobpcg(
        matrix, start, M=cycle, Y=constant, tol=residual, largest=False, maxiter=5000
    )
    return np.sort(values)


SOLVERS = {
    "eigsh": with_eigsh,
    "slepc": with_slepc,
    "primme": with_primme,
    "lobpcg": with_multigrid,
}


def main() -> None:
    warnings.simplefilter("ignore")
    solver, matrix = SOLVERS[sys.argv[1]], matrix_of(np.loadtxt(sys.argv[2], np.int64))
    start = time.process_time()
    values = list(solver(matrix, int(sys.argv[3]), float(sys.argv[4])))
    print(json.dumps({"seconds": time.process_time() - start, "values": values}))


if __name__ == "__main__":
    main()
