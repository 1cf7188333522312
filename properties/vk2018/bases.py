"""Section 2, up to Proposition 2.2, and Remark 2.1: minimal bases of similar systems."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from hypothesis.strategies import SearchStrategy

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, eye, vstack
from equivcheck.claims import Check, Foil, all_of, equal, holds, iff
from equivcheck.systems import RightMFD, StateSpace

from .cases import (
    ANY_PAIRS,
    ANY_SYSTEMS,
    CONTROLLABLE_OR_NOT,
    INDEX_CLASSES,
    SIMILAR_CLASSES,
    Planted,
    Similar,
    basis_foils,
    denominators,
    observable,
    similar,
)
from .checks import differ_by_structured
from .notation import Indices, S, coefficients, lift, partitions, pencil, state_function
from .spaces import Vectors, any_space, bases_of, sampled_space, with_common_factor


def _with_a_zero(max_order: int) -> list[Indices]:
    return [(*zero, *c) for n in range(1, max_order + 1) for c in partitions(n) for zero in ((), (0,))]


def _up_to_four(max_order: int) -> list[Indices]:
    return [c for n in range(1, max_order + 1) for c in partitions(n) if len(c) <= 4]


_WITH_A_ZERO: SearchStrategy[Indices] = st.structures(
    _with_a_zero, name="index lists (at most one zero)", order=sum
)


@st.composite
def any_rank(draw: st.Draw) -> Planted:
    sigma = draw(_WITH_A_ZERO)
    return Planted(sigma, draw(st.controllable_pairs(indices=sigma)))


@claim(
    "vk2018.sec-2-indices",
    where="Section 2, after (1)",
    given=any_rank(),
    covers=INDEX_CLASSES | {"rank B < ℓ": lambda case: case.system.B.rank() < case.system.inputs},
    foils=[
        Foil("B may have any rank", check=lambda case: 0 not in pencil(case.system).right_minimal_indices())
    ],
    prove=(None, 2),
)
def kronecker_indices(case: Planted) -> Check:
    """[sI − A, −B] has the σᵢ as its column minimal indices, and none is 0 iff rank B = ℓ."""
    found, B = pencil(case.system).right_minimal_indices(), case.system.B
    return all_of(
        equal(found, case.indices, names=("Kronecker indices", "σ")),
        iff(0 not in found, B.rank() == B.ncols, names=("no index is 0", "rank B = ℓ")),
    )


_DENOMINATORS: SearchStrategy[Indices] = st.structures(
    _up_to_four,
    name="lists of column degrees of D (up to 4 columns; 1 or 2 outputs)",
    order=sum,
)


@st.composite
def fractions(draw: st.Draw, feedthrough: bool = False) -> RightMFD:
    """Any nonsingular D, and any N that makes N D⁻¹ strictly proper: what division by D leaves."""
    c, outputs = draw(_DENOMINATORS), draw(st.choices([1, 2]))
    D = draw(st.such_that(st.polynomial_matrices([c] * len(c)), lambda D: D.det() != 0))
    N = draw(st.polynomial_matrices([[sum(c) - 1] * len(c)] * outputs))
    N -= (N @ D.inverse()).polynomial_part() @ D
    return RightMFD(N + draw(st.matrices(*N.shape)) @ D if feedthrough else N, D)


def _below_the_diagonal(fraction: RightMFD) -> Check:
    found = enumerate(fraction.N.column_degrees())
    return holds(all(c < max(0, fraction.D[i, i].degree()) for i, c in found), "deg Nᵢ < deg dᵢᵢ")


@claim(
    "vk2018.def-2.1-degrees",
    where="After Definition 2.1",
    given=fractions(),
    covers={
        "minimal": lambda fraction: fraction.composite().is_minimal_basis(),
        "D not column reduced": lambda fraction: not fraction.D.is_column_reduced(),
        "not coprime": lambda fraction: not fraction.is_coprime(),
    },
    foils=[
        Foil("the system has a feedthrough term", given=fractions(feedthrough=True)),
        Foil("the diagonal of D bounds the degrees", check=_below_the_diagonal),
    ],
    prove=(None, 2),
)
def numerator_degrees(fraction: RightMFD) -> Check:
    """In any fraction N D⁻¹ of a strictly proper matrix, minimal or not, deg Nᵢ < deg Dᵢ in each column."""
    N, degrees = fraction.N, fraction.D.column_degrees()
    return equal(N, coefficients(N, degrees) @ S(degrees), names=("N", "its terms below the degrees of D"))


@dataclass(frozen=True)
class Changed(Planted):
    Q: Matrix


@st.composite
def changed(draw: st.Draw) -> Changed:
    case = draw(ANY_PAIRS)
    return Changed(case.indices, case.system, draw(st.invertible_matrices(case.system.order)))


def _state_functions(case: Changed, factor: Matrix) -> Check:
    A, B, Q = case.system.A, case.system.B, case.Q
    second = StateSpace(Q.inverse() @ A @ Q, Q.inverse() @ B)
    return equal(state_function(case.system), factor @ state_function(second), names=("G₁", "QG₂"))


@claim(
    "vk2018.eq-4",
    where="Equation (4)",
    given=changed(),
    covers=SIMILAR_CLASSES | CONTROLLABLE_OR_NOT,
    foils=[
        Foil("G₁ = Q⁻¹G₂", check=lambda case: _state_functions(case, case.Q.inverse())),
        Foil("G₁ = QᵀG₂", check=lambda case: _state_functions(case, case.Q.T)),
    ],
    prove=(None, 2),
)
def state_functions(case: Changed) -> Check:
    """Similar pairs have (sI − A₁)⁻¹B₁ = Q (sI − A₂)⁻¹B₂. Controllability is not needed."""
    return _state_functions(case, case.Q)


def output_bases(case: Similar) -> tuple[PolyMatrix, PolyMatrix]:
    """The two composite matrices of (5)."""
    return lift(case.system.C, case.T1), lift(case.second.C, case.T2)


def _equation_5(case: Similar) -> Check:
    first, second = output_bases(case)
    U = second.solve(first)
    return all_of(
        holds(first.is_minimal_basis(), "[C₁N₁; D₁] is a minimal basis", basis=first),
        holds(second.is_minimal_basis(), "[C₂N₂; D₂] is a minimal basis", basis=second),
        holds(U is not None and U.is_unimodular(), "U exists and is unimodular", U=U),
    )


claim(
    "vk2018.eq-5",
    statement="For observable systems, [C₁N₁; D₁] and [C₂N₂; D₂] are minimal bases that differ by a "
    "unimodular factor. Controllability is not needed.",
    where="Equation (5)",
    given=similar(observable(ANY_SYSTEMS)),
    covers=SIMILAR_CLASSES | CONTROLLABLE_OR_NOT,
    foils=[
        Foil("the system need not be observable", given=similar(ANY_SYSTEMS)),
        *basis_foils(_equation_5, "T1"),
    ],
    prove=(None, 2),
)(_equation_5)


def _with_u_of_5(case: Similar, left: PolyMatrix, right: PolyMatrix, names: tuple[str, str]) -> Check:
    first, second = output_bases(case)
    U = second.solve(first)
    return holds(False, "(5) has a solution U") if U is None else equal(left, right @ U, names=names, U=U)


def _numerators(case: Similar) -> Check:
    return _with_u_of_5(case, case.one.N, case.Q @ case.two.N, ("N₁", "QN₂U"))


def _without_4(case: Similar) -> Similar:
    unseen = case.system.C.right_kernel_basis()
    N1 = case.one.N + unseen @ unseen.T @ case.one.N  # C₁N₁ is unchanged, so (6) and (7) still hold
    return replace(case, T1=vstack(N1, case.one.D))


SYSTEM_CLASSES = {
    **SIMILAR_CLASSES,
    **CONTROLLABLE_OR_NOT,
    "minimal, and C has a kernel": lambda c: c.system.is_minimal() and c.system.C.rank() < c.system.order,
    "not observable": lambda case: not case.system.is_observable(),
}
OF_THE_STATE = (
    "Each NⱼDⱼ⁻¹ is the input-to-state function (sI − Aⱼ)⁻¹Bⱼ, as the text before (5) lays down. "
    "It is not enough that CⱼNⱼDⱼ⁻¹ is the transfer matrix."
)


@claim(
    "vk2018.eq-8",
    where="Equations (6) to (8)",
    reading=OF_THE_STATE,
    given=similar(ANY_SYSTEMS),
    uses=["vk2018.eq-4", "vk2018.eq-5"],
    covers=SYSTEM_CLASSES,
    foils=[Foil("N₁ satisfies (6) but not (4)", check=lambda case: _numerators(_without_4(case)))],
    prove=(None, 2),
)
def numerators(case: Similar) -> Check:
    """The U of (5) gives N₁ = Q N₂ U. The systems need not be minimal."""
    return _numerators(case)


def _composites(case: Similar, Q: Matrix) -> Check:
    return _with_u_of_5(case, case.T1, lift(Q, case.T2), ("T₁", "Q̂T₂U"))


@claim(
    "vk2018.prop-2.1",
    where="Proposition 2.1",
    reading=OF_THE_STATE,
    given=similar(ANY_SYSTEMS),
    uses=["vk2018.eq-5", "vk2018.eq-8"],
    covers=SYSTEM_CLASSES,
    foils=[
        Foil("Q⁻¹ in the place of Q", check=lambda case: _composites(case, case.Q.inverse())),
        Foil("only C₁N₁ is prescribed, not N₁", check=lambda case: _composites(_without_4(case), case.Q)),
        Foil("T₂ is not coprime", check=lambda c: _composites(replace(c, T2=with_common_factor(c.T2)), c.Q)),
    ],
    prove=(None, 2),
)
def composites(case: Similar) -> Check:
    """The U of (5) also relates the input-to-state fractions: [N₁; D₁] = [Q N₂; D₂] U. The systems need not
    be minimal."""
    return _composites(case, case.Q)


@dataclass(frozen=True)
class Chain:
    """Two steps of (12): T₂ = Q̂₂T₃U₂, then T₁ = Q̂₁T₂U₁."""

    indices: Indices
    T3: PolyMatrix
    Q1: Matrix
    U1: PolyMatrix
    Q2: Matrix
    U2: PolyMatrix


@st.composite
def chains(draw: st.Draw) -> Chain:
    bottom = draw(denominators())
    sigma = bottom.indices
    constant, polynomial = st.invertible_matrices(sum(sigma)), st.structured_unimodular_matrices(sigma)
    T3 = vstack(draw(constant) @ S(sigma), bottom.D)
    return Chain(sigma, T3, draw(constant), draw(polynomial), draw(constant), draw(polynomial))


def _equivalence(case: Chain, product: PolyMatrix) -> Check:
    T2 = lift(case.Q2, case.T3) @ case.U2
    T1 = lift(case.Q1, T2) @ case.U1
    back = lift(case.Q1.inverse(), T1) @ case.U1.unimodular_inverse()
    return all_of(
        equal(T1, lift(eye(case.Q1.nrows), T1) @ eye(T1.ncols), names=("T₁", "T₁ under (I, I)")),
        equal(T2, back, names=("T₂", "T₁ under the inverses")),
        equal(T1, lift(case.Q1 @ case.Q2, case.T3) @ product, names=("T₁", "T₃ under the products")),
        holds(product.is_unimodular(), "the product is unimodular", product=product),
        holds(T1.is_minimal_basis(), "T₁ is coprime and column reduced", T1=T1),
    )


def _not_unimodular(case: Chain) -> Check:
    U2 = with_common_factor(case.U2)
    return _equivalence(replace(case, U2=U2), U2 @ case.U1)


@claim(
    "vk2018.prop-2.2",
    where="Proposition 2.2",
    given=chains(),
    covers=INDEX_CLASSES,
    foils=[
        Foil("the product is U₁U₂", check=lambda case: _equivalence(case, case.U1 @ case.U2)),
        Foil("U₂ need not be unimodular", check=_not_unimodular),
    ],
    prove=(None, 2),
)
def equivalence_relation(case: Chain) -> Check:
    """T₁ = diag(Q, I) T₂ U is reflexive, symmetric by (Q⁻¹, U⁻¹), and transitive by (Q₁Q₂, U₂U₁)."""
    return _equivalence(case, case.U2 @ case.U1)


@dataclass(frozen=True)
class TwoBases:
    T1: PolyMatrix
    T2: PolyMatrix

    @property
    def indices(self) -> Indices:
        return self.T1.column_degrees()


_SPACES: SearchStrategy[Indices] = st.structures(
    _up_to_four,
    name="lists of minimal indices (up to 4; 1 or 2 more rows than columns)",
    order=sum,
)


@st.composite
def _two_bases(draw: st.Draw, space: Callable[[Indices, int], SearchStrategy[Vectors]]) -> TwoBases:
    sigma = draw(_SPACES)
    bases = bases_of(draw(space(sigma, draw(st.choices([1, 2])))), sigma)
    return TwoBases(draw(bases), draw(bases))


# Any space, and two minimal bases of it.
TWO_BASES = st.two_routes(_two_bases(any_space), _two_bases(sampled_space))


def _one_space(case: TwoBases) -> Check:
    return differ_by_structured(case.T1, case.T2, case.indices)


claim(
    "vk2018.rem-2.1",
    statement="Minimal bases with one span and ascending degrees have T₂ = T₁U, with U unimodular of the "
    "form (20).",
    where="Remark 2.1",
    given=TWO_BASES,
    covers=INDEX_CLASSES,
    foils=basis_foils(_one_space, "T2", ordered=True),
    prove=(None, 2),
)(_one_space)
