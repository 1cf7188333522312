"""Matrices of polynomials and of rational functions. Each kind answers some questions through the other."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from math import prod
from typing import Any, Self

from flint import fmpq, fmpq_poly

from ..errors import EquivcheckError, ShapeError, SingularError
from .base import BaseMatrix
from .blocks import eye, hstack
from .constant import Matrix
from .division import exact_quotient
from .fields import ONE, ZERO, RationalFunction, Value, lcm, monic, polynomial, public, rational, s
from .fields.functions import quotient, rational_function, written_terms
from .fields.polynomials import common_multiple, highest_degree
from .fields.symbolic import any_nonzero
from .kernels import chains, hermite, kronecker, minors, nullspace, popov, routes, smith
from .kernels.tables import Dense, Rows, transposed
from .pencil_invariants import KroneckerStructure

_LARGE_PENCIL = 12  # rows and columns


class FunctionMatrix(BaseMatrix):
    """What both kinds share. Each question is answered from a polynomial numerator."""

    __slots__ = ()

    def _written_quotient(self) -> tuple[PolyMatrix, Value]:
        """(N, d) with this matrix equal to N / d. Over Q, d is the monic least common denominator."""
        terms = [list(map(written_terms, row)) for row in self._stored]
        d = common_multiple([den for _, den in chain(*terms)])
        return PolyMatrix._of([[num * (d // den) for num, den in row] for row in terms], self.ncols), d

    def as_quotient(self) -> tuple[PolyMatrix, Value]:
        """(N, d) with this matrix equal to N / d, where d is the monic least common denominator."""
        if self.is_rational():
            N, d = self._written_quotient()
            return N, public(d)
        d = public(lcm(rational_function(x).den for x in chain(*self._stored)))
        return PolyMatrix(self * d), d

    def _cleared(self) -> Rows:
        """Polynomial rows that are nonzero multiples of these."""
        return self._stored

    def rank(self) -> int:
        """The rank over the rational functions, also called the normal rank."""
        return routes.rank(self._cleared(), self.ncols)

    def is_invertible(self) -> bool:
        """Whether there is an inverse over the rational functions."""
        return self.nrows == self.ncols == self.rank()

    def _check_system(self, B: BaseMatrix) -> None:
        if B.nrows != self.nrows:
            raise ShapeError(f"cannot solve A X = B: A has {self.nrows} rows and B has {B.nrows}")

    def _solve_over_fractions(self, B: BaseMatrix) -> RationalMatrix | None:
        self._check_system(B)
        found = routes.solve_over_fractions(hstack(self, B)._cleared(), self.ncols, B.ncols)
        return found and RationalMatrix.from_quotient(PolyMatrix._of(found[0], B.ncols), found[1])

    def inverse(self) -> RationalMatrix:
        X = self._solve_over_fractions(eye(self._order("an inverse")))
        if X is None:
            raise SingularError("the matrix is singular")
        return X

    def right_kernel_basis(self) -> PolyMatrix:
        """The minimal polynomial basis, in Popov form, of the solutions of P x = 0; degrees ascend."""
        columns = transposed(self._cleared(), self.ncols)
        return PolyMatrix._of_columns(nullspace.minimal_kernel_basis(columns, self.nrows), self.ncols)

    def left_kernel_basis(self) -> PolyMatrix:
        """Rows that form a minimal polynomial basis of the solutions of x P = 0; degrees ascend."""
        return self.T.right_kernel_basis().T

    def right_minimal_indices(self) -> tuple[int, ...]:
        """The degrees of a minimal basis of the right kernel, ascending, zeros kept."""
        return routes.right_minimal_indices(self._cleared(), self.ncols)

    def left_minimal_indices(self) -> tuple[int, ...]:
        return self.T.right_minimal_indices()

    def smith_mcmillan_form(self) -> RationalMatrix:
        """diag(ε₁/ψ₁, …, εᵣ/ψᵣ, 0, …) in lowest terms, where εᵢ divides εᵢ₊₁ and ψᵢ₊₁ divides ψᵢ."""
        N, d = self._written_quotient()
        return RationalMatrix.from_quotient(N.smith_form(), monic(d))

    def smith_mcmillan_decomposition(self) -> tuple[RationalMatrix, PolyMatrix, PolyMatrix]:
        """(form, U, V) with U G V = form, where U and V are unimodular."""
        N, d = self.as_quotient()
        form, U, V = N.smith_decomposition()
        return RationalMatrix.from_quotient(form, d), U, V

    def zero_polynomial(self) -> Value:
        """The monic polynomial whose roots are the finite zeros: the product of the εᵢ."""
        N, d = self._written_quotient()
        if d.degree() == 0:
            return public(routes.zero_polynomial(N._stored, N.ncols))
        if not self.is_rational():
            return public(minors.transmission_zero_polynomial(N._stored, d))
        return prod((quotient(p, d).num for p in N.invariant_factors()), start=s**0)

    def pole_polynomial(self) -> Value:
        """The monic polynomial whose roots are the finite poles: the product of the ψᵢ."""
        N, d = self._written_quotient()
        if d.degree() == 0:
            return s**0
        if not self.is_rational():
            return minors.pole_polynomial(N._stored, d)
        return prod((quotient(p, d).den for p in N.invariant_factors()), start=s**0)

    def orders_at_infinity(self) -> tuple[int, ...]:
        """The q₁ ≤ … ≤ qᵣ with G = B₁ diag(s^−qᵢ, 0) B₂ for biproper B₁, B₂. A negative order is a pole."""
        N, d = self._written_quotient()
        return tuple(order + d.degree() for order in routes.orders_at_infinity(N._stored, N.ncols))

    def infinite_zero_orders(self) -> tuple[int, ...]:
        return tuple(order for order in self.orders_at_infinity() if order > 0)

    def infinite_pole_orders(self) -> tuple[int, ...]:
        N, d = self._written_quotient()
        if not any_nonzero(p.right_shift(d.degree() + 1) for p in chain(*N._stored)):
            return ()
        return tuple(-order for order in reversed(self.orders_at_infinity()) if order < 0)

    def mcmillan_degree(self) -> int:
        """The number of poles, finite and infinite, with multiplicity."""
        return self.pole_polynomial().degree() + sum(self.infinite_pole_orders())


class PolyMatrix(FunctionMatrix):
    """A matrix of polynomials in s. The zero polynomial has degree −1."""

    __slots__ = ()
    level = 1

    @staticmethod
    def _entry(value: Any) -> Value:
        if type(value) is int or isinstance(value, fmpq):
            return fmpq_poly(value) if value else ZERO
        value = value if isinstance(value, fmpq_poly) else polynomial(value)
        return fmpq_poly(value) if isinstance(value, fmpq_poly) else value

    @classmethod
    def _of_columns(cls, columns: Rows, nrows: int) -> Self:
        return cls._of(transposed(columns, nrows), len(columns))

    @classmethod
    def from_coefficients(cls, terms: Sequence[Matrix]) -> Self:
        """P₀ + P₁s + P₂s² + …, from one or more constant matrices of one size."""
        if len({M.shape for M in terms}) != 1:
            raise ShapeError("the coefficients of a polynomial matrix are one or more matrices of one size")
        make = fmpq_poly if all(M.is_rational() for M in terms) else lambda c: cls._entry(polynomial(c))
        rows = zip(*(Matrix(M)._stored for M in terms))
        return cls._of([[make(list(c)) for c in zip(*row)] for row in rows], terms[0].ncols)

    def _columns(self) -> Rows:
        return transposed(self._stored, self.ncols)

    def _written_quotient(self) -> tuple[PolyMatrix, Value]:
        return self, ONE

    def _product(self, other: Self) -> Self:
        return self._of(smith.polynomial_product(self._stored, other._stored, other.ncols), other.ncols)

    def degree(self) -> int:
        return highest_degree(list(chain(*self._stored)))

    def column_degrees(self) -> tuple[int, ...]:
        return tuple(map(highest_degree, self._columns()))

    def coefficient(self, power: int | Sequence[int]) -> Matrix:
        """The coefficient of s^power; a list gives each column its own power."""
        powers = [power] * self.ncols if isinstance(power, int) else power
        return Matrix._of([[p[k] for p, k in zip(row, powers)] for row in self._stored], self.ncols)

    def __call__(self, point: Any) -> Matrix:
        rows = self.rows if (point := rational(point)).is_symbolic else self._stored
        return Matrix._of([[p(point) for p in row] for row in rows], self.ncols)

    def det(self) -> Value:
        self._order("a determinant")
        return public(routes.det(self._stored))

    def solve(self, B: BaseMatrix) -> PolyMatrix | None:
        """A polynomial X with P X = B, or None if there is none."""
        self._check_system(B)
        if self.nrows > self.ncols > 0 and not self.is_rational() and self.is_column_reduced():
            return exact_quotient(self, PolyMatrix(B))
        columns = popov.quotient(self._columns(), self.nrows, PolyMatrix(B)._columns())
        return None if columns is None else self._of_columns(columns, self.ncols)

    def is_unimodular(self) -> bool:
        """Whether the matrix is square with a nonzero constant determinant."""
        return self.nrows == self.ncols and self.det().degree() == 0

    def unimodular_inverse(self) -> PolyMatrix:
        if not self.is_rational() and self.is_unimodular():  # the adjugate needs no case for each pivot
            found = routes.solve_over_fractions(hstack(self, eye(self.nrows))._stored, *self.shape)
            assert found is not None
            return self._of(found[0], self.ncols) * (1 / found[1][0])
        X = self.solve(eye(self._order("an inverse")))
        if X is None:
            raise SingularError("the matrix is not unimodular")
        return X

    def leading_column_coefficients(self) -> Matrix:
        """The coefficient of each column's highest power."""
        return self.coefficient(self.column_degrees())

    def is_column_reduced(self) -> bool:
        """Whether the leading column coefficients have full column rank."""
        return self.leading_column_coefficients().rank() == self.ncols

    def is_minimal_basis(self) -> bool:
        """Whether the matrix is column reduced and has full column rank at every complex point (Forney)."""
        return self.is_column_reduced() and self.zero_polynomial().is_one()

    def _reduced(self, pivot: str, *, normalise: bool, record: bool) -> tuple[PolyMatrix, PolyMatrix]:
        R, U = popov.reduce_columns(self._columns(), self.nrows, pivot, normalise=normalise, record=record)
        return self._of_columns(R, self.nrows), self._of_columns(U, self.ncols)

    def column_reduction(self) -> tuple[PolyMatrix, PolyMatrix]:
        """(R, U) with P U = R and U unimodular: column reduced columns, then zero ones if P lacks rank."""
        if self.is_column_reduced():
            return self, PolyMatrix(eye(self.ncols))
        return self._reduced("bottom", normalise=False, record=True)

    def popov_form(self, pivot: str = "bottom") -> PolyMatrix:
        """The one matrix P U, with U unimodular, that satisfies ``is_popov``.

        >>> print(PolyMatrix("s, s^2 + 1; 1, 2*s").popov_form())
        [s  1]
        [1  s]
        """
        return self._reduced(pivot, normalise=True, record=False)[0]

    def popov_decomposition(self, pivot: str = "bottom") -> tuple[PolyMatrix, PolyMatrix]:
        """(form, U) with P U = form and U unimodular."""
        return self._reduced(pivot, normalise=True, record=True)

    def is_popov(self, pivot: str = "bottom") -> bool:
        """Whether each pivot is monic and of higher degree than the rest of its row, in sorted columns.

        A column's pivot is its bottom (or top) entry of highest degree. Columns ascend by degree, then by
        pivot row; zero columns come last.
        """
        return popov.is_popov(self._columns(), pivot)

    def hermite_form(self) -> PolyMatrix:
        """The one matrix P U, with U unimodular, that satisfies ``is_hermite``."""
        return self._of_columns(hermite.hermite_columns(self._columns(), self.nrows), self.nrows)

    def hermite_decomposition(self) -> tuple[PolyMatrix, PolyMatrix]:
        """(form, U) with P U = form and U unimodular."""
        form, U = hermite.hermite_decomposition(self._columns(), self.nrows)
        return self._of_columns(form, self.nrows), self._of_columns(U, self.ncols)

    def is_hermite(self) -> bool:
        """Whether the matrix is in lower column echelon form with monic pivots that dominate their rows.

        A column's pivot is its first nonzero entry; zero columns come last.
        """
        return hermite.is_hermite(self._columns())

    def invariant_factors(self) -> tuple[Value, ...]:
        """The monic invariant polynomials, one per unit of rank, each dividing the next."""
        return public(routes.invariant_factors(self._stored, self.ncols))

    def smith_form(self) -> PolyMatrix:
        """The matrix of this size with the invariant factors down its diagonal.

        >>> print(PolyMatrix("s, 1; 0, s").smith_form())
        [1    0]
        [0  s^2]
        """
        rows = [[ZERO] * self.ncols for _ in range(self.nrows)]
        for k, p in enumerate(routes.invariant_factors(self._stored, self.ncols)):
            rows[k][k] = p
        return self._of(rows, self.ncols)

    def smith_decomposition(self) -> tuple[PolyMatrix, PolyMatrix, PolyMatrix]:
        """(form, U, V) with U P V = form, where U and V are unimodular. Far dearer than the form alone."""
        if min(self.shape) > _LARGE_PENCIL and self.is_rational() and self.degree() == 1:
            # Elimination over Q[s] swells on a dense pencil, and has little to do on its Kronecker form.
            canonical, L, R = self.kronecker_decomposition()
            rest, U, V = canonical._decomposed(smith.by_constant_pivots)
            form, U2, V2 = rest._decomposed(smith.smith_decomposition)
            return form, U2 @ U @ L, R @ (V @ V2)
        return self._decomposed(smith.smith_decomposition)

    def _decomposed(
        self, method: Callable[[Rows, int], tuple[Rows, Rows, Rows]]
    ) -> tuple[PolyMatrix, PolyMatrix, PolyMatrix]:
        form, U, V = method(self._stored, self.ncols)
        return self._of(form, self.ncols), self._of(U, self.nrows), self._of(V, self.ncols)

    def _pencil(self) -> tuple[Dense, Dense]:
        """(E, A) with P = sE − A."""
        if any_nonzero(p.right_shift(2) for p in chain(*self._stored)):
            raise EquivcheckError(f"a pencil has degree at most 1, not {self.degree()}")
        return nullspace.pencil_of(self._stored, self.ncols)

    def kronecker_structure(self) -> KroneckerStructure:
        """The invariants of a pencil, singular or not, under strict equivalence."""
        return KroneckerStructure(*kronecker.kronecker_invariants(*self._pencil()))

    def kronecker_decomposition(self) -> tuple[PolyMatrix, Matrix, Matrix]:
        """(form, L, R) with L P R = form, the canonical pencil, where L and R are constant and invertible."""
        found = kronecker.kronecker_invariants(*self._pencil())
        L, R = map(Matrix._holding, chains.kronecker_transformations(*self._pencil(), found))
        return KroneckerStructure(*found).pencil(), L, R


