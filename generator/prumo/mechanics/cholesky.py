"""Cholesky factorisation of a block-tridiagonal matrix.

Dense blocks of one storey each keep the factorisation, and the solution of many load cases at once, in
matrix-matrix routines.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg.blas import dgemm, dgemv, dsyrk, dtrmm, dtrmv
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.sparse import csr_array

from prumo.mechanics.frame import Floats, Indices

# A pivot this far below its diagonal entry is round-off, not stiffness.
_LOST_PIVOT = 1e-11


class NotPositiveError(Exception):
    """The matrix has no positive pivot at `equation`."""

    def __init__(self, equation: int) -> None:
        super().__init__(equation)
        self.equation = equation


class Cholesky:
    """The diagonal factors are kept inverted, because BLAS multiplies by a triangle much faster than it divides."""

    def __init__(self, matrix: csr_array, bounds: Indices) -> None:
        self._spans = [slice(start, end) for start, end in pairwise(bounds.tolist())]
        self._inverses: list[Floats] = []
        self._below: list[Floats] = []
        diagonal, row_of = matrix.diagonal(), np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
        before = 0
        for span in self._spans:
            # This block's rows, up to the end of its own columns.
            own = slice(matrix.indptr[span.start], matrix.indptr[span.stop])
            is_lower = matrix.indices[own] < span.stop
            rows = np.zeros((span.stop - span.start, span.stop - before), order="F")
            rows[row_of[own][is_lower] - span.start, matrix.indices[own][is_lower] - before] = matrix.data[own][
                is_lower
            ]
            below, block = rows[:, : span.start - before], rows[:, span.start - before :]
            if self._inverses:
                below = dtrmm(1.0, self._inverses[-1], below, side=1, lower=1, trans_a=1, overwrite_b=1)
                block = dsyrk(-1.0, below, 1.0, block, lower=1, overwrite_c=1)
                self._below.append(below)
            block, failed_at = dpotrf(block, lower=1, clean=0, overwrite_a=1)
            lost = block.diagonal() ** 2 <= _LOST_PIVOT * diagonal[span]
            if failed_at:
                lost[failed_at - 1] = True
            if lost.any():
                raise NotPositiveError(span.start + int(lost.argmax()))
            self._inverses.append(dtrtri(block, lower=1, overwrite_c=1)[0])
            before = span.start

    def solve(self, loads: Floats) -> Floats:
        """`loads` is (equations, cases)."""
        if not loads.size:
            return np.zeros(loads.shape)
        parts = [np.array(loads[span], np.float64, order="F") for span in self._spans]
        for index, part in enumerate(parts):
            if index:
                _subtract(part, self._below[index - 1], parts[index - 1], transposed=0)
            _multiply(part, self._inverses[index], transposed=0)
        for index, part in reversed(list(enumerate(parts))):
            if index < len(self._below):
                _subtract(part, self._below[index], parts[index + 1], transposed=1)
            _multiply(part, self._inverses[index], transposed=1)
        return np.concatenate(parts, out=np.empty(loads.shape))


# In place. For one case, as in an eigenvalue search, the vector routines save repacking each block.


def _subtract(part: Floats, block: Floats, other: Floats, transposed: int) -> None:
    if part.shape[1] == 1:
        dgemv(-1.0, block, other[:, 0], 1.0, part[:, 0], trans=transposed, overwrite_y=1)
    else:
        dgemm(-1.0, block, other, 1.0, part, trans_a=transposed, overwrite_c=1)


def _multiply(part: Floats, triangle: Floats, transposed: int) -> None:
    if part.shape[1] == 1:
        dtrmv(triangle, part[:, 0], lower=1, trans=transposed, overwrite_x=1)
    else:
        dtrmm(1.0, triangle, part, lower=1, trans_a=transposed, overwrite_b=1)
