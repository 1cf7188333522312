"""What a certificate holds besides the witness, so that checking takes no search and hardly any division.

A yes comes with inverses and Bézout cofactors. A no comes with one of the arguments that ``checker.py``
knows; the functions there state why each is a proof.
"""

from collections.abc import Mapping

from ..algebra import Matrix, PolyMatrix, RationalMatrix, block, eye, hstack, s, vstack, zeros
from ..errors import EquivcheckError
from ..systems.full_equivalence import SystemTransformation
from ..systems.rosenbrock import SystemMatrix
from ..systems.statespace import StateSpace
from ..systems.time_base import sample_time_of
from .reachable import ForcedMap
from .refutation import Evidence, against, regular_point
from .relabelling import relabelling
from .result import Comparison, Operand
from .transfer import LARGE


def evidence_for(first: Operand, second: Operand, result: Comparison) -> Evidence:
    """The evidence for a decision on these two models."""
    relation, witness = result.relation, result.witness
    if sample_time_of(first) != sample_time_of(second):
        return {}
    if relation == "transfer":
        return (_state_map(first, second) if result else {"argument": "transfer"}) | _state_responses(
            first, second
        )
    if not result:
        return against(relation, first, second)
    if not witness:
        raise EquivcheckError(f"there is no certificate: {result.note}")
    if relation == "fse":
        return _cofactors(SystemMatrix.from_model(first), SystemMatrix.from_model(second), witness)
    if relation == "unimodular":
        return {"U_inverse": witness["U"].unimodular_inverse()}
    return {f"{name}_inverse": M.inverse() for name, M in witness.items() if name != "F"}


def _state_map(first: Operand, second: Operand) -> Evidence:
    """For large state-space models, an intertwiner if one is at hand: it is checked much faster."""
    if not (isinstance(first, StateSpace) and isinstance(second, StateSpace)) or first.order <= LARGE:
        return {}
    if first.order == second.order and (S := relabelling(first, second)) is not None:
        return {"S": S}
    reach = ForcedMap((first.A, first.B), (second.A, second.B))
    return {"S": span.image} if reach.is_total() and (span := reach.short_span()) else {}


def _state_responses(first: Operand, second: Operand) -> Evidence:
    """T⁻¹ U as X / d, for each model that has a T. Two state-space models need none."""
    if isinstance(first, StateSpace) and isinstance(second, StateSpace):
        return {}
    evidence: Evidence = {}
    systems = []
    for number, model in enumerate((first, second), 1):
        if isinstance(model, RationalMatrix):
            continue
        systems.append(P := SystemMatrix.from_model(model))
        response: RationalMatrix | None
        if isinstance(model, StateSpace):
            response = StateSpace(model.A, model.B, eye(model.order)).transfer_matrix()
        else:
            response = RationalMatrix(P.T).solve(P.U)
        assert response is not None  # T is invertible
        X, d = response.as_quotient()
        evidence |= {f"X{number}": X, f"d{number}": PolyMatrix([[d]])}
    return _regularity(*systems) | evidence


def _regularity(*systems: SystemMatrix) -> Evidence:
    return {"point": regular_point(*(P.T for P in systems))}


def _cofactors(P1: SystemMatrix, P2: SystemMatrix, witness: Mapping[str, PolyMatrix]) -> Evidence:
    """What shows that each compound matrix [F P] has no zeros and only the poles of P."""
    blocks, evidence = SystemTransformation(**witness), _regularity(P1, P2)
    for side, F, P in (("left", blocks.left(), P2.matrix()), ("right", -blocks.right().T, P1.matrix().T)):
        wide, I, q = hstack(F, P), PolyMatrix(eye(P.nrows)), max(P.degree(), 0)
        inverse = _constant_right_inverse(wide)
        evidence[f"{side}_bezout"] = wide.solve(I) if inverse is None else inverse
        evidence[f"{side}_at_infinity"] = (
            _proper_solution(wide, I, q, 0) if inverse is None else inverse * s**q
        )
        evidence[f"{side}_poles"] = _proper_solution(P, F, q, 1)
    return evidence


def _constant_right_inverse(wide: PolyMatrix) -> Matrix | None:
    """A right inverse that uses only the constant columns."""
    columns = [j for j, degree in enumerate(wide.column_degrees()) if degree == 0]
    part = wide.coefficient(0)[:, columns].solve(eye(wide.nrows))
    return None if part is None else eye(wide.ncols)[:, columns] @ part


def _proper_solution(P: PolyMatrix, F: PolyMatrix, q: int, lowest: int) -> PolyMatrix:
    """A Z of degree at most q for which P Z / s^q agrees with F from s^lowest up, from a Hankel system."""
    if F.degree() < lowest:
        return PolyMatrix(zeros(P.ncols, F.ncols))
    powers, n = range(lowest, q + 1), P.ncols
    hankel = block([[P.coefficient(i + j) for j in range(q + 1)] for i in powers])
    Z = hankel.solve(vstack(*map(F.coefficient, powers)))
    assert Z is not None  # the witness has been verified
    return PolyMatrix.from_function(n, F.ncols, lambda a, b: [Z[j * n + a, b] for j in range(q, -1, -1)])
