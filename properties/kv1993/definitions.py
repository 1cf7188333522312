"""The paper's definitions, computed as they read, and the checks that several claims share."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations
from typing import Any

from equivcheck import compare
from equivcheck.algebra import PolyMatrix, monic
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds
from equivcheck.systems import (
    SystemMatrix,
    SystemTransformation,
    full_equivalence_failures,
    matrix_equivalence_failures,
)

from .construction import Partitioned, without_p_a

Selection = tuple[tuple[int, ...], tuple[int, ...]]

BOLD_T = "Our copy often loses bold type. Tn stands where the context asks for the normalised form's bold T."
PLAIN_DEGREE = "deg is the highest degree of an entry, since the paper writes deg det elsewhere."
RIGHT_AND_LEFT = (
    "The dynamical indices are the right minimal indices of [Tn Un] and the left ones of [Tn; −Vn], as in "
    "the proof of Lemma 16."
)
WITH_DET_T = "The first minor in the list of Definition 2 is det T itself."


def missing_det(reason: str) -> Finding:
    return Finding("misprint", reason, cause="The printed deg stands for deg det")


def _minors(nrows: int, ncols: int) -> Iterator[Selection]:
    """The rows and columns of every minor, the empty one first."""
    for order in range(min(nrows, ncols) + 1):
        for rows in combinations(range(nrows), order):
            for columns in combinations(range(ncols), order):
                yield rows, columns


def adjugate(T: PolyMatrix, rows: range, columns: range) -> PolyMatrix:
    """These rows and columns of det T · T⁻¹, from cofactors, so that a proof meets no fraction."""

    def others(k: int) -> list[int]:
        return [i for i in range(T.nrows) if i != k]

    return PolyMatrix([[T[others(j), others(i)].det() * (-1) ** (i + j) for j in columns] for i in rows])


def transfer_numerator(case: Partitioned) -> PolyMatrix:
    """det T · G, where G = V T⁻¹ U + W."""
    return case.V @ adjugate(case.T, range(case.r), range(case.r)) @ case.U + case.W * case.T.det()


def with_wrong_transfer(check: Callable[[Partitioned, PolyMatrix], Check]) -> list[Foil]:
    """Foils for a check that takes a system and det T · G."""

    def foil(name: str, wrong: Callable[[Partitioned], SystemMatrix]) -> Foil:
        return Foil(
            name,
            check=lambda case: check(case, transfer_numerator(Partitioned(wrong(case).matrix(), case.r))),
        )

    return [
        foil("G = W − V T⁻¹ U", lambda case: SystemMatrix(case.T, case.U, -case.V, case.W)),
        foil("T transposed in G", lambda case: SystemMatrix(case.T.T, case.U, case.V, case.W)),
    ]


def top_minor_degree(P: PolyMatrix) -> int:
    """The highest degree among the minors of all orders (Definition 3)."""
    return max(P[rows, columns].det().degree() for rows, columns in _minors(*P.shape))


def bordered_minors(P: PolyMatrix, r: int) -> dict[Selection, Any]:
    """The minors that contain T, by the outputs and inputs that border it (Definition 2)."""
    return {
        (rows, columns): P[[*range(r), *(r + i for i in rows)], [*range(r), *(r + j for j in columns)]].det()
        for rows, columns in _minors(P.nrows - r, P.ncols - r)
    }


def rosenbrock_degree(system: SystemMatrix) -> int:
    """Definition 2."""
    return max(minor.degree() for minor in bordered_minors(system.matrix(), system.size).values())


def generalized_order(system: SystemMatrix) -> int:
    """Definition 1: δ(Tn)."""
    return system.normalized().T.mcmillan_degree()


def zeros_by_minors(system: SystemMatrix) -> tuple[Any, int]:
    """System zeros in Rosenbrock's sense, from the nonzero minors of highest order that contain T.

    Their gcd gives the finite ones, and f less their highest degree counts the infinite ones.
    """
    minors = [(len(key[0]), x) for key, x in bordered_minors(system.matrix(), system.size).items() if x]
    largest = [minor for order, minor in minors if order == minors[-1][0]]
    top = max(minor.degree() for minor in largest)
    return monic(reduce(lambda a, b: a.gcd(b), largest)), system.generalized_order() - top


def forgetting_p_a(check: Callable[[Any], Check]) -> Foil:
    """A close foil for a claim on P_R: it errs only from degree 3 on."""

    def bent(case: Any) -> Check | bool:
        wrong = without_p_a(case)
        is_system = not case.r or wrong.T_R.is_invertible()
        return check(wrong) if is_system else True

    return Foil("P_A taken for zero", check=bent)


def is_fe(P1: Any, P2: Any, left: Any, right: Any) -> Check:
    """left P₁ = P₂ right, with conditions (2.4a) and (2.4b)."""
    failures = matrix_equivalence_failures(P1, P2, left, right)
    return holds(not failures, "the transformation meets (2.4)", failures=failures, L=left, R=right)


def is_fse(P1: SystemMatrix, P2: SystemMatrix, left: Any, right: Any) -> Check:
    """A full equivalence whose factors have the block shape of (2.6)."""
    r1, r2 = P1.size, P2.size
    witness = SystemTransformation(left[:r2, :r1], right[:r2, :r1], left[r2:, :r1], right[:r2, r1:])
    failures = full_equivalence_failures(P1, P2, *witness)
    return all_of(
        equal(left, witness.left(), names=("L", "[M 0; X I]")),
        equal(right, witness.right(), names=("R", "[N Y; 0 I]")),
        holds(not failures, "the transformation meets (2.4)", failures=failures, L=left, R=right),
    )


def are_fse(first: SystemMatrix, second: SystemMatrix, names: str, **shown: Any) -> Check:
    """Decided without a given witness. A yes comes with one that has been verified against (2.4)."""
    result = compare(first, second, under="fse")
    return holds(
        result.equivalent, f"{names} are fully system equivalent", reason=str(result.reason), **shown
    )
