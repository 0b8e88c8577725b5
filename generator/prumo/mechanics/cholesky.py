"""Cholesky factorisation of a block-tridiagonal matrix.

Dense blocks of one storey each keep the factorisation, and the solution of many load cases at once, in
matrix-matrix routines.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg.blas import dgemm, dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf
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
    def __init__(self, matrix: csr_array, bounds: Indices) -> None:
        self._spans = [slice(start, end) for start, end in pairwise(bounds.tolist())]
        self._diagonal: list[Floats] = []
        self._below: list[Floats] = []
        entries = matrix.diagonal()
        before = 0
        for span in self._spans:
            rows = matrix[span, before : span.stop].toarray(order="F")
            below, block = rows[:, : span.start - before], rows[:, span.start - before :]
            if self._diagonal:
                below = dtrsm(1.0, self._diagonal[-1], below, side=1, lower=1, trans_a=1, overwrite_b=1)
                block = dsyrk(-1.0, below, 1.0, block, lower=1, overwrite_c=1)
                self._below.append(below)
            block, failed_at = dpotrf(block, lower=1, clean=0, overwrite_a=1)
            lost = block.diagonal() ** 2 <= _LOST_PIVOT * entries[span]
            if failed_at:
                lost[failed_at - 1] = True
            if lost.any():
                raise NotPositiveError(span.start + int(lost.argmax()))
            self._diagonal.append(block)
            before = span.start

    def solve(self, loads: Floats) -> Floats:
        """`loads` is (equations, cases)."""
        result = np.array(loads, np.float64, order="C")
        # Transposed, each block of rows is a Fortran array that BLAS updates where it lies.
        parts = [result[span].T for span in self._spans] if result.size else []
        for index, part in enumerate(parts):
            if index:
                dgemm(-1.0, parts[index - 1], self._below[index - 1], 1.0, part, trans_b=1, overwrite_c=1)
            dtrsm(1.0, self._diagonal[index], part, side=1, lower=1, trans_a=1, overwrite_b=1)
        for index, part in reversed(list(enumerate(parts))):
            if index < len(self._below):
                dgemm(-1.0, parts[index + 1], self._below[index], 1.0, part, overwrite_c=1)
            dtrsm(1.0, self._diagonal[index], part, side=1, lower=1, overwrite_b=1)
        return result
