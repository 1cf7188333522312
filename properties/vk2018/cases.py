"""The cases that the claims range over."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from hypothesis.strategies import SearchStrategy

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix
from equivcheck.claims import Check, Foil
from equivcheck.systems import StateSpace, toeplitz_of

from .notation import Basis, Denominator, Indices, denominator, lift, partitions
from .spaces import bases_of, descending, trajectories, unreduced, with_common_factor

Classes = dict[str, Callable[[Any], object]]

INDEX_CLASSES: Classes = {
    "tied indices": lambda case: len(set(case.indices)) < len(case.indices),
    "unequal indices": lambda case: len(set(case.indices)) > 1,
    "an index 1": lambda case: 1 in case.indices,
    "no index 1": lambda case: 1 not in case.indices,
}
TIE_BEFORE_LARGER: Classes = {
    "a tie before a larger index": lambda case: any(
        a == b < case.indices[-1] for a, b in zip(case.indices, case.indices[1:])
    )
}
MATRIX_CLASSES: Classes = {
    **INDEX_CLASSES,
    **TIE_BEFORE_LARGER,
    "singular K": lambda case: not case.K.is_invertible(),
    "invertible K": lambda case: case.K.is_invertible(),
}

ANY_INDICES = st.index_lists()
# Cases for a false statement that many cases satisfy, so that every profile and seed refutes it.
ENOUGH = 1000


def distinct_indices(min_length: int) -> SearchStrategy[Indices]:
    """Index lists without ties, which the proof of Proposition 2.5 assumes."""

    def family(max_order: int) -> list[Indices]:
        return [c for n in range(max_order + 1) for c in partitions(n, gap=1) if len(c) >= min_length]

    count = f"{min_length} or more " if min_length > 1 else ""
    return st.structures(family, name=f"lists of {count}distinct indices", order=sum)


@dataclass(frozen=True)
class Structured:
    """U of the form (20), and K = F(U)."""

    indices: Indices
    U: PolyMatrix

    @cached_property
    def K(self) -> Matrix:
        return toeplitz_of(self.U, self.indices)


@st.composite
def structured(draw: st.Draw) -> Structured:
    sigma = draw(ANY_INDICES)
    return Structured(sigma, draw(st.structured_matrices(sigma)))


@st.composite
def unimodular(draw: st.Draw, indices: SearchStrategy[Indices] = ANY_INDICES) -> Structured:
    sigma = draw(indices)
    return Structured(sigma, draw(st.structured_unimodular_matrices(sigma)))


@st.composite
def form_19(draw: st.Draw, indices: Indices) -> Matrix:
    """Any K of the form (19), written entry by entry without the map F."""
    names = [
        (i, j, d) for i, a in enumerate(indices) for j, b in enumerate(indices) for d in range(b - a + 1)
    ]
    k = dict(zip(names, draw(st.scalars(len(names)))))
    places = [(i, place) for i, size in enumerate(indices) for place in range(size)]
    return Matrix([[k.get((i, j, column - row), 0) for j, column in places] for i, row in places])


@dataclass(frozen=True)
class Toeplitz:
    indices: Indices
    K: Matrix


@st.composite
def toeplitz(draw: st.Draw) -> Toeplitz:
    sigma = draw(ANY_INDICES)
    return Toeplitz(sigma, draw(form_19(sigma)))


@st.composite
def denominators(draw: st.Draw) -> Denominator:
    sigma = draw(ANY_INDICES)
    high, low = draw(st.invertible_matrices(len(sigma))), draw(st.matrices(len(sigma), sum(sigma)))
    return Denominator(sigma, denominator(sigma, high, low))


def _shapes(name: str, hidden: tuple[int, ...]) -> SearchStrategy[tuple[Indices, int]]:
    """Controllability indices, and one of the ``hidden`` numbers of uncontrollable states."""

    def family(max_order: int) -> list[tuple[Indices, int]]:
        sizes = [(n - k, k) for n in range(max_order + 1) for k in hidden if n > k]
        return [(sigma, k) for n, k in sizes for sigma in sorted(partitions(n), key=len)]

    return st.structures(family, name=name, order=lambda shape: sum(shape[0]) + shape[1])


@dataclass(frozen=True)
class Planted:
    """A system that was built to have these controllability indices."""

    indices: Indices
    system: StateSpace


@cache
def _pairs(indices: Indices, hidden: int) -> SearchStrategy[StateSpace]:
    if hidden:
        return st.partly_controllable_pairs(indices=indices, hidden=hidden)
    return st.controllable_pairs(indices=indices)


@st.composite
def _planted(draw: st.Draw, shapes: SearchStrategy[tuple[Indices, int]]) -> Planted:
    sigma, hidden = draw(shapes)
    return Planted(sigma, draw(_pairs(sigma, hidden)))


@st.composite
def with_outputs(draw: st.Draw, planted: SearchStrategy[Planted]) -> Planted:
    case, outputs = draw(planted), draw(st.choices([1, 2, 3]))
    A, B = case.system.A, case.system.B
    return Planted(case.indices, StateSpace(A, B, draw(st.matrices(outputs, A.nrows))))


def observable(planted: SearchStrategy[Planted]) -> SearchStrategy[Planted]:
    return st.such_that(planted, lambda case: case.system.is_observable())


_EITHER = "index lists (alone, or beside one uncontrollable state"
CONTROLLABLE_PAIRS = _planted(_shapes("index lists", (0,)))
UNCONTROLLABLE_PAIRS = _planted(_shapes("index lists (beside one uncontrollable state)", (1,)))
ANY_PAIRS = _planted(_shapes(f"{_EITHER})", (0, 1)))
REDUNDANT_PAIRS = _planted(
    _shapes("index lists (beside one index 0)", (0,)).map(lambda shape: ((0, *shape[0]), shape[1]))
)
CONTROLLABLE_SYSTEMS = with_outputs(_planted(_shapes("index lists (1 to 3 outputs)", (0,))))
ANY_SYSTEMS = with_outputs(_planted(_shapes(f"{_EITHER}; 1 to 3 outputs)", (0, 1))))

CONTROLLABLE_OR_NOT: Classes = {
    "controllable": lambda case: sum(case.indices) == case.system.order,
    "not controllable": lambda case: sum(case.indices) < case.system.order,
}


def minimal_bases(pair: StateSpace, indices: Indices) -> SearchStrategy[PolyMatrix]:
    """Any degree-ordered minimal basis of the kernel of [sI − A, −B]."""
    return bases_of(trajectories(pair), indices)


@dataclass(frozen=True)
class Realized:
    """A pair (A, B) and a degree-ordered minimal basis T of the kernel of [sI − A, −B]."""

    system: StateSpace
    T: PolyMatrix

    @cached_property
    def basis(self) -> Basis:
        return Basis(self.T)

    @property
    def indices(self) -> Indices:
        return self.basis.indices


@st.composite
def realized(draw: st.Draw, planted: SearchStrategy[Planted] = CONTROLLABLE_PAIRS) -> Realized:
    case = draw(planted)
    return Realized(case.system, draw(minimal_bases(case.system, case.indices)))


UNCONTROLLABLE = Foil("the pair is not controllable", given=realized(UNCONTROLLABLE_PAIRS))


@dataclass(frozen=True)
class Similar:
    """A system, the Q of (2), and a minimal basis for each side. Neither basis is derived from the other."""

    system: StateSpace
    Q: Matrix
    T1: PolyMatrix
    T2: PolyMatrix

    @cached_property
    def second(self) -> StateSpace:
        return self.system.transformed(self.Q.inverse())

    @cached_property
    def one(self) -> Basis:
        return Basis(self.T1)

    @cached_property
    def two(self) -> Basis:
        return Basis(self.T2)

    @property
    def indices(self) -> Indices:
        return self.two.indices

    @cached_property
    def U(self) -> PolyMatrix:
        """The U of (12), T₁ = Q̂T₂U."""
        return quotient(lift(self.Q, self.T2), self.T1)


def quotient(divisor: PolyMatrix, T: PolyMatrix) -> PolyMatrix:
    """The polynomial U with T = divisor · U, for two bases of one module."""
    U = divisor.solve(T)
    if U is None:
        raise ArithmeticError("two bases that were built to span one module do not")
    return U


SIMILAR_CLASSES: Classes = {
    **INDEX_CLASSES,
    **TIE_BEFORE_LARGER,
    "Q² ≠ I": lambda case: case.Q.inverse() != case.Q,
}


@st.composite
def similar(draw: st.Draw, planted: SearchStrategy[Planted] = CONTROLLABLE_PAIRS) -> Similar:
    case = draw(planted)
    Q = draw(st.invertible_matrices(case.system.order))
    T1, T2 = (
        draw(minimal_bases(x, case.indices)) for x in (case.system, case.system.transformed(Q.inverse()))
    )
    return Similar(case.system, Q, T1, T2)


def basis_foils(check: Callable[[Any], Check], field: str, *, ordered: bool = False) -> list[Foil]:
    """``check`` with one hypothesis taken from the minimal basis in that field of the case."""
    name = field.replace("1", "₁").replace("2", "₂")
    changes = {f"{name} is not coprime": with_common_factor, f"{name} is not column reduced": unreduced}
    if ordered:
        changes[f"the columns of {name} descend"] = descending

    def changed(change: Callable[[PolyMatrix], PolyMatrix]) -> Callable[[Any], Check]:
        return lambda case: check(replace(case, **{field: change(getattr(case, field))}))

    return [Foil(title, check=changed(change)) for title, change in changes.items()]
