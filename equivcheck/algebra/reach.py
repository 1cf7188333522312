"""The span of B, A B, A² B, … for a large pair, mostly without forming those vectors over Q.

Vectors that are independent modulo a prime are independent over Q, so a full rank needs no more. A deficient
one is certified from the other side, by exact rows W with W B = 0 and W A = H W. Where those are long, W is
left until it is needed if another certificate serves: A has more copies of a part than B has columns, or B is
one column and g(A) B = 0 for a polynomial g.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain
from math import ceil
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mat, fmpq_poly, fmpz_mat, nmod, nmod_mat, nmod_poly

from .constant import Matrix
from .fields import polynomial
from .kernels.modular import modular_pivots
from .kernels.tables import complement
from .krylov import Krylov
from .lifting import Lift, guessed_polynomial, primes_for
from .sparsity import Row, Sparse

_FEW_MODES = 12  # so few are worth finding from their polynomial, once the rows W prove to be long
_STEEP = 1000  # with a larger entry in W, other coordinates suit floating point better
_SHORT = 400  # bits
_PATIENCE = (2, 6, 24)  # after so many primes W counts as long
_BITS_PER_SCAN = 500  # finding this much of g costs about as much as one more prime for W


class _Scan(NamedTuple):
    """The left-to-right scan of [B, A B, …] modulo a prime: each chain's length, and the vectors kept."""

    prime: int
    lengths: tuple[int, ...]
    vectors: list[list[nmod]]

    def matrix(self, n: int) -> nmod_mat:
        """The vectors, each of length n, as rows."""
        return nmod_mat(len(self.vectors), n, list(chain(*self.vectors)), self.prime)


def _scan(A: Sparse, B: Sparse, prime: int) -> _Scan:
    """Each round takes just enough vectors to fill the space, and so ends a chain or the scan."""
    step, V = A.modulo(prime), B.modulo(prime)
    lengths, power = [0] * B.ncols, 0
    kept: list[list[nmod]] = []
    while (chains := [i for i, k in enumerate(lengths) if k == power]) and len(kept) < A.nrows:
        rounds, vectors = ceil((A.nrows - len(kept)) / len(chains)), list(kept)
        for _ in range(rounds):
            columns = V.transpose().tolist()
            vectors += [columns[i] for i in chains]
            V = step * V
        pivots = modular_pivots(nmod_mat(vectors, prime).transpose())
        for j in pivots[len(kept) :]:
            lengths[chains[(j - len(kept)) % len(chains)]] += 1
        kept, power = [vectors[j] for j in pivots], power + rounds
    return _Scan(prime, tuple(lengths), kept)


