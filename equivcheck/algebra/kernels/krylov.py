"""The Krylov chains bᵢ, A bᵢ, A² bᵢ, … of a pair (A, B), from which indices, fractions and forms follow."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from math import ceil
from random import Random

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from ..fields import Value, polynomial, s
from ..fields.tower import NUMBER, POLYNOMIAL
from . import echelon
from .elimination import SymbolicRows
from .modular import FIRST_PRIME, modular_pivots, primes
from .tables import Dense, Rows, Table, complement, dense, identity, part, transposed

# ``charpoly`` considers a chain from this many rows, and this many bits in a row.
_LARGE, _LONG = 16, 4000

Label = tuple[int, int]  # (k, i) stands for Aᵏ bᵢ; labels sort in the order of the scan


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

    def _ends(self) -> Rows:
        """For each chain, the coefficients that give its first dependent vector from the kept ones."""
        ends = dense(self._rows([(k, i) for i, k in enumerate(self.lengths)]), self._order)
        return echelon.solution(self._spanning().transpose(), ends.transpose()).transpose().tolist()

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
        columns = []
        for i, relation in enumerate(self._ends()):
            coefficients: list[list[Value]] = [[] for _ in self.lengths]
            for c, (_, chain) in zip(relation, self._kept):
                coefficients[chain].append(-c)
            coefficients[i].append(1)
            columns.append(list(map(polynomial, coefficients)))
        return columns


class _ModularChains(Chains):
    """Over Q the scan runs modulo a prime, since vectors that are independent there are independent over Q.

    A vector that looks dependent before the space is full is written in terms of the earlier ones by one
    exact solve; if that fails, the next prime is tried.
    """

    def __init__(self, A: fmpq_mat, B: fmpq_mat) -> None:
        self._A, self._order, self._count = A, A.nrows(), B.ncols()
        self._step, self._scale_A = A.transpose().numer_denom()
        self._start, self._scale_B = B.transpose().numer_denom()
        for self._prime in primes():
            self._kept = _scan(nmod_mat(self._step, self._prime), nmod_mat(self._start, self._prime))
            self.lengths = tuple(map([i for _, i in self._kept].count, range(self._count)))
            self._vectors: dict[Label, list[fmpz]] = {}  # each is Aᵏ bᵢ times its scale
            self._scales: dict[Label, fmpq] = {}
            self._relations: dict[int, list[fmpq]] = {}
            early = [i for i, k in enumerate(self.lengths) if not self.is_full() or (k, i) < self._last()]
            if self._relate(early):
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
        V, scales = self._start, [fmpq(self._scale_B)] * len(chains)
        for k in range(max(self.lengths, default=0) + 1):
            if k:
                chains = [i for i in chains if self.lengths[i] >= k]
                if scales != [self._scales[k - 1, i] for i in chains]:  # a chain has ended, or was cancelled
                    V = self._exact([(k - 1, i) for i in chains])
                V, scales = V * self._step, [self._scales[k - 1, i] * self._scale_A for i in chains]
            for i, row, scale in zip(chains, V.tolist(), scales):
                common = scale.p if scale == 1 else reduce(fmpz.gcd, row, scale.p)
                self._vectors[k, i] = row if common == 1 else [x // common for x in row]
                self._scales[k, i] = scale / common

    def _relate(self, chains: Sequence[int]) -> bool:
        """Write each chain's end in terms of the kept vectors before it; False if that fails."""
        if not chains:
            return True
        ends = [(self.lengths[i], i) for i in chains]
        K, V = self._exact(self._kept), self._exact(ends)
        if self.is_full():
            X = K.transpose().solve(V.transpose()).transpose()
        else:
            columns = modular_pivots(nmod_mat(K, self._prime))
            X = _columns_as_rows(K, columns).solve(_columns_as_rows(V, columns)).transpose()
            numerator, denominator = X.numer_denom()
            if numerator * K != V * denominator:
                return False
        self._relations.update(zip(chains, X.tolist()))
        return not any(c for end in ends for c, at in zip(self._relations[end[1]], self._kept) if at > end)

    def basis(self) -> fmpq_mat:
        labels = self._chain_by_chain()
        scales = fmpq_mat(len(labels), len(labels))
        K = fmpq_mat(self._exact(labels).transpose())
        for j, label in enumerate(labels):
            scales[j, j] = 1 / self._scales[label]
        return K * scales

    def _spanning(self) -> fmpq_mat:
        return fmpq_mat(self._exact(self._kept))

    def _ends(self) -> Rows:
        self._relate([i for i in range(self._count) if i not in self._relations])
        return [
            [
                c * self._scales[label] / self._scales[length, i]
                for c, label in zip(self._relations[i], self._kept)
            ]
            for i, length in enumerate(self.lengths)
        ]


