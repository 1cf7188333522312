"""Each field that can be tabulated over the parameters, as a function with few tests and a hashable value."""

from collections.abc import Callable, Hashable
from random import Random
from typing import Any

from ...algebra import RationalMatrix, Value, entry_text
from ...algebra.cases.tables import AllPositive
from ...algebra.fields.branch import under
from ...algebra.fields.polynomials import written_factors
from ...algebra.location import RootLocation, root_location, stability_conditions
from ...errors import EquivcheckError
from ...systems import TransferMatrix
from ..fields import ROOT_SETS, field_value

# These move with the parameters, so no list of cases could hold them.
NEED_VALUES = (*ROOT_SETS, "invariant_zeros_approx", "smith_mcmillan_form", "kronecker_structure")
LOCATIONS = {"pole_location": "pole_polynomial", "zero_location": "zero_polynomial"}

# For each field that says whether roots are inside, the model's method that gives their polynomial.
_INSIDE = {
    "stable": "_modes",
    "stabilizable": "uncontrollable_polynomial",
    "detectable": "unobservable_polynomial",
    "minimum_phase": "zero_polynomial",
}


def _location(p: Value, discrete: bool) -> RootLocation:
    counts = [[power * k for k in root_location(f, discrete)] for f, power in written_factors(p)]
    return RootLocation(*map(sum, zip((0, 0, 0), *counts)))


def answer(model: Any, name: str) -> Hashable | AllPositive:
    """The field on the current branch."""
    if name in _INSIDE or name in LOCATIONS:
        system = (
            TransferMatrix(model)
            if isinstance(model, RationalMatrix) and not isinstance(model, TransferMatrix)
            else model
        )
        if (p := getattr(system, (_INSIDE | LOCATIONS)[name])()) is None:
            return False
        if name in LOCATIONS:
            return _location(p, system.is_discrete())
        return AllPositive(list(stability_conditions(p, system.is_discrete())))
    value = field_value(model, name)
    if name != "smith_form":
        return value
    with under(None):
        return tuple(map(entry_text, value))


def _is_even(indices: tuple[int, ...], order: int, chains: int) -> bool:
    return sum(indices) == order and len(indices) == min(order, chains) and max(indices) - min(indices) <= 1


# Values that hold outside a thin set as soon as they hold at one point, since they say that a rank is full.
_BEST: dict[str, Callable[[Any, Any], bool]] = {
    **dict.fromkeys(["controllable", "observable", "minimal"], lambda model, value: value),
    "controllability_indices": lambda model, value: _is_even(value, model.order, model.inputs),
    "observability_indices": lambda model, value: _is_even(value, model.order, model.outputs),
    "mcmillan_degree": lambda model, value: model.kind == "state-space model" and value == model.order,
    "normal_rank": lambda model, value: (
        value == min(getattr(model, "shape", ()) or (model.inputs, model.outputs))
    ),
}


def generic_by_sample(model: Any, name: str) -> Hashable:
    """The generic value where one point proves it, and else None."""
    dice = Random(0)
    try:
        sample = model.substitute({parameter: dice.randint(2, 10**6) for parameter in model.parameters()})
        if name in _BEST and sample.is_rational() and _BEST[name](sample, value := field_value(sample, name)):
            return value
    except (EquivcheckError, AttributeError):
        pass
    return None
