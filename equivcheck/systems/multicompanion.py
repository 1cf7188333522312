"""Complete invariants of controllable models and of right fractions, and their canonical forms.

Scan b₁, …, b_m, Ab₁, …, Ab_m, A²b₁, … and keep each vector that is independent of those before it. Input j
keeps ν_j *regular vectors*; listed input by input, they are a basis of the state space. In that basis the
model has the multicompanion form, whose free entries are the invariants (ν, α, c). A right fraction has one
equivalent whose denominator is in Popov form with its pivots on the diagonal, and its free coefficients are
the invariants (ν, α, γ). For a model and a fraction that describe each other, ν and α agree and γ = c M.
See Guidorzi (1989). Here an index may be zero and there may be a feedthrough D.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..algebra import Matrix, PolyMatrix, diag, s, zeros
from ..algebra.krylov import Krylov
from ..errors import EquivcheckError, ShapeError
from .fractions import RightMFD
from .integrators import lower_coefficients, monomial_basis
from .statespace import StateSpace
from .time_base import SampleTime, checked_sample_time


def _places(indices: Sequence[int]) -> list[tuple[int, int]]:
    """(j, k) for each regular vector Aᵏb_j, in the order of the basis."""
    return [(j, k) for j, index in enumerate(indices) for k in range(index)]


def _denominator(indices: Sequence[int], alpha: Matrix) -> PolyMatrix:
    """The matrix with entries δ_ij s^ν_j − Σ_k α_ijk sᵏ⁻¹."""
    return PolyMatrix(diag([s**index for index in indices]) - monomial_basis(indices).T @ alpha)


def _alpha(indices: Sequence[int], R: PolyMatrix) -> Matrix:
    """The α of a canonical denominator."""
    return -lower_coefficients(R.T, indices).T


def _state_map(indices: Sequence[int], alpha: Matrix) -> Matrix:
    """The M of x = M V(s) w, which gives the state from the partial state. Its determinant is 1.

    Entry (k, l) of block (i, j), counted from 0, is the coefficient of s^(k + ν_j − l) in entry (i, j) of the
    denominator.
    """
    R, places = _denominator(indices, alpha), _places(indices)
    return Matrix([[R[i, j][k + indices[j] - l] for j, l in places] for i, k in places], len(places))


def _settle(invariants: Any, output_name: str) -> None:
    """Make the fields of either kind of invariants exact, and check their sizes and the zeros of α."""
    indices = tuple(invariants.indices)
    if not all(isinstance(index, int) and index >= 0 for index in indices):
        raise EquivcheckError(f"the indices must be whole numbers, none negative, not {indices}")
    n, m = sum(indices), len(indices)
    alpha, output = Matrix(invariants.alpha), Matrix(getattr(invariants, output_name))
    D = zeros(output.nrows, m) if invariants.D is None else Matrix(invariants.D)
    fields = {"alpha": alpha, output_name: output, "D": D}
    for (name, M), shape in zip(fields.items(), [(n, m), (output.nrows, n), (output.nrows, m)]):
        if M.shape != shape:
            raise ShapeError("{} must be {}×{}, not {}×{}".format(name, *shape, *M.shape))
        object.__setattr__(invariants, name, M)
    object.__setattr__(invariants, "indices", indices)
    object.__setattr__(invariants, "sample_time", checked_sample_time(invariants.sample_time))
    for row, (i, k) in enumerate(_places(indices)):
        for j, index in enumerate(indices):
            if (k, i) > (index, j) and alpha[row, j] != 0:
                raise EquivcheckError(
                    f"alpha[{row}, {j}] must be 0 with indices {indices}: "
                    "a dependent vector is a combination of earlier regular vectors only"
                )


@dataclass(frozen=True)
class StateInvariants:
    """(ν, α, c) and D: two controllable models are similar exactly when these agree.

    ``indices`` is ν, in the order of the inputs. Column j of ``alpha`` holds the coordinates of A^ν_j b_j in
    the basis of regular vectors, and ``c`` is C in that basis.
    """

    indices: tuple[int, ...]
    alpha: Matrix
    c: Matrix
    D: Matrix = None  # type: ignore[assignment]
    sample_time: SampleTime = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _settle(self, "c")

    def system(self) -> StateSpace:
        """The multicompanion form with these invariants."""
        places = _places(self.indices)

        def coordinates(vectors: list[tuple[int, int]]) -> Matrix:
            rows = [
                [self.alpha[row, j] if k == self.indices[j] else int(place == (j, k)) for j, k in vectors]
                for row, place in enumerate(places)
            ]
            return Matrix(rows, len(vectors))

        A = coordinates([(j, k + 1) for j, k in places])
        B = coordinates([(j, 0) for j in range(len(self.indices))])
        return StateSpace(A, B, self.c, self.D, sample_time=self.sample_time)

    def of_fraction(self) -> FractionInvariants:
        """The invariants of the right fractions that describe this model, unobservable part included."""
        return FractionInvariants(
            self.indices,
            self.alpha,
            self.c @ _state_map(self.indices, self.alpha),
            self.D,
            sample_time=self.sample_time,
        )


@dataclass(frozen=True)
class FractionInvariants:
    """(ν, α, γ) and D: two proper right fractions differ by a unimodular factor exactly when these agree.

    The canonical denominator R has column degrees ``indices``. Column j of ``alpha`` holds, entry after entry
    and lowest power first, the coefficients of column j of diag(s^ν) − R. The canonical numerator is
    D R + γ V, with V = blockdiag([s^(ν_j − 1), …, s, 1]ᵀ), so ``gamma`` has the highest power first.
    """

    indices: tuple[int, ...]
    alpha: Matrix
    gamma: Matrix
    D: Matrix = None  # type: ignore[assignment]
    sample_time: SampleTime = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _settle(self, "gamma")

    def fraction(self) -> RightMFD:
        """The canonical fraction with these invariants."""
        R, m = _denominator(self.indices, self.alpha), len(self.indices)
        rows = [
            [s ** (self.indices[j] - 1 - k) if i == j else 0 for i in range(m)]
            for j, k in _places(self.indices)
        ]
        return RightMFD(self.gamma @ PolyMatrix(rows, m) + self.D @ R, R, sample_time=self.sample_time)

    def of_system(self) -> StateInvariants:
        """The invariants of the controllable models that this fraction describes, common factors included."""
        c = self.gamma @ _state_map(self.indices, self.alpha).inverse()
        return StateInvariants(self.indices, self.alpha, c, self.D, sample_time=self.sample_time)


def _invariants_and_basis(system: StateSpace) -> tuple[StateInvariants, Matrix]:
    chains = Krylov(system.A, system.B)
    if not chains.is_full():
        raise EquivcheckError(
            "the multicompanion form needs a controllable model, "
            f"but the inputs reach only {sum(chains.lengths)} of {system.order} dimensions"
        )
    alpha, basis = _alpha(chains.lengths, chains.denominator()), chains.basis()
    return StateInvariants(
        chains.lengths, alpha, system.C @ basis, system.D, sample_time=system.sample_time
    ), basis


def state_invariants(system: StateSpace) -> StateInvariants:
    """The invariants (ν, α, c) of a controllable model under similarity.

    >>> found = state_invariants(StateSpace([[1, 0], [0, 2]], [[1], [1]], [[1, 0]]))
    >>> found.indices, found.alpha.T.to_strings(), found.c.to_strings()
    ((2,), [['-2', '3']], [['1', '1']])
    >>> print(found.of_fraction().fraction())
    N = [s - 2]
    D = [s^2 - 3*s + 2]
    """
    return _invariants_and_basis(system)[0]


def multicompanion_form(system: StateSpace) -> tuple[StateSpace, Matrix]:
    """The canonical form of a controllable model under similarity, and S with form = system.transformed(S).

    S is the inverse of the basis of regular vectors. For an observable model, apply it to the dual.

    >>> system = StateSpace([[1, 0], [0, 2]], [[1], [1]], [[1, 0]])
    >>> form, S = multicompanion_form(system)
    >>> print(form.A)
    [0  -2]
    [1   3]
    >>> form == system.transformed(S)
    True
    """
    invariants, basis = _invariants_and_basis(system)
    return invariants.system(), basis.inverse()


def canonical_fraction(fraction: RightMFD) -> tuple[RightMFD, PolyMatrix]:
    """The canonical form (N U, D U) of a right fraction, and the unimodular U. No factor is cancelled.

    The diagonal of D U is monic. Each diagonal entry has a higher degree than the rest of its row and than
    the entries below it, and no lower a degree than those above it: the Popov form, its columns permuted.
    """
    popov, U = fraction.D.popov_decomposition()
    degrees = popov.column_degrees()
    pivots = [max(i for i in range(popov.nrows) if popov[i, j].degree() == d) for j, d in enumerate(degrees)]
    order = sorted(range(len(pivots)), key=pivots.__getitem__)
    return fraction._like(fraction.N @ U[:, order], popov[:, order]), U[:, order]


def fraction_invariants(fraction: RightMFD) -> FractionInvariants:
    """The invariants (ν, α, γ) of a proper right fraction under unimodular factors on the right.

    >>> found = fraction_invariants(RightMFD([["2s - 4"]], [["2s^2 - 6s + 4"]]))
    >>> found.indices, found.alpha.T.to_strings(), found.gamma.to_strings()
    ((2,), [['-2', '3']], [['1', '-2']])
    """
    N, R = canonical_fraction(fraction)[0]
    indices = R.column_degrees()
    if any(degree > index for degree, index in zip(N.column_degrees(), indices)):
        raise EquivcheckError("the invariants (ν, α, γ) need a proper fraction")
    D = N.coefficient(indices) @ R.coefficient(indices).inverse()
    places = _places(indices)
    gamma = Matrix([[row[j][indices[j] - 1 - k] for j, k in places] for row in N - D @ R], len(places))
    return FractionInvariants(indices, _alpha(indices, R), gamma, D, sample_time=fraction.sample_time)
