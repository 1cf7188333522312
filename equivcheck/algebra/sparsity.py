"""Large matrices over Q, held by their nonzero entries, and the blocks that their pattern shows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat

from .components import strong_components
from .constant import Matrix

Row = dict[int, fmpq]

_MANY_PRODUCTS = 20_000  # below this, no product is worth the change to FLINT's dense form


class Sparse:
    """A matrix as one dictionary for each row, from a column to its nonzero entry. It is never modified.

    >>> A = Sparse.of(Matrix("1, 0, 0; 2, 3, 4; 0, 5, 6"))
    >>> A.strong_components(), (A @ A)[[0], [0, 1]].matrix()
    ([[0], [1, 2]], Matrix([['1', '0']]))
    """

    def __init__(self, rows: Sequence[Row], ncols: int) -> None:
        self.rows, self.nrows, self.ncols = rows, len(rows), ncols

    @classmethod
    def of(cls, M: Matrix) -> Sparse:
        self = cls([{j: x for j, x in enumerate(row) if x} for row in M.flint.tolist()], M.ncols)
        self.flint = M.flint
        return self

    @cached_property
    def flint(self) -> fmpq_mat:
        M = fmpq_mat(self.nrows, self.ncols)
        for i, row in enumerate(self.rows):
            for j, x in row.items():
                M[i, j] = x
        return M

    def matrix(self) -> Matrix:
        return Matrix.from_flint(self.flint)

    @cached_property
    def integers(self) -> tuple[fmpz_mat, fmpz]:
        """(Z, d) with this matrix equal to Z / d."""
        return self.flint.numer_denom()

    def modulo(self, prime: int) -> nmod_mat:
        """The residues. The prime must not divide a denominator."""
        Z, d = self.integers
        return nmod_mat(Z, prime) * pow(int(d % prime), -1, prime)

    @cached_property
    def T(self) -> Sparse:
        columns: list[Row] = [{} for _ in range(self.ncols)]
        for i, row in enumerate(self.rows):
            for j, x in row.items():
                columns[j][i] = x
        return Sparse(columns, self.nrows)

    def is_zero(self) -> bool:
        return not any(self.rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sparse) and self.ncols == other.ncols and list(self.rows) == list(other.rows)

    def __getitem__(self, key: tuple[Sequence[int] | slice, Sequence[int] | slice]) -> Sparse:
        which, columns = key
        rows = self.rows[which] if isinstance(which, slice) else [self.rows[i] for i in which]
        if columns == slice(None):
            return Sparse(rows, self.ncols)
        chosen = range(self.ncols)[columns] if isinstance(columns, slice) else columns
        place = {j: k for k, j in enumerate(chosen)}
        return Sparse([{place[j]: x for j, x in row.items() if j in place} for row in rows], len(place))

    def above(self, other: Sparse) -> Sparse:
        return Sparse([*self.rows, *other.rows], self.ncols)

    def __sub__(self, other: Sparse) -> Sparse:
        rows = [_plus(dict(a), b, -1) if b else a for a, b in zip(self.rows, other.rows)]
        return Sparse(rows, self.ncols)

    def __matmul__(self, other: Sparse) -> Sparse:
        work = sum(len(other.rows[k]) for row in self.rows for k in row)
        entries = self.nrows * self.ncols + (self.nrows + self.ncols) * other.ncols
        if work > max(_MANY_PRODUCTS, entries // 3):
            return Sparse.of(self.matrix() @ other.matrix())
        rows: list[Row] = [{} for _ in self.rows]
        for total, row in zip(rows, self.rows):
            for k, x in row.items():
                _plus(total, other.rows[k], x)
        return Sparse(rows, other.ncols)

    def reduced(self, ranks: Sequence[int] = ()) -> tuple[Sparse, list[int]]:
        """A basis of the row space, and the columns in which it is the identity.

        Each pivot is the largest entry of its row, so the basis is a well-conditioned one. If the columns
        have ``ranks``, it is the largest among those of the lowest rank.
        """
        basis: dict[int, Row] = {}
        for original in self.rows:
            row = dict(original)
            for j in basis.keys() & row.keys():
                _plus(row, basis[j], -row[j])
            if row:
                pivot = max(row, key=lambda j: (-ranks[j] if ranks else 0, abs(row[j])))
                row = _plus({}, row, 1 / row[pivot])
                for earlier in basis.values():
                    if pivot in earlier:
                        _plus(earlier, row, -earlier[pivot])
                basis[pivot] = row
        return Sparse(list(basis.values()), self.ncols), list(basis)

    def distances(self, sources: Sparse) -> list[int]:
        """For each row, the least k for which the pattern of Aᵏ · sources has an entry in it, or else n."""
        found = [self.nrows] * self.nrows
        front, k = {i for i, row in enumerate(sources.rows) if row}, 0
        while front:
            for i in front:
                found[i] = k
            front, k = {i for j in front for i in self.T.rows[j] if found[i] == self.nrows}, k + 1
        return found

    def is_bipartite(self) -> bool:
        """Whether the indices fall into two sets with no entry inside either. Then A is similar to −A."""
        signs: dict[int, int] = {}
        for start in range(self.nrows):
            pending = [] if start in signs else [(start, 1)]
            while pending:
                i, sign = pending.pop()
                if i not in signs:
                    signs[i] = sign
                    pending += [(j, -sign) for j in (*self.rows[i], *self.T.rows[i])]
                elif signs[i] != sign:
                    return False
        return True

    def strong_components(self) -> list[list[int]]:
        """The diagonal blocks of the finest block triangular form that a permutation gives."""
        return strong_components(self.rows, self.T.rows)

    def weak_components(self) -> list[list[int]]:
        """The blocks of the finest block diagonal form that a permutation gives."""
        both = [[*row, *column] for row, column in zip(self.rows, self.T.rows)]
        return strong_components(both, both)

    def distinct_blocks(self, parts: Sequence[Sequence[int]]) -> list[tuple[Sparse, int]]:
        """The diagonal blocks on these sets of indices, each with the number of its copies."""
        if len(parts) == 1:
            return [(self, 1)]
        by_trace: dict[fmpq, list[tuple[Sparse, int]]] = {}
        for part in parts:
            M = self[part, part]
            alike = by_trace.setdefault(sum((row.get(i, 0) for i, row in enumerate(M.rows)), fmpq(0)), [])
            k = next((k for k, (other, _) in enumerate(alike) if other == M), len(alike))
            alike[k : k + 1] = [(M, alike[k][1] + 1 if k < len(alike) else 1)]
        return [entry for alike in by_trace.values() for entry in alike]


def _plus(total: Row, row: Row, factor: fmpq | int) -> Row:
    """Add a nonzero multiple of ``row`` to ``total``, in place."""
    for j, x in row.items():
        if j not in total:
            total[j] = x * factor
        elif value := total[j] + x * factor:
            total[j] = value
        else:
            del total[j]
    return total
