"""Theorems 1 and 2 and Proposition 1: the PBH tests, and the least numbers of actuators and sensors."""

from typing import Any

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, diag, eye, hstack, s, vstack
from equivcheck.claims import Check, Finding, Foil, all_of, at_most, equal, holds, iff
from equivcheck.systems import StateSpace, cyclic_index, least_actuators, least_sensors

from .cases import SPECTRA, dynamics, inputs_for, pairs, spectra, systems
from .definitions import O, controllable, minimal, mu, observable

A_SPECTRA = spectra(lambda A: A)


def _dual(strategy: Any) -> Any:
    return strategy.map(StateSpace.dual)


def _is_controllable(pair: StateSpace) -> bool:
    return controllable(pair.A, pair.B)


def _is_observable(pair: StateSpace) -> bool:
    return observable(pair.A, pair.C)


def _full_rank_everywhere(pencil: PolyMatrix) -> bool:
    """The rank at a complex λ falls short of n just where an invariant polynomial vanishes."""
    return pencil.invariant_factors() == (1,) * min(pencil.shape)


@claim(
    "kamaldar2021.thm-1",
    where="Theorem 1",
    given=pairs(),
    prove=(None, 2),
    covers=SPECTRA | {"controllable": _is_controllable, "uncontrollable": lambda x: not _is_controllable(x)},
    foils=[Foil("λ = 0 only", check=lambda x: iff(_is_controllable(x), hstack(x.A, x.B).rank() == x.order))],
)
def controllability_test(pair: StateSpace) -> Check:
    """(A, B) is controllable exactly when [λI − A, B] has rank n for every complex λ."""
    full = _full_rank_everywhere(hstack(s * eye(pair.order) - pair.A, pair.B))
    return iff(_is_controllable(pair), full, names=("rank K = n", "rank [λI − A, B] = n for all λ"))


@claim(
    "kamaldar2021.thm-2",
    where="Theorem 2",
    given=_dual(pairs()),
    prove=(None, 2),
    covers=SPECTRA | {"observable": _is_observable, "unobservable": lambda x: not _is_observable(x)},
    foils=[Foil("λ = 0 only", check=lambda x: iff(_is_observable(x), vstack(x.A, x.C).rank() == x.order))],
)
def observability_test(pair: StateSpace) -> Check:
    """(A, C) is observable exactly when [λI − A; C] has rank n for every complex λ."""
    full = _full_rank_everywhere(vstack(s * eye(pair.order) - pair.A, pair.C))
    return iff(_is_observable(pair), full, names=("rank O = n", "rank [λI − A; C] = n for all λ"))


@claim(
    "kamaldar2021.def-obsv-size",
    where="Before Theorem 2",
    given=systems(),
    finding=Finding("misprint", "The size should read np × n: there are n blocks of p rows."),
)
def size_of_O(system: StateSpace) -> Check:
    """O(A, C) is mp × n."""
    printed = (system.inputs * system.outputs, system.order)
    return equal(O(system.A, system.C).shape, printed, names=("size of O", "(mp, n)"))


@claim(
    "kamaldar2021.def-obsv-size.corrected",
    where="Before Theorem 2",
    given=systems(),
    prove=(None, 4),
    covers={"m ≠ n": lambda x: x.inputs != x.order, "several outputs": lambda x: x.outputs > 1},
    foils=[Foil("mp × n", check=size_of_O)],
)
def size_of_O_corrected(system: StateSpace) -> Check:
    """O(A, C) is np × n."""
    size = (system.order * system.outputs, system.order)
    return equal(O(system.A, system.C).shape, size, names=("size of O", "(np, n)"))


# Drawn at random and kept if controllable, so that the number of columns owes nothing to μ(A).
CONTROLLABLE = st.such_that(pairs(), _is_controllable)


@st.composite
def narrow_pairs(draw: st.Draw, is_controllable: bool = True) -> StateSpace:
    """Pairs with μ(A) inputs."""
    A = draw(dynamics())
    m = cyclic_index(A)
    return StateSpace(A, inputs_for(draw, A, m) if is_controllable else draw(st.matrices(A.nrows, m)))


@claim(
    "kamaldar2021.prop-1-1",
    where="Proposition 1, statement 1",
    given=CONTROLLABLE,
    prove=(None, 2),
    uses=["kamaldar2021.thm-1"],
    covers=SPECTRA | {"μ(A) = rank B": lambda pair: mu(pair.A) == pair.B.rank()},
    foils=[Foil("(A, B) is any pair", given=pairs())],
)
def actuators_needed(pair: StateSpace) -> Check:
    """If (A, B) is controllable, μ(A) ≤ rank B."""
    return at_most(mu(pair.A), pair.B.rank(), names=("μ(A)", "rank B"))


@claim(
    "kamaldar2021.prop-1-2",
    where="Proposition 1, statement 2",
    given=narrow_pairs(),
    prove=(None, 2),
    uses=["kamaldar2021.prop-1-1"],
    covers=SPECTRA,
    foils=[
        Foil("B may have more columns", given=CONTROLLABLE),
        Foil("(A, B) is any pair", given=narrow_pairs(False)),
    ],
)
def no_actuator_is_redundant(pair: StateSpace) -> Check:
    """If B has μ(A) columns and (A, B) is controllable, rank B = μ(A)."""
    return equal(pair.B.rank(), mu(pair.A), names=("rank B", "μ(A)"))


