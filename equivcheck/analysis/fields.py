"""The fields of an analysis: for each name, the models that have it and the function that computes it.

Each function is deterministic and does only the work that its own field needs.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from ..algebra import KroneckerStructure, PolyMatrix, RationalFunction, polynomial
from ..algebra.fields.work import bounded
from ..algebra.location import is_stable_polynomial
from ..errors import EquivcheckError
from ..systems import Descriptor, LeftMFD, RightMFD, StateSpace, SystemMatrix
from .roots import Enclosed, RootSet, exact, location
from .studies import study
from .transfer import Blocks


class Field(NamedTuple):
    needs: frozenset[str]  # the traits that a model must have
    compute: Callable[[Any], Any]  # of a study of the model


def traits(model: Any) -> set[str]:
    """What decides which fields a model has. Only the degree of a polynomial matrix rests on its entries."""
    if isinstance(model, PolyMatrix):
        return {"polynomial", "transfer", *["pencil"] * (model.degree() <= 1)}
    outputs, inputs = _signals(model)
    has_state = isinstance(model, (StateSpace, Descriptor))
    has_equations = has_state or isinstance(model, (SystemMatrix, RightMFD, LeftMFD))
    has_signals = bool(inputs or outputs) or not isinstance(model, StateSpace)
    found = {
        "system": True,
        "discrete": getattr(model, "sample_time", None) is not None,
        "equations": has_equations,
        "state": has_state,
        "ordinary": isinstance(model, StateSpace),
        "descriptor": isinstance(model, Descriptor),
        "generalized": has_equations and not isinstance(model, StateSpace),
        "fraction": isinstance(model, (RightMFD, LeftMFD)),
        "inputs": inputs or not has_state,
        "outputs": outputs or not has_state,
        "signals": has_signals,
        "pencil": has_state and has_signals,
        "transfer": (inputs and outputs) or not has_equations,
    }
    return {trait for trait, holds in found.items() if holds}


def _signals(model: Any) -> tuple[int, int]:
    """The numbers of outputs and of inputs."""
    if isinstance(model, (RightMFD, LeftMFD)):
        return model.N.shape
    return (model.outputs, model.inputs) if hasattr(model, "inputs") else model.shape


def _order(found: Any) -> int:
    return found.system.order if isinstance(found.model, (RightMFD, LeftMFD)) else found.model.order


def _kronecker_structure(found: Any) -> KroneckerStructure:
    blocks, zeros = found.pencil
    indices = blocks.right_indices, blocks.left_indices, blocks.infinite_sizes
    return KroneckerStructure(*indices, exact(zeros).finite)


def _smith_form(found: Any) -> tuple[Any, ...]:
    finite = exact(found.transfer.zeros).finite
    return (polynomial(1),) * (found.transfer.rank - len(finite)) + finite


def _smith_mcmillan_form(found: Any) -> tuple[RationalFunction, ...]:
    finite = exact(found.transfer.poles).finite
    denominators = finite[::-1] + (polynomial(1),) * (found.transfer.rank - len(finite))
    return tuple(map(RationalFunction, _smith_form(found), denominators))


def _counts(roots: RootSet, discrete: bool) -> dict[str, int]:
    return location(roots, discrete)._asdict()


def _is_minimum_phase(found: Any) -> bool:
    zeros = found.transfer.zeros
    if isinstance(zeros, Enclosed):
        return zeros.values.is_stable()
    return is_stable_polynomial(zeros.polynomial(), found.discrete)


# The fields that are sets of roots. A summary reads these without making them exact.
ROOT_SETS: dict[str, tuple[str, Callable[[Any], RootSet]]] = {
    "system_poles": ("equations", lambda x: x.modes),
    "uncontrollable_modes": ("ordinary inputs", lambda x: x.unreached),
    "unobservable_modes": ("ordinary outputs", lambda x: x.unseen),
    "input_decoupling_zeros": ("equations inputs", lambda x: x.unreached),
    "output_decoupling_zeros": ("equations outputs", lambda x: x.unseen),
    "invariant_zeros": ("equations signals", lambda x: x.invariant_zeros),
    "poles": ("transfer", lambda x: x.transfer.poles),
    "zeros": ("transfer", lambda x: x.transfer.zeros),
}


def _field(needs: str, compute: Callable[[Any], Any]) -> Field:
    return Field(frozenset(needs.split()), compute)


def _root_field(needs: str, roots: Callable[[Any], RootSet]) -> Field:
    return _field(needs, lambda x: exact(roots(x)))


FIELDS: dict[str, Field] = {
    "kind": _field("", lambda x: getattr(x.model, "kind", "polynomial matrix")),
    "order": _field("equations", _order),
    "inputs": _field("system", lambda x: _signals(x.model)[1]),
    "outputs": _field("system", lambda x: _signals(x.model)[0]),
    "rows": _field("polynomial", lambda x: x.model.nrows),
    "columns": _field("polynomial", lambda x: x.model.ncols),
    "sample_time": _field("discrete", lambda x: x.model.sample_time),
    "controllable": _field("ordinary inputs", lambda x: x.is_controllable()),
    "controllability_indices": _field("ordinary inputs", lambda x: x.controllability_indices()),
    "observable": _field("ordinary outputs", lambda x: x.is_observable()),
    "observability_indices": _field("ordinary outputs", lambda x: x.observability_indices()),
    "minimal": _field("ordinary transfer", lambda x: x.is_controllable() and x.is_observable()),
    "reachable": _field("descriptor inputs", lambda x: x.is_controllable()),
    "reachability_indices": _field("descriptor inputs", lambda x: x.controllability_indices()),
    "coprime": _field("fraction", lambda x: x.model.is_coprime()),
    "generalized_order": _field("generalized", lambda x: x.generalized_order()),
    "index": _field("descriptor", lambda x: x.index()),
    "impulse_controllable": _field("descriptor inputs", lambda x: x.is_impulse_controllable()),
    "impulse_observable": _field("descriptor outputs", lambda x: x.is_impulse_observable()),
    "stable": _field("system", lambda x: x.is_stable()),
    "stabilizable": _field("state inputs", lambda x: x.is_stabilizable()),
    "detectable": _field("state outputs", lambda x: x.is_detectable()),
    "minimum_phase": _field("system transfer", _is_minimum_phase),
    "pole_location": _field("system transfer", lambda x: _counts(x.transfer.poles, x.discrete)),
    "zero_location": _field("system transfer", lambda x: _counts(x.transfer.zeros, x.discrete)),
    "mcmillan_degree": _field("transfer", lambda x: x.mcmillan_degree()),
    "normal_rank": _field("transfer", lambda x: x.normal_rank()),
    "finite_pole_count": _field("transfer", lambda x: x.transfer.poles.finite_count()),
    "finite_zero_count": _field("transfer", lambda x: x.transfer.zeros.finite_count()),
    "infinite_pole_orders": _field("transfer", lambda x: x.transfer.poles.infinite),
    "infinite_zero_orders": _field("transfer", lambda x: x.transfer.zeros.infinite),
    "right_minimal_indices": _field("transfer", lambda x: x.transfer.right),
    "left_minimal_indices": _field("transfer", lambda x: x.transfer.left),
    "invariant_zero_count": _field("equations signals", lambda x: x.invariant_zeros.finite_count()),
    "least_actuators": _field("ordinary", lambda x: x.cyclic_index()),
    "least_sensors": _field("ordinary", lambda x: x.cyclic_index()),
    **{name: _root_field(*entry) for name, entry in ROOT_SETS.items()},
    "invariant_zeros_approx": _field("equations signals", lambda x: exact(x.invariant_zeros).approx()),
    "smith_form": _field("polynomial", _smith_form),
    "smith_mcmillan_form": _field("system transfer", _smith_mcmillan_form),
    "kronecker_structure": _field("pencil", _kronecker_structure),
}
# What was read. These are in every analysis that has them, whichever others are asked for.
HEADING = ("kind", "order", "inputs", "outputs", "rows", "columns", "sample_time", "source")


def field_names(model: Any) -> list[str]:
    """The fields that a model has."""
    has = traits(model)
    return [name for name, field in FIELDS.items() if field.needs <= has]


def field_value(model: Any, name: str) -> Any:
    """One field, from the model alone: nothing is kept from one call to the next."""
    return FIELDS[name].compute(study(model))


def checked_names(names: str | Iterable[str]) -> list[str]:
    """Names of fields, from a list or from text with commas."""
    items = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    if not items:
        raise EquivcheckError("name at least one field, such as stable")
    for name in items:
        if name not in FIELDS and name not in ("format", *HEADING):
            close = get_close_matches(str(name), FIELDS, 1)
            hint = f"did you mean {close[0]}?" if close else f"the fields are {', '.join(FIELDS)}"
            raise EquivcheckError(f"there is no field {name!r}; {hint}")
    return items


class Fields(Mapping[str, Any]):
    """The fields of one model, each computed when it is first read. ``given`` ones come ready."""

    def __init__(
        self, model: Any, only: Iterable[str] | None = None, given: Mapping[str, Any] | None = None
    ) -> None:
        self.study: Any = study(model)
        self._known = dict(given or {})
        names = [*field_names(model), *self._known]
        self.only = None if only is None else [x for x in dict.fromkeys(only) if x in names]
        wanted = [x for x in HEADING if x in names] + (names if self.only is None else self.only)
        self.listed = dict.fromkeys(wanted)

    def __getitem__(self, name: str) -> Any:
        if name not in self.listed:
            raise KeyError(name)
        if name not in self._known:
            with bounded():
                self._known[name] = FIELDS[name].compute(self.study)
        return self._known[name]

    def __contains__(self, name: object) -> bool:
        return name in self.listed

    def __iter__(self) -> Iterator[str]:
        return iter(self.listed)

    def __len__(self) -> int:
        return len(self.listed)

    def __reduce__(self) -> tuple[Any, ...]:
        given = {name: value for name, value in self._known.items() if name not in FIELDS}
        return Fields, (self.study.model, self.only, given)


def root_set(found: Mapping[str, Any], name: str) -> RootSet:
    """A field that is a set of roots, in the form that costs least."""
    return ROOT_SETS[name][1](found.study) if isinstance(found, Fields) else found[name]


def pencil_blocks(found: Mapping[str, Any]) -> tuple[Blocks, int]:
    """The field ``kronecker_structure`` with only the order of its finite part, which costs less."""
    if isinstance(found, Fields):
        blocks, zeros = found.study.pencil
        return blocks, zeros.finite_count()
    return (pencil := found["kronecker_structure"]), sum(p.degree() for p in pencil.invariant_factors)
