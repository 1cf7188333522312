"""The Krylov chains bᵢ, A bᵢ, A² bᵢ, … of a pair (A, B), from which indices, fractions and forms follow."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from math import ceil
from operator import mul
from random import Random

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from ..fields import Value, polynomial, s
from ..fields.tower import NUMBER, POLYNOMIAL
from . import echelon
from .elimination import SymbolicRows
from .horner import annihilates
from .modular import FIRST_PRIME, modular_pivots, primes
from .residues import fractions, reduced
from .scan import Label, Scan
from .tables import Dense, Rows, Table, complement, dense, identity, part, transposed

# ``charpoly`` considers a chain from this many rows, and this many bits in a row.
_LARGE, _LONG = 16, 4000
_TRACED = 4  # so few eigenvalues beyond a chain cost less from traces than from the quotient
# The orders above which a relation is guessed, and up to which it is eliminated.
_GUESSED, _ELIMINATED = 12, 24


class Chains:
    """Scan b₁, …, bₘ, A b₁, …, A bₘ, … and keep each vector that is independent of those before it.

    ``lengths[i]`` is the number of vectors kept from chain i. ``chains_of`` picks the class for the field.
    """

    def __init__(self, A: Dense, B: Dense) -> None:
        self._A, self._order, self._count = A, A.nrows(), B.ncols()
        self._levels = [B.transpose()]

    def _rows(self, labels: Sequence[Label]) -> Rows:
        while len(self._levels) <= max((k for k, _ in labels), default=0):
            self._levels.append(self._levels[-1] * self._A.transpose())
        return [self._levels[k].tolist()[i] for k, i in labels]

    @cached_property
    def _scanned(self) -> tuple[list[Label], SymbolicRows, Value]:
        """The labels kept, and a minor of their vectors. Each round takes just enough to fill the space."""
        kept: list[Label] = []
        chains, power = list(range(self._count)), 0
        while True:
            start, power = power, power + ceil((self._order - len(kept)) / max(len(chains), 1))
            labels = kept + [(k, i) for k in range(start, power) for i in chains]
            rows = SymbolicRows(transposed(self._rows(labels), self._order), NUMBER)
            found = rows.reduction(len(labels), backward=False)
            kept = [labels[j] for j in found.solved]
            chains = [i for k, i in kept if k == power - 1]
            if not chains or len(kept) == self._order:
                return kept, rows, found.last

    @cached_property
    def _kept(self) -> list[Label]:
        kept, rows, minor = self._scanned
        rows.require(minor)
        return kept

    @cached_property
    def lengths(self) -> tuple[int, ...]:
        return tuple(map([i for _, i in self._kept].count, range(self._count)))

    def is_full(self) -> bool:
        """Whether the chains span the whole space. A no needs no case for each lower rank."""
        if self._count == 1:
            return echelon.is_invertible(dense(self._rows([(k, 0) for k in range(self._order)]), self._order))
        return len(self._scanned[0]) == self._order and len(self._kept) == self._order

    def _chain_by_chain(self) -> list[Label]:
        return [(k, i) for i, length in enumerate(self.lengths) for k in range(length)]

    def basis(self) -> Dense:
        """The kept vectors as columns, chain by chain: b₁, A b₁, …, b₂, A b₂, …"""
        return dense(self._rows(self._chain_by_chain()), self._order).transpose()

    def _spanning(self) -> Dense:
        """Rows that are multiples of the kept vectors."""
        return dense(self._rows(self._kept), self._order)

    @cached_property
    def span(self) -> tuple[Dense, tuple[int, ...]]:
        """The span's basis in reduced column echelon form, and the rows in which it is the identity."""
        if self.is_full():
            return identity(self._order), tuple(range(self._order))
        R, pivots = echelon.rref(self._spanning())
        return R.transpose(), tuple(pivots)

    def quotient(self) -> Dense:
        """The map that A induces modulo the span, in the unit vectors that complete its echelon basis."""
        if self.is_full():
            return fmpq_mat(0, 0)
        V, rows = self.span
        free = complement(rows, self._order)
        columns = part(self._A, columns=free)
        return part(columns, free) - part(V, free) * part(columns, rows)

    def denominator(self) -> Rows:
        """The columns of the D(s) whose column i records how chain i ends: Σₖ Aᵏ B Dₖ = 0.

        Then (sI − A)⁻¹ B D(s) is polynomial. Column i has degree ``lengths[i]``, and D is in Popov form
        (pivots at the bottom, here on the diagonal) but for the order of its columns.
        """
        ends = dense(self._rows([(k, i) for i, k in enumerate(self.lengths)]), self._order)
        X = echelon.solution(self._spanning().transpose(), ends.transpose())
        return [list(map(polynomial, self._column(i, x, 1))) for i, x in enumerate(X.transpose().tolist())]

    def _column(self, chain: int, relation: Sequence[Value], lead: Value) -> list[list[Value]]:
        """The coefficients in a column of D, if ``relation`` gives ``lead`` times the end of the chain."""
        coefficients: list[list[Value]] = [[] for _ in self.lengths]
        for c, (_, i) in zip(relation, self._kept):
            coefficients[i].append(-c)
        coefficients[chain].append(lead)
        return coefficients


