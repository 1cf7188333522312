"""The cases that the claims range over."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import combinations, combinations_with_replacement, permutations
from typing import TYPE_CHECKING, NamedTuple

from hypothesis.strategies import SearchStrategy

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, hstack, s, vstack

from ..vk2018.cases import ANY_INDICES, INDEX_CLASSES, Classes, quotient
from ..vk2018.notation import Indices, L, S, by_degree, partitions
from ..vk2018.spaces import Vectors, any_space, bases_of, echelon_matrices, is_coprime, pivot_rows, span_of
from .notation import F, F_minus, Form, is_nonproper, is_r_reduced, plus_one_rule, solved_rse


class Degrees(NamedTuple):
    """The column degrees of the echelon basis of H, by kind of column, and the number of outputs."""

    nonproper: Indices
    proper: Indices
    outputs: int

    def order(self) -> int:
        return sum(self.nonproper) + len(self.nonproper) + sum(self.proper)


@cache
def _degrees(least: int) -> SearchStrategy[Degrees]:
    """A proper column of degree 0 would have rᵢ = 0, and then there is no form (6)."""

    def family(max_order: int) -> list[Degrees]:
        found = [
            Degrees(nonproper, proper, outputs)
            for outputs in (1, 2, 3)
            for inputs in (1, 2, 3)
            for k in range(1, min(inputs, outputs) + 1)
            for nonproper in combinations_with_replacement(range(least, max_order), k)
            for proper in combinations_with_replacement(range(1, max_order), inputs - k)
        ]
        return sorted((c for c in found if len(c.nonproper) < c.order() <= max_order), key=Degrees.order)

    kind = "positive" if least else "not all 0"
    name = f"shapes of H (column degrees {kind}; a nonproper column; 1 to 3 inputs and outputs)"
    return st.structures(family, name=name, order=Degrees.order)


@st.composite
def _echelon_bases(
    draw: st.Draw, least: int, *conditions: Callable[[PolyMatrix], bool], proper_too: bool = True
) -> PolyMatrix:
    """An echelon matrix with the conditions. A nonproper column has its pivot in N, a proper one in D."""
    nonproper, proper, outputs = draw(_degrees(least))
    inputs = len(nonproper + proper)
    in_N, in_D = range(outputs), range(outputs, outputs + inputs)
    pivots = draw(pivot_rows(nonproper, in_N)) + draw(pivot_rows(proper, in_D))
    matrices = echelon_matrices(nonproper + proper, pivots, outputs + inputs)
    if not proper_too:
        matrices = matrices.map(partial(_made_nonproper, column=draw(st.choices(range(len(nonproper))))))
    return by_degree(draw(st.such_that(matrices, lambda T: all(holds(T) for holds in conditions))))


def _made_nonproper(T: PolyMatrix, column: int) -> PolyMatrix:
    """T itself if H is nonproper. Otherwise D loses the leading terms of this nonproper column."""
    if is_nonproper(T):
        return T
    lowered = T[:, column]
    N, D, c = lowered[: -T.ncols, :], lowered[-T.ncols :, :], lowered.degree()
    return hstack(T[:, :column], vstack(N, D - D.coefficient(c) * s**c), T[:, column + 1 :])


def _is_a_fraction(T: PolyMatrix) -> bool:
    return T[-T.ncols :, :].det() != 0


Transfers = SearchStrategy[PolyMatrix]  # transfer matrices, each as its echelon basis in order of degree
NONPROPER_H: Transfers = _echelon_bases(1, _is_a_fraction, is_coprime, proper_too=False)
_ANY = _echelon_bases(0, _is_a_fraction, is_coprime)
# Most entries make H proper, so half of a search's cases are made nonproper.
_BALANCED = st.choices([_echelon_bases(0, _is_a_fraction, is_coprime, proper_too=False), _ANY]).flatmap(
    lambda H: H
)
ANY_H: Transfers = st.two_routes(_ANY, _BALANCED)
# Where T₂ = T₁U is given, most claims are true without coprimeness, and some for a singular D too. A proof
# then covers more in fewer cases.
ANY_H_OR_MORE: Transfers = st.two_routes(_echelon_bases(0, _is_a_fraction), _BALANCED)
ANY_H_OR_NONE: Transfers = st.two_routes(_echelon_bases(0), _BALANCED)

_factors = cache(st.structured_unimodular_matrices)


@cache
def _orderings(r: Indices, c: Indices) -> SearchStrategy[tuple[int, ...]]:
    """The ways to sort the columns by rᵢ, apart from exchanges of columns that have one degree as well."""
    return st.choices(
        order
        for order in permutations(range(len(r)))
        if all(r[i] < r[j] or (r[i] == r[j] and (c[i] != c[j] or i < j)) for i, j in combinations(order, 2))
    )


@st.composite
def other_bases(draw: st.Draw, T: PolyMatrix, r_reduced: bool = False) -> PolyMatrix:
    """Any r-ordered minimal basis of the span of T, by (2).

    The r-reduced ones are found by trial alone, so that no theorem about r goes into them.
    """
    degrees = T.column_degrees()  # U keeps them
    changed = _factors(degrees).map(lambda U: T @ U)
    other = draw(st.such_that(changed, is_r_reduced) if r_reduced else changed)
    return other[:, draw(_orderings(plus_one_rule(other), degrees))]


@dataclass(frozen=True)
class One:
    """An r-ordered minimal basis of a transfer matrix."""

    T: PolyMatrix

    @cached_property
    def one(self) -> Form:
        return Form.of(self.T)


@st.composite
def bases(draw: st.Draw, transfers: Transfers = ANY_H, r_reduced: bool = False) -> One:
    return One(draw(other_bases(draw(transfers), r_reduced)))


class Related:
    """Two forms (6), with T₂ = T₁U."""

    if TYPE_CHECKING:  # each subclass has these, as fields or computed

        @property
        def one(self) -> Form: ...
        @property
        def two(self) -> Form: ...
        @property
        def U(self) -> PolyMatrix: ...

    @property
    def indices(self) -> Indices:
        return self.one.r

    @cached_property
    def Q(self) -> Matrix:
        return F(self.U, self.indices)

    @cached_property
    def P_hat(self) -> Matrix:
        return F_minus(self.U.unimodular_inverse(), self.indices)

    @cached_property
    def X(self) -> Matrix:
        """(K² − K¹Q) L_Eᵀ, where L = sL_E − L_A: the multiple of L that (30) leaves out."""
        return (self.two.K - self.one.K @ self.Q) @ L(self.indices).coefficient(1).T


@dataclass(frozen=True)
class Two(Related):
    """Two r-ordered minimal bases of one transfer matrix."""

    T1: PolyMatrix
    T2: PolyMatrix

    @cached_property
    def one(self) -> Form:
        return Form.of(self.T1)

    @cached_property
    def two(self) -> Form:
        return Form.of(self.T2)

    @cached_property
    def U(self) -> PolyMatrix:
        return quotient(self.T1, self.T2)

    @cached_property
    def rse(self) -> tuple[Matrix, Matrix] | None:
        """The (P, Q) from the first form to the second, found without U."""
        return solved_rse(self.one.system, self.two.system)


@st.composite
def pairs(draw: st.Draw, transfers: Transfers = ANY_H_OR_MORE, r_reduced: bool = False) -> Two:
    others = other_bases(draw(transfers), r_reduced)
    return Two(draw(others), draw(others))


@st.composite
def pairs_with_one_r(draw: st.Draw, transfers: Transfers) -> Two:
    """Pairs that have the same indices r, as the paper's notation implies."""
    others = other_bases(draw(transfers))
    r = plus_one_rule(T1 := draw(others))
    return Two(T1, draw(st.such_that(others, lambda T2: plus_one_rule(T2) == r)))