class RationalMatrix(FunctionMatrix):
    """A matrix of rational functions of s, every entry in lowest terms."""

    __slots__ = ()
    level = 2
    _entry = staticmethod(rational_function)

    @property
    def rows(self) -> Rows:
        return self._stored

    @classmethod
    def from_quotient(cls, N: PolyMatrix, d: Any) -> RationalMatrix:
        """N / d."""
        if not (d := PolyMatrix._entry(d)):
            raise SingularError("division by zero")
        return cls._of([[quotient(p, d) for p in row] for row in PolyMatrix(N)._stored], N.ncols)

    def _row_denominators(self) -> list[Value]:
        return [common_multiple([x._den for x in row]) for row in self._stored]

    def _cleared(self) -> Rows:
        return [
            [x._num * (d // x._den) for x in row] for row, d in zip(self._stored, self._row_denominators())
        ]

    def det(self) -> RationalFunction:
        self._order("a determinant")
        return quotient(routes.det(self._cleared()), prod(self._row_denominators(), start=ONE))

    def solve(self, B: BaseMatrix) -> RationalMatrix | None:
        """An X of rational functions with G X = B, its free entries zero, or None if there is none."""
        return self._solve_over_fractions(B)

    def _product(self, other: Self) -> Self:
        (M, d), (N, e) = self._written_quotient(), other._written_quotient()
        return self._of([[quotient(p, d * e) for p in row] for row in (M @ N)._stored], N.ncols)

    def polynomial_part(self) -> PolyMatrix:
        """The polynomial matrix that differs from this one by a strictly proper matrix."""
        return PolyMatrix._of([[x._num // x._den for x in row] for row in self._stored], self.ncols)

    def is_polynomial(self) -> bool:
        return not any_nonzero(x._num % x._den for x in chain(*self._stored))

    def is_proper(self) -> bool:
        return not any_nonzero(x._num.right_shift(x._den.degree() + 1) for x in chain(*self._stored))

    def is_strictly_proper(self) -> bool:
        return not any_nonzero(x._num.right_shift(x._den.degree()) for x in chain(*self._stored))

    def __call__(self, point: Any) -> Matrix:
        return Matrix._of([[x(point) for x in row] for row in self._stored], self.ncols)
