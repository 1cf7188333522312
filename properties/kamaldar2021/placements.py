"""Two placements of actuators, or of sensors, on similar dynamics: the data of Propositions 3, 4 and 5."""

from functools import cache
from typing import Any, NamedTuple

from hypothesis import assume

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, companion, eye, hstack, kron, polynomial, vstack, zeros
from equivcheck.systems import StateSpace, cyclic_index

from .cases import dynamics, inputs_for, width_for
from .definitions import K, O, from_inputs, from_outputs, kronecker_sum, unvec, vec


class Actuators(NamedTuple):
    """The data of Proposition 4."""

    A1: Matrix
    B1: Matrix
    A2: Matrix
    B2: Matrix

    def X(self) -> Matrix:
        """(59)."""
        return vstack(kronecker_sum(-self.A1.T, self.A2), kron(self.B1.T, eye(self.A1.nrows)))

    def target(self) -> Matrix:
        """[0; vec B₂]."""
        return vstack(zeros(self.A1.nrows**2, 1), vec(self.B2))

    def sides(self, S: Matrix) -> tuple[tuple[Matrix, Matrix], tuple[Matrix, Matrix]]:
        """The left and the right sides of (60)."""
        return (self.A2 @ S, self.B2), (S @ self.A1, S @ self.B1)

    def gram_formula(self) -> Matrix:
        """(64)."""
        return from_inputs(K(self.A1, self.B1), K(self.A2, self.B2))

    def single_formula(self) -> Matrix:
        """(21), for m = 1."""
        return K(self.A2, self.B2) @ K(self.A1, self.B1).inverse()

    def models(self) -> tuple[StateSpace, StateSpace]:
        return StateSpace(self.A1, self.B1), StateSpace(self.A2, self.B2)

    def in_bases(self, T1: Matrix, T2: Matrix) -> tuple["Actuators", Matrix]:
        """The pairs in other bases, and the matrix that this applies to vec(S B₁ − B₂)."""
        A1, B1, A2, B2 = self
        moved = Actuators(T1 @ A1 @ T1.inverse(), T1 @ B1, T2 @ A2 @ T2.inverse(), T2 @ B2)
        return moved, kron(eye(B1.ncols), T2)

    def dual(self) -> "Sensors":
        return Sensors(*(M.T for M in self))


class Sensors(NamedTuple):
    """The data of Proposition 5."""

    A1: Matrix
    C1: Matrix
    A2: Matrix
    C2: Matrix

    def X(self) -> Matrix:
        """(75)."""
        return vstack(kronecker_sum(-self.A1.T, self.A2), kron(eye(self.A1.nrows), self.C2))

    def target(self) -> Matrix:
        """[0; vec C₁]."""
        return vstack(zeros(self.A1.nrows**2, 1), vec(self.C1))

    def sides(self, S: Matrix) -> tuple[tuple[Matrix, Matrix], tuple[Matrix, Matrix]]:
        """The left and the right sides of (76)."""
        return (self.A2 @ S, self.C2 @ S), (S @ self.A1, self.C1)

    def gram_formula(self) -> Matrix:
        """(80)."""
        return from_outputs(O(self.A1, self.C1), O(self.A2, self.C2))

    def single_formula(self) -> Matrix:
        """(32), for p = 1."""
        return O(self.A2, self.C2).inverse() @ O(self.A1, self.C1)

    def models(self) -> tuple[StateSpace, StateSpace]:
        return StateSpace(self.A1, C=self.C1), StateSpace(self.A2, C=self.C2)

    def in_bases(self, T1: Matrix, T2: Matrix) -> tuple["Sensors", Matrix]:
        """The pairs in other bases, and the matrix that this applies to vec(C₂S − C₁)."""
        (A1, C1, A2, C2), V1, V2 = self, T1.inverse(), T2.inverse()
        return Sensors(T1 @ A1 @ V1, C1 @ V1, T2 @ A2 @ V2, C2 @ V2), kron(V1.T, eye(C1.nrows))


Placements = Actuators | Sensors


def spans(X: Matrix, v: Matrix) -> bool:
    return hstack(X, v).rank() == X.rank()


def in_range(case: Placements) -> bool:
    """The range test, (62) or (78)."""
    return spans(case.X(), case.target())


@cache
def _zero_and_units(n: int) -> list[Matrix]:
    return [zeros(n, n), *(unvec(eye(n * n)[:, k : k + 1], n) for k in range(n * n))]


def equations(case: Placements) -> tuple[Matrix, Matrix]:
    """L and v such that (60) or (76) reads L vec S = v, found by trying each unit matrix: no ⊗ is used."""
    n = case.A1.nrows

    def residual(S: Matrix) -> list[Any]:
        return [x for left, right in zip(*case.sides(S)) for column in (left - right).T for x in column]

    at_zero, *at_units = map(residual, _zero_and_units(n))
    return (Matrix(at_units) - Matrix([at_zero] * n**2)).T, -Matrix([at_zero]).T


def solution(case: Placements) -> Matrix | None:
    """An S that meets (60) or (76), if there is one."""
    L, v = equations(case)
    return None if (x := L.solve(v)) is None else unvec(x, case.A1.nrows)


@st.composite
def actuators(draw: st.Draw, related: Any, loose: int = 0, similar: Any = True) -> Actuators:
    """Controllable pairs with A₂ = T A₁ T⁻¹, and B₂ = T B₁ if ``related``.

    Otherwise pair number ``loose`` need not be controllable. Unless ``similar``, A₂ has had state feedback.
    """
    A = draw(dynamics())
    T, m = draw(st.invertible_matrices(A.nrows)), width_for(draw, A)

    def inputs(number: int) -> Matrix:
        return draw(st.matrices(A.nrows, m, sparse=True)) if number == loose else inputs_for(draw, A, m)

    B1, B2 = [inputs_for(draw, A, m)] * 2 if draw(related) else map(inputs, (1, 2))
    A2 = A if draw(similar) else A + B2 @ draw(st.matrices(m, A.nrows, sparse=True))
    return Actuators(A, B1, T @ A2 @ T.inverse(), T @ B2)


@st.composite
def out_of_range(draw: st.Draw) -> Actuators:
    """Controllable pairs that fail the range test, which takes two inputs or more."""
    A = draw(dynamics())
    T, m = draw(st.invertible_matrices(A.nrows)), max(cyclic_index(A), draw(st.choices([2, 2, 3])))
    case = Actuators(A, inputs_for(draw, A, m), T @ A @ T.inverse(), T @ inputs_for(draw, A, m))
    assume(not in_range(case))
    return case


@st.composite
def single_actuators(draw: st.Draw, similar: bool = True, both: bool = True) -> Actuators:
    """Any two pairs with one input, with ``similar`` A₁ and A₂. The first is controllable, or ``both`` are.

    The first is a companion pair in any basis, which is the general controllable pair.
    """
    n = draw(st.orders(max_order=4))
    A, B1 = companion(polynomial([*draw(st.matrices(1, n))[0], 1])).T, eye(n)[:, :1]
    other = A if similar else A + draw(st.choices([1, -1])) * eye(n)
    B2 = inputs_for(draw, other, 1) if both else draw(st.matrices(n, 1))
    return Actuators(A, B1, other, B2).in_bases(*(draw(st.invertible_matrices(n)) for _ in range(2)))[0]