def _two_bases(draw: st.Draw, space: Vectors, degrees: Indices) -> Two:
    found = bases_of(space, degrees)
    return Two(draw(found), draw(found))


@st.composite
def _of_any_space(draw: st.Draw) -> Two:
    nonproper, proper, outputs = draw(_degrees(0))
    degrees = tuple(sorted(nonproper + proper))
    return _two_bases(draw, draw(any_space(degrees, outputs)), degrees)


@st.composite
def _of_any_h(draw: st.Draw) -> Two:
    T = draw(ANY_H)
    return _two_bases(draw, span_of(T), T.column_degrees())


# Two minimal bases of one H, each drawn from the definition. A proof takes every space of H's shape.
SEPARATELY_FOUND = st.two_routes(_of_any_space(), _of_any_h())

ONE_R = "The paper has one list r for both bases, so a counterexample must give them the same indices."
PROPER_TOO = "H need not be nonproper."


@dataclass(frozen=True)
class Shaped(Related):
    """All that an identity needs: a T₁ whose degrees fit r, and an r-structured U."""

    r: Indices
    T1: PolyMatrix
    U: PolyMatrix

    @cached_property
    def one(self) -> Form:
        return Form(self.T1, self.r)

    @cached_property
    def two(self) -> Form:
        return Form(self.T1 @ self.U, self.r)


