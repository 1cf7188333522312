"""Examples 1 to 5: the printed values, recomputed."""

from collections.abc import Callable
from typing import Any

from equivcheck import claim
from equivcheck.algebra import Matrix, RationalMatrix, diag, hstack, s
from equivcheck.claims import Check, Claim, Finding, all_of, equal, holds
from equivcheck.systems import StateSpace

from .definitions import K, O, Z, colrank, from_inputs, from_outputs, minimal, mu, rank, rowrank
from .placements import Actuators, Sensors


def recomputed(name: str, printed: Any, computed: Any) -> Check:
    return equal(printed, computed, names=(f"{name}, printed", f"{name}, computed"))


def example(
    name: str, finding: Finding | None = None, reading: str | None = None
) -> Callable[[Callable[[], Check]], Claim]:
    where = f"Example {name.split('-')[0]}"
    return claim(f"kamaldar2021.ex-{name}", where=where, finding=finding, reading=reading)


def realises(system: StateSpace, G: RationalMatrix) -> Check:
    return all_of(recomputed("G", G, system.transfer_matrix()), holds(minimal(system), "it is minimal"))


def ranks(system: StateSpace, low: int) -> Check:
    """The four numbers of (8) to (10) are ``low``; rank B, colrank G, rank C and rowrank G are 2."""
    G = system.transfer_matrix()
    first = (mu(system.A), rank(system), G.rank(), Z(system).rank() - system.order)
    second = (system.B.rank(), colrank(G), system.C.rank(), rowrank(G))
    return recomputed("the ranks", (low,) * 4 + (2,) * 4, first + second)


SYSTEM_1 = StateSpace(diag([0, -1, 1]), "0, -1; -1, 0; 1, 2", "-1, -1, 0; 1, 0, 1")


@example("1-transfer", Finding("misprint", "Entry (2, 2) of G should be (s + 1)/(s (s − 1)), not 1/(s + 1)."))
def example_1() -> Check:
    """(16) is a minimal realisation of (15)."""
    return realises(SYSTEM_1, RationalMatrix("1/(s + 1), 1/s; 1/(s - 1), 1/(s + 1)"))


@example("1-transfer.corrected")
def example_1_corrected() -> Check:
    """(16) is a minimal realisation of (15), once entry (2, 2) is (s + 1)/(s (s − 1))."""
    return realises(SYSTEM_1, RationalMatrix("1/(s + 1), 1/s; 1/(s - 1), (s + 1)/(s^2 - s)"))


@example("1-ranks")
def example_1_ranks() -> Check:
    """(16) is minimal, with μ(G) = rank G = rank Z − 3 = 1; B, C and the real columns and rows of G
    have rank 2."""
    return all_of(holds(minimal(SYSTEM_1), "(16) is minimal"), ranks(SYSTEM_1, low=1))


@example("2")
def example_2() -> Check:
    """(18) is a minimal realisation of (17), with eigenvalues 0 and ±√2 and the ranks of Example 1."""
    system = StateSpace("0, 1, 0; 1, 0, 1; 0, 1, 0", "1, 0; 0, 2; 0, 0", "0, 5, 0; 0, 0, 6")
    return all_of(
        realises(system, RationalMatrix("5s, 10s^2; 6, 12s") / (s**3 - 2 * s)),
        recomputed("det(sI − A)", s * (s**2 - 2), system.A.charpoly()),
        ranks(system, low=1),
    )


NILPOTENT = Matrix("0, 1, 0; 0, 0, 0; 0, 0, 0")


@example("3")
def example_3() -> Check:
    """The realisation is minimal and gives the printed G; μ(G) and all the ranks are 2."""
    system = StateSpace(NILPOTENT, "0, 0; 1, 1; 0, 1", "1, 0, 0; 0, 0, 1")
    return all_of(realises(system, RationalMatrix("1/s^2, 1/s^2; 0, 1/s")), ranks(system, low=2))


G_4 = RationalMatrix("s^2 + 17s + 34; 2s^2 + 19s + 26") / (s**3 + 4 * s**2 - 4 * s - 16)
SPECTRUM_4 = (s + 2) * (s - 2) * (s + 4)


def _system_4(entry: int) -> StateSpace:
    """(37), with this entry (2, 3) in A₁."""
    return StateSpace([[-6, 5, 3], [-4, 3, entry], [0, 3, -1]], "1; 2; 3", "1, 0, 0; 0, 1, 0")


