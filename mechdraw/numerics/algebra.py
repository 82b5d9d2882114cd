"""Linear algebra shared by the solvers."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Vectors = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

# In units of the mechanism's size. Six written digits still make a redundant link redundant.
RANK_TOLERANCE = 1e-6


def solve(matrix: Array, right: Array) -> Array:
    """Solve a stack of systems for a stack of matrices; by least squares where rows are redundant."""
    if matrix.shape[-2] > matrix.shape[-1]:
        orthogonal, matrix = np.linalg.qr(matrix)
        right = orthogonal.swapaxes(-1, -2) @ right
    return np.asarray(np.linalg.solve(matrix, right), float)


def least_norm(matrix: Array, right: Array, tolerance: float = RANK_TOLERANCE) -> Array:
    return np.asarray(np.linalg.lstsq(matrix, right, rcond=tolerance)[0], float)


def null_space(matrix: Array, tolerance: float = RANK_TOLERANCE) -> Array:
    """Orthonormal rows that span the motions which the matrix allows."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, values, rows = np.linalg.svd(matrix)
    space: Array = rows[int(np.sum(values > tolerance)) :]
    return space


def spectral_bound(matrix: Array) -> float:
    """A close upper bound on the largest eigenvalue, from three products."""
    size = float(np.linalg.norm(matrix))
    if not 1e-12 < size < 1e12:
        return size
    power = matrix / size
    for _ in range(3):
        power = power @ power
    return size * float(np.linalg.norm(power) ** (1 / 8))


def largest(values: Array) -> float:
    return float(np.maximum.reduce(np.abs(values), axis=None, initial=0))
