"""Similarity of state-space models: A₂ = S A₁ S⁻¹, B₂ = S B₁, C₂ = C₁ S⁻¹, D₂ = D₁.

Two models are similar exactly when there are intertwiners in both directions and their uncontrollable parts
are similar. For by Fitting's lemma a model is a core, all of whose intertwiners with itself are invertible,
plus a summand that has no input and no output. Intertwiners in both directions make the cores similar; then
the other summands are similar just when the uncontrollable parts are. So every no is exact, and a search only
ever looks for what exists.
"""

from contextlib import suppress

from ..algebra import Matrix, eye
from ..algebra.krylov import Krylov
from ..systems.statespace import StateSpace
from .intertwiners import intertwiners
from .modular import residue
from .reachable import reachable
from .relabelling import relabelling
from .result import Comparison, Reason, differing, differing_entry, superscript, verified
from .transfer import LARGE, differing_markov, differing_signals


def decide(first: StateSpace, second: StateSpace) -> Comparison:
    if reason := differing_sizes(first, second) or differing_entry("D", first.D, second.D):
        return Comparison.no("similarity", reason)
    S = transformation(first, second)
    if S is None:
        return Comparison.no("similarity", separate(first, second))
    return Comparison.yes("similarity", S=S)


def _intertwines(S: Matrix, first: StateSpace, second: StateSpace) -> bool:
    return S @ first.A == second.A @ S and S @ first.B == second.B and second.C @ S == first.C


def differing_sizes(first: StateSpace, second: StateSpace) -> Reason | None:
    return differing("number of states", first.order, second.order) or differing_signals(first.D, second.D)


def transformation(first: StateSpace, second: StateSpace) -> Matrix | None:
    """An S that makes two models of the same sizes similar, D aside, or None. It has been checked over Q."""
    if (first.A, first.B, first.C) == (second.A, second.B, second.C):
        return eye(first.order)
    is_rational = first.is_rational() and second.is_rational()
    if is_rational and (S := relabelling(first, second)) is not None:
        return _checked(S, first, second)
    if (first.order > LARGE or not is_rational) and _plain_difference(first, second):
        return None
    if (space := intertwiners(first, second)) is None:
        return None
    if not space.dimension and not space.point.is_invertible():
        return None
    if space.is_checked:
        return space.point
    if not space.dimension:
        return _checked(space.point, first, second)
    if is_rational and (small := space.guess()) is not None and _intertwines(small, first, second):
        return small
    if differing_hidden_parts(first, second, "uncontrollable") or intertwiners(second, first) is None:
        return None
    return _checked(space.invertible() if is_rational else space.plainest(), first, second)


def _checked(S: Matrix, first: StateSpace, second: StateSpace) -> Matrix:
    verified(_intertwines(S, first, second) and S.is_invertible(), "similarity")
    return S


def _plain_difference(first: StateSpace, second: StateSpace) -> bool:
    """A quick look at the first few Markov parameters and at the trace."""
    return first.markov_parameters(3) != second.markov_parameters(3) or first.A.trace() != second.A.trace()


def separate(first: StateSpace, second: StateSpace) -> Reason:
    """The plainest invariant that separates two models that are not similar."""
    duals, is_rational = (first.dual(), second.dual()), first.is_rational() and second.is_rational()
    if not is_rational and (reason := _differing_polynomials(first, second)):
        return reason  # which rests on one entry, where an index rests on many
    if first.order > LARGE and is_rational:  # whose polynomials would be too long to compute, and to read
        reason = (
            differing_markov(first, second, count=3)
            or differing_traces(first.A, second.A)
            or differing_markov(first, second)
            or _differing_ranks(first, second, "controllable")
            or _differing_ranks(*duals, "observable")
            or differing_hidden_parts(first, second, "uncontrollable")
            or differing_hidden_parts(*duals, "unobservable")
        )
    else:
        reason = (
            differing(
                "controllability indices", first.controllability_indices(), second.controllability_indices()
            )
            or differing(
                "observability indices", first.observability_indices(), second.observability_indices()
            )
            or _differing_polynomials(first, second)
            or differing("invariant factors of A", first.A.invariant_factors(), second.A.invariant_factors())
            or differing_hidden_parts(first, second, "uncontrollable")
            or differing_hidden_parts(*duals, "unobservable")
            or _differing_chains(first, second, "controllability indices by input", "(sI − A)⁻¹ B")
            or _differing_chains(*duals, "observability indices by output", "(C (sI − A)⁻¹)ᵀ")
        )
    return reason or inconsistency("S A = A# S, S B = B#, C# S = C", 1 if intertwiners(first, second) else 2)


def _differing_polynomials(first: StateSpace, second: StateSpace) -> Reason | None:
    """The invariants that are polynomials in the entries."""
    return differing_markov(first, second) or differing(
        "characteristic polynomial", first.A.charpoly(), second.A.charpoly()
    )


def differing_trace_power(A1: Matrix, A2: Matrix) -> int | None:
    """A k for which the traces of Aᵏ differ, if that shows modulo a prime; by Newton's identities."""
    with suppress(ZeroDivisionError):
        if difference := residue(A1).charpoly() - residue(A2).charpoly():
            return A1.nrows - difference.degree()
    return None


def differing_traces(A1: Matrix, A2: Matrix) -> Reason | None:
    if (k := differing_trace_power(A1, A2)) is None:
        return None
    return Reason(f"trace of A{superscript(k) if k > 1 else ''}", (A1**k).trace(), (A2**k).trace())


def _differing_ranks(first: StateSpace, second: StateSpace, word: str) -> Reason | None:
    return differing(f"number of {word} states", *(len(reachable(x.A, x.B).rows) for x in (first, second)))


def differing_hidden_parts(first: StateSpace, second: StateSpace, word: str) -> Reason | None:
    """Whether A acts differently modulo the controllable subspace."""
    factors = (reachable(x.A, x.B).quotient(x.A).invariant_factors() for x in (first, second))
    return differing(f"invariant factors of the {word} part", *factors)


def _differing_chains(first: StateSpace, second: StateSpace, indices: str, fraction: str) -> Reason | None:
    one, two = Krylov(first.A, first.B), Krylov(second.A, second.B)
    return differing(indices, one.lengths, two.lengths) or differing_entry(
        f"the canonical denominator of {fraction}", one.denominator(), two.denominator()
    )


def inconsistency(equations: str, target: int) -> Reason:
    """The last resort: linear equations that only model ``target``, which # marks in them, can solve."""
    equations = equations.replace("#", "₁₂"[target - 1])
    message = (
        f"the states are coupled differently: the equations {equations} are solvable for model {target} "
        f"and inconsistent for model {3 - target}"
    )
    return Reason(f"solvability of {equations}", target == 1, target == 2, message)
