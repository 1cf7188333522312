"""Certificates: a decision, both models and the evidence, in the JSON that ``equivcheck.checker`` reads."""

import os
from typing import Any

from ..algebra import BaseMatrix
from ..equivalence.evidence import evidence_for
from ..equivalence.relations import as_operand
from ..equivalence.result import Comparison
from ..errors import EquivcheckError
from ..files import write_atomically
from .json_models import json_text, model_to_json

_REFUTABLE_IN_FORMAT_1 = ("similarity", "feedback", "transfer")


def certificate(first: Any, second: Any, result: Comparison) -> dict[str, Any]:
    """The certificate of ``result = compare(first, second, ...)``, as a JSON document.

    It has the lowest format that can hold it, so a copy of an earlier checker either checks it or refuses it.
    """
    first, second = (as_operand(model, result.relation) for model in (first, second))
    if not (first.is_rational() and second.is_rational()):
        raise EquivcheckError(
            "a certificate holds only rational numbers, and these models have parameters or irrational "
            "constants; give the parameters values with --set"
        )
    models = [model_to_json(first), model_to_json(second)]
    is_discrete = any("sample_time" in model for model in models)
    return {
        "format": 2 if is_discrete or not (result or result.relation in _REFUTABLE_IN_FORMAT_1) else 1,
        "relation": result.relation,
        "equivalent": result.equivalent,
        "models": models,
        "witness": _as_text(dict(result.witness)),
        "evidence": _as_text(evidence_for(first, second, result)),
    }


def _as_text(value: object) -> object:
    if isinstance(value, dict):
        return {name: _as_text(part) for name, part in value.items()}
    if isinstance(value, list):
        return list(map(_as_text, value))
    return value.to_strings() if isinstance(value, BaseMatrix) else value


def save_certificate(first: Any, second: Any, result: Comparison, path: str | os.PathLike[str]) -> None:
    write_atomically(path, json_text(certificate(first, second, result)) + "\n")
