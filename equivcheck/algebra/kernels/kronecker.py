"""The Kronecker structure of a pencil sE − A, by an exact staircase reduction."""

from itertools import count
from typing import NamedTuple

from flint import fmpq_mat

from ..fields import Value, polynomial, s
from . import echelon
from .frobenius import companion, similarity_invariants
from .krylov import chains_of
from .tables import Dense, Rows, above, beside, dense, down_the_diagonal, identity, part


class Invariants(NamedTuple):
    """The lists of integers ascend; ``finite`` has the nonconstant invariant factors."""

    right: tuple[int, ...]
    left: tuple[int, ...]
    infinite: tuple[int, ...]
    finite: tuple[Value, ...]

    def rank(self) -> int:
        return sum(self.right + self.left + self.infinite) + sum(p.degree() for p in self.finite)

    def pencil(self) -> tuple[Dense, Dense]:
        """(E, A) of the canonical pencil: right, left, infinite and finite blocks down the diagonal."""

        def wide(k: int) -> tuple[Dense, Dense]:
            return part(identity(k + 1), range(k)), part(identity(k + 1), range(1, k + 1))

        blocks = list(map(wide, self.right))
        blocks += [(E.transpose(), A.transpose()) for E, A in map(wide, self.left)]
        blocks += [(companion(s**k), identity(k)) for k in self.infinite]
        blocks += [(identity(p.degree()), companion(p)) for p in self.finite]
        return down_the_diagonal(*(E for E, _ in blocks)), down_the_diagonal(*(A for _, A in blocks))


class _Staircase:
    """The pencil without its left and infinite blocks, as [sI − F, −B] in new rows and columns.

    Each step finds the combinations of rows that are free of s, which are constraints on the columns, and
    restricts the other rows to their kernel. Echelon bases keep the entries from growing step by step.
    """

    def __init__(self, E: Dense, A: Dense) -> None:
        self.left_indices: list[int] = []
        self.infinite_sizes: list[int] = []
        self.embeddings: list[Dense] = []  # their product takes the new columns to the old
        constraints = 0
        for step in count():
            W, rows = echelon.kernel_and_pivots(E.transpose())
            self.infinite_sizes += [step] * (constraints - W.ncols())
            if not W.ncols():
                break
            K = echelon.kernel(W.transpose() * A)
            constraints = K.nrows() - K.ncols()
            self.left_indices += [step] * (W.ncols() - constraints)
            E, A = part(E, rows) * K, part(A, rows) * K
            self.embeddings.append(K)
        K, columns = echelon.kernel_and_pivots(E)
        chosen = part(identity(E.ncols()), columns=columns)
        self.embeddings.append(beside(chosen, K))
        both, n = echelon.solution(E * chosen, A * self.embeddings[-1]), E.nrows()
        self.F, self.B = part(both, columns=range(n)), part(both, columns=range(n, both.ncols()))


def kronecker_invariants(E: Dense, A: Dense) -> Invariants:
    """The right indices are the lengths of the Krylov chains of (F, B); the rest of F is the finite part."""
    if E.nrows() > E.ncols():
        found = kronecker_invariants(E.transpose(), A.transpose())
        return found._replace(right=found.left, left=found.right)
    stairs = _Staircase(E, A)
    chains = chains_of(stairs.F, stairs.B)
    indices = (tuple(sorted(chains.lengths)), tuple(stairs.left_indices), tuple(stairs.infinite_sizes))
    return Invariants(*indices, similarity_invariants(chains.quotient()))


def right_indices(E: Dense, A: Dense) -> tuple[int, ...]:
    stairs = _Staircase(E, A)
    return tuple(sorted(chains_of(stairs.F, stairs.B).lengths))


def pencil_kernel(E: Dense, A: Dense) -> Rows:
    """The columns of a minimal basis of the right kernel of sE − A.

    It is [X; D] with (sI − F) X = B D, and X follows by Horner's rule.
    """
    stairs = _Staircase(E, A)
    chains, m = chains_of(stairs.F, stairs.B), stairs.B.ncols()
    D = chains.denominator()
    X, coefficients = fmpq_mat(stairs.B.nrows(), m), []
    for k in range(max(chains.lengths, default=-1), -1, -1):
        U = dense([[p[k] for p in column] for column in D], m).transpose()
        coefficients.append(above(X, U))
        X = stairs.F * X + stairs.B * U
    joined = beside(fmpq_mat(stairs.embeddings[-1].ncols(), 0), *reversed(coefficients))
    for K in reversed(stairs.embeddings):
        joined = K * joined
    rows = joined.tolist()
    return [[polynomial(row[j::m]) for row in rows] for j in range(m)]