@claim(
    "kamaldar2021.prop-1-3",
    where="Proposition 1, statement 3",
    given=dynamics(),
    prove=(None, 2),
    uses=["kamaldar2021.thm-1"],
    covers=A_SPECTRA,
    foils=[Foil("the first μ(A) unit vectors do", check=lambda A: controllable(A, eye(A.nrows)[:, : mu(A)]))],
)
def actuators_suffice(A: Matrix) -> Check:
    """Some real B with μ(A) columns makes (A, B) controllable."""
    B = least_actuators(A)
    return all_of(
        equal(B.ncols, mu(A), names=("columns of B", "μ(A)")),
        holds(controllable(A, B), "(A, B) is controllable", B=B),
    )


@claim(
    "kamaldar2021.prop-1-4",
    where="Proposition 1, statement 4",
    given=_dual(CONTROLLABLE),
    prove=(None, 2),
    uses=["kamaldar2021.thm-2"],
    covers=SPECTRA | {"μ(A) = rank C": lambda pair: mu(pair.A) == pair.C.rank()},
    foils=[Foil("(A, C) is any pair", given=_dual(pairs()))],
)
def sensors_needed(pair: StateSpace) -> Check:
    """If (A, C) is observable, μ(A) ≤ rank C."""
    return at_most(mu(pair.A), pair.C.rank(), names=("μ(A)", "rank C"))


@claim(
    "kamaldar2021.prop-1-5",
    where="Proposition 1, statement 5",
    given=_dual(narrow_pairs()),
    prove=(None, 2),
    uses=["kamaldar2021.prop-1-4"],
    covers=SPECTRA,
    foils=[
        Foil("C may have more rows", given=_dual(CONTROLLABLE)),
        Foil("(A, C) is any pair", given=_dual(narrow_pairs(False))),
    ],
)
def no_sensor_is_redundant(pair: StateSpace) -> Check:
    """If C has μ(A) rows and (A, C) is observable, rank C = μ(A)."""
    return equal(pair.C.rank(), mu(pair.A), names=("rank C", "μ(A)"))


@claim(
    "kamaldar2021.prop-1-6",
    where="Proposition 1, statement 6",
    given=dynamics(),
    prove=(None, 2),
    uses=["kamaldar2021.thm-2"],
    covers=A_SPECTRA,
    foils=[Foil("the first μ(A) unit vectors do", check=lambda A: observable(A, eye(A.nrows)[: mu(A), :]))],
)
def sensors_suffice(A: Matrix) -> Check:
    """Some real C with μ(A) rows makes (A, C) observable."""
    C = least_sensors(A)
    return all_of(
        equal(C.nrows, mu(A), names=("rows of C", "μ(A)")),
        holds(observable(A, C), "(A, C) is observable", C=C),
    )


@claim(
    "kamaldar2021.prop-1-7",
    where="Proposition 1, statement 7",
    given=dynamics(),
    prove=(None, 2),
    uses=["kamaldar2021.prop-1-3", "kamaldar2021.prop-1-6"],
    covers=A_SPECTRA,
    foils=[
        Foil("one sensor fewer does", check=lambda A: observable(A, least_sensors(A)[1:, :])),
        Foil("C = Bᵀ does", check=lambda A: observable(A, least_actuators(A).T)),
    ],
)
def both_suffice(A: Matrix) -> Check:
    """Some controllable and observable (A, B, C) has μ(A) inputs and μ(A) outputs."""
    system = StateSpace(A, least_actuators(A), least_sensors(A))
    return all_of(
        equal(system.D.shape, (mu(A),) * 2, names=("(p, m)", "(μ(A), μ(A))")),
        holds(minimal(system), "(A, B, C) is controllable and observable", B=system.B, C=system.C),
    )


def _example(A: Matrix, B: Matrix, rank_B: int, mu_A: int) -> Check:
    return all_of(
        holds(controllable(A, B), "(A, B) is controllable"),
        equal((rank_B, rank_B, mu_A), (B.ncols, B.rank(), mu(A)), names=("printed m, rank B, μ", "computed")),
    )


@claim("kamaldar2021.eq-3", where="(3)")
def cyclic_example() -> Check:
    """The pair (3) is controllable, and its A is cyclic but not diagonalisable."""
    A = Matrix("1, 1, 0; 0, 1, 0; 0, 0, 2")
    blocks = equal((2,), A.jordan_structure()[s - 1], names=("printed blocks at 1", "computed"))
    return all_of(_example(A, Matrix("0; 1; 1"), rank_B=1, mu_A=1), blocks)


@claim("kamaldar2021.eq-4", where="(4)")
def minimally_actuated_example() -> Check:
    """The pair (4) is controllable, with m = rank B = μ(A) = 2."""
    return _example(diag([1, 1, 2]), Matrix("1, 0; 0, 1; 0, 1"), rank_B=2, mu_A=2)


@claim("kamaldar2021.eq-5", where="(5)")
def generously_actuated_example() -> Check:
    """The pair (5) is controllable, with m = rank B = 3, which exceeds μ(A) = 2."""
    return _example(diag([1, 1, 2]), eye(3), rank_B=3, mu_A=2)