def _fits_example_4(system: StateSpace) -> Check:
    return all_of(recomputed("det(sI − A₁)", SPECTRUM_4, system.A.charpoly()), realises(system, G_4))


@example(
    "4-a1", Finding("misprint", "Entry (2, 3) of A₁ should be 3, not −3; then the whole example follows.")
)
def example_4() -> Check:
    """(37) is a minimal realisation of (36), and A₁ has the eigenvalues −2, 2 and −4."""
    return _fits_example_4(_system_4(-3))


@example("4-a1.corrected")
def example_4_corrected() -> Check:
    """With 3 in entry (2, 3) of A₁, (37) minimally realises (36) and has the eigenvalues −2, 2 and −4."""
    return _fits_example_4(_system_4(3))


@example("4-transform")
def example_4_transformation() -> Check:
    """The corrected A₁ gives (39), (40) and (41); the new system minimally realises G, and (31) holds."""
    first = _system_4(3)
    case = Actuators(first.A, first.B, Matrix("-2, 0, 0; 4, 2, 0; 5, 2, -4"), Matrix("1; 1; 1"))
    S = case.single_formula()
    second = StateSpace(case.A2, case.B2, first.C @ S.inverse())
    return all_of(
        recomputed("det(sI − A₂)", SPECTRUM_4, case.A2.charpoly()),
        recomputed("K₁", Matrix("1, 13, -14; 2, 11, -10; 3, 3, 30"), K(case.A1, case.B1)),
        recomputed("K₂", Matrix("1, -2, 4; 1, 6, 4; 1, 3, -10"), K(case.A2, case.B2)),
        recomputed("S", Matrix("-18, 18, 0; 12, -6, 6; -15, 24, -5") / 18, S),
        recomputed("C₂", Matrix("-19, 15, 18; -5, 15, 18") / 14, second.C),
        realises(second, G_4),
        equal(S, from_outputs(O(first.A, first.C), O(second.A, second.C)), names=("S", "S of (31)")),
    )


SYSTEM_5 = StateSpace("-7, 6, 4; -6, 5, 4; 2, 2, -1", "1, 5; 2, 4; 3, 1", "1, 0, 0")
CASE_5 = Sensors(SYSTEM_5.A, SYSTEM_5.C, Matrix("-1, 0, 0; 4, 3, 0; 5, 2, -5"), Matrix("0, 0, 1"))


def _observability_matrices(last_of_first: int, first_of_last: int) -> Check:
    O1 = Matrix([[1, 0, 0], [-7, 6, 4], [21, -4, last_of_first]])
    O2 = Matrix([[0, 0, 1], [5, 2, -5], [first_of_last, -4, 25]])
    return recomputed("[O₁, O₂]", hstack(O1, O2), hstack(O(CASE_5.A1, CASE_5.C1), O(CASE_5.A2, CASE_5.C2)))


@example("5-obsv", Finding("misprint", "In (45), −80 should read −8 in O₁, and 22 should read −22 in O₂."))
def example_5() -> Check:
    """(45) shows the two observability matrices."""
    return _observability_matrices(-80, 22)


@example("5-obsv.corrected")
def example_5_corrected() -> Check:
    """(45) shows the two observability matrices, once their last rows are [21, −4, −8] and [−22, −4, 25]."""
    return _observability_matrices(-8, -22)


@example("5-transform")
def example_5_transformation() -> Check:
    """Both systems minimally realise (42), with eigenvalues −1, 3 and −5; (46), (47) and (35) hold."""
    G = RationalMatrix("s^2 + 20s + 27, 5s^2 + 8s - 5") / (s**3 + 3 * s**2 - 13 * s - 15)
    S = CASE_5.single_formula()
    both = SYSTEM_5, StateSpace(CASE_5.A2, S @ SYSTEM_5.B, CASE_5.C2)
    return all_of(
        recomputed("S", Matrix("2, -2, 0; -8, 14, 6; 3, 0, 0") / 3, S),
        recomputed("B₂", Matrix("-2, 2; 38, 22; 3, 15") / 3, both[1].B),
        *(realises(system, G) for system in both),
        *(recomputed("det(sI − A)", (s + 1) * (s - 3) * (s + 5), system.A.charpoly()) for system in both),
        equal(S, from_inputs(*(K(system.A, system.B) for system in both)), names=("S", "S of (35)")),
    )
