"""The states that the input reaches in one model, and where the same input takes another model.

The vectors Aᵏ B have long entries even where the echelon basis of their span has short ones. So that basis
is found modulo primes and then checked over Q. If it is invariant and holds B, it holds the reachable
subspace; and that subspace is no smaller, since a rank modulo a prime is never too large.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from flint import fmpq_mat, nmod_mat

from ..algebra import Matrix, eye, zeros
from ..algebra.kernels.modular import modular_pivots
from ..algebra.kernels.residues import Scaled, combined, fractions, reduced, stacked
from ..algebra.kernels.scan import Scan, labelled
from ..algebra.kernels.tables import complement
from ..algebra.krylov import Krylov
from ..algebra.lifting import primes_for

Pair = tuple[Matrix, Matrix]  # A and B


def chain_vectors(A: Matrix, B: Matrix, lengths: Sequence[int]) -> Matrix:
    """The columns b₁, A b₁, …, b₂, A b₂, …, with ``lengths[i]`` of them from bᵢ."""
    powers = [B]
    while len(powers) < max(lengths, default=0):
        powers.append(A @ powers[-1])
    rows = [V.T.rows for V in powers]
    return Matrix([rows[k][i] for i, length in enumerate(lengths) for k in range(length)], A.nrows).T


def right_quotient(M: Matrix, K: Matrix) -> Matrix:
    """M K⁻¹, at a cost that goes by the size of the answer and not by that of K⁻¹."""
    X = K.T.solve(M.T)
    assert X is not None  # K is invertible
    return X.T


class Span(NamedTuple):
    """The subspace has the ``basis`` V, which is I in ``rows``. An intertwiner maps V to ``image``."""

    basis: Matrix
    rows: Sequence[int]
    image: Matrix

    def free(self) -> list[int]:
        return complement(self.rows, self.basis.nrows)

    def projection(self) -> Matrix:
        """The map onto the free coordinates that has the subspace as its kernel."""
        I = eye(self.basis.nrows)
        return I[self.free(), :] - self.basis[self.free(), :] @ I[self.rows, :]

    def quotient(self, A: Matrix) -> Matrix:
        """The map that A induces modulo the subspace."""
        return self.projection() @ A[:, self.free()]


def reachable(A: Matrix, B: Matrix) -> Span:
    """The controllable subspace."""
    span = ForcedMap((A, B), (zeros(0, 0), zeros(0, B.ncols))).span()
    assert span is not None  # any model maps onto the one without states
    return span


class ForcedMap:
    """The S with S Aᵏ B = A′ᵏ B′ for all k, on the subspace that the ``source`` (A, B) reaches."""

    def __init__(self, source: Pair, target: Pair) -> None:
        self._source, self._target, self._order = source, target, source[0].nrows
        self._is_rational = all(M.is_rational() for M in (*source, *target))

    @cached_property
    def _scaled(self) -> list[Scaled]:
        return [M.flint.numer_denom() for M in (*self._source, *self._target)]

    @cached_property
    def _first(self) -> _Residues:
        return next(self._residues(primes_for()))

    @cached_property
    def _chains(self) -> Krylov:
        return Krylov(*self._source)

    def is_total(self) -> bool:
        """True proves that the source is controllable. False proves nothing."""
        return len(self._first.rows) == self._order if self._is_rational else self._chains.is_full()

    def span(self) -> Span | None:
        """None if there is no such S. The would-be S may then be huge, so the prime is asked first.

        Its word counts if it has the dimension right, since then it divides no denominator of that S.
        """
        if not self._is_rational:
            return self._exact_span()
        first = self._first
        if not first.is_consistent and (
            self.is_total() or len(reachable(*self._source).rows) == len(first.rows)
        ):
            return None
        return self.short_span() or self._exact_span()

    def short_span(self) -> Span | None:
        """The span, if a few primes give it; more are worth trying for more states. None proves nothing."""
        first, n = self._first, self._order
        later, r = self._residues(p for p in primes_for() if p < first.prime), len(first.rows)
        entries, modulus = first.entries(), first.prime
        for _ in range(2 + n // 10 if first.is_consistent else 0):
            if (found := fractions(entries, modulus)) is not None:
                size = self._target[0].nrows
                image = Matrix.from_flint(fmpq_mat(size, r, found[: size * r]))
                basis = eye(n) if r == n else Matrix.from_flint(fmpq_mat(n, r, found[size * r :]))
                if self._holds(span := Span(basis, first.rows, image)):
                    return span
            if (another := next(later)).rows != first.rows:
                break
            entries = combined(entries, modulus, another.entries(), another.prime)
            modulus *= another.prime
        return None

    def _holds(self, span: Span) -> bool:
        (A, B), (A2, B2), (V, rows, F) = self._source, self._target, span
        if self._is_rational and len(rows) == self._order:  # over Z, which spares a gcd for each entry
            ((Z, a), (U, b), (Z2, a2), (U2, b2)), (S, d) = self._scaled, F.flint.numer_denom()
            return S * U * b2 == U2 * (b * d) and (S * Z == Z2 * S if a == a2 else S * Z * a2 == Z2 * S * a)
        if len(rows) < self._order:
            moved = A @ V
            if V @ moved[rows, :] != moved or V @ B[rows, :] != B:
                return False
            A, B = moved[rows, :], B[rows, :]
        return F @ B == B2 and F @ A == A2 @ F

    def _exact_span(self) -> Span | None:
        """S is forced on a basis of Krylov vectors."""
        V, rows = (chains := self._chains).span
        image = right_quotient(chain_vectors(*self._target, chains.lengths), chains.basis()[rows, :])
        return span if self._holds(span := Span(V, rows, image)) else None

    def _residues(self, candidates: Iterator[int]) -> Iterator[_Residues]:
        for prime in candidates:
            with suppress(ZeroDivisionError):
                yield _Residues(self._scaled, prime)


class _Residues:
    """The transposes of a span's basis and image, modulo a prime."""

    def __init__(self, matrices: Sequence[Scaled], prime: int) -> None:
        self.prime = prime
        self._step, self._start, *self._target = (reduced(M, prime).transpose() for M in matrices)
        scan, n = Scan(self._step, self._start), self._step.nrows()
        self._kept, self._vectors = scan.kept, scan.vectors()
        self.rows = list(range(n)) if len(self._kept) == n else modular_pivots(self._vectors)

    def _in_rows(self, M: nmod_mat) -> nmod_mat:
        return stacked([(M.transpose(), self.rows)]).transpose()

    @cached_property
    def _solved(self) -> tuple[nmod_mat | None, nmod_mat]:
        """The basis, or None for the identity, and the image."""
        (step, start), n, vectors = self._target, self._step.nrows(), self._vectors
        images = labelled(step, start, self._kept)
        if len(self.rows) == n:
            return None, vectors.solve(images) if n and step.nrows() else images
        inverse = self._in_rows(vectors).inv()
        return inverse * vectors, inverse * images

    @cached_property
    def is_consistent(self) -> bool:
        """Whether the image moves in the target as the basis does in the source."""
        (basis, image), step, start = self._solved, self._step, self._start
        if basis is not None:
            step, start = basis * self._in_rows(step), self._in_rows(start)
        return start * image == self._target[1] and step * image == image * self._target[0]

    def entries(self) -> list[int]:
        """Those of the image and then of the basis, transposed back."""
        return [int(x) for M in reversed(self._solved) if M is not None for x in M.transpose().entries()]