def _with_outputs(max_order: int) -> list[tuple[Indices, int]]:
    return [(r, m) for n in range(1, max_order + 1) for r in partitions(n) for m in (1, 2, 3)]


_WITH_OUTPUTS = st.structures(
    _with_outputs, name="pairs of an index list and 1 to 3 outputs", order=lambda shape: sum(shape[0])
)


@cache
def _fitting(r: Indices, outputs: int) -> SearchStrategy[PolyMatrix]:
    """Any [N; D] with deg Nᵢ < rᵢ and deg Dᵢ ≤ rᵢ."""
    return st.polynomial_matrices([[size - 1 for size in r]] * outputs + [r] * len(r))


@st.composite
def shaped(draw: st.Draw, numerator: bool = False, singular_too: bool = False) -> Shaped:
    """T₁ is D₁ alone, unless the identity involves the ``numerator``. U is unimodular by default."""
    r, m = draw(_WITH_OUTPUTS) if numerator else (draw(ANY_INDICES), 0)
    factors = st.structured_matrices if singular_too else st.structured_unimodular_matrices
    return Shaped(r, draw(_fitting(r, m)), draw(factors(r)))


@dataclass(frozen=True)
class Transformed(Related):
    """Two forms (6), and an r.s.e. (P, Q) from the first to the second."""

    one: Form
    two: Form
    rse: tuple[Matrix, Matrix]

    @cached_property
    def U(self) -> PolyMatrix:
        return quotient(self.one.T, self.two.T)


@st.composite
def _transformed(draw: st.Draw) -> Transformed:
    """Any form (6) and any (P, Q), with the form that the result must be if it has the form (6) at all."""
    r, outputs = draw(_WITH_OUTPUTS)
    one, n = Form(draw(_fitting(r, outputs)), r), sum(r)
    other = draw(st.choices(c for c in partitions(n) if len(c) == len(r)))
    P, Q = (draw(st.invertible_matrices(n)) for _ in "PQ")
    system = one.system.transformed(P, Q)
    return Transformed(one, Form(vstack(system.C, system.pencil()[-len(r) :, :]) @ S(other), other), (P, Q))


# Forms (6) that are r.s. equivalent, whether or not they are minimal. A search takes two bases of one H and
# solves for the r.s.e. A proof takes every r.s.e. that leads from a form (6) to another.
EQUIVALENT_PAIRS: SearchStrategy[Two | Transformed] = st.two_routes(
    st.such_that(_transformed(), lambda case: case.one.system.transformed(*case.rse) == case.two.system),
    st.such_that(pairs(), lambda case: case.rse),
)


def _kinds(case: One | Two) -> set[bool]:
    return {size > c for size, c in zip(case.one.r, case.one.c)}


BASIS_CLASSES: Classes = {
    "proper and nonproper columns": lambda case: len(_kinds(case)) == 2,
    "only nonproper columns": lambda case: _kinds(case) == {True},
    "a column of degree 0": lambda case: 0 in case.one.c,
    "tied indices": lambda case: len(set(case.one.r)) < len(case.one.r),
    "several outputs": lambda case: case.one.N.nrows > 1,
    "H nonproper": lambda case: case.one.is_nonproper,
    "H proper": lambda case: not case.one.is_nonproper,
}
REDUCED_OR_NOT: Classes = {
    "r-reduced": lambda case: case.one.is_r_reduced,
    "not r-reduced": lambda case: not case.one.is_r_reduced,
}
SHAPED_CLASSES: Classes = {
    **INDEX_CLASSES,
    "E singular": lambda case: not case.one.D.coefficient(case.r).is_invertible(),
    "E invertible": lambda case: case.one.D.coefficient(case.r).is_invertible(),
}
X_CLASSES: Classes = {"X = 0": lambda case: case.X.is_zero(), "X ≠ 0": lambda case: not case.X.is_zero()}