def chains_of(A: Dense, B: Dense) -> Chains:
    return (_ModularChains if type(A) is type(B) is fmpq_mat else Chains)(A, B)


def characteristic_matrix(A: Dense) -> Rows:
    """The rows of sI − A."""
    return [[s * (i == j) - x for j, x in enumerate(row)] for i, row in enumerate(A.tolist())]


def charpoly(A: Dense) -> Value:
    """det(sI − A).

    FLINT takes as many primes as the entries could call for, however small the answer. Where long entries are
    only an effect of the coordinates, powers of A hardly lengthen them, and then one chain that spans nearly
    everything gives most of the answer by a single solve.
    """
    if isinstance(A, Table):
        return SymbolicRows(characteristic_matrix(A), POLYNOMIAL).det()
    n, (Z, a) = A.nrows(), A.numer_denom()
    if n >= _LARGE and n * max(a.bit_length(), _row_bits(Z)) >= _LONG:
        v = power = fmpq_mat(n, 1, Random(0).choices(range(-9, 10), k=n))
        for _ in range(8):
            power = A * power
        step, start = (nmod_mat(M.transpose().numer_denom()[0], FIRST_PRIME) for M in (A, v))
        if _bits(power) < 3 * _bits(A) and 10 * len(_scan(step, start)) >= 9 * n:
            chain = _ModularChains(A, v)
            return fmpq_poly(chain.denominator()[0][0]) * charpoly(chain.quotient())
    return fmpq_poly(Z.charpoly()(fmpz_poly([0, a])), a**n)


def _row_bits(Z: fmpz_mat) -> int:
    """The length of the longest row sum, which is far cheaper to find than that of the longest entry."""
    return fmpz_poly((Z * fmpz_mat(Z.ncols(), 1, [1] * Z.ncols())).entries()).height_bits()


def _bits(M: fmpq_mat) -> int:
    integers, denominator = M.numer_denom()
    return max(fmpz_poly(integers.entries()).height_bits(), denominator.bit_length())


def _scan(step: nmod_mat, V: nmod_mat) -> list[Label]:
    """The labels that the scan keeps modulo a prime. Each round ends at least one chain, or the scan.

    A round takes just enough vectors to fill the space, and looks at them modulo those already kept.
    """
    missing, power, prime = step.nrows(), 0, step.modulus()
    chains, annihilator = list(range(V.nrows())), None
    kept: list[Label] = []
    while chains and missing:
        start, power = power, power + ceil(missing / len(chains))
        labels = [(k, i) for k in range(start, power) for i in chains]
        stack = nmod_mat(len(labels), missing, prime)
        for top in range(0, len(labels), len(chains)):
            placing = nmod_mat(len(labels), V.nrows(), prime)  # a product is cheaper than copying entries
            for row, i in enumerate(chains, top):
                placing[row, i] = 1
            stack += placing * (V if annihilator is None else V * annihilator)
            V *= step
        new = [labels[j] for j in modular_pivots(stack.transpose())]
        kept, missing, chains = kept + new, missing - len(new), [i for k, i in new if k == power - 1]
        if chains and missing:
            first = nmod_mat(stack.ncols(), missing, prime)
            for j in range(missing):
                first[j, j] = 1
            kernel = stack.nullspace()[0] * first
            annihilator = kernel if annihilator is None else annihilator * kernel
    return kept


def _columns_as_rows(M: fmpz_mat, columns: Sequence[int]) -> fmpz_mat:
    rows = M.transpose().tolist()
    return fmpz_mat(len(columns), M.nrows(), [x for j in columns for x in rows[j]])
