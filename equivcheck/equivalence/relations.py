"""Which relations apply to which kinds of model, and the functions that compare two models."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

from ..algebra import Matrix, PolyMatrix, RationalMatrix
from ..algebra.fields.branch import Widest, current
from ..errors import EquivcheckError
from ..systems.descriptor import Descriptor
from ..systems.fractions import LeftMFD, RightMFD
from ..systems.model import Model
from ..systems.rosenbrock import SystemMatrix
from ..systems.statespace import StateSpace
from ..systems.time_base import in_variable, sample_time_of, time_base_text
from . import parameters
from .result import EQUATIONS, Comparison, Operand, Reason
from .rounding import NOTE, is_within_rounding
from .roundoff import roundoff_note
from .transfer import differing_signals

_NEEDS = {
    "similarity": "two state-space models",
    "rse": "two descriptor systems or state-space models",
    "strict": "two pencils, of degree at most 1",
    "unimodular": "two polynomial matrices or two right matrix fractions",
    "fse": "two system matrices, regular descriptor systems, state-space models or matrix fractions",
    "transfer": "two systems that have a transfer matrix",
    "feedback": "two state-space models",
}


def _has_system_matrix(model: Any) -> bool:
    if isinstance(model, Descriptor):
        return model.is_regular()
    return isinstance(model, (StateSpace, SystemMatrix, RightMFD, LeftMFD))


def _has_transfer_matrix(model: Any) -> bool:
    if isinstance(model, (StateSpace, Descriptor)) and not (model.inputs and model.outputs):
        return False
    return isinstance(model, RationalMatrix) or _has_system_matrix(model)


_ADMITS: dict[str, Callable[[Any], bool]] = {
    "similarity": lambda model: isinstance(model, StateSpace),
    "rse": lambda model: isinstance(model, (StateSpace, Descriptor)),
    "strict": lambda model: isinstance(model, PolyMatrix) and model.degree() <= 1,
    "unimodular": lambda model: isinstance(model, (PolyMatrix, RightMFD)),
    "fse": _has_system_matrix,
    "transfer": _has_transfer_matrix,
    "feedback": lambda model: isinstance(model, StateSpace),
}


def _applies(relation: str, first: Any, second: Any) -> bool:
    if relation == "unimodular" and isinstance(first, RightMFD) != isinstance(second, RightMFD):
        return False
    return _ADMITS[relation](first) and _ADMITS[relation](second)


def _described(model: Any) -> str:
    if isinstance(model, PolyMatrix):
        return "a pencil" if model.degree() <= 1 else f"a polynomial matrix of degree {model.degree()}"
    if isinstance(model, RationalMatrix):
        return "a transfer matrix"
    if isinstance(model, Descriptor) and not model.is_regular():
        return "a descriptor system that is not regular"
    if isinstance(model, (StateSpace, Descriptor)):
        missing = [word for word in ("inputs", "outputs") if not getattr(model, word)]
        return f"a {model.kind}" + (" without " + " or ".join(missing) if missing else "")
    return f"a {model.kind}"


def as_operand(model: Any, relation: str | None = None) -> Any:
    """``model``, checked. A square constant matrix stands for A, unless the relation is a polynomial one."""
    if isinstance(model, Matrix):
        is_polynomial = relation in ("strict", "unimodular") or model.nrows != model.ncols
        return PolyMatrix(model) if is_polynomial else StateSpace(model)
    if not isinstance(model, (Model, PolyMatrix, RationalMatrix)):
        raise EquivcheckError(
            f"cannot compare an object of type {type(model).__name__}; "
            "make a model of it with equivcheck.as_model or equivcheck.load"
        )
    return model


def _refusal(problem: str, first: Any, second: Any) -> EquivcheckError:
    usable = [relation for relation in EQUATIONS if _applies(relation, first, second)]
    options = f"the relations that apply are: {', '.join(usable)}" if usable else "no relation applies"
    return EquivcheckError(f"{problem}; to {_described(first)} and {_described(second)}, {options}")


def _differing_time_bases(first: Operand, second: Operand) -> Reason | None:
    """An unspecified period differs from every given one, or the relations would not be transitive."""
    one, two = sample_time_of(first), sample_time_of(second)
    if one == two:
        return None
    message = f"the time bases differ: {time_base_text(one)} against {time_base_text(two)}"
    return Reason("sample time", one or "continuous", two or "continuous", message)


def _decide(relation: str, first: Any, second: Any) -> Comparison:
    decide = import_module(f"{__package__}.{relation}").decide
    if relation == "rse":
        return decide(
            *(Descriptor.from_state_space(x) if isinstance(x, StateSpace) else x for x in (first, second))
        )
    if relation == "fse":
        return decide(SystemMatrix.from_model(first), SystemMatrix.from_model(second))
    if relation == "unimodular" and isinstance(first, RightMFD):
        reason = differing_signals(first.N, second.N)
        result = Comparison.no(relation, reason) if reason else decide(first.composite(), second.composite())
        return replace(result, equation="[N₂; D₂] = [N₁; D₁] U")
    result = decide(first, second)
    if relation == "similarity" and not first.outputs:
        return replace(result, equation="A₂ = S A₁ S⁻¹" + (", B₂ = S B₁" if first.inputs else ""))
    return result


def _with_advice(result: Comparison, first: Operand, second: Operand) -> Comparison:
    """Say of a no whether it may come from inexact decimals."""
    if (reason := result.reason) is None:
        return result
    within = is_within_rounding(result.relation, first, second)
    note = roundoff_note(first, second, reason) or (NOTE if within else "")
    return replace(result, reason=replace(reason, within_rounding=within), note=note)


def _needs_numbers(relations: str, first: Operand, second: Operand) -> str:
    names = ", ".join(dict.fromkeys([*first.parameters(), *second.parameters()]))
    remedy = (
        f"give the parameters ({names}) values with --set"
        if names
        else "write the irrational constants as decimals"
    )
    return f"{relations} can be decided only for rational entries; {remedy}"


def _decide_in_one_time_base(relation: str, first: Operand, second: Operand) -> Comparison:
    if first.is_rational() and second.is_rational():
        return _with_advice(_decide(relation, first, second), first, second)
    if not isinstance(current(), Widest):  # a proof is running, and follows every case itself
        return _decide(relation, first, second)
    if relation not in parameters.RELATIONS:
        raise EquivcheckError(_needs_numbers(relation, first, second))
    return parameters.decide(partial(_decide, relation), first, second)


def compare(first: Any, second: Any, under: str | None = None) -> Comparison:
    """Decide exactly whether two models are equivalent under a relation.

    ``under`` is "similarity", "rse", "strict", "unimodular", "fse", "transfer" or "feedback". A yes holds a
    verified ``witness`` that leads from the first model to the second; a no holds the ``reason``. Models
    with parameters are compared under similarity and transfer, and ``assumes_nonzero`` limits the answer.

    >>> print(compare(StateSpace("0, 1; 0, 0", "0; 1"), StateSpace("0, 0; 1, 0", "2; 0"), under="similarity"))
    equivalent under similarity: A₂ = S A₁ S⁻¹, B₂ = S B₁
    S = [0  2]
        [2  0]
    """
    first, second = as_operand(first, under), as_operand(second, under)
    if under is None:
        raise _refusal("name a relation with under=, or call compare_all", first, second)
    if under not in EQUATIONS:
        raise _refusal(f"there is no relation {under!r}", first, second)
    if not _applies(under, first, second):
        raise _refusal(f"{under} needs {_NEEDS[under]}", first, second)
    if reason := _differing_time_bases(first, second):
        return Comparison.no(under, reason)
    result, time = _decide_in_one_time_base(under, first, second), sample_time_of(first)
    if reason := result.reason:
        result = replace(result, reason=replace(reason, message=in_variable(reason.message, time)))
    return replace(result, equation=in_variable(result.equation, time), sample_time=time)


def compare_all(first: Any, second: Any) -> dict[str, Comparison]:
    """The decision under every relation that applies, strongest first.

    Without inputs, feedback is similarity again and is left out. So are the relations that cannot be decided
    with parameters, where the models have some; in a proof the table has every row, as for numbers.

    >>> table = compare_all(StateSpace("0", "1", "1"), StateSpace("1", "1", "1"))
    >>> {relation: result.equivalent for relation, result in table.items()}
    {'similarity': False, 'rse': False, 'fse': False, 'transfer': False, 'feedback': True}
    """
    first, second = as_operand(first), as_operand(second)
    relations = [relation for relation in EQUATIONS if _applies(relation, first, second)]
    if not relations:
        raise _refusal("the models cannot be compared", first, second)
    if "feedback" in relations and not (first.inputs or second.inputs):
        relations.remove("feedback")
    if not (first.is_rational() and second.is_rational()) and isinstance(current(), Widest):
        if not (decidable := [relation for relation in relations if relation in parameters.RELATIONS]):
            raise EquivcheckError(_needs_numbers(" and ".join(relations), first, second))
        relations = decidable
    return {relation: compare(first, second, relation) for relation in relations}


def deciding(table: dict[str, Comparison]) -> Comparison:
    """The row that sums up a table: transfer, else the strongest relation that holds, else the weakest."""
    if "transfer" in table:
        return table["transfer"]
    return next(filter(None, table.values()), list(table.values())[-1])