class Reach:
    """The smallest A-invariant space that holds the columns of B.

    ``annihilator`` has independent rows that vanish exactly on it, and is the identity in the columns
    ``hidden``. The other coordinates, ``kept``, serve as coordinates on the space.

    >>> reach = Reach(Sparse.of(Matrix("2, 0, 0; 0, 2, 0; 0, 0, 1")), Sparse.of(Matrix("1; 3; 1")))
    >>> reach.dimension, reach.indices, reach.quotient.matrix()
    (2, (2,), Matrix([['2']]))
    """

    def __init__(self, A: Sparse, B: Sparse) -> None:
        self._A, self._B, self._search = A, B, self._candidates()
        self._rows: tuple[Sparse, list[int]] | None = None
        self.polynomial: fmpq_poly | None = None  # that of A on the space, if it was found in place of W
        self.surplus: Sparse | None = None  # a matrix similar to the quotient, likewise
        while self._rows is None and not self.is_certified_without_rows():
            self._scan = self._advance()
        self.dimension: int = len(self._scan.vectors)

    @cached_property
    def _first(self) -> _Scan:
        return _scan(self._A, self._B, next(primes_for(self._A, self._B)))

    def _advance(self) -> _Scan:
        """Try the next guess at a certificate."""
        scan, guess = next(self._search)
        if isinstance(guess, fmpq_poly):
            self.polynomial = guess
        elif isinstance(guess, Sparse):
            self.surplus = guess
        elif _annihilates(guess[0], guess[1], self._A, self._B):
            is_steep = any(abs(x) > _STEEP for row in guess[0].rows for x in row.values())
            self._rows = _repivoted(guess[0]) if is_steep else guess
        return scan

    def _certified_rows(self) -> tuple[Sparse, list[int]]:
        while self._rows is None:
            self._advance()
        return self._rows

    @property
    def annihilator(self) -> Sparse:
        return self._certified_rows()[0]

    @property
    def hidden(self) -> list[int]:
        return self._certified_rows()[1]

    @cached_property
    def kept(self) -> list[int]:
        return complement(self.hidden, self._A.nrows)

    @cached_property
    def quotient(self) -> Sparse:
        """The map that A induces modulo the space."""
        return self.annihilator @ self._A[:, self.hidden] if self.kept else self._A

    def is_full(self) -> bool:
        return self.dimension == self._A.nrows

    def is_certified_without_rows(self) -> bool:
        """Whether g or the surplus was found in place of W."""
        return self.polynomial is not None or self.surplus is not None

    def is_short(self) -> bool:
        """Whether the restriction to the space has entries not much longer than those of A."""
        if self.is_certified_without_rows():
            return False
        return all(x.height_bits() <= _SHORT for row in self.annihilator.rows for x in row.values())

    def least_pairing(self, other: Reach) -> int:
        """A lower bound on the rank of Uᵀ V, for bases U and V of the two spaces."""
        if not (self.dimension and other.dimension) or self._first.prime != other._first.prime:
            return 0
        n = self._A.nrows
        return (self._first.matrix(n) * other._first.matrix(n).transpose()).rank()

    def restricted(self, M: Sparse) -> Sparse:
        """M on the space, in its coordinates."""
        return M[:, self.kept] - M[:, self.hidden] @ self.annihilator[:, self.kept]

    def _candidates(self) -> Iterator[tuple[_Scan, tuple[Sparse, list[int]] | fmpq_poly | Sparse]]:
        """Guesses at W, with as many rows as the scan leaves dimensions over; or a checked g or surplus."""
        A, B, n = self._A, self._B, self._A.nrows
        if B.is_zero():
            yield _Scan(0, (0,) * B.ncols, []), (Sparse([{i: fmpq(1)} for i in range(n)], n), list(range(n)))
        best: tuple[int, list[int]] | None = None
        for prime in primes_for(A, B):
            scan = self._first if prime == self._first.prime else _scan(A, B, prime)
            if len(scan.vectors) == n:
                yield scan, (Sparse([], n), [])
            R = scan.matrix(n).rref()[0]
            kept = modular_pivots(R)
            hidden = complement(kept, n)
            # An unlucky prime lowers the rank or moves a pivot to the right.
            if best is None or (len(hidden), kept) < best:
                best, lift, images, due = (len(hidden), kept), Lift[tuple[int, int]](), [], 1
            elif (len(hidden), kept) > best:
                continue
            W = {(k, j): -x for k, h in enumerate(hidden) for i, j in enumerate(kept) if (x := R[i, h])}
            lift.add(W, prime)
            if lift.primes >= due:
                due += 1 + due // 4
                if (entries := lift.fractions()) is not None:
                    rows: list[Row] = [{j: fmpq(1)} for j in hidden]
                    for (k, j), x in entries.items():
                        if x:
                            rows[k][j] = x
                    yield scan, (Sparse(rows, n), hidden)
            if lift.primes == 1 and (surplus := _surplus(A, B.ncols)).nrows == len(hidden):
                yield scan, surplus
            if len(hidden) <= _FEW_MODES:
                images.append(_hidden_polynomial(A.modulo(prime), W, hidden))
                if lift.primes in _PATIENCE and (f := guessed_polynomial(images)):
                    found, columns = self._among_modes(f)
                    if len(columns) == len(hidden):
                        yield scan, (found, columns)
            elif B.ncols == 1 and kept:
                is_due = lift.primes == 2 + len(kept) * _growth(A) // _BITS_PER_SCAN
                if is_due and (g := _vanishing_polynomial(A, B, kept)) is not None:
                    yield scan, g

    def _among_modes(self, f: fmpq_poly) -> tuple[Sparse, list[int]]:
        """The annihilator, if it lies in the left kernel of f(A). One exact solve finds that kernel."""
        K, columns = Sparse.of(polynomial(f)(self._A.matrix()).left_kernel_basis()).reduced()
        small = Krylov((K @ self._A[:, columns]).matrix(), (K @ self._B).matrix())
        return (Sparse.of(small.span[0].left_kernel_basis()) @ K).reduced()

    @cached_property
    def indices(self) -> tuple[int, ...]:
        """The lengths of the chains, one for each column of B, ascending."""
        others = (_scan(self._A, self._B, prime) for prime in primes_for(self._A, self._B))
        scans = (scan.lengths for scan in chain([self._scan], others))
        return next(tuple(sorted(lengths)) for lengths in scans if self._are_exact(lengths))

    def _are_exact(self, lengths: tuple[int, ...]) -> bool:
        """Whether the chains that end modulo a prime, before the space is full, end there over Q too."""
        if sum(lengths) < self.dimension:
            return False
        for k in sorted(set(lengths)):
            if k + 1 < max(lengths):
                # Either the chains that have ended span an invariant space, or the rank must be checked.
                ended = [i for i, length in enumerate(lengths) if length <= k]
                spanned, rank = sum(lengths[i] for i in ended), sum(min(x, k + 1) for x in lengths)
                part = self._B[:, ended]
                is_closed = len(_scan(self._A, part, self._scan.prime).vectors) == spanned
                if not (is_closed and Reach(self._A, part).dimension == spanned) and self._rank(k) != rank:
                    return False
        return True

    def _rank(self, power: int) -> int:
        """The rank of [B, A B, …, A^power B] over Q."""
        Z, V = self._A.integers[0], self._B.integers[0]
        vectors = V.transpose().tolist()
        for _ in range(power):
            V = Z * V
            vectors += V.transpose().tolist()
        return Matrix.from_flint(fmpq_mat(vectors)).rank()


