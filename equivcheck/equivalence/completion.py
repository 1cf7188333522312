"""Completing a new pair to a realisation of a given transfer matrix.

Kamaldar, Sanjeevini and Bernstein (2021) set C₂ = C₁ S⁻¹ for similar pairs. Here the linear equations
C₂ A₂ᵏ B₂ = C₁ A₁ᵏ B₁ are decided, which covers new pairs of any order, controllable or not.
"""

from dataclasses import dataclass
from typing import Any

from ..algebra import Matrix
from ..algebra.krylov import Krylov
from ..errors import EquivcheckError
from ..systems.statespace import StateSpace
from .reachable import chain_vectors
from .result import Reason, differing, shown
from .transfer import first_differing_markov


@dataclass(frozen=True)
class Completion:
    """The ``matrix`` that completes the realisation, or the ``reason`` why none does; true if one does."""

    matrix: Matrix | None
    reason: Reason | None = None

    def __bool__(self) -> bool:
        return self.matrix is not None


def output_matrix_for(system: StateSpace, A: Any, B: Any) -> Completion:
    """A C that gives (A, B, C, D) the transfer matrix of ``system``; unique if (A, B) is controllable.

    >>> plant = StateSpace("0, 1; -2, -3", "0; 1", "1, 0")
    >>> print(output_matrix_for(plant, "-1, 0; 0, -2", "1; 1").matrix)
    [1  -1]
    >>> print(output_matrix_for(plant, "-1, 0; 0, -2", "1; 0").reason)
    the transfer matrix has McMillan degree 2, but the new pair controls only 1 of its states
    """
    return _complete(_checked(system), StateSpace(A, B), ("input", "controls", "controllability"))


def input_matrix_for(system: StateSpace, A: Any, C: Any) -> Completion:
    """A B that gives (A, B, C, D) the transfer matrix of ``system``; unique if (A, C) is observable."""
    words = "output", "observes", "observability"
    found = _complete(_checked(system).dual(), StateSpace(A, None, C).dual(), words)
    return found if found.matrix is None else Completion(found.matrix.T)


def _checked(system: StateSpace) -> StateSpace:
    if not isinstance(system, StateSpace):
        raise EquivcheckError("the given system must be a state-space model; realise it first")
    return system


def _complete(system: StateSpace, pair: StateSpace, words: tuple[str, str, str]) -> Completion:
    if reason := differing(f"number of {words[0]}s", system.inputs, pair.inputs):
        return Completion(None, reason)
    chains = Krylov(pair.A, pair.B)
    outputs = system.C @ chain_vectors(system.A, system.B, chains.lengths)
    solution = chains.basis().T.solve(outputs.T)
    assert solution is not None  # the basis has independent columns
    if first_differing_markov(system, StateSpace(pair.A, pair.B, solution.T)) is None:
        return Completion(solution.T)
    return Completion(None, _obstacle(system.minimal_realization(), pair, chains, words))


def _obstacle(minimal: StateSpace, pair: StateSpace, chains: Krylov, words: tuple[str, str, str]) -> Reason:
    """C exists exactly when G(s) D(s) is polynomial for the denominator D of the pair."""
    signal, verb, noun = words
    degree, reached = minimal.order, sum(chains.lengths)
    if reached < degree:
        message = (
            f"the transfer matrix has McMillan degree {degree}, "
            f"but the new pair {verb} only {reached} of its states"
        )
        return Reason(f"rank of the {noun} matrix", degree, reached, message)
    if pair.order == degree:
        factors = minimal.A.invariant_factors(), pair.A.invariant_factors()
        indices = minimal.controllability_indices(), pair.controllability_indices()
        if reason := differing("invariant factors of A", *factors) or differing(f"{noun} indices", *indices):
            return reason
    D = chains.denominator()
    product = minimal.transfer_matrix() @ D
    j = next(j for j in range(D.ncols) if not product[:, j].is_polynomial())
    poles = product[:, j].as_quotient()[1]
    message = (
        f"the {signal} direction {shown(D[:, j].T[0])} cancels every pole of the new pair, "
        f"but leaves the given system the poles of {shown(poles)}"
    )
    return Reason(f"pole polynomial in the {signal} direction {shown(D[:, j].T[0])}", poles, 1, message)