class _ModularChains(Chains):
    """Over Q the scan runs modulo a prime, since vectors that are independent there are independent over Q.

    A vector that looks dependent before the space is full must be written in terms of the earlier ones: by
    short fractions with the residues that the scan found, or else by one exact solve. If that fails, the next
    prime is tried.
    """

    def __init__(self, A: fmpq_mat, B: fmpq_mat) -> None:
        self._A, self._order, self._count = A, A.nrows(), B.ncols()
        self._pair = A.numer_denom(), B.numer_denom()
        for self._prime in primes():
            if any(d % self._prime == 0 for _, d in self._pair):
                continue
            self._scan = Scan(*(reduced(M, self._prime).transpose() for M in self._pair))
            self._kept, self.lengths = self._scan.kept, tuple(self._scan.lengths)
            self._vectors: dict[Label, list[fmpz]] = {}  # each is Aᵏ bᵢ times its scale
            self._scales: dict[Label, fmpz] = {}
            self._columns: dict[int, list[fmpq_poly]] = {}
            early = [i for i, k in enumerate(self.lengths) if not self.is_full() or (k, i) < self._last()]
            if not early or self._guess(early) or self._solve(early):
                return

    def is_full(self) -> bool:
        return len(self._kept) == self._order

    def _last(self) -> Label:
        return self._kept[-1] if self._kept else (-1, 0)

    def _exact(self, labels: Sequence[Label]) -> fmpz_mat:
        """The integer vectors with these labels, as rows."""
        if self.lengths and not self._vectors:
            self._multiply_out()
        return fmpz_mat(len(labels), self._order, [x for label in labels for x in self._vectors[label]])

    def _multiply_out(self) -> None:
        """Each chain up to its end, over Z. Cancel at every step, or powers of A's denominator pile up."""
        chains = list(range(len(self.lengths)))
        (step, a), (V, b) = ((Z.transpose(), d) for Z, d in self._pair)
        scales = [b] * len(chains)
        for k in range(max(self.lengths, default=0) + 1):
            if k:
                chains = [i for i in chains if self.lengths[i] >= k]
                if scales != [self._scales[k - 1, i] for i in chains]:  # a chain has ended, or was cancelled
                    V = self._exact([(k - 1, i) for i in chains])
                V, scales = V * step, [self._scales[k - 1, i] * a for i in chains]
            for i, row, scale in zip(chains, V.tolist(), scales):
                common = scale if scale == 1 else reduce(fmpz.gcd, row, scale)
                self._vectors[k, i] = row if common == 1 else [x // common for x in row]
                self._scales[k, i] = scale // common

    def _guess(self, chains: Sequence[int]) -> bool:
        """Try short fractions for the ends of the chains. A zero residue stays zero, so none is too late."""
        if self._order <= _GUESSED:
            return False
        columns = []
        for i in chains:
            if (relation := fractions(self._scan.relation(i), self._prime)) is None:
                return False
            columns.append(list(map(fmpq_poly, self._column(i, relation, 1))))
        if is_right := annihilates(*self._pair, columns):
            self._columns.update(zip(chains, columns))
        return is_right

    def _solve(self, chains: Sequence[int]) -> bool:
        """Write each chain's end in terms of the kept vectors before it; False if that fails."""
        ends = [(self.lengths[i], i) for i in chains]
        if (solved := self._coordinates(ends)) is None:
            return False
        rows, denominator = solved
        for end, row in zip(ends, rows):
            if any(x for x, label in zip(row, self._kept) if label > end):
                return False
            relation, lead = (
                [x * self._scales[k] for x, k in zip(row, self._kept)],
                denominator * self._scales[end],
            )
            self._columns[end[1]] = [fmpq_poly(x, lead) for x in self._column(end[1], relation, lead)]
        return True

    def _coordinates(self, ends: list[Label]) -> tuple[Rows, fmpz] | None:
        """Rows X and a number d with X K = d V, for the integer vectors K kept and V at these ends.

        Lifting costs what the answer's length calls for. For one chain that is far less than a determinant's.
        """
        if self._count > 1 and self._order <= _ELIMINATED:
            R, denominator, rank = self._exact(self._kept + ends).transpose().rref()
            rows = [
                [R[i, rank + j] for i in range(rank)] for j in range(len(ends)) if rank == len(self._kept)
            ]
            return (rows, denominator) if rows else None
        K, V = self._exact(self._kept), self._exact(ends)
        if self.is_full():
            X, denominator = K.transpose().solve(V.transpose()).transpose().numer_denom()
            return X.tolist(), denominator
        columns = modular_pivots(nmod_mat(K, self._prime))
        X, denominator = (
            _columns_as_rows(K, columns).solve(_columns_as_rows(V, columns)).transpose().numer_denom()
        )
        return (X.tolist(), denominator) if V * denominator == X * K else None

    def basis(self) -> fmpq_mat:
        labels = self._chain_by_chain()
        scales = fmpq_mat(len(labels), len(labels))
        K = fmpq_mat(self._exact(labels).transpose())
        for j, label in enumerate(labels):
            scales[j, j] = fmpq(1, self._scales[label])
        return K * scales

    def _spanning(self) -> fmpq_mat:
        return fmpq_mat(self._exact(self._kept))

    def denominator(self) -> Rows:
        if (late := [i for i in range(self._count) if i not in self._columns]) and not self._guess(late):
            self._solve(late)
        return [self._columns[i] for i in range(self._count)]


def chains_of(A: Dense, B: Dense) -> Chains:
    return (_ModularChains if type(A) is type(B) is fmpq_mat else Chains)(A, B)


def characteristic_matrix(A: Dense) -> Rows:
    """The rows of sI − A."""
    return [[s * (i == j) - x for j, x in enumerate(row)] for i, row in enumerate(A.tolist())]


def charpoly(A: Dense) -> Value:
    """det(sI − A)."""
    if isinstance(A, Table):
        return SymbolicRows(characteristic_matrix(A), POLYNOMIAL).det()
    n, (Z, a) = A.nrows(), A.numer_denom()
    is_long = n >= _LARGE and n * max(a.bit_length(), _row_bits(Z)) >= _LONG
    if is_long and (found := charpoly_by_chain(A)) is not None:
        return found
    return fmpq_poly(Z.charpoly()(fmpz_poly([0, a])), a**n)


def charpoly_by_chain(A: fmpq_mat) -> fmpq_poly | None:
    """det(sI − A), or None if this route would not pay.

    A bound asks for as many primes as the entries could call for, however small the answer. Where long
    entries are only an effect of the coordinates, powers of A hardly lengthen them; then one chain that spans
    nearly everything gives most of the answer by a single solve.
    """
    n = A.nrows()
    v = power = fmpq_mat(n, 1, Random(0).choices(range(-9, 10), k=n))
    for _ in range(8):
        power = A * power
    step, start = (nmod_mat(M.transpose().numer_denom()[0], FIRST_PRIME) for M in (A, v))
    if _bits(power) >= 3 * _bits(A) or 10 * len(Scan(step, start).kept) < 9 * n:
        return None
    chain = _ModularChains(A, v)
    g = fmpq_poly(chain.denominator()[0][0])
    return g * (_cofactor(A, g) if n - g.degree() <= _TRACED else charpoly(chain.quotient()))


def _cofactor(A: fmpq_mat, g: fmpq_poly) -> fmpq_poly:
    """det(sI − A) / g. A few leading terms decide it, and Newton's identities give those from traces."""
    n, power = A.nrows(), identity(A.nrows())
    traces, leading = [], [fmpq(1)]
    for k in range(1, n - g.degree() + 1):
        power = power * A
        traces.append(sum(power[i, i] for i in range(n)))
        leading.append(-sum(map(mul, leading, reversed(traces))) / k)
    return fmpq_poly(leading[::-1]).left_shift(g.degree()) // g


def _row_bits(Z: fmpz_mat) -> int:
    """The length of the longest row sum, which is far cheaper to find than that of the longest entry."""
    return fmpz_poly((Z * fmpz_mat(Z.ncols(), 1, [1] * Z.ncols())).entries()).height_bits()


def _bits(M: fmpq_mat) -> int:
    integers, denominator = M.numer_denom()
    return max(fmpz_poly(integers.entries()).height_bits(), denominator.bit_length())


def _columns_as_rows(M: fmpz_mat, columns: Sequence[int]) -> fmpz_mat:
    rows = M.transpose().tolist()
    return fmpz_mat(len(columns), M.nrows(), [x for j in columns for x in rows[j]])