def _annihilates(W: Sparse, hidden: list[int], A: Sparse, B: Sparse) -> bool:
    """Whether W B = 0 and W A = H W for some H, which can only be the hidden columns of W A."""
    if W.nrows in (0, A.nrows):
        return not W.nrows or B.is_zero()
    (Z, scale), columns = W.integers, fmpz_mat(A.nrows, W.nrows)
    for k, j in enumerate(hidden):
        columns[j, k] = 1
    image = Z * A.integers[0]
    return (Z * B.integers[0]).is_zero() and image * scale == image * columns * Z


def _surplus(A: Sparse, inputs: int) -> Sparse:
    """The copies of each summand of A beyond one for each input, which no B can reach.

    If B reaches all the rest, its span among the copies of M is a free module over Q[s] / det(sI − M). Such a
    module has a complement, so the quotient is similar to this matrix.
    """
    rows: list[Row] = []
    for M, copies in A.distinct_blocks(A.weak_components()):
        for _ in range(copies - inputs):
            rows += [{len(rows) + j: x for j, x in row.items()} for row in M.rows]
    return Sparse(rows, len(rows))


def _growth(A: Sparse) -> int:
    """About how many bits each power of A adds to a vector."""
    return (int(A.integers[1]) * (1 + int(max(sum(map(abs, row.values())) for row in A.rows)))).bit_length()


def _vanishing_polynomial(A: Sparse, b: Sparse, kept: list[int]) -> fmpq_poly | None:
    """The monic g of degree r with g(A) b = 0, where r vectors are independent in the places ``kept``.

    None if there is no such g. For the whole matrix Z = d A its coefficients are whole.
    """
    (Z, d), v, r = A.integers, b.integers[0], len(kept)
    vectors = []
    for _ in range(r):
        vectors.append(v.entries())
        v = Z * v
    square, last = fmpz_mat([[x[j] for x in vectors] for j in kept]), fmpz_mat([[v[j, 0]] for j in kept])
    lift: Lift[int] = Lift()
    before, primes, bits = None, primes_for(A), r * (_growth(A) + 1) + 128
    while lift.modulus.bit_length() <= bits:
        with suppress(ZeroDivisionError):
            prime = next(primes)
            lift.add(dict(enumerate(nmod_mat(square, prime).solve(nmod_mat(last, prime)).entries())), prime)
            if (found := lift.integers()) == before:
                terms = [found[k] for k in range(r)]
                if fmpz_mat([terms]) * fmpz_mat(vectors) == v.transpose():
                    return fmpq_poly([-x for x in terms] + [1])(fmpq_poly([0, d])) / d**r
            before = found
    return None


def _repivoted(W: Sparse) -> tuple[Sparse, list[int]]:
    """The same row space, as the identity in the columns that a pivoted QR factorisation proposes."""
    from scipy.linalg import qr

    rows = []
    for row in W.rows:
        largest = arb(max(map(abs, row.values())))
        rows.append([float(arb(row[j]) / largest) if j in row else 0.0 for j in range(W.ncols)])
    hidden = sorted(qr(rows, mode="r", pivoting=True)[1][: W.nrows].tolist())
    try:
        return Sparse.of(Matrix.from_flint(W[:, hidden].flint.solve(W.flint))), hidden
    except ZeroDivisionError:
        return W.reduced()


def _hidden_polynomial(A: nmod_mat, entries: dict[tuple[int, int], nmod], hidden: list[int]) -> nmod_poly:
    """The characteristic polynomial of the quotient, modulo a prime."""
    W, columns = (nmod_mat(len(hidden), A.nrows(), A.modulus()) for _ in range(2))
    for (k, j), x in entries.items():
        W[k, j] = x
    for k, j in enumerate(hidden):
        W[k, j] = columns[k, j] = 1
    return (W * A * columns.transpose()).charpoly()
