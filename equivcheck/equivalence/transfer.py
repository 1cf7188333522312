"""Equality of transfer matrices, between systems of any kind."""

from typing import Any

from ..algebra import BaseMatrix, Matrix, RationalMatrix
from ..systems.statespace import StateSpace
from .reachable import ForcedMap
from .relabelling import relabelling
from .result import Comparison, Reason, differing, differing_entry, superscript

LARGE = 40  # states; beyond it, what has long entries is computed only as a last resort
_EARLY = 6  # Markov parameters that are compared before anything else is tried


def decide(first: Any, second: Any) -> Comparison:
    if isinstance(first, StateSpace) and isinstance(second, StateSpace):
        reason = (
            differing_signals(first.D, second.D)
            or differing_entry("D", first.D, second.D)
            or differing_markov(first, second)
        )
    else:
        reason = separate(transfer_matrix(first), transfer_matrix(second))
    return Comparison.no("transfer", reason) if reason else Comparison.yes("transfer")


def transfer_matrix(model: Any) -> RationalMatrix:
    return model if isinstance(model, RationalMatrix) else model.transfer_matrix()


def separate(G1: RationalMatrix, G2: RationalMatrix) -> Reason | None:
    """What separates two transfer matrices, or None if they are equal."""
    return differing_signals(G1, G2) or differing_entry("the transfer matrix", G1, G2)


def differing_signals(first: BaseMatrix, second: BaseMatrix) -> Reason | None:
    """Whether two matrices from inputs to outputs differ in size."""
    return differing("number of inputs", first.ncols, second.ncols) or differing(
        "number of outputs", first.nrows, second.nrows
    )


def first_differing_markov(
    first: StateSpace, second: StateSpace, count: int | None = None
) -> tuple[int, Matrix, Matrix] | None:
    """The least k for which C Aᵏ B differs, and both values. All agree if the first n₁ + n₂ do."""
    if not (first.inputs and first.outputs):
        return None
    if first.outputs < first.inputs:
        found = first_differing_markov(first.dual(), second.dual(), count)
        return found and (found[0], found[1].T, found[2].T)
    V1, V2, total = first.B, second.B, first.order + second.order
    for k in range(total if count is None else count):
        if k == _EARLY and total > 2 * LARGE and _agree_on_reachable_states(first, second):
            break
        if (one := first.C @ V1) != (two := second.C @ V2):
            return k, one, two
        V1, V2 = first.A @ V1, second.A @ V2
    return None


def _agree_on_reachable_states(first: StateSpace, second: StateSpace) -> bool:
    """True proves that all Markov parameters agree, without computing them. False proves nothing."""
    if not (first.is_rational() and second.is_rational()):
        return False
    if first.order == second.order and relabelling(first, second) is not None:
        return True
    for pair in ((first, second), (first.dual(), second.dual())):
        for one, two in (pair, pair[::-1]):
            if span := ForcedMap((one.A, one.B), (two.A, two.B)).short_span():
                return one.C @ span.basis == two.C @ span.image
    return False


def differing_markov(first: StateSpace, second: StateSpace, count: int | None = None) -> Reason | None:
    """The first Markov parameter that differs, among all or among the first ``count``. C B is number 1."""
    if (found := first_differing_markov(first, second, count)) is None:
        return None
    k, one, two = found
    formula = ("C B", "C A B")[k] if k < 2 else f"C A{superscript(k)} B"
    reason = differing_entry(f"Markov parameter {k + 1}", one, two)
    assert reason
    return Reason(reason.invariant, reason.first, reason.second, f"{reason} (an entry of {formula})")
