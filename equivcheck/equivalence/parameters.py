"""Comparing models that hold parameters or irrational constants, under similarity and transfer.

The answer is that for generic values. It comes with polynomials in the parameters, and holds at every real
point where none of them vanishes. They are read off the witness or the reason, not off the search for it.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ..algebra import BaseMatrix, RationalFunction, Value
from ..algebra.cases import generically
from ..algebra.fields import parameters_in
from ..systems.model import Model
from ..systems.rosenbrock import SystemMatrix
from ..systems.statespace import StateSpace
from .result import Comparison, Operand, matrices_of

RELATIONS = ("similarity", "transfer")
# Invariants whose value at a point is their generic value with the point put in.
_POINTWISE = (
    "number of states",
    "number of inputs",
    "number of outputs",
    "D at",
    "Markov parameter",
    "the transfer matrix",
    "characteristic polynomial",
)


def decide(decision: Callable[[Operand, Operand], Comparison], first: Operand, second: Operand) -> Comparison:
    """What ``decision`` gives for generic parameters, with its assumptions."""
    given = list(_entries(*matrices_of(first), *matrices_of(second)))
    defined = [*given, *_inverse_determinants(first, second)]
    result = decision(first, second)
    if (reason := result.reason) is None:
        witness = result.witness.values()
        _, nonzero = generically(
            lambda: [S.is_invertible() for S in witness], [*defined, *_entries(*witness)]
        )
    elif reason.invariant.startswith(_POINTWISE):
        _, nonzero = generically(lambda: reason.first != reason.second, defined)
    else:  # a rank or a form, which can jump; substituting nothing leaves cached work behind
        result, nonzero = generically(lambda: decision(first.substitute({}), second.substitute({})), defined)
    return replace(result, parameters=parameters_in(given), assumes_nonzero=nonzero)


def _entries(*matrices: BaseMatrix) -> Iterator[Value]:
    return (x for M in matrices for row in M for x in row)


def _inverse_determinants(*models: Operand) -> Iterator[Value]:
    """1 / det T for each model whose T could be singular, and which would then be no system."""
    for model in models:
        if isinstance(model, Model) and not (isinstance(model, StateSpace) or model.is_rational()):
            yield RationalFunction(1, SystemMatrix.from_model(model).T.det())
