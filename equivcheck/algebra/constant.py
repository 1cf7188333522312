"""Constant matrices."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any, Self

from flint import fmpq, fmpq_mat

from ..errors import EntryError, ShapeError
from .base import BaseMatrix
from .fields import ONE, Value, irreducible_factors, monic, polynomial, public, rational
from .fields.branch import current
from .kernels import echelon, frobenius, krylov, tables
from .kernels.tables import Dense, Rows

_BARE = frozenset([fmpq])


class Matrix(BaseMatrix):
    """A matrix of numbers, which may depend on parameters.

    >>> A = Matrix([[1, "1/2"], [0, 0.1]])
    >>> A @ A.inverse() == Matrix("1, 0; 0, 1")
    True
    """

    __slots__ = ("_dense", "_wider")
    level = 0
    _dense: Dense | None  # never modified; rows of rationals wait until arithmetic needs them as a table
    _wider: BaseMatrix | None  # the same matrix in the ring that it was last widened to

    @staticmethod
    def _entry(value: Any) -> Value:
        return value if type(value) is int or isinstance(value, fmpq) else rational(value)

    @classmethod
    def _of(cls, rows: Rows, ncols: int) -> Self:
        if not _BARE.issuperset(map(type, chain(*rows))):
            return cls._holding(tables.dense(rows, ncols))
        self = super()._of(rows, ncols)
        self._dense = self._wider = None
        return self

    @classmethod
    def _holding(cls, table: Dense) -> Self:
        self = object.__new__(cls)
        self._dense, self.shape = table, (table.nrows(), table.ncols())
        self._rows = self._shown = self._wider = None
        return self

    @property
    def _table(self) -> Dense:
        if self._dense is None:
            self._dense = fmpq_mat(*self.shape, list(chain(*self._rows)))
        return self._dense

    def _in_ring(self, ring: type[BaseMatrix]) -> Any:
        if type(self._wider) is not ring:
            self._wider = super()._in_ring(ring)
        return self._wider

    @classmethod
    def from_flint(cls, M: fmpq_mat) -> Self:
        """Wrap ``M``, which the caller must not modify afterwards."""
        return cls._holding(M)

    @property
    def flint(self) -> fmpq_mat:
        """FLINT's matrix, which must not be modified. Only a matrix over Q has one."""
        if type(self._table) is not fmpq_mat:
            current().cannot_follow("it needs a matrix of rational numbers")
            raise EntryError("this needs rational entries, without parameters or irrational constants")
        return self._table

    def is_rational(self) -> bool:
        return type(self._dense) is not tables.Table

    @property
    def _stored(self) -> Rows:
        if self._rows is None:
            self._rows = tuple(map(tuple, self._table.tolist()))
        return self._rows

    @property
    def T(self) -> Self:
        return self._holding(self._table.transpose())

    def _sum(self, other: Self) -> Self:
        return self._holding(self._table + other._table)

    def _difference(self, other: Self) -> Self:
        return self._holding(self._table - other._table)

    def _product(self, other: Self) -> Self:
        return self._holding(self._table * other._table)

    def _scaled(self, factor: Value) -> Self:
        return self._holding(tables.scaled(self._table, factor))

    def _equality(self, other: Self) -> bool:
        if self.is_rational() and other.is_rational():
            return self._table == other._table
        return tables.is_zero(self._table - other._table)

    def _value_of(self, p: Value) -> Self:
        self._order("a polynomial of a matrix")
        return self._holding(frobenius.evaluate(p, self._table))

    def is_zero(self) -> bool:
        return tables.is_zero(self._table)

    def trace(self) -> Value:
        if not self.is_rational():
            return super().trace()
        return public(sum((self.flint[i, i] for i in range(self._order("a trace"))), fmpq(0)))

    def det(self) -> Value:
        self._order("a determinant")
        return public(echelon.det(self._table))

    def rank(self) -> int:
        return echelon.rank(self._table)

    def is_invertible(self) -> bool:
        return echelon.is_invertible(self._table)

    def inverse(self) -> Matrix:
        self._order("an inverse")
        return self._holding(echelon.inverse(self._table))

    def charpoly(self) -> Value:
        """det(sI − A)."""
        self._order("a characteristic polynomial")
        return public(krylov.charpoly(self._table))

    def invariant_factors(self) -> tuple[Value, ...]:
        """The monic nonconstant invariant factors of sI − A, each dividing the next."""
        self._order("a list of invariant factors")
        return public(frobenius.similarity_invariants(self._table))

    def minpoly(self) -> Value:
        """The monic polynomial p of least degree with p(A) = 0."""
        return public((ONE, *self.invariant_factors())[-1])

    def jordan_structure(self) -> Mapping[Value, tuple[int, ...]]:
        """For each monic irreducible factor of det(sI − A), the ascending Jordan block sizes at any root."""
        factors = irreducible_factors(self.charpoly())
        return JordanStructure({f: frobenius.block_sizes(self._table, f, power) for f, power in factors})

    def frobenius_decomposition(self) -> tuple[Matrix, Matrix]:
        """(F, S) with F = S A S⁻¹ block diagonal, of the companion matrices of the invariant factors."""
        self._order("a Frobenius form")
        F, S = frobenius.frobenius_decomposition(self._table)
        return self._holding(F), self._holding(S)

    def rref(self) -> tuple[Matrix, tuple[int, ...]]:
        """The reduced row echelon form and its pivot columns: the first independent columns."""
        R, pivots = echelon.rref(self._table)
        return self._holding(R), tuple(pivots)

    def right_kernel_basis(self) -> Matrix:
        """Independent columns that span the solutions of A x = 0."""
        return self._holding(echelon.kernel(self._table))

    def left_kernel_basis(self) -> Matrix:
        """Independent rows that span the solutions of x A = 0."""
        return self._holding(echelon.left_kernel(self._table))

    def solve(self, B: Matrix) -> Matrix | None:
        """An X with A X = B, its free entries zero, or None if there is none."""
        if B.nrows != self.nrows:
            raise ShapeError(f"cannot solve A X = B: A has {self.nrows} rows and B has {B.nrows}")
        X = echelon.solve(self._table, Matrix(B)._table)
        return None if X is None else self._holding(X)


class JordanStructure(Mapping[Value, tuple[int, ...]]):
    """Block sizes by irreducible factor, which may also be given as text."""

    def __init__(self, blocks: dict[Value, tuple[int, ...]]) -> None:
        self._blocks = blocks

    def __getitem__(self, factor: Any) -> tuple[int, ...]:
        return self._blocks[polynomial(factor)]

    def __iter__(self) -> Iterator[Value]:
        return iter(self._blocks)

    def __len__(self) -> int:
        return len(self._blocks)

    def __hash__(self) -> int:
        return hash(tuple(self._blocks.items()))

    def __repr__(self) -> str:
        return repr(self._blocks)


def companion(p: Any) -> Matrix:
    """The matrix with ones above the diagonal whose characteristic polynomial is p, made monic.

    >>> print(companion("s^2 + 3*s + 2"))
    [ 0   1]
    [-2  -3]
    """
    if not (p := monic(p)):
        raise EntryError("the zero polynomial has no companion matrix")
    return Matrix._holding(frobenius.companion(p))
